"""Grids as the graphs of networkx and SciPy, in memory. Each library is imported only when it is used."""

from typing import Any

import numpy as np

from engine.errors import GridError
from engine.formats.graphs.export import Request, graph_of
from engine.formats.graphs.listing import ONE_WAY, TWO_WAY, Listing, way_of
from engine.formats.graphs.placing import grid_of
from engine.formats.options import Options
from engine.formats.reading import Reading
from engine.formats.writers import checked_grid
from engine.grid import Box, Grid
from engine.links import inner_bits, steps_of
from engine.runtime.monitor import Monitor


def to_networkx(
    grid: Grid,
    graph: str = "grid",
    *,
    block_size: int | None = None,
    answer: bool = False,
    box: Box | None = None,
) -> Any:
    """A `networkx.DiGraph` whose nodes are the cells (x, y), with the attributes that a file would have.

    The arguments are those of `export_graph`. The other graphs' nodes are numbers, as in their files, and
    "circle" and "gadget" give a `MultiDiGraph`.

    >>> list(to_networkx(Grid.from_array([[1, 4], [0, 0]])).edges)
    [((0, 0), (1, 0)), ((1, 0), (1, 1))]
    """
    import networkx

    made = graph_of(checked_grid(grid), Request(graph, block_size, answer, box), Monitor())
    result = (networkx.MultiDiGraph if made.is_of_blocks else networkx.DiGraph)(**made.attributes)
    names: dict[int, Any] = {}
    for batch in made.nodes:
        for values in zip(*batch.values(), strict=True):
            data = {name: value for name, value in zip(batch, values, strict=True) if value is not None}
            number = data.pop("id")
            names[number] = (data["x"], data["y"]) if graph == "grid" else number
            result.add_node(names[number], **data)
    for batch in made.edges:
        for values in zip(*batch.values(), strict=True):
            data = dict(zip(batch, values, strict=True))
            result.add_edge(names[data.pop("source")], names[data.pop("target")], **data)
    return result


def from_networkx(graph: Any) -> Grid:
    """The grid of a networkx graph, whose nodes are placed as a graph file's are.

    An undirected edge is two arrows. Raises GridError if the graph is not a grid's.

    >>> import networkx
    >>> from_networkx(networkx.grid_2d_graph(3, 1)).bits.tolist()
    [[1, 17, 16]]
    """
    if not hasattr(graph, "adjacency"):
        raise GridError(f"expected a networkx graph, not a {type(graph).__name__}")
    listing = Listing("edge")
    for name, data in graph.nodes(data=True):
        listing.add_node(name, {str(key).lower(): _plain(value) for key, value in data.items()})
    for number, (tail, head, directed) in enumerate(graph.edges(data="directed"), 1):
        listing.add_edge(tail, head, way_of(directed), number)
    listing.take_title(graph.graph)
    size = graph.graph.get("width"), graph.graph.get("height")
    if all(isinstance(side, int) and 0 < side < 2**31 for side in size):
        listing.size = size
    return grid_of(listing, Reading(Options(), Monitor()), ONE_WAY if graph.is_directed() else TWO_WAY)


def to_sparse(grid: Grid) -> Any:
    """A `scipy.sparse.csr_array` with a 1 at [tail, head] for each arrow. Cell (x, y) is y * width + x.

    >>> to_sparse(Grid.from_array([[1, 0]])).toarray().tolist()
    [[0, 1], [0, 0]]
    """
    from scipy.sparse import csr_array

    bits = inner_bits(checked_grid(grid).bits).ravel()
    index: Any = np.int32 if 8 * len(bits) < 2**31 else np.int64  # scipy.sparse.csgraph wants 32 bits
    starts = np.zeros(len(bits) + 1, index)
    np.cumsum(np.bitwise_count(bits), out=starts[1:], dtype=index)
    heads, free = np.empty(starts[-1], index), starts[:-1].copy()  # each row's next free place
    for step, direction in sorted(zip(steps_of(grid.width).tolist(), range(8), strict=True)):
        tails = np.flatnonzero(bits & 1 << direction)
        heads[free[tails]] = tails + step
        free[tails] += 1
    return csr_array((np.ones(len(heads), np.int32), heads, starts), shape=(len(bits), len(bits)))


def _plain(value: object) -> object:
    """networkx's layouts give positions as arrays."""
    return value.tolist() if isinstance(value, np.ndarray) else value
