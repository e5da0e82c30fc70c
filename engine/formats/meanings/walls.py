"""Mazes of walls and floor, tables of arrows and tables of 0 and 1: each symbol's role."""

import numpy as np

from engine.formats.bands import bands, first_cell
from engine.formats.meanings.ends import is_start
from engine.formats.meanings.naming import Naming
from engine.formats.reading import AmbiguousInput, Reading, UnknownSymbols
from engine.formats.symbols import (
    ARROWS,
    COMPASS,
    DOT,
    FLOOR,
    MARKS,
    MEANING_OF,
    NO_DATA,
    ONE,
    START,
    TABLE_MEANING_OF,
    UNKNOWN,
    WALL,
    ZERO,
    is_compass,
    meaning_of_field,
    number_of,
)
from engine.formats.table import Table, shown
from engine.formats.wall_bits import number_in
from engine.grid import DIAGONALS, Cell
from engine.notes import Advice, Note, Setting
from engine.wording import counted

_BLANK, _PLAYER = "", "@"
_DIGIT = ZERO | ONE


def roles_of(table: Table, naming: Naming, reading: Reading) -> dict[str, int]:
    """Each symbol's role in a maze or a table of arrows. Raises GridError if an option is needed."""
    meanings = _meanings(table, naming)
    roles = {symbol: naming.roles[symbol] for symbol in meanings if symbol in naming.roles}
    free = {symbol: meaning for symbol, meaning in meanings.items() if symbol not in roles}
    if naming.rest is not None:
        roles |= _rest(table, free, naming.rest, reading)
    elif table.kind != "array":
        roles |= {symbol: table.roles[symbol] for symbol in free if symbol in table.roles}
    if naming.is_legend:
        roles = {symbol: FLOOR for symbol, meaning in free.items() if meaning & (UNKNOWN | _DIGIT)} | roles
    unsettled = {symbol: meaning for symbol, meaning in free.items() if symbol not in roles}
    _check_known(table, unsettled, meanings, naming)
    _doubt_second_wall(table, [symbol for symbol in unsettled if free[symbol] == WALL], reading)
    dots = [symbol for symbol in free if free[symbol] & DOT and roles.get(symbol) != WALL]
    roles = {symbol: _plain_role(meaning) for symbol, meaning in free.items()} | roles
    if _BLANK in free:
        roles[_BLANK] = _role_of_blanks(table, roles, naming, reading)
        dots += [_BLANK] if roles[_BLANK] == FLOOR else []
    if _dots_stop(table, meanings, dots, bool(naming), reading):
        roles |= {symbol: meanings[symbol] & MARKS for symbol in dots}
    if naming:
        _settle_starts(table, roles, naming, reading)
    _settle_goals(table, roles, naming, reading)
    return roles


def plain_roles(table: Table) -> dict[str, int]:
    """The roles of the symbols that need no option."""
    meanings = _meanings(table, Naming()).items()
    return {symbol: _plain_role(meaning) for symbol, meaning in meanings if not meaning & (UNKNOWN | _DIGIT)}


def is_maze(roles: dict[str, int]) -> bool:
    return any(role in (WALL, FLOOR) for role in roles.values())


def _plain_role(meaning: int) -> int:
    return WALL if meaning == WALL else meaning & MARKS | (meaning & ARROWS or FLOOR)


def _meanings(table: Table, naming: Naming) -> dict[str, int]:
    symbols = list(table.counts)
    if table.kind != "characters" and is_compass(symbols) and not any(map(str.isalpha, naming.roles)):
        return {symbol: {_BLANK: 0, ".": DOT, **COMPASS}[symbol.upper()] for symbol in symbols}
    if table.kind == "characters":
        known = MEANING_OF if "#" in symbols else TABLE_MEANING_OF
        meanings = {symbol: known.get(symbol or " ", UNKNOWN) for symbol in symbols}
    else:
        meanings = {symbol: meaning_of_field(symbol) for symbol in symbols}
    has_arrows = any(meaning & ARROWS for meaning in meanings.values())
    if NO_DATA in meanings and not table.is_numbers and has_arrows:
        meanings[NO_DATA] = DOT  # a policy's None, where it has no action
    # In another alphabet, L may be land and D a door.
    letters = [symbol for symbol in symbols if symbol.upper() in ("R", "D", "L", "U")]
    strangers = [symbol for symbol in symbols if meanings[symbol] == UNKNOWN and symbol not in naming.roles]
    if naming.rest is not None and not table.is_binary and (strangers or len(letters) < 3):
        meanings |= dict.fromkeys(letters, UNKNOWN)
    if naming.rest is not None and "+" in meanings:
        meanings["+"] = UNKNOWN
    return meanings


def _rest(table: Table, free: dict[str, int], role: int, reading: Reading) -> dict[str, int]:
    """`role` for each symbol that `wall` or `floor` leaves out, unless the symbol looks like a mistake."""
    rest = [symbol for symbol, meaning in free.items() if symbol != _BLANK and not meaning & (ARROWS | MARKS)]
    roles = {symbol: role for symbol in rest if _may_be_a_cell(symbol, table)}
    if NO_DATA in rest and table.kind == "raster":
        roles[NO_DATA] = WALL
        if role == FLOOR:
            cells = counted(table.counts[NO_DATA], "cell")
            reading.doubt(
                f"{cells} with no data became walls",
                Advice(Setting("floor"), " can name nan among the open values"),
            )
    others = [symbol for symbol in roles if roles[symbol] == FLOOR]
    if len(others) > 1 or any(free[symbol] == WALL for symbol in others):
        reading.doubt("All that ", Setting("wall"), f" leaves out was read as floor: {table.listed(others)}.")
    return roles


def _may_be_a_cell(symbol: str, table: Table) -> bool:
    if len(symbol) == 1 or symbol in table.roles or number_of(symbol) is not None:
        return symbol != NO_DATA
    return symbol.replace("-", "").isalnum() and not table.is_numbers


def _check_known(table: Table, unsettled: dict[str, int], meanings: dict[str, int], naming: Naming) -> None:
    strange = UNKNOWN | _DIGIT if naming.has_both_flags else UNKNOWN
    if unknown := [symbol for symbol, meaning in unsettled.items() if meaning & strange]:
        symbol = table.first_quoted(unknown)
        raise _ask_for_roles(table, f"{symbol} is not a wall, floor, an arrow or an end that gridreach knows")
    if not (digits := [symbol for symbol, meaning in unsettled.items() if meaning & _DIGIT]):
        return
    if WALL in meanings.values():
        raise _ask_for_roles(
            table, f"{table.named(table.first(digits))} is a digit, but the walls are drawn with #"
        )
    choices = [("1", "1 is a wall and 0 is open"), ("0", "0 is a wall and 1 is open")]
    raise AmbiguousInput("This is a table of 0 and 1. Which of them is a wall?", "wall", choices)


def _ask_for_roles(table: Table, fact: str) -> UnknownSymbols:
    as_maze = "name the walls with ", Setting("wall"), " or the floor with ", Setting("floor")
    as_flow = (", or give ", Setting("coding"), " if they are directions") if table.is_numbers else ()
    are_sums = len(table.counts) > 3 and all(number_in(symbol) is not None for symbol in table.counts)
    as_sums = (", or ", Setting("wall_bits"), " if they are sums of walls") if are_sums else ()
    advice = Advice(f"the symbols are {table.listed()}; ", *as_maze, *as_flow, *as_sums)
    return UnknownSymbols(Note(fact, advice))


def _doubt_second_wall(table: Table, walls: list[str], reading: Reading) -> None:
    """Add a doubt if two symbols were read as walls, since X may mark a route and @ a player."""
    if len({symbol.upper() for symbol in walls}) > 1:
        usual = "#" if "#" in walls else walls[0]
        others = [symbol for symbol in walls if symbol != usual]
        reading.doubt(
            f"Besides {shown(usual)}, these were read as walls: {table.listed(others)}",
            Advice(Setting("wall", usual), " makes them floor"),
        )


def _role_of_blanks(table: Table, roles: dict[str, int], naming: Naming, reading: Reading) -> int:
    """WALL or FLOOR. Blanks between cells are floor, and those that fill out short rows are mostly wall."""
    digits = [roles[digit] for digit in "01" if digit in roles and table.is_binary]
    inner = first_inner_blank(table)
    if inner and len(digits) == 2 and table.is_numbers:
        advice = Advice(Setting("wall"), " or ", Setting("floor"), " can name ' '")
        raise UnknownSymbols(Note(f"{table.named(inner)} is empty, not 0 or 1", advice))
    if inner or table.blanks_are_cells:
        if len(digits) == 1 and table.is_numbers:  # they stand for the digit that the table leaves out
            return FLOOR if digits[0] == WALL else WALL
        return naming.rest or FLOOR
    written = {role for symbol, role in roles.items() if symbol != _BLANK}
    if table.counts[_BLANK] == 1 and not naming and all(role & ARROWS not in (0, FLOOR) for role in written):
        return FLOOR  # a policy's goal at the end of a row, which is then read as a dot is
    are_walls = FLOOR in written or WALL not in written or naming.rest == WALL
    filling, other = ("walls", "floor") if are_walls else ("open floor", "wall")
    missing = counted(table.counts[_BLANK], "missing cell")
    reading.doubt(
        f"The rows differ in length, so {missing} became {filling}", Advice(Setting(other), " can name ' '")
    )
    return WALL if are_walls else FLOOR


def first_inner_blank(table: Table) -> Cell | None:
    """The first blank that has written cells on both sides."""
    blank = table.spellings.index(_BLANK)
    for band in bands(table.codes, "Reading cells", table.monitor):
        written = table.codes[band] != blank
        after_first = np.logical_or.accumulate(written, axis=1)
        before_last = np.logical_or.accumulate(written[:, ::-1], axis=1)[:, ::-1]
        if (inner := after_first & before_last & ~written).any():
            x, y = first_cell(inner)
            return x, band.start + y
    return None


def _dots_stop(
    table: Table, meanings: dict[str, int], dots: list[str], is_named: bool, reading: Reading
) -> bool:
    """Whether a dot has no way out, as in a table of arrows, rather than being floor, as in a maze."""
    if not dots:
        return False
    if reading.options.dots:
        return bool(reading.obey("dots") == "stop")
    floor = sum(table.counts[symbol] for symbol in dots)
    arrows = sum(table.counts[symbol] for symbol, meaning in meanings.items() if meaning & ARROWS)
    if not arrows or is_named:
        return False
    has_walls = WALL in meanings.values()
    has_table_cells = any(
        (meaning & ARROWS).bit_count() > 1 or meaning & DIAGONALS or (meaning & MARKS and meaning & DOT)
        for meaning in meanings.values()
    )
    if has_walls != has_table_cells:
        return has_table_cells
    if not has_walls and floor > arrows:
        reading.doubt(
            "Cells without an arrow were read as open floor",
            Advice(Setting("dots", "stop"), " gives them no way out"),
        )
        return False
    if not has_walls and 2 * floor <= arrows:
        reading.doubt(
            "Cells without an arrow have no way out",
            Advice(Setting("dots", "open"), " makes them open floor"),
        )
        return True
    choices = [("open", "it can be left in any direction"), ("stop", "it has no way out")]
    raise AmbiguousInput(
        "Some cells have a dot or a blank instead of an arrow. What does that mean?", "dots", choices
    )


def _settle_starts(table: Table, roles: dict[str, int], naming: Naming, reading: Reading) -> None:
    """Leave one start at most in `roles`, for a file whose symbols the user has named.

    There a repeated S or A may be sand or a key, and a lone @ is the player.
    """
    starts = [symbol for symbol, role in roles.items() if is_start(role)]
    if sum(table.counts[symbol] for symbol in starts) > 1:
        others = [symbol for symbol in starts if (symbol, table.counts[symbol]) != ("S", 1)]
        roles |= {symbol: naming.rest or FLOOR for symbol in others if symbol not in naming.roles}
        roles |= {symbol: roles[symbol] & ~MARKS for symbol in others}
        role = "walls" if naming.rest == WALL else "floor"
        reading.doubt(f"There is one start at most, so these were read as {role}: {table.listed(others)}.")
    if roles.get(_PLAYER) == FLOOR and table.counts[_PLAYER] == 1 and not any(map(is_start, roles.values())):
        roles[_PLAYER] |= START


def _settle_goals(table: Table, roles: dict[str, int], naming: Naming, reading: Reading) -> None:
    """Add a doubt if T or B is repeated, as trees or boulders are. If `floor` omits them, they are walls."""
    letters = [symbol for symbol in roles if symbol.upper() in ("T", "B") and symbol not in naming.roles]
    if not (many := [symbol for symbol in letters if roles[symbol] & MARKS and table.counts[symbol] > 1]):
        return
    if naming.rest == WALL:
        roles |= dict.fromkeys(many, WALL)
        read_as, other = "walls, not as goals", "floor"
    else:
        read_as, other = "goals, so are open", "wall"
    reading.doubt(
        f"These were read as {read_as}: {table.listed(many)}", Advice(Setting(other), " can name them")
    )
