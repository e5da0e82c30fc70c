"""Breadth-first floods that remember how each cell was reached."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.analysis.cells import arrows_of, is_stopped, neighbour, numbered_bits
from engine.arrays import Array, Bits
from engine.grid import Grid
from engine.links import steps_of
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel
from engine.runtime.monitor import Monitor

START, UNREACHED = 8, 9  # in place of the direction of the step into a cell


class Flood(NamedTuple):
    """Cells are numbered row by row."""

    order: Array  # the cells that were reached, in that order
    came: Array  # the direction of the step into each cell, or START, or UNREACHED
    origin: Array  # for a reached cell, which of the starts it was reached from, by index


def flood(
    grid: Grid,
    starts: ArrayLike,
    backward: bool = False,
    in_turn: bool = False,
    monitor: Monitor | None = None,
) -> Flood:
    """Returns how a flood from the cells numbered `starts` reached each cell. No flood passes another start.

    They all flood at once, so that `order` is by distance. With `in_turn`, each floods all that it can before
    the next begins. With `backward`, floods run against the arrows.
    """
    bits, monitor = numbered_bits(grid), monitor or Monitor()
    state = Flood(
        np.empty(bits.size, np.int32), np.full(bits.size, UNREACHED, np.int8), np.empty(bits.size, np.int32)
    )
    starts = np.ascontiguousarray(starts, np.int32)
    count = _flood(bits, backward, starts, 1 if in_turn else len(starts), state, monitor.signal)
    monitor.check()
    return state._replace(order=state.order[:count])


def path_to(came: Array, cell: int, width: int) -> Array:
    """Returns the numbers of the cells from a start to a reached cell. `came` is as in a `Flood`."""
    steps = steps_of(width)
    path = np.empty(_trace_back(came, cell, steps, np.empty(0, np.int32)), np.int32)
    _trace_back(came, cell, steps, path)
    return path


@kernel
def _trace_back(came: Array, cell: int, steps: Array, path: Array) -> int:
    """Returns the number of cells on the path, and fills `path` unless that is empty."""
    length = 0
    while True:
        length += 1
        if len(path):
            path[len(path) - length] = cell
        if came[cell] == START:
            return length
        cell -= steps[came[cell]]


@kernel
def _flood(bits: Bits, backward: bool, starts: Array, at_once: int, state: Flood, signal: Array) -> int:
    order, came, origin = state
    for index in range(len(starts)):
        came[starts[index]], origin[starts[index]] = START, index
    started, left, end = 0, 0, 0
    while left < end or started < len(starts):
        if left == end:
            for _ in range(at_once):
                order[end] = starts[started]
                started, end = started + 1, end + 1
        if is_stopped(signal, left):
            break
        cell = int(order[left])
        left += 1
        arrows = arrows_of(bits, cell, backward)
        while arrows:
            direction = lowest_bit(arrows)
            arrows &= arrows - 1
            head = neighbour(bits, cell, direction)
            if came[head] == UNREACHED:
                came[head], origin[head], order[end] = direction, origin[cell], head
                end += 1
    return end
