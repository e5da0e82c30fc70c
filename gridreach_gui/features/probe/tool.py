"""The tool that puts the probe on a cell."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from engine.grid import Cell
from engine.wording import counted
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.features.probe.layer import draw_ring
from gridreach_gui.features.probe.reach import REACH, holds_for
from gridreach_gui.graphics.drawing import draw_rounded, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import WRAPPED, font, write
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model.derived import Known
from gridreach_gui.tools.base import Pointer, Tool, ToolContext
from gridreach_gui.tools.streams import on_stream

_WIDEST, _ASIDE = 260, 18  # pixels


class ProbeTool(Tool):
    """The probe follows the pointer until a click holds it on a cell."""

    name, title, icon, keys = "probe", "Probe", "probe", "Q"
    tip = "Point at a cell to see what it reaches and what reaches it. Click to hold it there."
    yields_to_ends = False
    right_erases = False

    def __init__(self, context: ToolContext, deriver: Deriver, layers: LayerStack) -> None:
        super().__init__(context)
        self._deriver = deriver
        self._layers = layers
        self._is_held = False
        self._largest: Known | None = None  # the answer that the most cells share

    def hover(self, pointer: Pointer) -> None:
        if not self._is_held:
            self._put(self._cell(pointer))

    def press(self, pointer: Pointer) -> None:
        cell = self._cell(pointer)
        again = self._is_held and cell == self.document.probe
        self._is_held = not (again or pointer.secondary or cell is None)
        self._put(cell)

    def drag(self, pointer: Pointer) -> None:
        self._put(self._cell(pointer) or self.document.probe)

    def leave(self) -> None:
        """The pointer is off the canvas."""
        if not self._is_held:
            self._put(None)

    def let_go(self) -> None:
        self._is_held = False
        self._put(None)

    def deactivate(self) -> None:
        self.let_go()
        self._largest = None
        if REACH in self.document.basis().known:
            self.document.keep(REACH, None)

    def _cell(self, pointer: Pointer) -> Cell | None:
        return on_stream(self.document, pointer) if pointer.inside else None

    def _put(self, cell: Cell | None) -> None:
        if cell != self.document.probe:
            self.document.move_probe(cell)
            self._recall_largest()
            self._deriver.review()
            self._layers.redraw()

    def _recall_largest(self) -> None:
        """The pointer crosses walls all the time, and the streets beyond each need no new search."""
        basis = self.document.basis()
        both = self._largest, basis.known.get(REACH)
        valid = [known for known in both if known and known.inputs[0] == basis.arrows]
        self._largest = max(valid, key=lambda known: known.value.both_ways, default=None)
        if self._largest and basis.probe and holds_for(self._largest, basis.arrows, basis.probe):
            self.document.keep(REACH, self._largest)

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        if not (cell := frame.document.probe):
            return
        draw_ring(painter, frame, cell)
        if reach := frame.basis.current(REACH):
            text = f"Reaches {counted(reach.reached, 'cell')}\nReached from {counted(reach.reaching, 'cell')}"
        else:
            text = self._deriver.problem(REACH) or "Reaches …\nReached from …"
        hint = "  (Esc lets go)" if self._is_held else "  (Shift: no snapping)" * (cell != pointer.cell)
        heading = "{},{}".format(*cell) + hint
        _draw_card(painter, frame, frame.point(*cell), f"{heading}\n{text}")


def _draw_card(painter: QPainter, frame: Frame, point: QPointF, text: str) -> None:
    """Beside the point, on the side that has room."""
    words = QFontMetricsF(font(12)).boundingRect(QRectF(0, 0, _WIDEST, 1000), WRAPPED, text)
    card = words.adjusted(0, 0, 16, 10).translated(point + QPointF(_ASIDE, _ASIDE))
    if card.right() > frame.viewport.width:
        card.moveRight(point.x() - _ASIDE)
    if card.bottom() > frame.viewport.height:
        card.moveBottom(point.y() - _ASIDE)
    draw_rounded(painter, card, 6, frame.theme.panel, pen(frame.theme.faint))
    write(painter, card.adjusted(8, 5, 0, 0), text, frame.theme.text, font(12), WRAPPED)
