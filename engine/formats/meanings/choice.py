"""Choosing what a table means: by the options, or else by what it holds."""

from dataclasses import replace

from engine.errors import GridError
from engine.formats.codings import CODINGS, SUMS, Coding, coding_named
from engine.formats.limits import check_size
from engine.formats.meanings import flow, pictures, wall_sums, walls
from engine.formats.meanings.naming import Naming, naming_of
from engine.formats.meanings.roles import arrows_of, joined_grid, report_symbols
from engine.formats.options import ANY_MEANING
from engine.formats.reading import Reading
from engine.formats.table import Table
from engine.grid import Grid
from engine.notes import Note, Setting


def grid_of(table: Table, reading: Reading) -> Grid:
    """The grid that a table stands for, as a picture, as flow, as sums of walls, or as walls and arrows."""
    reading.layout.table = table
    if table.kind == "picture":
        return pictures.grid_of(table, reading)
    report_symbols(table, table.roles or walls.plain_roles(table), reading)
    coding = _coding(table, reading)
    reading.coding = coding.key if coding else ""
    naming = naming_of(table, reading, beside_a_coding=coding is not None)
    if order := wall_sums.order_of(table, reading):
        if coding or naming:
            raise GridError(Note(Setting("wall_bits"), " cannot be combined with ", *ANY_MEANING))
        check_size(*table.codes.shape[::-1])
        return wall_sums.grid_of(replace(table, is_mapped=False), order, reading)
    if not naming and table.kind == "array" and table.roles and coding in (None, SUMS, CODINGS["esri"]):
        return _as_sums(table, coding, reading)
    if table.is_mapped:
        check_size(*table.codes.shape[::-1])
        table = replace(table, is_mapped=False)
        naming = naming_of(table, reading, beside_a_coding=coding is not None)
    if not coding and not naming and flow.is_likely(table):
        coding = flow.likeliest_coding(table, reading)
        reading.coding = coding.key
    roles = (
        flow.roles_of(table, coding, naming, reading) if coding else walls.roles_of(table, naming, reading)
    )
    report_symbols(table, roles, reading)
    reading.layout.roles = roles
    if coding is SUMS and not naming and all(role <= 255 for role in roles.values()):
        return Grid(arrows_of(table, roles))
    return joined_grid(table, roles, reading, _meaning(table, coding, naming, roles))


def _coding(table: Table, reading: Reading) -> Coding | None:
    """The coding that the user gave, unless it was meant for the other files of a batch."""
    options = reading.options
    if not options.coding:
        return None
    if options.suits_any_file("coding"):
        is_for_wall = options.suits_any_file("wall") and table.kind != "raster" and table.is_binary
        if is_for_wall or not table.is_numbers:
            return None
    return flow.in_its_unit(coding_named(reading.obey("coding")), table)


def _as_sums(table: Table, coding: Coding | None, reading: Reading) -> Grid:
    """The grid of an array whose bytes are sums of arrows, as we save them. A mapped one is not copied."""
    reading.coding, reading.layout.roles = (coding or SUMS).key, table.roles
    if coding is None:
        flow.doubt_sums(table, reading)
    elif coding is not SUMS:
        flow.check_given_coding(table, coding, reading)
        reading.meaning = "flow"
    return Grid(table.codes if table.is_mapped else arrows_of(table, table.roles))


def _meaning(table: Table, coding: Coding | None, naming: Naming, roles: dict[str, int]) -> str:
    if coding:
        return "arrows" if coding is SUMS else "flow"
    if table.is_numbers and naming.roles and flow.is_all_flow(roles):
        return "flow"
    return "walls" if walls.is_maze(roles) else "arrows"
