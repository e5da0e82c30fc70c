"""Undoable changes to a grid. Each stores only what changed."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import numpy as np

from engine.arrays import Array
from engine.grid import Box, Cell, Grid
from gridreach_gui.model import boxes
from gridreach_gui.model.pieces import laid_in, walls_of
from gridreach_gui.model.pyramid import Overview
from gridreach_gui.model.transforms import Transform


class Edit(Protocol):
    @property
    def nbytes(self) -> int:
        """The memory that it holds, for the history's budget."""

    def apply(self, grid: Grid, forward: bool) -> Box | None:
        """Make the change or take it back. Returns the box in which cells changed, if any did."""


class Toggles(NamedTuple):
    """Values to combine by exclusive or with some cells of an array."""

    ys: Array | slice
    xs: Array | slice
    values: Array

    @classmethod
    def of(cls, values: Array, corner: Cell) -> "Toggles":
        """A rectangle of `values` at `corner`, or a list of those that are not 0 if that takes less room."""
        if 9 * np.count_nonzero(values) >= values.size:  # a listed cell takes 9 bytes
            x0, y0, x1, y1 = boxes.placed(values, corner)
            return cls(slice(y0, y1 + 1), slice(x0, x1 + 1), values.copy())
        ys, xs = np.divmod(np.flatnonzero(values), values.shape[1])
        return cls((ys + corner[1]).astype(np.int32), (xs + corner[0]).astype(np.int32), values[ys, xs])


@dataclass(frozen=True)
class ToggleCells:
    """Arrows and walls to toggle, all of them in `box`."""

    box: Box
    arrows: Toggles
    walls: Toggles

    @property
    def nbytes(self) -> int:
        return sum(part.nbytes for part in (*self.arrows, *self.walls) if not isinstance(part, slice))

    def apply(self, grid: Grid, forward: bool) -> Box:
        for array, (ys, xs, values) in ((grid.bits, self.arrows), (walls_of(grid), self.walls)):
            array[ys, xs] ^= values
        return self.box


@dataclass(frozen=True)
class SetFields:
    """The old and the new values of some of a grid's "source", "target" and "questions"."""

    before: dict[str, Any]
    after: dict[str, Any]

    @property
    def nbytes(self) -> int:
        return 8 * len(self.after.get("questions", ()))  # most questions themselves are shared between steps

    def apply(self, grid: Grid, forward: bool) -> None:
        vars(grid).update(self.after if forward else self.before)


@dataclass(frozen=True)
class TransformAll:
    transform: Transform
    nbytes = 0

    def apply(self, grid: Grid, forward: bool) -> Box:
        how = self.transform if forward else self.transform.inverse()
        grid.bits, grid.walls = how.bits(grid.bits), how.walls(walls_of(grid))
        return boxes.whole(grid.bits)


@dataclass
class SwapGrid:
    """Holds whichever of two grids is not in the document, with its overview, which is slow to make."""

    other: Grid
    overview: Overview

    @property
    def nbytes(self) -> int:
        return self.other.bits.nbytes * 7 // 3  # the walls double it, and the overview adds a third

    def apply(self, grid: Grid, forward: bool) -> Box:
        incoming, self.other = self.other, replace(grid)  # a copy of this edit, in a draft, shares `other`
        vars(grid).update(vars(incoming))
        return boxes.whole(grid.bits)


def overwrite(grid: Grid, corner: Cell, piece: Grid) -> Edit | None:
    """The edit that lays `piece` in at `corner`, or None if it is there already."""
    around, toggles = laid_in(grid, corner, piece)
    arrows, walls = toggles.bits, walls_of(toggles)
    arrows ^= boxes.cut(grid.bits, around)
    walls ^= boxes.cut(walls_of(grid), around)
    if not (changed := boxes.holding(arrows | walls)):
        return None
    box = boxes.shifted(changed, *around[:2])
    return ToggleCells(box, *(Toggles.of(boxes.cut(one, changed), box[:2]) for one in (arrows, walls)))
