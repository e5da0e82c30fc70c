"""The circle graph from the strongly connected components of a block's groups: fast, in O(b²) words.

Tarjan's search lists the edges so that each comes after all that its head needs. One pass down that list then
gathers the rim vertices that each component reaches, and one pass up it those that reach each component.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, Bits
from engine.grid import Box
from engine.paper.blocks import Partition, rim_size
from engine.paper.circle.groups import Groups, find_groups
from engine.paper.circle.matrix import Matrix
from engine.paper.circle.rim import BACKWARD, FORWARD, STAGE
from engine.runtime.intrinsics import is_cancelled, wrapped
from engine.runtime.jit import inlined, kernel
from engine.runtime.meter import Meter
from engine.runtime.steps import POLL_MASK

_WORDS_AT_ONCE = 8  # a longer rim takes several passes, so that a component's set stays O(1) words
_CLOSED = 1 << 30  # the low-link of a group in a finished component


class Components(NamedTuple):
    """Work space. Groups are numbered from 1 as they are visited, and a component by its first."""

    low: Array  # [group] -> Tarjan's low-link, or 0 if it is unvisited
    number: Array  # [group] -> its number, or its component's once that is finished
    callers: Array
    open_groups: Array
    listed: Array  # the edges, as the numbers of their tails and heads
    sets: Array  # [number, word]: a bit for each rim vertex


def new_components(meter: Meter, partition: Partition) -> Components:
    cells = partition.largest_shape[0] * partition.largest_shape[1]
    return Components(
        meter.array(STAGE, "low-links", cells, np.int32),
        meter.array(STAGE, "numbers of groups", cells, np.int32),
        meter.array(STAGE, "search stack", cells, np.int32),
        meter.array(STAGE, "open groups", cells, np.int32),
        meter.array(STAGE, "edges in order", (4 * cells, 2), np.int32),
        meter.array(STAGE, "component sets", (cells + 1) * _WORDS_AT_ONCE, np.int64),
    )


@kernel
def circle_by_components(
    bits: Bits, box: Box, groups: Groups, work: Components, circle: Matrix, signal: Array
) -> None:
    """Fill `circle`. After a cancel its contents mean nothing."""
    for group in range(find_groups(bits, box, groups, signal)):
        work.low[group] = 0
    if is_cancelled(signal):
        return
    rim = groups.of_rim[: rim_size(box)]
    visited, edges = _close_components(groups, work, rim, signal)
    for way in (FORWARD, BACKWARD):
        for first_word in range(0, (len(rim) + 63) >> 6, _WORDS_AT_ONCE):
            if is_cancelled(signal):
                return
            _gather_sets(work, rim, visited, edges, way, first_word, circle.rows[way])


@inlined
def _close_components(groups: Groups, work: Components, rim: Array, signal: Array) -> tuple[int, int]:
    """Tarjan's search from each rim vertex. Returns how many groups it visited, and edges it listed."""
    low, number, first_edge = work.low, work.number, groups.first_edge
    visited = listed = opened = depth = 0
    for root in rim:
        group = NONE if low[root] else root + 0
        while group != NONE or depth:
            if group != NONE:
                visited += 1
                if visited & POLL_MASK == 0 and is_cancelled(signal):
                    return 0, 0
                low[group] = number[group] = visited
                work.callers[depth] = work.open_groups[opened] = group
                depth, opened = depth + 1, opened + 1
            tail, group = work.callers[depth - 1], NONE
            edge, lowest = first_edge[tail], low[tail]
            while edge != NONE:
                head = groups.edges[edge, 0]
                if not low[head]:
                    group = head + 0
                    break
                work.listed[listed, 0], work.listed[listed, 1] = number[tail], number[head]
                # An edge back to an open group stays within its component, and so adds nothing.
                listed += (low[head] == _CLOSED) | (number[head] > number[tail])
                lowest, edge = min(lowest, low[head]), groups.edges[edge, 1]
            first_edge[tail], low[tail] = edge, lowest
            if group == NONE:
                depth -= 1
                while low[tail] == number[tail]:
                    opened -= 1
                    low[work.open_groups[opened]], number[work.open_groups[opened]] = _CLOSED, lowest
    return visited, listed


@inlined
def _gather_sets(
    work: Components, rim: Array, visited: int, edges: int, way: int, first_word: int, rows: Array
) -> None:
    """Fill the words of `rows` from `first_word` on, as many as a set has."""
    sets = work.sets
    for word in range((visited + 1) * _WORDS_AT_ONCE):
        sets[word] = 0
    for position in range(first_word << 6, min(first_word + _WORDS_AT_ONCE << 6, len(rim))):
        own = work.number[rim[position]] * _WORDS_AT_ONCE
        sets[own + (position >> 6) - first_word] |= wrapped(1 << (position & 63))
    for turn in range(edges):
        edge = work.listed[turn if way == FORWARD else edges - 1 - turn]
        own, other = edge[way] * _WORDS_AT_ONCE, edge[1 - way] * _WORDS_AT_ONCE
        for word in range(_WORDS_AT_ONCE):
            sets[own + word] |= sets[other + word]
    for position in range(len(rim)):
        own = work.number[rim[position]] * _WORDS_AT_ONCE
        for word in range(_WORDS_AT_ONCE):
            if first_word + word < rows.shape[1]:
                rows[position, first_word + word] = sets[own + word]
