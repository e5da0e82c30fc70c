"""The arguments that several commands share, and opening the file that they name."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ActionsContainer
from contextlib import AbstractContextManager
from typing import Any

from engine.cli.report import warn_or_refuse
from engine.errors import GridError
from engine.formats import Loaded, read
from engine.formats.options import FLAGS
from engine.formats.reading import located
from engine.grid import Cell, Grid, checked_cell
from engine.notes import Setting
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.solvers import ENGINES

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
    group = parser.add_argument_group("how to read the file")
    for option, flag in FLAGS.items():
        group.add_argument(
            str(Setting(option)),
            type=positive if flag.unit else str.lower if flag.choices else str,
            choices=flag.choices or None,
            metavar=flag.metavar or flag.unit.upper() or None,
            help=flag.help,
        )


def add_files(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("more", metavar="FILE", nargs="*", default=[], help="more of them, in order")


def add_end(parser: _ActionsContainer, role: str, summary: str) -> None:
    parser.add_argument(_END_FLAGS[role], dest=role, type=cell, metavar="X,Y", help=summary)


def add_ends(parser: ArgumentParser) -> None:
    for role in _END_FLAGS:
        add_end(parser, role, f"the {role} (default: the file's)")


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


def reading_flags(arguments: Namespace) -> dict[str, Any]:
    return {option: getattr(arguments, option) for option in FLAGS}


def open_files(arguments: Namespace, monitor: Monitor) -> tuple[list[tuple[str, Grid]], list[str]]:
    """Each file with its grid, and the notes. With several files, each note starts with its file's name."""
    grids, notes = [], []
    for file in (arguments.file, *arguments.more):
        loaded = open_file(arguments, monitor, file)
        grids.append((file, loaded.grid))
        notes += [f"{file}: {note}" if arguments.more else note for note in loaded.notes]
    return grids, notes


def open_file(arguments: Namespace, monitor: Monitor, file: str | None = None) -> Loaded:
    """FILE, or else `file`, read as the flags say. Its notes also tell of an end that stands on a wall."""
    file = arguments.file if file is None else file
    loaded = read(file, monitor=monitor, **reading_flags(arguments))
    for role in _END_FLAGS:
        if end := getattr(arguments, role, None):
            try:
                checked_cell(loaded.grid, end, role)
            except GridError as error:  # the file may have been misread, so its doubts matter
                raise GridError(". ".join([f"{file}: {error}", *loaded.doubts[:1]])) from error
        if (end := end or getattr(loaded.grid, role)) and loaded.is_wall(end):
            place = "where there is no data" if loaded.meaning == "flow" else "on a wall"
            loaded.notes.append(
                f"The {role} {end[0]},{end[1]} stands {place}. A cell is X,Y: column, then row."
            )
    return loaded


def ends(grid: Grid, arguments: Namespace, file: str | None = None) -> tuple[Cell, Cell]:
    """The source and the target: those given, or else the file's own."""
    chosen = {role: getattr(arguments, role) or getattr(grid, role) for role in _END_FLAGS}
    with located(file or arguments.file):
        if missing := [role for role, end in chosen.items() if end is None]:
            flags = " and ".join(f"{_END_FLAGS[role]} X,Y" for role in missing)
            raise GridError(f"the file names no {' and no '.join(missing)}; give {flags}")
        source, target = (checked_cell(grid, end, role) for role, end in chosen.items())
    return source, target


def working_on(arguments: Namespace, cost: Cost) -> AbstractContextManager[None]:
    """Warn of the work on FILE or refuse it. An error in the block that this opens names the file."""
    warn_or_refuse(arguments.file, cost)
    return located(arguments.file)
