"""What a command has to say, for a person and for a program."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.cli.progress import say_now
from engine.errors import NotEnoughMemory
from engine.grid import Cell
from engine.runtime.cost import Cost

_ROWS_AT_ONCE = 1 << 14
MOST_LISTED = 12  # in text


@dataclass
class Report:
    lines: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # these go to standard error
    data: dict[str, Any] = field(default_factory=dict)  # printed instead of the lines, with --json
    failed: bool = False  # a test did not pass, so the exit status is 1

    def pieces(self, as_json: bool) -> Iterator[str]:
        """The output, a piece at a time: as one text, a path of millions of cells would take gigabytes."""
        if not as_json:
            yield "".join(f"{line}\n" for line in self.lines)
            return
        yield "{"
        for number, (name, value) in enumerate(self.data.items()):
            yield f"{', ' * (number > 0)}{json.dumps(name)}: "
            yield from _json_pieces(value)
        yield "}\n"


def _json_pieces(value: Any) -> Iterator[str]:
    """An array or an iterator is printed as a list, some rows at a time."""
    if isinstance(value, np.ndarray):
        batches = (value[at : at + _ROWS_AT_ONCE].tolist() for at in range(0, len(value), _ROWS_AT_ONCE))
    elif isinstance(value, Iterator):
        batches = ([first, *islice(value, _ROWS_AT_ONCE - 1)] for first in value)
    else:
        yield json.dumps(value, default=lambda array: array.tolist())
        return
    yield "["
    for number, rows in enumerate(batches):
        yield ", " * (number > 0) + json.dumps(rows)[1:-1]
    yield "]"


def warn_or_refuse(file: str, cost: Cost) -> None:
    """Raise if the work on this file cannot fit in memory, and print a note at once if it is costly."""
    if reason := cost.refusal():
        raise NotEnoughMemory(f"{file}: {reason}")
    if caution := cost.warning():
        say_now(f"gridreach: note: {file}: {caution}")


def cell_text(cell: Cell) -> str:
    return f"{cell[0]},{cell[1]}"


def first_few(places: Array) -> str:
    """Some of k×2 cells, or of k×2×2 arrows, for a line of text."""
    words = (">".join(map(cell_text, place.reshape(-1, 2))) for place in places[:MOST_LISTED])
    return " ".join(words) + " ... (--json lists them all)" * (len(places) > MOST_LISTED)


def verdict_text(reachable: bool) -> str:
    return "reachable" if reachable else "not reachable"


# Scripts read these two figures, so they keep their units and digits whatever `engine.wording` does.
def bytes_text(size: int) -> str:
    for unit, scale in (("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)):
        if size >= scale:
            return f"{size / scale:.1f} {unit}"
    return f"{size} B"


def seconds_text(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"
