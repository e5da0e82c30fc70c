"""A picture with its reading laid over it, so that a leak or a lost gap can be seen where it is."""

import numpy as np
from PIL import Image
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from engine.arrays import Array
from engine.formats.containers.shades import Picture
from engine.formats.reading import Reading
from engine.grid import Grid
from gridreach_gui.graphics.lettering import CENTRE, font
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import Theme

_FADE, _TINT = 0.35, 0.55  # how far the picture is faded to white, and how opaque a wall's tint is
_END_RADIUS = 8
_SIDE = 280  # pixels, without the room for the ends


def overlay_of(reading: Reading, grid: Grid, theme: Theme, pixel_ratio: float) -> QImage | None:
    """For a worker. It is None if the file is not a picture."""
    table, axes = reading.layout.table, reading.layout.axes
    if not isinstance(table, Picture) or axes is None or grid.walls is None:
        return None
    (height, width), (rows, columns) = table.codes.shape, axes
    walls = np.full((height, width), 255, np.uint8)
    spread = grid.walls.repeat(rows.stops - rows.starts, 0).repeat(columns.stops - columns.starts, 1)
    covered = walls[rows.starts[0] : rows.stops[-1], columns.starts[0] : columns.stops[-1]]
    covered *= spread[: covered.shape[0], : covered.shape[1]]
    scale = round(_SIDE * pixel_ratio) / max(width, height)
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    pixels, shares = (
        Image.fromarray(each).resize(size, Image.Resampling.BOX) for each in (table.pixels, walls)
    )
    picture = _tinted(np.asarray(pixels.convert("RGB")), np.asarray(shares) / 255, QColor(theme.accent))
    margin = round((radius := _END_RADIUS * pixel_ratio) + 2)  # an end may stand on the picture's edge

    def paint(painter: QPainter) -> None:
        painter.drawImage(margin, margin, picture)
        painter.setPen(QPen(QColor("white"), pixel_ratio))
        painter.setFont(font(round(1.5 * radius), bold=True))
        for role, cell in (("source", grid.source), ("target", grid.target)):
            if cell:
                x = (columns.starts[cell[0]] + columns.stops[cell[0]]) / 2 / width * size[0]
                y = (rows.starts[cell[1]] + rows.stops[cell[1]]) / 2 / height * size[1]
                disc = QRectF(margin + x - radius, margin + y - radius, 2 * radius, 2 * radius)
                painter.setBrush(QColor(getattr(theme, role)))
                rounding = radius if role == "source" else radius / 3  # as on the canvas
                painter.drawRoundedRect(disc, rounding, rounding)
                painter.drawText(disc, CENTRE, role[0])

    image = render_image(size[0] + 2 * margin, size[1] + 2 * margin, paint)
    image.setDevicePixelRatio(pixel_ratio)
    return image


def _tinted(pixels: Array, walls: Array, accent: QColor) -> QImage:
    """`pixels` is [y, x, channel], and `walls` the share of each pixel that was read as wall, or left out."""
    faded, tint = pixels * (1 - _FADE) + 255 * _FADE, _TINT * walls[..., None]
    mixed = (faded * (1 - tint) + tint * (accent.red(), accent.green(), accent.blue())).astype(np.uint8)
    height, width = walls.shape
    return QImage(mixed.tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888).copy()
