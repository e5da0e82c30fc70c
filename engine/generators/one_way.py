"""One-way mazes worth solving.

The solution is a spanning tree's path from corner to corner. Each branch off it becomes a trap: either it
leads away, and misleads someone who starts at the source, or it leads in, and misleads someone who works back
from the target. Further arrows join the traps into loops. A cell's *rank* is the position at which its branch
meets the solution. If no arrow but the solution's own leads to a higher rank, there is no second solution.
"""

from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from engine.analysis.traps import Difficulty
from engine.analysis.traps import difficulty as measure
from engine.arrays import Array
from engine.generators.carving import arrow, beside, draw, happens, inner_sides, would_close_a_square
from engine.generators.chance import Chance
from engine.generators.mazes import carved_tree
from engine.grid import Grid
from engine.links import numbers_of
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import Monitor
from engine.solvers import solve

_TWO_WAY = 0.6  # the share of passages that can be walked both ways
_LOOP_AT_DEAD_END, _LOOP_ELSEWHERE = 0.8, 0.04
_WINDING = 0.88
_MOST_CANDIDATES, _CELLS_TRIED = 60, 1 << 21
# Used twice: for each difficulty, the score to aim at, as a share of the best candidate's; and for each
# candidate in turn, the share of branches whose passage to the solution is open.
_SHARES = (0.3, 0.45, 0.62, 0.8, 1.0)


class _Maze(NamedTuple):
    tree: Array  # two-way direction bits, cells row by row
    bits: Array  # the puzzle's arrows
    rank: Array  # from 1; 0 until the cell is reached
    leads_in: Array  # whether the cell's branch points towards the solution
    width: int


def puzzle(width: int, height: int, seed: int, monitor: Monitor, difficulty: int, unique: bool) -> Grid:
    """Make several candidate mazes, and return the one whose score is nearest this difficulty's aim.

    Every difficulty chooses among the same candidates, unless the grid is so large that only one is made.
    """
    aim = _SHARES[difficulty - 1]
    count = min(_MOST_CANDIDATES, _CELLS_TRIED // (width * height))
    # A huge maze's score varies little from seed to seed, so one candidate is enough.
    shares = islice(cycle(_SHARES), count) if count >= len(_SHARES) else [aim]
    grids = [
        _candidate(width, height, Chance(seed, i), share, unique, monitor) for i, share in enumerate(shares)
    ]
    measured = [(grid, _verified(grid, unique, monitor)) for grid in grids]
    wanted = aim * max(measures.score for _, measures in measured)
    return min(measured, key=lambda pair: (abs(pair[1].score - wanted), -pair[1].steps))[0]


def _verified(grid: Grid, unique: bool, monitor: Monitor) -> Difficulty:
    """The grid's difficulty, from a search that does not use the ranks and so checks them."""
    measures = measure(grid, (0, 0), (grid.width - 1, grid.height - 1), monitor)
    if measures is None or (unique and not measures.unique):
        raise AssertionError("a generated puzzle does not have the solutions that it was built to have")
    return measures


def _candidate(
    width: int, height: int, chance: Chance, open_share: float, unique: bool, monitor: Monitor
) -> Grid:
    ends = (0, 0), (width - 1, height - 1)
    tree = carved_tree(width, height, chance, _WINDING, monitor)
    path = solve(Grid(tree), *ends, "bfs", monitor=monitor).path
    assert path is not None
    bits = np.zeros_like(tree)
    maze = _Maze(
        tree.ravel(), bits.ravel(), np.zeros(tree.size, np.int32), np.zeros(tree.size, np.bool_), width
    )
    queue = np.empty(tree.size, np.int32)
    queue[: len(path)] = numbers_of(path, width)
    monitor.begin("Laying traps")
    _orient(maze, queue, len(path), open_share, chance.words(1), monitor.signal)
    _add_loops(maze, 0 if unique else max(2, len(path) // 10), chance.words(1), monitor.signal)
    monitor.check()
    return Grid(bits, *ends)


@subkernel
def _is_dead_end(maze: _Maze, cell: int) -> bool:
    return bool(maze.tree[cell] & (maze.tree[cell] - 1) == 0)


@subkernel
def _open_passage(maze: _Maze, tail: int, side: int, state: Array) -> None:
    maze.bits[tail] |= arrow(side)
    if happens(state, _TWO_WAY):
        maze.bits[beside(tail, side, maze.width)] |= arrow(side ^ 2)


@kernel
def _orient(maze: _Maze, queue: Array, length: int, open_share: float, state: Array, signal: Array) -> None:
    """Give the tree's passages their directions. `queue` starts with the solution's `length` cells."""
    for position in range(length):
        maze.rank[queue[position]] = position + 1
    end = length
    for position in range(len(queue)):
        if is_cancelled(signal):
            return
        cell = int(queue[position])
        for side in range(4):
            if not maze.tree[cell] & arrow(side):
                continue
            other = beside(cell, side, maze.width)
            if maze.rank[other] == maze.rank[cell] + 1:
                _open_passage(maze, cell, side, state)
            elif maze.rank[other] == 0:
                # Branches at the target lead in, and those at the source lead away, or they fool no one.
                branch_leads_in = position == length - 1 or (position > 0 and happens(state, 0.5))
                leads_in = branch_leads_in if position < length else maze.leads_in[cell]
                maze.rank[other], maze.leads_in[other] = maze.rank[cell], leads_in
                if position >= length or _is_dead_end(maze, other) or happens(state, open_share):
                    _open_passage(maze, other if leads_in else cell, side ^ 2 * leads_in, state)
                queue[end] = other
                end += 1


@kernel
def _add_loops(maze: _Maze, climb: int, state: Array, signal: Array) -> None:
    """Add arrows through walls, most of them at dead ends. None rises in rank by more than `climb`."""
    for cell in range(len(maze.tree)):
        if is_cancelled(signal):
            return
        if not happens(state, _LOOP_AT_DEAD_END if _is_dead_end(maze, cell) else _LOOP_ELSEWHERE):
            continue
        walls = inner_sides(cell, maze.width, len(maze.tree)) & ~int(maze.tree[cell])
        first = draw(state, 4)
        for turn in range(4):
            side = (first + turn) & 3
            if walls & arrow(side) and not would_close_a_square(maze.bits, cell, side, maze.width):
                other = beside(cell, side, maze.width)
                tail, head, way = (other, cell, side ^ 2) if maze.leads_in[cell] else (cell, other, side)
                if maze.rank[head] <= maze.rank[tail] + climb:
                    maze.bits[tail] |= arrow(way)
                    break
