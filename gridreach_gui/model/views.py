"""The four ways of looking at a grid, and which of them suits one."""

from typing import NamedTuple

import numpy as np

from engine.grid import DIAGONALS, Grid
from engine.links import turned_round
from gridreach_gui.model import boxes

DRAW, MAZE, ALGORITHM, FLOW = "draw", "maze", "algorithm", "flow"


class View(NamedTuple):
    title: str
    tip: str


VIEWS = {
    DRAW: View("Draw", "The arrows, the ends and the answer."),
    MAZE: View("Maze", "Walls and one-way doors, as the puzzle prints."),
    ALGORITHM: View("Algorithm", "Blocks, gadgets, the separator and the token tour."),
    FLOW: View("Flow", "Rivers and catchments, for rasters and other large grids."),
}

_SAMPLE_REACH = 128  # cells either side of the middle
_LEAST_RASTER, _LARGE = 20 * 20, 256 * 256  # cells


def suited_view(grid: Grid, meaning: str = "") -> str:
    """The view in which to open a grid.

    `meaning` is what the file was read as, such as "walls" or "flow". Without it, the arrows near the middle
    decide.
    """
    if meaning in ("flow", "walls"):
        return FLOW if meaning == "flow" else MAZE
    bits = boxes.cut(
        grid.bits, boxes.grown((grid.width // 2, grid.height // 2) * 2, _SAMPLE_REACH, grid.bits)
    )
    ways = np.bitwise_count(bits)
    arrows, two_way = int(ways.sum()), int(np.bitwise_count(bits & turned_round(bits)).sum())
    if arrows < bits.size / 2:
        return DRAW
    links_a_cell = (arrows - two_way / 2) / bits.size  # 1 in a perfect maze, and 2 with no wall
    if two_way > 0.7 * arrows:
        return MAZE if links_a_cell < 1.5 and not (bits & DIAGONALS).any() else DRAW
    drains = ways.max() == 1 and grid.bits.size >= _LEAST_RASTER
    return FLOW if drains or grid.bits.size > _LARGE else DRAW
