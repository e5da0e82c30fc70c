"""The panel that steps through PlanarReach. While it is open, the canvas shows its step."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QWidget

from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.inspector.recursion_tree import RecursionTree
from gridreach_gui.features.inspector.search_layer import SearchLayer, search_layers
from gridreach_gui.features.inspector.search_steps import REPLAY, Replay, SearchStep
from gridreach_gui.features.inspector.transport import KEYS, Transport, caption
from gridreach_gui.layers.base import Layer
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.panels.docks import BOTTOM
from gridreach_gui.views.places import Places
from gridreach_gui.views.widgets import command_button, in_a_column, in_a_row

_MARGIN = 12
_HEIGHT = 124


class SearchPanel(QWidget):
    def __init__(self, workspace: Workspace, deriver: Deriver, places: Places, export: QAction) -> None:
        super().__init__()
        self._workspace, self._deriver = workspace, deriver
        self._appearance = places.host.appearance
        self._layers, self._tools, self._keyboard = places.layers, places.tools, places.keyboard
        self._open = False
        self.step: SearchStep | None = None
        self._own_layers = search_layers()
        self.sentence, self.transport = caption(), Transport(self._appearance)
        self.tree, self.export = RecursionTree(self._appearance), command_button(export, "Export…")
        self.export.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        controls = in_a_row(self.transport, self.export, grows=self.transport)
        column = in_a_column(self.sentence, controls, grows=self.sentence, spacing=2)
        self.setLayout(in_a_row(self.tree, column, grows=column, margins=(_MARGIN, 0, _MARGIN, 6)))
        self.setFixedHeight(_HEIGHT)
        self.tree.picked.connect(self.transport.slider.setValue)
        places.layers.add(*self._own_layers)
        self._dock = places.docks.add("PlanarReach", self, BOTTOM, shown=False)
        self._dock.toggleViewAction().toggled.connect(self._follow_dock)
        deriver.follow(REPLAY, self._load_steps)
        self.transport.moved.connect(self._show_step)

    def toggle(self) -> None:
        self._dock.setVisible(not self._open)

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.setAccepted(self._press(event))

    def _follow_dock(self) -> None:
        if self._open != self._dock.isHidden():
            return  # the whole window was minimised, or has come back
        self._open = not self._open
        self._keyboard.send_to(self._press, {*KEYS, Qt.Key.Key_Escape} if self._open else set())
        self._layers.set_aside(self, self._gives_way)
        self._deriver.want(self, *[REPLAY] * self._open)
        self._load_steps()

    def _gives_way(self, layer: Layer) -> bool:
        """The answer's layers would hide the replay, and after edits their separators can differ from its."""
        return layer.from_answer if self._open else isinstance(layer, SearchLayer)

    def _press(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape and not self._tools.held:
            self._dock.hide()
            return True
        return self.transport.press(event)

    def _replay(self) -> Replay | None:
        return self._deriver.current(REPLAY) if self._open else None

    def _load_steps(self) -> None:
        self.transport.load(replay.steps if (replay := self._replay()) else 0)

    def _show_step(self) -> None:
        replay = self._replay()
        self.step = SearchStep(replay, self.transport.position) if replay else None
        for layer in self._own_layers:
            layer.shown = self.step
        waiting = "Recording…" if self._workspace.current.question else "Place s and t to see the search."
        self.sentence.setText(self.step.sentence if self.step else self._deriver.problem(REPLAY) or waiting)
        self._layers.redraw()
        self.tree.show_step(self.step)
