"""Which cells are floor and which are walls.

A cell with an arrow in or out is floor. Any other is a wall, unless `Grid.walls` says that it is not: then
it is *bare floor*, such as a courtyard that nothing enters, or a cell that has yet to be drawn on.
"""

import numpy as np

from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.grid import Box, Cell, Grid
from engine.links import inner_bits, turned_round

_BAND_CELLS = 2**18  # worked on at a time, so that the temporary arrays stay small


def linked(bits: Bits, box: Box | None = None) -> Array:
    """A mask of the cells in `box`, or in the whole grid, that have an arrow in or out."""
    height, width = bits.shape
    x0, y0, x1, y1 = box or (0, 0, width - 1, height - 1)
    mask = np.empty((y1 - y0 + 1, x1 - x0 + 1), bool)
    rows, left = max(_BAND_CELLS // mask.shape[1], 1), max(x0 - 1, 0)
    for first in range(y0, y1 + 1, rows):
        last, top = min(first + rows - 1, y1), max(first - 1, 0)
        # With a margin of one cell, whose arrows may enter the band.
        band = inner_bits(bits[top : last + 2, left : x1 + 2])
        band |= turned_round(band)
        mask[first - y0 : last - y0 + 1] = band[first - top : last - top + 1, x0 - left : x1 - left + 1]
    return mask


def floor_of(grid: Grid, box: Box | None = None) -> Array:
    """A mask of the cells in `box`, or in the whole grid, that are floor.

    >>> grid = Grid(np.array([[1, 0, 0, 0]], np.uint8), walls=np.array([[False, True, True, False]]))
    >>> floor_of(grid).tolist()
    [[True, True, False, True]]
    """
    mask = linked(grid.bits, box)
    if (walls := checked_walls(grid)) is not None:
        x0, y0, x1, y1 = box or (0, 0, grid.width - 1, grid.height - 1)
        np.greater_equal(mask, walls[y0 : y1 + 1, x0 : x1 + 1], out=mask)  # linked, or not marked
    return mask


def is_wall(grid: Grid, cell: Cell) -> bool:
    return not floor_of(grid, (*cell, *cell))[0, 0]


def has_bare_floor(grid: Grid) -> bool:
    """Whether `walls` says anything about the floor that the arrows do not."""
    walls = checked_walls(grid)
    return walls is not None and not (linked(grid.bits) | walls).all()


def checked_walls(grid: Grid) -> Array | None:
    """`grid.walls`, or a GridError if a program has set it to something that does not fit."""
    walls = grid.walls
    if walls is not None and (getattr(walls, "shape", None) != grid.bits.shape or walls.dtype != bool):
        raise GridError(f"a grid's walls must be None, or a boolean array of its shape {grid.bits.shape}")
    return walls
