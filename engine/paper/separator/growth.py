"""Grows the tree of shortest curves, a block at a time, as in Dijkstra's algorithm.

Wherever two of its paths meet they close a curve, like Lipton and Tarjan's fundamental cycles. A segment for
every gap would take too much memory, so a block is left only at the bottom of each valley in the distances
along its borders. The wall between two lanes is such a valley, and so is followed to its end.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.grid import Box
from engine.paper.blocks import Blocks, Partition, block_at, box_of, rim_cell, rim_position, rim_size
from engine.paper.circle.rim import around
from engine.paper.gadget.pages import gadget_at, has_gadget
from engine.paper.separator.curve_tree import FAR, FROM_OUTSIDE, FROM_SAMPLE, PARTLY, WHOLLY, CurveTree
from engine.paper.separator.curves import STAGE, RimSides, locate_rim
from engine.paper.separator.distances import (
    Distances,
    new_distances,
    offer_curves_along_rim,
    spread_along_rim,
    spread_through_gadget,
)
from engine.paper.separator.parities import (
    ACROSS,
    OUTSIDE,
    UP_TO,
    SampleMasks,
    fill_sample_masks,
    gap_squares,
    holds_square,
    new_sample_masks,
    parities_to_gap,
)
from engine.paper.separator.regions import SAMPLES, Region
from engine.paper.separator.scores import (
    ENTRY,
    GAP_BITS,
    GAP_MASK,
    UNREACHED,
    VERTEX_COST,
    Contest,
    imbalance_factor,
    offer_curve,
)
from engine.runtime.intrinsics import highest_bit, is_cancelled
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.meter import Meter

# Blocks whose distances differ by less than this are visited in any order. A wider band visits each block
# less often, but keeps less closely to Dijkstra's order.
_BAND = 4 * VERTEX_COST
# A new segment must beat those already in its valley by over one vertex, or near copies would fill the tree.
_LEAST_GAIN = VERTEX_COST + 1


class BlockVisit(NamedTuple):
    """Work space for extending the tree through one block."""

    entries: Array  # [gap] -> ENTRY
    known: Array  # [gap] -> the least distance of a segment that already crosses it, in or out
    to: Distances
    masks: SampleMasks


def new_block_visit(meter: Meter, partition: Partition) -> BlockVisit:
    rim = partition.largest_rim
    return BlockVisit(
        meter.array(STAGE, "entries", rim, ENTRY),
        meter.array(STAGE, "crossed gaps", rim, np.int32),
        new_distances(meter, rim),
        new_sample_masks(meter, partition),
    )


@kernel
def start_tree(
    tree: CurveTree, blocks: Blocks, region_box: Box, samples: Array, root: int, valley_exits: int
) -> None:
    """Empty the tree, and root it at the sample numbered `root`, or at the outer face if that is NONE."""
    status = tree.status[0]
    status.root, status.segments, status.cursor, status.threshold = root, 0, 0, 0
    status.valley_exits = valley_exits
    for block in range(len(tree.blocks)):
        x0, y0, x1, y1 = box_of(blocks, block)
        on_border = min(x0 - region_box[0], y0 - region_box[1], region_box[2] - x1, region_box[3] - y1) == 0
        starts = (
            on_border and holds_square(region_box, (x0, y0)) if root == NONE else samples[root].block == block
        )
        own = tree.blocks[block]
        own.waiting, own.arrivals, own.exits = 0 if starts else FAR, NONE, NONE
    for index in range(len(samples)):
        samples[index].distance = FAR


@kernel
def grow_tree(
    tree: CurveTree,
    best: Array,
    blocks: Blocks,
    pages: Array,
    curves: Array,
    region: Region,
    samples: Array,
    signal: Array,
    sides: RimSides,
    entries: Array,
    known: Array,
    to: Distances,
    masks: SampleMasks,
) -> int:
    """Visit blocks until the tree is done. Returns NONE, or a block whose gadget must be loaded to go on.

    A `BlockVisit` is passed field by field, since numba's dispatch leaks on a named tuple inside another.
    """
    contest, visit = Contest(entries, best), BlockVisit(entries, known, to, masks)
    while not is_cancelled(signal):
        block = _next_block(tree, best[0].score // imbalance_factor(SAMPLES // 2) - best[0].overhead)
        if block == NONE or (tree.blocks[block].in_region and not has_gadget(pages, block)):
            return block
        tree.blocks[block].waiting, best[0].visiting = FAR, block
        box = box_of(blocks, block)
        rim, in_region = rim_size(box), tree.blocks[block].in_region
        if in_region == PARTLY:
            locate_rim(box, curves, region.node, sides)
        for position in range(rim):
            to.in_region[position] = (
                sides.node[position] == region.node if in_region == PARTLY else in_region > 0
            )
        fill_sample_masks(visit.masks, box, samples)
        _find_entries(tree, visit, blocks, block, region.box, samples)
        if in_region != WHOLLY:
            spread_along_rim(to, rim)
        if in_region:
            spread_through_gadget(gadget_at(pages, block), to, contest)
        if in_region == PARTLY:
            spread_along_rim(to, rim)
            offer_curves_along_rim(to, rim, contest)
        for gap in range(rim):
            if visit.entries[gap].segment != NONE:
                offer_curve(contest, visit.entries[gap].distance << GAP_BITS | gap, to.face[gap])
        for index in range(len(samples)):
            if samples[index].block == block:
                samples[index].distance = to.face[samples[index].position] >> GAP_BITS
        first = 0
        for border in range(4):
            end = first + (box[3] - box[1] if border & 1 else box[2] - box[0])
            if holds_square(region.box, gap_squares(box, first)[2]):
                if in_region != WHOLLY:
                    _exit_outside_region(tree, visit, blocks, block, first, end)
                _exit_by_valleys(tree, visit, blocks, block, first, end)
            first = end
    return NONE


@subkernel
def _next_block(tree: CurveTree, to_beat: int) -> int:
    """The next block to visit, nearest band first, or NONE if no curve shorter than `to_beat` is likely."""
    status = tree.status[0]
    while True:
        for block in range(status.cursor, len(tree.blocks)):
            if tree.blocks[block].waiting <= status.threshold:
                status.cursor = block
                return block
        nearest = FAR
        for block in range(len(tree.blocks)):
            nearest = min(nearest, tree.blocks[block].waiting)
        if nearest == FAR or 7 * nearest > 4 * to_beat:
            return NONE  # a curve is two paths, so each has about half of `to_beat`; 4/7 leaves a margin
        status.cursor, status.threshold = 0, nearest + _BAND


@subkernel
def _find_entries(
    tree: CurveTree, visit: BlockVisit, blocks: Blocks, block: int, region_box: Box, samples: Array
) -> None:
    """Find the tree's shortest path into the block through each gap, and start the distances from those."""
    box, root = box_of(blocks, block), tree.status[0].root
    rim, first = rim_size(box), 0
    for border in range(4):
        end = first + (box[3] - box[1] if border & 1 else box[2] - box[0])
        is_root = root == NONE and not holds_square(region_box, gap_squares(box, first)[2])
        for gap in range(first, end):
            entry, visit.known[gap] = visit.entries[gap], FAR
            entry.segment, entry.parities = FROM_OUTSIDE if is_root else NONE, 0
            entry.distance = 0 if is_root else FAR
        first = end
    if root != NONE and samples[root].block == block:
        entry = visit.entries[samples[root].position]
        entry.segment, entry.distance = FROM_SAMPLE, 0
    number = tree.blocks[block].arrivals
    while number != NONE:
        segment = tree.segments[number]
        before = box_of(blocks, segment.block)
        x, y = rim_cell(before, around(segment.exit + 1, rim_size(before)))
        gap = rim_position(box, x, y)  # neighbours number their common border in opposite directions
        entry, visit.known[gap] = visit.entries[gap], min(visit.known[gap], segment.distance)
        if segment.distance < entry.distance:
            entry.segment, entry.distance, entry.parities = number, segment.distance, segment.parities
        number = segment.next_arrival
    number = tree.blocks[block].exits
    while number != NONE:
        segment = tree.segments[number]
        visit.known[segment.exit], number = (
            min(visit.known[segment.exit], segment.distance),
            segment.next_exit,
        )
    for gap in range(rim):
        entry, visit.to.face[gap] = visit.entries[gap], UNREACHED
        if entry.segment != NONE:
            extent = OUTSIDE if entry.segment == FROM_OUTSIDE else UP_TO
            entry.parities ^= parities_to_gap(visit.masks, box, gap, extent)
            visit.to.face[gap] = entry.distance << GAP_BITS | gap


@subkernel
def _exit_outside_region(
    tree: CurveTree, visit: BlockVisit, blocks: Blocks, block: int, first: int, end: int
) -> None:
    """Add a segment for each stretch of the gaps `first` to `end` that lies outside the region.

    Moving along such a stretch is free, so its distances are all equal, and it may not show as a valley.
    """
    rim, start, known = rim_size(box_of(blocks, block)), NONE, FAR
    for gap in range(first, end + 1):
        if gap < end and not _is_inside(visit.to, gap, rim):
            start, known = gap if start == NONE else start, min(known, visit.known[gap])
        elif start != NONE:
            _add_segment(tree, visit, blocks, block, start, known)
            start, known = NONE, FAR


@subkernel
def _exit_by_valleys(
    tree: CurveTree, visit: BlockVisit, blocks: Blocks, block: int, first: int, end: int
) -> None:
    """Add segments at the bottom of each valley in the distances of one border, the gaps `first` to `end`.

    A valley ends at the border's middle, and at a peak higher than any that a gadget without lanes has.
    """
    face, rim = visit.to.face, rim_size(box_of(blocks, block))
    least_peak = VERTEX_COST * (highest_bit(rim) + 1)
    lowest_gap, width, low, high, known = NONE, 0, FAR, 0, FAR
    for gap in range(first, end + 1):
        here = face[gap] >> GAP_BITS if gap < end else FAR
        if gap == end or gap == (first + end) >> 1 or high - max(low, here) >= least_peak:
            if lowest_gap != NONE:
                _exit_by_lowest_gaps(tree, visit, blocks, block, lowest_gap, width, known)
            lowest_gap, low, high, known = NONE, FAR, 0, FAR
        if gap < end:
            known, high, width = min(known, visit.known[gap]), max(high, here), width + (here == low)
            if here < low and here <= min(face[max(gap - 1, first)], face[min(gap + 1, end - 1)]) >> GAP_BITS:
                lowest_gap, width, low, high = gap, 1, here, here


@subkernel
def _exit_by_lowest_gaps(
    tree: CurveTree, visit: BlockVisit, blocks: Blocks, block: int, gap: int, width: int, known: int
) -> None:
    """Spread a valley's segments evenly over its `width` equally low gaps, of which `gap` is the first.

    Past a leak, the walls on either side are equally near, and any of them may run longest without a leak.
    """
    face, rim = visit.to.face, rim_size(box_of(blocks, block))
    low, exits, passed = face[gap] >> GAP_BITS, min(width, tree.status[0].valley_exits), 0
    for turn in range(exits):
        while passed < (2 * turn + 1) * width // (2 * exits):
            gap += 1
            passed += face[gap] >> GAP_BITS == low
        if _is_inside(visit.to, gap, rim):
            _add_segment(tree, visit, blocks, block, gap, known)


@inlined
def _is_inside(to: Distances, gap: int, rim: int) -> bool:
    """Whether the rim vertices at both ends of a gap are in the region."""
    return bool(to.in_region[gap] and to.in_region[around(gap + 1, rim)])


@subkernel
def _add_segment(
    tree: CurveTree, visit: BlockVisit, blocks: Blocks, block: int, gap: int, known: int
) -> None:
    """Add the segment that leaves by `gap`, if there is room and it gains enough on the distance `known`."""
    box, status, face = box_of(blocks, block), tree.status[0], visit.to.face[gap]
    rim = rim_size(box)
    distance = face >> GAP_BITS
    distance += _is_inside(visit.to, gap, rim) or _is_inside(visit.to, face & GAP_MASK, rim)
    if distance + _LEAST_GAIN > known or status.segments == len(tree.segments):
        return
    segment, entry = tree.segments[status.segments], visit.entries[face & GAP_MASK]
    segment.block, segment.entry, segment.exit = block, face & GAP_MASK, gap
    segment.previous, segment.distance = entry.segment, distance
    segment.parities = entry.parities ^ parities_to_gap(visit.masks, box, gap, ACROSS)
    outer = gap_squares(box, gap)[2]
    sender, receiver = tree.blocks[block], tree.blocks[block_at(blocks, outer[0], outer[1])]
    segment.next_exit, sender.exits = sender.exits, status.segments
    segment.next_arrival, receiver.arrivals = receiver.arrivals, status.segments
    receiver.waiting = min(receiver.waiting, distance)
    status.segments += 1
