"""What Algorithm 1 asks of a circle graph, in either of the forms in which one is held."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.paper.circle.matrix import Matrix, nearest_in_matrix
from engine.paper.circle.rim import FORWARD
from engine.paper.circle.staircases import Staircases, nearest_on_staircases
from engine.runtime.jit import inlined

Circle = Matrix | Staircases


@inlined
def nearest_reached(circle: Any, rim: int, way: int, x: int, start: int, count: int, step: int) -> int:
    """Among `count` vertices from `start` on, going round by `step` (±1): the first that x reaches.

    Returns how many steps from `start` it lies, or `count` if there is none. x is not among them.
    """
    if hasattr(circle, "rows"):  # a `Matrix`. numba knows while it compiles, and drops the other branch
        return nearest_in_matrix(circle, rim, way, x, start, count, step)
    return nearest_on_staircases(circle, rim, way, x, start, count, step)


def edges_of_circle(circle: Matrix, rim: int) -> Iterator[tuple[int, int]]:
    """Every edge, for export and inspection."""
    for x, row in enumerate(circle.rows[FORWARD, :rim]):
        reached = np.unpackbits(row.astype("<i8").view(np.uint8), count=rim, bitorder="little")
        yield from ((x, y) for y in np.flatnonzero(reached).tolist() if y != x)
