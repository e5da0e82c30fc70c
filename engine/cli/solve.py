"""`gridreach solve`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from engine.arrays import Array
from engine.cli import inputs
from engine.cli.report import Report, bytes_text, cell_text, seconds_text, verdict_text
from engine.formats.reading import counted, located
from engine.monitor import Monitor
from engine.solvers import solve

_CELLS_SHOWN = 40


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    inputs.add_ends(parser)
    inputs.add_engine(parser)
    inputs.add_block_size(parser)
    parser.add_argument("--no-path", dest="path", action="store_false", help="give the verdict alone")
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grid, notes, _ = inputs.open_file(arguments, monitor)
    source, target = inputs.ends(grid, arguments)
    inputs.prepare(arguments.engine, monitor)
    with located(arguments.file):
        result = solve(
            grid, source, target, arguments.engine, arguments.block_size, arguments.path, monitor=monitor
        )
    lines = [f"{verdict_text(result.reachable)}: {cell_text(source)} to {cell_text(target)}"]
    if result.path is not None:
        lines.append(path_line(result.path, "path"))
    lines += [
        f"engine: {arguments.engine}",
        *(_statistic(name, value) for name, value in result.stats.items()),
    ]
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


def _statistic(name: str, value: Any) -> str:
    if name == "seconds":
        return f"time: {seconds_text(value)}"
    if name == "workspace_bytes":
        return f"working memory: {bytes_text(value)}"
    return f"{name.replace('_', ' ')}: {value}"
