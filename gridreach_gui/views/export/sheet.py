"""Where the cells of a grid go on a page."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath

from engine.grid import Box
from gridreach_gui.graphics.drawing import draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font
from gridreach_gui.graphics.pictures import Paint, Picture
from gridreach_gui.graphics.viewport import MAX_SCALE, Viewport, snapped
from gridreach_gui.model import boxes
from gridreach_gui.views.canvas.rulers import ROUND_STEPS
from gridreach_gui.views.export.page import Footer, Layout, Notes, page

_LONG_SIDE = 1200  # pixels, about
_LARGEST_CELL = 56
_LEAST_WIDTH = 380  # room for a legend under a narrow grid
_TICK = 3
_TALLEST = 1.3  # times its width, so that a figure fits on the page that its width was chosen for


class Sheet:
    """The cells of `box`, above a footer that is `footer_room` high."""

    def __init__(self, box: Box, layout: Layout, footer_room: float = 0) -> None:
        self._box, self._layout = box, layout
        self._footer_room = footer_room = min(footer_room, layout.height / 2 or footer_room)
        self._margin = margin = 8 if 0 < layout.width < 800 else 16
        columns, rows = boxes.size(box)
        scale = snapped(min(_LONG_SIDE / max(columns, rows), _LARGEST_CELL), 1)
        width = layout.width or max(round(columns * scale), _LEAST_WIDTH) + 2 * margin
        self._coordinates = _Coordinates(box, layout.text_pixels(width)) if layout.coordinates else None
        left, top = (self._coordinates.left, self._coordinates.top) if self._coordinates else (0, 0)
        if layout.width:
            tallest = layout.height - footer_room if layout.height else _TALLEST * width
            scale = min((width - left - 2 * margin) / columns, (tallest - top - 2 * margin) / rows, MAX_SCALE)
        else:
            width += left
        height = layout.height - footer_room if layout.height else round(rows * scale) + top + 2 * margin
        view = Viewport(width, height, scale).centred((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
        self.view = view.panned(left / 2, top / 2).aligned(1)

    def footer_height(self, notes: Notes) -> float:
        return Footer(notes, self._layout, self.view.width, self._margin).height

    def picture(self, frame: Frame, paint_grid: Paint, notes: Notes, title: str) -> Picture:
        """`frame` has this sheet's `view`."""
        box, view = self._box, self.view
        footer = Footer(notes, self._layout, view.width, self._margin, self._footer_room)
        spill = self._margin - 2 if box == frame.document.bounds else 0  # markers on the border stay whole
        surround = QPainterPath()  # painted over, since Qt's SVG loses a clip once a layer sets its own
        surround.addRect(-1, -1, view.width + 3, view.height + self._footer_room + 3)
        surround.addRect(frame.rect(box).adjusted(-spill, -spill, spill, spill))

        def paint(painter: QPainter) -> None:
            painter.save()
            paint_grid(painter)
            painter.restore()
            painter.fillPath(surround, QColor(frame.theme.panel))
            if self._coordinates:
                self._coordinates.paint(painter, frame)
            footer.paint(painter, view.height, frame.theme)

        return page(view.width, view.height + self._footer_room, paint, frame.theme, self._layout, title)


class _Coordinates:
    """Column numbers above the grid, and row numbers to its left."""

    def __init__(self, box: Box, text_pixels: int) -> None:
        self._box = box
        self._font = font(round(0.85 * text_pixels))
        self._metrics = QFontMetricsF(self._font)
        self.left = round(self._metrics.horizontalAdvance(str(box[3]))) + 2 * _TICK  # the room that they need
        self.top = round(self._metrics.capHeight()) + 2 * _TICK

    def paint(self, painter: QPainter, frame: Frame) -> None:
        (x0, y0, x1, y1), metrics = self._box, self._metrics
        room = 1.6 * max(metrics.horizontalAdvance(str(x1)), metrics.height())
        step = next(step for step in ROUND_STEPS if step * frame.scale >= room)
        corner, ticks = frame.rect(self._box).topLeft() - QPointF(1, 1), []
        painter.setFont(self._font)
        painter.setPen(QColor(frame.theme.muted))
        for column in _multiples(step, x0, x1):
            x, length = frame.point(column, 0).x(), metrics.horizontalAdvance(str(column))
            start = min(x - length / 2, frame.viewport.width - length - 1)
            painter.drawText(QPointF(start, corner.y() - 2 * _TICK), str(column))
            ticks.append((x, corner.y(), x, corner.y() - _TICK))
        for row in _multiples(step, y0, y1):
            y, length = frame.point(0, row).y(), metrics.horizontalAdvance(str(row))
            painter.drawText(QPointF(corner.x() - 2 * _TICK - length, y + metrics.capHeight() / 2), str(row))
            ticks.append((corner.x(), y, corner.x() - _TICK, y))
        draw_segments(painter, np.array(ticks), pen(frame.theme.faint))


def _multiples(step: int, first: int, last: int) -> list[int]:
    return list(range(-(-first // step) * step, last + 1, step)) or [first]
