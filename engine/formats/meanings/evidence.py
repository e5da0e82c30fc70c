"""Evidence against a flow coding: under a wrong one, water flows in circles, crosses itself or stops."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.formats.codings import Coding
from engine.formats.symbols import ARROWS, WALL
from engine.formats.table import Table
from engine.grid import NE, NW, SE, SW, clear_border
from engine.links import steps_of
from engine.wording import counted


class Faults(NamedTuple):
    cycles: int
    cells_on_cycles: int
    crossings: int
    outlets: int  # over the border; they are no fault, but a wrong coding has more
    dead_ends: int  # cells with no way out, away from the border and from no data

    @property
    def score(self) -> int:
        return self.cycles + self.crossings

    def far_exceeds(self, other: "Faults") -> bool:
        """Whether these faults outnumber the other's by more than a drawn loop or a few sinks explain."""
        has_more_of_all = not other.score and self.score > 0 and self.outlets > other.outlets
        return has_more_of_all or self.score >= 3 + 5 * other.score

    def stops_far_more(self, other: "Faults") -> bool:
        """Whether this is no better otherwise, and has more dead ends than a few real pits explain."""
        return self.score >= other.score and self.dead_ends >= 3 + 5 * other.dead_ends

    def __str__(self) -> str:
        cycles, crossings = counted(self.cells_on_cycles, "cell"), counted(self.crossings, "crossing")
        if self.dead_ends:
            return f"{cycles} on cycles, {crossings} and {counted(self.dead_ends, 'dead end')}"
        return f"{cycles} on cycles and {crossings}"


def faults_of(table: Table, coding: Coding) -> Faults:
    """A coding's faults, counted in the whole of a small table or in a sample of a large one."""
    bits_of = (table.lookup(coding.roles) & ARROWS).astype(np.uint8)
    has_data = table.lookup({code: role != WALL for code, role in coding.roles.items()}).astype(bool)
    totals = np.zeros(5, np.int64)
    for window in table.windows():
        table.monitor.check()
        bits = bits_of.take(window)
        dead_ends = _dead_ends(bits, has_data.take(window))
        outlets = int(np.count_nonzero(bits) - np.count_nonzero(clear_border(bits)))
        totals += (*_cycles(bits), _crossings(bits), outlets, dead_ends)
    return Faults(*totals.tolist())


def _cycles(bits: Bits) -> tuple[int, int]:
    """The number of cycles, and of cells on them. Each round doubles how far each cell's water has gone."""
    step_of = np.zeros(256, np.int64)
    step_of[1 << np.arange(8)] = steps_of(bits.shape[1])
    steps = step_of.take(bits.ravel())
    ahead, least = np.arange(bits.size) + steps, np.arange(bits.size)
    for _ in range(bits.size.bit_length()):
        if not steps.take(ahead).any():
            return 0, 0
        least, ahead = np.minimum(least, least.take(ahead)), ahead.take(ahead)
    on_cycles = np.unique(ahead[steps.take(ahead) != 0])
    return int(np.count_nonzero(least[on_cycles] == on_cycles)), len(on_cycles)


def _dead_ends(bits: Bits, has_data: Array) -> int:
    across = has_data[:, :-2] & has_data[:, 1:-1] & has_data[:, 2:]
    is_inside = across[:-2] & across[1:-1] & across[2:]
    return int(np.count_nonzero(is_inside & (bits[1:-1, 1:-1] == 0)))


def _crossings(bits: Bits) -> int:
    falling = (bits[:-1, :-1] == SE) | (bits[1:, 1:] == NW)
    rising = (bits[:-1, 1:] == SW) | (bits[1:, :-1] == NE)
    return int(np.count_nonzero(falling & rising))
