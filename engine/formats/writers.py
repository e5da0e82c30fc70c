"""Writing: a file's extension decides its format."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from operator import call
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.floor import checked_walls, floor_of, linked
from engine.formats.graphs.export import Graph, Request, graph_of
from engine.formats.original import Original
from engine.formats.reading import FilePath, Loaded, located, original_of
from engine.formats.registry import FORMATS, Format, imported
from engine.grid import Box, Grid, checked_cell
from engine.runtime.atomic import atomic_write
from engine.runtime.monitor import Monitor
from engine.wording import counted


def save(
    grid: Grid, path: FilePath, *, like: Loaded | Original | None = None, monitor: Monitor | None = None
) -> None:
    """Write the grid in the format that the extension names. A failure leaves the old file whole.

    No arrow is ever dropped: a `.map` that cannot hold them all is refused with a GridError.

    With `like`, which is what `read` gave for some file, the result is that file with only the differing
    cells rewritten. If its form has no way to say an edit, the error is a `CannotHold`.

    >>> save(Grid.from_array([[1, 0]]), "pair.txt")
    >>> Path("pair.txt").read_text().splitlines()
    ['arrows 2x1', '> .']
    """
    if like is not None:
        prepare(grid, path, like, monitor or Monitor()).write()
        return
    known = _format(path)
    if known.is_graph:
        export_graph(grid, path, monitor=monitor)
        return
    with atomic_write(path, release=lambda: _unmap(grid, path)) as file, located(os.fspath(path)):
        imported(known.writer)(checked_grid(grid), file, monitor or Monitor())


class Prepared(NamedTuple):
    """A file in another's form, which is checked but not yet written."""

    losses: list[str]
    write: Callable[[], Original]  # gives the new file, for the next save


def prepare(
    grid: Grid, path: FilePath, like: Loaded | Original, monitor: Monitor, run: Callable[..., Any] = call
) -> Prepared:
    """`losses` and `save` with `like`, for a caller that wants both: they share nearly all their work.

    `run(work, monitor)` does the part that parses the file, and may use another process.
    """
    from engine.formats.rewriting.saving import rewritten

    original = original_of(like)
    with located(os.fspath(path)):
        content, lost, loose_ends = run(partial(rewritten, checked_grid(grid), original, Path(path)), monitor)

    def write() -> Original:
        with atomic_write(path, release=lambda: _unmap(grid, path)) as file:
            file.write(content)
        return replace(original.saved_as(Path(path)), loose_ends=loose_ends)

    return Prepared(lost, write)


def export_graph(
    grid: Grid,
    path: FilePath,
    graph: str = "grid",
    block_size: int | None = None,
    monitor: Monitor | None = None,
    *,
    answer: bool = False,
    box: Box | None = None,
) -> None:
    """Write a graph in the format that the extension names, such as `.graphml`.

    `graph` is "grid" for the cells and arrows, "components" for the floor's strong components, "circle" for
    the circle graphs of the blocks, or "gadget" for the gadget graph. `block_size` applies to the last two.
    With `answer`, the nodes say what the grid's source reaches, the path to its target, and more.
    `box` is (x0, y0, x1, y1), and keeps only those cells, or the blocks under them.
    """
    write, request = graph_writer(path, graph), Request(graph, block_size, answer, box)
    with atomic_write(path) as file, located(os.fspath(path)):
        for text in write(graph_of(checked_grid(grid), request, monitor or Monitor())):
            file.write(text.encode())


def graph_writer(path: FilePath, graph: str) -> Callable[[Graph], Iterable[str]]:
    """The function that gives a graph's text, in the format that the extension names."""
    return imported(_format(path, graph).writer)


def losses(
    grid: Grid,
    path: FilePath,
    *,
    like: Loaded | Original | None = None,
    origin: Loaded | Original | None = None,
) -> list[str]:
    """What `save` would leave out, given this name and this `like`, as phrases such as "the title".

    `origin` is what `read` gave for the file that the grid came from. If that has the same extension, a
    change of its dialect and the loss of its symbols count too.

    Raises GridError where `save` would refuse, so that nobody is asked to accept a loss in vain.
    """
    if like is not None:
        return prepare(grid, path, like, Monitor()).losses
    known = _format(path)
    with located(os.fspath(path)):
        kept = imported(known.fit)(grid, Monitor()) if known.fit else None
        bare = 0 if known.keeps_floor or checked_walls(grid) is None else _floor_left_out(grid, kept)
    extras = {"the source": grid.source, "the target": grid.target, "the title": grid.title}
    lost = [name for name, value in extras.items() if value and not known.keeps_ends]
    lost += ["the questions"] if grid.questions and not known.keeps_questions else []
    lost += [f"{counted(bare, 'floor cell')} with no arrows"] if bare else []
    if origin is not None and original_of(origin).path.suffix.lower() == Path(path).suffix.lower():
        from engine.formats.rewriting.saving import lost_form

        lost += lost_form(grid, original_of(origin), known)
    return lost


def _floor_left_out(grid: Grid, kept: Array | None) -> int:
    """How many floor cells are not in `kept`, which by default is those with an arrow."""
    return int(np.count_nonzero(floor_of(grid) > (linked(grid.bits) if kept is None else kept)))


def checked_extension(path: FilePath) -> str:
    """The extension in lower case, or a GridError if it names no format that can be written."""
    _format(path)
    return Path(path).suffix.lower()


def _format(path: FilePath, graph: str | None = None) -> Format:
    formats = {
        extension: known for known in FORMATS for extension in known.written_as if known.is_graph or not graph
    }
    if (extension := Path(path).suffix.lower()) not in formats:
        what = f"a {graph} graph" if graph else "a grid"
        raise GridError(f"{os.fspath(path)}: to save {what}, end the name with one of {' '.join(formats)}")
    return formats[extension]


def checked_grid(grid: Grid) -> Grid:
    """The grid, with its array and ends checked, so that the file can be opened again."""
    return replace(
        grid,
        bits=Grid.from_array(grid.bits).bits,
        source=None if grid.source is None else checked_cell(grid, grid.source, "source"),
        target=None if grid.target is None else checked_cell(grid, grid.target, "target"),
    )


def _unmap(grid: Grid, path: FilePath) -> None:
    """Bring the grid into memory, if it is mapped from this file."""
    with suppress(OSError):
        mapped = grid.bits.filename if isinstance(grid.bits, np.memmap) else None
        if mapped and Path(path).samefile(mapped):
            grid.bits = np.array(grid.bits)
