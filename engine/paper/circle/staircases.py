"""The circle graph in O(n log n) words, with no n×n matrix.

The rim is halved again and again, and each depth of halving is a *scale*. At each scale, a vertex x faces the
other half of its interval. If x reaches two vertices there, then by the crossing lemma (Lemma 2) it reaches
every vertex between them that anything in its own half reaches. So x needs only its first and last, and the
scale one bit for each vertex. The firsts and lasts only fall as x rises, and so are called *staircases*.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.circle.rim import BACKWARD, FORWARD, STAGE, around, words_for
from engine.runtime.intrinsics import highest_bit, lowest_bit
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.meter import Meter


class Staircases(NamedTuple):
    span: Array  # [way, x, scale] -> the first and the last vertex that x reaches in the facing half, or NONE
    entered: Array  # [way, scale, word]: a bit for each vertex that the facing half reaches


def new_staircases(meter: Meter, rim: int) -> Staircases:
    scales = max((rim - 1).bit_length(), 1)
    return Staircases(
        meter.array(STAGE, "staircases", (2, rim, scales, 2), np.int16),
        meter.array(STAGE, "entered vertices", (2, scales, words_for(rim)), np.int64),
    )


@kernel
def begin_circle(circle: Staircases) -> None:
    """Call this, then `record_row` for each rim vertex, then `finish_circle`."""
    for scale in range(circle.entered.shape[1]):
        for word in range(circle.entered.shape[2]):
            circle.entered[FORWARD, scale, word] = circle.entered[BACKWARD, scale, word] = 0


@kernel
def record_row(circle: Staircases, rim: int, x: int, reached: Array) -> None:
    """Take in the rim vertices that x reaches, a bit each."""
    forward, backward = circle.span[FORWARD, x], circle.span[BACKWARD, x]
    for scale in range(highest_bit(rim - 1) + 1):
        start = ((x >> scale) ^ 1) << scale
        end = min(start + (1 << scale), rim)
        mask = ((1 << (1 << scale)) - 1) << (start & 63) if scale < 6 else -1
        first = last = NONE
        for word in range(start >> 6, (end + 63) >> 6 if start < end else 0):
            found = reached[word] & mask
            circle.entered[FORWARD, scale, word] |= found
            none = (found != 0) - 1
            first = (word << 6) + lowest_bit(found) | none if first == NONE else first
            last = max(last, (word << 6) + highest_bit(found) | none)
        forward[scale, 0], forward[scale, 1] = first, last
        backward[scale, 0] = backward[scale, 1] = NONE
        circle.entered[BACKWARD, scale, x >> 6] |= (last != NONE) << (x & 63)


@kernel
def finish_circle(circle: Staircases, rim: int) -> None:
    """Derive the backward staircases. Spans only fall as x rises in its half, so one pass finds each end."""
    for scale in range(highest_bit(rim - 1) + 1):
        for start in range(0, rim, 1 << scale):
            end = min(start + (1 << scale), rim)
            above, below = rim, NONE
            for step in range(end - start):
                x = start + step
                first, last = _span_of(circle, FORWARD, x, scale)
                if last != NONE:
                    _credit(circle, scale, first, min(last + 1, above), 0, x)
                    above = first
                x = end - 1 - step
                first, last = _span_of(circle, FORWARD, x, scale)
                if last != NONE:
                    _credit(circle, scale, max(first, below + 1), last + 1, 1, x)
                    below = last


@inlined
def _credit(circle: Staircases, scale: int, start: int, end: int, which_end: int, x: int) -> None:
    for y in range(start, end):
        is_entered = circle.entered[FORWARD, scale, y >> 6] >> (y & 63) & 1
        circle.span[BACKWARD, y, scale, which_end] = x | is_entered - 1  # or NONE


@inlined
def nearest_on_staircases(
    circle: Staircases, rim: int, way: int, x: int, start: int, count: int, step: int
) -> int:
    """`nearest_reached`, a scale at a time."""
    offset = 0
    while offset < count:
        y = around(start + step * offset, rim)
        scale = highest_bit(x ^ y)
        first, last = _span_of(circle, way, x, scale)
        if step > 0 and y <= last:
            found = first if y <= first else _next_entered(circle.entered[way, scale], y)
            return min(offset + found - y, count)
        if step < 0 and 0 <= first <= y:
            found = last if y >= last else _previous_entered(circle.entered[way, scale], y)
            return min(offset + y - found, count)
        within = y & ((1 << scale) - 1)
        offset += min((1 << scale) - within, rim - y) if step > 0 else within + 1
    return count


@inlined
def _span_of(circle: Staircases, way: int, x: int, scale: int) -> tuple[int, int]:
    span = circle.span[way, x, scale]
    return span[0], span[1]


@subkernel
def _next_entered(words: Array, y: int) -> int:
    word, found = y >> 6, words[y >> 6] & (-1 << (y & 63))
    while not found:
        word += 1
        found = words[word]
    return int((word << 6) + lowest_bit(found))


@subkernel
def _previous_entered(words: Array, y: int) -> int:
    word, found = y >> 6, words[y >> 6] & ~(-2 << (y & 63))
    while not found:
        word -= 1
        found = words[word]
    return int((word << 6) + highest_bit(found))
