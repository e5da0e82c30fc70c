"""Mazes of underscores and bars. An underscore is a cell's south wall, so each line is a row of cells."""

import re

import numpy as np

from engine.errors import GridError
from engine.formats.meanings.boxes import boxed_grid
from engine.formats.reading import Reading
from engine.formats.symbols import MARKS, MEANING_OF, lookup_table
from engine.formats.text import Lines, checked_width, code_points, unexpected
from engine.grid import E, Grid, N, S, W

_ENDS = "".join(letter for letter, meaning in MEANING_OF.items() if meaning & MARKS)
_STRAY = re.compile(f"[^_| .*{_ENDS}]")
_TOP = re.compile(f"[ .,{_ENDS}]*+_[_ .,{_ENDS}]*+")


def recognises(rows: Lines) -> bool:
    starts = [row.text[:400] for row in rows[:5]]
    return bool(_TOP.fullmatch(starts[0])) and any("|" in start for start in starts[1:])


def read(rows: Lines, reading: Reading) -> Grid:
    for row in rows[1:]:
        if stray := _STRAY.search(row.text):
            raise unexpected(row, stray.start(), "a wall (_ or |), a space or the letter of an end")
    width = checked_width(rows)
    drawing = np.stack([code_points(row.text.ljust(width)).astype(np.uint16) for row in rows])
    bars = np.flatnonzero((drawing == ord("|")).any(axis=0))
    if len(bars) < 2:
        raise GridError(f"line {rows[1].number}: the maze needs a bar on each side")
    drawing = drawing[:, bars[0] : bars[-1] + 1]
    pitch = _pitch(drawing, rows, int(np.gcd.reduce(np.diff(bars))))
    reading.layout.rows, reading.layout.posts = rows, ((), range(bars[0], bars[-1] + 1, pitch))
    inside = drawing[:, :-1].reshape(len(rows), -1, pitch)[:, :, 1:]
    across, down = ~(inside == ord("_")).any(axis=2), drawing[1:, ::pitch] != ord("|")
    if across[-1].mean() > 0.5 and not across[0].mean() > 0.5:
        raise GridError(f"line {rows[-1].number}: the last row has no floor; the maze may be cut short")
    bits = (across[:-1] * N | across[1:] * S | down[:, :-1] * W | down[:, 1:] * E).astype(np.uint8)
    marks = (lookup_table(MEANING_OF).take(inside) & MARKS).max(axis=2)
    marks[1] = np.maximum(marks[0], marks[1])
    if marks[1:-1].any():
        reading.note("A letter hides its cell's south wall, so that side was left open.")
    return boxed_grid(bits, marks[1:], lambda y: rows[y + 1], reading)


def _pitch(drawing: np.ndarray, rows: Lines, spacing: int) -> int:
    """The columns a cell takes: the most that the bars allow, with each south wall whole."""
    for pitch in (4, 3, 2, spacing):
        if spacing % pitch == 0 and pitch > 1 and (pitch != 4 or drawing.shape[1] > 9):
            inside = drawing[1:, :-1].reshape(len(rows) - 1, -1, pitch)[:, :, 1:]
            if not ((inside == ord("_")).any(axis=2) & (inside == ord(" ")).any(axis=2)).any():
                return pitch
    raise GridError(f"lines {rows[1].number} to {rows[-1].number}: the bars are not evenly spaced")
