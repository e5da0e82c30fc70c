"""The newest request wins, and a derived value belongs to its inputs."""

import threading
from functools import partial

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog

from engine import GridError
from engine.analysis import costs, region
from engine.runtime.cost import Cost
from gridreach_gui.core.latest import Latest
from gridreach_gui.core.solving.mirror import Mirror
from gridreach_gui.core.values.answer import REPAIR
from gridreach_gui.core.values.gadgets import GADGETS
from gridreach_gui.features.puzzle.rating_layer import RATING
from gridreach_gui.model.derived import Derived
from tests.gui.arrows import open_grid
from tests.gui.user import open_tab


def count_arrows(arrows, _monitor):
    return [int(sum(bin(cell).count("1") for cell in arrows.copy().bits.flat))]


def arrow_count(work=count_arrows, **options):
    return Derived("Counting", lambda basis: (basis.arrows,), work, **options)


def large(shape):
    return Cost("counting", shape, 1, 3 << 30, 0)


def test_only_the_newest_request_is_delivered_and_none_overlap(user):
    latest, gate, events = Latest(user.window.core.jobs), threading.Event(), []

    def work(number, _monitor):
        events.append(f"begin {number}")
        gate.wait()
        events.append(f"end {number}")
        return number

    for number in range(4):
        finished = partial(events.append, f"finished {number}")
        latest.start(partial(work, number), events.append, kernels=(), finished=finished)
        user.until(lambda: events)
    gate.set()
    user.until(lambda: not latest.busy)
    assert events == ["begin 0", "end 0", "begin 3", "end 3", 3, "finished 3"]


def test_a_value_is_worked_out_once_for_each_input_and_only_while_wanted(user):
    deriver, calls = user.window.core.deriver, []
    derived = arrow_count(lambda *given: calls.append(1) or count_arrows(*given))
    user.drag((1, 1), (4, 1))
    user.settle()
    assert (deriver.current(derived), calls) == (None, [])
    deriver.want("test", derived)
    user.settle()
    user.keys("T")
    user.click((3, 3))
    user.settle()
    assert (deriver.current(derived), calls) == ([3], [1])
    first = user.window.core.workspace.current
    open_tab(user.window, open_grid(2, 2))
    assert deriver.shown(derived) is None
    user.settle()
    assert deriver.current(derived) == [8]
    user.window.core.workspace.switch_to(first)
    assert (deriver.current(derived), len(calls)) == ([3], 2)


@pytest.mark.parametrize("lingers", [False, True])
def test_an_old_value_is_never_current_and_is_shown_only_if_it_lingers(user, lingers):
    deriver, derived = user.window.core.deriver, arrow_count(lingers=lingers)
    user.drag((1, 1), (4, 1))
    deriver.want("test", derived)
    user.settle()
    user.window.core.workspace.current.undo()
    assert (deriver.current(derived), deriver.shown(derived)) == (None, [3] if lingers else None)
    user.settle()
    assert deriver.current(derived) == [0]


def test_a_failure_is_worded_and_not_repeated_unasked(user):
    deriver, calls = user.window.core.deriver, []

    def fail(*_):
        calls.append(1)
        raise GridError("It is too odd")

    deriver.want("test", derived := arrow_count(fail))
    user.settle()
    user.keys("T")
    user.click((3, 3))
    user.settle()
    assert (deriver.problem(derived), len(calls)) == ("It is too odd.", 1)
    user.keys("F5")
    user.until(lambda: len(calls) == 2)


def test_going_back_to_a_block_size_shows_that_size_s_gadgets(user, monkeypatch):
    """The cancelled solve has left the Solver with its own block size."""
    document = open_tab(user.window, open_grid(31, 31))
    document.set_view("draw")
    document.configure("gadget", 10)
    answer, begun, solve = user.settle(), threading.Event(), Mirror.solve
    assert not user.look().has(GADGETS)

    def endless(mirror, question, monitor):
        solve(mirror, question, monitor)
        begun.set()
        while not threading.Event().wait(0.002):
            monitor.check()

    monkeypatch.setattr(Mirror, "solve", endless)
    document.configure("gadget", 3)
    user.until(begun.is_set)
    document.configure("gadget", 10)
    document.set_view("algorithm")
    frame = user.look()
    assert frame.answer is answer
    assert len(frame[GADGETS].overlay.blocks) == answer.result.stats["blocks"] == 9


def test_rate_asks_before_a_large_job_and_once_only(user, monkeypatch):
    deriver = user.window.core.deriver
    monkeypatch.setattr(RATING, "cost", large)
    with user.answering("Cancel") as asked:
        user.keys("F9")
    assert "3.0 GiB of memory" in asked[0]
    user.drag((1, 1), (4, 1))
    user.settle()
    assert deriver.current(RATING) is None
    assert "Press Solve to choose" in deriver.problem(RATING)
    with user.answering("Go on"):
        user.keys("F5")
    user.drag((1, 2), (4, 2))
    user.settle()
    assert deriver.current(RATING)


def test_a_layer_that_cannot_fit_is_refused_beside_the_verdict(user, monkeypatch):
    monkeypatch.setattr(REPAIR, "cost", lambda _shape: costs.least_repair((1 << 24, 1 << 24)))
    monkeypatch.setattr(REPAIR, "with_verdict", False)
    user.drag((1, 1), (4, 1))
    assert not user.look().has(REPAIR)
    assert "There is not enough memory" in user.window.answer_panel.card.reason.text()


def test_a_job_that_cannot_fit_never_starts(user):
    with pytest.raises(GridError, match="not enough memory: the rating needs at least"):
        user.window.core.jobs.wait_for("", pytest.fail, kernels=(), cost=costs.rating((1 << 24, 1 << 24)))


def test_a_kernel_that_a_job_does_not_declare_would_be_noticed(user, kernel_watch):
    user.settle()
    for kernels, faults in ((["analysis"], False), (["bfs"], True)):
        user.window.core.jobs.wait_for("", lambda _monitor: region(open_grid(3, 3), (0, 0)), kernels=kernels)
        assert bool(kernel_watch.take_undeclared()) is faults


def test_a_gadget_with_many_labels_needs_no_undeclared_kernel(user, kernel_watch):
    open_tab(user.window, open_grid(300, 300))
    assert user.settle().result.reachable
    assert kernel_watch.take_undeclared() == []


def test_waiting_for_a_value_joins_the_job_that_is_working_it_out(user):
    deriver, gate, calls = user.window.core.deriver, threading.Event(), []
    derived = arrow_count(lambda *given: calls.append(1) or (gate.wait() and count_arrows(*given)))
    user.drag((1, 1), (4, 1))
    deriver.want("test", derived)
    user.until(lambda: calls)
    QTimer.singleShot(20, gate.set)
    assert (deriver.wait_for(derived), calls) == ([3], [1])
    user.drag((1, 2), (3, 2))  # and its job has yet to start
    assert deriver.wait_for(derived) == [5]
    user.settle()
    assert calls == [1, 1]


def test_waiting_can_be_cancelled_and_then_tries_again_even_if_nobody_wants_the_value(user):
    deriver, gate = user.window.core.deriver, threading.Event()

    def work(arrows, monitor):
        while not gate.wait(0.005):
            monitor.check()
        return count_arrows(arrows, monitor)

    derived = arrow_count(work)
    deriver.want("test", derived)
    with user.answering("Cancel", kind=QProgressDialog):
        assert deriver.wait_for(derived) is None
    assert deriver.problem(derived) == "Cancelled."
    gate.set()
    assert deriver.wait_for(derived) == deriver.wait_for(unwanted := arrow_count()) == [0]
    assert unwanted not in deriver.wanted


def test_gadgets_that_are_slow_to_draw_wait_until_the_user_agrees(user, monkeypatch):
    monkeypatch.setattr("gridreach_gui.core.values.gadgets._PLANE_SECONDS", 1)
    deriver, card = user.window.core.deriver, user.window.answer_panel.card
    open_tab(user.window, open_grid(13, 11)).set_view("algorithm")
    user.look()
    assert "drawing each gadget could take" in card.reason.text()
    assert not deriver.current(GADGETS).placed
    with user.answering("Go on"):
        user.window.core.commands["solve"].trigger()
    gadgets = user.look()[GADGETS]
    assert (len(gadgets.placed), "could take" in card.reason.text()) == (len(gadgets.overlay.blocks), False)
