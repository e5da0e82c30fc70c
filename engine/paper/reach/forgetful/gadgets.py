"""One gadget at a time, built again from the grid whenever another is needed."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, Bits
from engine.grid import Box
from engine.paper.blocks import Partition, box_of, rim_cell, rim_size
from engine.paper.circle.floods import circle_by_floods
from engine.paper.circle.rim import STAGE as CIRCLES
from engine.paper.circle.rim import words_for
from engine.paper.circle.staircases import Staircases, begin_circle, finish_circle, new_staircases, record_row
from engine.paper.gadget.graph import (
    LABEL_ROOM,
    LABELS,
    RIM,
    SKIPPED,
    end_of_vertices,
    new_roomy_page,
    sections_of,
)
from engine.paper.gadget.graph import STAGE as GADGETS
from engine.paper.gadget.pages import Pages
from engine.paper.gadget.state import new_transformation
from engine.paper.gadget.transform import transform
from engine.paper.reach.forgetful.tiles import TileSearch
from engine.paper.separator.curves import STAGE as SEPARATORS
from engine.paper.separator.curves import RimSides
from engine.paper.separator.cuts import Flow, assign_homes, new_flow
from engine.paper.separator.splitter import Splitter
from engine.runtime.jit import kernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor
from engine.runtime.steps import arrows_within

_NO_PAGE, _NO_ROOM = np.zeros(0, np.int32), np.zeros(0, np.uint16)
_LABELS_FOR_A_BUFFER = 96  # their room pays for the objects of one more array
# The sizes tried for a cut's work space. The steps are small, since on a grid of lanes it sets the peak.
_FLOW_ROOMS = (0.15, 0.18, 0.21, 0.25, 0.3, 0.6, 1)


class Limits(NamedTuple):
    """The sizes at which `strict` stops keeping things. Each is a multiple of b = N^(1/3)."""

    bitmap_cells: int  # a block up to this size is flooded whole; in a larger one PlanarReach recurses
    tile_cells: int  # a leaf of PlanarReach inside a block
    labels: int  # a gadget with more is streamed, this many at a time
    spare_labels: int  # the most of that room that is given to short tours, while no gadget needs it
    leaf_weight: int  # the rim vertices in a leaf of PlanarReach on the gadget graph
    curve_corners: int  # beyond this many, stored curves are dropped and drawn again
    waiting_tokens: int  # the room at first for tokens on a leaf's rim vertices that have yet to move on
    tokens: int  # the room for those, the separators' and the log's together; the log gets what is left
    fewest_events: int  # the log's room, if less than this is left
    cut_vertices: int  # a node whose heuristic cut has more falls back to the proved separator


class RebuiltGadgets:
    """The one gadget in memory. Each stage frees its buffers when it ends, so the stages share the room."""

    def __init__(
        self, bits: Bits, partition: Partition, limits: Limits, meter: Meter, monitor: Monitor
    ) -> None:
        self._bits, self._partition, self._limits = bits, partition, limits
        self._meter, self._monitor = meter, monitor
        self.page, self.pages = _NO_PAGE, Pages(meter, len(partition.blocks.boxes))
        self._block, self._box, self.built = NONE, (0, 0, 0, 0), 0
        self.spare_room, self._label_room, self._most_labels = _NO_ROOM, limits.labels, 0

    def load(self, block: int) -> None:
        if block == self._block and len(self.page):
            return
        box = box_of(self._partition.blocks, block)
        self._monitor.work_on(box)
        if not len(self.page) or not _hold_the_same_arrows(self._bits, box, self._box):
            self._build(box, 0)
        self.pages.forget(self._block)
        self._block, self._box = block, box
        self.pages.lend(block, self.page)

    def homes_in(self, block: int, splitter: Splitter, toward: int) -> Array:
        """Load a gadget, and cut it by the separators above the node `toward`. The homes are metered."""
        self.load(block)
        home = self._meter.array(SEPARATORS, "homes", end_of_vertices(self.page), np.int32)
        for room in _FLOW_ROOMS[-1:] if splitter.proved_separators else _FLOW_ROOMS:
            flow = new_flow(self._meter, int(self.page[RIM]), room)
            with splitter.rim_sides() as sides:
                had_room = _assign_homes(self.page, self._box, splitter.curves, toward, sides, flow, home)
            self._meter.release(*flow)
            del flow
            if had_room:
                break
        return home

    def set_aside_spare_room(self) -> None:
        """Take from the page the room for labels that no gadget so far has needed, as `spare_room`.

        If a later gadget does need it, `spare_room` is replaced by a smaller, empty one.
        """
        self._drop_page()
        if len(self.spare_room):
            self._meter.release(self.spare_room)
        self.spare_room, self._label_room = _NO_ROOM, self._limits.labels
        spare = min(self._label_room - self._most_labels * 17 // 16 - 1, self._limits.spare_labels)
        if spare > _LABELS_FOR_A_BUFFER:
            words, self._label_room = 2 * (spare - _LABELS_FOR_A_BUFFER), self._label_room - spare
            self.spare_room = self._meter.array(GADGETS, "short tours", words, np.uint16)

    def label_batches(self) -> int:
        """How many pages the loaded gadget's labels fill."""
        return max(-(-int(self.page[LABELS]) // int(self.page[LABEL_ROOM])), 1)

    def load_next_labels(self) -> None:
        """Build the gadget again to hold its next batch of labels; after the last, its first."""
        skipped = int(self.page[SKIPPED] + self.page[LABEL_ROOM])
        self._build(self._box, skipped if skipped < self.page[LABELS] else 0)
        self.pages.lend(self._block, self.page)

    @contextmanager
    def inside_blocks(self) -> Iterator[TileSearch]:
        """A search of the grid's own cells. The loaded gadget is dropped to make room for it."""
        self._drop_page()
        shape, leaf_cells = self._partition.largest_shape, self._limits.tile_cells
        with self._meter.scope():
            yield TileSearch(self._bits, shape, leaf_cells, self._meter, self._monitor, CIRCLES)

    def _drop_page(self) -> None:
        if len(self.page):
            self.pages.forget(self._block)
            self._meter.release(self.page)
            self.page = _NO_PAGE

    def _build(self, box: Box, skipped_labels: int) -> None:
        self._drop_page()
        rim, circle = rim_size(box), self._find_circle(box)
        self.page = new_roomy_page(self._meter, rim, self._label_room)
        work = new_transformation(self._meter, rim)
        transform(circle, rim, work, self.page, self._monitor, skipped_labels)
        self._meter.release(*circle, *work)
        del circle, work
        self.built, self._most_labels = self.built + 1, max(self._most_labels, int(self.page[LABELS]))
        if self._most_labels > self._label_room and len(self.spare_room):
            self.set_aside_spare_room()
            self._build(box, skipped_labels)

    def _find_circle(self, box: Box) -> Staircases:
        rim, (height, width) = rim_size(box), self._partition.largest_shape
        circle = new_staircases(self._meter, rim)
        if height * width <= self._limits.bitmap_cells:
            circle_by_floods(self._bits, box, self._partition, circle, self._meter, self._monitor)
            return circle
        with self.inside_blocks() as inside:
            row = self._meter.array(CIRCLES, "one row", words_for(rim), np.int64)
            begin_circle(circle)
            for position in range(rim):
                inside.mark_rim(box, rim_cell(box, position), False, row)
                record_row(circle, rim, position, row)
        finish_circle(circle, rim)
        return circle


@kernel
def _hold_the_same_arrows(bits: Bits, one: Box, other: Box) -> bool:
    across, down = one[2] - one[0], one[3] - one[1]
    if across != other[2] - other[0] or down != other[3] - other[1]:
        return False
    for position in range(rim_size(one)):
        x, y = rim_cell(one, position)
        if (bits[y, x] ^ bits[y - one[1] + other[1], x - one[0] + other[0]]) & arrows_within(one, x, y):
            return False
    for y in range(1, down):
        row, other_row = bits[one[1] + y, one[0] + 1 : one[2]], bits[other[1] + y, other[0] + 1 : other[2]]
        difference = 0
        for x in range(len(row)):
            difference |= row[x] ^ other_row[x]
        if difference:
            return False
    return True


@kernel
def _assign_homes(
    page: Array, box: Box, curves: Array, toward: int, sides: RimSides, flow: Flow, home: Array
) -> bool:
    return assign_homes(sections_of(page), box, curves, toward, sides, flow, home)
