"""The puzzles of a booklet: open tabs and files, in an order that the user chooses."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from engine.errors import GridError
from engine.formats import OPEN_FILTERS, AmbiguousInput
from engine.formats.reading import located
from engine.grid import Grid
from engine.puzzles.layout import check_printable
from engine.runtime.monitor import Monitor
from engine.wording import sentence
from gridreach_gui.core.latest import Latest
from gridreach_gui.model.document import Document
from gridreach_gui.model.loading import read_file
from gridreach_gui.model.messages import worded
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.widgets import in_a_column, in_pairs, plain_label, push_button

_MOST_NOTES = 3


class Collection(QWidget):
    changed = Signal()

    def __init__(self, host: Host, documents: list[Document]) -> None:
        super().__init__()
        self._host, self._reading = host, Latest(host.jobs)
        self._unread: list[Path] = []
        self.destroyed.connect(self._reading.cancel)
        self._grids: list[Grid] = []  # an item's data is its index here
        self._notes: list[str] = []
        self.list = QListWidget()
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setAccessibleName("Puzzles, in order")
        self.list.setToolTip("Drag a puzzle to move it. Double-click it to change its title in the booklet.")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remark = plain_label(role="muted", wrap=True)
        self.up_button = push_button("Move &up", lambda: self._move(-1))
        self.down_button = push_button("Move &down", lambda: self._move(1))
        self.add_button = push_button("&Add files…", self._add_files)
        self.remove_button = push_button("Re&move", self._remove)
        buttons = in_pairs(self.up_button, self.down_button, self.add_button, self.remove_button)
        self.setLayout(in_a_column(self.list, buttons, self.remark, margins=(0, 0, 0, 6)))
        self.remark.hide()
        self.list.model().rowsMoved.connect(self.changed)
        self.list.itemChanged.connect(self.changed)
        self.list.currentRowChanged.connect(self._enable)
        self.changed.connect(self._enable)
        for document in documents:
            try:
                _check_is_puzzle(document.grid, document.name)
                self._take(_titled(document.snapshot().copy(), document.stem))
            except GridError as error:
                self._take(sentence(f"Left out {error}"))
        self._enable()

    def grids(self) -> list[Grid]:
        items = (self.list.item(row) for row in range(self.list.count()))
        return [
            replace(self._grids[item.data(Qt.ItemDataRole.UserRole)], title=item.text()) for item in items
        ]

    def _take(self, found: Grid | str) -> None:
        """Add a puzzle to the list, or show a note under it."""
        if isinstance(found, str):
            self._notes.append(found)
            more = len(self._notes) - _MOST_NOTES
            self.remark.setText(" ".join(self._notes[:_MOST_NOTES] + [f"And {more} more."] * (more > 0)))
            self.remark.show()
            return
        item = QListWidgetItem(found.title)
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        item.setData(Qt.ItemDataRole.UserRole, len(self._grids))
        self._grids.append(found)
        self.list.addItem(item)
        self.changed.emit()

    def _add_files(self) -> None:
        if paths := self._host.prompts.open_paths("Add puzzles", OPEN_FILTERS):
            self._notes.clear()
            self.remark.hide()
            self._unread += paths  # this request replaces any earlier one, so it reads what that has left
            work = partial(_read, list(self._unread))
            self._reading.stream(
                work, self._take_file, kernels=(), title="Reading puzzles", finished=self._unread.clear
            )

    def _take_file(self, found: list[Grid | str]) -> None:
        del self._unread[0]
        for one in found:
            self._take(one)

    def _move(self, by: int) -> None:
        row = self.list.currentRow()
        self.list.insertItem(row + by, self.list.takeItem(row))
        self.list.setCurrentRow(row + by)
        self.changed.emit()

    def _remove(self) -> None:
        self.list.takeItem(self.list.currentRow())
        self.changed.emit()

    def _enable(self) -> None:
        row = self.list.currentRow()
        self.up_button.setEnabled(row > 0)
        self.down_button.setEnabled(0 <= row < self.list.count() - 1)
        self.remove_button.setEnabled(row >= 0)


def _read(paths: list[Path], monitor: Monitor) -> Iterator[list[Grid | str]]:
    """For each file, its puzzle if it holds one, and any notes."""
    for path in paths:
        try:
            loaded = read_file(path, {}, monitor)
            _check_is_puzzle(loaded.grid, path.name)
        except AmbiguousInput:
            yield [f"Left out {path.name}: it can be read in several ways, so open it in a tab first."]
        except GridError as error:
            remedy = " Open it in a tab first, to say what it means." if error.note.settled_by else ""
            yield [sentence(f"Left out {worded(error.note)}") + remedy]
        else:
            notes = (f"{path.name}: {worded(note)}" for note in loaded.note_data)
            yield [_titled(loaded.grid, path.stem), *notes]


def _check_is_puzzle(grid: Grid, name: str) -> None:
    with located(name):
        check_printable(grid.width, grid.height)
        if grid.source is None or grid.target is None:
            raise GridError("it needs both s and t")


def _titled(grid: Grid, name: str) -> Grid:
    return replace(grid, title=grid.title or name)
