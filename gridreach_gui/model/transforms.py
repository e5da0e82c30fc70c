"""Mirroring, rotating, reversing and reframing arrays of arrows and of walls. Each can be undone exactly."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import DX, DY, Cell
from engine.links import turned_round
from gridreach_gui.model import boxes
from gridreach_gui.model.progress import with_progress

_TILE = 256  # cells a side. A rotated view is read across its rows, which is slow unless it fits the cache


class Transform:
    """Unless a subclass says otherwise, it moves no cell, and doing it twice takes it back."""

    def bits(self, bits: Bits) -> Bits:
        """A new array; `bits` is left as it is."""
        raise NotImplementedError

    def walls(self, walls: Array) -> Array:
        """Likewise. A cell that is new is floor."""
        return walls.copy()

    def cell(self, cell: Cell, width: int, height: int) -> Cell:
        """Where a cell of a width×height grid ends up."""
        return cell

    def inverse(self) -> "Transform":
        return self


def neighbour(array: Array, direction: int) -> Array:
    """For each cell, the value of the next cell in `direction`, or 0 beyond the border."""
    return Reframe(array.shape[1], array.shape[0], -DX[direction], -DY[direction]).bits(array)


def _turned(bits: Bits, turn: Callable[[int], int]) -> Bits:
    """A copy in which every arrow of direction d has the direction `turn(d)`."""
    values = np.arange(256, dtype=np.uint8)
    table = np.bitwise_or.reduce([(values >> d & 1) << turn(d) % 8 for d in range(8)])
    return _copied(bits, "arrows", table.take)


def _copied(view: Array, what: str, change: Callable[[Array], Array] = np.asarray) -> Array:
    copy = np.empty(view.shape, view.dtype)
    for top in with_progress(f"Turning the {what}", range(0, view.shape[0], _TILE)):
        for left in range(0, view.shape[1], _TILE):
            tile = np.s_[top : top + _TILE, left : left + _TILE]
            copy[tile] = change(view[tile])
    return copy


@dataclass(frozen=True)
class Mirror(Transform):
    left_right: bool

    def bits(self, bits: Bits) -> Bits:
        if self.left_right:
            return _turned(bits[:, ::-1], lambda direction: 4 - direction)
        return _turned(bits[::-1], lambda direction: -direction)

    def walls(self, walls: Array) -> Array:
        return np.flip(walls, int(self.left_right)).copy()

    def cell(self, cell: Cell, width: int, height: int) -> Cell:
        return (width - 1 - cell[0], cell[1]) if self.left_right else (cell[0], height - 1 - cell[1])


@dataclass(frozen=True)
class Rotate(Transform):
    clockwise: bool

    def bits(self, bits: Bits) -> Bits:
        quarter = 1 if self.clockwise else -1
        return _turned(np.rot90(bits, -quarter), lambda direction: direction + 2 * quarter)

    def walls(self, walls: Array) -> Array:
        return _copied(np.rot90(walls, -1 if self.clockwise else 1), "walls")

    def cell(self, cell: Cell, width: int, height: int) -> Cell:
        return (height - 1 - cell[1], cell[0]) if self.clockwise else (cell[1], width - 1 - cell[0])

    def inverse(self) -> Transform:
        return Rotate(not self.clockwise)


class Reverse(Transform):
    """Every arrow points the other way."""

    def bits(self, bits: Bits) -> Bits:
        return turned_round(bits)


@dataclass(frozen=True)
class Reframe(Transform):
    """A new size, with the old cells moved by (dx, dy). Undoable only if what falls outside is bare floor."""

    width: int
    height: int
    dx: int
    dy: int
    old_size: tuple[int, int] = (0, 0)  # the width and height to go back to

    def bits(self, bits: Bits) -> Bits:
        framed = np.zeros((self.height, self.width), bits.dtype)
        if kept := boxes.overlap(boxes.whole(framed), boxes.placed(bits, (self.dx, self.dy))):
            boxes.cut(framed, kept)[:] = boxes.cut(bits, boxes.shifted(kept, -self.dx, -self.dy))
        return framed

    def walls(self, walls: Array) -> Array:
        return self.bits(walls)

    def cell(self, cell: Cell, width: int, height: int) -> Cell:
        return boxes.nearest((0, 0, self.width - 1, self.height - 1), (cell[0] + self.dx, cell[1] + self.dy))

    def inverse(self) -> Transform:
        return Reframe(*self.old_size, -self.dx, -self.dy, (self.width, self.height))
