"""What the kernels of this package share: cells by number, their arrows either way, and polling."""

import numpy as np

from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.grid import Grid, read_only
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import inlined, subkernel
from engine.runtime.monitor import DONE
from engine.runtime.steps import POLL_MASK, STEP_X, STEP_Y, arrows_within

_MAX_NUMBERED = (1 << 31) - 2


def numbered_bits(grid: Grid) -> Bits:
    """Returns the grid's arrows, for a kernel that numbers the cells row by row in 32 bits."""
    if grid.bits.size > _MAX_NUMBERED:
        raise GridError(
            f"{grid.width}x{grid.height} is more than the {_MAX_NUMBERED:,} cells that can be analysed"
        )
    return read_only(grid.bits)


@subkernel
def cell_of(number: int, width: int) -> tuple[int, int]:
    y = int(np.int64(np.uint32(number) // np.uint32(width)))
    return number - y * width, y


@subkernel
def arrows_at(bits: Bits, x: int, y: int, backward: bool) -> int:
    """Returns a bit for each direction in which an arrow leaves the cell or, if `backward`, arrives."""
    height, width = bits.shape
    is_inside = 0 < x < width - 1 and 0 < y < height - 1
    inner = 255 if is_inside else arrows_within((0, 0, width - 1, height - 1), x, y)
    if not backward:
        return int(bits[y, x] & inner)
    arrows = 0
    for direction in range(8):
        if inner >> direction & 1:
            arrows |= (bits[y + STEP_Y[direction], x + STEP_X[direction]] >> (direction ^ 4) & 1) << direction
    return arrows


@inlined
def arrows_of(bits: Bits, cell: int, backward: bool) -> int:
    """`arrows_at`, for a cell's number."""
    x, y = cell_of(cell, bits.shape[1])
    return arrows_at(bits, x, y, backward)


@inlined
def neighbour(bits: Bits, cell: int, direction: int) -> int:
    return int(cell + STEP_Y[direction] * bits.shape[1] + STEP_X[direction])


@inlined
def is_stopped(signal: Array, done: int) -> bool:
    """Whether the work is cancelled. Only at every so many steps `done` does it look, and report them."""
    if done & POLL_MASK:
        return False
    signal[DONE] = done
    return is_cancelled(signal)
