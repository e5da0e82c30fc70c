"""Walls and bare floor: drawing them, seeing them, keeping them, and repairing a "no" round them."""

import numpy as np
import pytest
from PySide6.QtTest import QTest

from engine.grid import SIDES, E, Grid, N, S, W
from gridreach_gui.core.files.copies import copy_facts, read_copy, write_copy
from gridreach_gui.graphics.theme import DARK, LIGHT
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.model import selection
from gridreach_gui.model.document import Document, blank_grid
from gridreach_gui.model.patterns import patterned
from gridreach_gui.model.views import VIEWS
from tests.gui.arrows import along, arrows_of, both_ways, open_grid, row
from tests.gui.test_pictures import has_colour, rendered
from tests.gui.user import RIGHT, legend_keys, open_tab
from tests.gui.wall_model import cells_in, marked


def walled(document, *boxes):
    for box in boxes:
        document.write(box[:2], patterned("wall", box))
    return document


def test_a_wall_alone_is_an_unsaved_change_that_can_be_undone(user):
    document = user.window.core.workspace.current
    assert marked(document.grid) == set()
    user.keys("W")
    user.click((3, 3))
    assert (marked(document.grid), user.bits.any(), document.modified) == ({(3, 3)}, False, True)
    assert marked(document.basis().arrows.copy()) == marked(document.snapshot().copy()) == {(3, 3)}
    user.keys("Ctrl+Z")
    assert (marked(document.grid), document.modified) == (set(), False)


def test_an_opened_wall_is_floor_and_joins_the_floor_beside_it(user):
    document = open_tab(user.window, Grid(np.zeros((5, 5), np.uint8)))
    user.keys("W")
    user.click((2, 2))
    assert (cells_in(0, 0, 4, 4) - marked(document.grid), user.bits.any()) == ({(2, 2)}, False)
    user.click((3, 2))
    assert arrows_of(user.bits) == both_ways(row(2, 2, 3))


@pytest.mark.parametrize("walls", [None, np.ones((3, 5), bool)], ids=["unknown", "marked"])
def test_erasing_the_last_arrow_leaves_floor(user, walls):
    document = open_tab(
        user.window, Grid(np.zeros((3, 5), np.uint8) + np.uint8(E) * np.eye(3, 5, dtype=bool), walls=walls)
    )
    before = marked(document.grid)
    user.drag((3, 0), (4, 0))
    for link in ((0.5, 0), (3.5, 0)):
        user.click(link, RIGHT)
    assert not user.bits[0].any()
    assert marked(document.grid) == before - {(3, 0), (4, 0)}
    assert not before & {(0, 0), (1, 0)}


def test_dragging_back_out_of_a_wall_leaves_it_standing(user):
    document = walled(user.window.core.workspace.current, (4, 2, 4, 2))
    user.drag((1, 2), (5, 2), (3, 2))
    assert (arrows_of(user.bits), marked(document.grid)) == (row(2, 1, 3), {(4, 2)})


def test_a_moved_wall_cuts_the_links_round_it_and_gives_them_back():
    document = Document(open_grid(9, 5))
    selection.paste(document, patterned("wall", (0, 0, 0, 0)), (1, 2))
    for _ in range(5):
        selection.move_selection(document, 1, 0)
    assert marked(document.grid) == {(6, 2)}
    assert arrows_of(document.grid.bits) == {
        one for one in arrows_of(open_grid(9, 5).bits) if (6, 2) not in one
    }


@pytest.mark.parametrize("text_cells", [0, 100], ids=["large", "small"])
def test_cut_paste_and_duplicate_keep_walls_and_bare_floor_apart(user, monkeypatch, text_cells):
    monkeypatch.setattr("gridreach_gui.core.clipboard._MAX_TEXT_CELLS", text_cells)
    workspace = user.window.core.workspace
    first = walled(open_tab(user.window, blank_grid(14, 5)), (2, 1, 3, 1), (11, 2, 11, 2))
    first.move_ends((0, 0), (4, 1))
    first.select((1, 1, 11, 2))
    user.keys("Ctrl+X", "Ctrl+Shift+V", "Ctrl+D")
    assert marked(first.grid) == set()
    assert (workspace.current.grid.source, workspace.current.grid.target) == (None, (3, 0))
    assert [marked(tab.grid) for tab in workspace.documents[-2:]] == [{(1, 0), (2, 0), (10, 1)}] * 2


def test_a_recovery_copy_keeps_the_walls_and_one_without_them_opens(tmp_path):
    document, file = walled(Document(blank_grid(11, 3)), (8, 1, 10, 1)), tmp_path / "copy.npz"
    write_copy(file, document.grid, copy_facts(document))
    assert marked(read_copy(file, unsaved=True).grid) == cells_in(8, 1, 10, 1)
    with np.load(file) as archive:
        older = {name: archive[name] for name in ("bits", "facts")}
    np.savez(file, **older)
    assert marked(read_copy(file, unsaved=True).grid) == cells_in(0, 0, 10, 2)


@pytest.mark.parametrize("view", [*VIEWS, "directions", "diagonal maze"])
def test_bare_floor_and_wall_differ_at_every_zoom_and_the_legend_names_the_wall(user, view):
    grid = blank_grid(256, 256)
    grid.source = grid.target = None
    grid.bits[0, 0] = 2 * (view == "diagonal maze")
    document = walled(open_tab(user.window, grid), (128, 0, 255, 255))
    document.set_view({"directions": "flow", "diagonal maze": "maze"}.get(view, view))
    document.show_layer("directions", view == "directions")
    user.settle()
    for theme in (LIGHT, DARK):
        for scale in (0.25, 1, 3, 5, 20):
            for vector in (False, True):
                view = Viewport(60, 60, scale).panned(30 - 128 * scale, 30 - 128 * scale)
                picture, frame = rendered(user.window, view, vector=vector, theme=theme)
                floor, wall = (picture[10:50, left : left + 20].mean(axis=(0, 1)) for left in (5, 35))
                assert abs(floor - wall).max() > 12, (theme.name, scale, vector)
                assert {"wall", "wall cell"} & {key.label for key in legend_keys(user.window, frame)}


def test_an_end_on_a_wall_is_said(user):
    document, card = open_tab(user.window, open_grid(5, 5)), user.window.answer_panel.card
    for box, said in (
        ((4, 4, 4, 4), "s reaches 24 cells; t is on a wall."),
        ((0, 0, 0, 0), "s and t are on walls."),
    ):
        walled(document, box)
        user.settle()
        assert card.reason.text().startswith(said)
    assert card.repair.text() == "Break 2 walls, change 2 links"


def test_the_repair_turns_links_round_sooner_than_break_a_wall(user):
    document = open_tab(user.window, Grid(np.array([[0, 0, S], [N, W, W]], np.uint8), (0, 0), (2, 0)))
    user.settle()
    card = user.window.answer_panel.card
    assert (card.repair.text(), "floor" in card.reason.text()) == ("Turn 4 links round to connect", False)
    user.push(card.repair)
    assert (arrows_of(user.bits), marked(document.grid)) == (
        along((0, 0), (0, 1), (1, 1), (2, 1), (2, 0)),
        {(1, 0)},
    )


def test_a_plain_map_is_still_one_after_a_wall_is_broken(user):
    document = walled(open_tab(user.window, open_grid(8, 5)), (3, 0, 4, 3), (3, 4, 3, 4))
    user.settle()
    card = user.window.answer_panel.card
    assert card.repair.text() == "Break 1 wall, change 2 links"
    assert card.reason.text().endswith("No repair can keep to the floor.")
    user.push(card.repair)
    assert marked(document.grid) == cells_in(3, 0, 4, 3)
    assert (user.bits == walled(Document(open_grid(8, 5)), (3, 0, 4, 3)).grid.bits).all()


@pytest.mark.parametrize("how", ["mouse", "focus"])
def test_pointing_at_the_button_shows_the_repair_at_any_zoom_or_points_to_it(user, how):
    grid = Grid(np.full((300, 300), SIDES, np.uint8), (0, 150), (299, 150))
    document = walled(open_tab(user.window, grid), (40, 0, 260, 299))
    document.configure("bfs", None)
    document.show_layer("regions", False)
    assert not {"repair", "repair-preview"} & user.look().drawn
    window, button = user.window, user.window.answer_panel.card.repair
    views = [
        Viewport(320, 320, scale).panned(160 - 150 * scale, 160 - 150 * scale) for scale in (0.3, 1, 5, 30)
    ]
    views.append(Viewport(320, 320, 30))  # where nothing changes
    assert not any(has_colour(rendered(window, view)[0], LIGHT.accent) for view in views)
    if how == "mouse":
        QTest.mouseMove(window.windowHandle(), button.mapTo(window, button.rect().center()))
    else:
        button.setFocus()
    assert "repair-preview" in user.look().drawn
    assert all(has_colour(rendered(window, view)[0], LIGHT.accent) for view in views)
    user.move((5, 5))
    window.canvas.setFocus()
    assert "repair-preview" not in user.look().drawn
