import math
import time
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from PySide6.QtWidgets import QProgressDialog

from engine import load
from gridreach_gui.model.strokes import EraserTrack, Tracer
from gridreach_gui.tools.fill import area_around
from gridreach_gui.tools.grips import grip_rect
from tests.gui.arrows import along, arrows_of, both_ways, column, inside, moved, open_grid, random_grid, row
from tests.gui.user import PLAIN, RIGHT, SHIFT, open_tab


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
    user.drag((1, 2), (3, 2), (3, 3), (1, 3), (1, 2), (4, 2))  # passing an arrow twice flips it once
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
    user.keys("M")
    user.drag((0, 0), (2, 1), (3, 4))
    user.keys("T")
    user.click((6, 1))
    assert (grid.source, grid.target, arrows_of(user.bits)) == ((3, 4), (6, 1), set())
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert (grid.source, grid.target) == ((0, 0), (7, 7))


@pytest.mark.parametrize("side", [8, 120])
def test_a_drag_from_s_draws_from_s(user, side):
    grid = open_tab(user.window, random_grid(side, side, density=0)).grid
    beside = 5 / user.window.canvas.camera.view.scale  # on the marker, though from afar on another cell
    user.drag((beside, 0), (6, 0))
    assert (grid.source, arrows_of(user.bits)) == ((0, 0), row(0, 0, 6))


@pytest.mark.parametrize(("end", "by"), [("source", 3), ("target", -2)])
def test_the_grip_comes_out_on_a_marker_and_moves_it(user, end, by):
    document, scale = user.window.core.workspace.current, user.window.canvas.camera.view.scale
    x, y = getattr(document.grid, end)
    middle = grip_rect(document, end, scale).center() / scale
    grip = x + middle.x(), y + middle.y()
    user.move((4, 4))
    user.drag(grip, (grip[0] + by, grip[1]))  # no grip is out, so this paints
    assert (getattr(document.grid, end), len(arrows_of(user.bits))) == ((x, y), abs(by))
    user.keys("Ctrl+Z")
    user.move((x, y))
    user.drag(grip, (grip[0] + by, grip[1] + by))
    assert (getattr(document.grid, end), arrows_of(user.bits)) == ((x + by, y + by), set())


def cut(*links):
    """What is left of an open 8×8 grid."""
    return arrows_of(open_grid(8, 8).bits) - both_ways(set(links))


def between_columns(x, rows):
    return [((x, y), (x + 1, y)) for y in rows]


def sides(x, y):
    return [((x, y), (x + dx, y + dy)) for dx, dy in ((1, 0), (0, 1), (-1, 0), (0, -1))]


@pytest.mark.parametrize("modifiers", [PLAIN, SHIFT])
@pytest.mark.parametrize("x", [3.3, 3.5, 3.7])
def test_the_eraser_between_two_columns_cuts_a_straight_wall(user, x, modifiers):
    open_tab(user.window, open_grid(8, 8))
    user.keys("E")
    user.drag((x, 0.6), (3.35, 2.2), (3.68, 4.1), (x, 5.4), modifiers=modifiers)
    assert arrows_of(user.bits) == cut(*between_columns(3, range(1, 6)))


@pytest.mark.parametrize("turned", [False, True])
def test_a_straight_rub_is_along_or_across_and_never_both(turned):
    for offset in np.linspace(0, 1, 41):
        for stride in (0.02, 0.37, 5):
            track = [(3 + offset, y)[:: -1 if turned else 1] for y in [*np.arange(1, 6, stride), 6]]
            eraser = EraserTrack(*track[0], (0, 0, 7, 7))
            links = {link for point in track for link in eraser.advance(*point) if not is_diagonal(link)}
            links = moved(links, lambda x, y: (y, x) if turned else (x, y))
            along_it = column(round(3 + offset), 1, 6)
            assert links in (along_it, set(between_columns(3, range(1, 7))))
            assert abs(offset - 0.5) == 0.25 or (links == along_it) == (abs(offset - 0.5) > 0.25)


def test_rubbing_out_a_diagonal_leaves_the_links_beside_it(user):
    open_tab(user.window, random_grid(8, 8, 1, 1))
    before = arrows_of(user.bits)
    user.drag((1.1, 1), (4.1, 4), button=RIGHT)
    gone = before - arrows_of(user.bits)
    assert along((1, 1), (2, 2), (3, 3), (4, 4)) <= gone
    assert all(map(is_diagonal, gone))


@pytest.mark.parametrize("tool", ["B", "Shift+B", "X", "W"])
def test_going_back_along_a_stroke_takes_it_back(user, tool):
    outcomes = []
    for track in ([(1, 2), (3, 2), (3, 5)], [(1, 2), (6, 2), (6, 4), (6, 2), (3, 2), (3, 5)]):
        open_tab(user.window, random_grid(8, 8, 0.6, seed=3))
        user.keys(tool)
        user.drag(*track)
        outcomes.append(arrows_of(user.bits))
    assert outcomes[0] == outcomes[1] != arrows_of(random_grid(8, 8, 0.6, seed=3).bits)


def test_a_stroke_that_is_all_taken_back_is_no_edit_but_rubbing_to_and_fro_erases(user):
    document = open_tab(user.window, open_grid(8, 8))
    user.drag((1, 1), (5, 1), (1, 1))
    assert (arrows_of(user.bits), document.modified, document.history.done) == (cut(), False, [])
    user.drag((1, 1), (5, 1), (1, 1), button=RIGHT)
    assert arrows_of(user.bits) == cut(*row(1, 1, 5))


@pytest.mark.parametrize("modifiers", [PLAIN, SHIFT])
def test_the_wall_tool_removes_walls_when_it_starts_on_one(user, modifiers):
    open_tab(user.window, open_grid(8, 8))
    user.keys("W")
    user.drag((1, 3), (6, 3))
    user.click((3, 3))
    assert arrows_of(user.bits) == cut(*(link for x in (1, 2, 4, 5, 6) for link in sides(x, 3)))
    user.drag((2, 3), (5, 3), modifiers=modifiers)
    assert arrows_of(user.bits) == cut(*sides(1, 3), *sides(6, 3))


@pytest.fixture
def maze(user):
    open_tab(user.window, open_grid(8, 8)).set_view("maze")


@pytest.mark.usefixtures("maze")
@pytest.mark.parametrize("modifiers", [PLAIN, SHIFT])
@pytest.mark.parametrize("tool", ["B", "Shift+B", "W"])
def test_in_a_maze_a_drag_along_a_line_draws_a_wall_or_removes_it(user, tool, modifiers):
    user.keys(tool)
    user.drag((3.4, 0.45), (3.6, 2), (3.3, 4), (3.55, 5.5), modifiers=modifiers)
    assert arrows_of(user.bits) == cut(*between_columns(3, range(1, 6)))
    user.drag((3.5, 4), (3.5, 2.5), modifiers=modifiers)  # from the middle of a wall
    assert arrows_of(user.bits) == cut(*between_columns(3, (1, 2, 5)))
    user.drag((3.5, 7.5), (3.5, -0.5), modifiers=modifiers)
    assert arrows_of(user.bits) == cut(*between_columns(3, range(8)))
    assert len(user.window.core.workspace.current.history.done) == 3


@pytest.mark.usefixtures("maze")
def test_a_wall_turns_corners_follows_the_border_and_can_be_taken_back(user):
    user.drag((1.5, -0.5), (3.5, -0.5), (3.5, 4.5), (3.5, 1.5), (5.5, 1.5))
    assert arrows_of(user.bits) == cut(*between_columns(3, (0, 1)), ((4, 1), (4, 2)), ((5, 1), (5, 2)))


@pytest.mark.usefixtures("maze")
def test_in_a_maze_each_tool_does_what_it_shows(user):
    def spot():
        return user.window.canvas.grab().toImage().pixelColor(user.window.canvas.camera.pixel(3.5, 2.3))

    user.keys("W")
    user.move((6, 6))
    before = spot()
    user.move((3.4, 2))
    assert spot() != before
    user.click((3.4, 2))
    user.click((5, 5))
    assert arrows_of(user.bits) == cut(((3, 2), (4, 2)), *sides(5, 5))
    user.keys("B")
    user.drag((3.4, 2), (4, 2))  # across the line
    assert arrows_of(user.bits) == cut(*sides(5, 5)) - {((4, 2), (3, 2))}
    user.drag((3, 2), (5, 2), (5, 4.9), button=RIGHT)
    assert arrows_of(user.bits) == cut(*sides(5, 5)[:3])


@pytest.mark.usefixtures("maze")
def test_in_a_maze_the_eraser_takes_a_wall_that_it_crosses_but_none_that_it_passes(user):
    across = [((x, 3), (x, 4)) for x in range(8)]
    user.drag((-0.5, 3.5), (7.5, 3.5))
    user.drag((5.5, 0.5), (5.5, 5.5))
    user.drag((5.45, 0.5), (5.45, 5.5), button=RIGHT)
    assert arrows_of(user.bits) == cut(*across)
    user.drag((2.45, 2), (2.45, 5), button=RIGHT)
    assert arrows_of(user.bits) == cut(*across[:2], *across[3:])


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
        def slowly(grid, cell, monitor):
            deadline = time.monotonic() + seconds
            while time.monotonic() < deadline:
                monitor.check()
                time.sleep(0.005)
            return area_around(grid, cell, monitor)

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
