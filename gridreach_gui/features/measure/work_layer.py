"""Where a slow solve is working, with a fading trail of where it has just been."""

from PySide6.QtGui import QColor, QPainter, QPen

from gridreach_gui.features.measure.watch import SolveWatch
from gridreach_gui.graphics.drawing import colour, draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, Layer, box_swatch

_LEAST_PIXELS = 8.0


class WorkLayer(Layer):
    name = "work"
    title = "Work in progress"
    tip = "The part of the grid that a slow solve is working on."
    z = 80

    def __init__(self, watch: SolveWatch) -> None:
        self._watch = watch

    def has_content(self, frame: Frame) -> bool:
        reading = self._watch.reading
        return bool(self._watch.trail) and reading is not None and reading.document is frame.document

    def paint(self, painter: QPainter, frame: Frame) -> None:
        trail = self._watch.trail
        for age, box in zip(range(len(trail) - 1, -1, -1), trail, strict=True):
            rect = frame.rect(box)
            dx, dy = (max(_LEAST_PIXELS - side, 0) / 2 for side in (rect.width(), rect.height()))
            draw_frame(painter, rect.adjusted(-dx, -dy, dx, dy), *_inks(frame.theme, age))

    def keys(self, frame: Frame) -> list[Key]:
        return [Key("being worked on", box_swatch(*_inks(frame.theme), 5))]


def _inks(theme: Theme, age: int = 0) -> tuple[QPen, QColor]:
    strength = 0.7 * 0.75**age if age else 1.0
    return pen(theme.accent, 1.0 if age else 2.5, strength), colour(theme.accent, 0.3 * strength)
