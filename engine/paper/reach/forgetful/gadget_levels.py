"""Algorithm 5's array A for the gadget in memory: loaded from `SeparatorLevels`, relaxed, and stored back.

A token on a separator has a row there. A token on one of the leaf's own rim vertices has a row only until it
has moved on into its block, and after that a bit in `visited`. All other levels are forgotten with the
gadget.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.blocks import Blocks, box_of, copy_of_cell, rim_cell, rim_size
from engine.paper.gadget.graph import INFINITY, NO_LEVEL, RIM, sections_of
from engine.paper.gadget.numbering import vertex_of
from engine.paper.reach.forgetful.separator_levels import (
    DROPPED,
    SeparatorLevels,
    add_row,
    drop_rows,
    key_of,
    log_event,
    meets_a_goal,
    parts_of,
)
from engine.paper.reach.relax import STAGE, Tokens, Worklist, relax
from engine.paper.separator.curves import is_above
from engine.runtime.intrinsics import highest_bit
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.meter import Meter

NEVER = 2**31 - 1
_HAD_A_ROW = NO_LEVEL - 1  # in place of a level that has been stored back


class LeafVisits(NamedTuple):
    """What one search of a leaf remembers from block to block."""

    leaf: int
    logged: int  # the greatest depth whose tokens are logged
    seen: Array  # [block] -> the clock at its last visit, or NEVER if it is outside the leaf
    visited: Array  # a bit for each of the leaf's own rim vertices: whether it has had a token
    first_mark: Array  # [block] -> where its bits start in `visited`, or NONE. Last: how many are given out


class GadgetLevels(NamedTuple):
    """The arrays may end after the rim vertices, and then the tokens on other states are left alone."""

    block: int
    level: Array
    origin: Array  # as in `Tokens`. For a seed, it is the rim's size plus the event in the seed's row
    home: Array


def new_gadget_levels(meter: Meter, states: int) -> tuple[Array, Array]:
    """`GadgetLevels.level` and `origin`."""
    level, origin = (meter.array(STAGE, name, states, np.int32) for name in ("levels", "origins"))
    level.fill(NO_LEVEL)
    return level, origin


@kernel
def block_that_rose(held: SeparatorLevels, seen: Array) -> int:
    """The block of the oldest token that rose after the clock read `seen[block]`, or NONE."""
    block, oldest = NONE, NEVER
    for row in held.rows[: held.status[0].rows]:
        own, _ = parts_of(held.key_bits, row.key)
        if seen[own] < row.stamp < oldest:
            block, oldest = own, row.stamp
    return block


@subkernel
def load_tokens(
    own: GadgetLevels, visits: LeafVisits, rim: int, held: SeparatorLevels, since: int, seeds: Array
) -> int:
    """Load this gadget's levels from the rows. Lists as seeds those that rose after `since`.

    Returns the number of seeds.
    """
    rows = held.rows[: held.status[0].rows]
    for index in range(len(rows)):
        state = _state_of(own, visits, rim, held, index)
        if state == NONE:
            continue
        # A rim vertex can have a row from each neighbouring block. The one that will be kept longest stays.
        if own.level[state] != NO_LEVEL:
            if rows[own.origin[state]].depth <= rows[index].depth:
                rows[index].depth = DROPPED
                continue
            rows[own.origin[state]].depth = DROPPED
        own.level[state], own.origin[state] = rows[index].level, index
    count = 0
    for index in range(len(rows)):
        state = _state_of(own, visits, rim, held, index)
        if state != NONE:
            own.origin[state] = rim + rows[index].event
            if rows[index].stamp > since:
                seeds[count] = state
                count += 1
    marks, last = visits.first_mark, len(visits.first_mark) - 1
    mark = marks[own.block] = marks[last] if marks[own.block] == NONE else marks[own.block]
    for position in range(rim):
        if own.home[position] == visits.leaf:
            if visits.visited[mark >> 3] >> (mark & 7) & 1:  # no new tour starts here, so any event will do
                own.level[position], own.origin[position] = INFINITY, rim
            mark += 1
    marks[last] = max(marks[last], mark)
    return count


@kernel
def relax_gadget(
    page: Array,
    own: GadgetLevels,
    visits: LeafVisits,
    held: SeparatorLevels,
    since: int,
    carried: Array,
    work: Worklist,
) -> bool:
    """Run Algorithm 5 from the tokens that rose after `since`. True if there were any, or a level rose.

    Where labels come in batches, `carried` takes the level and origin of each rim and bundle vertex from one
    batch to the next, in which they are all seeds. Otherwise it is empty.
    """
    rim = page[RIM]
    seeds = new_tokens = load_tokens(own, visits, rim, held, since, work.seeds)
    for state in range(len(carried)):
        if carried[state, 0] != NO_LEVEL:
            own.level[state], own.origin[state] = carried[state, 0], carried[state, 1]
            work.seeds[seeds], seeds = state, seeds + 1
    _, rises = relax(sections_of(page), Tokens(own.level, own.origin, own.home), visits.leaf, work, seeds)
    for state in range(len(carried)):
        if own.level[state] != NO_LEVEL:
            carried[state, 0], carried[state, 1] = (
                own.level[state],
                rim + _event_of_seed(own.origin, rim, state),
            )
    return new_tokens + rises > 0


@kernel
def update_rows(
    own: GadgetLevels, visits: LeafVisits, blocks: Blocks, held: SeparatorLevels, goals: Array, clock: int
) -> int:
    """Store back the levels that already have rows. Returns how many new rows `add_rows` will need.

    Afterwards, only the states that need new rows still have a level in `own`.
    """
    box = box_of(blocks, own.block)
    rim, needed = rim_size(box), 0
    for index in range(held.status[0].rows):
        state, row = _state_of(own, visits, rim, held, index), held.rows[index]
        if state == NONE:
            continue
        level, depth = own.level[state], min(_depth_of(own, rim, state), row.depth)
        if level != row.level or depth != row.depth:
            event = _event_for(own, visits, rim, held, goals, state, depth)
            row.level, row.depth, row.stamp, row.event = level, depth, clock, event
        if depth > highest_bit(visits.leaf):
            row.depth = DROPPED
        own.level[state] = _HAD_A_ROW
    drop_rows(held, DROPPED)
    mark = visits.first_mark[own.block]
    for position in range(rim):
        if own.home[position] == visits.leaf:
            if visits.visited[mark >> 3] >> (mark & 7) & 1:
                own.level[position] = NO_LEVEL
            visits.visited[mark >> 3] |= (own.level[position] != NO_LEVEL) << (mark & 7)
            mark += 1
    for state in range(len(own.level)):
        if own.level[state] <= NO_LEVEL:
            continue
        if state < rim:
            x, y = rim_cell(box, state)
            for corner in range(4):
                needed += _needs_a_row(own, visits, state, copy_of_cell(blocks, x, y, corner)[0])
        elif own.home[vertex_of(state, rim)] != visits.leaf:
            needed += 1
        else:
            own.level[state] = NO_LEVEL
    return needed


@kernel
def add_rows(
    own: GadgetLevels, visits: LeafVisits, blocks: Blocks, held: SeparatorLevels, goals: Array, clock: int
) -> None:
    """Add a row for each token that `update_rows` left, and for each copy of a rim vertex that needs one."""
    box = box_of(blocks, own.block)
    rim = rim_size(box)
    for state in range(len(own.level)):
        if own.level[state] <= NO_LEVEL:
            continue
        depth = _depth_of(own, rim, state)
        event = _event_for(own, visits, rim, held, goals, state, depth)
        if state >= rim:
            add_row(held, key_of(held.key_bits, own.block, state), own.level[state], depth, clock, event)
            continue
        x, y = rim_cell(box, state)
        for corner in range(4):
            other, position = copy_of_cell(blocks, x, y, corner)
            if _needs_a_row(own, visits, state, other):
                add_row(held, key_of(held.key_bits, other, position), INFINITY, depth, clock, event)


@inlined
def _state_of(own: GadgetLevels, visits: LeafVisits, rim: int, held: SeparatorLevels, index: int) -> int:
    """The state that a row holds a token for, if the leaf has that state in this gadget. Otherwise NONE."""
    block, state = parts_of(held.key_bits, held.rows[index].key)
    if block != own.block or state >= len(own.level) or held.rows[index].depth == DROPPED:
        return NONE
    return state if is_above(own.home[vertex_of(state, rim)], visits.leaf) else NONE


@inlined
def _needs_a_row(own: GadgetLevels, visits: LeafVisits, position: int, block: int) -> bool:
    """Whether a rim vertex's copy in `block` needs a row: it does in another block, or on a separator."""
    return bool(block != NONE and (block != own.block or own.home[position] != visits.leaf))


@inlined
def _depth_of(own: GadgetLevels, rim: int, state: int) -> int:
    return highest_bit(own.home[vertex_of(state, rim)] + 0) + 1


@subkernel
def _event_for(
    own: GadgetLevels,
    visits: LeafVisits,
    rim: int,
    held: SeparatorLevels,
    goals: Array,
    state: int,
    depth: int,
) -> int:
    """The last event on the tour of a token that has risen. Logs a new one at a goal or a logged depth."""
    key, level, event = (
        key_of(held.key_bits, own.block, state),
        own.level[state],
        _event_of_seed(own.origin, rim, state),
    )
    is_goal = meets_a_goal(goals, key, level)
    return (
        log_event(held, key, level, event, visits.leaf, is_goal)
        if is_goal or depth <= visits.logged
        else event
    )


@subkernel
def _event_of_seed(origin: Array, rim: int, state: int) -> int:
    """The event of the seed at which this token's tour began."""
    seed = origin[state]
    while seed < rim:
        seed = origin[seed]
    origin[state] = seed
    return int(seed - rim)
