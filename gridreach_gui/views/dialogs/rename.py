"""Asking for a tab's new name."""

from PySide6.QtWidgets import QLineEdit, QWidget

from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.widgets import plain_label


class RenameDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Rename tab", "Rename")
        self.field = QLineEdit(document.name)
        self.field.setAccessibleName("Name")
        self.field.setMinimumWidth(320)
        self.field.textChanged.connect(lambda text: self.accept_button.setEnabled(bool(text.strip())))
        self.body.addWidget(self.field)
        if document.origin:
            self.body.addWidget(plain_label("The file keeps its name. Save as suggests this one.", "muted"))
        self.field.setFocus()
        self.field.selectAll()


def rename_tab(host: Host, workspace: Workspace) -> None:
    document = workspace.current
    dialog = RenameDialog(host.parent, document)
    dialog.accepted.connect(lambda: workspace.rename(document, dialog.field.text().strip()))
    dialog.open()
