"""A place in a panel where features may put widgets."""

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from gridreach_gui.views.guard import guarded


class Slot(QObject):
    shrank = Signal()  # one of its widgets was hidden

    def __init__(self, panel: QWidget) -> None:
        super().__init__(panel)
        self.column = QVBoxLayout()

    def add(self, widget: QWidget) -> None:
        self.column.addWidget(widget)
        widget.installEventFilter(self)

    @guarded
    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.HideToParent:
            self.column.invalidate()
            self.shrank.emit()
        return False
