"""Whole solves by the `gadget` engine against networkx."""

import sys
from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

from engine import Cancelled, Grid, GridError, Monitor, Solver, solve
from engine.generators import generate
from engine.grid import read_only
from engine.paper.gadget.graph import INFINITY, LABELS, sections_of
from engine.runtime.meter import Meter
from engine.runtime.query import answer
from engine.solvers.gadget import Pipeline
from tests.oracle import BIT_OF_STEP, assert_is_path, digraph, random_bits


def random_cell(rng, bits):
    return int(rng.integers(bits.shape[1])), int(rng.integers(bits.shape[0]))


def ask(pipeline, bits, source, target):
    return answer(pipeline.search, Grid(bits), source, target, None, True, None, pipeline.meter)


def assert_agrees(result, bits, graph, source, target):
    assert result.reachable == nx.has_path(graph, source, target)
    if result.reachable:
        assert_is_path(bits, result.path, source, target)
    else:
        assert result.path is None


@pytest.mark.parametrize("seed", range(150))
def test_any_shape_block_size_and_leaf_size(seed):
    rng = np.random.default_rng(seed)
    width, height = rng.choice([1, 2, 3, 7, 12, 25, 41], 2)
    bits = random_bits(rng, width, height, rng.uniform(0.45, 0.85), rng.choice([0, 0, 0.02, 0.2]))
    graph = digraph(bits)
    pipeline = Pipeline(int(rng.choice([1, 2, 3, 5, 9, 14, 50])), Meter(), int(rng.choice([1, 9, 40, 10**6])))
    for _ in range(25):
        source, target = random_cell(rng, bits), random_cell(rng, bits)
        assert_agrees(ask(pipeline, bits, source, target), bits, graph, source, target)


@pytest.mark.parametrize("seed", range(30))
def test_gadgets_without_twins_give_the_same_answers(seed, monkeypatch):
    monkeypatch.setattr("engine.paper.reach.kept.gadgets.LARGEST_RIM_WITH_TWINS", 0)
    test_any_shape_block_size_and_leaf_size(seed)


def test_only_large_blocks_lose_their_twins():
    labels = {}
    for side in (64, 65):
        pipeline = Pipeline(side, Meter())
        pipeline.build_gadgets(read_only(generate("open", side + 1, side + 1).bits), Monitor())
        labels[side] = pipeline.gadgets.pages[0][LABELS]
    assert labels[65] < 0.7 * labels[64]


def test_small_leaves_force_a_deep_recursion():
    bits = random_bits(np.random.default_rng(3), 60, 60, 0.75)
    pipeline = Pipeline(12, Meter(), 4)
    result = ask(pipeline, bits, (1, 1), (58, 57))
    assert_agrees(result, bits, digraph(bits), (1, 1), (58, 57))
    assert len(pipeline.build(bits, Monitor())[1].leaves) > 2**8
    assert result.stats["leaf_searches"] > 100


@pytest.mark.parametrize(("in_level", "truth"), [(0, False), (INFINITY - 1, True)])
def test_damaged_labels_change_the_verdict(in_level, truth):
    """With the bundle vertices' levels waived, a "no" turns to "yes"; out of reach, the reverse."""
    bits = np.full((21, 21), 1 | 4, np.uint8)
    bits[:, ::10] = bits[::10, :] = 0
    bits[1:10, 0] = bits[1:10, 10] = 1
    source, target = ((0, 2), (20, 7)) if truth else ((0, 7), (20, 6))
    pipeline = Pipeline(10, Meter())
    assert (
        ask(pipeline, bits, source, target).reachable == truth == nx.has_path(digraph(bits), source, target)
    )
    labels = sections_of(pipeline.gadgets.pages[0]).labels
    in_levels = labels.view(np.uint16)[sys.byteorder == "little" :: 2]  # the high half of each
    in_levels[in_levels > 0] = in_level
    damaged = answer(pipeline.search, Grid(bits), source, target, None, False, None, pipeline.meter)
    assert damaged.reachable != truth


@pytest.mark.parametrize("seed", range(8))
def test_a_solver_follows_its_edits(seed):
    rng = np.random.default_rng(seed)
    bits = random_bits(rng, 26, 19, 0.55)
    solver = Solver(Grid.from_array(bits.copy()), block_size=int(rng.choice([3, 6, 11])))
    steps = [step for step in BIT_OF_STEP if seed % 2 or 0 in step]
    for turn in range(60):
        x, y = (int(coordinate) for coordinate in rng.integers(1, 15, 2))
        if turn % 10 == 9:
            bits[y : y + 4, x : x + 9] = random_bits(rng, 9, 4, rng.random())
            solver.set_bits(x, y, bits[y : y + 4, x : x + 9])
        else:
            (dx, dy), present = steps[rng.integers(len(steps))], rng.random() < 0.6
            bit = BIT_OF_STEP[dx, dy]
            bits[y, x] = bits[y, x] | bit if present else bits[y, x] & (255 ^ bit)
            solver.set_edge((x, y), (x + dx, y + dy), present)
        source, target = random_cell(rng, bits), random_cell(rng, bits)
        assert_agrees(solver.solve(source, target), bits, digraph(bits), source, target)


@pytest.mark.parametrize("seed", range(12))
def test_tokens_kept_from_one_source_answer_for_other_targets_and_harmless_edits(seed):
    rng = np.random.default_rng(seed)
    bits = random_bits(rng, 31, 27, rng.choice([0.55, 0.65, 0.8]), seed % 3 * 0.01)
    solver, spared = Solver(Grid(bits), block_size=int(rng.choice([4, 7, 10]))), 0
    for turn in range(90):
        if turn % 30 == 0:
            source = random_cell(rng, bits)
        for _ in range(rng.integers(3)):
            x, y = (int(coordinate) for coordinate in rng.integers(1, 26, 2))
            dx, dy = [(1, 0), (0, 1), (-1, 0), (0, -1)][rng.integers(4)]
            solver.set_edge((x, y), (x + dx, y + dy), not bits[y, x] & BIT_OF_STEP[dx, dy])
        if turn % 4 == 0:
            with suppress(Cancelled):
                solver.solve(source, random_cell(rng, bits), monitor=CancelsAtCheck(rng.integers(30)))
        target = random_cell(rng, bits)
        result = solver.solve(source, target)
        assert_agrees(result, bits, digraph(bits), source, target)
        spared += result.stats["leaf_searches"] == 0
    assert spared > 5


def test_only_an_edit_that_changes_a_gadget_makes_a_solver_search_again():
    solver = Solver(Grid(np.full((41, 41), 85, np.uint8)), block_size=10)
    assert solver.solve((1, 1), (39, 39)).stats["leaf_searches"] > 0
    solver.set_edge((15, 15), (16, 15), False)
    assert solver.solve((1, 1), (25, 25)).stats["leaf_searches"] == 0
    solver.set_bits(10, 15, [[0]])
    assert solver.solve((1, 1), (25, 25)).stats["leaf_searches"] > 0


def test_an_edit_rebuilds_only_the_blocks_that_it_touches():
    solver = Solver(Grid.from_array(random_bits(np.random.default_rng(0), 41, 41, 0.6)), block_size=10)
    assert solver.solve((0, 0), (40, 40)).stats["gadgets_built"] == 16
    assert solver.solve((3, 3), (30, 9)).stats["gadgets_built"] == 0
    for tail, head, blocks in (((5, 5), (6, 5), 1), ((10, 5), (10, 6), 2), ((20, 5), (21, 5), 1)):
        step = (head[0] - tail[0], head[1] - tail[1])
        solver.set_edge(tail, head, not solver.grid.bits[tail[::-1]] & BIT_OF_STEP[step])
        assert solver.solve((0, 0), (40, 40)).stats["gadgets_built"] == blocks


def test_equal_blocks_are_built_once():
    assert (
        solve(Grid(np.full((41, 41), 85, np.uint8)), (0, 0), (40, 40), block_size=10).stats["gadgets_built"]
        == 1
    )


def test_a_solver_leaves_a_read_only_array_alone():
    bits = np.zeros((2, 2), np.uint8)
    bits.flags.writeable = False
    solver = Solver(Grid.from_array(bits))
    solver.set_edge((0, 0), (1, 0), True)
    assert solver.solve((0, 0), (1, 0)).reachable
    assert not bits.any()


def test_a_solver_refuses_bad_edits():
    solver = Solver(Grid(np.zeros((3, 3), np.uint8)))
    with pytest.raises(GridError, match="not neighbours"):
        solver.set_edge((0, 0), (2, 0), True)
    with pytest.raises(GridError, match="head 3,0 is outside"):
        solver.set_edge((2, 0), (3, 0), True)
    with pytest.raises(GridError, match="does not fit"):
        solver.set_bits(2, 2, np.zeros((2, 1), np.uint8))


class CancelsAtCheck(Monitor):
    def __init__(self, checks):
        super().__init__()
        self.checks = checks

    def check(self):
        self.checks -= 1
        if self.checks < 0:
            self.cancel()
        super().check()


def test_a_solver_survives_a_cancel_at_any_point():
    bits = random_bits(np.random.default_rng(5), 30, 30, 0.75)
    graph = digraph(bits)
    for checks in range(10**4):
        solver = Solver(Grid(bits), block_size=10)
        try:
            solver.solve((2, 2), (27, 26), monitor=CancelsAtCheck(checks))
            break
        except Cancelled:
            assert_agrees(solver.solve((2, 2), (27, 26)), bits, graph, (2, 2), (27, 26))
    assert checks > 30


@pytest.mark.parametrize("seed", range(24))
def test_a_kept_tour_is_joined_only_where_it_still_holds(seed, monkeypatch):
    monkeypatch.setattr("engine.paper.reach.kept.last_search.RIM_VERTICES_WORTH_A_TOUR", 0)
    rng = np.random.default_rng(seed)
    kind = ["maze", "spiral", "braided", "random"][seed % 4]
    grid = generate(kind, 27, 23, seed, **({"density": 0.65, "diagonals": 0.01} if kind == "random" else {}))
    bits, ends = grid.bits, [grid.source, grid.target]
    solver, undo = Solver(grid, block_size=int(rng.choice([2, 4, 7]))), []
    for _ in range(70):
        with suppress(Cancelled):
            solver.solve(*ends, monitor=CancelsAtCheck(rng.choice([2, 5, 9, 99])))
        result = solver.solve(*ends)
        assert_agrees(result, bits, digraph(bits), *ends)
        if not result.reachable and undo:
            solver.set_edge(*undo.pop(), True)
        elif result.reachable and len(result.path) > 1 and rng.random() < 0.5:
            step = rng.integers(len(result.path) - 1)
            undo.append(result.path[step : step + 2].tolist())
            solver.set_edge(*undo[-1], False)
        else:
            which = rng.integers(2)
            ends[which] = rng.choice([grid.source, grid.target, random_cell(rng, bits)][which:][:3]).tolist()
            ends[which] = tuple(ends[which])


def test_a_kept_tour_spares_most_of_the_search():
    grid = generate("spiral", 400, 400)
    solver = Solver(grid)
    whole = solver.solve(grid.source, grid.target)
    moved = solver.solve(tuple(whole.path[3000]), grid.target)
    assert np.array_equal(moved.path, whole.path[3000:])
    assert moved.stats["leaf_searches"] < whole.stats["leaf_searches"] / 20


def test_a_solver_holds_no_more_after_many_questions():
    grid = generate("braided", 400, 400, seed=1)
    solver, held = Solver(grid), []
    for turn in range(8):
        solver.set_edge((100, 100), (101, 100), turn % 2)
        solver.solve((5, 5), grid.target)
        monitor = Monitor()
        solver.solve(grid.source, (390, 390), monitor=monitor)
        held.append(len(monitor.meter.buffers()))
    assert held[-1] <= held[1]
