"""The Layers panel, which is also the legend."""

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.layers.base import Layer
from gridreach_gui.layers.legend import Legend
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import plain_label

_KEYS_WIDTH = 270


class LayersPanel(QWidget):
    def __init__(self, layers: LayerStack, commands: Commands, appearance: Appearance) -> None:
        super().__init__()
        self._layers = layers
        self._commands = commands
        self._appearance = appearance
        self._remarks: dict[str, QLabel] = {}
        self._rows = QGridLayout(self)
        self._rows.setContentsMargins(12, 4, 8, 8)
        self._rows.setVerticalSpacing(1)
        self._rows.setColumnStretch(0, 1)
        self._rows.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.switches: dict[str, QCheckBox] = {}
        layers.added.connect(self._add)
        commands.follow(layers.changed)

    def show_remarks(self, remarks: dict[str, str]) -> None:
        for name, label in self._remarks.items():
            label.setText(remarks.get(name, ""))

    def _add(self, layer: Layer) -> None:
        if not layer.listed:
            return
        row = self._rows.rowCount()
        action = self._commands.add(
            f"layer-{layer.name}",
            layer.title,
            lambda: self._layers.show(layer.name, not layer.shown),
            menu="View/Layers",
            keys=str(len(self.switches) + 1)[-1] if len(self.switches) < 10 else (),
            tip=layer.tip,
            checked=lambda: layer.shown,
            keeps_gesture=True,
        )
        switch = self.switches[layer.name] = QCheckBox(layer.title)
        switch.setMinimumHeight(19)
        switch.setToolTip(action.toolTip())
        switch.clicked.connect(action.trigger)
        remark = self._remarks[layer.name] = plain_label(role="muted")
        keys = _Keys(self._appearance, layer)
        self._rows.addWidget(switch, row, 0)
        self._rows.addWidget(remark, row, 1, Qt.AlignmentFlag.AlignRight)
        if keys.labelled:
            self._rows.addWidget(keys, row + 1, 0, 1, 3)
        else:
            self._rows.addWidget(keys, row, 2)

        def refresh() -> None:
            switch.setChecked(layer.shown)
            keys.setVisible(layer.shown or not keys.labelled)

        self._layers.changed.connect(refresh)


class _Keys(QWidget):
    """A layer's samples. A single one needs no label, since it stands beside the layer's name."""

    def __init__(self, appearance: Appearance, layer: Layer) -> None:
        super().__init__()
        self._appearance = appearance
        self._layer = layer
        self.labelled = len(layer.keys(appearance.theme)) > 1
        self.setMinimumSize(QSize(24, round(self._legend().height)))

    def _legend(self) -> Legend:
        keys = self._layer.keys(self._appearance.theme)
        return Legend(keys if self.labelled else [key._replace(label="") for key in keys], _KEYS_WIDTH, 11)

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._legend().paint(painter, QPointF(19 if self.labelled else 2, 0), self._appearance.theme)
