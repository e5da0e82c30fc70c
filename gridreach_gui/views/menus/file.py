"""The File menu, but for Export."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from gridreach_gui.core.commands import Commands
from gridreach_gui.core.files.opening import Opener
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.files.saving import Saver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.gallery import Gallery
from gridreach_gui.views.dialogs.size import new_grid
from gridreach_gui.views.menus.bar import Menus
from gridreach_gui.views.widgets import plain_caption


def install_opening(
    commands: Commands,
    menus: Menus,
    workspace: Workspace,
    opener: Opener,
    recent: RecentFiles,
    host: Host,
    layers: LayerStack,
) -> None:
    add = partial(commands.add, menu="File")
    add("new", "&New…", lambda: new_grid(host, workspace), keys="Ctrl+N", icon="new")
    add("open", "&Open…", opener.ask, keys="Ctrl+O", icon="open", tip="Or drop a file on the window.")
    menu = menus.menu("File/Open recent")
    menu.aboutToShow.connect(lambda: _list_recent(menu, recent, opener))
    add(
        "examples",
        "E&xamples…",
        lambda: Gallery(host, workspace, layers).open(),
        keys="Ctrl+Shift+O",
        icon="examples",
    )


def install_saving(commands: Commands, workspace: Workspace, saver: Saver) -> None:
    add = partial(commands.add, menu="File")
    commands.separate("File")
    add("save", "&Save", lambda: saver.save(workspace.current), keys="Ctrl+S", icon="save")
    add("save-as", "Save &as…", lambda: saver.save_as(workspace.current), keys="Ctrl+Shift+S")


def install_closing(
    commands: Commands, workspace: Workspace, saver: Saver, quit: Callable[[], object]
) -> None:
    commands.separate("File")
    commands.add("close", "&Close tab", lambda: saver.close(workspace.current), menu="File", keys="Ctrl+W")
    commands.add("quit", "&Quit", quit, menu="File", keys="Ctrl+Q")


def _list_recent(menu: QMenu, recent: RecentFiles, opener: Opener) -> None:
    menu.clear()
    for path in recent.paths:
        entry = menu.addAction(plain_caption(f"{path.name} — {path.parent}"))
        entry.triggered.connect(lambda _checked=False, path=path: opener.open(path))
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)
