"""A file as a document."""

from pathlib import Path
from typing import Any

from engine.errors import GridError
from engine.monitor import Monitor
from gridreach_gui.model.document import Document
from gridreach_gui.model.views import suited_view

_MAX_CELLS = 2**28  # four times 8192×8192; the editor keeps a grid twice over in memory


def read_document(path: Path, monitor: Monitor | None = None, **options: Any) -> Document:
    """The reader's notes become its notice. Save will write over nothing but a .gridreach."""
    from engine.formats import read

    grid, notes, _ = read(path, monitor=monitor, **options)
    if grid.bits.size > _MAX_CELLS:
        raise GridError(
            f"{path}: a {grid.width}x{grid.height} grid is too large to edit (the limit is {_MAX_CELLS:,} "
            "cells); `gridreach solve --engine sweep` can solve it"
        )
    document = Document(grid, path.name, path.absolute() if path.suffix.lower() == ".gridreach" else None)
    document.origin, document.read_with = path.absolute(), options
    document.view = suited_view(document.grid)
    document.notify(" ".join(notes))
    return document
