"""A file's bytes with another grid in them, checked by reading them back."""

import io
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.floor import checked_walls, floor_of, linked
from engine.formats import movingai
from engine.formats.original import CannotHold, Original
from engine.formats.readers import read_content
from engine.formats.reading import ENDS, Reading
from engine.formats.registry import FORMATS, Format, imported
from engine.formats.rewriting.job import Job, cannot_hold, form_name, not_rewritten
from engine.formats.table import shown
from engine.grid import Cell, Grid
from engine.links import inner_bits
from engine.notes import Advice, Note, Setting
from engine.runtime.monitor import Monitor
from engine.wording import counted

# By the name of the format that was read. Each takes a Job, and gives the file's new bytes.
_REWRITERS = {
    "gridreach": "own.rewrite_native",
    "gridreach text": "own.rewrite_text",
    "text maze": "text.rewrite_table",
    "Moving AI map": "text.rewrite_table",
    "D8 raster": "text.rewrite_table",
    "box maze": "thin_walls.rewrite_boxes",
    "underscore maze": "thin_walls.rewrite_underscores",
    "micromouse list": "thin_walls.rewrite_mouse_list",
    "micromouse maze": "thin_walls.rewrite_mouse_bytes",
    "NumPy array": "arrays.rewrite_npy",
    "TIFF raster": "tiff.rewrite",
    "picture": "pictures.rewrite",
}
_WHY_NOT = {
    "workbook": "its formulas and formatting would be lost",
    "Tiled map": "a tile's number does not say which picture a new wall should have",
    "LDtk project": "the tiles that its rules drew from the cells would be out of date",
    "street plan": "it has one direction for each whole street",
    "ROS map": "its cells are in another file; open that picture to edit it",
}
_LISTED = 10


def rewritten(
    grid: Grid, original: Original, path: Path, monitor: Monitor
) -> tuple[bytes, list[str], dict[str, Cell | None]]:
    """What to write at `path`, its losses and its loose ends. Raises CannotHold unless it holds the grid."""
    content, reading, old = _reread(original, monitor)
    rewrite = _rewriter(reading.format_name)
    new = replace(grid, bits=inner_bits(grid.bits))
    job = Job(content, reading, replace(old, bits=inner_bits(old.bits)), new, floor_of(new))
    if new.bits.shape != old.bits.shape:
        rewrite = _resized
    elif new.walls is None and old.walls is not None:  # the grid does not know of the file's bare floor
        job.floor |= ~old.walls & ~linked(old.bits)
    content = rewrite(job)
    back = job.old if content == job.content else _read_back(job, content, path)
    _compare(job, back)
    return content, _losses(job, back), reading.loose_ends(back)


def _reread(original: Original, monitor: Monitor) -> tuple[bytes, Reading, Grid]:
    content, reading = original.read_bytes(), Reading(original.options, monitor, original.path)
    try:
        return content, reading, read_content(content, reading)
    except GridError as error:
        raise _because(f"{original.path.name} no longer opens, so its form is not known", error) from error


def _rewriter(format_name: str) -> Callable[[Job], bytes]:
    if format_name not in _REWRITERS:
        why = _WHY_NOT.get(format_name, "gridreach keeps only its cells, and not the rest of it")
        raise not_rewritten(f"this file ({format_name})", why)
    return imported(f"rewriting.{_REWRITERS[format_name]}")


def _resized(job: Job) -> bytes:
    """Only the forms that we write ourselves can take another size, and they are written afresh."""
    old, new, name, table = job.old, job.new, job.reading.format_name, job.reading.layout.table
    is_sums_array = table and table.is_mapped and old.walls is None and job.reading.meaning == "arrows"
    if name not in ("gridreach", "gridreach text") and not is_sums_array:
        raise CannotHold(
            f"this {form_name(job)} is {old.width}x{old.height} cells, and cannot hold a "
            f"{new.width}x{new.height} grid in its own form"
        )
    writer = next(known.writer for known in FORMATS if known.name == name)
    imported(writer)(new, file := io.BytesIO(), job.reading.monitor)
    return file.getvalue()


def _read_back(job: Job, content: bytes, path: Path) -> Grid:
    reading = Reading(job.reading.options, job.reading.monitor, path)
    try:
        back = read_content(content, reading)
    except GridError as error:
        raise _because("with these edits the file would no longer open as it did", error) from error
    coding = job.reading.coding
    if coding and coding != reading.coding and not np.array_equal(back.bits, job.new.bits):
        advice = Advice("open it with ", Setting("coding", coding), " to settle that")
        raise CannotHold(Note("with these edits the file would be taken for another coding", advice))
    return back


def _because(fact: str, cause: GridError) -> CannotHold:
    return CannotHold(Note(f"{fact}: ", *cause.note.parts))


def _compare(job: Job, back: Grid) -> None:
    new = job.new
    if back.bits.shape != new.bits.shape:
        raise CannotHold(
            f"with these edits the {form_name(job)} would open as {back.width}x{back.height} cells, "
            f"not {new.width}x{new.height}"
        )
    differs: Array = inner_bits(back.bits) != new.bits
    if job.old.walls is not None and job.reading.layout.table and not job.reading.wall_bits:
        # Only these forms have a symbol for a wall.
        differs |= floor_of(back) != job.floor
    for role in job.reading.marked_ends:
        if (end := getattr(new, role)) and getattr(back, role) != end:
            differs[end[1], end[0]] = True
    if differs.any():
        raise cannot_hold(job, differs)


def _losses(job: Job, back: Grid) -> list[str]:
    names = (*ENDS, "title", "questions")
    lost = [
        f"the {name}" for name in names if (value := getattr(job.new, name)) and value != getattr(back, name)
    ]
    if checked_walls(job.new) is not None and (bare := np.count_nonzero(job.floor > floor_of(back))):
        lost.append(f"{counted(int(bare), 'floor cell')} with no arrows")
    return lost + job.losses


def lost_form(grid: Grid, original: Original, written_as: Format) -> list[str]:
    """What a file loses when a format's plain writer replaces it: its dialect, and its symbols."""
    if original.path.suffix.lower() == ".gridreach" or written_as.is_graph:
        return []
    try:
        _, reading, old = _reread(original, Monitor())
    except CannotHold:  # the file is gone, and its form with it
        return []
    layout, table = reading.layout, reading.layout.table
    was, becomes, kept = layout.dialect or reading.format_name, written_as.name, set("<^v>.ST")
    if becomes == movingai.TERRAIN:
        becomes = movingai.dialect_of(grid, Monitor())
        kept = {*".@", *(movingai.WAYS_OUT.keys() - {"o"} if becomes == movingai.ONE_WAY else ())}
    lost = [] if was == becomes else [f"the {was}'s dialect (it becomes a {becomes})"]
    is_as_written = was == becomes == "NumPy array" and old.walls is None
    if table and not is_as_written and (symbols := [one for one in table.counts if one and one not in kept]):
        names = " ".join(map(shown, symbols[:_LISTED])) + " …" * (len(symbols) > _LISTED)
        lost.append(f"the symbol{'s' * (len(symbols) > 1)} {names}")
    return lost
