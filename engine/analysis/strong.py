"""Strongly connected components, by Pearce's variant of Tarjan's algorithm, and the arrows between them.

One word a cell serves first as the low-link and then as the label. The depth-first path needs no stack: a
byte in each cell tells how the search came in and where it goes on.
"""

from typing import NamedTuple

import numpy as np

from engine.analysis.cells import arrows_at, is_stopped, numbered_bits
from engine.arrays import Array, Bits
from engine.grid import Grid
from engine.runtime.intrinsics import is_cancelled, lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import DONE, Monitor
from engine.runtime.steps import POLL_MASK, STEP_X, STEP_Y

# A cell's byte: the direction of the arrow that led in, and whether a lower index was reached from the cell.
_CAME_BY, _NOT_ROOT = 7, 8
# The counters: the next depth-first index, the next component's mark, and the cells that wait for one.
_INDEX, _MARK, _WAITING = range(3)


def components(grid: Grid, monitor: Monitor | None = None) -> Array:
    """Returns an int32 label for each cell, indexed [y, x]. Cells that reach each other share one.

    Labels run from 0 without gaps, and no arrow leads to a higher one.

    >>> components(Grid.from_array([[1, 17, 0]])).tolist()
    [[1, 1, 0]]
    """
    bits = numbered_bits(grid)
    monitor = monitor or Monitor()
    monitor.begin("Finding strongly connected components", 2 * bits.size)
    low = np.zeros(bits.size, np.int32)
    counters = np.array([1, bits.size, 0])
    _label_all(bits, low, np.zeros(bits.size, np.uint8), np.empty_like(low), counters, monitor.signal)
    monitor.check()
    labels: Array = np.subtract(bits.size, low, out=low)
    return labels.reshape(bits.shape)


@subkernel
def _leave(cell: int, low: Array, notes: Array, waiting: Array, counters: Array) -> None:
    """Finish a cell. If it is its component's root, give it and the cells that wait for it the next mark.

    Marks count down from the number of cells, so a finished cell never lowers a low-link.
    """
    if notes[cell] & _NOT_ROOT:
        waiting[counters[_WAITING]] = cell
        counters[_WAITING] += 1
        return
    counters[_INDEX] = low[cell]
    while counters[_WAITING] and low[waiting[counters[_WAITING] - 1]] >= low[cell]:
        counters[_WAITING] -= 1
        low[waiting[counters[_WAITING]]] = counters[_MARK]
    low[cell] = counters[_MARK]
    counters[_MARK] -= 1


@subkernel
def _next_tree_arrow(cell: int, arrows: int, width: int, low: Array, notes: Array) -> int:
    """The first of `arrows` to an unvisited cell, or -1. Those before it lower the cell's low-link."""
    while arrows:
        direction = int(lowest_bit(arrows))
        arrows &= arrows - 1
        head_low = low[cell + STEP_Y[direction] * width + STEP_X[direction]]
        if head_low == 0:
            return direction
        if head_low < low[cell]:
            low[cell] = head_low
            notes[cell] |= _NOT_ROOT
    return -1


@kernel
def _label_all(bits: Bits, low: Array, notes: Array, waiting: Array, counters: Array, signal: Array) -> None:
    height, width = bits.shape
    steps = 0
    for root_y in range(height):
        for root_x in range(width):
            x, y, resume = root_x, root_y, 0
            searching = low[y * width + x] == 0
            while searching:
                steps += 1
                if is_stopped(signal, steps):
                    return
                cell = y * width + x
                if low[cell] == 0:
                    low[cell] = counters[_INDEX]
                    counters[_INDEX] += 1
                untried = arrows_at(bits, x, y, False) >> resume << resume
                direction = _next_tree_arrow(cell, untried, width, low, notes)
                if direction >= 0:
                    x, y, resume = x + STEP_X[direction], y + STEP_Y[direction], 0
                    notes[y * width + x] = direction
                else:
                    _leave(cell, low, notes, waiting, counters)
                    searching = x != root_x or y != root_y
                    # The parent looks at this arrow again, and so takes over the low-link.
                    resume = notes[cell] & _CAME_BY
                    x, y = x - STEP_X[resume], y - STEP_Y[resume]


class Condensation(NamedTuple):
    """The arrows between components. Those out of component c lead to `heads[first[c] : first[c + 1]]`."""

    first: Array
    heads: Array


def condensation(grid: Grid, labels: Array, monitor: Monitor) -> Condensation:
    """Returns the arrows between the grid's `components`, by a counting sort on their tails' labels."""
    bits = numbered_bits(grid)
    monitor.begin("Listing the arrows between components", 2 * len(bits))
    most_arrows = 4 * bits.size  # since none of them has a reverse
    first = np.zeros(int(labels.max()) + 2, np.int32 if most_arrows < 1 << 31 else np.int64)
    _sort_arrows(bits, labels, first, np.empty(0, np.int32), monitor.signal)
    monitor.check()
    heads = np.empty(np.cumsum(first, dtype=first.dtype, out=first)[-1], np.int32)
    _sort_arrows(bits, labels, first, heads, monitor.signal)
    monitor.check()
    return Condensation(first, heads)


def unentered(grid: Grid, labels: Array, monitor: Monitor) -> Array:
    """Returns, by label, whether no arrow enters the component from another."""
    first, heads = condensation(grid, labels, monitor)
    mask = np.ones(len(first) - 1, np.bool_)
    mask[heads] = False
    return mask


@kernel
def _sort_arrows(bits: Bits, labels: Array, first: Array, heads: Array, signal: Array) -> None:
    """While `heads` is empty, count each component's arrows in `first`. Then fill each list from its end."""
    for y in range(bits.shape[0]):
        signal[DONE] += 1
        for x in range(bits.shape[1]):
            if x & POLL_MASK == 0 and is_cancelled(signal):
                return
            tail, arrows = labels[y, x], arrows_at(bits, x, y, False)
            while arrows:
                direction = lowest_bit(arrows)
                arrows &= arrows - 1
                head = labels[y + STEP_Y[direction], x + STEP_X[direction]]
                if head != tail and len(heads):
                    first[tail] -= 1
                    heads[first[tail]] = head
                elif head != tail:
                    first[tail] += 1
