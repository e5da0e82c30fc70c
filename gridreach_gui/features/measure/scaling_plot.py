"""Separators, memory and time against N, on logarithmic axes."""

import html
import math
from collections.abc import Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import QCoreApplication, QEventLoop, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPicture
from PySide6.QtWidgets import QFrame

from engine.scaling import Run
from gridreach_gui.graphics.pictures import Picture, painting
from gridreach_gui.graphics.theme import LIGHT

# isort: split
import pyqtgraph as pg

from engine.paper.bound import memory_budget, separator_budget
from engine.scaling import CONTROLS, Quantity
from engine.solvers import ENGINES
from engine.wording import byte_size, duration
from gridreach_gui.features.measure.chart import Chart, engine_mark
from gridreach_gui.features.measure.exponent_table import (
    ExponentTable,
    budget_pen,
    is_plotted,
    slope_in_theory,
    theory_pen,
)
from gridreach_gui.features.measure.scales import MEMORY, SEPARATORS, TIME, Scale, Span
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.lettering import font
from gridreach_gui.graphics.theme import Theme

Series = dict[str, list[Run]]  # by engine or control, the smallest grid first

_WIDTH, _HEIGHT = 1000, 720  # of its picture; a PNG has twice as many pixels each way
_MOST_TICKS = 7
_BUDGETS = {"separator_vertices": separator_budget, "workspace_bytes": memory_budget}


class ScalingPlot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Separators, memory and time against the number of cells")
        self.setMinimumSize(900, 500)
        self.separators, self.memory, self.time = (
            Chart(scale.title, 60, "N, the number of cells") for scale in (SEPARATORS, MEMORY, TIME)
        )
        self.exponents = ExponentTable()
        self.ci.setContentsMargins(10, 12, 16, 4)
        self.ci.layout.setHorizontalSpacing(22)
        self.ci.layout.setVerticalSpacing(0)
        items: list[pg.GraphicsWidget] = [self.separators, self.memory, self.time, self.exponents]
        for place, item in enumerate(items):
            item.setPreferredSize(1, 1)  # so that the four share the room evenly
            self.addItem(item, *divmod(place, 2))
        self.note = self.addLabel("", 2, 0, colspan=2, justify="right")
        self.note.item.setFont(font(11))

    def show_runs(self, runs: Sequence[Run], theme: Theme, sides: Sequence[int] = ()) -> None:
        """`sides` are those still to come, so that the axis holds still while the plot fills in."""
        series = _series(runs)
        sizes = sorted({run.cells for one in series.values() for run in one} | {side**2 for side in sides})
        across = _cells_span(sizes or [16**2, 256**2])
        self.setBackground(theme.panel)
        self.note.setText(html.escape(_describe(runs)), color=theme.muted)
        self.exponents.show_series(series, theme)
        charts: tuple[tuple[Chart, Scale, Quantity], ...] = (
            (self.separators, SEPARATORS, "separator_vertices"),
            (self.memory, MEMORY, "workspace_bytes"),
            (self.time, TIME, "seconds"),
        )
        for chart, scale, quantity in charts:
            shown = {
                name: measured
                for name, own in series.items()
                if is_plotted(name, quantity) and (measured := [run for run in own if getattr(run, quantity)])
            }
            ends = sizes[:1] + sizes[-1:] if "strict" in shown and quantity in _BUDGETS else []
            budget = {cells: _BUDGETS[quantity](cells) for cells in ends}
            values = [getattr(run, quantity) for own in shown.values() for run in own]
            chart.reset(theme, across, scale.span([*values, *budget.values()], 9))
            if budget:
                chart.add_line([(math.log10(x), math.log10(y)) for x, y in budget.items()], budget_pen(theme))
            for name, own in shown.items():
                _plot(chart, name, own, quantity, theme)


def plot_picture(runs: Sequence[Run]) -> Picture:
    """The plot on white. It is a widget, so its painting is recorded here, for any thread to play back."""
    plot, page, recording = ScalingPlot(), QRectF(0, 0, _WIDTH, _HEIGHT), QPicture()
    try:
        plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plot.setFixedSize(_WIDTH, _HEIGHT)
        # pyqtgraph settles its layout and its transforms at the first paint, which `grab` brings.
        for step in (partial(plot.show_runs, runs, LIGHT), plot.show, plot.grab):
            _let_the_window_paint()
            step()
        _let_the_window_paint()
        with painting(recording) as painter:
            painter.fillRect(page, QColor(LIGHT.panel))
            plot.scene().render(painter, page, page)
    finally:
        plot.close()
        plot.deleteLater()

    def paint(painter: QPainter) -> None:
        device = painter.device()  # playing would scale by the ratio of the two resolutions
        painter.scale(
            recording.logicalDpiX() / device.logicalDpiX(), recording.logicalDpiY() / device.logicalDpiY()
        )
        recording.play(painter)

    return Picture(_WIDTH, _HEIGHT, paint, "Separators, memory and time against N")


def _let_the_window_paint() -> None:
    QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


def series_name(run: Run) -> str:
    return run.family if run.family in CONTROLS else run.engine


def _plot(chart: Chart, engine: str, runs: list[Run], quantity: Quantity, theme: Theme) -> None:
    points = [(math.log10(run.cells), math.log10(getattr(run, quantity))) for run in runs]
    ink = engine_mark(engine, theme)[2]
    slope = slope_in_theory(engine, quantity)
    if slope is not None:  # through the last point, where fixed costs count least
        (first_x, _), (last_x, last_y) = points[0], points[-1]
        chart.add_line([(first_x, last_y - slope * (last_x - first_x)), points[-1]], theory_pen(ink))
    chart.add_line(points, pen(ink, 1.8))
    tips = [
        f"{engine}, side {run.side}: {byte_size(run.workspace_bytes or 0)}, {duration(run.seconds or 0)}"
        + (f", {run.separator_vertices:,} separator vertices" if run.separator_vertices else "")
        for run in runs
    ]
    chart.add_marks(engine, points, tips)


def _series(runs: Sequence[Run]) -> Series:
    """With several families, the worst at each size. A size at which any was left out has no known worst."""
    series: Series = {}
    for engine in (*ENGINES, *CONTROLS):
        own = sorted((run for run in runs if series_name(run) == engine), key=lambda run: run.cells)
        for _, group in groupby(own, lambda run: run.cells):
            alike = list(group)
            if not any(run.left_out for run in alike):
                seconds = max(run.seconds or 0 for run in alike)
                peak = max(run.workspace_bytes or 0 for run in alike)
                worst = alike[0]._replace(seconds=seconds, workspace_bytes=peak)
                vertices = max(run.separator_vertices or 0 for run in alike)
                series.setdefault(engine, []).append(worst.with_separator_vertices(vertices))
    return series


def _describe(runs: Sequence[Run]) -> str:
    families = list(dict.fromkeys(run.family for run in runs if run.family not in CONTROLS))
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
