"""Memory and time against N, on logarithmic axes."""

import html
import math
from collections.abc import Sequence
from itertools import groupby

from PySide6.QtWidgets import QFrame

# isort: split
import pyqtgraph as pg

from engine.scaling import Quantity, Run, memory_budget
from engine.solvers import ENGINES
from gridreach_gui.features.measure.chart import Chart, sized_font
from gridreach_gui.features.measure.exponent_table import ExponentTable, budget_pen, theory_pen
from gridreach_gui.features.measure.marks import engine_mark
from gridreach_gui.features.measure.scales import MEMORY, TIME, Span
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.wording import byte_size, duration

Series = dict[str, list[Run]]  # by engine, the smallest grid first

_MOST_TICKS = 7


class ScalingPlot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Memory and time against the number of cells")
        self.setMinimumSize(800, 340)
        self.memory, self.time = (
            Chart(scale.title, 60, "N, the number of cells") for scale in (MEMORY, TIME)
        )
        self.exponents = ExponentTable()
        self.ci.setContentsMargins(10, 12, 16, 4)
        self.ci.layout.setHorizontalSpacing(22)
        self.ci.layout.setVerticalSpacing(0)
        for item in (self.memory, self.time, self.exponents):
            self.addItem(item)
        self.note = self.addLabel("", 1, 0, colspan=3, justify="right")
        self.note.item.setFont(sized_font(11))

    def show_runs(self, runs: Sequence[Run], theme: Theme, sides: Sequence[int] = ()) -> None:
        """`sides` are those still to come, so that the axis holds still while the plot fills in."""
        series = _series(runs)
        sizes = sorted({run.cells for one in series.values() for run in one} | {side**2 for side in sides})
        across = _cells_span(sizes or [16**2, 256**2])
        self.setBackground(theme.panel)
        self.note.setText(html.escape(_describe(runs)), color=theme.muted)
        self.exponents.show_series(series, theme)
        budget = [(cells, memory_budget(cells)) for cells in sizes[:1] + sizes[-1:] if "strict" in series]
        peaks = [run.workspace_bytes for one in series.values() for run in one if run.workspace_bytes]
        times = [run.seconds for one in series.values() for run in one if run.seconds]
        self.memory.reset(theme, across, MEMORY.span([*peaks, *(size for _, size in budget)], 10))
        self.time.reset(theme, across, TIME.span(times, 10))
        if budget:
            self.memory.add_line([(math.log10(x), math.log10(y)) for x, y in budget], budget_pen(theme))
        for engine, own in series.items():
            _plot(self.memory, engine, own, "workspace_bytes", theme, ENGINES[engine].memory_exponent)
            _plot(self.time, engine, own, "seconds", theme)


def _plot(
    chart: Chart, engine: str, runs: list[Run], quantity: Quantity, theme: Theme, slope: float | None = None
) -> None:
    runs = [run for run in runs if getattr(run, quantity)]
    if not runs:
        return
    points = [(math.log10(run.cells), math.log10(getattr(run, quantity))) for run in runs]
    ink = engine_mark(engine, theme)[2]
    if slope is not None:  # through the last point, where fixed costs count least
        (first_x, _), (last_x, last_y) = points[0], points[-1]
        chart.add_line([(first_x, last_y - slope * (last_x - first_x)), points[-1]], theory_pen(ink))
    chart.add_line(points, pen(ink, 1.8))
    tips = [
        f"{engine}, side {run.side}: {byte_size(run.workspace_bytes or 0)}, {duration(run.seconds or 0)}"
        for run in runs
    ]
    chart.add_marks(engine, points, tips)


def _series(runs: Sequence[Run]) -> Series:
    """With several families, the worst at each size. A size at which any was left out has no known worst."""
    series: Series = {}
    for engine in ENGINES:
        own = sorted((run for run in runs if run.engine == engine), key=lambda run: run.cells)
        for _, group in groupby(own, lambda run: run.cells):
            alike = list(group)
            if not any(run.left_out for run in alike):
                seconds = max(run.seconds or 0 for run in alike)
                peak = max(run.workspace_bytes or 0 for run in alike)
                series.setdefault(engine, []).append(alike[0]._replace(seconds=seconds, workspace_bytes=peak))
    return series


def _describe(runs: Sequence[Run]) -> str:
    families = list(dict.fromkeys(run.family for run in runs))
    if len(families) > 1:
        return f"The worst of {len(families)} families of grids at each size, path recovery included."
    return f"Family: {families[0][:60]}, path recovery included." if families else ""


def _cells_span(sizes: list[int]) -> Span:
    low, high = math.log10(sizes[0]), math.log10(sizes[-1])
    ticks: list[tuple[float, str]] = []
    for cells in reversed(sizes):
        if not ticks or ticks[-1][0] - math.log10(cells) >= (high - low) / _MOST_TICKS:
            side = math.isqrt(cells)
            ticks.append((math.log10(cells), f"{side}²" if side**2 == cells else f"{cells:,}"))
    margin = max(0.05 * (high - low), 0.1)
    return Span(low - margin, high + margin, ticks)
