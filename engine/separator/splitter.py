"""The paper's Separator: splits a region of the gadget graph in two, and remembers its curves."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Protocol

import numpy as np

from engine.arrays import NONE, Array
from engine.blocks import Partition
from engine.gadget.graph import INFINITY
from engine.gadget.pages import Pages
from engine.grid import Cell
from engine.meter import Meter
from engine.monitor import Monitor
from engine.separator.curves import STAGE, is_above, new_rim_sides
from engine.separator.cycles import grow, new_tree, plant, trace_best_curve
from engine.separator.regions import (
    SAMPLE,
    SAMPLES,
    Region,
    child_region,
    draw_samples,
    weigh_strips,
    whole_region,
)

_SMALLEST_LEAF = 4  # the copies of one cell, which no curve can part
_DEEPEST_NODE = 1 << 24
_SHORT_ENOUGH = 0.8  # a curve that cuts this multiple of the root of its region's weight ends the search
_MIDDLE_RANKS = [32, 26, 38]  # of the samples by distance from the outer face
_BLOCKS_TO_A_LINE = 4
_WORST_LEAN = 0.25  # the samples can mislead: a curve with over 75% on one side gives way to a line


class Gadgets(Protocol):
    """The policy for what is kept."""

    pages: Pages

    def load(self, block: int) -> None:
        """Bring a block's gadget into `pages`. Others may leave."""


class Splitter:
    def __init__(
        self,
        partition: Partition,
        gadgets: Gadgets,
        leaf_weight: int,
        meter: Meter,
        monitor: Monitor,
        curve_budget: float = math.inf,
    ) -> None:
        """Beyond `curve_budget` corners, curves that the recursion is not inside are forgotten."""
        self._partition, self._gadgets, self._meter, self._monitor = partition, gadgets, meter, monitor
        self._leaf_weight, self._curve_budget = max(leaf_weight, _SMALLEST_LEAF), curve_budget
        self._table, self._used = meter.array(STAGE, "curves", (16, 2), np.int32), 0
        self.sides = new_rim_sides(meter, partition.largest_rim)
        self.root = whole_region(partition, meter)

    @property
    def curves(self) -> Array:
        return self._table[: self._used]

    def is_leaf(self, region: Region) -> bool:
        return region.weight <= self._leaf_weight or region.node >= _DEEPEST_NODE

    @contextmanager
    def split(self, region: Region) -> Iterator[tuple[Region, Region]]:
        """The two children. The same region always splits the same way."""
        stored = [self._table[start + 1 : end] for node, start, end in self._stored() if node == region.node]
        first, second = self._children(region, stored.pop()) if stored else self._draw_curve(region)
        try:
            yield first, second
        finally:
            self._meter.release(first.blocks, second.blocks)

    def _children(self, region: Region, curve: Array) -> tuple[Region, Region]:
        self._monitor.check()
        child = partial(child_region, self._partition.blocks, self.curves, curve, region)
        return child(0, self.sides, self._meter), child(1, self.sides, self._meter)

    def _draw_curve(self, region: Region) -> tuple[Region, Region]:
        if self._used > self._curve_budget:
            self._forget_curves_beside(region.node)
        start = self._used
        self._store_shortest_curve(region)
        if self._used > start:
            first, second = self._children(region, self.curves[start + 1 :])
            if abs(second.weight / region.weight - 0.5) <= _WORST_LEAN:
                return first, second
            self._meter.release(first.blocks, second.blocks)
            self._used = start
        corner = self._median_line(region)
        self._room_for_curve(region.node, 1)[0] = corner
        return self._children(region, self.curves[start + 1 :])

    def _store_shortest_curve(self, region: Region) -> None:
        """Stores nothing if no curve is found that beats a straight line."""
        x0, y0, x1, y1 = region.box
        to_beat, short_enough = min(x1 - x0, y1 - y0), _SHORT_ENOUGH * math.sqrt(region.weight)
        # Where blocks are that many, a line takes less room than their list, and far less time than a search.
        if to_beat <= short_enough or len(region.blocks) > _BLOCKS_TO_A_LINE * to_beat:
            return
        blocks, start = self._partition.blocks, self._used
        samples = self._meter.array(STAGE, "samples", SAMPLES, SAMPLE)
        draw_samples(blocks, self.curves, region, self.sides, samples)
        tree, passage, flips = work = new_tree(self._meter, self._partition, region)
        # From the outer face first. Rings defeat that, but then a short curve runs through a middle layer.
        roots = [NONE]
        for tries, root in enumerate(roots, 1):
            plant(tree, blocks, region, samples, root)
            given = (
                *work,
                blocks,
                self._gadgets.pages.table,
                self._table[:start],
                region,
                samples,
                self.sides,
            )
            while (block := grow(*given, self._monitor.signal)) != NONE:
                self._gadgets.load(block)
            self._monitor.check()
            if tree.status["cost"][0] < to_beat:
                to_beat, self._used = int(tree.status["cost"][0]), start
                corners = self._room_for_curve(
                    region.node, trace_best_curve(tree, blocks, flips.corners, True)
                )
                trace_best_curve(tree, blocks, corners, False)
            if to_beat <= tries * short_enough:
                break
            if root == NONE:
                middle = np.argsort(samples["distance"], kind="stable")[_MIDDLE_RANKS]
                roots += middle[samples["distance"][middle] < INFINITY].tolist()
        self._meter.release(samples, *tree, *passage, *flips)

    def _median_line(self, region: Region) -> Cell:
        """The corner of the shorter one, unless so much weight lies on it that the other is more even."""
        x0, y0, x1, y1 = region.box
        choices = []
        for axis in (0, 1) if x1 - x0 >= y1 - y0 else (1, 0):
            median, before, on_it = self._median(region, axis)
            for last, weight in ((median - 1, before), (median, before + on_it)):
                choices.append((abs(weight / region.weight - 0.5), -axis, (x1, last) if axis else (last, -1)))
            if min(choices)[0] <= _WORST_LEAN / 2:
                break
        return min(choices)[2]

    def _median(self, region: Region, axis: int) -> tuple[int, int, int]:
        """The median x or y, and the weights before it and on it. O(b) strips are weighed at a time."""
        first, length = region.box[axis], region.box[axis + 2] - region.box[axis] + 1
        count = min(max(4 * self._partition.largest_rim, 256), length)
        strips = self._meter.array(STAGE, "weights of strips", count + 2, np.int64)
        while True:
            self._monitor.check()
            shift = ((length - 1) // count).bit_length()
            strips.fill(0)
            weigh_strips(self._partition.blocks, self.curves, region, self.sides, axis, first, shift, strips)
            strip = int(np.cumsum(strips, out=strips).searchsorted((region.weight + 1) // 2))
            first, length = first + (strip - 1 << shift), 1 << shift
            if not shift:
                self._meter.release(strips)
                return first, int(strips[strip - 1]), int(strips[strip] - strips[strip - 1])

    def _room_for_curve(self, node: int, corners: int) -> Array:
        start, self._used = self._used + 1, self._used + 1 + corners
        if self._used > len(self._table):
            self._table = self._meter.grown(self._table, self._used * 3 // 2)
        self._table[start - 1] = node, corners
        return self._table[start : self._used]

    def _stored(self) -> Iterator[tuple[int, int, int]]:
        """Each curve's node, and the rows that it takes up."""
        row = 0
        while row < self._used:
            node, corners = self._table[row].tolist()
            yield node, row, row + 1 + corners
            row += 1 + corners

    def _forget_curves_beside(self, node: int) -> None:
        used = 0
        for upper, start, end in self._stored():
            if is_above(upper, node):
                self._table[used : used + end - start] = self._table[start:end]
                used += end - start
        self._used = used
