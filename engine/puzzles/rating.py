"""What a puzzle's maker wants to know: how many solutions, how hard, and how to leave only one."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.detours import detours, longest_detour
from engine.analysis.floods import UNREACHED, flood, path_to
from engine.analysis.regions import region_short_of
from engine.analysis.traps import difficulty_along
from engine.arrays import Array
from engine.errors import GridError
from engine.floor import linked
from engine.grid import Cell, Grid, checked_cell
from engine.links import cells_at, number_of
from engine.runtime.monitor import Monitor
from engine.solvers import solve

_MOST_DETOURS, _CELLS_SEARCHED = 200, 1 << 24


class Rating(NamedTuple):
    """Paths and cells are k×2 arrays of (x, y). What a puzzle lacks is None."""

    solution: Array | None  # the one to keep
    second: Array | None
    score: int | None
    remove: Array  # k×2×2, tail and head: without these arrows only `solution` is left. None can be spared.
    idle: Array  # a mask of the cells that no walk meets, from the source or back from the target; no walls

    @property
    def steps(self) -> int | None:
        return None if self.solution is None else len(self.solution) - 1

    @property
    def unique(self) -> bool:
        return self.solution is not None and self.second is None


def rate(
    grid: Grid,
    source: Cell,
    target: Cell,
    monitor: Monitor | None = None,
    *,
    via: Sequence[Cell] = (),
    longest: bool = False,
) -> Rating:
    """The solution to keep is a shortest, or one through the cells `via`, or the `longest` that is found."""
    monitor = monitor or Monitor()
    source, target = checked_cell(grid, source, "source"), checked_cell(grid, target, "target")
    idle, no_arrows = _idle(grid, source, target, monitor), np.empty((0, 2, 2), np.int32)
    solution = solve(grid, source, target, "bfs", monitor=monitor).path
    if solution is None:
        return Rating(None, None, None, no_arrows, idle)
    measures = difficulty_along(grid, solution, monitor)
    if via or (longest and not measures.unique):
        solution = (
            _through(grid, source, target, via, monitor) if via else _lengthened(grid, solution, monitor)
        )
        measures = difficulty_along(grid, solution, monitor)._replace(unique=measures.unique)
    second, remove = (None, no_arrows) if measures.unique else detours(grid, solution, monitor)
    return Rating(solution, second, measures.score, remove, idle)


def _idle(grid: Grid, source: Cell, target: Cell, monitor: Monitor) -> Array:
    """A walk stops at the far end, so what lies only beyond it is idle. A cell with no arrow is a wall."""
    monitor.begin("Finding the walls")
    idle = linked(grid.bits)
    idle &= ~region_short_of(grid, source, target, False, monitor)
    idle &= ~region_short_of(grid, target, source, True, monitor)
    return idle


def _lengthened(grid: Grid, solution: Array, monitor: Monitor) -> Array:
    """The solution after taking, again and again, the detour that adds the most steps.

    This undoes the short cuts across a designed route. The longest of all solutions is NP-hard to find.
    """
    for _ in range(min(_MOST_DETOURS, 1 + _CELLS_SEARCHED // grid.bits.size)):
        longer = longest_detour(grid, solution, monitor)
        if len(longer) <= len(solution):
            break
        solution = longer
    return solution


def _through(grid: Grid, source: Cell, target: Cell, via: Sequence[Cell], monitor: Monitor) -> Array:
    """A solution that passes the cells `via` in order, by a shortest way from each to the next."""
    stops = [source, *(checked_cell(grid, cell, "cell to pass") for cell in via)]
    stops = [*dict.fromkeys(stop for stop in stops if stop != target), target]
    numbers = [number_of(stop, grid.width) for stop in stops]
    # An early leg may take a short cut that blocks a later one, so the legs are tried last to first too.
    for backward in (False, True):
        ordered = np.array(numbers[::-1] if backward else numbers)
        route = ordered[:1]
        for leg, (start, end) in enumerate(pairwise(ordered.tolist())):
            barred = np.append(route[:-1], ordered[leg + 2 :])
            floods = flood(grid, np.append(start, barred), backward, in_turn=True, monitor=monitor)
            if floods.came[end] == UNREACHED or floods.origin[end] != 0:
                break
            route = np.append(route, path_to(floods.came, end, grid.width)[1:])
        else:
            return cells_at(route[::-1] if backward else route, grid.width)
    cells = " and then ".join(f"{x},{y}" for x, y in stops[1:-1])
    raise GridError(f"no solution was found that passes {cells}; choose cells along the route, in its order")
