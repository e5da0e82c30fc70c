"""The Tools menu's options. The palette adds the tools themselves."""

from gridreach_gui.core.commands import Commands
from gridreach_gui.tools.base import ToolContext


def install(commands: Commands, options: ToolContext) -> None:
    def toggle() -> None:
        options.diagonals = not options.diagonals
        options.preview_outdated.emit()

    commands.add(
        "diagonals",
        "Diagonals",
        toggle,
        menu="Tools",
        keys="D",
        icon="diagonals",
        tip="Let a drag towards a corner paint a diagonal.",
        checked=lambda: options.diagonals,
        keeps_gesture=True,
    )
    commands.separate("Tools")
