"""The gadget's drawing, judged from its coordinates alone."""

import gc
from itertools import pairwise

import numpy as np
import pytest

from engine.runtime.monitor import Monitor
from engine.trace.drawing import draw_gadget, draw_in_block
from tests.oracle import random_bits
from tests.trace.blocks import FAMILIES, family, random_blocks, traced


def faults(block, drawing):
    """How many pairs of edges cross, and the least distance from a vertex to another or to a foreign edge."""
    points, bends = drawing
    places = points[:, 0] + 1j * points[:, 1]
    vertices = np.r_[: block.rim + len(block.rounds), 2 * block.rim : len(points)]
    ways = [(a, bends[a, b], b) if (a, b) in bends else (a, b) for a, b, *_ in block.edges]
    lines = np.array(sorted({tuple(sorted(piece)) for way in ways for piece in pairwise(way)}), int).reshape(
        -1, 2
    )
    tails, heads = places[lines.T][..., None]
    seen = (places[None] - tails) / (heads - tails)  # [line, vertex]: the line runs from 0 to 1
    foreign = (lines[:, :, None] != np.arange(len(places))).all(axis=1)
    straddles = (seen.imag * foreign)[:, lines].prod(axis=2) < 0
    gaps = abs(seen - seen.real.clip(0, 1)) * abs(heads - tails)
    apart = abs(places[vertices, None] - places[vertices]) + 9 * np.eye(len(vertices))
    least = min(gaps[:, vertices][foreign[:, vertices]].min(initial=9), apart.min())
    return np.count_nonzero(straddles & straddles.T) // 2, least


def assert_is_plane(bits):
    """Returns the least clearance, as a share of the distance between rim vertices."""
    block = traced(bits)
    points, _ = drawing = draw_gadget(block, Monitor())
    crossings, clearance = faults(block, drawing)
    assert crossings == 0
    assert clearance > 1e-5
    radii = np.hypot(*points.T)
    assert np.allclose(radii[: block.rim], 1)
    assert (radii[block.rim :] < 1).all()
    return clearance * block.rim / (2 * np.pi)


def assert_is_plane_in_its_block(bits):
    block = traced(bits)
    plane = draw_in_block(block, Monitor())
    bends = {
        tuple(ends): bend
        for ends, bend in zip(plane.ends.tolist(), plane.bend.tolist(), strict=True)
        if bend >= 0
    }
    count = max([block.last.crossings.stop - 1, *bends.values()]) + 1
    crossings, clearance = faults(block, (plane.points[:count], bends))
    assert (crossings, clearance > 1e-4) == (0, True)
    assert np.array_equal(plane.points[: block.rim], block.rim_cells)
    inner = plane.points[block.rim :]
    assert ((inner > 0) & (inner < block.rim_cells.max(axis=0))).all()


def test_random_blocks_drawn_in_place():
    for bits in random_blocks(60):
        if min(bits.shape) > 1:
            assert_is_plane_in_its_block(bits)


@pytest.mark.parametrize("side", [5, 26])
@pytest.mark.parametrize("kind", FAMILIES)
def test_families_drawn_in_place(kind, side):
    assert_is_plane_in_its_block(family(kind, side))


def test_the_judge_sees_a_crossing_and_a_touch():
    block = traced(family("open", 5))
    points, _ = drawing = draw_gadget(block, Monitor())
    points[block.rim] *= -1
    assert faults(block, drawing)[0] > 0
    points[block.rim] = points[:2].mean(axis=0)
    assert faults(block, drawing)[1] < 1e-12


def test_random_blocks():
    for bits in random_blocks(40):
        assert_is_plane(bits)


@pytest.mark.parametrize("side", [5, 12, 26])
@pytest.mark.parametrize("kind", FAMILIES)
def test_families(kind, side):
    assert_is_plane(family(kind, side))


@pytest.mark.parametrize("kind", ["random", "fan", "parallel"])
def test_a_rim_of_400(kind):
    assert_is_plane(family(kind, 101))


def test_a_lone_square_with_crossing_diagonals():
    bits = random_bits(np.random.default_rng(0), 2, 2, 0, 1)
    assert len(traced(bits).last.crossings) == 1
    assert_is_plane(bits)


@pytest.mark.parametrize("kind", ["open", "maze", "parallel", "fan"])
def test_a_gadget_is_spread_out_enough_to_read(kind):
    assert assert_is_plane(family(kind, 9)) > 0.15


def test_a_plane_keeps_its_edges_where_the_garbage_collector_need_not_walk():
    block = traced(np.full((6, 6), 85, np.uint8))
    plane = draw_in_block(block, Monitor())
    for _ in range(4):  # each collection lets go of one level of nested tuples
        gc.collect()
    assert plane.edges == block.edges
    assert (gc.is_tracked(plane.edge_fields), gc.is_tracked(block.edges[0])) == (False, True)
