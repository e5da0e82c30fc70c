from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QColor

from engine.grid import Grid, NamedQuestion
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import DARK, LIGHT
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.base import Key, Layer, marker_swatch
from gridreach_gui.model.document import Document
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.export.canvas import export_canvas
from gridreach_gui.views.export.page import Layout
from tests.gui.arrows import arrows_of, open_grid, random_grid
from tests.gui.user import open_tab
from tests.oracle import STEPS

SVG = "{http://www.w3.org/2000/svg}"


def pixels(image):
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., 2::-1].astype(int)


def rgb(colour):
    return np.array(QColor(colour).getRgb()[:3])


def has_colour(picture, colour):
    return bool((abs(picture - rgb(colour)).sum(axis=2) < 12).any())


def rendered(window, view, ratio=1.0, vector=False, theme=LIGHT):
    frame = Frame(
        window.core.workspace.current, theme, view, ratio, vector, window.core.workspace.current.answer
    )
    image = render_image(view.width, view.height, lambda painter: window.layers.paint(painter, frame), ratio)
    return pixels(image), frame


def svg_texts(path):
    return {"".join(text.itertext()).strip() for text in ElementTree.parse(path).iter(f"{SVG}text")}


@pytest.mark.parametrize(
    ("scale", "ratio", "vector"), [(40, 1, False), (31, 2, False), (90, 1, False), (40, 1, True)]
)
def test_every_arrow_can_be_read_back_from_the_picture(window, scale, ratio, vector):
    open_tab(window, Grid(random_grid(9, 7, 0.5).bits))
    view = Viewport(9 * scale, 7 * scale, scale)
    ink = 765 - rendered(window, view, ratio, vector)[0].sum(axis=2)

    def darkness(x, y):
        px, py = (round(value * ratio) for value in view.to_pixel(x, y))
        reach = round(0.1 * scale * ratio)
        return ink[py - reach : py + reach, px - reach : px + reach]

    seen = set()
    for x, y, (dx, dy) in ((x, y, STEPS[bit]) for x in range(9) for y in range(7) for bit in (1, 4)):
        if x + dx < 9 and y + dy < 7 and darkness(x + dx / 2, y + dy / 2).max() > 180:
            near, far = (darkness(x + dx * along, y + dy * along).sum() for along in (0.4, 0.6))
            ends = (x, y), (x + dx, y + dy)
            has_head = max(near, far) > 1.2 * min(near, far)
            seen |= {ends if near > far else ends[::-1]} if has_head else {ends, ends[::-1]}
    assert seen == arrows_of(window.core.workspace.current.grid.bits)


def test_tiles_and_shapes_draw_the_same_diagonals(window):
    open_tab(window, random_grid(9, 7, 0.3, 0.4))
    view = Viewport(360, 280, 40)
    assert (
        abs(rendered(window, view)[0] - rendered(window, view, vector=True)[0]).max(axis=2) > 100
    ).mean() < 0.003


@pytest.mark.parametrize("scale", [0.1, 0.7, 1.5, 3, 5])
@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_from_afar_walls_and_floors_are_in_their_places(window, scale, theme):
    bits = open_grid(1000, 1000).bits
    bits[:499, :499] = 0
    open_tab(window, Grid(bits))
    picture, _ = rendered(window, Viewport(100, 100, scale).centred(499, 499), theme=theme)
    assert abs(picture[10:42, 10:42] - rgb(theme.far_wall)).max() < 4
    assert abs(picture[56:90, 10:90] - rgb(theme.far_floor)).max() < 4


@pytest.mark.parametrize("scale", [0.6, 3, 8])
def test_a_path_with_very_many_turns_is_drawn_where_it_runs(user, scale):
    bits = np.zeros((1200, 1200), np.uint8)
    for top in range(0, 600, 6):  # rows of small steps, to and fro, in the upper half
        rightwards = top % 12 == 0
        for x in range(1200):
            dip = (x % 2 == 0) == rightwards
            bits[top + (not dip), x] = 4 if dip else 64
            bits[top + dip, x] = 1 if rightwards else 16
        bits[top : top + 6, 1199 if rightwards else 0] |= 4
    open_tab(user.window, Grid(bits, (0, 0), (0, 599))).configure("bfs", None)
    assert len(user.settle().result.path) > 200_000
    picture, _ = rendered(user.window, Viewport(600, 400, scale).centred(600, 600))
    assert has_colour(picture[20:180], LIGHT.path)
    assert not has_colour(picture[206:], LIGHT.path)


def test_a_layer_has_keys_exactly_when_it_draws_something(user):
    window, view = user.window, Viewport(900, 900, 30)
    names, drawn = list(window.layers_panel.switches), set()
    for density in (0.7, 0.45):
        questions = (NamedQuestion("across", (2, 2), (20, 9)),)
        open_tab(window, replace(random_grid(30, 30, density, seed=2), questions=questions))
        for name in names:
            window.layers.show(name, False)
        user.settle()
        bare = rendered(window, view)[0]
        for name in names:
            window.layers.show(name, True)
            user.settle()
            picture, frame = rendered(window, view)
            assert bool(window.layers.keys(frame).get(name)) == (picture != bare).any(), name
            if (picture != bare).any():
                drawn.add(name)
            window.layers.show(name, False)
    assert drawn == set(names) - {"work"}


def test_overlays_that_would_smear_are_left_out_and_say_so(user):
    open_tab(user.window, random_grid(300, 300, 0.7)).set_view("algorithm")
    assert user.look().remarks == {"arrows": "zoom in", "vertices": "zoom in", "edges": "zoom in"}
    assert user.window.layers_panel.rows["edges"].remark.text() == "zoom in"
    user.keys("Ctrl+1")
    assert user.look().remarks == {}


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("scale", [0.5, 3, 20, 90])
def test_layers_keep_to_the_painters_clip(user, scale, view):
    open_tab(user.window, random_grid(300, 300, 0.4)).set_view(view)
    frame = Frame(user.window.core.workspace.current, LIGHT, Viewport(140, 140, scale), answer=user.settle())

    def paint(painter):
        painter.setClipRect(0, 0, 70, 140)
        user.window.layers.paint(painter, frame)

    picture = pixels(render_image(140, 140, paint))
    assert (picture[:, :70].any(), picture[:, 70:].any()) == (True, False)


def test_a_features_layer_joins_the_panel_and_exports(window, tmp_path):
    class Marks(Layer):
        name, title = "marks", "Marks"

        def paint(self, painter, frame):
            painter.fillRect(frame.rect((2, 2, 3, 3)), QColor("#123456"))

        def keys(self, frame):
            return [Key("my mark", marker_swatch("square", "#654321"))]

    window.layers.add(Marks())
    export_canvas(tmp_path / "a.svg", Document(open_grid(5, 5)), window.layers, LIGHT, Layout())
    assert "my mark" in svg_texts(tmp_path / "a.svg")
    assert "#123456" in (tmp_path / "a.svg").read_text()
    assert window.layers_panel.switches["marks"].isChecked()
