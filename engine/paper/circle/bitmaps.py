"""A block as a bitmap, flooded a word at a time. Each row of the block starts a new word."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Box
from engine.paper.blocks import Partition, rim_cell, rim_size
from engine.paper.circle.rim import STAGE, words_for
from engine.runtime.intrinsics import wrapped
from engine.runtime.jit import inlined, subkernel
from engine.runtime.meter import Meter
from engine.runtime.steps import STEP_X, STEP_Y, arrows_within

# A plane holds one bit for each cell. There is one for each direction's arrows, and then these. A flood has
# yet to spread from the FRESH cells, and a forward flood does not spread from the CLOSED ones.
REACHED, FRESH, CLOSED, ON_RIM = range(8, 12)
ONWARD, BACK, BACK_WITHIN_CLOSED = range(3)  # the ways to flood
_EAST, _SOUTH, _WEST, _NORTH = 0, 2, 4, 6
_LOW_63 = (1 << 63) - 1
_TOP_BIT = -(1 << 63)


class Bitmap(NamedTuple):
    planes: Array  # [word, plane], with a margin of empty words before and after the block's
    queue: Array  # a ring of the words that have fresh cells
    touched: Array  # the words that the last flood reached


def new_bitmap(meter: Meter, partition: Partition) -> Bitmap:
    """Returns an empty bitmap. It cannot be used again for a second block."""
    height, width = partition.largest_shape
    words = height * words_for(width)
    return Bitmap(
        meter.array(STAGE, "bitmap", (words + 2 * words_for(width) + 2, ON_RIM + 1), np.int64),
        meter.array(STAGE, "word queue", 1 << words.bit_length(), np.int32),
        meter.array(STAGE, "words reached", words, np.int32),
    )


@inlined
def stride_of(box: Box) -> int:
    return (box[2] - box[0] + 64) >> 6


@inlined
def place_of(box: Box, position: int) -> tuple[int, int]:
    """The word of a rim vertex, and its bit."""
    x, y = rim_cell(box, position)
    return 1 + (1 + y - box[1]) * stride_of(box) + (x - box[0] >> 6), x - box[0] & 63


@inlined
def first_cell_of(box: Box, word: int) -> tuple[int, int]:
    row = (word - 1) // stride_of(box)
    return box[0] + 64 * (word - 1 - row * stride_of(box)), box[1] + row - 1


@subkernel
def pack(bits: Bits, box: Box, planes: Array) -> bool:
    """Returns whether the block has a diagonal."""
    word, present = 1 + stride_of(box), 0
    for y in range(box[1], box[3] + 1):
        for first in range(box[0], box[2] + 1, 64):
            cells, seen = bits[y, first : min(first + 64, box[2] + 1)], 0
            for x in range(len(cells)):
                seen |= cells[x]
            for direction in range(8):
                plane = 0
                for x in range(len(cells) if seen >> direction & 1 else 0):
                    plane |= (cells[x] >> direction & 1) << x
                planes[word, direction] = plane
            word, present = word + 1, present | seen
    for position in range(rim_size(box)):
        (word, bit), (x, y) = place_of(box, position), rim_cell(box, position)
        planes[word, ON_RIM] |= wrapped(1 << bit)
        leaving = 255 ^ arrows_within(box, x, y)
        for direction in range(8):
            planes[word, direction] &= ~wrapped((leaving >> direction & 1) << bit)
    return bool(present & 0b10101010)


@subkernel
def flood(bitmap: Bitmap, box: Box, has_diagonals: bool, position: int, way: int) -> int:
    """Set REACHED from a rim vertex on. Returns how many words it touched."""
    planes, stride, (word, bit) = bitmap.planes, stride_of(box), place_of(box, position)
    taken, touched, backward = 0, 0, way != ONWARD
    bitmap.queue[0], planes[word, FRESH], added = word, wrapped(1 << bit), 1
    while taken < added:
        word = bitmap.queue[taken & (len(bitmap.queue) - 1)]
        own, taken = planes[word], taken + 1
        if not own[REACHED]:
            bitmap.touched[touched], touched = word, touched + 1
        if backward:
            cells = _along_row(own[FRESH], own[_WEST] >> 1 & _LOW_63, wrapped(own[_EAST] << 1))
        else:
            cells = _along_row(own[FRESH], own[_EAST], own[_WEST])
        cells, own[REACHED], own[FRESH] = cells & ~own[REACHED], cells | own[REACHED], 0
        if backward:
            cells &= own[CLOSED] if way == BACK_WITHIN_CLOSED else -1
            added = _offer_back(bitmap, added, word - stride, cells, _SOUTH)
            added = _offer_back(bitmap, added, word + stride, cells, _NORTH)
            added = _offer_back(bitmap, added, word - 1, (cells & 1) * _TOP_BIT, _EAST)
            added = _offer_back(bitmap, added, word + 1, cells >> 63 & 1, _WEST)
        else:
            cells &= ~own[CLOSED]
            added = _offer(bitmap, added, word + stride, cells & own[_SOUTH])
            added = _offer(bitmap, added, word - stride, cells & own[_NORTH])
            added = _offer(bitmap, added, word + 1, (cells & own[_EAST]) >> 63 & 1)
            added = _offer(bitmap, added, word - 1, (cells & own[_WEST] & 1) * _TOP_BIT)
        if has_diagonals:
            added = _offer_diagonally(bitmap, added, word, stride, cells, backward)
    return touched


@subkernel
def _offer_diagonally(bitmap: Bitmap, added: int, word: int, stride: int, cells: int, backward: bool) -> int:
    for direction in range(1, 8, 2):
        step = direction ^ 4 if backward else direction
        moving = cells if backward else cells & bitmap.planes[word, direction]
        if STEP_X[step] > 0:
            near, far = wrapped(moving << 1), moving >> 63 & 1
        else:
            near, far = moving >> 1 & _LOW_63, (moving & 1) * _TOP_BIT
        level = word + STEP_Y[step] * stride
        for target, arriving in ((level, near), (level + STEP_X[step], far)):
            added = _offer(
                bitmap, added, target, arriving & (bitmap.planes[target, direction] if backward else -1)
            )
    return added


@inlined
def _along_row(cells: int, east: int, west: int) -> int:
    """Everything that the cells reach within their word."""
    if not cells & (east | west):
        return cells
    cells |= wrapped((cells & east) + east) ^ east  # a carry runs east along each row of arrows
    west &= ~1
    for shift in (1, 2, 4, 8, 16, 32):
        low = _LOW_63 >> (shift - 1)
        cells |= (cells & west) >> shift & low
        west &= west << shift
    return cells


@inlined
def _offer_back(bitmap: Bitmap, added: int, word: int, cells: int, direction: int) -> int:
    return _offer(bitmap, added, word, cells & bitmap.planes[word, direction])


@inlined
def _offer(bitmap: Bitmap, added: int, word: int, cells: int) -> int:
    if cells:
        own = bitmap.planes[word]
        cells &= ~own[REACHED]
        bitmap.queue[added & (len(bitmap.queue) - 1)] = word
        added += (cells != 0) & (own[FRESH] == 0)
        own[FRESH] |= cells
    return added
