"""Tables whose numbers are directions: which coding they are in, and each symbol's role in it."""

from engine.formats.codings import CODINGS, SUMS, Coding
from engine.formats.meanings.evidence import Faults, faults_of
from engine.formats.meanings.naming import Naming
from engine.formats.options import ANY_MEANING
from engine.formats.reading import AmbiguousInput, Reading, UnknownSymbols
from engine.formats.symbols import ARROWS, FLOOR, MARKS, MEANING_OF, NO_DATA, WALL, number_of
from engine.formats.table import Table
from engine.grid import DIAGONALS
from engine.notes import Advice, Note, Setting
from engine.wording import counted

_ESRI = CODINGS["esri"]
_POWERS_OF_TWO = ("esri", "pyflwdir", "whitebox")
_LARGEST = (32767, 65535, 2**31 - 1, 2**32 - 1)  # of the types that rasters have


def is_likely(table: Table) -> bool:
    """Whether the numbers are flow directions.

    A raster's are, unless they are just 0 and 1. Any other table needs more different codes than a maze would
    have, and few cycles.
    """
    codes = _codes(table)
    if table.kind == "raster":
        return codes != {"0", "1"}
    fitting = _fitting(table) if table.is_numbers and not table.roles and table.kind != "tiles" else []
    if not fitting or len(codes - {"0"}) < (3 if codes & {"16", "32", "64", "128"} else 6):
        return False
    return any(faults_of(table, coding).cycles * 100 <= table.codes.size for coding in fitting)


def is_all_flow(roles: dict[str, int]) -> bool:
    """Whether there are arrows, and no cell has more than one."""
    ways = [(role & ARROWS).bit_count() for role in roles.values()]
    return max(ways) == 1


def likeliest_coding(table: Table, reading: Reading) -> Coding:
    """The coding that fits the values best, with a note. Raises AmbiguousInput if none or several do."""
    if not _codes(table) - {"0"}:
        return _ESRI
    fitting = _fitting(table)
    if not fitting:
        raise _no_coding(table)
    faults = {coding.key: faults_of(table, coding) for coding in fitting}
    left = _not_ruled_out(faults)
    if len(left) > 1 and not set(left) <= set(_POWERS_OF_TWO):
        codes = ", ".join(sorted(_codes(table), key=float))
        choices = [(key, _label(key, faults[key])) for key in sorted(faults, key=lambda key: key not in left)]
        raise AmbiguousInput(f"The codes {codes} fit several D8 codings. Which is this?", "coding", choices)
    _note_choice(table, left, faults, reading)
    return CODINGS[left[0]]


def _label(key: str, faults: Faults) -> str:
    return CODINGS[key].label() + (f"; {faults}" if faults.score or faults.dead_ends else "")


def roles_of(table: Table, coding: Coding, naming: Naming, reading: Reading) -> dict[str, int]:
    """Each symbol's role in a coding. Raises UnknownSymbols for a value that is no code."""
    known = SUMS.roles | _ESRI.roles if coding is _ESRI else coding.roles
    roles = dict.fromkeys(filter(_is_no_data, table.counts), WALL)
    roles |= {
        symbol: MEANING_OF[symbol] | FLOOR for symbol in table.counts if MEANING_OF.get(symbol, 0) & MARKS
    }
    roles |= {symbol: known[symbol] for symbol in table.counts if symbol in known}
    if naming.rest is not None:  # directions keep their meaning, as arrows do
        roles |= {symbol: naming.rest for symbol in table.counts if roles.get(symbol, 0) == 0}
    roles |= {symbol: naming.roles[symbol] for symbol in table.counts if symbol in naming.roles}
    if coding.is_spelled_out and table.kind != "raster" and naming.rest is None:
        roles |= _without_an_action(table, roles, naming, reading)
    if strays := [symbol for symbol in table.counts if symbol not in roles]:
        _check_are_bytes(table, strays)
        raise UnknownSymbols(
            Note(
                f"{_first_cell_holding(table, strays)}, which is not a code in {coding.title}",
                Advice(f"the values are {table.listed()}"),
            )
        )
    unnamed = [symbol for symbol in table.counts if symbol not in naming.roles]
    if voids := [symbol for symbol in unnamed if roles[symbol] == WALL and symbol != NO_DATA and not naming]:
        reading.note(f"These were read as no data: {table.listed(voids)}.")
    if pits := sum(
        table.counts[symbol]
        for symbol in unnamed
        if symbol in ("-1", "-2") and coding.roles.get(symbol) == 0 == roles[symbol]
    ):
        reading.note(f"-1 and -2 were read as flats and pits, in {counted(pits, 'cell')}.")
    if reading.options.coding and not naming:
        check_given_coding(table, coding, reading)
    return roles


def _without_an_action(
    table: Table, roles: dict[str, int], naming: Naming, reading: Reading
) -> dict[str, int]:
    """The roles of what a policy holds at its goals and walls, where it has no action.

    More than two such values, or a common one that could be a direction, show that the coding is wrong.
    """
    idle = [one for one in table.counts if roles.get(one, WALL) == WALL and one not in naming.roles]
    like_codes = sum(table.counts[one] for one in idle if one.isdigit() and one not in roles and one != "255")
    if not 0 < len(idle) <= 2 or len(idle) == len(table.counts) or 8 * like_codes > table.codes.size:
        return {}
    reading.doubt(
        f"These are no direction, so their cells can be entered but not left: {table.listed(idle)}",
        Advice(Setting("wall"), " can name them"),
    )
    return dict.fromkeys(idle, 0)


def in_its_unit(coding: Coding, table: Table) -> Coding:
    """The coding, or its other form: GRASS writes directions either as 1 to 8 or in degrees."""
    degrees = CODINGS["degrees"]
    return degrees if coding.key == "grass" and _fitting(table) == [degrees] else coding


def check_given_coding(table: Table, coding: Coding, reading: Reading) -> None:
    """Add a doubt if the table does not suit the coding that the user gave, which is used all the same."""
    if coding is _ESRI and (sums := _codes(table) - _ESRI.roles.keys()):
        where = table.listed(sorted(sums)) if table.is_mapped else _first_cell_holding(table, list(sums))
        advice = Advice(Setting("coding", "pyflwdir"), " takes 247 for no data and 255 for a pit")
        reading.doubt(
            f"Sums of codes were read as several arrows ({where})", *[advice] * (sums <= {"247", "255"})
        )
    elif coding.key in CODINGS and ((own := faults_of(table, coding)).score or own.dead_ends):
        for rival in _fitting(table):
            faults = faults_of(table, rival)
            if own.far_exceeds(faults) or (coding is not _ESRI and own.stops_far_more(faults)):
                reading.doubt(
                    f"{coding.title} leaves {own}, where ", Setting("coding", rival.key), f" leaves {faults}."
                )
                return


def doubt_sums(table: Table, reading: Reading) -> None:
    """Say so if an array that is read as our sums of arrows looks like something else."""
    symbols = set(table.counts)
    holds = f"{'A sample of the' if table.is_mapped and table.is_large else 'The'} array holds only"
    values = ", ".join(sorted(symbols, key=int))
    fact = f"{holds} {values}. It was read as sums of arrows", Advice(" (", Setting("coding", SUMS.key), ")")
    if symbols <= {"0", "1", "2", "3"} or (symbols <= {"0", "1", "100", "205", "254", "255"}):
        wall = "1" if "1" in symbols else max(symbols, key=int) if len(symbols) > 1 else "1"
        reading.doubt(
            *fact, Advice("if it is a maze, give ", Setting("wall", wall), " or ", Setting("wall", 0))
        )
        return
    fitting = _fitting(table) if any(int(symbol) & DIAGONALS for symbol in symbols) else []
    if fitting and fitting[0] is _ESRI:
        faults = {coding.key: faults_of(table, coding) for coding in fitting}
        left = _not_ruled_out(faults)
        fitting = [CODINGS[key] for key in left if left != [_ESRI.key]]
    if others := [coding.key for coding in fitting if coding is not _ESRI]:
        as_flow = "if it is flow in another coding, give ", Setting("coding", others[0]), " or the like"
        reading.doubt(*fact, Advice(*as_flow, ", and if it is a maze, give ", Setting("wall")))


def _is_no_data(symbol: str) -> bool:
    """Whether a value is one that programs use for no data, often without declaring it."""
    number = number_of(symbol)
    if number is None:
        return symbol in ("", "*")
    return symbol == NO_DATA or number <= -999 or number in _LARGEST or number > 1e30


def _codes(table: Table) -> set[str]:
    return {symbol for symbol in table.counts if not _is_no_data(symbol)}


def _fitting(table: Table) -> list[Coding]:
    """The codings that have all of the table's codes. Of several that read it alike, only the first."""
    codes = sorted(_codes(table))
    different: dict[tuple[int, ...], Coding] = {}
    for coding in CODINGS.values():
        hides_north_east = coding.roles.get("128") == WALL and "128" in codes and _ESRI in different.values()
        if all(code in coding.roles for code in codes) and not hides_north_east:
            different.setdefault(tuple(coding.roles[code] for code in codes), coding)
    return list(different.values())


def _not_ruled_out(faults: dict[str, Faults]) -> list[str]:
    """The keys of the codings that are not clearly worse than the best.

    If the best has no fault, one cycle rules another out, and so do many dead ends. ESRI's is spared both,
    since people draw in it.
    """
    best = min(faults.values(), key=lambda each: each.score)
    left = {
        key: own
        for key, own in faults.items()
        if not own.far_exceeds(best) and not (own.cycles and not best.score and key != _ESRI.key)
    }
    return [
        key
        for key, own in left.items()
        if key == _ESRI.key or not any(map(own.stops_far_more, left.values()))
    ]


def _note_choice(table: Table, left: list[str], faults: dict[str, Faults], reading: Reading) -> None:
    chosen = f"The directions were read in {CODINGS[left[0]].title}"
    own, sample = faults[left[0]], "in a sample, " if table.is_large else ""
    rivals = sorted(faults.keys() - left[:1], key=lambda key: (key not in left, faults[key].score, key))
    if not rivals:
        leaves = f", though {sample}it leaves {own}" if own.cycles else ""
        reading.doubt(
            f"{chosen}, the only known one that has these codes{leaves}",
            Advice(Setting("coding"), " gives another"),
        )
    elif len(left) > 1:
        figures = (
            f" ({sample}{faults[rivals[0]]}, against {own})" if own.score or faults[rivals[0]].score else ""
        )
        reading.doubt(
            f"{chosen}, but ", Setting("coding", rivals[0]), f" fits too{figures}, and turns every arrow."
        )
    else:
        reading.doubt(
            f"{chosen}: {sample}it leaves {own}, where the next best, ",
            Setting("coding", rivals[0]),
            f", leaves {faults[rivals[0]]}.",
        )


def _no_coding(table: Table) -> UnknownSymbols | AmbiguousInput:
    codes = _codes(table)
    _check_are_bytes(table, [code for code in codes if code not in _ESRI.roles])
    strays = min(
        ([code for code in codes if code not in coding.roles] for coding in CODINGS.values()), key=len
    )
    fact = f"{_first_cell_holding(table, strays)}, so no D8 coding fits"
    advice = Advice("if this is a maze, ", Setting("wall"), " names its walls")
    if not table.is_numbers:  # no answer about a coding would make it open
        return UnknownSymbols(Note(fact, advice))
    question = Note(fact, advice, "; are the values sums of ESRI's codes?")
    return AmbiguousInput(question, "coding", [("esri", "ESRI: a sum of codes is several arrows")])


def _check_are_bytes(table: Table, symbols: list[str]) -> None:
    if table.is_numbers and (others := [symbol for symbol in symbols if symbol not in SUMS.roles]):
        raise UnknownSymbols(
            Note(
                f"{table.first_quoted(others)} is neither a flow direction nor the "
                "no-data value; is this a raster of heights or of accumulation?",
                Advice(" Otherwise give its ", *ANY_MEANING, f"; the values are {table.listed()}"),
            )
        )


def _first_cell_holding(table: Table, symbols: list[str]) -> str:
    cell = table.first(symbols)
    return f"{table.named(cell)} holds {table.symbol_at(cell)[:20]}"
