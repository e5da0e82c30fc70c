"""Work that is shared between cores. Kernels release the GIL, so threads will do."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

from engine.runtime.jit import usable_cores

Value = TypeVar("Value")

_LEAST_RIM_VERTICES_PER_THREAD = 2_000


_spared_cores = ContextVar("spared cores", default=0)


def spare_a_core() -> None:
    """Make work started on this thread leave one core free, since a window stutters while all are busy."""
    _spared_cores.set(1)


def threads_for(rim_vertices: int) -> int:
    return max(min(usable_cores() - _spared_cores.get(), rim_vertices // _LEAST_RIM_VERTICES_PER_THREAD), 1)


def run_in_parallel(tasks: Sequence[Callable[[], Value]]) -> list[Value]:
    """The tasks' results. The first task runs on this thread, and all end before any exception is raised."""
    if len(tasks) == 1:
        return [tasks[0]()]
    with ThreadPoolExecutor(len(tasks) - 1) as pool:
        others = [pool.submit(task) for task in tasks[1:]]
        return [tasks[0](), *(other.result() for other in others)]


class FreeCores:
    """For a recursion whose halves are uneven: a core that has finished its half joins in with another."""

    def __init__(self, count: int) -> None:
        self._free = threading.Semaphore(count)

    def take(self) -> bool:
        return self._free.acquire(blocking=False)

    def run_both(self, *tasks: Callable[[], None]) -> None:
        """Run two tasks, on this core and one that was taken. The first to end frees its core."""
        has_ended = threading.Lock()

        def run(task: Callable[[], None]) -> None:
            task()
            if has_ended.acquire(blocking=False):
                self._free.release()

        run_in_parallel([partial(run, task) for task in tasks])
