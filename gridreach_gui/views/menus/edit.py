"""The Edit menu."""

from functools import partial

import numpy as np

from gridreach_gui.core import clipboard
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model import selection
from gridreach_gui.model.document import Document
from gridreach_gui.model.history import Step
from gridreach_gui.model.transforms import Mirror, Reverse, Rotate, Transform
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.size import resize_grid
from gridreach_gui.views.widgets import busy_cursor

_TRANSFORMS: list[tuple[str, str, str, Transform]] = [
    ("mirror", "Mirror left to right", "H", Mirror(left_right=True)),
    ("mirror-down", "Mirror top to bottom", "V", Mirror(left_right=False)),
    ("rotate", "Rotate clockwise", "Z", Rotate(clockwise=True)),
    ("rotate-back", "Rotate anticlockwise", "Shift+Z", Rotate(clockwise=False)),
    ("reverse", "Reverse arrows", "Shift+X", Reverse()),
]


def install(commands: Commands, workspace: Workspace, host: Host, tools: ToolBox, camera: Camera) -> None:
    _install_history(commands, workspace)
    commands.separate("Edit")
    _install_selection(commands, workspace, host, tools)
    commands.separate("Edit")
    add = partial(commands.add, menu="Edit")
    for name, title, keys, how in _TRANSFORMS:
        run = partial(_transform, workspace, how, title)
        add(name, title, run, keys=keys, icon=name, tip="Of the selection, or else of the whole grid.")
    add("swap-ends", "S&wap s and t", lambda: _swap_ends(workspace.current), keys="Shift+S")
    add(
        "resize",
        "Re&size…",
        lambda: resize_grid(host.parent, workspace.current, then=camera.fit),
        keys="Ctrl+R",
        icon="resize",
    )


def _install_history(commands: Commands, workspace: Workspace) -> None:
    def label(verb: str, steps: list[Step]) -> str:
        return f"{verb} {steps[-1].title.lower()}" if steps else verb

    commands.add(
        "undo",
        "Undo",
        lambda: workspace.current.undo(),
        menu="Edit",
        keys="Ctrl+Z",
        icon="undo",
        enabled=lambda: workspace.current.history.done,
        label=lambda: label("&Undo", workspace.current.history.done),
    )
    commands.add(
        "redo",
        "Redo",
        lambda: workspace.current.redo(),
        menu="Edit",
        keys=["Ctrl+Shift+Z", "Ctrl+Y"],
        icon="redo",
        enabled=lambda: workspace.current.history.undone,
        label=lambda: label("&Redo", workspace.current.history.undone),
    )


def _install_selection(commands: Commands, workspace: Workspace, host: Host, tools: ToolBox) -> None:
    def copy() -> None:
        clipboard.put(piece := selection.copied(workspace.current))
        host.prompts.say(f"Copied {piece.width} × {piece.height} cells")

    def cut() -> None:
        copy()
        selection.clear(workspace.current, "Cut")

    def paste_as_grid() -> None:
        if piece := clipboard.take(host.jobs, host.prompts):
            workspace.open(Document(piece.grid, piece.grid.title or "Pasted", unsaved=True)).notify(
                piece.notes
            )

    add = partial(commands.add, menu="Edit")
    add_for_selection = partial(commands.add, menu="Edit", enabled=lambda: workspace.current.selection)
    add_for_selection("cut", "Cu&t", cut, keys="Ctrl+X")
    add("copy", "&Copy", copy, keys="Ctrl+C", tip="The selection or the grid, as text.")
    add("paste", "&Paste", lambda: _paste(workspace.current, host, tools), keys="Ctrl+V")
    add("paste-new", "Paste as a &new grid", paste_as_grid, keys="Ctrl+Shift+V")
    add_for_selection(
        "delete", "&Delete", lambda: selection.clear(workspace.current), keys=["Del", "Backspace"]
    )
    commands.separate("Edit")
    add(
        "select-all", "Select &all", lambda: workspace.current.select(workspace.current.bounds), keys="Ctrl+A"
    )
    add_for_selection("deselect", "D&eselect", lambda: workspace.current.select(None), keys="Ctrl+Shift+A")


def _paste(document: Document, host: Host, tools: ToolBox) -> None:
    """At the pointer if it is on the grid, or else at the selection or the cursor. s and t stay put."""
    pointer = tools.pointer
    corner = pointer.cell if pointer and pointer.inside else (document.selection or document.cursor)[:2]
    if not (taken := clipboard.take(host.jobs, host.prompts)):
        return
    piece, notes = taken
    selection.paste(document, np.asarray(piece.bits), corner)
    tools.choose("select")
    if piece.width > document.grid.width or piece.height > document.grid.height:
        notes += (
            f" The pasted {piece.width} × {piece.height} cells do not all fit. "
            "Edit › Paste as a new grid takes them whole."
        )
    if notes:
        document.notify(notes.strip())


def _transform(workspace: Workspace, how: Transform, title: str) -> None:
    with busy_cursor():
        selection.transform(workspace.current, how, title)


def _swap_ends(document: Document) -> None:
    document.move_ends(document.grid.target, document.grid.source)
