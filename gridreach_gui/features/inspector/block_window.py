"""The inspector's window: one block's figure, the sentence for its step, and the controls."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QDialog

from engine.grid import Cell
from engine.runtime.monitor import Monitor
from engine.trace.records import Tour
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.kernels import OVERLAY
from gridreach_gui.core.keys import native_words
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.inspector import story
from gridreach_gui.features.inspector.figure import PANES
from gridreach_gui.features.inspector.figure_export import figure_subjects
from gridreach_gui.features.inspector.figure_view import FigureView
from gridreach_gui.features.inspector.transport import Transport, caption
from gridreach_gui.model.answer import Arrows
from gridreach_gui.model.derived import Basis, Derived
from gridreach_gui.views.block_panes.pane import Pane
from gridreach_gui.views.block_panes.scene import Inspected, Pointed, Scene
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.export.dialog import ExportDialog
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import (
    bring_forward,
    check_box,
    in_a_column,
    in_a_row,
    plain_label,
    push_button,
    restyle,
)

_FIRST_SIZE = QSize(1240, 760)
_CLEAR_OF_EDGES = QSize(60, 110)  # some window managers put the title bar above the place asked for


class BlockWindow(QDialog):
    """Shows the block at one position of the current tab's grid, and updates after every edit."""

    def __init__(self, host: Host, workspace: Workspace, deriver: Deriver) -> None:
        super().__init__(host.parent, Qt.WindowType.Window)
        self._host = host
        self._workspace = workspace
        self._deriver = deriver
        self._square: Cell = (0, 0)
        self._inspected: Inspected | None = None  # the last one, which may be out of date
        self._picked: tuple[int, ...] = ()
        self._construction_step = self._tour_step = 0
        self._block = Derived("Inspecting a block", self._block_inputs, _inspect, [OVERLAY])
        self._tour = Derived("Finding a token tour", self._tour_inputs, _find_tour, ["gadget"])
        self.view, self.transport = FigureView(host.appearance), Transport(host.appearance)
        self.heading, self.sentence, self.facts = plain_label(role="heading"), caption(), caption("muted")
        self.switches = {kind: check_box(kind.title, checked=True) for kind in PANES}
        self.leave_tour = push_button("&Leave the token tour", lambda: self._set_picked(()))
        tip = native_words("This step, or a page for each. Ctrl+S also keeps what you are pointing at.")
        self.export = push_button("E&xport…", lambda: self._export(None), tip)
        self._lay_out()
        deriver.follow(self._block, self._take_block)
        deriver.follow(self._tour, self._load_steps)
        self.transport.moved.connect(self._show_step)
        self.view.pointed_changed.connect(self._show_facts)
        self.view.picked.connect(self._pick)

    def inspect(self, square: Cell) -> None:
        self._square, self._construction_step = square, 0
        self._deriver.want(self, self._block, self._tour)
        self._deriver.retry()
        self._take_block()
        bring_forward(self)
        self.view.setFocus()

    @guarded
    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # closed, not minimised
            self._deriver.want(self)
            self.transport.set_playing(False)

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._picked:
            self._set_picked(())
        elif event.key() == Qt.Key.Key_Space:
            self.transport.play.click()
        elif event.key() == Qt.Key.Key_S and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._export(self.view.pointed)
        elif not self.transport.press(event):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self.setWindowTitle("Inspector – gridreach")
        self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - _CLEAR_OF_EDGES))
        for kind, switch in self.switches.items():
            switch.toggled.connect(partial(self._show_pane, kind))
        for control in (controls := (self.leave_tour, *self.switches.values(), self.export)):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        top = in_a_row(self.heading, *controls, grows=self.heading)
        parts = top, self.view, self.facts, self.sentence, self.transport
        self.setLayout(in_a_column(*parts, grows=self.view, spacing=4, margins=(12, 8, 12, 8)))

    def _block_inputs(self, basis: Basis) -> tuple[Arrows, int | None, Cell]:
        return basis.arrows, basis.block_size, self._square

    def _tour_inputs(self, basis: Basis) -> tuple[Inspected, int, int] | None:
        inspected = basis.current(self._block)
        return (inspected, self._picked[0], self._picked[1]) if inspected and len(self._picked) == 2 else None

    def _take_block(self) -> None:
        old, new = self._inspected, self._deriver.current(self._block)
        if new:
            self._inspected = new
            if not (old and old.block.box == new.block.box):
                self._picked, self._construction_step = (), 0
                self.view.fit()
            elif not np.array_equal(old.block.bits, new.block.bits):
                self._tour_step = 0
                if self._construction_step == old.steps - 1:  # whoever watches the finished gadget still does
                    self._construction_step = new.steps - 1
        self._set_picked(self._picked)

    def _pick(self, vertex: int) -> None:
        self._tour_step = 0
        if len(self._picked) != 1:
            self._set_picked((vertex,))
        else:
            self._set_picked(() if vertex in self._picked else (*self._picked, vertex))

    def _set_picked(self, picked: tuple[int, ...]) -> None:
        self._picked = picked
        self._deriver.review()
        self._load_steps()

    def _load_steps(self) -> None:
        inspected, tour = self._deriver.current(self._block), self._deriver.current(self._tour)
        self.leave_tour.setVisible(bool(self._picked))
        self.export.setEnabled(inspected is not None)
        if inspected and not self._picked:
            self.transport.load(inspected.steps, self._construction_step)
        else:
            self.transport.load(len(tour.hops) + 1 if tour and tour.hops else 0, self._tour_step)

    def _show_step(self) -> None:
        inspected, tour = self._deriver.current(self._block), self._deriver.current(self._tour)
        step = self.transport.position
        if inspected is None:
            self.view.show_scene(None)
            problem = self._deriver.problem(self._block)
            self.heading.setText("No block" if problem else "Working…")
            self.sentence.setText(problem)
            self.facts.setText("")
            return
        if tour:
            self._tour_step = step
        elif self._picked:
            step = inspected.steps - 1
        else:
            self._construction_step = step
        scene = Scene(inspected, step, self._picked, tour)
        self.view.show_scene(scene)
        self.heading.setText(story.heading(scene))
        self.sentence.setText(self._deriver.problem(self._tour) or story.step_sentence(scene))
        self._show_facts()

    def _show_facts(self) -> None:
        if scene := self.view.scene:
            pointed = self.view.pointed
            restyle(self.facts, "role", "heading" if pointed else "muted")
            self.facts.setText(
                story.pointed_facts(scene, pointed) if pointed else story.step_facts(scene) or story.HINT
            )

    def _show_pane(self, kind: type[Pane], shown: bool) -> None:
        self.view.show_pane(kind, shown)
        for switch in self.switches.values():
            switch.setEnabled(len(self.view.views) > 1 or not switch.isChecked())

    def _export(self, pointed: Pointed | None) -> None:
        self.transport.set_playing(False)
        if scene := self.view.scene:
            subjects = figure_subjects(scene, pointed, self.view.views, self._workspace.current.stem)
            dialog = ExportDialog(self._host._replace(parent=self), subjects)
            dialog.finished.connect(lambda: bring_forward(self) if self.isVisible() else None)
            dialog.open()


# These run on a worker, which also keeps the import of numba off the window's thread.


def _inspect(arrows: Arrows, block_size: int | None, square: Cell, monitor: Monitor) -> Inspected:
    from engine.trace.construction import trace_block
    from engine.trace.drawing import draw_gadget

    block = trace_block(arrows.copy().bits, block_size, square, monitor)
    return Inspected(block, draw_gadget(block, monitor))


def _find_tour(inspected: Inspected, start: int, goal: int, monitor: Monitor) -> Tour:
    from engine.trace.tour import trace_tour

    return trace_tour(inspected.block, start, goal, monitor)
