"""The figure as a widget: pointing, picking, zooming and panning, by mouse or by keyboard."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.features.inspector.figure import PANES, Figure, Views
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.views.block_panes.pane import Pane, PaneView
from gridreach_gui.views.block_panes.scene import Pointed, Scene
from gridreach_gui.views.canvas.mouse import ZOOM_STEP
from gridreach_gui.views.guard import guarded

_Key = Qt.Key
_OUT_OF_DATE_OPACITY = 0.2
_ZOOM_OF_KEY: dict[int, float] = {
    _Key.Key_Plus: 1.5,
    _Key.Key_Equal: 1.5,
    _Key.Key_Minus: 1 / 1.5,
    _Key.Key_0: 0,
}


class FigureView(QWidget):
    pointed_changed = Signal()
    picked = Signal(int)  # a rim vertex

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.scene: Scene | None = None
        self.pointed: Pointed | None = None
        self.views: Views = dict.fromkeys(PANES, PaneView())
        self._figure: Figure | None = None
        self._picture: QImage | None = None  # while there is no scene, the last picture is shown faintly
        self._pressed_at: QPointF | None = None
        self._dragged: tuple[Pane, PaneView] | None = None
        self._key_vertex = -1  # the vertex that Up and Down have chosen
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Block, circle graph and gadget")
        self.setMinimumSize(560, 260)
        appearance.changed.connect(self._redraw)

    @property
    def figure(self) -> Figure | None:
        if self.scene and not self._figure:
            self._figure = Figure(self.scene, self.views, self.width(), self.height(), self._appearance.theme)
            self._picture = None
            self.setAccessibleDescription(", ".join(key.label for key in self._figure.keys))
        return self._figure

    def show_scene(self, scene: Scene | None) -> None:
        self.scene = scene
        self._point(None)
        self._redraw()

    def show_pane(self, kind: type[Pane], shown: bool) -> None:
        if shown:
            self.views[kind] = PaneView()
        else:
            del self.views[kind]
        self._redraw()

    def fit(self) -> None:
        self.views = dict.fromkeys(self.views, PaneView())
        self._key_vertex = -1
        self._redraw()

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        figure, ratio = self.figure, self.devicePixelRatioF()
        if figure and (self._picture is None or self._picture.devicePixelRatio() != ratio):
            self._picture = render_image(self.width(), self.height(), figure.paint, ratio)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._appearance.theme.panel))
            painter.setOpacity(1 if figure else _OUT_OF_DATE_OPACITY)
            if self._picture:
                painter.drawImage(0, 0, self._picture)
            if figure and self.pointed:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                figure.paint_pointed(painter, self.pointed)

    @guarded
    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._redraw()

    @guarded
    def leaveEvent(self, _event: QEvent) -> None:
        self._point(None)

    @guarded
    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at, self._dragged = event.position(), None

    @guarded
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (event.buttons() and self._pressed_at):
            self._point(self._under(event.position()))
            return
        shift, pane = event.position() - self._pressed_at, self._pane_at(self._pressed_at)
        if pane and not self._dragged and shift.manhattanLength() >= QApplication.startDragDistance():
            self._dragged = pane, self.views[type(pane)]
        if self._dragged:
            pane, view = self._dragged
            self._set_view(pane, view.zoom, np.array(view.centre) - np.array(shift.toTuple()) / pane.scale)

    @guarded
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._dragged:
            self._pick(self._under(event.position()))
        self._pressed_at = self._dragged = None

    @guarded
    def wheelEvent(self, event: QWheelEvent) -> None:
        if pane := self._pane_at(event.position()):
            self._zoom(pane, ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        scene, figure, key = self.scene, self.figure, event.key()
        if not (scene and figure):
            event.ignore()
        elif key in (_Key.Key_Up, _Key.Key_Down):
            vertices = scene.gadget_vertices.tolist()
            place = (
                vertices.index(self._key_vertex) if self._key_vertex in vertices else -(key == _Key.Key_Down)
            )
            self._key_vertex = vertices[(place + (1 if key == _Key.Key_Down else -1)) % len(vertices)]
            self._point(Pointed((self._key_vertex,)))
            self._zoom_on_key_vertex(figure, 1)
        elif key == _Key.Key_E:
            ends = scene.inspected.ends[scene.gadget_edges]
            lines = np.unique(np.sort(ends[(ends == self._key_vertex).any(axis=1)]), axis=0).tolist()
            cycle = [Pointed(tuple(line)) for line in lines]
            if cycle:
                self._point(
                    cycle[(cycle.index(self.pointed) + 1) % len(cycle) if self.pointed in cycle else 0]
                )
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self._pick(self.pointed)
        elif key in _ZOOM_OF_KEY:
            self._zoom_on_key_vertex(figure, _ZOOM_OF_KEY[key])
        else:
            event.ignore()

    def _pane_at(self, position: QPointF) -> Pane | None:
        return self.figure.pane_at(position) if self.figure else None

    def _under(self, position: QPointF) -> Pointed | None:
        pane = self._pane_at(position)
        return pane.at(position) if pane else None

    def _point(self, pointed: Pointed | None) -> None:
        if pointed != self.pointed:
            self.pointed = pointed
            self.pointed_changed.emit()
            self.update()

    def _pick(self, pointed: Pointed | None) -> None:
        vertices = pointed.vertices if pointed else ()
        if self.scene and len(vertices) == 1 and vertices[0] < self.scene.inspected.rim:
            self.picked.emit(vertices[0])

    def _zoom(self, pane: Pane, factor: float, about: QPointF) -> None:
        zoom = self._zoomed(pane, factor)
        scale = pane.scale * zoom / pane.zoom
        fixed = (np.array(about.toTuple()) - pane.origin) / pane.scale
        self._set_view(pane, zoom, fixed - np.array((about - pane.rect.center()).toTuple()) / scale)

    def _zoom_on_key_vertex(self, figure: Figure, factor: float) -> None:
        for pane in figure.panes:
            centre = np.array(self.views[type(pane)].centre)
            if self._key_vertex in pane.vertices:
                centre = (pane.pixels[self._key_vertex] - pane.origin) / pane.scale
            self._set_view(pane, self._zoomed(pane, factor), centre)

    def _zoomed(self, pane: Pane, factor: float) -> float:
        return min(max(pane.zoom * factor, 1), max(pane.inspected.rim / 8, 3))

    def _set_view(self, pane: Pane, zoom: float, centre: np.ndarray) -> None:
        """Set a pane's zoom and centre. The centre is limited so that the drawing stays in view."""
        x, y = np.clip(centre, 1 / zoom - 1, 1 - 1 / zoom).tolist()
        if (view := PaneView(zoom, (x, y))) != self.views[type(pane)]:
            self.views[type(pane)] = view
            self._redraw()

    def _redraw(self) -> None:
        self._figure = None
        self.update()
