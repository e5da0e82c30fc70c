"""The manual's window: its contents or what a search found, beside the page."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QListWidget, QListWidgetItem, QWidget

from gridreach_gui.model.manual import Section, pages, search, sections
from gridreach_gui.paths import README
from gridreach_gui.views.manual.page import PageView
from gridreach_gui.views.widgets import bring_forward, framed, in_a_column, in_a_row, plain_label, push_button

_LIST_WIDTH = 240
_Standard = QKeySequence.StandardKey


def open_manual(asker: QWidget, page: Path | None = None, anchor: str = "") -> None:
    """Bring the manual to the front. With no `page`, one that is open keeps its place."""
    while (above := asker.parentWidget()) and asker is not QApplication.activeModalWidget():
        asker = above  # a modal dialog would block any manual but its own
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    shown = [manual for manual in asker.findChildren(ManualWindow, options=direct) if manual.isVisible()]
    manual = shown[0] if shown else ManualWindow(asker)
    bring_forward(manual)
    if page or not shown:
        manual.search.clear()
        manual.view.go_to(page or README, anchor)


class ManualWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual – gridreach")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._listed: list[Section] = []
        self.view = PageView()
        self.back, self.forward = push_button("Back"), push_button("Forward")
        for button, key, go, available in (
            (self.back, _Standard.Back, self.view.backward, self.view.backwardAvailable),
            (self.forward, _Standard.Forward, self.view.forward, self.view.forwardAvailable),
        ):
            button.setEnabled(False)
            button.clicked.connect(go)
            available.connect(button.setEnabled)
            QShortcut(key, self).activated.connect(go)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.contents = QListWidget()
        self.contents.setAccessibleName("Contents")
        self.contents.setProperty("role", "gallery")
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.nothing = plain_label("No section has all of these words.", "muted", wrap=True)
        side = framed(
            in_a_column(in_a_row(self.back, self.forward), self.search, self.nothing, self.contents)
        )
        side.setFixedWidth(_LIST_WIDTH)
        self.setLayout(in_a_row(side, self.view, spacing=0, margins=0))
        self._list()
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._next_found)
        self.contents.currentRowChanged.connect(self._show_row)
        self.contents.clicked.connect(lambda index: self._show_row(index.row()))
        self.view.turned.connect(self._point_at_page)
        QShortcut(_Standard.Find, self).activated.connect(self._begin_search)
        self.view.setFocus()
        self.resize(1060, 660)

    @property
    def _words(self) -> list[str]:
        return self.search.text().split()

    def _list(self) -> None:
        self._listed = search(self.search.text()) if self._words else [sections(page)[0] for page in pages()]
        with QSignalBlocker(self.contents):
            self.contents.clear()
            for section in self._listed:
                top = sections(section.page)[0]
                title = section.title if section is top else f"{top.title} › {section.title}"
                QListWidgetItem(title, self.contents)
        self.nothing.setVisible(not self._listed)
        self.view.mark([])
        self._point_at_page()

    def _point_at_page(self) -> None:
        if not self._words and self.view.page in pages():
            with QSignalBlocker(self.contents):
                self.contents.setCurrentRow(pages().index(self.view.page))

    def _show_row(self, row: int) -> None:
        if row >= 0:
            section = self._listed[row]
            self.view.go_to(section.page, section.anchor)
            self.view.mark(self._words)

    def _next_found(self) -> None:
        if self._words and self._listed:
            self.contents.setCurrentRow((self.contents.currentRow() + 1) % len(self._listed))

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()
