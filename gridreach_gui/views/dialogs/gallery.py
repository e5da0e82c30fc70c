"""Choosing one of the examples."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from gridreach_gui.core.examples import examples
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.export.thumbnails import thumbnail
from gridreach_gui.views.widgets import plain_label

_PICTURE = QSize(190, 140)


class Gallery(Dialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host.parent, "Examples", "Open")
        self._workspace = workspace
        self._examples = examples()
        self._documents = [example.document() for example in self._examples]
        self.list = QListWidget()
        self.list.setViewMode(QListWidget.ViewMode.IconMode)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setMovement(QListWidget.Movement.Static)
        self.list.setIconSize(_PICTURE)
        self.list.setGridSize(_PICTURE + QSize(16, 36))
        self.list.setProperty("role", "gallery")
        for document in self._documents:
            picture = thumbnail(
                document, host.appearance.theme, *_PICTURE.toTuple(), self.devicePixelRatioF()
            )
            icon = QIcon(picture)
            icon.addPixmap(picture, QIcon.Mode.Selected)
            self.list.addItem(QListWidgetItem(icon, document.name))
        shows = plain_label(wrap=True)
        shows.setMinimumHeight(2 * shows.fontMetrics().lineSpacing())
        self.list.currentRowChanged.connect(lambda row: shows.setText(self._examples[row].shows))
        self.list.itemDoubleClicked.connect(self.accept)
        self.list.setCurrentRow(0)
        self.body.addWidget(self.list, 1)
        self.body.addWidget(shows)
        self.accepted.connect(self._open)
        self.resize(4 * self.list.gridSize().width() + 60, 2 * self.list.gridSize().height() + 140)

    def _open(self) -> None:
        row = self.list.currentRow()
        self._workspace.open(self._documents[row]).notify(self._examples[row].shows)
