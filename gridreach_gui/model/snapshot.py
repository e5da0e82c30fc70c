"""A grid as it was at one moment, which a worker copies later, since copying would stall the window."""

from dataclasses import replace

from engine.arrays import Array
from engine.grid import Grid
from gridreach_gui.model.edits import Edit, ToggleCells, Toggles
from gridreach_gui.model.pieces import walls_of


class Snapshot:
    """It shares the document's arrays, and notes what each later edit is about to overwrite in them."""

    def __init__(self, grid: Grid) -> None:
        self._grid = replace(grid)
        self.shape = grid.bits.shape
        self._overwritten: list[tuple[Toggles, Array, Array]] = []  # some cells, their arrows and their walls

    def protect_from(self, edit: Edit, grid: Grid) -> None:
        """Call before `edit` is applied to `grid`. Only toggles write in place; others bring new arrays."""
        if isinstance(edit, ToggleCells) and grid.bits is self._grid.bits:
            for cells in (edit.arrows, edit.walls):
                self._overwritten.append(
                    (cells, grid.bits[cells[:2]].copy(), walls_of(grid)[cells[:2]].copy())
                )

    def copy(self) -> Grid:
        """It needs no lock: an edit that races with the copying was noted first, and is taken back here."""
        bits, walls = self._grid.bits.copy(), walls_of(self._grid).copy()
        for cells, old_bits, old_walls in self._overwritten[::-1]:
            bits[cells[:2]], walls[cells[:2]] = old_bits, old_walls
        return replace(self._grid, bits=bits, walls=walls)
