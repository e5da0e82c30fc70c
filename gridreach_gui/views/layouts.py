"""Making the shortcuts work on keyboard layouts that lack their keys, such as Russian, Greek and AZERTY."""

import sys

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QWindow
from PySide6.QtWidgets import QApplication, QMenu

from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import application

# What a US keyboard has at each place, in runs of consecutive codes.
_PC_ROWS = {2: "1234567890-=", 16: "QWERTYUIOP[]", 30: "ASDFGHJKL;'`", 43: "\\ZXCVBNM,./"}
_MAC_ROWS = {0: "ASDFHGZXCV", 11: "BQWERYT123465=97-80]OU[IP", 37: "LJ'K;\\,/NM."}
_LAST_LATIN = 0x24F
_Modifier = Qt.KeyboardModifier


def _us_character(event: QKeyEvent) -> str:
    """What a US keyboard has in the place of this key, or "" for a key that types nothing."""
    if sys.platform == "darwin":
        rows, code = _MAC_ROWS, event.nativeVirtualKey()
    else:  # X11 and Wayland add 8 to the PC's scan codes
        rows, code = _PC_ROWS, event.nativeScanCode() - (0 if sys.platform == "win32" else 8)
    return next((row[code - first] for first, row in rows.items() if 0 <= code - first < len(row)), "")


def stand_in(event: QKeyEvent) -> str:
    """The US key that this one counts as, or "" if it counts as itself."""
    if not 0 < event.key() <= sys.maxunicode or not (us := _us_character(event)):
        return ""
    own = chr(event.key())
    if event.key() > _LAST_LATIN or (own, us) == (";", "Q"):  # Greek has one sign among its letters
        return us
    if us.isdigit() and not own.isdigit() and not event.modifiers() & _Modifier.ShiftModifier:
        zooms = own in "+-" and not event.modifiers() & _Modifier.AltModifier
        return "" if zooms else us
    return ""


class LayoutKeys(QObject):
    """Sends a key that matched no shortcut again as its `stand_in`, in each of the editor's windows."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        application().focusWindowChanged.connect(self._follow_focus)

    def _follow_focus(self, window: QWindow | None) -> None:
        if window:
            window.installEventFilter(self)

    @guarded
    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        popup = QApplication.activePopupWidget()
        receiver = popup or QApplication.focusWidget() or QApplication.activeWindow()
        if not (receiver and (key := stand_in(event))):
            return False
        text = key if isinstance(popup, QMenu) else event.text()  # a field still gets what was typed
        again = QKeyEvent(event.type(), ord(key), event.modifiers(), text, event.isAutoRepeat())
        QApplication.sendEvent(receiver, again)  # which tries the shortcuts first
        return True
