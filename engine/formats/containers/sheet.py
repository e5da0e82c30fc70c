"""The fields of lines that a spreadsheet saved as CSV or TSV. The delimiter " " is any run of spaces."""

import csv
import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, zip_longest

from engine.errors import GridError
from engine.formats.header import PADDING
from engine.formats.limits import check_filled_size
from engine.formats.text import Line, Lines, Spot, remade


def find_delimiter(lines: Lines) -> str | None:
    """The separator that these lines use, if any. A comma comes last, since it may be a decimal mark."""
    found = {sign for line in lines for sign in '\t;,"' if sign in line.text}
    return next((sign for sign in "\t;," if sign in found), "," if found else None)


def fields(line: Line, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.text.split()
    if '"' not in line.text:
        return line.text.split(delimiter)
    try:
        return next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise GridError(f"line {line.number}: {error}") from error


def field_spots(line: Line, delimiter: str) -> list[Spot]:
    """Where each field stands, with its quotes but without the spaces round it."""
    if delimiter == " ":
        return line.spots(line.text.split())
    spots = []
    for start, end in _field_spans(line, delimiter):
        field = line.text[start:end]
        start += len(field) - len(field.lstrip()) if field.strip() else len(field) > 1
        spots.append(line.spot(start, start + len(field.strip()) if field.strip() else min(start + 1, end)))
    return spots


def _field_spans(line: Line, delimiter: str) -> list[tuple[int, int]]:
    field = re.compile(f'( *+"([^"]|"")*+"?)?[^{delimiter}]*+')
    spans, start = [], 0
    while start <= len(line.text) and (found := field.match(line.text, start)):
        spans.append(found.span())
        start = found.end() + 1
    return spans


def is_one_column(lines: Lines, delimiter: str) -> bool:
    """Whether this is what a spreadsheet makes of pasted text: each whole line in one field."""
    return not any(delimiter in line.text.strip(PADDING) for line in lines)


def as_drawn(lines: Lines, delimiter: str) -> Lines:
    """The lines as the spreadsheet shows them: fields side by side, each column as wide as it needs."""
    widths: list[int] = []
    given = 0
    for line in lines:
        lengths = [len(field) for field in fields(line, delimiter)]
        widths[: len(lengths)] = map(max, zip_longest(lengths, widths[: len(lengths)], fillvalue=0))
        given += len(line.text)
    widths = [max(width, 1) for width in widths]
    check_filled_size(sum(widths), len(lines), given)
    starts = list(accumulate(widths[:-1], initial=0))

    def spot(line: Line, column: int) -> Spot:
        index, spans = bisect_right(starts, column) - 1, _field_spans(line, delimiter)
        if index >= len(spans):
            return line.spot(len(line.text))._replace(missing=index + 1 - len(spans), separator=delimiter)
        start, end = spans[index]
        if (field := line.text[start:end]).lstrip(" ").startswith('"'):
            start, end = start + field.index('"') + 1, start + field.rindex('"')
        at = start + column - starts[index]
        return line.spot(at) if at < end else line.spot(end, end)._replace(missing=at + 1 - end)

    def drawn(lines: Lines) -> Iterator[Line]:
        for line in lines:
            if text := "".join(map(str.ljust, fields(line, delimiter), widths)).rstrip():
                yield Line(line.number, text, source=partial(spot, line))

    return remade(lines, drawn)
