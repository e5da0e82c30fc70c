"""`gridreach convert`."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress

from engine.cli import inputs, outputs
from engine.cli.report import Report, warn_or_refuse
from engine.errors import GridError
from engine.formats import Loaded, export_graph, read
from engine.formats.graphs.export import GRAPHS, OF_BLOCKS, Request, export_cost
from engine.formats.writers import checked_extension, graph_writer
from engine.grid import Box, Grid
from engine.runtime.monitor import Monitor


def configure(parser: ArgumentParser) -> None:
    inputs.add_file(parser, "IN")
    outputs.add_grid_file(parser)
    parser.add_argument(
        "--like",
        metavar="ORIGINAL",
        help="write this file with only the differing cells rewritten, whatever OUT's extension",
    )
    parser.add_argument(
        "--graph", choices=GRAPHS, default="grid", help="which graph to write (default: grid)"
    )
    inputs.add_block_size(parser)
    parser.add_argument(
        "--answer", action="store_true", help="mark a graph's nodes with the path, what is reached, and more"
    )
    inputs.add_ends(parser)
    parser.add_argument(
        "--box",
        type=_box,
        metavar="X0,Y0,X1,Y1",
        help="a graph of only these cells, or the blocks under them",
    )


def run(arguments: Namespace, monitor: Monitor) -> Report:
    only_as_a_graph = arguments.graph != "grid" or arguments.answer or arguments.box
    if only_as_a_graph and arguments.like is not None:
        raise GridError(
            "--like writes the grid itself, so it cannot be given with --graph, --answer or --box"
        )
    if only_as_a_graph:
        graph_writer(arguments.out, arguments.graph)
    elif arguments.like is None:
        checked_extension(arguments.out)
    if arguments.graph not in OF_BLOCKS and arguments.block_size:
        raise GridError("--block-size needs --graph circle or --graph gadget")
    grid, notes, _ = loaded = _open_input(arguments, monitor)
    # In place, since a second Grid would keep a mapped file open, which Windows then cannot replace.
    grid.source, grid.target = arguments.source or grid.source, arguments.target or grid.target
    if arguments.answer and arguments.graph != "gadget":  # whose separators need no ends
        inputs.ends(grid, arguments)
    try:
        if only_as_a_graph:
            _export(grid, arguments, monitor)
        else:
            like = None if arguments.like is None else _original(arguments, loaded, monitor)
            notes += outputs.save_grid(grid, arguments.out, monitor, like, origin=loaded)
    except MemoryError as error:
        raise GridError(f"{arguments.out}: there is not enough memory to write it") from error
    return Report(notes=notes)


def _original(arguments: Namespace, loaded: Loaded, monitor: Monitor) -> Loaded:
    """The file that --like names. The flags for reading are tried on it, though they may be IN's alone."""
    if arguments.like == arguments.file:
        return loaded
    try:
        return read(arguments.like, monitor=monitor, **inputs.reading_flags(arguments))
    except GridError as error:
        with suppress(GridError):
            return read(arguments.like, monitor=monitor)
        raise error from None


def _open_input(arguments: Namespace, monitor: Monitor) -> Loaded:
    """IN. With --like, the flags for reading may be meant for ORIGINAL alone."""
    try:
        return inputs.open_file(arguments, monitor)
    except GridError as error:
        if arguments.like not in (None, arguments.file) and any(inputs.reading_flags(arguments).values()):
            with suppress(GridError):
                read(arguments.like, monitor=monitor, **inputs.reading_flags(arguments))
                return read(arguments.file, monitor=monitor)
        raise error from None


def _export(grid: Grid, arguments: Namespace, monitor: Monitor) -> None:
    graph, answer = arguments.graph, arguments.answer
    warn_or_refuse(arguments.file, export_cost(grid.bits.shape, Request(graph, None, answer, arguments.box)))
    export_graph(grid, arguments.out, graph, arguments.block_size, monitor, answer=answer, box=arguments.box)


def _box(text: str) -> Box:
    if not re.fullmatch(r"\s*-?[0-9]{1,18}(\s*,\s*-?[0-9]{1,18}){3}\s*", text):
        raise ArgumentTypeError(f"a box is X0,Y0,X1,Y1, such as 0,0,7,7, not {text!r}")
    x0, y0, x1, y1 = map(int, text.split(","))
    return x0, y0, x1, y1
