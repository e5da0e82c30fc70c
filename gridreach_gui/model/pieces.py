"""Rectangles of cells with their walls: cutting them out of a grid, and laying them into one.

In a document, and in a piece of one, `Grid.walls` is exact: it is never None, and marks no cell that has an
arrow in or out. So a cell that loses its last arrow is left as bare floor.
"""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, Bits
from engine.floor import floor_of, linked
from engine.grid import Box, Cell, Grid, clear_border
from engine.links import inner_bits
from gridreach_gui.model import boxes
from gridreach_gui.model.transforms import neighbour

_EDGES = np.s_[:2], np.s_[-2:], np.s_[:, :2], np.s_[:, -2:]


def with_exact_walls(grid: Grid) -> Grid:
    """A copy of any grid, fit for editing."""
    floor = floor_of(grid)
    return replace(grid, bits=inner_bits(grid.bits), walls=np.logical_not(floor, out=floor))


def walls_of(grid: Grid) -> Array:
    """Of a document's grid, or of a piece."""
    assert grid.walls is not None
    return grid.walls


def uniform(bits: Bits, wall: bool = False) -> Grid:
    """A piece that is all floor, or all wall."""
    return Grid(bits, walls=np.full(bits.shape, wall))


def view_of(grid: Grid, box: Box) -> Grid:
    """The cells in `box`, with the arrows that leave it."""
    return Grid(boxes.cut(grid.bits, box), walls=boxes.cut(walls_of(grid), box))


def cut_out(grid: Grid, box: Box) -> Grid:
    """As `view_of`, but a copy."""
    return Grid(boxes.cut(grid.bits, box).copy(), walls=boxes.cut(walls_of(grid), box).copy())


def overlaid(grid: Grid, box: Box, piece: Grid) -> Grid:
    """`piece`, of the size of `box`, with the arrows that leave the box as they are in `grid`."""
    bits = boxes.cut(grid.bits, box)
    return Grid(bits ^ clear_border(bits ^ piece.bits), walls=piece.walls)


def laid_in(grid: Grid, corner: Cell, piece: Grid) -> tuple[Box, Grid]:
    """The box of `piece` at `corner` with a margin of one cell, and what that would hold with it laid in.

    A link across the piece's edge gives way to a wall of the piece. Any other arrow makes floor of its cells.
    A piece of arrows alone, with no `walls`, leaves the other walls standing.
    """
    box = boxes.placed(piece.bits, corner)
    around = boxes.grown(box, 1, grid.bits)
    inner = boxes.shifted(box, -around[0], -around[1])
    result = cut_out(grid, around)
    bits, walls = result.bits, walls_of(result)
    boxes.cut(bits, inner)[:] = piece.bits
    if piece.walls is not None:
        walls[:] = False  # for now, so that the walls of the margin cut nothing
        boxes.cut(walls, inner)[:] = piece.walls
        for edge in _EDGES:
            for direction in range(8) if walls[edge].any() else ():
                blocked = walls[edge] | neighbour(walls[edge], direction)
                bits[edge] &= ~(blocked * np.uint8(1 << direction))
        walls[:] = boxes.cut(walls_of(grid), around)
        boxes.cut(walls, inner)[:] = piece.walls
    if walls.any():
        np.greater(walls, linked(bits), out=walls)
    return around, result
