"""Patterns of arrows, and filling cells with them."""

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import SIDES, Box, E, Grid, N, S, W
from gridreach_gui.model import boxes
from gridreach_gui.model.pieces import cut_out, uniform, walls_of
from gridreach_gui.model.progress import with_progress
from gridreach_gui.model.transforms import neighbour

PATTERNS = {
    "two-way": "Two-way",
    "east": "All east",
    "south": "All south",
    "west": "All west",
    "north": "All north",
    "streets": "Alternating streets",
    "random": "Random",
    "empty": "Empty",
    "wall": "Solid wall",
}
# The tools offer these too. They depend on the whole grid, so `tools.mazes` makes them.
MAZES = {"maze": "Maze", "one-way-maze": "One-way maze"}
OUTLINES = {
    "two-way": "Two-way outline",
    "clockwise": "Clockwise loop",
    "anticlockwise": "Anticlockwise loop",
}

_UNIFORM = {"two-way": SIDES, "east": E, "south": S, "west": W, "north": N, "empty": 0, "wall": 0}
_RANDOM_DENSITY = 0.6
_TILE = 128


def pattern(name: str, box: Box, seed: int = 0) -> Bits:
    """The pattern's cells in `box`. A cell's value depends only on its place, so a preview is exact."""
    width, height = boxes.size(box)
    if name == "streets":
        along_rows = np.where(np.arange(box[1], box[3] + 1) % 2, W, E).astype(np.uint8)
        along_columns = np.where(np.arange(box[0], box[2] + 1) % 2, S, N).astype(np.uint8)
        return along_rows[:, None] | along_columns
    if name != "random":
        return np.full((height, width), _UNIFORM[name], np.uint8)
    bits = np.empty((height, width), np.uint8)
    for top in with_progress("Choosing the arrows", range(box[1] // _TILE * _TILE, box[3] + 1, _TILE)):
        for left in range(box[0] // _TILE * _TILE, box[2] + 1, _TILE):
            draws = np.random.default_rng([seed, left, top]).integers(0, 256, (4, _TILE, _TILE), np.uint8)
            east, south, west, north = (draws < 256 * _RANDOM_DENSITY).view(np.uint8)
            tile = east | south << 2 | west << 4 | north << 6
            part = boxes.overlap(box, boxes.placed(tile, (left, top)))
            assert part
            into = boxes.cut(bits, boxes.shifted(part, -box[0], -box[1]))
            into[:] = boxes.cut(tile, boxes.shifted(part, -left, -top))
    return bits


def patterned(name: str, box: Box, seed: int = 0) -> Grid:
    """The pattern as a piece. Every pattern but "wall" is all floor."""
    return uniform(pattern(name, box, seed), wall=name == "wall")


def filled(grid: Grid, box: Box, mask: Array, piece: Grid) -> Grid:
    """The cells in `box`, with the masked ones and the links between them taken from `piece` instead."""
    result = cut_out(grid, box)
    inside = mask * np.uint8(255)
    inner = np.zeros_like(inside)
    for direction in with_progress("Finding the area's links", range(8)):
        inner |= neighbour(inside, direction) & (1 << direction)
    inner &= inside
    result.bits = result.bits & ~inner | piece.bits & inner
    np.copyto(walls_of(result), walls_of(piece), where=mask)
    return result


def outlined(bits: Bits, name: str) -> Bits:
    """`bits`, with the links round its border replaced by one of OUTLINES."""
    result = bits.copy()
    forward, backward = name != "anticlockwise", name != "clockwise"
    sides = (result[0], E, W), (result[:, -1], S, N), (result[-1, ::-1], W, E), (result[::-1, 0], N, S)
    for cells, along, against in sides:
        cells[:-1] &= 255 ^ along
        cells[1:] &= 255 ^ against
    for cells, along, against in sides:  # after all the clearing, since a flat box has its sides twice
        cells[:-1] |= along * forward
        cells[1:] |= against * backward
    return result
