"""A picture, shrunk to fit."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.views.guard import guarded

_PADDING = 10


class Preview(QWidget):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.image = self._fitted = QImage()
        self.setMinimumSize(360, 240)
        self.setAccessibleName("Preview")

    def show_image(self, image: QImage) -> None:
        self.image, self._fitted = image, QImage()
        self.update()

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        ratio, theme = self.devicePixelRatioF(), self._appearance.theme
        room = (self.size() - QSize(2 * _PADDING, 2 * _PADDING)) * ratio
        size = self.image.size().scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.backdrop))
            if self.image.isNull():
                return
            if self._fitted.size() != size:  # a painter's own smoothing would drop thin lines
                self._fitted = self.image.scaled(size, mode=Qt.TransformationMode.SmoothTransformation)
            place = QRectF(0, 0, size.width() / ratio, size.height() / ratio)
            place.moveCenter(QRectF(self.rect()).center())
            painter.drawImage(place.toRect(), self._fitted)
