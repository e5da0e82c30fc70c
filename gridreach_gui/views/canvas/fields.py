"""Ending the typing in a field beside the canvas: by Enter or Esc, or because a command is to run."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDockWidget,
    QLineEdit,
    QWidget,
)

from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import application

_ENDING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape)


class FieldKeys(QObject):
    """Enter or Esc in such a field gives the keys back to the canvas."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        application().focusChanged.connect(self._follow_focus)

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QAbstractSpinBox | QLineEdit | QComboBox):
            top = new.window()
            if (top.parentWidget() if isinstance(top, QDockWidget) else top) is self._canvas.window():
                new.installEventFilter(self)

    @guarded
    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENDING:
            QTimer.singleShot(0, self, self._hand_back)  # once the field has had the key
        return False

    def _hand_back(self) -> None:
        if (field := QApplication.focusWidget()) and field.property("mood") == "bad":
            return  # its text was refused, and is there to be corrected
        if QApplication.activeModalWidget() is None:
            self._canvas.activateWindow()
        self._canvas.setFocus()


def commit_editor(window: QWidget) -> None:
    """Take what is half typed in a table's cell or a spin box, as Enter would."""
    field = QApplication.focusWidget() or window.focusWidget()  # Qt commits any other as it loses the focus
    if field is None or field.window().isModal():  # a dialog's fields wait for its button
        return
    if isinstance(field, QAbstractSpinBox):
        field.interpretText()
    viewport = field.parentWidget()
    view = viewport.parentWidget() if viewport else None
    if isinstance(view, QAbstractItemView) and view.state() == QAbstractItemView.State.EditingState:
        view.commitData(field)
        view.closeEditor(field, QAbstractItemDelegate.EndEditHint.NoHint)
