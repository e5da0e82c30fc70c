"""The ASCII rasters of ESRI and of GRASS, which differ only in their headers."""

import math
import re
from array import array
from bisect import bisect_right
from functools import lru_cache, partial

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.gathered import Gathered
from engine.formats.header import PADDING, Header, split_header, wrong_row_length
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.symbols import NO_DATA, USUAL_NO_DATA, symbol_of
from engine.formats.table import Coder, Table
from engine.formats.text import Line, Lines, Spot, watched
from engine.wording import counted

_NO_DATA_KEYS = ("nodata_value", "nodata", "null")
_KEYS = (
    *("ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter"),
    *("cellsize", "dx", "dy", "nodata_value", "nodata", "byteorder"),
    *("north", "south", "east", "west", "rows", "cols", "null", "type", "multiplier"),
)


def read(lines: Lines, reading: Reading) -> Table:
    header = split_header(lines, _KEYS)
    width, height = header.size(*(("cols", "rows") if "north" in header.fields else ("ncols", "nrows")))
    _doubt_header(header, reading)
    declared = next((header.fields[key] for key in _NO_DATA_KEYS if key in header.fields), None)
    coder = Coder(partial(_symbol, no_data=_no_data(declared)))
    packed = Gathered(np.uint16)
    starts = array("q", [0])  # of the lines: the format lets a row run over several
    for row in watched(header.rows, reading.monitor):
        codes = coder.of_fields(_values(row.text))
        starts.append(starts[-1] + len(codes))
        if starts[-1] <= width * height:  # any more are only counted
            packed.add(codes, width * height)
    _check_count(header, np.diff(starts), width, height, reading)

    def line_and_value(x: int, y: int) -> tuple[Line, int]:
        index = bisect_right(starts, y * width + x) - 1
        return header.rows[index], y * width + x - starts[index]

    def place(x: int, y: int) -> str:
        line, value = line_and_value(x, y)
        return f"line {line.number}, value {value + 1}"

    @lru_cache(1)
    def spots(line: Line) -> list[Spot]:
        return line.spots(_values(line.text))

    def spot(x: int, y: int) -> Spot:
        line, value = line_and_value(x, y)
        return spots(line)[value]

    codes = packed.cells.reshape(height, width)
    no_data = declared.text.strip(PADDING) if declared else "*" if "north" in header.fields else None
    return Table(codes, coder.spellings, "raster", reading.monitor, place, spot=spot, no_data=no_data)


def _doubt_header(header: Header, reading: Reading) -> None:
    stated = {key: value for key, line in header.fields.items() if (value := _number(line.text)) is not None}
    if stated.get("north", math.inf) < stated.get("south", -math.inf):
        reading.doubt(
            "North is less than south, so the rows may run from the south. The first was read as north."
        )
    if min(stated.get("cellsize", 0), stated.get("dy", 0)) < 0:
        reading.doubt(
            "The cell size is negative, so the rows may run from the south. The first was read as north."
        )
    if (multiplier := header.fields.get("multiplier")) and _number(multiplier.text) != 1:
        reading.doubt(f"The header's multiplier, {quoted(multiplier.text)}, was not applied to the values.")


def _check_count(header: Header, lengths: Array, width: int, height: int, reading: Reading) -> None:
    found = int(lengths.sum())
    if len(lengths) == height and (lengths != width).any():
        y = int(np.argmax(lengths != width))
        if found != width * height:
            raise wrong_row_length(header.rows[y], int(lengths[y]), width, "value")
        reading.note(f"From line {header.rows[y].number} on, the rows are wrapped over the lines.")
    if found != width * height:
        last = (header.rows or list(header.fields.values()))[-1]
        raise GridError(
            f"line {last.number}: the file ends after {counted(found, 'value')}, but the header promises "
            f"{width}x{height}{'; it may have been cut short' if found < width * height else ''}"
        )


def _values(text: str) -> list[str]:
    """A line's values. Commas separate them, or are decimal marks if something else separates them."""
    spaced = text.replace(";", " ").replace('"', " ").strip(PADDING)
    values = spaced.split()
    if "," in spaced and (len(values) == 1 or ", " in spaced or " ," in spaced):
        return spaced.replace(",", " ").split()
    return values


def _number(text: str) -> float | None:
    plain = text.strip(PADDING).replace(",", ".").replace("−", "-")
    try:
        return math.nan if re.fullmatch(r"(?i)na|null|\*", plain) else float(plain)
    except ValueError:
        return None


def _no_data(field: Line | None) -> float:
    if field is None:
        return USUAL_NO_DATA
    value = _number(field.text)
    if value is None:
        raise GridError(f"line {field.number}: the no-data value must be a number, not {quoted(field.text)}")
    return value


def _symbol(text: str, no_data: float) -> str:
    value = _number(text)
    if value is None:
        return symbol_of(text)
    is_void = math.isclose(value, no_data, rel_tol=1e-6)  # -3.40282e+38 has many spellings
    return NO_DATA if is_void else symbol_of(value)
