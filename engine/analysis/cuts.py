"""A smallest set of arrows that parts one set of cells from another, by a maximum flow of one unit an arrow.

Each round measures the distance of every cell from the sources, along the arrows that have room left. Then it
searches back from the sinks, always going on from the cell that was nearest. So one round finds paths of many
lengths, where Dinic's algorithm would need a round for each. The distances grow stale as arrows fill up, so a
round ends once its searches have cost as much as measuring again. When no sink is in reach, the arrows that
leave the cells in reach are a smallest cut.
"""

from typing import NamedTuple

import numpy as np

from engine.analysis.cells import is_stopped
from engine.arrays import NONE, Array, Bits
from engine.links import steps_of
from engine.runtime.intrinsics import is_cancelled, lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import Monitor
from engine.runtime.steps import POLL_MASK

ALWAYS_FOUND = 8  # a cut of so many arrows, which is all that one cell can have, is found whatever it takes
UNLIMITED = 1 << 62
_TOWARD, _SEEN, _SINK = 7, 8, 16  # a cell's mark: its next step toward a sink, and two flags


class Search(NamedTuple):
    """The buffers of the searches over numbered cells."""

    steps: Array
    distance: Array  # NONE where the last search did not come
    queue: Array  # the cells that it reached, nearest first
    marks: Bits
    following: Array  # by cell: the next in its bucket, while it waits in a best-first search

    @classmethod
    def over(cls, bits: Bits) -> "Search":
        distance, queue, following = np.empty((3, bits.size), np.int32)  # one block, which is freed whole
        return cls(steps_of(bits.shape[1]), distance, queue, np.zeros(bits.size, np.uint8), following)


def measure(links: Bits, starts: Array, search: Search, monitor: Monitor, radius: int = UNLIMITED) -> Array:
    """Fill in the distances from `starts`, up to `radius`. Returns the part of the queue that was used."""
    search.distance.fill(NONE)
    search.queue[: len(starts)] = starts
    count = _measure(links.ravel(), len(starts), radius, search, monitor.signal)
    monitor.check()
    return search.queue[:count]


def smallest_cut(
    bits: Bits, sources: Array, sinks: Array, search: Search, monitor: Monitor, visits: int = UNLIMITED
) -> tuple[Array, int]:
    """Returns the smallest cut nearest to the sources, as k×2 numbers of tail and head, and k.

    After about so many `visits` to cells it gives up, and returns no arrows and a number that k is at least.
    """
    flat, room, flow = bits.ravel(), bits.ravel().copy(), 0
    while True:
        search.marks.fill(0)
        search.marks[sinks] = _SINK
        reached = measure(room, sources, search, monitor)
        entered = reached[search.marks[reached] != 0]
        if not len(entered):
            cut = np.empty((flow, 2), np.int32)
            _list_cut(flat, room, reached, search, cut)
            return cut, flow
        visits -= len(reached)
        if visits < 0 and flow >= ALWAYS_FOUND:
            return np.empty((0, 2), np.int32), flow + 1
        buckets = np.full(search.distance[reached[-1]] + 1, NONE, np.int32)  # a first cell for each distance
        paths, spent = _add_paths(flat, room, entered, len(reached), search, buckets, monitor.signal)
        monitor.check()
        flow, visits = flow + paths, visits - spent


@kernel
def _measure(links: Bits, end: int, radius: int, search: Search, signal: Array) -> int:
    steps, distance, queue, marks, _ = search
    for index in range(end):
        distance[queue[index]] = 0
    left = 0
    while left < end and distance[queue[left]] < radius:
        if is_stopped(signal, left):
            break
        cell = int(queue[left])
        left += 1
        arrows, further = 0 if marks[cell] & _SINK else int(links[cell]), distance[cell] + 1
        while arrows:
            head = cell + steps[lowest_bit(arrows)]
            arrows &= arrows - 1
            if distance[head] == NONE:
                distance[head], queue[end] = further, head
                end += 1
    return end


@subkernel
def _search_back(room: Bits, sink: int, search: Search, buckets: Array, signal: Array) -> tuple[int, int]:
    """Returns the source that was found or NONE, and how many cells were marked. Those are in the queue."""
    steps, distance, queue, marks, following = search
    cell, marked, waiting, nearest = sink, 0, 0, UNLIMITED
    while distance[cell] != 0:
        for direction in range(8):
            tail = cell - steps[direction]
            is_open = 0 <= tail < len(room) and room[tail] >> direction & 1 != 0
            if is_open and marks[tail] == 0 and distance[tail] != NONE:
                marks[tail], queue[marked] = _SEEN | direction, tail
                following[tail], buckets[distance[tail]] = buckets[distance[tail]], tail
                marked, waiting, nearest = marked + 1, waiting + 1, min(nearest, int(distance[tail]))
        if not waiting or ((marked - waiting) & POLL_MASK == 0 and is_cancelled(signal)):
            return NONE, marked
        while buckets[nearest] == NONE:
            nearest += 1
        cell, waiting = int(buckets[nearest]), waiting - 1
        buckets[nearest] = following[cell]
    return cell, marked


@subkernel
def _send(bits: Bits, room: Bits, cell: int, search: Search) -> None:
    """Send a unit along the marks from a source to the sink."""
    steps, marks = search.steps, search.marks
    while not marks[cell] & _SINK:
        direction = marks[cell] & _TOWARD
        head, forth, back = cell + steps[direction], 1 << direction, 1 << (direction ^ 4)
        cancels = bits[head] & back != 0 and room[head] & back == 0  # a unit that came the other way
        if not (cancels and bits[cell] & forth):
            room[cell] ^= forth
        room[head] |= back
        cell = head


@kernel
def _add_paths(
    bits: Bits, room: Bits, sinks: Array, allowed: int, search: Search, buckets: Array, signal: Array
) -> tuple[int, int]:
    """One round, of about so many visits. Returns the paths that it found, and its visits."""
    paths, visits = 0, 0
    for index in range(len(sinks)):
        while visits <= allowed and not is_cancelled(signal):
            source, marked = _search_back(room, int(sinks[index]), search, buckets, signal)
            visits += marked
            if source == NONE:  # no source will ever reach these cells again, so they stay marked
                break
            _send(bits, room, source, search)
            paths += 1
            for cell in search.queue[:marked]:
                search.marks[cell], buckets[search.distance[cell]] = 0, NONE
    return paths, visits


@kernel
def _list_cut(bits: Bits, room: Bits, reached: Array, search: Search, cut: Array) -> None:
    count = 0
    for index in range(len(reached)):
        cell = int(reached[index])
        full = bits[cell] & (255 ^ room[cell])
        while full:
            head = cell + search.steps[lowest_bit(full)]
            full &= full - 1
            if search.distance[head] == NONE:
                cut[count, 0], cut[count, 1] = cell, head
                count += 1
