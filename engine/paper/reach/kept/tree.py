"""The whole recursion tree, and the home of every vertex in it."""

from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.blocks import Blocks, Partition, block_at, box_of, copy_of_cell, rim_cell, rim_size
from engine.paper.gadget.graph import BUNDLES, CROSSINGS, VERTICES_PER_RIM, end_of_vertices
from engine.paper.gadget.pages import Pages, gadget_at
from engine.paper.reach.kept.gadgets import KeptGadgets
from engine.paper.reach.kept.threads import FreeCores, run_in_parallel, threads_for
from engine.paper.separator.curves import ROOT, STAGE, RimSides, new_rim_sides
from engine.paper.separator.cuts import NO_HOME, Flow, assign_homes, new_flow, put_all_in
from engine.paper.separator.regions import Region
from engine.paper.separator.splitter import Splitter
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import inlined, kernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor


class Tree(NamedTuple):
    curves: Array
    leaves: Array  # [node] -> the first leaf under it and one past the last, counted from the left
    first_vertex: Array  # [block] -> where its vertices start in `home`
    home: Array
    whole_in: Array  # [block] -> the leaf that holds its whole rim, or NO_HOME
    up_to_date: Array  # [block] -> whether its homes are those of its present gadget
    may_be_cut: Array  # [block] -> False if none of its vertices is on a separator


class Census(NamedTuple):
    """The sizes of the graph and its separators. A rim vertex counts once, however many blocks share it."""

    vertices: int
    top_separator: int
    separator_vertices: int  # the most on one branch of the recursion
    separators: int  # the vertices in all of them
    cut: Array  # a row (block, vertex) for each vertex on a separator, and for each copy of it


def build_tree(
    partition: Partition, gadgets: KeptGadgets, leaf_weight: int, meter: Meter, monitor: Monitor
) -> Tree:
    """Split the gadget graph down to its leaves. No vertex has its home yet."""
    spans: dict[int, tuple[int, int]] = {}

    def divide(splitter: Splitter, region: Region) -> None:
        if splitter.is_leaf(region):
            leaves.add(region.node)
            whole_in[region.blocks[region.shared :]] = region.node
            monitor.advance(region.weight)
            return
        with splitter.split(region) as (first, second):
            if not free_cores.take():
                divide(splitter, first)
                divide(splitter, second)
                return
            fork = splitter.fork()
            free_cores.run_both(partial(divide, splitter, first), partial(divide, fork, second))
            splitter.join(fork, second.node)

    def number_leaves(node: int, first: int) -> int:
        end = first + 1 if node in leaves else number_leaves(2 * node + 1, number_leaves(2 * node, first))
        spans[node] = first, end
        return end

    leaves: set[int] = set()
    count, free_cores = len(partition.blocks.boxes), FreeCores(threads_for(partition.rim_vertices // 2) - 1)
    with meter.scope(every_thread=True):
        whole_in = meter.array(STAGE, "leaves of the blocks", count, np.int32)
        splitter = Splitter(partition, gadgets, leaf_weight, meter, monitor)
        monitor.begin(STAGE, splitter.root.weight)
        divide(splitter, splitter.root)
    number_leaves(ROOT, 0)
    tree = Tree(
        meter.array(STAGE, "curves", splitter.curves.shape, np.int32),
        meter.array(STAGE, "recursion tree", (max(spans) + 1, 2), np.int32),
        meter.array(STAGE, "first vertices", count + 1, np.int64),
        meter.array(STAGE, "homes", VERTICES_PER_RIM * splitter.root.weight, np.int32),
        meter.array(STAGE, "leaves of the blocks", count, np.int32),
        meter.array(STAGE, "blocks up to date", count, np.bool_),
        meter.array(STAGE, "cut blocks", count, np.bool_),
    )
    tree.curves[:], tree.whole_in[:] = splitter.curves, whole_in
    tree.leaves[list(spans)] = list(spans.values())
    _lay_out(partition.blocks, tree.first_vertex)
    return tree


def separate_gadgets(
    tree: Tree, partition: Partition, pages: Pages, meter: Meter, monitor: Monitor
) -> Census:
    """Give homes to each new gadget's vertices, by the tree's curves. The caller releases `Census.cut`."""
    blocks = partition.blocks

    def assign(start: int, end: int) -> int:
        with meter.scope():
            sides, flow = new_rim_sides(meter, partition.largest_rim), new_flow(meter, partition.largest_rim)
            return _assign_homes(tree, blocks, pages.table, sides, flow, monitor.signal, start, end)

    count = len(blocks.boxes)
    threads = threads_for(partition.rim_vertices * (count - int(np.count_nonzero(tree.up_to_date))) // count)
    shares = [
        partial(assign, count * turn // threads, count * (turn + 1) // threads) for turn in range(threads)
    ]
    vertices = blocks.width * blocks.height + sum(run_in_parallel(shares))
    monitor.check()
    _share_rim_homes(tree, blocks)
    cut = meter.array(
        STAGE, "separators", (_list_cut(tree, pages.table, np.zeros((0, 2), np.int32)), 2), np.int32
    )
    _list_cut(tree, pages.table, cut)
    with meter.scope():
        sizes = meter.array(STAGE, "sizes of the separators", len(tree.leaves), np.int32)
        return Census(vertices, *_count_separators(tree, blocks, cut, sizes), cut)


@inlined
def is_separator(tree: Tree, home: int) -> bool:
    return bool(home != NO_HOME and tree.leaves[home, 1] - tree.leaves[home, 0] > 1)


@kernel
def _lay_out(blocks: Blocks, first_vertex: Array) -> None:
    """Each block has room for the largest gadget of its rim, so an edit moves nothing."""
    for block in range(len(blocks.boxes)):
        first_vertex[block + 1] = first_vertex[block] + VERTICES_PER_RIM * rim_size(box_of(blocks, block))


@kernel
def _assign_homes(
    tree: Tree, blocks: Blocks, pages: Array, sides: RimSides, flow: Flow, signal: Array, start: int, end: int
) -> int:
    """Bring the homes in the blocks `start` to `end` up to date.

    Returns their gadgets' bundle and crossing vertices, less the inner cells that those replace.
    """
    vertices = 0
    for block in range(start, end):
        gadget, box = gadget_at(pages, block), box_of(blocks, block)
        inner_cells = max(box[2] - box[0] - 1, 0) * max(box[3] - box[1] - 1, 0)
        vertices += gadget.header[BUNDLES] + gadget.header[CROSSINGS] - inner_cells
        if not tree.up_to_date[block] and not is_cancelled(signal):
            home = tree.home[tree.first_vertex[block] :]
            if tree.whole_in[block] == NO_HOME:
                assign_homes(gadget, box, tree.curves, NONE, sides, flow, home)
            else:
                put_all_in(gadget, tree.whole_in[block], home)
            tree.may_be_cut[block], tree.up_to_date[block] = tree.whole_in[block] == NO_HOME, True
    return vertices


@kernel
def _share_rim_homes(tree: Tree, blocks: Blocks) -> None:
    """A rim vertex that any block has cut is cut in all of them, by the highest of those separators."""
    for block in range(len(blocks.boxes)):
        box = box_of(blocks, block)
        for position in range(rim_size(box) if tree.may_be_cut[block] else 0):
            home = tree.home[tree.first_vertex[block] + position]
            for corner in range(4 if is_separator(tree, home) else 0):
                x, y = rim_cell(box, position)
                other, place = copy_of_cell(blocks, x, y, corner)
                if other != NONE:
                    index = tree.first_vertex[other] + place
                    tree.home[index], tree.may_be_cut[other] = min(tree.home[index], home), True


@kernel
def _list_cut(tree: Tree, pages: Array, cut: Array) -> int:
    """Write the rows of `Census.cut`, unless `cut` is empty. Returns their number."""
    count = 0
    for block in range(len(pages)):
        home, last_leaf = tree.home[tree.first_vertex[block] :], NO_HOME
        for vertex in range(end_of_vertices(gadget_at(pages, block).header) if tree.may_be_cut[block] else 0):
            if home[vertex] == last_leaf:
                continue
            if not is_separator(tree, home[vertex]):
                last_leaf = home[vertex]
                continue
            if len(cut):
                cut[count, 0], cut[count, 1] = block, vertex
            count += 1
    return count


@kernel
def _count_separators(tree: Tree, blocks: Blocks, cut: Array, sizes: Array) -> tuple[int, int, int]:
    """The number of vertices in the top separator, on the fullest branch, and in all separators."""
    for row in range(len(cut)):
        block, vertex = cut[row, 0], cut[row, 1]
        x, y = rim_cell(box_of(blocks, block), vertex)
        if vertex >= rim_size(box_of(blocks, block)) or block_at(blocks, x, y) == block:
            sizes[tree.home[tree.first_vertex[block] + vertex]] += 1
    on_a_branch = in_all = 0
    for node in range(ROOT, len(sizes)):
        in_all += sizes[node]
        sizes[node] += sizes[node >> 1]
        on_a_branch = max(on_a_branch, sizes[node])
    return sizes[ROOT], on_a_branch, in_all
