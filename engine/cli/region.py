"""`gridreach region`."""

from argparse import ArgumentParser, Namespace

import numpy as np

from engine.cli import inputs
from engine.cli.report import Report, cell_text
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    ends = parser.add_mutually_exclusive_group(required=True)
    inputs.add_end(ends, "source", "count what this cell reaches")
    inputs.add_end(ends, "target", "count this cell's catchment")
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    grid, notes, _ = inputs.open_file(arguments, monitor)
    from engine.analysis import costs, region

    backward = arguments.target is not None
    cell = arguments.target if backward else arguments.source
    with inputs.working_on(arguments, costs.regions(grid.bits.shape)):
        mask = region(grid, cell, backward, monitor)
    cells = int(np.count_nonzero(mask))
    (x0, x1), (y0, y1) = (np.flatnonzero(mask.any(axis=axis))[[0, -1]].tolist() for axis in (0, 1))
    relation = "can reach" if backward else "can be reached from"
    lines = [
        f"{counted(cells, 'cell')} {relation} {cell_text(cell)}, itself included",
        f"within: {x0},{y0} to {x1},{y1}",
    ]
    return Report(
        lines, notes, {"cells": cells, "target" if backward else "source": cell, "box": [x0, y0, x1, y1]}
    )
