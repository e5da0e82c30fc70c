"""The search for a region's curve: which roots to grow trees from, and when the best curve is good enough.

The thresholds here are tuned, not derived. They trade time against the sizes in `benchmarks.separators`.
"""

import math
from typing import Protocol

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.blocks import Partition
from engine.paper.gadget.pages import Pages
from engine.paper.separator.curve_tree import CurveTree, new_tree, trace_curve
from engine.paper.separator.curves import STAGE, new_rim_sides
from engine.paper.separator.growth import grow_tree, new_block_visit, start_tree
from engine.paper.separator.regions import SAMPLE, SAMPLES, Region, draw_samples
from engine.paper.separator.scores import BEST, VERTEX_COST, imbalance_factor
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

# Numbers of vertices, in units of √W for a region of weight W, since a planar separator has O(√W).
_SHORT_LINE = 0.8  # a straight line this short is taken without any search
_OVERHEAD = 0.1  # added to each curve's cost, or a free curve round a small part would beat any even one
_GOOD_CURVE = 1.2  # the search ends once the best curve costs at most this much for each tree grown
_GOOD_CURVE_ACROSS_LANES = 0.12  # the same if that curve crosses lanes: one along them may be nearly free

_OPEN_GADGET_COST = 3  # × log₂ n vertices are enough to cross a gadget, unless it has lanes
# For _OVERHEAD and _GOOD_CURVE_ACROSS_LANES the unit is at most this × log₂ n, which keeps both within
# _OPEN_GADGET_COST. Uncapped, they would let a large region settle for a curve across its lanes.
_UNIT_CAP = 25

# The samples that serve as further roots, ranked by distance from the outer face. Those near the median come
# first, since a ring through them halves the region.
_ROOT_RANKS = [32, 20, 44, 26, 38, 12, 52]
_VALLEY_EXITS = (3, 1)  # the most segments that leave by one valley: at first, and if the tree then overflows
# With more blocks than this, a straight line takes less room than their list, and saves a long search.
_MOST_BLOCKS_PER_LINE_CELL = 4
_COUNT_ONLY = np.zeros((0, 2), np.int32)


class Gadgets(Protocol):
    """The source of gadgets: `gadget` keeps them all, and `strict` builds one at a time."""

    pages: Pages

    def load(self, block: int) -> None:
        """Bring a block's gadget into `pages`. That may evict the others."""


class ShortCurves:
    def __init__(self, partition: Partition, gadgets: Gadgets, meter: Meter, monitor: Monitor) -> None:
        self._partition, self._gadgets = partition, gadgets
        self._meter, self._monitor = meter, monitor

    def find(self, region: Region, curves: Array, largest_share: float, seed: int) -> Array | None:
        """The corners of a curve that scores better than a straight line, or None. The caller releases them.

        Neither side has more than `largest_share` of the samples, which `seed` chooses.
        """
        meter, blocks = self._meter, self._partition.blocks
        x0, y0, x1, y1 = region.box
        line, unit = min(x1 - x0, y1 - y0), math.sqrt(region.weight)  # a straight line costs its length
        log_rim = math.log2(self._partition.largest_rim)
        capped_unit = min(unit, _UNIT_CAP * log_rim)
        if line <= _SHORT_LINE * unit or len(region.blocks) > _MOST_BLOCKS_PER_LINE_CELL * line:
            return None
        samples, best = (
            meter.array(STAGE, "samples", SAMPLES, SAMPLE),
            meter.array(STAGE, "best curve", 1, BEST),
        )
        with meter.scope():
            draw_samples(
                blocks, curves, region, new_rim_sides(meter, self._partition.largest_rim), seed, samples
            )
        tree, even = new_tree(meter, len(blocks.boxes), region), imbalance_factor(SAMPLES // 2)
        best["fewest_samples"] = math.ceil(SAMPLES * (1 - largest_share))
        best["overhead"] = overhead = round(VERTEX_COST * _OVERHEAD * capped_unit)
        best["score"] = (VERTEX_COST * line + overhead) * even
        # The first root is the outer face. From there a curve must cut through any concentric rings, so
        # later roots are samples, from which it can run round between two rings.
        roots, corners, crosses_lanes = [NONE], None, True
        for trees, root in enumerate(roots, 1):
            for valley_exits in _VALLEY_EXITS:
                start_tree(tree, blocks, region.box, samples, root, valley_exits)
                if self._finds_better(tree, best, region, curves, samples):
                    count, longest = trace_curve(tree, best, blocks, _COUNT_ONLY)
                    if corners is not None:
                        meter.release(corners)
                    corners = meter.array(STAGE, "corners of a curve", (count, 2), np.int32)
                    trace_curve(tree, best, blocks, corners)
                    crosses_lanes = longest > VERTEX_COST * _OPEN_GADGET_COST * log_rim
                if tree.status["segments"][0] < len(tree.segments):
                    break
            cost = (best["score"][0] / even - overhead) / VERTEX_COST
            if cost <= trees * (
                _GOOD_CURVE_ACROSS_LANES * capped_unit if crosses_lanes else _GOOD_CURVE * unit
            ):
                break
            if root == NONE:
                roots += np.argsort(samples["distance"], kind="stable")[_ROOT_RANKS].tolist()
        meter.release(samples, best, *tree)
        return corners

    def _finds_better(
        self, tree: CurveTree, best: Array, region: Region, curves: Array, samples: Array
    ) -> bool:
        """Grow a started tree, loading gadgets as it asks. Returns whether it improved on `best`."""
        best["block"] = NONE
        given = tree, best, self._partition.blocks, self._gadgets.pages.table, curves, region, samples
        while True:
            with self._meter.scope():  # the work space is given back while a gadget is built
                block = grow_tree(
                    *given,
                    self._monitor.signal,
                    new_rim_sides(self._meter, self._partition.largest_rim),
                    *new_block_visit(self._meter, self._partition),
                )
            self._monitor.check()
            if block == NONE:
                return bool(best["block"][0] != NONE)
            self._gadgets.load(block)
