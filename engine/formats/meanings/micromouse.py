"""Micromouse mazes as numbers: `.num`, a line a cell, and `.maz`, a byte a cell.

Both count x and y from the bottom left, and give the walls in the order north, east, south, west.
"""

import math
import re
from itertools import chain
from typing import BinaryIO

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.header import PADDING, written
from engine.formats.limits import MAX_TITLE_LINES, check_filled_size
from engine.formats.meanings.wall_sums import joined_both_ways
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.text import Line, Lines, watched
from engine.formats.wall_bits import WallBits
from engine.grid import Grid

_WAYS_OUT = np.array(list(map(WallBits((1, 2, 4, 8)).ways_out, range(256))), np.uint8)
_WEST_WALLS = "".join(f"\\x{byte:02x}" for byte in range(256) if byte & 8)
# 16 or 32 cells a side, starting up the west wall, with a byte that text does not have.
SIGNATURE = rf"(?=[{_WEST_WALLS}]{{16}})(?=.*[\x01-\x08\x0e\x0f])(.{{256}}|.{{1024}})\Z"
_CELL = re.compile(
    f"[{PADDING}]*+" + f"[{PADDING}]++".join(["([0-9]{1,6})"] * 2 + ["([01])"] * 4) + f"[{PADDING}]*+"
)


def is_list(lines: Lines, reading: Reading) -> bool:
    """Whether each line names another cell, and together they fill a rectangle."""
    options = reading.options
    if not all(map(options.suits_any_file, options.given())):
        return False
    if not any(_CELL.fullmatch(line.text) for line in lines[:1000]):  # spares a long text a pass
        return False
    lines = _without_title(lines)
    if len(lines) < 5 or not all(_CELL.fullmatch(line.text) for line in lines):
        return False
    cells = _numbers(lines, reading)[:, :2]
    return len(np.unique(cells, axis=0)) == len(cells) == np.prod(cells.max(axis=0) + 1)


def read_list(lines: Lines, reading: Reading) -> Grid:
    reading.layout.rows = lines = _without_title(lines)
    numbers = _numbers(lines, reading)
    width, height = (numbers[:, :2].max(axis=0) + 1).tolist()
    check_filled_size(width, height, len(lines))
    places = numbers[:, 0] * height + numbers[:, 1]
    times = np.bincount(places, minlength=width * height)
    if (times != 1).any():
        place = int(np.argmax(times != 1))
        line = lines[int(np.flatnonzero(places == place)[-1]) if times[place] else -1]
        problem = "was given before" if times[place] else "is missing; the file may have been cut short"
        raise GridError(f"line {line.number}: the cell {place // height} {place % height} {problem}")
    walls = np.empty(width * height, np.uint8)
    walls[places] = numbers[:, 2:] @ (1, 2, 4, 8)
    return _grid(walls.reshape(width, height), reading)


def read_bytes(file: BinaryIO, reading: Reading) -> Grid:
    walls = np.frombuffer(file.read(1024), np.uint8)
    return _grid(walls.reshape(math.isqrt(len(walls)), -1), reading)


def _without_title(lines: Lines) -> Lines:
    firsts = (
        index for index, line in enumerate(lines[:MAX_TITLE_LINES]) if line.text.lstrip(PADDING)[:1].isdigit()
    )
    return written(lines[next(firsts, 0) :]) or lines


def _numbers(lines: Lines, reading: Reading) -> Array:
    fields = chain.from_iterable(map(_cell, watched(lines, reading.monitor)))
    return np.fromiter(map(int, fields), np.int64).reshape(-1, 6)


def _cell(line: Line) -> tuple[str, ...]:
    if cell := _CELL.fullmatch(line.text):
        return cell.groups()
    raise GridError(f"line {line.number}: a cell is x, y and four walls of 0 or 1, not {quoted(line.text)}")


def _grid(walls_by_column: Array, reading: Reading) -> Grid:
    walls = walls_by_column.T[::-1]
    grid = joined_both_ways(_WAYS_OUT.take(walls), reading)
    height, width = walls.shape
    x, y = (width - 1) // 2, (height - 1) // 2
    reading.note(
        f"As in a contest, the source is the bottom left cell, 0,{height - 1}, and the target is {x},{y} in "
        "the middle."
    )
    reading.meaning = "walls"
    grid.source, grid.target = (0, height - 1), (x, y)
    return grid
