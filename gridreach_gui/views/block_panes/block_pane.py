"""The inspector's first pane: the block's cells and arrows, drawn by the canvas's own layers."""

import numpy as np
from PySide6.QtGui import QPainter

from engine.arrays import Array
from engine.grid import Grid
from gridreach_gui.graphics.drawing import along, draw_segments, is_vector, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.viewport import MAX_SCALE, Viewport, snapped
from gridreach_gui.layers.arrows import ARROWS_FROM, ArrowsLayer
from gridreach_gui.layers.ground import GroundLayer
from gridreach_gui.layers.stack import paint_layers
from gridreach_gui.model.document import Document
from gridreach_gui.views.block_panes.pane import Pane


class BlockPane(Pane):
    title = "Block"
    share = 0.72

    def arrange(self) -> Array:
        block = self.inspected.block
        self._size = np.array(block.bits.shape[::-1])
        self.spacing = snapped(min(2 * self.scale / max(block.bits.shape), MAX_SCALE), 1)
        self._corner = np.round(self.origin - self._size * self.spacing / 2)
        if self.spacing < ARROWS_FROM:
            self.remark = "zoom in for its arrows"
        places: Array = (self._cell_pixels(block.rim_cells) - self.origin) / self.scale
        return places

    def paint_lines(self, painter: QPainter) -> None:
        corner = self._corner - self.rect.topLeft().toTuple()
        view = Viewport(self.rect.width(), self.rect.height(), self.spacing, *corner.tolist())
        document = Document(Grid(self.inspected.block.bits))
        frame = Frame(document, self.theme, view, painter.device().devicePixelRatioF(), is_vector(painter))
        painter.save()
        painter.translate(self.rect.topLeft())
        paint_layers(painter, frame, (GroundLayer(), ArrowsLayer()))
        painter.restore()
        if self.scene.tour and self.scene.tour.path is not None:
            path = along(self._cell_pixels(self.scene.tour.path))
            draw_segments(painter, path, pen(self.theme.path, min(max(self.spacing / 7, 2), 4)))

    def outward(self, vertices: Array) -> Array:
        cells = self.inspected.block.rim_cells[vertices]
        away = (cells == self._size - 1) * 1.0 - (cells == 0)
        away[:, int(self._size[1] == 1)] -= self._size.min() == 1  # a lone row or column has no inside
        clear: Array = away * (0.55 + self.spacing / 2 / (self.radius + 13))  # far enough to clear the cell
        return clear

    def _cell_pixels(self, cells: Array) -> Array:
        pixels: Array = self._corner + (cells + 0.5) * self.spacing
        return pixels
