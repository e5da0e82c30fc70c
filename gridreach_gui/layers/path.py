"""The path from s to t."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from engine.arrays import Array
from engine.wording import counted
from gridreach_gui.core.values.answer import ROUTE, SHORTEST
from gridreach_gui.graphics.cells import draw_codes, draw_pyramid, ramp
from gridreach_gui.graphics.drawing import draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.arrows import ARROWS_FROM
from gridreach_gui.layers.base import Key, Layer, Swatch, swatch_line
from gridreach_gui.model.route import Route
from gridreach_gui.model.views import FLOW

_MAX_STROKED = 400  # stretches; more are plotted into an image, which costs the same however many they are
_ALWAYS_STROKED_FROM = 24  # pixels a cell


class PathLayer(Layer):
    name = "path"
    title = "Path"
    tip = "The way from s to t that the engine found."
    digit = "2"
    z = 4
    from_answer = True
    needs = (ROUTE,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        _draw_route(painter, frame, frame[ROUTE], *_band(frame))

    def keys(self, frame: Frame) -> list[Key]:
        ink, width = _band(frame)
        return [Key("path", _swatch(ink, width))] * _is_in_view(frame, frame[ROUTE])


class ShortestPathLayer(Layer):
    name = "shortest"
    title = "A plain search's shortest"
    tip = "For comparison: what a plain breadth-first search finds. It is not the chosen engine's answer."
    z = 4
    views = ()
    from_answer = True
    needs = (SHORTEST,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        _draw_route(painter, frame, frame[SHORTEST], *_core(frame))

    def keys(self, frame: Frame) -> list[Key]:
        steps = counted(frame[SHORTEST].steps, "arrow")
        return [Key(f"a plain search's shortest: {steps}", _swatch(*_core(frame)))] * _is_in_view(
            frame, frame[SHORTEST]
        )


def _is_in_view(frame: Frame, route: Route) -> bool:
    tolerance = _tolerance(frame)
    return bool(route.tangle(frame.in_view, tolerance)) or len(route.segments(frame.in_view, tolerance)) > 0


def _tolerance(frame: Frame) -> float:
    return 2.5 / (frame.scale * frame.pixel_ratio)


def _lies_under_links(frame: Frame) -> bool:
    return frame.scale >= 2 * ARROWS_FROM and not frame.drawn.isdisjoint(("arrows", "walls"))


def _band(frame: Frame) -> tuple[str, float]:
    """Close up it is pale and wider than an arrowhead, so that the links show on it."""
    if _lies_under_links(frame):
        return frame.theme.path_band, 1.3 * frame.scale**0.68
    return frame.theme.path, max(0.5 * frame.scale, 2.0 + (frame.document.view == FLOW))


def _core(frame: Frame) -> tuple[str, float]:
    """Narrower than the path, so that both show where they run together."""
    ink = frame.theme.shortest_band if _lies_under_links(frame) else frame.theme.accent
    return ink, max(0.55 * _band(frame)[1], 1.5)


def _swatch(ink: str, width: float) -> Swatch:
    stroke = pen(ink, min(width, 8))
    return lambda painter, rect: draw_segments(painter, swatch_line(rect.adjusted(2, 0, -2, 0)), stroke)


def _draw_route(painter: QPainter, frame: Frame, route: Route, ink: str, width: float) -> None:
    tolerance = _tolerance(frame)
    if frame.scale < 2 and (cells := route.tangle(frame.in_view, tolerance)):
        draw_pyramid(painter, frame, cells, ramp("", ink), graded=False)
        return
    segments = frame.points(route.segments(frame.in_view, tolerance))
    if frame.vector or len(segments) <= _MAX_STROKED or frame.scale >= _ALWAYS_STROKED_FROM:
        draw_segments(painter, segments, pen(ink, width))
    else:
        _plot(painter, frame, segments, ink, width)


def _spread(segments: Array, counts: Array) -> Array:
    """Cut each segment into its count of equal pieces. Returns where each piece starts."""
    steps = np.repeat((segments[:, 2:] - segments[:, :2]) / counts[:, None], counts, axis=0)
    along = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    starts: Array = np.repeat(segments[:, :2], counts, axis=0) + steps * along[:, None]
    return starts


def _plot(painter: QPainter, frame: Frame, segments: Array, ink: str, width: float) -> None:
    ratio = frame.pixel_ratio
    brush = max(round(width * ratio), 1)
    columns, rows = (
        int(frame.viewport.width * ratio) + 2 * brush,
        int(frame.viewport.height * ratio) + 2 * brush,
    )
    segments = segments * ratio + (brush / 2 + 0.5)
    upright = (segments[:, 0] == segments[:, 2]) | (segments[:, 1] == segments[:, 3])
    segments[upright] = np.clip(segments[upright], 0, (columns, rows) * 2)  # only these can be very long
    lengths = np.maximum(abs(segments[:, 2] - segments[:, 0]), abs(segments[:, 3] - segments[:, 1]))
    starts = _spread(segments, np.maximum(np.ceil(lengths), 1).astype(int))
    xs, ys = starts.astype(np.int32).T
    inside = (xs >= 0) & (xs < columns) & (ys >= 0) & (ys < rows)
    plotted = np.zeros((rows, columns), np.uint8)
    plotted[ys[inside], xs[inside]] = 255
    reach = 1
    while reach < brush:  # thicken by doubling
        shift = min(reach, brush - reach)
        plotted[shift:] |= plotted[:-shift].copy()
        plotted[:, shift:] |= plotted[:, :-shift].copy()
        reach += shift
    draw_codes(painter, frame, plotted, QPointF(-brush, -brush) / ratio, 1 / ratio, ramp("", ink))
