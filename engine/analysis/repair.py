"""The least that turns a "no" into a "yes": the fewest new arrows, or first the fewest broken walls."""

import numpy as np

from engine.analysis.cells import arrows_at, cell_of, is_stopped, neighbour, numbered_bits
from engine.arrays import Array, Bits
from engine.floor import floor_of
from engine.grid import Cell, E, Grid, N, S, W, checked_cell
from engine.links import number_of
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import Monitor

# A cell's byte: the direction of the step into it, whether it has been reached, whether that step needs a new
# arrow, and whether the cell is a wall.
_CAME_BY, _REACHED, _ADDED, _WALL = 7, 8, 16, 32


def fewest_arrows(
    grid: Grid, source: Cell, target: Cell, monitor: Monitor | None = None
) -> list[tuple[Cell, Cell]]:
    """Returns the fewest side arrows, as (tail, head) in path order, that would join `source` to `target`.

    Diagonals that are there already are used, but none is added. The list is empty if there is a path.

    >>> fewest_arrows(Grid.from_array([[E, 0, 0]]), (0, 0), (2, 0))
    [((1, 0), (2, 0))]
    """
    arrows = _missing_arrows(grid, source, target, monitor, heeds_floor=False)
    return [((x0, y0), (x1, y1)) for x0, y0, x1, y1 in arrows.tolist()]


def least_repair(grid: Grid, source: Cell, target: Cell, monitor: Monitor | None = None) -> Array:
    """Returns the arrows that a path lacks, as n×4 of tail and head, in path order.

    It is the path through the fewest walls, and of those the one that lacks the fewest arrows. It steps to
    side neighbours, and along any link, so it may go against a one-way diagonal.

    >>> hook = Grid.from_array([[0, 0, 0], [N | E, E | W, N]])
    >>> least_repair(hook, (0, 0), (2, 0)).tolist()
    [[0, 0, 0, 1]]
    """
    return _missing_arrows(grid, source, target, monitor, heeds_floor=True)


def _missing_arrows(
    grid: Grid, source: Cell, target: Cell, monitor: Monitor | None, heeds_floor: bool
) -> Array:
    source, target = checked_cell(grid, source, "source"), checked_cell(grid, target, "target")
    bits = numbered_bits(grid)
    monitor = monitor or Monitor()
    monitor.begin("Finding the fewest arrows to add", 2 * bits.size)
    notes = (~floor_of(grid)).ravel() * np.uint8(_WALL) if heeds_floor else np.zeros(bits.size, np.uint8)
    queue, walls = np.empty(bits.size, np.int32), np.empty((np.count_nonzero(notes), 2), np.int32)
    start, goal = number_of(source, grid.width), number_of(target, grid.width)
    count = _search_by_cost(bits, start, goal, heeds_floor, notes, queue, walls, monitor.signal)
    monitor.check()
    arrows = np.empty((count, 4), np.int32)
    _collect(bits, goal, notes, arrows)
    return arrows


@subkernel
def _steps(bits: Bits, cell: int, adding: bool, turning: bool) -> int:
    """A bit for each of the cell's arrows or, if `adding`, for each direction in which one may be added."""
    height, width = bits.shape
    x, y = cell_of(cell, width)
    if not adding:
        return arrows_at(bits, x, y, adding)
    sides = E * (x < width - 1) | S * (y < height - 1) | W * (x > 0) | N * (y > 0)
    return int(sides | arrows_at(bits, x, y, adding) if turning else sides)


@kernel
def _search_by_cost(
    bits: Bits, start: int, goal: int, turning: bool, notes: Array, queue: Array, walls: Array, signal: Array
) -> int:
    """Returns the goal's cost: how many arrows must be added to reach it.

    All cells of one cost are flooded along existing arrows. Only then is a new arrow tried from each of them.
    A wall that is met waits in `walls`, with its cost, until this round has no floor left. In the next round,
    whose paths break one wall more, it joins the queue when the cost has come to its own.
    """
    notes[start] |= _REACHED
    queue[0] = start
    cost, flooded, paid, end = 0, 0, 0, 1
    level_end = 0
    broken, round_end, met = 0, 0, 0  # places in `walls`
    while not notes[goal] & _REACHED:
        if is_stopped(signal, flooded + paid):
            break
        if paid == level_end and flooded == end:
            if paid == end:  # only walls are left to go on from
                if broken == round_end:
                    round_end = met
                cost = int(walls[broken, 1])
            while broken < round_end and walls[broken, 1] == cost:
                queue[end] = walls[broken, 0]
                broken, end = broken + 1, end + 1
            level_end = end
            cost += 1
        adding = paid < level_end
        cell = int(queue[paid if adding else flooded])
        steps = _steps(bits, cell, adding, turning)
        while steps:
            direction = lowest_bit(steps)
            steps &= steps - 1
            head = neighbour(bits, cell, direction)
            if notes[head] & _REACHED:
                continue
            if notes[head] & _WALL:
                walls[met, 0], walls[met, 1] = head, cost
                met += 1
            else:
                queue[end] = head
                end += 1
            notes[head] = direction | _REACHED | _ADDED * adding
        paid += adding
        flooded += not adding
    return cost


@kernel
def _collect(bits: Bits, goal: int, notes: Array, arrows: Array) -> None:
    head, left, width = goal, len(arrows), bits.shape[1]
    while left:
        tail = neighbour(bits, head, (notes[head] & _CAME_BY) ^ 4)
        if notes[head] & _ADDED:
            left -= 1
            arrows[left, 0], arrows[left, 1] = cell_of(tail, width)
            arrows[left, 2], arrows[left, 3] = cell_of(head, width)
        head = tail
