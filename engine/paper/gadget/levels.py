"""Algorithm 3: the new in- and out-levels of the vertices in T^l."""

from engine.paper.circle.graph import Circle, nearest_reached
from engine.paper.circle.rim import BACKWARD, FORWARD, around, steps_between
from engine.paper.gadget.graph import NO_LEVEL
from engine.paper.gadget.state import Transformation
from engine.runtime.jit import inlined

_POSITION_BITS = 15
_POSITION_MASK = (1 << _POSITION_BITS) - 1
_END = 1 << 62  # closes a list of unranked levels


@inlined
def order_lower(work: Transformation, last_corner: int) -> None:
    """Algorithm 2, line 5: list T^l so that its large indices lie near the chord's tail."""
    status = work.status[0]
    count = 0
    for step in range(1, last_corner):
        slot = work.corners[step if status.rising > 0 else last_corner - step].slot
        index, turn = live_children(work, slot, status.rising)
        end = count + work.ring[slot].live
        while count != end:
            work.lower[count], count, index = work.live[index], count + 1, index + turn
    status.lower_count = count


@inlined
def live_children(work: Transformation, slot: int, rising: int) -> tuple[int, int]:
    """Where in `live` to start, and the step, to go round a circle vertex's children by `rising`."""
    vertex = work.ring[slot]
    return slot if vertex.rising == rising else slot + vertex.live - 1, vertex.rising * rising


@inlined
def calculate_levels(circle: Circle, work: Transformation, rim: int) -> None:
    """List the new levels (j + Δ)·n + i in `unranked`. An empty max or min gives no level.

    j counts along the whole upper arc from the chord's head. Only the order of T^u's indices matters.
    """
    status = work.status[0]
    upper_start = work.ring[status.end].next
    upper_count = steps_between(upper_start, status.start, rim)
    if status.rising < 0:  # with a constant direction, each call compiles to far less
        _list_levels(circle, work, rim, upper_start, upper_count, 1)
    else:
        _list_levels(circle, work, rim, around(status.start - 1, rim), upper_count, -1)


@inlined
def _list_levels(
    circle: Circle, work: Transformation, rim: int, by_head: int, upper_count: int, toward_tail: int
) -> None:
    """By Lemma 2, j never falls as i rises. So each search goes on from where the one before it ended."""
    lower, count = work.lower, work.status[0].lower_count
    j = upper_count
    start = around(by_head + toward_tail * (j - 1), rim)
    for i in range(count - 1, -1, -1):
        vertex, last = work.rim[lower[i]], 0
        if vertex.in_level != NO_LEVEL:
            last = j - nearest_reached(circle, rim, FORWARD, lower[i], start, j, -toward_tail)
            if 0 < last < j:
                j, start = last, around(by_head + toward_tail * (last - 1), rim)
        vertex.new_in = last
    j, start, delta, highest_out, ins, outs = 1, by_head, 0, 0, 0, 0
    for i in range(count):
        x = lower[i]
        vertex, last = work.rim[x], work.rim[x].new_in
        if last:
            delta = max(delta, highest_out - last)
            work.unranked[0, ins], ins = _unranked(last + delta, i, x), ins + 1
        vertex.new_in = vertex.new_out = NO_LEVEL
        if vertex.out_level != NO_LEVEL:
            first = j + nearest_reached(circle, rim, BACKWARD, x, start, upper_count + 1 - j, toward_tail)
            if first <= upper_count:
                j, start, highest_out = first, around(by_head + toward_tail * (first - 1), rim), first + delta
                work.unranked[1, outs], outs = _unranked(highest_out, i, x), outs + 1
    work.unranked[0, ins] = work.unranked[1, outs] = _END | rim


@inlined
def _unranked(j_and_delta: int, i: int, x: int) -> int:
    """The level of T^l's i-th vertex x, with 2^15 for n. It carries x along in its lowest bits."""
    return (j_and_delta << _POSITION_BITS | i) << _POSITION_BITS | x


@inlined
def rank_levels(work: Transformation) -> None:
    """Set `new_in` and `new_out` to the new levels' ranks from 1, since tokens only compare them.

    In-levels and out-levels each rise along T^l (Lemma 8), so this is a merge. To spare a branch, the first
    of each list is given every rank in turn, until one is its own.
    """
    next_in = next_out = rank = 0
    while min(work.unranked[0, next_in], work.unranked[1, next_out]) < _END:
        in_level, out_level, rank = work.unranked[0, next_in], work.unranked[1, next_out], rank + 1
        work.rim[in_level & _POSITION_MASK].new_in = work.rim[out_level & _POSITION_MASK].new_out = rank
        next_in, next_out = next_in + (in_level <= out_level), next_out + (out_level <= in_level)


@inlined
def retire_twins(work: Transformation) -> None:
    """Once the spokes are labelled, keep only one new level for each j + Δ: the lowest in, the highest out.

    By Lemma 2, *twins*, whose levels differ only in i, have the same edges across the chord. A token from
    any of them can use the lowest one's labels, and a token for the highest can come down to any. So later
    steps need not list the others, and gadgets keep the same edges with far fewer labels.
    """
    for is_out in (0, 1):
        levels, index = work.unranked[is_out], 0
        while levels[index] < _END:
            lower, higher, index = levels[index], levels[index + 1], index + 1
            if (lower ^ higher) >> 2 * _POSITION_BITS:
                continue
            if is_out:
                work.rim[lower & _POSITION_MASK].new_out = NO_LEVEL
            else:
                work.rim[higher & _POSITION_MASK].new_in = NO_LEVEL
