"""Collects a streamed walk into the returned path, and cuts out its loops there, in little other memory."""

from collections.abc import Iterable

import numpy as np

from engine.arrays import Array
from engine.grid import Box
from engine.paper.reach.box_search import cell_numbered
from engine.paper.reach.output import STAGE, BackwardPath
from engine.runtime.jit import kernel, subkernel
from engine.runtime.query import Query

_SPARE_CELLS = 64  # the path's array grows by few cells at a time, since unused room counts as working memory


def append_pieces(path: BackwardPath, pieces: Iterable[tuple[Array, Box]]) -> None:
    """Append cells to the path. Each piece is an array of cell numbers, and the box that they count in."""
    for numbers, box in pieces:
        _write_cells(numbers, box, path.with_room_for(len(numbers), _SPARE_CELLS), path.length)
        path.length += len(numbers)


def cut_out_loops(path: BackwardPath, query: Query, window: int) -> None:
    """Leave no cell in the path twice. Only about `window` cells are looked for in each pass over it."""
    table = query.meter.array(STAGE, "last visits", 1 << (2 * window).bit_length(), np.int32)
    read = written = 0
    while read < path.length:
        query.monitor.check()
        read, written = _skip_loops(path.with_room_for(0), path.length, read, written, table)
    path.length = written


@kernel
def _write_cells(numbers: Array, box: Box, cells: Array, length: int) -> None:
    for index in range(len(numbers)):
        cells[length + index, 0], cells[length + index, 1] = cell_numbered(box, numbers[index])


@kernel
def _skip_loops(cells: Array, length: int, read: int, written: int, table: Array) -> tuple[int, int]:
    """Copy one window of cells from `read` down to `written`, jumping from each cell to its last visit.

    Returns the new `read` and `written`.
    """
    end = min(read + len(table) // 2, length)
    for slot in range(len(table)):
        table[slot] = -1
    x0, y0, x1, y1 = cells[read, 0], cells[read, 1], cells[read, 0], cells[read, 1]
    for index in range(read, end):
        x, y = cells[index, 0], cells[index, 1]
        x0, y0, x1, y1 = min(x0, x), min(y0, y), max(x1, x), max(y1, y)
        table[_slot_of(cells, table, index)] = index
    index = end
    while index < length:
        x, y = cells[index, 0], cells[index, 1]
        away = max(x0 - x, x - x1, y0 - y, y - y1)
        if away <= 0:
            slot = _slot_of(cells, table, index)
            if table[slot] >= 0:
                table[slot] = index
        index += max(away, 1)  # a walk needs that many steps to come back to the window's box
    while read < end:
        last_visit = table[_slot_of(cells, table, read)]
        cells[written, 0], cells[written, 1] = cells[read, 0], cells[read, 1]
        read, written = last_visit + 1, written + 1
    return read, written


@subkernel
def _slot_of(cells: Array, table: Array, index: int) -> int:
    """The slot for the cell `cells[index]` in a hash table whose slots hold indices into `cells`, or -1."""
    x, y = cells[index, 0], cells[index, 1]
    slot: int = (x * 0x9E3779B1 + y * 0x85EBCA6B) >> 12 & (len(table) - 1)
    while table[slot] >= 0 and (cells[table[slot], 0] != x or cells[table[slot], 1] != y):
        slot = (slot + 1) & (len(table) - 1)
    return slot
