"""Puzzles as files."""

import os
from collections.abc import Callable, Iterable, Sequence
from io import BytesIO
from pathlib import Path
from typing import IO, NamedTuple

from engine.errors import GridError
from engine.grid import Grid
from engine.puzzles.layout import Panel, booklet_pages, panels, picture, printed_cell
from engine.puzzles.lettering import missing_letters
from engine.puzzles.marks import Page, Text
from engine.puzzles.pdf import write_pdf
from engine.puzzles.png import write_png
from engine.puzzles.settings import Settings
from engine.puzzles.svg import write_svg
from engine.puzzles.web_page import write_web_page
from engine.runtime.atomic import atomic_write
from engine.runtime.monitor import Monitor

_SMALLEST_LEGIBLE_CELL = 2.5  # millimetres
_PALEST = 220  # of 255, in a colour's darkest channel


class Exported(NamedTuple):
    """What `export_puzzles` did.

    Attributes:
        files: The files that it wrote, puzzles before solutions.
        notes: What to know before publishing them, such as that a puzzle has several solutions.
    """

    files: list[Path]
    notes: list[str]


def export_puzzles(
    grids: Sequence[Grid],
    path: str | os.PathLike[str],
    settings: Settings | None = None,
    monitor: Monitor | None = None,
) -> Exported:
    """Write grids that have a source and a target as puzzles, in the format that the extension names.

    A PDF holds them all, and so does an HTML page, on which they can be played. SVG and PNG take a file each:
    `maze.png` and `maze-solution.png` for one puzzle, and `maze-1.png`,
    `maze-1-solution.png` and so on for several.
    """
    path, settings, monitor = Path(path), settings or Settings(), monitor or Monitor()
    extension = path.suffix.lower()
    if extension not in (".pdf", ".svg", ".png", ".html", ".htm"):
        raise GridError(f"{path}: a puzzle is written as .pdf, .svg, .png or .html")
    puzzles, solutions = panels(grids, settings, monitor)
    notes = solution_notes(grids, monitor) + style_notes(puzzles, settings)
    if extension == ".pdf":
        sheets = booklet_pages(puzzles, solutions, settings)
        with atomic_write(path) as file:
            write_pdf(sheets, settings.title or grids[0].title, file, monitor)
        return Exported([path], _font_notes(sheets) + size_notes(puzzles, settings) + notes)
    if extension in (".html", ".htm"):
        with atomic_write(path) as file:
            write_web_page(puzzles, solutions, settings, file, monitor)
        return Exported([path], notes)
    named = [*_named(puzzles, path, ""), *_named(solutions, path, "-solution")]
    pages = {name: picture(panel, settings) for name, panel in named}
    _write_each(pages, write_svg if extension == ".svg" else write_png, monitor)
    return Exported(list(pages), (_font_notes(pages.values()) if extension == ".png" else []) + notes)


def solution_notes(grids: Sequence[Grid], monitor: Monitor, is_whole: bool = True) -> list[str]:
    """Which puzzles have no solution, and which have several. They may be only a booklet's first few."""
    from engine.analysis import difficulty

    faulty: dict[str, list[int]] = {"no solution": [], "several solutions": []}
    for number, grid in enumerate(grids, 1):
        assert grid.source is not None
        assert grid.target is not None
        measures = difficulty(grid, grid.source, grid.target, monitor)
        if not (measures and measures.unique):
            faulty["several solutions" if measures else "no solution"].append(number)
    return [
        f"{_which(numbers, is_whole and len(numbers) == len(grids))} {fault}"
        for fault, numbers in faulty.items()
        if numbers
    ]


def style_notes(puzzles: list[Panel], settings: Settings, is_whole: bool = True) -> list[str]:
    """Where the chosen style will disappoint."""
    notes = []
    closed = [number for number, panel in enumerate(puzzles, 1) if len(panel.design.openings) < 2]
    if settings.openings and closed:
        which = _which(closed, is_whole and len(closed) == len(puzzles))
        notes.append(f"{which} an end with no outer wall beside it to open")
    if min(bytes.fromhex(settings.colour[1:])) > _PALEST:
        notes.append("lines of this colour will hardly show on white")
    return notes


def _which(numbers: list[int], is_all: bool) -> str:
    if is_all:
        return "the puzzle has" if len(numbers) == 1 else "every puzzle has"
    if len(numbers) == 1:
        return f"puzzle {numbers[0]} has"
    *first, last = map(str, numbers if len(numbers) <= 10 else [*numbers[:8], f"{len(numbers) - 8} more"])
    return f"puzzles {', '.join(first)} and {last} have"


def size_notes(puzzles: list[Panel], settings: Settings) -> list[str]:
    millimetres = min(printed_cell(panel, settings) for panel in puzzles) / 72 * 25.4
    if millimetres >= _SMALLEST_LEGIBLE_CELL:
        return []
    return [f"cells are only {millimetres:.1f} mm wide on this paper, which is hard to read"]


def _named(panels: list[Panel], path: Path, ending: str) -> list[tuple[Path, Panel]]:
    digits = len(str(len(panels)))
    numbers = [f"-{number:0{digits}}" for number in range(1, len(panels) + 1)] if len(panels) != 1 else [""]
    return [
        (path.with_name(path.stem + number + ending + path.suffix), panel)
        for number, panel in zip(numbers, panels, strict=True)
    ]


def _write_each(
    pages: dict[Path, Page], write: Callable[[Page, IO[bytes], Monitor], None], monitor: Monitor
) -> None:
    """No file is touched until all are drawn, so that a cancel never leaves half of a set."""
    monitor.begin("Drawing pictures", len(pages))
    contents = {name: BytesIO() for name in pages}
    for name, page in pages.items():
        write(page, contents[name], monitor)
        monitor.advance()
    for name, content in contents.items():
        with atomic_write(name) as file:
            file.write(content.getbuffer())


def _font_notes(pages: Iterable[Page]) -> list[str]:
    text = "".join(mark.text for page in pages for mark in page.marks if isinstance(mark, Text))
    missing = " ".join(sorted(missing_letters(text)))
    note = f"this system has no {missing} in any font; install one that has, or export an SVG"
    return [note] if missing else []
