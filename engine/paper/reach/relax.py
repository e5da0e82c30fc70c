"""Algorithm 5: the highest level that a token can have in each state, within one leaf of one gadget."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.gadget.graph import (
    NO_LEVEL,
    RIM,
    SKIPPED,
    STATES_PER_RIM,
    Gadget,
    label_at,
    onward,
)
from engine.paper.gadget.numbering import first_crossing, is_crossing, vertex_of
from engine.paper.separator.curves import is_above
from engine.runtime.jit import inlined
from engine.runtime.meter import Meter

STAGE = "PlanarReach"


class Tokens(NamedTuple):
    """The tokens in one gadget."""

    level: Array  # [state]: the paper's A, with NO_LEVEL for its -1
    origin: Array  # [state] -> the last rim vertex on its token's tour; if none, the origin of its seed
    home: Array  # [vertex] -> the node of the recursion whose separator holds it, or else its leaf


class Worklist(NamedTuple):
    """Work space for `relax`."""

    seeds: Array  # the states to start from
    queue: Array  # a circular queue of the rim and bundle vertices whose level has risen
    queued: Array  # [vertex]
    risen: Array  # the rim vertices that got a token, in order


def new_worklist(meter: Meter, rim: int, seeds: int | None = None) -> Worklist:
    return Worklist(
        meter.array(STAGE, "seeds", STATES_PER_RIM * rim if seeds is None else seeds, np.int32),
        meter.array(STAGE, "queue", 1 << first_crossing(rim).bit_length(), np.int32),
        meter.array(STAGE, "queued vertices", first_crossing(rim), np.bool_),
        meter.array(STAGE, "risen rim vertices", rim, np.int32),
    )


@inlined
def relax(gadget: Gadget, tokens: Tokens, leaf: int, work: Worklist, seeds: int) -> tuple[int, int]:
    """Lines 2 to 6, from the seeds on. Tokens enter only the leaf and the separators above it.

    Line 3 passes over every edge. Here a worklist gives just the edges whose tail has risen, which leads to
    the same fixed point.

    Returns how many rim vertices got a token, and how many times a rim or bundle vertex rose.
    """
    rim = gadget.header[RIM] + 0
    taken = added = risen = rises = 0
    for seed in work.seeds[:seeds]:
        if not is_crossing(seed, rim):
            added = _enqueue(work, added, seed)
            continue
        # A token that rests partway along a route has one way on.
        state = onward(gadget, seed)
        head = _carry(gadget, rim, tokens, leaf, state, tokens.level[seed], tokens.origin[seed])
        if head != NONE:
            added, risen, rises = _enqueue(work, added, head), _note_rim(work, risen, head, rim), rises + 1
    while taken < added:
        tail = work.queue[taken & len(work.queue) - 1]
        work.queued[tail], taken = False, taken + 1
        origin = tail if tail < rim else tokens.origin[tail]
        route = gadget.first_route[tail]
        while route != NONE:
            level = out_level(gadget, route, tokens.level[tail])
            head = _carry(gadget, rim, tokens, leaf, gadget.head[route], level, origin)
            if head != NONE:
                added, risen, rises = (
                    _enqueue(work, added, head),
                    _note_rim(work, risen, head, rim),
                    rises + 1,
                )
            route = gadget.next_route[route]
    return risen, rises


@inlined
def _enqueue(work: Worklist, added: int, vertex: int) -> int:
    if work.queued[vertex]:
        return added
    work.queue[added & len(work.queue) - 1], work.queued[vertex] = vertex, True
    return added + 1


@inlined
def _note_rim(work: Worklist, risen: int, vertex: int, rim: int) -> int:
    """Append the vertex to `work.risen` if it is on the rim. Returns the new length."""
    if vertex >= rim:
        return risen
    work.risen[risen] = vertex
    return risen + 1


@inlined
def out_level(gadget: Gadget, route: int, level: int) -> int:
    """Line 4's max{b | a → b is a label and level ≥ a}, among the labels on the page, or NO_LEVEL."""
    first = max(gadget.label_start[route] - gadget.header[SKIPPED], 0)
    low, high = first, min(gadget.label_start[route + 1] - gadget.header[SKIPPED], len(gadget.labels))
    if low < high and label_at(gadget, high - 1)[0] <= level:  # as for most routes, and so tried first
        return label_at(gadget, high - 1)[1]
    high -= 1
    while low < high:
        middle = (low + high) >> 1
        if label_at(gadget, middle)[0] <= level:
            low = middle + 1
        else:
            high = middle
    return label_at(gadget, low - 1)[1] if low > first else NO_LEVEL


@inlined
def _carry(gadget: Gadget, rim: int, tokens: Tokens, leaf: int, state: int, level: int, origin: int) -> int:
    """Line 4's assignment: carry a token along a route, through its crossing vertices, while levels rise.

    Returns the vertex at the route's end if its level rose, or else NONE.
    """
    while tokens.level[state] < level:
        home = tokens.home[vertex_of(state, rim)]
        if home != leaf and not is_above(home, leaf):
            break
        tokens.level[state], tokens.origin[state] = level, origin
        if not is_crossing(state, rim):
            return state
        state = gadget.path_function[state - first_crossing(rim)] + 0
    return NONE
