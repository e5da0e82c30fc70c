"""What a command has to say, for a person and for a program."""

import json
from dataclasses import dataclass, field
from typing import Any

from engine.grid import Cell


@dataclass
class Report:
    lines: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # these go to standard error
    data: dict[str, Any] = field(default_factory=dict)  # printed instead of the lines, with --json
    failed: bool = False  # a test did not pass, so the exit status is 1

    def text(self, as_json: bool) -> str:
        lines = [json.dumps(self.data, default=lambda array: array.tolist())] if as_json else self.lines
        return "".join(f"{line}\n" for line in lines)


def cell_text(cell: Cell) -> str:
    return f"{cell[0]},{cell[1]}"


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
