"""A small map of the whole grid in the canvas's corner, while only a part of a large one is in view."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from engine.grid import Box, Cell
from gridreach_gui.graphics.drawing import arrowheads, colour, draw_frame, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.ends import draw_end
from gridreach_gui.layers.flow import DrainageLayer
from gridreach_gui.layers.ground import GroundLayer
from gridreach_gui.model import boxes
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.canvas.mouse import ZOOM_STEP
from gridreach_gui.views.guard import guarded

_LEAST_SIDE = 40  # cells; nobody gets lost in a smaller grid
_SIDE, _BORDER, _INSET, _END_RADIUS, _LEAST_FRAME = 150, 8, 10, 6.5, 7  # pixels


class Overview(QWidget):
    def __init__(self, canvas: QWidget, camera: Camera) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._camera = camera
        self._large: Frame | None = None  # the canvas's
        self._view = Viewport(1, 1)
        self._dragging = False
        self.setAccessibleName("Overview of the grid")
        self.setToolTip("The whole grid. Click or drag to move there.")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()

    def follow(self, frame: Frame) -> None:
        """Show where the canvas's picture lies in the grid."""
        bounds = frame.document.bounds
        columns, rows = boxes.size(bounds)
        is_zoomed_in = max(columns, rows) >= _LEAST_SIDE and frame.visible != bounds
        wanted = self._dragging or (is_zoomed_in and not self._camera.is_lent)
        self._large = frame if wanted else None
        if wanted:
            scale = min(_SIDE, frame.viewport.width / 3, frame.viewport.height / 3) / max(columns, rows)
            width, height = (round(side * scale) + 2 * _BORDER for side in (columns, rows))
            self._view = Viewport(width, height, scale, _BORDER, _BORDER)
            left, top = self._canvas.width() - width - _INSET, self._canvas.height() - height - _INSET
            self.setGeometry(left, top, width, height)
            self.update()
        self.setVisible(wanted)

    def pixel(self, x: float, y: float) -> QPointF:
        return QPointF(*self._view.to_pixel(x, y))

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        if not (large := self._large):
            return
        frame, theme = replace(large, viewport=self._view, remarks={}), large.theme
        with QPainter(self) as painter:
            draw_frame(
                painter, QRectF(self.rect()).adjusted(0, 0, -1, -1), pen(theme.faint), QColor(theme.panel)
            )
            if DrainageLayer.name in large.drawn and (rivers := DrainageLayer()).has_content(frame):
                rivers.paint(painter, frame)
            else:
                GroundLayer().paint(painter, frame)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if large.visible:
                self._draw_place(painter, frame, large.visible)

    def _draw_place(self, painter: QPainter, frame: Frame, visible: Box) -> None:
        """A frame round what is in view, the ends, and an arrow to each end that is not."""
        theme, place = frame.theme, frame.rect(visible)
        wider, taller = (max(_LEAST_FRAME - side, 0) / 2 for side in (place.width(), place.height()))
        place.adjust(-wider, -taller, wider, taller)
        draw_frame(painter, place, pen(theme.panel, 3.5))
        draw_frame(painter, place, pen(theme.accent, 1.8), colour(theme.accent, 0.15))
        for end, cell in self._ends().items():
            if not boxes.contains(visible, cell):
                way = np.array([place.center().toTuple() + self.pixel(*cell).toTuple()])
                ink = getattr(theme, end)
                draw_segments(painter, way, pen(ink, 1.6, dashed=True))
                fill_polygons(painter, arrowheads(way, 8), QColor(ink))
            draw_end(painter, theme, end, self.pixel(*cell), _END_RADIUS)

    def _ends(self) -> dict[str, Cell]:
        assert self._large
        grid = self._large.document.grid
        return {end: cell for end, cell in (("target", grid.target), ("source", grid.source)) if cell}

    def _look_at(self, x: float, y: float) -> None:
        if self._large:
            _, _, right, bottom = self._large.document.bounds
            self._camera.look(self._camera.view.centred(min(max(x, 0), right), min(max(y, 0), bottom)))

    @guarded
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A pixel here may be many screens of the canvas, so a click on s or t goes to its very cell."""
        if event.button() == Qt.MouseButton.LeftButton and self._large:
            self._dragging, at = True, event.position().toTuple()
            away = {cell: math.dist(at, self._view.to_pixel(*cell)) for cell in self._ends().values()}
            near = [cell for cell in sorted(away, key=away.__getitem__) if away[cell] <= _END_RADIUS]
            self._look_at(*(near[0] if near else self._view.to_grid(*at)))

    @guarded
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            self._look_at(*self._view.to_grid(*event.position().toTuple()))

    @guarded
    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._dragging = False
        if self._large:
            self.follow(self._large)

    @guarded
    def wheelEvent(self, event: QWheelEvent) -> None:
        self._camera.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120))
