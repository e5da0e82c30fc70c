"""The verdict: flood one block at a time from its newly reached rim cells, until none is new."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits, status_of
from engine.grid import Box, Cell
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import DONE, X0
from engine.runtime.query import Query
from engine.runtime.steps import arrows_within
from engine.solvers.queues import doubled
from engine.solvers.sweep.layout import Layout, blocks_around, box_of, cell_at, place_of, rim_number
from engine.solvers.sweep.scratch import Scratch, clear, dequeue, enqueue, follow, must_pause, new_scratch

STAGE = "Flooding blocks"
# Blocks taken from the agenda and put on it, the block in hand, and the target's origin.
_STATUS = status_of("taken", "put", "block", "origin")
_EXHAUSTED, _FOUND, _INTERRUPTED = range(3)


class Arrival(NamedTuple):
    """How a cell was first reached: in which block, and from which place on that block's rim."""

    block: int
    origin: int


class _Rims(NamedTuple):
    reached: Array  # one bit a rim cell
    arrivals: Array  # one packed Arrival a rim cell; empty if no path is wanted
    # [block]: one bit a place, set if a neighbouring block has reached it since the last flood
    pending: Array
    agenda: Array  # a ring of the blocks that have a pending place
    on_agenda: Array
    status: Array


def flood(query: Query, layout: Layout, arrivals: Array) -> tuple[Arrival | None, int]:
    """How the target was reached, if it was, and the number of floods. Fills `arrivals`, if not empty."""
    query.monitor.begin(STAGE, layout.rim_cells)
    blocks, take = layout.columns * layout.rows, query.meter.array
    with query.meter.scope():
        rims = _Rims(
            take(STAGE, "reached rim cells", -(-layout.rim_cells // 64), np.int64),
            arrivals,
            take(STAGE, "pending rim cells", (blocks, -(-layout.places // 64)), np.int64),
            take(STAGE, "agenda", blocks, np.int64),
            take(STAGE, "blocks on the agenda", blocks, np.bool_),
            take(STAGE, "status", 1, _STATUS),
        )
        scratch = new_scratch(query.meter, STAGE, layout, mark_bits=1)
        ends, signal = (query.source, query.target), query.monitor.signal
        while (outcome := _sweep(query.bits, layout, rims, scratch, ends, signal)) == _INTERRUPTED:
            query.monitor.check()
            scratch = scratch._replace(queue=doubled(query.meter, scratch.queue))
        floods, _, block, origin = rims.status[0].item()
    return Arrival(block, origin) if outcome == _FOUND else None, floods


@subkernel
def unpacked(layout: Layout, x: int, y: int, code: int) -> tuple[int, int]:
    """The Arrival of a rim cell. The code's two low bits choose among the blocks around the cell."""
    first_column, first_row, _, _ = blocks_around(layout, x, y)
    return (first_row + (code >> 1 & 1)) * layout.columns + first_column + (code & 1), code >> 2


@subkernel
def _schedule(rims: _Rims, block: int) -> None:
    if not rims.on_agenda[block]:
        rims.on_agenda[block] = True
        rims.agenda[rims.status[0].put % len(rims.agenda)] = block
        rims.status[0].put += 1


@subkernel
def _reach_rim(layout: Layout, rims: _Rims, x: int, y: int, in_block: int, origin: int) -> None:
    """Record a rim cell, and hand it to the other blocks that hold it."""
    number = rim_number(layout, x, y)
    rims.reached[number >> 6] |= 1 << (number & 63)
    first_column, first_row, last_column, last_row = blocks_around(layout, x, y)
    for row in range(first_row, last_row + 1):
        for column in range(first_column, last_column + 1):
            block = row * layout.columns + column
            if block != in_block:
                place = place_of(layout, box_of(layout, block), x, y)
                rims.pending[block, place >> 6] |= 1 << (place & 63)
                _schedule(rims, block)
            elif len(rims.arrivals):
                rims.arrivals[number] = origin << 2 | (row - first_row) << 1 | column - first_column


@subkernel
def _take_block(layout: Layout, rims: _Rims, scratch: Scratch) -> None:
    """Queue the pending cells of the next block on the agenda, each as its own origin."""
    block = rims.status[0].block = rims.agenda[rims.status[0].taken % len(rims.agenda)]
    rims.status[0].taken += 1
    rims.on_agenda[block] = False
    box = box_of(layout, block)
    for word in range(rims.pending.shape[1]):
        while rims.pending[block, word]:
            place = 64 * word + lowest_bit(rims.pending[block, word])
            rims.pending[block, word] &= rims.pending[block, word] - 1
            x, y = cell_at(layout, box, place)
            enqueue(scratch, box, x, y, 1, place)


@subkernel
def _start(layout: Layout, rims: _Rims, scratch: Scratch, source: Cell) -> None:
    x, y = source
    if rim_number(layout, x, y) >= 0:
        _reach_rim(layout, rims, x, y, -1, layout.places)
        return
    column, row, _, _ = blocks_around(layout, x, y)
    block = rims.status[0].block = row * layout.columns + column
    rims.status[0].taken = rims.status[0].put = 1
    enqueue(scratch, box_of(layout, block), x, y, 1, layout.places)


@subkernel
def _origin_beyond(layout: Layout, rims: _Rims, box: Box, x: int, y: int, origin: int, signal: Array) -> int:
    """The origin with which the flood goes on from a cell at the box's edge, or -1 if it has already."""
    number = rim_number(layout, x, y)
    if number < 0:
        return origin
    place = place_of(layout, box, x, y)
    if place != origin:
        if rims.reached[number >> 6] >> (number & 63) & 1:
            return -1
        _reach_rim(layout, rims, x, y, rims.status[0].block, origin)
        signal[DONE] += 1
    return place


@subkernel
def _flood_block(
    bits: Bits, layout: Layout, rims: _Rims, scratch: Scratch, box: Box, target: Cell, signal: Array
) -> int:
    """A breadth-first search in which each cell carries its origin: the last rim cell on the way to it."""
    while scratch.status[0].left < scratch.status[0].entered:
        if must_pause(scratch, signal):
            return _INTERRUPTED
        x, y, origin = dequeue(scratch)
        if x == target[0] and y == target[1]:
            rims.status[0].origin = origin
            return _FOUND
        arrows = int(np.int64(bits[y, x]))
        if not (box[0] < x < box[2] and box[1] < y < box[3]):
            origin = _origin_beyond(layout, rims, box, x, y, origin, signal)
            arrows &= arrows_within(box, x, y) if origin >= 0 else 0
        follow(scratch, box, x, y, arrows, origin)
    return _EXHAUSTED


@kernel
def _sweep(
    bits: Bits, layout: Layout, rims: _Rims, scratch: Scratch, ends: tuple[Cell, Cell], signal: Array
) -> int:
    """If interrupted, by a full queue or a cancel, it can be called again and goes on from there."""
    if rims.status[0].put == 0:
        _start(layout, rims, scratch, ends[0])
    while True:
        box = box_of(layout, rims.status[0].block)
        for side in range(4):
            signal[X0 + side] = box[side]
        outcome = _flood_block(bits, layout, rims, scratch, box, ends[1], signal)
        if outcome != _EXHAUSTED or rims.status[0].taken == rims.status[0].put:
            return outcome
        clear(scratch, box)
        _take_block(layout, rims, scratch)
