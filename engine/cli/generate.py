"""`gridreach generate`."""

from argparse import ArgumentParser, Namespace

from engine.cli import outputs, recipes
from engine.cli.report import Report, warn_or_refuse
from engine.formats.writers import checked_extension
from engine.generators import MAX_CELLS, generate
from engine.generators.costs import generating_cost
from engine.runtime.monitor import Monitor


def configure(parser: ArgumentParser) -> None:
    recipes.add_recipe(parser)
    outputs.add_grid_file(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    checked_extension(arguments.out)
    width, height = arguments.size
    if width * height <= MAX_CELLS:  # or else `generate` names its limit
        warn_or_refuse(arguments.out, generating_cost(arguments.kind, (height, width)))
    monitor.begin("Generating")
    options = recipes.chosen_options(arguments)
    grid = generate(arguments.kind, width, height, arguments.seed, monitor=monitor, **options)
    return Report(notes=outputs.save_grid(grid, arguments.out, monitor))
