"""The arguments that several commands share, and opening the file that they name."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from engine import warming
from engine.errors import GridError
from engine.formats import Loaded, read
from engine.formats.options import CHOICES, flag
from engine.formats.reading import located
from engine.grid import Cell, Grid, checked_cell
from engine.monitor import Monitor
from engine.solvers import ENGINES

_READING_HELP = {
    "wall": "which digit of a table, or which colour of a picture, is a wall",
    "dots": "whether a dot among arrows is open floor or has no way out",
    "coding": "how a D8 raster numbers its directions",
    "edges": "which way edges go, where a graph file does not say",
}
_END_FLAGS = {"source": "--from", "target": "--to"}


def cell(text: str) -> Cell:
    numbers = re.fullmatch(r"[\s(]*(-?[0-9]{1,18})\s*,\s*(-?[0-9]{1,18})[\s)]*", text)
    if not numbers:
        raise ArgumentTypeError(f"a cell is X,Y, such as 3,4, not {text!r}")
    return int(numbers[1]), int(numbers[2])


def positive(text: str) -> int:
    if not re.fullmatch("0*[1-9][0-9]{0,17}", text):
        raise ArgumentTypeError(f"must be a whole number, 1 or more, not {text!r}")
    return int(text)


def add_file(parser: ArgumentParser, metavar: str = "FILE") -> None:
    parser.add_argument("file", metavar=metavar, help="a grid, map, maze, picture, raster or graph")
    group = parser.add_argument_group("for a file that can be read in two ways")
    for option, choices in CHOICES.items():
        group.add_argument(flag(option), choices=choices, type=str.lower, help=_READING_HELP[option])
    group.add_argument(flag("cell_size"), type=positive, metavar="PIXELS", help="a cell's side in a picture")


def add_ends(parser: ArgumentParser) -> None:
    for role, name in _END_FLAGS.items():
        parser.add_argument(
            name, dest=role, type=cell, metavar="X,Y", help=f"the {role} (default: the file's)"
        )


def add_engine(parser: ArgumentParser) -> None:
    names = ", ".join(ENGINES)
    parser.add_argument(
        "--engine", choices=ENGINES, default="gadget", metavar="NAME", help=f"{names} (default: gadget)"
    )


def add_block_size(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--block-size", type=positive, metavar="B", help="a block's side in edges (default: about N^(1/3))"
    )


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def open_file(arguments: Namespace, monitor: Monitor) -> Loaded:
    options = {option: getattr(arguments, option) for option in (*CHOICES, "cell_size")}
    return read(arguments.file, monitor=monitor, **options)


def ends(grid: Grid, arguments: Namespace) -> tuple[Cell, Cell]:
    """The source and the target: those given, or else the file's own."""
    chosen = {role: getattr(arguments, role) or getattr(grid, role) for role in _END_FLAGS}
    with located(arguments.file):
        if missing := [role for role, end in chosen.items() if end is None]:
            flags = " and ".join(f"{_END_FLAGS[role]} X,Y" for role in missing)
            raise GridError(f"the file names no {' and no '.join(missing)}; give {flags}")
        source, target = (checked_cell(grid, end, role) for role, end in chosen.items())
    return source, target


def prepare(engine: str, monitor: Monitor) -> None:
    warming.prepare([engine], monitor)
