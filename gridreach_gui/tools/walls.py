"""Drawing walls: as whole cells, or in the Maze view between cells. A drag from a wall removes walls."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from engine.grid import Cell
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.model import boxes, lines, links
from gridreach_gui.model.links import Stroke
from gridreach_gui.model.strokes import Link, Tracer, link_at, straight_line
from gridreach_gui.tools.base import Pointer
from gridreach_gui.tools.brushes import HEADING_AFTER, LINES_FROM, Brush
from gridreach_gui.tools.previews import draw_wall_lines, highlight_cell

_ON_LINE = 0.3


class WallBrush(Brush):
    name, title, icon, keys = "wall", "Wall", "wall", "W"
    tip = "Click or drag to make cells into walls. Start on a wall to remove walls."
    maze_tip = "Click or drag on lines or in cells. Start on a wall to remove walls."
    yields_to_ends = True

    def stand_in(self, start: Pointer, now: Pointer) -> str | None:
        sees_lines = start is now and self.shows_walls and start.scale >= LINES_FROM
        return "wall-line" if sees_lines and min(map(lines.off_line, start[:2])) <= _ON_LINE else None

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        if not pointer.straight:
            self.dab(self.stroke, pointer)
            self.document.apply(self.stroke.take_edit())
            self.stepped = True

    def walk(self, stroke: Stroke, step: Link) -> None:
        if stroke.step(step):
            self._change(stroke, step, removing=stroke.was_wall(self.start.cell))

    def dab(self, stroke: Stroke, pointer: Pointer) -> None:
        if pointer.inside:
            self._change(stroke, (pointer.cell,), removing=stroke.was_wall(pointer.cell))

    def paint_pointer(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        stroke = self.stroke if pressed else Stroke(self.document.grid)
        if pointer.inside and stroke.was_wall((self.start if pressed else pointer).cell):
            highlight_cell(painter, frame, pointer.cell, frame.theme.floor, 0.8)

    def _change(self, stroke: Stroke, cells: tuple[Cell, ...], removing: bool) -> None:
        bounds = self.document.bounds
        for cell in cells:
            if not removing:
                stroke.make_wall(cell)
            elif stroke.was_wall(cell):
                stroke.make_floor(cell)
                ways = links.around(cell, bounds, self.context.diagonals)
                stroke.change(
                    [way for way in ways if way[1] in cells or not stroke.is_wall(way[1])], links.two_way
                )


class WallLine(Brush):
    """Draws the walls between cells, stepping from corner to corner.

    It has no button. Other tools hand it the drags that run along a line between cells.
    """

    name, title = "wall-line", "Wall"

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._corners: Tracer | None = None  # until the drag has a heading
        self._removing: bool | None = None  # until it has passed a link

    def advance(self, pointer: Pointer) -> list[Link]:
        if self._corners is None and (corner := self._first_corner(pointer)):
            self._corners = Tracer(*corner, lines.corner_bounds(self.document.bounds), diagonals=False)
        return self._corners.advance(pointer.x + 0.5, pointer.y + 0.5) if self._corners else []

    def settle(self) -> list[Link]:
        return self._corners.settle() if self._corners else []

    def line(self, pointer: Pointer) -> list[Link]:
        under = math.floor(pointer.x + 1), math.floor(pointer.y + 1)
        first, last = (
            self._first_corner(pointer),
            boxes.nearest(lines.corner_bounds(self.document.bounds), under),
        )
        return straight_line(first, last, diagonals=False) if first else []

    def walk(self, stroke: Stroke, step: Link) -> None:
        if stroke.steps == 0:
            self._removing = None
        if stroke.step(step) and (link := lines.link_across(step, self.document.bounds)):
            if self._removing is None:
                self._removing = not any(stroke.before(link))
            stroke.change([link], links.open_wall if self._removing else links.erase)

    def dab(self, stroke: Stroke, pointer: Pointer) -> None:
        if link := link_at(pointer.x, pointer.y, self.document.bounds, diagonals=False):
            stroke.change([link], links.erase if any(stroke.before(link)) else links.open_wall)

    def paint_pointer(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        """A stretch from the last corner towards the pointer."""
        if pressed and self._corners:
            x, y = (position - 0.5 for position in self._corners.cell)
            tip = (pointer.x, y) if abs(pointer.x - x) > abs(pointer.y - y) else (x, pointer.y)
            ink = frame.theme.target if self._removing else ""
            if math.dist((x, y), tip) <= 1:
                draw_wall_lines(painter, frame, frame.points(np.array([(x, y, *tip)])), 0.85, ink)

    def _first_corner(self, pointer: Pointer) -> Cell | None:
        if math.dist(self.start[:2], pointer[:2]) < HEADING_AFTER:
            return None
        corner = lines.first_corner(self.start[:2], pointer[:2])
        return boxes.nearest(lines.corner_bounds(self.document.bounds), corner)
