"""`gridreach rate`."""

from argparse import ArgumentParser, Namespace

from engine.cli import inputs
from engine.cli.report import Report, cell_text, first_few
from engine.cli.solve import path_line
from engine.links import cells_in
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    inputs.add_ends(parser)
    keep = parser.add_argument_group(
        "which solution to keep (default: the shortest)"
    ).add_mutually_exclusive_group()
    keep.add_argument("--longest", action="store_true", help="the longest that is found")
    keep.add_argument(
        "--via",
        type=inputs.cell,
        action="append",
        default=[],
        metavar="X,Y",
        help="one through this cell; give several in order",
    )
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grid, notes, _ = inputs.open_file(arguments, monitor)
    source, target = inputs.ends(grid, arguments)
    from engine.analysis import costs
    from engine.puzzles.rating import rate

    with inputs.working_on(arguments, costs.rating(grid.bits.shape)):
        rating = rate(grid, source, target, monitor, via=arguments.via, longest=arguments.longest)
    kept = "chosen" if arguments.via else "longest found" if arguments.longest else "shortest"
    idle = cells_in(rating.idle)
    how_many = (
        "no solution" if rating.solution is None else "one solution" if rating.unique else "several solutions"
    )
    lines = [f"{how_many}: {cell_text(source)} to {cell_text(target)}"]
    if rating.solution is not None:
        lines += [path_line(rating.solution, kept), f"difficulty score: {rating.score}"]
    if rating.second is not None:
        arrows = f"{counted(len(rating.remove), 'arrow')}: {first_few(rating.remove)}"
        lines.append(path_line(rating.second, "another"))
        lines.append(f"to leave only the {kept}, remove {arrows}")
    if len(idle):
        lines.append(f"no part is played by {counted(len(idle), 'cell')}: {first_few(idle)}")
    data = {
        "solvable": rating.solution is not None,
        "unique": rating.unique,
        "steps": rating.steps,
        "score": rating.score,
        "source": source,
        "target": target,
        "solution": rating.solution,
        "second": rating.second,
        "remove": rating.remove,
        "idle": idle,
    }
    return Report(lines, notes, data)
