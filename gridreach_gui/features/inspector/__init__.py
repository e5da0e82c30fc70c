"""Seeing the algorithm: the block inspector, and PlanarReach step by step on the canvas."""

from functools import cache, partial
from typing import TYPE_CHECKING

from gridreach_gui.core.state import Core
from gridreach_gui.features.inspector.tool import InspectTool
from gridreach_gui.views.places import Places

if TYPE_CHECKING:
    from gridreach_gui.features.inspector.block_window import BlockWindow
    from gridreach_gui.features.inspector.search_panel import SearchPanel

_GESTURES = [
    ("Left, Right", "One step; five with PgUp and PgDn"),
    ("Home, End", "The first step, or the last"),
    ("K", "Play or pause"),
    ("Up, Down", "Point at the next vertex of the gadget"),
    ("E", "Point at the next edge of that vertex"),
    ("Enter", "Pick that rim vertex for a token tour"),
    ("+, -, 0", "Zoom the drawings, or fit them"),
    ("Esc", "Close"),
]


def install(core: Core, places: Places) -> None:
    # These are made on first use, so that they do not delay the first paint.
    @cache
    def block_window() -> "BlockWindow":
        from gridreach_gui.features.inspector.block_window import BlockWindow

        return BlockWindow(places.host, core.workspace, core.deriver)

    @cache
    def search_panel() -> "SearchPanel":
        from gridreach_gui.features.inspector.search_panel import SearchPanel

        return SearchPanel(core.workspace, core.deriver, places, core.commands["export-search"])

    def export_search() -> None:
        from gridreach_gui.features.inspector.search_export import export_search

        export_search(places.host, core.workspace.current, places.camera.view, places.layers)

    places.tools.add(InspectTool(places.tools.context, lambda square: block_window().inspect(square)))
    core.commands.separate("Solve")
    add = partial(core.commands.add, menu="Solve")
    tip = "The circle graph and the gadget of the block at the cursor cell."
    add(
        "inspect-block",
        "&Inspect a block",
        lambda: block_window().inspect(core.workspace.current.cursor),
        keys="Ctrl+I",
        imports=[f"{__name__}.block_window"],
        tip=tip,
    )
    tip = "Watch the search go from region to region."
    add(
        "step-search",
        "Step through &PlanarReach",
        lambda: search_panel().toggle(),
        keys="Ctrl+Shift+I",
        imports=[f"{__name__}.search_panel"],
        tip=tip,
    )
    core.commands.add(
        "export-search",
        "Steps of &PlanarReach…",
        export_search,
        menu="File/Export",
        imports=[f"{__name__}.search_export"],
        tip="A PDF with a page for each step of the search.",
        enabled=lambda: core.workspace.current.question,
    )
    core.commands.describe("Inspector", _GESTURES)
