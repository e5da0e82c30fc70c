"""All painted text, in pixels. An image keeps the words that are written on it, so they can be pointed at."""

import json
import re
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QTransform

from engine.arrays import Array
from gridreach_gui.graphics.drawing import draw_rounded, pen
from gridreach_gui.graphics.theme import Theme

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
WRAPPED = Qt.TextFlag.TextWordWrap
_WORDS = "words"  # the key of an image's metadata


class Writing(NamedTuple):
    """A piece of text, and where it was painted."""

    text: str
    place: QRectF
    is_wrapped: bool = False


def font(pixels: int, bold: bool = False) -> QFont:
    """In pixels, so that a picture's text is as large as the screen's."""
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    return result


def write(
    painter: QPainter, place: QRectF, text: str, ink: str, lettering: QFont, flags: int = CENTRE
) -> None:
    painter.setFont(lettering)
    painter.setPen(QColor(ink))
    painter.drawText(place, flags, text)
    if isinstance(image := painter.device(), QImage) and re.search(
        r"[^\W\d]{2}", text
    ):  # a word, not a number
        # As shares of the image's size, which hold for a scaled copy too.
        shares = painter.deviceTransform() * QTransform.fromScale(1 / image.width(), 1 / image.height())
        covered = shares.mapRect(QFontMetricsF(lettering).boundingRect(place, flags, text))
        entry = json.dumps([text, covered.getRect(), flags == WRAPPED])
        image.setText(_WORDS, f"{image.text(_WORDS)}{entry}\n")


def words_on(image: QImage, place: QRectF) -> list[Writing]:
    """What `write` has put on an image that is shown at `place`."""
    placing = QTransform(place.width(), 0, 0, place.height(), place.left(), place.top())
    entries = map(json.loads, image.text(_WORDS).splitlines())
    return [
        Writing(text, placing.mapRect(QRectF(*shares)), is_wrapped) for text, shares, is_wrapped in entries
    ]


def wipe(image: QImage, ink: str) -> None:
    """Make an image blank, to be painted again."""
    image.fill(QColor(ink))
    image.setText(_WORDS, "")


def draw_text(painter: QPainter, centre: Array, text: str, ink: str, pixels: int = 11) -> None:
    write(painter, QRectF(centre[0] - 60, centre[1] - 12, 120, 24), text, ink, font(pixels))


def draw_badge(
    painter: QPainter, centre: Array, text: str, outline: str, theme: Theme, pixels: int = 11
) -> None:
    height = pixels + 5
    width = max(QFontMetricsF(font(pixels)).horizontalAdvance(text) + 7, height)
    badge = QRectF(centre[0] - width / 2, centre[1] - height / 2, width, height)
    draw_rounded(painter, badge, 6, theme.panel, pen(outline, 1.3))
    draw_text(painter, centre, text, theme.text, pixels)


def printable(text: str) -> str:
    """A user's text on one line, without the control characters and lone surrogates that SVG cannot hold."""
    return " ".join(re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text).split())
