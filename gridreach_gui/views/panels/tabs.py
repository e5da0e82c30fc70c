"""One tab for each open document."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QTabBar

from gridreach_gui.core.files.saving import Saver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import plain_caption, plain_tooltip


class DocumentTabs(QTabBar):
    def __init__(self, workspace: Workspace, saver: Saver) -> None:
        super().__init__()
        self._workspace = workspace
        self.setProperty("role", "documents")
        self.setTabsClosable(True)
        self.setMovable(True)
        self.setExpanding(False)
        self.setDrawBase(False)
        self.setElideMode(Qt.TextElideMode.ElideMiddle)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        documents = self._workspace.documents
        self.tabMoved.connect(lambda old, new: documents.insert(new, documents.pop(old)))
        self.currentChanged.connect(lambda index: self._workspace.switch_to(documents[index]))
        self.tabCloseRequested.connect(lambda index: saver.close(documents[index]))
        self._workspace.changed.connect(self._refresh)
        self._refresh()

    @guarded
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        index = self.tabAt(event.position().toPoint())
        if event.button() == Qt.MouseButton.MiddleButton and index >= 0:
            self.tabCloseRequested.emit(index)
        else:
            super().mouseReleaseEvent(event)

    def _refresh(self) -> None:
        documents = self._workspace.documents
        with QSignalBlocker(self):
            while self.count() > len(documents):
                self.removeTab(self.count() - 1)
            while self.count() < len(documents):
                self.addTab("")
            for index, document in enumerate(documents):
                text = plain_caption(document.name) + (" •" if document.modified else "")
                if text != self.tabText(index):
                    self.setTabText(index, text)
                lines = [document.grid.title, str(document.origin or "Not saved yet")]
                self.setTabToolTip(index, plain_tooltip("\n".join(filter(None, lines))))
            self.setCurrentIndex(documents.index(self._workspace.current))
