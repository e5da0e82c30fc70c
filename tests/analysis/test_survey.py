"""The survey and its mending against networkx, and against every smaller set of arrows."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from engine import Grid, GridError, Monitor
from engine.analysis import survey
from engine.analysis.mending import beyond_walls, missing_arrows
from engine.generators import generate
from engine.grid import SIDES, E, N, S, W
from tests.cancelling import assert_stops_early
from tests.oracle import digraph, random_bits

SHAPES = [(1, 1), (1, 9), (9, 1), (2, 8), (8, 2), (3, 3), (7, 6), (11, 9)]
KINDS = {(True, False): "trap", (False, True): "unreachable", (False, False): "sealed"}


def layouts(width, height, rounds=4):
    """Grids with and without diagonals, walls and bare floor, each with the graph of its floor."""
    rng = np.random.default_rng([width, height])
    for density, diagonals in [
        (0, 0),
        (0.1, 0),
        (0.3, 0),
        (0.6, 0),
        (0.1, 0.1),
        (0, 0.2),
        (0.3, 0.3),
    ] * rounds:
        bits = random_bits(rng, width, height, density, diagonals)
        walls = rng.random(bits.shape) < rng.random() if rng.random() < 0.6 else None
        graph = digraph(bits)
        graph.remove_nodes_from([(x, y) for x, y in nx.isolates(graph) if walls is None or walls[y, x]])
        yield Grid(bits, walls=walls), graph


def by_rows(cell):
    return cell[::-1]


def expected(graph, root):
    """The main part, and each area's fields with its cells."""
    reached, reaching = (find(graph, root) | {root} for find in (nx.descendants, nx.ancestors))
    areas = []
    for fate, kind in KINDS.items():
        alike = graph.subgraph(cell for cell in graph if (cell in reached, cell in reaching) == fate)
        for cells in nx.weakly_connected_components(alike):
            xs, ys = zip(*cells, strict=True)
            box = min(xs), min(ys), max(xs), max(ys)
            areas.append(((kind, len(cells), min(cells, key=by_rows), box), cells))
    return reached & reaching, sorted(areas, key=lambda area: (-area[0][1], by_rows(area[0][2])))


def sides_of(graph):
    steps = (1, 0), (0, 1), (-1, 0), (0, -1)
    return [((x, y), (x + dx, y + dy)) for x, y in graph for dx, dy in steps if (x + dx, y + dy) in graph]


def parts(graph, arrows=()):
    return set(map(frozenset, nx.strongly_connected_components(nx.compose(graph, nx.DiGraph(list(arrows))))))


def part_of(cell, graph, arrows):
    return next(part for part in parts(graph, arrows) if cell in part)


@pytest.mark.parametrize(("width", "height"), SHAPES)
def test_the_survey_against_networkx(width, height):
    for grid, graph in layouts(width, height):
        if not graph:
            found = survey(grid)
            assert (found.connected, found.floor, found.main, found.areas) == (True, 0, 0, [])
            continue
        largest = min(parts(graph), key=lambda part: (-len(part), min(map(by_rows, part))))
        for source in (None, list(graph)[len(graph) // 2]):
            found, (main, areas) = survey(grid, source), expected(graph, source or min(largest))
            assert (found.connected, found.floor, found.main) == (not areas, len(graph), len(main))
            assert list(found.areas) == [fields for fields, _ in areas]
            assert found.areas.counts == {
                kind: sum(area.kind == kind for area in found.areas) for kind in KINDS.values()
            }


@pytest.mark.parametrize(("width", "height"), SHAPES)
def test_mending_joins_all_that_side_arrows_can_and_breaks_no_wall(width, height):
    for grid, graph in layouts(width, height):
        found, sides = survey(grid), sides_of(graph)
        added = missing_arrows(grid, found, Monitor())
        assert not (added & grid.bits).any()
        assert set(digraph(added).edges) <= set(sides)
        assert np.bitwise_count(added).sum() == len(digraph(added).edges)
        assert parts(graph, digraph(added).edges) == parts(graph, sides)
        if not graph:
            continue
        joinable = part_of(found.root, graph, sides)
        walled = np.argwhere(beyond_walls(grid, found, Monitor()))
        assert {(x, y) for y, x in walled.tolist()} == set(graph) - joinable
        for area, (_, cells) in zip(found.areas[:2], expected(graph, found.root)[1], strict=False):
            own = set(digraph(missing_arrows(grid, found, Monitor(), area)).edges)
            assert own <= set(sides) - set(graph.edges)
            assert len(own) <= len(digraph(added).edges)
            assert cells & joinable <= part_of(found.root, graph, own)
            if cells == {area.cell} <= joinable:
                priced = nx.DiGraph(sides)
                priced.add_edges_from(graph.edges, weight=0)
                ways = (found.root, area.cell), (area.cell, found.root)
                assert len(own) <= sum(nx.dijkstra_path_length(priced, *way) for way in ways)


def test_mending_adds_nearly_the_fewest_arrows():
    ours = fewest = 0
    for grid, graph in layouts(3, 2, rounds=6):
        count = int(np.bitwise_count(missing_arrows(grid, survey(grid), Monitor())).sum())
        sides = [arrow for arrow in sides_of(graph) if arrow not in graph.edges]
        goal, least = parts(graph, sides), count
        while least and any(parts(graph, some) == goal for some in combinations(sides, least - 1)):
            least -= 1
        assert count <= least + 2
        ours, fewest = ours + count, fewest + least
    assert 50 < ours <= 1.15 * fewest


def warehouse():
    """Two-way ends, and four one-way aisles between shelves."""
    bits = np.zeros((7, 12), np.uint8)
    bits[:, [0, -1]] = N | S
    bits[0::4, :-1] |= E
    bits[2::4, 1:] |= W
    return Grid(bits)


def test_a_broken_aisle_takes_one_arrow_and_is_mended_alone():
    grid = warehouse()
    grid.bits[2, 5] = grid.bits[4, 8] = 0
    found = survey(grid)
    assert [area[:3] for area in found.areas] == [
        ("trap", 8, (1, 4)),
        ("trap", 6, (5, 2)),
        ("unreachable", 4, (1, 2)),
        ("unreachable", 2, (9, 4)),
    ]
    assert np.array_equal(grid.bits | missing_arrows(grid, found, Monitor()), warehouse().bits)
    for area, arrow in zip(
        found.areas, [((8, 4), (9, 4)), *[((5, 2), (4, 2))] * 2, ((8, 4), (9, 4))], strict=True
    ):
        assert list(digraph(missing_arrows(grid, found, Monitor(), area)).edges) == [arrow]


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("along", [E, W])
def test_a_lane_beside_the_main_part_is_joined_at_its_end(along, turns):
    """The lane is a trap or unreachable, and ends in a cell that touches only the lane."""
    bits = np.zeros((4, 20), np.uint8)
    bits[0], bits[1], bits[2] = E | S | W, E | N | W, along
    is_trap, end = turns % 2, -1 if (along == E) == bool(turns % 2) else 0
    if is_trap:
        bits[1, ~end] |= S
        bits[2, end] = S
    else:
        bits[2, ~end], bits[3, end] = N, N
    grid = Grid(bits)
    added = missing_arrows(grid, survey(grid, (19 * (turns // 2), 0)), Monitor())
    assert np.bitwise_count(added).sum() == 2


def test_bare_floor_gets_about_one_arrow_a_cell():
    grid = Grid(np.zeros((20, 20), np.uint8), walls=np.zeros((20, 20), bool))
    added = missing_arrows(grid, survey(grid), Monitor())
    assert survey(replace(grid, bits=added)).connected
    assert np.bitwise_count(added).sum() < 440


def test_one_cell_of_bare_floor_is_joined_by_the_way_there_and_back():
    grid = Grid(np.zeros((12, 16), np.uint8), walls=np.zeros((12, 16), bool))
    found = survey(grid, (0, 0))
    for area in found.areas[::17]:
        added = digraph(missing_arrows(grid, found, Monitor(), area))
        assert nx.has_path(added, (0, 0), area.cell)
        assert nx.has_path(added, area.cell, (0, 0))
        assert added.number_of_edges() == 2 * sum(area.cell)


def test_areas_are_a_sequence():
    areas = survey(Grid(np.zeros((1000, 1000), np.uint8), walls=np.zeros((1000, 1000), bool))).areas
    assert len(areas) == 999_999
    assert areas[-1] == ("sealed", 1, (999, 999), (999, 999, 999, 999))
    assert areas[1:3] == [areas[1], areas[2]]
    assert len(repr(areas)) < 400
    with pytest.raises(IndexError):
        areas[999_999]


def test_the_source_must_be_floor():
    with pytest.raises(GridError, match="the source 1,1 is a wall"):
        survey(warehouse(), (1, 1))
    with pytest.raises(GridError, match="the source 12,0 is outside"):
        survey(warehouse(), (12, 0))


def test_the_grid_is_left_as_it_was():
    grid = Grid(np.full((3, 3), SIDES ^ W, np.uint8), walls=np.zeros((3, 3), bool))
    missing_arrows(grid, survey(grid), Monitor())
    assert (grid.bits == SIDES ^ W).all()
    assert not grid.walls.any()


@pytest.mark.parametrize("stage", ["Finding the areas that are cut off", "Choosing arrows to add"])
def test_cancelling(stage):
    grid = generate("serpentine", 500, 500)
    assert_stops_early(lambda monitor: missing_arrows(grid, survey(grid, None, monitor), monitor), stage)
