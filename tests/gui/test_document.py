from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from engine.grid import Grid
from engine.runtime.monitor import Monitor
from gridreach_gui.core.files.watching import reload
from gridreach_gui.model import history, links, selection
from gridreach_gui.model.document import Document
from gridreach_gui.model.patterns import pattern
from gridreach_gui.model.pyramid import Overview, openness
from gridreach_gui.model.route import Route
from gridreach_gui.model.tab_file import TabFile
from gridreach_gui.model.transforms import Mirror, Reverse, Rotate
from gridreach_gui.tools.fill import area_around
from tests.gui.arrows import arrows_of, inside, moved, open_grid, random_grid
from tests.oracle import digraph


def relink(grid, chosen, rule):
    (stroke := links.Stroke(grid)).change(chosen, rule)
    return stroke.take_edit()


def king(width=7, height=5, seed=0):
    return Document(random_grid(width, height, 0.5, 0.3, seed))


def state(document):
    return (
        document.grid.bits.tolist(),
        document.grid.source,
        document.grid.target,
        document.grid.walls.tolist(),
    )


@pytest.mark.parametrize(
    ("transform", "where"),
    [
        (Mirror(left_right=True), lambda x, y: (6 - x, y)),
        (Mirror(left_right=False), lambda x, y: (x, 4 - y)),
        (Rotate(clockwise=True), lambda x, y: (4 - y, x)),
        (Rotate(clockwise=False), lambda x, y: (y, 6 - x)),
    ],
)
def test_a_transform_turns_the_arrows_with_the_cells(transform, where):
    document = king()
    before, arrows = state(document), arrows_of(document.grid.bits)
    selection.transform(document, transform, "Turn")
    assert arrows_of(document.grid.bits) == moved(arrows, where)
    assert (document.grid.source, document.grid.target) == (where(0, 0), where(6, 4))
    document.undo()
    assert state(document) == before


def test_a_reload_brings_its_overview_along_and_undo_brings_back_the_old_one():
    document, fresh = king(200, 130), king(150, 140, seed=1)
    old, new = document.overview, fresh.overview
    fresh.set_file(TabFile(Path("a.gridreach")))
    reload(document, fresh, "Reload")
    assert document.overview is new
    document.undo()
    assert document.overview is old
    document.redo()
    assert (document.overview, document.overview.cells is document.grid.bits) == (new, True)


def test_reversing_turns_every_arrow_round():
    document = king()
    reversed_graph = digraph(document.grid.bits).reverse()
    selection.transform(document, Reverse(), "Reverse")
    assert arrows_of(document.grid.bits) == set(reversed_graph.edges)


@pytest.mark.parametrize("anchor", [(0, 0), (1, 1), (2, 0), (2, 2)])
@pytest.mark.parametrize("size", [(3, 3), (11, 9), (3, 9), (1, 1)])
def test_resizing_keeps_the_anchored_part_and_undo_restores_the_rest(size, anchor):
    document = king()
    before, arrows = state(document), arrows_of(document.grid.bits)
    selection.resize(document, *size, anchor)
    dx, dy = (size[0] - 7) * anchor[0] // 2, (size[1] - 5) * anchor[1] // 2
    assert document.grid.bits.shape == size[::-1]
    assert arrows_of(document.grid.bits) == inside(
        moved(arrows, lambda x, y: (x + dx, y + dy)), document.bounds
    )
    assert all(0 <= x < size[0] and 0 <= y < size[1] for x, y in state(document)[1:3])
    document.undo()
    assert state(document) == before


def test_a_moved_selection_uncovers_what_it_passed_over():
    document = king(14, 6)
    arrows = arrows_of(document.grid.bits)
    piece = inside(arrows, (1, 1, 3, 3))
    document.select((1, 1, 3, 3))
    for _ in range(8):
        selection.move_selection(document, 1, 0)
    expected = arrows - piece - inside(arrows, (9, 1, 11, 3)) | moved(piece, lambda x, y: (x + 8, y))
    assert arrows_of(document.grid.bits) == expected


def test_a_selection_carries_its_ends_and_stops_at_the_border():
    document = king()
    document.select((0, 0, 2, 1))
    selection.move_selection(document, 50, 1)
    assert (document.selection, document.grid.source, document.grid.target) == ((4, 1, 6, 2), (4, 1), (6, 4))


def test_four_quarter_turns_of_an_oblong_selection_change_nothing():
    document = king(12, 12)
    before = state(document)
    document.select((3, 4, 7, 5))
    for turn in range(4):
        selection.transform(document, Rotate(clockwise=True), "Rotate")
        assert (state(document) == before) == (turn == 3)


def test_undo_and_redo_retrace_a_random_session():
    rng, document = np.random.default_rng(5), king(9, 8)
    states = [state(document)]

    def cell():
        return int(rng.integers(document.grid.width)), int(rng.integers(document.grid.height))

    edits = [
        lambda: document.apply(relink(document.grid, links.around(cell(), document.bounds), links.flip)),
        lambda: document.move_ends(cell(), cell()),
        lambda: selection.resize(
            document, *rng.integers(1, 12, 2).tolist(), tuple(rng.integers(0, 3, 2).tolist())
        ),
        lambda: selection.paste(document, random_grid(4, 3, seed=len(states)), cell()),
        lambda: selection.transform(document, Rotate(clockwise=True), "Rotate"),
        lambda: selection.transform(document, Reverse(), "Reverse"),
        lambda: document.selection and selection.move_selection(document, 1, -1),
        lambda: selection.clear(document),
        lambda: document.select(None),
    ]
    while len(states) < 200:
        edits[rng.integers(len(edits))]()
        if len(document.history.done) == len(states):
            states.append(state(document))
        assert state(document) == states[-1]
    for expected in states[-2::-1]:
        document.undo()
        assert state(document) == expected
    assert not document.modified
    for expected in states[1:]:
        document.redo()
        assert state(document) == expected


def test_undo_stores_changes_and_not_grids():
    document = Document(open_grid(1000, 1000))
    far_apart = [((0, 0), (1, 0)), ((998, 999), (999, 999))]
    document.apply(relink(document.grid, far_apart, links.erase))
    patch = document.grid.bits.copy()
    patch[500, 500] = 0
    document.write((0, 0), patch)
    for transform in (Rotate(clockwise=True), Mirror(left_right=True), Reverse()):
        document.transform(transform, "Turn")
    selection.resize(document, 1200, 1000, (1, 1))
    assert len(document.history.done) == 6
    assert document.history.nbytes < 100


def test_the_oldest_steps_go_when_the_history_is_full(monkeypatch):
    monkeypatch.setattr(history, "BYTE_BUDGET", 250)
    document = Document(Grid(np.zeros((10, 10), np.uint8)))
    for name in ("east", "south", "west", "north"):
        selection.paste(document, Grid(pattern(name, document.bounds)), (0, 0))
    for _ in range(4):
        document.undo()
    assert {(h[0] - t[0], h[1] - t[1]) for t, h in arrows_of(document.grid.bits)} == {(0, 1)}
    assert document.modified


def test_a_step_that_fails_leaves_no_trace():
    document = king()
    before = state(document)

    def fail():
        with document.step("Broken"):
            document.transform(Rotate(clockwise=True), "Rotate")
            raise MemoryError

    with pytest.raises(MemoryError):
        fail()
    assert (state(document), document.modified) == (before, False)


def test_the_overview_follows_edits():
    document = Document(random_grid(301, 533))
    rng = np.random.default_rng(1)
    for seed in range(20):
        selection.paste(document, random_grid(17, 9, seed=seed), tuple(rng.integers(0, 533, 2).tolist()))
    fresh = Overview(document.grid)
    for level in range(fresh.top_level + 1):
        assert (
            document.overview.window(level, document.bounds) == fresh.window(level, document.bounds)
        ).all()
    exact = (
        (openness(document.grid.bits) * ~document.grid.walls)[:532, :300]
        .reshape(133, 4, 75, 4)
        .mean(axis=(1, 3))
    )
    assert abs(fresh.window(2, (0, 0, 299, 531)) - exact).max() <= 2


def test_a_random_pattern_is_the_same_however_it_is_cut():
    whole = pattern("random", (0, 0, 299, 199), seed=4)
    assert (pattern("random", (100, 120, 270, 140), seed=4) == whole[120:141, 100:271]).all()
    assert (pattern("random", (0, 0, 299, 199), seed=5) != whole).any()


def test_a_fill_spreads_over_a_linked_area_or_over_walls():
    bits = Document(random_grid(12, 10, 0.12, 0.02)).grid.bits
    graph = digraph(bits).to_undirected()
    walls = nx.grid_2d_graph(12, 10).subgraph(nx.isolates(graph))
    for cell in graph:
        expected = nx.node_connected_component(walls if cell in walls else graph, cell)
        assert {
            (x, y) for y, x in np.argwhere(area_around(Grid(bits), cell, Monitor()).mask).tolist()
        } == expected


def test_a_route_gives_exactly_the_stretches_in_view():
    stairs = np.array([((step + 1) // 2, step // 2) for step in range(3000)])
    found = Route(stairs, (1501, 1501), Monitor()).segments((700, 700, 710, 710), tolerance=0.5)
    wanted = {
        (*a, *b) for a, b in zip(stairs.tolist(), stairs[1:].tolist(), strict=False) if 700 <= a[1] <= 710
    }
    assert wanted <= {tuple(row) for row in found.tolist()}
    assert len(found) < len(wanted) + 10
    assert len(Route(stairs, (1501, 1501), Monitor()).segments((0, 0, 1500, 1500), tolerance=16)) < 200
