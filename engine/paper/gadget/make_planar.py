"""MakePlanar: a vertex at each crossing of a lower area, and the path function through it.

Going clockwise, the gap-1 chord over corner i meets the chord over i - 1, the spoke from i, and the chord
over i + 1. An edge and its reverse share their crossing vertices.
"""

from engine.arrays import NONE, Array
from engine.paper.circle.rim import around
from engine.paper.gadget.graph import CROSSINGS, RIM, Gadget, end_of_vertices, set_onward
from engine.paper.gadget.numbering import (
    ANTICLOCKWISE,
    CLOCKWISE,
    DOWN,
    LANES,
    NEXT_ANTICLOCKWISE,
    NEXT_CLOCKWISE,
    UP,
    state_of,
)
from engine.runtime.jit import inlined


@inlined
def make_planar(gadget: Gadget, corners: Array, whole_circle: bool) -> None:
    """Divide the routes of `corners`. On the whole circle, the last chord crosses the first."""
    for index in range(len(corners)):
        corner = corners[index]
        corner.spoke_crossing = corner.next_crossing = NONE
        if corner.clockwise == NONE and corner.anticlockwise == NONE:
            continue
        if corner.up != NONE or corner.down != NONE:
            corner.spoke_crossing = _add_crossing(gadget)
        if whole_circle or index + 1 < len(corners):
            following = corners[around(index + 1, len(corners))]
            if following.clockwise != NONE or following.anticlockwise != NONE:
                corner.next_crossing = _add_crossing(gadget)
    for index in range(len(corners)):
        corner = corners[index]
        previous_crossing = corners[around(index - 1, len(corners))].next_crossing
        _divide(gadget, corner.clockwise, corner.next_crossing, CLOCKWISE)
        _divide(gadget, corner.clockwise, corner.spoke_crossing, CLOCKWISE)
        _divide(gadget, corner.clockwise, previous_crossing, NEXT_CLOCKWISE)
        _divide(gadget, corner.anticlockwise, previous_crossing, NEXT_ANTICLOCKWISE)
        _divide(gadget, corner.anticlockwise, corner.spoke_crossing, ANTICLOCKWISE)
        _divide(gadget, corner.anticlockwise, corner.next_crossing, ANTICLOCKWISE)
        _divide(gadget, corner.up, corner.spoke_crossing, UP)
        _divide(gadget, corner.down, corner.spoke_crossing, DOWN)


@inlined
def _add_crossing(gadget: Gadget) -> int:
    crossing = end_of_vertices(gadget.header)
    gadget.header[CROSSINGS] += 1
    for lane in range(LANES):
        set_onward(gadget, state_of(crossing, lane, gadget.header[RIM]), NONE)
    return crossing


@inlined
def _divide(gadget: Gadget, route: int, crossing: int, lane: int) -> None:
    """Send a route through one lane of a crossing vertex, before those that it passes already."""
    if route != NONE and crossing != NONE:
        state = state_of(crossing, lane, gadget.header[RIM])
        set_onward(gadget, state, gadget.head[route])
        gadget.head[route] = state
