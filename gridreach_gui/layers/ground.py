"""Floors and walls, in three levels of detail: cells, corridors, and shades."""

from enum import Enum, auto

import numpy as np
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array, Bits
from engine.grid import DIAGONALS, Box
from gridreach_gui.graphics.cells import MAX_VECTOR_RUNS, draw_codes, draw_pyramid, ramp
from gridreach_gui.graphics.drawing import draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.arrow_shapes import EAST, SOUTH, SOUTH_EAST, SOUTH_WEST, link_states
from gridreach_gui.layers.arrows import ARROWS_FROM, opacity
from gridreach_gui.layers.base import Key, Layer, area_swatch
from gridreach_gui.layers.walls import WALLS_FROM, WallsLayer
from gridreach_gui.model import boxes
from gridreach_gui.model.pyramid import openness
from gridreach_gui.model.transforms import incoming

CORRIDORS_FROM = 2.0  # device pixels a cell


class _Detail(Enum):
    CELLS = auto()
    CORRIDORS = auto()
    SHADES = auto()


class GroundLayer(Layer):
    """A wall is a cell with no arrow in or out."""

    name = "ground"
    z = 0
    listed = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        bits = frame.document.grid.bits
        if _detail(frame) is _Detail.SHADES:
            draw_pyramid(painter, frame, frame.visible, frame.document.overview, _shades(frame))
        else:
            box = boxes.grown(frame.visible, 1, bits)
            draw_ground(painter, frame, boxes.cut(bits, box), box, frame.visible)
        outline = frame.rect(frame.document.bounds).adjusted(-0.5, -0.5, 0.5, 0.5)
        draw_frame(painter, outline, pen(frame.theme.two_way))

    def keys(self, frame: Frame) -> list[Key]:
        shades, one_way_out = _shades(frame), int(openness(np.ones(1, np.uint8))[0])
        detail = _detail(frame)
        if detail is _Detail.CELLS and (shades[0] == shades[255] or not _shows_a_wall(frame)):
            return []
        labels = {
            _Detail.CELLS: {0: "wall cell"},
            _Detail.CORRIDORS: {0: "wall", 127: "one-way", 255: "open"},
            _Detail.SHADES: {0: "no way out", one_way_out: "one", 255: "four or more"},
        }[detail]
        return [
            Key(label, area_swatch(QColor.fromRgba(shades[code]), frame.theme))
            for code, label in labels.items()
        ]


def _shows_a_wall(frame: Frame) -> bool:
    assert frame.visible
    box = boxes.grown(frame.visible, 1, frame.document.grid.bits)
    floor = _floor(boxes.cut(frame.document.grid.bits, box))
    return not boxes.cut(floor, boxes.shifted(frame.visible, -box[0], -box[1])).all()


def _floor(bits: Bits) -> Bits:
    floor: Bits = ((bits | incoming(bits)) != 0) * np.uint8(255)
    return floor


def _is_close(frame: Frame) -> bool:
    """Whether another layer shows the links."""
    return frame.scale >= (WALLS_FROM if WallsLayer.name in frame.drawn else ARROWS_FROM)


def _detail(frame: Frame) -> _Detail:
    assert frame.visible
    if _is_close(frame):
        return _Detail.CELLS
    if frame.scale * frame.pixel_ratio < CORRIDORS_FROM:
        return _Detail.SHADES
    if frame.vector:  # each change of cell costs a few shapes
        bits = boxes.cut(frame.document.grid.bits, frame.visible)
        if np.count_nonzero(bits[:, 1:] != bits[:, :-1]) > MAX_VECTOR_RUNS:
            return _Detail.SHADES
    return _Detail.CORRIDORS


def _shades(frame: Frame) -> tuple[int, ...]:
    """From a wall to an open floor."""
    theme, is_close = frame.theme, _is_close(frame)
    if WallsLayer.name in frame.drawn:
        return ramp(theme.floor if is_close and frame.document.has_diagonals else theme.text, theme.floor)
    if opacity(frame) < 1:
        return ramp(theme.faint_wall, theme.floor)
    if is_close:
        return ramp(theme.wall, theme.floor)
    return ramp(theme.far_wall, theme.far_floor)


def draw_ground(painter: QPainter, frame: Frame, bits: Bits, box: Box, shown: Box) -> None:
    """`bits` holds the cells of `box`, of which those in `shown` are drawn."""
    floor = _floor(bits)
    inner = boxes.shifted(shown, -box[0], -box[1])
    corner = frame.rect(shown).topLeft()
    if _is_close(frame):
        draw_codes(painter, frame, boxes.cut(floor, inner), corner, frame.scale, _shades(frame))
    else:
        doubled = 2 * inner[0], 2 * inner[1], 2 * inner[2] + 1, 2 * inner[3] + 1
        corridors = boxes.cut(_corridors(bits, floor), doubled)
        draw_codes(painter, frame, corridors, corner, frame.scale / 2, _shades(frame))


def _corridors(bits: Bits, floor: Bits) -> Bits:
    """2×2 shades a cell: itself, its links east and south, and the corner between them."""

    def shade(direction: int) -> Array:
        ways = np.bitwise_count(link_states(bits, direction))
        shades: Array = ways * np.uint8(127) + (ways >> 1)  # 0, 127 or 255
        return shades

    east, south = shade(EAST), shade(SOUTH)
    corner = np.zeros_like(bits)
    corner[:-1, :-1] = np.minimum(
        np.minimum(east[:-1], east[1:])[:, :-1], np.minimum(south[:, :-1], south[:, 1:])[:-1]
    )
    if (bits & DIAGONALS).any():
        corner[:, :-1] |= np.maximum(shade(SOUTH_EAST)[:, :-1], shade(SOUTH_WEST)[:, 1:])
    picture = np.empty((2 * bits.shape[0], 2 * bits.shape[1]), np.uint8)
    picture[::2, ::2], picture[::2, 1::2], picture[1::2, ::2], picture[1::2, 1::2] = (
        floor,
        east,
        south,
        corner,
    )
    return picture
