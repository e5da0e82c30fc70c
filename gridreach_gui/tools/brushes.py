"""The tools that work link by link along a drag."""

import numpy as np
from PySide6.QtGui import QPainter

from gridreach_gui.graphics.drawing import draw_markers, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.arrow_shapes import draw_one_way, draw_two_way, line_width
from gridreach_gui.model import links
from gridreach_gui.model.strokes import Link, Tracer, link_at, links_touched, straight_line
from gridreach_gui.tools.base import Pointer, Tool
from gridreach_gui.tools.previews import highlight_cell


class Brush(Tool):
    """A drag changes the links it follows, a click the nearest one, and a Shift-drag a straight line."""

    options: tuple[str, ...] = ("diagonals",)
    rule = staticmethod(links.add)

    def press(self, pointer: Pointer) -> None:
        self.document.begin_step(self.title)
        self._start = self._last = pointer
        self._tracer = Tracer(pointer.x, pointer.y, self.document.bounds, self._diagonals(pointer))
        self._stepped = False

    def drag(self, pointer: Pointer) -> None:
        if not self._start.straight:
            self._follow(self._tracer.advance(pointer.x, pointer.y))
        self._last = pointer

    def release(self, pointer: Pointer) -> None:
        if self._start.straight:
            self._follow(self._line(pointer))
        else:
            self._follow(self._tracer.settle())
        if not self._stepped:
            self.change(self.clicked(pointer))
        self.document.end_step()

    def cancel(self) -> None:
        self.document.rewind_step()
        self.document.end_step()

    def clicked(self, pointer: Pointer) -> list[Link]:
        link = link_at(pointer.x, pointer.y, self.document.bounds, self._diagonals(pointer))
        return [link] if link else []

    def affected(self, steps: list[Link]) -> list[Link]:
        return steps

    def change(self, chosen: list[Link]) -> None:
        self.document.apply(links.relink(self.document.grid.bits, chosen, self.rule))

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if pointer.inside and not pointer.by_keys:
            highlight_cell(painter, frame, pointer.cell, frame.theme.accent)
        if pressed and self._start.straight and (line := self._line(pointer)):
            self._preview(painter, frame, line if frame.scale < 4 else self.affected(line))
        elif not (pressed and self._stepped):
            self._preview(painter, frame, self.clicked(pointer))

    def _diagonals(self, pointer: Pointer) -> bool:
        return self.context.diagonals or pointer.by_keys  # a diagonal key is never an accident

    def _line(self, pointer: Pointer) -> list[Link]:
        return straight_line(self._start.cell, pointer.cell, self.context.diagonals)

    def _follow(self, steps: list[Link]) -> None:
        if steps:
            self._stepped = True
            self.change(self.affected(steps))

    def _preview(self, painter: QPainter, frame: Frame, chosen: list[Link]) -> None:
        theme, scale = frame.theme, max(frame.scale, 12)
        if frame.scale < 4 and len(chosen) > 1:
            ends = np.array([chosen[0][0] + chosen[-1][1]])
            draw_segments(painter, frame.points(ends), pen(theme.accent, 2))
            return
        one_way, two_way, erased = [], [], []
        for tail, head in chosen:
            before = links.state(self.document.grid.bits, (tail, head))
            along, against = self.rule(*before)
            if along and against:
                two_way.append(tail + head)
            elif along or against:
                one_way.append(tail + head if along else head + tail)
            elif any(before):
                erased.append(tail + head)
        one, two, gone = (frame.points(np.array(rows).reshape(-1, 4)) for rows in (one_way, two_way, erased))
        draw_segments(painter, np.concatenate([one, two]), pen(theme.accent_tint, 1.1 * scale**0.68, 0.9))
        draw_one_way(painter, one, scale, theme.accent)
        draw_two_way(painter, two, scale, theme.accent)
        draw_segments(painter, gone, pen(theme.target, line_width(scale) + 1.5, 0.6))
        draw_markers(painter, (gone[:, :2] + gone[:, 2:]) / 2, "cross", scale**0.5, theme.target, theme.floor)


class OneWayBrush(Brush):
    name, title, icon, keys = "one-way", "One-way brush", "one-way", "B"
    tip = "Drag to paint arrows. Right-drag erases; Shift draws a straight line."
    rule = staticmethod(links.one_way)


class TwoWayBrush(Brush):
    name, title, icon, keys = "two-way", "Two-way brush", "two-way", "Shift+B"
    tip = "Drag to join cells both ways. Right-drag erases; Shift draws a straight line."
    rule = staticmethod(links.two_way)


class Eraser(Brush):
    name, title, icon, keys = "eraser", "Eraser", "eraser", "E"
    tip = "Drag along or across arrows to remove them."
    rule = staticmethod(links.erase)

    def drag(self, pointer: Pointer) -> None:
        if not (self._start.straight or pointer.by_keys) and pointer.scale >= 4:
            self._follow(links_touched(self._last[:2], pointer[:2], self.document.bounds))
        super().drag(pointer)


class Flipper(Brush):
    name, title, icon, keys = "flip", "Flip", "flip", "X"
    tip = "Click or drag along one-way arrows to turn them round."
    rule = staticmethod(links.flip)

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._flipped: set[frozenset[tuple[int, int]]] = set()

    def change(self, chosen: list[Link]) -> None:
        fresh = {frozenset(link): link for link in chosen if frozenset(link) not in self._flipped}
        self._flipped.update(fresh)
        super().change(list(fresh.values()))


class WallBrush(Brush):
    name, title, icon, keys = "wall", "Wall", "wall", "W"
    tip = "Click or drag to cut cells off from all their neighbours."
    rule = staticmethod(links.erase)

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        if not pointer.straight:
            self.change(self.clicked(pointer))

    def clicked(self, pointer: Pointer) -> list[Link]:
        return links.around(pointer.cell, self.document.bounds) if pointer.inside else []

    def affected(self, steps: list[Link]) -> list[Link]:
        cells = dict.fromkeys(cell for step in steps for cell in step)
        return [link for cell in cells for link in links.around(cell, self.document.bounds)]

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if pointer.inside:
            highlight_cell(painter, frame, pointer.cell, frame.theme.far_wall, 0.55)
        super().paint(painter, frame, pointer, pressed)
