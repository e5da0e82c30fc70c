"""Drawing many shapes from arrays, in pixels."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPaintEngine, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

# isort: split
import pyqtgraph as pg
from pyqtgraph.Qt.internals import PrimitiveArray

from engine.arrays import Array
from gridreach_gui.graphics.pacing import batches, is_paced, one_by_one

# How much a paced painter is given in one call.
_POINTS_A_PATH, _LINE_PIXELS_A_CALL, _PIXELS_A_CALL = 10_000, 2000, 1 << 19
_SHAPES_A_RASTER_PATH = 32  # Qt's rasteriser slows down more than linearly with the size of one path

_CORNERS = {
    "square": [(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
    "diamond": [(0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)],
    "triangle": [(0, -1.2), (1.15, 0.85), (-1.15, 0.85)],
    "cross": [
        *[(0, -0.4), (0.7, -1.1), (1.1, -0.7), (0.4, 0), (1.1, 0.7), (0.7, 1.1)],
        *[(0, 0.4), (-0.7, 1.1), (-1.1, 0.7), (-0.4, 0), (-1.1, -0.7), (-0.7, -1.1)],
    ],
}


def colour(name: str, opacity: float = 1.0) -> QColor:
    result = QColor(name)
    result.setAlphaF(opacity)
    return result


def pen(name: str, width: float = 1.0, opacity: float = 1.0, dashed: bool = False) -> QPen:
    result = QPen(colour(name, opacity), width)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    result.setCapStyle(Qt.PenCapStyle.FlatCap if dashed else Qt.PenCapStyle.RoundCap)
    if dashed:
        result.setDashPattern([3, 2])
    return result


def is_vector(painter: QPainter) -> bool:
    return painter.paintEngine().type() != QPaintEngine.Type.Raster


def _is_pdf(painter: QPainter) -> bool:
    return painter.paintEngine().type() == QPaintEngine.Type.Pdf


def _packed(kind: type, rows: Array) -> Any:
    packed = PrimitiveArray(kind, rows.shape[1])
    packed.resize(len(rows))
    packed.ndarray()[:] = rows
    return packed


def _outlines(corners: Array) -> QPainterPath:
    """One path of n open polylines, from an n×k×2 array."""
    joined = np.ones(corners.shape[:2], bool)
    joined[:, -1] = False
    path: QPainterPath = pg.arrayToQPath(corners[..., 0].ravel(), corners[..., 1].ravel(), joined.ravel())
    return path


def draw_segments(painter: QPainter, segments: Array, stroke: QPen) -> None:
    """`segments` is n×4: x0, y0, x1, y1."""
    if len(segments) == 0:
        return
    if _is_pdf(painter) and stroke.widthF() <= 1:
        # Qt writes a translucent line as its outline, most of whose bytes go to round ends too small to see.
        stroke = QPen(stroke)
        stroke.setCapStyle(Qt.PenCapStyle.FlatCap if stroke.color().alpha() < 255 else stroke.capStyle())
    if is_vector(painter):  # a few elements in the file, not one for each segment
        for batch in batches(segments, _POINTS_A_PATH // 2):
            painter.strokePath(_outlines(batch.reshape(-1, 2, 2)), stroke)
        return
    length = abs(segments[:, 2:] - segments[:, :2]).sum(axis=1).mean() if is_paced() else 0
    for batch in batches(segments, int(_LINE_PIXELS_A_CALL / (length + 10))):
        packed = _packed(QLineF, batch)
        painter.setPen(stroke)
        painter.drawLines(*packed.drawargs())


def fill_polygons(painter: QPainter, corners: Array, fill: QColor) -> None:
    """`corners` is n×k×2."""
    if len(corners) == 0:
        return
    closed = np.concatenate([corners, corners[:, :1]], axis=1)
    for batch in _by_path(painter, closed, closed.shape[1]):
        path = _outlines(batch)
        path.setFillRule(Qt.FillRule.WindingFill)
        painter.fillPath(path, fill)


def _by_path(painter: QPainter, shapes: Array, points_each: int) -> Iterator[Array]:
    """As many shapes at a time as should share one QPainterPath."""
    size = _POINTS_A_PATH // points_each if is_vector(painter) else _SHAPES_A_RASTER_PATH
    return (shapes[start : start + size] for start in one_by_one(range(0, len(shapes), size)))


def draw_image(painter: QPainter, place: QRectF, image: QImage) -> None:
    """Onto an image or the screen. A paced painter fills `place` a band at a time."""
    if not is_paced():
        painter.drawImage(place, image)
        return
    whole = place.toAlignedRect()
    rows = max(int(_PIXELS_A_CALL / painter.deviceTransform().determinant() / max(whole.width(), 1)), 1)
    for top in one_by_one(range(whole.top(), whole.bottom() + 1, rows)):
        painter.save()
        painter.setClipRect(QRect(whole.left(), top, whole.width(), rows), Qt.ClipOperation.IntersectClip)
        painter.drawImage(place, image)
        painter.restore()


class Strips:
    """An image for a PDF or a printer, cut into strips that Qt compresses quickly, and stores once each."""

    def __init__(self, image: QImage) -> None:
        rows, self._height = max(_PIXELS_A_CALL // 4 // image.width(), 1), image.height()
        self._strips = [  # each has a row of the next, so that a viewer shows no seam
            (top, image.copy(0, top, image.width(), min(rows + 1, self._height - top)))
            for top in range(0, self._height, rows)
        ]

    def draw(self, painter: QPainter, width: float, height: float) -> None:
        row = height / self._height
        for top, strip in one_by_one(self._strips):
            painter.drawImage(QRectF(0, top * row, width, strip.height() * row), strip)


def arrowheads(segments: Array, length: float, at: float = 0.5) -> Array:
    """Triangles, n×3×2, centred `at` of the way along each segment and pointing along it."""
    tails, steps = segments[:, :2], segments[:, 2:] - segments[:, :2]
    along = steps * (length / np.maximum(np.hypot(steps[:, :1], steps[:, 1:]), 1e-9))
    across = along[:, ::-1] * (0.44, -0.44)
    base = tails + steps * at - along * 0.45
    return np.stack([base + along, base + across, base - across], axis=1)


def draw_edges(
    painter: QPainter,
    segments: Array,
    stroke: QPen,
    head: float,
    at: float = 0.55,
    one_way: Array | bool = True,
) -> None:
    """Segments, with an arrowhead of length `head` on each one-way one that has room for it."""
    draw_segments(painter, segments, stroke)
    roomy = np.hypot(*(segments[:, 2:] - segments[:, :2]).T) > 1.5 * head
    fill_polygons(painter, arrowheads(segments[one_way & roomy], head, at), stroke.color())


def along(points: Array) -> Array:
    """The segments of a polyline."""
    return np.hstack([points[:-1], points[1:]])


def sides_of(corners: Array) -> Array:
    """The segments round n×4 boxes."""
    return corners[:, [0, 1, 2, 1, 2, 1, 2, 3, 0, 3, 2, 3, 0, 1, 0, 3]].reshape(-1, 4)


def marker_path(shape: str, radius: float) -> QPainterPath:
    """A circle, square, diamond, triangle or cross around the origin."""
    path = QPainterPath()
    if shape == "circle":
        path.addEllipse(QPointF(), radius, radius)
    else:
        path.addPolygon(QPolygonF([QPointF(x * radius, y * radius) for x, y in _CORNERS[shape]]))
        path.closeSubpath()
    return path


def draw_markers(
    painter: QPainter,
    points: Array,
    shape: str,
    radius: float,
    fill: str,
    outline: str = "",
    width: float = 1.0,
) -> None:
    """The same marker at each of n×2 points. `fill` or `outline` may be empty."""
    if len(points) == 0:
        return
    if is_vector(painter) or is_paced() or len(points) < 16:  # a worker may not use the stamp's QPixmap
        marker = marker_path(shape, radius)
        if _is_pdf(painter):  # short numbers, since Qt holds the GIL while it compresses a page
            points = np.round(points * 8) / 8
            for index in range(marker.elementCount()):
                corner = marker.elementAt(index)
                marker.setElementPositionAt(index, round(corner.x * 16) / 16, round(corner.y * 16) / 16)
        for batch in _by_path(painter, points, marker.elementCount()):
            path = QPainterPath()
            path.setFillRule(Qt.FillRule.WindingFill)
            for x, y in batch.tolist():
                path.addPath(marker.translated(x, y))
            _draw_marker(painter, path, fill, outline, width)
        return
    ratio = painter.deviceTransform().m11()
    stamp = _stamp(shape, round(radius * ratio, 1), fill, outline, width * ratio)
    fragments = np.empty((len(points), 10))
    fragments[:, :2] = points
    fragments[:, 2:] = 0, 0, stamp.width(), stamp.height(), 1 / ratio, 1 / ratio, 0, 1
    packed = _packed(QPainter.PixmapFragment, fragments)
    painter.drawPixmapFragments(*packed.drawargs(), stamp)  # type: ignore[call-arg]


def _draw_marker(painter: QPainter, path: QPainterPath, fill: str, outline: str, width: float) -> None:
    if fill:
        painter.fillPath(path, QColor(fill))
    if outline:
        painter.strokePath(path, pen(outline, width))


@lru_cache(maxsize=128)
def _stamp(shape: str, radius: float, fill: str, outline: str, width: float) -> QPixmap:
    side = 2 * int(1.2 * radius + width + 1)
    stamp = QPixmap(side, side)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _draw_marker(painter, marker_path(shape, radius).translated(side / 2, side / 2), fill, outline, width)
    return stamp


def draw_frame(painter: QPainter, rect: QRectF, stroke: QPen, fill: QColor | None = None) -> None:
    """A rectangle, cut down to the device first: Qt would work out every dash of a vast one."""
    device = painter.device()
    rect = rect.intersected(QRectF(-50, -50, device.width() + 100, device.height() + 100))
    painter.setPen(stroke)
    painter.setBrush(fill or Qt.BrushStyle.NoBrush)
    painter.drawRect(rect)


def draw_rounded(
    painter: QPainter, rect: QRectF, radius: float, fill: QColor | str, stroke: QPen | None = None
) -> None:
    painter.setPen(stroke or QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(rect, radius, radius)
