"""The state of one reading of a file, its result, and its errors."""

import os
import stat
import struct
import warnings
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from engine.errors import GridError
from engine.floor import is_wall
from engine.formats.options import Options
from engine.formats.original import Original
from engine.formats.quoting import quoted
from engine.formats.table import Axes, Table
from engine.formats.text import Lines
from engine.grid import Cell, Grid
from engine.notes import Advice, Note, Part, Setting
from engine.runtime.monitor import Monitor
from engine.tuples import ExtraAttributes

ENDS = ("source", "target")
FilePath = str | os.PathLike[str]
_DAMAGE = (
    *(ArithmeticError, AttributeError, EOFError, LookupError, OSError, RuntimeError, SyntaxError),
    *(TypeError, ValueError, struct.error, zlib.error),
)


class _LoadedFields(NamedTuple):
    grid: Grid
    notes: list[str]  # sentences for the user: whatever was assumed, chosen or left out
    format_name: str


class Loaded(ExtraAttributes, _LoadedFields):
    """What `read` found. It unpacks as `grid, notes, format_name`, and the rest are attributes."""

    meaning: str = "arrows"  # or "walls", "flow" or "graph"
    doubts: Sequence[str] = ()  # those of the notes that an option can settle
    note_data: Sequence[Note] = ()  # the notes before they were worded, for the window
    _original: Original | None = None

    def is_wall(self, cell: Cell) -> bool:
        """Whether the file has a wall there, or a raster has no data."""
        return self.grid.walls is not None and is_wall(self.grid, cell)


def original_of(like: Loaded | Original) -> Original:
    """The file that a `Loaded` came from."""
    original = like if isinstance(like, Original) else getattr(like, "_original", None)
    if not isinstance(original, Original):
        raise GridError("to save a grid like a file, give what `read` returned for that file")
    return original


@dataclass
class Layout:
    """What the readers leave for `rewriting`, which puts changed cells back in their places."""

    encoding: str = ""  # of a text
    table: Table | None = None
    roles: dict[str, int] = field(default_factory=dict)  # of the table's symbols
    dialect: str = ""
    rows: Lines = field(default_factory=list)  # of a text that gives no table
    posts: tuple[Sequence[int], Sequence[int]] = ((), ())  # the rows and columns of a maze's thin walls
    axes: Axes | None = None  # a picture's rows and columns of cells
    threshold: int = 0  # at which a picture's walls were traced, if they do not simply follow its shades


class Symbol(NamedTuple):
    """One of a table's symbols, as Read as… lists it."""

    text: str  # empty for a blank
    cells: int
    role: str | None  # a name from `symbols.ROLES`, or "arrows" for several, or None if it is unknown


@dataclass
class Reading:
    """One attempt to read one file: what the user asked for, and what has been found so far."""

    options: Options
    monitor: Monitor
    path: Path | None = None  # None for a string
    notes: list[Note] = field(default_factory=list)
    doubts: list[Note] = field(default_factory=list)  # those of the notes whose choice may be wrong
    obeyed: set[str] = field(default_factory=set)  # the options that a reader has acted on
    symbols: list[Symbol] = field(default_factory=list)
    coding: str = ""  # the key of the flow coding that was given or chosen
    wall_bits: str = ""  # likewise for the bits of numbers that are sums of walls
    layers: list[str] = field(default_factory=list)  # the names of a file's layers or sheets
    layer: str = ""  # the one that was read
    is_flat: bool = False  # whether the cells are a list that has no rows of its own
    has_blank_lines: bool = False
    format_name: str = ""
    title: str = ""
    meaning: str = "arrows"
    marked_ends: set[str] = field(default_factory=set)  # those of ENDS that the file marks
    layout: Layout = field(default_factory=Layout)

    def note(self, *parts: Part) -> None:
        """Tell the user of something that was assumed, chosen or left out. The full stop may be left off."""
        has_stop = isinstance(parts[-1], str) and parts[-1].endswith(".")
        self.notes.append(Note(*parts) if has_stop else Note(*parts, "."))

    def doubt(self, *parts: Part) -> None:
        """Note a choice that may be wrong. Give the option that settles it as `Advice`."""
        self.note(*parts)
        self.doubts.append(self.notes[-1])

    def obey(self, option: str) -> Any:
        """An option's value. Calling this records that the option applied to the file."""
        self.obeyed.add(option)
        return getattr(self.options, option)

    def loose_ends(self, grid: Grid) -> dict[str, Cell | None]:
        """The grid's ends that the file does not mark."""
        return {role: getattr(grid, role) for role in ENDS if role not in self.marked_ends}

    def result(self, grid: Grid) -> Loaded:
        """The `Loaded` of the finished reading. Raises GridError for an option that nothing obeyed."""
        self._refuse_unused_options()
        grid.title = grid.title or self.title
        return Loaded(grid, list(map(str, self.notes)), self.format_name)._replace(
            meaning=self.meaning, doubts=list(map(str, self.doubts)), note_data=self.notes
        )

    def _refuse_unused_options(self) -> None:
        for option in self.options.given():
            if option not in self.obeyed:
                setting = self.options.setting(option)
                refusal = f" does not apply to this file ({self.format_name}, read as {self.meaning})"
                if not self.options.suits_any_file(option):
                    raise GridError(Note(setting, refusal))
                self.note(setting, refusal, ", so it was not used.")


class UnknownSymbols(GridError):
    """The file holds a table, but the user has to say what its symbols mean."""


class AmbiguousInput(GridError):
    """The file can be read in several ways, and `question` asks which.

    Read it again with the keyword `option` set to a value from `choices`, a list of (value, label).
    """

    def __init__(self, question: str | Note, option: str, choices: list[tuple[str, str]]) -> None:
        ways: list[str | Setting] = []
        for value, label in choices:
            ways += [" or " if ways else " Give ", Setting(option, value), f" ({label})"]
        asked = question.parts if isinstance(question, Note) else [question]
        super().__init__(Note(*asked, Advice(*ways, ".")))
        self.question = str(question)
        self.option = option
        self.choices = choices  # (value, label)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.question, self.option, self.choices), {**vars(self), "args": self.args}


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message of any GridError raised inside."""
    try:
        yield
    except GridError as error:
        error.prefix(f"{place}: ")
        raise


_note_file: ContextVar[Callable[[Path], object]] = ContextVar("note_file", default=lambda _path: None)


@contextmanager
def noting_files(note: Callable[[Path], object]) -> Iterator[None]:
    """In this block, `note` hears of each file just before a reader opens it, such as a ROS map's picture."""
    token = _note_file.set(note)
    try:
        yield
    finally:
        _note_file.reset(token)


@contextmanager
def opened(path: FilePath) -> Iterator[BinaryIO]:
    """The file, open for reading. Whatever goes wrong inside becomes a GridError that names it."""
    _note_file.get()(Path(path))
    with located(os.fspath(path)):
        try:
            _check_is_file(path)
            with open(path, "rb") as file:
                yield file
        except OSError as error:
            raise GridError(f"cannot be read: {error.strerror or error}") from error
        except MemoryError as error:
            raise GridError("there is not enough memory to read it") from error


@contextmanager
def decoding(what: str) -> Iterator[None]:
    """Turn the failures of a library's reader into a GridError that calls `what` damaged, and mute it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except GridError:
        raise
    except _DAMAGE as error:
        raise GridError(f"the {what} is damaged or cut short ({quoted(error)})") from error


def _check_is_file(path: FilePath) -> None:
    if "\0" in os.fspath(path):
        raise GridError("a file's name cannot hold a null character")
    mode = os.stat(path).st_mode
    if not stat.S_ISREG(mode):  # opening a pipe or reading a device may never end
        raise GridError(f"this is a {'folder' if stat.S_ISDIR(mode) else 'pipe or a device'}, not a file")
