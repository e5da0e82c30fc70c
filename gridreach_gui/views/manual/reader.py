"""Reading the text that a widget shows, and where, by having it paint itself.

So a label, a menu, a table, a plot and the canvas are all read in the same way.
"""

from typing import Any

from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QImage, QPaintEngine, QRegion, QTextItem
from PySide6.QtWidgets import QWidget

from gridreach_gui.graphics.lettering import Writing, words_on
from gridreach_gui.views.guard import guarded


def read_text(widget: QWidget) -> list[Writing]:
    """In the order of painting, with what shows through the widget or lies in it."""
    window, page = widget.window(), _Page(widget.size(), QImage.Format.Format_Mono)
    page.reader = _Reader()
    window.render(page, QPoint(), QRegion(QRect(widget.mapTo(window, QPoint()), widget.size())))
    return [one for one in page.reader.found if one.place.intersects(widget.rect())]


class _Reader(QPaintEngine):
    """Takes note of text, and draws nothing."""

    def __init__(self) -> None:
        super().__init__(QPaintEngine.PaintEngineFeature.AllFeatures)
        self.found: list[Writing] = []

    @guarded
    def drawTextItem(self, baseline: Any, item: QTextItem) -> None:
        line = QRectF(
            baseline.x(), baseline.y() - item.ascent(), item.width(), item.ascent() + item.descent()
        )
        self.found.append(Writing(item.text(), self.painter().deviceTransform().mapRect(line)))

    @guarded
    def drawImage(self, place: QRectF | QRect, image: QImage, *_: object, **__: object) -> None:
        self.found += words_on(image, self.painter().deviceTransform().mapRect(QRectF(place)))

    @guarded
    def type(self) -> QPaintEngine.Type:
        return QPaintEngine.Type.User

    @guarded
    def _pass_over(self, *_: object, **__: object) -> Any:
        return True

    begin = end = updateState = drawPath = drawPolygon = drawPixmap = drawTiledPixmap = _pass_over


class _Page(QImage):
    reader: _Reader

    @guarded
    def paintEngine(self) -> QPaintEngine:
        return self.reader
