"""Every block's gadget. Equal blocks share one, and an edit rebuilds only the blocks that it touches."""

import numpy as np

from engine.arrays import Array, Bits
from engine.paper.blocks import Blocks, Partition
from engine.paper.gadget.builder import Builder
from engine.paper.gadget.graph import STAGE
from engine.paper.gadget.pages import Pages
from engine.paper.reach.kept.equal_blocks import find_originals, find_same_blocks
from engine.paper.reach.kept.threads import run_in_parallel, threads_for
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_BATCHES_PER_THREAD = 32  # enough that the threads finish at about the same time
# A smaller block has few labels anyway. It keeps the paper's levels, so that a replay matches the inspector.
LARGEST_RIM_WITH_TWINS = 256


class KeptGadgets:
    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self.pages = Pages(meter, 0)
        self.built = 0  # how many gadgets the last `complete` had to build

    def load(self, block: int) -> None:
        raise AssertionError(f"block {block} has no gadget, though all are kept")

    def move_to(self, blocks: Blocks, old: Blocks | None) -> None:
        """Start on a new partition. A block that was in the old one keeps its gadget."""
        if old is None:
            self._meter.release(self.pages.table)
            self.pages = Pages(self._meter, len(blocks.boxes))
            return
        old_numbers = self._meter.array(STAGE, "old numbers", len(blocks.boxes), np.int32)
        find_same_blocks(blocks, old, old_numbers)
        self.pages.renumber(old_numbers)
        self._meter.release(old_numbers)

    def complete(self, bits: Bits, partition: Partition, monitor: Monitor) -> None:
        """Give a gadget to each block that has none."""
        self.built = 0
        if not len(missing := self.pages.missing()):
            return
        monitor.begin(STAGE)
        originals = self._meter.array(STAGE, "equal blocks", len(missing), np.int32, missing.nbytes)
        try:
            distinct = find_originals(bits, partition, missing, originals, self._meter, monitor)
            monitor.begin(STAGE, len(distinct))
            self._build_on_every_core(bits, partition, distinct, monitor)
            self.pages.share(missing, originals)
        finally:
            self._meter.release(originals)
        self.built = len(distinct)
        self.pages.release_unused_volumes()

    def _build_on_every_core(self, bits: Bits, partition: Partition, blocks: Array, monitor: Monitor) -> None:
        def build() -> None:
            builder = Builder(self._meter, partition, monitor, partition.largest_rim > LARGEST_RIM_WITH_TWINS)
            try:
                batches = (blocks[start : start + batch] for start in starts)
                builder.build_and_keep(bits, partition.blocks, batches, len(blocks) // threads, self.pages)
            finally:
                builder.release()

        threads = min(
            threads_for(partition.rim_vertices * len(blocks) // len(partition.blocks.boxes)), len(blocks)
        )
        batch = max(len(blocks) // (threads * _BATCHES_PER_THREAD), 1)
        starts = iter(range(0, len(blocks), batch))  # shared, so that a thread takes the next when it is free
        run_in_parallel([build] * threads)
