"""The four views' buttons."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from gridreach_gui.core.commands import Commands
from gridreach_gui.model.views import VIEWS


class ViewBar(QWidget):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.buttons = {name: QToolButton() for name in VIEWS}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for name, button in self.buttons.items():
            button.setDefaultAction(commands[f"view-{name}"])
            button.setIconSize(QSize(20, 20))
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(button)
