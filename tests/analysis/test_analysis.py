from itertools import islice

import networkx as nx
import numpy as np
import pytest

from engine import Grid, GridError
from engine.analysis import components, difficulty, fewest_arrows, region
from engine.generators import generate
from engine.grid import SIDES, E, S, W, arrow_bit
from tests.cancelling import assert_stops_early
from tests.oracle import digraph, random_bits

SHAPES = [(1, 1), (1, 7), (7, 1), (2, 2), (4, 3), (9, 8), (23, 17)]


def random_cases(shapes=SHAPES, repeats=6):
    rng = np.random.default_rng(5)
    for width, height in shapes:
        for density, diagonals in [(0.2, 0), (0.5, 0), (0.7, 0), (0.25, 0.25)] * repeats:
            bits = random_bits(rng, width, height, density, diagonals)
            source, target = ((int(rng.integers(width)), int(rng.integers(height))) for _ in "st")
            yield Grid(bits), digraph(bits), source, target


def cells_of(mask):
    return {(x, y) for y, x in np.argwhere(mask).tolist()}


def test_regions_are_the_descendants_and_the_ancestors():
    for grid, graph, cell, _ in random_cases():
        assert cells_of(region(grid, cell)) == nx.descendants(graph, cell) | {cell}
        assert cells_of(region(grid, cell, backward=True)) == nx.ancestors(graph, cell) | {cell}


def test_a_region_outgrows_its_first_stack():
    assert region(Grid(np.full((300, 300), 255, np.uint8)), (150, 150)).all()


def test_components_are_networkxs():
    for grid, graph, _, _ in random_cases():
        labels = components(grid)
        found = {frozenset(cells_of(labels == label)) for label in range(labels.max() + 1)}
        assert labels.dtype == np.int32
        assert found == set(map(frozenset, nx.strongly_connected_components(graph)))
        assert all(labels[tail[::-1]] >= labels[head[::-1]] for tail, head in graph.edges)


def test_the_fewest_arrows_are_a_cheapest_way_to_join_the_ends():
    for grid, graph, source, target in random_cases():
        priced = nx.grid_2d_graph(grid.width, grid.height, create_using=nx.DiGraph)
        priced.add_edges_from(graph.edges, weight=0)
        arrows = fewest_arrows(grid, source, target)
        assert len(arrows) == nx.dijkstra_path_length(priced, source, target)
        assert all(arrow_bit(tail, head) & SIDES for tail, head in arrows)
        graph.add_edges_from(arrows)
        assert nx.has_path(graph, source, target)


def test_uniqueness_agrees_with_listing_the_paths():
    verdicts = set()
    for grid, graph, source, target in random_cases([(1, 4), (2, 2), (3, 3), (5, 4)], repeats=40):
        paths = list(islice(nx.all_simple_paths(graph, source, target), 2))
        measured = difficulty(grid, source, target)
        verdicts.add(len(paths))
        assert (0 if measured is None else 1 if measured.unique else 2) == len(paths)
    assert verdicts == {0, 1, 2}


def test_traps_are_scored_by_depth_in_each_direction():
    bits = np.zeros((6, 3), np.uint8)
    bits[0, :2] = E  # the solution runs along the top row
    bits[:5, 0] |= S  # a trap five cells deep
    bits[0, 1] |= S  # and one that ends at once, or goes back into the first
    bits[1, 1] = W
    bits[1:3, 2] = 64  # two cells that lead only into the target
    measured = difficulty(Grid(bits), (0, 0), (2, 0))
    assert measured == (2, True, (2, 5, 2), (1, 2, 1))
    assert measured.score == 1


STAGES = {
    "Finding the region": lambda grid, monitor: region(grid, grid.source, monitor=monitor),
    "Finding strongly connected components": components,
    "Finding the fewest arrows to add": lambda grid, monitor: fewest_arrows(
        grid, grid.source, grid.target, monitor
    ),
}


@pytest.mark.parametrize("stage", STAGES)
def test_a_cancel_stops_the_kernel_part_way(stage):
    grid = generate("serpentine", 600, 600)
    assert_stops_early(lambda monitor: STAGES[stage](grid, monitor), stage)


def test_a_cell_off_the_grid_is_refused():
    grid = Grid(np.zeros((2, 2), np.uint8))
    with pytest.raises(GridError, match="target 2,0 is outside"):
        region(grid, (2, 0), backward=True)
    with pytest.raises(GridError, match="source 0,-1 is outside"):
        fewest_arrows(grid, (0, -1), (0, 0))


def test_a_grid_too_large_to_number_is_refused_before_memory_is_taken():
    with pytest.raises(GridError, match="cells that can be analysed"):
        components(Grid(np.broadcast_to(np.uint8(0), (50_000, 50_000))))
