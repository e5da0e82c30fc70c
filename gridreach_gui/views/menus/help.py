"""The Help menu."""

from functools import partial

from PySide6.QtWidgets import QMessageBox

from gridreach_gui.core.commands import Commands
from gridreach_gui.model.glossary import GLOSSARY
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.rebinding import RebindDialog
from gridreach_gui.views.dialogs.shortcuts import ShortcutSheet
from gridreach_gui.views.manual.terms import TermTips
from gridreach_gui.views.manual.window import open_manual

_ABOUT = (
    "<h3>gridreach</h3><p>Draw a directed grid, and see whether s reaches t.</p>"
    "<p>The <i>gadget</i> and <i>strict</i> engines follow Ashida and Nakagawa's "
    "Õ(N<sup>1/3</sup>)-space algorithm for reachability in grid graphs.</p>"
)


def install(commands: Commands, host: Host) -> None:
    add = partial(commands.add, menu="Help")
    tip = "While you point at one of the paper's terms, its key opens the glossary there."
    TermTips(
        host.parent, add("manual", "&Manual", lambda: open_manual(host.parent), keys="Shift+F1", tip=tip)
    )
    add("glossary", "&Glossary", lambda: open_manual(host.parent, GLOSSARY), tip="The paper's terms.")
    add(
        "shortcuts",
        "&Keyboard and mouse",
        lambda: ShortcutSheet(host, commands.sheet(), commands["rebind"].trigger).show(),
        keys=["F1", "?"],
        icon="keyboard",
    )
    add("rebind", "Change &shortcuts…", lambda: RebindDialog(host, commands).open())
    add("about", "&About gridreach", lambda: QMessageBox.about(host.parent, "About gridreach", _ABOUT))
