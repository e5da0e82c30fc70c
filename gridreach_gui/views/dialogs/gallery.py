"""Choosing one of the examples."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from engine.runtime.monitor import Monitor
from gridreach_gui.core.examples import Example, examples
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.progress import watched_by
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.export.thumbnails import thumbnail
from gridreach_gui.views.widgets import plain_label

_PICTURE = QSize(190, 140)


class Gallery(Dialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, "Examples", "Open")
        self._examples = examples()
        self.list = QListWidget()
        self.list.setAccessibleName("Examples")
        self.list.setViewMode(QListWidget.ViewMode.IconMode)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setMovement(QListWidget.Movement.Static)
        self.list.setIconSize(_PICTURE)
        self.list.setGridSize(_PICTURE + QSize(16, 36))
        self.list.setProperty("role", "gallery")
        blank = QPixmap(_PICTURE)  # holds a picture's place until it is drawn
        blank.fill(Qt.GlobalColor.transparent)
        for _ in self._examples:
            self.list.addItem(QListWidgetItem(QIcon(blank), ""))
        draw = partial(_thumbnails, self._examples, host.appearance.theme, self.devicePixelRatioF())
        self.latest.stream(draw, self._show, kernels=())
        shows = plain_label(wrap=True)
        shows.setMinimumHeight(2 * shows.fontMetrics().lineSpacing())
        self.list.currentRowChanged.connect(lambda row: shows.setText(self._examples[row].shows))
        self.list.itemDoubleClicked.connect(self.accept)
        self.list.setCurrentRow(0)
        self.lay_out(self.list, shows, grows=self.list)
        self.accepted.connect(lambda: workspace.open_new(self._examples[self.list.currentRow()].document()))
        self.resize(4 * self.list.gridSize().width() + 60, 2 * self.list.gridSize().height() + 140)

    def _show(self, drawn: tuple[int, str, QImage]) -> None:
        row, name, image = drawn
        icon = QIcon(picture := QPixmap.fromImage(image))
        icon.addPixmap(picture, QIcon.Mode.Selected)
        self.list.item(row).setIcon(icon)
        self.list.item(row).setText(name)


def _thumbnails(
    examples: list[Example], theme: Theme, pixel_ratio: float, monitor: Monitor
) -> Iterator[tuple[int, str, QImage]]:
    for row, example in enumerate(examples):
        document = example.document()
        with watched_by(monitor):
            image = thumbnail(document, theme, _PICTURE.width(), _PICTURE.height(), pixel_ratio)
        yield row, document.name, image
