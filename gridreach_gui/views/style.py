"""Dressing every widget in a theme."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.views.widgets import application

_BREATH_MS = 2


def follow_theme(window: QWidget, appearance: Appearance) -> None:
    """New icons, new styles and the paint each get a turn of the event loop: together they would stall it."""

    def hold_painting() -> None:
        window.setUpdatesEnabled(False)  # or it would show half of each theme
        QTimer.singleShot(_BREATH_MS, window, restyle)

    def restyle() -> None:
        apply_theme(appearance.theme)
        QTimer.singleShot(_BREATH_MS, window, lambda: window.setUpdatesEnabled(True))

    apply_theme(appearance.theme)
    appearance.changed.connect(
        lambda: hold_painting() if window.isVisible() else apply_theme(appearance.theme)
    )


def apply_theme(theme: Theme) -> None:
    if application().styleSheet() != (sheet := theme.style_sheet()):
        if not application().styleSheet():
            QApplication.setStyle("Fusion")
        application().setStyleSheet("")  # Qt takes twice as long to go from one sheet straight to another
        QApplication.setPalette(theme.palette())
        application().setStyleSheet(sheet)
