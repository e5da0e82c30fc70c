"""Floors and walls, in three levels of detail: cells, corridors, and shades."""

from enum import Enum, auto
from itertools import compress, product

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array, Bits
from engine.floor import linked
from engine.grid import DIAGONALS, Box, Grid
from gridreach_gui.graphics.cells import MAX_VECTOR_RUNS, draw_codes, draw_pyramid, ramp
from gridreach_gui.graphics.drawing import draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.arrow_shapes import EAST, SOUTH, SOUTH_EAST, SOUTH_WEST, link_kinds, link_states
from gridreach_gui.layers.arrows import ARROWS_FROM, opacity
from gridreach_gui.layers.base import Key, Layer, Swatch, area_swatch
from gridreach_gui.layers.walls import WALLS_FROM, WallsLayer
from gridreach_gui.model import boxes
from gridreach_gui.model.pieces import view_of, walls_of
from gridreach_gui.model.pyramid import openness

CORRIDORS_FROM = 2.0  # device pixels a cell
_SAMPLE_SIDE = 512
_WAYS_OUT = "no way out", "one way out", "two ways out", "three ways out", "four or more ways out"


class _Detail(Enum):
    CELLS = auto()
    CORRIDORS = auto()
    SHADES = auto()


class GroundLayer(Layer):
    name = "ground"
    z = 0
    listed = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        grid = frame.document.grid
        if _detail(frame) is _Detail.SHADES:
            draw_pyramid(painter, frame, frame.document.overview, _shades(frame))
        else:
            box = boxes.grown(frame.in_view, 1, grid.bits)
            draw_ground(painter, frame, view_of(grid, box), box, frame.in_view)
        outline = frame.rect(frame.document.bounds).adjusted(-0.5, -0.5, 0.5, 0.5)
        draw_frame(painter, outline, pen(frame.theme.faint))

    def keys(self, frame: Frame) -> list[Key]:
        theme, shades, detail = frame.theme, _shades(frame), _detail(frame)

        def key(label: str, code: int) -> Key:
            return Key(label, area_swatch(QColor.fromRgba(shades[code]), theme))

        if detail is _Detail.SHADES:
            return [key(label, code) for label, code in _shades_in_view(frame)]
        floor = ~boxes.cut(walls_of(frame.document.grid), frame.in_view)
        is_bare = bool((floor > linked(frame.document.grid.bits, frame.in_view)).any())
        if detail is _Detail.CELLS:
            return [key("wall cell", 0)] * (not floor.all()) + [key("bare floor", 255)] * is_bare
        bare = Key("bare floor", _specks_swatch(shades, theme))
        kinds = link_kinds(frame.document.grid.bits, frame.in_view)
        keys = key("wall", 0), key("one-way", 127), key("open", 255), bare
        return list(compress(keys, (kinds.closed, kinds.one_way, floor.any(), is_bare)))


def _shades_in_view(frame: Frame) -> list[tuple[str, int]]:
    """Walls, and the ends of the scale of floors. Sampled, since from afar no lone cell shows."""
    grid, step = frame.document.grid, max(boxes.size(frame.in_view)) // _SAMPLE_SIDE | 1
    bits, walls = (boxes.cut(cells, frame.in_view)[::step, ::step] for cells in (grid.bits, walls_of(grid)))
    counts = np.flatnonzero(np.bincount(np.minimum(np.bitwise_count(bits[~walls]), 4))).tolist()
    some = [count for count in counts if count]
    named = sorted({*counts[:1], *some[:1], *some[-1:]})
    shades = openness(np.array([0, 1, 3, 7, 15], np.uint8)).tolist()
    return [("wall", 0)] * bool(walls.any()) + [(_WAYS_OUT[count], shades[count]) for count in named]


def _specks_swatch(shades: tuple[int, ...], theme: Theme) -> Swatch:
    """Among corridors, a cell with no link is a speck."""

    def draw(painter: QPainter, rect: QRectF) -> None:
        area_swatch(QColor.fromRgba(shades[0]), theme)(painter, rect)
        for dx, dy in product((-6.5, -1.5, 3.5), (-4, 1)):
            speck = QRectF(rect.center().x() + dx, rect.center().y() + dy, 3, 3)
            painter.fillRect(speck, QColor.fromRgba(shades[255]))

    return draw


def _is_close(frame: Frame) -> bool:
    """Whether another layer shows the links."""
    return frame.scale >= (WALLS_FROM if WallsLayer.name in frame.drawn else ARROWS_FROM)


def _detail(frame: Frame) -> _Detail:
    if _is_close(frame):
        return _Detail.CELLS
    if frame.scale * frame.pixel_ratio < CORRIDORS_FROM:
        return _Detail.SHADES
    if frame.vector:  # each change of cell costs a few shapes
        bits = boxes.cut(frame.document.grid.bits, frame.in_view)
        if np.count_nonzero(bits[:, 1:] != bits[:, :-1]) > MAX_VECTOR_RUNS:
            return _Detail.SHADES
    return _Detail.CORRIDORS


def _shades(frame: Frame) -> tuple[int, ...]:
    """From a wall to an open floor."""
    theme, is_close = frame.theme, _is_close(frame)
    if WallsLayer.name in frame.drawn:
        return ramp(theme.wall if is_close and frame.document.has_diagonals else theme.text, theme.floor)
    if opacity(frame) < 1:
        return ramp(theme.faint_wall, theme.floor)
    if is_close:
        return ramp(theme.wall, theme.floor)
    return ramp(theme.far_wall, theme.far_floor)


def draw_ground(painter: QPainter, frame: Frame, piece: Grid, box: Box, shown: Box) -> None:
    """`piece` holds the cells of `box`, of which those in `shown` are drawn."""
    floor = ~walls_of(piece) * np.uint8(255)
    inner = boxes.shifted(shown, -box[0], -box[1])
    corner = frame.rect(shown).topLeft()
    if _is_close(frame):
        draw_codes(painter, frame, boxes.cut(floor, inner), corner, frame.scale, _shades(frame))
    else:
        doubled = 2 * inner[0], 2 * inner[1], 2 * inner[2] + 1, 2 * inner[3] + 1
        corridors = boxes.cut(_corridors(piece.bits, floor), doubled)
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
