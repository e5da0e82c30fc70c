"""More than one verdict: the choke points of a "yes", and what is cut off in the whole layout."""

from functools import partial

from PySide6.QtWidgets import QWidget

from gridreach_gui.core.state import Core
from gridreach_gui.features.diagnosis.layers import ChokesLayer, CutOffLayer
from gridreach_gui.features.diagnosis.mending import mend
from gridreach_gui.features.diagnosis.panel import PanelContext
from gridreach_gui.features.diagnosis.remarks import Remarks
from gridreach_gui.views.places import Places


def install(core: Core, places: Places) -> None:
    context = PanelContext(core.workspace, core.deriver, places.camera, places.layers)
    mend_open_grid = partial(mend, core.workspace, core.editor, core.prompts)
    chokes_layer, cut_off_layer = ChokesLayer(), CutOffLayer()
    places.layers.add(chokes_layer, cut_off_layer)

    def chokes_panel() -> QWidget:
        from gridreach_gui.features.diagnosis.chokes_panel import ChokesPanel

        return ChokesPanel(context, chokes_layer, core.solving)

    def layout_panel() -> QWidget:
        from gridreach_gui.features.diagnosis.layout_panel import LayoutPanel

        return LayoutPanel(context, cut_off_layer, mend_open_grid, core.commands["mend"])

    commands = core.commands
    commands.separate("Solve")
    show_chokes = places.docks.add_lazily("Choke points", chokes_panel)
    tip = "The cells and arrows that every path from s to t uses, and where the way is narrowest."
    commands.add("chokes", "Cho&ke points", show_chokes, menu="Solve", keys="F3", tip=tip)
    show_layout = places.docks.add_lazily("Layout", layout_panel)
    tip = "Whether every floor cell reaches every other, and what is cut off. It needs no s or t."
    commands.add("survey", "Sur&vey the layout", show_layout, menu="Solve", keys="F4", tip=tip)
    tip = "Add few arrows, through no wall, until each piece of floor is connected."
    commands.add("mend", "Mend the la&yout", mend_open_grid, menu="Solve", tip=tip)
    places.under_answer.add(Remarks(core.workspace, core.deriver, commands))
