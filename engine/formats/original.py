"""The file that a grid was read from, as saving in its own form needs it."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO

from engine.errors import GridError
from engine.formats.options import Options
from engine.grid import Cell
from engine.notes import Note

KEPT_BYTES = 2**22  # a larger file is not kept in memory, but read again


class CannotHold(GridError):
    """The file's own form has no way to say an edit.

    `cells` lists the (x, y) at fault in reading order, up to 100,000 of them. It is empty if the cause lies
    in no cell, as with a new size, or a form that is never rewritten.
    """

    def __init__(self, message: str | Note, cells: Sequence[Cell] = ()) -> None:
        super().__init__(message)
        self.cells = list(cells)


@dataclass
class Original:
    path: Path
    options: Options
    status: tuple[int, ...] | None = None  # of the version that was read; None accepts whichever is there
    content: bytes | None = field(default=None, repr=False)
    # Of "source" and "target", those that the file has no place for, with the cells that it implies.
    loose_ends: Mapping[str, Cell | None] = field(default_factory=dict)

    def keep(self, file: BinaryIO) -> None:
        """Keep the bytes of a small file, so that it does not matter what becomes of it."""
        if file.seek(0, os.SEEK_END) <= KEPT_BYTES:
            file.seek(0)
            content = file.read()
            self.content = content if status_of(file) == self.status else None

    def read_bytes(self) -> bytes:
        """The file as it was read. Raises CannotHold if that is no longer known."""
        if self.content is not None:
            return self.content
        try:
            with self.path.open("rb") as file:
                content = file.read()
                if self.status in (None, status_of(file)):
                    return content
            fate = "has changed since it was read"
        except OSError as error:
            fate = f"can no longer be read ({error.strerror})"
        raise CannotHold(f"{self.path.name} {fate}, so its form is not known")

    def saved_as(self, path: Path) -> "Original":
        """The file that was just saved in this form. If it has replaced this one, it stands in for it too."""
        saved = replace(self, path=path.absolute())
        with suppress(OSError), path.open("rb") as file:
            saved.status = status_of(file)
            if self.status is not None and path.samefile(self.path):
                self.status = saved.status
        return saved


def status_of(file: BinaryIO) -> tuple[int, ...]:
    found = os.fstat(file.fileno())
    return found.st_ino, found.st_size, found.st_mtime_ns
