"""Figures of the canvas, through the export dialog."""

import re
import subprocess
import sys
import threading
from contextlib import contextmanager
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QColor
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

from engine.grid import Grid
from engine.runtime.monitor import Monitor
from gridreach_gui import app
from gridreach_gui.graphics.pictures import render_image
from gridreach_gui.graphics.shapes import Shape, read_shapes
from gridreach_gui.graphics.theme import LIGHT
from gridreach_gui.layers.ground import GroundLayer
from gridreach_gui.model.progress import watched_by
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.dialogs.graph_export import GraphDialog
from gridreach_gui.views.export.canvas import canvas_picture, export_canvas
from gridreach_gui.views.export.page import Layout
from tests.gui.arrows import open_grid, random_grid
from tests.gui.exporting import choose, finish
from tests.gui.test_pictures import SVG, has_colour, pixels, rgb, svg_texts
from tests.gui.user import open_tab


def export(user, path, **choices):
    user.keys("Ctrl+E")
    return finish(user, path, **choices)


def test_svg_is_true_vector_with_the_legend_and_looks_like_the_png(user, tmp_path):
    grid = random_grid(14, 10, 0.75, seed=1)
    grid.title = "<script>&\x01"
    open_tab(user.window, grid).set_view("algorithm")
    user.window.layers.show("edges", False)
    stats = user.settle().result.stats
    for suffix in ("svg", "png"):
        export(user, tmp_path / f"a.{suffix}")
    tree = ElementTree.parse(tmp_path / "a.svg")
    assert not list(tree.iter(f"{SVG}image"))
    assert tree.find(f"{SVG}title").text.strip() == "<script>&"
    assert svg_texts(tmp_path / "a.svg") >= {
        "one-way",
        "path",
        "block",
        "rim",
        f"separator: {stats['top_separator']} vertices",
    }
    assert "gadget edge" not in svg_texts(tmp_path / "a.svg")
    with Image.open(tmp_path / "a.png") as image:
        png = np.asarray(image.convert("RGB")).astype(int)
    whole = QRectF(0, 0, png.shape[1], png.shape[0])
    renderer = QSvgRenderer(str(tmp_path / "a.svg"))
    svg = pixels(render_image(whole.width(), whole.height(), lambda painter: renderer.render(painter, whole)))
    assert has_colour(png, LIGHT.path_band)
    assert (abs(png - svg).max(axis=2) > 100).mean() < 0.01


@pytest.mark.parametrize("side", [12, 700, 1500])
def test_svg_and_pdf_hold_no_image_at_any_size(user, tmp_path, side):
    bits = open_grid(side, side).bits
    bits[side // 2] = 0
    open_tab(user.window, Grid(bits, (0, 0), (side - 1, side - 1))).configure("bfs", None)
    user.window.layers.show("components", True)
    user.settle()
    for name in ("a.svg", "a.pdf"):
        export_canvas(
            tmp_path / name, user.window.core.workspace.current, user.window.layers, LIGHT, Layout()
        )
    assert {"s reaches", "trap"} <= svg_texts(tmp_path / "a.svg")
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
    export_canvas(tmp_path / "a.svg", user.window.core.workspace.current, user.window.layers, LIGHT, Layout())
    assert svg_texts(tmp_path / "a.svg") == {"one-way", "two-way", "source", "target"}


def test_a_picture_that_cannot_be_written_gets_a_message(user, tmp_path):
    dialog = export(user, tmp_path / "nowhere" / "a.png")
    assert "folder does not exist" in user.error()
    assert dialog.isVisible()


def read_png(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")).astype(int)


def test_the_preview_is_the_file_and_is_light_in_a_dark_window(user, tmp_path):
    user.window.core.appearance.choose("dark")
    user.settle()
    user.keys("Ctrl+E")
    image = choose(user, coordinates=True).preview.picture.image
    finish(user, tmp_path / "a.png")
    assert np.array_equal(read_png(tmp_path / "a.png"), pixels(image))
    assert (pixels(image)[0, 0] == 255).all()
    export(user, tmp_path / "dark.png", colours="Dark")
    assert read_png(tmp_path / "dark.png")[0, 0].max() < 80


def test_the_choices_are_kept_for_the_next_figure_unless_it_is_cancelled(user, tmp_path):
    export(user, tmp_path / "a.svg", format="SVG", sizes="Another", centimetres=10, legend=False)
    user.keys("Ctrl+E")
    user.push(choose(user, sizes="Slide").reject_button)
    user.keys("Ctrl+E")
    dialog = choose(user)
    assert (dialog.form.suffix, dialog.preview.remark.text()[:6]) == (".svg", "10.0 ×")
    finish(user, tmp_path / "b.svg")
    assert svg_texts(tmp_path / "b.svg") == set()


@pytest.mark.parametrize("shape", [(20, 12), (1, 1), (2, 900), (900, 2)])
def test_a_figure_has_the_size_that_was_asked_for(user, tmp_path, shape):
    open_tab(user.window, open_grid(*shape)).configure("bfs", None)
    user.settle()
    export(user, tmp_path / "a.png", sizes="One column", coordinates=True)
    with Image.open(tmp_path / "a.png") as image:
        assert image.info["dpi"][0] > 300
        assert image.width / image.info["dpi"][0] * 2.54 == pytest.approx(8.5, abs=0.02)
        assert image.height < 2 * image.width
    export(user, tmp_path / "a.pdf", sizes="Slide")
    assert b"/MediaBox [0 0 960.000000 540.000000]" in (tmp_path / "a.pdf").read_bytes()


def test_coordinates_stand_over_their_cells(user, tmp_path):
    grid = open_grid(30, 30)
    grid.source = 12, 21
    open_tab(user.window, grid).select((10, 20, 14, 22))
    for name in ("a.svg", "a.png"):
        export(user, tmp_path / name, coordinates=True, legend=False)
    texts = {text.text: text for text in ElementTree.parse(tmp_path / "a.svg").iter(f"{SVG}text")}
    assert set(texts) == {"10", "11", "12", "13", "14", "20", "21", "22"}
    ys, xs = np.nonzero((read_png(tmp_path / "a.png") == rgb(LIGHT.source)).all(axis=2))
    assert 0 < xs.mean() / 2 - float(texts["12"].get("x")) < 12
    assert 0 < float(texts["21"].get("y")) - ys.mean() / 2 < 8


def test_a_marker_on_the_border_is_not_cut_by_a_layers_clip(user, tmp_path):
    open_tab(user.window, open_grid(1500, 1500)).configure("bfs", None)
    user.settle()
    export(user, tmp_path / "a.svg", legend=False)
    shapes = read_shapes((tmp_path / "a.svg").read_bytes())
    assert any(shape.clip for shape in shapes)
    assert [shape.clip for shape in shapes if shape.fill == QColor(LIGHT.source)] == [None]


def test_what_is_in_view(user, tmp_path):
    open_tab(user.window, open_grid(60, 60))
    user.wheel((59, 59), 12)
    export(user, tmp_path / "a.png", what="in view", legend=False)
    picture = read_png(tmp_path / "a.png")
    assert (has_colour(picture, LIGHT.source), has_colour(picture, LIGHT.target)) == (False, True)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("density", [0.3, 0.75])
def test_every_layer_of_every_view_has_a_grey_and_goes_into_tikz(user, tmp_path, view, density):
    window = user.window
    open_tab(window, random_grid(14, 10, density, seed=1)).set_view(view)
    for layer in window.layers.listed():
        window.layers.show(layer.name, True)
    user.settle()
    export(user, tmp_path / "a.png", colours="Greyscale")
    assert np.ptp(read_png(tmp_path / "a.png"), axis=2).max() == 0
    export(user, tmp_path / "a.tex")
    inks = re.findall(r"\{HTML\}\{(..)(..)(..)\}", (tmp_path / "a.tex").read_text())
    assert len(inks) > 4
    assert all(len(set(ink)) == 1 for ink in inks)


def test_the_preview_follows_an_answer_that_comes_late(user):
    open_tab(user.window, open_grid(9, 9))
    user.settle()
    user.keys("Ctrl+E")
    dialog = choose(user)
    before = dialog.preview.picture.image
    user.window.core.workspace.current.move_ends((0, 0), (8, 0))
    user.settle()
    assert choose(user).preview.picture.image != before
    assert has_colour(pixels(dialog.preview.picture.image), LIGHT.path_band)
    user.push(dialog.copy)
    assert QApplication.clipboard().image().size() == dialog.preview.picture.image.size()


def test_the_command_takes_the_same_choices(tmp_path):
    flags = ["--width", "8.5", "--no-legend", "--coordinates", "--greyscale", "--export"]
    command = [sys.executable, "-m", "gridreach_gui", *flags, tmp_path / "a.tex"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    text = (tmp_path / "a.tex").read_text()
    assert float(re.search(r"paperwidth=([\d.]+)bp", text)[1]) / 72 * 2.54 == pytest.approx(8.5, abs=0.02)
    assert ("{10}};" in text, "source" in text, LIGHT.source[1:] in text.lower()) == (True, False, False)


@pytest.mark.parametrize("width", ["0", "nan", "61"])
def test_the_command_refuses_a_width_out_of_range(tmp_path, capsys, width):
    assert app.main(["--width", width, "--export", str(tmp_path / "a.png")]) == 2
    assert "--width must be from 4 to 60" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        app.main(["--width", width])
    assert "--width needs --export" in capsys.readouterr().err


@contextmanager
def held_at_the_ground(monkeypatch):
    """Workers wait before they draw the ground. Yields an event that is set when one does."""
    arrived, released, paint = threading.Event(), threading.Event(), GroundLayer.paint

    def held(*arguments):
        if threading.current_thread() is not threading.main_thread():
            arrived.set()
            released.wait()
        paint(*arguments)

    monkeypatch.setattr(GroundLayer, "paint", held)
    try:
        yield arrived, released
    finally:
        released.set()


def export_with_interruption(user, monkeypatch, path, interrupt):
    """`interrupt(progress dialog)` is called on the window's thread while the worker is in mid-drawing."""
    user.keys("Ctrl+E")
    dialog, timer = choose(user), QTimer(interval=5)
    with held_at_the_ground(monkeypatch) as (arrived, released):

        def look():
            if arrived.is_set() and (progress := user.window.findChild(QProgressDialog)):
                timer.stop()
                interrupt(progress)
                released.set()

        timer.timeout.connect(look)
        timer.start()
        user.picks(path)
        user.push(dialog.accept_button)
    assert not timer.isActive()
    return dialog


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf", "tex"])
def test_cancel_keeps_the_old_file_and_the_dialog(user, tmp_path, monkeypatch, suffix):
    (folder := tmp_path / "out").mkdir()
    (path := folder / f"a.{suffix}").write_text("old")
    user.settle()
    dialog = export_with_interruption(
        user, monkeypatch, path, lambda progress: progress.findChild(QPushButton).click()
    )
    assert [file.read_text() for file in folder.iterdir()] == ["old"]
    assert dialog.isVisible()


@pytest.mark.parametrize("side", [9, 1500])  # drawn from the arrows, and from their overview
def test_a_figure_shows_the_grid_as_it_was_when_asked(user, tmp_path, monkeypatch, side):
    document = open_tab(user.window, open_grid(side, side))
    document.configure("bfs", None)
    user.settle()
    export(user, tmp_path / "before.svg")
    export_with_interruption(
        user,
        monkeypatch,
        tmp_path / "during.svg",
        lambda _: document.write((0, 0), np.zeros((side // 2, side // 2), np.uint8)),
    )
    user.settle()
    export(user, tmp_path / "after.svg")
    before, during, after = (
        [
            (shape.fill, shape.outline.points.tolist())
            for shape in read_shapes(svg)
            if isinstance(shape, Shape)
        ]
        for svg in ((tmp_path / f"{name}.svg").read_bytes() for name in ("before", "during", "after"))
    )
    assert before == during != after


@pytest.mark.parametrize("side", [60, 300, 1200])  # whole pixels a cell, or the window's scaling drifts
def test_a_worker_draws_in_pieces_what_the_window_draws_at_once(user, side):
    document = open_tab(user.window, random_grid(side, side, 0.7, seed=1))
    document.configure("bfs", None)
    user.settle()
    picture = canvas_picture(document, user.window.layers, document.bounds, LIGHT, Layout(), vector=False)
    with watched_by(Monitor()):
        in_pieces = picture.image()
    assert abs(pixels(in_pieces) - pixels(picture.image())).max() <= 40  # smoothed edges differ a little


def test_a_long_graph_export_is_warned_of(user, tmp_path):
    open_tab(user.window, Grid(np.zeros((2040, 2040), np.uint8)))
    user.picks(tmp_path / "a.graphml")
    user.keys("Ctrl+Shift+E")
    with user.answering("Cancel") as asked:
        user.push(user.dialog(GraphDialog).accept_button)
    user.settle()
    assert "2040x2040 grid, the export could take" in asked[0]
    assert not (tmp_path / "a.graphml").exists()
