"""What a layer is."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.arrays import Array
from gridreach_gui.graphics.drawing import colour, draw_edges, draw_frame, draw_markers, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import draw_badge
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.derived import Derived
from gridreach_gui.model.views import VIEWS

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
    digit = ""  # switches it, with Alt
    z = 50  # the ground is at 0, the path at 4, the arrows at 5, s and t at 90
    views: tuple[str, ...] = tuple(VIEWS)  # in which it is on at first
    also_offered: tuple[str, ...] = ()  # the other views whose panel has its switch
    listed = True  # has a switch in the Layers panel and the View menu
    from_answer = False  # drawn only with an answer, and faintly while that is out of date
    needs: tuple[Derived[Any], ...] = ()  # worked out only while the layer is shown
    hides: tuple[str, ...] = ()  # the layers that give way while this one has content

    def paint(self, painter: QPainter, frame: Frame) -> None:
        """Draw what is in view. The painter is antialiased, and is restored afterwards."""
        raise NotImplementedError

    def keys(self, frame: Frame) -> list[Key]:
        """Of what `paint` has just drawn, at this zoom. A symbol that is not in the picture gets none."""
        return []

    def note(self, frame: Frame) -> str:
        """A sentence for the Layers panel on what the picture shows."""
        return ""

    def has_content(self, frame: Frame) -> bool:
        """Whether the layer belongs in this picture, and so in its legend."""
        return all(map(frame.has, self.needs))


def thinned(points: Array, frame: Frame, spacing: float) -> Array:
    """Of n×2 pixels near the view, the first in each square of side `spacing`, to keep markers apart."""
    if not len(points):
        return points
    squares = ((points - frame.viewport.to_pixel(0, 0)) // spacing).astype(np.intp)
    squares -= squares.min(axis=0)
    first = np.full(squares.max(axis=0) + 1, len(points))
    np.minimum.at(first, tuple(squares.T), np.arange(len(points)))
    return points.take(first[first < len(points)], axis=0)


def thinned_in_view(frame: Frame, cells: Array, spacing: float) -> Array:
    return thinned(frame.segments(np.hstack([cells, cells]))[:, :2], frame, spacing)


def marker_swatch(
    shape: str, fill: str, outline: str = "", radius: float = 4.0, width: float = 1.0
) -> Swatch:
    return lambda painter, rect: draw_markers(
        painter, np.array([rect.center().toTuple()]), shape, radius, fill, outline, width
    )


def box_swatch(stroke: QPen | None, fill: QColor, inset: int = 2) -> Swatch:
    """`inset` is its margin on the left and on the right."""
    outline = stroke or QPen(Qt.PenStyle.NoPen)
    return lambda painter, rect: draw_frame(painter, rect.adjusted(inset, 2, -inset, -2), outline, fill)


def area_swatch(fill: QColor, theme: Theme) -> Swatch:
    return box_swatch(pen(theme.faint, 0.8), fill, 3)


def swatch_line(rect: QRectF) -> Array:
    """A segment across the middle of a swatch."""
    return np.array([[rect.left() + 2, rect.center().y(), rect.right() - 2, rect.center().y()]])


def line_swatch(stroke: QPen) -> Swatch:
    return lambda painter, rect: draw_segments(painter, swatch_line(rect), stroke)


def arrow_swatch(stroke: QPen, head: float = 8, at: float = 0.55) -> Swatch:
    return lambda painter, rect: draw_edges(painter, swatch_line(rect), stroke, head, at)


def tint_key(label: str, ink: str, opacity: float) -> Key:
    return Key(label, box_swatch(None, colour(ink, opacity)))


def badge_key(label: str, text: str, outline: str, theme: Theme) -> Key:
    return Key(
        label, lambda p, rect: draw_badge(p, np.array(rect.center().toTuple()), text, outline, theme, 10)
    )


def faded(key: Key, opacity: float) -> Key:
    def draw(painter: QPainter, rect: QRectF) -> None:
        painter.setOpacity(opacity)
        key.swatch(painter, rect)

    return key._replace(swatch=draw)
