"""The fields of lines that a spreadsheet saved as CSV or TSV."""

import csv
from itertools import zip_longest

from engine.errors import GridError
from engine.formats.header import PADDING
from engine.formats.limits import check_filled_size
from engine.formats.text import Line


def find_delimiter(lines: list[Line]) -> str | None:
    """The separator that these lines use, if any. A comma comes last, since it may be a decimal mark."""
    for delimiter in "\t;,":
        if any(delimiter in line.text for line in lines):
            return delimiter
    return "," if any('"' in line.text for line in lines) else None


def fields(line: Line, delimiter: str) -> list[str]:
    if '"' not in line.text:
        return line.text.split(delimiter)
    try:
        return next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise GridError(f"line {line.number}: {error}") from error


def is_one_column(lines: list[Line], delimiter: str) -> bool:
    """Whether this is what a spreadsheet makes of pasted text: each whole line in one field."""
    return not any(delimiter in line.text.strip(PADDING) for line in lines)


def as_drawn(lines: list[Line], delimiter: str) -> list[Line]:
    """The lines as the spreadsheet shows them: fields side by side, each column as wide as it needs."""
    rows = [fields(line, delimiter) for line in lines]
    check_filled_size(max(map(len, rows)), len(rows), sum(map(len, rows)))
    widths = [max(1, *map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    check_filled_size(sum(widths), len(rows), sum(len(line.text) for line in lines))
    drawn = ("".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return [Line(line.number, text) for line, text in zip(lines, drawn, strict=True) if text]
