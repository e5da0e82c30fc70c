"""What to measure: a family of grids, a range of sides, and engines."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from engine.estimates import SMALL_GRID_ENGINES
from engine.generators import KINDS
from engine.solvers import ENGINES
from gridreach_gui.features.measure.chart import engine_icon
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.views.widgets import check_box, choice_box, in_a_row, on_edit, plain_label

_SIDES = [2**power for power in range(1, 13)]


class ScalingForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.family = choice_box("Family", list(KINDS), "random")
        for index, kind in enumerate(KINDS.values()):
            self.family.setItemData(index, kind.summary, Qt.ItemDataRole.ToolTipRole)
        self.smallest = choice_box("Smallest side", _SIDES, 64)
        self.largest = choice_box("Largest side", _SIDES, 512)
        self.switches = {
            name: check_box(name, name not in SMALL_GRID_ENGINES, one.method) for name, one in ENGINES.items()
        }
        on_edit(self.changed, self.smallest, self.largest, *self.switches.values())
        self.controls = check_box("controls", checked=True)
        self.controls.setToolTip(
            "<p>Also measure straight cuts on rings, whose separators must grow as √N, and strict on a grid "
            "with no arrows, whose bytes owe nothing to the separators.</p>"
        )
        family, sides, to = (plain_label(caption, "muted") for caption in ("Family", "Sides", "to"))
        choices = family, self.family, sides, self.smallest, to, self.largest
        self.setLayout(in_a_row(*choices, None, *self.switches.values(), self.controls, spacing=8, margins=0))

    def engines(self) -> list[str]:
        return [engine for engine, switch in self.switches.items() if switch.isChecked()]

    def sides(self) -> list[int]:
        """Doubling from one choice to the other."""
        low, high = sorted(field.currentIndex() for field in (self.smallest, self.largest))
        return _SIDES[low : high + 1]

    def follow(self, theme: Theme) -> None:
        for engine, switch in self.switches.items():
            switch.setIcon(engine_icon(engine, theme))
