"""The Maze view: walls and one-way doors, in the proportions of `engine.puzzles.figure`."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array, Bits
from engine.grid import Box
from gridreach_gui.graphics.cells import runs
from gridreach_gui.graphics.drawing import draw_markers, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers import tiles
from gridreach_gui.layers.arrow_shapes import BOTH, EAST, SOUTH, link_kinds, link_states, links
from gridreach_gui.layers.base import HIDDEN, Key, Layer, line_swatch, swatch_line
from gridreach_gui.model import boxes
from gridreach_gui.model.views import MAZE

WALLS_FROM = 4.0  # pixels a cell

# In cells.
_WALL, _LINE, _DOT = 0.09, 0.05, 0.1
_HEAD = np.array([0.19, -0.15 + 0.17j, -0.07, -0.15 - 0.17j])  # pointing east
_LEAST_HEAD = 12.0  # pixels a cell; a head is never drawn smaller than it is here


class WallsLayer(Layer):
    name = "walls"
    title = "Walls"
    tip = "The grid as it prints. Walls cannot show a diagonal, so a grid that has one is drawn with lines."
    z = 5
    views = (MAZE,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if frame.scale < WALLS_FROM:
            frame.remarks[self.name] = HIDDEN
            return
        box = boxes.grown(frame.in_view, 1, frame.document.grid.bits)
        bits = boxes.cut(frame.document.grid.bits, box)
        if not tiles.suits_tiles(frame):
            _draw_shapes(painter, frame, bits, box)
            return
        painter.setClipRect(_with_outer_wall(frame, box), Qt.ClipOperation.IntersectClip)
        tiles.draw_links(
            painter, frame, bits, box, _line_sprite if frame.document.has_diagonals else _wall_sprite
        )

    def keys(self, frame: Frame) -> list[Key]:
        ink, lines = frame.theme.text, frame.document.has_diagonals

        line = line_swatch(pen(ink, 1 if lines else 2.5))

        def door(painter: QPainter, rect: QRectF) -> None:
            if lines:
                line(painter, rect)
            _draw_heads(painter, swatch_line(rect), 26, ink)

        kinds = link_kinds(frame.document.grid.bits, frame.in_view)
        plain = [Key("two-way", line)] * kinds.two_way if lines else [Key("wall", line)] * kinds.closed
        return plain + [Key("one-way" if lines else "one-way door", door)] * kinds.one_way


def _wall_width(cell: float) -> int:
    return max(round(_WALL * cell), 1)


def _with_outer_wall(frame: Frame, box: Box) -> QRectF:
    """Tiles would also put walls between the cells that lie outside."""
    ratio = frame.pixel_ratio
    side = round(frame.scale * ratio)
    width = _wall_width(side)
    spill, shift = width / 2 / ratio, ((width + side) % 2 - side % 2) / 2 / ratio
    return frame.rect(box).adjusted(-spill, -spill, spill, spill).translated(shift, shift)


def _draw_walls(painter: QPainter, segments: Array, width: float, ink: str) -> None:
    stroke = pen(ink, width)
    stroke.setCapStyle(Qt.PenCapStyle.SquareCap)
    draw_segments(painter, segments, stroke)


def _draw_heads(painter: QPainter, segments: Array, cell: float, ink: str) -> None:
    tails = segments[:, 0] + 1j * segments[:, 1]
    steps = segments[:, 2] + 1j * segments[:, 3] - tails
    share = np.where(steps.real * steps.imag != 0, 0.66, 0.5)  # two diagonals may cross half way
    corners = (tails + share * steps)[:, None] + (steps / abs(steps))[:, None] * _HEAD * cell
    fill_polygons(painter, np.stack([corners.real, corners.imag], axis=2), QColor(ink))


def _wall_sprite(
    painter: QPainter, link: Array, state: int, scale: float, ratio: float, theme: Theme
) -> None:
    side = scale * ratio
    width = _wall_width(side)
    link = link + (width + round(side)) % 2 / 2  # so that walls lie on whole pixels
    if not state:
        middle = link.min() + side / 2
        _draw_walls(
            painter, np.array([[middle, middle, *(link[0, :2] + link[0, 2:]) / 2]]), width, theme.text
        )
    elif state != BOTH:
        _draw_heads(painter, link, max(scale, _LEAST_HEAD) * ratio, theme.text)


def _line_sprite(
    painter: QPainter, link: Array, state: int, scale: float, ratio: float, theme: Theme
) -> None:
    width = max(round(_LINE * scale * ratio), 1)
    link = link + width % 2 / 2
    draw_markers(painter, link.reshape(2, 2), "circle", _DOT * scale * ratio, theme.text)
    if state:
        _draw_walls(painter, link, width, theme.text)
    if state and state != BOTH:
        _draw_heads(painter, link, max(scale, _LEAST_HEAD) * ratio, theme.text)


def _draw_shapes(painter: QPainter, frame: Frame, bits: Bits, box: Box) -> None:
    ink, corner = frame.theme.text, box[:2] * 2
    two_way, one_way = (frame.points(found + corner) for found in links(bits))
    if frame.document.has_diagonals:
        _draw_walls(painter, np.concatenate([two_way, one_way]), _LINE * frame.scale, ink)
        cells = np.argwhere(np.ones(bits.shape[::-1], bool)) + box[:2]
        draw_markers(painter, frame.points(cells), "circle", _DOT * frame.scale, ink)
    else:
        padded = np.pad(bits, 1)
        y, left, right = runs(link_states(padded, SOUTH)[:-1, 1:-1] == 0)
        x, top, bottom = runs(link_states(padded, EAST)[1:-1, :-1].T == 0)
        walls = np.concatenate([np.stack([left, y, right + 1, y], 1), np.stack([x, top, x, bottom + 1], 1)])
        _draw_walls(painter, frame.points(walls + corner - 0.5), _WALL * frame.scale, ink)
    _draw_heads(painter, one_way, frame.scale, ink)
