"""Ctrl+S on other programs' files."""

import numpy as np
import pytest

from engine.formats import load
from gridreach_gui.core.files.copies import copy_facts, read_copy, write_copy
from gridreach_gui.model.views import DRAW
from tests.formats.samples import PIXELS, picture_bytes

MAP = b"type octile\r\nheight 4\r\nwidth 6\r\nmap\r\nT..TTT\r\nT.S..@\r\nT....T\r\nWWT.T.\r\n"
MAZE = b"Level 1\n#######\n#S....#\n#.###.#\n#....E#\n#######\n"


@pytest.fixture
def opened(user, tmp_path):
    def open_file(content, name, **options):
        (path := tmp_path / name).write_bytes(content)
        user.window.core.opener.open(path, options)
        user.settle()
        user.window.core.workspace.current.set_view(DRAW)
        return path, user.window.core.workspace.current

    return open_file


def test_one_new_wall_changes_one_character_and_undo_gives_the_file_back(user, opened):
    path, document = opened(MAP, "a.map")
    user.keys("W")
    user.click((2, 1))
    user.keys("Ctrl+S")
    assert (path.read_bytes(), document.modified) == (MAP.replace(b"T.S", b"T.T"), False)
    user.keys("Ctrl+Z", "Ctrl+S")
    assert path.read_bytes() == MAP


def test_the_options_that_read_a_file_save_it_too_even_after_a_crash(user, opened, tmp_path):
    path, document = opened(b"1,1,1,1\n0,0,0,0\n1,0,0,1\n", "a.csv", wall="1")
    user.keys("W")
    user.click((2, 2))
    write_copy(copy := tmp_path / "copy.npz", document.grid, copy_facts(document))
    user.window.core.workspace.replace(document, recovered := read_copy(copy, unsaved=True))
    user.keys("Ctrl+S")
    assert (path.read_bytes(), recovered.modified) == (b"1,1,1,1\n0,0,0,0\n1,0,1,1\n", False)


def test_an_edit_that_the_form_cannot_hold_is_shown_and_another_form_is_offered(user, opened, tmp_path):
    path, document = opened(MAZE, "a.txt")
    user.keys("B")
    user.drag((2, 1), (3, 1))
    with user.answering("Cancel") as asked:
        user.keys("Ctrl+S")
    assert "cannot hold a one-way link, at cell 3,1" in asked[0]
    assert (path.read_bytes(), document.modified, document.notice.misfits.tolist()) == (MAZE, True, [[3, 1]])
    assert "misfits" in user.look().drawn
    user.picks(other := tmp_path / "a.gridreach")
    with user.answering("Save a copy…"):
        user.keys("Ctrl+S")
    assert (path.read_bytes(), document.modified, document.notice.misfits) == (MAZE, False, None)
    assert np.array_equal(load(other).bits, user.bits)


def test_the_dialect_changes_only_when_that_is_accepted(user, opened):
    path, _ = opened(MAP.replace(b"WW", b"TT"), "a.map")
    user.keys("B")
    user.drag((2, 2), (3, 2))
    user.picks(path)
    with user.answering("Save a copy…", "Cancel") as asked:
        user.keys("Ctrl+S")
    assert "it becomes a one-way map" in asked[1]
    assert path.read_bytes().startswith(b"type octile")


def test_a_form_that_is_not_rewritten_says_why(user, opened):
    path, _ = opened(content := picture_bytes(PIXELS, "JPEG"), "a.jpg")
    with user.answering("Cancel") as asked:
        user.keys("Ctrl+S")
    assert "its compression is lossy" in asked[0]
    assert path.read_bytes() == content


def test_ends_are_saved_where_the_file_has_letters_for_them(user, opened):
    path, document = opened(MAZE, "a.txt")
    user.keys("T")
    user.click((1, 3))
    assert document.modified
    user.keys("Ctrl+S")
    assert path.read_bytes() == MAZE.replace(b"#....E#", b"#E....#")


def test_other_ends_are_no_change_and_stay_with_the_tab(user, opened):
    path, document = opened(MAP, "a.map")
    user.keys("S")
    user.click((1, 0))
    assert not document.modified
    user.keys("W")
    user.click((4, 1))
    user.keys("T")
    user.click((3, 3))
    assert document.modified
    user.keys("Ctrl+S", "Ctrl+Z")
    assert not document.modified
    user.keys("Ctrl+Z")
    assert document.modified
    user.keys("Ctrl+Shift+Z", "Ctrl+Shift+Z")
    path.write_bytes(MAP.replace(b"WW", b"W@"))
    user.window.core.watcher.look()
    user.until(lambda: document.grid.walls[3, 1])
    assert (document.grid.source, document.grid.target, document.modified) == ((1, 0), (3, 3), False)
