"""Edits that a worker makes on a draft. Here every edit counts as large, so that the grids can be small."""

import threading
import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

import engine
from engine.grid import NamedQuestion
from engine.runtime.monitor import Monitor
from gridreach_gui.core import editor
from gridreach_gui.model.document import Document
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.edits import SwapGrid
from gridreach_gui.model.pyramid import Overview
from gridreach_gui.views.dialogs.size import ResizeDialog
from tests.gui.arrows import arrows_of, moved, random_grid
from tests.gui.user import SHIFT, open_tab


@pytest.fixture
def drafts(monkeypatch):
    """The threads on which drafts were made."""
    threads, draft = [], EditableGrid.draft
    monkeypatch.setattr(editor, "INSTANT_CELLS", 0)
    monkeypatch.setattr(
        EditableGrid, "draft", lambda self: threads.append(threading.current_thread()) or draft(self)
    )
    return threads


def seen(document):
    """All that an edit can change. The overview must be that of the arrows."""
    grid, bounds = document.grid, document.bounds
    assert document.overview.cells is grid.bits
    assert (document.overview.window(1, bounds) == Overview(grid).window(1, bounds)).all()
    steps = [[step.title for step in steps] for steps in (document.history.done, document.history.undone)]
    places = grid.source, grid.target, grid.questions, document.selection, document.cursor
    cells = grid.bits.tolist(), grid.walls.tolist()
    return cells, places, steps, document.modified, document.notice.text, document.has_diagonals


def crop(user):
    user.keys("Ctrl+R")
    dialog = user.dialog(ResizeDialog)
    dialog.columns.setValue(66)
    dialog.rows.setValue(9)
    user.push(dialog.accept_button)


def session(user):
    """What the document is after each of many edits, and after undoing and redoing them."""
    grid = random_grid(70, 12, 0.5, 0.1)
    grid.questions = (NamedQuestion("far", (0, 0), (69, 11)), NamedQuestion("near", (1, 1), (2, 2)))
    document, states = open_tab(user.window, grid), []
    user.window.tools.context.seed = 1
    user.window.top_bar.pattern.setCurrentText("Random")
    for act in (
        *("Z", "Shift+Z", "H", "V", "Shift+X", crop, "R", ((3, 2), (20, 7)), "F", ((30, 4),), "M"),
        *(((5, 2), (12, 5)), "Alt+Right", "Alt+Right", "Z", ((10, 3), (40, 5)), "Ctrl+X", "Ctrl+V", "Del"),
        *("B", lambda user: user.drag((10, 1), (50, 6), modifiers=SHIFT), *["Ctrl+Z"] * 20, *["Ctrl+Y"] * 20),
    ):
        if isinstance(act, str):
            user.keys(act)
        else:
            act(user) if callable(act) else user.drag(*act)
        states.append(seen(document))
    return states


def test_a_worker_makes_the_same_edits_as_the_window(user, request):
    user.window.core.solving.set_live(False)
    direct = session(user)
    threads = request.getfixturevalue("drafts")
    assert session(user) == direct
    assert len(direct[-1][2][0]) == 16
    assert len(threads) == 3 * 16
    assert threading.main_thread() not in threads


def test_only_an_edit_of_many_cells_goes_to_a_worker(user, drafts, monkeypatch):
    monkeypatch.setattr(editor, "INSTANT_CELLS", 100)
    document = open_tab(user.window, random_grid(70, 12))
    document.select((1, 1, 4, 4))
    user.keys("Z", "Alt+Right", "Del", "Ctrl+Z", "Ctrl+Y")
    assert drafts == []
    user.keys("Ctrl+Shift+A", "Z", "Ctrl+Z")
    assert len(drafts) == 2


def test_mirroring_a_small_grid_with_thousands_of_questions_goes_to_a_worker(user, drafts, monkeypatch):
    monkeypatch.setattr(editor, "INSTANT_CELLS", 100_000)
    document = open_tab(user.window, random_grid(70, 12))
    for count, drafted in ((10, 0), (2000, 1)):
        document.set_questions(NamedQuestion(str(number), (0, 1), (2, 3)) for number in range(count))
        user.keys("H")
        assert (len(drafts), document.grid.questions[-1][1:3]) == (drafted, ((69, 1), (67, 3)))


@pytest.mark.usefixtures("drafts")
def test_the_answer_follows_a_large_edit(user):
    document = open_tab(user.window, random_grid(12, 12, 0.7, seed=3))
    user.settle()
    arrows = arrows_of(user.bits)
    user.keys("H")
    assert arrows_of(user.bits) == moved(arrows, lambda x, y: (11 - x, y))
    verdicts = set()
    for keys in (["Ctrl+Z"], ["Ctrl+A", "Del"], ["Ctrl+Z"], ["Z"]):
        user.keys(*keys)
        grid = document.grid
        verdicts.add(expected := engine.solve(grid, grid.source, grid.target, "bfs").reachable)
        assert user.settle().result.reachable == expected
    assert verdicts == {True, False}


@pytest.fixture
def meanwhile(user, drafts, monkeypatch):
    """Holds up the next edit, once it is made on its draft, until `act(progress dialog)` has been called."""

    def prepare(act):
        acted, announce = threading.Event(), EditableGrid._announce

        def held_up(self, *arguments):
            while threading.current_thread() is not threading.main_thread() and not acted.is_set():
                time.sleep(0.005)
            announce(self, *arguments)

        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
                timer.stop()
                act(dialog)
                acted.set()

        monkeypatch.setattr(EditableGrid, "_announce", held_up)
        timer = QTimer(user.window, interval=5)
        timer.timeout.connect(look)
        timer.start()

    return prepare


@pytest.mark.parametrize("keys", ["Z", "Del", "Ctrl+Z", "Ctrl+Y"])
def test_a_cancelled_edit_changes_nothing(user, meanwhile, keys):
    document = open_tab(user.window, random_grid(70, 12))
    states = [seen(document)[0]]
    for seed in (1, 2):  # as Revert does
        fresh = Document(random_grid(70, 9 + seed, seed=seed))
        document.apply(SwapGrid(fresh.grid, fresh.overview), "Revert")
        states.append(seen(document)[0])
    document.undo()
    document.select((1, 1, 30, 8))
    before = seen(document)
    meanwhile(lambda dialog: user.push(dialog.findChild(QPushButton)))
    user.keys(keys)
    assert seen(document) == before
    for shortcut, index in (("Ctrl+Z", 0), ("Ctrl+Y", 1), ("Ctrl+Y", 2)):
        user.keys(shortcut)
        assert seen(document)[0] == states[index]


def test_an_edit_does_not_overwrite_a_change_that_came_meanwhile(user, meanwhile):
    document = open_tab(user.window, random_grid(70, 12))
    meanwhile(lambda _dialog: document.move_ends((3, 3), (4, 4)))
    user.keys("Z")
    assert "The grid changed meanwhile" in user.error()
    assert (document.grid.width, document.grid.source, len(document.history.done)) == (70, (3, 3), 1)


@pytest.mark.usefixtures("drafts")
def test_an_edit_that_memory_cannot_hold_is_refused(user, monkeypatch):
    document = open_tab(user.window, random_grid(70, 12))
    user.settle()
    monkeypatch.setattr("engine.runtime.cost.ALWAYS_FREE_BYTES", 0)
    monkeypatch.setattr("engine.runtime.cost.free_memory", lambda: 100)
    user.keys("Z")
    assert "not enough memory" in user.error()
    assert not document.modified


def test_a_snapshot_stays_as_it_was_whatever_is_edited_before_it_is_copied(user):
    user.window.core.solving.set_live(False)
    document, taken = open_tab(user.window, random_grid(12, 12, 0.5)), []

    def revert(_user):
        fresh = Document(random_grid(12, 12, seed=5))
        document.apply(SwapGrid(fresh.grid, fresh.overview), "Revert")

    def wall(user):
        user.window.core.commands["tool-wall"].trigger()
        user.drag((2, 2), (6, 2))

    acts = ((1, 1), (9, 1)), wall, revert, ((3, 3), (3, 8)), "H", "Ctrl+A", "Del", *["Ctrl+Z"] * 6, "Ctrl+Y"
    for act in acts:
        grid, snapshot = document.grid, document.snapshot()
        taken.append((snapshot, (grid.bits.tolist(), grid.walls.tolist(), grid.source)))
        if isinstance(act, str):
            user.keys(act)
        else:
            act(user) if callable(act) else user.drag(*act)
    assert len({str(then) for _, then in taken}) >= 6
    for snapshot, then in taken:
        grid = snapshot.copy()
        assert (grid.bits.tolist(), grid.walls.tolist(), grid.source) == then


@pytest.mark.usefixtures("drafts")
def test_a_long_edit_says_how_far_it_is_and_is_cancelled_there(user, monkeypatch):
    document, advance, shown = open_tab(user.window, random_grid(1024, 4)), Monitor.advance, []
    user.window.core.solving.set_live(False)
    before = seen(document)

    def held_half_way(monitor):
        while monitor.progress().fraction == 0.5:
            monitor.check()
            time.sleep(0.005)
        advance(monitor)

    def look():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog) and dialog.value() == 50:
            shown.append(dialog.labelText())
            user.push(dialog.findChild(QPushButton))

    monkeypatch.setattr(Monitor, "advance", held_half_way)
    timer = QTimer(user.window, interval=5)
    timer.timeout.connect(look)
    timer.start()
    user.keys("Z")
    assert shown[0].endswith("\nTurning the arrows")
    assert seen(document) == before


def test_a_long_save_is_asked_about_first(user, monkeypatch, tmp_path):
    user.settle()
    user.picks(path := tmp_path / "a.txt")
    monkeypatch.setattr("engine.runtime.cost.LONG_SECONDS", 0)
    for button, exists in (("Cancel", False), ("Go on", True)):
        with user.answering(button, *["Save a copy"] * exists) as asked:
            user.keys("Ctrl+S")
        assert ("writing the file could take" in asked[0], path.exists()) == (True, exists)
