"""Column numbers along the top and row numbers down the left."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtWidgets import QGraphicsScene

from gridreach_gui.graphics.lettering import font

# isort: split
import pyqtgraph as pg

from engine.grid import Box
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.graphics.viewport import Viewport

ROUND_STEPS = [digit * 10**power for power in range(9) for digit in (1, 2, 5)]


class Rulers:
    corner = QPointF(36, 20)  # where the drawing area starts

    def __init__(self, scene: QGraphicsScene) -> None:
        self._axes = pg.AxisItem("top"), pg.AxisItem("left")
        self._shown: tuple[Viewport, Box, Theme] | None = None
        for axis in self._axes:
            axis.setStyle(
                tickFont=font(10), tickLength=3, tickTextOffset=2, autoExpandTextSpace=False, tickAlpha=255
            )
            axis.setStyle(textFillLimits=[(0, 2.0)])
            scene.addItem(axis)
        self._axes[0].setHeight(self.corner.y())
        self._axes[1].setWidth(self.corner.x())

    def follow(self, view: Viewport, bounds: Box, theme: Theme) -> None:
        if self._shown == (view, bounds, theme):
            return
        top, left = self._axes
        if self._shown is None or self._shown[2] != theme:
            for axis in self._axes:
                axis.setPen(theme.border)
                axis.setTickPen(theme.faint)
                axis.setTextPen(theme.muted)
        self._shown = view, bounds, theme
        top.setGeometry(QRectF(self.corner.x(), 0, view.width, self.corner.y()))
        left.setGeometry(QRectF(0, self.corner.y(), self.corner.x(), view.height))
        (x0, y0), (x1, y1) = view.to_grid(0, 0), view.to_grid(view.width, view.height)
        top.setRange(x0, x1)
        left.setRange(y1, y0)
        step = next((step for step in ROUND_STEPS if step * view.scale >= 44), ROUND_STEPS[-1])
        for axis, low, high, last in ((top, x0, x1, bounds[2]), (left, y0, y1, bounds[3])):
            cells = range(max(int(low), 0) // step * step, min(int(high), last) + 1, step)
            axis.setTicks([[(cell, str(cell)) for cell in cells if low <= cell <= high]])
