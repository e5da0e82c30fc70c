"""`strict` and `planar` against networkx, with their limits forced low so that every fallback runs."""

from functools import partial
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from engine import Grid, Monitor
from engine.generators import generate
from engine.paper.blocks import partition
from engine.paper.reach import planar_reach
from engine.paper.reach.forgetful.gadgets import Limits
from engine.paper.reach.forgetful.walk import cut_out_loops
from engine.paper.reach.output import BackwardPath
from engine.runtime.jit import uncompiled
from engine.runtime.meter import Meter
from engine.runtime.query import answer
from engine.solvers import planar, strict
from tests.oracle import assert_is_path, digraph, random_bits

ROOMY = Limits(
    bitmap_cells=10**6,
    tile_cells=10**6,
    labels=10**4,
    spare_labels=5000,
    leaf_weight=60,
    curve_corners=10**4,
    waiting_tokens=99,
    tokens=999,
    fewest_events=2,
    cut_vertices=10**6,
)


def assert_agrees(search, bits, block_size, rng, questions):
    graph = digraph(bits)
    cells = list(graph)
    for question in range(questions):
        source = cells[rng.integers(len(cells))]
        # Every other target is one that can be reached, so that paths are tested too.
        choices = sorted(nx.descendants(graph, source) | {source}) if question % 2 else cells
        target = choices[rng.integers(len(choices))]
        result = answer(search, Grid(bits), source, target, block_size, True, None, Meter())
        assert result.reachable == nx.has_path(graph, source, target)
        if result.reachable:
            assert_is_path(bits, result.path, source, target)


def random_grid(rng, sides):
    width, height = rng.choice(sides, 2)
    return random_bits(rng, width, height, rng.uniform(0.5, 0.8), rng.choice([0, 0, 0, 0.03, 0.2]))


@pytest.mark.parametrize("seed", range(80))
def test_strict_on_any_shape_block_size_and_leaf_size(seed):
    rng = np.random.default_rng(seed)
    limits = ROOMY._replace(
        leaf_weight=int(rng.choice([25, 60, 10**6])), tile_cells=int(rng.choice([4, 20, 999]))
    )
    bits = random_grid(rng, [1, 2, 5, 13, 22])
    assert_agrees(partial(strict.search, limits=limits), bits, int(rng.choice([1, 3, 5, 8, 30])), rng, 6)


@pytest.mark.parametrize(
    "limit",
    [
        {"bitmap_cells": 0, "tile_cells": 12},
        {"labels": 23},
        {"spare_labels": 0},
        {"curve_corners": 0},
        {"tokens": 0},
        {"waiting_tokens": 0},
        {"leaf_weight": 1},
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_strict_is_right_when_something_does_not_fit(limit, seed):
    rng = np.random.default_rng(seed)
    bits = random_bits(rng, 13, 12, 0.65)
    assert_agrees(partial(strict.search, limits=ROOMY._replace(**limit)), bits, 6, rng, 4)


@pytest.mark.parametrize("diagonals", [0, 0.04])
def test_strict_floods_blocks_wider_than_a_word(diagonals):
    rng = np.random.default_rng(1)
    bits = random_bits(rng, 290, 7, 0.8, diagonals) & np.uint8(255 ^ 8 ^ 128)
    assert_agrees(partial(strict.search, limits=ROOMY._replace(leaf_weight=300)), bits, 140, rng, 8)


@pytest.mark.parametrize("seed", range(60))
def test_planar_on_any_shape_and_leaf_size(seed):
    rng = np.random.default_rng(seed)
    search = partial(planar.search, leaf_cells=int(rng.choice([4, 9, 40])))
    assert_agrees(search, random_grid(rng, [1, 2, 5, 13, 22]), None, rng, 6)


@pytest.mark.parametrize("patience", [0, 0.05])
@pytest.mark.parametrize("kind", ["spiral", "maze", "random"])
def test_the_universal_sequence_finds_every_tour_whenever_it_takes_over(kind, patience, monkeypatch):
    monkeypatch.setattr("engine.paper.reach.forgetful.search._PATIENCE_PER_CELL", patience)
    rng, bits = np.random.default_rng(2), generate(kind, 13, 13, seed=1).bits
    assert_agrees(partial(planar.search, leaf_cells=20), bits, None, rng, 6)
    assert_agrees(partial(strict.search, limits=ROOMY._replace(leaf_weight=30)), bits, 4, rng, 4)


def test_budgets_follow_the_universal_sequence_once_patience_is_spent():
    graph = SimpleNamespace(clock=0, patience=5)
    budgets = planar_reach._budgets(graph, 2)
    assert [next(budgets) for _ in range(20)] == [2] * 20
    graph.clock = 5
    assert [2**exponent for exponent in budgets] == [1, 2, 1, 4, 1, 2, 1]


def test_a_path_that_keeps_crossing_the_separators_is_not_searched_over_and_over():
    grid = generate("spiral", 200, 200)
    tile = 20
    result = answer(
        partial(planar.search, leaf_cells=tile**2), grid, grid.source, grid.target, None, False, None, Meter()
    )
    assert result.reachable
    # About one for each tile that it enters.
    assert result.stats["leaf_searches"] <= 4 * grid.bits.size / tile


def test_strict_is_right_with_wide_keys_and_a_flow_that_starts_too_small(monkeypatch):
    monkeypatch.setattr("engine.paper.reach.forgetful.tours._NARROW_KEYS", 0)
    monkeypatch.setattr("engine.paper.reach.forgetful.gadgets._FLOW_ROOMS", (0.01, 0.1, 1))
    rng = np.random.default_rng(3)
    with uncompiled():
        assert_agrees(partial(strict.search, limits=ROOMY), random_bits(rng, 13, 12, 0.7), 6, rng, 4)


def test_a_block_equal_to_the_one_in_memory_is_not_built_again_but_one_that_differs_by_an_arrow_is():
    bits = np.full((7, 61), 1, np.uint8)
    search = partial(strict.search, limits=ROOMY._replace(leaf_weight=10**6))
    whole = answer(search, Grid(bits), (0, 3), (60, 3), 6, False, None, Meter())
    assert (whole.reachable, whole.stats["gadgets_built"]) == (True, 1)
    for x, y in [(33, 3), (36, 3), (33, 0), (35, 6)]:
        broken = bits.copy()
        broken[y, x] = 0
        assert not answer(search, Grid(broken), (0, y), (60, y), 6, False, None, Meter()).reachable


def leaky_lanes(rng, side):
    """Lanes with a few stray arrows, so that short tours fork, meet, and mix with long ones."""
    grid = generate(rng.choice(["spiral", "rings", "serpentine", "hilbert", "maze"]), side, side, seed=1)
    return Grid(
        grid.bits | random_bits(rng, side, side, rng.choice([0, 0.01, 0.05])), grid.source, grid.target
    )


def solved(grid, block_size, limits):
    search = partial(strict.search, limits=limits)
    return answer(search, grid, grid.source, grid.target, block_size, True, None, Meter())


@pytest.mark.parametrize("seed", range(30))
def test_kept_short_tours_change_nothing_but_the_gadgets_built(seed):
    rng = np.random.default_rng(seed)
    block_size = int(rng.choice([1, 2, 5, 8, 11]))
    grid = leaky_lanes(rng, 3 * block_size + int(rng.integers(1, 7)))
    # The shorter log overflows, so searches are run again with other records, and must log the same events.
    limits = ROOMY._replace(
        leaf_weight=int(rng.choice([60, 200, 10**6])), tokens=0, fewest_events=int(rng.choice([30, 9999]))
    )
    plain = solved(grid, block_size, limits._replace(spare_labels=0))
    assert plain.reachable == nx.has_path(digraph(grid.bits), grid.source, grid.target)
    if plain.reachable:
        assert_is_path(grid.bits, plain.path, grid.source, grid.target)
    for room in (180, 10**4):  # for a few records, and for all
        kept = solved(grid, block_size, limits._replace(spare_labels=room))
        assert np.array_equal(kept.path, plain.path)
        assert kept.stats["leaf_searches"] == plain.stats["leaf_searches"]


@pytest.mark.parametrize("kind", ["spiral", "rings", "serpentine"])
def test_a_gadget_is_not_built_again_for_each_lane(kind):
    grid, limits = generate(kind, 121, 121, seed=1), ROOMY._replace(leaf_weight=10**6, tokens=9999)
    kept, plain = (solved(grid, 40, limits._replace(spare_labels=room)) for room in (10**4, 0))
    assert 3 * kept.stats["gadgets_built"] < plain.stats["gadgets_built"]


def test_a_gadget_with_more_labels_than_any_before_takes_its_room_back():
    bits = np.full((13, 61), 1, np.uint8)
    bits[:, 49:] = 85
    grid, limits = Grid(bits, (0, 5), (60, 7)), ROOMY._replace(leaf_weight=10**6)
    kept, plain = (solved(grid, 12, limits._replace(spare_labels=room)) for room in (10**4, 0))
    assert_is_path(bits, kept.path, grid.source, grid.target)
    # The first gadget and the open one are each built once more. Streaming their labels would take many.
    assert kept.stats["gadgets_built"] <= plain.stats["gadgets_built"] + 2


@pytest.mark.parametrize("kind", ["spiral", "maze", "open"])
def test_kept_short_tours_add_nothing_to_the_peak(kind):
    grid = generate(kind, 150, 150, seed=1)
    limits = strict.default_limits(partition(grid.bits, None, Meter()), grid.bits.size, True)
    kept, plain = (solved(grid, None, each) for each in (limits, limits._replace(spare_labels=0)))
    assert kept.stats["workspace_bytes"] <= plain.stats["workspace_bytes"]


@pytest.mark.parametrize("window", [1, 5, 300])
def test_loops_are_cut_out_of_a_walk_that_strays_far_and_comes_back(window):
    rng = np.random.default_rng(window)
    steps = np.repeat(rng.integers(-1, 2, (400, 2)), rng.integers(1, 9, 400), axis=0)
    walk, meter = (2000 + np.cumsum(steps, axis=0)).tolist(), Meter()
    path = BackwardPath(meter, walk[0])
    path.with_room_for(len(walk) - 1, 0)[:], path.length = walk, len(walk)
    cut_out_loops(path, SimpleNamespace(meter=meter, monitor=Monitor()), window)
    expected = []
    for cell in walk:
        expected = expected[: expected.index(cell) + 1] if cell in expected else [*expected, cell]
    assert path.finish().tolist() == expected[::-1]
