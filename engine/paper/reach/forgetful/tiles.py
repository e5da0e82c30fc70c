"""PlanarReach on the grid itself, with straight cuts. It serves `planar`, and `strict` inside a block."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, Bits
from engine.grid import Box, Cell
from engine.paper.blocks import rim_position
from engine.paper.reach.box_search import (
    NO_CELL,
    BoxSearch,
    cell_numbered,
    clear,
    holds,
    new_box_search,
    number_of,
    spread,
    spread_from,
)
from engine.paper.reach.forgetful.search import ForgetfulSearch, TokenEvent
from engine.paper.reach.forgetful.separator_levels import (
    ABOVE_ROOT,
    DROPPED,
    TOKEN,
    WIDE_KEY,
    SeparatorLevels,
    add_row,
    key_of,
    log_event,
    new_separator_levels,
    parts_of,
)
from engine.paper.separator.curves import ROOT
from engine.runtime.jit import bound, kernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_REACHED = 1  # the only level on the grid


class Tile(NamedTuple):
    """A rectangle of cells, as a node of the recursion. Its two children share the line that cuts it."""

    node: int
    box: Box
    depths: Box  # the depths of the separators that its left, top, right and bottom sides lie on, or DROPPED


def whole(box: Box, keep_rim: bool = False) -> Tile:
    """A box as the root tile. With `keep_rim`, the tokens on its rim outlast the search."""
    depth = ABOVE_ROOT if keep_rim else DROPPED
    return Tile(ROOT, box, (depth, depth, depth, depth))


def token_at(cell: Cell) -> Array:
    """A token on a cell, as an array of one TOKEN."""
    return np.array([(key_of(WIDE_KEY, *cell), _REACHED)], TOKEN)


class TileSearch(ForgetfulSearch[Tile]):
    def __init__(
        self, bits: Bits, shape: tuple[int, int], leaf_cells: int, meter: Meter, monitor: Monitor, stage: str
    ) -> None:
        """For boxes of at most `shape` cells, as height and width."""
        held = new_separator_levels(meter, stage, 16, min(shape), WIDE_KEY)
        super().__init__(meter, monitor, stage, shape[0] * shape[1], held)
        self._bits, self._leaf_cells, self._backward = bits, max(leaf_cells, 4), False
        self._search = new_box_search(meter, stage, min(self._leaf_cells, shape[0] * shape[1]))
        self._list_walk = bound(_list_walk, bits, self._search)

    def is_leaf(self, part: Tile) -> bool:
        x0, y0, x1, y1 = part.box
        return (x1 - x0 + 1) * (y1 - y0 + 1) <= self._leaf_cells

    def children(self, part: Tile) -> AbstractContextManager[tuple[Tile, Tile]]:
        node, (x0, y0, x1, y1), (left, top, right, bottom) = part
        own = node.bit_length()
        if x1 - x0 >= y1 - y0:
            x = (x0 + x1) // 2
            first, second = (
                ((x0, y0, x, y1), (left, top, own, bottom)),
                ((x, y0, x1, y1), (own, top, right, bottom)),
            )
        else:
            y = (y0 + y1) // 2
            first, second = (
                ((x0, y0, x1, y), (left, top, right, own)),
                ((x0, y, x1, y1), (left, own, right, bottom)),
            )
        return nullcontext((Tile(2 * node, *first), Tile(2 * node + 1, *second)))

    def separator_vertices(self, part: Tile) -> int:
        """The most cells on the cuts of one branch."""
        if self.is_leaf(part):
            return 0
        self.monitor.check()
        with self.children(part) as (first, second):
            x0, y0, x1, y1 = *second.box[:2], *first.box[2:]
            ends = part.depths[1::2] if x0 == x1 and x0 > part.box[0] else part.depths[::2]
            cut = x1 - x0 + y1 - y0 + 1 - sum(depth != DROPPED for depth in ends)
            return cut + max(self.separator_vertices(first), self.separator_vertices(second))

    def has_risen(self, part: Tile, since: int) -> bool:
        return _has_risen(self.held, part.box, since)

    def search_leaf(self, part: Tile, since: int) -> None:
        x0, y0, x1, y1 = part.box
        self.monitor.work_on(part.box)
        self.clock, self.leaf_searches = self.clock + 1, self.leaf_searches + 1
        lengths = (y1 - y0 + 1, x1 - x0 + 1) * 2
        self.make_room(
            sum(length for length, depth in zip(lengths, part.depths, strict=True) if depth != DROPPED)
        )
        goal = _cell_of(self.goals) if len(self.goals) else NO_CELL
        _search_tile(self._bits, part, self._search, self.held, since, self.clock, self._backward, goal)

    def tokens_of(self, event: TokenEvent) -> Array:
        return token_at(parts_of(WIDE_KEY, event.key))

    def mark_rim(self, box: Box, cell: Cell, backward: bool, reached: Array) -> None:
        """Set a bit for each rim position of the box that the cell reaches in it, or is reached from."""
        self._backward = backward
        self.reaches(whole(box, keep_rim=True), token_at(cell), np.zeros(0, TOKEN))
        self._backward = False
        _mark_rim(self.held, box, reached)

    def connects(self, box: Box, source: Cell, target: Cell) -> bool:
        return self.reaches(whole(box), token_at(source), token_at(target))

    def cells_backward(
        self, box: Box, source: Cell, target: Cell, just_found: bool = False
    ) -> Iterator[tuple[Array, Box]]:
        """A walk from the cell before `target` back to `source`, in pieces: cell numbers, and their box.

        Each piece is valid until the next is asked for.
        """
        for tile, start, goal in self._legs_of_walk(whole(box), source, target, just_found):
            self.monitor.work_on(tile.box)
            length = self._list_walk(tile.box, start, goal)
            yield self._search.queue[:length], tile.box

    def _legs_of_walk(
        self, tile: Tile, source: Cell, target: Cell, just_found: bool
    ) -> Iterable[tuple[Tile, Cell, Cell]]:
        if self.is_leaf(tile):
            return [(tile, source, target)]
        route = tile, token_at(source), token_at(target)
        if not just_found:
            self.find_again(*route)
        return ((leaf, _cell_of(start), _cell_of(goal)) for leaf, start, goal in self.legs_backward(*route))


def _cell_of(tokens: Array) -> Cell:
    return parts_of(WIDE_KEY, int(tokens["key"][0]))


@kernel
def _has_risen(held: SeparatorLevels, box: Box, since: int) -> bool:
    for row in held.rows[: held.status[0].rows]:
        cell = parts_of(WIDE_KEY, row.key)
        if row.stamp > since and holds(box, cell):
            return True
    return False


@kernel
def _search_tile(
    bits: Bits,
    tile: Tile,
    search: BoxSearch,
    held: SeparatorLevels,
    since: int,
    clock: int,
    backward: bool,
    goal: Cell,
) -> None:
    """Search a leaf from the tokens that rose after `since`. Older tokens' cells count as already visited."""
    x0, y0, x1, y1 = box = tile.box
    known = old = 0
    for is_new in (False, True):
        old = known
        for row in held.rows[: held.status[0].rows]:
            cell = parts_of(WIDE_KEY, row.key)
            if (row.stamp > since) == is_new and holds(box, cell):
                search.queue[known], search.came_from[number_of(box, cell)] = number_of(box, cell), ~row.event
                known += 1
    count = spread(bits, box, search, old, known, backward, goal)
    for number in search.queue[known:count]:
        search.came_from[number] = search.came_from[search.came_from[number] - 1]  # now ~ its start's event
        x, y = cell_numbered(box, number)
        depth = min(
            tile.depths[0] if x == x0 else DROPPED,
            tile.depths[1] if y == y0 else DROPPED,
            tile.depths[2] if x == x1 else DROPPED,
            tile.depths[3] if y == y1 else DROPPED,
        )
        event, is_goal = ~search.came_from[number] + 0, x == goal[0] and y == goal[1]
        if is_goal or depth <= held.status[0].logged:
            event = log_event(held, key_of(WIDE_KEY, x, y), _REACHED, event, tile.node, is_goal)
        if depth != DROPPED:
            add_row(held, key_of(WIDE_KEY, x, y), _REACHED, depth, clock, event)
    clear(search, count)


@kernel
def _mark_rim(held: SeparatorLevels, box: Box, reached: Array) -> None:
    for word in range(len(reached)):
        reached[word] = 0
    for row in held.rows[: held.status[0].rows]:
        x, y = parts_of(WIDE_KEY, row.key)
        position = rim_position(box, x, y)
        if position != NONE:
            reached[position >> 6] |= 1 << (position & 63)


@kernel
def _list_walk(bits: Bits, search: BoxSearch, box: Box, start: Cell, goal: Cell) -> int:
    """Leave in `search.queue` the cells from the one before `goal` back to `start`. Returns how many."""
    count = spread_from(bits, box, search, start, False, goal)
    before = search.came_from[number_of(box, goal)]
    if before == 0:
        raise AssertionError("a leg of the tour was not found again in its tile")
    # The walk's cells stand in the queue in order. Move them to its end, clearing the rest on the way.
    length = 0
    for index in range(count - 1, -1, -1):
        number = search.queue[index]
        if number == before - 1:
            before, length = search.came_from[number], length + 1
            search.queue[count - length] = number
        search.came_from[number] = 0
    for index in range(count // 2):
        search.queue[index], search.queue[count - 1 - index] = (
            search.queue[count - 1 - index],
            search.queue[index],
        )
    return length
