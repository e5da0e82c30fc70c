"""The Layout panel: whether every floor cell reaches every other, what is cut off, and mending it."""

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHeaderView

from engine.analysis import Area
from engine.wording import capitalised, counted
from gridreach_gui.core.values.layout import LAYOUT, Layout
from gridreach_gui.features.diagnosis.layers import PanelLayer
from gridreach_gui.features.diagnosis.panel import PanelContext, PlacesPanel
from gridreach_gui.features.diagnosis.values import MOST_LISTED, Place
from gridreach_gui.views.widgets import command_button, plain_label, push_button

_MEANINGS = {
    "trap": "You can get in from the main part, but not back.",
    "unreachable": "You can get out to the main part, but not in.",
    "sealed": "No way leads in from the main part, or out to it.",
}


class LayoutPanel(PlacesPanel):
    def __init__(
        self, context: PanelContext, layer: PanelLayer, mend: Callable[[Area], None], mend_all: QAction
    ) -> None:
        super().__init__(context, layer, LAYOUT)
        self._mend = mend
        self._listed: Layout | None = None
        self.list.setAccessibleName("Areas that are cut off")
        self.list.setColumnCount(2)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.walls = plain_label("Only breaking a wall could join one that is walled in.", "muted", wrap=True)
        self.mend_all = command_button(mend_all, "Mend all")
        for widget in (self.walls, self.mend_all):
            self.column.insertWidget(self.column.count() - 1, widget)
        self.refresh()

    def refresh(self) -> None:
        deriver = self._deriver
        problem = deriver.problem(LAYOUT)
        layout = None if problem else deriver.shown(LAYOUT)
        if layout is None:
            self.say("Not surveyed" if problem else "Surveying…", problem)
        elif layout is not self._listed:
            self._list(layout)
        self._listed = layout
        self.list.setVisible(bool(layout and layout.largest))
        self.walls.setVisible(bool(layout and layout.walled[:MOST_LISTED].any()))
        self.mend_all.setVisible(bool(layout and layout.can_be_mended))
        self.list.setEnabled(deriver.current(LAYOUT) is not None)

    def _list(self, layout: Layout) -> None:
        found = layout.survey
        if not found.floor:
            self.say("No floor", "Draw some arrows.")
        elif found.connected:
            self.say("Connected", f"Every floor cell reaches every other: {found.floor:,} in all.", "good")
        else:
            facts = f"The main part has {found.main:,} of {counted(found.floor, 'floor cell')}."
            more = f" The {MOST_LISTED} largest are listed." * (len(found.areas) > MOST_LISTED)
            self.say("Not connected", f"{facts} Cut off: {found.areas.summary()}.{more}", "bad")
        for area, is_walled in zip(layout.largest[:MOST_LISTED], layout.walled, strict=False):
            self._add_area(area, is_walled)

    def _add_area(self, area: Area, is_walled: bool) -> None:
        text = "{}: {} at {},{}".format(capitalised(area.kind), counted(area.cells, "cell"), *area.cell)
        item = self.add(Place(text, area.box))
        item.setToolTip(0, f"{text}\n{_MEANINGS[area.kind]}")
        if is_walled:
            item.setText(1, "walled in")
            return
        tip = "Add the few arrows that join it to the main part."
        link = push_button("Mend", lambda: self._mend(area), tip, "link")
        link.setAccessibleName(f"Mend {text}")
        self.list.setItemWidget(item, 1, link)
