"""The open documents, and which of them is in front."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from gridreach_gui.model.document import Document, blank_grid


class Workspace(QObject):
    """Never empty. Read `current` afresh in each handler."""

    opened = Signal(object)
    closed = Signal(object)
    settling = Signal()  # a gesture in progress must end now
    leaving = Signal()  # `current` is about to be another document
    switched = Signal()  # `current` is another document
    changed = Signal()  # anything about any document: arrows, ends, settings, selection, answer, or a switch

    def __init__(self, first: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.documents = [first]
        self.current = first
        self.placeholder: Document | None = None  # gives way to the next document, if it is still untouched
        first.changed.connect(self.changed.emit)

    def on_change(self, refresh: Callable[[], object]) -> None:
        """Call `refresh` now, and at each `changed`."""
        self.changed.connect(refresh)
        refresh()

    def settle(self) -> None:
        self.settling.emit()

    def open(self, document: Document) -> Document:
        """Put it in front, in a new tab."""
        spare, self.placeholder = self.placeholder, None
        self._insert(len(self.documents), document)
        self.switch_to(document)
        if spare in self.documents and spare and not (spare.history.done or spare.history.undone):
            self.remove(spare)
        return document

    def replace(self, old: Document, new: Document) -> None:
        """Give `new` the tab of `old`, if that is still open, without asking."""
        if old in self.documents:
            self._insert(self.documents.index(old) + 1, new)
            self.remove(old)

    def switch_to(self, document: Document) -> None:
        if document is not self.current:
            self.settle()
            self.leaving.emit()
            self.current = document
            self.switched.emit()
            self.changed.emit()

    def remove(self, document: Document) -> None:
        """Close a document without asking. A blank one takes the place of the last."""
        if len(self.documents) == 1:
            self.placeholder = Document(blank_grid(16, 12))
            self._insert(1, self.placeholder)
        index = self.documents.index(document)
        if document is self.current:
            self.switch_to(self.documents[index + 1 if index + 1 < len(self.documents) else index - 1])
        self.documents.remove(document)
        document.changed.clear()
        document.arrows_changed.clear()
        self.closed.emit(document)
        self.changed.emit()

    def _insert(self, index: int, document: Document) -> None:
        self.documents.insert(index, document)
        document.changed.connect(self.changed.emit)
        self.opened.emit(document)
