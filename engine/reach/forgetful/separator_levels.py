"""Algorithm 4's R[S] for every separator that the recursion is inside, and a bounded log of how it rose.

On the gadget graph R holds levels, not booleans. A vertex without a token has no row.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, status_of
from engine.jit import kernel, portable, subkernel
from engine.meter import Meter

ABOVE_ROOT = 0  # the home of a token that no separator's end drops
DROPPED = 1 << 30  # the home of a row that is to go

# A key names where a token rests: a state of a gadget, or a cell of the grid. Each search packs its own.
_TOKEN_FIELDS = [("key", np.int64), ("level", np.int32)]
TOKEN = np.dtype(_TOKEN_FIELDS, align=True)
# `stamp` is the clock when it rose, and `event` the last logged event on its tour.
_ROW = np.dtype([*_TOKEN_FIELDS, ("home", np.int32), ("stamp", np.int32), ("event", np.int32)])
# A token that rose on the search's top separator or above it, in the given leaf.
EVENT = np.dtype([*_TOKEN_FIELDS, ("previous", np.int32), ("leaf", np.int32)], align=True)
# The search ends at `last_event`, `found` is the goal's event, and `top` is the node that is searched.
_STATUS = status_of("rows", "events", "last_event", "found", "top")


class SeparatorLevels(NamedTuple):
    rows: Array
    log: Array  # a ring: event e is at e % len(log)
    status: Array


def new_separator_levels(meter: Meter, stage: str, events: int) -> SeparatorLevels:
    return SeparatorLevels(
        meter.array(stage, "separator tokens", 16, _ROW),
        meter.array(stage, "event log", events, EVENT),
        meter.array(stage, "status", 1, _STATUS),
    )


@portable
def key_of(high: int, low: int) -> int:
    return high << 32 | low


@portable
def parts_of(key: int) -> tuple[int, int]:
    return key >> 32, key & 0xFFFFFFFF


@subkernel
def add_row(held: SeparatorLevels, key: int, level: int, home: int, stamp: int, event: int) -> None:
    row = held.rows[held.status[0].rows]
    row.key, row.level, row.home, row.stamp, row.event = key, level, home, stamp, event
    held.status[0].rows += 1


@subkernel
def log_event(held: SeparatorLevels, key: int, level: int, previous: int, leaf: int, is_goal: bool) -> int:
    status = held.status[0]
    number: int = status.events
    if number <= status.last_event:
        event = held.log[number % len(held.log)]
        event.key, event.level, event.previous, event.leaf = key, level, previous, leaf
        status.events += 1
        if is_goal:
            status.found = status.last_event = number
    return number


@subkernel
def meets_a_goal(goals: Array, key: int, level: int) -> bool:
    meets = False
    for goal in range(len(goals)):
        meets |= (goals[goal].key == key) & (goals[goal].level <= level)
    return meets


@kernel
def add_starts(held: SeparatorLevels, starts: Array, goals: Array) -> None:
    for start in starts:
        event = log_event(held, start.key, start.level, NONE, 0, meets_a_goal(goals, start.key, start.level))
        add_row(held, start.key, start.level, ABOVE_ROOT, 0, event)


@kernel
def drop_rows(held: SeparatorLevels, node: int) -> None:
    """Forget the tokens whose home is this node or lies below it."""
    kept = 0
    for index in range(held.status[0].rows):
        if held.rows[index].home < node:
            held.rows[kept] = held.rows[index]
            kept += 1
    held.status[0].rows = kept


@kernel
def copy_chain(held: SeparatorLevels, number: int, chain: Array) -> tuple[int, int]:
    """Follow an event back while the log still holds it, into `chain` if that has room.

    Returns the number of events, and the one before them: NONE, or one that has been written over.
    """
    count = 0
    while number != NONE and number >= held.status[0].events - len(held.log):
        if len(chain):
            chain[count] = held.log[number % len(held.log)]
        number, count = held.log[number % len(held.log)].previous, count + 1
    return count, number
