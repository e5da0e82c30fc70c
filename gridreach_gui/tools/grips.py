"""The grip: a small "Move" button that appears when a brush points at s or t.

A drag from the marker itself paints, so it takes a drag from the grip to move it.
"""

import math

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from gridreach_gui.graphics.drawing import draw_rounded, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font, write
from gridreach_gui.layers.ends import end_radius
from gridreach_gui.model.document import Document
from gridreach_gui.tools.base import Pointer

_WIDTH, _HEIGHT = 54, 22
_SLACK = 5  # pixels round the marker and its grip, within which the grip stays out


def grip_rect(document: Document, end: str, scale: float) -> QRectF:
    """In pixels from the marker's centre: at the corner that faces the middle of the grid."""
    x, y = getattr(document.grid, end)
    gap = 0.62 * end_radius(scale)
    left = gap if 2 * x < document.grid.width else -gap - _WIDTH
    return QRectF(left, gap if 2 * y < document.grid.height else -gap - _HEIGHT, _WIDTH, _HEIGHT)


def on_grip(document: Document, pointer: Pointer, end: str) -> bool:
    return grip_rect(document, end, pointer.scale).contains(_from_marker(document, pointer, end))


def end_in_reach(document: Document, pointer: Pointer, before: str | None) -> str | None:
    """The end whose grip is to be shown: "source", "target" or None. `before` is the last such answer."""
    if before and getattr(document.grid, before):
        at = _from_marker(document, pointer, before)
        by_grip = grip_rect(document, before, pointer.scale).adjusted(-_SLACK, -_SLACK, _SLACK, _SLACK)
        if by_grip.contains(at) or math.hypot(at.x(), at.y()) <= end_radius(pointer.scale) + _SLACK:
            return before
    return pointer.end_under(document)


def draw_grip(painter: QPainter, frame: Frame, end: str, pointed_at: bool) -> None:
    if (cell := getattr(frame.document.grid, end)) is None:
        return
    rect = grip_rect(frame.document, end, frame.scale).translated(frame.point(*cell))
    theme, ink = frame.theme, getattr(frame.theme, end)
    draw_rounded(painter, rect, _HEIGHT / 2, ink if pointed_at else theme.panel, pen(ink, 1.5))
    write(painter, rect, "Move", theme.on_accent if pointed_at else theme.text, font(12))


def _from_marker(document: Document, pointer: Pointer, end: str) -> QPointF:
    x, y = getattr(document.grid, end)
    return QPointF(pointer.x - x, pointer.y - y) * pointer.scale
