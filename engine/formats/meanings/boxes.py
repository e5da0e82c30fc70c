"""Mazes drawn with posts and thin walls: `+---+`, and micromouse's `o---o`. Each box is one cell."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.formats.bands import first_cell
from engine.formats.meanings.ends import open_sides, place_ends_at_gaps, place_marked_ends
from engine.formats.reading import Reading
from engine.formats.symbols import ARROWS, MARKS, MEANING_OF, ONE, UNKNOWN, WALL, ZERO, lookup_table
from engine.formats.text import Line, Lines, batches, checked_width, code_points, unexpected
from engine.grid import SIDES, E, Grid, N, S, W, clear_border

POSTS = "+oO┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬"
DASHES = "-=─═"
BARS = "|│║"
CHARACTERS = POSTS + DASHES + BARS

_POST = ONE  # a box maze has no digits, so the bit for 1 can mark a post
_MEANINGS = lookup_table(
    {character: meaning for character, meaning in MEANING_OF.items() if not meaning & (WALL | ZERO | ONE)}
    | dict.fromkeys(POSTS, _POST)
    | dict.fromkeys(DASHES + BARS, WALL)
    | dict.fromkeys(".*", 0)  # a solution's trail
)
_WALL_FROM_A_POST = re.compile(f"[{POSTS}][{DASHES}]++[{POSTS}]|^\\.---\\.")
_HAS_POSTS = re.compile(f"[{DASHES}{POSTS}]")


def recognises(rows: Lines, ignoring: str = "") -> bool:
    starts = (row.text[:400].translate(str.maketrans("", "", ignoring)) for row in (*rows[:5], rows[-1]))
    return any(map(_WALL_FROM_A_POST.search, starts))


def read(rows: Lines, reading: Reading) -> Grid:
    drawing = _drawing(rows, reading)
    post_rows = [y for y, row in enumerate(rows) if _HAS_POSTS.search(row.text)]
    post_columns = _post_columns(drawing, rows, post_rows)
    _check_whole(drawing, rows, post_rows, post_columns)
    # One entry for each post, wall place and box, so that box (x, y) is at [2y + 1, 2x + 1].
    places = _merged(_merged(drawing.T, post_columns).T, post_rows)
    _check_boxes(places, drawing, rows, post_rows, post_columns)
    reading.layout.rows, reading.layout.posts = rows, (post_rows, post_columns)
    marks = _marks(drawing, post_rows, post_columns)
    return boxed_grid(_ways_out(places), marks, lambda y: rows[post_rows[y] + 1], reading)


def boxed_grid(bits: Bits, marks: Array, line_of: Callable[[int], Line], reading: Reading) -> Grid:
    """The grid of a maze with thin walls, given each box's open sides, its letter and its row's line."""
    gaps = open_sides(bits)
    grid = Grid(clear_border(bits), walls=np.zeros(bits.shape, bool))
    every_role = np.arange(1 << 16, dtype=np.uint16)
    place_marked_ends(grid, marks, every_role, lambda cell: f"line {line_of(cell[1]).number}", reading)
    place_ends_at_gaps(grid, gaps, reading)
    reading.meaning = "walls"
    return grid


def _drawing(rows: Lines, reading: Reading) -> Array:
    width = checked_width(rows)
    drawing = np.empty((len(rows), width), np.uint16)
    for top, batch in batches(rows, reading.monitor, width):
        texts = (row.text.replace(".", "+") if ".---" in row.text else row.text for row in batch)
        band = drawing[top : top + len(batch)]
        band[:] = _MEANINGS.take(code_points("".join(text.ljust(width) for text in texts))).reshape(
            band.shape
        )
        if (band == UNKNOWN).any():
            x, y = first_cell(band == UNKNOWN)
            raise unexpected(
                batch[y], x, "a post (+ or o), a wall (- or |), an arrow or the letter of an end"
            )
    return drawing


def _post_columns(drawing: Array, rows: Lines, post_rows: list[int]) -> list[int]:
    """The columns that hold posts, which must be evenly spaced."""
    is_post = drawing[post_rows] == _POST
    columns = np.flatnonzero(is_post.any(axis=0))
    if len(columns) < 2 or len(post_rows) < 2:
        raise GridError(f"line {rows[-1].number}: the maze ends before its first box is closed")
    pitch = int(np.gcd.reduce(np.diff(columns)))
    if pitch < 2:
        first_posts = np.flatnonzero(is_post[0])
        strays = is_post & ~is_post[0] if (np.diff(first_posts) > 1).all() else is_post
        x, y = first_cell(strays)
        raise GridError(f"{rows[post_rows[y]].place(x)}: the posts are not evenly spaced")
    return list(range(columns[0], columns[-1] + 1, pitch))


def _check_whole(drawing: Array, rows: Lines, post_rows: list[int], post_columns: list[int]) -> None:
    """Refuse walls outside the outermost posts, and boxes of different heights."""
    stray = drawing == WALL
    stray[post_rows[0] : post_rows[-1] + 1, post_columns[0] : post_columns[-1] + 1] = False
    if stray.any():
        x, y = first_cell(stray)
        raise GridError(f"{rows[y].place(x)}: this wall is outside the posts; the maze may be cut short")
    last = post_rows[-1]
    if not drawing[last, post_columns[-1]] and drawing[post_rows[0], post_columns[-1]]:
        raise GridError(f"line {rows[last].number}: the last row of posts is cut short")
    heights = [below - above for above, below in pairwise(post_rows)]
    usual = min((height for height in heights if height > 1), default=1)
    for top, height in zip(post_rows, heights, strict=False):
        if height > usual:  # a height of 1 is a row of boxes without walls, whose line is blank
            raise GridError(f"line {rows[top + usual].number}: expected a row of posts")


def _merged(drawing: Array, posts: list[int]) -> Array:
    """The rows at `posts`, and between each two of them one row for all that lies there."""
    merged = np.zeros((2 * len(posts) - 1, drawing.shape[1]), np.uint16)
    merged[0::2] = drawing[posts]
    for index, (above, below) in enumerate(pairwise(posts)):
        merged[2 * index + 1] = np.bitwise_or.reduce(drawing[above + 1 : below], axis=0)
    return merged


def _check_boxes(
    places: Array, drawing: Array, rows: Lines, post_rows: list[int], post_columns: list[int]
) -> None:
    if (walled := places[1::2, 1::2] & WALL != 0).any():
        x, y = first_cell(walled)
        left, top = post_columns[x] + 1, post_rows[y] + 1
        dx, dy = first_cell(drawing[top : post_rows[y + 1], left : post_columns[x + 1]] == WALL)
        raise GridError(f"{rows[top + dy].place(left + dx)}: this wall is not in line with the posts")


def _ways_out(places: Array) -> Bits:
    """An arrow in a box is its only way out, and an arrow in a wall's place is a one-way door."""
    arrows = (places & ARROWS).astype(np.uint8)
    passable = np.where(arrows, arrows, np.uint8(SIDES)) * (places & WALL == 0)
    doors = (
        passable[1::2, 2::2] & E
        | passable[2::2, 1::2] & S
        | passable[1::2, :-1:2] & W
        | passable[:-1:2, 1::2] & N
    )
    bits: Bits = passable[1::2, 1::2] & doors
    return bits


def _marks(drawing: Array, post_rows: list[int], post_columns: list[int]) -> Array:
    """Each box's letter. One that stands in a gap or outside the maze belongs to the nearest box."""
    marks = np.zeros((len(post_rows) - 1, len(post_columns) - 1), np.uint16)
    ys, xs = np.nonzero(drawing & MARKS)
    box_ys = np.clip(np.searchsorted(post_rows, ys) - 1, 0, marks.shape[0] - 1)
    box_xs = np.clip(np.searchsorted(post_columns, xs) - 1, 0, marks.shape[1] - 1)
    marks[box_ys, box_xs] = drawing[ys, xs]
    return marks
