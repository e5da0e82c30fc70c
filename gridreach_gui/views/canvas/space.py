"""The space bar, which turns a drag into a pan whichever widget has the focus."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QLineEdit, QPlainTextEdit, QTextEdit, QWidget

from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import application


class SpaceBar(QObject):
    changed = Signal()

    def __init__(self, canvas: QWidget, window: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._window = window
        self.held = False
        self.used = False  # for a pan, since it went down
        window.installEventFilter(self)
        canvas.installEventFilter(self)
        application().focusChanged.connect(self._follow_focus)

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is None or new.window() is not self._window:
            self._hold(False)  # the release will go elsewhere
        elif not isinstance(new, QLineEdit | QTextEdit | QPlainTextEdit):
            new.installEventFilter(self)

    @guarded
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.key() != Qt.Key.Key_Space:
            return False
        if event.type() == QEvent.Type.ShortcutOverride:
            return False
        if event.isAutoRepeat():
            return True
        if event.type() == QEvent.Type.KeyPress:
            self.used = False
            self._hold(True)
        elif self.held:
            self._hold(False)
            # Someone who works by keyboard still presses buttons with it.
            if isinstance(watched, QAbstractButton) and not self.used and not self._canvas.underMouse():
                watched.click()
        return True

    def _hold(self, held: bool) -> None:
        if held != self.held:
            self.held = held
            self.changed.emit()
