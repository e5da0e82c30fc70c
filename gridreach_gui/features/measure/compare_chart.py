"""A comparison's times and peaks, one engine a row, on logarithmic axes."""

import math
from collections.abc import Sequence

from PySide6.QtWidgets import QFrame

# isort: split
import pyqtgraph as pg

from engine.compare import Row
from engine.wording import byte_size, duration
from gridreach_gui.features.measure.chart import Chart, engine_mark
from gridreach_gui.features.measure.scales import MEMORY, TIME, Span
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.theme import Theme


class CompareChart(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Chart of time and peak memory")
        self.setMinimumSize(300, 120)
        self.time, self.memory = Chart("Time", 52), Chart("Peak memory", 24)
        self.ci.setContentsMargins(4, 2, 22, 2)
        for chart, stretch in ((self.time, 8), (self.memory, 7)):
            self.addItem(chart)
            self.ci.layout.setColumnStretchFactor(self.ci.currentCol - 1, stretch)

    def show_rows(self, rows: Sequence[Row], theme: Theme, current: bool) -> None:
        self.setBackground(theme.panel)
        self.ci.setOpacity(1.0 if current else 0.25)
        ran = [row for row in rows if not row.left_out]
        names = [(-float(place), row.engine) for place, row in enumerate(ran)]
        for chart, scale, spoken, values in (
            (self.time, TIME, duration, [row.seconds for row in ran]),
            (self.memory, MEMORY, byte_size, [row.workspace_bytes for row in ran]),
        ):
            across = scale.span([value for value in values if value], 3)
            up = Span(0.5 - max(len(ran), 1), 0.5, names if chart is self.time else [])
            chart.reset(theme, across, up, level_lines=False)
            for (y, engine), value in zip(names, values, strict=True):
                if value:
                    end = math.log10(value), y
                    chart.add_line([(across.low, y), end], pen(engine_mark(engine, theme)[2], 3, 0.55))
                    chart.add_marks(engine, [end], [f"{engine}: {spoken(value)}"])
