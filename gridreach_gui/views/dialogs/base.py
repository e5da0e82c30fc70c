"""What the editor's dialogs share."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.latest import Latest
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.views.widgets import Part, in_a_column


class Host(NamedTuple):
    """What a dialog needs from the window that opens it, apart from documents."""

    parent: QWidget
    prompts: Prompts
    jobs: Jobs
    appearance: Appearance
    settings: QSettings


class Dialog(QDialog):
    """A dialog with a row of buttons. Call `lay_out`, and then `open`. It is deleted when it closes."""

    def __init__(self, host: Host, title: str, accept: str = "", reject: str = "Cancel") -> None:
        super().__init__(host.parent)
        self.host = host
        self.latest = Latest(host.jobs)  # for work that is wanted only while the dialog is open
        for ending in (self.accepted, self.rejected, self.destroyed):
            ending.connect(self.latest.cancel)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        buttons = self._buttons = QDialogButtonBox()
        self.reject_button = buttons.addButton(reject, QDialogButtonBox.ButtonRole.RejectRole)
        self.accept_button = self.reject_button
        if accept:
            self.accept_button = buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._column = in_a_column(buttons, spacing=14, margins=(16, 16, 16, 14))
        self.setLayout(self._column)
        self.accept_button.setDefault(True)  # which works only once it is in the dialog

    def lay_out(self, *parts: Part, grows: Part | tuple[Part, ...] = (), spacing: int = 10) -> None:
        """Put these in a column above the buttons."""
        self._column.insertLayout(0, in_a_column(*parts, grows=grows, spacing=spacing), 1)

    def add_button(
        self, text: str, run: Callable[[], object], tip: str = "", apart: bool = False
    ) -> QPushButton:
        """Add a button that does not close the dialog: beside the others, or `apart` at the far end."""
        role = QDialogButtonBox.ButtonRole
        button = self._buttons.addButton(text, role.ResetRole if apart else role.ActionRole)
        button.setToolTip(tip)
        button.clicked.connect(run)
        return button
