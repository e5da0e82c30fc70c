"""Headers of `key value` lines, as in .gridreach files, Moving AI maps and ESRI rasters."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from engine.errors import GridError
from engine.formats.limits import check_size
from engine.formats.quoting import quoted
from engine.formats.reading import located
from engine.formats.text import Line, Lines, remade
from engine.wording import counted

_FIELD = re.compile(r"[\s\"]*([A-Za-z_]+)\"?(?:[\s:=,;]+|$)(.*)")
PADDING = ' \t,;"'  # what indentation and spreadsheets put around a value


@dataclass
class Header:
    fields: dict[str, Line]  # by lower-case key; the text is the value alone
    rows: Lines  # the lines after the header

    def whole_number(self, key: str) -> int:
        if key not in self.fields:
            place = f"line {self.rows[0].number}: " if self.rows else ""
            raise GridError(f"{place}the header ends without a '{key}' line")
        number, value = self.fields[key][:2]
        digits = re.fullmatch(r"([0-9]{1,30})(?:\.0*)?", value.strip(PADDING))
        if not digits:
            raise GridError(f"line {number}: {key} must be a whole number, 1 or more, not {quoted(value)}")
        return int(digits[1])

    def size(self, width_key: str, height_key: str) -> tuple[int, int]:
        width, height = self.whole_number(width_key), self.whole_number(height_key)
        with located(f"line {max(self.fields[width_key].number, self.fields[height_key].number)}"):
            check_size(width, height)
        return width, height


def written(lines: Lines) -> Lines:
    """Without the lines that have only padding, as a spreadsheet's empty rows do."""
    kept = remade(lines, lambda lines: (line for line in lines if line.text.lstrip(PADDING)))
    return kept if len(kept) < len(lines) else lines


def split_header(lines: Lines, keys: Collection[str], last_key: str | None = None) -> Header:
    """The header ends after `last_key`, or before the first line that starts with none of `keys`."""
    fields: dict[str, Line] = {}
    for line in lines:
        field = _FIELD.match(line.text)
        if not field or (key := field[1].lower()) not in keys:
            break
        if key in fields:
            raise GridError(f"line {line.number}: '{key}' was already given on line {fields[key].number}")
        fields[key] = Line(line.number, field[2])
        if key == last_key:
            break
    return Header(fields, lines[len(fields) :])


def check_row_count(rows: Lines, height: int) -> None:
    if len(rows) > height:
        raise GridError(f"line {rows[height].number}: one row more than the header's height of {height}")
    if len(rows) < height:
        place = f"line {rows[-1].number}: " if rows else ""
        raise GridError(
            f"{place}the file ends after {counted(len(rows), 'row')}, but the header promises {height:,}; "
            "it may have been cut short"
        )


def wrong_row_length(row: Line, found: int, expected: int, unit: str = "cell") -> GridError:
    return GridError(
        f"line {row.number}: the row has {counted(found, unit)}, but the header calls for {expected:,}"
    )
