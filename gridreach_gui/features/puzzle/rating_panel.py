"""The Puzzle panel: how many solutions the open grid has, and how to leave only one."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QListWidget

from engine.arrays import Array
from engine.grid import DX, DY
from engine.wording import counted, sentence
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.values.answer import SHORTEST
from gridreach_gui.features.puzzle.rating_layer import RATING, Rated, RatingLayer
from gridreach_gui.features.puzzle.route_tool import RouteTool
from gridreach_gui.model.derived import KeptRoute
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.views.panels.docks import SidePanel
from gridreach_gui.views.places import Places
from gridreach_gui.views.widgets import (
    choice_box,
    framed,
    in_a_column,
    in_a_row,
    plain_label,
    push_button,
    restyle,
)

_MOST_LISTED = 500
_WIDTH = 270
_REMOVE = "Remove arrows"
_VERDICTS = "No solution", "One solution", "Several solutions"
_ROUTES = {
    "Keep the shortest": KeptRoute(),
    "Keep the longest found": KeptRoute(longest=True),
    "Keep one through cells that I click": KeptRoute(via=()),
}


class RatingPanel(SidePanel):
    def __init__(self, deriver: Deriver, places: Places, layer: RatingLayer) -> None:
        super().__init__(deriver, _WIDTH, RATING, SHORTEST)  # so that the Answer panel knows as much
        self._places, self._layer, self._tools = places, layer, places.tools
        self._workspace, self._tool_before = self._tools.context.workspace, self._tools.current.name
        self._listed: Rated | None = None
        self.verdict, self.facts = plain_label(role="verdict"), plain_label(wrap=True)
        self.advice = plain_label(role="muted", wrap=True)
        self.keep = choice_box("Solution to keep", list(_ROUTES))
        self.both_ways = QCheckBox("Both ways, to leave a wall")
        self.arrows = QListWidget()
        self.arrows.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.arrows.setAccessibleName("Arrows to remove")
        self.remove_button = push_button("Remove", lambda: self._remove(self._rows()))
        self.remove_all_button = push_button("Remove all", lambda: self._remove(None))
        offer = self.advice, self.arrows, self.both_ways, in_a_row(self.remove_button, self.remove_all_button)
        self.offer = framed(in_a_column(*offer, grows=self.arrows, margins=(0, 6, 0, 0)))
        self.setLayout(in_a_column(self.verdict, self.facts, self.keep, self.offer, None, grows=self.offer))
        self.keep.activated.connect(self._choose_route)
        self.arrows.itemSelectionChanged.connect(self._select)
        deriver.follow(RATING, self._refresh)
        self._workspace.switched.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        value, problem = self._deriver.shown(RATING), self._deriver.problem(RATING)
        is_current = self._deriver.current(RATING) is not None
        if problem:
            value = None
        if value is None:
            verdict, facts = "Rating…", ""
            if problem or self._workspace.current.question is None:
                verdict, facts = "Not rated", sentence(problem or "Place s and t")
        else:
            verdict, facts = _VERDICTS[len(value.routes)], _facts(value)
        self.verdict.setText(verdict)
        self.facts.setText(facts)
        mood = ("good" if value.rating.unique else "bad") if value and is_current else ""
        restyle(self.verdict, "mood", mood)
        if value is not self._listed:
            self._list_arrows(value)
        kept = self._workspace.current.kept_route
        self.keep.setCurrentIndex(list(_ROUTES.values()).index(kept._replace(via=kept.via and ())))
        self.keep.setVisible(self.arrows.count() > 0 or kept != KeptRoute())
        self.offer.setVisible(self.arrows.count() > 0)
        self.offer.setEnabled(is_current)
        self.remove_button.setEnabled(bool(self._rows()))

    def _list_arrows(self, value: Rated | None) -> None:
        self.arrows.clear()
        self._listed = value
        if value:
            arrows = value.rating.remove
            self.arrows.addItems(
                [f"{x0},{y0} → {x1},{y1}" for (x0, y0), (x1, y1) in arrows[:_MOST_LISTED].tolist()]
            )
            more = f" The first {_MOST_LISTED} are listed." * (len(arrows) > _MOST_LISTED)
            arrow_count = counted(len(arrows), "arrow")
            self.advice.setText(f"To leave only this solution, remove {arrow_count}.{more}")

    def _choose_route(self) -> None:
        kept = _ROUTES[self.keep.currentText()]
        self._workspace.current.keep_route(kept)
        self._hold_route_tool(kept.via is not None)

    def _hold_route_tool(self, wanted: bool) -> None:
        in_hand = self._tools.current.name
        if wanted and in_hand != RouteTool.name:
            self._tool_before = in_hand
            self._tools.choose(RouteTool.name)
        elif in_hand == RouteTool.name and not wanted:
            self._tools.choose(self._tool_before)

    def _rows(self) -> list[int]:
        return [index.row() for index in self.arrows.selectedIndexes()]

    def _select(self) -> None:
        rows = self._rows()
        self.remove_button.setEnabled(bool(rows))
        self._layer.picked = rows
        self._places.layers.redraw()
        if rows and self._listed:
            self._places.camera.reveal(*self._listed.rating.remove[rows[-1], 0].tolist())

    def _remove(self, rows: list[int] | None) -> None:
        assert self._listed
        arrows = self._listed.rating.remove
        chosen, both_ways = arrows if rows is None else arrows[rows], self.both_ways.isChecked()
        document = self._workspace.current
        self._tools.context.editor.edit(
            document, _REMOVE, lambda draft: _remove_arrows(draft, chosen, both_ways), document.grid.bits.size
        )
        if rows is None:
            self._hold_route_tool(False)

    def follow_opening(self, is_open: bool) -> None:
        super().follow_opening(is_open)
        if not is_open:
            self._hold_route_tool(False)


def _remove_arrows(document: EditableGrid, arrows: Array, both_ways: bool) -> None:
    bits = document.grid.bits.copy()
    for direction, step in enumerate(zip(DX, DY, strict=True)):
        tails, heads = arrows[(arrows[:, 1] - arrows[:, 0] == step).all(axis=1)].transpose(1, 2, 0)
        bits[tails[1], tails[0]] &= ~np.uint8(1 << direction)
        bits[heads[1], heads[0]] &= ~np.uint8(both_ways << (direction ^ 4))
    document.write((0, 0), bits, _REMOVE)


def _facts(value: Rated) -> str:
    rating, lines = value.rating, []
    if rating.steps is not None:
        steps = counted(rating.steps, "step")
        lines += [f"Length: {steps}" if rating.unique else f"The {value.kept_name}: {steps}"]
        if rating.second is not None:
            lines.append(f"Another: {counted(len(rating.second) - 1, 'step')}")
        lines.append(f"Difficulty score: {rating.score:,}")
    return "\n".join([*lines, f"Cells that play no part: {value.idle_count:,}"])
