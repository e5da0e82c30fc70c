"""The layers in drawing order, and which are switched on."""

from typing import Any

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QPainter

from gridreach_gui.core.solving.details import Detail
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import HIDDEN, Key, Layer

_OUT_OF_DATE_OPACITY = 0.25


class LayerStack(QObject):
    added = Signal(object)
    changed = Signal()  # which layers are shown
    outdated = Signal(bool)  # a layer has something new to draw; true if it cannot wait

    def __init__(self, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        self._layers: dict[str, Layer] = {}

    def __getitem__(self, name: str) -> Layer:
        return self._layers[name]

    def add(self, layer: Layer) -> None:
        self._layers[layer.name] = layer
        if layer.listed:
            layer.shown = bool(self._settings.value(f"layers/{layer.name}", layer.shown, bool))
        self.added.emit(layer)
        self.changed.emit()

    def show(self, name: str, shown: bool) -> None:
        self[name].shown = shown
        self._settings.setValue(f"layers/{name}", shown)
        self.changed.emit()

    def redraw(self, at_once: bool = False) -> None:
        self.outdated.emit(at_once)

    def listed(self) -> list[Layer]:
        return [layer for layer in self._layers.values() if layer.listed]

    def needs(self) -> frozenset[Detail[Any]]:
        return frozenset(detail for layer in self._layers.values() if layer.shown for detail in layer.needs)

    def drawn(self, frame: Frame) -> list[Layer]:
        usable = (layer for layer in self._layers.values() if frame.answer or not layer.from_answer)
        wanted = [layer for layer in usable if layer.shown and layer.has_content(frame)]
        hidden = {name for layer in wanted for name in layer.hides}
        return sorted((layer for layer in wanted if layer.name not in hidden), key=lambda a: a.z)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if frame.visible is None:
            return
        for layer in self.drawn(frame):
            painter.save()
            try:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                if layer.from_answer and frame.answer is not frame.document.answer:
                    painter.setOpacity(_OUT_OF_DATE_OPACITY)
                layer.paint(painter, frame)
            finally:
                painter.restore()

    def legend(self, frame: Frame) -> list[Key]:
        """The keys of what `paint` has drawn into this frame."""
        drawn = [layer for layer in self.drawn(frame) if frame.remarks.get(layer.name) != HIDDEN]
        keys = []
        for layer in drawn:
            remark = f" ({frame.remarks[layer.name]})" if layer.name in frame.remarks else ""
            keys += [key._replace(label=key.label + remark) for key in layer.keys(frame.theme)]
        return keys
