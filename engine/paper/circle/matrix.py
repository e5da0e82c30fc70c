"""The circle graph as a table of bits: n² of them, but quicker to ask than the staircases."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.paper.circle.rim import STAGE, steps_between, words_for
from engine.runtime.intrinsics import highest_bit, lowest_bit
from engine.runtime.jit import inlined
from engine.runtime.meter import Meter


class Matrix(NamedTuple):
    rows: Array  # [way, x, word]: a bit for each rim vertex that x reaches, itself included


def new_matrix(meter: Meter, rim: int) -> Matrix:
    return Matrix(meter.array(STAGE, "rim matrix", (2, rim, words_for(rim)), np.int64))


@inlined
def nearest_in_matrix(matrix: Matrix, rim: int, way: int, x: int, start: int, count: int, step: int) -> int:
    """`nearest_reached`, a word at a time."""
    row, word, last_word = matrix.rows[way, x], start >> 6, rim - 1 >> 6
    # Each loop ends at x's own bit, if not before.
    if step > 0:
        found = row[word] & -1 << (start & 63)
        while not found:
            word = word + 1 if word < last_word else 0
            if steps_between(start, word << 6, rim) >= count:
                return count
            found = row[word]
        return min(steps_between(start, (word << 6) + lowest_bit(found), rim), count)
    found = row[word] & ~(-2 << (start & 63))
    while not found:
        word = word - 1 if word else last_word
        if steps_between(min(word << 6 | 63, rim - 1), start, rim) >= count:
            return count
        found = row[word]
    return min(steps_between((word << 6) + highest_bit(found), start, rim), count)
