"""Child processes, for work that holds the GIL and so would stall a window from any thread."""

import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NoReturn, TypeVar

from engine.errors import GridError
from engine.runtime.monitor import Monitor

Value = TypeVar("Value")

NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # or Windows opens one for each child

_REPORT_SECONDS = 0.03
_PROGRESS, _VALUE, _ERROR = range(3)  # the kinds of report
_PROGRESS_STEPS = 1000


def start_child(module: str, *arguments: str) -> subprocess.Popen[bytes]:
    """Run one of our modules as a script, with a pipe each way."""
    search_path = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, search_path))},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=NO_CONSOLE,
    )


def serve_parent(serve: Callable[[IO[bytes], IO[bytes]], None]) -> NoReturn:
    """A child's whole life. `serve` gets the pipe from the parent, and the one back."""
    reports, sys.stdout = sys.stdout.buffer, sys.stderr  # libraries may print
    serve(sys.stdin.buffer, reports)
    os._exit(0)  # freeing its objects one by one could take seconds


def send(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe, protocol=5)  # which moves an array with no copy, and without the GIL
    pipe.flush()


def run_in_child(doing: str, work: Callable[[Monitor], Value], monitor: Monitor) -> Value:
    """`work(monitor)` in a process of its own, or here if none can start. It and its outcome must pickle.

    `doing` is such as "reading maze.png", for the message if the process dies.
    """
    try:
        child = start_child(__name__)
    except OSError:
        return work(monitor)
    assert child.stdin
    assert child.stdout
    kind, stage = _PROGRESS, ""
    # Leaving closes the pipes, which cancels the work, and waits until the child has tidied up.
    with suppress(OSError, EOFError, pickle.UnpicklingError), child:
        send(child.stdin, work)
        while kind == _PROGRESS:
            kind, content = pickle.load(child.stdout)
            if kind == _PROGRESS:
                if content.stage != stage:
                    monitor.begin(stage := content.stage)
                steps = 0 if content.fraction is None else _PROGRESS_STEPS
                monitor.report(round(steps * (content.fraction or 0)), steps)
    monitor.check()
    if kind == _PROGRESS:
        raise GridError(f"the process that was {doing} ended suddenly, perhaps for lack of memory")
    if kind == _ERROR:
        raise content
    value: Value = content
    return value


def _work_for_parent(orders: IO[bytes], reports: IO[bytes]) -> None:
    monitor, has_ended = Monitor(), threading.Event()

    def report_progress() -> None:
        try:
            while not has_ended.wait(_REPORT_SECONDS):
                send(reports, (_PROGRESS, monitor.progress()))
        except OSError:  # the parent has cancelled, or has gone
            monitor.cancel()

    reporter = threading.Thread(target=report_progress)
    reporter.start()
    try:
        outcome = _VALUE, pickle.load(orders)(monitor)
    except Exception as error:
        if not isinstance(error, GridError):
            error.add_note(traceback.format_exc())  # a traceback is not pickled
        outcome = _ERROR, error
    finally:
        has_ended.set()
        reporter.join()
    send(reports, outcome)


if __name__ == "__main__":
    serve_parent(_work_for_parent)
