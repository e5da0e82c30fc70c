"""Edge lists: an edge a line, between two cells, with or without a header."""

import re
from itertools import repeat
from typing import NamedTuple

import numpy as np

from engine.errors import GridError
from engine.formats.codings import CODINGS
from engine.formats.containers import sheet
from engine.formats.graphs.listing import (
    NUMBER,
    ONE_WAY,
    TWO_WAY,
    UNSAID,
    Listing,
    point_of,
    refuse_components,
    way_of,
)
from engine.formats.graphs.placing import grid_of
from engine.formats.header import PADDING
from engine.formats.options import ANY_MEANING
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.text import Line, Lines, Text, in_batches
from engine.grid import Grid
from engine.notes import Advice, Note

_BRACKETED = rf"\(\s*+{NUMBER}\s*+[,;]\s*+{NUMBER}\s*+\)"
_CELL = r"-?[0-9]++,-?[0-9]++"
_LINK = r"<?->|--|→|↔"
_LINKS, _NUMBERS = re.compile(_LINK), re.compile(NUMBER)
_FIELD_START, _FIELD_END = r'(.*[,;\t])?[ "]*+', r'[ "]*+([,;\t]|$)'
_FIRST_LINES = (
    # x1,y1,x2,y2 and the like, in any order
    r"(?=.*\b(y1|row1|(source|from|tail)[_ ]?y)\b)(?=.*\b(x[02]|row2|(target|to|head)[_ ]?x)\b)[^#%]",
    # source,target and the like
    rf"(?={_FIELD_START}(source|from|tail){_FIELD_END}){_FIELD_START}(target|to|head){_FIELD_END}",
    # (0, 0) (1, 0)
    rf'[\s"]*+{_BRACKETED}[\s,;"]*+({_LINK})?[\s"]*+{_BRACKETED}',
    # 0,0 -> 1,0 with perhaps a weight, but not a row of numbers with decimal commas
    rf'[\s"]*+{_CELL}(\s*+({_LINK})\s*+|\s++|"[,;]"){_CELL}"?($|\s++[^-0-9\s]|\s++[0-9.]++$)',
)
SIGNATURE = "|".join(_FIRST_LINES)
_COMMENT = re.compile(r"$|%|#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's error, such as #REF!
_COLUMNS = [  # the names for a tail's x and y and a head's, or for whole cells; without underscores
    ("sourcex", "sourcey", "targetx", "targety"),
    ("fromx", "fromy", "tox", "toy"),
    ("tailx", "taily", "headx", "heady"),
    ("x1", "y1", "x2", "y2"),
    ("x0", "y0", "x1", "y1"),
    ("col1", "row1", "col2", "row2"),
    ("source", "target"),
    ("from", "to"),
    ("tail", "head"),
]


_MIGHT_BE_A_TABLE = Advice("if it is a table of four columns, give ", *ANY_MEANING)
_BARE_START = re.compile(r"[\s\"(]*-?[0-9]")
_DIGITS_AND_SEPARATORS = re.compile(r"[-0-9,;\t \n]*+")


class _Layout(NamedTuple):
    delimiter: str
    names: list[str]  # of the header's fields; none if there is no header
    columns: tuple[str, ...]  # those of the names that give the two cells
    places: list[int]  # of the four numbers, if a line of whole numbers needs nothing else


def is_likely(lines: Lines, reading: Reading) -> bool:
    """Whether lines of four numbers, with no header, are edges rather than a table of four columns."""
    rows = [re.split(f"[{PADDING}]+", line.text[:200].strip(PADDING)) for line in lines]
    rows = [row for row in rows if re.fullmatch(NUMBER, row[0])]
    if not rows or not all(
        len(row) == 4 and all(re.fullmatch("-?[0-9]{1,18}", n) for n in row) for row in rows
    ):
        return False
    options = reading.options
    if options.edges and not options.describe_cells:
        return True
    if sum(not {*row} <= {"0", "1"} for row in rows) <= len(rows) // 4:
        return False
    steps = abs(np.diff(np.array(rows, np.int64).reshape(-1, 2, 2), axis=1)).max(axis=(1, 2))
    are_edges = (
        4 * np.count_nonzero(steps == np.bincount(steps.clip(max=9999)).argmax()) >= 3 * len(steps)
        or (steps <= 1).all()
    )
    values = {value for row in rows for value in row}
    could_be_cells = len(values) <= 4 or any(values <= coding.roles.keys() for coding in CODINGS.values())
    if options.describe_cells:
        return bool(are_edges and (options.edges or not could_be_cells))
    if could_be_cells and are_edges:
        reading.doubt("Four numbers a line were read as a list of edges", _MIGHT_BE_A_TABLE)
    return bool(are_edges or not could_be_cells)


def read(text: Text, reading: Reading) -> Grid:
    listing, layout = Listing(), None
    batch: Lines
    for batch in in_batches(text.each_line()):
        if layout is None:
            layout, batch = _layout([line for line in batch if not _is_comment(line)])
        if layout and not _add_whole_numbers(batch, layout, listing):
            for line in batch:
                if not _is_comment(line):
                    _add_line(line, layout, listing)
    if layout is None:
        raise GridError("the list has no edges")
    advice = [_MIGHT_BE_A_TABLE] if reading.doubts else []
    doubt = Note("The list gives no edge in both directions", *advice, ".")
    is_ours = "width" in layout.names
    return grid_of(listing, reading, ONE_WAY if is_ours or _shows_direction(listing) else UNSAID, doubt)


def _is_comment(line: Line) -> bool:
    return bool(_COMMENT.match(line.text.lstrip(PADDING)))


def _layout(lines: Lines) -> tuple[_Layout | None, Lines]:
    """How the edges are written, and the lines from the first edge on."""
    if not lines:
        return None, lines
    delimiter = _delimiter(lines[0])
    names = [re.sub(r"[\s_]", "", name.lower()) for name in _fields(lines[0], delimiter)]
    if columns := next((columns for columns in _COLUMNS if {*columns} <= {*names}), None):
        places = list(map(names.index, columns)) if len(columns) == 4 and "type" not in names else []
        return _Layout(delimiter, names, columns, places), lines[1:]
    lines = lines[next((index for index, line in enumerate(lines) if _BARE_START.match(line.text)), 0) :]
    delimiter = _delimiter(lines[0])
    return _Layout(delimiter, [], (), [0, 1, 2, 3] if len(_fields(lines[0], delimiter)) == 4 else []), lines


def _delimiter(line: Line) -> str:
    return sheet.find_delimiter([Line(0, line.text.strip())]) or " "


def _add_whole_numbers(lines: Lines, layout: _Layout, listing: Listing) -> bool:
    """Take the lines at once, if they have only whole numbers. Says whether it did."""
    texts = [line.text for line in lines]
    if len(lines) < 100 or not layout.places or not _DIGITS_AND_SEPARATORS.fullmatch("\n".join(texts)):
        return False
    try:
        numbers = np.loadtxt(texts, np.int32, delimiter=layout.delimiter.strip(" ") or None, ndmin=2)
        x1, y1, x2, y2 = numbers[:, layout.places].T
    except (ValueError, IndexError):
        return False
    if not layout.names and numbers.shape[1] > 5:
        return False
    _add_line(lines[0], layout, listing)  # which may give the size
    tails, heads = (x1 + 1j * y1)[1:].tolist(), (x2 + 1j * y2)[1:].tolist()
    listing.add_edges(tails, heads, repeat(UNSAID, len(tails)), [line.number for line in lines[1:]])
    return True


def _fields(line: Line, delimiter: str) -> list[str]:
    return sheet.fields(Line(line.number, line.text.lstrip(" ")), delimiter)


def _not_an_edge(line: Line) -> GridError:
    return GridError(f"line {line.number}: an edge is two cells X,Y, but this is {quoted(line.text.strip())}")


def _add_bare(line: Line, listing: Listing) -> None:
    text = line.text.partition("{")[0][:200]
    link = _LINKS.search(text)
    numbers = _NUMBERS.findall(_LINKS.sub(" ", text) if link else text)
    tail, head = point_of(numbers[0:2]), point_of(numbers[2:4])
    if tail is None or head is None or len(numbers) > 5:  # a weight may follow, but not another cell
        raise _not_an_edge(line)
    way = UNSAID if not link else ONE_WAY if link[0] in ("->", "→") else TWO_WAY
    listing.add_edge(complex(*tail), complex(*head), way, line.number)


def _add_line(line: Line, layout: _Layout, listing: Listing) -> None:
    if not layout.names:
        return _add_bare(line, listing)
    record = dict(zip(layout.names, map(str.strip, _fields(line, layout.delimiter)), strict=False))
    refuse_components(record.get("sourcekind"))
    size = point_of((record.get("width"), record.get("height")))
    if size and not listing.numbers:  # our own lists give it, so that empty last rows are kept
        listing.add_node(0j, {})
        listing.add_node(complex(size[0] - 1, size[1] - 1), {})
    values = [record.get(column, "") for column in layout.columns]
    tail, head = map(point_of, (values[:2], values[2:]) if len(values) == 4 else values)
    if tail and head:
        kind = record.get("type", "")
        listing.add_edge(
            complex(*tail), complex(*head), way_of(kind) if kind.isalpha() else UNSAID, line.number
        )
    elif any(values) or not size:
        raise _not_an_edge(line)


def _shows_direction(listing: Listing) -> bool:
    """Whether the list is directed. An undirected list never gives an edge both ways."""
    is_unsaid = np.frombuffer(listing.ways, np.uint8) == UNSAID
    tails, heads = (np.frombuffer(ends, np.int32)[is_unsaid] for ends in (listing.tails, listing.heads))
    pairs = np.minimum(tails, heads).astype(np.int64)
    pairs <<= 31
    pairs |= np.maximum(tails, heads)
    pairs <<= 1
    pairs |= tails > heads
    pairs.sort()
    return not len(pairs) or bool((tails == heads).any() or (pairs[1:] ^ pairs[:-1] == 1).any())
