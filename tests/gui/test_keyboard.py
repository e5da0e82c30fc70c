import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gridreach_gui.views.dialogs.shortcuts import ShortcutSheet
from gridreach_gui.views.dialogs.size import NewDialog, ResizeDialog
from tests.gui.arrows import along, arrows_of, column, inside, moved, random_grid, row
from tests.gui.user import MIDDLE, SHIFT, open_tab

Key = Qt.Key


def shift_drag(user, *keys):
    handle = user.window.windowHandle()
    QTest.keyPress(handle, Key.Key_Shift)
    for key in keys:
        QTest.sendKeyEvent(QTest.KeyAction.Press, user.window.canvas, key, "", SHIFT)
    QTest.keyRelease(handle, Key.Key_Shift)


def test_painting_by_keys_alone(user):
    user.keys("Down", "Right")
    shift_drag(user, Key.Key_Right, Key.Key_Right, Key.Key_Down, Key.Key_PageDown)
    assert arrows_of(user.bits) == along((1, 1), (2, 1), (3, 1), (3, 2), (4, 3))
    user.keys("T", "Return", "W", "Home", "Return")
    assert user.window.core.workspace.current.grid.target == (4, 3)
    assert arrows_of(user.bits) == row(1, 1, 3)
    assert len(user.window.core.workspace.current.history.done) == 3


def test_selecting_moving_and_mirroring_by_keys(user):
    user.drag((1, 1), (3, 1), (3, 2))
    user.keys("M")
    shift_drag(user, Key.Key_Right, Key.Key_Right, Key.Key_Down)
    assert user.window.core.workspace.current.selection == (1, 1, 3, 2)
    user.keys("Alt+Down", "Alt+Down", "H")
    assert arrows_of(user.bits) == row(3, 3, 1) | column(1, 3, 4)
    user.keys("Del")
    assert arrows_of(user.bits) == set()


def test_dragging_a_selection_moves_it(user):
    user.drag((1, 1), (3, 1))
    user.keys("M")
    user.drag((1, 1), (3, 2))
    user.drag((2, 1), (4, 3), (5, 5))
    assert (arrows_of(user.bits), user.window.core.workspace.current.selection) == (
        row(5, 4, 6),
        (4, 5, 6, 6),
    )


def test_cut_and_paste_go_through_text(user):
    document = open_tab(user.window, random_grid(10, 8, 0.5, 0.3))
    arrows = arrows_of(user.bits)
    piece = inside(arrows, (1, 1, 3, 4))
    document.select((1, 1, 3, 4))
    user.keys("Ctrl+X")
    assert arrows_of(user.bits) == arrows - piece
    QApplication.clipboard().setText(QApplication.clipboard().text())
    user.move((6, 2))
    user.keys("Ctrl+V")
    pasted = moved(piece, lambda x, y: (x + 5, y + 1))
    assert arrows_of(user.bits) == arrows - piece - inside(arrows, (6, 2, 8, 5)) | pasted


def test_a_piece_too_large_for_text_still_pastes(user, monkeypatch):
    monkeypatch.setattr("gridreach_gui.core.clipboard._MAX_TEXT_CELLS", 10)
    user.drag((1, 1), (3, 1))
    user.keys("Ctrl+C", "Ctrl+Shift+V")
    assert QApplication.clipboard().text() == ""
    assert (len(user.window.core.workspace.documents), arrows_of(user.bits)) == (2, row(1, 1, 3))
    user.window.shut_down()  # such data must not outlive the interpreter
    content = QApplication.clipboard().mimeData()
    assert content is None or content.formats() == []


def test_typed_text_pastes_and_nonsense_is_refused(user):
    QApplication.clipboard().setText("arrows 3x1\n> > .\n")
    user.move((2, 3))
    user.keys("Ctrl+V")
    assert arrows_of(user.bits) == row(3, 2, 4)
    QApplication.clipboard().setText("Dear all,")
    user.keys("Ctrl+V")
    assert "no grid to paste" in user.error()
    assert arrows_of(user.bits) == row(3, 2, 4)


def test_new_and_resize_dialogs(user):
    user.keys("Ctrl+N")
    dialog = user.dialog(NewDialog)
    assert dialog.focusWidget() is dialog.columns
    dialog.columns.setValue(5)
    dialog.rows.setValue(1)
    dialog.pattern.setCurrentText("All west")
    QTest.keyClick(dialog.columns, Key.Key_Return)
    user.settle()
    assert arrows_of(user.bits) == row(0, 4, 0)
    user.keys("Ctrl+R")
    dialog = user.dialog(ResizeDialog)
    dialog.columns.setValue(7)
    dialog.rows.setValue(3)
    user.push(dialog.anchors.button(8))
    user.push(dialog.accept_button)
    assert arrows_of(user.bits) == row(2, 6, 2)


@pytest.mark.parametrize("focus", ["canvas", "button", "spin box", "combo box", "check box"])
def test_space_pans_whatever_has_the_focus(user, focus):
    window, panel = user.window, user.unfold(user.window.answer_panel)
    widgets = {"button": panel.solve_button, "spin box": panel.block_size, "combo box": panel.engine}
    {**widgets, "canvas": window.canvas, "check box": panel.live}[focus].setFocus()
    before = window.canvas.camera.pixel(3, 2)
    QTest.keyPress(window.windowHandle(), Key.Key_Space)
    user.press((2, 2))
    user.move((3, 2))
    user.release((2, 2))
    QTest.keyRelease(window.windowHandle(), Key.Key_Space)
    assert window.canvas.camera.pixel(2, 2) == before
    assert (arrows_of(user.bits), window.core.solving.live, QApplication.activePopupWidget()) == (
        set(),
        True,
        None,
    )
    user.drag((1, 1), (2, 1))
    assert arrows_of(user.bits) == row(1, 1, 2)


def test_the_middle_button_pans_the_wheel_zooms_at_the_pointer_and_ctrl_0_fits(user):
    canvas = user.window.canvas
    fitted, spot = canvas.camera.view, canvas.camera.pixel(5, 2)
    user.wheel((5, 2), 2)
    assert canvas.camera.view.scale > 1.4 * fitted.scale
    assert (canvas.camera.pixel(5, 2) - spot).manhattanLength() <= 2
    spot = canvas.camera.pixel(4, 3)
    user.press((5, 2), MIDDLE)
    user.move((4, 3))
    user.release((5, 2), MIDDLE)
    assert (canvas.camera.pixel(5, 2) - spot).manhattanLength() <= 2
    user.keys("Ctrl+0")
    assert canvas.camera.view == fitted


def test_a_slow_pinch_adds_up(user):
    open_tab(user.window, random_grid(100, 100))
    before = user.window.canvas.camera.view.scale
    for _ in range(70):
        user.pinch((50, 50), 0.01)
    assert user.window.canvas.camera.view.scale == pytest.approx(2 * before, abs=1)


def test_the_status_bar_names_the_cell(user):
    user.drag((5, 2), (6, 2))
    user.move((5, 2))
    assert user.window.status.cell.text().split() == ["5,2", "→"]


def test_no_two_commands_share_a_key_and_the_sheet_lists_them_all(user):
    actions = [action for action in user.window.core.commands.all() if action.shortcuts()]
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert sorted(keys) == sorted(set(keys))
    assert "" not in keys
    user.keys("F1")
    lines = user.dialog(ShortcutSheet).sheet.toPlainText().splitlines()
    native = QKeySequence.SequenceFormat.NativeText
    assert {action.shortcut().toString(native) for action in actions} <= set(lines)


@pytest.mark.parametrize("key", [Key.Key_Return, Key.Key_Enter, Key.Key_Escape])
def test_the_tool_keys_work_again_after_a_field(user, key):
    user.settle()
    field = user.unfold(user.window.answer_panel).block_size
    field.setFocus()
    field.selectAll()
    user.keys("3")
    QTest.keyClick(user.window.windowHandle(), key)
    user.qtbot.wait(1)
    user.keys("E")
    assert (user.window.tools.current.name, user.window.core.workspace.current.block_size) == ("eraser", 3)
