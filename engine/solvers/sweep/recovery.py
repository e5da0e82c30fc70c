"""The path: follow the arrivals back from the target, and search again for each leg between two rim cells.

No cell comes twice, so there are no loops to remove. Rim cells do not, since arrivals form a tree. Suppose
that two legs met inside a block. If they came from different floods, the earlier flood would have reached the
later leg's end. If from one flood, that end would have a shorter route than breadth-first search gave it.
"""

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Box, Cell
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import DONE
from engine.runtime.query import Query
from engine.runtime.steps import STEP_X, STEP_Y, arrows_within
from engine.solvers.queues import doubled
from engine.solvers.sweep.flooding import Arrival, unpacked
from engine.solvers.sweep.layout import Layout, box_of, cell_at, rim_number
from engine.solvers.sweep.scratch import (
    SEEN,
    Scratch,
    clear,
    dequeue,
    enqueue,
    follow,
    mark_at,
    must_pause,
    new_scratch,
)

STAGE = "Recovering the path"


def recover(query: Query, layout: Layout, arrivals: Array, last: Arrival) -> Array:
    """Walks twice, first only to count, so that the path is never held in a second copy."""
    scratch = new_scratch(query.meter, STAGE, layout, mark_bits=4)

    def walk(path: Array) -> int:
        query.monitor.begin(STAGE, len(path))
        ends = query.source, query.target
        length = _walk_back(query.bits, layout, arrivals, scratch, ends, last, path, query.monitor.signal)
        query.monitor.check()
        return length

    while not (length := walk(np.empty((0, 2), np.int32))):
        scratch = scratch._replace(queue=doubled(query.meter, scratch.queue))
    path = np.empty((length, 2), np.int32)
    walk(path)
    path[0] = query.source
    return path


@subkernel
def _search_leg(
    bits: Bits, layout: Layout, scratch: Scratch, box: Box, start: Cell, end: Cell, signal: Array
) -> bool:
    """Mark a shortest route that passes no rim cell. False if the queue filled, or on cancel."""
    enqueue(scratch, box, start[0], start[1], SEEN, 0)
    while not mark_at(scratch, box, end[0], end[1]):
        if must_pause(scratch, signal):
            return False
        x, y, _ = dequeue(scratch)
        arrows = int(np.int64(bits[y, x]))
        if not (box[0] < x < box[2] and box[1] < y < box[3]):
            may_pass = scratch.status[0].left == 1 or rim_number(layout, x, y) < 0
            arrows &= arrows_within(box, x, y) if may_pass else 0
        follow(scratch, box, x, y, arrows, 0)
    return True


@subkernel
def _write_leg(scratch: Scratch, box: Box, start: Cell, end: Cell, path: Array, written: int) -> int:
    """Write a leg, less its start, before the `written` cells at the path's end. Returns their new number."""
    x, y = end
    while x != start[0] or y != start[1]:
        written += 1
        if len(path):
            path[len(path) - written, 0], path[len(path) - written, 1] = x, y
        direction = mark_at(scratch, box, x, y) - SEEN
        x, y = x - STEP_X[direction], y - STEP_Y[direction]
    return written


@kernel
def _walk_back(
    bits: Bits,
    layout: Layout,
    arrivals: Array,
    scratch: Scratch,
    ends: tuple[Cell, Cell],
    last: Arrival,
    path: Array,
    signal: Array,
) -> int:
    """The path's length, or 0 if interrupted. Fills all of `path` but its first cell, unless it is empty."""
    source, end = ends
    block, origin = last
    written = 0
    while True:
        box = box_of(layout, block)
        start = source if origin == layout.places else cell_at(layout, box, origin)
        found = _search_leg(bits, layout, scratch, box, start, end, signal)
        if found:
            signal[DONE] = written = _write_leg(scratch, box, start, end, path, written)
        clear(scratch, box)
        if not found:
            return 0
        if start[0] == source[0] and start[1] == source[1]:
            return written + 1
        end = start
        block, origin = unpacked(layout, end[0], end[1], arrivals[rim_number(layout, end[0], end[1])] + 0)
