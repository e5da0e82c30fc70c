"""From a role for each symbol to the grid."""

import numpy as np

from engine.arrays import Array, Bits
from engine.formats.bands import keep_joined
from engine.formats.meanings.ends import border_gaps, is_start, place_ends_at_gaps, place_marked_ends
from engine.formats.reading import Reading, Symbol
from engine.formats.symbols import ARROWS, FLOOR, MARKS, ROLES, WALL
from engine.formats.table import Table
from engine.grid import Grid

_NAMES = {role: name for name, role in ROLES.items()}


def joined_grid(table: Table, roles: dict[str, int], reading: Reading, meaning: str) -> Grid:
    """The grid in which no arrow enters a wall or leaves the border."""
    is_open = open_cells(table, roles)
    grid = Grid(keep_joined(arrows_of(table, roles), is_open, reading.monitor))
    place_marked_ends(grid, table.codes, table.lookup(roles), table.line_of, reading)
    if meaning != "flow":
        place_ends_at_gaps(grid, border_gaps(is_open), reading)
    if meaning != "arrows" or WALL in roles.values():  # a table of arrows alone does not say what is floor
        grid.walls = np.logical_not(is_open, out=is_open)
    reading.meaning = meaning
    return grid


def open_cells(table: Table, roles: dict[str, int]) -> Array:
    return table.by_cell({symbol: roles.get(symbol) != WALL for symbol in table.spellings}, bool)


def arrows_of(table: Table, roles: dict[str, int]) -> Bits:
    return table.by_cell({symbol: role & ARROWS for symbol, role in roles.items()})


def report_symbols(table: Table, roles: dict[str, int], reading: Reading) -> None:
    """Record each symbol with its count and role, for Read as… to list."""
    reading.symbols = [Symbol(text, cells, _name(roles.get(text))) for text, cells in table.counts.items()]


def _name(role: int | None) -> str | None:
    if role is None:
        return None
    if role & MARKS and role & ARROWS == FLOOR:
        return "start" if is_start(role) else "goal"
    return _NAMES.get(role, "arrows")
