"""The outline of a search of the gadget graph, from s and t to the path. `gadget` and `strict` share it.

The paper adds a block for an s or t that lies inside one. Here that one block is searched instead, for the
end's stand-ins: the rim cells that s reaches, or that reach t. So gadgets and separators stay valid when an
end moves.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from engine.arrays import NONE, Array
from engine.grid import Box, Cell
from engine.paper.blocks import Partition, block_at, box_of, rim_cell, rim_position, rim_size
from engine.paper.circle.rim import words_for
from engine.paper.reach.output import STAGE as PATH_STAGE
from engine.paper.reach.output import BackwardPath
from engine.paper.reach.relax import STAGE
from engine.runtime.jit import kernel
from engine.runtime.query import Query


class GadgetGraph(ABC):
    """The gadget graph and one question about it. `gadget` and `strict` each supply the abstract steps."""

    def __init__(self, query: Query, partition: Partition) -> None:
        self.query, self.partition, self.blocks = query, partition, partition.blocks
        self.held: list[Array] = []  # metered buffers that last as long as the question

    def find_path(self) -> tuple[bool, Array | None]:
        """The verdict, and the path if there is one and it is wanted."""
        try:
            return self._find_path()
        finally:
            self.query.meter.release(*self.held)

    def _find_path(self) -> tuple[bool, Array | None]:
        query, meter = self.query, self.query.meter
        needs_tour = not self._joined_inside_one_block()
        if needs_tour:
            ends = [self._stand_ins(query.source, False), self._stand_ins(query.target, True)]
            if not self.has_tour(*ends):
                return False, None
        if not query.wants_path:
            return True, None
        query.monitor.begin(PATH_STAGE)
        path = BackwardPath(meter, query.target)
        self.expand(self._stops_backward(needs_tour), path)
        return True, path.finish()

    @abstractmethod
    def connects(self, box: Box, source: Cell, target: Cell) -> bool:
        """Whether one cell reaches another within a block."""

    @abstractmethod
    def mark_rim(self, box: Box, cell: Cell, backward: bool, reached: Array) -> None:
        """Set a bit for each rim position that `cell` reaches in its block (`backward`: that reaches it)."""

    @abstractmethod
    def has_tour(self, starts: Array, goals: Array) -> bool:
        """PlanarReach: whether a token tour leads from any start to any goal. Both are rim cells (x, y)."""

    @abstractmethod
    def tour_backward(self) -> Iterator[Array]:
        """The tour just found, goal first, as arrays of stops.

        A stop is a row (x, y, block): a cell that reaches the stop listed before it, within that block.
        """

    @abstractmethod
    def expand(self, stops: Iterator[Array], path: BackwardPath) -> None:
        """Fill in the path's cells from stop to stop by searching their blocks, and cut out any loops."""

    def _stops_backward(self, needs_tour: bool) -> Iterator[Array]:
        if needs_tour:
            pieces = self.tour_backward()
            first = next(pieces)
            yield self._stop_in_block_of(self.query.target, first[0, :2].tolist())
            yield first[1:]
            yield from pieces
        yield self._stop_in_block_of(self.query.source, self.query.source)

    def _stop_in_block_of(self, end: Cell, cell: Cell) -> Array:
        return np.array([(*cell, block_at(self.blocks, *end))], np.int32)

    def _joined_inside_one_block(self) -> bool:
        source, target = self.query.source, self.query.target
        block = block_at(self.blocks, *source)
        box = box_of(self.blocks, block)
        return (
            block == block_at(self.blocks, *target)
            and rim_position(box, *source) == rim_position(box, *target) == NONE
            and self.connects(box, source, target)
        )

    def _stand_ins(self, end: Cell, backward: bool) -> Array:
        """The rim cells that s reaches within its block, or that reach t within its block."""
        box = box_of(self.blocks, block_at(self.blocks, *end))
        if rim_position(box, *end) != NONE:
            return np.array([end], np.int32)
        meter = self.query.meter
        reached = meter.array(STAGE, "rim joined to an end", words_for(rim_size(box)), np.int64)
        self.held.append(reached)
        self.mark_rim(box, end, backward, reached)
        cells = meter.array(
            STAGE, "stand-ins", (int(np.bitwise_count(reached.view(np.uint64)).sum()), 2), np.int32
        )
        self.held.append(cells)
        _list_cells(box, reached, cells)
        return cells


@kernel
def _list_cells(box: Box, reached: Array, cells: Array) -> None:
    count = 0
    for position in range(rim_size(box)):
        if reached[position >> 6] >> (position & 63) & 1:
            cells[count, 0], cells[count, 1] = rim_cell(box, position)
            count += 1
