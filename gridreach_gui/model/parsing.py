"""Where a file is parsed. Libraries hold the GIL for seconds on a large one, so a child process does that."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from engine.runtime.children import run_in_child
from engine.runtime.monitor import Monitor
from engine.runtime.peeking import start_of

Value = TypeVar("Value")

LARGE_BYTES = 1 << 18  # up to this, no call is long, and a child would take longer to start than to work
# How the formats start that numpy reads a band of rows at a time. An array must also stay mapped.
_READ_IN_BANDS = (b"gridreach", b"\x93NUMPY", b"type octile")
# A WebP picture and a workbook, where even a small file can take a long call.
_DENSELY_PACKED = (b"RIFF", b"PK")


def parse_file(path: Path, work: Callable[[Monitor], Value], monitor: Monitor) -> Value:
    """`work(monitor)`, which reads this file. It and its outcome must pickle."""
    return run_in_child(f"reading {path.name}", work, monitor) if _is_slow_to_parse(path) else work(monitor)


def parse_text(name: str, text: str, work: Callable[[str, Monitor], Value], monitor: Monitor) -> Value:
    """The same for `work(text, monitor)`."""
    if len(text) > LARGE_BYTES:
        return run_in_child(f"reading {name}", partial(work, text), monitor)
    return work(text, monitor)


def _is_slow_to_parse(path: Path) -> bool:
    start = start_of(path, LARGE_BYTES + 1)  # if that fails, the reader will say what is wrong
    is_large = len(start) > LARGE_BYTES and not start.startswith(_READ_IN_BANDS)
    return is_large or start.startswith(_DENSELY_PACKED)
