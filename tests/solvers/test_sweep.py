import networkx as nx
import numpy as np
import pytest

from engine import Grid, Monitor, solve
from engine.generators import generate
from engine.grid import E, N, S, W
from tests.cancelling import assert_stops_early
from tests.oracle import assert_is_path, digraph, random_bits


def test_no_cell_comes_twice_though_legs_share_blocks():
    rng, paths = np.random.default_rng(0), 0
    for _ in range(150):
        bits = random_bits(rng, 19, 17, rng.uniform(0.45, 0.8), rng.choice([0, 0.15]))
        reached = nx.descendants(digraph(bits), (9, 8))
        for target in [tuple(cell) for cell in rng.integers(17, size=(8, 2)).tolist() if cell != [9, 8]]:
            result = solve(Grid(bits), (9, 8), target, "sweep", int(rng.integers(1, 10)))
            assert result.reachable == (target in reached)
            if result.reachable:
                assert_is_path(bits, result.path, (9, 8), target)
                paths += 1
    assert paths > 500


def test_the_block_size_is_honoured():
    stats = solve(generate("open", 21, 12), (0, 0), (20, 11), "sweep", block_size=5).stats
    assert (stats["block_size"], stats["blocks"], stats["floods"]) == (5, 12, 12)


def test_a_billion_cells_take_less_than_4_mib():
    """The buffers are sized before the search, so a short search shows them all."""
    for shape in [(31_623, 31_623), (1000, 10**6), (1, 10**9)]:
        result = solve(Grid(np.broadcast_to(np.uint8(E), shape)), (0, 0), (4000, 0), "sweep")
        assert len(result.path) == 4001
        assert result.stats["workspace_bytes"] <= 4 << 20


def test_the_verdict_alone_takes_a_few_bits_a_rim_cell():
    grid = generate("open", 1001, 1001)
    stats = solve(grid, grid.source, grid.target, "sweep", block_size=20, path=False).stats
    assert stats["workspace_bytes"] < 2 * 49 * 1001


def h_tree(bits, x, y, reach):
    """All its leaves are equally far from its root, so they fill a breadth-first queue at once."""
    if reach:
        bits[y, x : x + reach] |= E
        bits[y, x - reach + 1 : x + 1] |= W
        for end in (x - reach, x + reach):
            bits[y : y + reach, end] |= S
            bits[y - reach + 1 : y + 1, end] |= N
            h_tree(bits, end, y - reach, reach // 2)
            h_tree(bits, end, y + reach, reach // 2)


def test_a_frontier_larger_than_the_queue():
    bits = np.zeros((256, 256), np.uint8)
    h_tree(bits, 128, 128, 64)
    monitor = Monitor()
    result = solve(Grid(bits), (128, 128), (255, 255), "sweep", block_size=255, monitor=monitor)
    assert_is_path(bits, result.path, (128, 128), (255, 255))
    assert max(size for _, name, size in monitor.meter.buffers() if name == "queue") > 12 * 128 * 64


def test_a_block_whose_rim_outnumbers_16_bit_codes():
    grid = generate("open", 9000, 9000)
    grid.bits[:] = 0
    grid.bits[:, 8990], grid.bits[8999] = S, W
    result = solve(grid, (8990, 0), (5, 8999), "sweep", block_size=8500)
    assert_is_path(grid.bits, result.path, (8990, 0), (5, 8999))


@pytest.mark.parametrize("stage", ["Flooding blocks", "Recovering the path"])
def test_a_cancel_stops_each_stage_part_way(stage):
    grid = generate("serpentine", 600, 600)
    assert_stops_early(lambda monitor: solve(grid, grid.source, grid.target, "sweep", monitor=monitor), stage)


def test_progress_names_the_block_being_flooded():
    grid, monitor = generate("serpentine", 60, 60), Monitor()
    solve(grid, grid.source, grid.target, "sweep", path=False, monitor=monitor)
    x0, y0, x1, y1 = monitor.progress().region
    assert x0 <= grid.target[0] <= x1
    assert y0 <= grid.target[1] <= y1
