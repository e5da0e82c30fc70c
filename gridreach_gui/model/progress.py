"""Progress and Cancel inside a long edit or drawing, whose loops are too deep to be handed a monitor."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from engine.runtime.monitor import Monitor

Item = TypeVar("Item")

watching: ContextVar[Monitor | None] = ContextVar("monitor", default=None)


@contextmanager
def watched_by(monitor: Monitor) -> Iterator[None]:
    """Raises Cancelled at the end too, for work that only stops early when it is cancelled."""
    token = watching.set(monitor)
    try:
        yield
    finally:
        watching.reset(token)
    monitor.check()


def watched(work: Callable[[Monitor], Item]) -> Callable[[Monitor], Item]:
    """A job's work, done inside `watched_by` its monitor."""

    def run(monitor: Monitor) -> Item:
        with watched_by(monitor):
            return work(monitor)

    return run


def with_progress(stage: str, items: Sequence[Item]) -> Iterator[Item]:
    """The items. Inside `watched_by`, the monitor counts them, and can cancel."""
    if (monitor := watching.get()) is None:
        yield from items
        return
    with monitor.set_aside():
        monitor.begin(stage, len(items))
        for item in items:
            yield item
            monitor.advance()
