"""Why the answer is no: what s reaches, and what reaches t."""

import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.arrays import Array
from gridreach_gui.core.values.answer import REGIONS
from gridreach_gui.graphics.cells import draw_pyramid, ramp, runs, values_in_view
from gridreach_gui.graphics.drawing import colour, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import Key, Layer, Swatch
from gridreach_gui.model.pyramid import Pyramid
from gridreach_gui.model.views import ALGORITHM, DRAW, FLOW, MAZE

_HATCH_PIXELS = 13
_TINT = 0.2


class RegionsLayer(Layer):
    name = "regions"
    title = "Why not"
    tip = "When there is no path: the cells that s reaches, and the cells that reach t."
    digit = "9"
    z = 2
    views = (DRAW, MAZE, ALGORITHM)
    also_offered = (FLOW,)
    from_answer = True
    needs = (REGIONS,)
    hides = ("sides",)  # one pair of tints is enough

    def paint(self, painter: QPainter, frame: Frame) -> None:
        regions, theme = frame[REGIONS], frame.theme
        for mask, ink, rising in (
            (regions.reached, theme.source, True),
            (regions.reaching, theme.target, False),
        ):
            strength = _TINT if frame.scale >= 6 else 2 * _TINT
            draw_pyramid(painter, frame, mask, ramp("", ink, strength))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, frame.vector)
            draw_segments(painter, _hatching(frame, mask, rising), pen(ink, frame.hairline, 0.33))

    def keys(self, frame: Frame) -> list[Key]:
        regions, theme = frame[REGIONS], frame.theme
        keys = (
            (regions.reached, Key("s reaches", _hatch_swatch(theme.source, rising=True))),
            (regions.reaching, Key("reaches t", _hatch_swatch(theme.target, rising=False))),
        )
        return [key for mask, key in keys if values_in_view(frame, mask).any()]


def _hatching(frame: Frame, mask: Pyramid, rising: bool) -> Array:
    """Slanted lines over the masked cells, so that the two regions differ by more than colour."""
    level = round(math.log2(_HATCH_PIXELS / frame.scale))  # a hatched square is 2^level cells wide
    stored = min(max(level, 0), mask.top_level)
    repeat = 1 << max(-level, 0)
    inside = (mask.window(stored, frame.in_view) > 60).repeat(repeat, axis=0).repeat(repeat, axis=1)
    height, width = inside.shape
    # Shear the rows, so that each diagonal becomes a column.
    rows = np.arange(height)[:, None]
    sheared = np.zeros((height, width + height), bool)
    sheared[rows, np.arange(width) + (rows if rising else height - 1 - rows)] = inside
    diagonal, top, bottom = runs(sheared.T)
    bottom = bottom + 1
    x0, x1 = (diagonal + 1 - y if rising else diagonal - height + 1 + y for y in (top, bottom))
    corner = np.array(frame.in_view[:2] * 2) >> stored << stored
    return frame.points(np.stack([x0, top, x1, bottom], axis=1) * ((1 << stored) / repeat) + corner - 0.5)


def _hatch_swatch(ink: str, rising: bool) -> Swatch:
    def draw(painter: QPainter, rect: QRectF) -> None:
        box = QRectF(rect.center().x() - 9, rect.center().y() - 6, 18, 12)
        painter.fillRect(box, colour(ink, _TINT))
        start, end = (box.bottom(), box.top()) if rising else (box.top(), box.bottom())
        lines = [(box.left() + shift, start, box.left() + shift + 12, end) for shift in (0, 6)]
        draw_segments(painter, np.array(lines), pen(ink))

    return draw
