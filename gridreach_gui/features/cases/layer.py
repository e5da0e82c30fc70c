"""The named questions on the grid: an arrow from each one's start to its target, with its name."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from engine.arrays import Array
from engine.grid import NamedQuestion
from gridreach_gui.features.cases.verdicts import VERDICTS
from gridreach_gui.graphics.drawing import (
    arrowheads,
    draw_markers,
    draw_rounded,
    draw_segments,
    fill_polygons,
    pen,
)
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font, printable, write
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, Layer, line_swatch, marker_swatch
from gridreach_gui.model import boxes

_MOST = 30  # in one picture; more would hide the grid, and each other
_TEXT_PIXELS, _WIDEST_NAME = 11, 170
_ALONG = 0.5, 0.3, 0.7, 0.15, 0.85  # the places on its arrow where a name is tried


class _Asked(NamedTuple):
    question: NamedQuestion
    reachable: bool


class QuestionsLayer(Layer):
    name = "questions"
    title = "Named questions"
    tip = "An arrow from each named question's start to its target, with its name and its verdict."
    z = 80
    views = ()
    needs = (VERDICTS,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        shown, theme = _in_view(frame), frame.theme
        lines = frame.points(np.array([one.source + one.target for one, _ in shown]).reshape(-1, 4))
        answers = np.array([one.reachable for one in shown], bool)
        for reachable in (True, False):
            own, ink = lines[answers == reachable], _ink(theme, reachable)
            draw_segments(painter, _cut_to_view(own, frame), pen(theme.floor, 4, 0.7))
            draw_segments(painter, _cut_to_view(own, frame), _stroke(theme, reachable))
            draw_markers(painter, own[:, :2], "circle", 4, ink, theme.floor)
            heads = arrowheads(own, 12, at=1)
            fill_polygons(painter, heads - (heads[:, :1] - own[:, None, 2:]), QColor(ink))  # tips on targets
        taken: list[QRectF] = []
        for one, line in zip(shown, _cut_to_view(lines, frame).tolist(), strict=True):
            _draw_name(painter, frame, one, line, taken)

    def keys(self, frame: Frame) -> list[Key]:
        shown, total = _in_view(frame), len(frame.document.grid.questions)
        present = {one.reachable for one in shown}
        share = f" ({len(shown)} of {total:,} shown)" * (len(shown) < total)
        keys = (
            (bool(shown), Key(f"question's start{share}", marker_swatch("circle", frame.theme.accent))),
            (True in present, Key("reachable", line_swatch(_stroke(frame.theme, True)))),
            (False in present, Key("not reachable", line_swatch(_stroke(frame.theme, False)))),
        )
        return [key for is_drawn, key in keys if is_drawn]


def _in_view(frame: Frame) -> list[_Asked]:
    """Those with an end in view: first all that differ from their pins, then an even sample of the others."""
    box, verdicts = frame.in_view, frame[VERDICTS]
    changed: list[_Asked] = []
    others: list[_Asked] = []
    for question in frame.document.grid.questions:
        _, source, target, expected = question
        seen = boxes.contains(box, source) or boxes.contains(box, target)
        if seen and (reachable := verdicts.get((source, target))) is not None:
            (others if expected in (None, reachable) else changed).append(_Asked(question, reachable))
    room = min(max(_MOST - len(changed), 0), len(others))
    return changed[:_MOST] + [others[place * len(others) // room] for place in range(room)]


def _cut_to_view(lines: Array, frame: Frame) -> Array:
    """The parts in view of lines that have an end there. Qt would work out every dash of a vast one."""
    rect = frame.rect(frame.in_view)
    starts, steps = lines[:, :2], lines[:, 2:] - lines[:, :2]
    edges = np.array([rect.topLeft().toTuple(), rect.bottomRight().toTuple()])
    crossings = (edges[:, None] - starts) / np.where(steps == 0, 1e-9, steps)
    enters, leaves = crossings.min(0).max(1, keepdims=True), crossings.max(0).min(1, keepdims=True)
    return np.hstack([starts + steps * enters.clip(0, 1), starts + steps * leaves.clip(0, 1)])


def _draw_name(painter: QPainter, frame: Frame, one: _Asked, line: list[float], taken: list[QRectF]) -> None:
    """On its arrow, or above a short one. It is left out if every such place has another name."""
    metrics, room = QFontMetricsF(font(_TEXT_PIXELS)), frame.rect(frame.in_view)
    text = metrics.elidedText(printable(one.question.name), Qt.TextElideMode.ElideRight, _WIDEST_NAME)
    label = QRectF(0, 0, metrics.horizontalAdvance(text) + 10, _TEXT_PIXELS + 6)
    start, step = QPointF(*line[:2]), QPointF(*line[2:]) - QPointF(*line[:2])
    is_short = abs(step.x()) < label.width() + 30 and abs(step.y()) < label.height() + 30
    for along in _ALONG:
        label.moveCenter(start + step * along)
        if is_short:
            label.moveBottom(min(line[1], line[3]) - 7)
        label.moveLeft(max(min(label.left(), room.right() - label.width()), room.left()))
        label.moveTop(max(min(label.top(), room.bottom() - label.height()), room.top()))
        if not any(map(label.intersects, taken)):
            taken.append(label)
            draw_rounded(painter, label, 5, frame.theme.panel, pen(_ink(frame.theme, one.reachable)))
            write(painter, label, text, frame.theme.text, font(_TEXT_PIXELS))
            return


def _ink(theme: Theme, reachable: bool) -> str:
    return theme.accent if reachable else theme.bad


def _stroke(theme: Theme, reachable: bool) -> QPen:
    return pen(_ink(theme, reachable), 1.8, dashed=not reachable)
