"""What a newcomer sees: the opening example, the folds, the legend, and what is said of a path's length."""

import networkx as nx
import numpy as np
import pytest
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from engine.generators import generate
from engine.grid import Grid
from gridreach_gui import app, launch
from gridreach_gui.core.examples import examples
from gridreach_gui.core.values.answer import SHORTEST
from gridreach_gui.graphics.theme import DARK, LIGHT
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.model.document import Document, blank_grid
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.dialogs.size import NewDialog
from tests.gui.arrows import open_grid
from tests.gui.test_pictures import has_colour, pixels, rendered, rgb, svg_texts
from tests.gui.user import User, legend_keys, open_tab
from tests.oracle import digraph, shared_data


@pytest.fixture
def newcomer(make_window, qtbot):
    return User(make_window.adopt(launch.start(app._parser().parse_args([]))), qtbot)


def visible_switches(window):
    return [name for name, switch in window.layers_panel.switches.items() if switch.isVisible()]


def legend(window, view):
    return {key.label for key in legend_keys(window, rendered(window, view)[1])}


def contrast(one, other):
    """WCAG's ratio, of arrays of colours."""

    def luminance(colours):
        shares = np.asarray(colours) / 255
        linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
        return linear @ (0.2126, 0.7152, 0.0722) + 0.05

    ratio = luminance(one) / luminance(other)
    return np.maximum(ratio, 1 / ratio)


def test_the_opening_example_shows_arrows_blocks_gadget_vertices_and_the_path_alone(newcomer):
    window, frame = newcomer.window, newcomer.look()
    assert frame.drawn - frame.remarks.keys() == {"ground", "ends", "arrows", "path", "blocks", "vertices"}
    assert visible_switches(window) == ["arrows", "path", "blocks", "vertices"]
    picture = pixels(window.canvas.grab().toImage())
    assert has_colour(picture, LIGHT.bundle)
    assert has_colour(picture, LIGHT.one_way)
    assert not window.answer_panel.engine.isVisible()
    newcomer.keys("3")
    assert {"edges", "separator", "tour"} <= newcomer.look().drawn


def test_the_opening_example_offers_three_ways_on(newcomer):
    window, offers = newcomer.window, newcomer.window.notice.offers
    assert [button.text() for button in offers.values()] == [
        "Draw your own…",
        "Open a file…",
        "Take the tour",
    ]
    newcomer.push(offers["tour"])
    newcomer.until(window.answer_dock.isHidden)
    newcomer.keys("Esc")
    assert window.answer_dock.isVisible()
    newcomer.push(offers["new"])
    newcomer.dialog(NewDialog).accept()
    newcomer.settle()
    assert [document.name for document in window.core.workspace.documents] == ["Untitled"]
    assert not window.notice.isVisible()


def test_an_export_with_no_file_shows_the_opening_example(qapp, tmp_path, capsys):
    assert app.main(["--solve", "--export", str(tmp_path / "a.svg")]) == 0
    keys = {
        "wall cell",
        "one-way",
        "two-way",
        "path",
        "block",
        "rim",
        "bundle",
        "crossing",
        "source",
        "target",
    }
    assert (svg_texts(tmp_path / "a.svg"), capsys.readouterr().err) == (keys, "")


def test_an_examples_own_switches_stay_in_its_tab(newcomer):
    window = newcomer.window
    for shown in (False, True):
        newcomer.look()
        newcomer.push(window.layers_panel.switches["blocks"])
        assert window.layers.is_shown("blocks") == shown
    open_tab(window, open_grid(5, 5))
    assert not window.layers.is_shown("blocks")


def test_the_engine_is_folded_away_but_in_algorithm_and_each_view_remembers_the_choice(user, make_window):
    def unfolded(window):
        found = []
        for view in VIEWS:
            window.core.workspace.current.set_view(view)
            found += [view] * window.answer_panel.engine.isVisible()
        return found

    assert unfolded(user.window) == ["algorithm"]
    for key in "23":
        user.keys(key)
        user.push(user.window.answer_panel.fold.line)
    user.window.core.settings.sync()
    assert unfolded(user.window) == unfolded(make_window()) == ["maze"]


def test_folding_the_engine_gives_its_room_back(user):
    user.look()
    dock = user.window.answer_dock
    height = dock.height()
    user.push(user.window.answer_panel.fold.line)
    user.until(lambda: dock.height() > height + 100)
    user.push(user.window.answer_panel.fold.line)
    user.until(lambda: dock.height() <= height)


def test_with_the_engine_folded_the_card_offers_solve_and_cancel_when_they_are_needed(user):
    card = user.window.answer_panel.card
    user.settle()
    assert (card.solve.isVisible(), card.cancel.isVisible()) == (False, False)
    user.keys("L")
    user.drag((1, 1), (3, 1))
    user.push(card.solve)
    user.push(card.cancel)
    assert (user.settle(), card.reason.text()) == (None, "Cancelled.")
    user.push(card.solve)
    assert user.settle()
    assert not card.solve.isVisible()


def test_the_layers_panel_leads_with_what_is_drawn_and_no_switch_flees_the_pointer(user):
    window, panel = user.window, user.window.layers_panel
    user.look()
    assert visible_switches(window) == ["arrows", "regions"]
    user.drag((0.3, 0), (7, 0), (7, 7))
    user.look()
    assert visible_switches(window) == ["arrows", "path"]
    user.push(panel.switches["path"])
    assert "path" not in user.look().drawn
    assert visible_switches(window) == ["arrows", "path"]
    user.push(panel.fold.line)
    assert {"path", "regions", "repair", "components"} < set(visible_switches(window))
    user.push(panel.fold.line)
    assert visible_switches(window) == ["arrows"]


def test_a_figure_of_a_plain_map_has_no_key_for_a_door(qapp, tmp_path):
    assert app.main([str(shared_data() / "movingai/den312d.map"), "--export", str(tmp_path / "a.svg")]) == 0
    assert svg_texts(tmp_path / "a.svg") == {"wall cell", "wall"}


@pytest.mark.parametrize(
    ("view", "scale", "always", "with_a_door"),
    [
        ("draw", 20, {"two-way"}, "one-way"),
        ("maze", 20, set(), "one-way door"),
        ("draw", 3, {"open"}, "one-way"),
        ("draw", 1, {"four or more ways out"}, "three ways out"),
    ],
)
def test_a_key_comes_with_its_symbol_and_goes_when_that_is_out_of_view(
    window, view, scale, always, with_a_door
):
    bits = open_grid(300, 300).bits
    bits[100, 100] &= ~np.uint8(1)
    open_tab(window, Grid(bits)).set_view(view)
    assert legend(window, Viewport(90, 90, scale).centred(200, 200)) == always
    assert legend(window, Viewport(90, 90, scale).centred(100, 100)) == always | {with_a_door}


def test_only_the_directions_that_occur_have_keys(window):
    open_tab(window, Grid.from_array([[1, 1, 4], [1, 1, 0]])).set_view("flow")
    window.layers.show("directions", True)
    assert legend(window, Viewport(60, 40, 20)) == {"→", "↓", "no way out", "one-way"}


def test_a_shortest_path_is_offered_when_there_is_a_shorter_one_and_the_choice_is_kept(user, make_window):
    window, document = user.window, open_tab(user.window, generate("random", 40, 30))
    card, grid = window.answer_panel.card, document.grid
    steps = nx.shortest_path_length(digraph(grid.bits), grid.source, grid.target)
    assert len(user.settle().result.path) - 1 > steps
    assert card.comparison.text() == f"The shortest has {steps}."
    user.push(card.shortest)
    user.keys("2")
    frame = user.look()
    assert f"a plain search's shortest: {steps} arrows" in [key.label for key in legend_keys(window, frame)]
    stretches = frame[SHORTEST].segments(document.bounds, 0)
    assert abs(stretches[:, 2:] - stretches[:, :2]).sum() == steps
    window.core.settings.sync()
    assert make_window().layers.is_shown("shortest")
    user.push(card.shortest)
    assert "shortest" not in user.look().drawn


@pytest.mark.parametrize("compared_up_to", [2**20, 0], ids=["small", "large"])
def test_a_shorter_path_is_not_hinted_at_where_there_is_none(user, monkeypatch, compared_up_to):
    monkeypatch.setattr("gridreach_gui.views.panels.verdict._COMPARED_UP_TO", compared_up_to)
    card = user.window.answer_panel.card
    user.drag((0.3, 0), (7, 0), (7, 7))
    user.settle()
    assert (card.comparison.text(), card.shortest.isVisible()) == ("No path is shorter.", False)
    open_tab(user.window, generate("puzzle", 12, 12, 1))
    user.settle()
    assert card.comparison.text() == ("No path is shorter." if compared_up_to else "A shorter one may exist.")
    user.window.core.commands["rate"].trigger()
    user.settle()
    assert card.comparison.text() == "No path is shorter."


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_a_two_way_link_stands_out_from_the_floor(window, theme):
    open_tab(window, open_grid(4, 4))
    picture, _ = rendered(window, Viewport(96, 96, 24), theme=theme)
    assert contrast(picture[30:42, 48], rgb(theme.floor)).max() >= 4


@pytest.mark.parametrize("layer", ["drainage", "directions"])
@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_flows_arrows_stand_out_from_every_shade(user, theme, layer):
    river = next(example for example in examples() if example.file == "river.gridreach").document().grid
    open_tab(user.window, Grid(river.bits)).set_view("flow")
    user.window.layers.show(layer, True)
    user.settle()
    picture, _ = rendered(user.window, Viewport(river.width * 30, river.height * 30, 30), theme=theme)
    assert has_colour(picture, theme.one_way)
    shades = picture[3::30, 9::30]  # off every link
    assert len(np.unique(shades.reshape(-1, 3), axis=0)) > 4
    assert contrast(shades, rgb(theme.one_way)).min() >= 3


def test_new_tabs_get_different_names(user):
    workspace = user.window.core.workspace
    user.keys("Ctrl+N")
    user.dialog(NewDialog).accept()
    user.settle()
    workspace.open_new(Document(blank_grid(4, 4)))
    for _ in range(2):
        workspace.open_new(examples()[0].document())
    names = ["Untitled", "Untitled 2", "Untitled 3", "One-way town", "One-way town 2"]
    assert [user.window.tabs.tabText(index) for index in range(5)] == names


def test_a_change_of_theme_ends_with_the_window_painting_in_it(user):
    user.window.core.commands["theme-dark"].trigger()
    user.until(user.window.updatesEnabled)
    assert QApplication.palette().color(QPalette.ColorRole.Window).name() == DARK.window
    assert user.look().theme is DARK
