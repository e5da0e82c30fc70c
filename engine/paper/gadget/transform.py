"""Algorithm 1: bundle the edges that cross a lowest gap-2+ chord, again and again."""

from engine.arrays import NONE, Array
from engine.paper.circle.graph import Circle
from engine.paper.circle.rim import around
from engine.paper.gadget.chords import find_partner, lowest_chord, runs_clockwise, update_chords
from engine.paper.gadget.graph import (
    BUNDLES,
    CHORD_OVER,
    CROSSINGS,
    INFINITY,
    LABELS,
    NO_LEVEL,
    RIM,
    ROUTES,
    SKIPPED,
    SPOKE,
    Gadget,
    end_of_bundles,
    sections_of,
    set_chord,
    set_corner,
)
from engine.paper.gadget.labels import add_gap_1_chord, add_rim_edges, add_spokes
from engine.paper.gadget.levels import calculate_levels, order_lower, rank_levels, retire_twins
from engine.paper.gadget.make_planar import make_planar
from engine.paper.gadget.numbering import first_crossing
from engine.paper.gadget.state import Transformation, padded
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.monitor import Monitor

STEPS_BETWEEN_CHECKS = 512


def transform(
    circle: Circle, rim: int, work: Transformation, page: Array, monitor: Monitor, skipped_labels: int = 0
) -> None:
    """Write the gadget on `page`, with as many labels as fit after the first `skipped_labels`."""
    begin_transform(circle, rim, work, page, skipped_labels)
    while take_steps(circle, work, page, STEPS_BETWEEN_CHECKS):
        monitor.check()


@kernel
def begin_transform(circle: Circle, rim: int, work: Transformation, page: Array, skipped_labels: int) -> None:
    """Lines 1 to 3."""
    gadget = sections_of(page)
    page[RIM], page[SKIPPED] = rim, skipped_labels
    page[BUNDLES] = page[CROSSINGS] = page[ROUTES] = page[LABELS] = gadget.label_start[0] = 0
    for vertex in range(first_crossing(rim)):
        gadget.parent[vertex] = gadget.first_route[vertex] = gadget.chords[vertex] = NONE
    for x in range(rim):
        on_circle = work.ring[x]
        on_circle.vertex = work.live[x] = work.slot[x] = x
        on_circle.children = on_circle.live = on_circle.rising = 1
        on_circle.previous, on_circle.next = around(x - 1, rim), around(x + 1, rim)
        work.rim[x].in_level, work.rim[x].out_level = 0, INFINITY
    work.status[0].circle_size, work.status[0].start = rim, 0
    for x in range(rim, padded(rim)):
        work.partner[x], work.beneath[x] = NONE, INFINITY
    for x in range(rim):
        find_partner(circle, work, rim, x)
    add_rim_edges(circle, gadget)


@kernel
def take_steps(circle: Circle, work: Transformation, page: Array, steps: int) -> bool:
    """Run the loop of lines 4 to 14 up to `steps` times. Returns False once the gadget is finished."""
    gadget = sections_of(page)
    rim, status = page[RIM], work.status[0]
    for _ in range(steps):
        start = lowest_chord(work, rim, status.start)  # lines 4 and 5
        if start == NONE:
            _finish_circle(circle, work, gadget)
            return False
        status.start, status.end = start, work.partner[start]
        status.rising = -1 if runs_clockwise(circle, work, rim, start, status.end) else 1
        last_corner = _list_corners(work, start, status.end)
        order_lower(work, last_corner)
        calculate_levels(circle, work, rim)
        rank_levels(work)
        bundle = end_of_bundles(page)  # lines 6 and 7: v*
        page[BUNDLES] += 1
        _output_area(circle, work, gadget, last_corner, bundle, False)
        if status.retires_twins:
            retire_twins(work)
        update_chords(circle, work, rim, _replace_lower_arc(work, gadget, last_corner, bundle))
    return True


@inlined
def _list_corners(work: Transformation, start: int, end: int) -> int:
    """List the circle vertices from `start` clockwise to `end`. Returns the index of the last."""
    index = 0
    work.corners[0].slot = start
    while work.corners[index].slot != end:
        work.corners[index + 1].slot = work.ring[work.corners[index].slot].next
        index += 1
    return index


@inlined
def _output_area(
    circle: Circle, work: Transformation, gadget: Gadget, last_corner: int, bundle: int, whole_circle: bool
) -> None:
    """Lines 8 and 10 to 12, for the corners between the first and the last.

    The spokes are the lower halves of line 8's edges. The upper halves are not stored: see `labels`.
    """
    listed = end_of_bundles(gadget.header) - (bundle != NONE) - work.status[0].circle_size
    for index in range(1, last_corner):
        corner = work.corners[index]
        before, after = work.corners[index - 1].slot, work.corners[index + 1].slot
        corner.clockwise = add_gap_1_chord(circle, work, gadget, before, after)
        corner.anticlockwise = add_gap_1_chord(circle, work, gadget, after, before)
        corner.up = corner.down = NONE
        if bundle != NONE:
            corner.up, corner.down = add_spokes(work, gadget, corner.slot, bundle)
        edges = SPOKE * (max(corner.up, corner.down) != NONE)
        edges |= CHORD_OVER * (max(corner.clockwise, corner.anticlockwise) != NONE)
        set_corner(gadget, listed + index - 1, work.ring[corner.slot].vertex, edges)
    make_planar(gadget, work.corners[1:last_corner], whole_circle)


@inlined
def _replace_lower_arc(work: Transformation, gadget: Gadget, last_corner: int, bundle: int) -> int:
    """Line 9, and Algorithm 2's lines 25 to 28. Returns the bundle vertex's slot."""
    status, slot = work.status[0], work.corners[1].slot
    set_chord(gadget, bundle, work.ring[status.start].vertex, work.ring[status.end].vertex)
    children = live = 0
    for index in range(1, last_corner):
        gone = work.corners[index].slot
        gadget.parent[work.ring[gone].vertex], work.slot[gone] = bundle, slot
        children += work.ring[gone].children
        work.ring[gone].children, work.partner[gone], work.beneath[gone] = 0, NONE, INFINITY
    for index in range(status.lower_count):
        x = work.lower[index]
        child = work.rim[x]
        child.in_level, child.out_level = child.new_in, child.new_out
        work.live[slot + live], work.slot[x] = x, slot
        live += max(child.in_level, child.out_level) != NO_LEVEL
    vertex = work.ring[slot]
    vertex.vertex, vertex.children, vertex.live, vertex.rising = bundle, children, live, status.rising
    vertex.next, work.ring[status.end].previous = status.end, slot
    status.circle_size -= last_corner - 2
    return int(slot)


@subkernel
def _finish_circle(circle: Circle, work: Transformation, gadget: Gadget) -> None:
    """Lines 15 and 16: only gap-1 chords are left."""
    size, first = work.status[0].circle_size, work.status[0].start
    slot = first
    for index in range(end_of_bundles(gadget.header) - size, end_of_bundles(gadget.header)):
        slot = work.ring[slot].next
        set_corner(gadget, index, work.ring[slot].vertex, 0)
    if size < 4:
        return
    last_corner = _list_corners(work, first, work.ring[first].previous)
    # On four vertices, the chords over the other two corners would be the same two again.
    if size > 4:
        work.corners[size].slot, work.corners[size + 1].slot = first, work.ring[first].next
        last_corner = size + 1
    _output_area(circle, work, gadget, last_corner, NONE, size > 4)
