"""The theme in force, and icons in its colours."""

from functools import cache
from itertools import product
from typing import Protocol

import shiboken6
from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from gridreach_gui.graphics.theme import DARK, LIGHT, Theme
from gridreach_gui.paths import RESOURCES

CHOICES = ("system", "light", "dark")
_OPACITIES = {QIcon.Mode.Normal: 1.0, QIcon.Mode.Disabled: 0.35}  # Qt's own greying hardly dims a light icon


class HasIcon(Protocol):
    def setIcon(self, icon: QIcon, /) -> None: ...


@cache
def icon(name: str, colour: str) -> QIcon:
    """resources/icons/NAME.svg, with `colour` for its currentColor."""
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    renderer = QSvgRenderer(QByteArray(drawing))
    result = QIcon()
    for side, (mode, opacity) in product((20, 40, 64), _OPACITIES.items()):
        pixmap = QPixmap(side, side)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setOpacity(opacity)
            renderer.render(painter)
        result.addPixmap(pixmap, mode)
    return result


class Appearance(QObject):
    changed = Signal()

    def __init__(self, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        self._dressed: dict[HasIcon, str] = {}
        self.theme: Theme = LIGHT
        self.choice = str(settings.value("theme", "system"))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, choice: str) -> None:
        self.choice = choice
        self._settings.setValue("theme", choice)
        self._apply()

    def set_icon(self, target: HasIcon, name: str) -> None:
        """Give `target` an icon that follows the theme."""
        self._dressed = {other: kept for other, kept in self._dressed.items() if shiboken6.isValid(other)}
        self._dressed[target] = name
        target.setIcon(icon(name, self.theme.text))

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.theme = {"light": LIGHT, "dark": DARK}.get(self.choice, DARK if system_is_dark else LIGHT)
        for target, name in self._dressed.items():
            if shiboken6.isValid(target):
                target.setIcon(icon(name, self.theme.text))
        self.changed.emit()
