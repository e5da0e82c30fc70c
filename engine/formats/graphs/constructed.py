"""The circle graphs and the gadget graph for export. Their edges are made only as they are taken."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.limits import MAX_GRAPH_BLOCKS
from engine.grid import Box, Cell, Grid, read_only
from engine.paper.blocks import block_side, count_blocks, partition, rim_cell, rim_size
from engine.paper.circle.graph import edges_of_circle
from engine.paper.gadget.builder import Builder
from engine.paper.gadget.edges import edges_of
from engine.paper.overlay import KIND_NAMES, RIM
from engine.paper.reach.kept.picture import draw_overlay, number_vertices
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor
from engine.runtime.query import checked_block_size
from engine.solvers.gadget import Pipeline

Record = dict[str, Any]


class StreamedGraph(NamedTuple):
    blocks: list[list[int]]  # the corners of each
    nodes: Iterator[Record]  # `kind`, `x`, `y` and `id`
    edges: Iterator[Record]  # `block`, `source`, `target`, and `key`, which counts parallel edges from 0


def circle_graph(
    grid: Grid, block_size: int | None, monitor: Monitor, box: Box | None = None
) -> StreamedGraph:
    """The rim cells, with an edge for each block in which one reaches another."""
    bits, meter = read_only(grid.bits), Meter()
    whole = partition(bits, checked_block_size(block_size), meter, monitor)
    builder, boxes = Builder(meter, whole, monitor), whole.blocks.boxes
    blocks = boxes[blocks_under(boxes, box)].tolist()
    numbers: dict[Cell, int] = {}
    rims = []
    for corners in map(tuple, blocks):
        cells = (rim_cell(corners, position) for position in range(rim_size(corners)))
        rims.append([numbers.setdefault(cell, len(numbers)) for cell in cells])
        monitor.check()

    def edges() -> Iterator[Record]:
        seen: dict[int, int] = {}
        monitor.begin("Circle graphs", len(blocks))
        for block, rim in enumerate(rims):
            builder.find_circle(bits, tuple(blocks[block]))
            for tail, head in edges_of_circle(builder.circle, len(rim)):
                yield {"block": block, **_ends(rim[tail], rim[head], seen)}
            monitor.advance()

    nodes = ({"kind": KIND_NAMES[RIM], "x": x, "y": y, "id": number} for (x, y), number in numbers.items())
    return StreamedGraph(blocks, nodes, edges())


def gadget_graph(
    grid: Grid, block_size: int | None, monitor: Monitor, box: Box | None = None, separators: bool = False
) -> StreamedGraph:
    """The union of the gadgets, with kinds, positions, labels and the path function."""
    bits, pipeline = read_only(grid.bits), Pipeline(checked_block_size(block_size), Meter())
    monitor.begin("Counting blocks", bits.size)
    blocks = count_blocks(bits, block_side(bits, pipeline.block_size), monitor)[0]
    if blocks > MAX_GRAPH_BLOCKS:
        raise GridError(
            f"the grid has {blocks:,} blocks, which is over the limit of {MAX_GRAPH_BLOCKS:,} for export"
        )
    whole, tree, _ = pipeline.build(bits, monitor)
    overlay = draw_overlay(whole.blocks, pipeline.gadgets.pages, tree, monitor)
    numbers = number_vertices(whole.blocks, pipeline.gadgets.pages, tree).numbers

    chosen = blocks_under(overlay.blocks, box).tolist()

    def vertices_of(block: int) -> Array:
        return numbers[tree.first_vertex[block] : tree.first_vertex[block + 1]]

    def nodes() -> Iterator[Record]:
        is_chosen = np.zeros(len(overlay.kinds) + 1, bool)  # with a last place for the unused slots' -1
        for block in chosen:
            is_chosen[vertices_of(block)] = True
        monitor.begin("Gadget vertices", int(is_chosen[:-1].sum()))
        for number in map(int, np.flatnonzero(is_chosen[:-1])):
            kind, depth = int(overlay.kinds[number]), int(overlay.separator_depth[number])
            x, y = overlay.positions[number].tolist()
            place = {"x": int(x), "y": int(y)} if kind == RIM else {"x": round(x, 4), "y": round(y, 4)}
            separator = {"separator": depth if depth >= 0 else None} if separators else {}
            yield {"kind": KIND_NAMES[kind], **place, **separator, "id": number}
            monitor.advance()

    def edges() -> Iterator[Record]:
        is_rim = (overlay.kinds == RIM).tobytes()
        between_rims: dict[int, int] = {}  # only these edges can come again in another block
        monitor.begin("Gadget graph", len(chosen))
        for index, block in enumerate(chosen):
            own = vertices_of(block).tolist()
            inside: dict[int, int] = {}
            for edge in edges_of(pipeline.gadgets.pages[block]):
                tail, head = own[edge.tail], own[edge.head]
                yield {
                    "block": index,
                    "labels": [list(label) for label in edge.labels],
                    "next": None if edge.next is None else own[edge.next],
                    **_ends(tail, head, between_rims if is_rim[tail] and is_rim[head] else inside),
                }
            monitor.advance()

    return StreamedGraph(overlay.blocks[chosen].tolist(), nodes(), edges())


def blocks_under(blocks: Array, box: Box | None) -> Array:
    """The indices of the blocks that a box overlaps by more than their shared boundary.

    So a block's own corners choose that block alone. A box one cell wide or high is taken to reach a little
    to the east or south, unless the grid ends there.
    """
    if box is None:
        return np.arange(len(blocks))
    first = np.minimum(box[:2], blocks[:, 2:].max(axis=0) - 1)
    last = np.maximum(box[2:], first + 1)
    is_flat = blocks[:, :2] == blocks[:, 2:]  # as in a grid of one row
    return np.flatnonzero((is_flat | ((blocks[:, :2] < last) & (first < blocks[:, 2:]))).all(axis=1))


def _ends(tail: int, head: int, seen: dict[int, int]) -> Record:
    pair = tail << 32 | head
    seen[pair] = seen.get(pair, -1) + 1
    return {"source": tail, "target": head, "key": seen[pair]}
