"""The path that a checked program printed, with its first illegal step marked."""

import numpy as np
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from gridreach_gui.graphics.drawing import along, arrowheads, draw_markers, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import Key, Layer, line_swatch, marker_swatch
from gridreach_gui.model.document import Document

_MOST_STEPS = 4000  # on each side of the illegal one; more would slow every paint


class PrintedPathLayer(Layer):
    name = "printed-path"
    title = "Your program's path"
    z = 85
    listed = False
    hides = ("path",)

    def __init__(self) -> None:
        # By the document's key: its state when it was opened, the cells, and the index of the first bad one.
        self._paths: dict[str, tuple[int, Array, int]] = {}

    def show(self, document: Document, cells: Array, first_bad: int) -> None:
        """Until the document is edited. A cell outside the grid is drawn on its border."""
        first = max(first_bad - _MOST_STEPS, 0)
        near = cells[first : first_bad + _MOST_STEPS].clip(
            -0.5, np.array(document.grid.bits.shape[::-1]) - 0.5
        )
        self._paths[document.key] = document.state, near, first_bad - first

    def has_content(self, frame: Frame) -> bool:
        path = self._paths.get(frame.document.key)
        return path is not None and path[0] == frame.document.state

    def paint(self, painter: QPainter, frame: Frame) -> None:
        _, cells, bad = self._paths[frame.document.key]
        steps, theme = frame.points(along(cells)), frame.theme
        width, illegal = float(np.clip(frame.scale / 7, 2, 9)), slice(max(bad - 1, 0), bad)
        draw_segments(painter, steps[: illegal.start], pen(theme.path, width))
        draw_segments(painter, steps[bad:], pen(theme.path, width / 2, 0.6))
        draw_segments(painter, steps[illegal], pen(theme.separator, width))
        fill_polygons(painter, arrowheads(steps[illegal], 3.5 * width), QColor(theme.separator))
        ring = float(np.clip(frame.scale * 0.42, 9, 34))
        draw_markers(painter, frame.points(cells[bad : bad + 1]), "circle", ring, "", theme.separator, 2.5)

    def keys(self, frame: Frame) -> list[Key]:
        return [
            Key("your program's path", line_swatch(pen(frame.theme.path, 4))),
            Key("where it first goes wrong", marker_swatch("circle", "", frame.theme.separator, 6, 2)),
        ]
