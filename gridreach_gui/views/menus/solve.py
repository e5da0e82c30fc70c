"""The Solve menu."""

from functools import partial

from PySide6.QtCore import Qt

from engine.solvers import ENGINES
from engine.wording import sentence
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.editor import Editor
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.solving.controller import Solving
from gridreach_gui.core.solving.work import TooLong
from gridreach_gui.core.values.answer import REPAIR
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.views.menus.bar import choices


def install(
    commands: Commands,
    workspace: Workspace,
    solving: Solving,
    deriver: Deriver,
    editor: Editor,
    prompts: Prompts,
) -> None:
    add = partial(commands.add, menu="Solve")
    add(
        "solve",
        "&Solve",
        solving.solve,
        keys=["F5", "Ctrl+Return"],
        icon="play",
        enabled=lambda: workspace.current.question,
    )
    add(
        "cancel",
        "&Cancel",
        solving.cancel,
        keys="Ctrl+.",
        icon="stop",
        enabled=lambda: not (solving.idle and deriver.idle),
    )
    add(
        "live",
        "&Live solving",
        lambda: solving.set_live(not solving.live),
        keys="L",
        tip="Solve again after every change.",
        checked=lambda: solving.live,
        keeps_gesture=True,
    )
    add(
        "repair",
        "Co&nnect s to t",
        lambda: _repair(editor, workspace.current),
        keys="Ctrl+J",
        tip="Turn round or add the fewest links that let s reach t. Walls are broken only if they must be.",
        enabled=lambda: deriver.current(REPAIR) is not None,
    )

    def choose_engine(name: str) -> None:
        workspace.current.configure(name, workspace.current.block_size)

    add_engine = choices(commands, "engine", lambda: workspace.current.engine, choose_engine)
    for name, engine in ENGINES.items():
        add_engine(name, name, menu="Solve/Engine", tip=engine.method)
    solving.long_run.connect(
        lambda run: _confirm(workspace.current, solving, prompts, run),
        Qt.ConnectionType.QueuedConnection,
    )


def _confirm(document: Document, solving: Solving, prompts: Prompts, run: TooLong) -> None:
    message = f"{sentence(run.warning)}\n\nYou can cancel at any time. An edit cancels it too."
    instead = f"Use {run.suited}" if run.suited != document.engine else ""
    choice = prompts.choose("This may be a long run", message, "Solve", instead)
    if choice == instead:
        document.configure(run.suited, document.block_size)
    if choice in ("Solve", instead):
        solving.solve(however_long=True)


def _repair(editor: Editor, document: Document) -> None:
    if repair := document.basis().current(REPAIR):
        editor.edit(document, "Repair", partial(repair.make, title="Repair"), boxes.area(repair.box))
