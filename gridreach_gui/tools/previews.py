"""Showing what a tool would do: to cells, or to each link as arrows or as walls and doors."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from engine.grid import Box, Cell, Grid
from gridreach_gui.graphics.drawing import (
    arrowheads,
    colour,
    draw_frame,
    draw_markers,
    draw_rounded,
    draw_segments,
    fill_polygons,
    pen,
)
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import write
from gridreach_gui.layers.arrow_shapes import draw_one_way, draw_two_way, line_width
from gridreach_gui.layers.arrows import ARROWS_FROM, draw_arrows
from gridreach_gui.layers.ends import EndsLayer
from gridreach_gui.layers.ground import CORRIDORS_FROM, draw_ground
from gridreach_gui.layers.walls import WallsLayer
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.model.lines import wall_of
from gridreach_gui.model.links import Stroke
from gridreach_gui.model.pieces import laid_in
from gridreach_gui.model.strokes import Link
from gridreach_gui.model.views import MAZE

_POSTS_WITHIN = 4  # cells


def highlight_cell(painter: QPainter, frame: Frame, cell: Cell, ink: str, opacity: float = 0.13) -> None:
    draw_rounded(painter, frame.rect(cell * 2), frame.scale / 6, colour(ink, opacity))


def preview_cells(painter: QPainter, frame: Frame, box: Box, new_cells: Callable[[Grid, Box], Grid]) -> None:
    """Draw `box` as it would be. `new_cells` is given the grid, and the part of `box` in view."""
    grid = frame.document.grid
    near = frame.visible and boxes.overlap(boxes.grown(frame.visible, 2, grid.bits), box)
    if near and frame.scale * frame.pixel_ratio >= CORRIDORS_FROM:
        around, piece = laid_in(grid, near[:2], new_cells(grid, near))
        painter.save()
        painter.setClipRect(frame.rect(near), Qt.ClipOperation.IntersectClip)
        draw_ground(painter, frame, piece, around, near)
        if frame.document.view == MAZE:
            moved = frame.viewport.panned(around[0] * frame.scale, around[1] * frame.scale)
            WallsLayer().paint(painter, Frame(Document(piece), frame.theme, moved, frame.pixel_ratio))
        elif frame.scale >= ARROWS_FROM:
            draw_arrows(painter, frame, piece.bits, around)
        painter.restore()
        painter.save()
        painter.setOpacity(1)
        EndsLayer().paint(painter, frame)
        painter.restore()


def outline_box(painter: QPainter, frame: Frame, box: Box, ink: str) -> None:
    """A tinted rectangle with its size beside it."""
    rect = frame.rect(box)
    draw_frame(painter, rect, pen(ink, 1.5), colour(ink, 0.1))
    text = "{} × {}".format(*boxes.size(box))
    label = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-6, -2, 6, 2)
    corner = rect.bottomRight() + QPointF(0, label.height() + 4)
    label.moveBottomRight(
        QPointF(min(corner.x(), frame.viewport.width), min(corner.y(), frame.viewport.height))
    )
    draw_rounded(painter, label, 4, ink)
    write(painter, label, text, frame.theme.on_accent, painter.font())


def preview_arrows(painter: QPainter, frame: Frame, stroke: Stroke) -> None:
    theme, scale = frame.theme, max(frame.scale, 12)
    one = _segments(frame, _one_way(stroke))
    two = _segments(frame, [link for link in stroke.changed if all(stroke.after(link))])
    gone = _segments(frame, [link for link in _closed(stroke) if any(stroke.before(link))])
    draw_segments(painter, np.concatenate([one, two]), pen(theme.accent_tint, 1.1 * scale**0.68, 0.9))
    draw_one_way(painter, one, scale, theme.accent)
    draw_two_way(painter, two, scale, theme.accent)
    _strike_out(painter, frame, gone, line_width(scale) + 1.5)


def preview_walls(painter: QPainter, frame: Frame, stroke: Stroke) -> None:
    sides = {link for link in stroke.changed if link[0][0] == link[1][0] or link[0][1] == link[1][1]}
    opened = [link for link in sides if all(stroke.after(link)) and not all(stroke.before(link))]
    draw_wall_lines(painter, frame, _walls(frame, [link for link in _closed(stroke) if link in sides]), 0.85)
    _strike_out(painter, frame, _walls(frame, opened), _wall_width(frame))
    doors = _segments(frame, _one_way(stroke))
    fill_polygons(painter, arrowheads(doors, 0.4 * max(frame.scale, 12)), QColor(frame.theme.accent))


def draw_wall_lines(painter: QPainter, frame: Frame, segments: Array, opacity: float, ink: str = "") -> None:
    draw_segments(painter, segments, pen(ink or frame.theme.accent, _wall_width(frame), opacity))


def draw_posts(painter: QPainter, frame: Frame, cell: Cell) -> None:
    """The corners round `cell`. An open floor shows nothing else of where walls can stand."""
    x0, y0, x1, y1 = boxes.grown(cell * 2, _POSTS_WITHIN, frame.document.grid.bits)
    corners = np.mgrid[x0 : x1 + 2, y0 : y1 + 2].reshape(2, -1).T - 0.5
    painter.save()
    painter.setOpacity(0.35)
    draw_markers(painter, frame.points(corners), "circle", min(frame.scale / 12, 2.2), frame.theme.text)
    painter.restore()


def _wall_width(frame: Frame) -> float:
    return 0.09 * frame.scale + 2


def _one_way(stroke: Stroke) -> list[Link]:
    states = ((link, *stroke.after(link)) for link in stroke.changed)
    return [link if along else link[::-1] for link, along, against in states if along != against]


def _closed(stroke: Stroke) -> list[Link]:
    return [link for link in stroke.changed if not any(stroke.after(link))]


def _segments(frame: Frame, links: list[Link]) -> Array:
    return frame.points(np.array(links).reshape(-1, 4))


def _walls(frame: Frame, links: list[Link]) -> Array:
    return frame.points(np.array([wall_of(link) for link in links]).reshape(-1, 4))


def _strike_out(painter: QPainter, frame: Frame, segments: Array, width: float) -> None:
    theme, middles = frame.theme, (segments[:, :2] + segments[:, 2:]) / 2
    draw_segments(painter, segments, pen(theme.target, width, 0.7))
    draw_markers(painter, middles, "cross", max(frame.scale, 12) ** 0.5, theme.target, theme.floor)
