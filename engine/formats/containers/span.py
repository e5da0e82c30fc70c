"""Finding the rows of a typed grid among its title, its legend and lines of numbers above it."""

import re
from collections import Counter
from itertools import groupby

from engine.errors import GridError
from engine.formats.header import PADDING
from engine.formats.limits import MAX_TITLE_LINES
from engine.formats.meanings import boxes
from engine.formats.options import Options
from engine.formats.quoting import quoted
from engine.formats.symbols import (
    COMPASS,
    MARKS,
    TABLE_MEANING_OF,
    UNKNOWN,
    meaning_of_field,
    number_of,
    symbol_of,
)
from engine.formats.text import Line, Lines

_SAMPLE = 400  # characters that are enough to tell a row from a sentence
_ROW_CHARACTERS = {*TABLE_MEANING_OF, *boxes.CHARACTERS}
_RULE = re.compile(r"[-=~*`]{3,}")
_DIGITS = re.compile(f"[{PADDING}]*+[0-9][0-9{PADDING}]*+")
_WAYS = "[vxudlr]*+"  # letters for arrows and walls; with one start and one goal they still make no word
_NOT_A_WORD = re.compile(rf"(.)\1*+|{_WAYS}([sa]{_WAYS}[egtb]?|[egtb]{_WAYS}[sa]?)?{_WAYS}", re.IGNORECASE)
_SETTING = re.compile(r"\s*+[A-Za-z]{4,}+ ?[:=] ")
_MOST_IN_A_HEADER = 6  # numbers on a line: a size and two cells


def span_of_rows(lines: Lines, options: Options) -> tuple[int, int]:
    """The slice (first, end) of the lines that are the grid's rows.

    Only the lines at either end are judged, so that a mistake among the rows is reported, not skipped.
    """
    alphabet = _Alphabet(lines, options)
    first = next((index for index, line in enumerate(lines[:MAX_TITLE_LINES]) if alphabet.is_row(line)), None)
    if first is None:
        raise GridError(
            f"line {lines[0].number}: {quoted(lines[0].text.strip())} does not start a maze, a table, "
            "a map, a raster or a graph, nor do the lines after it"
        )
    ends = range(len(lines), first, -1)[:MAX_TITLE_LINES]
    end = next((index for index in ends if alphabet.is_row(lines[index - 1])), len(lines))
    usual = _usual_row(lines[first : min(end, first + 2 * MAX_TITLE_LINES)])
    header = _lines_of_numbers(lines[first:end], usual)
    last = list(lines[first + header : end][-2 * MAX_TITLE_LINES :])
    end -= _lines_of_numbers(last[::-1], usual, are_last=True)
    if header:
        first += header + _lines_before_the_height(lines[first], lines[first + header : end])
    while first > 0 and not header and _is_row_with_a_mistake(lines[first - 1], lines[first]):
        first -= 1
    while end < len(lines) and _is_row_with_a_mistake(lines[end], lines[first]):
        end += 1
    return first + _is_size_line(lines[first], lines[first + 1 : end]), end


class _Alphabet:
    """The symbols of this file: those that the user names, and those that fill a block of equal lines."""

    def __init__(self, lines: Lines, options: Options) -> None:
        names_words = re.search("[a-z]{4}|^(BLACK|WHITE)$", options.named_characters)
        named = "" if names_words else options.named_characters
        self._as_walls = str.maketrans(dict.fromkeys(set(named) - {*PADDING, *"0123456789"}, "#"))
        plain = [line for line in lines[: 4 * MAX_TITLE_LINES] if not _SETTING.match(line.text)] or [lines[0]]
        runs = (list(run) for _, run in groupby(plain, _shape))
        block = max(runs, key=len)
        self._shape = _shape(block[0]) if len(block) > 1 or (len(lines) == 1 and named) else None
        lines_with = Counter(cell for line in block for cell in set(_cells(line)))
        inner = {cell for line in block[1:-1] or block for cell in _cells(line)}
        self._cells = {cell for cell in inner if lines_with[cell] > 1}
        self._is_named = bool(self._as_walls) and not _is_numbers(block[-1])

    def is_row(self, line: Line) -> bool:
        if looks_like_a_row(line.text) or (self._as_walls and self._is_row_of_named(line)):
            return True
        cells = _cells(line)
        if not cells or self._shape is None or _shape(line) != self._shape or _SETTING.match(line.text):
            return False
        strangers = "".join(" " if cell in self._cells else cell for cell in cells)
        if self._shape[0] == "characters" and re.search(
            r"[^\W\d_][a-z]{2}|[A-Z]{5}", strangers.translate(self._as_walls)
        ):
            return not any(map(_is_word, re.findall(r"[^\W\d_]{3,}", strangers))) and self._is_named
        share = sum(cell in self._cells for cell in cells) / len(cells)
        return share >= 0.5 or (self._is_named and (share > 0 or self._shape[0] == "characters"))

    def _is_row_of_named(self, line: Line) -> bool:
        text = line.text[: 2 * _SAMPLE].translate(self._as_walls)
        return 3 * text.count("#") >= len(text.replace(" ", "")) and looks_like_a_row(text)


def _fields(line: Line) -> list[str]:
    return re.split(f"[{PADDING}]+", line.text.strip(PADDING)[:_SAMPLE])


def _shape(line: Line) -> tuple[str, int]:
    """What the rows of one grid have in common: their number of fields, or else their length."""
    text = line.text.strip()
    for delimiter in "\t;,":
        if delimiter in text:
            return "fields", line.text.count(delimiter) if delimiter != "\t" else 0
    words = text.split() if re.fullmatch(r"[a-z]{3,}( +[a-z]{3,})+", text[:_SAMPLE]) else []
    if len(set(words)) < len(words):
        return "fields", len(words)
    return "characters", len(text)


def _cells(line: Line) -> list[str]:
    fields = [field for field in _fields(line) if field]
    return fields if _shape(line)[0] == "fields" else list("".join(fields))


def _is_numbers(line: Line) -> bool:
    """Whether a line has numbers and nothing else, but for a raster's * where it has no data."""
    fields = _fields(line)
    whole = [field for field in (fields[:-1] if len(fields) > 20 else fields) if field != "*"]
    return bool(whole) and all(field.isdigit() or number_of(symbol_of(field)) is not None for field in whole)


def _usual_row(lines: Lines) -> Line:
    """A typical row: the middle line of the kind that makes up most of the text.

    Lines without digits are one kind, and lines with digits are grouped by their number of fields.
    """
    kinds: dict[object, list[Line]] = {}
    for line in lines:
        has_digits = any(map(str.isdigit, line.text[:_SAMPLE]))
        if line.text.strip(PADDING):
            kinds.setdefault(has_digits and len(_fields(line)), []).append(line)
    most = max(
        kinds.values(), key=lambda kind: sum(len(line.text) + 2 for line in kind[:-1]) + len(kind[-1].text)
    )
    return most[len(most) // 2]


def _lines_of_numbers(lines: Lines, row: Line, are_last: bool = False) -> int:
    """How many of the first lines give a size, the ends or the like. `row` is a typical row."""
    is_drawn = not any(map(str.isdigit, row.text[:_SAMPLE]))
    count = 0
    for line in lines[: min(MAX_TITLE_LINES, len(lines) - 1)]:
        width, usual = len(_fields(line)), len(_fields(row))
        differs = width != usual or (usual == 1 and len(line.text.strip()) != len(row.text.strip()))
        differs &= not any(line.text.count(sign) == row.text.count(sign) > 0 for sign in "\t;,")
        could_be_cells = not differs and not re.search("[2-9]", line.text) and not count
        if not _is_numbers(line) or could_be_cells:
            break
        if not is_drawn and not (differs and width <= _MOST_IN_A_HEADER):
            break
        count += 1
    if is_drawn or not count:
        return count
    # In a table of numbers, a short line is a header only if it holds a number that no cell could be.
    cells = {"0", "1"}
    if are_last or "\t" in row.text:
        cells.update(cell for line in lines[count:][:MAX_TITLE_LINES] for cell in _fields(line))
    own = {field for line in lines[:count] for field in _fields(line)} - cells
    is_packed = len(_fields(row)) == 1
    return count if any(not is_packed or re.search("[2-9]", field) for field in own) else 0


def _lines_before_the_height(size: Line, lines: Lines) -> int:
    """How many lines of 2 or 4 numbers, such as the ends, stand between the size line and the rows.

    They count only if the lines after them are as many as the size line says.
    """
    heights = {int(field) for field in _fields(size)[:2] if field.isdecimal() and len(field) < 9}
    for count, line in enumerate(lines[:3]):
        if len(lines) - count in heights:
            return count
        if not _is_numbers(line) or len(_fields(line)) not in (2, 4):
            break
    return 0


def _is_row_with_a_mistake(line: Line, row: Line) -> bool:
    """Whether a rejected line belongs to the grid after all: it is as long as `row`, and mostly cells."""
    if len(line.text) == len(row.text) and all(_DIGITS.fullmatch(each.text) for each in (line, row)):
        return len(_fields(line)) == len(_fields(row))
    fields, usual = (re.split(f"[{PADDING}]+", text.strip(PADDING)) for text in (line.text, row.text))
    if _is_numbers(line) and (len(fields) != len(usual) or not _is_numbers(row)):
        return False
    meaning = _meaning_among_numbers if _is_numbers(row) else meaning_of_field
    meanings = [each for each in map(meaning, fields[:_SAMPLE]) if not each & MARKS]
    return 1 < len(usual) <= len(fields) <= len(usual) + 1 and 2 * meanings.count(UNKNOWN) < len(meanings)


def _meaning_among_numbers(field: str) -> int:
    return 0 if number_of(symbol_of(field)) is not None else meaning_of_field(field)


def looks_like_a_row(text: str) -> bool:
    """Whether a line is made of numbers or of known symbols, rather than words."""
    sample = text.strip(PADDING)[:_SAMPLE]
    if not sample or _RULE.fullmatch(sample):
        return False
    if _is_numbers(Line(0, sample)):
        return True
    fields = re.split(f"[{PADDING}]+", sample)
    whole = fields[:-1] if len(sample) == _SAMPLE else fields
    if len(fields) > 1 and all(
        meaning_of_field(field) != UNKNOWN or field.upper() in COMPASS for field in whole
    ):
        return True
    characters = "".join(fields)
    stands_apart = len(fields) > 1 or 2 * sum(map(str.isalpha, characters)) >= len(characters)
    if stands_apart and any(map(_is_word, re.findall(r"[^\W\d_]{3,}|(?<= )[a-z]{2}(?= )", sample))):
        return False
    return 2 * sum(character in _ROW_CHARACTERS for character in characters) > len(characters)


def _is_word(letters: str) -> bool:
    return not _NOT_A_WORD.fullmatch(letters) or bool(re.fullmatch("[A-Z][a-z]*[aeu][a-z]*", letters[:20]))


def _is_size_line(line: Line, rows: Lines) -> bool:
    """Whether this is a line such as `10 11`, which a table of 0 and 1 could mistake for its first row."""
    size = re.fullmatch(r"([1-9][0-9]{0,8})(?:[ x,;\t]+([1-9][0-9]{0,8}))?", line.text.strip(PADDING))
    if not size or len(rows) < 2 or str(len(rows)) not in size.groups():
        return False
    if size[2] is not None and len(_fields(rows[0])) == 2:
        return "2" in size.groups() and not any(re.search("[2-9]", row.text) for row in rows[:_SAMPLE])
    return len(rows[0].text) > len(line.text)
