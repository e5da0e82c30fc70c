import networkx as nx
import numpy as np

from engine import Grid, solve
from engine.generators import generate
from tests.cancelling import assert_stops_early
from tests.oracle import assert_is_path, digraph, random_bits


def test_the_path_is_a_shortest_one():
    bits = random_bits(np.random.default_rng(0), 40, 30, 0.6, 0.2)
    distances = nx.single_source_shortest_path_length(digraph(bits), (20, 15))
    assert len(distances) > 1000
    for target in list(distances)[::7]:
        assert len(solve(Grid(bits), (20, 15), target, "bfs").path) == distances[target] + 1


def test_an_array_that_is_not_contiguous():
    bits = np.asfortranarray(random_bits(np.random.default_rng(1), 60, 20, 0.9))[:, ::2]
    assert_is_path(bits, solve(Grid(bits), (1, 1), (28, 18), "bfs").path, (1, 1), (28, 18))


def test_a_cancel_stops_the_kernel_part_way():
    grid = generate("serpentine", 600, 600)
    assert_stops_early(
        lambda monitor: solve(grid, grid.source, grid.target, "bfs", monitor=monitor), "Breadth-first search"
    )
