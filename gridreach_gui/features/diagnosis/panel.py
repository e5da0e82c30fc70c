"""What the two panels share: a verdict, a few facts, and a list of places that a click goes to."""

from typing import Any, NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.diagnosis.layers import PanelLayer
from gridreach_gui.features.diagnosis.values import Place
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model import boxes
from gridreach_gui.model.derived import Derived
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.panels.docks import SidePanel
from gridreach_gui.views.widgets import in_a_column, plain_label, restyle

_WIDTH = 290
_CLOSE_UP, _LEGIBLE = 24, 12  # pixels a cell


class PanelContext(NamedTuple):
    workspace: Workspace
    deriver: Deriver
    camera: Camera
    layers: LayerStack


class PlacesPanel(SidePanel):
    """Its layer is drawn only while it is open."""

    def __init__(self, context: PanelContext, layer: PanelLayer, *values: Derived[Any]) -> None:
        super().__init__(context.deriver, _WIDTH, *values)
        self._workspace, _, self._camera, self._layers = context
        self._layer = layer
        self._rows: dict[QTreeWidgetItem, Place] = {}
        self.verdict, self.facts = plain_label(role="verdict"), plain_label(wrap=True)
        self.list = QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setItemsExpandable(False)
        self.list.setIndentation(10)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(50)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.column = in_a_column(self.verdict, self.facts, self.list, None, grows=self.list)
        self.setLayout(self.column)
        self.list.currentItemChanged.connect(self._go_to)
        self.list.itemClicked.connect(self._go_to)
        for derived in values:
            self._deriver.follow(derived, self.refresh)
        self._workspace.switched.connect(self.refresh)

    def refresh(self) -> None:
        raise NotImplementedError

    def say(self, verdict: str, facts: str, mood: str = "") -> None:
        """Also empties the list."""
        self.verdict.setText(verdict)
        self.facts.setText(facts)
        restyle(self.verdict, "mood", mood)
        self._rows, self._layer.picked = {}, None
        self.list.clear()

    def add(self, place: Place, under: QTreeWidgetItem | None = None) -> QTreeWidgetItem:
        item = QTreeWidgetItem(under or self.list.invisibleRootItem(), [place.text])
        item.setToolTip(0, place.text)
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 6))
        self._rows[item] = place
        return item

    def _go_to(self, item: QTreeWidgetItem | None) -> None:
        if item not in self._rows:
            return
        box, camera = self._rows[item].box, self._camera
        view, self._layer.picked = camera.view, box
        if view.scale < _LEGIBLE or boxes.overlap(box, view.cells()) != box:
            fitted = view.fitted(box, 2 * _CLOSE_UP)
            scale = min(fitted.scale, max(view.scale, _CLOSE_UP))
            camera.look(fitted.zoomed(scale, view.width / 2, view.height / 2))
        self._layers.redraw()

    def follow_opening(self, is_open: bool) -> None:
        self._layer.is_open = is_open
        super().follow_opening(is_open)
