"""The File menu, but for Export."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from gridreach_gui.core.commands import Commands
from gridreach_gui.core.files.opening import Opener
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.files.saving import Saver, read_steadily
from gridreach_gui.core.files.watching import Watcher
from gridreach_gui.core.prompts import reporting
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.tabs import apply_view_and_engine, copy_name, tab_facts
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.gallery import Gallery
from gridreach_gui.views.dialogs.reading import read_as
from gridreach_gui.views.dialogs.rename import RenameDialog
from gridreach_gui.views.dialogs.size import NewDialog
from gridreach_gui.views.menus.bar import Menus
from gridreach_gui.views.widgets import plain_caption


def install_opening(
    commands: Commands,
    menus: Menus,
    workspace: Workspace,
    opener: Opener,
    recent: RecentFiles,
    host: Host,
) -> None:
    add = partial(commands.add, menu="File")
    add("new", "&New…", lambda: NewDialog(host, workspace).open(), keys="Ctrl+N", icon="new")
    add("open", "&Open…", opener.ask, keys="Ctrl+O", icon="open", tip="Or drop a file on the window.")
    menu = menus.menu("File/Open recent")
    menu.aboutToShow.connect(lambda: _list_recent(menu, recent, opener))
    add(
        "examples",
        "E&xamples…",
        lambda: Gallery(host, workspace).open(),
        keys="Ctrl+Shift+O",
        icon="examples",
    )
    add(
        "read-as",
        "R&ead as…",
        lambda: read_as(host, workspace.current, opener),
        imports=["gridreach_gui.views.dialogs.read_as"],
        tip="Say what each symbol in the file means, and read it again.",
        enabled=lambda: workspace.current.file and not workspace.current.file.is_native,
    )


def install_saving(
    commands: Commands, workspace: Workspace, saver: Saver, opener: Opener, watcher: Watcher
) -> None:
    add = partial(commands.add, menu="File")
    commands.separate("File")
    add("save", "&Save", lambda: saver.save(workspace.current), keys="Ctrl+S", icon="save")
    add("save-as", "Save &as…", lambda: saver.save_as(workspace.current), keys="Ctrl+Shift+S")
    add(
        "save-all",
        "Save a&ll",
        saver.save_all,
        keys="Ctrl+Alt+S",
        enabled=lambda: any(document.modified for document in workspace.documents),
    )
    add_for_file = partial(commands.add, menu="File", enabled=lambda: workspace.current.origin)
    tip = "Read the file again. Undo brings back your changes."
    add_for_file("revert", "Re&vert", lambda: watcher.revert(workspace.current), tip=tip)
    tip = "See what the file holds now, in a tab beside this one."
    add_for_file(
        "open-saved", "Show the version on dis&k", lambda: opener.open_apart(workspace.current), tip=tip
    )


def install_closing(
    commands: Commands, workspace: Workspace, saver: Saver, host: Host, quit: Callable[[], object]
) -> None:
    def duplicate_tab() -> None:
        original = workspace.current
        name = copy_name(original, {document.name for document in workspace.documents})
        with reporting(host.prompts, "The tab was not duplicated"):
            copy = read_steadily(
                host.jobs, "Duplicating", original, lambda grid, _monitor: Document(grid, name, unsaved=True)
            )
            apply_view_and_engine(copy, tab_facts(original))
            workspace.open_beside(original, copy)

    def close_others() -> bool:
        kept = workspace.current
        return all(saver.close(document) for document in list(workspace.documents) if document is not kept)

    add = partial(commands.add, menu="File")
    commands.separate("File")
    add("rename-tab", "Rena&me tab…", lambda: RenameDialog(host, workspace).open(), keys="F2")
    add("duplicate-tab", "&Duplicate tab", duplicate_tab, keys="Ctrl+D")
    add("close", "&Close tab", lambda: saver.close(workspace.current), keys="Ctrl+W")
    add("close-others", "Close o&ther tabs", close_others, enabled=lambda: len(workspace.documents) > 1)
    commands.separate("File")
    add("quit", "&Quit", quit, keys="Ctrl+Q")


def _list_recent(menu: QMenu, recent: RecentFiles, opener: Opener) -> None:
    menu.clear()
    for path in recent.paths:
        entry = menu.addAction(plain_caption(f"{path.name} — {path.parent}"))
        entry.triggered.connect(lambda _checked=False, path=path: opener.open(path))
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)
