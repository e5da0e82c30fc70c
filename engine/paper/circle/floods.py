"""The circle graph of a block that is small enough to hold as a bitmap, by a flood from each rim vertex.

A rim vertex's *row* is the set of rim vertices that it reaches. Each goes straight into the staircases, so
there is never a matrix of them. A *pivot* is a rim vertex whose flood is kept, to shorten later floods.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Box
from engine.paper.blocks import Partition, rim_position, rim_size
from engine.paper.circle.bitmaps import (
    BACK,
    BACK_WITHIN_CLOSED,
    CLOSED,
    ON_RIM,
    ONWARD,
    REACHED,
    Bitmap,
    first_cell_of,
    flood,
    new_bitmap,
    pack,
)
from engine.paper.circle.rim import STAGE, words_for
from engine.paper.circle.staircases import Staircases, begin_circle, finish_circle, record_row
from engine.runtime.intrinsics import count_bits, is_cancelled, lowest_bit, wrapped
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_WORTH_A_PIVOT = 4  # the fewest rim vertices that a pivot must reach
_LARGE_SHARE = 6  # a flood is large if it touches one word in this many


class _Rows(NamedTuple):
    """A bit for each rim position."""

    recorded: Array
    pivot: Array  # what the pivot reaches
    upstream: Array  # what reaches the pivot
    own: Array


def circle_by_floods(
    bits: Bits, box: Box, partition: Partition, circle: Staircases, meter: Meter, monitor: Monitor
) -> None:
    with meter.scope():
        rows = meter.array(STAGE, "four rows", (len(_Rows._fields), words_for(rim_size(box))), np.int64)
        _find_rows(bits, box, new_bitmap(meter, partition), rows, circle, monitor.signal)
    monitor.check()


@kernel
def _find_rows(bits: Bits, box: Box, bitmap: Bitmap, table: Array, circle: Staircases, signal: Array) -> None:
    """Whatever reaches a pivot reaches all that the pivot does, and need not flood that again."""
    rim, has_diagonals = rim_size(box), pack(bits, box, bitmap.planes)
    rows, large = _Rows(table[0], table[1], table[2], table[3]), len(bitmap.touched) // _LARGE_SHARE
    begin_circle(circle)
    for pivot in range(rim):
        if is_cancelled(signal):
            return
        if _holds(rows.recorded, pivot):
            continue
        touched = flood(bitmap, box, has_diagonals, pivot, ONWARD)
        is_pivot = _read_row(bitmap, box, touched, rows.pivot) >= _WORTH_A_PIVOT
        for word in bitmap.touched[:touched]:
            bitmap.planes[word, CLOSED] = bitmap.planes[word, REACHED] if is_pivot else 0
            bitmap.planes[word, REACHED] = 0
        _record(circle, rim, rows, pivot, rows.pivot)
        if is_pivot:
            # A small flood helps only the vertices in its start's own component, which share its row.
            way = BACK if touched >= large else BACK_WITHIN_CLOSED
            _flood_row(bitmap, box, has_diagonals, pivot, way, rows.upstream)
            _record_upstream(bitmap, box, has_diagonals, rows, circle, large if way == BACK else 0)
            for word in range(len(bitmap.planes)):
                bitmap.planes[word, CLOSED] = 0
    finish_circle(circle, rim)


@subkernel
def _record_upstream(
    bitmap: Bitmap, box: Box, has_diagonals: bool, rows: _Rows, circle: Staircases, large: int
) -> None:
    """Record the rows of vertices that reach the pivot. After one large flood, leave the rest for later."""
    for word in range(len(rows.upstream)):
        waiting = rows.upstream[word] & ~rows.recorded[word]
        while waiting:
            position, waiting = (word << 6) + lowest_bit(waiting), wrapped(waiting & (waiting - 1))
            if _holds(rows.pivot, position):
                _record(circle, rim_size(box), rows, position, rows.pivot)
            elif large:
                if _flood_row(bitmap, box, has_diagonals, position, ONWARD, rows.own) > 2 * large:
                    large = 0
                for other in range(len(rows.own)):
                    rows.own[other] |= rows.pivot[other]
                _record(circle, rim_size(box), rows, position, rows.own)


@subkernel
def _flood_row(bitmap: Bitmap, box: Box, has_diagonals: bool, position: int, way: int, row: Array) -> int:
    touched = flood(bitmap, box, has_diagonals, position, way)
    _read_row(bitmap, box, touched, row)
    for word in bitmap.touched[:touched]:
        bitmap.planes[word, REACHED] = 0
    return touched


@subkernel
def _read_row(bitmap: Bitmap, box: Box, touched: int, row: Array) -> int:
    """The rim vertices that the last flood reached. Returns how many."""
    for word in range(len(row)):
        row[word] = 0
    count = 0
    for word in bitmap.touched[:touched]:
        cells = bitmap.planes[word, REACHED] & bitmap.planes[word, ON_RIM]
        if cells:
            (x, y), count = first_cell_of(box, word), count + count_bits(cells)
            while cells:
                position, cells = rim_position(box, x + lowest_bit(cells), y), wrapped(cells & (cells - 1))
                row[position >> 6] |= wrapped(1 << (position & 63))
    return count


@subkernel
def _record(circle: Staircases, rim: int, rows: _Rows, position: int, row: Array) -> None:
    record_row(circle, rim, position, row)
    rows.recorded[position >> 6] |= wrapped(1 << (position & 63))


@inlined
def _holds(row: Array, position: int) -> bool:
    return bool(row[position >> 6] >> (position & 63) & 1)
