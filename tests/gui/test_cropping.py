"""What a smaller size does to s, t and the questions."""

from dataclasses import replace

import pytest

from engine.grid import NamedQuestion
from gridreach_gui.views.dialogs.base import Dialog
from tests.gui.arrows import open_grid
from tests.gui.user import open_tab

QUESTIONS = (
    NamedQuestion("inside", (0, 0), (3, 3), True),
    NamedQuestion("half out", (3, 3), (4, 3), True),
    NamedQuestion("<b>out", (7, 7), (5, 6), False),
)


def resize(user, side):
    user.keys("Ctrl+R")
    dialog = user.dialog(Dialog)
    dialog.columns.setValue(side)
    dialog.rows.setValue(side)
    user.push(dialog.accept_button)
    user.settle()


@pytest.fixture
def document(user):
    return open_tab(user.window, replace(open_grid(8, 8), questions=QUESTIONS))


def test_cropping_drops_the_questions_that_it_cuts_and_undo_brings_them_back(user, document):
    notice = user.window.notice
    resize(user, 4)
    assert (document.grid.questions, document.grid.target) == (QUESTIONS[:1], (3, 3))
    assert notice.label.text() == (
        "Dropped 2 questions with an end outside the new size: “half out”, “<b>out”. "
        "Moved t to the nearest cell that is left."
    )
    assert notice.offers["undo"].text() == "Undo resize"
    user.push(notice.offers["undo"])
    user.settle()
    assert (document.grid.questions, document.grid.target, notice.isVisible()) == (QUESTIONS, (7, 7), False)


def test_cropping_names_both_ends_when_it_moves_both(user):
    document = open_tab(user.window, replace(open_grid(8, 8), source=(6, 0), target=(7, 7)))
    resize(user, 4)
    assert document.notice.text == "Moved s and t to the nearest cell that is left."


def test_growing_drops_nothing(user, document):
    resize(user, 12)
    assert (document.grid.width, document.grid.questions, document.notice.text) == (12, QUESTIONS, "")
