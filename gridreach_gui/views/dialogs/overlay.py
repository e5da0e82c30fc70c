"""A picture with its reading laid over it, so that a leak or a lost gap can be seen where it is."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from gridreach_gui.graphics.lettering import CENTRE, font
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.trial_reading import Sketch

_FADE, _TINT = 0.35, 0.55  # how far the picture is faded to white, and how opaque a wall's tint is
_END_RADIUS = 8
OVERLAY_SIDE = 280  # pixels, without the room for the ends


def overlay_of(sketch: Sketch, theme: Theme, pixel_ratio: float) -> QImage:
    """For a worker."""
    picture = _tinted(sketch, QColor(theme.accent))
    margin = round((radius := _END_RADIUS * pixel_ratio) + 2)  # an end may stand on the picture's edge

    def paint(painter: QPainter) -> None:
        painter.drawImage(margin, margin, picture)
        painter.setPen(QPen(QColor("white"), pixel_ratio))
        painter.setFont(font(round(1.5 * radius), bold=True))
        for role, (x, y) in sketch.ends.items():
            disc = QRectF(margin + x - radius, margin + y - radius, 2 * radius, 2 * radius)
            painter.setBrush(QColor(getattr(theme, role)))
            rounding = radius if role == "source" else radius / 3  # as on the canvas
            painter.drawRoundedRect(disc, rounding, rounding)
            painter.drawText(disc, CENTRE, role[0])

    image = render_image(picture.width() + 2 * margin, picture.height() + 2 * margin, paint)
    image.setDevicePixelRatio(pixel_ratio)
    return image


def _tinted(sketch: Sketch, accent: QColor) -> QImage:
    faded, tint = sketch.pixels * (1 - _FADE) + 255 * _FADE, _TINT * sketch.walls[..., None]
    mixed = (faded * (1 - tint) + tint * (accent.red(), accent.green(), accent.blue())).astype(np.uint8)
    height, width = sketch.walls.shape
    return QImage(mixed.tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888).copy()
