"""A strip above the canvas, which shows the current tab's notice and the buttons that go with it."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QPushButton, QSizePolicy

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.notice import Notice
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import command_button, icon_button, in_a_row, plain_label

# A menu's entry may lean on the menu's name, and a button may not.
_WORDING = {"new": "Draw your own…", "open": "Open a file…"}
_LEAST_TEXT = 300  # pixels; with less room than this for the text, the buttons go below it


class NoticeStrip(QFrame):
    def __init__(self, workspace: Workspace, commands: Commands, appearance: Appearance) -> None:
        super().__init__()
        self._workspace = workspace
        self._commands = commands
        self._shown = Notice()
        self.setProperty("role", "notice")
        self.label = plain_label(wrap=True)
        self.offers: dict[str, QPushButton] = {}
        self.dismiss = icon_button(appearance, "close", "Dismiss")
        self.dismiss.clicked.connect(lambda: workspace.current.notify(""))
        self._buttons = in_a_row()
        self._message = in_a_row(self.label, self._buttons, grows=self.label)
        self.setLayout(in_a_row(self._message, self.dismiss, grows=self._message, margins=(12, 3, 4, 3)))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)  # widens no window
        self.hide()
        workspace.changed.connect(self.refresh)

    def refresh(self) -> None:
        notice = self._workspace.current.notice
        if notice == self._shown:
            return
        self._shown = notice
        self.label.setText(notice.text)
        for name in notice.offers:
            if name not in self.offers:
                self.offers[name] = command_button(self._commands[name])
                self._commands[name].changed.connect(self._retitle_offers)
            self._buttons.removeWidget(self.offers[name])
            self._buttons.addWidget(self.offers[name])
        for name, button in self.offers.items():
            button.setVisible(name in notice.offers)
        self._retitle_offers()
        self._arrange()
        self.setVisible(bool(notice.text))

    @guarded
    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        is_narrow = self.width() - self._buttons.sizeHint().width() < _LEAST_TEXT
        ways = QBoxLayout.Direction
        self._message.setDirection(ways.TopToBottom if is_narrow else ways.LeftToRight)

    def _retitle_offers(self) -> None:
        """Undo is named after the last edit."""
        for name, button in self.offers.items():
            button.setText(_WORDING.get(name) or self._commands[name].text().replace("&", ""))
