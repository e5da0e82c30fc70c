"""A grid's cells, gathered as its rows are read."""

import numpy as np
from numpy.typing import DTypeLike

from engine.arrays import Array


class Gathered:
    """Its room grows with the cells that have come, since a header may promise more than the file holds.

    A bytearray would do that too, but it holds the GIL while it moves, which stalls the window.
    """

    def __init__(self, dtype: DTypeLike) -> None:
        self._room, self._count = np.empty(0, dtype), 0

    @property
    def cells(self) -> Array:
        return self._room[: self._count]

    def add(self, more: Array | bytes, most: int) -> None:
        """Append some cells. There will be at most `most` in all."""
        cells = np.frombuffer(more, self._room.dtype)
        end = self._count + len(cells)
        if end > len(self._room):
            while most >= 8 * end:  # by quarters, so that the last move is of a quarter of the grid
                most //= 4
            before, self._room = self.cells, np.empty(most, cells.dtype)
            self._room[: self._count] = before
        self._room[self._count : end], self._count = cells, end
