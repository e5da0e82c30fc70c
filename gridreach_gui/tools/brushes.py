"""The tools that work link by link along a drag."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from gridreach_gui.graphics.drawing import draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.model import boxes, lines, links
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.links import Stroke
from gridreach_gui.model.strokes import Link, Tracer, link_at, straight_line
from gridreach_gui.tools.base import Pointer, Tool
from gridreach_gui.tools.previews import (
    draw_posts,
    draw_wall_lines,
    highlight_cell,
    preview_arrows,
    preview_walls,
)

LINKS_FROM = 4  # pixels a cell; below this, single links cannot be aimed at
LINES_FROM = 6  # and below this, the lines between cells
HEADING_AFTER = 0.3  # cells that a drag must cover before its direction is trusted
_ON_LINE = 0.2  # cells from the line between two cells, within which the pointer is on it


class Brush(Tool):
    """A drag changes the links it follows, a click the nearest one, and a Shift-drag a straight line.

    A subclass says what a step of a drag does (`walk`) and what a click does (`dab`). Both write into a
    `Stroke`, so the preview can call them too, on a stroke that is thrown away.
    """

    options: tuple[str, ...] = ("diagonals",)
    yields_to_ends = False
    rule: links.Rule  # what a step does to its link, unless `walk` is overridden

    def press(self, pointer: Pointer) -> None:
        self.document.begin_step(self.title)
        self.start = pointer
        self.stroke = Stroke(self.document.grid)
        self.stepped = False
        self._tracer = Tracer(pointer.x, pointer.y, self.document.bounds, self.diagonals(pointer))

    def drag(self, pointer: Pointer) -> None:
        if not self.start.straight:
            self._follow(self.advance(pointer))

    def release(self, pointer: Pointer) -> None:
        if self.start.straight and (line := self.line(pointer)):
            self._draw_line(line)
            return
        self._follow([] if self.start.straight else self.settle())
        if not self.stepped:
            self.dab(self.stroke, pointer)
            self.document.apply(self.stroke.take_edit())
        if self.stroke.is_void:
            self.document.rewind_step()
        self.document.end_step()

    def advance(self, pointer: Pointer) -> list[Link]:
        return self._tracer.advance(pointer.x, pointer.y)

    def settle(self) -> list[Link]:
        return self._tracer.settle()

    def line(self, pointer: Pointer) -> list[Link]:
        return straight_line(self.start.cell, pointer.cell, self.context.diagonals)

    def walk(self, stroke: Stroke, step: Link) -> None:
        if stroke.step(step):
            stroke.change([step], self.rule)

    def dab(self, stroke: Stroke, pointer: Pointer) -> None:
        if link := link_at(pointer.x, pointer.y, self.document.bounds, self.diagonals(pointer)):
            self.walk(stroke, link)

    def diagonals(self, pointer: Pointer) -> bool:
        return self.context.diagonals or pointer.by_keys  # a diagonal key is never an accident

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if self.shows_walls and frame.scale >= 2 * LINES_FROM and not pointer.by_keys:
            draw_posts(painter, frame, pointer.cell)
        self.paint_pointer(painter, frame, pointer, pressed)
        trial = Stroke(self.document.grid)
        if pressed and self.start.straight and (line := self.line(pointer)):
            if frame.scale < LINKS_FROM:
                ends = np.array([line[0][0] + line[-1][1]])
                draw_segments(painter, frame.points(ends), pen(frame.theme.accent, 2))
                return
            for step in line:
                self.walk(trial, step)
        elif not (pressed and self.stepped):
            self.dab(trial, pointer)
        for cell in trial.new_walls():
            highlight_cell(painter, frame, cell, frame.theme.far_wall, 0.55)
        (preview_walls if self.shows_walls else preview_arrows)(painter, frame, trial)

    def paint_pointer(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if pointer.inside and not pointer.by_keys:
            highlight_cell(painter, frame, pointer.cell, frame.theme.accent)

    def _draw_line(self, line: list[Link]) -> None:
        def draw(draft: EditableGrid) -> None:
            stroke = Stroke(draft.grid)
            for step in line:
                self.walk(stroke, step)
            draft.apply(stroke.take_edit(), self.title)

        cells = boxes.area(boxes.spanning(line[0][0], line[-1][1])) + links.CELLS_A_LINK * len(line)
        self.context.editor.edit(self.document, self.title, draw, cells)

    def _follow(self, steps: list[Link]) -> None:
        for step in steps:
            self.stepped = True
            self.walk(self.stroke, step)
        self.document.apply(self.stroke.take_edit())


class _Pen(Brush):
    """A brush that paints arrows. Where walls are shown, it hands a drag along a line to `WallLine`."""

    def press(self, pointer: Pointer) -> None:
        self._pressed_at: lines.Point | None = pointer[:2]
        if not pointer.by_keys and (end := pointer.end_under(self.document)):
            cell = getattr(self.document.grid, end)
            if cell != pointer.cell:  # from afar, a marker covers many cells
                pointer = pointer._replace(x=cell[0], y=cell[1], cell=cell)
        super().press(pointer)
        self._undecided = self._sees_lines(pointer)

    def drag(self, pointer: Pointer) -> None:
        if pointer[:2] != self._pressed_at:  # a click on a marker's edge must not paint from its centre
            self._pressed_at = None
            super().drag(pointer)

    def stand_in(self, start: Pointer, now: Pointer) -> str | None:
        if math.dist(start[:2], now[:2]) < HEADING_AFTER or not self._undecided:
            return None
        self._undecided = False
        return "wall-line" if lines.runs_along(start[:2], now[:2], _ON_LINE) else None

    def paint_pointer(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        near = self._sees_lines(pointer) and min(map(lines.off_line, pointer[:2])) <= _ON_LINE
        if near and not pressed and (link := link_at(pointer.x, pointer.y, self.document.bounds, False)):
            draw_wall_lines(painter, frame, frame.points(np.array([lines.wall_of(link)])), 0.4)
        else:
            super().paint_pointer(painter, frame, pointer, pressed)

    def _sees_lines(self, pointer: Pointer) -> bool:
        on_end = pointer.end_under(self.document)
        return self.shows_walls and pointer.scale >= LINES_FROM and not (pointer.by_keys or on_end)


class OneWayBrush(_Pen):
    name, title, icon, keys = "one-way", "One-way brush", "one-way", "B"
    tip = "Drag to paint arrows. Right-drag erases; Shift draws a straight line."
    maze_tip = "Drag along a line to draw or remove a wall; across it for a one-way door."
    rule = staticmethod(links.one_way)


class TwoWayBrush(_Pen):
    name, title, icon, keys = "two-way", "Two-way brush", "two-way", "Shift+B"
    tip = "Drag to join cells both ways. Right-drag erases; Shift draws a straight line."
    maze_tip = "Drag along a line to draw or remove a wall; across it to open a passage."
    rule = staticmethod(links.two_way)


class Flipper(Brush):
    name, title, icon, keys = "flip", "Flip", "flip", "X"
    tip = "Click or drag along one-way arrows to turn them round."
    maze_tip = "Click or drag through one-way doors to turn them round."
    rule = staticmethod(links.flip)
