"""The settings and autosaves that a released window left behind still open, whole."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from engine.formats import load
from gridreach_gui.model.document import Document, blank_grid
from gridreach_gui.window import MainWindow
from tests.gui.user import User

FILES = Path(__file__).parents[1] / "released" / "files"


@pytest.fixture
def unshown(state_folder, make_window):
    shutil.copytree(FILES / "state", state_folder)
    window = MainWindow(Document(blank_grid(8, 8)))
    yield window
    make_window.adopt(window)


def test_the_settings_hold(unshown):
    core = unshown.core
    assert (core.appearance.theme.name, core.solving.live) == ("dark", False)
    assert core.recent.paths == [Path("/grids/town.gridreach"), Path("/grids/maze.txt")]
    for view in ("draw", "algorithm"):
        core.workspace.current.set_view(view)
        shown = [unshown.layers.is_shown(name) for name in ("components", "path", "blocks")]
        assert shown == [True, False, view == "algorithm"]
    assert (unshown.width(), unshown.height()) == (790, 700)
    assert (unshown.answer_dock.isHidden(), unshown.layers_dock.isHidden()) == (False, True)


def test_every_layer_keeps_its_name(window):
    released = json.loads((FILES / "layers.json").read_text())["names"]
    assert set(released) <= {layer.name for layer in window.layers.listed()}


def test_the_autosaves_are_restored(unshown, make_window, qtbot):
    with User(make_window.adopt(unshown), qtbot).answering("Restore"):
        unshown.core.autosave.offer_recovery()
    restored = {document.name: document for document in unshown.core.workspace.documents[1:]}
    assert restored["town.gridreach"].path == Path("grids/town.gridreach")
    for name, file in (("town.gridreach", "grid.gridreach"), ("Untitled", "one-way.map")):
        grid, stored = restored[name].grid, load(FILES / file)
        assert np.array_equal(grid.bits, stored.bits)
        assert (grid.source, grid.target, grid.title) == (stored.source, stored.target, stored.title)
        assert restored[name].modified
