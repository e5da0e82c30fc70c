"""Placing s and t."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from engine.grid import Cell
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.ends import draw_end, end_radius
from gridreach_gui.tools.base import Pointer, Tool
from gridreach_gui.tools.streams import on_stream


class EndTool(Tool):
    """Places s or t. It also gets other tools' drags of that end; see `Tool.yields_to_ends`."""

    cursor = Qt.CursorShape.SizeAllCursor

    def press(self, pointer: Pointer) -> None:
        self.document.begin_step(f"Move {self.name[0]}")
        # From afar a marker covers many cells, and merely taking hold of it must not move it.
        grabbed = pointer.gripping or (not pointer.by_keys and pointer.end_under(self.document) == self.name)
        x, y = getattr(self.document.grid, self.name) if grabbed else pointer[:2]
        self._offset = x - pointer.x, y - pointer.y
        self._grabbed_at = pointer[:2] if grabbed else None
        self.drag(pointer)

    def drag(self, pointer: Pointer) -> None:
        moved = Pointer.at(
            self.document, pointer.x + self._offset[0], pointer.y + self._offset[1], pointer.scale
        )
        moved = moved._replace(straight=pointer.straight, by_keys=pointer.by_keys)
        cell = moved.cell if pointer[:2] == self._grabbed_at else self._cell(moved)
        self.document.move_ends(**self.document.ends | {self.name: cell})

    def release(self, pointer: Pointer) -> None:
        self.document.end_step()

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        radius = end_radius(frame.scale)
        if pressed or pointer.gripping or pointer.end_under(self.document) == self.name:
            painter.setPen(pen(getattr(frame.theme, self.name), 3, 0.35))
            painter.drawEllipse(frame.point(*getattr(self.document.grid, self.name)), radius + 5, radius + 5)
        elif pointer.inside:
            painter.setOpacity(0.5)
            draw_end(painter, frame.theme, self.name, frame.point(*self._cell(pointer)), radius)

    def _cell(self, pointer: Pointer) -> Cell:
        """Where a click puts the end."""
        return pointer.cell


class SourceTool(EndTool):
    name, title, icon, keys = "source", "Place s", "source", "S"
    tip = "Click to place the source. With a brush, point at it and drag its grip."


class TargetTool(EndTool):
    name, title, icon, keys = "target", "Place t", "target", "T"
    tip = "Click to place the target. In the Flow view it snaps to a stream, unless you hold Shift."

    def _cell(self, pointer: Pointer) -> Cell:
        return on_stream(self.document, pointer)
