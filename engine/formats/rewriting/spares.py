"""The symbols that a file does not use, but which belong to its dialect."""

from collections.abc import Iterable
from itertools import product

from engine.formats import movingai
from engine.formats.codings import SUMS, coding_named
from engine.formats.rewriting.job import Job
from engine.formats.symbols import ARROWS, COMPASS, FLOOR, MARK_LETTERS, MARKS, NO_DATA, WALL, symbol_of
from engine.formats.table import Table

_WAYS = tuple(COMPASS[way] for way in ("W", "N", "S", "E", "NW", "NE", "SW", "SE"))
_ALPHABETS: tuple[Iterable[str], ...] = (
    *("<^v>↖↗↙↘", "←↑↓→↖↗↙↘", "⇐⇑⇓⇒⇖⇗⇙⇘", "⬅⬆⬇➡↖↗↙↘", "◀▲▼▶", "◄▲▼►", "<^V>↖↗↙↘", "LUDR", "ludr"),
    *(words.split() for words in ("left up down right", "Left Up Down Right", "LEFT UP DOWN RIGHT")),
    *(words.split() for words in ("W N S E NW NE SW SE", "w n s e nw ne sw se")),
)


def spare_symbols(job: Job, table: Table, roles: dict[str, int]) -> dict[str, int]:
    """Each with its role, the likeliest first. `roles` are those of the file's own symbols."""
    if job.reading.layout.dialect:
        return _of_a_map(job, roles)
    if table.kind == "picture":
        return {}
    spares = _wall_and_floor(job, table) if job.reading.meaning == "walls" else {}
    if job.reading.coding:
        return _of_a_coding(job, roles) | spares
    return spares | _arrows(job, table, roles)


def _of_a_map(job: Job, roles: dict[str, int]) -> dict[str, int]:
    known = job.reading.layout.roles
    letters = [symbol for symbol, role in roles.items() if role not in (WALL, FLOOR)]
    has_letters = letters or job.reading.layout.dialect == movingai.ONE_WAY
    case = str.upper if any(map(str.isupper, letters)) else str.lower
    return {
        symbol: known[symbol] for symbol in [".", "@", *map(case, movingai.WAYS_OUT if has_letters else ())]
    }


def _of_a_coding(job: Job, roles: dict[str, int]) -> dict[str, int]:
    """A raster gets sums of ESRI's codes only if it has some, since most programs do not know them."""
    coding = coding_named(job.reading.coding)
    has_sums = coding.key == "esri" and any(
        symbol in SUMS.roles.keys() - coding.roles.keys() for symbol in roles
    )
    named = {symbol_of(word): WALL for word in (job.reading.options.wall or "").split(",") if word}
    spares = named | {NO_DATA: WALL} | (SUMS.roles if has_sums else coding.roles)
    return spares | named


def _wall_and_floor(job: Job, table: Table) -> dict[str, int]:
    options = job.reading.options
    if table.is_binary:
        wall_is_1 = job.reading.layout.roles.get("1") == WALL or job.reading.layout.roles.get("0") == FLOOR
        return {"1": WALL, "0": FLOOR} if wall_is_1 else {"0": WALL, "1": FLOOR}
    spares = {}
    for option, usual, role in (("wall", "#", WALL), ("floor", ".", FLOOR)):
        named = getattr(options, option) if option in job.reading.obeyed else None
        word = (named or usual).split(",")[0] or ","
        spares[symbol_of(word[0] if table.kind == "characters" else word)] = role
    return spares


def _arrows(job: Job, table: Table, roles: dict[str, int]) -> dict[str, int]:
    """In the alphabet that the file's arrows have. A maze that has none stays a plain maze."""
    used = [symbol for symbol, role in roles.items() if role & ARROWS not in (0, FLOOR)]
    if not used:
        return {}

    def uses(alphabet: Iterable[str]) -> int:
        signs = dict(zip(alphabet, _WAYS, strict=False))
        pieces = (
            (piece, symbol)
            for symbol in used
            for piece in (symbol if isinstance(alphabet, str) else [symbol])
        )
        return sum(bool(signs.get(piece, 0) & roles[symbol]) for piece, symbol in pieces)

    alphabet = max(_ALPHABETS, key=uses)
    is_table = job.reading.meaning != "walls"
    signs = dict(zip(alphabet, _WAYS if is_table else _WAYS[:4], strict=False))
    spares = signs | ({".": 0} if is_table else {})
    if table.kind == "characters" or not isinstance(alphabet, str):
        return spares
    for ways in range(1, 256):
        if ways & sum(signs.values()) == ways:
            spares["".join(sign for sign, way in signs.items() if ways & way)] = ways
    letters = {
        letter: role & MARKS
        for symbol, role in roles.items()
        for letter in symbol
        if role & MARKS and letter.upper() in MARK_LETTERS
    }
    marked = {
        letter + symbol: mark | role
        for (letter, mark), (symbol, role) in product(letters.items(), spares.items())
    }
    return spares | {letter: mark | FLOOR for letter, mark in letters.items()} | marked
