"""The coordinates of s and t in the Answer panel, where they can be typed."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from gridreach_gui.core.workspace import Workspace
from gridreach_gui.views.cell_field import CellField
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import in_a_column, in_a_row, plain_label


class EndFields(QWidget):
    placed = Signal(int, int)  # an end was typed, and is now on this cell

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: dict[str, object] = {}  # by end: the tab and the cell that its field was last given
        self.fields = {"source": CellField("Start s"), "target": CellField("Target t")}
        s, t = self.fields.values()
        row = in_a_row(plain_label("From s", "muted"), s, plain_label("to t", "muted"), t, grows=(s, t))
        self.setLayout(in_a_column(row, s.complaint, t.complaint, margins=0))
        for end, field in self.fields.items():
            field.editingFinished.connect(partial(self._commit, end))
            workspace.committing.connect(partial(self._commit, end))
        workspace.on_change(self._follow)

    def _follow(self) -> None:
        """Typing survives every change but one to its own end."""
        document = self._workspace.current
        for end, field in self.fields.items():
            cell = getattr(document.grid, end)
            if self._shown.get(end) != (document.key, cell):
                self._shown[end] = document.key, cell
                field.show_cell(cell)

    def _commit(self, end: str) -> None:
        field, document = self.fields[end], self._workspace.current
        if not field.isModified():
            return
        if field.text().strip():
            if (cell := field.cell(document.bounds)) is None:
                return
            field.setModified(False)
            self._workspace.settle()
            ends = {"source": document.grid.source, "target": document.grid.target}
            with document.step(f"Move {end[0]}"):
                document.move_ends(**ends | {end: cell})
            self.placed.emit(*cell)
        field.show_cell(getattr(document.grid, end))

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc, which the fields pass on, drops what was typed."""
        if event.key() == Qt.Key.Key_Escape:
            self._shown.clear()
            self._follow()
        else:
            super().keyPressEvent(event)
