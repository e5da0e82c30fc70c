"""`gridreach fill`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from engine.cli import inputs, outputs
from engine.cli.report import Report
from engine.errors import GridError
from engine.formats.writers import checked_extension
from engine.generators import DIFFICULTY, ONE_WAY, SEED
from engine.grid import Grid
from engine.notes import Setting
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    outputs.add_grid_file(parser)
    inputs.add_ends(parser)
    add = parser.add_argument
    add("--seed", type=int, default=0, metavar="K", help="the same seed gives the same maze")
    add("--difficulty", type=int, default=DIFFICULTY.default, metavar="N", help="from 1 to 5 (default: 3)")
    add("--one-way", action="store_true", help=ONE_WAY.summary.lower())
    add("--afresh", action="store_true", help="keep only the shape and the ends")
    add(
        "--cells",
        type=inputs.positive,
        metavar="N",
        help="take a picture's figure as the shape, N cells across",
    )


def run(arguments: Namespace, monitor: Monitor) -> Report:
    from engine.analysis import costs
    from engine.generators.filling import fill

    checked_extension(arguments.out)
    seed, difficulty = SEED.checked(arguments.seed), DIFFICULTY.checked(arguments.difficulty)
    grid, notes = _opened(arguments, monitor)
    grid = replace(grid, source=arguments.source or grid.source, target=arguments.target or grid.target)
    with inputs.working_on(arguments, costs.filling(grid.bits.shape)):
        filled = fill(
            grid,
            seed,
            difficulty=difficulty,
            one_way=arguments.one_way,
            afresh=arguments.afresh,
            monitor=monitor,
        )
    if not filled.cells:
        notes.append("No bare floor was left to fill; --afresh makes a new maze of the same shape.")
    notes += filled.notes + outputs.save_grid(filled.grid, arguments.out, monitor)
    return Report([f"wrote {arguments.out} with {counted(filled.cells, 'cell')} filled"], notes)


def _opened(arguments: Namespace, monitor: Monitor) -> tuple[Grid, list[str]]:
    if arguments.cells is None:
        grid, notes, format_name = inputs.open_file(arguments, monitor)
        if format_name == "picture" and not (grid.source or grid.target):
            notes.append(
                "The picture was read as a map, whose dark parts are walls. "
                "To make a maze of its figure instead, such as a heart, give --cells 40."
            )
        return grid, notes
    from engine.puzzles.shapes import picture_shape, shaped_grid

    if given := [option for option, value in inputs.reading_flags(arguments).items() if value is not None]:
        raise GridError(f"--cells finds the shape by itself, so it cannot go with {Setting(given[0])}")
    shape = picture_shape(arguments.file, arguments.cells, monitor)
    grid = replace(shaped_grid(shape, monitor), title=Path(arguments.file).stem)
    assert grid.walls is not None
    is_joined = (~grid.walls != shape).any()
    return grid, ["The picture's separate parts were joined by corridors."] if is_joined else []
