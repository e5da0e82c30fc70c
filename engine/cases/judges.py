"""Judges: functions that put a case to a user's program or to one of our engines, and return its fault."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from engine.cases import supervisor
from engine.cases.case import Case, word
from engine.cases.forms import FORMS
from engine.cases.paths import Flaw, flaw_of
from engine.errors import Cancelled, GridError
from engine.formats.quoting import quoted
from engine.runtime.deadline import deadline
from engine.runtime.monitor import Monitor
from engine.solvers import solve, warm_up
from engine.wording import counted

DEFAULT_TIMEOUT = 10.0  # seconds a case
MORE_THAN_YES = "more than yes"  # the signature of a program that may be printing its paths
_MAX_OUTPUT, _MAX_OUTPUT_A_CELL = 1 << 20, 16  # bytes; the second is added for a path
_EXCERPT = 2000  # characters


class Transcript(NamedTuple):
    """The start of each of a run's streams."""

    given: str = ""
    printed: str = ""
    errors: str = ""


class Fault(NamedTuple):
    outcome: str  # wrong, path, timeout or crash
    signature: str  # equal for faults that look like one bug: the same wrong answer, or the same error
    reason: str  # for the user, such as "said no, but the answer is yes"
    flaw: Flaw | None = None  # of the path that it printed
    transcript: Transcript = Transcript()


Judge = Callable[[Case], Fault | None]  # None if the case passes


class Failure(NamedTuple):
    case: Case
    fault: Fault


def failures(cases: Sequence[Case], judge: Judge, monitor: Monitor) -> Iterator[Failure]:
    """Yields each failing case as soon as it is found."""
    monitor.begin(f"Checking {counted(len(cases), 'case')}", len(cases))
    for case in cases:
        if fault := judge(case):
            yield Failure(case, fault)
        monitor.advance()


@contextmanager
def program_judge(
    command: str, form: str, seconds: float, monitor: Monitor, folder: Path | None = None, paths: bool = False
) -> Iterator[Judge]:
    """A judge that runs `command` once for each case, in `folder` and with no shell.

    With `paths`, the program must print a path after each yes.
    """
    words = split_command(command)
    if folder and not folder.is_dir():
        raise GridError(f"{folder}: there is no such folder to run the command in")
    script = [sys.executable, "-I", "-S", supervisor.__file__, repr(seconds), *words]
    with (
        subprocess.Popen(
            script,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=folder,
            start_new_session=True,
            creationflags=supervisor.NO_CONSOLE,
        ) as process,
        ThreadPoolExecutor(1) as listener,
    ):
        assert process.stdin
        assert process.stdout
        requests, replies = process.stdin, process.stdout

        def judge(case: Case) -> Fault | None:
            monitor.check()
            question = FORMS[form].write(case)
            _send(requests, question.encode(), _MAX_OUTPUT + paths * _MAX_OUTPUT_A_CELL * case.bits.size)
            reply = listener.submit(replies.readline)
            while not wait([reply], 0.05).done:
                monitor.check()
            if not reply.result():
                raise GridError(f"{case.name}: the process that runs the command ended unexpectedly")
            ended = json.loads(reply.result())
            if "unstarted" in ended:
                raise GridError(f"the command {words[0]!r} cannot be started: {ended['unstarted']}")
            fault = _fault(ended, case, seconds, form if paths else None)
            streams = excerpt(question), excerpt(ended["output"]), ended["errors"]
            return fault and fault._replace(transcript=Transcript(*streams))

        try:
            yield judge
        finally:
            with suppress(BrokenPipeError):
                requests.close()


def split_command(command: str) -> list[str]:
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError as error:
        raise GridError(f"the command cannot be split into words: {str(error).lower()}") from None
    if not words or "\0" in command:
        raise GridError("the command is empty, or holds a null character")
    return words


def excerpt(text: str) -> str:
    return text if len(text) <= _EXCERPT else f"{text[:_EXCERPT]}…"


def _send(pipe: IO[bytes], question: bytes, most_output: int) -> None:
    with suppress(BrokenPipeError):  # the supervisor has ended, which the judge reports when no reply comes
        pipe.write(b"%d %d\n%b" % (len(question), most_output, question))
        pipe.flush()


def _fault(ended: dict[str, Any], case: Case, seconds: float, path_form: str | None) -> Fault | None:
    status = ended["status"]
    if ended["flooded"]:
        return Fault("crash", "flood", "was stopped for printing too much")
    if status is None:
        return _timeout(seconds)
    if status == 0:
        return _wrong_output(ended["output"], case, path_form)
    how = (
        f"exited with status {status}"
        if status > 0
        else f"was killed by signal {-status} ({signal.strsignal(-status)})"
    )
    last_line = "".join(filter(str.isprintable, ended["errors"].strip().rpartition("\n")[2]))[:200].strip()
    kind = re.split(r"[\W\d]", last_line)[0]  # such as IndexError
    return Fault("crash", f"{status} {kind}", f"{how}: {last_line}" if last_line else how)


def _timeout(seconds: float) -> Fault:
    return Fault("timeout", "timeout", f"was still running after {seconds:g} s")


def _wrong_output(printed: str, case: Case, path_form: str | None) -> Fault | None:
    """`path_form` is the form in which a path is expected after a yes, if one is."""
    said, path = [*printed.split(None, 1), "", ""][:2]
    if said.lower() != "yes" or not (path or path_form):
        return _wrong_answer(printed, case)
    if not path_form:
        return Fault("wrong", MORE_THAN_YES, f"printed {quoted(printed)}, not yes or no alone")
    flaw = flaw_of(path, case, path_form)
    if fault := _wrong_answer(said, case):
        return fault._replace(flaw=flaw)
    return flaw and Fault("path", f"path {flaw.kind}", flaw.reason, flaw)


def _wrong_answer(printed: str, case: Case) -> Fault | None:
    said, expected = printed.strip().lower(), word(case.reachable)
    if said == expected:
        return None
    if said in ("yes", "no"):
        return Fault("wrong", said, f"said {said}, but the answer is {expected}")
    return Fault("wrong", "neither", f"printed {quoted(printed) if said else 'nothing'}, not yes or no")


@contextmanager
def engine_judge(engine: str, seconds: float, monitor: Monitor) -> Iterator[Judge]:
    """A judge that asks one of our engines. `gadget` keeps its gadgets while cases share a grid."""
    from engine.solver import Solver

    warm_up(engine)
    kept: Solver | None = None

    def judge(case: Case) -> Fault | None:
        nonlocal kept
        ask: Callable[..., Any] = partial(solve, case.grid, engine=engine)
        if engine == "gadget":
            kept = kept if kept and kept.grid.bits is case.bits else Solver(case.grid)
            ask = kept.solve
        try:
            with deadline(seconds, monitor) as limited:
                return _wrong_answer(
                    word(ask(case.source, case.target, path=False, monitor=limited).reachable), case
                )
        except Cancelled:
            monitor.check()
            return _timeout(seconds)
        except GridError as error:
            return Fault("crash", "refused", f"refused: {error}")

    yield judge
