"""Drawing a filled or outlined rectangle."""

from PySide6.QtGui import QPainter

from engine.grid import Box, Grid
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.model import boxes
from gridreach_gui.model.patterns import MAZES, outlined, patterned
from gridreach_gui.model.pieces import overlaid
from gridreach_gui.tools.base import Pointer, Tool
from gridreach_gui.tools.mazes import fill_area
from gridreach_gui.tools.previews import outline_box, preview_cells


class RectangleTool(Tool):
    name, title, icon, keys = "rectangle", "Rectangle", "rectangle", "R"
    tip = "Drag out a rectangle. Right-drag empties one."
    options = ("outline", "pattern")
    yields_to_ends = right_erases = False

    def press(self, pointer: Pointer) -> None:
        self._start = pointer

    def release(self, pointer: Pointer) -> None:
        box = boxes.spanning(self._start.cell, pointer.cell)
        if self._makes_a_maze:
            fill_area(self, self.document, box)
        else:
            self.write(self.document, box, self._cells)

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if pressed:
            box = boxes.spanning(self._start.cell, pointer.cell)
            if not self._makes_a_maze:
                preview_cells(painter, frame, box, self._cells)
            outline_box(
                painter, frame, box, frame.theme.target if self._start.secondary else frame.theme.accent
            )
        else:
            super().paint(painter, frame, pointer, pressed)

    @property
    def _makes_a_maze(self) -> bool:
        return self.context.pattern in MAZES and not (self._start.secondary or self.context.outline)

    def _cells(self, grid: Grid, box: Box) -> Grid:
        options = self.context
        if self._start.secondary:
            return overlaid(grid, box, patterned("empty", box))
        if options.outline:
            return Grid(outlined(boxes.cut(grid.bits, box), options.outline))
        return overlaid(grid, box, patterned(options.pattern, box, options.seed))
