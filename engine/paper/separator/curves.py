"""Closed curves that run between the cells, and the side of a curve on which a rim vertex lies.

A cell's side, 0 or 1, is the parity of the curve's horizontal runs above it. So a curve is stored as the ends
of those runs, its corners, in any order. A corner is a square (x, y), and flips the side of every cell in the
columns up to x and the rows below y.

The recursion's nodes are numbered as in a heap: the root is 1, and node k has the children 2k and 2k + 1, on
the sides 0 and 1 of its curve. A table of curves has, for each node that has been split, a row (node, count)
and then `count` corners. Parents come before their children.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.grid import Box
from engine.paper.blocks import rim_size
from engine.runtime.jit import inlined, portable, subkernel
from engine.runtime.meter import Meter

STAGE = "Separators"
ROOT = 1


class RimSides(NamedTuple):
    """Work space for locating one block's rim vertices, indexed by rim position."""

    node: Array  # the node whose region holds the vertex, by the curves applied so far
    side: Array  # its side of the last curve. Twice the rim long, to go round a block that is one cell thick


def new_rim_sides(meter: Meter, rim: int) -> RimSides:
    return RimSides(
        meter.array(STAGE, "rim nodes", rim, np.int32), meter.array(STAGE, "rim sides", 2 * rim + 1, np.int8)
    )


@portable
def is_above(upper: int, node: int) -> bool:
    """Whether `upper` is `node` or one of its ancestors."""
    while node > upper:
        node >>= 1
    return node == upper


@inlined
def side_of_box(box: Box, corners: Array) -> int:
    """The side of a curve on which a whole block lies, or NONE if some corner flips only part of it."""
    side = 0
    for corner in range(len(corners)):
        x, y = corners[corner, 0], corners[corner, 1]
        if x >= box[2] and y < box[1]:
            side ^= 1
        elif x >= box[0] and y < box[3]:
            return NONE
    return side


@subkernel
def start_rim(box: Box, sides: RimSides) -> int:
    """Put every rim vertex in the root node. Returns the rim's size."""
    rim = rim_size(box)
    for position in range(rim):
        sides.node[position] = ROOT
    return rim


@subkernel
def split_rim(box: Box, rim: int, node: int, corners: Array, sides: RimSides) -> int:
    """Move each rim vertex of `node` to the child on its side of the curve `corners`.

    Returns a mask with bit 0 or 1 set if the child on that side got any.
    """
    inside = 0
    for position in range(rim):
        inside |= sides.node[position] == node
        sides.side[position] = 0
    if not inside:
        return 0
    x0, y0, x1, y1 = box
    across, down = x1 - x0, y1 - y0
    # First mark each position whose side differs from that of the one before it.
    for corner in range(len(corners)):
        x, y = corners[corner, 0], corners[corner, 1]
        if x < x0 or y >= y1:
            continue
        sides.side[0] ^= y < y0
        if x < x1:
            sides.side[1 + x - x0] ^= y < y0
            sides.side[across + down + x1 - x] ^= 1
        if y >= y0:
            sides.side[1 + across + y - y0] ^= x >= x1
            sides.side[2 * across + down + y1 - y] ^= 1
    side = children = 0
    for position in range(rim):
        sides.side[position] = side = side ^ sides.side[position]
    for position in range(rim):  # with no branch, so that an instruction takes many positions
        own, side = sides.node[position], sides.side[position]
        sides.node[position] = own + (node + side) * (own == node)
        children |= (1 + side) * (own == node)
    return children


@subkernel
def locate_rim(box: Box, curves: Array, node: int, sides: RimSides) -> int:
    """Find a block's rim vertices in a node's region: `sides.node` becomes `node` at exactly those.

    Returns the rim's size.
    """
    rim = start_rim(box, sides)
    row = 0
    while row < len(curves):
        split, end = curves[row, 0], row + 1 + curves[row, 1]
        if is_above(split, node >> 1) and not split_rim(box, rim, split, curves[row + 1 : end], sides):
            break
        row = end
    return rim
