"""The layers in drawing order, and which are switched on in each view."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QPainter

from gridreach_gui.core.workspace import Workspace
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pacing import one_by_one
from gridreach_gui.layers.base import HIDDEN, Key, Layer
from gridreach_gui.model.derived import Derived
from gridreach_gui.model.document import Document
from gridreach_gui.model.views import VIEWS

_OUT_OF_DATE_OPACITY = 0.25


class LayerStack(QObject):
    added = Signal(object)
    changed = Signal()  # the view in front, or which layers it shows
    outdated = Signal(bool)  # a layer has something new to draw; true if it cannot wait

    def __init__(self, workspace: Workspace, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._settings = settings
        self._layers: dict[str, Layer] = {}
        self._shown: dict[tuple[str, str], bool] = {}  # by view and layer
        self._set_aside: dict[object, Callable[[Layer], bool]] = {}  # by who has done so
        self._announced: object = None
        workspace.changed.connect(self._follow_document)

    def __getitem__(self, name: str) -> Layer:
        return self._layers[name]

    def add(self, *layers: Layer) -> None:
        for layer in layers:
            self._layers[layer.name] = layer
            for view in VIEWS:
                self._shown[view, layer.name] = (
                    self._stored(view, layer) if layer.listed else view in layer.views
                )
            self.added.emit(layer)
        self.changed.emit()

    def listed(self) -> list[Layer]:
        return [layer for layer in self._layers.values() if layer.listed]

    def is_shown(self, name: str, document: Document | None = None) -> bool:
        document = document or self._workspace.current
        return document.own_layers.get(name, self._shown[document.view, name])

    def is_offered(self, name: str) -> bool:
        """Whether the view in front has a switch for it."""
        document = self._workspace.current
        belongs = document.view in self[name].views + self[name].also_offered or name in document.own_layers
        return (belongs or self.is_shown(name)) and not self.is_set_aside(name)

    def set_aside(self, who: object, chosen: Callable[[Layer], bool]) -> None:
        """Neither draw nor offer the chosen layers, until `who` chooses anew. They keep their switches."""
        self._set_aside[who] = chosen
        self.changed.emit()

    def is_set_aside(self, name: str) -> bool:
        return any(chosen(self[name]) for chosen in self._set_aside.values())

    def show(self, name: str, shown: bool, views: Iterable[str] = ()) -> None:
        """For every tab, in `views` or else the view in front. A tab's own switch stays that tab's alone."""
        document = self._workspace.current
        if name in document.own_layers:
            document.show_layer(name, shown)
            return
        for view in views or [document.view]:
            self._shown[view, name] = shown
            self._settings.setValue(f"views/{view}/{name}", shown)
        self.changed.emit()

    def redraw(self, at_once: bool = False) -> None:
        self.outdated.emit(at_once)

    def needs(self) -> list[Derived[Any]]:
        return [one for name, layer in self._layers.items() if self.is_shown(name) for one in layer.needs]

    def drawn(self, frame: Frame) -> list[Layer]:
        names = (name for name in self._layers if not self.is_set_aside(name))
        shown = (self[name] for name in names if self.is_shown(name, frame.document))
        wanted = [
            layer for layer in shown if (frame.answer or not layer.from_answer) and layer.has_content(frame)
        ]
        hidden = {name for layer in wanted for name in layer.hides}
        return sorted((layer for layer in wanted if layer.name not in hidden), key=lambda a: a.z)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        paint_layers(painter, frame, self.drawn(frame))

    def keys(self, frame: Frame) -> dict[str, list[Key]]:
        return _keys(frame, self.drawn(frame))

    def _stored(self, view: str, layer: Layer) -> bool:
        shown = view in layer.views
        if view in layer.views + layer.also_offered:
            shown = bool(self._settings.value(f"layers/{layer.name}", shown, bool))  # from before views
        return bool(self._settings.value(f"views/{view}/{layer.name}", shown, bool))

    def _follow_document(self) -> None:
        document = self._workspace.current
        if self._announced != (state := (document.view, dict(document.own_layers))):
            self._announced = state
            self.changed.emit()


def paint_layers(painter: QPainter, frame: Frame, layers: Sequence[Layer], stage: str = "") -> None:
    """On a worker, `stage` names the progress that this reports."""
    if frame.visible is None:
        return
    frame.drawn.update(layer.name for layer in layers)
    for layer in one_by_one(layers, stage):
        painter.save()
        try:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if layer.from_answer and frame.answer is not frame.document.answer:
                painter.setOpacity(_OUT_OF_DATE_OPACITY)
            layer.paint(painter, frame)
        finally:
            painter.restore()


def legend_of(frame: Frame, layers: Sequence[Layer]) -> list[Key]:
    """The keys of what these layers have drawn into the frame, with their remarks."""
    return [
        key._replace(label=f"{key.label} ({frame.remarks[name]})") if name in frame.remarks else key
        for name, keys in _keys(frame, layers).items()
        for key in keys
    ]


def _keys(frame: Frame, layers: Sequence[Layer]) -> dict[str, list[Key]]:
    """By layer, the keys of what has been drawn into this frame."""
    drawn = [layer for layer in layers if frame.visible and layer.name in frame.drawn]
    return {layer.name: layer.keys(frame) for layer in drawn if frame.remarks.get(layer.name) != HIDDEN}
