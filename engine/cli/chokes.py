"""`gridreach chokes`."""

from argparse import ArgumentParser, Namespace

from engine.analysis import Chokes, chokes, costs
from engine.cli import inputs
from engine.cli.report import Report, cell_text, first_few, verdict_text
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    inputs.add_ends(parser)
    parser.add_argument(
        "--thorough", action="store_true", help="find the narrowest passage however long that takes"
    )
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grid, notes, _ = inputs.open_file(arguments, monitor)
    source, target = inputs.ends(grid, arguments)
    with inputs.working_on(arguments, costs.chokes(grid.bits.shape, arguments.thorough)):
        found = chokes(grid, source, target, monitor, thorough=arguments.thorough)
    lines = [f"{verdict_text(found.reachable)}: {cell_text(source)} to {cell_text(target)}"]
    if found.reachable:
        lines += ["the ends are the same cell, so nothing can part them"] if source == target else _why(found)
    return Report(lines, notes, found._asdict() | {"source": source, "target": target})


def _why(found: Chokes) -> list[str]:
    lines = [
        f"every path uses {counted(len(places), noun)}: {first_few(places)}"
        if len(places)
        else f"no {noun}{aside} is on every path"
        for places, noun, aside in ((found.cells, "cell", " between the ends"), (found.arrows, "arrow", ""))
    ]
    if len(found.passage):
        passage = f"has {counted(len(found.passage), 'arrow')}: {first_few(found.passage)}"
    elif found.passage_width:
        passage = f"has at least {counted(found.passage_width, 'arrow')} (--thorough finds it)"
    else:
        passage = "does not exist, since they are under 4 steps apart"
    return [
        *lines,
        f"a smallest cut has {counted(len(found.cut), 'arrow')}: {first_few(found.cut)}",
        f"the narrowest passage away from both ends {passage}",
    ]
