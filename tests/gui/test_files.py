import errno
import json
import os
import threading

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QLineEdit, QMessageBox, QProgressDialog

import engine.formats
from engine.formats import save
from gridreach_gui.core.examples import examples
from gridreach_gui.paths import RESOURCES
from gridreach_gui.views.dialogs.gallery import Gallery
from gridreach_gui.views.dialogs.graph_export import GraphDialog
from gridreach_gui.views.dialogs.reading import AmbiguousDialog
from tests.gui.arrows import arrows_of, both_ways, column, open_grid, random_grid, row
from tests.gui.user import open_tab
from tests.oracle import digraph, shared_data


def names(user):
    return [document.name for document in user.window.core.workspace.documents]


def open_file(user, path):
    user.window.core.opener.open(path)
    user.settle()
    return user.window.core.workspace.current


def test_saving_through_the_real_dialog_and_opening_again(user, tmp_path):
    def type_a_name():
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QFileDialog):
            QTimer.singleShot(5, type_a_name)
            return
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "mine"))
        dialog.accept()

    user.drag((1, 1), (4, 1))
    assert user.window.tabs.tabText(0) == "Untitled •"
    QTimer.singleShot(0, type_a_name)
    user.keys("Ctrl+S")
    assert user.window.tabs.tabText(0) == "mine.gridreach"
    user.drag((4, 1), (4, 3))
    user.keys("Ctrl+S")  # a slow save shows its progress, and the window must be activated again
    user.keys("Ctrl+W")
    assert names(user) == ["Untitled"]
    recent = user.window.menus.menu("File/Open recent")
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    user.settle()
    assert (names(user), arrows_of(user.bits)) == (["mine.gridreach"], row(1, 1, 4) | column(4, 1, 3))


def test_a_failed_save_keeps_the_old_file_and_the_modified_mark(user, tmp_path, monkeypatch):
    def disk_is_full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    save(open_grid(8, 8), path := tmp_path / "a.gridreach")
    old, document = path.read_bytes(), open_file(user, path)
    user.drag((1, 1), (4, 1))
    monkeypatch.setattr(os, "fsync", disk_is_full)
    with user.answering("Save"):
        user.keys("Ctrl+W")
    assert "No space left" in user.error()
    assert (path.read_bytes(), document.modified, user.window.core.workspace.current) == (old, True, document)


def test_a_format_that_would_lose_something_says_so(user, tmp_path):
    user.drag((1, 1), (4, 1))
    user.picks(path := tmp_path / "a.npy")
    with user.answering("Cancel") as asked:
        user.keys("Ctrl+Shift+S")
    assert "cannot hold the source, the target or 60 floor cells with no arrows" in asked[0]
    assert not path.exists()
    with user.answering("Save a copy"):
        user.keys("Ctrl+Shift+S")
    assert (arrows_of(np.load(path)), user.window.core.workspace.current.modified) == (row(1, 1, 4), True)


def test_a_slow_save_can_be_cancelled(user, tmp_path, monkeypatch):
    def never_done(_grid, _path, monitor):
        while not threading.Event().wait(0.002):
            monitor.check()

    monkeypatch.setattr(engine.formats, "save", never_done)
    user.drag((1, 1), (4, 1))
    user.picks(tmp_path / "a.gridreach")
    with user.answering("Cancel", kind=QProgressDialog):
        user.keys("Ctrl+S")
    assert user.window.core.workspace.current.modified


def test_closing_asks_before_losing_work(user):
    user.drag((1, 1), (4, 1))
    with user.answering("Cancel"):
        assert not user.window.close()
    assert arrows_of(user.bits) == row(1, 1, 4)
    with user.answering("Discard"):
        assert user.window.close()


@pytest.mark.parametrize("content", [b"", b"gridreach 99\n", b"\x00\xff" * 50, None])
def test_a_bad_file_gets_one_message_and_changes_nothing(user, tmp_path, content):
    user.drag((1, 1), (4, 1))
    path = tmp_path / "bad.gridreach"
    if content is not None:
        path.write_bytes(content)
    user.window.core.opener.open(path)
    assert str(path) in user.error()
    user.settle()
    assert (names(user), arrows_of(user.bits)) == (["Untitled"], row(1, 1, 4))
    assert not any(box.isVisible() for box in user.window.findChildren(QMessageBox))


def test_a_dropped_file_opens_once(user, tmp_path):
    save(random_grid(5, 4), path := tmp_path / "dropped.gridreach")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path)] * 2)
    rest = Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for _ in range(2):
        middle = QPointF(user.window.rect().center())
        QApplication.sendEvent(user.window, entering := QDragEnterEvent(middle, *rest))
        assert entering.isAccepted()
        QApplication.sendEvent(user.window, QDropEvent(middle, *rest))
        user.settle()
    assert names(user) == ["Untitled", "dropped.gridreach"]


def test_opening_shows_progress_leaves_the_window_usable_and_can_be_cancelled(user, tmp_path, monkeypatch):
    def never_done(_path, monitor):
        monitor.begin("reading", 2)
        monitor.advance()
        while not threading.Event().wait(0.002):
            monitor.check()

    user.settle()
    monkeypatch.setattr("engine.formats.readers.attempt", never_done)
    status = user.window.status
    user.window.core.opener.open(tmp_path / "vast.txt")
    user.until(lambda: status.activity.text() == "Opening vast.txt…" and status.progress.value() == 500)
    user.drag((1, 1), (4, 1))
    user.push(status.stop)
    user.settle()
    assert (names(user), arrows_of(user.bits)) == (["Untitled"], row(1, 1, 4))


def test_an_ambiguous_file_is_asked_about_with_a_preview(user, tmp_path):
    (path := tmp_path / "table.txt").write_text("1 1 1\n0 0 0\n1 1 1\n")
    readings, pictures = [], []
    for choice in range(2):
        user.window.core.opener.open(path)
        dialog = user.dialog(AmbiguousDialog)
        user.push(list(dialog.choices.values())[choice])
        user.settle()
        pictures.append(dialog.preview.whole.pixmap().toImage())
        user.push(dialog.accept_button)
        user.settle()
        readings.append(arrows_of(user.bits))
        user.keys("Ctrl+W")
    assert sorted(readings, key=len) == [both_ways(row(1, 0, 2)), both_ways(row(0, 0, 2) | row(2, 0, 2))]
    assert pictures[0] != pictures[1]


def test_a_readers_notes_are_shown_with_their_tab(user):
    path = shared_data() / "micromouse" / "apec2019.txt"
    open_file(user, path)
    assert engine.formats.read(path).notes[0] in user.window.notice.label.text()
    user.keys("Ctrl+Tab")
    assert not user.window.notice.isVisible()


def test_names_and_titles_stay_text(user, tmp_path):
    grid, name = open_grid(3, 3), "<b>R&D [*].gridreach"
    grid.title = "<h1>big</h1>"
    save(grid, tmp_path / name)
    open_file(user, tmp_path / name)
    window = user.window
    assert window.tabs.tabText(1) == "<b>R&&D [*].gridreach"
    assert window.windowHandle().title().startswith(name)
    assert "&lt;h1&gt;big" in window.tabs.tabToolTip(1)
    window.core.workspace.current.notify(name)
    window.core.opener.open(tmp_path / "<img src=x>.txt")
    user.dialog(QMessageBox)
    labels = [label for label in window.findChildren(QLabel) if "<" in label.text()]
    assert len(labels) >= 2
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


@pytest.mark.parametrize("graph", ["grid", "circle", "gadget"])
def test_exporting_a_graph(user, tmp_path, graph):
    open_tab(user.window, random_grid(9, 9)).configure("gadget", 4)
    user.picks(path := tmp_path / "graph.json")
    user.keys("Ctrl+Shift+E")
    dialog = user.dialog(GraphDialog)
    user.push(dialog.choices[graph])
    user.push(dialog.accept_button)
    user.settle()
    exported = nx.node_link_graph(json.loads(path.read_text()))
    if graph == "grid":
        assert exported.number_of_edges() == digraph(user.bits).number_of_edges()
    else:
        assert len(exported.graph["blocks"]) == 4
        assert (len(exported) == 45) == (graph == "circle")  # the rim cells alone


def test_every_example_opens_from_the_gallery_and_is_answered_rightly(user):
    listed = examples()
    assert {example.file for example in listed} == {
        file.name for file in RESOURCES.glob("examples/*.gridreach")
    }
    for index, example in enumerate(listed):
        user.keys("Ctrl+Shift+O")
        gallery = user.dialog(Gallery)
        gallery.list.setCurrentRow(index)
        user.push(gallery.accept_button)
        answer, grid = user.settle(), user.window.core.workspace.current.grid
        assert answer.result.reachable == nx.has_path(digraph(grid.bits), grid.source, grid.target)
        assert user.window.notice.label.text() == example.shows
        frame, wanted = user.look(), {name for name, shown in example.layers.items() if shown}
        assert (frame.document.view, wanted - frame.drawn, wanted & set(frame.remarks)) == (
            example.view,
            set(),
            set(),
        )


def test_the_layout_the_layers_and_the_theme_are_remembered(user, make_window):
    window = user.window
    window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, window.answer_dock)
    window.layers_dock.close()
    user.keys("Alt+2", "L")
    window.core.commands["theme-dark"].trigger()
    window.close()
    again = make_window()
    assert again.dockWidgetArea(again.answer_dock) == Qt.DockWidgetArea.LeftDockWidgetArea
    assert (again.layers_dock.isVisible(), again.layers.is_shown("path")) == (False, False)
    assert (again.core.appearance.theme.name, again.core.solving.live) == ("dark", False)
