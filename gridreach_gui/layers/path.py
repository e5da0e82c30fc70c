"""The path from s to t."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from gridreach_gui.core.solving.details import ROUTE
from gridreach_gui.graphics.cells import draw_codes, draw_pyramid, ramp
from gridreach_gui.graphics.drawing import arrowheads, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.arrows import ARROWS_FROM
from gridreach_gui.layers.base import Key, Layer, swatch_line

_MAX_STROKED = 400  # stretches; more are plotted into an image, which costs the same however many they are
_CHEVRON = "#4a3000"


class PathLayer(Layer):
    name = "path"
    title = "Path"
    tip = "The way from s to t that the engine found."
    z = 40
    from_answer = True
    needs = (ROUTE,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        route = frame.detail(ROUTE)
        tolerance = 2.5 / (frame.scale * frame.pixel_ratio)
        if frame.scale < 2 and (cells := route.tangle(frame.visible, tolerance)):
            draw_pyramid(painter, frame, frame.visible, cells, ramp("", frame.theme.path), graded=False)
            return
        stretches = route.segments(frame.visible, tolerance)
        segments = frame.points(stretches)
        width = max(1.0 + frame.scale**0.8 * 0.42, 2.0)
        if frame.vector or len(segments) <= _MAX_STROKED:
            draw_segments(painter, segments, pen(frame.theme.path, width))
        else:
            _plot(painter, frame, segments, width)
        if frame.scale >= 3 * ARROWS_FROM:
            heads = arrowheads(frame.points(_steps(stretches, frame)), 0.8 * width)
            fill_polygons(painter, heads, QColor(_CHEVRON))

    def keys(self, theme: Theme) -> list[Key]:
        def draw(painter: QPainter, rect: QRectF) -> None:
            draw_segments(painter, swatch_line(rect.adjusted(2, 0, -2, 0)), pen(theme.path, 7))
            fill_polygons(painter, arrowheads(swatch_line(rect), 5.5), QColor(_CHEVRON))

        return [Key("path", draw)]


def _spread(segments: Array, counts: Array) -> tuple[Array, Array]:
    """Cut each segment into its count of equal pieces. Returns where each piece starts, and its step."""
    steps = np.repeat((segments[:, 2:] - segments[:, :2]) / counts[:, None], counts, axis=0)
    along = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.repeat(segments[:, :2], counts, axis=0) + steps * along[:, None], steps


def _lengths(segments: Array) -> Array:
    lengths: Array = np.maximum(abs(segments[:, 2] - segments[:, 0]), abs(segments[:, 3] - segments[:, 1]))
    return lengths


def _steps(stretches: Array, frame: Frame) -> Array:
    """The single arrows of the stretches, as far as they are in view."""
    assert frame.visible
    x0, y0, x1, y1 = frame.visible
    tails, steps = _spread(stretches, _lengths(stretches).astype(int))
    seen = ((tails >= (x0 - 1, y0 - 1)) & (tails <= (x1 + 1, y1 + 1))).all(axis=1)
    return np.hstack([tails, tails + steps])[seen]


def _plot(painter: QPainter, frame: Frame, segments: Array, width: float) -> None:
    ratio = frame.pixel_ratio
    brush = max(round(width * ratio), 1)
    columns, rows = (
        int(frame.viewport.width * ratio) + 2 * brush,
        int(frame.viewport.height * ratio) + 2 * brush,
    )
    segments = segments * ratio + (brush / 2 + 0.5)
    upright = (segments[:, 0] == segments[:, 2]) | (segments[:, 1] == segments[:, 3])
    segments[upright] = np.clip(segments[upright], 0, (columns, rows) * 2)  # only these can be very long
    starts, _ = _spread(segments, np.maximum(np.ceil(_lengths(segments)), 1).astype(int))
    xs, ys = starts.astype(np.int32).T
    inside = (xs >= 0) & (xs < columns) & (ys >= 0) & (ys < rows)
    ink = np.zeros((rows, columns), np.uint8)
    ink[ys[inside], xs[inside]] = 255
    reach = 1
    while reach < brush:  # thicken by doubling
        shift = min(reach, brush - reach)
        ink[shift:] |= ink[:-shift].copy()
        ink[:, shift:] |= ink[:, :-shift].copy()
        reach += shift
    draw_codes(painter, frame, ink, QPointF(-brush, -brush) / ratio, 1 / ratio, ramp("", frame.theme.path))
