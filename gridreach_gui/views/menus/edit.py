"""The Edit menu."""

from collections.abc import Callable
from functools import partial

from gridreach_gui.core import clipboard
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.editor import Editor
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model import boxes, selection
from gridreach_gui.model.document import Document
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.history import Step
from gridreach_gui.model.transforms import Mirror, Reverse, Rotate, Transform
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.size import ResizeDialog

_TRANSFORMS: list[tuple[str, str, str, Transform]] = [
    ("mirror", "Mirror left to right", "H", Mirror(left_right=True)),
    ("mirror-down", "Mirror top to bottom", "V", Mirror(left_right=False)),
    ("rotate", "Rotate clockwise", "Z", Rotate(clockwise=True)),
    ("rotate-back", "Rotate anticlockwise", "Shift+Z", Rotate(clockwise=False)),
    ("reverse", "Reverse arrows", "Shift+X", Reverse()),
]


def install(commands: Commands, workspace: Workspace, host: Host, tools: ToolBox, camera: Camera) -> None:
    editor = tools.context.editor
    history = partial(_add_history_command, commands, workspace, editor)
    history("Undo", "Ctrl+Z", lambda: workspace.current.history.done, EditableGrid.undo)
    history("Redo", ["Ctrl+Shift+Z", "Ctrl+Y"], lambda: workspace.current.history.undone, EditableGrid.redo)
    commands.separate("Edit")
    _install_selection(commands, workspace, host, tools)
    commands.separate("Edit")
    add = partial(commands.add, menu="Edit")
    for name, title, keys, how in _TRANSFORMS:
        change = partial(selection.transform, how=how, title=title)
        run = partial(_edit_selection, workspace, editor, title, change)
        add(name, title, run, keys=keys, icon=name, tip="Of the selection, or else of the whole grid.")
    add("swap-ends", "S&wap s and t", lambda: _swap_ends(workspace.current), keys="Shift+S")
    add(
        "resize",
        "Re&size…",
        lambda: ResizeDialog(host, editor, workspace.current, then=camera.fit).open(),
        keys="Ctrl+R",
        icon="resize",
    )


def _add_history_command(
    commands: Commands,
    workspace: Workspace,
    editor: Editor,
    verb: str,
    keys: str | list[str],
    steps: Callable[[], list[Step]],
    change: Callable[[EditableGrid], None],
) -> None:
    def title() -> str:
        return f"{verb} {steps()[-1].title.lower()}" if steps() else verb

    def walk() -> None:
        editor.edit(workspace.current, title(), change, steps()[-1].cells)

    name = verb.lower()
    commands.add(
        name, verb, walk, menu="Edit", keys=keys, icon=name, enabled=steps, label=lambda: f"&{title()}"
    )


def _install_selection(commands: Commands, workspace: Workspace, host: Host, tools: ToolBox) -> None:
    editor = tools.context.editor

    def copy() -> bool:
        document = workspace.current
        width, height = boxes.size(selection.affected(document))
        encoded = editor.compute(
            "Copy", lambda: clipboard.encode(selection.copied(document)), (height, width)
        )
        if encoded is not None:
            clipboard.put(encoded)
            host.prompts.say(f"Copied {width} × {height} cells")
        return encoded is not None

    def clear(title: str) -> None:
        _edit_selection(workspace, editor, title, partial(selection.clear, title=title))

    def cut() -> None:
        document, state = workspace.current, workspace.current.state
        if copy() and workspace.current is document and document.state == state:  # a file may have loaded
            clear("Cut")

    def paste_as_grid() -> None:
        if piece := clipboard.take(host.jobs, host.prompts):
            make = partial(Document, piece.grid, piece.grid.title or "Pasted", unsaved=True)
            if document := editor.compute("Paste", make, piece.grid.bits.shape):
                workspace.open_new(document).notify(piece.notes)

    add = partial(commands.add, menu="Edit")
    add_for_selection = partial(commands.add, menu="Edit", enabled=lambda: workspace.current.selection)
    add_for_selection("cut", "Cu&t", cut, keys="Ctrl+X")
    add("copy", "&Copy", copy, keys="Ctrl+C", tip="The selection or the grid, as text.")
    add("paste", "&Paste", lambda: _paste(workspace.current, host, tools), keys="Ctrl+V")
    add("paste-new", "Paste as a &new grid", paste_as_grid, keys="Ctrl+Shift+V")
    add_for_selection("delete", "&Delete", lambda: clear("Delete"), keys=["Del", "Backspace"])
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
    change = partial(selection.paste, piece=piece, corner=corner)
    if not tools.context.editor.edit(document, "Paste", change, piece.bits.size):
        return
    tools.choose("select")
    if piece.width > document.grid.width or piece.height > document.grid.height:
        notes += (
            f" The pasted {piece.width} × {piece.height} cells do not all fit. "
            "Edit › Paste as a new grid takes them whole."
        )
    if notes:
        document.notify(notes.strip())


def _edit_selection(
    workspace: Workspace, editor: Editor, title: str, change: Callable[[EditableGrid], None]
) -> None:
    editor.edit(workspace.current, title, change, boxes.area(selection.affected(workspace.current)))


def _swap_ends(document: Document) -> None:
    document.move_ends(document.grid.target, document.grid.source)
