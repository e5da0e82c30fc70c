"""The tool that marks the cells through which the solution to keep must pass."""

from PySide6.QtCore import Qt

from gridreach_gui.model.derived import KeptRoute
from gridreach_gui.tools.base import Pointer, Tool


class RouteTool(Tool):
    name, title = "route", "Choose the route"
    tip = "Click cells on the route to keep, in its order. Click one again to drop it."
    cursor = Qt.CursorShape.PointingHandCursor
    right_erases = False

    def release(self, pointer: Pointer) -> None:
        if pointer.inside:
            via, cell = self.document.kept_route.via or (), pointer.cell
            others = tuple(other for other in via if other != cell)
            self.document.keep_route(KeptRoute(others if cell in via else (*via, cell)))
