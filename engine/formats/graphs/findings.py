"""What `--answer` adds to a graph: each cell's facts, found by plain searches of the whole grid."""

from typing import NamedTuple

import numpy as np

from engine.analysis import components, region, strong
from engine.arrays import NONE, Array
from engine.floor import floor_of
from engine.grid import Box, Grid
from engine.links import inner_bits
from engine.runtime.monitor import Monitor
from engine.solvers import solve


def findings(grid: Grid, monitor: Monitor) -> dict[str, Array]:
    """An array [y, x] for each attribute, except those that need an end which the grid lacks.

    `step` is a cell's place on a shortest path, or NONE.
    """
    floor = floor_of(grid)
    found = {"wall": ~floor}
    for name, end in (("reached", grid.source), ("reaches", grid.target)):
        if end is not None:
            found[name] = region(grid, end, name == "reaches", monitor)
    found["component"] = floor_components(grid, floor, monitor)
    if grid.source is not None and grid.target is not None:
        found["step"] = np.full(grid.bits.shape, NONE, np.int32)
        if (path := solve(grid, grid.source, grid.target, "bfs", monitor=monitor).path) is not None:
            found["step"][path[:, 1], path[:, 0]] = np.arange(len(path))
    return found


def floor_components(grid: Grid, floor: Array, monitor: Monitor) -> Array:
    """Each cell's strong component. The floor's come first, from 0, and then each wall has its own."""
    labels = components(grid, monitor)
    is_floor = np.zeros(int(labels.max()) + 1, bool)
    is_floor[labels] = floor
    renumbered = np.empty(len(is_floor), np.int32)
    renumbered[np.argsort(~is_floor, kind="stable")] = np.arange(len(is_floor), dtype=np.int32)
    return renumbered[labels]


class Condensation(NamedTuple):
    labels: Array  # [y, x], for the whole grid
    nodes: Array  # the components that have floor in the box, ascending
    xs: Array  # the first cell of each in the box
    ys: Array
    sizes: Array  # in the whole grid
    tails: Array  # an edge for each pair of components that an arrow in the box joins
    heads: Array


def condensation(grid: Grid, box: Box, monitor: Monitor) -> Condensation:
    floor = floor_of(grid)
    labels = floor_components(grid, floor, monitor)
    x0, y0, x1, y1 = box
    inside = np.s_[y0 : y1 + 1, x0 : x1 + 1]
    ys, xs = np.nonzero(floor[inside])
    nodes, firsts = np.unique(labels[inside][ys, xs], return_index=True)
    xs, ys = xs[firsts] + x0, ys[firsts] + y0
    part = Grid(inner_bits(grid.bits[inside]))
    first, heads = strong.condensation(part, np.ascontiguousarray(labels[inside]), monitor)
    tails = np.repeat(np.arange(len(first) - 1, dtype=np.int64), np.diff(first))
    tails, heads = np.divmod(np.unique(tails << 32 | heads), 1 << 32)
    return Condensation(labels, nodes, xs, ys, np.bincount(labels.ravel())[nodes], tails, heads)
