"""A maze's outline: which cells lie outside it, and where its ends can open through it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.floor import floor_of
from engine.grid import Cell, E, Grid, N, S, W
from engine.puzzles.lettering import line_width
from engine.puzzles.settings import THICKEST
from engine.runtime.monitor import Monitor

Rectangle = tuple[float, float, float, float]  # left, top, right and bottom, in cells

_SIDES = ((0, -1), (0, 1), (-1, 0), (1, 0))  # above and below first, where a label takes least room
_LABEL_GAP = 0.3  # in cells
_WALL_REACH = THICKEST / 200  # in cells, to each side of a wall's middle


class Outline(NamedTuple):
    outside: Array  # a mask of the cells to leave blank
    rim: int  # how many solid cells thick the outer wall is; 0 where it is a line


class Opening(NamedTuple):
    """A gap in the outer wall, on one side of an end."""

    side: Cell  # the step from the end through the gap
    depth: int  # how many solid cells the gap cuts through
    label: Rectangle | None  # None if other parts of the maze leave no room for one


def outline_of(grid: Grid) -> Outline:
    """The outside is the wall cells that join the border, but for those that make up a thick maze."""
    floor = floor_of(grid)
    if floor.all() or not floor.any():
        return Outline(np.zeros_like(floor), 0)
    for x, y in filter(None, (grid.source, grid.target)):
        floor[y, x] = True
    rim = _wall_cells_thickness(grid, floor)
    return Outline(joined_to_border(~_widened(_widened(floor, rim).T, rim).T), rim)


def _wall_cells_thickness(grid: Grid, floor: Array) -> int:
    """The usual number of wall cells between two passages, or 0 in a maze whose walls are lines."""
    lines, widths = 0, []
    for is_floor, bits, onward, back in ((floor, grid.bits, E, W), (floor.T, grid.bits.T, S, N)):
        is_closed = (bits[:, :-1] & onward | bits[:, 1:] & back) == 0
        lines += int((is_floor[:, :-1] & is_floor[:, 1:] & is_closed).sum())
        rows, columns = np.nonzero(is_floor)
        between = (np.diff(columns) - 1)[np.diff(rows) == 0]
        widths.append(between[between > 0])
    counts = np.bincount(np.concatenate(widths), minlength=2)
    # A shape's bays count as wall cells between passages too, so lines need not be in the majority.
    return 0 if 4 * lines > counts.sum() else max(int(counts.argmax()), 1)


def _widened(mask: Array, by: int) -> Array:
    """True within `by` cells, along a row, of a true cell."""
    totals = np.pad(mask, ((0, 0), (by + 1, by))).cumsum(axis=1)
    wide: Array = totals[:, 2 * by + 1 :] > totals[:, : mask.shape[1]]
    return wide


def joined_to_border(mask: Array, monitor: Monitor | None = None) -> Array:
    """The cells of a mask from which side steps within it lead off the grid."""
    from engine.analysis import region

    framed = np.pad(mask, 1, constant_values=True)
    joined: Array = region(Grid(framed * np.uint8(E | S | W | N)), (0, 0), monitor=monitor)[1:-1, 1:-1] & mask
    return joined


def opening_at(
    end: Cell, word: str, grid: Grid, outline: Outline, taken: Rectangle | None = None
) -> Opening | None:
    """The gap for an end, if it lies beside the outer wall. Its label keeps clear of the maze and `taken`."""
    gaps = [(side, depth) for side in _SIDES if (depth := _depth(end, side, grid, outline)) is not None]
    size = max(0.4, max(grid.width, grid.height) / 28)  # so that it is legible however small the cells are
    choices = [
        (distance, Opening(side, depth, label))
        for side, depth in gaps
        for distance, label in _label_places(end, side, depth, (line_width(word) * size, size), outline)
        if not (taken and _overlap(label, taken))
    ]
    if choices:
        return min(choices, key=lambda choice: choice[0])[1]
    return Opening(*gaps[0], None) if gaps else None


def _depth(end: Cell, side: Cell, grid: Grid, outline: Outline) -> int | None:
    x, y = end
    for depth in range(outline.rim + 1):
        x, y = x + side[0], y + side[1]
        if not (0 <= x < grid.width and 0 <= y < grid.height) or outline.outside[y, x]:
            return depth
        if (x, y) in (grid.source, grid.target) or floor_of(grid, (x, y, x, y))[0, 0]:
            break
    return None


def _label_places(
    end: Cell, side: Cell, depth: int, size: tuple[float, float], outline: Outline
) -> Iterator[tuple[float, Rectangle]]:
    """Blank places in front of a gap, each with how far it is from the best: further out, or to one side."""
    half, ahead, across = np.divide(size, 2), np.array(side), np.abs(side[::-1])
    mouth = np.add(end, 0.5) + ahead * (0.5 + depth + _LABEL_GAP)
    play = max(float(half @ across) - 0.3, 0)  # any further aside, and it would not face the gap
    for out in np.arange(0, 4 * size[1], 0.5).tolist():
        front = mouth + out * ahead
        if not _is_blank(front, front, outline):
            return
        for aside in (0, -play, play):
            centre = front + ahead * half + aside * across
            if _is_blank(centre - half, centre + half, outline):
                yield out + abs(aside) / 2, tuple(np.concatenate([centre - half, centre + half]).tolist())


def _is_blank(top_left: Array, bottom_right: Array, outline: Outline) -> bool:
    left, top = np.floor(top_left - _WALL_REACH).astype(int).clip(0)
    right, bottom = np.ceil(bottom_right + _WALL_REACH).astype(int).clip(0)
    return bool(outline.outside[top:bottom, left:right].all())


def _overlap(one: Rectangle, other: Rectangle) -> bool:
    return all(
        one[axis] < other[axis + 2] + _LABEL_GAP and other[axis] < one[axis + 2] + _LABEL_GAP
        for axis in (0, 1)
    )
