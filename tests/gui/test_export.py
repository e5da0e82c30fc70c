"""Figures of the canvas, through the export dialog."""

from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QRectF
from PySide6.QtSvg import QSvgRenderer

from engine.grid import Grid
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.theme import LIGHT
from gridreach_gui.views.export.canvas import export_canvas
from tests.gui.arrows import open_grid, random_grid
from tests.gui.exporting import finish
from tests.gui.test_pictures import SVG, has_colour, pixels, svg_texts
from tests.gui.user import open_tab


def export(user, path, **choices):
    user.keys("Ctrl+E")
    return finish(user, path, **choices)


def test_svg_is_true_vector_with_the_legend_and_looks_like_the_png(user, tmp_path):
    grid = random_grid(14, 10, 0.75, seed=1)
    grid.title = "<script>&\x01"
    open_tab(user.window, grid)
    assert user.settle().result.reachable
    for suffix in ("svg", "png"):
        export(user, tmp_path / f"a.{suffix}")
    tree = ElementTree.parse(tmp_path / "a.svg")
    assert not list(tree.iter(f"{SVG}image"))
    assert tree.find(f"{SVG}title").text.strip() == "<script>&"
    assert svg_texts(tmp_path / "a.svg") >= {"one-way", "path", "block boundary", "rim", "top separator"}
    assert "gadget edge" not in svg_texts(tmp_path / "a.svg")
    with Image.open(tmp_path / "a.png") as image:
        png = np.asarray(image.convert("RGB")).astype(int)
    whole = QRectF(0, 0, png.shape[1], png.shape[0])
    renderer = QSvgRenderer(str(tmp_path / "a.svg"))
    svg = pixels(render_image(whole.width(), whole.height(), lambda painter: renderer.render(painter, whole)))
    assert has_colour(png, LIGHT.path)
    assert (abs(png - svg).max(axis=2) > 100).mean() < 0.01


@pytest.mark.parametrize("side", [12, 700, 1500])
def test_svg_and_pdf_hold_no_image_at_any_size(user, tmp_path, side):
    bits = open_grid(side, side).bits
    bits[side // 2] = 0
    open_tab(user.window, Grid(bits, (0, 0), (side - 1, side - 1))).configure("bfs", None)
    user.window.layers.show("components", True)
    user.settle()
    for name in ("a.svg", "a.pdf"):
        export_canvas(tmp_path / name, user.window.core.workspace.current, user.window.layers, LIGHT)
    assert {"s reaches", "strong component"} <= svg_texts(tmp_path / "a.svg")
    assert (tmp_path / "a.svg").stat().st_size < 1_000_000  # a plain area is a few shapes
    assert b"<image" not in (tmp_path / "a.svg").read_bytes()
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert b"/Subtype /Image" not in (tmp_path / "a.pdf").read_bytes()


def test_exporting_a_selection(user, tmp_path):
    open_tab(user.window, open_grid(30, 30)).select((0, 0, 11, 2))
    export(user, tmp_path / "part.png")
    with Image.open(tmp_path / "part.png") as image:
        picture = np.asarray(image.convert("RGB")).astype(int)
    assert picture.shape[1] > 2 * picture.shape[0]
    assert has_colour(picture[:300], LIGHT.source)
    assert not has_colour(picture[:300], LIGHT.target)


def test_an_old_answer_is_left_out_of_a_picture(user, tmp_path):
    open_tab(user.window, open_grid(8, 8))
    user.settle()
    user.keys("L")
    user.drag((2, 2), (3, 2))
    export_canvas(tmp_path / "a.svg", user.window.core.workspace.current, user.window.layers, LIGHT)
    assert svg_texts(tmp_path / "a.svg") == {"one-way", "two-way", "wall", "source", "target"}


def test_a_picture_that_cannot_be_written_gets_a_message(user, tmp_path):
    dialog = export(user, tmp_path / "nowhere" / "a.png")
    assert "folder does not exist" in user.error()
    assert dialog.isVisible()
