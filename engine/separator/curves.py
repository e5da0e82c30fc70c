"""Closed curves between the cells, and the side of them on which a rim vertex lies.

The recursion's nodes are numbered as in a heap: the root is 1, and node k has the children 2k and 2k + 1.
A curve is the set of its corners, which are squares. The corner (x, y) flips the side of every cell in
columns up to x and rows below y. So any set of corners gives every cell one side, in whichever block.

A table of curves has, for each node that has been split, a row (node, count) and then `count` corners.
Parents come before their children.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.blocks import rim_cell, rim_size
from engine.grid import Box
from engine.jit import inlined, portable, subkernel
from engine.meter import Meter

STAGE = "Separators"
ROOT = 1


class RimSides(NamedTuple):
    """Work space, by rim position."""

    x: Array
    y: Array
    node: Array  # how far down the recursion the curves applied so far have sent it
    side: Array  # of the last curve


def new_rim_sides(meter: Meter, rim: int) -> RimSides:
    return RimSides(*(meter.array(STAGE, f"rim {name}", rim, np.int32) for name in RimSides._fields))


@portable
def is_above(upper: int, node: int) -> bool:
    """Whether `upper` is `node` or one of its ancestors."""
    while node > upper:
        node >>= 1
    return node == upper


@inlined
def side_of_box(box: Box, corners: Array) -> int:
    """The side of a curve on which a whole block lies, or NONE if its rim must be looked at to tell."""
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
    """Put the whole rim in the root. Returns its size."""
    rim = rim_size(box)
    for position in range(rim):
        sides.x[position], sides.y[position] = rim_cell(box, position)
        sides.node[position] = ROOT
    return rim


@subkernel
def split_rim(box: Box, rim: int, node: int, corners: Array, sides: RimSides) -> int:
    """Send the node's rim vertices to its children. Returns bit 0 and bit 1 for the children that got any."""
    inside = 0
    for position in range(rim):
        inside |= sides.node[position] == node
        sides.side[position] = 0
    if not inside:
        return 0
    whole_block = 0
    for corner in range(len(corners)):
        x, y = corners[corner, 0], corners[corner, 1]
        if x >= box[2] and y < box[1]:
            whole_block ^= 1
        elif x >= box[0] and y < box[3]:
            for position in range(rim):
                sides.side[position] ^= (sides.x[position] <= x) & (sides.y[position] > y)
    children = 0
    for position in range(rim):
        sides.side[position] ^= whole_block
        if sides.node[position] == node:
            sides.node[position] = 2 * node + sides.side[position]
            children |= 1 + sides.side[position]
    return children


@subkernel
def locate_rim(box: Box, curves: Array, node: int, sides: RimSides) -> int:
    """Make `sides.node` equal `node` at just the rim vertices in its region. Returns the rim's size."""
    rim = start_rim(box, sides)
    row = 0
    while row < len(curves):
        split, end = curves[row, 0], row + 1 + curves[row, 1]
        if is_above(split, node >> 1) and not split_rim(box, rim, split, curves[row + 1 : end], sides):
            break
        row = end
    return rim
