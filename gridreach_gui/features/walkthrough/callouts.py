"""Labels that point at things in the walkthrough's pictures."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.arrays import Array
from gridreach_gui.graphics.drawing import arrowheads, draw_rounded, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font, write
from gridreach_gui.layers.base import Layer

_TEXT, _HEIGHT = 14, 26  # pixels
_REACH, _GAP = 46, 9  # pixels from what is pointed at, to the label and to the arrow's tip
_DIRECTIONS = [(math.cos(k * math.tau / 12), math.sin(k * math.tau / 12)) for k in range(12)]


class Callout(NamedTuple):
    text: str
    place: Callable[[Frame], QPointF]  # the pixel to point at
    side: tuple[float, float] = (1.0, -1.0)  # the way from there in which the label had best lie
    spared: Callable[[Frame], Array] = lambda _frame: np.zeros((0, 2))  # pixels that it had best not cover


def at_cell(text: str, cell: Sequence[float] | Array, side: tuple[float, float] = (1.0, -1.0)) -> Callout:
    return Callout(text, lambda frame: frame.point(cell[0], cell[1]), side)


class CalloutsLayer(Layer):
    """Each label keeps inside the picture, and off s, t, the other labels and what they point at."""

    name = "callouts"

    def __init__(self, callouts: Sequence[Callout]) -> None:
        self._callouts = callouts

    def paint(self, painter: QPainter, frame: Frame) -> None:
        picture, grid = QRectF(0, 0, frame.viewport.width, frame.viewport.height), frame.document.grid
        tips = [callout.place(frame) for callout in self._callouts]
        ends = [frame.point(*end) for end in (grid.source, grid.target) if end]
        taken = [QRectF(point.x() - 16, point.y() - 16, 32, 32) for point in (*tips, *ends)]
        for callout, tip in zip(self._callouts, tips, strict=True):
            if picture.contains(tip):
                label, start = _placed(
                    callout, tip, picture.adjusted(4, 4, -4, -4), taken, callout.spared(frame)
                )
                taken.append(label.adjusted(-6, -6, 6, 6))
                _draw(painter, frame, callout.text, label, start, tip)


def _placed(
    callout: Callout, tip: QPointF, picture: QRectF, taken: list[QRectF], spared: Array
) -> tuple[QRectF, QPointF]:
    """The label's rectangle, and the point on its edge where the arrow starts."""
    width = QFontMetricsF(font(_TEXT, True)).horizontalAdvance(callout.text) + 22

    def towards(dx: float, dy: float) -> tuple[QRectF, QPointF]:
        start, label = tip + QPointF(dx, dy) * _REACH, QRectF(0, 0, width, _HEIGHT)
        label.moveCenter(start + QPointF(dx * (width - _HEIGHT), 0) / 2 + QPointF(dx, dy) * _HEIGHT / 2)
        return label, start

    def badness(direction: tuple[float, float]) -> tuple[bool, int, int, float]:
        label = towards(*direction)[0]
        covered = (abs(spared - label.center().toTuple()) < (width / 2 + 8, _HEIGHT / 2 + 8)).all(axis=1)
        overlaps = sum(map(label.intersects, taken))
        return not picture.contains(label), overlaps, int(covered.sum()), -np.dot(direction, callout.side)

    return towards(*min(_DIRECTIONS, key=badness))


def _draw(painter: QPainter, frame: Frame, text: str, label: QRectF, start: QPointF, tip: QPointF) -> None:
    theme, along = frame.theme, (tip - start) / _REACH
    shaft = np.array([[*(start - along * 4).toTuple(), *(tip - along * (_GAP + 6)).toTuple()]])
    draw_segments(painter, shaft, pen(theme.panel, 5))
    draw_segments(painter, shaft, pen(theme.text, 2))
    fill_polygons(painter, arrowheads(shaft, 11, at=1), QColor(theme.text))
    draw_rounded(painter, label, _HEIGHT / 2, theme.text)
    write(painter, label, text, theme.panel, font(_TEXT, bold=True))
