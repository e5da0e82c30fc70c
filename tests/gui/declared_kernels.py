"""Holds every job of every window test to the kernels that it declares.

A call that no declared group has rehearsed would be compiled in the window's process, and freeze it.
"""

import json
import pkgutil
import subprocess
import sys
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import numpy as np

from engine import warming
from engine.runtime import jit


def kind_of(value):
    """All of a value that decides which machine code takes it."""
    if isinstance(value, np.ndarray):
        order = "C" if value.flags.c_contiguous else "F" if value.flags.f_contiguous else "A"
        return value.dtype, value.ndim, order, value.flags.writeable
    return tuple(map(kind_of, value)) if isinstance(value, tuple) else np.asarray(value).dtype


def described(kernel, kinds):
    return f"{kernel.function.__module__}.{kernel.__name__}{kinds}"


@cache
def rehearsed(group):
    """In a fresh process, since a group rehearses only once in each. Or name a module:function."""
    command = [sys.executable, "-m", "tests.gui.declared_kernels", group]
    return set(json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[2])))


class Watch:
    def __init__(self, monkeypatch):
        from gridreach_gui.core import jobs, kernels

        self._calls = set()
        declared, provided = ContextVar("declared", default=None), jobs.provided

        @contextmanager
        def declaring(names, monitor):
            names = tuple(names)
            with provided(names, monitor):
                declared.set(tuple(name for name in names if name != kernels.TIMED))
                yield

        def noting(call, what_is_called):
            def noted(self_, *arguments):
                if (names := declared.get()) is not None:
                    kernel, leading = what_is_called(self_)
                    self._calls.add((names, kernel, kind_of(leading + arguments)))
                return call(self_, *arguments)

            return noted

        monkeypatch.setattr(jobs, "provided", declaring)
        for kind, parts in (
            (jit._Kernel, lambda kernel: (kernel, ())),
            (jit._Bound, lambda bound: (bound._kernel, bound._leading)),
        ):
            monkeypatch.setattr(kind, "__call__", noting(kind.__call__, parts))

    def take_undeclared(self):
        """The calls since it was last asked that their jobs did not declare."""
        calls, self._calls = self._calls, set()
        return sorted(
            f"{list(names)} lacks {described(kernel, kinds)}"
            for names, kernel, kinds in calls
            if not any(described(kernel, kinds) in rehearsed(name) for name in names)
        )


if __name__ == "__main__":
    calls, group = set(), sys.argv[1]
    with jit.uncompiled(lambda kernel, arguments: calls.add((kernel, kind_of(arguments)))):
        pkgutil.resolve_name(group)() if ":" in group else warming.rehearse(group)
    print(json.dumps([described(*call) for call in calls]))
