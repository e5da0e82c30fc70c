"""Two lines under a "yes": its choke points, and whether anything else in the layout is cut off."""

import math

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from engine.analysis import Chokes, costs
from engine.wording import counted
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.diagnosis.values import CHOKES, CUT_OFF, ends_of_a_yes
from gridreach_gui.model.pieces import walls_of
from gridreach_gui.model.views import ALGORITHM, FLOW
from gridreach_gui.views.widgets import command_button, in_a_column, in_a_row, plain_label, restyle

_PAUSE_MS = 300  # without an edit, before any work starts
_MOST_CELLS = 2**22  # a larger grid is inspected only on request


def in_a_line(found: Chokes) -> str:
    parts = [
        counted(len(some), noun)
        for some, noun in ((found.cells, "cell"), (found.arrows, "arrow"))
        if len(some)
    ]
    return f"Every path uses {' and '.join(parts)}." if parts else "No cell or arrow is on every path."


class _Line(QWidget):
    def __init__(self, action: QAction) -> None:
        super().__init__()
        self.label, self.link = plain_label(role="muted", wrap=True), command_button(action, "Show", "link")
        self.link.setAccessibleName(action.iconText())
        self.setLayout(row := in_a_row(self.label, self.link, grows=self.label, margins=0))
        row.setAlignment(self.link, Qt.AlignmentFlag.AlignTop)


class Remarks(QWidget):
    """Nothing is worked out, shown or hidden while edits follow each other, so that no stroke is slowed."""

    def __init__(self, workspace: Workspace, deriver: Deriver, commands: Commands) -> None:
        super().__init__()
        self._workspace, self._deriver = workspace, deriver
        self.chokes, self.cut_off = _Line(commands["chokes"]), _Line(commands["survey"])
        self.setLayout(in_a_column(self.chokes, self.cut_off, spacing=2, margins=0))
        self.hide()
        self._subject: object = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start)
        self._workspace.on_change(self._wait)
        self._workspace.switched.connect(self.hide)
        for derived in (CHOKES, CUT_OFF):
            self._deriver.follow(derived, self._refresh)

    def _wait(self) -> None:
        document = self._workspace.current
        subject = document.key, document.question, document.answer is None, document.view
        if subject != self._subject:
            self._subject = subject
            self.setEnabled(False)
            if not self._pause.isActive():
                self._deriver.want(self)
            self._pause.start()

    def _start(self) -> None:
        document = self._workspace.current
        basis = document.basis()
        # A flow is all traps by nature, and an untouched example of the algorithm is there to show that.
        shows_blocks = document.own_layers.get("blocks", document.view == ALGORITHM)
        is_beside_the_point = document.view == FLOW or (shows_blocks and not document.touched)
        if is_beside_the_point or not ends_of_a_yes(basis):
            self.hide()
        elif math.prod(basis.arrows.shape) <= _MOST_CELLS and not costs.chokes(basis.arrows.shape).warning():
            self._deriver.want(self, CHOKES, CUT_OFF)
            self._refresh()
        else:
            self._say("Choke points are found on request.", "So is what is cut off elsewhere.", "muted")

    def _refresh(self) -> None:
        choked, cut_off = self._deriver.current(CHOKES), self._deriver.current(CUT_OFF)
        if self._deriver.problem(CHOKES, CUT_OFF):
            self.hide()
        elif choked and cut_off is not None and {CHOKES, CUT_OFF} <= set(self._deriver.wanted):
            warning = f"{counted(cut_off, 'floor cell')} {'is' if cut_off == 1 else 'are'} cut off."
            walls = walls_of(self._workspace.current.grid)
            main = walls.size - np.count_nonzero(walls) - cut_off
            # A sketch has no main part to be cut off from, and a one-way puzzle's is meant to be small.
            role = "warning" if main >= cut_off else "muted"
            self._say(in_a_line(choked.chokes), warning if cut_off and main > 1 else "", role)

    def _say(self, chokes: str, cut_off: str, role: str) -> None:
        self.chokes.label.setText(chokes)
        self.cut_off.label.setText(cut_off)
        self.cut_off.setVisible(bool(cut_off))
        restyle(self.cut_off.label, "role", role)
        self.setEnabled(True)
        self.show()
