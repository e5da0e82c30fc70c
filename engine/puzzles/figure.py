"""A grid drawn as a puzzle: a maze with one-way doors, or a network of one-way lines."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.grid import DIAGONALS, DX, DY, Cell, E, N, S, W
from engine.links import cells_in, turned_round
from engine.puzzles.design import Design, one_way
from engine.puzzles.marks import WHITE, Discs, Mark, Polygons, Strokes, Text, Trail

_DOT, _END, _TRAIL = 0.1, 0.3, 0.42  # in cells
_LINE = 5 / 9  # the thickness of a line between dots, as a share of a wall's
_HEAD = np.array([(0.19, 0), (-0.15, 0.17), (-0.07, 0), (-0.15, -0.17)])  # pointing east
_TRAIL_COLOUR = "#c7c7c7"


class Placement(NamedTuple):
    """Where a grid's top left corner lies on the page, and a cell's side there."""

    x: float
    y: float
    cell: float

    def centres(self, cells: Array | list[Cell]) -> Array:
        points: Array = (np.asarray(cells) + 0.5) * self.cell + (self.x, self.y)
        return points


def figure(design: Design, at: Placement, trail: Array | None = None) -> list[Mark]:
    """The puzzle with its ends, over `trail`."""
    marks = solution_band(design, at, trail)
    marks += _network(design, at) if design.lines else _walls(design, at)
    marks.append(_arrowheads(design, at))
    for letter in design.ends:
        marks += _end(design, letter, at)
    return marks


def solution_band(design: Design, at: Placement, trail: Array | None) -> list[Mark]:
    """The band along a solution, which runs on through any openings."""
    if trail is None or len(trail) < 2:
        return []
    mouths = {
        letter: [design.ends[letter] + np.multiply(opening.side, opening.depth + 0.5)]
        for letter, opening in design.openings.items()
    }
    points = np.vstack([*mouths.get("S", ()), trail, *mouths.get("T", ())])
    return [Trail(at.centres(points), _TRAIL * at.cell, _TRAIL_COLOUR)]


def _runs(mask: Array) -> Array:
    """k×2×2: the first (x, y) of each run of true cells in a row, and the one after its last."""
    return cells_in(np.diff(mask, axis=1, prepend=False, append=False)).reshape(-1, 2, 2)


def _walls(design: Design, at: Placement) -> list[Mark]:
    bits, inside = np.pad(design.grid.bits, 1), np.pad(~design.outside, 1)
    above = (((bits[:-1] & S | bits[1:] & N) == 0) & (inside[:-1] | inside[1:]))[:, 1:-1]
    left = (((bits[:, :-1] & E | bits[:, 1:] & W) == 0) & (inside[:, :-1] | inside[:, 1:]))[1:-1]
    for letter, ((dx, dy), _, _) in design.openings.items():
        x, y = design.ends[letter]
        (left if dx else above)[y + (dy > 0), x + (dx > 0)] = False
    walls = np.concatenate([_runs(above), _runs(left.T)[..., ::-1]])
    solid = _runs(above[:-1] & above[1:] & left[:, :-1] & left[:, 1:] & ~design.outside)
    slabs = np.concatenate([solid, solid[:, ::-1] + np.array([0, 1])], axis=1)
    return [
        Polygons(at.centres(slabs - 0.5), design.colour),
        Strokes(at.centres(walls - 0.5), design.thickness / 100 * at.cell, design.colour),
    ]


def _network(design: Design, at: Placement) -> list[Mark]:
    links, segments = design.grid.bits | turned_round(design.grid.bits), []
    for direction in range(4):
        tails = cells_in(links & 1 << direction)
        segments.append(np.stack([tails, tails + np.array([DX[direction], DY[direction]])], axis=1))
    width = _LINE * design.thickness / 100 * at.cell
    return [
        Strokes(at.centres(np.concatenate(segments)), width, design.colour),
        Discs(at.centres(cells_in(~design.outside)), _DOT * at.cell, design.colour),
    ]


def _arrowheads(design: Design, at: Placement) -> Polygons:
    arrows, heads = one_way(design.grid.bits), []
    for direction in range(8):
        step = np.array([DX[direction], DY[direction]])
        along = step / np.hypot(*step)
        outline = _HEAD @ np.array([along, (-along[1], along[0])])
        share = 0.66 if DIAGONALS >> direction & 1 else 0.5  # two diagonals may cross half way
        heads.append(cells_in(arrows & 1 << direction)[:, None] + share * step + outline)
    return Polygons(at.centres(np.concatenate(heads)), design.colour)


def _end(design: Design, letter: str, at: Placement) -> list[Mark]:
    if label := design.label(letter):
        left, top, right, bottom = (edge * at.cell for edge in label)
        size = bottom - top
        return [Text(design.name(letter), at.x + (left + right) / 2, at.y + bottom - 0.14 * size, size)]
    centre = at.centres([design.ends[letter]])
    size = 1.45 * _END * at.cell
    x, y = centre[0].tolist()
    return [Discs(centre, _END * at.cell), Text(letter, x, y + 0.36 * size, size, WHITE)]
