"""The roles that the user has given to a table's symbols, with `wall`, `floor` or a legend."""

from dataclasses import dataclass, field

from engine.errors import GridError
from engine.formats.reading import Reading, UnknownSymbols
from engine.formats.symbols import (
    ARROWS,
    FLOOR,
    MARKS,
    NO_DATA,
    ROLES,
    WALL,
    meaning_of_field,
    number_of,
    symbol_of,
)
from engine.formats.table import Table, shown
from engine.notes import Advice, Note, Setting

_SHADES = ("black", "white")
_CONVERSE = {WALL: FLOOR, FLOOR: WALL}


@dataclass
class Naming:
    roles: dict[str, int] = field(default_factory=dict)
    rest: int | None = None  # the role of every other symbol but the ends and arrows, if that follows
    is_legend: bool = False
    has_both_flags: bool = False

    def __bool__(self) -> bool:
        return bool(self.roles) or self.rest is not None or self.is_legend


def naming_of(table: Table, reading: Reading, beside_a_coding: bool = False) -> Naming:
    """The roles that the options give to this table's symbols."""
    options = reading.options
    naming = Naming(is_legend=options.legend is not None, has_both_flags=bool(options.wall and options.floor))
    for option, role in (("wall", WALL), ("floor", FLOOR)):
        text = getattr(options, option)
        for_any_file = options.suits_any_file(option)
        if text is None or (for_any_file and beside_a_coding and options.suits_any_file("coding")):
            continue
        symbols = _symbols_named(text, table)
        if not symbols and not _may_be_absent(option, table, reading):
            continue
        if both := symbols & naming.roles.keys():
            raise GridError(f"{shown(min(both))} cannot be both wall and floor")
        reading.obey(option)
        for symbol in symbols:  # an end is floor too, so naming it as floor leaves it an end
            naming.roles[symbol] = role | (meaning_of_field(symbol) & MARKS if role == FLOOR else 0)
        naming.rest = _CONVERSE[role] if naming.rest is None else None
    for symbol, name in (options.legend or {}).items():
        naming.roles[symbol] = ROLES[name]
    return naming


def _symbols_named(text: str, table: Table) -> set[str]:
    """The symbols that an option's text names: numbers or words between commas, or else characters."""
    is_drawn = table.kind != "picture" and len(table.counts) <= 3 and table.counts.keys() >= {"0", "255"}
    aliases = {"black": ["0"], "white": ["255"]} if is_drawn else table.aliases
    words = {symbol_of(word) for word in text.split(",") if word}
    wanted = {symbol for word in words for symbol in aliases.get(word.lower(), [word])}
    are_numbers = all(number_of(word) is not None and word != NO_DATA for word in words)
    are_words = text.lower() in _SHADES or any(len(word) > 1 and word in table.counts for word in wanted)
    if not (are_numbers or are_words) or (table.kind == "characters" and text.isdigit()) or not words:
        wanted |= set(map(symbol_of, text))
    folded = {symbol.lower() for symbol in wanted}
    return (wanted & table.counts.keys()) or {symbol for symbol in table.counts if symbol.lower() in folded}


def _may_be_absent(option: str, table: Table, reading: Reading) -> bool:
    """Whether an option that names none of the symbols still applies, as to a level without walls.

    Raises UnknownSymbols if it looks like a mistake.
    """
    meanings = {symbol: meaning_of_field(symbol) for symbol in table.counts}
    others = [symbol for symbol, meaning in meanings.items() if not meaning & (ARROWS | MARKS)]
    is_shade = getattr(reading.options, option).lower() in _SHADES
    if is_shade and table.aliases:
        return True
    if getattr(reading.options, option) in ("0", "1") and table.is_binary:
        return True
    if reading.options.suits_any_file(option) and (
        is_shade or not table.is_numbers or table.kind in ("picture", "raster") or len(others) > 2
    ):
        return False
    if len(set(others) - {""}) <= 1 and not any(meaning == WALL for meaning in meanings.values()):
        return True
    advice = Advice("give ", Setting(option), f" some of its symbols: {table.listed()}")
    raise UnknownSymbols(Note(reading.options.setting(option), " names nothing in this file", advice))
