"""The search for a short closed curve that halves a region, after Lipton and Tarjan's fundamental cycles.

A tree of shortest curves grows from a root. Two branches that meet close a curve, and the samples on its two
sides tell its balance. To fit in O(1) words a block, each block passes on only its nearest exit in each of
twelve stretches of its rim. That makes this a heuristic: it is always right, but not always short.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, status_of
from engine.blocks import Blocks, Partition, block_at, box_of, rim_cell, rim_position, rim_size
from engine.circle.staircases import around
from engine.gadget.graph import INFINITY
from engine.gadget.pages import gadget_at, has_gadget
from engine.grid import Box
from engine.intrinsics import count_bits, is_cancelled
from engine.jit import inlined, kernel, subkernel
from engine.meter import Meter
from engine.separator.curves import STAGE, RimSides, locate_rim
from engine.separator.distances import (
    GAP_BITS,
    GAP_MASK,
    STEP,
    UNREACHED,
    at_gap,
    pass_through_gadget,
    slide_along_rim,
    top_vertex,
    vertex_above,
)
from engine.separator.legs import (
    ACROSS,
    CORNERS_OF_A_LEG,
    OUTSIDE,
    UP_TO,
    Flips,
    append_leg,
    flipped_by_leg,
    gap_squares,
    holds_square,
    prepare_flips,
)
from engine.separator.regions import SAMPLES, Region

FROM_OUTSIDE, FROM_SAMPLE = -2, -3  # in place of a branch: the root is the outer face, or a sample
_STRETCHES = 12  # for each side: outside the region, and the two halves inside it
_BRANCHES_PER_BLOCK = 20
_BAND = 4  # a wider one visits each block less often, but in a worse order
_WORST_IMBALANCE = 10  # of the samples, at least 22 lie on each side

_BRANCH = np.dtype(
    [("flipped", np.int64)]
    + [(name, np.int32) for name in ("distance", "previous", "block", "next_arrival")]
    + [(name, np.int16) for name in ("entry", "exit", "arrival")],
    align=True,
)
_BLOCK = np.dtype([(name, np.int32) for name in ("in_region", "waiting", "arrivals")])
_GAP = np.dtype([("flipped", np.int64), ("distance", np.int32), ("branch", np.int32)])
_END = np.dtype([("gap", np.int32), ("branch", np.int32)])
_STATUS = status_of("root", "branches", "cursor", "threshold", "score", "cost", "block")


class CurveTree(NamedTuple):
    branches: Array  # each a passage through one block; never changed once made
    blocks: Array  # `waiting` is the least distance among the arrivals that it has yet to pass on
    exits: Array  # [block, stretch] -> the least distance passed on
    ends: Array  # where the two branches of the best closed curve enter the block in which they meet
    status: Array  # `root` is a sample or NONE, and `score`, `cost` and `block` are the best curve's


class Passage(NamedTuple):
    """Work space for the curves that pass through one block."""

    gaps: Array  # the nearest branch that enters by each
    reach: Array
    cost: Array
    best_gap: Array  # [stretch]


def new_tree(meter: Meter, partition: Partition, region: Region) -> tuple[CurveTree, Passage, Flips]:
    count, rim = len(partition.blocks.boxes), partition.largest_rim
    tree = CurveTree(
        meter.array(STAGE, "branches", _BRANCHES_PER_BLOCK * min(count, 3 * len(region.blocks)), _BRANCH),
        meter.array(STAGE, "waiting blocks", count, _BLOCK),
        meter.array(STAGE, "exits", (count, _STRETCHES), np.int32),
        meter.array(STAGE, "best curve", 2, _END),
        meter.array(STAGE, "status", 1, _STATUS),
    )
    tree.blocks["in_region"][region.blocks] = 1
    passage = Passage(
        meter.array(STAGE, "entries", rim, _GAP),
        meter.array(STAGE, "distances", 2 * rim + 1, np.int64),
        meter.array(STAGE, "costs", 2 * rim + 1, np.int32),
        meter.array(STAGE, "best exits", _STRETCHES, np.int32),
    )
    flips = Flips(
        meter.array(STAGE, "samples by column", max(partition.largest_shape) + 2, np.int64),
        meter.array(STAGE, "samples by row", max(partition.largest_shape) + 2, np.int64),
        meter.array(STAGE, "leg", (CORNERS_OF_A_LEG, 2), np.int32),
    )
    return tree, passage, flips


def plant(tree: CurveTree, blocks: Blocks, region: Region, samples: Array, root: int) -> None:
    """Start afresh from a sample, or from the outer face if `root` is NONE."""
    tree.status[0] = root, 0, 0, 0, UNREACHED, INFINITY, NONE
    tree.exits[:] = tree.blocks["waiting"] = samples["distance"] = INFINITY
    tree.blocks["arrivals"] = NONE
    if root == NONE:
        _wake_border(tree, blocks, region.box)
    else:
        tree.blocks["waiting"][samples["block"][root]] = 0


@kernel
def _wake_border(tree: CurveTree, blocks: Blocks, world: Box) -> None:
    for block in range(len(tree.blocks)):
        x0, y0, x1, y1 = box_of(blocks, block)
        if (
            holds_square(world, (x0, y0))
            and min(x0 - world[0], y0 - world[1], world[2] - x1, world[3] - y1) == 0
        ):
            tree.blocks[block].waiting = 0


@kernel
def grow(
    tree: CurveTree,
    passage: Passage,
    flips: Flips,
    blocks: Blocks,
    pages: Array,
    curves: Array,
    region: Region,
    samples: Array,
    sides: RimSides,
    signal: Array,
) -> int:
    """Grow the tree until it is done (NONE) or needs a block whose gadget is not in `pages` (the block)."""
    while not is_cancelled(signal):
        block = _next_block(tree)
        if block == NONE or (tree.blocks[block].in_region and not has_gadget(pages, block)):
            return block
        tree.blocks[block].waiting = INFINITY
        box = box_of(blocks, block)
        rim = locate_rim(box, curves, region.node, sides)
        for position in range(rim):
            passage.cost[position] = STEP * (sides.node[position] == region.node)
        prepare_flips(flips, box, samples)
        _enter(tree, passage, flips, block, box, region.box, samples)
        slide_along_rim(passage.reach, passage.cost, rim)
        if tree.blocks[block].in_region:
            gadget = gadget_at(pages, block)
            pass_through_gadget(gadget, passage.reach, passage.cost)
            slide_along_rim(passage.reach, passage.cost, rim)
            for vertex in range(top_vertex(gadget)):
                above = passage.reach[np.uint64(vertex_above(gadget, vertex))]
                if (passage.reach[vertex] ^ above) & GAP_MASK:
                    _meet(tree, passage.gaps, block, passage.reach[vertex], above)
        for gap in range(rim):
            if passage.gaps[gap].branch != NONE:
                entering = passage.gaps[gap].distance << GAP_BITS | gap
                _meet(tree, passage.gaps, block, entering, at_gap(passage.reach, rim, gap))
        for index in range(len(samples)):
            if samples[index].block == block:
                samples[index].distance = passage.reach[samples[index].position] >> GAP_BITS
        _leave(tree, passage, flips, blocks, block, region.box)
    return NONE


@subkernel
def _next_block(tree: CurveTree) -> int:
    """Blocks are taken nearest first, a band of distances at a time."""
    status = tree.status[0]
    while True:
        for block in range(status.cursor, len(tree.blocks)):
            if tree.blocks[block].waiting <= status.threshold:
                status.cursor = block
                return block
        nearest = INFINITY
        for block in range(len(tree.blocks)):
            nearest = min(nearest, tree.blocks[block].waiting)
        if nearest == INFINITY or 3 * nearest > 2 * status.cost:
            return NONE  # two branches this long could hardly beat the best curve
        status.cursor, status.threshold = 0, nearest + _BAND


@subkernel
def _enter(
    tree: CurveTree, passage: Passage, flips: Flips, block: int, box: Box, world: Box, samples: Array
) -> None:
    """Note the nearest branch at each gap, and start the distances from them."""
    rim, root = rim_size(box), tree.status[0].root
    for gap in range(rim):
        entry = passage.gaps[gap]
        entry.branch, entry.distance, entry.flipped, passage.reach[gap] = NONE, INFINITY, 0, UNREACHED
        if root == NONE and not holds_square(world, gap_squares(box, gap)[2]):
            entry.branch, entry.distance = FROM_OUTSIDE, 0
    if root != NONE and samples[root].block == block:
        entry = passage.gaps[samples[root].position]
        entry.branch, entry.distance = FROM_SAMPLE, 0
    arrival = tree.blocks[block].arrivals
    while arrival != NONE:
        branch = tree.branches[arrival]
        entry = passage.gaps[branch.arrival]
        if branch.distance < entry.distance:
            entry.branch, entry.distance, entry.flipped = arrival, branch.distance, branch.flipped
        arrival = branch.next_arrival
    for gap in range(rim):
        entry = passage.gaps[gap]
        if entry.branch != NONE:
            entry.flipped ^= flipped_by_leg(
                flips, box, gap, OUTSIDE if entry.branch == FROM_OUTSIDE else UP_TO
            )
            for position in (gap, around(gap + 1, rim)):
                entered = (entry.distance << GAP_BITS | gap) + passage.cost[position]
                passage.reach[position] = min(passage.reach[position], entered)


@inlined
def _meet(tree: CurveTree, gaps: Array, block: int, first: int, second: int) -> None:
    """Two branches, given as packed distances, close a curve. Keep it if it is the best so far."""
    if max(first, second) >= UNREACHED:
        return
    first_gap, second_gap = first & GAP_MASK, second & GAP_MASK
    imbalance = abs(count_bits(gaps[first_gap].flipped ^ gaps[second_gap].flipped) - SAMPLES // 2)
    cost = (first >> GAP_BITS) + (second >> GAP_BITS)
    score, status = (cost + 4) * (24 + imbalance), tree.status[0]
    if imbalance <= _WORST_IMBALANCE and score < status.score:
        status.score, status.cost, status.block = score, cost, block
        tree.ends[0].gap, tree.ends[0].branch = first_gap, gaps[first_gap].branch
        tree.ends[1].gap, tree.ends[1].branch = second_gap, gaps[second_gap].branch


@subkernel
def _leave(tree: CurveTree, passage: Passage, flips: Flips, blocks: Blocks, block: int, world: Box) -> None:
    """Make a branch for each stretch of the rim that has come nearer."""
    box, status = box_of(blocks, block), tree.status[0]
    rim = rim_size(box)
    for stretch in range(_STRETCHES):
        passage.best_gap[stretch] = NONE
    first = 0
    for side in range(4):
        length = box[3] - box[1] if side & 1 else box[2] - box[0]
        for gap in range(first, first + length if holds_square(world, gap_squares(box, first)[2]) else 0):
            reach = at_gap(passage.reach, rim, gap)
            inside = (passage.cost[gap] | passage.cost[around(gap + 1, rim)]) != 0
            stretch = 3 * side + inside * (1 + (2 * (gap - first) >= length))
            # A curve gains little by leaving on the side where it entered.
            if (
                reach >> GAP_BITS < tree.exits[block, stretch]
                and not 0 <= (reach & GAP_MASK) - first < length
            ):
                tree.exits[block, stretch], passage.best_gap[stretch] = reach >> GAP_BITS, gap
        first += length
    for gap in passage.best_gap:
        if gap == NONE or status.branches == len(tree.branches):
            continue
        reach, outer = at_gap(passage.reach, rim, gap), gap_squares(box, gap)[2]
        branch, entry = tree.branches[status.branches], passage.gaps[reach & GAP_MASK]
        branch.block, branch.entry, branch.exit = block, reach & GAP_MASK, gap
        branch.previous, branch.distance = entry.branch, reach >> GAP_BITS
        branch.flipped = entry.flipped ^ flipped_by_leg(flips, box, gap, ACROSS)
        neighbour = block_at(blocks, outer[0], outer[1])
        x, y = rim_cell(box, around(gap + 1, rim))
        branch.arrival = rim_position(box_of(blocks, neighbour), x, y)  # its rim runs the other way here
        receiver = tree.blocks[neighbour]
        branch.next_arrival, receiver.arrivals = receiver.arrivals, status.branches
        receiver.waiting = min(receiver.waiting, branch.distance)
        status.branches += 1


@kernel
def trace_best_curve(tree: CurveTree, blocks: Blocks, corners: Array, counting: bool) -> int:
    """Write the best curve's corners and return their number. If `counting`, one leg's room will do."""
    count = 0
    for end in range(2):
        block, gap, previous = tree.status[0].block, tree.ends[end].gap, tree.ends[end].branch
        while True:
            start, extent = 0 if counting else count, OUTSIDE if previous == FROM_OUTSIDE else UP_TO
            count += append_leg(corners, start, box_of(blocks, block), gap, extent) - start
            if previous < 0:
                break
            branch = tree.branches[previous]
            block, gap, previous, start = (
                branch.block,
                branch.entry,
                branch.previous,
                0 if counting else count,
            )
            count += append_leg(corners, start, box_of(blocks, block), branch.exit, ACROSS) - start
    return count
