"""Finding a maze's two ends: from its letters, or else from the gaps in its outer wall."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Array, Bits
from engine.formats.bands import bands, first_cell
from engine.formats.reading import ENDS, Reading, UnknownSymbols
from engine.formats.symbols import MARK_LETTERS, MARK_SHIFT, MARKS
from engine.grid import Cell, E, Grid, N, S, W
from engine.links import cells_in

_START_LETTERS = "SA"


def is_start(role: int) -> bool:
    return bool(role & MARKS) and MARK_LETTERS[(role >> MARK_SHIFT) - 1] in _START_LETTERS


def place_marked_ends(
    grid: Grid, codes: Array, role_of: Array, line_of: Callable[[Cell], str], reading: Reading
) -> None:
    """Set the ends from the cells' letters. `line_of` gives a cell's line in the file, if it has one."""
    start_marks = [MARK_LETTERS.index(letter) + 1 for letter in _START_LETTERS]
    mark_of = (role_of >> MARK_SHIFT).astype(np.uint8)
    if not mark_of.any():
        return
    starts: list[Cell] = []
    goals = 0
    for rows in bands(codes, "Finding the ends", reading.monitor):
        marks = mark_of.take(codes[rows])
        at_start = np.isin(marks, start_marks, kind="sort")
        at_goal = (marks != 0) & ~at_start
        starts += [(x, rows.start + y) for x, y in cells_in(at_start)[:2].tolist()]
        if at_goal.any():
            x, y = first_cell(at_goal)
            grid.target = grid.target or (x, rows.start + y)
            goals += int(np.count_nonzero(at_goal))
    if len(starts) > 1:
        first, second = (f"{x},{y}" for x, y in starts[:2])
        here, there = line_of(starts[1]), line_of(starts[0])
        raise UnknownSymbols(
            f"{here and here + ': '}cell {second} is marked as the start, but so is {first}"
            f"{there and ' on ' + there}; keep one S or A"
        )
    grid.source = starts[0] if starts else None
    reading.marked_ends = {role for role in ENDS if getattr(grid, role)}
    if grid.target and goals > 1:
        x, y = grid.target
        reading.note(f"{goals:,} cells are marked as goals. The first, {x},{y}, is the file's target.")


def place_ends_at_gaps(grid: Grid, gaps: list[Cell], reading: Reading) -> None:
    """Put the ends that are still unknown at the gaps, if there is exactly one gap for each."""
    free = sorted((gap for gap in gaps if gap not in (grid.source, grid.target)), key=lambda cell: cell[::-1])
    missing = [role for role in ENDS if getattr(grid, role) is None]
    if missing and len(free) == len(missing):
        for role, cell in zip(missing, free, strict=True):
            setattr(grid, role, cell)
        taken = " and ".join(f"{x},{y} as the {role}" for role, (x, y) in zip(missing, free, strict=True))
        reading.note(f"Gaps in the outer wall give the file its ends: {taken}.")


def border_gaps(is_open: Array) -> list[Cell]:
    """The middle cell of each run of open cells along the border, if the border is mostly wall."""
    if min(is_open.shape) < 4:
        return []
    xs, ys = border_cells(is_open)
    ring = is_open[ys, xs].astype(bool)
    if ring.mean() > 0.25:
        return []
    order = np.roll(np.arange(len(ring)), -int(np.argmin(ring)))  # start at a wall, so that no run wraps
    edges = np.flatnonzero(np.diff(ring[order], append=False))
    middles = order[(edges[0::2] + 1 + edges[1::2]) // 2]
    return list(zip(xs[middles].tolist(), ys[middles].tolist(), strict=True))


def open_sides(bits: Bits) -> list[Cell]:
    """The gaps of a maze with thin walls: a cell for each way out over the border."""
    bottom, right = bits.shape[0] - 1, bits.shape[1] - 1
    return [
        *((x, 0) for x in np.flatnonzero(bits[0] & N).tolist()),
        *((x, bottom) for x in np.flatnonzero(bits[-1] & S).tolist()),
        *((0, y) for y in np.flatnonzero(bits[:, 0] & W).tolist()),
        *((right, y) for y in np.flatnonzero(bits[:, -1] & E).tolist()),
    ]


def border_cells(cells: Array) -> tuple[Array, Array]:
    """The border's x and y, clockwise from the top left."""
    bottom, right = cells.shape[0] - 1, cells.shape[1] - 1
    across, down = np.arange(right), np.arange(bottom)
    xs = np.concatenate([across, np.full(bottom, right), right - across, np.zeros(bottom, int)])
    ys = np.concatenate([np.zeros(right, int), down, np.full(right, bottom), bottom - down])
    return xs, ys
