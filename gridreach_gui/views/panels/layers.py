"""The Layers panel, which is also the legend of the picture on the canvas.

It leads with the layers that are drawn. Those that are off, or have nothing to draw, are folded away.
"""

from PySide6.QtCore import QPointF, QSettings, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import painting
from gridreach_gui.layers.base import Key, Layer
from gridreach_gui.layers.legend import Legend
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.panels.fold import Fold
from gridreach_gui.views.widgets import command_switch, in_a_column, in_a_row, plain_label

_KEYS_WIDTH, _INDENT = 281, 19
_LAG_MS = 80  # so that a drag does not repaint the panel with every frame


class LayersPanel(QWidget):
    def __init__(
        self,
        layers: LayerStack,
        commands: Commands,
        workspace: Workspace,
        appearance: Appearance,
        settings: QSettings,
    ) -> None:
        super().__init__()
        self._layers, self._commands, self._appearance = layers, commands, appearance
        self.rows: dict[str, _Row] = {}
        self.switches: dict[str, QCheckBox] = {}
        self.other_keys = LegendBox(appearance)  # of the layers that have no switch
        self.fold = Fold("layers", workspace, appearance, settings)
        self.fold.line.setText("More layers")
        self.fold.line.setToolTip("The layers that are off, or have nothing to draw just now.")
        self.fold.column.setSpacing(1)
        self._leading = in_a_column()
        column = in_a_column(
            self.other_keys, self._leading, self.fold, None, spacing=1, margins=(12, 2, 8, 6)
        )
        column.insertSpacing(2, 3)
        self.setLayout(column)
        self._drawn: set[str] = set()
        self._clicked: set[str] = set()  # these rows stay where they are, or they would flee the pointer
        self._frame: Frame | None = None
        self._revision = 0  # of its document, when it was painted
        self._soon = QTimer(self, singleShot=True, interval=_LAG_MS)
        self._soon.timeout.connect(self._show_keys)
        layers.added.connect(self._add)
        layers.changed.connect(self._show_switches)
        self.fold.toggled.connect(self._tidy)
        workspace.switched.connect(self._tidy)
        commands.follow(layers.changed)

    @property
    def is_current(self) -> bool:
        return self._frame is None

    def explain(self, frame: Frame) -> None:
        """Update the legend, soon, to show the keys of just what was painted into `frame`."""
        self._frame, self._revision = frame, frame.document.revision
        if not self._soon.isActive():
            self._soon.start()

    def _show_keys(self) -> None:
        frame, self._frame = self._frame, None
        assert frame
        if frame.document.revision != self._revision:  # its cells may be gone, and a new paint is on its way
            return
        keys = self._layers.keys(frame)
        for name, row in self.rows.items():
            note = self._layers[name].note(frame) if name in keys else ""
            row.explain(keys.pop(name, []), frame.remarks.get(name, ""), note)
        self.other_keys.show_keys([key for own in keys.values() for key in own])
        self._drawn = frame.drawn
        self._show_switches()

    def _add(self, layer: Layer) -> None:
        if not layer.listed:
            return
        name, layers = layer.name, self._layers
        action = self._commands.add(
            f"layer-{name}",
            layer.title,
            lambda: layers.show(name, not layers.is_shown(name)),
            menu="View/Layers",
            keys=f"Alt+{layer.digit}" if layer.digit else (),
            tip=layer.tip,
            enabled=lambda: not layers.is_set_aside(name),
            checked=lambda: layers.is_shown(name),
            keeps_gesture=True,
        )
        switch = self.switches[name] = command_switch(action, layer.title)
        switch.setMinimumHeight(19)
        switch.pressed.connect(lambda: self._clicked.add(name))
        self.rows[name] = _Row(switch, self._appearance)
        self.fold.column.addWidget(self.rows[name])

    def _tidy(self) -> None:
        self._clicked.clear()
        self._show_switches()

    def _show_switches(self) -> None:
        placed = {self._leading: 0, self.fold.column: 0}
        for name, row in self.rows.items():
            leads = self._leading.indexOf(row) >= 0 if name in self._clicked else name in self._drawn
            column = self._leading if leads else self.fold.column
            if column.indexOf(row) < 0:
                column.insertWidget(placed[column], row)
            placed[column] += 1
            row.setVisible(self._layers.is_offered(name))


class _Row(QWidget):
    """A layer's switch, with its legend keys below. A lone key named like the layer goes beside it."""

    def __init__(self, switch: QCheckBox, appearance: Appearance) -> None:
        super().__init__()
        self._title = switch.text().lower()
        self.remark, self.note = plain_label(role="muted"), plain_label(role="caption", wrap=True)
        self.note.setContentsMargins(_INDENT, 0, 0, 3)
        self.note.hide()
        self.beside, self.below = LegendBox(appearance, indent=2), LegendBox(appearance, indent=_INDENT)
        self.beside.setFixedWidth(26)
        line = in_a_row(switch, self.remark, self.beside, grows=switch)
        self.setLayout(in_a_column(line, self.below, self.note, spacing=0, margins=0))

    def explain(self, keys: list[Key], remark: str, note: str) -> None:
        name, _, figure = keys[0].label.partition(": ") if len(keys) == 1 else ("", "", "")
        repeats = name.rstrip("s") == self._title.rstrip("s")
        remark = remark or figure * repeats
        self.beside.show_keys([keys[0]._replace(label="")] if repeats else [])
        self.below.show_keys([] if repeats else keys)
        if (remark, note) != (self.remark.text(), self.note.text()):
            self.remark.setText(remark)
            self.note.setText(note)
            self.note.setVisible(bool(note))


class LegendBox(QWidget):
    """Keys in rows, within `width` pixels. It is hidden while it has none."""

    def __init__(
        self, appearance: Appearance, width: int = _KEYS_WIDTH, pixels: int = 11, indent: int = 0
    ) -> None:
        super().__init__()
        self._appearance, self._width, self._pixels, self._indent = appearance, width, pixels, indent
        self.keys: list[Key] = []
        self.setAccessibleName("Legend")
        self.hide()

    def show_keys(self, keys: list[Key]) -> None:
        old, self.keys = self.keys, keys
        if [key.label for key in keys] != [key.label for key in old]:
            self.setFixedHeight(round(self._legend().height))
            self.setVisible(bool(keys))
            self.setAccessibleDescription(", ".join(key.label for key in keys))
        self.update()

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        with painting(self) as painter:
            self._legend().paint(painter, QPointF(self._indent, 0), self._appearance.theme)

    def _legend(self) -> Legend:
        return Legend(self.keys, self._width - self._indent, self._pixels)
