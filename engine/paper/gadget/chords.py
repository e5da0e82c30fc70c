"""Algorithm 1, line 5: the choice of a lowest gap-2+ chord.

Direction is ignored, and both arcs must hold two or more circle vertices. The chord with the fewest rim
vertices beneath it is a lowest one, and keeps the tree of bundle vertices shallow.
"""

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.circle.graph import Circle, nearest_reached
from engine.paper.circle.rim import BACKWARD, FORWARD, around, steps_between
from engine.paper.gadget.graph import INFINITY, NO_LEVEL
from engine.paper.gadget.levels import live_children
from engine.paper.gadget.state import Transformation, padded
from engine.runtime.intrinsics import lowest_bit, which_in_range, wrapped
from engine.runtime.jit import inlined


@inlined
def find_partner(circle: Circle, work: Transformation, rim: int, slot: int) -> None:
    """Note the shortest gap-2+ chord that runs clockwise from this circle vertex."""
    ring = work.ring
    work.partner[slot], work.beneath[slot] = NONE, INFINITY
    if work.status[0].circle_size < 6:
        return
    start = ring[ring[ring[slot].next].next].next
    count = steps_between(start, ring[ring[slot].previous].previous, rim)
    nearest = min(
        _nearest_joined(circle, work, rim, slot, FORWARD, start, count),
        _nearest_joined(circle, work, rim, slot, BACKWARD, start, count),
    )
    if nearest < count:
        partner = work.slot[around(start + nearest, rim)]
        while work.slot[partner] != partner:
            partner = work.slot[partner]
        work.partner[slot], work.beneath[slot] = partner, steps_between(ring[slot].next, partner, rim)


@inlined
def _nearest_joined(
    circle: Circle, work: Transformation, rim: int, slot: int, way: int, start: int, count: int
) -> int:
    """`nearest_reached` clockwise, for all the children of a circle vertex.

    The last child with any such edge has the nearest, since an earlier child's nearer edge would cross it.
    """
    index, step = live_children(work, slot, -1)
    for _ in range(work.ring[slot].live):
        x, index = work.live[index], index + step
        if (work.rim[x].in_level if way == FORWARD else work.rim[x].out_level) != NO_LEVEL:
            nearest = nearest_reached(circle, rim, way, x, start, count, 1)
            if nearest < count:
                return nearest
    return count


@inlined
def lowest_chord(work: Transformation, rim: int, hint: int) -> int:
    """The slot from which the chosen chord runs clockwise, or NONE. Ties go to the first from `hint` on."""
    ring, beneath = work.ring, work.beneath
    while True:
        fewest = _least(beneath, padded(rim))
        if fewest == INFINITY:
            return NONE
        first = hint & -64
        ties = which_in_range(beneath, first, fewest, 1) & -1 << (hint & 63)
        while not ties:
            first = first + 64 if first + 64 < rim else 0
            ties = which_in_range(beneath, first, fewest, 1)
        slot = first + lowest_bit(ties)
        after = ring[work.partner[slot]].next
        if after != slot and ring[after].next != slot:
            return slot
        # Its upper arc has shrunk below two vertices, and a longer chord's would be smaller still.
        work.partner[slot], beneath[slot] = NONE, INFINITY


@inlined
def _least(numbers: Array, count: int) -> int:
    least = np.uint16(INFINITY)  # kept to 16 bits, so that one instruction compares many
    for index in range(count):
        least = min(least, numbers[index])
    return wrapped(least)


@inlined
def update_chords(circle: Circle, work: Transformation, rim: int, bundle: int) -> None:
    """Bring the chords up to date after the slot `bundle` has taken in the slots after it."""
    end = bundle + work.ring[bundle].children
    _move_partners(work, rim, bundle + 1, min(end, rim), bundle)
    if end > rim:
        _move_partners(work, rim, 0, end - rim, bundle)
    # Only the bundle and the two before it can have been left with a partner that is too near.
    slot = bundle
    for turn in range(3):
        if turn < 2 or work.partner[slot] == bundle:
            find_partner(circle, work, rim, slot)
        slot = work.ring[slot].previous


@inlined
def _move_partners(work: Transformation, rim: int, start: int, end: int, bundle: int) -> None:
    """Shorten the chords that end in the slots `start` to `end`, so that they end at `bundle`."""
    for first in range(0, rim, 64):
        slots = which_in_range(work.partner, first, start, end - start)
        while slots:
            slot, slots = first + lowest_bit(slots), wrapped(slots & slots - 1)
            work.beneath[slot] -= steps_between(bundle, work.partner[slot], rim)
            work.partner[slot] = bundle


@inlined
def runs_clockwise(circle: Circle, work: Transformation, rim: int, start: int, end: int) -> bool:
    """Whether the chord has an edge from `start` to `end`. If not, it has one the other way."""
    count = work.ring[end].children
    for index in range(start, start + work.ring[start].live):
        if nearest_reached(circle, rim, FORWARD, work.live[index], end, count, 1) < count:
            return True
    return False
