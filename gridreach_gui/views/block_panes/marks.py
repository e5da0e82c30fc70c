"""The marks that the inspector's drawings share with their legends. Points and segments are in pixels."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from engine.arrays import Array
from engine.paper.overlay import KIND_NAMES
from gridreach_gui.graphics.drawing import colour, draw_markers
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, marker_swatch
from gridreach_gui.layers.gadgets import VERTEX_SHAPES


class Halo(NamedTuple):
    """An outline around a vertex."""

    shape: str
    ink: str  # a field of Theme

    def draw(self, painter: QPainter, points: Array, radius: float, theme: Theme) -> None:
        width = min(0.6 + radius / 3.5, 2)
        draw_markers(painter, points, self.shape, radius * 1.45 + 1.2, "", getattr(theme, self.ink), width)

    def key(self, label: str, theme: Theme) -> Key:
        return Key(label, marker_swatch(self.shape, "", getattr(theme, self.ink), 5.5, 1.8))


LOWER, UPPER = Halo("square", "separator"), Halo("diamond", "text")
RELATED, REACHED = Halo("circle", "text"), Halo("circle", "path")


def draw_vertices(painter: QPainter, points: Array, kinds: Array, radius: float, theme: Theme) -> None:
    for kind, name in reversed(list(enumerate(KIND_NAMES))):
        size, outline = radius * (1, 1.05, 0.8)[kind], theme.panel if radius > 2.5 else ""
        draw_markers(
            painter, points[kinds == kind], VERTEX_SHAPES[kind], size, getattr(theme, name), outline, 0.6
        )


def draw_picked(painter: QPainter, points: Array, radius: float, theme: Theme) -> None:
    """Outline a token's start and its goal, or as many of the two as there are points."""
    for point, shape, ink in zip(points, ("circle", "square"), (theme.source, theme.target), strict=False):
        draw_markers(painter, point[None], shape, radius + 4.5, "", ink, 2.6)


def draw_area(painter: QPainter, points: Array, ink: str, opacity: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(ink, opacity))
    painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in points.tolist()]))
