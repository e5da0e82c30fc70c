"""The paper's pipeline in Õ(N^(1/3)) words, computing again whatever it may not keep."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from engine.arrays import NONE, Array
from engine.grid import SIDES, Box, Cell, E, Grid, W, read_only
from engine.paper.blocks import (
    Partition,
    block_side,
    box_of,
    count_crossings,
    default_side,
    partition,
    partition_stats,
    rim_cell,
    rim_size,
)
from engine.paper.bound import is_thin, outside_bound, whole_blocks
from engine.paper.reach.forgetful.census import take_census
from engine.paper.reach.forgetful.gadgets import Limits, RebuiltGadgets
from engine.paper.reach.forgetful.tours import TourSearch
from engine.paper.reach.forgetful.walk import append_pieces, cut_out_loops
from engine.paper.reach.outline import GadgetGraph
from engine.paper.reach.output import BackwardPath
from engine.paper.reach.relax import STAGE
from engine.paper.separator.curves import RimSides
from engine.paper.separator.proved.pushing import exercise, proved_curve
from engine.paper.separator.proved.triangulation import Triangulation
from engine.paper.separator.regions import Region
from engine.paper.separator.splitter import Splitter
from engine.runtime.jit import bound, is_uncompiled
from engine.runtime.jit.ahead import prepare
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor
from engine.runtime.query import Query, Result, answer
from engine.solvers import planar

_TILE_CELLS = 128  # times b
_AFTER_THE_LAST_STOP = np.full((1, 3), NONE, np.int32)
_PROVED_EXERCISE = f"{__name__}:exercise_proved_kernels"
_prepared: set[str] = set()


def search(
    query: Query, limits: Limits | None = None, only_lines: bool = False, always_proved: bool = False
) -> Result:
    """`only_lines` allows only straight separators, as a control, and `always_proved` only proved ones."""
    cells, side = query.bits.size, block_side(query.bits, query.block_size)
    if query.block_size is None and is_thin(query.bits.shape, side):
        # It is one block, whose cells PlanarReach searches as it does inside any block.
        result = planar.search(query, _TILE_CELLS * side)
        crossings = count_crossings(query.bits, query.monitor)
        result.stats |= {"block_size": side, "blocks": 1, "crossings": crossings}
        result.stats |= {"proved_separators": 0, "gadgets_built": 0}
    else:
        result = _search_gadgets(query, limits, only_lines, always_proved)
    meter, unsplit = query.meter, whole_blocks(query.bits.shape, side)
    if message := outside_bound(cells, result.stats, unsplit, meter.peak, meter.output_spare, always_proved):
        result.stats["outside_bound"] = message
    return result


def default_limits(whole: Partition, cells: int, wants_path: bool) -> Limits:
    # There are about b blocks too, unless the block size, the grid's shape or its crossings say otherwise.
    rim, blocks = whole.largest_rim, len(whole.blocks.boxes)
    b = max(default_side(cells), rim // 4)
    # The staircases take more room with each doubling of the rim. From b = 128 on, the log has less.
    tokens = min(26, 44 - 2 * (rim - 1).bit_length())
    labels = round(rim * (2 * math.log2(rim) + 2))  # an open block has about that many
    return Limits(
        bitmap_cells=4096 * b,
        tile_cells=_TILE_CELLS * b,
        labels=labels,
        # Lanes need about a third of the labels. From b = 512 on, a block's bitmap comes to need the room.
        spare_labels=labels * 3 // 5 if b <= 512 else 0,
        leaf_weight=max(min(64 * b, whole.rim_vertices // 6), 16 * b, 16 * blocks),
        curve_corners=24 * b,
        waiting_tokens=10 * b,
        tokens=max(tokens * b, 16 * blocks) if wants_path else 0,
        fewest_events=7 * b if wants_path else 1,
        cut_vertices=max(8 * b, 4 * math.isqrt(whole.rim_vertices)),
    )


def exercise_rare_kernels() -> None:
    """Call the kernels that only a large grid needs: to draw a curve, keep short tours, and split a block."""
    grid = Grid(np.full((13, 13), E | W, np.uint8))
    limits = default_limits(partition(grid.bits, 4, Meter()), grid.bits.size, True)
    tight = partial(
        search, limits=limits._replace(tile_cells=9, labels=400, spare_labels=200, leaf_weight=60)
    )
    answer(tight, grid, (1, 1), (11, 1), 4, True, None, Meter())


def prepare_proved_kernels(monitor: Monitor) -> None:
    """Few runs need them, so they are left out of `exercise`, and compiled by child processes on demand."""
    if not (_prepared or is_uncompiled()):
        with monitor.set_aside():
            prepare({_PROVED_EXERCISE: exercise_proved_kernels}, monitor)
        _prepared.add(_PROVED_EXERCISE)


def exercise_proved_kernels() -> None:
    bits, meter, monitor = read_only(np.full((7, 7), SIDES, np.uint8)), Meter(), Monitor()
    whole = partition(bits, 3, meter)
    gadgets = RebuiltGadgets(bits, whole, default_limits(whole, bits.size, False), meter, monitor)
    splitter = Splitter(whole, gadgets, 0, meter, monitor)
    with splitter.rim_sides() as sides:
        exercise(Triangulation(whole, gadgets, meter, monitor), splitter.root, splitter.curves, sides)


def _search_gadgets(query: Query, limits: Limits | None, only_lines: bool, always_proved: bool) -> Result:
    def prove(region: Region, curves: Array, sides: RimSides) -> Array:
        prepare_proved_kernels(monitor)
        return proved_curve(whole, gadgets, region, curves, sides, meter, monitor)

    meter, monitor = query.meter, query.monitor
    whole = partition(query.bits, query.block_size, meter, monitor)
    limits = limits or default_limits(whole, query.bits.size, query.wants_path)
    gadgets = RebuiltGadgets(query.bits, whole, limits, meter, monitor)
    splitter = Splitter(
        whole, gadgets, limits.leaf_weight, meter, monitor, limits.curve_corners, only_lines, prove
    )
    # A single row or column has no faces to triangulate, and a line cuts only one of its cells.
    can_prove = min(query.bits.shape) > 1 and not only_lines
    longest_cut = limits.cut_vertices if can_prove else math.inf
    census = take_census(
        splitter, gadgets, whole.blocks, meter, monitor, longest_cut, always_proved and can_prove
    )
    monitor.begin(STAGE)
    tours = TourSearch(whole, gadgets, splitter, census, limits, meter, monitor)
    reachable, path = _ForgetfulGraph(query, whole, gadgets, tours).find_path()
    work = {
        "top_separator": census.top_separator,
        "separator_vertices": census.separator_vertices,
        "proved_separators": splitter.proved_separators,
        "gadgets_built": gadgets.built,
        "leaf_searches": tours.leaf_searches,
    }
    return Result(reachable, path, partition_stats(whole, query.block_size) | work)


class _ForgetfulGraph(GadgetGraph):
    def __init__(self, query: Query, whole: Partition, gadgets: RebuiltGadgets, tours: TourSearch) -> None:
        super().__init__(query, whole)
        self.gadgets, self.tours = gadgets, tours

    def connects(self, box: Box, source: Cell, target: Cell) -> bool:
        with self.gadgets.inside_blocks() as inside:
            return inside.connects(box, source, target)

    def mark_rim(self, box: Box, cell: Cell, backward: bool, reached: Array) -> None:
        """Leaves out a rim cell if a marked one leads to it, since each is held for the whole search."""
        with self.gadgets.inside_blocks() as inside:
            inside.mark_rim(box, cell, backward, reached)
            implied = self.query.meter.array(STAGE, "rim joined to a stand-in", len(reached), np.int64)
            for position in range(rim_size(box)):
                word, bit = position >> 6, np.int64(1) << (position & 63)
                if reached[word] & bit:
                    inside.mark_rim(box, rim_cell(box, position), backward, implied)
                    reached &= ~implied
                    reached[word] |= bit

    def has_tour(self, starts: Array, goals: Array) -> bool:
        self._ends = self.tours.tokens_on(starts), self.tours.tokens_on(goals)
        return self.tours.reaches(self.tours.splitter.root, *self._ends)

    def tour_backward(self) -> Iterator[Array]:
        return self.tours.rim_stops_backward(*self._ends)

    def expand(self, stops: Iterator[Array], path: BackwardPath) -> None:
        start = end = self.query.target
        block, box_of_block = NONE, bound(box_of, self.blocks)
        for piece in chain(stops, [_AFTER_THE_LAST_STOP]):
            with self.gadgets.inside_blocks() as inside:
                for x, y, next_block in map(np.ndarray.tolist, piece):
                    # Hops that follow each other in one block become one.
                    if next_block != block and start != end:
                        append_pieces(path, inside.cells_backward(box_of_block(block), start, end))
                        end = start
                    start, block = (x, y), next_block
            del inside, piece
        cut_out_loops(path, self.query, window=8 * self.partition.largest_rim)
