"""What a container holds: a table of symbols, which have no meaning yet."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.bands import bands, first_cell, looked_up
from engine.formats.limits import MAX_SYMBOLS
from engine.formats.quoting import first_few, quoted
from engine.formats.symbols import NO_DATA, number_of, symbol_of
from engine.formats.text import CHUNK, Memo, Spot
from engine.grid import Cell
from engine.runtime.monitor import Monitor

# What the container is mostly used for, which decides its meaning where nothing else does.
Kind = Literal["characters", "fields", "array", "raster", "picture", "tiles"]

_UNSEEN = 0xFFFF
_SAMPLE_SIDE, _SAMPLE_PLACES = 256, 3
_LISTED = 10


def _cell_place(x: int, y: int) -> str:
    return f"cell {x},{y}"


@dataclass
class Table:
    codes: Array  # for each cell, an index into `spellings`
    spellings: list[str]  # each as `symbol_of` gives it; empty for a blank
    kind: Kind
    monitor: Monitor
    place: Callable[[int, int], str] = _cell_place  # where a cell stands in the file
    roles: dict[str, int] = field(default_factory=dict)  # by symbol, where the file itself says what it means
    aliases: dict[str, list[str]] = field(default_factory=dict)  # words that a flag may use for symbols
    blanks_are_cells: bool = False  # rather than what fills out a short row
    is_mapped: bool = False  # then `codes` are the file's own bytes, and may be larger than memory
    spot: Callable[[int, int], Spot] | None = None  # exactly where a cell stands in a text, to rewrite it
    ends: tuple[Cell | None, Cell | None] = (None, None)  # where the file gives them beside the cells
    no_data: Any = None  # what the file declares for it: a number, or in a text its spelling

    @classmethod
    def of_array(cls, array: Array, kind: Kind, monitor: Monitor, no_data: Any = None) -> "Table":
        coder = Coder(lambda value: symbol_of(np.nan if value == no_data else _plain(value)))
        codes = np.empty(array.shape, np.uint16)
        for rows in bands(array, "Reading cells", monitor):
            for left in range(0, array.shape[1], CHUNK):  # a flat list is one long row
                codes[rows, left : left + CHUNK] = coder.of_values(array[rows, left : left + CHUNK])
        return cls(codes, coder.spellings, kind, monitor, no_data=no_data)

    def blank_out(self, void: Array) -> None:
        """Give the cells of a mask no data. Call this before any symbol is counted."""
        if NO_DATA not in self.spellings:
            self.spellings.append(NO_DATA)
        self.codes[void] = self.spellings.index(NO_DATA)

    @cached_property
    def counts(self) -> dict[str, int]:
        """The cells of each symbol, the commonest first. Of a large mapped file, only a sample is counted."""
        totals = np.zeros(len(self.spellings), np.int64)
        whole = (self.codes[rows] for rows in bands(self.codes, "Counting symbols", self.monitor))
        for part in self.windows() if self.is_mapped else whole:
            totals += np.bincount(part.ravel(), minlength=len(totals))
        order = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
        return {self.spellings[code]: int(totals[code]) for code in order}

    @cached_property
    def is_numbers(self) -> bool:
        numbers = sum(count for symbol, count in self.counts.items() if number_of(symbol) is not None)
        return 2 * numbers > sum(self.counts.values()) - self.counts.get("", 0)

    @property
    def is_binary(self) -> bool:
        """Whether the only numbers are 0 and 1."""
        numbers = {symbol for symbol in self.counts if number_of(symbol) is not None} - {NO_DATA}
        return bool(numbers) and numbers <= {"0", "1"}

    @property
    def is_large(self) -> bool:
        return self.codes.size > (_SAMPLE_SIDE * _SAMPLE_PLACES) ** 2

    def windows(self) -> list[Array]:
        """The whole of a small table, or pieces from all over a large one."""
        if not self.is_large:
            return [self.codes]
        height, width = self.codes.shape
        tall = min(height, max(_SAMPLE_SIDE, _SAMPLE_SIDE**2 // width))
        wide = min(width, _SAMPLE_SIDE**2 // tall)
        tops, lefts = (
            np.unique(np.linspace(0, side - size, min(_SAMPLE_PLACES, side // size)).astype(int))
            for side, size in ((height, tall), (width, wide))
        )
        return [self.codes[top : top + tall, left : left + wide] for top in tops for left in lefts]

    def lookup(self, value_of: Mapping[str, int]) -> Array:
        """An array that is indexed by code, and holds each symbol's value, or 0 if it has none."""
        return np.array([value_of.get(symbol, 0) for symbol in self.spellings], np.uint16)

    def by_cell(self, value_of: Mapping[str, int], kind: type = np.uint8) -> Array:
        """For each cell, its symbol's value."""
        return looked_up(self.codes, self.lookup(value_of).astype(kind), self.monitor)

    def mask(self, symbol: str) -> Array:
        """True in the cells that hold the symbol, which must be one of `spellings`."""
        return np.equal(self.codes, self.spellings.index(symbol))

    def first(self, symbols: Collection[str]) -> Cell:
        """The first cell, in reading order, that holds one of these."""
        is_wanted = self.lookup(dict.fromkeys(symbols, 1)).astype(bool)
        for rows in bands(self.codes, "Looking for a symbol", self.monitor):
            if (found := is_wanted.take(self.codes[rows])).any():
                x, y = first_cell(found)
                return x, rows.start + y
        raise LookupError(symbols)

    def first_quoted(self, symbols: Collection[str]) -> str:
        """Such as `line 7, column 3: '?'`."""
        cell = self.first(symbols)
        return f"{self.place(*cell)}: {quoted(self.symbol_at(cell))}"

    def symbol_at(self, cell: Cell) -> str:
        return self.spellings[int(self.codes[cell[1], cell[0]])]

    def line_of(self, cell: Cell) -> str:
        """Such as `line 7`, or nothing if the file has no lines."""
        place = self.place(*cell)
        return place.partition(",")[0] if place.startswith("line") else ""

    def named(self, cell: Cell) -> str:
        """Such as `line 7: cell 3,4`."""
        return ": ".join(filter(None, [self.line_of(cell), _cell_place(*cell)]))

    def listed(self, symbols: Iterable[str] | None = None) -> str:
        """Symbols with their counts, for a message."""
        chosen = self.counts if symbols is None else symbols
        return first_few([f"{shown(symbol)} ({self.counts[symbol]:,})" for symbol in chosen], _LISTED)


class Axis(NamedTuple):
    """A picture's rows, or its columns, of cells."""

    starts: Array  # the first pixel of each
    samples: Array  # the pixel that stands for each
    stops: Array  # the pixel after each

    def cell_at(self, pixel: int) -> int:
        return max(int(np.searchsorted(self.starts, pixel, side="right")) - 1, 0)


Axes = tuple[Axis, Axis]


def spread_over_pixels(cells: Array, axes: Axes) -> Array:
    """Each cell's value at each of its pixels, from the first cell's corner."""
    rows, columns = axes
    return cells.repeat(rows.stops - rows.starts, axis=0).repeat(columns.stops - columns.starts, axis=1)


class Coder:
    """Numbers the symbols of a table in the order in which they are met. Those numbers are their codes."""

    def __init__(self, spell: Callable[[Any], str] = symbol_of) -> None:
        self.spellings: list[str] = []
        self._spell = spell
        self._code_of_symbol = Memo(self._add)
        self._code_of_field = Memo(self.code)
        self._code_of_short = np.full(1 << 16, _UNSEEN, np.uint16)

    def code(self, value: Any) -> int:
        return self._code_of_symbol[self._spell(value)]

    def of_fields(self, fields: Sequence[str]) -> Array:
        return np.fromiter(map(self._code_of_field.__getitem__, fields), np.uint16, len(fields))

    def of_values(self, values: Array) -> Array:
        """The codes of an array. Values that fit two bytes are looked up, and others are searched for."""
        if values.itemsize > 2 and values.dtype.kind in "iuf":
            with np.errstate(invalid="ignore"):
                short = values.astype(np.int16)
            values = short if np.array_equal(short, values) else values
        if values.itemsize > 2:
            different = _checked_count(np.unique(values))
            codes = np.array([self.code(value) for value in different], np.uint16)
            return codes.take(np.searchsorted(different, values))
        keys = values.view(f"u{values.itemsize}")
        codes = self._code_of_short.take(keys)
        if codes.max() == _UNSEEN:
            new = np.flatnonzero(np.bincount(keys[codes == _UNSEEN])).astype(keys.dtype)
            self._code_of_short[new] = [self.code(value) for value in new.view(values.dtype)]
            codes = self._code_of_short.take(keys)
        return codes

    def _add(self, symbol: str) -> int:
        self.spellings.append(symbol)
        return len(_checked_count(self.spellings)) - 1


def shown(symbol: str) -> str:
    """A symbol as a message spells it."""
    if number_of(symbol) is not None:
        return symbol if len(symbol) <= 24 else f"{symbol[:21]}..."
    return quoted(symbol[:20]) if symbol else "blank"


def _checked_count(values: Any) -> Any:
    if len(values) > MAX_SYMBOLS:
        raise GridError(
            f"there are more different values than the limit of {MAX_SYMBOLS:,}; "
            "are these heights or costs, rather than walls or directions?"
        )
    return values


def _plain(value: Any) -> Any:
    return value.decode("latin-1") if isinstance(value, bytes) else value
