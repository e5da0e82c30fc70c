"""Reading: a file's content decides its container, and the options or the evidence decide its meaning."""

import io
import re
from pathlib import Path
from typing import BinaryIO

import numpy as np

from engine.errors import GridError
from engine.formats import case_input
from engine.formats.graphs import edge_list
from engine.formats.limits import MAX_TITLE_LINES
from engine.formats.meanings import choice, micromouse
from engine.formats.options import Options
from engine.formats.original import Original, status_of
from engine.formats.reading import AmbiguousInput, FilePath, Loaded, Reading, UnknownSymbols, opened
from engine.formats.registry import CASE, EDGE_LIST, FORMATS, MOUSE_LIST, NOT_READ, TYPED, Format, imported
from engine.formats.table import Table
from engine.formats.text import Lines, Text
from engine.formats.titles import title_of
from engine.grid import Grid
from engine.runtime.monitor import Monitor

_START_BYTES, _HEAD_LINES = 1 << 14, 1000


def load(path: FilePath, *, monitor: Monitor | None = None, **options: object) -> Grid:
    """The grid in a file. See `read` for the options, and for the notes that this leaves out.

    >>> _ = Path("lake.txt").write_text("SFH\\nHFG\\n")
    >>> grid = load("lake.txt", wall="H")
    >>> grid.width, grid.source, grid.target
    (3, (0, 0), (2, 1))
    """
    return read(path, monitor=monitor, **options).grid


def read(path: FilePath, *, monitor: Monitor | None = None, **options: object) -> Loaded:
    """A `Loaded`: the grid in a file, notes for the user, and the format's name.

    The options are the command line's flags for reading a file, as keywords such as `wall` and `cell_size`;
    docs/formats.md explains each. Raises GridError for bad input, or its subclass AmbiguousInput if an
    option is needed to choose between readings.

    >>> _ = Path("flow.txt").write_text("1 4\\n1 0\\n")
    >>> loaded = read("flow.txt", coding="esri")
    >>> loaded.meaning, loaded.notes
    ('flow', [])
    """
    return _read_path(path, Reading(Options.checked(**options), monitor or Monitor()))


def from_text(text: str, **options: object) -> Grid:
    """The grid in a string, which may be in any of the text formats.

    >>> from_text("[[0, 1], [0, 0]]", wall=1).bits.tolist()
    [[4, 0], [65, 16]]
    """
    return read_string(text, Monitor(), **options).grid


def read_string(text: str, monitor: Monitor, **options: object) -> Loaded:
    """The `Loaded` of a string: `from_text`, with the notes."""
    reading = Reading(Options.checked(**options), monitor)
    return _result(read_text(Text.of_string(text), reading), reading)


def attempt(path: FilePath, monitor: Monitor, **options: object) -> tuple[Loaded | GridError, Reading]:
    """The `Loaded` or the error that `read` would give, and the `Reading`, which lists the file's symbols."""
    reading = Reading(Options.checked(**options), monitor)
    try:
        return _read_path(path, reading), reading
    except GridError as error:
        return error.with_traceback(None), reading


def _read_path(path: FilePath, reading: Reading) -> Loaded:
    reading.path = Path(path)
    with opened(path) as file:
        original = Original(reading.path.absolute(), reading.options, status_of(file))
        loaded = _result(_read_file(file, reading), reading)
        original.loose_ends = reading.loose_ends(loaded.grid)
        if not isinstance(loaded.grid.bits, np.memmap):
            original.keep(file)
        return loaded._replace(_original=original)


def read_content(content: bytes, reading: Reading) -> Grid:
    """The grid in a file that has these bytes."""
    return _result(_read_file(io.BytesIO(content), reading), reading).grid


def _result(content: Grid | Table, reading: Reading) -> Loaded:
    return reading.result(choice.grid_of(content, reading) if isinstance(content, Table) else content)


def _read_file(file: BinaryIO, reading: Reading) -> Grid | Table:
    start = file.read(_START_BYTES).decode("latin-1")
    file.seek(0)
    for known in FORMATS:
        if known.takes == "file" and re.match(known.signature, start, re.DOTALL):
            return _run(known, file, reading)
    for signature, what in NOT_READ.items():
        if re.match(signature, start):
            raise GridError(f"this is {what}")
    text = Text.of_file(file, reading.monitor, reading.note)
    reading.layout.encoding = text.encoding
    return read_text(text, reading)


def read_text(text: Text, reading: Reading) -> Grid | Table:
    """The grid or the table in a text, by the first format that recognises it."""
    head, is_whole_file = text.head(_HEAD_LINES), not reading.format_name  # and not a workbook's sheet
    if case_input.is_likely(head, reading):
        return _run(CASE, text.lines(), reading)
    for index, line in enumerate(head[:MAX_TITLE_LINES]):
        for known in FORMATS:
            if known.takes != "file" and _starts(known, head[index : index + 5]):
                if known.mentions and (index > 5 or not text.mentions(known.mentions)):
                    continue
                reading.title, text.first_line = title_of(head[:index]), line.number
                return _run(known, text if known.takes == "text" else text.lines(), reading)
    extension = reading.path.suffix.lower() if reading.path else ""
    if extension in EDGE_LIST.extensions or (
        not reading.options.columns and edge_list.is_likely(head, reading)
    ):
        return _run(EDGE_LIST, text, reading)
    lines = text.lines()
    if extension in MOUSE_LIST.extensions or micromouse.is_list(lines, reading):
        return _run(MOUSE_LIST, lines, reading)
    try:
        return _run(TYPED, lines, reading)
    except (AmbiguousInput, UnknownSymbols):
        raise
    except GridError as error:
        for known in FORMATS:
            if is_whole_file and known.starts_with and extension in known.extensions:
                error.prefix(f"it does not start with {known.starts_with}, so it was tried as a text maze: ")
        raise


def _starts(known: Format, lines: Lines) -> bool:
    """Whether a file of this format starts at the first of these lines."""
    texts = [line.text[:1000] for line in lines]
    if not known.signature or not re.match(known.signature, texts[0], re.IGNORECASE):
        return False
    return any(re.match(known.confirmed_by, text, re.IGNORECASE) for text in texts)


def _run(known: Format, content: BinaryIO | Text | Lines, reading: Reading) -> Grid | Table:
    reading.format_name = known.name
    found: Grid | Table = imported(known.reader)(content, reading)
    return found
