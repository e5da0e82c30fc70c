"""Colouring cells from an array: as an image on the screen, as merged rectangles in a vector file."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from engine.arrays import Array, Bits
from engine.grid import Box
from gridreach_gui.graphics.drawing import draw_image, fill_polygons
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pacing import is_paced, one_by_one
from gridreach_gui.model.pyramid import Pyramid

MAX_VECTOR_RUNS = 150_000  # beyond this a file gets too heavy for viewers, and a coarser level is drawn


@cache
def ramp(low: str, high: str, opacity: float = 1.0) -> tuple[int, ...]:
    """256 ARGB values from `low` to `high`. With no `low`, `high` fades in from nothing."""
    end = np.array([*QColor(high).getRgb()[:3], 255 * opacity])  # type: ignore[index]
    start = np.array(QColor(low).getRgb()) if low else end * (1, 1, 1, 0)
    return tuple(QColor(*rgba).rgba() for rgba in np.linspace(start, end, 256).round().astype(int).tolist())


def runs(flags: Array) -> tuple[Array, Array, Array]:
    """The row, first column and last column of each horizontal run of true values."""
    padded = np.zeros((flags.shape[0], flags.shape[1] + 2), bool)
    padded[:, 1:-1] = flags
    rows, columns = np.divmod(np.flatnonzero(padded[:, 1:] != padded[:, :-1]), flags.shape[1] + 1)
    return rows[::2], columns[::2], columns[1::2] - 1


def outline(labels: Array) -> Array:
    """The n×4 segments between unlike values, and round those on the border that are not 0.

    The value at [y, x] fills the square from (x, y) to (x + 1, y + 1).
    """
    padded = np.pad(labels, 1)
    y, left, right = runs(padded[1:, 1:-1] != padded[:-1, 1:-1])
    x, top, bottom = runs((padded[1:-1, 1:] != padded[1:-1, :-1]).T)
    return np.concatenate([np.stack([left, y, right + 1, y], 1), np.stack([x, top, x, bottom + 1], 1)])


def draw_codes(
    painter: QPainter, frame: Frame, codes: Bits, corner: QPointF, side: float, palette: Sequence[int]
) -> None:
    """Squares of `side` pixels from `corner` on, each in the ARGB colour that `palette` gives its code."""
    if frame.vector:
        for code in one_by_one(np.flatnonzero(np.bincount(codes.ravel())).tolist()):
            if (fill := QColor.fromRgba(palette[code])).alpha():
                rows, first, last = runs(codes == code)
                xs = np.stack([first, last + 1, last + 1, first], axis=1) * side + corner.x()
                ys = np.stack([rows, rows, rows + 1, rows + 1], axis=1) * side + corner.y()
                fill_polygons(painter, np.stack([xs, ys], axis=2), fill)
        return
    codes = np.ascontiguousarray(codes)
    height, width = codes.shape
    image = QImage(codes.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable(list(palette))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    device_side = side * frame.pixel_ratio
    uneven = device_side < 2 and abs(2 * device_side - round(2 * device_side)) > 1e-6  # would shimmer
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, uneven)
    if not is_paced():  # converting first is faster, but is one long call for a large picture
        opaque = min(palette) >> 24 == 255
        image = image.convertToFormat(
            QImage.Format.Format_RGB32 if opaque else QImage.Format.Format_ARGB32_Premultiplied
        )
    draw_image(painter, QRectF(corner, QSizeF(width * side, height * side)), image)
    painter.restore()


def draw_pyramid(
    painter: QPainter, frame: Frame, pyramid: Pyramid, palette: Sequence[int], graded: bool = True
) -> None:
    """What is in view, at the level that suits the zoom. `graded` says that near values look alike."""
    box, level = frame.in_view, _suited_level(frame, pyramid)
    if frame.vector:
        level, codes = _light_enough(pyramid, level, box, graded)
    else:
        codes = pyramid.window(level, box)
    corner = frame.point((box[0] >> level << level) - 0.5, (box[1] >> level << level) - 0.5)
    painter.save()
    painter.setClipRect(frame.rect(box).toAlignedRect(), Qt.ClipOperation.IntersectClip)
    draw_codes(painter, frame, codes, corner, frame.scale * (1 << level), palette)
    painter.restore()


def values_in_view(frame: Frame, pyramid: Pyramid) -> Bits:
    """Those that `draw_pyramid` puts on the screen."""
    return pyramid.window(_suited_level(frame, pyramid), frame.in_view)


def _suited_level(frame: Frame, pyramid: Pyramid) -> int:
    return min(max(math.ceil(-math.log2(frame.scale * frame.pixel_ratio) - 0.2), 0), pyramid.top_level)


def _light_enough(pyramid: Pyramid, level: int, box: Box, graded: bool) -> tuple[int, Bits]:
    """The first level from `level` on that a vector file can carry, and its values."""
    codes = pyramid.window(level, box)
    if graded:
        codes = (np.minimum((codes.astype(np.uint16) + 31) // 32 * 32, 255)).astype(np.uint8)  # 0 stays apart
    if level == pyramid.top_level or np.count_nonzero(codes[:, 1:] != codes[:, :-1]) <= MAX_VECTOR_RUNS:
        return level, codes
    return _light_enough(pyramid, level + 1, box, graded)
