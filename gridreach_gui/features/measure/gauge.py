"""The gauge in the Answer panel: a solve's memory by stage, its peak, and the budget of `strict`."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from engine.scaling import memory_budget
from engine.wording import byte_size
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.measure.watch import SolveWatch
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.lettering import LEFT, RIGHT, font, write
from gridreach_gui.graphics.pictures import painting
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import plain_label

# In the pipeline's order, so that each keeps its place and its colour. Other engines' stages take the first.
_PIPELINE = ("Blocks", "Circle graphs", "Gadgets", "Separators", "PlanarReach", "Path")
_ROW = 16  # pixels
_BAR_TOP, _BAR_HEIGHT = 4, 14
_KEY_TOP = 27


class Gauge(QFrame):
    def __init__(self, workspace: Workspace, appearance: Appearance, watch: SolveWatch) -> None:
        super().__init__()
        self._workspace, self._watch = workspace, watch
        self.setProperty("role", "card")
        self.bar = _StageBar(appearance)
        self.held, self.peak, self.budget = (plain_label(role="heading") for _ in range(3))
        self._captions = [plain_label(role="caption") for _ in range(3)]
        self.budget.setToolTip("<p>What <b>strict</b> may hold: 8 KiB × N<sup>1/3</sup>, for N cells.</p>")
        self.peak.setToolTip("The most that was held at once. It is exact, whereas the bar is sampled.")
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 6, 10, 6)
        grid.setVerticalSpacing(0)
        for column, value in enumerate((self.held, self.peak, self.budget)):
            grid.addWidget(self._captions[column], 0, column)
            grid.addWidget(value, 1, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(self.bar, 2, 0, 1, 3)
        watch.changed.connect(self.refresh)

    def refresh(self) -> None:
        document, watch = self._workspace.current, self._watch
        if not watch.worth_showing:
            self.hide()
            return
        answer, reading, running = document.answer, watch.reading, watch.running
        stages = (reading.held if running else reading.fullest) if reading else {}
        peak = answer.result.stats["workspace_bytes"] if answer else reading.peak if reading else 0
        budget = memory_budget(document.grid.bits.size)
        share = f"{peak / budget:.0%}" if peak < 10 * budget else f"{peak / budget:,.0f}×"
        captions = (
            "Fullest sample" if stages and not running else "Held now",
            f"Peak ({share})" if peak else "Peak",
            "Budget" if document.engine == "strict" else "strict's budget",
        )
        for label, text in zip(self._captions, captions, strict=True):
            label.setText(text)
        for label, size in ((self.held, sum(stages.values())), (self.peak, peak), (self.budget, budget)):
            label.setText(byte_size(size) if size else "–")
        known = _PIPELINE if document.engine in ("gadget", "strict") else ()
        self.bar.show_memory(dict.fromkeys(known, 0) | stages, peak, budget)
        self.show()


class _StageBar(QWidget):
    """A bar as long as the budget, or as the peak if that is more, with a key beneath it."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.stages: dict[str, int] = {}
        self._peak, self._budget = 0, 1.0
        self.setAccessibleName("Memory by stage")

    def show_memory(self, stages: dict[str, int], peak: int, budget: float) -> None:
        self.stages, self._peak, self._budget = stages, peak, budget
        self.setFixedHeight(_KEY_TOP + _ROW * self._key_rows())
        self.setAccessibleDescription(", ".join(f"{name} {byte_size(n)}" for name, n in stages.items() if n))
        self.update()

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        with painting(self) as painter:
            self._paint_bar(painter)
            self._paint_key(painter)

    def _key_rows(self) -> int:
        return len(self.stages) if len(self.stages) <= 3 else -(-len(self.stages) // 2)

    def _colour(self, index: int) -> QColor:
        series = self._appearance.theme.series
        return QColor(series[index % len(series)])

    def _paint_bar(self, painter: QPainter) -> None:
        theme, width = self._appearance.theme, self.width() - 2
        scale, over = width / max(self._peak, self._budget), self._peak > self._budget
        painter.fillRect(QRectF(1, _BAR_TOP, width, _BAR_HEIGHT), QColor(theme.hover))
        left = 1.0
        for index, size in enumerate(self.stages.values()):
            if size:  # a gap sets each stage off from the next, whatever their colours look like
                painter.fillRect(
                    QRectF(left, _BAR_TOP, max(size * scale - 1, 1), _BAR_HEIGHT), self._colour(index)
                )
            left += size * scale
        for level, ink in ((self._budget, theme.muted), (self._peak, theme.bad if over else theme.text)):
            if level:
                painter.setPen(pen(ink, 2))
                x = 1 + level * scale
                painter.drawLine(QPointF(x, _BAR_TOP - 2), QPointF(x, _BAR_TOP + _BAR_HEIGHT + 2))

    def _paint_key(self, painter: QPainter) -> None:
        theme, rows = self._appearance.theme, self._key_rows()
        width = self.width() if rows == len(self.stages) else (self.width() - 8) / 2
        for index, (stage, size) in enumerate(self.stages.items()):
            cell = QRectF(index // rows * (width + 8), _KEY_TOP + index % rows * _ROW, width, _ROW)
            painter.fillRect(QRectF(cell.left() + 1, cell.center().y() - 4, 7, 8), self._colour(index))
            write(painter, cell.adjusted(12, 0, 0, 0), stage, theme.muted, font(10), LEFT)
            write(painter, cell, byte_size(size) if size else "–", theme.text, font(10), RIGHT)
