"""What a checked program reads, as a grid with its ends. `engine.cases.forms` writes these forms."""

import json
import re
from typing import Any

import numpy as np

from engine.arrays import Bits
from engine.errors import GridError
from engine.formats.limits import check_size
from engine.formats.quoting import quoted
from engine.formats.reading import Reading, located
from engine.formats.text import Line, Lines
from engine.grid import Grid, checked_cell
from engine.links import side_links
from engine.wording import counted

_STARTS = {  # patterns for a form's first two lines
    "json": (r'\{(?=.*"width")(?=.*"cells").*', r".*"),
    "text": (r"[0-9]+\s+[0-9]+", r"[0-9]+(\s+[0-9]+){3}"),
    "rows": (r"[0-9]+\s+[0-9]+", r"[#.ST]+"),
    "edges": (r"[0-9]+(\s+[0-9]+){3}", r"([0-9]+\s+[0-9]+)?"),
}
_JSON_START = re.compile(r'\{"name": ".*", "width": ([0-9]+), "height": ([0-9]+), "cells": \[\[')


def form_of(lines: Lines) -> str | None:
    """The form that these lines start like."""
    texts = [*(line.text[:1000].strip() for line in lines[:2]), "", ""]
    return next((form for form, start in _STARTS.items() if all(map(re.fullmatch, start, texts))), None)


def is_likely(head: Lines, reading: Reading) -> bool:
    """A `.in` file need only start like a case. Under another name, its rows must bear the size out."""
    form = None if reading.options.describe_cells else form_of(head)
    is_named = reading.path is not None and reading.path.suffix.lower() == ".in"
    if form == "json":
        return is_named or bool(_JSON_START.match(head[0].text[:1000]))
    if form != "text":
        return is_named and (form == "edges" or (form == "rows" and _are_our_rows(head)))
    size, rows = head[0].text.split(), [line.text.split() for line in head[2:]]
    if rows and not rows[0][0].isdigit():
        return False
    # No arrow of ours leaves the grid, so a 1 in the last column of 0s and 1s is another judge's wall.
    if all({*row} <= {"0", "1"} for row in rows) and any(row[-1] == "1" for row in rows):
        return False
    return is_named or {(str(len(row)), str(len(rows))) for row in rows} == {tuple(size)}


def _are_our_rows(head: Lines) -> bool:
    """Other judges' mazes start alike, but have other signs, no ends, or the width first.

    They are read as text mazes, and so are ours if an end lies beyond the first lines.
    """
    signs = "".join(line.text.strip() for line in head[1:])
    size, width = head[0].text.split(), str(len(head[1].text.strip()))
    has_the_width_first = size[0] == width != size[1]
    return not signs.strip("#.ST") and "S" in signs and "T" in signs and not has_the_width_first


def read(lines: Lines, reading: Reading) -> Grid:
    form = form_of(lines)
    reading.meaning = "walls" if form == "rows" else "arrows"
    return grid_of(lines)


def grid_of(lines: Lines) -> Grid:
    form = form_of(lines)
    if form == "edges":
        raise GridError(
            "this is a test case as a list of edges, which does not give the grid's width; "
            "write the cases in the form text or rows to open them"
        )
    if form == "json":
        if lines[1:]:
            raise GridError(
                f"this is a suite of {len(lines):,} test cases; write them to a folder to open one"
            )
        if size := _JSON_START.match(lines[0].text[:1000]):
            check_size(int(size[1]), int(size[2]))
        return from_fields(json_fields(lines[0].text))
    return _from_rows(lines) if form == "rows" else _from_text(lines)


def json_fields(text: str) -> dict[str, Any]:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        place = f"column {error.colno}: " if isinstance(error, json.JSONDecodeError) else ""
        raise GridError(
            f"{place}this is not a case in JSON, or it is cut short: {quoted(text.strip())}"
        ) from None
    if not isinstance(fields, dict):
        raise GridError(f"a case is a JSON object, not {quoted(text.strip())}")
    return fields


def from_fields(fields: dict[str, Any]) -> Grid:
    name, rows = field(fields, "name", str, "a string"), field(fields, "cells", list, "a list of rows")
    width, height = (field(fields, key, int, "a whole number") for key in ("width", "height"))
    grid = Grid(_checked_cells(rows, width, height), title=name)
    grid.source, grid.target = (
        checked_cell(grid, field(fields, end, list, "[x, y]"), end) for end in ("source", "target")
    )
    return grid


def field(fields: dict[str, Any], key: str, kind: type, described: str) -> Any:
    if key not in fields:
        raise GridError(f"the case has no {key!r}")
    if type(fields[key]) is not kind:
        raise GridError(f"{key!r} must be {described}, not {quoted(json.dumps(fields[key]))}")
    return fields[key]


def _from_text(lines: Lines) -> Grid:
    width, height = _numbers(lines[0], 2, "the width and the height")
    if len(lines) < 2:
        raise GridError(f"line {lines[0].number}: the file ends before the source and the target")
    sx, sy, tx, ty = _numbers(lines[1], 4, "the source and the target")
    check_size(width, height)
    rows = [_numbers(line, width, "a row") for line in lines[2 : 2 + height]]
    _check_height(len(lines) - 2, width, height)
    grid = Grid(_checked_cells(rows, width, height))
    with located(f"line {lines[1].number}"):
        grid.source = checked_cell(grid, (sx, sy), "source")
        grid.target = checked_cell(grid, (tx, ty), "target")
    return grid


def _from_rows(lines: Lines) -> Grid:
    height, width = _numbers(lines[0], 2, "the height and the width")
    _check_height(len(lines) - 1, width, height)
    for line in lines[1:]:
        if len(row := line.text.strip()) != width or row.strip("#.ST"):
            raise GridError(
                f"line {line.number}: expected a row of {width:,} of #, ., S and T: {quoted(row)}"
            )
    signs = "".join(line.text.strip() for line in lines[1:])
    for sign in "ST":
        if (count := signs.count(sign)) != 1:
            raise GridError(f"the rows must have one {sign}, but they have {count:,}")
    walls = np.frombuffer(signs.encode(), np.uint8).reshape(height, width) == ord("#")
    (sy, sx), (ty, tx) = (divmod(signs.index(sign), width) for sign in "ST")
    return Grid(side_links(~walls), (sx, sy), (tx, ty), walls=walls)


def _numbers(line: Line, count: int, what: str) -> list[int]:
    words = line.text.split()
    if len(words) != count or re.search(r"[^0-9\s]|[0-9]{10}", line.text):
        raise GridError(
            f"line {line.number}: expected {what}, as {counted(count, 'whole number')}: {quoted(line.text)}"
        )
    return list(map(int, words))


def _check_height(rows: int, width: int, height: int) -> None:
    check_size(width, height)
    if rows != height:
        raise GridError(f"the height is {height}, but the cells have {counted(rows, 'row')}")


def _checked_cells(rows: list[Any], width: int, height: int) -> Bits:
    _check_height(len(rows), width, height)
    bits = Grid.from_array(rows).bits
    if bits.shape[1] != width:
        raise GridError(f"the width is {width}, but a row has {counted(bits.shape[1], 'cell')}")
    return bits
