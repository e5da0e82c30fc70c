"""`gridreach scenarios`."""

import math
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial

from engine.cli import inputs
from engine.cli.report import Report, seconds_text, warn_or_refuse
from engine.estimates import estimate
from engine.formats.reading import located
from engine.formats.scenarios import fit_to_map, read_scenarios
from engine.grid import Grid
from engine.runtime.deadline import deadline
from engine.runtime.monitor import Monitor
from engine.runtime.query import Result
from engine.solvers import solve
from engine.warming import prepare
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser, "MAP")
    parser.add_argument("scenarios", metavar="SCEN", help="the map's .scen file")
    inputs.add_engine(parser)
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grid, notes, _ = inputs.open_file(arguments, monitor)
    scenarios, remarks = fit_to_map(read_scenarios(arguments.scenarios, monitor), grid, arguments.file)
    with located(arguments.file):
        cost = estimate(arguments.engine, grid, monitor=monitor)
    searches = 1 if arguments.engine == "gadget" else len(scenarios)  # it keeps its work between them
    warn_or_refuse(arguments.file, cost._replace(seconds=searches * cost.seconds, advice=""))
    prepare([arguments.engine], monitor)
    monitor.begin("Solving scenarios", len(scenarios))
    started, unreachable = time.perf_counter(), []
    # The solves get a monitor of their own, so that the progress bar goes on counting scenarios.
    with located(arguments.file), deadline(math.inf, monitor) as quiet:
        answer = _answerer(grid, arguments.engine)
        for line, source, target, *_ in scenarios:
            if not answer(source, target, path=False, monitor=quiet).reachable:
                unreachable.append(line)
            monitor.advance()
    seconds, reachable = time.perf_counter() - started, len(scenarios) - len(unreachable)
    lines = [f"{reachable:,} of {counted(len(scenarios), 'scenario')} reachable"]
    if unreachable:
        lines.append(f"not reachable, by line: {', '.join(map(str, unreachable))}")
    lines += [f"engine: {arguments.engine}", f"time: {seconds_text(seconds)}"]
    data = {
        "total": len(scenarios),
        "reachable": reachable,
        "unreachable_lines": unreachable,
        "engine": arguments.engine,
        "seconds": seconds,
    }
    return Report(lines, [*notes, *remarks], data)


def _answerer(grid: Grid, engine: str) -> Callable[..., Result]:
    if engine != "gadget":
        return partial(solve, grid, engine=engine)
    from engine import Solver

    return Solver(grid).solve  # keeps the gadgets from one scenario to the next
