"""s, a disc, and t, a square."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QTransform

from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, Layer
from gridreach_gui.model import boxes


def end_radius(scale: float) -> float:
    return min(max(0.36 * scale, 8.5), 26.0)


def draw_end(painter: QPainter, theme: Theme, end: str, centre: QPointF, radius: float) -> None:
    """`end` is "source" or "target"."""
    painter.setPen(pen(theme.floor, max(radius / 7, 1.2)))
    painter.setBrush(QColor(getattr(theme, end)))
    if end == "source":
        painter.drawEllipse(centre, radius, radius)
    else:
        half = QPointF(radius, radius) * 0.93
        painter.drawRoundedRect(QRectF(centre - half, centre + half), radius / 3.5, radius / 3.5)
    placing = QTransform.fromTranslate(centre.x(), centre.y()).scale(radius / 75, radius / 75)
    painter.fillPath(placing.map(_letter(end[0])), QColor(theme.on_accent))


@cache
def _letter(letter: str) -> QPainterPath:
    """As an outline, which centres exactly and needs no font in an exported file."""
    outline = QPainterPath()
    outline.addText(0, 0, font(100, bold=True), letter)
    return outline.translated(-outline.boundingRect().center())


class EndsLayer(Layer):
    name = "ends"
    z = 90
    listed = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        grid, radius = frame.document.grid, end_radius(frame.scale)
        if grid.target:
            aside = QPointF(radius, -radius) * 0.7 if grid.target == grid.source else QPointF()
            draw_end(painter, frame.theme, "target", frame.point(*grid.target) + aside, radius)
        if grid.source:
            draw_end(painter, frame.theme, "source", frame.point(*grid.source), radius)

    def keys(self, frame: Frame) -> list[Key]:
        def key(end: str) -> Key:
            return Key(end, lambda painter, rect: draw_end(painter, frame.theme, end, rect.center(), 7.5))

        ends = frame.document.ends
        return [key(end) for end, cell in ends.items() if cell and boxes.contains(frame.in_view, cell)]
