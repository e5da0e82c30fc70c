"""The Compare panel: the open grid's question, put to every engine that suits it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QSize
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QWidget

from engine.compare import Row, compare
from engine.grid import Cell, Grid
from engine.solvers import ENGINES
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.measure.compare_chart import CompareChart
from gridreach_gui.features.measure.compare_table import CompareTable
from gridreach_gui.features.measure.run_bar import RunBar, plan_measuring
from gridreach_gui.model.document import Document
from gridreach_gui.model.holdings import why_they_differ
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import framed, in_a_column, in_a_row, plain_label

Asked = tuple[int, Cell, Cell]  # the arrows' revision, s and t


@dataclass(eq=False)
class _Comparison:
    asked: Asked
    rows: list[Row] = field(default_factory=list)
    remark: str = ""


class ComparePanel(QWidget):
    """Each document keeps its last comparison, which is faded once its grid has changed."""

    def __init__(
        self, workspace: Workspace, jobs: Jobs, appearance: Appearance, compare_command: Callable[[], object]
    ) -> None:
        super().__init__()
        self._workspace = workspace
        self._appearance = appearance
        self._comparisons: WeakKeyDictionary[Document, _Comparison] = WeakKeyDictionary()
        self._running: _Comparison | None = None
        self._drawn: object = None
        self.bar = RunBar(jobs, "Compare", "1 min")
        self.table, self.chart = CompareTable(), CompareChart()
        self.reason = plain_label(role="muted", wrap=True)
        halves = self.table, self.chart
        card = framed(in_a_row(*halves, grows=halves, margins=(6, 4, 6, 4)), "card")
        self.setLayout(in_a_column(self.bar, card, self.reason, grows=card, margins=(12, 4, 12, 8)))
        self.bar.start_button.clicked.connect(lambda: compare_command())
        self.bar.ended.connect(self._end)
        appearance.changed.connect(self._refresh)
        workspace.on_change(self._refresh)

    @guarded
    def sizeHint(self) -> QSize:
        return QSize(900, 340)

    def start(self) -> None:
        document = self._workspace.current
        if asked := _asked(document):
            arrows, limit = document.basis().arrows, self.bar.time_limit
            self.bar.start(
                lambda monitor: compare(arrows.copy(), *asked[1:], patience=limit, monitor=monitor),
                self._receive,
                plan=partial(plan_measuring, ENGINES, Grid(arrows.live), limit),
            )
            self._running = self._comparisons[document] = _Comparison(asked)
            self._refresh()

    @guarded
    def hideEvent(self, event: QHideEvent) -> None:
        dock = self.parentWidget()
        if dock and dock.isHidden() and not event.spontaneous():  # closed, not just minimised
            self.bar.cancel()

    def _receive(self, row: Row) -> None:
        assert self._running
        self._running.rows.append(row)
        self._refresh()

    def _end(self, remark: str) -> None:
        if self._running:
            self._running.remark, self._running = remark, None
        self._refresh()

    def _refresh(self) -> None:
        document, theme = self._workspace.current, self._appearance.theme
        comparison, asked = self._comparisons.get(document), _asked(document)
        current = comparison is None or comparison.asked == asked
        if self._running and not (self._running is comparison and current):
            self.bar.cancel()
        if asked is None:
            self.bar.say("Place s and t first.", may_start=False)
        elif comparison is None:
            self.bar.say("Put this grid's question to every engine that suits it.")
        else:
            self.bar.say(_summary(comparison) if current else "Out of date: the grid has changed.")
        rows = list(comparison.rows) if comparison else []
        if self._drawn != (rows, theme, current):  # this runs at every stroke
            self._drawn = rows, theme, current
            for view in (self.table, self.chart):
                view.show_rows(rows, theme, current)
            self.reason.setText(_reason(rows, document.grid.bits.size) if rows else "")
            self.reason.setEnabled(current)


def _asked(document: Document) -> Asked | None:
    question = document.question
    return (question.revision, question.source, question.target) if question else None


def _reason(rows: list[Row], cells: int) -> str:
    peaks = {row.engine: row.workspace_bytes for row in rows if row.workspace_bytes}
    more = "The engine gadget holds more, since it keeps every gadget, for speed and for the picture."
    *sizes, verdict = why_they_differ(peaks, cells)
    return " ".join([*sizes, more, verdict])


def _summary(comparison: _Comparison) -> str:
    verdicts = [row.reachable for row in comparison.rows if not row.left_out]
    if len(set(verdicts)) > 1:
        return "The engines disagree, which is a bug in gridreach."
    agreed = f"{len(verdicts)} engines agree." if len(verdicts) > 1 else ""
    return f"{agreed} {comparison.remark}".strip()
