"""The grid itself, in three levels of detail: arrows, corridors, and shades of grey."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPainter

from engine.arrays import Array, Bits
from engine.grid import DIAGONALS, Box
from gridreach_gui.graphics.cells import MAX_VECTOR_RUNS, draw_codes, draw_pyramid, ramp
from gridreach_gui.graphics.drawing import draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers import arrow_shapes as shapes
from gridreach_gui.layers.base import HIDDEN, Key, Layer, marker_swatch, swatch_line
from gridreach_gui.model import boxes
from gridreach_gui.model.transforms import incoming

ARROWS_FROM = 6.0  # pixels a cell
CORRIDORS_FROM = 2.0  # device pixels a cell
_TILES_UP_TO = 64  # device pixels a cell; beyond it so few cells are in view that shapes are faster
_EAST, _SOUTH_EAST, _SOUTH, _SOUTH_WEST = range(4)


class ArrowsLayer(Layer):
    name = "arrows"
    title = "Arrows"
    tip = "The grid. Zoomed out, a lighter cell has more ways out."
    z = 5

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        if frame.scale >= ARROWS_FROM:
            box = boxes.grown(frame.visible, 1, frame.document.grid.bits)
            draw_arrows(painter, frame, boxes.cut(frame.document.grid.bits, box), box)
        else:
            frame.remarks[self.name] = HIDDEN

    def keys(self, theme: Theme) -> list[Key]:
        return [
            Key("one-way", lambda p, rect: shapes.draw_one_way(p, swatch_line(rect), 22, theme.one_way)),
            Key("two-way", lambda p, rect: shapes.draw_two_way(p, swatch_line(rect), 22, theme.two_way)),
            Key("wall", marker_swatch("square", theme.wall, theme.two_way, radius=6)),
        ]


class GroundLayer(Layer):
    """Floors and walls. A wall is a cell with no arrow in or out."""

    name = "ground"
    z = 0
    listed = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        theme, bits = frame.theme, frame.document.grid.bits
        if frame.scale * frame.pixel_ratio < CORRIDORS_FROM or (frame.vector and _too_intricate(frame)):
            draw_pyramid(painter, frame, frame.visible, frame.document.overview, _far_shades(theme))
        else:
            box = boxes.grown(frame.visible, 1, bits)
            draw_ground(painter, frame, boxes.cut(bits, box), box, frame.visible)
        outline = frame.rect(frame.document.bounds).adjusted(-0.5, -0.5, 0.5, 0.5)
        draw_frame(painter, outline, pen(theme.two_way))


def _too_intricate(frame: Frame) -> bool:
    """Whether the corridors would make a vector file too heavy. Each change of cell costs a few shapes."""
    assert frame.visible
    bits = boxes.cut(frame.document.grid.bits, frame.visible)
    return frame.scale < ARROWS_FROM and bool(np.count_nonzero(bits[:, 1:] != bits[:, :-1]) > MAX_VECTOR_RUNS)


def _far_shades(theme: Theme) -> tuple[int, ...]:
    return ramp(theme.far_wall, theme.far_floor)


def draw_ground(painter: QPainter, frame: Frame, bits: Bits, box: Box, shown: Box) -> None:
    """`bits` holds the cells of `box`, of which those in `shown` are drawn."""
    floor = ((bits | incoming(bits)) != 0) * np.uint8(255)
    inner = boxes.shifted(shown, -box[0], -box[1])
    corner = frame.rect(shown).topLeft()
    if frame.scale >= ARROWS_FROM:
        palette = ramp(frame.theme.wall, frame.theme.floor)
        draw_codes(painter, frame, boxes.cut(floor, inner), corner, frame.scale, palette)
    else:
        doubled = 2 * inner[0], 2 * inner[1], 2 * inner[2] + 1, 2 * inner[3] + 1
        corridors = boxes.cut(_corridors(bits, floor), doubled)
        draw_codes(painter, frame, corridors, corner, frame.scale / 2, _far_shades(frame.theme))


def _corridors(bits: Bits, floor: Bits) -> Bits:
    """2×2 shades a cell: itself, its links east and south, and the corner between them."""

    def shade(direction: int) -> Array:
        ways = np.bitwise_count(shapes.link_states(bits, direction))
        shades: Array = ways * np.uint8(127) + (ways >> 1)  # 0, 127 or 255
        return shades

    east, south = shade(_EAST), shade(_SOUTH)
    corner = np.zeros_like(bits)
    corner[:-1, :-1] = np.minimum(
        np.minimum(east[:-1], east[1:])[:, :-1], np.minimum(south[:, :-1], south[:, 1:])[:-1]
    )
    if (bits & DIAGONALS).any():
        corner[:, :-1] |= np.maximum(shade(_SOUTH_EAST)[:, :-1], shade(_SOUTH_WEST)[:, 1:])
    picture = np.empty((2 * bits.shape[0], 2 * bits.shape[1]), np.uint8)
    picture[::2, ::2], picture[::2, 1::2], picture[1::2, ::2], picture[1::2, 1::2] = (
        floor,
        east,
        south,
        corner,
    )
    return picture


def draw_arrows(painter: QPainter, frame: Frame, bits: Bits, box: Box) -> None:
    """The arrows between the cells of `box`, which `bits` holds."""
    if frame.vector or frame.scale * frame.pixel_ratio > _TILES_UP_TO:
        two_way, one_way = (frame.points(found + box[:2] * 2) for found in shapes.links(bits))
        shapes.draw_two_way(painter, two_way, frame.scale, frame.theme.two_way)
        shapes.draw_one_way(painter, one_way, frame.scale, shapes.one_way_ink(frame.theme, frame.scale))
        cells = np.argwhere(np.ones(bits.shape[::-1], bool)) + box[:2]
        shapes.draw_dots(painter, frame.points(cells), frame.scale, frame.theme)
        return
    padded = np.pad(bits, 1)
    east, south = shapes.link_states(padded, _EAST), shapes.link_states(padded, _SOUTH)
    painter.save()
    painter.setClipRect(frame.rect(box).toRect(), Qt.ClipOperation.IntersectClip)
    sides = east[:-1, :-1] | east[1:, :-1] << 2 | south[:-1, :-1] << 4 | south[:-1, 1:] << 6
    _draw_tiles(painter, frame, sides, box, diagonal=False)
    if (bits & DIAGONALS).any():
        falling, rising = shapes.link_states(padded, _SOUTH_EAST), shapes.link_states(padded, _SOUTH_WEST)
        _draw_tiles(painter, frame, falling[:-1, :-1] | rising[:-1, 1:] << 2, box, diagonal=True)
    painter.restore()


def _draw_tiles(painter: QPainter, frame: Frame, codes: Array, box: Box, diagonal: bool) -> None:
    """Assemble one image from ready-made tiles, at a cost that follows the pixels and not the arrows."""
    ratio = frame.pixel_ratio
    side = round(frame.scale * ratio)
    rows = shapes.tiles(side, ratio, frame.theme, diagonal).reshape(-1, side)
    wanted = codes.astype(np.intp)[:, None, :] * side + np.arange(side)[None, :, None]
    pixels: Array = rows.take(wanted, axis=0)
    height, width = codes.shape[0] * side, codes.shape[1] * side
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied)
    corner = frame.point(box[0] - 1, box[1] - 1) - QPointF(1, 1) * (side % 2 / 2 / ratio)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, abs(side - frame.scale * ratio) > 1e-6)
    painter.drawImage(QRectF(corner, QSizeF(codes.shape[1], codes.shape[0]) * frame.scale), image)
