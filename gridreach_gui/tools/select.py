"""Selecting a rectangle, and dragging it elsewhere."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from engine.grid import Box, Grid
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.model import boxes
from gridreach_gui.model.pieces import overlaid, view_of
from gridreach_gui.model.selection import affected, landing, move_selection
from gridreach_gui.tools.base import Pointer, Tool, ToolContext
from gridreach_gui.tools.previews import outline_box, preview_cells


def shift_selection(context: ToolContext, dx: int, dy: int) -> None:
    document = context.workspace.current
    cells = boxes.area(affected(document))
    context.editor.edit(document, "Move", lambda draft: move_selection(draft, dx, dy), cells)


class SelectTool(Tool):
    name, title, icon, keys = "select", "Select", "select", "M"
    tip = "Drag to select; drag the selection to move it."

    def hover(self, pointer: Pointer) -> None:
        self.cursor = Qt.CursorShape.SizeAllCursor if self._under(pointer) else Qt.CursorShape.CrossCursor

    def press(self, pointer: Pointer) -> None:
        self._start = pointer
        self._moving = self._under(pointer)
        if not self._moving:
            self.document.select(None)

    def release(self, pointer: Pointer) -> None:
        box = self._box(pointer)
        if self._moving:
            if box != self._moving:
                shift_selection(self.context, box[0] - self._moving[0], box[1] - self._moving[1])
        elif pointer.cell != self._start.cell:
            self.document.select(box)

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if not pressed:
            if not self._under(pointer):
                super().paint(painter, frame, pointer, pressed)
            return
        box = self._box(pointer)
        if origin := self._moving:

            def moved(grid: Grid, part: Box) -> Grid:
                taken = boxes.shifted(part, origin[0] - box[0], origin[1] - box[1])
                return overlaid(grid, part, view_of(grid, taken))

            preview_cells(painter, frame, box, moved)
        outline_box(painter, frame, box, frame.theme.accent)

    def _under(self, pointer: Pointer) -> Box | None:
        return None if pointer.by_keys else self.selection_under(pointer)

    def _box(self, pointer: Pointer) -> Box:
        if not (origin := self._moving):
            return boxes.spanning(self._start.cell, pointer.cell)
        wanted = boxes.shifted(
            origin, pointer.cell[0] - self._start.cell[0], pointer.cell[1] - self._start.cell[1]
        )
        left, top = landing(self.document.bounds, *boxes.size(origin), wanted[:2])
        return boxes.shifted(origin, left - origin[0], top - origin[1])
