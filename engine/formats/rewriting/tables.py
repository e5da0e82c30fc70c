"""Which cells of a table need another symbol, and which symbol that is."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.formats.bands import keep_joined
from engine.formats.meanings.ends import is_start
from engine.formats.meanings.roles import arrows_of
from engine.formats.meanings.walls import first_inner_blank
from engine.formats.reading import ENDS
from engine.formats.rewriting.job import Changes, Job, cannot_hold
from engine.formats.rewriting.spares import spare_symbols
from engine.formats.symbols import ARROWS, FLOOR, MARKS, WALL
from engine.formats.table import Table
from engine.formats.wall_bits import number_in, wall_bits_named
from engine.grid import DX, DY
from engine.wording import counted

_NO_GROUND, _LAND, _WATER = range(3)  # an arrow joins only cells of the same ground
_NO_MARK, _START, _GOAL = range(3)


class _Need(NamedTuple):
    """What one cell's symbol has to say."""

    ground: int
    arrows: int
    open_ways: int  # those in which a symbol's way out gives an arrow
    mark: int
    is_end: int  # if not, the mark is dropped where no symbol has it
    was_one_way: int  # then its new symbol also names just its ways out, if there is such a symbol


def changes_of(job: Job, table: Table, can_spell: Callable[[str], bool] = bool) -> Changes:
    """The fewest changes. `can_spell` says whether the container can hold a symbol that it does not have."""
    if job.reading.wall_bits:
        return _changed_sums(job, table)
    monitor, bits = job.reading.monitor, job.new.bits
    roles = {symbol: job.reading.layout.roles[symbol] for symbol in table.counts}
    grounds = {symbol: _ground(job, symbol, role) for symbol, role in roles.items()}
    old_ground = table.by_cell(grounds)
    ground = _new_ground(job, old_ground)
    open_ways = keep_joined(np.full(bits.shape, 255, np.uint8), ground, monitor)
    ways = arrows_of(table, roles)
    stale = (ground != old_ground) | (ways & open_ways != bits)
    marks = table.by_cell({symbol: _mark(role) for symbol, role in roles.items()})
    is_end = _move_marks(job, marks, stale)

    offers = roles | {
        symbol: role
        for symbol, role in spare_symbols(job, table, roles).items()
        if symbol not in roles and can_spell(symbol)
    }
    if _is_padded(table, roles):
        del offers[""]
        _fill_short_rows(stale, table.mask(""))

    ys, xs = np.nonzero(stale)
    parts = [cells[ys, xs] for cells in (ground, bits, open_ways, marks, is_end)]
    parts.append((ways[ys, xs] != FLOOR) & (old_ground[ys, xs] != _NO_GROUND))
    # Padded to eight bytes, each cell's need is one number, and equal needs share one choice.
    needs, choices = np.unique(np.stack(parts + parts[:2], axis=1).view(np.uint64), return_inverse=True)
    chosen = [_choose(job, _Need(*need[:6]), offers) for need in needs.view(np.uint8).reshape(-1, 8).tolist()]
    choices = choices.ravel()
    if None in chosen:
        stale[ys, xs] = np.array([symbol is None for symbol in chosen]).take(choices)
        raise cannot_hold(job, stale)
    symbols = list(dict.fromkeys(map(str, chosen)))
    return Changes(
        xs, ys, np.array([symbols.index(str(one)) for one in chosen], np.intp).take(choices), symbols
    )


def _changed_sums(job: Job, table: Table) -> Changes:
    """For sums of walls. Only the bits of the sides that were edited change, so the border's gaps stay."""
    order, edited = wall_bits_named(job.reading.wall_bits), job.old.bits ^ job.new.bits
    letters = "".join(filter(str.isalpha, "".join(table.counts)))
    style = "d" if not letters and table.kind != "characters" else "x" if letters.islower() else "X"
    prefix = "0x" * next(iter(table.counts)).startswith("0x")
    ys, xs = np.nonzero(edited)
    texts = []
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        job.reading.monitor.check()
        old, sides = number_in(table.symbol_at((x, y))) or 0, int(edited[y, x])
        ways = order.ways_out(old) & ~sides | int(job.new.bits[y, x]) & sides
        texts.append(f"{prefix}{old & ~sum(order.bits) | order.number(ways):{style}}")
    symbols, choices = np.unique(np.array(texts, str), return_inverse=True)
    return Changes(xs, ys, choices, symbols.tolist())


def _choose(job: Job, need: _Need, offers: dict[str, int]) -> str | None:
    """Plain floor if that will do, or else a symbol with just these arrows. The commonest comes first."""
    fitting = [
        symbol
        for symbol, role in offers.items()
        if role & need.open_ways == need.arrows
        and _ground(job, symbol, role) == need.ground
        and (_mark(role) == need.mark or not (need.is_end or _mark(role)))
    ]

    def rank(symbol: str) -> tuple[bool, ...]:
        role = offers[symbol]
        is_plain = role & ARROWS == FLOOR and job.reading.meaning == "walls"
        is_exact = role & ARROWS == need.arrows
        return _mark(role) != need.mark, not (is_exact and need.was_one_way), not is_plain, not is_exact

    return min(fitting, key=rank, default=None)


def _ground(job: Job, symbol: str, role: int) -> int:
    is_water = symbol in ("W", "w") and job.reading.layout.dialect
    return _NO_GROUND if role == WALL else _WATER if is_water else _LAND


def _mark(role: int) -> int:
    return _START if is_start(role) else _GOAL if role & MARKS else _NO_MARK


def _new_ground(job: Job, old: Bits) -> Bits:
    """Floor keeps its ground. New floor is land, unless its arrows join it to water."""
    if job.old.walls is None:
        return old
    ground: Bits = np.maximum(old, _LAND) * job.floor
    if ground.max() == _WATER:
        fresh = {(x, y) for y, x in np.argwhere(job.floor & (old == _NO_GROUND)).tolist()}
        waiting = list(fresh)
        while waiting:
            x, y = cell = waiting.pop()
            heads = [(x + DX[way], y + DY[way]) for way in range(8) if job.new.bits[y, x] >> way & 1]
            if cell in fresh and {ground[y, x] for x, y in heads if (x, y) not in fresh} == {_WATER}:
                ground[y, x] = _WATER
                fresh.remove(cell)
                waiting += fresh.intersection(heads)
    return ground


def _move_marks(job: Job, marks: Bits, stale: Array) -> Bits:
    """Put the marks of the ends that have moved in their new cells. Returns 1 for each end's cell."""
    is_end = np.zeros_like(marks)
    for role, mark in zip(ENDS, (_START, _GOAL), strict=True):
        if cell := job.moved(role):
            # Of several goals the first is the target, so those before the new one have to go.
            going = np.flatnonzero(marks == mark)
            first, goal = going[:1], cell[1] * marks.shape[1] + cell[0]
            going = np.union1d(first, going[going < goal])
            marks.flat[going], stale.flat[going] = _NO_MARK, True
            job.losses += [counted(len(going) - 1, "other goal")] * (len(going) > 1)
    for role, mark in zip(ENDS, (_START, _GOAL), strict=True):
        if role in job.reading.marked_ends and (cell := getattr(job.new, role)):
            x, y = cell
            stale[y, x] |= marks[y, x] != mark
            marks[y, x], is_end[y, x] = mark, 1
    return is_end


def _is_padded(table: Table, roles: dict[str, int]) -> bool:
    """Whether blanks only fill out short rows, and would mean something else between two cells."""
    if "" not in roles or table.blanks_are_cells or (roles[""] != WALL and table.kind == "characters"):
        return False
    return first_inner_blank(table) is None


def _fill_short_rows(stale: Array, is_blank: Array) -> None:
    """Also mark as stale the blanks between a row's cells and a blank that is to be written."""
    for y in np.flatnonzero((stale & is_blank).any(axis=1)).tolist():
        first, last = np.flatnonzero(stale[y] | ~is_blank[y])[[0, -1]]
        stale[y, first:last] |= is_blank[y, first:last]
