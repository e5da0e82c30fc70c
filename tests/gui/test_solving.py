import gc
import threading
import time

import networkx as nx
import numpy as np
import pytest

from engine import warming
from engine.analysis import region
from engine.generators import generate
from engine.paper.reach.kept import threads
from engine.paper.separator.proved.pushing import PROVING
from engine.runtime.cost import Cost
from engine.runtime.jit import is_uncompiled
from engine.runtime.monitor import Monitor
from engine.solvers import ENGINES, strict
from engine.wording import counted
from gridreach_gui.core import kernels
from gridreach_gui.core.solving import work
from gridreach_gui.core.solving.mirror import Mirror
from gridreach_gui.core.values.answer import REGIONS
from tests.gui.arrows import arrows_of, open_grid, random_grid
from tests.gui.declared_kernels import rehearsed
from tests.gui.user import RIGHT, open_tab
from tests.oracle import assert_is_path, digraph


class Gate:
    """Holds each solve, with its result in hand, until it is let through or cancelled."""

    def __init__(self, monkeypatch):
        self.open = threading.Event()
        self.questions = []
        self.heeds_cancel = True
        solve = Mirror.solve

        def held(mirror, question, monitor):
            result = solve(mirror, question, monitor)
            monitor.begin("Held at the gate", 4)
            monitor.advance()
            self.questions.append(question)
            while not self.open.wait(0.002):
                if self.heeds_cancel:
                    monitor.check()
            return result

        monkeypatch.setattr(Mirror, "solve", held)


@pytest.fixture
def gate(user, monkeypatch):
    user.settle()
    gate = Gate(monkeypatch)
    yield gate
    gate.open.set()


def headline(user):
    return user.window.answer_panel.card.headline.text()


def colour_at(user, x, y):
    return user.window.canvas.grab().toImage().pixelColor(user.window.canvas.camera.pixel(x, y)).name()


def test_paint_place_solve_and_see_the_path(user):
    panel = user.unfold(user.window.answer_panel)
    user.push(panel.live)
    user.drag((1, 1), (6, 1), (6, 5))
    user.keys("M")
    user.drag((0, 0), (1, 1))
    user.drag((7, 7), (6, 5))
    assert (user.settle(), headline(user)) == (None, "Not solved")
    user.push(panel.solve_button)
    result = user.settle().result
    assert_is_path(user.bits, result.path, (1, 1), (6, 5))
    assert (headline(user), panel.card.reason.text().splitlines()[0]) == (
        "Reachable",
        "A path of 9 arrows leads from s to t.",
    )
    for key in ("blocks", "gadget_vertices", "top_separator"):
        assert panel.figures[key].text() == f"{result.stats[key]:,}"
    assert f"at most {result.stats['separator_vertices']} in all" in panel.figures["top_separator"].toolTip()
    assert colour_at(user, 2.15, 1.1) == user.window.core.appearance.theme.path_band
    user.drag((3, 1), (4, 1), button=RIGHT)
    assert (headline(user), panel.figures["blocks"].text()) == ("Not solved", "–")
    assert colour_at(user, 2.15, 1.1) != user.window.core.appearance.theme.path_band


def test_the_live_answer_follows_a_drag_before_it_ends(user):
    open_tab(user.window, random_grid(14, 10, 0.6, seed=1))
    graph, verdicts = digraph(user.bits), set()
    user.keys("T")
    user.press((13, 9))
    for cell in [(x, y) for x in range(0, 14, 3) for y in range(1, 10, 4)]:
        user.move(cell)
        verdicts.add(reachable := user.settle().result.reachable)
        assert reachable == nx.has_path(graph, (0, 0), cell)
    user.release(cell)
    assert verdicts == {True, False}


def test_an_edit_goes_to_the_same_solver_as_a_small_patch(user, monkeypatch):
    from engine import Solver

    open_tab(user.window, open_grid(30, 30))
    user.settle()
    patches, set_bits = [], Solver.set_bits
    monkeypatch.setattr(Solver, "__init__", lambda *_, **__: pytest.fail("a second Solver was made"))
    monkeypatch.setattr(Solver, "set_bits", lambda *given: patches.append(given[3].size) or set_bits(*given))
    user.keys("W")
    user.click((28, 29))
    user.click((29, 28))
    assert not user.settle().result.reachable
    assert 0 < sum(patches) <= 18


def test_requests_coalesce_and_an_old_result_is_never_shown(user, gate):
    gate.heeds_cancel = False
    shown = []
    user.window.core.solving.changed.connect(lambda: shown.append(headline(user)))
    user.drag((0.45, 0), (7, 0), (7, 7))
    user.until(lambda: gate.questions)  # a "yes" now waits at the gate
    for y in range(1, 6):
        user.drag((7, y), (7, y + 1), button=RIGHT)
        user.qtbot.wait(1)
    gate.open.set()
    assert not user.settle().result.reachable
    assert len(gate.questions) == 2
    assert "Reachable" not in shown


def test_progress_and_cancel(user, gate):
    panel = user.unfold(user.window.answer_panel)
    user.push(panel.solve_button)
    user.until(lambda: panel.card.reason.text() == "Held at the gate" and panel.card.progress.value() == 250)
    assert user.window.core.solving.monitor.progress().fraction == 0.25
    user.push(panel.cancel_button)
    assert (user.settle(), panel.card.reason.text(), len(gate.questions)) == (None, "Cancelled.", 1)
    gate.open.set()
    user.drag((1, 1), (2, 1))
    assert user.settle()


def test_closing_the_window_during_a_solve(user, gate):
    user.keys("F5")
    user.until(lambda: gate.questions)
    assert user.window.close()
    assert [thread for thread in threading.enumerate() if "gridreach" in thread.name] == []


def test_an_answer_stays_with_its_own_tab(user, gate):
    first = user.window.core.workspace.current
    user.keys("F5")
    user.until(lambda: gate.questions)
    open_tab(user.window, open_grid(8, 8))
    gate.open.set()
    assert user.settle().result.reachable
    assert first.answer is None
    user.keys("Ctrl+W")
    assert not user.settle().result.reachable


def test_a_no_is_explained_and_one_click_repairs_it(user):
    open_tab(user.window, random_grid(12, 9, 0.33, seed=3))
    before, graph = arrows_of(user.bits), digraph(user.bits)
    regions, card = user.look()[REGIONS], user.window.answer_panel.card
    reached, reaching = nx.descendants(graph, (0, 0)) | {(0, 0)}, nx.ancestors(graph, (11, 8)) | {(11, 8)}
    for mask, cells in ((regions.reached, reached), (regions.reaching, reaching)):
        assert {(x, y) for y, x in np.argwhere(mask.cells).tolist()} == cells
    assert f"s reaches {len(reached)} cell" in card.reason.text()
    lattice = nx.grid_2d_graph(12, 9).subgraph(set(graph) - set(nx.isolates(graph))).to_directed()
    fewest = nx.dijkstra_path_length(lattice, (0, 0), (11, 8), lambda *arrow: int(arrow[:2] not in before))
    offer = card.repair.text()
    user.push(card.repair)
    assert user.settle().result.reachable
    new, gone = arrows_of(user.bits) - before, before - arrows_of(user.bits)
    assert len(new) == fewest
    assert gone == {arrow[::-1] for arrow in new} & before
    assert offer == f"Turn {counted(len(gone), 'link')} round, add {fewest - len(gone)}"
    user.keys("Ctrl+Z")
    assert arrows_of(user.bits) == before


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_can_be_chosen(user, engine):
    open_tab(user.window, open_grid(4, 3))
    user.window.answer_panel.engine.setCurrentText(engine)
    answer = user.settle()
    assert answer.question.engine == engine
    assert_is_path(user.bits, answer.result.path, (0, 0), (3, 2))


def test_the_block_size_control(user):
    panel = user.unfold(user.window.answer_panel)
    open_tab(user.window, open_grid(25, 25))
    automatic = user.settle().result.stats["block_size"]
    panel.block_size.stepDown()
    assert user.settle().result.stats["block_size"] == automatic - 1
    panel.block_size.setValue(4)
    user.settle()
    assert panel.figures["blocks"].text() == "36"


def test_crossings_are_counted(user):
    user.keys("D")
    user.drag((2, 2), (3, 3))
    user.drag((3, 2), (2, 3))
    user.settle()
    assert user.window.answer_panel.figures["crossings"].text() == "1"


def test_a_long_run_waits_for_the_users_word(user, monkeypatch):
    monkeypatch.setattr(
        work, "estimate", lambda engine, *_: Cost(engine, (8, 8), 600 * (engine == "sweep"), 0, 0)
    )
    panel = user.unfold(user.window.answer_panel)
    panel.engine.setCurrentText("sweep")
    assert user.settle() is None
    assert "about 10 minutes" in panel.card.reason.text()
    with user.answering("Cancel") as asked:
        user.push(panel.solve_button)
    assert "about 10 minutes" in asked[0]
    assert user.settle() is None
    with user.answering("Solve"):
        user.push(panel.solve_button)
    user.until(lambda: headline(user) == "Not reachable")
    assert user.settle().question.engine == "sweep"


def test_crossing_diagonals_bring_a_warning_and_the_offer_of_another_engine(user):
    open_tab(user.window, generate("random", 300, 200, density=0.35, diagonals=0.35))
    user.window.answer_panel.engine.setCurrentText("strict")
    assert user.settle() is None
    assert "Crossing diagonals cut it into" in user.window.answer_panel.card.reason.text()
    with user.answering("Use bfs"):
        user.push(user.unfold(user.window.answer_panel).solve_button)
    user.until(lambda: "eachable" in headline(user))
    assert user.settle().question.engine == "bfs"


def test_an_engines_refusal_is_shown(user):
    open_tab(user.window, open_grid(60, 60))
    user.window.answer_panel.engine.setCurrentText("savitch")
    assert user.settle() is None
    assert "60x60" in user.window.answer_panel.card.reason.text()


def test_a_grid_without_ends_asks_for_them(user):
    grid = open_grid(5, 5)
    grid.target = None
    open_tab(user.window, grid)
    assert (headline(user), user.window.answer_panel.solve_button.isEnabled()) == ("Place t", False)
    user.keys("T")
    user.click((3, 3))
    assert user.settle().result.reachable


class HeldCompilation:
    def __init__(self):
        self.over = False

    def progress(self):
        return 1, 4

    def is_over(self):
        return self.over

    def stop(self):
        pass


@pytest.fixture
def compiling(user, monkeypatch):
    """As at a first start, with a compilation that lasts until the test ends it."""
    user.settle()
    compilation = HeldCompilation()
    monkeypatch.setattr(kernels, "_ready", set())
    monkeypatch.setattr(kernels._compiler, "finished", set())
    monkeypatch.setattr(warming, "load_if_cached", lambda _name: False)
    monkeypatch.setattr(warming, "start_compiling", lambda _names: compilation)
    yield compilation
    kernels.stop_compiling()


def test_a_small_grid_is_answered_and_explained_while_kernels_compile(user, compiling):
    open_tab(user.window, random_grid(14, 10, 0.35, seed=1))
    answer = user.settle()
    assert (answer.result.reachable, answer.result.stats["uncompiled"]) == (False, True)
    user.push(user.window.answer_panel.card.repair)
    assert_is_path(user.bits, user.settle().result.path, (0, 0), (13, 9))
    status = user.window.status
    user.until(lambda: "Compiling kernels" in status.activity.text())
    assert status.progress.isVisible()
    compiling.over = True
    user.until(lambda: not status.activity.text() and gc.isenabled())
    user.push(user.unfold(user.window.answer_panel).solve_button)
    assert "uncompiled" not in user.settle().result.stats


def test_a_large_grid_waits_for_the_compiler_and_shows_how_far_it_is(user, compiling):
    open_tab(user.window, open_grid(200, 200))
    solving = user.window.core.solving
    user.until(lambda: solving.monitor and solving.monitor.progress()[:2] == (kernels.COMPILING, 0.25))
    compiling.over = True
    assert "uncompiled" not in user.settle().result.stats


def test_a_job_changes_over_to_compiled_kernels_when_it_meets_a_large_grid(user, compiling):
    def work(monitor):
        return [
            (region(open_grid(side, side), (0, 0), monitor=monitor).sum(), is_uncompiled())
            for side in (5, 300)
        ]

    found = []
    job = user.window.core.jobs.start(work, found.extend, kernels=[kernels.ANALYSIS])
    user.until(lambda: job.monitor.progress().stage == kernels.COMPILING)
    compiling.over = True
    user.until(lambda: found)
    assert found == [(25, True), (90_000, False)]


def test_a_job_leaves_one_core_to_the_window(window, monkeypatch):
    monkeypatch.setattr(threads, "usable_cores", lambda: 4)
    in_a_job = window.core.jobs.wait_for("", lambda _monitor: threads.threads_for(10**6), kernels=())
    assert (in_a_job, threads.threads_for(10**6)) == (3, 4)


def test_the_fallback_to_the_proved_separator_is_shown_and_can_be_cancelled(user, monkeypatch, kernel_watch):
    usual_limits, report, held = strict.default_limits, Monitor.report, threading.Event()

    def limits(whole, cells, wants_path):
        usual = usual_limits(whole, cells, wants_path)
        return usual._replace(cut_vertices=50) if cells == 80 * 80 else usual

    def held_part_way(monitor, done, total):
        report(monitor, done, total)
        while held.is_set() and monitor.progress().stage == PROVING and done > 0:
            monitor.check()
            time.sleep(0.005)

    user.settle()
    monkeypatch.setattr("engine.paper.separator.splitter._SAMPLING_MARGINS", ())  # so the heuristic fails
    monkeypatch.setattr(strict, "default_limits", limits)
    monkeypatch.setattr(Monitor, "report", held_part_way)
    held.set()
    open_tab(user.window, grid := generate("serpentine", 80, 80)).configure("strict", None)
    card = user.window.answer_panel.card
    user.until(
        lambda: "Falling back to the proved separator" in card.reason.text() and card.progress.value() > 0
    )
    user.push(card.cancel)
    assert (user.settle(), card.reason.text()) == (None, "Cancelled.")
    held.clear()
    user.push(card.solve)
    result = user.settle().result
    assert result.stats["proved_separators"] > 0
    assert_is_path(grid.bits, result.path, grid.source, grid.target)
    # The job does not declare these kernels. The engine has them compiled when it first needs them.
    called = {line.partition(" lacks ")[2] for line in kernel_watch.take_undeclared()}
    assert set() < called <= rehearsed("engine.solvers.strict:exercise_proved_kernels")
