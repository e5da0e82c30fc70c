"""A look at a file's first bytes, where failing to read them is no error."""

from contextlib import suppress
from pathlib import Path


def start_of(path: Path, size: int) -> bytes:
    """Empty unless it is an ordinary file that can be read. A pipe must not be opened."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(size)
    return b""
