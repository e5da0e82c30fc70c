"""Stepping through PlanarReach on the canvas."""

import re

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from engine.grid import SIDES, Grid
from engine.paper.overlay import RIM
from engine.trace import search as tracing
from gridreach_gui.features.inspector.recursion_tree import node_places
from gridreach_gui.features.inspector.search_panel import SearchPanel
from gridreach_gui.views.export.canvas import export_canvas
from gridreach_gui.views.export.page import Layout
from tests.gui.user import LEFT, open_tab
from tests.oracle import digraph


@pytest.fixture
def panel(user):
    user.keys("Ctrl+Shift+I")
    user.settle()
    return user.window.findChild(SearchPanel)


def drawn(window):
    return [layer.name for layer in window.layers.drawn(window.canvas.frame())]


def test_the_steps_go_from_s_to_the_verdict(user, panel):
    window = user.window
    reached = nx.descendants(digraph(user.bits), (2, 2)) | {(2, 2)}
    assert (17, 13) in reached
    said, pictures = [], []
    for number in range(panel.step.replay.steps):
        step = panel.step
        assert step.number == number
        overlay, risen = step.search.overlay, step.risen[0]
        assert set(map(tuple, overlay.positions[risen[overlay.kinds[risen] == RIM]].tolist())) <= reached
        assert step.in_region[step.separator].all()
        assert not step.in_region[step.outer_separators].any()
        assert (step.in_region[risen] | np.isin(risen, step.outer_separators)).all() or number == 0
        said.append(panel.sentence.text())
        assert re.fullmatch(r"[^.]+\.", said[-1])
        pictures.append(window.canvas.grab().toImage())
        assert number == 0 or pictures[-1] != pictures[-2]
        user.keys("Right")
    stats = window.core.workspace.current.answer.result.stats
    assert (
        f"all {stats['gadget_vertices']:,} gadget vertices at {stats['top_separator']} separator" in said[1]
    )
    assert sum("search directly" in sentence for sentence in said) == stats["leaf_searches"]
    assert said[-1].endswith("so s reaches t.")
    assert window.core.workspace.current.cursor == (2, 2)


def test_it_has_the_canvas_only_while_it_is_open(user, panel):
    user.keys("3")
    user.settle()
    assert "search-tokens" in drawn(user.window)
    assert "separator" not in drawn(user.window)
    assert user.window.height() == 720
    user.keys("K", "Esc", "Right")
    assert not panel.isVisible()
    assert not panel.transport.playing
    assert "search-tokens" not in drawn(user.window)
    assert "separator" in drawn(user.window)
    assert user.window.core.workspace.current.cursor == (3, 2)


def test_an_edit_withdraws_the_trace_at_once_and_brings_a_new_one(user, panel):
    user.keys("End")
    user.window.core.workspace.current.write((15, 10), np.zeros((6, 6), np.uint8))
    assert panel.step is None
    assert not panel.transport.isEnabled()
    user.settle()
    user.keys("End")
    assert not nx.has_path(digraph(user.bits), (2, 2), (17, 13))
    assert panel.sentence.text().endswith("so s does not reach t.")
    user.keys("T")
    user.drag((17, 13), (3, 3))
    user.settle()
    assert panel.step.search.reachable == nx.has_path(digraph(user.bits), (2, 2), (3, 3))


def test_it_says_why_there_is_little_to_see(user, panel, monkeypatch):
    document = open_tab(user.window, Grid(np.full((30, 30), SIDES, np.uint8)))
    assert panel.sentence.text() == "Place s and t to see the search."
    document.move_ends((2, 2), (3, 3))
    user.settle()
    assert "PlanarReach is not needed" in panel.sentence.text()
    user.window.canvas.grab()
    monkeypatch.setattr(tracing, "MOST_VISITS", 2)
    document.move_ends((2, 2), (28, 28))
    user.settle()
    user.keys("End")
    assert "too many to record" in panel.sentence.text()


def test_a_step_is_exported_with_its_legend(user, panel, tmp_path):
    user.keys("Right", "Right")
    window = user.window
    export_canvas(
        tmp_path / "step.svg",
        window.core.workspace.current,
        window.layers,
        window.core.appearance.theme,
        Layout(),
    )
    text = (tmp_path / "step.svg").read_text(encoding="utf-8")
    assert ">outer separator<" in text
    assert ">top separator<" not in text
    assert "<image" not in text


def test_the_tree_shows_the_current_node_and_the_separators_held(user, panel):
    search = panel.step.search
    number, visit = next((n, visit) for n, visit in enumerate(search.visits, 1) if visit.is_leaf)
    place = QPointF(*node_places(panel.step.replay.nodes, *panel.tree.size().toTuple())[visit.node]).toPoint()
    QTest.mouseClick(panel.tree, LEFT, pos=place)
    assert (panel.transport.position, panel.step.node) == (number, visit.node)
    waiting = [earlier.node for earlier in search.visits[: number - 1]]  # no call has returned yet
    assert panel.step.held == {node: np.count_nonzero(search.home == node) for node in waiting}
    assert panel.step.held[1] == user.settle().result.stats["top_separator"]
    assert f"Holding {sum(panel.step.held.values())} separator vertices" in panel.tree.accessibleDescription()


def test_every_switch_on_offer_changes_the_replay(user, panel):
    user.keys("3")
    user.look()
    window, switches = user.window, user.unfold(user.window.layers_panel).switches
    offered = [name for name, switch in switches.items() if switch.isVisible() and switch.isChecked()]
    assert {"arrows", "search-edges", "search-tokens"} < set(offered)
    assert not window.core.commands["layer-separator"].isEnabled()
    leaf = next(n for n, visit in enumerate(panel.step.search.visits, 1) if visit.is_leaf)
    for name in set(offered) - {"work"}:  # which shows only while a solve runs
        panel.transport.slider.setValue(panel.step.replay.steps if name == "search-path" else leaf)
        before = window.canvas.grab().toImage()
        user.push(switches[name])
        assert window.canvas.grab().toImage() != before, name
        user.push(switches[name])
    user.keys("Ctrl+Shift+I")
    assert not switches["search-edges"].isVisible()
    assert switches["separator"].isVisible()
