"""The first separator as a curve between its two sides, and a straight cut to compare it with.

Each vertex gets the value -1 or 1 for its side, or 0 if it is in the separator. The values are interpolated
linearly over a triangulation, and the curve is where they are 0. No edge joins the two sides, so in a plane
drawing the curve meets the gadget only at the separator's vertices.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.grid import Box
from engine.paper.overlay import RIM
from engine.runtime.monitor import Monitor
from gridreach_gui.model.gadget_map import GadgetMap, Placed

_MOST_BLOCKS = 5000
_SLACK = 0.1  # how much further from an even split than the separator a straight cut may be
_NEARLY_ZERO = 0.01  # for 0 at a point that is no vertex: it has a side, but hardly moves the curve

_Corner = tuple[int, int]  # of an outline: (a, b) is where the value is 0 between a and b, and (a, a) is a


@dataclass(frozen=True, eq=False)
class Split:
    """One block, divided by the separator's curve. Coordinates are in cells."""

    areas: tuple[list[Array], list[Array]]  # for each side, its outlines
    curve: Array  # n×4 segments


class BoundaryCut(NamedTuple):
    """A straight cut across the grid, along block boundaries."""

    cells: Array  # n×2: its rim vertices that have edges on both sides


class Sides:
    """Which side of the first separator each part of the grid is on. Build it off the window's thread."""

    def __init__(self, gadgets: GadgetMap, monitor: Monitor) -> None:
        self._gadgets = gadgets
        count = len(gadgets.overlay.blocks)
        self.of_block = np.zeros(count, np.int8)  # -1 or 1 if its whole rim is on that side
        self._rough: dict[int, Split] = {}
        self._points: tuple[set[int], Array] | None = None
        self._exact: dict[int, Split] = {}
        self.exist = bool(len(gadgets.by_depth[0]) or gadgets.overlay.home.max(initial=0) > 1)
        self.are_known = self.exist and count <= _MOST_BLOCKS and min(gadgets.width, gadgets.height) > 1
        for block in range(count if self.are_known else 0):
            monitor.check()
            cells = _rim_cells(gadgets.box(block))
            values = self._values(gadgets.rim_at(cells))
            if values.min() == values.max() != 0:
                self.of_block[block] = values[0]
            else:
                self._rough[block] = _split_roughly(cells, values)
        self.boundary_cut = _boundary_cut(gadgets, self._unevenness()) if self.exist else None

    def split(self, block: int, exactly: bool) -> Split | None:
        """How the curve divides a block, or None if the block lies on one side.

        The rough curve uses only the rim. `exactly` follows the gadget's drawing, so the block must be
        placed.
        """
        if block not in self._rough or not exactly:
            return self._rough.get(block)
        if block not in self._exact:
            self._exact[block] = self._split_exactly(self._gadgets.placed[block])
        return self._exact[block]

    def separator_points(self, exact_blocks: Iterable[int]) -> Array:
        """Where to mark the separator. Outside `exact_blocks`, inner vertices are spaced along the curve."""
        exact = self._rough.keys() & exact_blocks
        if self._points is None or self._points[0] != exact:
            self._points = exact, self._separator_points(exact)
        return self._points[1]

    def _separator_points(self, exact_blocks: set[int]) -> Array:
        gadgets, vertices = self._gadgets, self._gadgets.by_depth[0]
        points, inner = gadgets.positions[vertices], gadgets.overlay.kinds[vertices] != RIM
        for block in self._rough.keys() - exact_blocks:
            box, curve = gadgets.overlay.blocks[block], self._rough[block].curve
            own = inner & ((points > box[:2]) & (points < box[2:])).all(axis=1)
            if own.any() and len(curve):
                points[own], inner[own] = _spaced(curve, int(own.sum())), False
        return points

    def _unevenness(self) -> float:
        """How far the share of rim vertices on one side is from a half."""
        return abs(float(self._values(np.flatnonzero(self._gadgets.overlay.kinds == RIM)).mean())) / 2

    def _values(self, vertices: Array) -> Array:
        home = self._gadgets.overlay.home.take(vertices)
        child_of_root = home >> np.maximum(np.frexp(home)[1] - 2, 0)
        return np.where(home > 1, 2 * child_of_root - 5, 0)

    def _split_exactly(self, placed: Placed) -> Split:
        plane = placed.plane
        values, is_vertex = np.zeros(len(placed.points)), np.zeros(len(placed.points), bool)
        values[placed.own], is_vertex[placed.own] = self._values(placed.vertices), True
        values[: plane.rim] = self._values(self._gadgets.rim_at(placed.points[: plane.rim]))
        is_vertex[: plane.rim] = True
        bent = plane.bend >= 0
        values[plane.bend[bent]], is_vertex[plane.bend[bent]] = values[plane.ends[bent]].mean(axis=1), True
        corners, others = plane.triangles.ravel(), np.roll(plane.triangles, 1, axis=1).ravel()
        around = np.bincount(corners, values[others], len(values))
        means = around / np.maximum(np.bincount(corners, minlength=len(values)), 1)
        values = np.where(is_vertex, values, np.where(means == 0, _NEARLY_ZERO, means))
        return _split(placed.points, values, plane.triangles.tolist())


def _rim_cells(box: Box) -> Array:
    """The cells on the box's border, clockwise from the top left."""
    x0, y0, x1, y1 = box
    across, down = np.arange(x0, x1), np.arange(y0, y1)
    xs = np.concatenate([across, np.full_like(down, x1), across[::-1] + 1, np.full_like(down, x0)])
    ys = np.concatenate([np.full_like(across, y0), down, np.full_like(across, y1), down[::-1] + 1])
    return np.stack([xs, ys], axis=1)


def _split_roughly(cells: Array, values: Array) -> Split:
    """Split a block by its rim's values alone: the curve runs straight from the rim to the middle."""
    low, high = cells.min(axis=0), cells.max(axis=0)
    is_corner = ((cells == low) | (cells == high)).all(axis=1)
    kept = is_corner | (values != np.roll(values, 1)) | (values != np.roll(values, -1))
    count = int(kept.sum())
    points = np.vstack([cells[kept], (low + high) / 2])
    values = np.append(values[kept], _NEARLY_ZERO if values.sum() >= 0 else -_NEARLY_ZERO)
    return _split(points, values, [[index, (index + 1) % count, count] for index in range(count)])


def _split(points: Array, values: Array, triangles: list[list[int]]) -> Split:
    value = values.tolist()
    borders: tuple[set[tuple[_Corner, _Corner]], ...] = set(), set()
    for triangle in triangles:
        signs = {value[corner] > 0 for corner in triangle if value[corner]} or {True}
        for positive in signs:
            piece = _piece(triangle, value, 1 if positive else -1)
            for one, other in pairwise([*piece, piece[0]]):
                if (other, one) in borders[positive]:
                    borders[positive].remove((other, one))
                else:
                    borders[positive].add((one, other))

    def places(corners: list[_Corner]) -> Array:
        one, other = np.array(corners, np.intp).reshape(-1, 2).T
        share = values[one] / np.where(one == other, 1, values[one] - values[other])
        found: Array = points[one] + (points[other] - points[one]) * share[:, None]
        return found

    def is_zero(corner: _Corner) -> bool:
        return corner[0] != corner[1] or value[corner[0]] == 0

    curve = [end for side in sorted(borders[True]) if all(map(is_zero, side)) for end in side]
    negative, positive = ([places(loop) for loop in _loops(border)] for border in borders)
    return Split((negative, positive), places(curve).reshape(-1, 4))


def _piece(triangle: list[int], value: list[float], sign: int) -> list[_Corner]:
    """The part of a triangle in which the values have that sign."""
    piece = []
    for one, other in pairwise([*triangle, triangle[0]]):
        if sign * value[one] >= 0:
            piece.append((one, one))
        if value[one] * value[other] < 0:
            piece.append((min(one, other), max(one, other)))
    return piece


def _loops(border: set[tuple[_Corner, _Corner]]) -> list[list[_Corner]]:
    onward = defaultdict(list)
    for one, other in sorted(border):
        onward[one].append(other)
    loops = []
    for start in list(onward):
        loop = [start]
        while onward[loop[-1]]:
            loop.append(onward[loop[-1]].pop())
        if len(loop) > 3:
            loops.append(loop)
    return loops


def _spaced(segments: Array, count: int) -> Array:
    """`count` points, evenly spaced along the segments."""
    steps = segments[:, 2:] - segments[:, :2]
    lengths = np.maximum(np.hypot(*steps.T), 1e-9)
    ends = np.cumsum(lengths)
    along = (np.arange(count) + 0.5) / count * ends[-1]
    which = np.searchsorted(ends, along)
    points: Array = segments[which, 2:] - steps[which] * ((ends[which] - along) / lengths[which])[:, None]
    return points


def _have_edges(gadgets: GadgetMap, blocks: Array) -> Array:
    """For each vertex, whether it has an edge in one of these blocks."""
    overlay, found = gadgets.overlay, np.zeros(len(gadgets.positions), bool)
    for block in blocks.tolist():  # one at a time, because indexing holds the GIL
        found[overlay.edges[overlay.first_edge[block] : overlay.first_edge[block + 1]]] = True
    return found


def _boundary_cut(gadgets: GadgetMap, allowed: float) -> BoundaryCut | None:
    """The better of the two straight cuts, one across and one down, that are nearest the middle.

    Among those about as even as the separator, whose unevenness is `allowed`, that is the one with fewer
    vertices. Otherwise it is the more even.
    """
    blocks, cuts = gadgets.overlay.blocks, {}
    for axis, length in enumerate((gadgets.width, gadgets.height)):
        low, high = blocks[:, axis], blocks[:, axis + 2]
        lines = sorted(set(low[low > 0].tolist()), key=lambda line: abs(2 * line - length + 1))
        line = next((line for line in lines if not ((low < line) & (line < high)).any()), None)
        if line is not None and (offset := abs(line / (length - 1) - 0.5)) <= 0.25:
            before, after = (_have_edges(gadgets, np.flatnonzero(edge == line)) for edge in (high, low))
            box = (line, 0, line, gadgets.height - 1) if axis == 0 else (0, line, gadgets.width - 1, line)
            cells = gadgets.rim_cells(box)
            on_line = gadgets.rim_at(cells)
            joining = cells[before[on_line] & after[on_line]]
            cuts[max(offset, allowed + _SLACK), len(joining)] = BoundaryCut(joining)
    return cuts[min(cuts)] if cuts else None
