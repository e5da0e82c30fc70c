"""Small pictures of grids that are not open."""

from PySide6.QtGui import QPainter, QPixmap

from engine.grid import Box
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.arrows import ArrowsLayer, GroundLayer
from gridreach_gui.layers.ends import EndsLayer
from gridreach_gui.model.document import Document


def thumbnail(
    document: Document, theme: Theme, width: int, height: int, pixel_ratio: float, box: Box | None = None
) -> QPixmap:
    """The cells in `box`, or else all, with their arrows and ends."""
    view = Viewport(width, height).fitted(box or document.bounds, 6, pixel_ratio).aligned(pixel_ratio)
    frame = Frame(document, theme, view, pixel_ratio, crop=box)

    def paint(painter: QPainter) -> None:
        if box:
            painter.setClipRect(frame.rect(box))
        for layer in (GroundLayer(), ArrowsLayer(), EndsLayer()):
            layer.paint(painter, frame)

    return QPixmap.fromImage(render_image(width, height, paint, pixel_ratio))
