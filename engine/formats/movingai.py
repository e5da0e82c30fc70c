"""`.map`: Moving AI's terrain maps, and the one-way maps that put a letter for the ways out of each cell."""

import re
from collections.abc import Collection
from string import ascii_letters, ascii_uppercase
from typing import IO

import numpy as np

from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.floor import floor_of, has_bare_floor
from engine.formats.bands import bands, first_cell, keep_joined, two_way_bits
from engine.formats.gathered import Gathered
from engine.formats.header import PADDING, check_row_count, split_header, wrong_row_length
from engine.formats.limits import check_size
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.symbols import WALL
from engine.formats.table import Table
from engine.formats.text import Line, Lines, Spot, batches, code_points
from engine.grid import DIAGONALS, SIDES, E, Grid, N, S, W
from engine.links import inner_bits
from engine.runtime.monitor import Monitor
from engine.wording import counted

WAYS_OUT = {
    "a": N, "b": E, "c": S, "d": W,
    "e": N | E, "f": N | S, "g": N | W, "h": E | S, "i": E | W, "j": S | W,
    "k": N | E | S, "l": E | S | W, "m": N | S | W, "n": N | E | W, "o": SIDES,
}  # fmt: skip
TERRAIN, ONE_WAY = "Moving AI map", "one-way map"  # the dialects
_BLOCKED, _LAND, _WATER = range(3)
_TERRAIN = {".": _LAND, "G": _LAND, "S": _LAND, "W": _WATER, "@": _BLOCKED, "O": _BLOCKED, "T": _BLOCKED}
_NO_TERRAIN = re.sub("(?i)[GSWOTE]", "", ascii_letters)  # E and S are the stations of a robots' warehouse
_SEPARATORS = re.compile(f"[{PADDING}]")


def read(lines: Lines, reading: Reading) -> Grid:
    header = split_header(lines, ["type", "height", "width", "map"], "map")
    width, height = header.size("width", "height")
    if "map" not in header.fields and header.rows:
        raise GridError(f"line {header.rows[0].number}: expected the line 'map' before the first row")
    check_row_count(header.rows, height)
    table, has_type = _table(header.rows, width, reading.monitor), "type" in header.fields
    grounds, exits = _legend(table.counts, has_type)
    if strays := table.counts.keys() - grounds.keys():
        x, y = table.first(strays)
        row = header.rows[y]
        raise GridError(
            f"line {row.number}, column {x + 1}: {quoted(_bare(row, width)[x])} is not a map's cell; "
            "those are . G S W @ O T and the one-way letters a to o"
        )
    if has_type and (strangers := sorted(table.counts.keys() & set(_NO_TERRAIN))):
        reading.doubt(
            f"These letters are no known terrain, and were read as ground: {' '.join(strangers)}. "
            "They are one-way only in a map with no 'type' line."
        )
    reading.meaning, layout = "walls", reading.layout
    layout.table, layout.dialect = table, TERRAIN if has_type else ONE_WAY
    layout.roles = {letter: WALL if kind == _BLOCKED else exits[letter] for letter, kind in grounds.items()}
    ground = table.by_cell(grounds)
    return Grid(keep_joined(table.by_cell(exits), ground, reading.monitor), walls=ground == _BLOCKED)


def write(grid: Grid, file: IO[bytes], monitor: Monitor) -> None:
    """As a Moving AI map if ground and obstacles give the same arrows, and as a lettered one otherwise."""
    check_size(grid.width, grid.height)
    bits, is_terrain = _ways_out(grid, monitor)
    letter_of = np.full(256, ord("."), np.uint8)
    letter_of[0] = ord("@")
    if is_terrain:
        file.write(b"type octile\n")
    else:
        letter_of[list(WAYS_OUT.values())[:-1]] = code_points("".join(WAYS_OUT)[:-1])
    file.write(f"height {grid.height}\nwidth {grid.width}\nmap\n".encode())
    for rows in bands(bits, "Writing rows", monitor):
        file.write(np.pad(letter_of.take(bits[rows]), ((0, 0), (0, 1)), constant_values=ord("\n")).tobytes())


def kept_floor(grid: Grid, monitor: Monitor) -> Array:
    """A mask of the cells that a map would keep as floor, or a GridError if it cannot hold every arrow."""
    mask: Array = _ways_out(grid, monitor)[0] != 0
    return mask


def dialect_of(grid: Grid, monitor: Monitor) -> str:
    """The one in which `write` puts this grid."""
    return TERRAIN if _ways_out(grid, monitor)[1] else ONE_WAY


def _ways_out(grid: Grid, monitor: Monitor) -> tuple[Bits, bool]:
    """The ways out that each cell's character stands for, or 0 for a wall, and whether the map is terrain."""
    bits = inner_bits(grid.bits)
    if misfits := " and ".join(_misfits(bits, monitor)):
        raise GridError(f"a .map file would lose {misfits}; save it as .gridreach, .txt or .npy")
    is_terrain = np.array_equal(bits, two_way_bits(bits != 0, monitor))
    if has_bare_floor(grid):  # it gets the ways out that lead to walls, which give it no arrows
        floor = floor_of(grid)
        to_walls = two_way_bits(floor, monitor) ^ np.uint8(SIDES)
        np.copyto(bits, to_walls, where=floor & (bits == 0) & ((to_walls == SIDES) | (not is_terrain)))
    return bits, is_terrain


def _misfits(bits: Bits, monitor: Monitor) -> list[str]:
    sides: Bits = bits & np.uint8(SIDES)
    lost = {
        "diagonal arrow": bits & DIAGONALS,
        # A map has no letter for a cell that can be entered but not left.
        "dead-end arrow": sides ^ keep_joined(sides.copy(), bits != 0, monitor),
    }
    return [
        "{} (the first leaves {},{})".format(
            counted(int(np.bitwise_count(arrows).sum()), kind), *first_cell(arrows != 0)
        )
        for kind, arrows in lost.items()
        if arrows.any()
    ]


def _bare(row: Line, width: int) -> str:
    text = row.text.lstrip()
    if len(text) != width and len(text := _SEPARATORS.sub("", text)) != width:
        raise wrong_row_length(row, len(text), width)
    return text


def _table(rows: Lines, width: int, monitor: Monitor) -> Table:
    packed = Gathered(np.uint8)
    for _, batch in batches(rows, monitor):
        packed.add("".join(_bare(row, width) for row in batch).encode("ascii", "replace"), width * len(rows))

    def spot(x: int, y: int) -> Spot:
        row = rows[y]
        if len(row.text.lstrip()) == width:
            return row.spot(len(row.text) - width + x)
        return row.spots(_bare(row, width)[: x + 1])[x]

    letters = packed.cells.reshape(len(rows), width)
    return Table(letters, list(map(chr, range(128))), "characters", monitor, spot=spot)


def _legend(used: Collection[str], has_type: bool) -> tuple[dict[str, int], dict[str, int]]:
    """Each character's ground, and its ways out. Under a `type` line, no letter is one-way."""
    grounds = (dict.fromkeys(ascii_uppercase, _LAND) if has_type else {}) | _TERRAIN
    grounds |= {letter.lower(): ground for letter, ground in grounds.items()}
    one_way = {} if has_type else WAYS_OUT | {letter.upper(): ways for letter, ways in WAYS_OUT.items()}
    # G and O are terrain, and g and o are ways out, unless the rest of the file has changed its case.
    if one_way and set(used).isdisjoint("ABCDEFHIJKLMN"):
        del one_way["G"], one_way["O"]
    return grounds | dict.fromkeys(one_way, _LAND), dict.fromkeys(grounds, SIDES) | one_way
