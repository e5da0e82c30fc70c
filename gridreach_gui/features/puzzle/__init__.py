"""The Puzzle menu: generating and filling grids, rating them, printing them, and playing them."""

from functools import partial

from PySide6.QtWidgets import QWidget

from engine.analysis import costs
from gridreach_gui.core.prompts import reporting
from gridreach_gui.core.state import Core
from gridreach_gui.features.puzzle.rating_layer import RatingLayer
from gridreach_gui.features.puzzle.route_tool import RouteTool
from gridreach_gui.views.places import Places

_LIBRARY = "engine.puzzles.shapes"  # which brings the PDF library


def install(core: Core, places: Places) -> None:
    workspace, host = core.workspace, places.host

    def generate() -> None:
        from gridreach_gui.features.puzzle.generating import GeneratorDialog

        GeneratorDialog(host, workspace).open()

    def fill() -> None:
        from gridreach_gui.features.puzzle.filling import FillDialog

        FillDialog(host, places.tools.context).open()

    def play() -> None:
        from gridreach_gui.features.puzzle.playing import play

        snapshot = workspace.current.snapshot()
        play(host, lambda _monitor: snapshot.copy(), cost=costs.shortest_path(snapshot.shape))

    def print_sheet() -> None:
        from gridreach_gui.features.puzzle.printing import SheetDialog

        with reporting(host.prompts, "This grid cannot be printed as a puzzle"):
            SheetDialog(host, workspace).open()

    def print_booklet() -> None:
        from gridreach_gui.features.puzzle.printing import BookletDialog

        BookletDialog(host, workspace).open()

    def print_collection() -> None:
        from gridreach_gui.features.puzzle.printing import CollectionDialog

        CollectionDialog(host, workspace).open()

    def rating_panel() -> QWidget:
        from gridreach_gui.features.puzzle.rating_panel import RatingPanel

        return RatingPanel(core.deriver, places, rating_layer)

    places.layers.add(rating_layer := RatingLayer(core.deriver))
    places.tools.add(RouteTool(places.tools.context))
    add = partial(core.commands.add, menu="Puzzle")
    add_for_question = partial(core.commands.add, menu="Puzzle", enabled=lambda: workspace.current.question)
    add(
        "generate",
        "&Generate…",
        generate,
        keys="Ctrl+G",
        tip="Make a maze or another grid from a seed.",
        imports=[_LIBRARY, f"{__name__}.generating"],
    )
    tip = "Make a maze round the route that you drew, or in the shape of a picture or a name."
    add("fill-maze", "&Fill with a maze…", fill, tip=tip, imports=[_LIBRARY, f"{__name__}.filling"])
    tip = "Whether this grid has one solution, how hard it is, and which cells play no part."
    add("rate", "&Rate", places.docks.add_lazily("Puzzle", rating_panel), keys="F9", tip=tip)
    add_for_question(
        "play",
        "P&lay",
        play,
        keys="P",
        icon="play",
        tip="Walk from s to t with the arrow keys.",
        imports=[_LIBRARY, f"{__name__}.playing"],
    )
    core.commands.separate("Puzzle")
    printing = _LIBRARY, f"{__name__}.print_dialog", f"{__name__}.printing"
    tip = "The open grid on paper, as PDF, SVG or PNG, or as a web page to play."
    add_for_question("print", "&Print or export…", print_sheet, keys="Ctrl+P", tip=tip, imports=printing)
    tip = "A run of generated puzzles, with the solutions at the back."
    add(
        "booklet",
        "&Booklet of generated puzzles…",
        print_booklet,
        keys="Ctrl+Shift+P",
        tip=tip,
        imports=printing,
    )
    tip = "Your own puzzles, in an order that you choose."
    add("collection", "Booklet from &tabs and files…", print_collection, tip=tip, imports=printing)
