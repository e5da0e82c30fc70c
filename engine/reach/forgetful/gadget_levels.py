"""Algorithm 5's array A for the gadget in memory: filled from the separator levels, relaxed, and put back.

Only the rim and the separators have rows there. The other levels are forgotten with the gadget.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.blocks import Blocks, box_of, copy_of_cell, rim_cell
from engine.gadget.graph import INFINITY, NO_LEVEL, RIM, end_of_bundles, end_of_states, sections_of
from engine.gadget.numbering import vertex_of
from engine.jit import kernel, subkernel
from engine.meter import Meter
from engine.reach.forgetful.separator_levels import (
    DROPPED,
    SeparatorLevels,
    add_row,
    drop_rows,
    key_of,
    log_event,
    meets_a_goal,
    parts_of,
)
from engine.reach.relax import STAGE, Tokens, Worklist, relax
from engine.separator.curves import is_above


class GadgetLevels(NamedTuple):
    block: int
    leaf: int
    level: Array
    origin: Array  # a seed's is the rim's size plus the event in its row
    home: Array
    row: Array  # [state] -> its row in `SeparatorLevels`, or NONE


def new_gadget_levels(meter: Meter, block: int, leaf: int, states: int, home: Array) -> GadgetLevels:
    level, origin, row = (
        meter.array(STAGE, name, states, np.int32) for name in ("levels", "origins", "rows")
    )
    level.fill(NO_LEVEL)
    row.fill(NONE)
    return GadgetLevels(block, leaf, level, origin, home, row)


@kernel
def take_out_tokens(own: GadgetLevels, rim: int, held: SeparatorLevels, since: int, seeds: Array) -> int:
    """Copy in the levels that are held, and list as seeds those that rose after `since`. Returns how many."""
    for index in range(held.status[0].rows):
        row = held.rows[index]
        block, state = parts_of(row.key)
        if block != own.block or not is_above(own.home[vertex_of(state, rim)], own.leaf):
            continue
        # A rim vertex can have a row from each neighbouring block. The one that will be kept longest stays.
        if own.row[state] != NONE:
            earlier = held.rows[own.row[state]]
            if earlier.home <= row.home:
                row.home = DROPPED
                continue
            earlier.home = DROPPED
        own.row[state] = index
    count = 0
    for state in range(len(own.row)):
        if own.row[state] != NONE:
            row = held.rows[own.row[state]]
            own.level[state], own.origin[state] = row.level, rim + row.event
            if row.stamp > since:
                seeds[count] = state
                count += 1
    return count


@kernel
def relax_gadget(page: Array, own: GadgetLevels, work: Worklist, seeds: int, from_everywhere: bool) -> bool:
    """Returns whether a rim or bundle vertex rose. A new batch of labels is tried from everywhere."""
    for state in range(end_of_bundles(page) if from_everywhere else 0):
        if own.level[state] != NO_LEVEL:
            work.seeds[seeds] = state
            seeds += 1
    return relax(sections_of(page), Tokens(own.level, own.origin, own.home), own.leaf, work, seeds)[1] > 0


@kernel
def count_new_rows(own: GadgetLevels, rim: int) -> int:
    count = 0
    for state in range(len(own.row)):
        if own.row[state] == NONE and _is_kept(own, rim, state):
            count += 4 if state < rim else 1
    return count


@kernel
def put_back_tokens(
    page: Array, own: GadgetLevels, blocks: Blocks, held: SeparatorLevels, goals: Array, clock: int
) -> None:
    rim, block, level = page[RIM], own.block, own.level
    for state in range(end_of_states(page)):
        if not _is_kept(own, rim, state):
            continue
        home, index = own.home[vertex_of(state, rim)], own.row[state]
        if index != NONE:
            if level[state] == held.rows[index].level and home >= held.rows[index].home:
                continue
            home = min(home, held.rows[index].home)
        key, event = key_of(block, state), _last_event(own.origin, rim, state)
        is_goal = meets_a_goal(goals, key, level[state])
        if is_goal or home <= held.status[0].top:
            event = log_event(held, key, level[state], event, own.leaf, is_goal)
        if index != NONE:
            row = held.rows[index]
            row.level, row.home, row.stamp, row.event = level[state], home, clock, event
        elif state >= rim:
            add_row(held, key, level[state], home, clock, event)
        else:
            x, y = rim_cell(box_of(blocks, block), state)
            for corner in range(4):
                other, position = copy_of_cell(blocks, x, y, corner)
                if other != NONE:
                    add_row(held, key_of(other, position), INFINITY, home, clock, event)
    drop_rows(held, DROPPED)


@subkernel
def _is_kept(own: GadgetLevels, rim: int, state: int) -> bool:
    if own.level[state] == NO_LEVEL:
        return False
    return bool(state < rim or own.row[state] != NONE or own.home[vertex_of(state, rim)] != own.leaf)


@subkernel
def _last_event(origin: Array, rim: int, state: int) -> int:
    """The event of the seed at which this token's tour began."""
    seed = origin[state]
    while seed < rim:
        seed = origin[seed]
    origin[state] = seed
    return int(seed - rim)
