"""`gridreach solve`."""

from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from typing import Any

from engine.arrays import Array
from engine.cli import inputs
from engine.cli.report import Report, bytes_text, cell_text, seconds_text, verdict_text
from engine.estimates import estimate
from engine.formats.reading import located
from engine.runtime.jit import is_uncompiled, uncompiled
from engine.runtime.monitor import Monitor
from engine.solvers import SEPARATORS, check_separator, solve
from engine.warming import quickest_way
from engine.wording import counted

_CELLS_SHOWN = 40
_CELLS_SURVEYED_UNCOMPILED = 10_000


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    inputs.add_ends(parser)
    inputs.add_engine(parser)
    inputs.add_block_size(parser)
    parser.add_argument(
        "--separator",
        choices=SEPARATORS,
        default="auto",
        help="for strict: proved uses the slow separator with a proof everywhere, and auto only where needed",
    )
    parser.add_argument("--no-path", dest="path", action="store_false", help="give the verdict alone")
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    check_separator(arguments.engine, arguments.separator)
    grid, notes, _ = inputs.open_file(arguments, monitor)
    source, target = inputs.ends(grid, arguments)
    is_small = grid.bits.size <= _CELLS_SURVEYED_UNCOMPILED
    with located(arguments.file), uncompiled() if is_small else nullcontext():
        estimated = estimate(arguments.engine, grid, arguments.block_size, monitor, arguments.separator)
    with inputs.working_on(arguments, estimated), quickest_way(arguments.engine, estimated.seconds, monitor):
        was_compiled = not is_uncompiled()
        result = solve(
            grid,
            source,
            target,
            arguments.engine,
            arguments.block_size,
            arguments.path,
            monitor=monitor,
            separator=arguments.separator,
        )
    lines = [f"{verdict_text(result.reachable)}: {cell_text(source)} to {cell_text(target)}"]
    if result.path is not None:
        lines.append(path_line(result.path, "path"))
    lines += [
        f"engine: {arguments.engine}",
        *(
            _statistic(name, value, was_compiled)
            for name, value in result.stats.items()
            if name != "outside_bound"
        ),
    ]
    if "outside_bound" in result.stats:
        notes = [*notes, f"{arguments.file}: {result.stats['outside_bound']}"]
    data = {
        "reachable": result.reachable,
        "engine": arguments.engine,
        "source": source,
        "target": target,
        "path": result.path,
        "stats": result.stats,
    }
    return Report(lines, notes, data)


def path_line(path: Array, name: str) -> str:
    steps = counted(len(path) - 1, "step")
    if len(path) <= _CELLS_SHOWN:
        return f"{name} ({steps}): {' '.join(map(cell_text, path))}"
    first, last = (" ".join(map(cell_text, part)) for part in (path[:5], path[-5:]))
    return f"{name} ({steps}; --json lists them all): {first} ... {last}"


def _statistic(name: str, value: Any, was_compiled: bool) -> str:
    if name == "seconds":
        return f"time: {seconds_text(value)}" + ("" if was_compiled else " (uncompiled, to start sooner)")
    if name == "workspace_bytes":
        return f"working memory: {bytes_text(value)}"
    return f"{name.replace('_', ' ')}: {value}"
