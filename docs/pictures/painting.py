"""What the worked figures paint with. Lengths are in points, of which a picture has two pixels each."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen


@contextmanager
def painting(path: Path, width: int, height: int, font_size: int) -> Iterator[QPainter]:
    """A painter on a white picture, which is saved at the end. A QApplication must be running."""
    image = QImage(2 * width, 2 * height, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font = painter.font()
        font.setPixelSize(font_size)
        painter.setFont(font)
        painter.scale(2, 2)
        yield painter
    image.save(str(path))


def paint_dot(painter: QPainter, centre: QPointF, colour: str, radius: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawEllipse(centre, radius, radius)


def paint_words(
    painter: QPainter, centre: QPointF, words: str, colour: str, height: int, boxed: bool = True
) -> None:
    box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(words) + 8, height)
    box.moveCenter(centre)
    painter.setPen(QPen(QColor(colour), 1))
    if boxed:
        painter.setBrush(QColor("white"))
        painter.drawRoundedRect(box, 4, 4)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)
