import numpy as np
import pytest
from PySide6.QtGui import QColor

from engine import Monitor
from engine.generators import generate
from engine.wording import byte_size
from gridreach_gui.core import kernels
from gridreach_gui.core.values.answer import SHORTEST
from gridreach_gui.features.measure.gauge import Gauge
from gridreach_gui.features.measure.watch import SolveWatch
from gridreach_gui.views.widgets import plain_label
from tests.gui.user import RIGHT, open_tab


@pytest.fixture
def window(make_window):
    return make_window(generate("open", 27, 27))  # so the budget is 8 KiB × 9


def start(user, hold, engine):
    held = hold(engine)
    user.window.answer_panel.engine.setCurrentText(engine)
    user.push(user.unfold(user.window.answer_panel).solve_button)
    user.until(lambda: held.query)
    return held


def colour_at(window, *cell):
    return window.canvas.grab().toImage().pixelColor(window.canvas.camera.pixel(*cell))


def test_the_gauge_shows_each_stage_and_the_peak_against_the_budget(user, window, hold):
    assert window.findChild(Gauge) is None
    held = start(user, hold, "strict")
    meter, gauge = held.query.meter, window.findChild(Gauge)
    meter.release(meter.array("Path", "passing", 54 * 1024, np.uint8))
    kept = [meter.array(stage, "", 18 * 1024, np.uint8) for stage in ("Separators", "Gadgets")]
    user.until(lambda: gauge.bar.stages["Gadgets"])
    shown = gauge.held.text(), gauge.peak.text(), gauge.budget.text()
    assert shown == (byte_size(meter.held), byte_size(meter.peak), "72.0 KiB")
    assert gauge.isVisible()
    bar, theme = gauge.bar.grab().toImage(), window.core.appearance.theme
    seen = [bar.pixelColor(int(bar.width() * share), 10) for share in (0.2, 0.3, 0.6)]
    assert seen == [QColor(theme.series[2]), QColor(theme.series[3]), QColor(theme.hover)]

    meter.release(*kept)
    held.released.set()
    assert user.settle().result.reachable
    assert gauge.peak.text() == byte_size(meter.peak)
    assert gauge.bar.stages["Gadgets"] > 0

    user.drag((5, 5), (7, 5), button=RIGHT)
    assert (gauge.held.text(), gauge.peak.text()) == ("–", "–")


def test_wrapped_text_above_the_gauge_does_not_cut_it_off(user, window, hold):
    start(user, hold, "strict").released.set()
    window.answer_panel.slot.add(remark := plain_label("A remark of several lines. " * 4, wrap=True))
    user.look()
    bar = window.findChild(Gauge).bar
    user.until(lambda: remark.height() >= remark.heightForWidth(remark.width()))
    user.until(lambda: bar.visibleRegion().boundingRect() == bar.rect())
    assert remark.height() > 2 * remark.fontMetrics().height()


def test_the_search_for_a_shortest_path_is_not_counted_as_the_engines_memory(user, window, hold):
    kernels.prepare("bfs", Monitor())  # once that is loaded, the solve's own job finds a shortest path too
    held = start(user, hold, "strict")
    held.released.set()
    user.settle()
    reading = window.findChild(SolveWatch).reading
    assert window.core.deriver.current(SHORTEST) is not None
    assert reading.peak == held.query.meter.peak
    assert "Breadth-first search" not in reading.held | reading.fullest


def test_the_canvas_shows_where_the_work_is_until_it_is_cancelled(user, window, hold):
    inside, outside = (5.5, 20.5), (20.5, 5.5)
    plain = colour_at(window, *inside), colour_at(window, *outside)
    start(user, hold, "strict").query.monitor.work_on((3, 18, 9, 24))
    user.until(lambda: window.findChild(SolveWatch).trail)
    assert colour_at(window, *inside) != plain[0]
    assert colour_at(window, *outside) == plain[1]
    user.push(window.answer_panel.cancel_button)
    assert colour_at(window, *inside) == plain[0]


def test_another_engine_gets_the_gauge_only_when_it_is_slow(user, window, hold):
    user.unfold(window.answer_panel)
    user.look()
    height = window.answer_dock.height()
    held = start(user, hold, "bfs")
    user.until(lambda: window.findChild(Gauge) and window.answer_dock.height() > height)
    held.released.set()
    user.settle()
    gauge = window.findChild(Gauge)
    assert list(gauge.bar.stages) == ["Breadth-first search"]
    open_tab(window, generate("open", 4, 4))
    assert not gauge.isVisible()
    user.until(lambda: window.answer_dock.height() <= height)


def test_a_run_that_leaves_the_bound_says_why_until_the_engine_changes(user, window):
    open_tab(window, generate("random", 30, 30, density=0.35, diagonals=0.35))
    panel = user.unfold(window.answer_panel)
    for engine in ("strict", "sweep"):
        panel.engine.setCurrentText(engine)
        user.push(panel.solve_button)
        user.settle()
        warning = panel.card.outside_bound
        assert warning.isVisible() == ("Crossing diagonals" in warning.text()) == (engine == "strict")
        user.until(
            lambda shown=warning: shown.isHidden() or shown.height() >= shown.heightForWidth(shown.width())
        )
