"""`gridreach survey`."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.analysis import Survey, costs, survey
from engine.analysis.mending import beyond_walls, missing_arrows
from engine.cli import inputs, outputs
from engine.cli.report import MOST_LISTED, Report, cell_text
from engine.errors import GridError
from engine.floor import floor_of
from engine.formats import Loaded
from engine.formats.original import CannotHold
from engine.formats.writers import checked_extension
from engine.grid import Grid
from engine.links import side_links
from engine.runtime.monitor import Monitor
from engine.wording import counted


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser)
    inputs.add_end(parser, "source", "a cell of the main part (default: the largest strong component)")
    parser.add_argument("--repair", metavar="OUT", help="write a copy with few arrows added, through no wall")
    inputs.add_json(parser)


def run(arguments: Namespace, monitor: Monitor) -> Report:
    if arguments.repair is not None and not _have_one_extension(arguments.file, arguments.repair):
        checked_extension(arguments.repair)
    loaded = inputs.open_file(arguments, monitor)
    grid = loaded.grid
    with inputs.working_on(arguments, (costs.mending if arguments.repair else costs.survey)(grid.bits.shape)):
        found = survey(grid, arguments.source, monitor)
    areas = (area._asdict() for area in found.areas)
    data = {"connected": found.connected, "floor": found.floor, "main": found.main, "areas": areas}
    lines = [] if arguments.json else _described(grid, found, monitor)
    report = Report(lines, loaded.notes, data, failed=not found.connected)
    if arguments.repair:
        _repair(loaded, found, arguments, report, monitor)
    return report


def _described(grid: Grid, found: Survey, monitor: Monitor) -> list[str]:
    if not found.floor:
        return ["connected: there is no floor"]
    if found.connected:
        return [f"connected: every floor cell reaches every other ({found.floor:,} in all)"]
    walled = beyond_walls(grid, found, monitor)
    lines = [
        f"not connected: the main part has {found.main:,} of {counted(found.floor, 'floor cell')}",
        f"cut off: {found.areas.summary()}",
    ]
    for kind, cells, (x, y), box in found.areas[:MOST_LISTED]:
        within = f", within {cell_text(box[:2])} to {cell_text(box[2:])}" * (cells > 1)
        remark = "; only breaking a wall could join it" * bool(walled[y, x])
        lines.append(f"{kind}: {counted(cells, 'cell')} at {x},{y}{within}{remark}")
    if (rest := len(found.areas) - MOST_LISTED) > 0:
        lines.append(f"... and {rest:,} more (--json lists them all)")
    return lines


def _repair(loaded: Loaded, found: Survey, arguments: Namespace, report: Report, monitor: Monitor) -> None:
    grid, path = loaded.grid, arguments.repair
    grid.bits = np.array(grid.bits)  # OUT may be the very file that this maps
    mended = replace(grid, bits=grid.bits | missing_arrows(grid, found, monitor))
    left = int(np.count_nonzero(beyond_walls(grid, found, monitor)))
    if _have_one_extension(arguments.file, path):
        mended, notes = _save_like(mended, path, arguments.file, loaded, monitor)
    else:
        notes = outputs.save_grid(mended, path, monitor)
    count = int(np.bitwise_count(mended.bits ^ grid.bits).sum())
    report.notes += notes
    report.data |= {"added": count, "walled_off": left}
    report.lines.append(f"wrote {path} with {counted(count, 'arrow')} added")
    if left:
        report.lines.append(f"walls still keep {counted(left, 'cell')} from the main part")


def _save_like(grid: Grid, path: str, file: str, loaded: Loaded, monitor: Monitor) -> tuple[Grid, list[str]]:
    """Save in the form of `file`, or as near to it as can be. Returns the grid that was saved, and notes."""
    try:
        return grid, outputs.save_grid(grid, path, monitor, like=loaded)
    except CannotHold as error:
        if error.cells:  # a text maze, for one, has symbols only for one way out of a cell and for all
            opened = replace(
                grid, bits=grid.bits | side_links(floor_of(grid)) * (grid.bits != loaded.grid.bits)
            )
            note = "Each mended cell got all its ways out, since this form has no symbol for fewer."
            with suppress(CannotHold):
                return opened, [note, *outputs.save_grid(opened, path, monitor, like=loaded)]
        elif not (Path(path).exists() and Path(path).samefile(file)):  # a form that is never rewritten
            with suppress(GridError):
                return grid, [f"{error}. It is written afresh.", *outputs.save_grid(grid, path, monitor)]
        advice = "Nothing was written; a name that ends in .gridreach can hold any repair"
        raise GridError(f"{error}. {advice}") from error


def _have_one_extension(one: str, other: str) -> bool:
    return Path(one).suffix.lower() == Path(other).suffix.lower()
