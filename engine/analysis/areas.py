"""A survey of the whole layout: its main part, and the areas of floor that are cut off from that."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import eq
from typing import NamedTuple, overload

import numpy as np

from engine.analysis.cells import cell_of, is_stopped, numbered_bits
from engine.analysis.regions import region
from engine.analysis.strong import components
from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.floor import floor_of
from engine.grid import Box, Cell, Grid, checked_cell
from engine.links import inner_bits, steps_of, turned_round
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel
from engine.runtime.monitor import Monitor
from engine.wording import counted

# A cell's kind is 1 for floor, plus 1 if the main part reaches it, plus 2 if it reaches the main part.
WALL, SEALED, TRAP, UNREACHABLE, MAIN = range(5)
KINDS = {TRAP: "trap", UNREACHABLE: "unreachable", SEALED: "sealed"}
NOUNS = {"trap": "trap", "unreachable": "unreachable area", "sealed": "sealed pocket"}
_SIZE, _FIRST, _X0, _X1, _Y1 = range(5)  # an area's record. Its first cell is in its top row


class Area(NamedTuple):
    kind: str  # "trap", "unreachable" or "sealed"
    cells: int
    cell: Cell  # its first, row by row
    box: Box


class Areas(Sequence[Area]):
    """The largest first, and equals row by row. There may be millions, so each is made on demand."""

    def __init__(self, kinds: Bits, records: Array, lone: Array, counts: Array) -> None:
        """`records` are of the areas with several cells, and `lone` has the cell of each of the others."""
        self._kinds, self._records, self._lone = kinds, records, lone
        self.counts = {name: int(counts[kind]) for kind, name in KINDS.items()}
        sizes, self._order = records[:, _SIZE], np.arange(len(records), dtype=np.int32)
        if (sizes[1:] > sizes[:-1]).any():
            # Sorting plain numbers is several times as fast as a stable sort of indices.
            keys = np.multiply(sizes, -(1 << 32), dtype=np.int64)
            keys += self._order
            keys.sort()
            self._order[:] = keys  # the low halves

    def summary(self) -> str:
        """Such as "2 traps, 1 sealed pocket"."""
        return ", ".join(counted(count, NOUNS[kind]) for kind, count in self.counts.items() if count)

    def __len__(self) -> int:
        return len(self._records) + len(self._lone)

    @overload
    def __getitem__(self, index: int) -> Area: ...

    @overload
    def __getitem__(self, index: slice) -> list[Area]: ...

    def __getitem__(self, index: int | slice) -> Area | list[Area]:
        if isinstance(index, slice):
            return [self[one] for one in range(len(self))[index]]
        index, width = range(len(self))[index], self._kinds.shape[1]
        if index < len(self._records):
            size, first, x0, x1, y1 = self._records[self._order[index]].tolist()
            y, x = divmod(first, width)
        else:
            y, x = divmod(int(self._lone[index - len(self._records)]), width)
            size, x0, x1, y1 = 1, x, x, y
        return Area(KINDS[self._kinds.item(y, x)], size, (x, y), (x0, y, x1, y1))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(eq, self, other))

    def __repr__(self) -> str:
        return f"[{', '.join([*map(repr, self[:5]), *['...'] * (len(self) > 5)])}]"


@dataclass(frozen=True)
class Survey:
    connected: bool  # every floor cell reaches every other
    floor: int  # cells
    main: int  # cells in the main part
    areas: Areas
    root: Cell | None = field(compare=False, repr=False)  # a cell of the main part, unless there is no floor
    kinds: Bits = field(compare=False, repr=False)  # each cell's, indexed [y, x]


def survey(grid: Grid, source: Cell | None = None, monitor: Monitor | None = None) -> Survey:
    """Returns whether every floor cell reaches every other, and the areas cut off from the main part.

    The main part is the strong component of `source`, or else the largest. It reaches a *trap*, which does
    not reach it. An *unreachable* cell is the other way round, and a *sealed* one is neither. An *area* is
    the cells of one kind that arrows join, in either direction.

    >>> found = survey(Grid.from_array([[1, 17, 0]]))
    >>> found.connected, found.main, found.areas
    (False, 2, [Area(kind='trap', cells=1, cell=(2, 0), box=(2, 0, 2, 0))])
    """
    bits, monitor = inner_bits(numbered_bits(grid)), monitor or Monitor()
    kinds = floor_of(grid).view(np.uint8)
    floor = int(np.count_nonzero(kinds))
    turned = turned_round(bits)
    root: Cell | None
    if source is not None:
        x, y = root = checked_cell(grid, source, "source")
        if not kinds[y, x]:
            raise GridError(f"the source {x},{y} is a wall, so it cannot be in the main part")
    else:
        # A cell that no arrow enters is on no cycle, so its own arrows need not be followed.
        root = _in_largest_component(bits * (turned != 0), kinds, monitor) if floor else None
    if root:
        kinds += region(Grid(bits), root, monitor=monitor)
        kinds += region(Grid(turned), root, monitor=monitor) * np.uint8(2)
    main = int(np.count_nonzero(kinds == MAIN))
    bits |= turned
    del turned
    return Survey(main == floor, floor, main, _areas(bits, kinds, floor - main, monitor), root, kinds)


def _in_largest_component(bits: Bits, floor: Bits, monitor: Monitor) -> Cell:
    """The first floor cell, row by row, whose component is as large as any."""
    first = int(np.argmax(floor.view(bool)))
    if bits.any():
        labels = components(Grid(bits), monitor).ravel()
        first = _first_of_largest(labels, np.zeros(int(labels.max()) + 1, np.int32), first)
    return first % bits.shape[1], first // bits.shape[1]


@kernel
def _first_of_largest(labels: Array, sizes: Array, first_floor: int) -> int:
    for cell in range(len(labels)):
        sizes[labels[cell]] += 1
    best, most = first_floor, 1  # a wall is a component of one cell, and so never wins
    for cell in range(len(labels)):
        if sizes[labels[cell]] > most:
            best, most = cell, int(sizes[labels[cell]])
    return best


def _areas(joins: Bits, kinds: Bits, cells: int, monitor: Monitor) -> Areas:
    """`joins` has every arrow both ways, and `cells` are in some area."""
    monitor.begin("Finding the areas that are cut off", kinds.size)
    records, lone = np.empty((cells // 2, 5), np.int32), np.empty(cells, np.int32)
    counts, width = np.zeros(MAIN, np.int64), kinds.shape[1]
    buffers = _Buffers(kinds.flatten(), np.empty(cells, np.int32), records, lone, counts)
    several = _gather(joins.ravel(), steps_of(width), width, buffers, monitor.signal) if cells else 0
    monitor.check()
    del buffers
    records.resize((several, 5), refcheck=False)  # in place, which gives the rest back without a copy
    lone.resize(int(counts.sum()) - several, refcheck=False)
    return Areas(kinds, records, lone, counts)


class _Buffers(NamedTuple):
    left: Bits  # each cell's kind, which becomes WALL once the cell is in an area
    stack: Array
    records: Array
    lone: Array
    counts: Array  # of areas, by kind


@kernel
def _gather(joins: Bits, steps: Array, width: int, buffers: _Buffers, signal: Array) -> int:
    """Returns the number of records."""
    left, stack, records, lone, counts = buffers
    several, alone, done = 0, 0, 0
    for first in range(len(left)):
        kind = left[first]
        if kind in (WALL, MAIN):
            continue
        left[first], stack[0], waiting = WALL, first, 1
        size, x0, x1, y1 = 0, width, 0, 0
        while waiting:
            if is_stopped(signal, done):
                return several
            done, size, waiting = done + 1, size + 1, waiting - 1
            cell = int(stack[waiting])
            x, y = cell_of(cell, width)
            x0, x1, y1 = min(x0, x), max(x1, x), max(y1, y)
            # Steps along the row go on the stack last, so that the flood runs as memory does.
            for group in (joins[cell] & 0b11101110, joins[cell] & 0b00010001):
                while group:
                    beside = cell + steps[lowest_bit(group)]
                    group &= group - 1
                    if left[beside] == kind:
                        left[beside], stack[waiting] = WALL, beside
                        waiting += 1
        counts[kind] += 1
        if size == 1:
            lone[alone] = first
            alone += 1
        else:
            records[several, _SIZE], records[several, _FIRST] = size, first
            records[several, _X0], records[several, _X1], records[several, _Y1] = x0, x1, y1
            several += 1
    return several
