"""The paper's Separator: splits a region of the gadget graph in two with a curve, and stores the curves."""

import math
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import partial

import numpy as np

from engine.arrays import Array
from engine.grid import Cell
from engine.paper.blocks import Partition
from engine.paper.separator.curves import STAGE, RimSides, is_above, new_rim_sides
from engine.paper.separator.cuts import PIN_ONLY_RIM
from engine.paper.separator.regions import SAMPLE_SEEDS, Region, child_region, weigh_strips, whole_region
from engine.paper.separator.short_curves import Gadgets, ShortCurves
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_SMALLEST_LEAF_WEIGHT = 4  # a rim cell has up to four copies, and no curve can separate them
_DEEPEST_NODE = 1 << 24  # node numbers index tables, so they must stay small
_NO_NODES = np.zeros(0, np.int32)
_LINE_TOLERANCE = 0.125  # a straight line that splits the weight 3 : 5 or better is even enough
# A child may have 3/4 of its parent's weight. It may have more, up to 15/16, while it is no heavier than
# that rule would have allowed four levels higher. So the depth is at most 4 + log(leaves) to the base 4/3.
_USUAL_SHARE, _LARGEST_SHARE, _SPARE_LEVELS = 3 / 4, 15 / 16, 4
# The samples give a side's share with a standard error of up to 1/16, so the search is asked for a share that
# is smaller by a margin. The later margins are for further tries, after the exact weights refuse a curve.
_SAMPLING_MARGINS = (0.1, 0.2, 0.2)

# From a region, the table of curves and work space, to the metered corners of the region's proved curve.
Prover = Callable[[Region, Array, RimSides], Array]


class Splitter:
    """The recursion's regions, from `root` down. Each is split when it is first asked for."""

    def __init__(
        self,
        partition: Partition,
        gadgets: Gadgets,
        leaf_weight: int,
        meter: Meter,
        monitor: Monitor,
        curve_budget: float = math.inf,
        only_lines: bool = False,
        prover: Prover | None = None,
    ) -> None:
        """A region no heavier than `leaf_weight` is a leaf.

        Once over `curve_budget` corners are stored, all curves but the ancestors' are dropped, and drawn
        again when needed. `only_lines` allows only straight lines: the benchmarks' control. `prover`
        draws the curves of the nodes that are given to `set_proved`.
        """
        self._partition, self._meter, self._monitor = partition, meter, monitor
        self._leaf_weight, self._curve_budget = max(leaf_weight, _SMALLEST_LEAF_WEIGHT), curve_budget
        self._table, self._used = meter.array(STAGE, "curves", (16, 2), np.int32), 0
        self._short_curves = ShortCurves(partition, gadgets, meter, monitor)
        self._sampling_margins = () if only_lines else _SAMPLING_MARGINS
        self.root = whole_region(partition, meter)
        self.prover, self._proved_nodes = prover, _NO_NODES

    @property
    def curves(self) -> Array:
        return self._table[: self._used]

    @property
    def proved_separators(self) -> int:
        return int(np.count_nonzero(self._proved_nodes))

    def set_proved(self, node: int, is_proved: bool) -> None:
        """Choose the method for a node, none of whose descendants has been split yet."""
        self._keep_only_curves(lambda other: other != node)
        if not is_proved:
            self._proved_nodes[self._proved_nodes == node] = 0
            return
        old = self._proved_nodes
        self._proved_nodes = self._meter.array(STAGE, "nodes with proved curves", len(old) + 1, np.int32)
        self._proved_nodes[:-1], self._proved_nodes[-1] = old, node
        if len(old):
            self._meter.release(old)

    def is_leaf(self, region: Region) -> bool:
        return region.weight <= self._leaf_weight or region.node >= _DEEPEST_NODE

    @contextmanager
    def split(self, region: Region) -> Iterator[tuple[Region, Region]]:
        """The region's two children, valid inside the `with`. The same region always splits the same way."""
        stored = [
            self._table[start + 1 : end] for node, start, end in self._stored_curves() if node == region.node
        ]
        first, second = self._children(region, stored.pop()) if stored else self._draw_curve(region)
        try:
            yield first, second
        finally:
            self._meter.release(first.blocks, second.blocks)

    @contextmanager
    def rim_sides(self) -> Iterator[RimSides]:
        """Work space for applying curves. It is not held for good, since building a gadget sets the peak."""
        sides = new_rim_sides(self._meter, self._partition.largest_rim)
        try:
            yield sides
        finally:
            self._meter.release(*sides)

    def fork(self) -> "Splitter":
        """A copy with its own table of curves, for another thread."""
        fork = copy(self)
        fork._table = self._meter.array(STAGE, "curves", self._table.shape, np.int32)
        fork._table[:] = self._table
        return fork

    def join(self, fork: "Splitter", node: int) -> None:
        """Copy in the curves that `fork` has drawn for `node` and its descendants."""
        for split, start, end in fork._stored_curves():
            if is_above(node, split):
                self._room_for_curve(split, end - start - 1)[:] = fork.curves[start + 1 : end]

    def trim(self) -> None:
        """Give back the room that the table of curves does not use."""
        tight = self._meter.array(STAGE, "curves", self.curves.shape, np.int32)
        tight[:] = self.curves
        self._meter.release(self._table)
        self._table = tight

    def _children(self, region: Region, curve: Array) -> tuple[Region, Region]:
        self._monitor.check()
        child = partial(child_region, self._partition.blocks, self.curves, curve, region)
        with self.rim_sides() as sides:
            return child(0, sides, self._meter), child(1, sides, self._meter)

    def _draw_curve(self, region: Region) -> tuple[Region, Region]:
        """Store the region's curve, and return its children.

        Unless it is to be proved, that is a short curve that is even enough, or else a median line.
        """
        if self._used > self._curve_budget:
            self._keep_only_curves(lambda upper: is_above(upper, region.node))
        start, seed = self._used, 0
        if self.prover and region.node in self._proved_nodes:
            with self.rim_sides() as sides:
                proved = self.prover(region, self.curves, sides)
            rows = self._room_for_curve(region.node, 1 + len(proved))
            rows[0], rows[1:] = PIN_ONLY_RIM, proved
            self._meter.release(proved)
            return self._children(region, rows)
        heaviest = self.root.weight * _USUAL_SHARE ** (region.node.bit_length() - _SPARE_LEVELS)
        share = min(max(heaviest / region.weight, _USUAL_SHARE), _LARGEST_SHARE)
        for margin in self._sampling_margins:
            if (corners := self._short_curves.find(region, self.curves, share - margin, seed)) is None:
                break
            self._room_for_curve(region.node, len(corners))[:] = corners
            self._meter.release(corners)
            first, second = self._children(region, self.curves[start + 1 :])
            if max(first.weight, second.weight) <= share * region.weight:
                return first, second
            self._meter.release(first.blocks, second.blocks)
            # Fresh samples, or a grid that misled these would do so again. They depend on the refused curve,
            # and so on the grid's arrows, but not on chance: a region must always split alike.
            seed = 1 + zlib.crc32(self.curves[start:].astype("<i4").data, seed) % (SAMPLE_SEEDS - 1)
            self._used = start
        corner = self._median_line(region)
        self._room_for_curve(region.node, 1)[0] = corner
        return self._children(region, self.curves[start + 1 :])

    def _median_line(self, region: Region) -> Cell:
        """A straight line through the region's median, as a curve of one corner.

        The line crosses the box the short way, unless that is too uneven and the long way is more even.
        """
        x0, y0, x1, y1 = region.box
        choices = []
        for axis in (0, 1) if x1 - x0 >= y1 - y0 else (1, 0):
            median, before, on_it = self._median(region, axis)
            for last, weight in ((median - 1, before), (median, before + on_it)):
                choices.append((abs(weight / region.weight - 0.5), -axis, (x1, last) if axis else (last, -1)))
            if min(choices)[0] <= _LINE_TOLERANCE:
                break
        return min(choices)[2]

    def _median(self, region: Region, axis: int) -> tuple[int, int, int]:
        """The median x (axis 0) or y of the rim vertices, the weight before it, and the weight on it.

        A counter for each x would take √N words, so each round counts in O(b) strips and zooms in on one.
        """
        first, length = region.box[axis], region.box[axis + 2] - region.box[axis] + 1
        count = min(max(4 * self._partition.largest_rim, 256), length)
        strips = self._meter.array(STAGE, "weights of strips", count + 2, np.int64)
        while True:
            self._monitor.check()
            shift = ((length - 1) // count).bit_length()
            strips.fill(0)
            with self.rim_sides() as sides:
                weigh_strips(self._partition.blocks, self.curves, region, sides, axis, first, shift, strips)
            strip = int(np.cumsum(strips, out=strips).searchsorted((region.weight + 1) // 2))
            first, length = first + (strip - 1 << shift), 1 << shift
            if not shift:
                self._meter.release(strips)
                return first, int(strips[strip - 1]), int(strips[strip] - strips[strip - 1])

    def _room_for_curve(self, node: int, corners: int) -> Array:
        """Append a curve to the table. Returns the rows in which to write its corners."""
        start, self._used = self._used + 1, self._used + 1 + corners
        if self._used > len(self._table):
            self._table = self._meter.grown(self._table, self._used * 3 // 2)
        self._table[start - 1] = node, corners
        return self._table[start : self._used]

    def _stored_curves(self) -> Iterator[tuple[int, int, int]]:
        """Each curve's node, and the range of its rows in the table, header row included."""
        row = 0
        while row < self._used:
            node, corners = self._table[row].tolist()
            yield node, row, row + 1 + corners
            row += 1 + corners

    def _keep_only_curves(self, is_kept: Callable[[int], bool]) -> None:
        used = 0
        for node, start, end in self._stored_curves():
            if is_kept(node):
                self._table[used : used + end - start] = self._table[start:end]
                used += end - start
        self._used = used
