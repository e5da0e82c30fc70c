"""What every form is given, what passes from a meaning to a container, and the errors of both."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.formats.original import CannotHold
from engine.formats.reading import ENDS, Reading
from engine.grid import DIAGONALS, DX, DY, Cell, Grid
from engine.runtime.monitor import Monitor
from engine.wording import counted

_NAMED, _KEPT = 5, 100_000  # cells at fault: in a message, and in the error


@dataclass
class Job:
    """One grid that is to be written into one file."""

    content: bytes  # the file's
    reading: Reading  # of that content
    old: Grid  # what it holds
    new: Grid  # what it is to hold, with no arrow off the border
    floor: Array  # a mask of the new grid's
    losses: list[str] = field(default_factory=list)

    def moved(self, role: str) -> Cell | None:
        """Where the source or the target now is, if it has moved and the file has a place for it."""
        cell: Cell | None = getattr(self.new, role)
        return cell if role in self.reading.marked_ends and cell != getattr(self.old, role) else None


class Changes(NamedTuple):
    """The cells of a table that get another symbol, in reading order."""

    xs: Array
    ys: Array
    choices: Array  # for each cell, an index into `symbols`
    symbols: list[str]

    def each(self, monitor: Monitor) -> Iterator[tuple[int, int, str]]:
        """Each cell's x, y and symbol. Reports progress."""
        monitor.begin("Rewriting cells", len(self.xs))
        for x, y, choice in zip(self.xs.tolist(), self.ys.tolist(), self.choices.tolist(), strict=True):
            yield x, y, self.symbols[choice]
            monitor.advance()


def not_rewritten(what: str, why: str) -> CannotHold:
    return CannotHold(f"{what} cannot be saved in its own form, since {why}")


def cannot_hold(job: Job, mask: Array) -> CannotHold:
    """The error for the cells of a mask."""
    indices, width = np.flatnonzero(mask), mask.shape[1]
    cells = [(index % width, index // width) for index in indices[:_KEPT].tolist()]
    names = " ".join(f"{x},{y}" for x, y in cells[:_NAMED]).replace(" ", "; ")
    where = f"cell {names}" if len(cells) == 1 else f"{counted(len(indices), 'cell')}: {names}"
    what = " or ".join(dict.fromkeys(_fault(job, cell) for cell in cells[:_NAMED]))
    return CannotHold(
        f"this {form_name(job)} cannot hold {what}, at {where}{'; …' * (len(cells) > _NAMED)}", cells
    )


def form_name(job: Job) -> str:
    return job.reading.layout.dialect or job.reading.format_name


def _fault(job: Job, cell: Cell) -> str:
    x, y = cell
    bits = job.new.bits
    ways = int(bits[y, x])
    if job.reading.meaning == "flow" and ways.bit_count() > 1:
        return "more than one way out of a cell"
    if job.reading.meaning == "walls":
        if ways & DIAGONALS:
            return "a diagonal arrow"
        sides = [
            way for way in range(0, 8, 2) if 0 <= x + DX[way] < bits.shape[1] and 0 <= y + DY[way] < len(bits)
        ]
        if any(ways >> way & 1 != bits[y + DY[way], x + DX[way]] >> (way ^ 4) & 1 for way in sides):
            return "a one-way link"
        is_cut_off = any(job.floor[y + DY[way], x + DX[way]] and not ways >> way & 1 for way in sides)
        if is_cut_off and job.floor[y, x] and job.reading.layout.table and not job.reading.wall_bits:
            return "floor that is not joined to the floor beside it"
    if any(cell == getattr(job.new, role) for role in ENDS if role in job.reading.marked_ends):
        return "an end on such a cell"
    table = job.reading.layout.table
    if job.reading.layout.dialect and table and table.counts.keys() & {"W", "w"}:
        return "a link between land and water"
    return "the edit" if job.floor[y, x] else "a wall"
