"""The grid's links."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from engine.arrays import Array, Bits
from engine.grid import Box
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers import arrow_shapes as shapes
from gridreach_gui.layers import tiles
from gridreach_gui.layers.base import HIDDEN, Key, Layer, faded, swatch_line
from gridreach_gui.model import boxes
from gridreach_gui.model.views import ALGORITHM, DRAW, FLOW, MAZE

ARROWS_FROM = 6.0  # pixels a cell
_OVER_PICTURES_FROM = 10.0  # where one of these layers stands in for the links, they need more room
_PICTURES = ("edges", "drainage", "directions")
_OPACITY_UNDER_EDGES = 0.22


class ArrowsLayer(Layer):
    name = "arrows"
    title = "Arrows"
    tip = "The grid's links."
    digit = "1"
    z = 5
    views = (DRAW, ALGORITHM, FLOW)
    also_offered = (MAZE,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if shows_arrows(frame):
            box = boxes.grown(frame.in_view, 1, frame.document.grid.bits)
            painter.setOpacity(opacity(frame))
            draw_arrows(painter, frame, boxes.cut(frame.document.grid.bits, box), box)
        else:
            frame.remarks[self.name] = HIDDEN

    def keys(self, frame: Frame) -> list[Key]:
        theme, kinds = frame.theme, shapes.link_kinds(frame.document.grid.bits, frame.in_view)
        one = Key("one-way", lambda p, rect: shapes.draw_one_way(p, swatch_line(rect), 22, theme.one_way))
        two = Key("two-way", lambda p, rect: shapes.draw_two_way(p, swatch_line(rect), 22, theme.two_way))
        return [faded(key, opacity(frame)) for key in [one] * kinds.one_way + [two] * kinds.two_way]


def shows_arrows(frame: Frame) -> bool:
    least = ARROWS_FROM if frame.drawn.isdisjoint(_PICTURES) else _OVER_PICTURES_FROM
    return ArrowsLayer.name in frame.drawn and frame.scale >= least


def opacity(frame: Frame) -> float:
    """The grid fades beneath the gadgets' edges, which stand in for it."""
    return _OPACITY_UNDER_EDGES if "edges" in frame.drawn else 1.0


def draw_arrows(painter: QPainter, frame: Frame, bits: Bits, box: Box) -> None:
    """The arrows between the cells of `box`, which `bits` holds."""
    if not tiles.suits_tiles(frame):
        two_way, one_way = (frame.points(found + box[:2] * 2) for found in shapes.links(bits))
        theme, scale = frame.theme, frame.scale
        shapes.draw_two_way(painter, two_way, scale, shapes.two_way_ink(theme, scale))
        shapes.draw_one_way(painter, one_way, scale, shapes.one_way_ink(theme, scale))
        cells = np.argwhere(np.ones(bits.shape[::-1], bool)) + box[:2]
        shapes.draw_dots(painter, frame.points(cells), scale, theme)
        return
    painter.save()
    painter.setClipRect(frame.rect(box).toRect(), Qt.ClipOperation.IntersectClip)
    tiles.draw_links(painter, frame, bits, box, _sprite)
    painter.restore()


def _sprite(painter: QPainter, link: Array, state: int, scale: float, ratio: float, theme: Theme) -> None:
    link = link + round(shapes.line_width(scale) * ratio) % 2 / 2  # an odd line is sharp on a pixel's centre
    if state == shapes.BOTH:
        shapes.draw_two_way(painter, link, scale, shapes.two_way_ink(theme, scale), ratio)
    elif state:
        shapes.draw_one_way(painter, link, scale, shapes.one_way_ink(theme, scale), ratio)
    if link[0, 0] == link[0, 2] or link[0, 1] == link[0, 3]:
        shapes.draw_dots(painter, link.reshape(2, 2), scale, theme, ratio)
