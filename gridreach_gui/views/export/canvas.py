"""The canvas as a picture: the layers that are shown, and their legend."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from engine.grid import Box
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import PNG_PIXEL_RATIO, export_picture, picture_kind, render_image
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.graphics.viewport import Viewport, snapped
from gridreach_gui.layers.legend import Legend
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document

_LONG_SIDE = 1200  # pixels, about
_LARGEST_CELL = 56
_MARGIN = 16
_LEAST_WIDTH = 380  # room for a legend under a narrow grid


def export_canvas(
    path: Path, document: Document, layers: LayerStack, theme: Theme, box: Box | None = None
) -> None:
    """Write the cells in `box`, or else all. An answer that is out of date is left out."""
    vector = picture_kind(path) != ".png"
    box = box or document.bounds
    columns, rows = boxes.size(box)
    scale = snapped(min(_LONG_SIDE / max(columns, rows), _LARGEST_CELL), 1)
    width, height = max(round(columns * scale), _LEAST_WIDTH) + 2 * _MARGIN, round(rows * scale) + 2 * _MARGIN
    view = Viewport(width, height, scale).centred((box[0] + box[2]) / 2, (box[1] + box[3]) / 2).aligned(1)
    frame = Frame(document, theme, view, PNG_PIXEL_RATIO, vector, document.answer, box)

    # A trial run tells which layers have too little room to be drawn, and so get no key.
    trial = replace(frame, vector=False)  # which shares its remarks
    render_image(1, 1, lambda painter: layers.paint(painter, trial))
    legend = Legend(layers.legend(frame), width - 2 * _MARGIN, max(13, round(width / 62)))
    total = height + (legend.height + _MARGIN * 0.6 if legend.height else 0)

    def paint(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, width, total + 1), QColor(theme.panel))
        painter.save()
        spill = _MARGIN - 2 if box == document.bounds else 0  # markers on the border stay whole
        painter.setClipRect(frame.rect(box).adjusted(-spill, -spill, spill, spill))
        layers.paint(painter, frame)
        painter.restore()
        legend.paint(painter, QPointF(_MARGIN, height), theme)

    export_picture(path, width, round(total), paint, document.grid.title or document.name)
