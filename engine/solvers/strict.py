"""The paper's pipeline in Õ(N^(1/3)) words, computing again whatever it may not keep."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from engine.arrays import Array
from engine.blocks import Partition, box_of, default_side, partition, partition_stats
from engine.grid import Box, Cell
from engine.query import Query, Result
from engine.reach.forgetful.gadgets import Limits, RebuiltGadgets
from engine.reach.forgetful.tours import TourSearch
from engine.reach.forgetful.walk import append_pieces, cut_out_loops
from engine.reach.outline import GadgetGraph
from engine.reach.output import BackwardPath
from engine.reach.relax import STAGE
from engine.separator.curves import ROOT
from engine.separator.curves import STAGE as SEPARATORS
from engine.separator.sizes import separator_size


def search(query: Query, limits: Limits | None = None) -> Result:
    whole = partition(query.bits, query.block_size, query.meter)
    graph = _ForgetfulGraph(query, whole, limits or default_limits(whole, query.bits.size))
    query.monitor.begin(SEPARATORS)
    top_separator = graph.count_top_separator()
    query.monitor.begin(STAGE)
    reachable, path = graph.find_path()
    work = {
        "top_separator": top_separator,
        "gadgets_built": graph.gadgets.built,
        "leaf_searches": graph.tours.leaf_searches,
    }
    return Result(reachable, path, partition_stats(whole, query.block_size) | work)


def default_limits(whole: Partition, cells: int) -> Limits:
    # There are about b blocks too, unless the block size, the grid's shape or its crossings say otherwise.
    b = max(default_side(cells), whole.largest_rim // 4)
    return Limits(
        bitmap_cells=256 * b,
        tile_cells=64 * b,
        labels=12 * whole.largest_rim,
        leaf_weight=16 * max(b, len(whole.blocks.boxes)),
        curve_corners=16 * b,
        events=16 * max(b, len(whole.blocks.boxes)),
    )


class _ForgetfulGraph(GadgetGraph):
    def __init__(self, query: Query, whole: Partition, limits: Limits) -> None:
        super().__init__(query, whole)
        self.gadgets = RebuiltGadgets(query.bits, whole, limits, query.meter, query.monitor)
        self.tours = TourSearch(whole, self.gadgets, limits, query.meter, query.monitor)

    def count_top_separator(self) -> int:
        tours, meter = self.tours, self.query.meter
        if tours.is_leaf(tours.splitter.root):
            return 0
        with tours.children(tours.splitter.root) as (first, second):
            cut = meter.array(SEPARATORS, "top separator", (0, 2), np.int32)
            for block in np.intersect1d(first.blocks, second.blocks, assume_unique=True):
                vertices, count = np.flatnonzero(tours.homes_in(int(block), first.node) == ROOT), len(cut)
                cut = meter.grown(cut, count + len(vertices))
                cut[count:, 0], cut[count:, 1] = block, vertices
        meter.release(cut)
        return separator_size(self.blocks, cut)

    def connects(self, box: Box, source: Cell, target: Cell) -> bool:
        with self.query.meter.scope():
            return self.gadgets.search_inside_blocks().connects(box, source, target)

    def mark_rim(self, box: Box, cell: Cell, backward: bool, reached: Array) -> None:
        with self.query.meter.scope():
            self.gadgets.search_inside_blocks().mark_rim(box, cell, backward, reached)

    def has_tour(self, starts: Array, goals: Array) -> bool:
        self._ends = self.tours.tokens_on(starts), self.tours.tokens_on(goals)
        return self.tours.reaches(self.tours.splitter.root, *self._ends)

    def tour_backward(self) -> Iterator[Array]:
        for block, cell in self.tours.rim_stops_backward(*self._ends):
            yield np.array([(*cell, block)], np.int32)

    def expand(self, stops: Iterator[Array], path: BackwardPath) -> None:
        end = self.query.target
        # Hops that follow each other in one block become one.
        for block, hops in groupby((row for piece in stops for row in piece.tolist()), key=itemgetter(2)):
            x, y, _ = deque(hops, maxlen=1)[0]
            if (x, y) != end:
                with self.query.meter.scope():
                    inside = self.gadgets.search_inside_blocks()
                    append_pieces(path, inside.cells_backward(box_of(self.blocks, block), (x, y), end))
            end = x, y
        cut_out_loops(path, self.query, window=2 * self.partition.largest_rim)
