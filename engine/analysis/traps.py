"""How hard a grid is as a puzzle, and whether it has exactly one solution.

Walk the solution. A *wrong turn* is an arrow from it to a cell that is off it and that no earlier wrong turn
leads to. Its *trap* is the new cells that it leads to, and the trap's *depth* is the number of steps to the
farthest of them. A trap scores floor(log2 depth), so one that is seen at a glance scores nothing.
"""

from typing import NamedTuple

import numpy as np

from engine.analysis.cells import arrows_of, is_stopped, neighbour, numbered_bits
from engine.arrays import Array, Bits
from engine.grid import Cell, Grid
from engine.runtime.intrinsics import highest_bit, is_cancelled, lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import Monitor
from engine.solvers import solve

_UNSEEN, _IN_TRAP = 0, -1  # in `place`, where a cell of the solution has its position, counted from 1


class Traps(NamedTuple):
    decisions: int  # cells of the solution that have a wrong turn
    deepest: int
    score: int


class Difficulty(NamedTuple):
    steps: int  # of a shortest solution
    unique: bool  # no other path without a repeated cell joins the ends
    forward: Traps
    backward: Traps  # met by someone who starts at the target and walks against the arrows

    @property
    def score(self) -> int:
        """A puzzle is as hard as its easier direction."""
        return min(self.forward.score, self.backward.score)


def difficulty(grid: Grid, source: Cell, target: Cell, monitor: Monitor | None = None) -> Difficulty | None:
    """Returns a `Difficulty`, measured along a shortest solution, or None if there is no solution.

    >>> measures = difficulty(Grid.from_array([[5, 4], [1, 0]]), (0, 0), (1, 1))
    >>> measures.steps, measures.unique
    (2, False)
    """
    numbered_bits(grid)  # refuses a grid that is too large, before the search
    monitor = monitor or Monitor()
    path = solve(grid, source, target, "bfs", monitor=monitor).path
    return None if path is None else difficulty_along(grid, path, monitor)


def difficulty_along(grid: Grid, shortest: Array, monitor: Monitor) -> Difficulty:
    """Returns the measures along a shortest solution that is already known, k×2 of (x, y)."""
    bits, surveys = numbered_bits(grid), []
    monitor.begin("Measuring traps", 2 * len(shortest))
    for backward in (False, True):
        place, queue = np.zeros(bits.size, np.int32), np.empty(bits.size, np.int32)
        surveys.append(_survey(bits, backward, shortest, place, queue, monitor.signal))
        monitor.check()
    (has_detour, *forward), (_, *reverse) = surveys
    return Difficulty(len(shortest) - 1, not has_detour, Traps(*forward), Traps(*reverse))


@subkernel
def _explore_trap(
    bits: Bits, backward: bool, entrance: int, place: Array, queue: Array, signal: Array
) -> tuple[int, int]:
    """Returns the trap's depth, and the latest position at which it rejoins the solution."""
    place[entrance] = _IN_TRAP
    queue[0] = entrance
    depth, rejoins, level_start, end = 0, 0, 0, 1
    while level_start < end and not is_cancelled(signal):
        depth += 1
        level, level_start = queue[level_start:end], end
        for cell in level:
            arrows = arrows_of(bits, cell, backward)
            while arrows:
                head = neighbour(bits, cell, lowest_bit(arrows))
                arrows &= arrows - 1
                rejoins = max(rejoins, place[head])
                if place[head] == _UNSEEN:
                    place[head] = _IN_TRAP
                    queue[end] = head
                    end += 1
    return depth, rejoins


@kernel
def _survey(
    bits: Bits, backward: bool, solution: Array, place: Array, queue: Array, signal: Array
) -> tuple[bool, int, int, int]:
    """Returns whether there is a second solution, then the fields of `Traps`.

    A second one must leave this one somewhere and first meet it again further on. No single arrow does so,
    since this one is shortest; so it exists exactly if some trap rejoins beyond its own wrong turn.
    """
    walk, width = solution[:: -1 if backward else 1], bits.shape[1]
    has_detour, decisions, deepest, score = False, 0, 0, 0
    for step in range(len(walk)):
        place[walk[step, 1] * width + walk[step, 0]] = step + 1
    for step in range(len(walk) - 1):
        if is_stopped(signal, step + backward * len(walk)):
            break
        cell = walk[step, 1] * width + walk[step, 0]
        arrows, has_wrong_turn = arrows_of(bits, cell, backward), False
        for direction in range(8):
            head = neighbour(bits, cell, direction)
            if arrows >> direction & 1 and place[head] == _UNSEEN:
                depth, rejoins = _explore_trap(bits, backward, head, place, queue, signal)
                has_wrong_turn = True
                has_detour |= rejoins > place[cell]
                deepest = max(deepest, depth)
                score += highest_bit(depth)
        decisions += has_wrong_turn
    return has_detour, decisions, deepest, score
