"""What a cell reaches, and what reaches it."""

import numpy as np

from engine.analysis.cells import arrows_at, is_stopped
from engine.arrays import Array, Bits
from engine.grid import Cell, Grid, checked_cell, read_only
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel
from engine.runtime.monitor import DONE, Monitor
from engine.runtime.steps import STEP_X, STEP_Y


def region(grid: Grid, cell: Cell, backward: bool = False, monitor: Monitor | None = None) -> Array:
    """Returns a boolean mask, indexed [y, x], of the cells that `cell` reaches, itself included.

    With `backward`, the mask is of the cells that reach it: its catchment.

    >>> region(Grid.from_array([[1, 0, 16]]), (0, 0)).tolist()
    [[True, True, False]]
    """
    cell = checked_cell(grid, cell, "target" if backward else "source")
    return region_short_of(grid, cell, None, bool(backward), monitor or Monitor())


def region_short_of(grid: Grid, cell: Cell, stop: Cell | None, backward: bool, monitor: Monitor) -> Array:
    """Returns the mask of `region`, but for walks that end at `stop`. It always includes `stop`."""
    monitor.begin("Finding the region", grid.bits.size)
    bits = read_only(grid.bits)
    reached = np.zeros(bits.shape, np.bool_)
    for x, y in (cell, stop or cell):
        reached[y, x] = True
    stack = np.empty((1024, 2), np.int32)
    stack[0] = cell
    size = int(cell != stop)
    while size := _flood(bits, backward, reached, stack, size, monitor.signal):
        monitor.check()
        stack, full = np.empty((2 * len(stack), 2), np.int32), stack
        stack[:size] = full[:size]
        del full
    return reached


@kernel
def _flood(bits: Bits, backward: bool, reached: Array, stack: Array, size: int, signal: Array) -> int:
    """Returns the size of the stack: 0 when done, and more when it is nearly full or on cancel."""
    done = signal[DONE]
    while 0 < size <= len(stack) - 8:
        if is_stopped(signal, done):
            break
        done += 1
        size -= 1
        x, y = int(stack[size, 0]), int(stack[size, 1])
        arrows = arrows_at(bits, x, y, backward)
        # Vertical steps go on the stack first, so that the flood runs along rows, as memory does.
        for group in (arrows & 0b11101110, arrows & 0b00010001):
            while group:
                direction = lowest_bit(group)
                group &= group - 1
                next_x, next_y = x + STEP_X[direction], y + STEP_Y[direction]
                if not reached[next_y, next_x]:
                    reached[next_y, next_x] = True
                    stack[size, 0], stack[size, 1] = next_x, next_y
                    size += 1
    signal[DONE] = done
    return size
