"""A large file is parsed in a child process, by every command that reads one."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QGuiApplication

from engine.errors import GridError
from engine.formats import read, readers
from engine.runtime.children import run_in_child
from engine.runtime.monitor import Monitor
from gridreach_gui.model.loading import read_file
from gridreach_gui.model.parsing import LARGE_BYTES
from gridreach_gui.model.trial_reading import try_reading
from gridreach_gui.model.views import DRAW
from gridreach_gui.views.dialogs.read_as import ReadAsDialog
from gridreach_gui.views.dialogs.reading import AmbiguousDialog

FILES = Path(__file__).parents[1] / "formats" / "files"
PADDING = b"\n" * LARGE_BYTES
MAZE = b"Level 1\n#######\n#S....#\n#.###.#\n#....E#\n#######\n" + PADDING


@pytest.fixture
def no_parsing_here(monkeypatch):
    def refuse(*_):
        raise AssertionError("it was parsed in the window's process")

    monkeypatch.setattr(readers, "_run", refuse)


@pytest.mark.usefixtures("no_parsing_here")
def test_a_large_file_is_opened_saved_in_its_form_and_reloaded(user, tmp_path):
    (path := tmp_path / "a.txt").write_bytes(MAZE)
    user.window.core.opener.open(path)
    assert user.settle().result.reachable
    (document := user.window.core.workspace.current).set_view(DRAW)
    user.keys("W")
    user.click((2, 1))
    user.keys("Ctrl+S")
    assert (path.read_bytes(), document.modified) == (MAZE.replace(b"S..", b"S#."), False)
    user.keys("B")
    user.drag((2, 3), (3, 3))
    with user.answering("Cancel") as asked:
        user.keys("Ctrl+S")
    assert "cannot hold a one-way link, at cell 3,3" in asked[0]
    path.write_bytes(MAZE.replace(b"#.###.#", b"#######"))
    user.window.core.commands["revert"].trigger()
    assert not user.settle().result.reachable


@pytest.mark.usefixtures("no_parsing_here")
def test_a_large_file_is_asked_about_and_read_in_another_way(user, tmp_path):
    (path := tmp_path / "a.txt").write_bytes(b"1 1 0\n0 1 0\n" + PADDING)
    user.window.core.opener.open(path)
    user.push(user.dialog(AmbiguousDialog).other_way)
    dialog = user.dialog(ReadAsDialog)
    user.until(dialog.accept_button.isEnabled)
    assert dialog.symbols.boxes["1"].currentData() == "wall"
    user.push(dialog.accept_button)
    user.settle()
    assert user.window.core.workspace.current.grid.walls.tolist() == [[1, 1, 0], [0, 1, 0]]


@pytest.mark.usefixtures("no_parsing_here")
def test_a_long_text_is_pasted(user):
    QGuiApplication.clipboard().setText("arrows 2x1\n> ." + PADDING.decode())
    user.keys("Ctrl+Shift+V")
    user.settle()
    assert user.bits.tolist() == [[1, 0]]


@pytest.mark.usefixtures("no_parsing_here")
def test_a_webp_picture_goes_to_a_child_however_small_but_a_small_text_does_not(tmp_path):
    Image.fromarray(np.array([[0, 255, 0]] * 3, np.uint8)).save(tmp_path / "a.webp", lossless=True)
    assert read_file(tmp_path / "a.webp", {"cell_size": 1}, Monitor()).grid.walls.tolist() == [[1, 0, 1]] * 3
    (tmp_path / "a.txt").write_bytes(MAZE.strip())
    with pytest.raises(AssertionError, match="in the window's process"):
        read_file(tmp_path / "a.txt", {}, Monitor())


def test_a_large_array_stays_mapped(tmp_path):
    np.save(tmp_path / "a.npy", np.zeros((2, LARGE_BYTES), np.uint8))
    assert isinstance(read_file(tmp_path / "a.npy", {}, Monitor()).grid.bits, np.memmap)


def test_the_files_that_a_failed_reading_tried_are_known(tmp_path):
    (path := tmp_path / "a.txt").write_bytes(b"arrows 2x1\n> ?" + PADDING)
    with pytest.raises(GridError, match=r"a\.txt: line 2"):
        read_file(path, {}, Monitor(), tried := {})
    assert tried[path][1] == path.stat().st_size


def trials(paths, monitor):
    return [try_reading(path, {}, 40, monitor) for path in paths]


def test_whatever_a_reader_gives_comes_back_whole():
    paths = sorted(path for folder in ("ordinary", "everyday") for path in (FILES / folder).iterdir())
    kinds = set()
    for path, trial in zip(paths, run_in_child("reading", partial(trials, paths), Monitor()), strict=True):
        kinds.add(type(trial.result).__name__)
        if isinstance(trial.result, GridError):
            with pytest.raises(type(trial.result)) as caught:
                read(path)
            assert vars(caught.value) == vars(trial.result)
        else:
            here, there = read(path), trial.result
            assert all(map(np.array_equal, vars(here.grid).values(), vars(there.grid).values())), path
            assert (here[1:], vars(here)) == (there[1:], vars(there))
    assert kinds >= {"Loaded", "AmbiguousInput", "UnknownSymbols"}
