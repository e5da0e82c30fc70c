"""What a layer is."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPen

from engine.arrays import Array
from gridreach_gui.core.solving.details import Detail
from gridreach_gui.graphics.drawing import draw_markers, draw_segments
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme

HIDDEN = "zoom in"  # the remark of a layer that has drawn nothing, for lack of room

Swatch = Callable[[QPainter, QRectF], None]


class Key(NamedTuple):
    """One entry of the legend."""

    label: str
    swatch: Swatch  # draws a sample in a rectangle of about 22×16 pixels


class Layer:
    name = ""
    title = ""
    tip = ""
    z = 50  # the grid is at 0, the path at 40, s and t at 90
    shown = True  # at first
    listed = True  # has a switch in the Layers panel and the View menu
    from_answer = False  # drawn only with an answer, and faintly while that is out of date
    needs: tuple[Detail[Any], ...] = ()  # worked out only while the layer is shown
    hides: tuple[str, ...] = ()  # the layers that give way while this one has content

    def paint(self, painter: QPainter, frame: Frame) -> None:
        """Draw what is in view. The painter is antialiased, and is restored afterwards."""
        raise NotImplementedError

    def keys(self, theme: Theme) -> list[Key]:
        return []

    def has_content(self, frame: Frame) -> bool:
        """Whether the layer belongs in this picture, and so in its legend."""
        return all(map(frame.has, self.needs))


def thinned(points: Array, frame: Frame, spacing: float) -> Array:
    """One of the n×2 pixels from each square of side `spacing`, so that markers do not run together."""
    squares = ((points - frame.viewport.to_pixel(0, 0)) // spacing).astype(np.int64)
    return points.take(np.unique(squares[:, 0] << 32 | squares[:, 1], return_index=True)[1], axis=0)


def marker_swatch(
    shape: str, fill: str, outline: str = "", radius: float = 4.0, width: float = 1.0
) -> Swatch:
    def draw(painter: QPainter, rect: QRectF) -> None:
        centre = np.array([[rect.center().x(), rect.center().y()]])
        draw_markers(painter, centre, shape, radius, fill, outline, width)

    return draw


def swatch_line(rect: QRectF) -> Array:
    """A segment across the middle of a swatch."""
    return np.array([[rect.left() + 2, rect.center().y(), rect.right() - 2, rect.center().y()]])


def line_swatch(stroke: QPen) -> Swatch:
    return lambda painter, rect: draw_segments(painter, swatch_line(rect), stroke)
