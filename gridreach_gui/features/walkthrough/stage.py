"""The canvas during the walkthrough: one layer in place of all the others, and a camera that glides."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEasingCurve, QObject, Qt, QVariantAnimation
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.grid import Box
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.features.walkthrough.close_up import card
from gridreach_gui.features.walkthrough.groundwork import Groundwork
from gridreach_gui.features.walkthrough.lesson import GRID_LAYERS, Lesson
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.base import Key, Layer
from gridreach_gui.layers.stack import legend_of, paint_layers
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.guard import guarded

_GLIDE_MS = 450


class LessonLayer(Layer):
    """The lesson. While that is out of date it is faint, over the user's grid, so an edit shows at once."""

    name = "walkthrough"
    listed = False

    def __init__(self, painted: Callable[[list[Key]], None]) -> None:
        self.shown: tuple[Lesson, Groundwork] | None = None
        self.is_current = False
        self._painted = painted
        self._keys: list[Key] = []

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if self.shown and self.is_current:
            self._keys = self.shown[0].paint(painter, frame, self.shown[1])
        else:
            paint_layers(painter, frame, layers := [kind() for kind in GRID_LAYERS])
            if self.shown:
                self.shown[0].paint_faintly(painter, frame, self.shown[1])
            else:
                self._keys = legend_of(frame, layers)
        if frame.crop is None:  # on the screen, and so on the window's thread
            self._painted(self._keys)

    def keys(self, frame: Frame) -> list[Key]:
        return self._keys


class Shield(QWidget):
    """Lies over a card or a chart, so that a drag there edits no cell beneath it."""

    def __init__(self, canvas: QWidget, camera: Camera, appearance: Appearance) -> None:
        super().__init__(canvas)
        self._canvas, self._camera, self._appearance = canvas, camera, appearance
        self._lesson: Lesson | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAccessibleName("The tour's figure")
        self.hide()
        camera.moved.connect(lambda: self.cover(self._lesson))

    def cover(self, lesson: Lesson | None) -> None:
        self._lesson, whole, view = lesson, self._canvas.rect(), self._camera.view
        beside = card(view).translated(whole.width() - view.width, whole.height() - view.height).toRect()
        self.setGeometry(whole if lesson and lesson.chart else beside)
        self.setAccessibleDescription(lesson.chart.description if lesson and lesson.chart else "")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent, bool(lesson and lesson.chart))
        self.setVisible(bool(lesson and (lesson.chart or lesson.share < 1)))
        self.update()

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        if self._lesson and self._lesson.chart:  # over the rulers too, which mean nothing for a chart
            with QPainter(self) as painter:
                self._lesson.chart.paint(painter, self.width(), self.height(), self._appearance.theme)


class Glide(QObject):
    """Moves the camera to each lesson's view, and keeps that view when the canvas is resized."""

    def __init__(self, camera: Camera, pixel_ratio: Callable[[], float], parent: QObject) -> None:
        super().__init__(parent)
        self._camera, self._pixel_ratio = camera, pixel_ratio
        self._aim: tuple[Lesson, Box] | None = None
        self._start = self._end = camera.view
        self._animation = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_GLIDE_MS)
        self._animation.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._animation.valueChanged.connect(self._move)
        camera.moved.connect(self._follow_size)

    @property
    def is_moving(self) -> bool:
        return self._animation.state() == QVariantAnimation.State.Running

    def go_to(self, lesson: Lesson, bounds: Box) -> None:
        self._animation.stop()
        self._aim, self._start = (lesson, bounds), self._camera.view
        self._end = lesson.view(self._start.width, self._start.height, bounds, self._pixel_ratio())
        if self._end != self._start:
            self._animation.start()

    def stop(self) -> None:
        self._aim = None
        self._animation.stop()

    def _follow_size(self) -> None:
        view = self._camera.view
        if self._aim and (view.width, view.height) != (self._end.width, self._end.height):
            self.go_to(*self._aim)
            self._animation.stop()
            self._camera.look(self._end)

    def _move(self, share: float) -> None:
        if self.is_moving:
            self._camera.look(_between(self._start, self._end, share))


def _between(start: Viewport, end: Viewport, share: float) -> Viewport:
    """The scale changes by a steady factor, and the corner keeps pace with it, so that nothing swings out."""
    if share >= 1:
        return end
    scale = start.scale * (end.scale / start.scale) ** share
    if abs(end.scale / start.scale - 1) > 1e-6:
        share = (scale - start.scale) / (end.scale - start.scale)
    left, top = start.left + share * (end.left - start.left), start.top + share * (end.top - start.top)
    return replace(end, scale=scale, left=left, top=top)
