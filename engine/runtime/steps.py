"""What every kernel that walks the grid needs."""

import numpy as np

from engine.grid import DX, DY, NE, NW, SE, SW, Box, E, N, S, W
from engine.runtime.jit import inlined

STEP_X, STEP_Y = np.array(DX), np.array(DY)
POLL_MASK = (1 << 14) - 1  # a loop looks for a cancel whenever its count has none of these bits


@inlined
def arrows_within(box: Box, x: int, y: int) -> int:
    """The direction bits that do not lead out of the box."""
    x0, y0, x1, y1 = box
    sideways = (NW | W | SW) * (x == x0) | (NE | E | SE) * (x == x1)
    return 255 ^ (sideways | (NW | N | NE) * (y == y0) | (SW | S | SE) * (y == y1))
