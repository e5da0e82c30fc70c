"""`gridreach booklet`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.cli import inputs, outputs, recipes
from engine.cli.report import Report, warn_or_refuse
from engine.runtime.monitor import Monitor


def configure(parser: ArgumentParser) -> None:
    recipes.add_recipe(parser)
    outputs.add_puzzle_file(parser)
    parser.add_argument(
        "--count", type=inputs.positive, default=1, metavar="N", help="how many puzzles, from seeds in a row"
    )
    parser.add_argument(
        "--last-size", type=recipes.size, metavar="WxH", help="rise evenly from --size to this"
    )
    parser.add_argument(
        "--last-difficulty",
        type=int,
        metavar="N",
        help="rise evenly from --difficulty, or else from 1, to this",
    )


def run(arguments: Namespace, monitor: Monitor) -> Report:
    from engine.puzzles.booklets import generated, planned
    from engine.puzzles.costs import printing_cost

    options, last = recipes.chosen_options(arguments), (arguments.last_size, arguments.last_difficulty)
    width, height = arguments.size
    plan = planned(arguments.kind, width, height, arguments.count, arguments.seed, options, *last)
    shapes = [(recipe.height, recipe.width) for recipe in plan]
    warn_or_refuse(arguments.out, printing_cost(shapes, Path(arguments.out).suffix, arguments.kind))
    return outputs.save_puzzles(generated(plan, monitor), arguments, monitor)
