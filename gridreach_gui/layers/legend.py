"""The layers' keys, laid out."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from gridreach_gui.graphics.lettering import LEFT, font, write
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key


class Legend:
    """Keys set in rows, as many as fit in `width`."""

    def __init__(self, keys: list[Key], width: float, text_pixels: int = 13) -> None:
        self._zoom = text_pixels / 13
        metrics = QFontMetricsF(font(13))
        self._placed: list[tuple[Key, QRectF]] = []
        x = y = 0.0
        for key in keys:
            length = 28 + metrics.horizontalAdvance(key.label)
            if x and (x + length) * self._zoom > width:
                x, y = 0.0, y + 22
            self._placed.append((key, QRectF(x, y, length, 22)))
            x += length + 16
        self.height = (y + 22) * self._zoom if keys else 0.0

    def paint(self, painter: QPainter, corner: QPointF, theme: Theme) -> None:
        for key, rect in self._placed:
            painter.save()
            painter.translate(corner)
            painter.scale(self._zoom, self._zoom)
            write(painter, rect.adjusted(28, 0, 20, 0), key.label, theme.text, font(13), LEFT)
            key.swatch(painter, QRectF(rect.left(), rect.top() + 3, 22, 16))
            painter.restore()
