"""From a cycle of H back to a curve, and so to the weight of its inside. No gadget is needed.

Between two of its rim vertices, a cycle stays in one block or in the outer face. Any other way there gives
the rest of the rim vertices the same sides. So the curve goes by way of the block's top row of squares, or
round the outside of the grid. Side 1 is the inside.
"""

from typing import NamedTuple

from engine.arrays import NONE, Array
from engine.grid import Cell
from engine.paper.blocks import Blocks, box_of, copy_of_cell
from engine.paper.circle.rim import around
from engine.paper.separator.curves import RimSides, is_above, locate_rim, side_of_box, split_rim
from engine.paper.separator.proved.triangulation import Triangles, cell_of, is_in_outer_face, vertex_at
from engine.paper.separator.regions import Region
from engine.runtime.jit import kernel, subkernel

CORNERS_PER_STEP = 9  # four to pass a rim vertex, four to choose its side, and one to spare for the anchor


class Scales(NamedTuple):
    """What it takes to weigh a part of the region. A kernel is given it field by field."""

    blocks: Blocks
    curves: Array
    region: Region
    sides: RimSides
    anchor: int  # a rim vertex that is outside every cycle


@kernel
def first_vertex(h: Triangles, blocks: Blocks, curves: Array, region: Region, sides: RimSides) -> int:
    """A rim vertex of the region, in the block whose top left is nearest to the region's."""
    block, nearest = NONE, blocks.width + blocks.height
    for other in region.blocks:
        if blocks.boxes[other, 0] + blocks.boxes[other, 1] < nearest:
            block, nearest = other, blocks.boxes[other, 0] + blocks.boxes[other, 1]
    locate_rim(box_of(blocks, block), curves, region.node, sides)
    position = 0
    while sides.node[position] != region.node:
        position += 1
    return vertex_at(h, blocks, cell_of(h, blocks, block << h.shift | 3 * position))


@subkernel
def weight_of(h: Triangles, scales: Scales, vertex: int) -> int:
    """A rim vertex of the region weighs its number of copies. Any other vertex weighs nothing."""
    (x, y), curves, own = cell_of(h, scales.blocks, vertex), scales.curves, scales.region.node
    if x == NONE:
        return 0
    row = 0
    while row < len(curves):
        node, end = curves[row, 0], row + 1 + curves[row, 1]
        if is_above(node, own >> 1) and not is_above(2 * node + _side(curves[row + 1 : end], x, y), own):
            return 0
        row = end
    copies = 0
    for corner in range(4):
        copies += copy_of_cell(scales.blocks, x, y, corner)[0] != NONE
    return copies


@subkernel
def weight_inside(h: Triangles, scales: Scales, steps: Array, corners: Array) -> int:
    """The weight strictly inside the cycle `steps`. `corners` is work space."""
    blocks, region, sides, weight = scales.blocks, scales.region, scales.sides, 0
    curve = corners[: write_curve(h, blocks, scales.anchor, steps, 0, corners)]
    for block in region.blocks:
        box = box_of(blocks, block)
        if side_of_box(box, curve) != 0:
            rim = locate_rim(box, scales.curves, region.node, sides)
            split_rim(box, rim, region.node, curve, sides)
            for position in range(rim):
                weight += sides.node[position] == 2 * region.node + 1
    return weight


@kernel
def write_curve(h: Triangles, blocks: Blocks, anchor: int, steps: Array, gift: int, corners: Array) -> int:
    """Write the corners of a cycle's curve, and return their number.

    The cycle's own rim vertices go inside until those weigh `gift`, and the rest go outside.
    """
    count = 0
    for index in range(len(steps)):
        cell = cell_of(h, blocks, steps[index].name)
        if cell[0] != NONE:
            in_x, in_y, in_row = _square_at(h, blocks, steps[around(index - 1, len(steps))].dart, cell)
            out_x, _, out_row = _square_at(h, blocks, steps[index].dart, cell)
            for x, y in ((in_x, in_row), (in_x, in_y), (out_x, in_y), (out_x, out_row)):
                count = _toggle(blocks, corners, count, x, y)
    x, y = cell_of(h, blocks, anchor)
    if _side(corners[:count], x, y):
        count = _toggle(blocks, corners, count, blocks.width - 1, -1)  # which flips every cell
    for index in range(len(steps)):
        x, y = cell_of(h, blocks, steps[index].name)
        if steps[index].weight and _side(corners[:count], x, y) != (gift > 0):
            for corner in range(4):  # which together flip this cell alone
                count = _toggle(blocks, corners, count, x - (corner & 1), y - (corner >> 1))
        gift -= steps[index].weight
    return count


@subkernel
def _square_at(h: Triangles, blocks: Blocks, dart: int, cell: Cell) -> tuple[int, int, int]:
    """A square at the cell, in the dart's block or in the outer face, and the row that the curve takes there.

    In the outer face, a curve runs left above the grid, or else down and round beneath it.
    """
    x, y = cell
    if not is_in_outer_face(h, dart):
        box = box_of(blocks, dart >> h.shift)
        return min(x, box[2] - 1), min(y, box[3] - 1), box[1]
    if y == 0:
        return x, -1, -1
    return x - (x == 0), y, blocks.height - 1


@subkernel
def _toggle(blocks: Blocks, corners: Array, count: int, x: int, y: int) -> int:
    """Add a corner, unless it flips no cell or cancels an equal one. Returns the new count."""
    if x < 0 or y >= blocks.height - 1:
        return count
    for index in range(count):
        if corners[index, 0] == x and corners[index, 1] == y:
            corners[index, 0], corners[index, 1] = corners[count - 1, 0], corners[count - 1, 1]
            return count - 1
    corners[count, 0], corners[count, 1] = x, y
    return count + 1


@subkernel
def _side(corners: Array, x: int, y: int) -> int:
    side = 0
    for corner in range(len(corners)):
        side ^= (x <= corners[corner, 0]) & (y > corners[corner, 1])
    return side
