"""Getting compiled kernels ready without freezing the window.

Compiling holds the GIL for seconds. So a worker only loads from numba's cache, and on a miss it has a
child process, `python -m gridreach_gui.core.kernels NAME`, fill the cache first. Only `Jobs`
calls `prepare`, for the kernels that each job declares.
"""

import gc
import os
import subprocess
import sys
import threading
from importlib import import_module
from pathlib import Path

import engine
from engine.grid import SIDES
from engine.monitor import Monitor

COMPILING = "Compiling kernels"  # the monitor's stage meanwhile
ANALYSIS, GENERATORS, OVERLAY = "analysis", "generators", "overlay"

_ready: set[str] = set()
_children: dict[str, subprocess.Popen[bytes]] = {}
_spawning = threading.Lock()
# Two threads that enter a package's circular imports at different modules can get it half made.
_loading = threading.Lock()


class _NotCached(BaseException):
    """Not an Exception, so that numba does not take it for a compile error."""


def prepare(name: str, monitor: Monitor) -> None:
    """On a worker: make an engine or one of the names above ready. A cancel leaves the child compiling."""
    if name in _ready:
        return
    with _loading:
        loaded = name not in _children and _load_from_cache(name)
    if not loaded:
        monitor.begin(COMPILING)
        child = _child(name)
        while True:
            try:
                child.wait(0.02)
                break
            except subprocess.TimeoutExpired:
                monitor.check()
        monitor.begin("Loading kernels")
        with _loading:
            _warm_up(name)  # if the child failed, this compiles here, or raises what the child did
        _children.pop(name, None)
    _ready.add(name)
    gc.freeze()  # numba has made so many objects that a full collection would stall the window


def is_ready(name: str) -> bool:
    return name in _ready


def stop_compiling() -> None:
    while _children:
        _, child = _children.popitem()
        child.kill()
        child.wait()


def _load_from_cache(name: str) -> bool:
    from numba.core import event

    thread = threading.current_thread()

    def refuse(_listener: object, _event: object) -> None:
        if threading.current_thread() is thread:
            raise _NotCached

    listener = type("Refusal", (event.Listener,), {"on_start": refuse, "on_end": lambda *_: None})()
    try:
        with event.install_listener("numba:compile", listener):
            _warm_up(name)
    except _NotCached:
        return False
    return True


def _child(name: str) -> subprocess.Popen[bytes]:
    with _spawning:
        if name not in _children:
            search_path = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
            _children[name] = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, name],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, search_path))},
                stdin=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        return _children[name]


def _warm_up(name: str) -> None:
    if name in (ANALYSIS, GENERATORS):
        import_module(f"engine.{name}").warm_up()
    elif name == OVERLAY:
        engine.Solver(engine.Grid.from_array([[SIDES] * 3] * 3)).overlay()
    else:
        import_module("engine.solvers").warm_up(name)


if __name__ == "__main__":
    gc.disable()  # the compiler's objects live until the process ends, and scanning them takes seconds
    _warm_up(sys.argv[1])
