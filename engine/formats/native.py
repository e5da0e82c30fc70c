"""`.gridreach`: a versioned header, then a line a row with two hexadecimal digits a cell.

Version 2 adds a line for each named question. Version 3 writes floor that has no arrows as two dots, where
00 would be a wall. A grid is written in the lowest version that holds it.
"""

import re
from itertools import takewhile
from typing import IO

import numpy as np

from engine.errors import GridError
from engine.floor import floor_of, has_bare_floor, linked
from engine.formats.bands import bands
from engine.formats.gathered import Gathered
from engine.formats.header import Header, check_row_count, split_header, wrong_row_length
from engine.formats.limits import check_size
from engine.formats.quoting import quoted
from engine.formats.reading import ENDS, Reading, located
from engine.formats.text import Line, Lines, batches, code_points, remade, unexpected
from engine.formats.titles import quote_title, unquote_title
from engine.grid import Cell, Grid, NamedQuestion, checked_cell, checked_question
from engine.runtime.monitor import Monitor

VERSION = 3
BARE_FLOOR = ".."

_CELL = r"(-?[0-9]{1,18})\s*[,;]\s*(-?[0-9]{1,18})"
_QUESTION = re.compile(rf"\s*question\s+{_CELL}\s+{_CELL}\s+(yes|no|\?)\s+(.+)", re.IGNORECASE)
_EXPECTED = {"yes": True, "no": False, "?": None}


def read(lines: Lines, reading: Reading) -> Grid:
    reading.layout.rows, reading.marked_ends = lines, set(ENDS)
    version = _version(split_header(lines, ["gridreach"], "gridreach"))
    lines, questions = _without_questions(lines[1:])
    if questions and version < 2:
        raise GridError(f"line {questions[0].number}: a file with questions must start with 'gridreach 2'")
    header = split_header(lines, ["title", "width", "height", "source", "target", "cells"], "cells")
    if "cells" not in header.fields and header.rows:
        number, text = header.rows[0][:2]
        raise GridError(
            f"line {number}: expected title, width, height, source, target or cells: {quoted(text)}"
        )
    width, height = header.size("width", "height")
    check_row_count(header.rows, height)
    packed, dotted = Gathered(np.uint8), Gathered(bool)
    rows: Lines
    for _, rows in batches(header.rows, reading.monitor):
        if version >= 3:
            rows, dots = _without_dots(rows)
            dotted.add(dots, width * height)
        packed.add(b"".join(_row_bytes(row, width) for row in rows), width * height)
    grid = Grid(packed.cells.reshape(height, width))
    if version >= 3:
        grid.walls = ~(linked(grid.bits) | dotted.cells.reshape(height, width))
    grid.source, grid.target = _end(grid, header, "source"), _end(grid, header, "target")
    if title := header.fields.get("title"):
        with located(f"line {title.number}"):
            grid.title = unquote_title(title.text)
    grid.questions = tuple(_question(grid, line) for line in questions)
    return grid


def write(grid: Grid, file: IO[bytes], monitor: Monitor) -> None:
    check_size(grid.width, grid.height)
    bare = floor_of(grid) > linked(grid.bits) if has_bare_floor(grid) else None
    file.write("\n".join([*header_lines(grid, bare is not None), "cells\n"]).encode())
    for rows in bands(grid.bits, "Writing rows", monitor):
        text = bytearray(grid.bits[rows].tobytes().hex("\n", grid.width).encode() + b"\n")
        if bare is not None:
            digits = np.frombuffer(text, np.uint8).reshape(-1, 2 * grid.width + 1)
            digits[:, :-1:2][bare[rows]] = digits[:, 1::2][bare[rows]] = ord(".")
        file.write(text)


def header_lines(grid: Grid, has_dots: bool) -> list[str]:
    header = [f"gridreach {3 if has_dots else 2 if grid.questions else 1}"]
    if grid.title:
        header.append(f"title {quote_title(grid.title)}")
    header += [f"width {grid.width}", f"height {grid.height}"]
    for role, cell in (("source", grid.source), ("target", grid.target)):
        if cell is not None:
            header.append(f"{role} {cell[0]},{cell[1]}")
    words = {expected: word for word, expected in _EXPECTED.items()}
    for number, question in enumerate(grid.questions, 1):
        with located(f"question {number}"):
            name, (sx, sy), (tx, ty), expected = checked_question(grid, question)
        header.append(f"question {sx},{sy} {tx},{ty} {words[expected]} {quote_title(name)}")
    return header


def _version(header: Header) -> int:
    version = header.whole_number("gridreach")
    place = f"line {header.fields['gridreach'].number}"
    if version > VERSION:
        raise GridError(
            f"{place}: this file has format version {version}, from a newer gridreach; "
            f"this one reads up to version {VERSION}, so upgrade it to open the file"
        )
    if version < 1:
        raise GridError(f"{place}: there is no format version {version}")
    return version


def _without_questions(lines: Lines) -> tuple[Lines, Lines]:
    """The other lines, and the questions: the only key that can come many times."""
    header = takewhile(lambda line: not _has_key(line, "cells"), lines)
    questions = {line.number: line for line in header if _has_key(line, "question")}
    others = remade(lines, lambda lines: (line for line in lines if line.number not in questions))
    return others, list(questions.values())


def _has_key(line: Line, key: str) -> bool:
    return line.text.lstrip()[: len(key)].lower() == key


def _question(grid: Grid, line: Line) -> NamedQuestion:
    with located(f"line {line.number}"):
        fields = _QUESTION.fullmatch(line.text)
        if not fields:
            raise GridError(
                f"expected 'question X,Y X,Y', then yes, no or ?, and a name: {quoted(line.text)}"
            )
        sx, sy, tx, ty = map(int, fields.groups()[:4])
        name, expected = unquote_title(fields[6]), _EXPECTED[fields[5].lower()]
        return checked_question(grid, NamedQuestion(name, (sx, sy), (tx, ty), expected))


def _without_dots(rows: Lines) -> tuple[Lines, bytes]:
    """The rows with 00 for each cell of bare floor, and a byte a cell that says which those were."""
    points = code_points("".join("".join(row.text.split()) for row in rows))
    is_dot = points[: len(points) // 2 * 2].reshape(-1, 2) == ord(".")
    if not np.array_equal(is_dot[:, 0], is_dot[:, 1]):
        for row in rows:
            if not re.fullmatch(r"(\s*+([^.\s]{2}|\.\.))*+", row.text):
                raise GridError(f"line {row.number}: a cell is two hexadecimal digits, or two dots")
    return [row._replace(text=row.text.replace(BARE_FLOOR, "00")) for row in rows], is_dot[:, 0].tobytes()


def _row_bytes(row: Line, width: int) -> bytes:
    try:
        cells = bytes.fromhex(row.text)
    except ValueError:
        if stray := re.search(r"[^0-9a-fA-F \t]", row.text):
            raise unexpected(row, stray.start(), "a hexadecimal digit") from None
        raise GridError(
            f"line {row.number}: a cell has one digit, not two; the row may be cut short"
        ) from None
    if len(cells) != width:
        raise wrong_row_length(row, len(cells), width)
    return cells


def _end(grid: Grid, header: Header, role: str) -> Cell | None:
    if role not in header.fields:
        return None
    number, text = header.fields[role][:2]
    with located(f"line {number}"):
        cell = re.fullmatch(_CELL, text)
        if not cell:
            raise GridError(f"the {role} must be a cell X,Y, not {quoted(text)}")
        return checked_cell(grid, (int(cell[1]), int(cell[2])), role)
