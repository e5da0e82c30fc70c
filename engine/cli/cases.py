"""`gridreach cases`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.cli import inputs
from engine.cli.report import Report, warn_or_refuse
from engine.errors import GridError
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("out", metavar="OUT", help="a .jsonl file, or else a folder")
    inputs.add_files(parser)
    parser.add_argument(
        "--form", choices=("text", "rows", "edges"), default="text", help="of each .in file (default: text)"
    )
    parser.add_argument(
        "--layout",
        choices=("plain", "kattis"),
        default="plain",
        help="NAME.in and NAME.out, or the data folder of Kattis and DOMjudge (default: plain)",
    )
    parser.add_argument(
        "--random", type=_count, default=0, metavar="K", help="add K hard questions about each file"
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="K", help="the same seed gives the same questions"
    )


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grids, notes = inputs.open_files(arguments, monitor)
    from engine.analysis import costs
    from engine.cases.files import is_suite, write_cases
    from engine.cases.suite import check_sizes, make_suite

    if arguments.layout != "plain" and is_suite(Path(arguments.out)):
        raise GridError(f"--layout {arguments.layout} writes a folder, so OUT cannot end in .jsonl")
    named = [(Path(file).stem, grid) for file, grid in grids]
    check_sizes(named, arguments.random)
    for file, grid in grids:
        warn_or_refuse(file, costs.cases(grid.bits.shape, arguments.random))
    suite = make_suite(named, arguments.random, arguments.seed, monitor, arguments.form)
    notes += suite.notes + write_cases(
        suite.cases, Path(arguments.out), monitor, arguments.form, arguments.layout
    )
    total, yes = len(suite.cases), sum(case.reachable for case in suite.cases)
    return Report(
        [f"wrote {counted(total, 'case')} to {arguments.out}: {yes:,} yes, {total - yes:,} no"], notes
    )


def _count(text: str) -> int:
    return 0 if text == "0" else inputs.positive(text)
