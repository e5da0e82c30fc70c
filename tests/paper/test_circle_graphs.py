"""A block's circle graph, found by components and by floods, against networkx."""

import networkx as nx
import numpy as np
import pytest

from engine import Monitor
from engine.generators import generate
from engine.grid import read_only
from engine.paper.blocks import box_of, partition, rim_cell, rim_size
from engine.paper.circle.floods import circle_by_floods
from engine.paper.circle.graph import edges_of_circle, nearest_reached
from engine.paper.circle.rim import BACKWARD, FORWARD
from engine.paper.circle.staircases import new_staircases
from engine.paper.gadget.builder import Builder
from engine.paper.gadget.edges import edges_of
from engine.paper.gadget.transform import transform
from engine.runtime.jit import kernel
from engine.runtime.meter import Meter
from tests.oracle import digraph, random_bits


@kernel
def ask(circle, rim, questions, answers):
    for index in range(len(questions)):
        way, x, start, count, step = questions[index]
        answers[index] = nearest_reached(circle, rim, way, x, start, count, step)


def answers_of(circle, rim, *columns):
    questions = np.stack(np.broadcast_arrays(*columns), axis=1)
    ask(circle, rim, questions, answers := np.zeros(len(questions), np.int64))
    return answers


def assert_both_forms_are_right(bits):
    bits, meter = read_only(bits), Meter()
    whole = partition(bits, 999, meter)
    box = box_of(whole.blocks, 0)
    cells, graph = [rim_cell(box, position) for position in range(rim_size(box))], digraph(bits)
    rim = len(cells)
    descendants = [nx.descendants(graph, cell) for cell in cells]
    reaches = np.array([[head in found for head in cells] for found in descendants])
    builder = Builder(meter, whole, Monitor())
    edges = list(edges_of(builder.build(bits, box)))
    circle_by_floods(bits, box, whole, staircases := new_staircases(meter, rim), meter, Monitor())
    assert sorted(edges_of_circle(builder.circle, rim)) == list(map(tuple, np.argwhere(reaches).tolist()))

    tails, heads = np.nonzero(~np.eye(rim, dtype=bool))
    rng = np.random.default_rng(0)
    x, gap, step = rng.integers(rim, size=2000), rng.integers(1, rim, 2000), rng.choice([-1, 1], 2000)
    count, offsets = rng.integers(rim - gap + 1), np.arange(rim)
    along = (x[:, None] + step[:, None] * (gap[:, None] + offsets)) % rim
    for circle in (builder.circle, staircases):
        for way, joined in ((FORWARD, reaches), (BACKWARD, reaches.T)):
            for turn in (1, -1):
                has_edge = answers_of(circle, rim, way, tails, heads, 1, turn) == 0
                assert np.array_equal(has_edge, joined[tails, heads])
            nearest = (joined[x[:, None], along] | (offsets >= count[:, None])).argmax(axis=1)
            assert np.array_equal(answers_of(circle, rim, way, x, along[:, 0], count, step), nearest)

    transform(staircases, rim, builder.transformation, builder.page, Monitor())
    assert list(edges_of(builder.page)) == edges


@pytest.mark.parametrize("diagonals", [0, 2 | 32, 8 | 128])
@pytest.mark.parametrize("density", [0.4, 0.52, 0.7])
@pytest.mark.parametrize(("width", "height"), [(1, 9), (9, 1), (21, 20), (64, 9), (65, 8), (131, 6)])
def test_every_rim_pair_is_right(width, height, density, diagonals):
    rng = np.random.default_rng(width)
    assert_both_forms_are_right(random_bits(rng, width, height, density, 0.3) & np.uint8(85 | diagonals))


@pytest.mark.parametrize("kind", ["open", "maze", "streets", "spiral", "rings", "lanes"])
def test_corridors_and_cycles_that_shrink_to_few_groups(kind):
    assert_both_forms_are_right(generate(kind, 40, 34, seed=2).bits[1:-1, 3:].copy())


def test_a_rim_that_takes_several_passes():
    assert_both_forms_are_right(random_bits(np.random.default_rng(1), 270, 3, 0.8))
