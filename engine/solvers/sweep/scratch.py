"""A breadth-first search's memory for one block: a few bits a cell, and a ring for a queue."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, status_of
from engine.grid import Box
from engine.runtime.intrinsics import is_cancelled, lowest_bit
from engine.runtime.jit import inlined, subkernel
from engine.runtime.meter import Meter
from engine.runtime.steps import POLL_MASK, STEP_X, STEP_Y
from engine.solvers.sweep.layout import Layout

SEEN = 8  # a mark of four bits is this plus the direction of the step into the cell; one of one bit is 1
_STATUS = status_of("left", "entered")  # how many cells have left the queue, and entered it


class Scratch(NamedTuple):
    marks: Array  # 64-bit words, all zero between searches
    mark_bits: int  # 1 or 4
    stride: int  # cells in a row of `marks`
    queue: Array  # rows of x, y and a tag; its length is a power of two
    status: Array


def new_scratch(meter: Meter, stage: str, layout: Layout, mark_bits: int) -> Scratch:
    cells = layout.block_width * layout.block_height
    marks = meter.array(stage, "one block's cells", -(-cells * mark_bits // 64), np.int64)
    room = max(layout.places, 4 * math.isqrt(cells)) + 8  # a whole rim can be queued at once
    queue = meter.array(stage, "queue", (1 << room.bit_length(), 3), np.int32)
    return Scratch(marks, mark_bits, layout.block_width, queue, meter.array(stage, "status", 1, _STATUS))


@subkernel
def _bit_of(scratch: Scratch, box: Box, x: int, y: int) -> int:
    return ((y - box[1]) * scratch.stride + x - box[0]) * scratch.mark_bits


@subkernel
def mark_at(scratch: Scratch, box: Box, x: int, y: int) -> int:
    bit = _bit_of(scratch, box, x, y)
    return int(scratch.marks[bit >> 6] >> (bit & 63) & (1 << scratch.mark_bits) - 1)


@subkernel
def enqueue(scratch: Scratch, box: Box, x: int, y: int, mark: int, tag: int) -> None:
    bit = _bit_of(scratch, box, x, y)
    scratch.marks[bit >> 6] |= mark << (bit & 63)
    slot = scratch.status[0].entered & len(scratch.queue) - 1
    scratch.queue[slot, 0], scratch.queue[slot, 1], scratch.queue[slot, 2] = x, y, tag
    scratch.status[0].entered += 1


@subkernel
def dequeue(scratch: Scratch) -> tuple[int, int, int]:
    slot = scratch.status[0].left & len(scratch.queue) - 1
    scratch.status[0].left += 1
    return scratch.queue[slot, 0] + 0, scratch.queue[slot, 1] + 0, scratch.queue[slot, 2] + 0  # as 64 bits


@inlined
def follow(scratch: Scratch, box: Box, x: int, y: int, arrows: int, tag: int) -> None:
    """Queue the heads of those of a cell's arrows that lead to no marked cell."""
    while arrows:
        direction = lowest_bit(arrows)
        arrows &= arrows - 1
        head_x, head_y = x + STEP_X[direction], y + STEP_Y[direction]
        if not mark_at(scratch, box, head_x, head_y):
            enqueue(scratch, box, head_x, head_y, 1 if scratch.mark_bits == 1 else SEEN | direction, tag)


@inlined
def must_pause(scratch: Scratch, signal: Array) -> bool:
    """Whether the queue is nearly full, or the search is cancelled."""
    left, entered = scratch.status[0].left, scratch.status[0].entered
    return bool(entered - left + 8 > len(scratch.queue) or (left & POLL_MASK == 0 and is_cancelled(signal)))


@subkernel
def clear(scratch: Scratch, box: Box) -> None:
    """Zero the marks. After a small search only its own are zeroed, since a block may be searched often."""
    if scratch.status[0].entered <= len(scratch.queue):
        for slot in range(scratch.status[0].entered):
            x, y = scratch.queue[slot, 0], scratch.queue[slot, 1]
            scratch.marks[_bit_of(scratch, box, x, y) >> 6] = 0
    else:
        for word in range(len(scratch.marks)):
            scratch.marks[word] = 0
    scratch.status[0].left = scratch.status[0].entered = 0
