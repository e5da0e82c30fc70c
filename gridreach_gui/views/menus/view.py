"""The View menu."""

from functools import partial

from engine.grid import Cell
from gridreach_gui.core.appearance import CHOICES
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.canvas.view import Canvas
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.go_to import GoToDialog
from gridreach_gui.views.menus.bar import Menus, choices

_ZOOM_STEP = 1.5


def install(commands: Commands, menus: Menus, workspace: Workspace, host: Host, canvas: Canvas) -> None:
    camera, appearance = canvas.camera, host.appearance
    add = partial(commands.add, menu="View", keeps_gesture=True)

    def go_to(cell: Cell | None) -> None:
        if cell:
            workspace.current.move_cursor(cell)
            camera.look(camera.view.zoomed(max(camera.view.scale, 24), 0, 0).centred(*cell))

    def mark(cell: Cell) -> None:
        canvas.keyboard.cursor_shown = True
        canvas.setFocus()
        go_to(cell)

    def ask_for_cell() -> None:
        dialog = GoToDialog(host, workspace.current)
        dialog.chosen.connect(mark)
        dialog.open()

    add_view = choices(
        commands, "view", lambda: workspace.current.view, lambda name: workspace.current.set_view(name)
    )
    for digit, (name, view) in enumerate(VIEWS.items(), 1):
        add_view(name, view.title, menu="View", keys=str(digit), icon=f"view-{name}", tip=view.tip)
    commands.separate("View")
    keys = ["Ctrl++", "Ctrl+=", "+", "="]
    add("zoom-in", "Zoom &in", lambda: camera.zoom(_ZOOM_STEP), keys=keys, icon="zoom-in")
    add("zoom-out", "Zoom &out", lambda: camera.zoom(1 / _ZOOM_STEP), keys=["Ctrl+-", "-"], icon="zoom-out")
    add("fit", "&Fit the grid", camera.fit, keys="Ctrl+0", icon="fit")
    add("fit-selection", "Fit the &selection", lambda: camera.fit(workspace.current.selection), keys="Ctrl+9")
    add("find-source", "Go to s", lambda: go_to(workspace.current.grid.source), keys="Ctrl+1")
    add("find-target", "Go to t", lambda: go_to(workspace.current.grid.target), keys="Ctrl+2")
    add("find-cell", "&Go to cell…", ask_for_cell, keys="Ctrl+L", keeps_gesture=False)
    commands.separate("View")
    menus.menu("View/Layers")
    menus.menu("View/Panels")
    add_theme = choices(commands, "theme", lambda: appearance.choice, appearance.choose)
    for choice in CHOICES:
        add_theme(choice, choice.title(), menu="View/Theme", keeps_gesture=True)
    commands.separate("View")
    add("next-tab", "&Next tab", lambda: _turn(workspace, 1), keys="Ctrl+Tab")
    keys = ["Ctrl+Shift+Tab", "Ctrl+Shift+Backtab"]
    add("previous-tab", "&Previous tab", lambda: _turn(workspace, -1), keys=keys)


def _turn(workspace: Workspace, step: int) -> None:
    documents = workspace.documents
    workspace.switch_to(documents[(documents.index(workspace.current) + step) % len(documents)])
