"""A picture of the cells at every power-of-two reduction, so that a frame's cost follows the screen."""

from collections.abc import Callable
from copy import copy

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Box, Grid
from gridreach_gui.model import boxes
from gridreach_gui.model.pieces import walls_of
from gridreach_gui.model.progress import with_progress

Merge = Callable[[Bits, Bits], Bits]
_BAND = 256  # rows reduced at a time, which keeps the temporaries in the processor's cache


def mean(one: Bits, other: Bits) -> Bits:
    """Rounded down, in a way that cannot overflow a byte."""
    return (one & other) + ((one ^ other) >> 1)


class Pyramid:
    """Level 0 is `shade(cells)`, made on demand. Each further level merges 2×2 values of the one below."""

    def __init__(self, cells: Array, shade: Callable[[Array], Bits], merge: Merge = mean) -> None:
        self.cells = cells
        self.shade = shade
        self._merge = merge
        self._levels: list[Bits] = []
        height, width = cells.shape
        while max(height, width) > 64:
            height, width = (height + 1) // 2, (width + 1) // 2
            self._levels.append(np.empty((height, width), np.uint8))
        self.refresh(boxes.whole(cells))

    @property
    def top_level(self) -> int:
        return len(self._levels)

    def window(self, level: int, box: Box) -> Bits:
        """The values of `level` that cover the cells in `box`."""
        return self._values(level, (box[0] >> level, box[1] >> level, box[2] >> level, box[3] >> level))

    def refresh(self, box: Box) -> None:
        """Catch up with a change to the cells in `box`."""
        for level, values in enumerate(self._levels, start=1):
            x0, y0, x1, y1 = (edge >> level for edge in box)
            tops = range(y0, y1 + 1, _BAND)
            for top in (
                with_progress("Drawing the overview", tops) if level == 1 else tops
            ):  # most of the work
                bottom = min(top + _BAND - 1, y1)
                below = self._values(level - 1, (2 * x0, 2 * top, 2 * x1 + 1, 2 * bottom + 1))
                if below.shape[0] % 2 or below.shape[1] % 2:
                    below = np.pad(below, [(0, side % 2) for side in below.shape], "edge")
                rows = self._merge(below[::2], below[1::2])
                values[top : bottom + 1, x0 : x1 + 1] = self._merge(rows[:, ::2], rows[:, 1::2])

    def _values(self, level: int, box: Box) -> Bits:
        if level == 0:
            return self.shade(boxes.cut(self.cells, box))
        return boxes.cut(self._levels[level - 1], box)


def openness(bits: Bits) -> Bits:
    """The shade of floor: 96 if it cannot be left, rising to 255 with four ways out or more."""
    ways = np.minimum(np.bitwise_count(bits), 4)
    shade: Bits = ways * np.uint8(32) + (ways > 0) * np.uint8(31) + np.uint8(96)
    return shade


class Overview(Pyramid):
    """A document's grid from afar: 0 for a wall, and the `openness` of floor."""

    def __init__(self, grid: Grid) -> None:
        self._walls = walls_of(grid)
        super().__init__(grid.bits, openness)

    def copy(self, grid: Grid) -> "Overview":
        """The overview of `grid`, which is a copy of this one's."""
        other = copy(self)
        other.cells, other._walls = grid.bits, walls_of(grid)
        other._levels = [level.copy() for level in self._levels]
        return other

    def _values(self, level: int, box: Box) -> Bits:
        values = super()._values(level, box)
        return values if level else values * ~boxes.cut(self._walls, box)


def mask_pyramid(mask: Array, merge: Merge = mean) -> Pyramid:
    return Pyramid(mask, lambda cells: cells * np.uint8(255), merge)
