"""What the walkthrough adds to the whole grid, beyond the layers of the Algorithm view."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.arrays import Array
from engine.grid import Box
from gridreach_gui.core.values.gadgets import GADGETS
from gridreach_gui.graphics.cells import draw_pyramid, ramp
from gridreach_gui.graphics.drawing import colour, draw_frame, draw_markers, draw_segments, pen, sides_of
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import (
    HIDDEN,
    Key,
    Layer,
    area_swatch,
    line_swatch,
    marker_swatch,
    thinned_in_view,
)
from gridreach_gui.model.pyramid import Pyramid

_DOTS_FROM = 12  # pixels a cell
_FEW = 200
_TINT = 0.22


class MarksLayer(Layer):
    """A plain search's marks: a dot on each cell that s reaches, or from afar a tint."""

    name = "marks"

    def __init__(self, reached: Pyramid) -> None:
        self._reached = reached

    def paint(self, painter: QPainter, frame: Frame) -> None:
        ink = frame.theme.source
        if frame.scale < _DOTS_FROM:
            draw_pyramid(painter, frame, self._reached, ramp("", ink, 2 * _TINT))
        else:
            cells = np.argwhere(self._reached.window(0, frame.in_view).T) + frame.in_view[:2]
            draw_markers(painter, frame.points(cells), "circle", min(0.17 * frame.scale, 8), ink)

    def keys(self, frame: Frame) -> list[Key]:
        ink = frame.theme.source
        far = area_swatch(colour(ink, 2 * _TINT), frame.theme)
        return [Key("marked cell", far if frame.scale < _DOTS_FROM else marker_swatch("circle", ink))]


class BordersLayer(Layer):
    """The lines that blocks share, more strongly than the Blocks layer draws them, and one block tinted."""

    name = "borders"

    def __init__(self, block: Box) -> None:
        self._block = block

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets, ink = frame[GADGETS], frame.theme.block
        # The blocks of a grid that is a single line would have no area.
        spread = 0.5 * np.array([-1, -1, 1, 1]) * ((gadgets.width == 1, gadgets.height == 1) * 2)
        x0, y0, x1, y1 = self._block + spread
        draw_frame(painter, QRectF(frame.point(x0, y0), frame.point(x1, y1)), pen(ink), colour(ink, _TINT))
        side, blocks = gadgets.block_side * frame.scale, gadgets.blocks(frame.around)
        if side < 2 or len(blocks) > frame.viewport.width * frame.viewport.height / 4:
            frame.remarks[self.name] = HIDDEN
            return
        lines = sides_of(frame.corners(gadgets.overlay.blocks[blocks] + spread))
        draw_segments(painter, lines, pen(ink, min(max(side / 60, 0.5), 3.5)))

    def keys(self, frame: Frame) -> list[Key]:
        return [Key("border of a block", line_swatch(pen(frame.theme.block, 3)))]


class DotsLayer(Layer):
    """Rim cells at which a token has been."""

    name = "dots"

    def __init__(self, cells: Array, label: str) -> None:
        self._cells, self._label = cells, label

    def paint(self, painter: QPainter, frame: Frame) -> None:
        radius, theme = min(max(0.2 * frame.scale, 3.2 if len(self._cells) < _FEW else 2), 7), frame.theme
        draw_markers(painter, thinned_in_view(frame, self._cells, radius), "circle", radius, theme.tour)

    def keys(self, frame: Frame) -> list[Key]:
        return [Key(self._label, marker_swatch("circle", frame.theme.tour))] * bool(len(self._cells))


class VeilLayer(Layer):
    """Pales the grid, so that what is drawn over it stands out."""

    name = "veil"
    hides = ("ground",)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        painter.fillRect(frame.rect(frame.in_view), colour(frame.theme.floor, 0.65))
