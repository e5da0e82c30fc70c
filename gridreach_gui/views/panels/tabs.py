"""One tab for each open document, and a list of them all for when they do not fit."""

from collections import Counter

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QMenu, QTabBar, QToolButton, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.files.saving import Saver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import icon_button, in_a_row, plain_caption, plain_tooltip

_WIDEST_NAME = 26  # in average characters
_ROOMY = 4  # with more tabs than this, ".gridreach" is left off their names
_CONTEXT = (("rename-tab", "duplicate-tab"), ("save", "save-as", "revert"), ("close", "close-others"))


def _labels(documents: list[Document]) -> list[str]:
    """Each tab's label: its document's name, with the folder too if another has the same name."""
    counts = Counter(document.name for document in documents)
    return [
        f"{document.origin.parent.name}/{document.name}"
        if document.origin and counts[document.name] > 1
        else document.name
        for document in documents
    ]


def _marked(label: str, document: Document) -> str:
    return plain_caption(label) + (" •" if document.modified else "")


class DocumentTabs(QTabBar):
    """The tab bar, which scrolls when full. A long name is cut in the middle, keeping its modified mark."""

    def __init__(self, workspace: Workspace, saver: Saver, commands: Commands) -> None:
        super().__init__()
        self._workspace = workspace
        self._commands = commands
        self._shown: object = None
        self.setProperty("role", "documents")
        self.setTabsClosable(True)
        self.setMovable(True)
        self.setExpanding(False)
        self.setDrawBase(False)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setUsesScrollButtons(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        documents = self._workspace.documents
        self.tabMoved.connect(lambda old, new: documents.insert(new, documents.pop(old)))
        self.currentChanged.connect(lambda index: self._workspace.switch_to(documents[index]))
        self.tabCloseRequested.connect(lambda index: saver.close(documents[index]))
        self.customContextMenuRequested.connect(self._offer_commands)
        self._workspace.on_change(self._refresh)

    @guarded
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        index = self.tabAt(event.position().toPoint())
        if event.button() == Qt.MouseButton.MiddleButton and index >= 0:
            self.tabCloseRequested.emit(index)
        else:
            super().mouseReleaseEvent(event)

    @guarded
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        on_current = self.tabAt(event.position().toPoint()) == self.currentIndex()
        if event.button() == Qt.MouseButton.LeftButton and on_current:
            self._commands["rename-tab"].trigger()

    def _offer_commands(self, at: QPoint) -> None:
        if (index := self.tabAt(at)) >= 0:
            self.setCurrentIndex(index)
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for group in _CONTEXT:
                menu.addActions([self._commands[name] for name in group])
                menu.addSeparator()
            menu.popup(self.mapToGlobal(at))

    def _refresh(self) -> None:
        documents, current = self._workspace.documents, self._workspace.current
        shown = current.key, [(d.key, d.name, d.modified, d.origin, d.grid.title) for d in documents]
        if shown == self._shown:  # this runs at every step of a stroke
            return
        self._shown = shown
        metrics = self.fontMetrics()
        room = _WIDEST_NAME * metrics.averageCharWidth()
        with QSignalBlocker(self):
            while self.count() > len(documents):
                self.removeTab(self.count() - 1)
            while self.count() < len(documents):
                self.addTab("")
            for index, (document, label) in enumerate(zip(documents, _labels(documents), strict=True)):
                short = label.removesuffix(".gridreach") if len(documents) > _ROOMY else label
                text = _marked(
                    metrics.elidedText(short or label, Qt.TextElideMode.ElideMiddle, room), document
                )
                if text != self.tabText(index):
                    self.setTabText(index, text)
                lines = [document.name, document.grid.title, str(document.origin or "Not saved yet")]
                self.setTabToolTip(index, plain_tooltip("\n".join(filter(None, dict.fromkeys(lines)))))
            self.setCurrentIndex(documents.index(current))


class TabStrip(QWidget):
    def __init__(
        self, workspace: Workspace, saver: Saver, commands: Commands, appearance: Appearance
    ) -> None:
        super().__init__()
        self._workspace = workspace
        self.tabs = DocumentTabs(workspace, saver, commands)
        self.list = QMenu(self)
        self.list.aboutToShow.connect(self._list_tabs)
        self.list_button = icon_button(appearance, "unfolded", "All tabs")
        self.list_button.setProperty("role", "tab-list")
        self.list_button.setToolTip("All tabs. A dot marks unsaved changes.")
        self.list_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.list_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.list_button.setMenu(self.list)
        self.setLayout(
            in_a_row(self.tabs, self.list_button, grows=self.tabs, spacing=2, margins=(0, 0, 2, 0))
        )
        workspace.on_change(self._count_tabs)

    def _count_tabs(self) -> None:
        documents = self._workspace.documents
        unsaved = sum(document.modified for document in documents)
        self.list_button.setText(f"{len(documents)} tabs" + (f", {unsaved} unsaved" if unsaved else ""))
        self.list_button.setVisible(len(documents) > 1)

    def _list_tabs(self) -> None:
        self.list.clear()
        documents = self._workspace.documents
        for document, label in zip(documents, _labels(documents), strict=True):
            entry = self.list.addAction(_marked(label, document))
            if document is self._workspace.current:
                self.list.setDefaultAction(entry)
            entry.triggered.connect(lambda _checked=False, chosen=document: self._turn_to(chosen))

    def _turn_to(self, document: Document) -> None:
        if document in self._workspace.documents:
            self._workspace.switch_to(document)
