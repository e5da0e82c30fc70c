"""The panels round the canvas. Each is listed under View › Panels, and its place is remembered."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QDockWidget, QLayout, QMainWindow, QMenu, QWidget

from gridreach_gui.core.deriver import Deriver
from gridreach_gui.model.derived import Derived
from gridreach_gui.views.guard import guarded

Panel = TypeVar("Panel", bound=QWidget)

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
BOTTOM = Qt.DockWidgetArea.BottomDockWidgetArea


class SidePanel(QWidget):
    """A panel on the left, whose `values` are worked out only while it is open."""

    def __init__(self, deriver: Deriver, width: int, *values: Derived[Any]) -> None:
        super().__init__(minimumWidth=width)
        self._deriver, self._values = deriver, values

    def follow_opening(self, is_open: bool) -> None:
        self._deriver.want(self, *self._values * is_open)

    @guarded
    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth() or self.minimumSizeHint().width(), 300)

    @guarded
    def showEvent(self, _event: QShowEvent) -> None:
        self.follow_opening(True)

    @guarded
    def hideEvent(self, _event: QHideEvent) -> None:
        self.follow_opening(False)


class Docks:
    def __init__(self, window: QMainWindow, menu: QMenu) -> None:
        self._window = window
        self._menu = menu
        self._alone: QDockWidget | None = None
        self._made_way: list[QDockWidget] = []
        for corner in (Qt.Corner.TopRightCorner, Qt.Corner.BottomRightCorner):
            window.setCorner(corner, _RIGHT)

    def add(
        self, title: str, content: QWidget, area: Qt.DockWidgetArea = _RIGHT, shown: bool = True
    ) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(content)
        self._window.addDockWidget(area, dock)
        dock.setVisible(shown)
        self._menu.addAction(dock.toggleViewAction())
        dock.toggleViewAction().toggled.connect(lambda: self._follow(dock))
        return dock

    def add_lazily(
        self, title: str, build: Callable[[], Panel], area: Qt.DockWidgetArea = _LEFT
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

    def show_alone(self, dock: QDockWidget) -> None:
        """Put this panel in the place of all the others, until it closes or one of them is opened."""
        docks = self._window.findChildren(QDockWidget)
        self._made_way = [other for other in docks if other is not dock and not other.isHidden()]
        for other in self._made_way:
            other.hide()
        dock.show()
        self._alone = dock

    def bring_back(self) -> None:
        """End `show_alone`."""
        if dock := self._alone:
            self._alone = None
            dock.hide()
            for other in self._made_way:
                other.show()

    def _follow(self, dock: QDockWidget) -> None:
        if dock.isHidden() == (dock is self._alone):
            self.bring_back()

    def shrink(self, dock: QDockWidget) -> None:
        """Give the height that a panel does not need to its neighbours."""
        for layout in reversed(dock.findChildren(QLayout)):  # from the inside out
            layout.activate()
        self._window.resizeDocks([dock], [1], Qt.Orientation.Vertical)
