"""The tool that opens the inspector."""

import math
from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from engine.grid import Cell
from gridreach_gui.core.values.gadgets import GADGETS
from gridreach_gui.graphics.drawing import colour, draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.tools.base import Pointer, Tool, ToolContext


class InspectTool(Tool):
    name, title, icon, keys = "inspect", "Inspect", "inspect", "I"
    tip = "Click a block to see its circle graph, its gadget, and how that is built."
    cursor = Qt.CursorShape.PointingHandCursor
    right_erases = False

    def __init__(self, context: ToolContext, inspect: Callable[[Cell], None]) -> None:
        super().__init__(context)
        self._inspect = inspect

    def activate(self) -> None:
        self._shown_in = self.document
        self._shown_in.show_layer("blocks", True)

    def deactivate(self) -> None:
        self._shown_in.show_layer("blocks", None)

    def release(self, pointer: Pointer) -> None:
        if pointer.inside and not pointer.secondary:
            self._inspect(self._square(pointer))

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if not (frame.has(GADGETS) and pointer.inside):
            return
        gadgets, (x, y) = frame[GADGETS], self._square(pointer)
        block = gadgets.block_at(min(x + 0.5, gadgets.width - 1), min(y + 0.5, gadgets.height - 1))
        if block is not None:
            x0, y0, x1, y1 = gadgets.box(block)
            rect = QRectF(frame.point(x0, y0), frame.point(x1, y1)).adjusted(-1, -1, 1, 1)
            draw_frame(painter, rect, pen(frame.theme.accent, 2), colour(frame.theme.accent, 0.12))

    def _square(self, pointer: Pointer) -> Cell:
        """A cell on a rim lies in several blocks, but the square between four cells lies in one."""
        _, _, right, bottom = self.document.bounds
        return max(min(math.floor(pointer.x), right - 1), 0), max(min(math.floor(pointer.y), bottom - 1), 0)
