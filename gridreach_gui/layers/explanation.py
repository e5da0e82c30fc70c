"""Why the answer is no: what s reaches, what reaches t, and the arrows that would join them."""

import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from gridreach_gui.core.solving.details import REGIONS, REPAIR
from gridreach_gui.graphics.cells import draw_pyramid, ramp, runs
from gridreach_gui.graphics.drawing import arrowheads, colour, draw_markers, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, Layer, Swatch, swatch_line, thinned
from gridreach_gui.model.pyramid import Pyramid
from gridreach_gui.model.route import meeting

_HATCH_PIXELS = 13
_FEW = 3
_TINT = 0.2


class RegionsLayer(Layer):
    name = "regions"
    title = "Why not"
    tip = "When there is no path: the cells that s reaches, and the cells that reach t."
    z = 2
    from_answer = True
    needs = (REGIONS,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        regions, theme = frame.detail(REGIONS), frame.theme
        for mask, ink, rising in (
            (regions.reached, theme.source, True),
            (regions.reaching, theme.target, False),
        ):
            strength = _TINT if frame.scale >= 6 else 2 * _TINT
            draw_pyramid(painter, frame, frame.visible, mask, ramp("", ink, strength))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, frame.vector)
            draw_segments(painter, _hatching(frame, mask, rising), pen(ink, 1 / frame.pixel_ratio, 0.33))

    def keys(self, theme: Theme) -> list[Key]:
        return [
            Key("s reaches", _hatch_swatch(theme.source, rising=True)),
            Key("reaches t", _hatch_swatch(theme.target, rising=False)),
        ]


def _hatching(frame: Frame, mask: Pyramid, rising: bool) -> Array:
    """Slanted lines over the masked cells, so that the two regions differ by more than colour."""
    assert frame.visible
    level = round(math.log2(_HATCH_PIXELS / frame.scale))  # a hatched square is 2^level cells wide
    stored = min(max(level, 0), mask.top_level)
    repeat = 1 << max(-level, 0)
    inside = (mask.window(stored, frame.visible) > 60).repeat(repeat, axis=0).repeat(repeat, axis=1)
    height, width = inside.shape
    # Shear the rows, so that each diagonal becomes a column.
    rows = np.arange(height)[:, None]
    sheared = np.zeros((height, width + height), bool)
    sheared[rows, np.arange(width) + (rows if rising else height - 1 - rows)] = inside
    diagonal, top, bottom = runs(sheared.T)
    bottom = bottom + 1
    x0, x1 = (diagonal + 1 - y if rising else diagonal - height + 1 + y for y in (top, bottom))
    corner = np.array(frame.visible[:2] * 2) >> stored << stored
    return frame.points(np.stack([x0, top, x1, bottom], axis=1) * ((1 << stored) / repeat) + corner - 0.5)


def _hatch_swatch(ink: str, rising: bool) -> Swatch:
    def draw(painter: QPainter, rect: QRectF) -> None:
        box = QRectF(rect.center().x() - 9, rect.center().y() - 6, 18, 12)
        painter.fillRect(box, colour(ink, _TINT))
        start, end = (box.bottom(), box.top()) if rising else (box.top(), box.bottom())
        lines = [(box.left() + shift, start, box.left() + shift + 12, end) for shift in (0, 6)]
        draw_segments(painter, np.array(lines), pen(ink))

    return draw


class RepairLayer(Layer):
    name = "repair"
    title = "Arrows to add"
    tip = "When there is no path: the fewest new arrows that would make one."
    z = 70
    from_answer = True
    needs = (REPAIR,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        arrows = frame.detail(REPAIR)
        segments = frame.points(meeting(arrows, frame.visible))
        if len(arrows) > _FEW:  # on a grid that is only begun, a long trail must not pass for painted arrows
            painter.setOpacity(0.5 * painter.opacity())
        if frame.scale >= 12:
            _draw_missing(painter, segments, frame.scale, frame.theme)
        # One arrow is hard to find among many, so a ring marks the place.
        if frame.scale < 12 or len(arrows) <= _FEW:
            radius = max(0.72 * frame.scale, 6)
            middles = thinned((segments[:, :2] + segments[:, 2:]) / 2, frame, 2 * radius)
            draw_markers(painter, middles, "circle", radius, "", frame.theme.text, 1.6)

    def keys(self, theme: Theme) -> list[Key]:
        return [
            Key("arrow to add", lambda painter, rect: _draw_missing(painter, swatch_line(rect), 18, theme))
        ]


def _draw_missing(painter: QPainter, segments: Array, scale: float, theme: Theme) -> None:
    width = 0.6 + scale**0.6 / 4
    draw_segments(painter, segments, pen(theme.path, width * 3.6, 0.55))
    dotted = pen(theme.text, width)
    dotted.setDashPattern([0.1, 1.9])
    draw_segments(painter, segments, dotted)
    fill_polygons(painter, arrowheads(segments, width * 4.2, at=0.58), QColor(theme.text))
