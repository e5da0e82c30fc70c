"""Why a "yes" holds: what every path from s to t must use, and where the way is narrowest.

Whatever every path uses lies on a shortest one. So flood from its cells in turn, never along the path itself.
A cell can be avoided exactly if a flood from before it meets the path beyond it, and likewise an arrow.
"""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from engine.analysis.cells import is_stopped, numbered_bits
from engine.analysis.cuts import UNLIMITED, Search, measure, smallest_cut
from engine.arrays import NONE, Array, Bits
from engine.grid import Cell, Grid, checked_cell
from engine.links import cells_at, inner_bits, number_of, turned_round
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel
from engine.runtime.monitor import Monitor
from engine.runtime.steps import STEP_X, STEP_Y

_FLOODED, _ON_PATH = 1, 2  # a cell's mark
# A byte for each position on the path: its next step, and whether every path uses its cell, or that step.
_DIRECTION, _CELL, _ARROW = 7, 8, 16
# The search for the passage may visit so many cells, or every cell twice if that is more.
_PASSAGE_VISITS = 8_000_000


class Chokes(NamedTuple):
    """Cells are k×2 arrays of (x, y), and arrows are k×2×2 of tail and head. All are empty for a "no"."""

    reachable: bool
    cells: Array  # that every path uses, without the ends, in the path's order
    arrows: Array  # likewise
    cut: Array  # a smallest set of arrows whose removal parts s from t
    passage: Array  # a smallest that parts the cells near s from those near t; empty if none was found
    passage_width: int  # its arrows; or, if the search gave up, a number that it has at least


def chokes(
    grid: Grid, source: Cell, target: Cell, monitor: Monitor | None = None, *, thorough: bool = False
) -> Chokes:
    """Returns the cells and arrows that every path uses, a smallest cut, and the narrowest passage.

    Cells are *near* an end if they are within a quarter of the shortest path's steps of it, so a path of
    under 4 steps has no passage. Unless `thorough`, the search for a wide one on a large grid may give up.

    >>> found = chokes(Grid.from_array([[1, 1, 0]]), (0, 0), (2, 0))
    >>> found.cells.tolist(), found.cut.tolist()
    ([[1, 0]], [[[0, 0], [1, 0]]])
    """
    source, target = checked_cell(grid, source, "source"), checked_cell(grid, target, "target")
    start, goal = (np.array([number_of(end, grid.width)], np.int32) for end in (source, target))
    bits, monitor = inner_bits(numbered_bits(grid)), monitor or Monitor()
    search = Search.over(bits)
    monitor.begin("Finding a shortest path", bits.size)
    reached = measure(bits, start, search, monitor)
    length = int(search.distance[goal[0]])
    if length <= 0:
        cells, arrows = np.empty((0, 2), np.int32), np.empty((0, 2, 2), np.int32)
        return Chokes(length == 0, cells, arrows, arrows, arrows, 0)
    near = length // 4
    near_source = reached[: bisect_right(reached, near, key=search.distance.__getitem__)].copy()

    monitor.begin("Finding what every path uses", len(reached))
    path, uses = search.following[: length + 1], np.zeros(length + 1, np.uint8)
    _trace(bits.ravel(), int(goal[0]), search, path, uses)
    _mark_unavoidable(bits.ravel(), path, search, uses, monitor.signal)
    monitor.check()
    cut = _first_arrow(path, uses, 0, length)
    passage = _first_arrow(path, uses, near, length - near) if near else cut[:0]
    del path  # whose buffer the cuts use

    monitor.begin("Finding a smallest cut", bits.size)
    if not len(cut):
        cut, _ = smallest_cut(bits, start, goal, search, monitor)

    monitor.begin("Finding the narrowest passage", bits.size)
    width = len(passage)
    if near and not width:
        search.marks.fill(0)
        near_target = measure(turned_round(bits), goal, search, monitor, near).copy()
        visits = UNLIMITED if thorough else max(_PASSAGE_VISITS, 2 * bits.size)
        passage, width = smallest_cut(bits, near_source, near_target, search, monitor, visits)

    cut, passage = cells_at(cut, grid.width), cells_at(passage, grid.width)
    del bits, search, reached, near_source  # since the result may take 24 bytes a cell
    cells = np.empty((np.count_nonzero(uses & _CELL), 2), np.int32)
    arrows = np.empty((np.count_nonzero(uses & _ARROW), 2, 2), np.int32)
    _list_unavoidable(*source, uses, cells, arrows)
    return Chokes(True, cells, arrows, cut, passage, width)


def _first_arrow(path: Array, uses: Bits, start: int, stop: int) -> Array:
    """The first arrow between these positions that every path uses, as a cut: 1×2 numbers, or else 0×2."""
    first = start + int(np.argmax(uses[start:stop] >= _ARROW))
    return path[first : first + 2 * int(uses[first] >= _ARROW)].reshape(-1, 2).copy()


@kernel
def _trace(bits: Bits, cell: int, search: Search, path: Array, uses: Bits) -> None:
    """Fill in a shortest path to `cell`, backwards, and mark its cells."""
    steps, distance, _, marks, _ = search
    path[len(path) - 1], marks[cell] = cell, _ON_PATH
    for position in range(len(path) - 2, -1, -1):
        for direction in range(8):
            tail = cell - steps[direction]
            if 0 <= tail < len(bits) and bits[tail] >> direction & 1 and distance[tail] == position:
                cell, path[position], uses[position], marks[tail] = tail, tail, direction, _ON_PATH
                break


@kernel
def _mark_unavoidable(bits: Bits, path: Array, search: Search, uses: Bits, signal: Array) -> None:
    steps, distance, stack, marks, _ = search
    farthest, done, last = NONE, 0, len(path) - 1  # the last position at which a flood has met the path
    for position in range(last):
        if position > 0 and farthest <= position:
            uses[position] |= _CELL
        stack[0], size = path[position], 1
        while size and farthest < last:
            if is_stopped(signal, done):
                return
            done, size = done + 1, size - 1
            cell = int(stack[size])
            arrows = int(bits[cell])
            while arrows:
                head = cell + steps[lowest_bit(arrows)]
                arrows &= arrows - 1
                if marks[head] == 0:
                    marks[head], stack[size] = _FLOODED, head
                    size += 1
                elif marks[head] == _ON_PATH and cell != path[position]:  # a shortest path has no short cut
                    farthest = max(farthest, int(distance[head]))
        if farthest <= position:
            uses[position] |= _ARROW


@kernel
def _list_unavoidable(x: int, y: int, uses: Bits, cells: Array, arrows: Array) -> None:
    cell, arrow = 0, 0
    for position in range(len(uses)):
        direction = uses[position] & _DIRECTION
        next_x, next_y = x + STEP_X[direction], y + STEP_Y[direction]
        if uses[position] & _CELL:
            cells[cell, 0], cells[cell, 1] = x, y
            cell += 1
        if uses[position] & _ARROW:
            arrows[arrow, 0, 0], arrows[arrow, 0, 1] = x, y
            arrows[arrow, 1, 0], arrows[arrow, 1, 1] = next_x, next_y
            arrow += 1
        x, y = next_x, next_y
