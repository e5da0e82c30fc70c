import math
import time
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from PySide6.QtWidgets import QProgressDialog

from engine import load
from gridreach_gui.model.areas import area_around
from gridreach_gui.model.strokes import Tracer
from tests.gui.arrows import along, arrows_of, both_ways, column, inside, open_grid, random_grid, row
from tests.gui.user import RIGHT, SHIFT, open_tab


def is_diagonal(arrow):
    return arrow[0][0] != arrow[1][0] and arrow[0][1] != arrow[1][1]


def test_a_drag_paints_its_direction_and_is_one_undo_step(user):
    user.drag((1, 1), (5, 1), (5, 4), (2, 4))
    stroke = row(1, 1, 5) | column(5, 1, 4) | row(4, 5, 2)
    assert arrows_of(user.bits) == stroke
    assert user.window.isWindowModified()
    user.keys("Ctrl+Z")
    assert arrows_of(user.bits) == set()
    assert not user.window.isWindowModified()
    user.keys("Ctrl+Shift+Z")
    assert arrows_of(user.bits) == stroke


def test_each_brush(user):
    user.keys("Shift+B")
    user.drag((1, 2), (6, 2))
    assert arrows_of(user.bits) == both_ways(row(2, 1, 6))
    user.keys("B")
    user.drag((1, 2), (3, 2))
    assert arrows_of(user.bits) == row(2, 1, 3) | both_ways(row(2, 3, 6))
    user.keys("X")
    user.drag((1, 2), (4, 2), (1, 2))  # going back over an arrow does not flip it again
    assert arrows_of(user.bits) == row(2, 3, 1) | both_ways(row(2, 3, 6))
    user.keys("W")
    user.click((5, 2))
    assert arrows_of(user.bits) == row(2, 3, 1) | both_ways(row(2, 3, 4))
    user.keys("E")
    user.drag((4, 2), (2, 2))
    assert arrows_of(user.bits) == row(2, 2, 1)


def test_the_right_button_erases_along_and_across(user):
    user.drag((1, 1), (6, 1))
    user.drag((1, 1), (3, 1), button=RIGHT)
    assert arrows_of(user.bits) == row(1, 3, 6)
    user.drag((4.5, 0.2), (4.5, 2.3), button=RIGHT)
    assert arrows_of(user.bits) == row(1, 3, 4) | row(1, 5, 6)


def test_a_click_paints_the_arrow_that_was_previewed(user):
    def spot():
        return user.window.canvas.grab().toImage().pixelColor(user.window.canvas.camera.pixel(3, 2.5)).name()

    user.move((3, 3))
    assert spot() != user.window.core.appearance.theme.accent
    user.move((3, 2.7))
    assert spot() == user.window.core.appearance.theme.accent
    assert arrows_of(user.bits) == set()
    user.click((3, 2.7))
    assert arrows_of(user.bits) == along((3, 3), (3, 2))


@pytest.mark.parametrize("end", [(7, 3), (6, 6), (2, 7), (0, 5)])
def test_a_fast_slanted_drag_leaves_no_gap_and_no_diagonal(user, end):
    user.drag((1, 1), end)
    arrows = arrows_of(user.bits)
    assert len(arrows) == abs(end[0] - 1) + abs(end[1] - 1)
    assert nx.has_path(nx.DiGraph(arrows), (1, 1), end)
    assert not any(map(is_diagonal, arrows))


def test_diagonals_are_painted_only_on_purpose(user):
    user.keys("D")
    user.drag((1, 1), (4, 4))
    assert arrows_of(user.bits) == along((1, 1), (2, 2), (3, 3), (4, 4))
    user.drag((4, 4), (1, 1), button=RIGHT)
    user.drag((1.3, 0.7), (4.3, 3.7))
    assert arrows_of(user.bits) == along((1, 1), (2, 2), (3, 3), (4, 4))
    user.keys("Ctrl+Z")
    user.drag((0, 3), (7, 6))
    assert len(arrows_of(user.bits)) == 10
    assert not any(map(is_diagonal, arrows_of(user.bits)))


@pytest.mark.parametrize("diagonals", [False, True])
def test_any_track_gives_a_chain_that_ends_under_the_pointer(diagonals):
    rng = np.random.default_rng(2)
    for _ in range(200):
        track = rng.uniform(-3, 22, (6, 2)).tolist()
        tracer = Tracer(*track[0], (0, 0, 19, 19), diagonals)
        steps = [step for point in track[1:] for step in tracer.advance(*point)] + tracer.settle()
        assert all(one[1] == other[0] for one, other in pairwise(steps))
        assert all(0 < math.dist(*step) < (1.5 if diagonals else 1.1) for step in steps)
        assert all(0 <= value <= 19 for step in steps for value in step[1])
        assert steps[-1][1] == tuple(min(max(round(value), 0), 19) for value in track[-1])


def test_a_shaky_hand_on_a_boundary_paints_nothing_extra(user):
    user.drag((1, 1), (2, 1.45), (3, 1.55), (4, 1.45), (5, 1.55), (6, 1))
    assert arrows_of(user.bits) == row(1, 1, 6)


def test_shift_draws_a_straight_line_whatever_the_track(user):
    user.drag((1, 2), (3, 6), (6, 2), modifiers=SHIFT)
    assert arrows_of(user.bits) == row(2, 1, 6)


def test_escape_abandons_a_stroke(user):
    user.press((1, 1))
    user.move((5, 1))
    assert arrows_of(user.bits) == row(1, 1, 5)
    user.keys("Esc")
    user.release((6, 1))
    assert (arrows_of(user.bits), user.window.core.workspace.current.modified) == (set(), False)


def test_switching_tabs_in_mid_stroke_ends_it_in_its_own_tab(user):
    first, second = user.window.core.workspace.current, open_tab(user.window, random_grid(3, 3, density=0))
    user.keys("Ctrl+Tab")
    user.press((1, 5))
    user.move((4, 5))
    user.keys("Ctrl+Tab")
    user.move((2, 1))
    user.release((2, 2))
    assert (arrows_of(first.grid.bits), len(first.history.done)) == (row(5, 1, 4), 1)
    assert arrows_of(second.grid.bits) == set()


@pytest.mark.parametrize("tool", ["B", "E", "W", "F", "M", "T"])
def test_a_resting_pointer_follows_a_change_of_grid(user, tool):
    user.keys(tool)
    user.move((5, 5))
    user.move((6, 6))
    open_tab(user.window, open_grid(2, 2))
    user.window.repaint()
    assert user.window.tools.pointer.cell == (1, 1)


def test_dragging_and_placing_the_ends(user):
    grid = user.window.core.workspace.current.grid
    user.drag((0, 0), (2, 1), (3, 4))
    user.keys("T")
    user.click((6, 1))
    assert (grid.source, grid.target, arrows_of(user.bits)) == ((3, 4), (6, 1), set())
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert (grid.source, grid.target) == ((0, 0), (7, 7))


def test_rectangles(user):
    bar = user.window.top_bar
    user.keys("R")
    user.drag((5, 4), (2, 1))
    assert arrows_of(user.bits) == inside(arrows_of(open_grid(8, 8).bits), (2, 1, 5, 4))
    user.drag((1, 1), (6, 6), button=RIGHT)
    bar.outline.setCurrentText("Clockwise loop")
    user.drag((1, 1), (4, 3))
    assert arrows_of(user.bits) == row(1, 1, 4) | column(4, 1, 3) | row(3, 4, 1) | column(1, 3, 1)


def test_fill_spreads_over_the_empty_area_that_was_clicked(user):
    user.drag((3, 0), (3, 7))
    user.keys("F")
    user.window.top_bar.pattern.setCurrentText("All east")
    user.click((5, 3))
    user.settle()
    assert arrows_of(user.bits) == column(3, 0, 7).union(*(row(y, 4, 7) for y in range(8)))
    assert len(user.window.core.workspace.current.history.done) == 2


@pytest.fixture
def slow_fill(user, monkeypatch):
    """A wall down column 3, the fill tool in hand, and a search for areas that takes `seconds`."""

    def prepare(seconds):
        def slowly(bits, cell, monitor):
            deadline = time.monotonic() + seconds
            while time.monotonic() < deadline:
                monitor.check()
                time.sleep(0.005)
            return area_around(bits, cell, monitor)

        monkeypatch.setattr("gridreach_gui.tools.fill.area_around", slowly)
        user.drag((3, 0), (3, 7))
        user.keys("F")
        user.window.top_bar.pattern.setCurrentText("All east")

    return prepare


@pytest.mark.parametrize("seconds", [0.05, 0.5])
@pytest.mark.parametrize("then", ["save", "undo", "another tool", "another fill"])
def test_a_slow_fill_comes_before_whatever_follows_it(user, slow_fill, tmp_path, seconds, then):
    slow_fill(seconds)
    user.click((5, 3))
    expected = column(3, 0, 7).union(*(row(y, 4, 7) for y in range(8)))
    if then == "save":
        user.picks(tmp_path / "filled.gridreach")
        user.keys("Ctrl+S")
        assert arrows_of(load(tmp_path / "filled.gridreach").bits) == expected
    elif then == "undo":
        user.keys("Ctrl+Z")
        expected = column(3, 0, 7)
    elif then == "another tool":
        user.keys("B")
    else:
        user.click((1, 3))
        expected = expected.union(*(row(y, 0, 2) for y in range(8)))
    user.settle()
    assert arrows_of(user.bits) == expected


def test_a_slow_fill_can_be_cancelled(user, slow_fill):
    slow_fill(600)
    with user.answering("Cancel", kind=QProgressDialog):
        user.click((5, 3))
    user.keys("B")
    user.settle()
    assert arrows_of(user.bits) == column(3, 0, 7)


def test_fill_keeps_to_a_selection(user):
    user.keys("M")
    user.drag((2, 2), (4, 3))
    user.keys("F")
    user.window.top_bar.pattern.setCurrentText("Alternating streets")
    user.click((3, 3))
    streets = row(2, 2, 4) | row(3, 4, 2) | column(2, 3, 2) | column(3, 2, 3) | column(4, 3, 2)
    assert arrows_of(user.bits) == streets
