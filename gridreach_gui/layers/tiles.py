"""Links drawn as one image of ready-made tiles, at a cost that follows the pixels and not the links.

A tile is the square between four cell centres.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter

from engine.arrays import Array, Bits
from engine.grid import DIAGONALS, Box
from gridreach_gui.graphics.drawing import draw_image
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.arrow_shapes import BACKWARD, EAST, SOUTH, SOUTH_EAST, SOUTH_WEST, link_states

TILES_UP_TO = 64  # device pixels a cell; beyond it so few cells are in view that shapes are faster

# Draws one link of a tile in device pixels, given as a 1×4 segment from tail to head, with its state, the
# pixels a cell, and the pixel ratio.
Sprite = Callable[[QPainter, Array, int, float, float, Theme], None]

_SIDES = ((0, 0, 1, 0), (0, 1, 1, 1), (0, 0, 0, 1), (1, 0, 1, 1))
_DIAGONALS = ((0, 0, 1, 1), (1, 0, 0, 1))


def suits_tiles(frame: Frame) -> bool:
    return not frame.vector and frame.scale * frame.pixel_ratio <= TILES_UP_TO


def draw_links(painter: QPainter, frame: Frame, bits: Bits, box: Box, sprite: Sprite) -> None:
    """`bits` holds the cells of `box`."""
    padded = np.pad(bits, 1)
    east, south = link_states(padded, EAST), link_states(padded, SOUTH)
    codes = east[:-1, :-1] | east[1:, :-1] << 2 | south[:-1, :-1] << 4 | south[:-1, 1:] << 6
    _draw(painter, frame, codes, box, sprite, _SIDES)
    if (bits & DIAGONALS).any():
        falling, rising = link_states(padded, SOUTH_EAST), link_states(padded, SOUTH_WEST)
        _draw(painter, frame, falling[:-1, :-1] | rising[:-1, 1:] << 2, box, sprite, _DIAGONALS)


def _draw(
    painter: QPainter, frame: Frame, codes: Array, box: Box, sprite: Sprite, links: tuple[Box, ...]
) -> None:
    ratio = frame.pixel_ratio
    side = round(frame.scale * ratio)
    rows = _atlas(side, ratio, frame.theme, sprite, links).reshape(-1, side)
    wanted = codes.astype(np.intp)[:, None, :] * side + np.arange(side)[None, :, None]
    pixels: Array = rows.take(wanted, axis=0)
    height, width = codes.shape[0] * side, codes.shape[1] * side
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied)
    corner = frame.point(box[0] - 1, box[1] - 1) - QPointF(1, 1) * (side % 2 / 2 / ratio)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, abs(side - frame.scale * ratio) > 1e-6)
    draw_image(painter, QRectF(corner, QSizeF(codes.shape[1], codes.shape[0]) * frame.scale), image)


@lru_cache(maxsize=24)
def _atlas(side: int, ratio: float, theme: Theme, sprite: Sprite, links: tuple[Box, ...]) -> Array:
    """Every look of a tile, as `side`×`side` premultiplied pixels. The index has two bits for each link."""

    def pixels(link: Box, state: int) -> Array:
        segment = np.array([link[2:] + link[:2] if state == BACKWARD else link], float) * side
        image = render_image(
            side, side, lambda painter: sprite(painter, segment, state, side / ratio, ratio, theme)
        )
        return np.frombuffer(image.constBits(), np.uint8).copy()

    atlas = np.zeros((1, side * side * 4), np.uint8)
    for link in links:
        states = np.stack([pixels(link, state) for state in range(4)])
        atlas = np.maximum(states[:, None], atlas[None]).reshape(-1, side * side * 4)
    return atlas.view(np.uint32).reshape(-1, side, side)
