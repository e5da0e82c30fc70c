"""Breadth-first search inside one small box of the grid: a block, or a leaf of PlanarReach."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Box, Cell
from engine.runtime.jit import subkernel
from engine.runtime.meter import Meter
from engine.runtime.steps import STEP_X, STEP_Y, arrows_within

NO_CELL = (-1, -1)
_RECIPROCAL_BITS = 42  # exact while a box's cells times its width stay below 2^42


class BoxSearch(NamedTuple):
    """Work space, all zero between searches. A cell is numbered row by row within the box."""

    came_from: Array  # [cell] -> 0 if unvisited, 1 + the cell before it, or below 0 for a start
    queue: Array


def new_box_search(meter: Meter, stage: str, cells: int) -> BoxSearch:
    return BoxSearch(
        meter.array(stage, "cell before each cell", cells, np.int32),
        meter.array(stage, "cell queue", cells, np.uint32),
    )


@subkernel
def holds(box: Box, cell: Cell) -> bool:
    return box[0] <= cell[0] <= box[2] and box[1] <= cell[1] <= box[3]


@subkernel
def number_of(box: Box, cell: Cell) -> int:
    return (cell[1] - box[1]) * (box[2] - box[0] + 1) + cell[0] - box[0]


@subkernel
def cell_numbered(box: Box, number: int) -> Cell:
    width = box[2] - box[0] + 1
    row = np.int64(np.uint32(number) // np.uint32(width))
    return box[0] + number - row * width, box[1] + row  # type: ignore[return-value]


@subkernel
def spread(bits: Bits, box: Box, search: BoxSearch, done: int, count: int, backward: bool, goal: Cell) -> int:
    """Go on with a search whose queue is `queue[done:count]`, until it meets `goal` or runs out of cells.

    With `backward` it goes against the arrows. Returns the new length of the queue.
    """
    width, goal_number = box[2] - box[0] + 1, number_of(box, goal) if holds(box, goal) else -1
    reciprocal = (1 << _RECIPROCAL_BITS) // width + 1
    while done < count and not (goal_number >= 0 and search.came_from[goal_number]):
        number = int(np.int64(search.queue[done]))
        done += 1
        row = number * reciprocal >> _RECIPROCAL_BITS  # far quicker than dividing by the width
        x, y = box[0] + number - row * width, box[1] + row
        arrows = arrows_within(box, x, y) & (255 if backward else bits[y, x])
        for direction in range(8):  # a branch for each, so that the processor can run ahead along a corridor
            neighbour = number + STEP_Y[direction] * width + STEP_X[direction]
            if not arrows >> direction & 1 or search.came_from[neighbour]:
                continue
            if not backward or bits[y + STEP_Y[direction], x + STEP_X[direction]] >> (direction ^ 4) & 1:
                search.came_from[neighbour], search.queue[count] = number + 1, neighbour
                count += 1
    return count


@subkernel
def spread_from(bits: Bits, box: Box, search: BoxSearch, start: Cell, backward: bool, goal: Cell) -> int:
    search.queue[0] = number_of(box, start)
    search.came_from[search.queue[0]] = -1
    return spread(bits, box, search, 0, 1, backward, goal)


@subkernel
def clear(search: BoxSearch, count: int) -> None:
    """Zero the work space again after a search that queued `count` cells."""
    for number in search.queue[:count]:
        search.came_from[number] = 0
