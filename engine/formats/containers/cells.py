"""Splitting typed rows into cells, whether they are packed, spaced out or a spreadsheet's fields."""

import re
from array import array
from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from operator import or_

import numpy as np

from engine.errors import GridError
from engine.formats.containers import sheet
from engine.formats.gathered import Gathered
from engine.formats.limits import check_filled_size, check_size
from engine.formats.reading import Reading
from engine.formats.symbols import (
    DOT,
    ONE,
    TABLE_MEANING_OF,
    UNKNOWN,
    WALL,
    ZERO,
    is_compass,
    meaning_of_field,
    number_of,
    symbol_of,
)
from engine.formats.table import Coder, Table
from engine.formats.text import Lines, Spot, batches, checked_width, watched

_SAMPLE_ROWS, _SAMPLE_FIELDS = 200, 200
_LABELS = ((0, ""), (1, ""), (1, "V"), (1, "X"))  # as pandas and R number them


def split_cells(rows: Lines, reading: Reading) -> Table:
    """The table of these rows, split at a delimiter, at spaces or into characters, as they suggest."""
    if delimiter := delimiter_of(rows):
        return _separated(rows, delimiter, reading)
    sample = _sample(rows, " ")
    if is_compass(word for row in sample for word in row):
        return _separated(rows, " ", reading)
    if _is_spaced_out(rows) and not _are_labels(sample[0]) and not _are_numbers_in_columns(sample):
        return packed(rows, 2, reading)
    return _separated(rows, " ", reading) if _is_table(sample) else packed(rows, 1, reading)


def delimiter_of(rows: Lines) -> str | None:
    """What separates the fields. In a drawing, a comma or a quote can be a cell like any other."""
    delimiter = sheet.find_delimiter(rows)
    sample = [row.text for row in rows[:_SAMPLE_ROWS] if row.text]
    if delimiter is None:
        cells = [text.strip("|").split("|") for text in sample]
        is_barred = len({*map(len, cells)}) == 1 < len(cells[0])
        are_single = (len(cell.split()) == 1 and _is_one_cell(cell) for cell in cells[0])
        return "|" if is_barred and all(are_single) else None
    if len({*map(len, sample)}) == 1 and len({text.count(delimiter) for text in sample}) > 1:
        fields = (field for text in sample for field in text[:1000].split(delimiter))
        return delimiter if all(_is_one_cell(field.replace('"', "")) for field in fields) else None
    return delimiter


def _is_one_cell(field: str) -> bool:
    text = field.strip()
    is_word = text.isalpha() and text.islower() and len(set(text)) > 2
    return (
        len(text) < 2
        or is_word
        or meaning_of_field(text) != UNKNOWN
        or number_of(symbol_of(text)) is not None
    )


def _sample(rows: Lines, separator: str) -> list[list[str]]:
    return [sheet.fields(row, separator)[:_SAMPLE_FIELDS] for row in rows[:_SAMPLE_ROWS] if row.text]


def _are_numbers_in_columns(sample: list[list[str]]) -> bool:
    words = {word for row in sample for word in row}
    return len({*map(len, sample)}) == 1 and len(words) > 1 and all(map(str.isdigit, words))


def _is_spaced_out(rows: Lines) -> bool:
    """Whether every second column is empty. A lone `# #` does not count: it is a corridor."""
    if any(row.text[1::2].strip() for row in rows):
        return False
    return any(len(row.text) > 3 or re.search("[^# ]", row.text) for row in rows)


def _is_table(sample: list[list[str]]) -> bool:
    """Whether spaces separate the cells, rather than being cells themselves."""
    if max(map(len, sample)) < 2:
        return False
    if _are_labels(sample[0]):
        return True
    meanings = {word: meaning_of_field(word) for row in sample for word in row}
    if strange := [word for word, meaning in meanings.items() if meaning == UNKNOWN and len(word) > 1]:
        if all(re.fullmatch("[01]+", word) for word in meanings):  # 0 and 100, or digits among spaces
            return (
                len({*map(len, sample)}) == 1 and "0" in meanings and all(word[0] == "1" for word in strange)
            )
        if any(all(map(TABLE_MEANING_OF.get, word[:20])) and not _is_one_cell(word) for word in strange):
            return False  # several cells with no space between them
        if 2 * sum(map(_is_one_cell, strange)) < len(strange) and len({*map(len, sample)}) > 1:
            return False  # likewise, in symbols that we do not know
    used = reduce(or_, meanings.values())
    return not used & WALL or bool(used & (DOT | ZERO | ONE))


def packed(rows: Lines, step: int, reading: Reading) -> Table:
    """The table in which every `step`th character of a row is a cell."""
    width = checked_width(rows, step)
    coder = Coder(lambda point: symbol_of(chr(point)))
    codes = np.empty((len(rows), width), np.uint16)
    for top, batch in batches(rows, reading.monitor, width):
        text = "".join(row.text[::step].ljust(width) for row in batch)
        encoding, kind = ("ascii", "u1") if text.isascii() else ("utf-32-le", "<u4")
        points = np.frombuffer(text.encode(encoding, "replace"), kind)
        codes[top : top + len(batch)] = coder.of_values(points).reshape(-1, width)
    table = Table(codes, coder.spellings, "characters", reading.monitor, lambda x, y: rows[y].place(x * step))
    table.spot = lambda x, y: rows[y].spot(x * step)
    return table


def _separated(rows: Lines, separator: str, reading: Reading) -> Table:
    rows, skipped = _without_labels(rows, separator, reading)
    fields = (sheet.fields(row, separator)[skipped:] for row in watched(rows, reading.monitor))
    table = of_fields(fields, len(rows), reading)
    # A spreadsheet leaves empty columns on either side.
    used = np.flatnonzero(~table.mask("").all(axis=0)).tolist()
    if not used:
        raise GridError("there is no grid: every field is empty")
    table.codes, first = table.codes[:, used[0] : used[-1] + 1], skipped + used[0]
    table.place = lambda x, y: f"line {rows[y].number}, field {first + x + 1}"
    table.spot = spot_among(
        lambda y: sheet.field_spots(rows[y], separator) or [rows[y].spot(0, 0)], separator, first
    )
    return table


def spot_among(
    spots: Callable[[int], list[Spot]], separator: str, skipped: int = 0
) -> Callable[[int, int], Spot]:
    """A table's `spot`, given where the fields of each row stand."""
    of_row = lru_cache(1)(spots)

    def spot(x: int, y: int) -> Spot:
        row = of_row(y)
        if (missing := skipped + x + 1 - len(row)) <= 0:
            return row[skipped + x]
        return Spot(row[-1].line, row[-1].end, row[-1].end, missing, separator)

    return spot


def of_fields(rows: Iterable[list[str]], height: int, reading: Reading) -> Table:
    """The table of `height` rows of fields. Short rows are filled with blanks."""
    coder, flat, lengths, width = Coder(), Gathered(np.uint16), array("I"), 1
    for fields in rows:
        check_size(width := max(width, len(fields)), height)
        flat.add(coder.of_fields(fields), width * height)
        lengths.append(len(fields))
    check_filled_size(width, height, len(flat.cells))
    codes, blank = flat.cells, coder.code("")
    if len(codes) < width * height:
        given, codes = codes, np.full((height, width), blank, np.uint16)
        codes[np.arange(width) < np.array(lengths)[:, None]] = given
    return Table(codes.reshape(height, width), coder.spellings, "fields", reading.monitor)


def _are_labels(fields: list[str]) -> bool:
    labels = [field.strip() for field in fields[:_SAMPLE_FIELDS] if field.strip()]
    counts = ([f"{prefix}{first + index}" for index in range(len(labels))] for first, prefix in _LABELS)
    letters = [chr(ord("A") + index) for index in range(len(labels))]
    return (len(labels) > 1 and labels != ["0", "1"] and labels in counts) or (
        len(labels) > 2 and list(map(str.upper, labels)) == letters
    )


def _without_labels(rows: Lines, separator: str, reading: Reading) -> tuple[Lines, int]:
    """The rows without a first one that labels the columns, and how many fields label each row."""
    sample = _sample(rows, separator)
    others = {symbol_of(field) for row in sample[1:] for field in row[1:]}
    # In a table of flow codes, a short row such as 1 2 3 may be cells rather than labels.
    has_codes = any(number_of(symbol) is not None for symbol in others - {"0", "1"})
    has_codes |= bool(re.search("[2-9]", reading.options.named_characters + (reading.options.coding or "")))
    has_corner = not sample[0][0].strip() or len(sample[0]) + 1 == len(sample[-1])

    def label(fields: list[str]) -> bool:
        is_sure = not has_codes or has_corner or len(fields) > 9 or not fields[0].strip().isdigit()
        return _are_labels(fields) and (is_sure or (len(fields) > 4 and fields[0].strip() == "0"))

    if len(rows) > 1 and label(sample[0]):
        reading.note(f"Line {rows[0].number} labels the columns, so it was not read as cells.")
        rows, sample = rows[1:], sample[1:]
    if label([row[0] for row in sample if row]):
        reading.note("The first column labels the rows, so it was not read as cells.")
        return rows, 1
    return rows, 0
