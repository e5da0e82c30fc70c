"""Turning a file's nodes and edges into a grid, or saying why they are not one."""

import math
from collections.abc import Iterator

import numpy as np

from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.formats.bands import slices
from engine.formats.graphs.listing import CENTRE, CORNER, LABEL, NAME, ONE_WAY, TWO_WAY, UNSAID, Listing
from engine.formats.limits import check_filled_size
from engine.formats.reading import AmbiguousInput, Reading
from engine.grid import DX, DY, Grid
from engine.notes import Note
from engine.wording import counted

_BATCH = 1 << 18
_EXACT, _BY_HAND = 1e-3, 0.1  # how far from its cell a node may stand, in cells
_DIRECTIONS = np.zeros((3, 3), np.uint8)  # by dy + 1 and dx + 1
_DIRECTIONS[np.add(DY, 1), np.add(DX, 1)] = 1 << np.arange(8)


def grid_of(listing: Listing, reading: Reading, usual_way: int, doubt: Note | None = None) -> Grid:
    """The grid, by the first kind of position that makes the graph one.

    `usual_way` is for the edges that do not say. If it is UNSAID too, `doubt` is put to the user.
    """
    if not listing.numbers:
        raise GridError("the graph has no nodes")
    reading.meaning = "graph"
    is_two_way = _two_way_edges(listing, reading, usual_way, doubt)
    errors = []
    for kind, points in listing.positions():
        remarks = _orient(kind, points, listing)
        for spacing, tolerance in _spacings(points, listing):
            notes = list(remarks)
            try:
                cells = _cells(listing, points, spacing, tolerance, notes)
                grid = _grid(listing, cells, is_two_way, notes, reading)
            except GridError as error:
                errors.append(error.with_traceback(None))
            else:
                reading.notes += map(Note, notes)
                return grid
    raise errors[0]


def _two_way_edges(listing: Listing, reading: Reading, usual_way: int, doubt: Note | None) -> Array:
    ways = np.frombuffer(listing.ways, np.uint8)
    asked = {"one-way": ONE_WAY, "two-way": TWO_WAY, None: UNSAID}[reading.obey("edges")]
    is_unsaid = ways == UNSAID
    if asked == UNSAID and usual_way == UNSAID:
        choices = [("one-way", "each edge is one arrow"), ("two-way", "each edge goes both ways")]
        raise AmbiguousInput(
            Note(*(doubt.parts if doubt else ()), " Which way do its edges go?"), "edges", choices
        )
    if asked != UNSAID and not is_unsaid.any():
        if (ways != asked).any():
            reading.note(reading.options.setting("edges"), " overrode what each edge says.")
        is_unsaid[:] = True
    elif asked not in (UNSAID, usual_way) and usual_way != UNSAID and not doubt:
        reading.note(reading.options.setting("edges"), " overrode what the file says.")
    is_two_way: Array = (ways == TWO_WAY) & ~is_unsaid
    return is_two_way | is_unsaid if (usual_way if asked == UNSAID else asked) == TWO_WAY else is_two_way


def _orient(kind: str, points: Array, listing: Listing) -> list[str]:
    """Make y point down, in place. Gives the notes on how these positions are taken."""
    if kind in (NAME, LABEL) and not isinstance(next(iter(listing.numbers)), complex):
        return [f"The nodes' {kind}s were read as X,Y: column, then row."]
    if kind not in (CENTRE, CORNER) or not listing.y_is_up or not np.ptp(points[:, 1]):
        return []
    if _are_cells(points, _even_spacing(points)) and np.diff(np.unique(points[:, 1])).min() == 1:
        return ["The drawing's positions look like columns and rows, so y was taken to point down."]
    points[:, 1] = 0 - points[:, 1]
    return ["The drawing's y points up, so the highest node is in row 0."]


def _are_cells(points: Array, spacing: Array) -> bool:
    origin = points.min(axis=0)
    return bool((spacing == 1).all() and (origin >= 0).all() and (origin == origin.round()).all())


def _spacings(points: Array, listing: Listing) -> Iterator[tuple[Array, float]]:
    """The distances between cells in x and y that are worth trying, each with its tolerance."""
    if listing.size:
        yield np.ones(2), _EXACT
    yield _even_spacing(points), _EXACT
    if not listing.tails:
        return
    every = max(1, len(listing.tails) // _BATCH) | 1
    tails, heads = (np.frombuffer(ends, np.int32)[::every] for ends in (listing.tails, listing.heads))
    lengths = abs(points[heads] - points[tails])
    spacing = np.array(
        [_spacing_of_edges(lengths[:, axis], points[:, axis], lengths.max()) for axis in (0, 1)]
    )
    # With whole positions close together, one long edge is likelier a mistake than a scale.
    is_clear = (spacing <= 1) | (spacing >= 4) | (np.ptp(points, axis=0) >= 2 * spacing)
    if is_clear.all() and len(listing.numbers) > 2:
        yield spacing, _BY_HAND


def _even_spacing(points: Array) -> Array:
    """The distance between rows and between columns, if there are several and it is even. Otherwise 1."""
    gaps = np.concatenate([np.diff(np.unique(axis.round(9))) for axis in points.T])
    is_even = len(gaps) > 2 and math.isclose(gaps.min(), gaps.max(), rel_tol=1e-3)
    return np.full(2, float(gaps.mean()) if is_even else 1.0)


def _spacing_of_edges(lengths: Array, positions: Array, longest: float) -> float:
    """How far most edges go along one axis, or else how near its nearest rows or columns are."""
    span, gaps = float(np.ptp(positions)), np.diff(np.unique(positions))
    steps, gaps = lengths[lengths > max(lengths.max() / 8, longest / 50)], gaps[gaps > longest / 50]
    if not len(steps) and not len(gaps):
        return max(1.0, longest if span else 0)
    usual = float(np.quantile(steps, 0.5, method="lower") if len(steps) else gaps.min())
    return span / max(1, round(span / usual))


def _cells(listing: Listing, points: Array, spacing: Array, tolerance: float, notes: list[str]) -> Array:
    origin = points.min(axis=0)
    if _are_cells(points, spacing):
        origin[:] = 0
    else:
        apart = f"{spacing[0]:g}" if spacing[0] == spacing[1] else f"{spacing[0]:g} by {spacing[1]:g}"
        notes.append(f"Cell 0,0 is at position {origin[0]:g},{origin[1]:g}, and cells are {apart} apart.")
    with np.errstate(all="ignore"):
        steps = np.nan_to_num((points - origin) / spacing).clip(0, 2.0**53)
    cells: Array = steps.round().astype(np.int64)
    if (between := (abs(steps - cells) > tolerance).any(axis=1)).any():
        node = int(np.argmax(between))
        x, y = points[node]
        raise GridError(
            f"node {listing.name_of(node)} is at {x:g},{y:g}, which is between the cells of a grid"
        )
    return cells


def _grid(listing: Listing, cells: Array, is_two_way: Array, notes: list[str], reading: Reading) -> Grid:
    order = np.lexsort(cells.T)
    if (same := (cells[order[1:]] == cells[order[:-1]]).all(axis=1)).any():
        first, second = order[int(np.argmax(same)) :][:2].tolist()
        x, y = cells[first]
        raise GridError(f"nodes {listing.name_of(first)} and {listing.name_of(second)} are both at {x},{y}")
    arrows = _arrows(listing, cells, is_two_way, notes, reading)
    width, height = np.maximum(cells.max(axis=0) + 1, listing.size or 0).tolist()
    check_filled_size(width, height, len(cells))
    grid = Grid(np.zeros((height, width), np.uint8), title=listing.title)
    grid.bits[cells[:, 1], cells[:, 0]] = arrows
    if listing.walls or listing.floor:
        grid.walls = np.ones((height, width), bool)
        is_wall = np.zeros(len(cells), bool)
        is_wall[np.frombuffer(listing.walls, np.int32)] = True
        grid.walls[cells[:, 1], cells[:, 0]] = is_wall
    for role, node in listing.roles.items():
        setattr(grid, role, tuple(cells[node].tolist()))
    return grid


def _arrows(listing: Listing, cells: Array, is_two_way: Array, notes: list[str], reading: Reading) -> Bits:
    """Each node's arrows."""
    arrows, loops = np.zeros(len(cells), np.uint8), 0
    for part in slices(len(is_two_way), _BATCH, "Placing edges", reading.monitor):
        tails, heads = (np.frombuffer(ends, np.int32)[part] for ends in (listing.tails, listing.heads))
        dx, dy = (cells[heads] - cells[tails]).T
        if (far := (abs(dx) > 1) | (abs(dy) > 1)).any():
            raise _not_neighbours(listing, cells, part.start + int(np.argmax(far)))
        np.bitwise_or.at(arrows, tails, _DIRECTIONS[1 + dy, 1 + dx])
        np.bitwise_or.at(arrows, heads, _DIRECTIONS[1 - dy, 1 - dx] * is_two_way[part])
        loops += int(np.count_nonzero(tails == heads))
    if loops:
        notes.append(f"Left out {counted(loops, 'edge')} from a node to itself.")
    return arrows


def _not_neighbours(listing: Listing, cells: Array, edge: int) -> GridError:
    tail, head = listing.tails[edge], listing.heads[edge]
    return GridError(
        f"{listing.place} {listing.places[edge]}: the edge from {listing.name_of(tail)} to "
        f"{listing.name_of(head)} joins cells {cells[tail, 0]},{cells[tail, 1]} and "
        f"{cells[head, 0]},{cells[head, 1]}, which are not neighbours in a grid"
    )
