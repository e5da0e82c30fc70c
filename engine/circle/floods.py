"""The circle graph of a block that is PlanarReach's base case: a bitmap, flooded a word at a time.

Each rim vertex's row goes straight into the staircases, so there is never a rim matrix.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.blocks import Partition, rim_cell, rim_size
from engine.circle.staircases import (
    BACKWARD,
    FORWARD,
    STAGE,
    Circle,
    begin_circle,
    finish_circle,
    record_row,
    words_for,
)
from engine.grid import Box
from engine.intrinsics import lowest_bit, wrapped
from engine.jit import inlined, kernel, subkernel
from engine.meter import Meter
from engine.steps import STEP_X, STEP_Y, arrows_within

_EAST, _SOUTH, _WEST, _NORTH = 0, 2, 4, 6
_LOW_63, _TOP_BIT = (1 << 63) - 1, -1 << 63


class Floods(NamedTuple):
    """Work space. The bitmap has a bit a cell, and each row of the block starts a new word."""

    arrows: Array  # [way, word, direction]
    reached: Array  # [word]
    fresh: Array  # [word]: reached, but not yet spread from
    queue: Array  # a ring of the words that have fresh cells
    rim_bits: Array  # [position] -> its place in the bitmap
    row: Array  # a bit for each rim position
    recorded: Array  # [position]


def new_floods(meter: Meter, partition: Partition) -> Floods:
    (height, width), rim = partition.largest_shape, partition.largest_rim
    words = height * words_for(width)
    return Floods(
        meter.array(STAGE, "arrow bitmaps", (2, words, 8), np.int64),
        meter.array(STAGE, "reached cells", words, np.int64),
        meter.array(STAGE, "fresh cells", words, np.int64),
        meter.array(STAGE, "word queue", 1 << words.bit_length(), np.int32),
        meter.array(STAGE, "rim bits", rim, np.int32),
        meter.array(STAGE, "one row", words_for(rim), np.int64),
        meter.array(STAGE, "recorded rows", rim, np.bool_),
    )


@kernel
def circle_by_floods(bits: Bits, box: Box, work: Floods, circle: Circle) -> None:
    rim, stride = rim_size(box), (box[2] - box[0] + 64) >> 6
    words = stride * (box[3] - box[1] + 1)
    has_diagonals = _pack(bits, box, work, stride)
    begin_circle(circle)
    for position in range(rim):
        if work.recorded[position]:
            continue
        for word in range(words):
            work.reached[word] = 0
        _flood(work, FORWARD, stride, has_diagonals, work.rim_bits[position])
        for word in range(len(work.row)):
            work.row[word] = 0
        for other in range(rim):
            work.row[other >> 6] |= _is_reached(work, other) << (other & 63)
        # The cells that also lead back here share this row. The flood back stays within what was reached.
        for word in range(words):
            work.reached[word] = ~work.reached[word]
        _flood(work, BACKWARD, stride, has_diagonals, work.rim_bits[position])
        for word in range(position >> 6, len(work.row)):
            others = work.row[word]
            while others:
                other, others = (word << 6) + lowest_bit(others), others & (others - 1)
                if _is_reached(work, other):
                    record_row(circle, rim, other, work.row)
                    work.recorded[other] = True
    finish_circle(circle, rim)


@inlined
def _is_reached(work: Floods, position: int) -> int:
    bit: int = work.reached[np.uint64(work.rim_bits[position] >> 6)] >> (work.rim_bits[position] & 63) & 1
    return bit


@subkernel
def _pack(bits: Bits, box: Box, work: Floods, stride: int) -> bool:
    """Returns whether the block has a diagonal."""
    x0, y0, x1, y1 = box
    words, present = stride * (y1 - y0 + 1), 0
    for word in range(words):
        y, first = y0 + word // stride, x0 + 64 * (word % stride)
        cells, seen = bits[y, first : min(first + 64, x1 + 1)], 0
        for x in range(len(cells)):
            seen |= cells[x]
        present |= seen
        for direction in range(8):
            plane = 0
            for x in range(len(cells) if seen >> direction & 1 else 0):
                plane |= (cells[x] >> direction & 1) << x
            work.arrows[FORWARD, word, direction], work.arrows[BACKWARD, word, direction] = plane, 0
    for position in range(rim_size(box)):
        x, y = rim_cell(box, position)
        place = work.rim_bits[position] = (y - y0) * stride * 64 + x - x0
        work.recorded[position], leaving = False, 255 ^ arrows_within(box, x, y)
        for direction in range(8):
            work.arrows[FORWARD, place >> 6, direction] &= ~((leaving >> direction & 1) << (place & 63))
    for word in range(words):
        for direction in range(8):
            near, far = _moved(work.arrows[FORWARD, word, direction], STEP_X[direction])
            level = word + STEP_Y[direction] * stride
            if near:
                work.arrows[BACKWARD, level, direction ^ 4] |= near
            if far:
                work.arrows[BACKWARD, level + STEP_X[direction], direction ^ 4] |= far
    return bool(present & 0b10101010)


@subkernel
def _moved(cells: int, step: int) -> tuple[int, int]:
    """The cells moved one step sideways: those that stay in the word, and those that pass to the next."""
    if step > 0:
        return wrapped(cells << 1), cells >> 63 & 1
    if step < 0:
        return cells >> 1 & _LOW_63, (cells & 1) * _TOP_BIT
    return cells, 0


@subkernel
def _flood(work: Floods, way: int, stride: int, has_diagonals: bool, start: int) -> None:
    taken, added = 0, _offer(work, 0, start >> 6, wrapped(1 << (start & 63)))
    while taken < added:
        word = work.queue[np.uint64(taken & (len(work.queue) - 1))]
        taken += 1
        arrows = work.arrows[np.uint64(way), np.uint64(word)]
        cells = _along_row(work.fresh[np.uint64(word)], arrows[_EAST], arrows[_WEST])
        work.fresh[np.uint64(word)] = 0
        work.reached[np.uint64(word)] |= cells
        added = _offer(work, added, word + stride, cells & arrows[_SOUTH])
        added = _offer(work, added, word - stride, cells & arrows[_NORTH])
        added = _offer(work, added, word + 1, (cells & arrows[_EAST]) >> 63 & 1)
        added = _offer(work, added, word - 1, (cells & arrows[_WEST] & 1) * _TOP_BIT)
        for direction in range(1, 8 if has_diagonals else 0, 2):
            near, far = _moved(cells & arrows[direction], STEP_X[direction])
            added = _offer(work, added, word + STEP_Y[direction] * stride, near)
            added = _offer(work, added, word + STEP_Y[direction] * stride + STEP_X[direction], far)


@subkernel
def _along_row(cells: int, east: int, west: int) -> int:
    """Everything that the cells reach within their word."""
    cells |= wrapped((cells & east) + east) ^ east  # a carry runs east along each row of arrows
    west &= ~1
    for shift in (1, 2, 4, 8, 16, 32):
        low = _LOW_63 >> (shift - 1)
        cells |= (cells & west) >> shift & low
        west &= west << shift
    return cells


@inlined
def _offer(work: Floods, added: int, word: int, cells: int) -> int:
    if cells:
        index = np.uint64(word)
        cells &= ~work.reached[index]
        work.queue[np.uint64(added & (len(work.queue) - 1))] = word
        added += (cells != 0) & (work.fresh[index] == 0)
        work.fresh[index] |= cells
        work.reached[index] |= cells
    return added
