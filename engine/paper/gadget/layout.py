"""Where to draw a gadget's vertices inside its block. Quick rather than free of crossings.

The inspector's slower drawing, which has none, is in `engine.trace.drawing`.
"""

from engine.arrays import NONE, Array
from engine.grid import Box
from engine.paper.blocks import rim_cell
from engine.paper.circle.rim import around
from engine.paper.gadget.graph import RIM, Gadget, chord_of, end_of_bundles, end_of_vertices, onward
from engine.paper.gadget.numbering import first_crossing, is_crossing, vertex_of
from engine.runtime.jit import subkernel

_DEPTH, _DEPTH_POWER = 9.0, 1.15  # chosen for few crossings and few vertices that touch
_BOW = 0.2  # how far a route from the rim bends towards its bundle vertex, to leave the block's straight side


@subkernel
def place_vertices(gadget: Gadget, box: Box, points: Array, counts: Array) -> None:
    """Fill `points[vertex]` with x and y. `counts` is work space of the same shape."""
    rim = gadget.header[RIM]
    for vertex in range(end_of_vertices(gadget.header)):
        points[vertex, 0] = points[vertex, 1] = counts[vertex, 0] = counts[vertex, 1] = 0
    for vertex in range(end_of_bundles(gadget.header)):
        if vertex < rim:
            points[vertex, 0], points[vertex, 1] = rim_cell(box, vertex)
            counts[vertex, 0], counts[vertex, 1] = 1, vertex  # its children, and the first of them
        else:
            before, _ = chord_of(gadget, vertex)
            counts[vertex, 1] = around(counts[before, 1] + counts[before, 0], rim)
            _place_bundle(box, rim, counts[vertex, 1], counts[vertex, 0], points[vertex])
        if gadget.parent[vertex] != NONE:
            counts[gadget.parent[vertex], 0] += counts[vertex, 0]
    for tail in range(end_of_bundles(gadget.header)):
        route = gadget.first_route[tail]
        while route != NONE:
            _pull_crossings(gadget, tail, gadget.head[route], points, counts)
            route = gadget.next_route[route]
    for vertex in range(first_crossing(rim), end_of_vertices(gadget.header)):
        for axis in range(2):
            points[vertex, axis] /= counts[vertex, 0]


@subkernel
def _place_bundle(box: Box, rim: int, first: int, children: int, point: Array) -> None:
    """Between the rim cells beside its children, and the nearer the middle of the block the more it has."""
    before, after = rim_cell(box, around(first - 1, rim)), rim_cell(box, around(first + children, rim))
    depth = _DEPTH * (children / rim) ** _DEPTH_POWER
    inward = depth / (1 + depth)
    for axis in range(2):
        middle = (box[axis] + box[axis + 2]) / 2
        point[axis] = (1 - inward) * (before[axis] + after[axis]) / 2 + inward * middle


@subkernel
def _pull_crossings(gadget: Gadget, tail: int, first_state: int, points: Array, counts: Array) -> None:
    """Add to each crossing vertex of a route the point where even spacing would put it."""
    rim = gadget.header[RIM]
    head, pieces = first_state, 1
    while is_crossing(head, rim):
        head, pieces = onward(gadget, head), pieces + 1
    # The route was made with the bundle vertex that first replaced one of its ends.
    bundle = min(gadget.parent[tail], gadget.parent[head])
    if bundle == NONE:
        bundle = max(gadget.parent[tail], gadget.parent[head])
    bows = bundle != NONE and min(tail, head) < rim
    state = first_state
    for piece in range(1, pieces):
        vertex = vertex_of(state, rim)
        for axis in range(2):
            even = points[tail, axis] + (points[head, axis] - points[tail, axis]) * piece / pieces
            points[vertex, axis] += even + _BOW * (points[bundle, axis] - even) if bows else even
        counts[vertex, 0] += 1
        state = onward(gadget, state)
