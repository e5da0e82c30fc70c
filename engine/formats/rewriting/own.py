"""Our own two text formats, which people also type and annotate by hand."""

import io
import re
from dataclasses import replace

import numpy as np

from engine.floor import floor_of, linked
from engine.formats import arrows, native
from engine.formats.header import PADDING
from engine.formats.reading import ENDS
from engine.formats.rewriting.job import Job
from engine.formats.rewriting.text import Patch
from engine.formats.titles import quote_title
from engine.grid import Grid

_KEYS = ("gridreach", "title", "width", "height", "source", "target", "question")


def rewrite_native(job: Job) -> bytes:
    old, new = job.old, job.new
    if _written(job, old) == job.content:  # no hand has laid it out
        return _written(job, replace(new, walls=~job.floor))
    patch, lines = Patch(job), job.reading.layout.rows
    *header, cells_line = lines[: -old.height]
    was_bare, is_bare = floor_of(old) > linked(old.bits), job.floor > linked(new.bits)
    before = native.header_lines(old, bool(was_bare.any()))
    after = native.header_lines(new, bool(is_bare.any()))
    for key in _KEYS:
        wanted = [text for text in after if text.startswith(key)]
        if wanted != [text for text in before if text.startswith(key)]:
            own = [line for line in header if line.text.lstrip(PADDING).lower().startswith(key)]
            for line, text in zip(own, wanted, strict=False):
                patch.put(line.spot(len(line.text) - len(line.text.lstrip()), len(line.text)), text)
            for line in own[len(wanted) :]:
                patch.remove_line(line.number)
            if added := wanted[len(own) :]:
                patch.put(cells_line.spot(0, 0)._replace(missing=0), "\n".join([*added, ""]))
    stale = (old.bits != new.bits) | (was_bare != is_bare)
    for y in np.flatnonzero(stale.any(axis=1)).tolist():
        row = lines[y - old.height]
        cells, case = list(re.finditer(r"\S\S", row.text)), str.upper if row.text.isupper() else str.lower
        for x in np.flatnonzero(stale[y]).tolist():
            text = native.BARE_FLOOR if is_bare[y, x] else case(f"{new.bits[y, x]:02x}")
            patch.put(row.spot(*cells[x].span()), text)
    return patch.result()


def rewrite_text(job: Job) -> bytes:
    old, new = job.old, job.new
    patch, (header, *rows) = Patch(job), job.reading.layout.rows
    if new.title and new.title != old.title:
        patch.put(
            header.spot(arrows.header_match(header).end(2), len(header.text)), f" {quote_title(new.title)}"
        )
    stale, marked = old.bits != new.bits, arrows.marked_cells(new)
    for role in ENDS:
        if getattr(old, role) != getattr(new, role):
            for x, y in filter(None, (getattr(old, role), getattr(new, role))):
                stale[y, x] = True
    for y in np.flatnonzero(stale.any(axis=1)).tolist():
        job.reading.monitor.check()
        cells = list(re.finditer(f"[^{PADDING}]+", rows[y].text))
        for x in np.flatnonzero(stale[y]).tolist():
            text = marked.get((x, y), arrows.SPELLINGS[new.bits[y, x]])
            patch.put(rows[y].spot(*cells[x].span()), text, keeps_columns=not text[0].isdigit())
    return patch.result()


def _written(job: Job, grid: Grid) -> bytes:
    native.write(grid, file := io.BytesIO(), job.reading.monitor)
    return file.getvalue()
