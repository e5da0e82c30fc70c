"""The gadget graph as PlanarReach sees it when every level is kept, so that no leaf repeats its work."""

import math
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, status_of
from engine.grid import Cell
from engine.paper.blocks import (
    Blocks,
    Partition,
    block_at,
    box_of,
    copy_of_cell,
    copy_outside,
    rim_cell,
    rim_position,
)
from engine.paper.gadget.graph import NO_LEVEL, RIM, onward
from engine.paper.gadget.numbering import LANES, is_crossing, state_of, vertex_of
from engine.paper.gadget.pages import Pages, fetch_gadget, gadget_at
from engine.paper.reach.kept.levels import FROM_COPY, Levels, place_tokens, reach_copy
from engine.paper.reach.kept.tree import Tree, is_separator
from engine.paper.reach.planar_reach import planar_reach
from engine.paper.reach.relax import STAGE, Tokens, Worklist, new_worklist, relax
from engine.paper.separator.curves import ROOT, is_above
from engine.runtime.intrinsics import fetch_ahead, is_cancelled
from engine.runtime.jit import bound, inlined, kernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import DONE, Monitor

# One of a leaf's start vertices V_s: a state from which edges lead into the leaf, on a separator or at s.
# `index` is its place in `Levels.level`, and `last_level` is its level when the leaf last started from it.
_START = np.dtype([("index", np.int64), ("block", np.int32), ("last_level", np.int32)])
_SEED = np.dtype([("state", np.int32), ("next", np.int32)])
_NO_SEED = 0
_FEW_SEEDS = 12  # the tokens from more will pass through most of their gadget
_STATUS = status_of("seeds", "blocks_taken", "blocks_added")


class Agenda(NamedTuple):
    """The states that Algorithm 5 has yet to start from, in each block of the leaf being searched."""

    first_start: Array  # [leaf] -> the index of its first row in `starts`
    starts: Array
    first_seed: Array  # [block] -> its list in `seeds`
    seeds: Array
    blocks: Array  # a circular queue of the blocks that have seeds
    status: Array


class KeptSearch:
    """A `Searchable` whose parts are the nodes of the tree."""

    patience = math.inf  # levels only rise, so the time is polynomial without budgets

    def __init__(
        self, partition: Partition, pages: Pages, tree: Tree, levels: Levels, meter: Meter, monitor: Monitor
    ) -> None:
        self._partition, self._table, self._tree = partition, pages.table, tree
        self.levels, self._meter, self._monitor = levels, meter, monitor
        self.clock, self.finished = 0, False
        self._first_node = ROOT

    def run(self, cut: Array, starts: Array, goals: Array, near: Cell | None) -> None:
        """Search afresh, until a goal has a token or no level rises."""
        with self._meter.scope():
            self.start(cut, starts, goals, near)
            if not self.finished:
                planar_reach(self, ROOT)
                del self._search_leaf, self._has_risen  # they hold the buffers

    def start(self, cut: Array, starts: Array, goals: Array, near: Cell | None = None) -> None:
        """Put tokens on the rim cells `starts`. `cut` is the census's list of separator vertices.

        Where there is a choice, the search goes first to the child that holds the rim cell `near`.
        """
        meter, tree, blocks, levels = self._meter, self._tree, self._partition.blocks, self.levels
        self._monitor.begin(STAGE, self._partition.rim_vertices)
        self.finished = place_tokens(blocks, levels, starts, goals)
        if self.finished:
            return
        if near is not None:
            block = block_at(blocks, *near)
            self._first_node = int(
                tree.home[tree.first_vertex[block] + rim_position(box_of(blocks, block), *near)]
            )
        leaves = int(tree.leaves[ROOT, 1])
        first_start = meter.array(STAGE, "first starts", leaves + 2, np.int64)
        last_listed = meter.array(STAGE, "last starts", leaves, np.int64)
        given = blocks, self._table, tree, levels, cut, starts, last_listed
        _list_starts(*given, first_start[2:], np.zeros(0, _START))
        np.cumsum(first_start, out=first_start)
        leaf_starts = meter.array(STAGE, "starts of the leaves", int(first_start[-1]), _START)
        _list_starts(*given, first_start[1:], leaf_starts)
        agenda = Agenda(
            first_start,
            leaf_starts,
            meter.array(STAGE, "first seeds", len(blocks.boxes), np.int32),
            meter.array(STAGE, "waiting seeds", 1 + len(leaf_starts) + self._partition.rim_vertices, _SEED),
            meter.array(STAGE, "blocks with seeds", len(blocks.boxes), np.int32),
            meter.array(STAGE, "status", 1, _STATUS),
        )
        work = new_worklist(meter, self._partition.largest_rim)
        self._search_leaf = bound(
            _search_leaf, blocks, self._table, tree, levels, agenda, work, self._monitor.signal
        )
        self._has_risen = bound(_has_risen, tree.leaves, first_start, leaf_starts, levels.level)

    def is_leaf(self, node: int) -> bool:
        return bool(self._tree.leaves[node, 1] - self._tree.leaves[node, 0] == 1)

    def separated(self, node: int) -> AbstractContextManager[tuple[int, int]]:
        first = 2 * node + is_above(2 * node + 1, self._first_node)
        return nullcontext((first, first ^ 1))

    def has_risen(self, node: int, since: int) -> bool:
        return bool(self._has_risen(node))

    def search_leaf(self, node: int, since: int) -> None:
        self.clock += 1
        self.finished = self._search_leaf(node)
        self._monitor.check()


@kernel
def _list_starts(
    blocks: Blocks,
    pages: Array,
    tree: Tree,
    levels: Levels,
    cut: Array,
    start_cells: Array,
    last_listed: Array,
    cursor: Array,
    starts: Array,
) -> None:
    """Advance `cursor[leaf]` once for each of the leaf's starts, and write them unless `starts` is empty.

    Each edge is searched in one leaf: the first under the deeper of its two ends' homes.
    """
    for leaf in range(len(last_listed)):
        last_listed[leaf] = NONE
    for row in range(len(cut) + 4 * len(start_cells)):
        if row < len(cut):
            block, vertex = cut[row, 0] + 0, cut[row, 1] + 0
        else:
            cell = start_cells[(row - len(cut)) // 4]
            block, vertex = copy_of_cell(blocks, cell[0], cell[1], (row - len(cut)) % 4)
            if block == NONE or is_separator(tree, tree.home[tree.first_vertex[block] + vertex]):
                continue
        gadget, home = gadget_at(pages, block), tree.home[tree.first_vertex[block] :]
        rim = gadget.header[RIM]
        lane, route = 0, NONE if is_crossing(vertex, rim) else gadget.first_route[vertex]
        while lane < LANES if is_crossing(vertex, rim) else route != NONE:
            if is_crossing(vertex, rim):
                state = state_of(vertex, lane, rim)
                head, lane = onward(gadget, state), lane + 1
            else:
                state, head, route = vertex, gadget.head[route], gadget.next_route[route]
            if head == NONE:
                continue
            leaf, index = (
                tree.leaves[max(home[vertex], home[vertex_of(head, rim)]), 0],
                levels.first_state[block] + state,
            )
            if last_listed[leaf] != index:
                last_listed[leaf] = index
                if len(starts):
                    start = starts[cursor[leaf]]
                    start.index, start.block, start.last_level = index, block, NO_LEVEL
                cursor[leaf] += 1


@kernel
def _has_risen(leaves: Array, first_start: Array, starts: Array, level: Array, node: int) -> bool:
    for start in range(first_start[leaves[node, 0]], first_start[leaves[node, 1]]):
        if level[starts[start].index] > starts[start].last_level:
            return True
    return False


@kernel
def _search_leaf(
    blocks: Blocks,
    pages: Array,
    tree: Tree,
    levels: Levels,
    agenda: Agenda,
    work: Worklist,
    signal: Array,
    node: int,
) -> bool:
    """Algorithm 4's line 2: relax the leaf's gadgets until none rises. Returns whether a goal is reached."""
    status, leaf = agenda.status[0], tree.leaves[node, 0]
    while levels.status[0].goal_block == NONE and not is_cancelled(signal):
        if status.blocks_taken == status.blocks_added:
            status.seeds = _NO_SEED
            for index in range(agenda.first_start[leaf], agenda.first_start[leaf + 1]):
                start = agenda.starts[index]
                if levels.level[start.index] > start.last_level:
                    start.last_level = levels.level[start.index]
                    _add_seed(agenda, start.block, start.index - levels.first_state[start.block])
            if status.blocks_taken == status.blocks_added:
                break
        block = agenda.blocks[status.blocks_taken % len(agenda.blocks)]
        status.blocks_taken += 1
        first, box = levels.first_state[block], box_of(blocks, block)
        tokens = Tokens(levels.level[first:], levels.origin[first:], tree.home[tree.first_vertex[block] :])
        gadget, seeds = gadget_at(pages, block), _take_seeds(agenda, block, work.seeds)
        if seeds > _FEW_SEEDS:
            fetch_gadget(pages, block)
            fetch_ahead(tokens.level, levels.first_state[block + 1] - first)
            fetch_ahead(tokens.origin, levels.first_state[block + 1] - first)
        risen, _ = relax(gadget, tokens, node, work, seeds)
        for position in work.risen[:risen]:
            x, y = rim_cell(box, position)
            reach_copy(levels, block, position, FROM_COPY)
            signal[DONE] += 1
            for corner in range(4):
                other, place = copy_outside(blocks, box, x, y, corner)
                if other == NONE:
                    continue
                signal[DONE] += 1
                if reach_copy(levels, other, place, FROM_COPY) and tokens.home[position] == node:
                    _add_seed(agenda, other, place)
    return bool(levels.status[0].goal_block != NONE)


@inlined
def _add_seed(agenda: Agenda, block: int, state: int) -> None:
    status = agenda.status[0]
    if agenda.first_seed[block] == _NO_SEED:
        agenda.blocks[status.blocks_added % len(agenda.blocks)] = block
        status.blocks_added += 1
    status.seeds += 1
    seed = agenda.seeds[status.seeds]
    seed.state, seed.next = state, agenda.first_seed[block]
    agenda.first_seed[block] = status.seeds


@inlined
def _take_seeds(agenda: Agenda, block: int, states: Array) -> int:
    count, seed = 0, agenda.first_seed[block]
    agenda.first_seed[block] = _NO_SEED
    while seed != _NO_SEED:
        states[count], seed = agenda.seeds[seed].state, agenda.seeds[seed].next
        count += 1
    return count
