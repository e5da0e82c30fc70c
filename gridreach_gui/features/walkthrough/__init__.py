"""The tour of the algorithm. In the code it is the walkthrough, since a tour there is a token's."""

from functools import cache
from typing import TYPE_CHECKING

from gridreach_gui.core.state import Core
from gridreach_gui.views.places import Places

if TYPE_CHECKING:
    from gridreach_gui.features.walkthrough.guide import Guide

_GESTURES = [
    ("Right, Left", "The next step, or the one before; so do PgDn and PgUp"),
    ("Home, End", "The first step, or the last"),
    ("Esc", "Leave the tour"),
]


def install(core: Core, places: Places) -> None:
    @cache
    def guide() -> "Guide":  # made on first use, so that it does not delay the first paint
        from gridreach_gui.features.walkthrough.guide import Guide

        return Guide(core.workspace, core.deriver, core.commands, places)

    tip = "How the algorithm works, in nine steps on this grid."
    core.commands.add(
        "tour", "Take the &tour", lambda: guide().begin(), menu="Help", tip=tip, imports=[f"{__name__}.guide"]
    )
    core.commands.list_again("tour", "Solve")
    core.commands.describe("In the tour", _GESTURES)
