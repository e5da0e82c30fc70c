"""About how large an exported graph's file will be, from writing a few samples of it."""

from collections.abc import Callable, Iterable, Iterator
from math import isqrt

import numpy as np

from engine.floor import floor_of, has_bare_floor
from engine.formats.graphs.export import OF_BLOCKS, Graph, Request, checked_box, graph_of, sides_of
from engine.formats.reading import FilePath
from engine.formats.writers import graph_writer
from engine.grid import Box, Grid, clear_border
from engine.runtime.monitor import Monitor

_WRITTEN_WHOLE = 6000  # cells
_SAMPLED_CELLS = 20_000  # in all of the samples, unless one block is larger
_MOST_SAMPLES_ACROSS = 5

Writer = Callable[[Graph], Iterable[str]]


def estimated_bytes(grid: Grid, path: FilePath, request: Request, monitor: Monitor) -> int:
    """Exact for a small grid. Raises the GridError of an export that is over a limit."""
    write, box = graph_writer(path, request.kind), checked_box(grid, request)
    if grid.bits.size <= _WRITTEN_WHOLE:
        return _bytes(write, graph_of(grid, request, monitor))
    cells, side = int(np.prod(sides_of(box))), isqrt(_SAMPLED_CELLS) // _MOST_SAMPLES_ACROSS
    if request.kind in OF_BLOCKS:
        from engine.paper.blocks import block_side

        side = block_side(grid.bits, request.block_size)
        request = request._replace(block_size=side)
        box = _whole_blocks(grid, box, side)
        side *= max(1, 12 // side)
    samples = list(_samples(box, side))
    shared = int(request.kind in OF_BLOCKS)  # blocks share their boundary lines

    def area(part: Box) -> int:
        return int(np.prod(np.maximum(np.subtract(sides_of(part), shared), 1)))

    with_walls = request.kind == "grid" and has_bare_floor(grid)
    rows, sizes = np.zeros(2), np.zeros(2)  # of the nodes, and of the edges
    for sample in samples:
        graph = graph_of(_cropped(grid, sample), request._replace(box=None), monitor, with_walls)
        graph = _moved(graph._replace(cells=cells), sample, grid.width / (sides_of(sample)[0] - shared or 1))
        rows += [
            sum(len(batch["id"]) for batch in graph.nodes),
            sum(len(batch["source"]) for batch in graph.edges),
        ]
        parts = graph._replace(nodes=[], edges=[]), graph._replace(edges=[]), graph
        totals = [_bytes(write, part) for part in parts]
        sizes += np.diff(totals)
    all_rows = rows * area(box) / sum(map(area, samples))
    if request.kind == "grid":
        all_rows[1] = np.bitwise_count(clear_border(_cropped(grid, box).bits)).sum()
    elif request.kind == "components":  # a sample's border cuts components apart, so count them
        from engine.formats.graphs.findings import condensation

        found = condensation(grid, box, monitor)
        all_rows = np.array([len(found.nodes), len(found.tails)])
    # Samples that have no edge say nothing of an edge's size, so a node's stands in.
    return int(totals[0] + all_rows @ np.where(rows, sizes / np.maximum(rows, 1), sizes[0] / max(rows[0], 1)))


def _moved(graph: Graph, sample: Box, samples_across: float) -> Graph:
    """A sample's graph, with numbers about as long as they are at its place in the whole."""
    nodes, edges = list(graph.nodes), list(graph.edges)
    x0, y0, _, y1 = sample
    before = int(sum(len(batch["id"]) for batch in nodes) * samples_across * y0 / max(y1 - y0, 1))
    shifts = {"x": x0, "y": y0} | dict.fromkeys(("id", "source", "target", "next", "component"), before)
    for batch in (*nodes, *edges):
        for name in shifts.keys() & batch.keys():
            batch[name] = [None if value is None else round(value + shifts[name], 4) for value in batch[name]]
    if graph.is_of_blocks:
        graph.attributes["blocks"] = np.add(graph.attributes["blocks"], (x0, y0, x0, y0)).tolist()
    return graph._replace(nodes=nodes, edges=edges)


def _bytes(write: Writer, graph: Graph) -> int:
    return sum(len(text.encode()) for text in write(graph))


def _whole_blocks(grid: Grid, box: Box, side: int) -> Box:
    x0, y0 = (
        min(first, max(end - 2, 0)) // side * side
        for first, end in zip(box, (grid.width, grid.height), strict=False)
    )
    x1, y1 = (-(-max(last, first + 1) // side) * side for first, last in ((x0, box[2]), (y0, box[3])))
    return x0, y0, min(x1, grid.width - 1), min(y1, grid.height - 1)


def _samples(box: Box, side: int) -> Iterator[Box]:
    """Squares of a lattice, spread evenly over the box."""
    across = min(_MOST_SAMPLES_ACROSS, max(1, isqrt(_SAMPLED_CELLS) // side))
    xs, ys = (
        {first + max(last - first, 1) * (2 * at + 1) // (2 * across) // side * side for at in range(across)}
        for first, last in (box[0::2], box[1::2])
    )
    return ((x, y, min(x + side, box[2]), min(y + side, box[3])) for y in ys for x in xs)


def _cropped(grid: Grid, box: Box) -> Grid:
    bits = np.array(grid.bits[box[1] : box[3] + 1, box[0] : box[2] + 1])
    ends = [end and (0, 0) for end in (grid.source, grid.target)]
    walls = None if grid.walls is None else ~floor_of(grid, box)
    return Grid(bits, ends[0], ends[1], grid.title, walls=walls)
