"""Few new arrows between side neighbours, through no wall, that make each piece of floor strongly connected.

Finding the fewest is NP-hard, so this is greedy. A depth-first search from the main part keeps a stack of
components, and merges them when it closes a cycle, as in Gabow's path-based algorithm. When no arrow leaves
the top one, it needs a new arrow anyway, and gets the first of these that it can have:

1. Into a component that no arrow enters, which needs one too.
2. To a cell that reaches the main part, or else as far down the stack as possible.
3. To a cell that the search has not seen, as far upstream as possible.

If it can have none, walls close it in, and it is finished.
"""

from typing import NamedTuple

import numpy as np

from engine.analysis.areas import MAIN, UNREACHABLE, WALL, Area, Survey
from engine.analysis.cells import arrows_of, is_stopped, neighbour, numbered_bits
from engine.analysis.regions import region
from engine.analysis.strong import components, unentered
from engine.arrays import NONE, Array, Bits
from engine.grid import Grid
from engine.links import inner_bits, number_of, side_links, steps_of, turned_round
from engine.runtime.intrinsics import is_cancelled, lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import DONE, Monitor
from engine.runtime.steps import POLL_MASK

_UNSEEN, _FINISHED = 0, (1 << 31) - 1  # in `place`
_OLD_ARROW, _TO_UNENTERED, _TO_UNSEEN = range(3)  # the rows of `pending`
_CLIMB = 64  # how many steps upstream the search looks for a better place to enter
_CAME_BY, _REACHED, _PAID = 7, 8, 16  # a cell's byte in `_keep_needed`


class _Layout(NamedTuple):
    """By cell number."""

    steps: Array
    arrivals: Bits  # the arrows, turned round
    sides: Bits  # where an arrow may be added
    kinds: Bits  # as in the survey
    labels: Array  # of the strong components
    unentered: Array  # by label: neither an arrow nor the search has entered it


class _Search(NamedTuple):
    """Cells get places from 1 as they are seen, so the top component is the cells from some place on."""

    untried: Bits  # each cell's arrows that have yet to be followed
    place: Array
    order: Array  # the cell at each place
    starts: Array  # each component's first place, from the bottom of the stack
    exits: Array  # each component's cell that is best for rule 2
    pending: Array  # three stacks of cells that may still have an old arrow, or a new one by rule 1 or 3
    sizes: Array  # of those
    added: Bits


def missing_arrows(grid: Grid, found: Survey, monitor: Monitor, area: Area | None = None) -> Bits:
    """Returns the arrows to add, as direction bits indexed [y, x]. `found` is the grid's survey.

    With `area`, they are only those that it needs to join the main part.
    """
    bits = inner_bits(numbered_bits(grid))
    if found.connected or found.root is None:
        return np.zeros_like(bits)
    root = number_of(found.root, grid.width)
    added = _for_every_piece(bits, found.kinds, root, monitor)
    if area is None:
        return added
    turned, (x, y) = turned_round(bits), area.cell
    alike = found.kinds == found.kinds[y, x]
    # A cell of another kind is entered but never left, and then dropped.
    cells = region(Grid((bits | turned) * alike), area.cell, monitor=monitor) & alike

    def joining(extra: Bits) -> Bits:
        way_in = _needed(bits, extra, root, cells, monitor)
        way_out = _needed(turned | turned_round(way_in), turned_round(extra), root, cells, monitor)
        return way_in | turned_round(way_out)

    # The whole layout's arrows suit an aisle best, but on bare floor they wind through every other area.
    choices = map(joining, (added, side_links(found.kinds != WALL)))
    return min(choices, key=lambda arrows: int(np.bitwise_count(arrows).sum()))


def beyond_walls(grid: Grid, found: Survey, monitor: Monitor) -> Array:
    """Returns a mask of the floor that no new arrows could join to the main part without breaking a wall."""
    floor: Array = found.kinds != WALL
    if found.connected or found.root is None:
        return np.zeros_like(floor)
    links = inner_bits(numbered_bits(grid)) | side_links(floor)
    reached = region(Grid(links), found.root, monitor=monitor)
    reached &= region(Grid(turned_round(links)), found.root, monitor=monitor)
    floor ^= reached
    return floor


def _for_every_piece(bits: Bits, kinds: Bits, root: int, monitor: Monitor) -> Bits:
    labels = components(Grid(bits), monitor)
    is_unentered = unentered(Grid(bits), labels, monitor)
    monitor.begin("Choosing arrows to add", floor := int(np.count_nonzero(kinds)))
    steps, arrivals, sides = steps_of(bits.shape[1]), turned_round(bits), side_links(kinds != WALL)
    layout = _Layout(steps, arrivals.ravel(), sides.ravel(), kinds.ravel(), labels.ravel(), is_unentered)
    order, starts, exits = np.empty((3, floor + 1), np.int32)
    place, added = np.zeros(bits.size, np.int32), np.zeros(bits.size, np.uint8)
    pending, sizes = np.empty((3, floor), np.int32), np.zeros(3, np.int64)
    search = _Search(bits.flatten(), place, order, starts, exits, pending, sizes, added)
    _mend(root, layout, search, monitor.signal)
    monitor.check()
    return added.reshape(bits.shape)


@kernel
def _mend(root: int, layout: _Layout, search: _Search, signal: Array) -> None:
    for cell in range(-1, len(layout.labels)):  # the root, and then a cell at the head of each other piece
        if cell < 0 or (layout.kinds[cell] != WALL and layout.unentered[layout.labels[cell]]):
            if is_cancelled(signal):
                return
            _search_from(root if cell < 0 else cell, cell < 0, layout, search, signal)


@subkernel
def _search_from(head: int, is_main: bool, layout: _Layout, search: _Search, signal: Array) -> None:
    _, place, order, starts, exits, pending, sizes, _ = search
    seen, top = 0, NONE
    while True:
        if head == NONE:
            while seen >= starts[top]:
                place[order[seen]] = _FINISHED
                seen -= 1
            top -= 1
            if top == NONE:
                return
        elif place[head] == _UNSEEN:
            seen, top = seen + 1, top + 1
            place[head], order[seen], starts[top], exits[top] = seen, head, seen, head
            layout.unentered[layout.labels[head]] = False
            for row in range(3):
                pending[row, sizes[row]] = head
                sizes[row] += 1
            signal[DONE] += 1
            if signal[DONE] & POLL_MASK == 0 and is_cancelled(signal):
                return
        else:
            while starts[top] > place[head]:
                upper, lower = int(exits[top]), int(exits[top - 1])
                top -= 1
                if _way_down(upper, is_main, layout, place)[0] < _way_down(lower, is_main, layout, place)[0]:
                    exits[top] = upper
        head = _leave(top, is_main, layout, search)


@subkernel
def _leave(top: int, is_main: bool, layout: _Layout, search: _Search) -> int:
    """Returns the head of an arrow from the top component, an old one if possible, or NONE."""
    start = int(search.starts[top])
    for row in range(3):
        if row == _TO_UNSEEN:
            tail = int(search.exits[top])
            depth, direction = _way_down(tail, is_main, layout, search.place)
            if depth < start:
                search.added[tail] |= 1 << direction
                return int(tail + layout.steps[direction])
        while search.sizes[row] and search.place[search.pending[row, search.sizes[row] - 1]] >= start:
            tail = int(search.pending[row, search.sizes[row] - 1])
            if row == _OLD_ARROW and search.untried[tail]:
                direction = lowest_bit(search.untried[tail])
                search.untried[tail] ^= 1 << direction
                return int(tail + layout.steps[direction])
            sides = 0 if row == _OLD_ARROW else int(layout.sides[tail])
            while sides:
                head = int(tail + layout.steps[lowest_bit(sides)])
                sides &= sides - 1
                is_wanted = row == _TO_UNSEEN or layout.unentered[layout.labels[head]]
                if is_wanted and search.place[head] == _UNSEEN:
                    return _enter_upstream(head, start, layout, search)
            search.sizes[row] -= 1
    return NONE


@subkernel
def _way_down(cell: int, is_main: bool, layout: _Layout, place: Array) -> tuple[int, int]:
    """The lowest place to which a new arrow from the cell would lead, and that arrow's direction."""
    lowest, best, sides = _FINISHED, 0, int(layout.sides[cell])
    while sides:
        direction = lowest_bit(sides)
        sides &= sides - 1
        head = cell + layout.steps[direction]
        depth = 1 if is_main and layout.kinds[head] in (UNREACHABLE, MAIN) else int(place[head])
        if _UNSEEN < depth < lowest:
            lowest, best = depth, direction
    return lowest, best


@subkernel
def _enter_upstream(cell: int, start: int, layout: _Layout, search: _Search) -> int:
    """Add an arrow from the top component to the cell, or to one that leads to it. Returns its head."""
    steps, labels = layout.steps, layout.labels
    head, way_back, climbed = cell, 0, 0
    while climbed < _CLIMB:
        sides, arrows, above = int(layout.sides[cell]), int(layout.arrivals[cell]), cell
        for direction in range(8):
            beside = cell + steps[direction]
            if sides >> direction & 1 and search.place[beside] >= start:
                head, way_back, climbed = cell, direction, 0
            if arrows >> direction & 1 and search.place[beside] == _UNSEEN and labels[beside] > labels[above]:
                above = beside
        cell, climbed = above, _CLIMB if above == cell else climbed + 1
    search.added[head + steps[way_back]] |= 1 << (way_back ^ 4)
    return head


def _needed(bits: Bits, extra: Bits, root: int, cells: Array, monitor: Monitor) -> Bits:
    """Those of the `extra` arrows by which the root reaches the masked cells, each by as few as it can."""
    monitor.begin("Choosing arrows to add")
    needed, notes, queue = np.zeros_like(bits), np.zeros(bits.size, np.uint8), np.empty(bits.size, np.int32)
    queue[0], notes[root] = root, _REACHED
    _keep_needed(bits, extra.ravel(), cells.flatten(), notes, queue, needed.ravel(), monitor.signal)
    monitor.check()
    return needed


@kernel
def _keep_needed(
    bits: Bits, extra: Bits, wanted: Array, notes: Bits, queue: Array, needed: Bits, signal: Array
) -> None:
    flooded, paid, end = 0, 0, 1
    while paid < end:
        if is_stopped(signal, flooded + paid):
            return
        pays = flooded == end  # an extra arrow is tried only when the others lead nowhere new
        cell = int(queue[paid if pays else flooded])
        paid, flooded = paid + pays, flooded + (not pays)
        arrows = int(extra[cell]) if pays else arrows_of(bits, cell, False)
        while arrows:
            direction = lowest_bit(arrows)
            arrows &= arrows - 1
            head = neighbour(bits, cell, direction)
            if not notes[head]:
                notes[head], queue[end] = direction | _REACHED | _PAID * pays, head
                end += 1
    for index in range(end - 1, 0, -1):
        cell = int(queue[index])
        if wanted[cell]:
            direction = notes[cell] & _CAME_BY
            tail = neighbour(bits, cell, direction ^ 4)
            wanted[tail] = True
            if notes[cell] & _PAID:
                needed[tail] |= 1 << direction
