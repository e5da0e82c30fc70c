"""The files that several commands write: grids, and puzzles to print."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from engine.cli.report import Report, warn_or_refuse
from engine.formats import GRAPH_FILTERS, SAVE_FILTERS, Loaded, losses, save
from engine.formats.costs import writing_cost
from engine.formats.writers import prepare
from engine.grid import Grid
from engine.runtime.monitor import Monitor


def add_grid_file(parser: ArgumentParser) -> None:
    extensions = " ".join(extension for _, known in SAVE_FILTERS + GRAPH_FILTERS for extension in known)
    parser.add_argument("out", metavar="OUT", help=f"the file to write: {extensions}")


def save_grid(
    grid: Grid, path: str, monitor: Monitor, like: Loaded | None = None, origin: Loaded | None = None
) -> list[str]:
    """Save, and return a note on whatever the format could not hold. `origin` is as for `losses`."""
    warn_or_refuse(path, writing_cost(grid.bits.shape, path, like is not None))
    if like is None:
        lost = losses(grid, path, origin=origin)
        save(grid, path, monitor=monitor)
    else:
        lost, write = prepare(grid, path, like, monitor)
        write()
    return [f"The format of {path} does not keep {' or '.join(lost)}."] if lost else []


def add_puzzle_file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "out", metavar="OUT", help="the file to write: .pdf .svg .png, or .html to play in a browser"
    )
    group = parser.add_argument_group("printing")
    group.add_argument("--title", default="", help="the heading of each page")
    group.add_argument("--per-page", type=int, default=1, metavar="N", help="1, 2, 4 or 6 puzzles on a page")
    group.add_argument("--paper", type=str.lower, default="a4", help="a4 or letter (default: a4)")
    group.add_argument(
        "--no-solutions", dest="solutions", action="store_false", help="leave the solutions out"
    )
    group.add_argument("--lines", action="store_true", help="draw arrows between dots, not doors in walls")
    group.add_argument(
        "--openings", action="store_true", help="open the outer wall at the ends, labelled Start and Finish"
    )
    group.add_argument("--fewer-arrows", action="store_true", help="leave out arrows that forbid nothing")
    group.add_argument(
        "--thickness",
        type=float,
        default=9,
        metavar="PERCENT",
        help="of a wall: 1 to 30%% of a cell (default: 9)",
    )
    group.add_argument("--colour", "--color", default="black", help="of walls and arrows: a name, or #rrggbb")
    group.add_argument(
        "--caption",
        dest="captions",
        action="append",
        default=[],
        metavar="TEXT",
        help="above each puzzle: give it once, or once for each; {number} and {title} are filled in",
    )
    group.add_argument("--instruction", metavar="TEXT", help="below each puzzle (default: its rules)")


def save_puzzles(grids: list[Grid], arguments: Namespace, monitor: Monitor) -> Report:
    from engine.puzzles import Settings, export_puzzles

    settings = Settings(**{field.name: getattr(arguments, field.name) for field in fields(Settings)})
    exported = export_puzzles(grids, arguments.out, settings, monitor)
    return Report([f"wrote {file}" for file in exported.files], exported.notes)
