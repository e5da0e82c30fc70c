"""Algorithm 2: the labels of a lower area's edges.

The paper keeps the edges of the shrinking circle, and changes them at each step: Algorithm 1's line 8 sends
those that cross the chord through v*, and lines 13 and 14 here label their upper halves. But an edge between
two circle vertices u and w always ends up with the labels

    in(x) → out(y), for the children x of u and y of w such that x reaches y,

so no edge is stored while it is on the circle. It is made from the circle graph at the moment when it is
output: by `add_spokes` if it is a lower half, and by `add_gap_1_chord` otherwise.

    lines 2 to 6     `levels.order_lower`; T^u is never listed
    line 7           `levels.calculate_levels`
    lines 8 to 11    `add_spokes`
    lines 12 to 15   `add_gap_1_chord`, at a later step
    line 16          left out: an edge labelled ∞ → 0 carries no token
    lines 17 to 24   implied by the routes of `engine.paper.gadget.graph`
    lines 25 to 28   `transform._replace_lower_arc`

A label is left out when another needs no more and gives no less. An edge with no label is left out.
"""

from engine.arrays import NONE
from engine.paper.circle.graph import Circle, nearest_reached
from engine.paper.circle.rim import FORWARD, around
from engine.paper.gadget.graph import (
    INFINITY,
    LABELS,
    NO_LEVEL,
    RIM,
    ROUTES,
    SKIPPED,
    Gadget,
    set_label,
)
from engine.paper.gadget.levels import live_children
from engine.paper.gadget.state import Transformation
from engine.runtime.jit import inlined, subkernel


@subkernel
def add_rim_edges(circle: Circle, gadget: Gadget) -> None:
    """The edges between neighbours on the rim. No other neighbours on the circle ever have one."""
    rim = gadget.header[RIM]
    for tail in range(rim):
        for turn in range(min(rim - 1, 2)):
            head = around(tail + 1 - 2 * turn, rim)
            if nearest_reached(circle, rim, FORWARD, tail, head, 1, 1) == 0:
                _, labels = _add_label(gadget, 0, INFINITY, NO_LEVEL, gadget.header[LABELS])
                _add_route(gadget, tail, head, labels)


@inlined
def add_spokes(work: Transformation, gadget: Gadget, slot: int, bundle: int) -> tuple[int, int]:
    """The routes from a lower vertex u up to the bundle vertex v*, and back down."""
    u, best, labels = work.ring[slot], NO_LEVEL, gadget.header[LABELS] + 0
    for index in range(slot, slot + u.live):
        x = work.rim[work.live[index]]
        best, labels = _add_label(gadget, x.in_level, x.new_in, best, labels)  # line 9
    up, best = _add_route(gadget, u.vertex, bundle, labels), NO_LEVEL
    index, step = live_children(work, slot, work.status[0].rising)
    for _ in range(u.live):
        x, index = work.rim[work.live[index]], index + step
        best, labels = _add_label(gadget, x.new_out, x.out_level, best, labels)  # line 10
    return up, _add_route(gadget, bundle, u.vertex, labels)


@inlined
def add_gap_1_chord(circle: Circle, work: Transformation, gadget: Gadget, tail: int, head: int) -> int:
    """The route between two circle vertices, given by their slots.

    If `head` is the newer one, it was once v* and these are line 13's labels: each in(x) leads to the highest
    out(y) with x reaching y. If `tail` is, they are line 14's: dropping the labels that need more and give no
    more leaves each out(y) with its lowest in(x).
    """
    rim, w = gadget.header[RIM], work.ring[head]
    highest_child = head if w.rising < 0 else around(head + w.children - 1, rim)
    below_highest, best, labels = w.children + 0, NO_LEVEL, gadget.header[LABELS] + 0
    index, end = tail + 0, tail + work.ring[tail].live
    while index < end and below_highest:
        x, index = work.live[index], index + 1
        if work.rim[x].in_level != NO_LEVEL:
            offset = nearest_reached(circle, rim, FORWARD, x, highest_child, below_highest, -w.rising)
            if offset < below_highest:
                below_highest, y = offset, around(highest_child - w.rising * offset, rim)
                while work.rim[y].out_level == NO_LEVEL:  # retired, so x reaches its twin too
                    y = around(y - w.rising, rim)
                best, labels = _add_label(gadget, work.rim[x].in_level, work.rim[y].out_level, best, labels)
    return _add_route(gadget, work.ring[tail].vertex, w.vertex, labels)


@inlined
def _add_label(gadget: Gadget, in_level: int, out_level: int, best: int, labels: int) -> tuple[int, int]:
    """Labels come by rising in-level. `best` is the highest out-level so far, and `labels` counts them.

    Returns both anew. A label that is left out is written too, to spare a branch, but is not counted.
    """
    index, is_kept = labels - gadget.header[SKIPPED], (in_level != NO_LEVEL) & (out_level > best)
    if 0 <= index < len(gadget.labels):
        set_label(gadget, index, in_level, out_level)
    return out_level if is_kept else best, labels + is_kept


@inlined
def _add_route(gadget: Gadget, tail: int, head: int, labels: int) -> int:
    """Make a route of the labels added since the last one. Returns it, or NONE if there were none."""
    route, first = gadget.header[ROUTES] + 0, gadget.first_route[tail] + 0
    has_labels = labels > gadget.header[LABELS]
    gadget.head[route], gadget.next_route[route], gadget.label_start[route + 1] = head, first, labels
    gadget.first_route[tail] = route if has_labels else first
    gadget.header[ROUTES], gadget.header[LABELS] = route + has_labels, labels
    return int(route) if has_labels else NONE
