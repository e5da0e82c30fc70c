"""Shrinks a block to a small graph with the same circle graph, mostly by steps that take 64 cells at once.

Two neighbours reach the same rim vertices if arrows join them both ways. So do an inner cell with only one
arrow and the cell that it points to. Such neighbours in a row make a *run*, and runs joined in the same way
make a *group*. The groups, and the other arrows between them, are the small graph.

A cell is numbered row by row within its block. A *plane* holds a bit for each cell.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, Bits
from engine.grid import DIAGONALS, Box
from engine.paper.blocks import Partition, copy_block, rim_cell, rim_size
from engine.paper.circle.rim import STAGE, words_for
from engine.runtime.intrinsics import count_bits, is_cancelled, lowest_bit, wrapped
from engine.runtime.jit import inlined, subkernel
from engine.runtime.meter import Meter
from engine.runtime.steps import STEP_X, STEP_Y

# The first eight planes hold each direction's arrows.
_ON_RIM, _ONE_ARROW, _STARTS_RUN = range(8, 11)
_EAST, _WEST = 0, 4
# Multiplying the low bits of eight bytes by the second number gathers them in the top byte.
_LOW_BIT_OF_BYTES, _GATHER_BYTES = 0x0101010101010101, 0x0102040810204080
_SHORTCUTS_WORTH_A_ROUND = 3  # for each word of a plane; fewer do not repay the search for more


class Groups(NamedTuple):
    eights: Array  # the memory of `cells`, eight cells a word
    cells: Array  # the block's arrows, padded with zeros to a multiple of 64 cells
    planes: Array  # [plane, word], with a margin of empty words before and after the block's
    runs_before: Array  # [word] -> how many runs start in earlier words
    of_run: Array  # [run] -> its group; until those are numbered, an earlier run of its group, or itself
    of_rim: Array  # [position] -> group
    first_edge: Array  # [group] -> its list in `edges`
    edges: Array  # [edge] -> the group at its head, the next edge


def new_groups(meter: Meter, partition: Partition) -> Groups:
    height, width = partition.largest_shape
    cells, words = height * width, words_for(height * width) + 2 * words_for(width) + 4
    arrows = meter.array(STAGE, "arrows", 64 * words, np.uint8)
    return Groups(
        arrows.view(np.int64),
        arrows,
        meter.array(STAGE, "planes", (_STARTS_RUN + 1, words), np.int64),
        meter.array(STAGE, "runs before each word", words, np.int32),
        meter.array(STAGE, "groups of runs", cells, np.int32),
        meter.array(STAGE, "groups of the rim", partition.largest_rim, np.int32),
        meter.array(STAGE, "first edges", cells, np.int32),
        meter.array(STAGE, "edges between groups", (4 * cells, 2), np.int32),
    )


@subkernel
def find_groups(bits: Bits, box: Box, groups: Groups, signal: Array) -> int:
    """Fill `of_rim` and the lists of edges. Returns the number of groups, or 0 after a cancel."""
    width, planes = box[2] - box[0] + 1, groups.planes
    first = (width >> 6) + 2  # the word of the block's first cell
    end, present = _pack(bits, box, groups, first)
    for position in range(rim_size(box)):
        x, y = rim_cell(box, position)
        cell = groups.of_rim[position] = (first << 6) + (y - box[1]) * width + x - box[0]
        planes[_ON_RIM, cell >> 6] |= wrapped(1 << (cell & 63))
    while _add_shortcuts(planes, width, first, end) > _SHORTCUTS_WORTH_A_ROUND * (end - first):
        if is_cancelled(signal):
            return 0
    runs = _find_runs(groups, first, end, width * (box[3] - box[1] + 1))
    turn = 1 if present & DIAGONALS else 2  # from one direction in use to the next
    for direction in range(_EAST + turn, _WEST, turn):
        _join_runs(groups, direction, STEP_Y[direction] * width + STEP_X[direction], first, end, signal)
    count, edges = _number_groups(groups, runs), 0
    for direction in range(0, 8, turn):
        step = STEP_Y[direction] * width + STEP_X[direction]
        edges = _list_edges(groups, direction, step, first, end, edges, signal)
    for position in range(rim_size(box)):
        groups.of_rim[position] = groups.of_run[_run_of(groups, groups.of_rim[position])]
    return 0 if is_cancelled(signal) else count


@inlined
def _pack(bits: Bits, box: Box, groups: Groups, first: int) -> tuple[int, int]:
    """Fill the planes of arrows, and empty the rest. Returns the end of the words, and the arrows present."""
    cells = copy_block(bits, box, groups.cells)
    words, present = (cells + 63) >> 6, 0
    for cell in range(cells, words << 6):
        groups.cells[cell] = 0
    for cell in range(cells):
        present |= groups.cells[cell]
    for plane in range(len(groups.planes)):
        own = groups.planes[plane]
        for word in range(words + 2 * first):
            own[word] = 0
        for word in range(words if present >> plane & 1 else 0):
            packed = 0
            for part in range(8):
                # The product overflows, which only an unsigned one may do.
                spread = np.uint64(groups.eights[8 * word + part] >> plane & _LOW_BIT_OF_BYTES)
                packed |= (wrapped(spread * np.uint64(_GATHER_BYTES)) >> 56 & 255) << 8 * part
            own[first + word] = packed
    return first + words, present


@inlined
def _add_shortcuts(planes: Array, width: int, first: int, end: int) -> int:
    """Add each arrow that three others already make, round a square. Returns how many are new.

    That changes nothing that a cell reaches, but turns cycles into two-way links.
    """
    added = 0
    for direction in (0, 2, 4, 6):
        right, left = direction + 2 & 7, direction + 6 & 7
        own, to_right, to_left = planes[direction], planes[right], planes[left]
        ahead, aside = STEP_Y[direction] * width + STEP_X[direction], STEP_Y[right] * width + STEP_X[right]
        for word in range(first, end):
            by_right = to_right[word] & _moved(own, word, aside) & _moved(to_left, word, ahead + aside)
            by_left = to_left[word] & _moved(own, word, -aside) & _moved(to_right, word, ahead - aside)
            added += count_bits((by_right | by_left) & ~own[word])
            own[word] |= by_right | by_left
    return added


@inlined
def _find_runs(groups: Groups, first: int, end: int, cells: int) -> int:
    """Returns the number of runs. Each is a group of its own so far."""
    planes, runs, joined = groups.planes, 0, 0
    for word in range(first, end):
        some = several = 0
        for direction in range(8):
            several |= some & planes[direction, word]
            some |= planes[direction, word]
        planes[_ONE_ARROW, word] = some & ~several & ~planes[_ON_RIM, word]
    for word in range(first, end):
        carry, joined = joined >> 63 & 1, _joined(planes, word, _EAST, 1)
        starts = ~wrapped(joined << 1 | carry)
        if word == end - 1:
            starts &= ~wrapped(-2 << (cells - 1 & 63))
        planes[_STARTS_RUN, word], groups.runs_before[word] = starts, runs
        runs += count_bits(starts)
    for run in range(runs):
        groups.of_run[run] = run
    return runs


@inlined
def _join_runs(groups: Groups, direction: int, step: int, first: int, end: int, signal: Array) -> None:
    """Unite the groups of runs that are joined in one direction, by Rem's union-find."""
    earlier = groups.of_run
    for word in range(first, end):
        if is_cancelled(signal):
            return
        links = _without_repeats(groups.planes, word, step, _joined(groups.planes, word, direction, step))
        while links:
            cell, links = (word << 6) + lowest_bit(links), wrapped(links & links - 1)
            one, other = _run_of(groups, cell + step), _run_of(groups, cell)
            before_one, before_other = earlier[one] + 0, earlier[other] + 0
            while before_one != before_other:
                if before_one < before_other:
                    one, other, before_one, before_other = other, one, before_other, before_one
                earlier[one] = before_other
                one, before_one = before_one, earlier[before_one] + 0


@inlined
def _number_groups(groups: Groups, runs: int) -> int:
    """Returns how many there are. A run takes the number of its earlier run, unless that is itself."""
    count = 0
    for run in range(runs):
        earlier, groups.of_run[run] = groups.of_run[run], count
        groups.of_run[run], groups.first_edge[count] = groups.of_run[earlier], NONE
        count += earlier == run
    return count


@inlined
def _list_edges(
    groups: Groups, direction: int, step: int, first: int, end: int, count: int, signal: Array
) -> int:
    """List the arrows of one direction that lead from group to group. Returns the new number of edges."""
    planes = groups.planes
    for word in range(first, end):
        if is_cancelled(signal):
            break
        one_way = planes[direction, word] & ~_moved(planes[direction ^ 4], word, step)
        links = _without_repeats(planes, word, step, one_way & ~planes[_ONE_ARROW, word])
        while links:
            cell, links = (word << 6) + lowest_bit(links), wrapped(links & links - 1)
            tail, head = groups.of_run[_run_of(groups, cell)], groups.of_run[_run_of(groups, cell + step)]
            following = groups.first_edge[tail]
            groups.edges[count, 0], groups.edges[count, 1] = head, following
            is_new = (head != tail) & ((following == NONE) | (head != groups.edges[max(following, 0), 0]))
            groups.first_edge[tail], count = count if is_new else following, count + is_new
    return count


@inlined
def _joined(planes: Array, word: int, direction: int, step: int) -> int:
    """The cells that belong in one group with their neighbour in this direction."""
    onward, back = planes[direction, word], _moved(planes[direction ^ 4], word, step)
    joined: int = onward & (back | planes[_ONE_ARROW, word]) | back & _moved(planes[_ONE_ARROW], word, step)
    return joined


@inlined
def _without_repeats(planes: Array, word: int, step: int, links: int) -> int:
    """Leaves out a link if the cell before has one between the same two runs."""
    starts = planes[_STARTS_RUN]
    return int(links & (~wrapped(links << 1) | starts[word] | _moved(starts, word, step)))


@inlined
def _moved(plane: Array, word: int, step: int) -> int:
    """For each cell of a word, the bit of the cell that is `step` further on."""
    word, shift = word + (step >> 6), step & 63
    return wrapped(np.uint64(plane[word]) >> shift) | wrapped(plane[word + 1] << 1 << 63 - shift)


@inlined
def _run_of(groups: Groups, cell: int) -> int:
    starts = groups.planes[_STARTS_RUN, cell >> 6]
    return int(groups.runs_before[cell >> 6] + count_bits(starts << 63 - (cell & 63)) - 1)
