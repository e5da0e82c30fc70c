"""A grid's arrows as a whole array, and its cells by number: cell (x, y) has the number y * width + x."""

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import DX, DY, Cell, E, S, clear_border


def inner_bits(bits: Bits) -> Bits:
    """Returns a copy of the arrows, without those that point off the grid."""
    return clear_border(np.array(bits, order="C"))


def turned_round(bits: Bits) -> Bits:
    """Returns the same arrows, each pointing the other way. So a cell has a bit toward each that enters."""
    flat, arriving = bits.ravel(), np.zeros(bits.size, np.uint8)
    present = int(np.bitwise_or.reduce(flat))
    for direction, step in enumerate(steps_of(bits.shape[1]).tolist()):
        if present >> direction & 1:
            tails, heads = flat[max(-step, 0) :], arriving[max(step, 0) :]
            heads[: len(tails)] |= tails[: len(heads)] & 1 << direction
    if present:  # opposite directions are four bits apart
        np.bitwise_or(arriving * np.uint8(16), arriving // np.uint8(16), out=arriving)
    return clear_border(arriving.reshape(bits.shape))  # an arrow off one side has come in at the other


def side_links(floor: Array) -> Bits:
    """Returns arrows both ways between all side neighbours of a mask."""
    links = np.zeros(floor.shape, np.uint8)
    links[:, :-1] = (floor[:, :-1] & floor[:, 1:]) * np.uint8(E)
    links[:-1] |= (floor[:-1] & floor[1:]) * np.uint8(S)
    return links | turned_round(links)


def steps_of(width: int) -> Array:
    """Returns what a step in each direction adds to a cell's number."""
    return np.array(DY, np.int64) * width + DX


def number_of(cell: Cell, width: int) -> int:
    return cell[1] * width + cell[0]


def numbers_of(cells: Array, width: int) -> Array:
    """`cells` is k×2 of (x, y)."""
    numbers: Array = cells[:, 1] * width + cells[:, 0]
    return numbers


def cells_at(numbers: Array, width: int) -> Array:
    """Returns an int32 (x, y) in place of each number."""
    cells = np.empty((*numbers.shape, 2), np.int32)
    np.divmod(numbers, width, cells[..., 1], cells[..., 0], casting="unsafe")
    return cells


def cells_in(mask: Array) -> Array:
    """Returns k×2 of (x, y), row by row. `np.argwhere` would take twice the memory."""
    return cells_at(np.flatnonzero(mask), mask.shape[1])
