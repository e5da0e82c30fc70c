"""The probe, and snapping to streams."""

import networkx as nx
import numpy as np
import pytest

from engine.grid import DX, DY, Grid, clear_border
from gridreach_gui.features.probe.reach import BOTH_WAYS, DOWNSTREAM, REACH, UPSTREAM
from gridreach_gui.model.views import FLOW, VIEWS
from tests.gui.user import SHIFT, legend_keys, open_tab
from tests.oracle import shared_data


def reach_at(user, point, **how):
    user.move(point, **how)
    user.settle()
    return user.window.core.deriver.current(REACH)


def test_the_probe_agrees_with_networkx_in_every_view_and_edits_nothing(window, user):
    rng = np.random.default_rng(3)
    bits = clear_border(np.packbits(rng.random((9, 11, 8)) < 0.22, axis=2)[..., 0])
    graph = nx.empty_graph([(x, y) for y in range(9) for x in range(11)], nx.DiGraph)
    graph.add_edges_from(
        ((x, y), (x + DX[way], y + DY[way]))
        for x, y in list(graph)
        for way in range(8)
        if bits[y, x] >> way & 1
    )
    document = open_tab(window, Grid(bits, (0, 0), (10, 8)))
    user.keys("Q")
    for view in VIEWS:
        document.set_view(view)
        for cell in [(0, 0), *map(tuple, rng.integers(0, 9, (4, 2)).tolist())]:
            reach = reach_at(user, cell)
            below, above = nx.descendants(graph, cell) | {cell}, nx.ancestors(graph, cell) | {cell}
            assert (reach.reached, reach.reaching, reach.both_ways) == tuple(
                map(len, (below, above, below & above))
            )
            for code, cells in (
                (DOWNSTREAM, below - above),
                (UPSTREAM, above - below),
                (BOTH_WAYS, below & above),
            ):
                assert {(x, y) for y, x in np.argwhere(reach.codes.cells == code).tolist()} == cells
        assert "probe" in user.look().drawn
        user.drag((0, 0), (3, 3))
        user.keys("Esc")
    assert (document.edited, document.history.done, document.grid.source) == (False, [], (0, 0))


def test_a_click_holds_the_probe_and_it_follows_edits(window, user):
    document = open_tab(window, Grid(np.array([[1, 17, 17, 0, 0]], np.uint8), (0, 0), (4, 0)))
    document.show_layer("regions", True)
    assert "regions" in user.look().drawn
    user.keys("Q")
    first = reach_at(user, (1, 0))
    assert reach_at(user, (4, 0))[1:] == (1, 1, 1)
    assert reach_at(user, (2, 0)) is first, "cells that reach each other need no new search"
    user.click((2, 0))
    assert reach_at(user, (4, 0))[1:] == (4, 3, 3)
    document.write((2, 0), np.array([[1]], np.uint8))
    assert reach_at(user, (4, 0))[1:] == (2, 3, 1)
    labels = [key.label for key in legend_keys(window, user.look())]
    assert {"probe at 2,0", "only from it: 1 cell", "only to it: 2 cells"} <= set(labels)
    assert "regions" not in user.look().drawn
    user.keys("B")
    assert "probe" not in user.look().drawn
    assert REACH not in document.basis().known


@pytest.mark.parametrize("tool", ["Q", "T"])
def test_clicks_beside_a_real_river_land_on_it(window, user, tool):
    folder = shared_data() / "d8"
    drained = np.loadtxt(folder / "mhm-facc.asc", skiprows=6)
    window.core.opener.open(folder / "mhm-fdir.asc")
    user.until(lambda: window.core.workspace.current.view == FLOW)
    document, scale = window.core.workspace.current, user.look().scale
    window.core.solving.set_live(False)
    user.keys(tool)
    river = np.argwhere(drained > 10_000)[::60, ::-1]
    assert len(river) > 4
    for x, y in river.tolist():
        point = x + 4 / scale, y - 3 / scale
        for modifiers in ({}, {"modifiers": SHIFT}):
            document.preset_ends(None, None)
            user.keys("Esc")
            user.drag(point, **modifiers)
            cell = document.probe if tool == "Q" else document.grid.target
            if modifiers:
                assert cell == pytest.approx(point, abs=1.1)
            else:
                assert drained[cell[1], cell[0]] > 2_500
    if tool == "T":  # taking hold of t moves it nowhere
        user.click(cell)
        assert document.grid.target == cell
