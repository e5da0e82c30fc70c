"""The grid's links."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from engine.arrays import Array, Bits
from engine.grid import DIAGONALS, Box
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers import arrow_shapes as shapes
from gridreach_gui.layers import tiles
from gridreach_gui.layers.base import HIDDEN, Key, Layer, faded, swatch_line
from gridreach_gui.model import boxes
from gridreach_gui.model.views import ALGORITHM, DRAW, FLOW, MAZE

ARROWS_FROM = 6.0  # pixels a cell
_FADED_FROM = 10.0
_OPACITY_WITH = {"vertices": 0.22, "edges": 0.22, "drainage": 0.7, "directions": 0.7}  # by layer


class ArrowsLayer(Layer):
    name = "arrows"
    title = "Arrows"
    tip = "The grid's links."
    digit = "1"
    z = 5
    views = (DRAW, ALGORITHM, FLOW)
    also_offered = (MAZE,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        if frame.scale >= (_FADED_FROM if opacity(frame) < 1 else ARROWS_FROM):
            box = boxes.grown(frame.visible, 1, frame.document.grid.bits)
            painter.setOpacity(opacity(frame))
            draw_arrows(painter, frame, boxes.cut(frame.document.grid.bits, box), box)
        else:
            frame.remarks[self.name] = HIDDEN

    def keys(self, frame: Frame) -> list[Key]:
        theme = frame.theme
        keys = [
            Key("one-way", lambda p, rect: shapes.draw_one_way(p, swatch_line(rect), 22, theme.one_way)),
            Key("two-way", lambda p, rect: shapes.draw_two_way(p, swatch_line(rect), 22, theme.two_way)),
        ]
        return [faded(key, opacity(frame)) for key in keys]


def opacity(frame: Frame) -> float:
    """The grid fades beneath a picture that stands in for it."""
    return min((_OPACITY_WITH.get(name, 1.0) for name in frame.drawn), default=1.0)


def draw_arrows(painter: QPainter, frame: Frame, bits: Bits, box: Box) -> None:
    """The arrows between the cells of `box`, which `bits` holds."""
    if not tiles.suits_tiles(frame):
        two_way, one_way = (frame.points(found + box[:2] * 2) for found in shapes.links(bits))
        shapes.draw_two_way(painter, two_way, frame.scale, frame.theme.two_way)
        shapes.draw_one_way(painter, one_way, frame.scale, shapes.one_way_ink(frame.theme, frame.scale))
        cells = np.argwhere(np.ones(bits.shape[::-1], bool)) + box[:2]
        shapes.draw_dots(painter, frame.points(cells), frame.scale, frame.theme)
        return
    painter.save()
    painter.setClipRect(frame.rect(box).toRect(), Qt.ClipOperation.IntersectClip)
    tiles.draw_sides(painter, frame, bits, box, _sprite)
    if (bits & DIAGONALS).any():
        tiles.draw_diagonals(painter, frame, bits, box, _sprite)
    painter.restore()


def _sprite(painter: QPainter, link: Array, state: int, scale: float, ratio: float, theme: Theme) -> None:
    link = link + round(shapes.line_width(scale) * ratio) % 2 / 2  # an odd line is sharp on a pixel's centre
    if state == shapes.BOTH:
        shapes.draw_two_way(painter, link, scale, theme.two_way, ratio)
    elif state:
        shapes.draw_one_way(painter, link, scale, shapes.one_way_ink(theme, scale), ratio)
    if link[0, 0] == link[0, 2] or link[0, 1] == link[0, 3]:
        shapes.draw_dots(painter, link.reshape(2, 2), scale, theme, ratio)
