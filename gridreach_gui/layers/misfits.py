"""The cells that kept a file from being saved in its own form."""

from PySide6.QtGui import QPainter

from gridreach_gui.graphics.drawing import draw_markers
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import Key, Layer, marker_swatch, thinned_in_view


class MisfitsLayer(Layer):
    name = "misfits"
    z = 95
    listed = False

    def has_content(self, frame: Frame) -> bool:
        return frame.document.notice.misfits is not None and frame.crop is None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if (cells := frame.document.notice.misfits) is not None:
            radius = min(max(frame.scale / 2, 8), 48)
            points = thinned_in_view(frame, cells, radius)
            draw_markers(painter, points, "square", radius, "", frame.theme.floor, 5)
            draw_markers(painter, points, "square", radius, "", frame.theme.bad, 2.5)

    def keys(self, frame: Frame) -> list[Key]:
        return [Key("cannot be saved", marker_swatch("square", "", frame.theme.bad, 6, 2))]
