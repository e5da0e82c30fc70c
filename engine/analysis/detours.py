"""A second solution of a puzzle, and the arrows to remove so that only the first is left.

A solution is a path with no cell twice. A second one must leave the first and next meet it further on, and
such a *detour* is itself enough for a second. So one pass of floods from the first finds them all. Removing
the last arrow of every detour leaves none, and so does removing the first arrow of every detour.
"""

import numpy as np

from engine.analysis.cells import arrows_of, neighbour, numbered_bits
from engine.analysis.floods import START, UNREACHED, Flood, flood, path_to
from engine.arrays import Array, Bits
from engine.grid import DX, DY, Grid
from engine.links import cells_at, numbers_of, steps_of
from engine.runtime.intrinsics import is_cancelled, lowest_bit
from engine.runtime.jit import kernel
from engine.runtime.monitor import Monitor


def detours(grid: Grid, solution: Array, monitor: Monitor) -> tuple[Array, Array]:
    """Returns a second solution, k×2, and the arrows to remove, k×2×2 of tail and head.

    `solution` is the one to keep, and must not be the only one.
    """
    first_arrows = _flood_from(grid, solution[::-1], True, monitor)[1]
    floods, last_arrows = _flood_from(grid, solution, False, monitor)
    second = _with_a_detour(grid, solution, floods, last_arrows)
    del floods
    if np.bitwise_count(first_arrows).sum() <= np.bitwise_count(last_arrows).sum():
        return second, _listed(solution[::-1], first_arrows)[:, ::-1]
    return second, _listed(solution, last_arrows)


def longest_detour(grid: Grid, solution: Array, monitor: Monitor) -> Array:
    """Returns the solution with the detour that adds most steps, or as it is if none found adds any."""
    floods, arrivals = _flood_from(grid, solution, False, monitor)
    depth, steps = np.zeros(grid.bits.size, np.int32), steps_of(grid.width)
    _measure_depths(floods, steps, depth)
    positions, directions = np.nonzero(np.unpackbits(arrivals[:, None], axis=1, bitorder="little"))
    lasts = numbers_of(solution[positions], grid.width) + steps[directions]
    gains = depth[lasts] + 1 - (positions - floods.origin[lasts])
    if not (gains > 0).any():
        return solution
    best = np.argmax(gains)
    return _spliced(grid, solution, floods, int(lasts[best]), int(positions[best]))


@kernel
def _measure_depths(floods: Flood, steps: Array, depth: Array) -> None:
    for cell in floods.order:
        if floods.came[cell] != START:
            depth[cell] = depth[cell - steps[floods.came[cell]]] + 1


def _flood_from(grid: Grid, solution: Array, backward: bool, monitor: Monitor) -> tuple[Flood, Array]:
    """The floods, and for each cell of the solution a bit for each direction from which a detour arrives."""
    monitor.begin("Looking for other solutions", grid.bits.size)
    cells = numbers_of(solution, grid.width)
    floods = flood(grid, cells, backward, in_turn=True, monitor=monitor)
    arrivals = np.zeros(len(cells), np.uint8)
    _mark_arrivals(numbered_bits(grid), backward, cells, floods, arrivals, monitor.signal)
    monitor.check()
    return floods, arrivals


@kernel
def _mark_arrivals(
    bits: Bits, backward: bool, cells: Array, floods: Flood, arrivals: Array, signal: Array
) -> None:
    for position in range(len(cells)):
        if is_cancelled(signal):
            return
        arrows = arrows_of(bits, cells[position], not backward)
        while arrows:
            direction = lowest_bit(arrows)
            arrows &= arrows - 1
            beside = neighbour(bits, cells[position], direction)
            is_own_step = position > 0 and beside == cells[position - 1]
            if floods.came[beside] != UNREACHED and floods.origin[beside] < position and not is_own_step:
                arrivals[position] |= 1 << direction


def _with_a_detour(grid: Grid, solution: Array, floods: Flood, arrivals: Array) -> Array:
    """The solution with the first detour that `_listed` names."""
    direction = next(direction for direction in range(8) if (arrivals & 1 << direction).any())
    rejoins = int(np.argmax(arrivals & 1 << direction))
    x, y = solution[rejoins].tolist()
    return _spliced(grid, solution, floods, (y + DY[direction]) * grid.width + x + DX[direction], rejoins)


def _spliced(grid: Grid, solution: Array, floods: Flood, last: int, rejoins: int) -> Array:
    """The solution with the detour that comes from the cell numbered `last` to the position `rejoins`."""
    detour = cells_at(path_to(floods.came, last, grid.width), grid.width)
    return np.concatenate([solution[: floods.origin[last]], detour, solution[rejoins:]])


def _listed(solution: Array, arrivals: Array) -> Array:
    """Each arrival as (the detour's last cell, the solution's cell), direction by direction."""
    found = []
    for direction, step in enumerate(np.array([DX, DY], np.int32).T):
        on = solution[arrivals & 1 << direction != 0]
        found.append(np.stack([on + step, on], axis=1))
    return np.concatenate(found)
