"""PlanarReach on the gadget graph, holding one gadget and the tokens on the recursion's separators.

A token's key is a block and a state of that block's gadget.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager

import numpy as np

from engine.arrays import NONE, Array
from engine.grid import Cell
from engine.paper.blocks import Blocks, Partition, box_of, copy_of_cell, rim_cell, rim_size
from engine.paper.gadget.graph import INFINITY, NO_LEVEL, RIM, STATES_PER_RIM, end_of_bundles, end_of_states
from engine.paper.reach.forgetful.census import ForgetfulCensus
from engine.paper.reach.forgetful.gadget_levels import (
    NEVER,
    GadgetLevels,
    LeafVisits,
    add_rows,
    block_that_rose,
    new_gadget_levels,
    relax_gadget,
    update_rows,
)
from engine.paper.reach.forgetful.gadgets import Limits, RebuiltGadgets
from engine.paper.reach.forgetful.search import NO_END, ForgetfulSearch, TokenEvent
from engine.paper.reach.forgetful.separator_levels import (
    TOKEN,
    WIDE_KEY,
    drop_rows,
    key_of,
    new_separator_levels,
    parts_of,
)
from engine.paper.reach.forgetful.short_tours import follow_short_tours, keep_short_tours, new_rim_work
from engine.paper.reach.relax import STAGE, new_worklist
from engine.paper.separator.regions import Region
from engine.paper.separator.splitter import Splitter
from engine.runtime.jit import kernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_NARROW_KEYS = 2**31 - 1
_NOTHING_CARRIED = np.zeros((0, 2), np.int32)


class TourSearch(ForgetfulSearch[Region]):
    def __init__(
        self,
        partition: Partition,
        gadgets: RebuiltGadgets,
        splitter: Splitter,
        census: ForgetfulCensus,
        limits: Limits,
        meter: Meter,
        monitor: Monitor,
    ) -> None:
        blocks, key_bits = partition.blocks, (STATES_PER_RIM * partition.largest_rim).bit_length()
        key_bits = key_bits if len(blocks.boxes) << key_bits < _NARROW_KEYS else WIDE_KEY
        rows = census.tokens + limits.waiting_tokens
        events = max(limits.tokens - rows, limits.fewest_events)
        held = new_separator_levels(meter, STAGE, rows, events, key_bits)
        super().__init__(meter, monitor, STAGE, blocks.width * blocks.height, held)
        self._blocks, self._gadgets, self.splitter, self._census = blocks, gadgets, splitter, census
        self._seen, self._first_mark = meter.array(
            STAGE, "visits to each block", (2, len(blocks.boxes) + 1), np.int32
        )
        self._visited = meter.array(STAGE, "visited rim vertices", census.heaviest_leaf // 8 + 1, np.uint8)
        self._largest_rim, self._searches_one_leaf = partition.largest_rim, False
        gadgets.set_aside_spare_room()

    def is_leaf(self, part: Region) -> bool:
        return self.splitter.is_leaf(part)

    def children(self, part: Region) -> AbstractContextManager[tuple[Region, Region]]:
        return self.splitter.split(part)

    def logged_depth(self, part: Region) -> int:
        """The greatest depth whose separators' tokens, with all those above, are likely to fit in the log."""
        depth, by_depth = part.node.bit_length(), self._census.tokens_by_depth
        room = len(self.held.log) * self.splitter.root.weight / part.weight - by_depth[depth]
        while not self.is_leaf(part) and depth + 1 in by_depth and (room := room - by_depth[depth + 1]) > 0:
            depth += 1
        return depth

    def reaches(self, part: Region, starts: Array, goals: Array, last_event: int = NO_END) -> bool:
        self._searches_one_leaf = self.is_leaf(part)  # only then are a leaf's own rim vertices logged
        return super().reaches(part, starts, goals, last_event)

    def has_risen(self, part: Region, since: int) -> bool:
        self._seen.fill(NEVER)
        self._seen[part.blocks] = since
        return block_that_rose(self.held, self._seen) != NONE

    def search_leaf(self, part: Region, since: int) -> None:
        self.leaf_searches += 1
        self._first_mark[part.blocks], self._first_mark[-1], self._visited[:] = NONE, 0, 0
        logged = min(
            int(self.held.status["logged"][0]), part.node.bit_length() - (not self._searches_one_leaf)
        )
        visits = LeafVisits(part.node, logged, self._seen, self._visited, self._first_mark)
        if self.has_risen(part, since):
            while self._search_next_gadget(visits):
                pass
        drop_rows(self.held, part.node.bit_length())

    def tokens_of(self, event: TokenEvent) -> Array:
        block, state = parts_of(self.held.key_bits, event.key)
        if state < rim_size(box_of(self._blocks, block)):
            return np.array(list(self._tokens_on_copies(self._cell_of(event.key))), TOKEN)
        return np.array([(event.key, event.level)], TOKEN)

    def tokens_on(self, cells: Array) -> Array:
        """A token on each copy of some rim cells. They are metered."""

        def tokens() -> Iterator[tuple[int, int]]:
            return (token for cell in cells for token in self._tokens_on_copies(cell.tolist()))

        listed = self.meter.array(STAGE, "starts and goals", sum(1 for _ in tokens()), TOKEN)
        for index, token in enumerate(tokens()):
            listed[index] = token
        return listed

    def rim_stops_backward(self, starts: Array, goals: Array) -> Iterator[Array]:
        """The tour just found, as `GadgetGraph.tour_backward` gives it. Drop each array before the next."""
        key, _, previous, _ = self.held.log[self.held.status["found"][0] % len(self.held.log)].item()
        root, block = self.splitter.root, parts_of(self.held.key_bits, key)[0]
        yield np.array([(*self._cell_of(key), block)], np.int32)
        if previous == NONE:
            return
        for leg in self.legs_backward(root, starts, goals):
            if leg[0] is not root:
                self.find_again(*leg)
            for chain in self.chains_backward(*leg):
                stops = self.meter.array(STAGE, "stops of a tour", (len(chain), 3), np.int32)
                count, block = _list_stops(chain, self.held.key_bits, self._blocks, block, stops)
                key = int(chain["key"][-1]) if len(chain) else key
                self.meter.release(chain)
                del chain
                yield stops[:count]
                self.meter.release(stops)
                del stops
        yield np.array([(*self._cell_of(key), block)], np.int32)  # where the earliest leg starts

    def _tokens_on_copies(self, cell: Cell) -> Iterator[tuple[int, int]]:
        copies = (copy_of_cell(self._blocks, *cell, corner) for corner in range(4))
        return ((key_of(self.held.key_bits, *copy), INFINITY) for copy in copies if copy[0] != NONE)

    def _cell_of(self, key: int) -> Cell:
        block, position = parts_of(self.held.key_bits, key)
        return rim_cell(box_of(self._blocks, block), position)

    def _search_next_gadget(self, visits: LeafVisits) -> bool:
        """Move tokens along the kept short tours, and then in the gadget that they need. False if none is."""
        gadgets, work = self._gadgets, new_rim_work(self.meter, self._largest_rim)
        block, wants_record, self.clock = follow_short_tours(
            gadgets.spare_room,
            self._blocks,
            visits,
            self.held,
            self.goals,
            self.clock,
            work,
            self.monitor.signal,
        )
        self.meter.release(work)
        del work
        if block == NONE:
            return False
        gadgets.load(block)
        if (batches := gadgets.label_batches()) == 1:
            self._relax(block, visits, int(self._seen[block]), _NOTHING_CARRIED, wants_record)
        else:
            # Its labels are streamed past, batch after batch, until no batch raises a level.
            carried = self.meter.array(
                STAGE, "levels between batches", (end_of_bundles(gadgets.page), 2), np.int32
            )
            carried.fill(NO_LEVEL)
            quiet_batches = 1 if self._relax(block, visits, int(self._seen[block]), carried) else batches
            while quiet_batches < batches and not self.finished:
                gadgets.load_next_labels()
                quiet_batches = 1 if self._relax(block, visits, NEVER, carried) else quiet_batches + 1
            self.meter.release(carried)
        self._seen[block] = self.clock
        return True

    def _relax(
        self, block: int, visits: LeafVisits, since: int, carried: Array, wants_record: bool = False
    ) -> bool:
        """Run Algorithm 5 in one gadget. Returns whether there was a new token, or a level rose."""
        held, home = self.held, self._gadgets.homes_in(block, self.splitter, visits.leaf)
        page, status = self._gadgets.page, held.status[0]
        if wants_record:
            rim_work = new_rim_work(self.meter, self._largest_rim)
            keep_short_tours(page, home, visits.leaf, block, self._gadgets.spare_room, rim_work)
            self.meter.release(rim_work)
            del rim_work
        own = GadgetLevels(block, *new_gadget_levels(self.meter, end_of_states(page)), home)
        work = new_worklist(
            self.meter, int(page[RIM]), max(min(int(status["rows"]), len(own.level)), len(carried))
        )
        rose = relax_gadget(page, own, visits, held, since, carried, work)
        self.meter.release(*work)
        del work, held
        self.clock += 1
        self.make_room(update_rows(own, visits, self._blocks, self.held, self.goals, self.clock))
        add_rows(own, visits, self._blocks, self.held, self.goals, self.clock)
        self.meter.release(own.level, own.origin, home)
        self.monitor.check()
        return rose


@kernel
def _list_stops(chain: Array, key_bits: int, blocks: Blocks, block: int, stops: Array) -> tuple[int, int]:
    """Write a stop for each event on a rim, but for a start. `block` is the one that the first stop lies in.

    Returns the number of stops, and the block of the stop after them.
    """
    count = 0
    for event in chain:
        reached_in, state = parts_of(key_bits, event.key)
        box = box_of(blocks, reached_in)
        if event.previous != NONE and state < rim_size(box):
            stops[count, 0], stops[count, 1] = rim_cell(box, state)
            stops[count, 2], block, count = block, reached_in, count + 1
    return count, block
