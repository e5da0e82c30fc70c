"""Filling an area, or the selection, with a pattern."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QPainter

from engine.arrays import Array
from engine.floor import floor_of
from engine.grid import Box, Cell, Grid
from engine.links import side_links, turned_round
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.core import kernels
from gridreach_gui.core.latest import Latest
from gridreach_gui.graphics.cells import draw_pyramid, ramp
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.model import boxes
from gridreach_gui.model.patterns import MAZES, filled, patterned
from gridreach_gui.model.pieces import overlaid
from gridreach_gui.model.pyramid import Pyramid, mask_pyramid
from gridreach_gui.tools.base import Pointer, Tool, ToolContext
from gridreach_gui.tools.mazes import fill_area
from gridreach_gui.tools.previews import outline_box, preview_cells

_KERNELS = (kernels.ANALYSIS,)
_PREVIEW_CELLS = 5_000_000  # on a larger grid, the area is looked for only after a click


class Area(NamedTuple):
    """What a fill spreads over."""

    box: Box  # the smallest that holds it
    mask: Array  # for every cell of the grid, whether it is in the area


def area_around(grid: Grid, cell: Cell, monitor: Monitor) -> Area:
    """The cells linked to `cell`, whichever way the arrows point.

    A cell with no link at all is a wall or bare floor. Its area is the like cells that adjoin through sides.
    """
    from engine.analysis import region

    joined = grid.bits | turned_round(grid.bits)
    if not joined[cell[1], cell[0]]:
        floor = floor_of(grid)
        joined = side_links((joined == 0) & (floor == floor[cell[1], cell[0]]))
    mask = region(Grid(joined), cell, monitor=monitor)
    return Area(boxes.holding(mask) or cell * 2, mask)


class _Previewed(NamedTuple):
    revision: int  # of the arrows that the area was found in
    area: Area
    tint: Pyramid


class FillTool(Tool):
    name, title, icon, keys = "fill", "Fill", "fill", "F"
    tip = "Click to fill bare floor, a wall, a linked area or the selection."
    options = ("pattern",)

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._found: _Previewed | None = None
        self._search = Latest(context.editor.jobs)
        context.workspace.leaving.connect(self.deactivate)

    def deactivate(self) -> None:
        self._search.cancel()
        self._found = None

    def hover(self, pointer: Pointer) -> None:
        is_small = self.document.grid.bits.size <= _PREVIEW_CELLS
        if is_small and pointer.inside and not self.selection_under(pointer):
            self._prepare_preview(pointer.cell)

    def release(self, pointer: Pointer) -> None:
        if (box := self.selection_under(pointer)) and self.context.pattern in MAZES:
            fill_area(self, self.document, box)
        elif box:
            self.write(self.document, box, self._selection_cells)
        elif pointer.inside:
            self._fill_around(pointer.cell)

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        has_preview = self.context.pattern not in MAZES
        if box := self.selection_under(pointer):
            if has_preview:
                preview_cells(painter, frame, box, self._selection_cells)
            outline_box(painter, frame, box, frame.theme.accent)
        elif pointer.inside and frame.visible and self._found and (area := self._area(pointer.cell)):
            painter.setOpacity(0.7)
            surroundings = boxes.grown(area.box, 1, area.mask)
            if has_preview:
                preview_cells(painter, frame, surroundings, partial(self._area_cells, area))
            draw_pyramid(painter, frame, self._found.tint, ramp("", frame.theme.accent, 0.25))
        else:
            super().paint(painter, frame, pointer, pressed)

    def _area(self, cell: Cell) -> Area | None:
        """The area round `cell`, if the preview has found it already."""
        found = self._found
        is_current = found and found.revision == self.document.revision
        return found.area if found and is_current and found.area.mask[cell[1], cell[0]] else None

    def _pattern(self, box: Box) -> Grid:
        return patterned(self.context.pattern, box, self.context.seed)

    def _selection_cells(self, grid: Grid, box: Box) -> Grid:
        return overlaid(grid, box, self._pattern(box))

    def _area_cells(self, area: Area, grid: Grid, box: Box) -> Grid:
        return filled(grid, box, boxes.cut(area.mask, box), self._pattern(box))

    def _fill_around(self, cell: Cell) -> None:
        document = self.document  # a file that finishes loading meanwhile changes the tab
        grid, revision = replace(document.grid), document.revision
        self._search.cancel()  # the fill will outdate its preview
        cost = Cost.per_cell("the fill", grid.bits.shape, nanoseconds=50, size=8)
        area = self._area(cell) or self.context.editor.wait_for(
            self.title, partial(area_around, grid, cell), cost, _KERNELS
        )
        if not area or document.revision != revision:  # reloaded meanwhile
            return
        if self.context.pattern in MAZES:
            fill_area(self, document, area.box, area.mask)
        else:
            self.write(document, area.box, partial(self._area_cells, area))

    def _prepare_preview(self, cell: Cell) -> None:
        grid, revision = replace(self.document.grid), self.document.revision
        # A search is left to finish, since the pointer mostly moves within one area. Then it is asked again.
        if self._search.job or self._area(cell):
            return

        def search(monitor: Monitor) -> _Previewed:
            area = area_around(grid, cell, monitor)
            return _Previewed(revision, area, mask_pyramid(area.mask))

        def show(found: _Previewed) -> None:
            self._found = found
            self._search.cancel()  # it has ended, so the next search may be asked for
            self.context.preview_outdated.emit()

        self._search.start(search, show, kernels=_KERNELS)
