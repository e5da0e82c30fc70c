"""Edits to single links: the pair of arrows between two neighbouring cells. And to single walls."""

from collections.abc import Callable, Iterable

import numpy as np

from engine.grid import DX, DY, Box, Cell, Grid, arrow_bit
from gridreach_gui.model import boxes
from gridreach_gui.model.edits import Edit, ToggleCells, Toggles
from gridreach_gui.model.pieces import walls_of
from gridreach_gui.model.strokes import Link

CELLS_A_LINK = 1000  # changing one link in Python takes as long as changing so many cells in an array
_WALL = 256  # in a stroke's value of a cell, above the bits of its arrows

# From whether the arrows tail → head and head → tail are there, to whether they will be.
Rule = Callable[[bool, bool], tuple[bool, bool]]


def one_way(_along: bool, _against: bool, /) -> tuple[bool, bool]:
    return True, False


def two_way(_along: bool, _against: bool, /) -> tuple[bool, bool]:
    return True, True


def erase(_along: bool, _against: bool, /) -> tuple[bool, bool]:
    return False, False


def flip(along: bool, against: bool, /) -> tuple[bool, bool]:
    return against, along


def open_wall(along: bool, against: bool, /) -> tuple[bool, bool]:
    """A wall becomes a two-way passage, and a one-way door stays."""
    return (along, against) if along or against else (True, True)


def around(cell: Cell, bounds: Box, diagonals: bool = True) -> list[Link]:
    """The links from `cell` to each of its neighbours."""
    steps = [(dx, dy) for dx, dy in zip(DX, DY, strict=True) if diagonals or not (dx and dy)]
    heads = ((cell[0] + dx, cell[1] + dy) for dx, dy in steps)
    return [(cell, head) for head in heads if boxes.contains(bounds, head)]


class Stroke:
    """What one drag has changed. `take_edit` hands out the changes, and `step` can retract them."""

    def __init__(self, grid: Grid) -> None:
        self._bits, self._walls = grid.bits, walls_of(grid)
        self._original: dict[Cell, int] = {}  # of each cell that was changed
        self._pending: dict[Cell, int] = {}
        self._trail: list[tuple[Link, dict[Cell, int]]] = []  # a step, and its cells' values before it
        self.changed: dict[Link, None] = {}

    @property
    def steps(self) -> int:
        return len(self._trail)

    @property
    def is_void(self) -> bool:
        """Whether every cell is as it was before the stroke."""
        return all(self._now(cell) == value for cell, value in self._original.items())

    def before(self, link: Link) -> tuple[bool, bool]:
        """Whether the arrows along and against `link` were there when the stroke began."""
        return _state(self._at_first, link)

    def after(self, link: Link) -> tuple[bool, bool]:
        return _state(self._now, link)

    def was_wall(self, cell: Cell) -> bool:
        return bool(self._at_first(cell) & _WALL)

    def is_wall(self, cell: Cell) -> bool:
        return bool(self._now(cell) & _WALL)

    def new_walls(self) -> list[Cell]:
        return [cell for cell in self._original if self.is_wall(cell) and not self.was_wall(cell)]

    def step(self, step: Link) -> bool:
        """Go on, and return True; or, if this retraces the last step, take back what that one changed."""
        if self._trail and self._trail[-1][0] == step[::-1]:
            self._pending.update(self._trail.pop()[1])
            return False
        self._trail.append((step, {}))
        return True

    def change(self, links: Iterable[Link], rule: Rule) -> None:
        """`rule` sees each link as it was before the stroke, so that passing twice flips once."""
        for link in links:
            self.put(link, rule(*self.before(link)))

    def put(self, link: Link, state: tuple[bool, bool]) -> None:
        self.changed[link] = None
        for (tail, head), present in zip((link, link[::-1]), state, strict=True):
            bit = arrow_bit(tail, head)
            self._set(tail, self._now(tail) & ~(bit | _WALL * any(state)) | bit * present)

    def make_wall(self, cell: Cell) -> None:
        self.change(around(cell, boxes.whole(self._bits)), erase)
        self._set(cell, _WALL)

    def make_floor(self, cell: Cell) -> None:
        self._set(cell, self._now(cell) & ~_WALL)

    def take_edit(self) -> Edit | None:
        """What has changed since the last call, to be applied at once. None if nothing has."""
        values, self._pending = self._pending, {}
        rows = [(*cell, change) for cell, value in values.items() if (change := value ^ self._stored(cell))]
        if not rows:
            return None
        xs, ys, toggles = np.array(rows, np.int32).T
        box = int(xs.min()), int(ys.min()), int(xs.max()), int(ys.max())
        arrows, walls = toggles.astype(np.uint8), toggles >= _WALL
        return ToggleCells(box, *(Toggles(ys[one > 0], xs[one > 0], one[one > 0]) for one in (arrows, walls)))

    def _set(self, cell: Cell, value: int) -> None:
        old = self._now(cell)
        self._original.setdefault(cell, old)
        if self._trail:
            self._trail[-1][1].setdefault(cell, old)
        self._pending[cell] = value

    def _stored(self, cell: Cell) -> int:
        return int(self._bits.item(cell[::-1]) | _WALL * self._walls.item(cell[::-1]))

    def _now(self, cell: Cell) -> int:
        return self._pending[cell] if cell in self._pending else self._stored(cell)

    def _at_first(self, cell: Cell) -> int:
        return self._original[cell] if cell in self._original else self._stored(cell)


def _state(value: Callable[[Cell], int], link: Link) -> tuple[bool, bool]:
    tail, head = link
    return bool(value(tail) & arrow_bit(tail, head)), bool(value(head) & arrow_bit(head, tail))
