"""The panels round the canvas. Each is listed under View › Panels, and its place is remembered."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QWidget

Panel = TypeVar("Panel", bound=QWidget)

RIGHT, BOTTOM = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea


class Docks:
    def __init__(self, window: QMainWindow, menu: QMenu) -> None:
        self._window = window
        self._menu = menu
        for corner in (Qt.Corner.TopRightCorner, Qt.Corner.BottomRightCorner):
            window.setCorner(corner, RIGHT)

    def add(
        self, title: str, content: QWidget, area: Qt.DockWidgetArea = RIGHT, shown: bool = True
    ) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(content)
        self._window.addDockWidget(area, dock)
        dock.setVisible(shown)
        self._menu.addAction(dock.toggleViewAction())
        return dock

    def add_lazily(
        self, title: str, build: Callable[[], Panel], area: Qt.DockWidgetArea = RIGHT
    ) -> Callable[[], Panel]:
        """A hidden panel that is built when it is first seen. Returns a function that shows it."""
        dock = self.add(title, QWidget(), area, shown=False)

        @cache
        def panel() -> Panel:
            dock.widget().deleteLater()
            dock.setWidget(built := build())
            self._window.resizeDocks([dock], [built.sizeHint().height()], Qt.Orientation.Vertical)
            return built

        def show() -> Panel:
            dock.show()
            dock.raise_()
            return panel()

        dock.visibilityChanged.connect(lambda visible: visible and panel())
        return show

    def shrink(self, dock: QDockWidget) -> None:
        """Give the height that a panel does not need to its neighbours."""
        for part in (dock.widget(), dock):
            if layout := part.layout():
                layout.activate()
        self._window.resizeDocks([dock], [1], Qt.Orientation.Vertical)
