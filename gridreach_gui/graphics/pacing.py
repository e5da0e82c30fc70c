"""Painting on a worker without freezing the window.

Every QPainter call holds the GIL, from any thread. So inside `watched_by`, painting is *paced*: the drawing
primitives hand Qt a few milliseconds of work at a time, let the window's thread run in between, and stop once
the job is cancelled.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from engine.arrays import Array
from engine.errors import Cancelled
from engine.runtime.monitor import CANCEL
from gridreach_gui.model.progress import watching

Item = TypeVar("Item")

_REST = 0.25  # after each piece of work, as a share of the time that it took
_SHORTEST_REST = 0.0002  # seconds; a shorter sleep would cost more than it gives


def is_paced() -> bool:
    return watching.get() is not None


def one_by_one(items: Sequence[Item], stage: str = "") -> Iterator[Item]:
    """The items, with a rest after each while painting is paced. A named `stage` reports its progress.

    A cancel only ends the items, since an exception in mid-painting would leave a painter half restored.
    """
    if (monitor := watching.get()) is None:
        yield from items
        return
    for done, item in enumerate(items):
        if monitor.signal[CANCEL]:
            return
        if stage:
            with suppress(Cancelled):
                monitor.begin(stage)
                monitor.report(done, len(items))
        start = time.thread_time()
        yield item
        if not stage and (rest := _REST * (time.thread_time() - start)) > _SHORTEST_REST:
            time.sleep(rest)


def batches(rows: Array, size: int) -> Iterator[Array]:
    """`size` rows at a time while painting is paced, and otherwise all at once. No batch is empty."""
    size = max(size if is_paced() else len(rows), 1)
    return (rows[start : start + size] for start in one_by_one(range(0, len(rows), size)))
