"""`gridreach check`."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from engine.cases.files import form_of, read_cases
from engine.cases.folders import make_folder, write_folder
from engine.cases.forms import FORMS
from engine.cases.judges import (
    DEFAULT_TIMEOUT,
    MORE_THAN_YES,
    Failure,
    Judge,
    engine_judge,
    failures,
    program_judge,
)
from engine.cases.shrinking import Shrinker
from engine.cases.suite import file_stem, fit_for
from engine.cli import inputs
from engine.cli.report import Report
from engine.errors import GridError
from engine.formats import save
from engine.runtime.monitor import Monitor
from engine.solvers import ENGINES
from engine.warming import prepare
from engine.wording import counted

_MOST_SHRUNK = 5
_MOST_LISTED = 20


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "cases", metavar="CASES", type=Path, help="a .jsonl file or a folder, from `gridreach cases`"
    )
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument(
        "--run",
        dest="command",
        help="your program, which reads a case and prints yes or no; there is no shell",
    )
    who.add_argument(
        "--engine", choices=ENGINES, metavar="NAME", help=f"or one of ours: {', '.join(ENGINES)}"
    )
    parser.add_argument(
        "--form", choices=FORMS, help="what the program reads (default: json for a file, or the folder's own)"
    )
    parser.add_argument("--paths", action="store_true", help="the program prints a path after each yes")
    parser.add_argument(
        "--timeout",
        type=_seconds,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help=f"for each case (default: {DEFAULT_TIMEOUT:g})",
    )
    parser.add_argument(
        "--shrink",
        type=Path,
        metavar="FOLDER",
        help="cut the first failure of each kind down, and save it here",
    )
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    if arguments.paths and arguments.engine:
        raise GridError("--paths checks what a program prints, so it needs --run")
    cases = read_cases(arguments.cases, monitor)
    form = "" if arguments.engine else arguments.form or form_of(arguments.cases)
    cases, notes = fit_for(form, cases)
    if arguments.shrink:
        make_folder(arguments.shrink)
    if arguments.engine:
        prepare([arguments.engine], monitor)
        judging = engine_judge(arguments.engine, arguments.timeout, monitor)
    else:
        judging = program_judge(arguments.command, form, arguments.timeout, monitor, paths=arguments.paths)
    with judging as judge:
        failed = list(failures(cases, judge, monitor))
        shrunk = _shrink_each_kind(failed, judge, form, arguments.shrink, monitor) if arguments.shrink else {}
    passed = len(cases) - len(failed)
    rows = [
        {"name": case.name, "outcome": fault.outcome, "reason": fault.reason, "shrunk": shrunk.get(index)}
        for index, (case, fault) in enumerate(failed)
    ]
    lines = [*_listed(rows, bool(form)), f"{passed:,} of {counted(len(cases), 'case')} passed"]
    signatures = {fault.signature for _, fault in failed}
    if MORE_THAN_YES in signatures:
        notes.append("If the program prints its path after yes, give --paths.")
    elif (
        form and not passed and not signatures & {"yes", "no"} and not any(fault.flaw for _, fault in failed)
    ):
        notes.append(
            f"The program answered no case. It was given the {form} form; --form chooses the others."
        )
    return Report(
        lines, notes, {"total": len(cases), "passed": passed, "failures": rows}, failed=bool(failed)
    )


def _shrink_each_kind(
    failed: list[Failure], judge: Judge, form: str, folder: Path, monitor: Monitor
) -> dict[int, str]:
    """Shrink the first failure of each signature. Returns the saved files, by index in `failed`.

    If there is a `form`, the program's input and the answer are saved beside each.
    """
    firsts: dict[str, int] = {}
    for index, failure in enumerate(failed):
        firsts.setdefault(failure.fault.signature, index)
    files: dict[int, str] = {}
    for index in list(firsts.values())[:_MOST_SHRUNK]:
        shrinker = Shrinker(*failed[index], judge, monitor, form)
        path = folder / f"{file_stem(shrinker.case.name)}.gridreach"
        files[index] = str(path.with_stem(f"{path.stem}.{index}") if str(path) in files.values() else path)
        try:
            shrinker.run()
        finally:
            save(shrinker.grid, files[index])
            if form:  # with a new monitor, since Ctrl-C has cancelled the other
                write_folder(
                    [shrinker.case._replace(name=Path(files[index]).stem)], folder, form, "plain", Monitor()
                )
    return files


def _listed(rows: list[dict[str, str | None]], has_inputs: bool) -> list[str]:
    shown = [row for index, row in enumerate(rows) if index < _MOST_LISTED or row["shrunk"]]
    lines = []
    for row in shown:
        lines.append("{name}: {outcome}: {reason}".format_map(row))
        if row["shrunk"]:
            lines.append(f"  shrunk to {row['shrunk']}")
            lines += [f"  its input is {Path(row['shrunk']).with_suffix('.in')}"] * has_inputs
    if len(shown) < len(rows):
        lines.append(f"and {len(rows) - len(shown):,} more; --json lists them all")
    return lines


def _seconds(text: str) -> float:
    try:
        if 0 < (seconds := float(text)) < math.inf:
            return seconds
    except ValueError:
        pass
    raise ArgumentTypeError(f"must be a number of seconds above 0, not {text!r}")
