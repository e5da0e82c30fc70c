"""One block's gadget against networkx."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.grid import SIDES, E, N, S, W, read_only
from engine.paper.blocks import partition
from engine.paper.gadget.builder import Builder
from engine.paper.gadget.edges import edges_of
from engine.paper.gadget.graph import BUNDLES, CROSSINGS, LABELS, NO_LEVEL, ROUTES
from engine.paper.gadget.transform import begin_transform, take_steps
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor
from tests.oracle import BIT_OF_STEP, digraph, random_bits
from tests.tokens import token_reach


def clockwise_rim(width, height):
    cells = [(x, 0) for x in range(width)] + [(width - 1, y) for y in range(height)]
    cells += [(x, height - 1) for x in reversed(range(width))] + [(0, y) for y in reversed(range(height))]
    return list(dict.fromkeys(cells))


def rim_reach(bits):
    rim = clockwise_rim(*bits.shape[::-1])
    graph = digraph(bits)
    reached = [nx.descendants(graph, cell) | {cell} for cell in rim]
    return [{position for position, cell in enumerate(rim) if cell in cells} for cells in reached]


def built(bits, retires_twins=False):
    meter = Meter()
    whole = partition(read_only(bits), max(bits.shape), meter)
    assert len(whole.blocks.boxes) == 1
    builder = Builder(meter, whole, Monitor(), retires_twins)
    builder.build(read_only(bits), (0, 0, bits.shape[1] - 1, bits.shape[0] - 1))
    return builder


def assert_gadget_is_right(bits):
    expected = rim_reach(bits)
    rim = len(expected)
    page = built(bits).page
    edges, without_twins = list(edges_of(page)), list(edges_of(built(bits, retires_twins=True).page))
    for own in (edges, without_twins):
        reached_from = token_reach(edge[:4] for edge in own)
        for start in range(rim):
            assert {vertex for vertex in reached_from(start) if vertex < rim} == expected[start]
    assert [edge._replace(labels=[]) for edge in without_twins] == [
        edge._replace(labels=[]) for edge in edges
    ]
    assert rim + page[BUNDLES] + page[CROSSINGS] <= 6 * rim
    # A plane drawing with the rim as a cycle and a hub outside it has the gadget inside the rim.
    framed = nx.Graph((edge.tail, edge.head) for edge in edges)
    nx.add_cycle(framed, range(rim))
    framed.add_edges_from(("outside", vertex) for vertex in range(rim))
    assert nx.is_planar(framed)
    assert sum(len(part) for part in nx.connected_components(framed) if "outside" not in part) == 0


def every_block(width, height, steps):
    arrows = [
        (x, y, BIT_OF_STEP[dx, dy])
        for x, y, (dx, dy) in itertools.product(range(width), range(height), steps)
        if 0 <= x + dx < width and 0 <= y + dy < height
    ]
    for chosen in range(1 << len(arrows)):
        bits = np.zeros((height, width), np.uint8)
        for index, (x, y, bit) in enumerate(arrows):
            bits[y, x] |= bit * (chosen >> index & 1)
        yield bits


def without_crossings(bits):
    falling = (bits[:-1, :-1] & 2 | bits[1:, 1:] & 32) != 0
    bits[:-1, 1:][falling] &= 255 ^ 8
    bits[1:, :-1][falling] &= 255 ^ 128
    return bits


@st.composite
def blocks(draw, largest=14):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    width, height = rng.integers(1, largest + 1, 2)
    density, diagonals = rng.uniform(0.3, 0.9), rng.choice([0, 0, 0.25])
    bits = without_crossings(random_bits(rng, width, height, density, diagonals))
    # Without some directions, a block is rich in long chains of levels.
    return bits & np.uint8(rng.choice([255, 255, 255 ^ 16, 255 ^ 64, 255 ^ 80]))


def test_every_2x3_block():
    for bits in every_block(2, 3, [(1, 0), (0, 1), (-1, 0), (0, -1)]):
        assert_gadget_is_right(bits)


def test_every_2x2_block_with_diagonals():
    for bits in every_block(2, 2, BIT_OF_STEP):
        assert_gadget_is_right(bits)


@settings(max_examples=400, deadline=None, derandomize=True)
@given(blocks())
def test_larger_blocks(bits):
    assert_gadget_is_right(bits)


@pytest.mark.parametrize(("width", "height", "density"), [(24, 22, 0.6), (40, 3, 0.8), (34, 5, 0.7)])
def test_blocks_whose_rim_spans_several_words(width, height, density):
    assert_gadget_is_right(random_bits(np.random.default_rng(1), width, height, density))


@pytest.mark.parametrize("seed", range(40))
def test_blocks_of_one_way_streets(seed):
    """Their rim vertices have many twins, in long rows."""
    rng = np.random.default_rng(seed)
    height, width = rng.integers(6, 14, 2)
    rows, columns = rng.choice([0, E, E, W], (height, 1)), rng.choice([0, 0, 0, S, N], (1, width))
    assert_gadget_is_right(((rows | columns) * (rng.random((height, width)) < 0.97)).astype(np.uint8))


def test_without_twins_an_open_block_has_one_label_an_edge():
    bits = np.full((30, 30), SIDES, np.uint8)
    whole, thinned = built(bits).page, built(bits, retires_twins=True).page
    assert thinned[LABELS] == thinned[ROUTES] == whole[ROUTES] < whole[LABELS]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(blocks())
def test_in_levels_lie_above_the_out_levels_of_smaller_indices(bits):
    builder = built(bits)
    work = builder.transformation
    begin_transform(builder.circle, len(clockwise_rim(*bits.shape[::-1])), work, builder.page, 0)
    while take_steps(builder.circle, work, builder.page, 1):
        levels = work.rim[work.lower[: work.status["lower_count"][0]]]
        for earlier, later in itertools.combinations(levels, 2):
            assert later["in_level"] == NO_LEVEL or later["in_level"] > earlier["out_level"]
