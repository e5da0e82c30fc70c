"""The lines between cells, on which a maze's walls stand. Corner (x, y) is the top left of cell (x, y)."""

import math

from engine.grid import Box, Cell
from gridreach_gui.model import boxes
from gridreach_gui.model.strokes import Link, side_step

Point = tuple[float, float]  # in cell coordinates


def off_line(position: float) -> float:
    """The distance to the nearest line, along one axis."""
    return abs(position % 1 - 0.5)


def runs_along(start: Point, end: Point, reach: float) -> bool:
    """Whether a drag begins within `reach` of a line, and heads along it."""
    across, _ = side_step(end[0] - start[0], end[1] - start[1])
    return off_line(start[1] if across else start[0]) <= reach


def first_corner(start: Point, end: Point) -> Cell:
    """Where a wall begins. From the middle of a cell's side, that is the corner behind the drag."""
    step = side_step(end[0] - start[0], end[1] - start[1])
    x, y = (math.floor(position + 1 - 0.25 * ahead) for position, ahead in zip(start, step, strict=True))
    return x, y


def corner_bounds(bounds: Box) -> Box:
    return 0, 0, bounds[2] + 1, bounds[3] + 1


def link_across(step: Link, bounds: Box) -> Link | None:
    """The link that a step from corner to corner cuts. There is none on the border."""
    (x, y), (other_x, _) = min(step), max(step)
    tail = (x - 1, y) if x == other_x else (x, y - 1)
    return (tail, (x, y)) if boxes.contains(bounds, tail) and boxes.contains(bounds, (x, y)) else None


def wall_of(link: Link) -> tuple[float, float, float, float]:
    """The two ends of the wall that would cut `link`."""
    (x0, y0), (x1, y1) = link
    x, y, dx, dy = (x0 + x1) / 2, (y0 + y1) / 2, (y1 - y0) / 2, (x1 - x0) / 2
    return x - dx, y - dy, x + dx, y + dy
