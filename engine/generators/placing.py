"""Where a maze's ends go, in a shape that lacks them."""

import numpy as np

from engine.analysis.floods import flood
from engine.analysis.strong import components
from engine.arrays import Array
from engine.errors import GridError
from engine.grid import Cell, Grid, checked_cell
from engine.links import number_of, side_links
from engine.runtime.monitor import Monitor


def placed_ends(grid: Grid, shape: Array, monitor: Monitor) -> tuple[Cell, Cell, list[str]]:
    """The source, the target, and a note on each that had to be chosen.

    An end on a wall moves to the shape's nearest cell. A missing one goes as far from the other as it can.
    """
    if not shape.any():
        raise GridError("there is nothing to fill, since every cell is a wall")
    notes: list[str] = []

    def inside(end: Cell | None, role: str) -> Cell | None:
        if end is None or shape[checked_cell(grid, end, role)[::-1]]:
            return end
        ys, xs = np.nonzero(shape)
        nearest = np.argmin((xs - end[0]) ** 2 + (ys - end[1]) ** 2)
        notes.append(f"The {role} stood on a wall, and was moved to {xs[nearest]},{ys[nearest]}.")
        return int(xs[nearest]), int(ys[nearest])

    source, target = inside(grid.source, "source"), inside(grid.target, "target")
    if source and target:
        return source, target, notes
    opened = Grid(side_links(shape))

    def farthest(cell: Cell) -> Cell:
        order = flood(opened, [number_of(cell, grid.width)], monitor=monitor).order
        return int(order[-1] % grid.width), int(order[-1] // grid.width)

    if source:
        target = farthest(source)
    elif target:
        source = farthest(target)
    else:
        y, x = divmod(int(np.argmax(part_sizes(shape, monitor))), grid.width)
        one = farthest((x, y))
        source, target = sorted([one, farthest(one)], key=lambda cell: (sum(cell), cell))
    for role, given, (x, y) in (("source", grid.source, source), ("target", grid.target, target)):
        notes += [f"The {role} was placed at {x},{y}."] * (given is None)
    return source, target, notes


def part_sizes(shape: Array, monitor: Monitor) -> Array:
    """For each cell of a mask, how many cells side steps join it to, itself included. Elsewhere it is 0."""
    part = components(Grid(side_links(shape)), monitor)
    sizes: Array = np.bincount(part.ravel())[part] * shape
    return sizes
