"""Our own text form: a line `arrows WxH`, then a table in which each cell lists the arrows that leave it."""

import io
import re
from typing import IO

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.bands import bands
from engine.formats.header import PADDING, check_row_count, written, wrong_row_length
from engine.formats.limits import check_size
from engine.formats.reading import ENDS, Reading, located
from engine.formats.symbols import ARROW_CHARACTERS, ARROWS, DOT, UNKNOWN, lookup_table
from engine.formats.text import Line, Lines, batches, code_points, unexpected
from engine.formats.titles import quote_title, unquote_title
from engine.grid import NE, NW, SE, SW, E, Grid, N, S, W
from engine.runtime.monitor import Monitor

HEADER = r"[\s\"]*arrows[\s,;\"]+([0-9]{1,30}) ?[x×] ?([0-9]{1,30})\b(.*)"

# The diagonals are the corners of a numeric keypad.
_WRITTEN = {"<": W, "^": N, "v": S, ">": E, "7": NW, "9": NE, "1": SW, "3": SE}
_SOURCE, _TARGET = 1 << 14, 1 << 15
_MEANINGS = lookup_table(
    {character: bits for bits, characters in ARROW_CHARACTERS.items() for character in characters}
    | _WRITTEN
    | dict.fromkeys(PADDING + "\n", 0)
    | {".": DOT, "S": _SOURCE, "s": _SOURCE, "T": _TARGET, "t": _TARGET}
)
SPELLINGS = ["".join(sign for sign, bit in _WRITTEN.items() if bits & bit) or "." for bits in range(256)]


def to_text(grid: Grid) -> str:
    """The grid as a `.txt` file has it, with every arrow, its ends and its title."""
    file = io.BytesIO()
    write(grid, file, Monitor())
    return file.getvalue().decode()


def read(lines: Lines, reading: Reading) -> Grid:
    width, height, title = _header(lines[0])
    lines = written(lines)
    rows = lines[1:]
    check_row_count(rows, height)
    reading.layout.rows, reading.marked_ends = lines, set(ENDS)
    bits, ends = [], {}
    for top, batch in batches(rows, reading.monitor):
        cells = _cells(batch, width)
        bits.append((cells & ARROWS).astype(np.uint8))
        for index in np.flatnonzero(cells >= _SOURCE)[:3].tolist():
            y, x = divmod(index, width)
            for letter, mark in (("S", _SOURCE), ("T", _TARGET)):
                if cells[index] & mark:
                    if letter in ends:
                        raise GridError(f"line {batch[y].number}: a second cell is marked {letter}")
                    ends[letter] = (x, top + y)
    return Grid(np.concatenate(bits).reshape(height, width), ends.get("S"), ends.get("T"), title)


def write(grid: Grid, file: IO[bytes], monitor: Monitor) -> None:
    check_size(grid.width, grid.height)
    title = f" {quote_title(grid.title)}" if grid.title else ""
    file.write(f"arrows {grid.width}x{grid.height}{title}\n".encode())
    marked = marked_cells(grid)
    most_arrows = max(
        int(np.bitwise_count(grid.bits[rows]).max()) for rows in bands(grid.bits, "Measuring", monitor)
    )
    # In a large grid a letter pushes the rest of its row along, rather than widen every column.
    widths = [len(text) for text in marked.values() if grid.width <= 100]
    pitch = max(1, most_arrows, *widths) + 1
    padded = np.array([text.ljust(pitch) for text in SPELLINGS], f"S{pitch}")
    for rows in bands(grid.bits, "Writing rows", monitor):
        texts = [row.tobytes() for row in padded.take(grid.bits[rows])]
        for (x, y), text in sorted(marked.items(), reverse=True):
            if rows.start <= y < rows.stop:
                row = texts[y - rows.start]
                cell = f"{text} ".ljust(pitch).encode()
                texts[y - rows.start] = row[: x * pitch] + cell + row[(x + 1) * pitch :]
        file.write(b"".join(text.rstrip() + b"\n" for text in texts))


def marked_cells(grid: Grid) -> dict[tuple[int, int], str]:
    marked: dict[tuple[int, int], str] = {}
    for letter, cell in (("T", grid.target), ("S", grid.source)):
        if cell is not None:
            x, y = cell
            marked[x, y] = letter + marked.get((x, y), SPELLINGS[grid.bits[y, x]])
    return marked


def header_match(line: Line) -> re.Match[str]:
    header = re.match(HEADER, line.text, re.IGNORECASE)
    assert header, "the format was recognised by this line"
    return header


def _header(line: Line) -> tuple[int, int, str]:
    header = header_match(line)
    width, height, rest = int(header[1]), int(header[2]), header[3].strip(" \t,;")
    with located(f"line {line.number}"):
        check_size(width, height)
        return width, height, "" if rest == '"' else unquote_title(rest)


def _cells(rows: Lines, width: int) -> Array:
    """The meanings of the rows' cells, in one flat array."""
    meanings = _MEANINGS.take(code_points("".join(f"\n{row.text}" for row in rows)))
    row_starts = np.cumsum([0, *(len(row.text) + 1 for row in rows)])
    if (unknown := meanings == UNKNOWN).any():
        index = int(np.argmax(unknown))
        y = int(np.searchsorted(row_starts, index)) - 1
        raise unexpected(rows[y], index - int(row_starts[y]) - 1, "an arrow (< ^ v > 7 9 1 3), a dot, S or T")
    is_sign = meanings != 0
    cell_starts = np.flatnonzero(is_sign[1:] > is_sign[:-1])
    counts = np.diff(np.searchsorted(cell_starts, row_starts))
    if (counts != width).any():
        y = int(np.argmax(counts != width))
        raise wrong_row_length(rows[y], int(counts[y]), width)
    return np.bitwise_or.reduceat(meanings, cell_starts)
