"""One gadget at a time, built again from the grid whenever another is needed."""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, Bits
from engine.blocks import Partition, box_of, rim_cell, rim_size
from engine.circle.floods import circle_by_floods, new_floods
from engine.circle.staircases import STAGE as CIRCLES
from engine.circle.staircases import begin_circle, finish_circle, new_circle, record_row, words_for
from engine.gadget.graph import LABEL_ROOM, LABELS, SKIPPED, new_roomy_page
from engine.gadget.pages import Pages
from engine.gadget.state import new_transformation
from engine.gadget.transform import transform
from engine.grid import Box
from engine.meter import Meter
from engine.monitor import Monitor
from engine.reach.forgetful.tiles import TileSearch


class Limits(NamedTuple):
    """The sizes at which `strict` stops keeping things. Each is a multiple of b = N^(1/3)."""

    bitmap_cells: int  # a block up to this size is flooded whole; in a larger one PlanarReach recurses
    tile_cells: int  # a leaf of PlanarReach inside a block
    labels: int  # a gadget with more is streamed, this many at a time
    leaf_weight: int  # the rim vertices in a leaf of PlanarReach on the gadget graph
    curve_corners: int
    events: int


class RebuiltGadgets:
    def __init__(
        self, bits: Bits, partition: Partition, limits: Limits, meter: Meter, monitor: Monitor
    ) -> None:
        self._bits, self._partition, self._limits = bits, partition, limits
        self._meter, self._monitor = meter, monitor
        self._circle = new_circle(meter, partition.largest_rim)
        self.page = new_roomy_page(meter, partition.largest_rim, limits.labels)
        self.pages = Pages(meter, len(partition.blocks.boxes))
        self._block, self.built = NONE, 0

    def load(self, block: int) -> None:
        if block == self._block:
            return
        box = box_of(self._partition.blocks, block)
        self._monitor.work_on(box)
        self.pages.forget(self._block)
        self._block = block
        self._find_circle(box)
        self._transform(0)
        self.pages.lend(block, self.page)

    def label_batches(self) -> int:
        """How many pages the loaded gadget's labels fill."""
        return max(-(-int(self.page[LABELS]) // int(self.page[LABEL_ROOM])), 1)

    def load_next_labels(self) -> None:
        """Build the gadget again to hold its next batch of labels; after the last, its first."""
        skipped = int(self.page[SKIPPED] + self.page[LABEL_ROOM])
        self._transform(skipped if skipped < self.page[LABELS] else 0)

    def search_inside_blocks(self) -> TileSearch:
        """Its buffers are metered until the caller's scope ends."""
        shape, leaf_cells = self._partition.largest_shape, self._limits.tile_cells
        return TileSearch(self._bits, shape, leaf_cells, self._meter, self._monitor, CIRCLES)

    def _find_circle(self, box: Box) -> None:
        height, width = self._partition.largest_shape
        with self._meter.scope():
            if height * width <= self._limits.bitmap_cells:
                circle_by_floods(self._bits, box, new_floods(self._meter, self._partition), self._circle)
                return
            inside, rim = self.search_inside_blocks(), rim_size(box)
            row: Array = self._meter.array(CIRCLES, "one row", words_for(rim), np.int64)
            begin_circle(self._circle)
            for position in range(rim):
                inside.mark_rim(box, rim_cell(box, position), False, row)
                record_row(self._circle, rim, position, row)
            finish_circle(self._circle, rim)

    def _transform(self, skipped_labels: int) -> None:
        rim = rim_size(box_of(self._partition.blocks, self._block))
        work = new_transformation(self._meter, rim)
        transform(self._circle, rim, work, self.page, self._monitor, skipped_labels)
        self._meter.release(*work)
        self.built += 1
