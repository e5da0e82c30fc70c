"""The menu bar, made from the commands. Menus and entries stand in the order in which they were added."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu

from gridreach_gui.core.commands import Commands


class Menus:
    def __init__(self, window: QMainWindow, commands: Commands) -> None:
        self._window = window
        self._menus: dict[str, QMenu] = {}
        commands.listed.connect(self._add)

    def menu(self, path: str) -> QMenu:
        """The menu called "File" or "File/Export", made if it is new."""
        if path not in self._menus:
            above, _, title = path.rpartition("/")
            self._menus[path] = QMenu(title if above else f"&{title}", self._window)
            (self.menu(above) if above else self._window.menuBar()).addMenu(self._menus[path])
        return self._menus[path]

    def _add(self, path: str, action: QAction) -> None:
        self.menu(path).addAction(action)
        if not action.isSeparator():
            self._window.addAction(action)


def choices(
    commands: Commands, prefix: str, current: Callable[[], str], choose: Callable[[str], object]
) -> Callable[..., None]:
    """A function like `Commands.add`, for commands of which one is checked. Each is named PREFIX-CHOICE."""
    group = QActionGroup(commands)

    def add(choice: str, text: str, **options: Any) -> None:
        name, run = f"{prefix}-{choice}", partial(choose, choice)
        group.addAction(commands.add(name, text, run, checked=lambda: current() == choice, **options))

    return add
