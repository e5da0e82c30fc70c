"""Lists that have no rows of their own, and sizes that a text states beside its grid."""

import math
import re
from bisect import bisect_right
from dataclasses import replace
from itertools import accumulate

import numpy as np

from engine.errors import GridError
from engine.formats.header import PADDING
from engine.formats.quoting import quoted
from engine.formats.reading import AmbiguousInput, Reading
from engine.formats.table import Table
from engine.formats.text import Lines
from engine.grid import Cell
from engine.notes import Advice, Note, Setting
from engine.wording import counted

# As in `"width": 5`, `MAP_COLS = 5`, `gridWidth=5` or `#define W 5`, but not a tile's or a screen's width.
_OF_THE_GRID = r"(?i)(?<![a-z_])(?:(?:map|grid|maze|level|board|num|n)_?)?"
_STATED = _OF_THE_GRID + r"(?:{})[\"']?(?:\s*+[:=])?\s*+(?<!\w)([0-9]{{1,9}})\b(?!\.)"
_WIDTH, _HEIGHT = (re.compile(_STATED.format(words)) for words in ("width|cols|columns|w", "height|rows|h"))
# Both at once, the height first: `reshape(7, 9)`, `"shape": [7, 9]` or `int map[7][9] =`.
_SHAPE = re.compile(
    r"shape[\"':=\s]*+[(\[]++\s*+(-?[0-9]++),\s*+(-?[0-9]++)\s*+[)\]]"
    r"|\b(?!char\b)\w++ ++\w++\[([0-9]++)\]\[([0-9]++)\] *+="  # a row of char has room for a null too
)
_NUMBERS = re.compile(f"[{PADDING}]*+[0-9]{{1,9}}(?:[{PADDING}x×]++[0-9]{{1,9}}){{0,5}}[{PADDING}]*+")
_MOST_CHOICES = 6
_WRAPPED_AT = 18  # numbers: a printer may have ended a line of as many, so it shows no row
_GIVES_THE_WIDTH = Advice(Setting("columns"), " gives another width")


def folded(table: Table, reading: Reading, beside: Lines = ()) -> Table:
    """A flat list in rows, as wide as the user says, or the lines `beside` it. Otherwise it is asked."""
    lengths = _row_lengths(table)
    count, reading.is_flat = sum(lengths), True
    columns = reading.obey("columns") or _likely_columns(lengths, table.kind != "array", beside, reading)
    if count % columns:
        raise GridError(
            Note(
                reading.options.setting("columns"), f" does not cut {counted(count, 'cell')} into whole rows"
            )
        )
    starts, place, spot = list(accumulate(lengths, initial=0)), table.place, table.spot

    def before(x: int, y: int) -> Cell:
        row = bisect_right(starts, y * columns + x) - 1
        return y * columns + x - starts[row], row

    cells = table.codes
    if count < cells.size:
        cells = cells[np.arange(cells.shape[1]) < np.array(lengths)[:, None]]
    return replace(
        table,
        codes=cells.reshape(-1, columns),
        place=place if table.kind == "array" else lambda x, y: place(*before(x, y)),
        spot=(lambda x, y: spot(*before(x, y))) if spot else None,
        blanks_are_cells=True,
    )


def _likely_columns(lengths: list[int], is_typed: bool, beside: Lines, reading: Reading) -> int:
    count, text = sum(lengths), "\n".join(line.text for line in beside)
    columns = _stated(_WIDTH, text) or count // (_stated(_HEIGHT, text) or count + 1)
    if columns and count % columns == 0:
        how = f"was cut into rows of {columns:,}, by the size beside it"
    elif columns or not is_typed:
        raise _ask(count, columns)
    elif len(lengths) == 1:
        columns, how = count, "was read as one row"
    elif len(set(lengths)) == 1 and (1 < lengths[0] < _WRAPPED_AT or lengths[0] == len(lengths)):
        columns, how = lengths[0], "was read as it is laid out, a row a line"
    else:
        raise _ask(count, columns)
    reading.doubt(f"The list has no rows inside it, so it {how}", _GIVES_THE_WIDTH)
    return columns


def doubt_stated_size(above: Lines, shape: tuple[int, ...], reading: Reading, below: Lines = ()) -> None:
    """Add a doubt if the lines beside a grid give another size. Bare numbers count only above it."""
    height, width = shape
    wrong = [
        line
        for line in [*above, *below]
        if _stated(_WIDTH, line.text) not in (0, width) or _stated(_HEIGHT, line.text) not in (0, height)
    ]
    numbers = {
        line: [*map(int, re.findall("[0-9]+", line.text))] for line in above if _NUMBERS.fullmatch(line.text)
    }
    pairs = {line: stated for line, stated in numbers.items() if len(stated) > 1}
    if pairs and not any({width, height} <= set(stated) for stated in pairs.values()):
        wrong += [line for line, stated in pairs.items() if 0 not in stated]
        reading.is_flat |= any(math.prod(stated) == width * height for stated in pairs.values())
    elif not pairs and not any(stated[0] in shape for stated in numbers.values()):
        wrong += [line for line, stated in numbers.items() if stated[0] > 1]
    if wrong:
        reading.doubt(
            f"Line {wrong[0].number}, {quoted(wrong[0].text.strip())}, seems to give a size, but the grid "
            f"was read as {width}x{height} cells",
            *[_GIVES_THE_WIDTH] * reading.is_flat,
        )


def _row_lengths(table: Table) -> list[int]:
    """Without the blanks that fill out short lines."""
    height, width = table.codes.shape
    if table.blanks_are_cells or "" not in table.spellings:
        return [width] * height
    is_written = ~table.mask("")
    lengths: list[int] = ((width - is_written[:, ::-1].argmax(axis=1)) * is_written.any(axis=1)).tolist()
    return lengths


def _stated(side: re.Pattern[str], text: str) -> int:
    found = side.search(_SHAPE.sub(r" height \1\3 width \2\4 ", text))
    return int(found[1]) if found else 0


def _ask(count: int, stated: int) -> AmbiguousInput:
    """The widths that give the squarest grids come first."""
    short = (side for side in range(math.isqrt(count), 0, -1) if count % side == 0)
    widths = list(dict.fromkeys(width for side in short for width in (count // side, side)))[:_MOST_CHOICES]
    misfit = ", which the size beside it does not fit" * bool(stated)
    return AmbiguousInput(
        f"This is a flat list of {counted(count, 'cell')}{misfit}. How many are in a row?",
        "columns",
        [(str(width), f"{width}x{count // width} cells") for width in widths],
    )
