"""Kernels that grow a tree of passages round what is drawn already. Cells are numbered row by row.

A *piece* is the cells that drawn arrows join, in either direction; a bare cell is a piece of its own. The
tree enters each piece once, so no new passage lies on a loop, and none can give a puzzle another solution.
"""

from typing import NamedTuple

import numpy as np

from engine.analysis.floods import START, UNREACHED
from engine.arrays import Array
from engine.generators.carving import arrow, beside, draw, happens, would_close_a_square
from engine.runtime.intrinsics import is_cancelled, lowest_bit
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.monitor import DONE

NO_TARGET = -1
# Liberties, taken a step at a time and only once the tree can grow no further without them.
ANY_ENTRANCE = 1  # leave or enter a piece at any cell
SECOND_ENTRANCE = 2  # enter a piece again
AGAINST_ARROWS = 4

_LOOP_AT_DEAD_END, _LOOP_INTO_ROUTE = 0.6, 0.3


class Ground(NamedTuple):
    """What the tree grows on. The first three are direction bits."""

    drawn: Array
    linked: Array  # where an arrow is drawn, either way
    may_open: Array  # the sides through which a passage may be added
    piece: Array
    is_entrance: Array  # whether the cell's piece is best entered there
    is_exit: Array  # and left there
    steps: Array  # what a step in each direction adds to a cell's number


class Tree(NamedTuple):
    came: Array  # the direction of the step into each cell, or START for a root, or UNREACHED
    is_spent: Array  # a tip has backed out of the cell
    is_entered: Array  # for each piece
    order: Array  # the joined cells, parents before children
    tips: Array  # the cells from which it is growing


class Habit(NamedTuple):
    """Chances, at each step."""

    fork: float  # of leaving another tip behind, which makes the tree bushy and its paths direct
    straight: float  # of going straight on where that is possible


@inlined
def _ways_on(ground: Ground, tree: Tree, cell: int, liberties: int) -> int:
    """The direction bits of the steps by which the tree may grow from a cell."""
    ways, untried = 0, int(np.int64(ground.linked[cell] | ground.may_open[cell]))
    while untried:
        direction = lowest_bit(untried)
        untried &= untried - 1
        other = cell + ground.steps[direction]
        if tree.came[other] != UNREACHED:
            continue
        if ground.linked[cell] >> direction & 1:
            is_allowed = ground.drawn[cell] >> direction & 1 != 0 or liberties & AGAINST_ARROWS != 0
        elif tree.is_entered[ground.piece[other]]:
            is_allowed = liberties & SECOND_ENTRANCE != 0
        else:
            is_allowed = (ground.is_exit[cell] and ground.is_entrance[other]) or liberties & ANY_ENTRANCE != 0
        if is_allowed:
            ways |= 1 << direction
    return ways


@inlined
def _join(ground: Ground, tree: Tree, cell: int, came: int, joined: int) -> None:
    tree.came[cell], tree.order[joined] = came, cell
    tree.is_entered[ground.piece[cell]] = True


@inlined
def _step(ground: Ground, tree: Tree, cell: int, ways: int, joined: int, habit: Habit, state: Array) -> int:
    """Join a neighbour in one of the `ways`, and return it."""
    direction = int(tree.came[cell])
    if not (ways >> direction & 1 and happens(state, habit.straight)):
        direction = draw(state, 8)
        while not ways >> direction & 1:
            direction = draw(state, 8)
    other = int(cell + ground.steps[direction])
    _join(ground, tree, other, direction, joined)
    return other


@subkernel
def _spread(
    ground: Ground, tree: Tree, joined: int, tips: int, target: int, habit: Habit, state: Array, signal: Array
) -> int:
    """Move the tips in random turn, each depth first, so that they share the room. Returns `joined`."""
    while tips and (target == NO_TARGET or tree.came[target] == UNREACHED) and not is_cancelled(signal):
        signal[DONE] = joined
        chosen = draw(state, tips)
        cell = int(tree.tips[chosen])
        ways = _ways_on(ground, tree, cell, 0)
        if ways:
            tree.tips[chosen] = _step(ground, tree, cell, ways, joined, habit, state)
            joined += 1
            if happens(state, habit.fork):
                tree.tips[tips] = cell
                tips += 1
        elif tree.came[cell] == START or tree.is_spent[cell]:
            tips -= 1
            tree.tips[chosen] = tree.tips[tips]
        else:
            tree.is_spent[cell] = True
            tree.tips[chosen] = cell - ground.steps[tree.came[cell]]
    return joined


@kernel
def grow(
    ground: Ground,
    tree: Tree,
    joined: int,
    tips: int,
    target: int,
    rounds: Array,
    habit: Habit,
    state: Array,
    signal: Array,
) -> tuple[int, int]:
    """Grow from the first `joined` cells of `order`, with the liberties of each of the `rounds` in turn.

    It stops at the target. With NO_TARGET, each part that is out of reach gets a tree of its own.
    Returns how many cells are joined, and the last liberties that were needed.
    """
    joined = _spread(ground, tree, joined, tips, target, habit, state, signal)
    first, next_root, needed = 0, 0, 0
    while True:
        for liberties in rounds:
            position = first
            while position < joined:
                if is_cancelled(signal) or (target != NO_TARGET and tree.came[target] != UNREACHED):
                    return joined, needed
                cell = int(tree.order[position])
                ways = _ways_on(ground, tree, cell, liberties)
                if ways:
                    tree.tips[0], needed = _step(ground, tree, cell, ways, joined, habit, state), liberties
                    joined = _spread(ground, tree, joined + 1, 1, target, habit, state, signal)
                else:
                    position += 1
        if target != NO_TARGET:
            return joined, needed
        while tree.came[next_root] != UNREACHED or not ground.may_open[next_root]:
            next_root += 1
            if next_root == len(tree.came):
                return joined, needed
        _join(ground, tree, next_root, START, joined)
        first, joined = joined, joined + 1


@kernel
def open_branches(
    ground: Ground, tree: Tree, joined: int, bits: Array, rank: Array, last: int, one_way: float, state: Array
) -> None:
    """Open the tree's new passages, of which the share `one_way` lead only away from the root.

    `rank` starts with the positions on the route, from 1 to `last`, and a new branch takes its root's.
    A drawn branch of the route may meet it more than once, so it keeps the rank 0.
    """
    home = ground.piece[tree.order[0]]
    for cell in tree.order[:joined]:
        direction = int(tree.came[cell])
        if direction == START:
            continue
        parent = cell - ground.steps[direction]
        if ground.piece[cell] != home:
            rank[cell] = rank[parent]
        if not ground.linked[parent] >> direction & 1:
            bits[parent] |= 1 << direction
            if rank[cell] == last or not happens(state, one_way):  # beyond the target, only a way back counts
                bits[cell] |= 1 << (direction ^ 4)


@kernel
def open_loops(ground: Ground, tree: Tree, bits: Array, rank: Array, width: int, state: Array) -> None:
    """Add arrows out of new cells. None leads to a higher rank, so none is a short cut."""
    for cell in range(len(bits)):
        if ground.linked[cell] or tree.came[cell] >= START or not rank[cell]:
            continue
        is_dead_end = not int(bits[cell]) & ~(1 << (int(tree.came[cell]) ^ 4))
        first = draw(state, 4)
        for turn in range(4):
            side = (first + turn) & 3
            if not ground.may_open[cell] & arrow(side):
                continue
            other = beside(cell, side, width)
            if bits[cell] & arrow(side) or bits[other] & arrow(side ^ 2) or not 0 < rank[other] <= rank[cell]:
                continue
            chance = _LOOP_AT_DEAD_END if is_dead_end else _LOOP_INTO_ROUTE * (tree.came[other] == START)
            if happens(state, chance) and not would_close_a_square(bits, cell, side, width):
                bits[cell] |= arrow(side)
                break
