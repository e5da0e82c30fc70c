import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from engine.generators import KINDS, generate
from gridreach_gui.features.puzzle import generating
from gridreach_gui.features.puzzle.generating import GeneratorDialog
from gridreach_gui.features.puzzle.playing import PlayDialog


@pytest.fixture
def dialog(user):
    user.keys("Ctrl+G")
    return user.dialog(GeneratorDialog)


def type_into(field, value):
    field.selectAll()
    QTest.keyClicks(field, str(value))


def test_the_form_gives_the_grid_that_the_api_does(user, dialog):
    for field, value in [(dialog.form.columns, 14), (dialog.form.rows, 9), (dialog.form.seed, 77)]:
        type_into(field, value)
    QTest.keyClick(dialog.form.fields["puzzle"]["difficulty"], Qt.Key.Key_Up)
    user.push(dialog.form.fields["puzzle"]["unique"])
    user.push(dialog.accept_button)
    user.settle()
    expected, document = (
        generate("puzzle", 14, 9, 77, difficulty=4, unique=False),
        user.window.core.workspace.current,
    )
    assert np.array_equal(document.grid.bits, expected.bits)
    assert (document.name, document.grid.target) == (expected.title, (13, 8))


def test_each_kind_shows_its_own_options_and_picture(user, dialog):
    pictures = set()
    for name, kind in KINDS.items():
        dialog.form.kind.setCurrentText(name)
        user.settle()
        shown = [key for fields in dialog.form.fields.values() for key in fields if fields[key].isVisible()]
        assert shown == [option.name for option in kind.options]
        assert dialog.form.seed.isEnabled() == kind.seeded
        pictures.add(bytes(dialog.preview.picture.image.constBits()))
    assert len(pictures) == len(KINDS)
    assert dialog.preview.remark.text().startswith("One solution")


def test_a_burst_of_changes_is_previewed_once(user, dialog, monkeypatch):
    user.settle()
    seeds, previewed = [], generating._previewed
    monkeypatch.setattr(
        generating, "_previewed", lambda r, *rest: (seeds.append(r.seed), previewed(r, *rest))[1]
    )
    for _ in range(20):
        dialog.form.seed.stepUp()
    user.settle()
    assert seeds == [1, 20]
    assert not dialog.preview.picture.is_stale


def test_a_huge_grid_is_previewed_by_a_sample(user, dialog):
    dialog.form.kind.setCurrentText("rings")
    type_into(dialog.form.columns, 8192)
    user.settle()
    assert dialog.preview.remark.text().startswith("A sample of 1024×2 cells")


def test_closing_during_a_preview_leaves_nothing_behind(user, dialog):
    type_into(dialog.form.columns, 900)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    user.settle()
    user.until(lambda: not user.window.findChildren(GeneratorDialog))
    assert len(user.window.core.workspace.documents) == 1


def test_play_does_not_open_the_grid(user, dialog):
    user.push(dialog.play_button)
    assert np.array_equal(user.dialog(PlayDialog).walk.grid.bits, generate("puzzle", 20, 20).bits)
    assert len(user.window.core.workspace.documents) == 1
