"""The Flow view: rivers, directions, and the catchment of t."""

import math
from functools import cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from engine.grid import DX, DY, Cell
from engine.wording import counted
from gridreach_gui.core.values.flow import CATCHMENT, DRAINAGE
from gridreach_gui.graphics.cells import (
    MAX_VECTOR_RUNS,
    draw_codes,
    draw_pyramid,
    outline,
    ramp,
    values_in_view,
)
from gridreach_gui.graphics.drawing import colour, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.arrows import shows_arrows
from gridreach_gui.layers.base import Key, Layer, area_swatch, box_swatch
from gridreach_gui.model import boxes
from gridreach_gui.model.pieces import walls_of
from gridreach_gui.model.views import FLOW

_ARROWS = "→↘↓↙←↖↑↗"
_TINT = 0.16
_UNDER_ARROWS = 140  # of 255
_OUTLINE_PIXELS = 2.0  # the least length of a piece of the catchment's outline
_MOST_PIECES = 12_000


class DrainageLayer(Layer):
    name = "drainage"
    title = "Drainage"
    tip = "How many cells drain through a cell. Flow divides equally at a fork, and a loop is one lake."
    z = 1
    views = (FLOW,)
    needs = (DRAINAGE,)
    hides = ("ground",)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        draw_pyramid(painter, frame, frame[DRAINAGE].shades, _waters(frame.theme, shows_arrows(frame)))

    def keys(self, frame: Frame) -> list[Key]:
        drainage, waters = frame[DRAINAGE], _waters(frame.theme, shows_arrows(frame))
        has_walls = not values_in_view(frame, drainage.shades).all()
        middle = 10 ** int(0.7 * math.log10(drainage.most))
        return [
            Key(
                counted(cells, "cell"),
                area_swatch(QColor.fromRgba(waters[drainage.shade(cells)]), frame.theme),
            )
            for cells in sorted({1, middle, int(drainage.most)})
        ] + [Key("wall", area_swatch(QColor.fromRgba(waters[0]), frame.theme))] * has_walls


@cache
def _waters(theme: Theme, under_arrows: bool) -> tuple[int, ...]:
    """Hillsides stay faint, so that the few cells of a river stand out. No shade may hide an arrow."""
    blues = ramp(theme.floor, theme.stream) + (() if under_arrows else ramp(theme.stream, theme.river))
    strengths = np.clip((np.arange(1, 256) / 255 - 0.08) / 0.77, 0, 1) ** 1.3
    return QColor(theme.wall).rgba(), *(blues[int((len(blues) - 1) * strength)] for strength in strengths)


class DirectionsLayer(Layer):
    name = "directions"
    title = "Directions"
    tip = "Which way each cell's arrows lead, taken together. From afar, of a sample of the cells."
    z = 1
    views = ()
    also_offered = (FLOW,)
    hides = ("ground", "drainage")

    def paint(self, painter: QPainter, frame: Frame) -> None:
        codes, (x0, y0), step = _sample_headings(frame)
        painter.setClipRect(frame.rect(frame.in_view), Qt.ClipOperation.IntersectClip)
        draw_codes(
            painter, frame, codes, frame.point(x0 - 0.5, y0 - 0.5), frame.scale * step, _compass(frame)
        )

    def keys(self, frame: Frame) -> list[Key]:
        labels, inks = [*_ARROWS, "balanced", "no way out", "wall"], _compass(frame)
        return [
            Key(labels[code], area_swatch(QColor.fromRgba(inks[code]), frame.theme))
            for code in np.flatnonzero(np.bincount(_sample_headings(frame)[0].ravel())).tolist()
        ]


def _sample_headings(frame: Frame) -> tuple[Array, Cell, int]:
    """Places in `_compass` for the cells in view, with the first cell and the step between them."""
    step = 1 << max(math.ceil(-math.log2(frame.scale * frame.pixel_ratio)), 0)
    while frame.vector and math.prod(boxes.size(frame.in_view)) > MAX_VECTOR_RUNS * step**2:
        step *= 2
    x0, y0, x1, y1 = frame.in_view
    x0, y0 = x0 - x0 % step, y0 - y0 % step
    grid, sample = frame.document.grid, np.s_[y0 : y1 + 1 : step, x0 : x1 + 1 : step]
    codes = _headings().take(grid.bits[sample]) + walls_of(grid)[sample]  # "wall" follows "no way out"
    return codes, (x0, y0), step


def _compass(frame: Frame) -> list[int]:
    """The colours are closer to the floor's where arrows have to show on them."""
    theme, strength = frame.theme, _UNDER_ARROWS if shows_arrows(frame) else 255
    ways = [ramp(theme.floor, ink)[strength] for ink in theme.compass]
    return ways + [QColor(ink).rgba() for ink in (theme.floor, theme.bad_tint, theme.wall)]


@cache
def _headings() -> Array:
    """For each sum of arrows, its place in `_compass`."""
    ways = np.array(DX) + 1j * np.array(DY)
    total = (np.arange(256)[:, None] >> np.arange(8) & 1) @ (ways / abs(ways))
    headings = np.where(abs(total) < 1e-9, 8, np.round(np.angle(total) / (np.pi / 4)) % 8).astype(np.uint8)
    headings[0] = 9
    return headings


class CatchmentLayer(Layer):
    name = "catchment"
    title = "Catchment of t"
    tip = "The cells that reach t."
    z = 2
    views = (FLOW,)
    needs = (CATCHMENT,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        mask, ink = frame[CATCHMENT].mask, frame.theme.target
        draw_pyramid(painter, frame, mask, ramp("", ink, _TINT))
        level = min(max(math.ceil(math.log2(_OUTLINE_PIXELS / frame.scale)), 0), mask.top_level)
        box = boxes.grown(frame.in_view, 2 << level, mask.cells)
        pieces = outline(mask.window(level, box) > 127)
        if len(pieces) <= _MOST_PIECES:  # a ragged catchment would be all outline
            corner = np.array(box[:2] * 2) >> level << level
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, frame.vector)
            stroke = pen(ink, 2 if len(pieces) < _MOST_PIECES / 6 else 1)
            draw_segments(painter, frame.points(pieces * (1 << level) + corner - 0.5), stroke)

    def keys(self, frame: Frame) -> list[Key]:
        swatch = box_swatch(pen(frame.theme.target, 1.5), colour(frame.theme.target, _TINT))
        key = Key(f"catchment of t: {counted(frame[CATCHMENT].cells, 'cell')}", swatch)
        return [key] if values_in_view(frame, frame[CATCHMENT].mask).any() else []
