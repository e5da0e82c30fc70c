"""About how many vertices a curve must cut to pass through one gadget.

A curve can step from a bundle vertex to its children and to the ends of its chord, cutting O(1) vertices
a step. A vertex outside the region costs nothing. Each distance is packed above the gap by which its curve
entered the block, so that a comparison carries both.
"""

import numpy as np

from engine.arrays import NONE, Array
from engine.circle.staircases import around
from engine.gadget.graph import RIM, Gadget, chord_of, end_of_bundles
from engine.jit import inlined, subkernel

GAP_BITS = 16
GAP_MASK = (1 << GAP_BITS) - 1
STEP = 1 << GAP_BITS  # the cost of a vertex in the region
UNREACHED = 1 << 50


@subkernel
def slide_along_rim(reach: Array, cost: Array, rim: int) -> None:
    """Each way round: one lap, and on into a second for as long as it brings vertices nearer."""
    for step in (1, -1):
        best, position = UNREACHED, 0 if step > 0 else rim - 1
        for _ in range(rim):
            at = np.uint64(position)
            reach[at] = best = min(reach[at], best + cost[at])
            position += step
        position = around(position, rim)
        while best + cost[position] < reach[position]:
            reach[position] = best = best + cost[position]
            position = around(position + step, rim)


@subkernel
def pass_through_gadget(gadget: Gadget, reach: Array, cost: Array) -> None:
    """One pass up the tree of bundle vertices and one down. Given the rim's entries, sets the others."""
    rim, top = gadget.header[RIM], top_vertex(gadget)
    for vertex in range(rim, top + 1):
        reach[vertex], cost[vertex] = UNREACHED, 0
    for vertex in range(top):
        if vertex >= rim:
            start, end = chord_of(gadget, vertex)
            _join(reach, cost, vertex, start)
            _join(reach, cost, vertex, end)
        above = np.uint64(vertex_above(gadget, vertex))
        cost[above] |= cost[vertex]
        reach[above] = min(reach[above], reach[vertex] + cost[vertex])
    for step in range(top):
        vertex = top - 1 - step
        _join(reach, cost, vertex, vertex_above(gadget, vertex))
        if vertex >= rim:
            start, end = chord_of(gadget, vertex)
            _join(reach, cost, vertex, start)
            _join(reach, cost, vertex, end)


@inlined
def _join(reach: Array, cost: Array, one: int, other: int) -> None:
    first, second = np.uint64(one), np.uint64(other)
    to_first, to_second = reach[first], reach[second]
    reach[first] = min(to_first, to_second + cost[first])
    reach[second] = min(to_second, to_first + cost[second])


@inlined
def top_vertex(gadget: Gadget) -> int:
    """A spare vertex number, which stands for the middle of the last circle."""
    return end_of_bundles(gadget.header)


@inlined
def vertex_above(gadget: Gadget, vertex: int) -> int:
    parent = gadget.parent[np.uint64(vertex)]
    return top_vertex(gadget) if parent == NONE else int(parent)


@subkernel
def at_gap(reach: Array, rim: int, gap: int) -> int:
    nearer: int = min(reach[gap], reach[around(gap + 1, rim)])
    return nearer
