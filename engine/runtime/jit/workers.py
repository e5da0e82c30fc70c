"""Compiling on every core. numba holds the GIL while it compiles, so that takes child processes.

Each child runs some exercises uncompiled, to learn which kernels they call and with what. It then compiles
those that it is told to, and sends their machine code back, so this works without a cache folder too.
"""

import gc
import os
import pickle
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from typing import IO, Any

import numpy as np

from engine.runtime.children import send, serve_parent, start_child
from engine.runtime.jit import store, uncompiled, usable_cores
from engine.runtime.jit.source import Source

_MOST_CHILDREN = 6  # each takes about 300 MB, and the largest kernel alone is a sixth of the work or more
_NICENESS = 10


class Compilation:
    """Child processes that compile the kernels which some exercises call. They start at once.

    An exercise is a function that calls kernels on tiny grids. It is given as "module:function", and then any
    arguments, with spaces between. If a child fails, its kernels are compiled when they are called.
    """

    def __init__(self, exercises: Sequence[str]) -> None:
        self._sizes: dict[str, int] = {}  # of every function to compile, by name
        self._finished: set[str] = set()
        self._turns = count()
        self._children: list[subprocess.Popen[bytes]] = []
        with suppress(OSError):
            for _ in range(min(usable_cores(), _MOST_CHILDREN)):
                self._children.append(start_child(__name__, *exercises))
        self._threads = [
            threading.Thread(target=self._hand_out_work, args=[child], name="compiling", daemon=True)
            for child in self._children
        ]
        for thread in self._threads:
            thread.start()

    def progress(self) -> tuple[int, int]:
        """Returns the bytes of bytecode that have been compiled, and their total; both 0 at first."""
        sizes = self._sizes
        return sum(size for name, size in sizes.items() if name in self._finished), sum(sizes.values())

    def is_over(self, seconds_to_wait: float = 0) -> bool:
        if running := [thread for thread in self._threads if thread.is_alive()]:
            running[0].join(seconds_to_wait)
        return not any(thread.is_alive() for thread in running)

    def stop(self) -> None:
        for child in self._children:
            child.kill()
        for thread in self._threads:
            thread.join()

    def _hand_out_work(self, child: subprocess.Popen[bytes]) -> None:
        assert child.stdin
        assert child.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError), child:
            plan: list[dict[str, int]] = pickle.load(child.stdout)
            self._sizes = {name: size for functions in plan for name, size in functions.items()}
            while (turn := next(self._turns)) < len(plan):
                send(child.stdin, turn)
                while isinstance(report := pickle.load(child.stdout), str):
                    self._finished.add(report)
                store.in_memory.update(report)
                self._finished.update(plan[turn])


def _name_of(function: Any) -> str:
    return f"{function.__module__}.{function.__name__}"


def _kind_of(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.c_contiguous, value.flags.writeable
    return tuple(map(_kind_of, value)) if isinstance(value, tuple) else type(value)


def _plan(exercises: Sequence[str]) -> list[tuple[dict[str, int], Source, tuple[Any, ...]]]:
    """Each kind of call, largest first: the sizes of its functions, its kernel and its arguments."""
    calls: dict[tuple[Source, Any], tuple[Any, ...]] = {}

    def note(kernel: Source, arguments: tuple[Any, ...]) -> None:
        calls.setdefault((kernel, _kind_of(arguments)), arguments)

    with uncompiled(note):
        for function, *arguments in map(str.split, exercises):
            pkgutil.resolve_name(function)(*arguments)
    plan = [
        (
            {_name_of(each.function): len(each.function.__code__.co_code) for each in kernel.with_callees()},
            kernel,
            given,
        )
        for (kernel, _), given in calls.items()
    ]
    return sorted(plan, key=lambda call: -sum(call[0].values()))


def _serve(exercises: Sequence[str], orders: IO[bytes], reports: IO[bytes]) -> None:
    from engine.runtime.jit import native

    plan = _plan(exercises)
    send(reports, [sizes for sizes, _, _ in plan])
    with native.reporting_to(lambda function: send(reports, _name_of(function))):
        while orders.peek(1):  # type: ignore[attr-defined]
            native.compile_for(*plan[pickle.load(orders)][1:])
            send(reports, store.in_memory)
            store.in_memory.clear()


if __name__ == "__main__":
    gc.disable()  # the compiler's objects live until the process ends, and scanning them takes seconds
    if sys.platform != "win32":
        os.nice(_NICENESS)  # the parent may be answering uncompiled meanwhile
    serve_parent(partial(_serve, sys.argv[1:]))
