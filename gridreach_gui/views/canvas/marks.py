"""What is drawn over the layers and never exported: the selection, the cursor and the tool's preview."""

from PySide6.QtGui import QPainter

from gridreach_gui.graphics.drawing import colour, draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.tools.grips import draw_grip


def draw_marks(painter: QPainter, frame: Frame, tools: ToolBox, with_cursor: bool) -> None:
    theme, document = frame.theme, frame.document
    if document.selection:
        rect = frame.rect(document.selection)
        draw_frame(painter, rect, pen(theme.floor, 1.5), colour(theme.accent, 0.08))
        draw_frame(painter, rect, pen(theme.accent, 1.5, dashed=True))
    if pointer := tools.pointer:
        painter.save()
        tool = tools.held or tools.tool_for(pointer)
        tool.paint(painter, frame, pointer, tools.held is not None)
        painter.restore()
        if tools.gripped:
            draw_grip(painter, frame, tools.gripped, pointer.gripping)
    if with_cursor:
        spare = max(5 - frame.scale / 2, 0)
        rect = frame.rect(document.cursor * 2).adjusted(-spare, -spare, spare, spare)
        draw_frame(painter, rect, pen(theme.floor, 4))
        draw_frame(painter, rect, pen(theme.text, 2))
