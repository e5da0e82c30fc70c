"""Asking for a tab's new name."""

from PySide6.QtWidgets import QLineEdit

from gridreach_gui.core.workspace import Workspace
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.widgets import plain_label


class RenameDialog(Dialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, "Rename tab", "Rename")
        document = workspace.current
        self.field = QLineEdit(document.name)
        self.field.setAccessibleName("Name")
        self.field.setMinimumWidth(320)
        self.field.textChanged.connect(lambda text: self.accept_button.setEnabled(bool(text.strip())))
        self.accepted.connect(lambda: workspace.rename(document, self.field.text().strip()))
        remark = plain_label("The file keeps its name. Save as suggests this one.", "muted")
        self.lay_out(self.field, remark)
        remark.setVisible(document.origin is not None)
        self.field.setFocus()
        self.field.selectAll()
