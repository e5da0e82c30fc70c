"""PlanarReach on the gadget graph, holding one gadget and the tokens on the recursion's separators.

The parts of a key are a block and a state of its gadget.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager

import numpy as np

from engine.arrays import NONE, Array
from engine.blocks import Blocks, Partition, box_of, copy_of_cell, rim_cell, rim_size
from engine.gadget.graph import INFINITY, RIM, VERTICES_PER_RIM, end_of_states, end_of_vertices, sections_of
from engine.grid import Cell
from engine.jit import kernel
from engine.meter import Meter
from engine.monitor import Monitor
from engine.reach.forgetful.gadget_levels import (
    count_new_rows,
    new_gadget_levels,
    put_back_tokens,
    relax_gadget,
    take_out_tokens,
)
from engine.reach.forgetful.gadgets import Limits, RebuiltGadgets
from engine.reach.forgetful.search import Event, ForgetfulSearch
from engine.reach.forgetful.separator_levels import TOKEN, SeparatorLevels, drop_rows, key_of, parts_of
from engine.reach.relax import STAGE, new_worklist
from engine.separator.curves import RimSides
from engine.separator.cuts import Flow, assign_homes, new_flow
from engine.separator.regions import Region
from engine.separator.splitter import Splitter

_NEVER = 2**31 - 1


class TourSearch(ForgetfulSearch[Region]):
    def __init__(
        self, partition: Partition, gadgets: RebuiltGadgets, limits: Limits, meter: Meter, monitor: Monitor
    ) -> None:
        super().__init__(
            meter, monitor, STAGE, partition.blocks.width * partition.blocks.height, limits.events
        )
        self._blocks, self._gadgets = partition.blocks, gadgets
        self.splitter = Splitter(partition, gadgets, limits.leaf_weight, meter, monitor, limits.curve_corners)
        self._home = meter.array(STAGE, "homes", VERTICES_PER_RIM * partition.largest_rim, np.int32)
        self._seen = meter.array(STAGE, "last visit to each block", len(partition.blocks.boxes), np.int32)

    def is_leaf(self, part: Region) -> bool:
        return self.splitter.is_leaf(part)

    def children(self, part: Region) -> AbstractContextManager[tuple[Region, Region]]:
        return self.splitter.split(part)

    def has_risen(self, part: Region, since: int) -> bool:
        self._seen.fill(_NEVER)
        self._seen[part.blocks] = since
        return _block_that_rose(self.held, self._seen) != NONE

    def search_leaf(self, part: Region, since: int) -> None:
        self.leaf_searches += 1
        if self.has_risen(part, since):
            while not self.finished and (block := _block_that_rose(self.held, self._seen)) != NONE:
                self._search_gadget(block, part.node)
        drop_rows(self.held, part.node)

    def tokens_of(self, event: Event) -> Array:
        if self._is_on_rim(event):
            return np.array(list(self._tokens_on_copies(self._stop(event)[1])), TOKEN)
        return np.array([(event.key, event.level)], TOKEN)

    def tokens_on(self, cells: Array) -> Array:
        """A token on each copy of some rim cells. They are metered."""

        def tokens() -> Iterator[tuple[int, int]]:
            return (token for cell in cells for token in self._tokens_on_copies(cell.tolist()))

        listed = self.meter.array(STAGE, "starts and goals", sum(1 for _ in tokens()), TOKEN)
        for index, token in enumerate(tokens()):
            listed[index] = token
        return listed

    def rim_stops_backward(self, starts: Array, goals: Array) -> Iterator[tuple[int, Cell]]:
        """Rim cells on the tour just found, last first. Each reaches the one before it within its block."""
        root, block = self.splitter.root, NONE
        for leg in (
            [(root, starts, goals)] if self._starts_at_goal() else self.legs_backward(root, starts, goals)
        ):
            if leg[0] is not root:
                self.find_again(*leg)
            for event in self.events_backward(*leg):
                if event.previous != NONE and self._is_on_rim(event):
                    reached_in, cell = self._stop(event)
                    yield block, cell
                    block = reached_in
        yield block, self._stop(event)[1]  # where the earliest leg starts

    def homes_in(self, block: int, toward: int) -> Array:
        """Load a gadget, and cut it by the separators above the node `toward`."""
        self._gadgets.load(block)
        page = self._gadgets.page
        flow = new_flow(self.meter, int(page[RIM]))
        _assign_homes(
            page, self._blocks, block, self.splitter.curves, toward, self.splitter.sides, flow, self._home
        )
        self.meter.release(*flow)
        return self._home[: end_of_vertices(page)]

    def _tokens_on_copies(self, cell: Cell) -> Iterator[tuple[int, int]]:
        copies = (copy_of_cell(self._blocks, *cell, corner) for corner in range(4))
        return ((key_of(*copy), INFINITY) for copy in copies if copy[0] != NONE)

    def _starts_at_goal(self) -> bool:
        found = self.held.status["found"][0]
        return bool(self.held.log["previous"][found % len(self.held.log)] == NONE)

    def _stop(self, event: Event) -> tuple[int, Cell]:
        block, state = parts_of(event.key)
        return block, rim_cell(box_of(self._blocks, block), state)

    def _is_on_rim(self, event: Event) -> bool:
        block, state = parts_of(event.key)
        return state < rim_size(box_of(self._blocks, block))

    def _search_gadget(self, block: int, leaf: int) -> None:
        home, page = self.homes_in(block, leaf), self._gadgets.page
        rim = int(page[RIM])
        own = new_gadget_levels(self.meter, block, leaf, end_of_states(page), home)
        work = new_worklist(self.meter, rim)
        seeds = take_out_tokens(own, rim, self.held, self._seen[block], work.seeds)
        relax_gadget(page, own, work, seeds, False)
        # A gadget whose labels do not fit is streamed past, batch after batch, until no batch raises a level.
        still = 1 if seeds else self._gadgets.label_batches()
        while still < self._gadgets.label_batches():
            self._gadgets.load_next_labels()
            still = 1 if relax_gadget(page, own, work, 0, True) else still + 1
        self.meter.release(*work)
        del work
        self.clock += 1
        self.make_room(count_new_rows(own, rim))
        put_back_tokens(page, own, self._blocks, self.held, self.goals, self.clock)
        self.meter.release(own.level, own.origin, own.row)
        self._seen[block] = self.clock
        self.monitor.check()


@kernel
def _block_that_rose(held: SeparatorLevels, seen: Array) -> int:
    """The block of the oldest token that rose after its block was seen, or NONE."""
    block, oldest = NONE, _NEVER
    for row in held.rows[: held.status[0].rows]:
        own, _ = parts_of(row.key)
        if seen[own] < row.stamp < oldest:
            block, oldest = own, row.stamp
    return block


@kernel
def _assign_homes(
    page: Array,
    blocks: Blocks,
    block: int,
    curves: Array,
    toward: int,
    sides: RimSides,
    flow: Flow,
    home: Array,
) -> None:
    assign_homes(sections_of(page), box_of(blocks, block), curves, toward, sides, flow, home)
