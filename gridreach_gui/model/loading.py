"""A file as a document."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.errors import GridError
from engine.runtime.monitor import Monitor
from gridreach_gui.model.document import Document
from gridreach_gui.model.messages import reword, worded
from gridreach_gui.model.parsing import parse_file
from gridreach_gui.model.stamps import Status, status_of
from gridreach_gui.model.tab_file import TabFile
from gridreach_gui.model.views import suited_view

if TYPE_CHECKING:
    from engine.formats import Loaded

_MAX_CELLS = 2**28  # four times 8192×8192; the editor keeps a grid twice over in memory

Statuses = dict[Path, Status | None]


def read_document(
    path: Path, monitor: Monitor | None = None, tried: Statuses | None = None, /, **options: Any
) -> Document:
    """The reader's notes become its notice."""
    try:
        return document_of(path, read_file(path, options, monitor or Monitor(), tried), options)
    except GridError as error:
        reword(error)  # for callers that catch it before `Jobs` can
        raise


def read_file(
    path: Path, options: dict[str, Any], monitor: Monitor, tried: Statuses | None = None
) -> "Loaded":
    """Even if it fails, `tried` gets the status that each file had just before it was opened."""
    outcome, statuses = parse_file(path, partial(_read, path, options), monitor)
    if tried is not None:
        tried.update(statuses)
    if isinstance(outcome, GridError):
        raise outcome
    return outcome


def _read(path: Path, options: dict[str, Any], monitor: Monitor) -> tuple["Loaded | GridError", Statuses]:
    from engine.formats.readers import attempt
    from engine.formats.reading import noting_files

    statuses: Statuses = {}
    with noting_files(lambda opened: statuses.setdefault(opened.absolute(), status_of(opened))):
        return attempt(path, monitor, **options)[0], statuses


def document_of(path: Path, loaded: "Loaded", options: dict[str, Any]) -> Document:
    from engine.formats.reading import original_of

    grid = loaded.grid
    if grid.bits.size > _MAX_CELLS:
        raise GridError(
            f"{path}: a {grid.width}x{grid.height} grid is too large to edit (the limit is {_MAX_CELLS:,} "
            "cells); `gridreach solve --engine sweep` can solve it"
        )
    document = Document(
        grid, path.name, TabFile(path.absolute(), options=options, original=original_of(loaded))
    )
    document.set_view(suited_view(document.grid, loaded.meaning))
    notes = [worded(note) for note in loaded.note_data]
    place = "where there is no data" if loaded.meaning == "flow" else "on a wall"
    notes += [
        f"{end} stands {place}."
        for end, cell in (("s", grid.source), ("t", grid.target))
        if cell and loaded.is_wall(cell)
    ]
    document.notify(" ".join(notes), *["read-as"] * bool(loaded.doubts))
    return document
