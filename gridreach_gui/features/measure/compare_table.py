"""A comparison's verdicts and costs, and the reasons for the engines left out."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableWidget, QTableWidgetItem

from engine.compare import Row
from engine.solvers import ENGINES
from engine.wording import byte_size, duration, sentence
from gridreach_gui.features.measure.chart import engine_icon
from gridreach_gui.graphics.lettering import LEFT, RIGHT
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.views.guard import guarded

_COLUMNS = {"Engine": LEFT, "Verdict": LEFT, "Time": RIGHT, "Peak memory": RIGHT}


class CompareTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, len(_COLUMNS))
        self.setAccessibleName("Comparison")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(22)
        for column, (title, alignment) in enumerate(_COLUMNS.items()):
            self.setHorizontalHeaderItem(column, heading := QTableWidgetItem(title))
            heading.setTextAlignment(alignment)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        self.setColumnWidth(0, self.fontMetrics().horizontalAdvance(max(ENGINES, key=len)) + 42)
        self.horizontalHeader().setSectionsClickable(False)

    def show_rows(self, rows: Sequence[Row], theme: Theme, current: bool) -> None:
        self.setEnabled(current)
        self.horizontalHeader().setStyleSheet(
            f"QHeaderView::section {{ background: {theme.panel}; color: {theme.muted}; padding: 4px;"
            f" border: none; border-bottom: 1px solid {theme.border}; }}"
        )
        self.clearSpans()
        self.setRowCount(0)
        self.setRowCount(len(rows))
        for line, row in enumerate(rows):
            items = [QTableWidgetItem(text) for text in (row.engine, *_findings(row))]
            items[0].setIcon(engine_icon(row.engine, theme))
            items[0].setToolTip(f"{ENGINES[row.engine].method}. Memory: {ENGINES[row.engine].memory}.")
            if current:
                ink = theme.muted if row.left_out else theme.good if row.reachable else theme.bad
                items[1].setForeground(QColor(ink))
            for column, (item, alignment) in enumerate(zip(items, _COLUMNS.values(), strict=False)):
                item.setTextAlignment(alignment)
                self.setItem(line, column, item)
            if row.left_out:
                self.setSpan(line, 1, 1, len(_COLUMNS) - 1)
        self._fit_rows()

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        """Qt's own fitting wraps a reason to one column's width, though it spans three."""
        room = self.viewport().width() - self.columnWidth(0) - 12
        for line in range(self.rowCount()):
            item = self.item(line, 1)
            text = item.text() if item and self.columnSpan(line, 1) > 1 else "-"
            needed = self.fontMetrics().boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, text)
            self.setRowHeight(line, needed.height() + 8)


def _findings(row: Row) -> list[str]:
    if row.seconds is None or row.workspace_bytes is None:
        return [sentence(f"Left out: {row.left_out}")]
    verdict = "Reachable" if row.reachable else "Not reachable"
    return [verdict, duration(row.seconds), byte_size(row.workspace_bytes)]
