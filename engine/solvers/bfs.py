"""Breadth-first search on the grid itself. Its path is a shortest one."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits, status_of
from engine.grid import DIAGONALS, Cell
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import DONE
from engine.runtime.query import Query, Result
from engine.runtime.steps import POLL_MASK, STEP_X, STEP_Y
from engine.solvers.queues import doubled

_STAGE = "Breadth-first search"
_START = 9  # the mark of a cell that no arrow led to: the source, and the frame around the grid
# `_follow` is quicker than `_follow_blindly` once _PREDICTABLE cells in a row have had the same arrows, and
# while at most _NARROW cells are queued.
_PREDICTABLE, _NARROW = 6, 4
# Cells that left the queue and that entered; the newest depth, and where the last one ends.
_STATUS = status_of("left", "entered", "depth", "depth_end")


class _Search(NamedTuple):
    came_by: Array  # [y + 1, x + 1]: 0 until the cell is reached, then 1 + the direction of the arrow into it
    queue: Array  # a ring of (x, y) whose length is a power of two
    status: Array


def search(query: Query) -> Result:
    query.monitor.begin(_STAGE, query.bits.size)
    state = _start(query)
    while not _explore(query.bits, state, query.target, query.monitor.signal):
        query.monitor.check()
        state = state._replace(queue=doubled(query.meter, state.queue))
    reachable = bool(state.came_by[query.target[1] + 1, query.target[0] + 1])
    _, entered, depth, _ = state.status[0].item()
    path = None
    if reachable and query.wants_path:
        path = np.empty((depth + 1, 2), np.int32)
        _trace_back(state.came_by, query.target, path)
    return Result(reachable, path, {"cells_visited": entered})


def _start(query: Query) -> _Search:
    height, width = query.bits.shape
    came_by = query.meter.array(_STAGE, "arrow into each cell", (height + 2, width + 2), np.uint8)
    # A frame that looks visited stops arrows that point off the border, with no test in the loop.
    came_by[0, :] = came_by[-1, :] = came_by[:, 0] = came_by[:, -1] = _START
    came_by[query.source[1] + 1, query.source[0] + 1] = _START
    queue = query.meter.array(_STAGE, "queue", (16, 2), np.int32)
    queue[0] = query.source
    status = query.meter.array(_STAGE, "status", 1, _STATUS)
    status["entered"] = 1
    return _Search(came_by, queue, status)


@subkernel
def _follow(state: _Search, x: int, y: int, arrows: int, direction: int, entered: int) -> int:
    """Queue the head of an arrow, if there is one and it is new. Returns how many cells have entered."""
    x, y = x + STEP_X[direction], y + STEP_Y[direction]
    row, column, slot = y + 1, x + 1, entered & len(state.queue) - 1
    if state.came_by[row, column] < arrows >> direction & 1:  # one branch to mispredict, not two
        state.came_by[row, column] = direction + 1
        state.queue[slot, 0], state.queue[slot, 1] = x, y
        return entered + 1
    return entered


@subkernel
def _follow_blindly(state: _Search, x: int, y: int, arrows: int, direction: int, entered: int) -> int:
    """`_follow` with no branch to mispredict: it always writes, and only a new cell changes anything."""
    x, y = x + STEP_X[direction], y + STEP_Y[direction]
    row, column, slot = y + 1, x + 1, entered & len(state.queue) - 1
    mark = state.came_by[row, column]
    is_new = int(mark < arrows >> direction & 1)
    state.came_by[row, column] = mark + is_new * (direction + 1)
    state.queue[slot, 0], state.queue[slot, 1] = x, y
    return entered + is_new


@kernel
def _explore(bits: Bits, state: _Search, target: Cell, signal: Array) -> bool:
    """Whether the search is over. It stops early when the queue is nearly full, or on cancel."""
    came_by, queue, status = state.came_by, state.queue, state.status[0]
    left, entered, depth, depth_end = status.left, status.entered, status.depth, status.depth_end
    wrap, alike, previous = len(queue) - 1, 0, 0
    while left < entered and not came_by[target[1] + 1, target[0] + 1] and entered - left + 8 <= wrap:
        if left & POLL_MASK == 0:
            signal[DONE] = left
            if is_cancelled(signal):
                break
        if left == depth_end:
            depth, depth_end = depth + 1, entered
        x, y = queue[left & wrap, 0], queue[left & wrap, 1]
        left += 1
        arrows = int(bits[y, x])
        alike, previous = (alike + 1) * (arrows == previous), arrows
        if alike < _PREDICTABLE and entered - left > _NARROW:
            for side in range(4):
                entered = _follow_blindly(state, x, y, arrows, 2 * side, entered)
        else:
            for side in range(4):
                entered = _follow(state, x, y, arrows, 2 * side, entered)
        if arrows & DIAGONALS:
            for corner in range(4):
                entered = _follow(state, x, y, arrows, 2 * corner + 1, entered)
    status.left, status.entered, status.depth, status.depth_end = left, entered, depth, depth_end
    return bool(left == entered or came_by[target[1] + 1, target[0] + 1] != 0)


@kernel
def _trace_back(came_by: Array, target: Cell, path: Array) -> None:
    x, y = target
    for position in range(len(path) - 1, 0, -1):
        path[position, 0], path[position, 1] = x, y
        direction = came_by[y + 1, x + 1] - 1
        x, y = x - STEP_X[direction], y - STEP_Y[direction]
    path[0, 0], path[0, 1] = x, y
