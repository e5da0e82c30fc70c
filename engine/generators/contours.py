"""Grids of nested two-way lanes, which are the contour lines of a height field.

A cell's height is its chessboard distance from the nearest wall, and neighbours of equal height are joined.
These grids are hard to separate: a separator that crosses the lanes is long, so a short one has to follow a
lane.
"""

from itertools import pairwise

import numpy as np

from engine.arrays import Array, Bits
from engine.generators.chance import Chance
from engine.grid import Cell, E, Grid, N, S, W
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import Monitor

_FAR = 1 << 30
_MOAT = 0.08  # the width of the rings that surround all four peaks, as a share of the shorter side
_DOOR_PLACES_A_LINE = 64  # random cells tried as doors, per row and column, before all are tried in order


def hilbert(
    width: int, height: int, seed: int, monitor: Monitor, order: int, doors: bool, leaks: float
) -> Grid:
    rooms = 1 << order
    horizontal, vertical = np.ones((rooms + 1, rooms), np.bool_), np.ones((rooms, rooms + 1), np.bool_)
    for (x, y), (next_x, next_y) in pairwise(_hilbert_curve(order)):
        (horizontal if x == next_x else vertical)[max(y, next_y), max(x, next_x)] = False
    xs, ys = (np.arange(rooms + 1) * (length - 1) // rooms for length in (width, height))
    return _lanes(_distances(_walls(xs, ys, horizontal, vertical), monitor), seed, monitor, doors, leaks)


def peaks(width: int, height: int, seed: int, monitor: Monitor, doors: bool, leaks: float) -> Grid:
    heights = np.zeros((height, width), np.int32)
    heights[1:-1, 1:-1] = _FAR
    moat = round(_MOAT * min(width, height))
    heights[height // 2, moat : width - moat] = heights[moat : height - moat, width // 2] = moat
    return _lanes(_distances(heights, monitor), seed, monitor, doors, leaks)


def contours(
    width: int, height: int, seed: int, monitor: Monitor, rooms: int, walls: float, doors: bool, leaks: float
) -> Grid:
    chance = Chance(seed, 2)
    xs, ys = (_uneven_lines(length, rooms, chance) for length in (width, height))
    horizontal, vertical = chance.mask(walls, rooms + 1, rooms), chance.mask(walls, rooms, rooms + 1)
    horizontal[[0, -1]] = vertical[:, [0, -1]] = True
    return _lanes(_distances(_walls(xs, ys, horizontal, vertical), monitor), seed, monitor, doors, leaks)


def _lanes(heights: Array, seed: int, monitor: Monitor, doors: bool, leaks: float) -> Grid:
    """Side neighbours of equal height are joined both ways, and others with the chance `leaks`."""
    height, width = heights.shape
    bits: Bits = np.zeros((height, width), np.uint8)
    for forward, back, tails, heads in ((E, W, np.s_[:, :-1], np.s_[:, 1:]), (S, N, np.s_[:-1], np.s_[1:])):
        joined = heights[tails] == heights[heads]
        if leaks:
            joined |= Chance(seed, forward).mask(leaks, *joined.shape)
        bits[tails] |= joined * np.uint8(forward)
        bits[heads] |= joined * np.uint8(back)
        monitor.check()
    if doors:
        places = Chance(seed).below(bits.size, min(_DOOR_PLACES_A_LINE * (width + height), bits.size))
        open_doors(bits.ravel(), width, places, np.arange(bits.size, dtype=np.int32), monitor.signal)
        monitor.check()
    return Grid(bits, (0, 0), (width - 1 - width // 5, height - 1 - height // 5))


def _hilbert_curve(order: int) -> list[Cell]:
    curve = [(0, 0)]
    for half in (1 << power for power in range(order)):
        curve = [
            *((y, x) for x, y in curve),
            *((x, y + half) for x, y in curve),
            *((x + half, y + half) for x, y in curve),
            *((2 * half - 1 - y, half - 1 - x) for x, y in curve),
        ]
    return curve


def _uneven_lines(length: int, rooms: int, chance: Chance) -> Array:
    places = np.concatenate([[0], np.cumsum(100 + chance.below(100, rooms))])
    lines: Array = places * (length - 1) // places[-1]
    return lines


def _walls(xs: Array, ys: Array, horizontal: Array, vertical: Array) -> Array:
    """A height field that is 0 on the walls and _FAR elsewhere.

    The lines `xs` and `ys` divide the grid into rooms, and the two masks say which sides of the rooms are
    walls.
    """
    heights = np.full((ys[-1] + 1, xs[-1] + 1), _FAR, np.int32)
    for row, column in np.argwhere(horizontal):
        heights[ys[row], xs[column] : xs[column + 1] + 1] = 0
    for row, column in np.argwhere(vertical):
        heights[ys[row] : ys[row + 1] + 1, xs[column]] = 0
    return heights


def _distances(heights: Array, monitor: Monitor) -> Array:
    """Lower the heights until no cell is more than 1 above any of its eight neighbours."""
    rows = heights if heights.shape[0] <= heights.shape[1] else heights.T
    ramp = np.arange(rows.shape[1], dtype=np.int32)
    for sweep in (rows, rows[::-1, ::-1]):
        before = sweep[0]
        for row in sweep:
            for here, there in ((np.s_[:], np.s_[:]), (np.s_[1:], np.s_[:-1]), (np.s_[:-1], np.s_[1:])):
                np.minimum(row[here], before[there] + 1, out=row[here])
            row[:] = np.minimum.accumulate(row - ramp) + ramp
            before = row
            monitor.check()
    return heights


@kernel
def open_doors(cells: Array, width: int, places: Array, leader: Array, signal: Array) -> None:
    """Open the fewest two-way doors that connect a two-way grid, trying the cells in `places` first.

    `leader` is a union-find forest, in which each cell starts as its own root.
    """
    for cell in range(len(cells)):
        if cells[cell] & E:
            _unite(leader, cell, cell + 1)
        if cells[cell] & S:
            _unite(leader, cell, cell + width)
        if is_cancelled(signal):
            return
    for turn in range(len(places) + len(cells)):
        cell = places[turn] if turn < len(places) else turn - len(places)
        if (cell + 1) % width and _unite(leader, cell, cell + 1):
            cells[cell] |= E
            cells[cell + 1] |= W
        if cell + width < len(cells) and _unite(leader, cell, cell + width):
            cells[cell] |= S
            cells[cell + width] |= N
        if is_cancelled(signal):
            return


@subkernel
def _unite(leader: Array, one: int, other: int) -> bool:
    """Returns whether the two cells were apart."""
    one, other = _leader_of(leader, one), _leader_of(leader, other)
    leader[max(one, other)] = min(one, other)
    return one != other


@subkernel
def _leader_of(leader: Array, cell: int) -> int:
    while leader[cell] != cell:
        leader[cell] = leader[leader[cell]]
        cell = leader[cell]
    return cell
