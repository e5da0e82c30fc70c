import csv
import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from engine import GridError, solve
from engine.generators import generate
from engine.scaling import NO_ARROWS, STRAIGHT_CUTS, Run, write_csv
from engine.solvers import ENGINES
from gridreach_gui.features.measure.chart import engine_mark
from gridreach_gui.features.measure.scaling_dialog import ScalingDialog
from gridreach_gui.graphics.theme import DARK, LIGHT
from gridreach_gui.measure.picture import plot_csv

RUNS = [
    Run(family, engine, side, side**2, True, weight * side**3 / 1e6, weight * 100 * side)
    for family, engine, weight in (("easy", "strict", 1), ("hard", "strict", 3), ("hard", "bfs", 9))
    for side in (8, 32, 128)
]


@pytest.fixture
def dialog(user):
    """Set for strict and bfs on mazes of sides 8 to 32."""
    user.keys("F7")
    dialog = user.dialog(ScalingDialog)
    for field, text in (
        (dialog.form.family, "maze"),
        (dialog.form.smallest, "8"),
        (dialog.form.largest, "32"),
    ):
        field.setCurrentText(text)
    for engine in ("gadget", "planar", "sweep"):
        user.push(dialog.form.switches[engine])
    user.push(dialog.form.controls)
    return dialog


def plotted(chart, engine):
    return 10 ** np.array(chart.marks[engine].getData())


def open_table(user, dialog, path):
    dialog.prompts.open_paths = lambda *_: [path]
    user.push(dialog.open_button)


def test_the_plot_its_exponents_and_its_csv_tell_the_same(user, dialog, tmp_path, monkeypatch):
    prepared = []
    monkeypatch.setattr(
        "gridreach_gui.core.jobs.provided", lambda names, _: nullcontext(prepared.extend(names))
    )
    assert not dialog.csv_button.isEnabled()
    user.push(dialog.form.switches["savitch"])
    user.push(dialog.bar.start_button)
    user.settle()
    assert {"strict", "bfs"} <= set(prepared)
    assert "Left out from side 8: savitch could need" in dialog.left_out.text()
    dialog.prompts.save_path = lambda *_: tmp_path / "runs.csv"
    user.push(dialog.csv_button)
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    for chart, column, place in (
        (dialog.plot.memory, "workspace_bytes", 2),
        (dialog.plot.time, "seconds", 4),
    ):
        values = [float(row[column]) for row in rows if row["engine"] == "bfs"]
        assert plotted(chart, "bfs") == pytest.approx(np.array([[64, 256, 1024], values]))
        slope = np.polyfit(np.log([64, 256, 1024]), np.log(values), 1)[0]
        assert float(dialog.plot.exponents.rows["bfs"][place]) == pytest.approx(slope, abs=0.0051)


def test_the_separators_are_plotted_and_each_control_is_in_its_own_chart(user, dialog):
    dialog.form.smallest.setCurrentText("64")  # so from 32 to 64
    user.push(dialog.form.controls)
    user.push(dialog.bar.start_button)
    user.settle()
    plot = dialog.plot
    assert set(plot.separators.marks) == {"strict", STRAIGHT_CUTS}
    assert set(plot.memory.marks) == {"strict", "bfs", NO_ARROWS}
    assert set(plot.time.marks) == {"strict", "bfs"}
    counts = [solve(generate("maze", side, side), (0, 0), (0, 0), "strict").stats for side in (32, 64)]
    assert plotted(plot.separators, "strict")[1] == pytest.approx([c["separator_vertices"] for c in counts])
    assert plot.exponents.rows[STRAIGHT_CUTS][1:] == ("0.50", "", "", "", "")
    assert "Family: maze" in plot.note.text


@pytest.mark.parametrize("by", ["button", "escape"])
def test_it_fills_in_as_runs_finish_and_keeps_them_when_cancelled(user, dialog, hold, by):
    held = hold("bfs")
    user.push(dialog.bar.start_button)
    user.until(lambda: held.query)
    assert list(dialog.plot.memory.marks) == ["strict"]
    assert not dialog.form.isEnabled()
    if by == "button":
        user.push(dialog.bar.cancel_button)
    else:
        QTest.keyClick(dialog, Qt.Key.Key_Escape)
        user.keys("F7")
    user.settle()
    assert user.dialog(ScalingDialog) is dialog
    assert dialog.bar.status.text() == "1 run. Cancelled."
    assert dialog.bar.start_button.isEnabled()


def test_there_is_nothing_to_measure_without_an_engine(user, dialog):
    for engine in ("strict", "bfs"):
        user.push(dialog.form.switches[engine])
    assert not dialog.bar.start_button.isEnabled()


def test_several_families_show_the_worst_where_all_were_measured(user, dialog, tmp_path):
    unequal = [
        Run("easy", "strict", 256, 256**2, True, 1.0, 1),
        Run("hard", "strict", 256, 256**2, left_out="slow"),
    ]
    write_csv(RUNS + unequal, tmp_path / "runs.csv")
    open_table(user, dialog, tmp_path / "runs.csv")
    assert plotted(dialog.plot.memory, "strict")[1] == pytest.approx([2400, 9600, 38400])
    assert dialog.plot.exponents.rows["strict"] == ("–", "0.33", "0.50", "0.33", "1.50", "poly")


def test_a_vector_picture_has_the_exponents_and_is_light_in_the_dark_theme(user, dialog, tmp_path):
    write_csv(RUNS, tmp_path / "runs.csv")
    open_table(user, dialog, tmp_path / "runs.csv")
    user.window.core.appearance.choose("dark")
    assert dialog.plot.backgroundBrush().color().name() == DARK.panel
    dialog.prompts.save_path = lambda *_: tmp_path / "plot.svg"
    user.push(dialog.picture_button)
    drawing = (tmp_path / "plot.svg").read_text()
    assert {"0.50", "1.50", "strict", "128²"} <= {
        text.strip() for text in ElementTree.fromstring(drawing).itertext()
    }
    assert "<image" not in drawing
    assert DARK.panel not in drawing


def test_file_trouble_comes_in_a_message_and_keeps_the_runs(user, dialog, tmp_path):
    write_csv(RUNS, tmp_path / "runs.csv")
    open_table(user, dialog, tmp_path / "runs.csv")
    open_table(user, dialog, tmp_path / "absent.csv")
    assert "absent.csv: cannot be read" in user.error()
    dialog.prompts.save_path = lambda *_: tmp_path / "absent" / "plot.png"
    user.push(dialog.picture_button)
    assert "its folder does not exist" in user.error()
    assert dialog.runs == RUNS
    with pytest.raises(GridError, match="no finished run of the family 'odd'"):
        plot_csv(tmp_path / "runs.csv", tmp_path / "plot.png", "odd")


def test_a_table_becomes_a_png_without_a_display(tmp_path):
    write_csv(RUNS, tmp_path / "runs.csv")
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and "QT_" not in key}
    script = "import sys; from gridreach_gui.measure.picture import plot_csv; plot_csv(*sys.argv[1:])"
    arguments = [tmp_path / "runs.csv", tmp_path / "plot.png", "easy"]
    subprocess.run([sys.executable, "-c", script, *arguments], env=bare, check=True)
    with Image.open(tmp_path / "plot.png") as picture:
        pixels = np.asarray(picture.convert("RGB"))
    assert pixels.shape == (1440, 2000, 3)
    assert pixels[0, 0].tolist() == pixels[-1, -1].tolist() == [255] * 3
    inked = {
        name: (pixels == ImageColor.getrgb(engine_mark(name, LIGHT)[2])).all(2) for name in ("strict", "bfs")
    }
    assert inked["strict"][:700, 1100:].any()
    assert inked["strict"][750:, :900].any()
    assert not inked["bfs"].any()


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_no_two_engines_share_a_shape_or_a_colour(theme):
    shapes, _, colours = zip(*(engine_mark(engine, theme) for engine in ENGINES), strict=True)
    assert len(set(shapes)) == len(set(colours)) == len(ENGINES)


def test_the_manuals_example_runs(qapp, tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[3] / "docs" / "measuring.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(page.split("```python")[1].split("```")[0], {})
    assert 0 < float(capsys.readouterr().out) < 1
    assert (tmp_path / "scaling.png").read_bytes().startswith(b"\x89PNG")
