"""Asking which cell to go to."""

from PySide6.QtCore import Signal

from gridreach_gui.model.document import Document
from gridreach_gui.views.cell_field import CellField
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import plain_label


class GoToDialog(Dialog):
    chosen = Signal(tuple)

    def __init__(self, host: Host, document: Document) -> None:
        super().__init__(host, "Go to cell", "Go")
        self._bounds = document.bounds
        self.field = CellField("Cell")
        self.field.setMinimumWidth(320)
        self.field.show_cell(document.cursor)
        advice = "Column and row, from 0,0 at the top left to {2},{3}".format(*document.bounds)
        self.lay_out(plain_label(advice), self.field, self.field.complaint)
        self.field.setFocus()
        self.field.selectAll()

    @guarded
    def accept(self) -> None:
        if cell := self.field.cell(self._bounds):
            super().accept()
            self.chosen.emit(cell)
