"""The four views, and what the Draw, Maze and Flow views show."""

import networkx as nx
import numpy as np
import pytest
from PySide6.QtGui import QColor

from engine.generators import generate
from engine.grid import Grid, clear_border
from engine.puzzles.design import Design, needs_lines
from engine.puzzles.figure import Placement, figure
from engine.puzzles.marks import Page
from engine.puzzles.png import page_image
from engine.runtime.monitor import Monitor
from gridreach_gui import app
from gridreach_gui.core.examples import examples
from gridreach_gui.core.values.flow import CATCHMENT
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import DARK, LIGHT
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.model import selection
from gridreach_gui.model.document import blank_grid
from gridreach_gui.model.views import VIEWS, suited_view
from tests.gui.arrows import arrows_of, open_grid, random_grid, row
from tests.gui.test_pictures import has_colour, pixels, rendered, rgb, svg_texts
from tests.gui.user import open_tab
from tests.oracle import digraph, shared_data


def labels(window):
    panel = window.layers_panel
    groups = [panel.other_keys, *(row.below for row in panel.rows.values())]
    return {key.label for group in groups for key in group.keys}


def test_each_key_gives_a_view_in_which_drawing_works_and_each_tab_keeps_its_own(user):
    workspace = user.window.core.workspace
    first, pictures = workspace.current, set()
    for y, (key, view) in enumerate(zip("1234", VIEWS, strict=True), 1):
        user.keys(key)
        user.drag((1, y), (5, y))
        assert (first.view, row(y, 1, 5) <= arrows_of(user.bits)) == (view, True)
        pictures.add(frozenset(user.look().drawn))
    assert len(pictures) == 4
    open_tab(user.window, open_grid(5, 5))
    user.keys("2")
    workspace.switch_to(first)
    assert [document.view for document in workspace.documents] == ["flow", "maze"]
    assert user.window.core.commands["view-flow"].isChecked()


def test_the_legend_passes_over_a_picture_of_cells_that_are_gone(user):
    open_tab(user.window, open_grid(12, 12))
    panel, painted = user.window.layers_panel, user.look()
    keys = labels(user.window)
    panel.explain(painted)
    selection.resize(painted.document, 5, 5, (0, 0))
    panel._show_keys()  # as its timer does, when it comes before the next paint
    user.look()
    assert labels(user.window) == keys


def test_a_switch_holds_for_its_own_view_and_is_remembered(user, make_window):
    user.look()
    user.push(user.window.layers_panel.switches["arrows"])
    user.window.core.settings.sync()
    for window in (user.window, make_window()):
        shown = []
        for view in ("draw", "algorithm"):
            window.core.workspace.current.set_view(view)
            shown.append(window.layers.is_shown("arrows"))
        assert shown == [False, True]


def test_the_view_that_suits_a_grid():
    river = next(example for example in examples() if example.file == "river.gridreach").document().grid
    grids = blank_grid(16, 12), open_grid(30, 30), random_grid(30, 30), generate("maze", 30, 30), river
    assert [suited_view(grid) for grid in grids] == ["draw", "draw", "draw", "maze", "flow"]


@pytest.mark.parametrize(
    ("file", "view"), [("micromouse/japan2019.txt", "maze"), ("d8/mhm-fdir.asc", "flow")]
)
def test_a_real_file_opens_in_its_view(user, file, view):
    user.window.core.opener.open(shared_data() / file)
    user.settle()
    assert user.window.core.workspace.current.view == view


def test_the_flag_chooses_the_view(qapp, tmp_path):
    assert app.main(["--view", "maze", "--export", str(tmp_path / "a.svg")]) == 0
    assert "one-way door" in svg_texts(tmp_path / "a.svg")
    for view in VIEWS:
        assert app._parser().parse_args(["--view", view]).view == view


@pytest.mark.parametrize("density", [0.85, 0.45], ids=["path", "repair"])
def test_no_answer_covers_an_arrow(user, density):
    open_tab(user.window, random_grid(14, 10, density, seed=5))
    view = Viewport(560, 400, 40)
    bare = rendered(user.window, view)[0]
    user.settle()
    picture, frame = rendered(user.window, view)
    assert ("path" if density > 0.5 else "repair") in frame.drawn
    for ink in (LIGHT.one_way, LIGHT.two_way):
        drawn = (bare == rgb(ink)).all(axis=2)
        assert drawn.sum() > 500
        assert (picture[drawn] == rgb(ink)).all()


def test_an_arrow_to_add_stands_beside_its_reverse(user):
    open_tab(user.window, Grid.from_array([[0] * 4, [1, 0, 17, 0], [0] * 4])).move_ends((0, 1), (3, 1))
    user.settle()
    picture, _ = rendered(user.window, Viewport(320, 240, 80))
    assert not has_colour(picture[108:132, 140:180], LIGHT.accent)
    assert has_colour(picture[136:162, 140:180], LIGHT.accent)


def test_an_empty_grid_is_not_covered_with_suggestions(user):
    assert "repair" not in user.look().drawn
    assert user.window.answer_panel.card.repair.text() == "Add 14 arrows to connect"
    user.drag((0.3, 0), (7, 0), (7, 5))
    assert "repair" in user.look().drawn


@pytest.mark.parametrize(("scale", "vector"), [(33, False), (44, False), (90, False), (33, True)])
@pytest.mark.parametrize("diagonals", [0, 0.2])
def test_the_maze_view_is_the_printed_puzzle(window, scale, vector, diagonals):
    bits = random_grid(9, 7, 0.35, diagonals).bits
    open_tab(window, Grid(bits)).set_view("maze")
    view = Viewport(9 * scale, 7 * scale, scale)

    def printed(bits):
        grid = Grid(clear_border(bits.copy()))
        design = Design(grid, np.zeros(bits.shape, bool), needs_lines(grid))  # the editor blanks no outside
        page = Page(9 * scale, 7 * scale, figure(design, Placement(0, 0, scale)))
        return np.asarray(page_image(page, 72, Monitor(), oversampling=8).convert("RGB")).astype(int)

    def unlike(picture):
        """Patches of 2×2 pixels, since the screen's lines are moved to whole pixels."""
        wrong = abs(rendered(window, view, vector=vector)[0] - picture).max(axis=2) > 150
        return int((wrong[1:, 1:] & wrong[:-1, 1:] & wrong[1:, :-1] & wrong[:-1, :-1]).sum())

    assert unlike(printed(bits)) == 0
    bits[3, 4] ^= 1
    assert unlike(printed(bits)) > 0


@pytest.mark.parametrize("view", ["draw", "maze"])
@pytest.mark.parametrize("scale", [0.5, 3, 20])
@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_the_walls_swatch_has_the_walls_colour_at_every_zoom(window, view, scale, theme):
    open_tab(window, Grid(np.zeros((400, 400), np.uint8))).set_view(view)
    picture, frame = rendered(window, Viewport(100, 100, scale), theme=theme)
    key = window.layers.keys(frame)["ground"][0]
    swatch = pixels(render_image(22, 16, lambda painter: key.swatch(painter, painter.window().toRectF())))
    assert abs(swatch[8, 11] - picture[44, 44]).max() <= 2


def test_the_panels_legend_follows_the_zoom_and_the_answer(user):
    open_tab(user.window, open_grid(200, 200))
    user.look()
    assert ({"wall", "open"} <= labels(user.window), "two-way" in labels(user.window)) == (True, False)
    user.keys("Ctrl+1")
    user.look()
    assert labels(user.window) == {"two-way", "source"}
    user.keys("W")
    user.click((1, 0))
    user.click((0, 1))
    user.look()
    assert {"wall cell", "s reaches"} <= labels(user.window)


def test_a_raster_shows_its_rivers_and_its_catchment_at_fit_zoom(user):
    user.window.core.opener.open(shared_data() / "d8/mhm-fdir.asc")
    user.settle()
    document = user.window.core.workspace.current
    others = np.loadtxt(shared_data() / "d8/mhm-facc.asc", skiprows=6)
    darkness = 765 - rendered(user.window, Viewport(288, 432, 1))[0].sum(axis=2)
    assert darkness[others > 5000].min() > 400 > 60 > darkness[(others >= 0) & (others < 3)].max()
    y, x = np.argwhere((others > 10_000) & (others < 20_000))[0].tolist()
    user.keys("T")
    user.click((x, y))
    frame = user.look()
    catchment = nx.ancestors(digraph(document.grid.bits), document.grid.target) | {document.grid.target}
    assert {(x, y) for y, x in np.argwhere(frame[CATCHMENT].mask.cells).tolist()} == catchment
    assert user.window.layers_panel.rows["catchment"].remark.text() == f"{len(catchment):,} cells"


def test_the_flow_follows_an_edit_with_no_question_asked(user):
    open_tab(user.window, Grid(np.zeros((6, 9), np.uint8))).set_view("flow")
    user.drag((1, 2), (7, 2))
    user.look()
    assert "7 cells" in labels(user.window)


def test_each_direction_has_its_own_colour(window):
    open_tab(window, Grid(np.tile(np.repeat(1 << np.arange(8), 3).astype(np.uint8), (3, 1)))).set_view("flow")
    window.layers.show("directions", True)
    picture, _ = rendered(window, Viewport(120, 15, 5))
    assert [QColor(*picture[7, 15 * way + 7]).name() for way in range(8)] == list(LIGHT.compass)
