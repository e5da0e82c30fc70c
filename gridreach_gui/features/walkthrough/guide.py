"""Leads through the walkthrough. It borrows the canvas and the panels, and leaves them as they were."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeyEvent

from engine.compare import Row
from engine.errors import Cancelled
from engine.grid import Box
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.walkthrough.groundwork import (
    Inputs,
    Watched,
    groundwork_from,
    measurement,
    planes_in_view,
)
from gridreach_gui.features.walkthrough.panel import LessonPanel
from gridreach_gui.features.walkthrough.script import LESSONS, lesson_at
from gridreach_gui.features.walkthrough.slides import deck, draw_gadgets
from gridreach_gui.features.walkthrough.stage import Glide, LessonLayer, Shield
from gridreach_gui.model.derived import Basis
from gridreach_gui.model.holdings import HOLDINGS
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.canvas.keyboard import STEPPING_KEYS, steps_of_key
from gridreach_gui.views.export.dialog import ExportDialog
from gridreach_gui.views.places import Places


class Guide(QObject):
    def __init__(self, workspace: Workspace, deriver: Deriver, commands: Commands, places: Places) -> None:
        super().__init__(places.host.parent)
        self._workspace, self._deriver, self._commands, self._places = workspace, deriver, commands, places
        self.number, self.is_open = 0, False
        self._place: tuple[int, str, Box] | None = None  # the step, tab and bounds of the lesson on show
        self._watched: Box | None = None  # the block that it looks at
        self.groundwork = groundwork_from(self._inputs)
        self._planes = planes_in_view(self.groundwork)
        self._measurements = [measurement(name, self.groundwork) for name in HOLDINGS]
        self.panel = panel = LessonPanel(places.host.appearance)
        self.layer = LessonLayer(panel.legend.show_keys)
        self.glide = Glide(places.camera, panel.devicePixelRatioF, self)
        self.shield = Shield(places.canvas, places.camera, places.host.appearance)
        places.layers.add(self.layer)
        self._dock = places.docks.add("Tour", panel, shown=False)
        self._dock.toggleViewAction().setVisible(False)  # the command is the way in
        self._dock.toggleViewAction().toggled.connect(lambda: self._set_open(not self._dock.isHidden()))
        deriver.follow(self.groundwork, self._show)
        for derived in self._measurements:
            deriver.follow(derived, self._show)
        for view in VIEWS:
            commands[f"view-{view}"].triggered.connect(self._dock.hide)
        panel.back.clicked.connect(lambda: self._go_to(self.number - 1))
        panel.next.clicked.connect(self._go_on)
        panel.slides.clicked.connect(self._export)
        panel.leave.clicked.connect(self._dock.hide)
        panel.pressed.connect(self._press)

    def begin(self) -> None:
        if not self.is_open:
            self._places.docks.show_alone(self._dock)
            self._set_open(True)
        self._go_to(0)

    def _inputs(self, basis: Basis) -> Inputs:
        is_same_tab = self._place and self._place[1] == self._workspace.current.key
        watched = Watched(self._watched if is_same_tab else None)
        return basis.arrows, basis.source, basis.target, basis.block_size, watched

    def _set_open(self, is_open: bool) -> None:
        if is_open == self.is_open:
            return
        self.is_open, places = is_open, self._places
        self.layer.shown = self._place = self._watched = None
        self.glide.stop()
        places.camera.lend(is_open)
        places.layers.set_aside(self, lambda layer: (layer is self.layer) != is_open)
        places.keyboard.send_to(self._press, {*STEPPING_KEYS, Qt.Key.Key_Escape} if is_open else set())
        if not is_open:
            self._deriver.want(self)
            self.shield.cover(None)

    def _press(self, event: QKeyEvent) -> bool:
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier or self._places.tools.held:
            return False
        if event.key() == Qt.Key.Key_Escape:
            self._dock.hide()
        elif event.key() in STEPPING_KEYS:
            self._go_to(self.number + steps_of_key(event.key(), page=1))
        return True

    def _go_to(self, number: int) -> None:
        self.number = min(max(number, 0), LESSONS - 1)
        measurements = self._measurements if self.number == LESSONS - 1 else []
        self._deriver.want(self, self.groundwork, self._planes, *measurements)
        if self._deriver.problem(self.groundwork, *self._measurements):
            self._deriver.retry()
        self._show()

    def _go_on(self) -> None:
        if self.number < LESSONS - 1:
            self._go_to(self.number + 1)
            return
        if work := self._deriver.current(self.groundwork):
            self._workspace.current.move_cursor(work.specimen.box[:2])
        self._dock.hide()
        self._commands["inspect-block"].trigger()

    def _rows(self) -> dict[str, Row]:
        return {row.engine: row for row in map(self._deriver.current, self._measurements) if row}

    def _show(self) -> None:
        if not self.is_open:
            return
        document, work = self._workspace.current, self._deriver.current(self.groundwork)
        place, problem = (self.number, document.key, document.bounds), self._deriver.problem(self.groundwork)
        if work:
            waiting = self._deriver.problem(*self._measurements) or "measuring…"
            lesson = lesson_at(self.number, work, self._rows(), waiting)
            if (place, lesson.box) != (self._place, self._watched):  # an edit leaves the camera alone
                self.glide.go_to(lesson, document.bounds)
            self.layer.shown, self._place, self._watched = (lesson, work), place, lesson.box
            self.panel.show_step(self.number, lesson.title, "\n\n".join(lesson.sentences))
            if lesson.chart:  # which covers the canvas, so no paint brings new keys
                self.panel.legend.show_keys([])
        elif problem or place != self._place:  # otherwise the lesson stays, faintly, until the new one comes
            self.layer.shown = self._place = self._watched = None
            self.panel.show_step(self.number, "Nothing to show" if problem else "Working…", problem)
        self.layer.is_current = work is not None
        self.panel.slides.setEnabled(work is not None)
        self.panel.words.setEnabled(bool(work or problem))
        self.shield.cover(self.layer.shown[0] if self.layer.shown and work else None)
        self._places.layers.redraw()

    def _export(self) -> None:
        document, work = self._workspace.current, self._deriver.current(self.groundwork)
        host = self._places.host
        if work and all(map(self._deriver.wait_for, self._measurements)):
            with suppress(Cancelled):
                host.jobs.wait_for(
                    self._planes.title, partial(draw_gadgets, work), kernels=self._planes.kernels
                )
                ExportDialog(host, [deck(work, self._rows(), document.name, document.stem)]).open()
