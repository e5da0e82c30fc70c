"""Step 1 of the paper: the grid cut into blocks that share their boundary lines.

A square (x, y) is the unit square whose top left cell is (x, y). Each square lies in exactly one block.
A block's rim is numbered clockwise from its top left cell, and gap i lies between rim cells i and i + 1.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, Bits
from engine.errors import Cancelled, GridError
from engine.grid import NE, NW, SE, SW, Box, Cell, E, N, S, W
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import inlined, kernel, portable, subkernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import DONE, Monitor
from engine.runtime.steps import arrows_within

STAGE = "Blocks"
_SMALL_BLOCK = 16  # squares; if the mean block is no larger, a table by square replaces the halving trees
_PENDING = (32, 5)  # a box and a node for each depth of a halving tree
LARGEST_SIDE = 8191  # rim positions are stored in 16 bits


class Blocks(NamedTuple):
    """A lattice of blocks of one side. One that holds crossing diagonals is halved until they stand alone."""

    side: int
    width: int  # of the grid
    height: int
    boxes: Array  # [block] -> x0, y0, x1, y1
    halves: Array  # the halving trees, roots first: where a node's two halves are, or ~block at a leaf
    by_square: Array  # [y, x] -> block, in place of the trees where blocks are small; otherwise empty


class Partition(NamedTuple):
    blocks: Blocks
    crossings: int  # squares whose diagonals cross
    rim_vertices: int  # each once for every block that it is in
    largest_rim: int
    largest_shape: tuple[int, int]  # the height and width, in cells, of a whole block of the lattice


def default_side(cells: int) -> int:
    return max(1, round(float(cells ** (1 / 3))))


def block_side(bits: Bits, asked_side: int | None) -> int:
    height, width = bits.shape
    side = min(asked_side or default_side(bits.size), max(width - 1, height - 1, 1))
    if side > LARGEST_SIDE:
        raise GridError(f"the block size {side} is too large: a block's side is at most {LARGEST_SIDE}")
    return int(side)


def count_blocks(bits: Bits, side: int, monitor: Monitor, may_cross: bool = True) -> tuple[int, int, int]:
    """Returns the numbers of blocks, of nodes in their halving trees, and of rim vertices, block by block.

    It advances the monitor by the number of squares.
    """
    no_table = np.zeros((0, 0), np.int32)
    nothing = Blocks(side, bits.shape[1], bits.shape[0], no_table, np.zeros(0, np.int32), no_table)
    counts = _halve(bits, nothing, may_cross, np.zeros(_PENDING, np.int32), monitor.signal)
    monitor.check()
    return counts


def count_crossings(bits: Bits, monitor: Monitor) -> int:
    """Returns the number of squares whose diagonals cross. It advances the monitor by all the squares."""
    count = _count_crossings(bits, monitor.signal)
    monitor.check()
    return count


def partition(bits: Bits, asked_side: int | None, meter: Meter, monitor: Monitor | None = None) -> Partition:
    """Cut the grid into blocks. Their arrays stay on the meter, unless the work is cancelled."""
    (height, width), side, monitor = bits.shape, block_side(bits, asked_side), monitor or Monitor()
    squares = (height - 1) * (width - 1)
    monitor.begin(STAGE, 3 * squares)
    crossings = count_crossings(bits, monitor)
    count, nodes, rims = count_blocks(bits, side, monitor, crossings > 0)
    are_small = 0 < squares <= _SMALL_BLOCK * count
    blocks = Blocks(
        side,
        width,
        height,
        meter.array(STAGE, "boxes", (count, 4), np.int32),
        meter.array(STAGE, "halving trees", 0 if are_small else nodes, np.int32),
        meter.array(STAGE, "blocks by square", (height - 1 if are_small else 0, width - 1), np.int32),
    )
    with meter.scope():
        pending = meter.array(STAGE, "halves to visit", _PENDING, np.int32)
        _halve(bits, blocks, crossings > 0, pending, monitor.signal)
    try:
        monitor.check()
    except Cancelled:
        meter.release(blocks.boxes, blocks.halves, blocks.by_square)
        raise
    shape = (min(side + 1, height), min(side + 1, width))
    return Partition(blocks, crossings, rims, rim_size((0, 0, shape[1] - 1, shape[0] - 1)), shape)


def partition_stats(whole: Partition, asked_side: int | None) -> dict[str, int]:
    side, count = asked_side or whole.blocks.side, len(whole.blocks.boxes)
    return {"block_size": side, "blocks": count, "crossings": whole.crossings}


@portable
def rim_size(box: Box) -> int:
    across, down = box[2] - box[0], box[3] - box[1]
    return 2 * (across + down) if across and down else across + down + 1


@portable
def rim_cell(box: Box, position: int) -> Cell:
    x0, y0, x1, y1 = box
    across, down = x1 - x0, y1 - y0
    if position <= across:
        return x0 + position, y0
    if position <= across + down:
        return x1, y0 + position - across
    if position <= 2 * across + down:
        return x1 - (position - across - down), y1
    return x0, y1 - (position - 2 * across - down)


@portable
def rim_position(box: Box, x: int, y: int) -> int:
    """Where a cell lies on the rim, or NONE."""
    x0, y0, x1, y1 = box
    across, down = x1 - x0, y1 - y0
    if not (x0 <= x <= x1 and y0 <= y <= y1):
        return NONE
    if y == y0:
        return x - x0
    if x == x1:
        return across + y - y0
    if y == y1:
        return across + down + x1 - x
    return 2 * across + down + y1 - y if x == x0 else NONE


@kernel
def box_of(blocks: Blocks, block: int) -> Box:
    return _read_box(blocks.boxes[block])


@kernel
def block_at(blocks: Blocks, x: int, y: int) -> int:
    """The block of the square (x, y), or of the nearest square if that one is off the grid."""
    x, y = max(min(x, blocks.width - 2), 0), max(min(y, blocks.height - 2), 0)
    if len(blocks.by_square):
        return int(blocks.by_square[y, x])
    column, row = x // blocks.side, y // blocks.side
    node: int = blocks.halves[row * _lattice_length(blocks.width, blocks.side) + column]
    box = _lattice_box(blocks, column, row)
    while node >= 0:
        first, second = _halves_of(box)
        in_second = x >= second[0] and y >= second[1]
        box = second if in_second else first
        node = blocks.halves[node + in_second]
    return ~node


@kernel
def copy_of_cell(blocks: Blocks, x: int, y: int, corner: int) -> tuple[int, int]:
    """A rim cell has a copy in each block around it: the block and position of copy 0 to 3, or NONEs."""
    square_x, square_y = x - (corner & 1), y - (corner >> 1)
    if not (0 <= square_x < max(blocks.width - 1, 1) and 0 <= square_y < max(blocks.height - 1, 1)):
        return NONE, NONE
    block = block_at(blocks, square_x, square_y)
    box = box_of(blocks, block)
    # A block that lies at two corners of the cell is given at the first of them.
    if (corner & 1 and box[2] > x) or (corner >> 1 and box[3] > y):
        return NONE, NONE
    return block, rim_position(box, x, y)


@inlined
def copy_outside(blocks: Blocks, box: Box, x: int, y: int, corner: int) -> tuple[int, int]:
    """`copy_of_cell`, but NONEs for the copy in `box`. Knowing that box, it has far less to look up."""
    is_inside = box[0] <= x - (corner & 1) < box[2] and box[1] <= y - (corner >> 1) < box[3]
    return (NONE, NONE) if is_inside else copy_of_cell(blocks, x, y, corner)


@inlined
def owns_cell(blocks: Blocks, box: Box, position: int) -> bool:
    """Whether this is the one copy of a rim cell that stands for them all: the one in `block_at`."""
    x, y = rim_cell(box, position)
    return (x < box[2] or x == blocks.width - 1) and (y < box[3] or y == blocks.height - 1)


@subkernel
def copy_block(bits: Bits, box: Box, arrows: Array) -> int:
    """Copy a block row by row, less the arrows that leave it. Returns the number of cells."""
    x0, y0, x1, y1 = box
    width = x1 - x0 + 1
    for y in range(y0, y1 + 1):
        row, copy = bits[y, x0 : x1 + 1], arrows[(y - y0) * width :]
        for x in range(width):
            copy[x] = row[x]
        copy[0] &= arrows_within(box, x0, y)
        copy[width - 1] &= arrows_within(box, x1, y)
    last_row = arrows[(y1 - y0) * width :]
    for x in range(width):
        arrows[x] &= 255 ^ (NW | N | NE)
    for x in range(width):
        last_row[x] &= 255 ^ (SW | S | SE)
    return width * (y1 - y0 + 1)


@kernel
def _count_crossings(bits: Bits, signal: Array) -> int:
    count = 0
    for y in range(bits.shape[0] - 1):
        if is_cancelled(signal):
            break
        signal[DONE] += bits.shape[1] - 1
        upper, lower = bits[y], bits[y + 1]
        present = np.uint8(0)
        for x in range(len(upper)):
            present = np.uint8(present | upper[x] | lower[x])
        for x in range(len(upper) - 1 if present & (SE | NW) else 0):
            count += (((upper[x] & SE) | (lower[x + 1] & NW)) != 0) & (
                ((upper[x + 1] & SW) | (lower[x] & NE)) != 0
            )
    return count


@subkernel
def _breaks_crossing_lemma(top_left: int, top_right: int, bottom_left: int, bottom_right: int) -> bool:
    """Whether two diagonals cross without side arrows from each one's tail to the other's head."""
    return bool(
        (top_left & SE and top_right & SW and not (top_left & S and top_right & S))
        or (top_left & SE and bottom_left & NE and not (top_left & E and bottom_left & E))
        or (bottom_right & NW and top_right & SW and not (bottom_right & W and top_right & W))
        or (bottom_right & NW and bottom_left & NE and not (bottom_right & N and bottom_left & N))
    )


@subkernel
def _must_be_halved(bits: Bits, box: Box) -> bool:
    x0, y0, x1, y1 = box
    if x1 - x0 <= 1 and y1 - y0 <= 1:
        return False  # a lone square is exact: its gadget is one crossing vertex
    for y in range(y0, y1):
        upper, lower = bits[y, x0 : x1 + 1], bits[y + 1, x0 : x1 + 1]
        falling = 0
        for x in range(len(upper)):
            falling |= (upper[x] & SE) | (lower[x] & NW)
        for x in range(x1 - x0 if falling else 0):
            if _breaks_crossing_lemma(upper[x], upper[x + 1], lower[x], lower[x + 1]):
                return True
    return False


@inlined
def _lattice_length(cells: int, side: int) -> int:
    return max((cells - 2) // side + 1, 1)


@inlined
def _lattice_box(blocks: Blocks, column: int, row: int) -> Box:
    x0, y0 = column * blocks.side, row * blocks.side
    return x0, y0, min(x0 + blocks.side, blocks.width - 1), min(y0 + blocks.side, blocks.height - 1)


@inlined
def _halves_of(box: Box) -> tuple[Box, Box]:
    x0, y0, x1, y1 = box
    if x1 - x0 >= y1 - y0:
        return (x0, y0, (x0 + x1) // 2, y1), ((x0 + x1) // 2, y0, x1, y1)
    return (x0, y0, x1, (y0 + y1) // 2), (x0, (y0 + y1) // 2, x1, y1)


@inlined
def _read_box(row: Array) -> Box:
    return row[0] + 0, row[1] + 0, row[2] + 0, row[3] + 0  # adding widens to 64 bits


@subkernel
def _write_box(row: Array, box: Box) -> None:
    row[0], row[1], row[2], row[3] = box


@kernel
def _halve(
    bits: Bits, blocks: Blocks, may_cross: bool, pending: Array, signal: Array
) -> tuple[int, int, int]:
    """Count the blocks, the tree nodes and the rim vertices, and fill the arrays that `blocks` has."""
    columns = _lattice_length(blocks.width, blocks.side)
    roots = columns * _lattice_length(blocks.height, blocks.side)
    count, nodes, rims = 0, roots, 0
    for root in range(roots):
        node, box, depth = root, _lattice_box(blocks, root % columns, root // columns), 0
        while True:
            if is_cancelled(signal):
                return count, nodes, rims
            if may_cross and _must_be_halved(bits, box):
                if len(blocks.halves):
                    blocks.halves[node] = nodes
                box, second = _halves_of(box)
                _write_box(pending[depth], second)
                pending[depth, 4] = nodes + 1
                node, nodes, depth = nodes, nodes + 2, depth + 1
                continue
            if len(blocks.halves):
                blocks.halves[node] = ~count
            if len(blocks.boxes):
                _write_box(blocks.boxes[count], box)
            for y in range(box[1], box[3] if len(blocks.by_square) else 0):
                for x in range(box[0], box[2]):
                    blocks.by_square[y, x] = count
            count, rims = count + 1, rims + rim_size(box)
            signal[DONE] += (box[2] - box[0]) * (box[3] - box[1])
            if depth == 0:
                break
            depth -= 1
            node, box = pending[depth, 4], _read_box(pending[depth])
    return count, nodes, rims
