"""`gridreach puzzle`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.cli import inputs, outputs
from engine.cli.report import Report, warn_or_refuse
from engine.formats.reading import located
from engine.runtime.monitor import Monitor


def configure(parser: ArgumentParser) -> None:
    inputs.add_files(parser)
    outputs.add_puzzle_file(parser)
    inputs.add_ends(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    from engine.puzzles.booklets import check_collection
    from engine.puzzles.costs import printing_cost
    from engine.puzzles.layout import check_printable

    opened, notes = inputs.open_files(arguments, monitor)
    for file, grid in opened:
        grid.source, grid.target = inputs.ends(grid, arguments, file)
        with located(file):
            check_printable(grid.width, grid.height)
    check_collection(grids := [grid for _, grid in opened])
    shapes = [grid.bits.shape for grid in grids]
    warn_or_refuse(arguments.out, printing_cost(shapes, Path(arguments.out).suffix))
    report = outputs.save_puzzles(grids, arguments, monitor)
    return Report(report.lines, notes + report.notes)
