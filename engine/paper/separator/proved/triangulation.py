"""H: a triangulated sphere on which all the gadgets are drawn. It is made a block at a time.

Its vertices are the rim cells, the bundle vertices, and the centres: one in each block's last circle, and one
in the outer face. Each triangle has an edge of one of Algorithm 1's circles as its base, and as its apex the
bundle vertex or centre that was put above that edge.

A dart is an edge with a direction, and belongs to the triangle on its right. Within a block, triangle t has
the darts 3t (its base), 3t + 1 (up to the apex) and 3t + 2 (down again). With n rim cells, the bases are:

    t < n                   the rim's edge from position t to t + 1
    n + 2j, n + 2j + 1      the circle's edges into and out of bundle vertex j
    `outer` / 3 + t         the rim's edge t again, backwards, if the outer face lies beyond it

A vertex is named by one dart that leaves it: a base, or for a centre a dart down.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.grid import Cell
from engine.paper.blocks import Blocks, Partition, block_at, box_of, rim_cell, rim_position, rim_size
from engine.paper.circle.rim import around
from engine.paper.gadget.graph import RIM, chord_of, end_of_bundles
from engine.paper.gadget.pages import gadget_at
from engine.paper.separator.curves import STAGE
from engine.paper.separator.parities import gap_squares, holds_square
from engine.paper.separator.short_curves import Gadgets
from engine.runtime.jit import inlined, kernel, portable, subkernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

BLOCKS_HELD = 9  # a block and the eight around it. Two would do, slowly
_UP, _DOWN = 1, 2


class Triangles(NamedTuple):
    """The blocks of H that are in memory, each in a slot. A dart is `block << shift | dart in the block`."""

    heads: Array  # [slot, dart in the block] -> the vertex that it leads to
    twins: Array  # [slot, dart in the block] -> the same edge in the other direction
    slot_of: Array  # [block] -> its slot, or NONE
    last_used: Array  # [slot] -> the clock at its last use. The clock itself is the last entry
    shift: int
    outer: int  # the first dart in a block that belongs to a triangle of the outer face


class Triangulation:
    """H for Python's use: it loads what is asked for, in place of the block that was used longest ago."""

    def __init__(self, partition: Partition, gadgets: Gadgets, meter: Meter, monitor: Monitor) -> None:
        self.blocks, self.meter, self.monitor, self._gadgets = partition.blocks, meter, monitor, gadgets
        rim, count = partition.largest_rim, len(partition.blocks.boxes)
        # A block has fewer bundle vertices and centres than rim cells.
        self.most_vertices = 2 * partition.rim_vertices + 1
        shift = (12 * rim).bit_length()
        self._integer = np.int32 if count << shift < 2**31 else np.int64
        self.triangles = Triangles(
            self.array("heads of darts", (BLOCKS_HELD, 12 * rim)),
            self.array("twins of darts", (BLOCKS_HELD, 12 * rim)),
            self.array("slots of the blocks", count),
            meter.array(STAGE, "last use of each slot", BLOCKS_HELD + 1, np.int64),
            shift,
            9 * rim,
        )
        self.triangles.slot_of.fill(NONE)
        self._block_in = [NONE] * BLOCKS_HELD

    def array(self, name: str, shape: int | tuple[int, ...], *fields: str) -> Array:
        """A metered array of integers that can hold any dart, or of records with such fields."""
        return self.meter.array(STAGE, name, shape, _dtype(self._integer, fields))

    def run(self, work: Callable[..., int], *arguments: Any) -> int:
        """Call a kernel until it stops asking for blocks. Returns its last answer, which is negative."""
        while (block := work(self.triangles, *arguments)) >= 0:
            self.load(block)
        self.monitor.check()
        return block

    def head(self, dart: int) -> int:
        return int(self.triangles.heads[self._place_of(dart)])

    def twin(self, dart: int) -> int:
        return int(self.triangles.twins[self._place_of(dart)])

    def load(self, block: int) -> None:
        h = self.triangles
        if h.slot_of[block] == NONE:
            self._gadgets.load(block)
            slot = int(h.last_used[:-1].argmin())
            if self._block_in[slot] != NONE:
                h.slot_of[self._block_in[slot]] = NONE
            self._block_in[slot], h.slot_of[block] = block, slot
            h.heads[slot] = NONE
            circle = self.array("circle", h.outer // 4, "name", "next", "base")
            _triangulate(h, self.blocks, self._gadgets.pages.table, block, circle)
            self.meter.release(circle)
        is_held(h, block << h.shift)

    def release(self) -> None:
        self.meter.release(*self.triangles[:4])

    def _place_of(self, dart: int) -> tuple[int, int]:
        self.load(dart >> self.triangles.shift)
        return self.triangles.slot_of[dart >> self.triangles.shift], within_block(self.triangles, dart)


@cache
def _dtype(integer: type, fields: tuple[str, ...]) -> np.dtype[Any]:
    return np.dtype([(field, integer) for field in fields] or integer, align=True)


@portable
def within_block(h: Triangles, dart: int) -> int:
    return dart & (1 << h.shift) - 1


@portable
def is_held(h: Triangles, dart: int) -> bool:
    """Whether the dart's block is in memory, which `head`, `twin` and `turn` need. It counts as a use."""
    slot, clock = h.slot_of[dart >> h.shift], len(h.last_used) - 1
    if slot != NONE:
        h.last_used[slot] = h.last_used[clock] = h.last_used[clock] + 1
    return bool(slot != NONE)


@inlined
def head(h: Triangles, dart: int) -> int:
    return int(h.heads[h.slot_of[dart >> h.shift], within_block(h, dart)])


@inlined
def twin(h: Triangles, dart: int) -> int:
    return int(h.twins[h.slot_of[dart >> h.shift], within_block(h, dart)])


@portable
def following(h: Triangles, dart: int) -> int:
    """The next dart of the same triangle."""
    return dart - 2 if within_block(h, dart) % 3 == _DOWN else dart + 1


@portable
def preceding(h: Triangles, dart: int) -> int:
    return dart - 1 if within_block(h, dart) % 3 else dart + 2


@inlined
def turn(h: Triangles, dart: int) -> int:
    """The next dart clockwise that leaves the same vertex."""
    return twin(h, preceding(h, dart))


@portable
def is_centre(h: Triangles, vertex: int) -> bool:
    return within_block(h, vertex) % 3 == _DOWN


@portable
def is_in_outer_face(h: Triangles, dart: int) -> bool:
    return within_block(h, dart) >= h.outer


@subkernel
def cell_of(h: Triangles, blocks: Blocks, vertex: int) -> Cell:
    """A rim vertex's cell. Any other vertex gives NONEs."""
    box, position = box_of(blocks, vertex >> h.shift), within_block(h, vertex) // 3
    if is_centre(h, vertex) or position >= rim_size(box):
        return NONE, NONE
    return rim_cell(box, position)


@subkernel
def vertex_at(h: Triangles, blocks: Blocks, cell: Cell) -> int:
    return _rim_dart(h, blocks, cell, cell)


@subkernel
def _rim_dart(h: Triangles, blocks: Blocks, square: Cell, cell: Cell) -> int:
    """The dart that leaves a cell along the rim of the block that holds a square."""
    block = block_at(blocks, square[0], square[1])
    return block << h.shift | 3 * rim_position(box_of(blocks, block), cell[0], cell[1])


@subkernel
def _outer_base(h: Triangles, blocks: Blocks, gap: int) -> int:
    """The base of the outer face's triangle at a gap of the whole grid's rim."""
    grid = 0, 0, blocks.width - 1, blocks.height - 1
    gap = around(gap, rim_size(grid))
    return _rim_dart(h, blocks, gap_squares(grid, gap)[1], rim_cell(grid, gap)) + h.outer


@kernel
def _triangulate(h: Triangles, blocks: Blocks, pages: Array, block: int, circle: Array) -> None:
    """Fill a block's slot, by going through the steps of Algorithm 1 that made its gadget.

    `circle` has, for each vertex on the shrinking circle, its name, the next vertex, and the dart to that.
    """
    gadget, first_dart = gadget_at(pages, block), block << h.shift
    rim, vertex = gadget.header[RIM], 0
    for position in range(rim):
        own = circle[position]
        own.name = vertex_at(h, blocks, rim_cell(box_of(blocks, block), position))
        own.next, own.base = around(position + 1, rim), first_dart + 3 * position
    for position in range(rim):
        _join_across_rim(h, blocks, block, circle, position)
    for vertex in range(rim, end_of_bundles(gadget.header)):
        start, end = chord_of(gadget, vertex)
        into = first_dart + 3 * (2 * vertex - rim)
        last = _fan(h, circle, into + 3, start, end)
        _join(h, circle[start].base + _DOWN, into)
        _join(h, last + _UP, into + 3)
        circle[start].next, circle[start].base = vertex, into
        circle[vertex].name, circle[vertex].next, circle[vertex].base = into + 3, end, into + 3
    centre = circle[vertex].base + _DOWN
    _join(h, centre, _fan(h, circle, centre, vertex, vertex) + _UP)


@subkernel
def _join_across_rim(h: Triangles, blocks: Blocks, block: int, circle: Array, gap: int) -> None:
    """Give a dart of the rim its twin: in the next block, or in a new triangle of the outer face."""
    box, grid = box_of(blocks, block), (0, 0, blocks.width - 1, blocks.height - 1)
    beyond, twins = gap_squares(box, gap)[2], h.twins[h.slot_of[block]]
    if holds_square(grid, beyond):
        twins[3 * gap] = _rim_dart(h, blocks, beyond, rim_cell(box, circle[gap].next))
        return
    x, y = rim_cell(box, gap)
    base, place = circle[gap].base + h.outer, rim_position(grid, x, y)
    _set_heads(h, base, circle[circle[gap].next].name, circle[gap].name, _outer_base(h, blocks, 0) + _DOWN)
    _join(h, circle[gap].base, base)
    twins[within_block(h, base) + _UP] = _outer_base(h, blocks, place - 1) + _DOWN
    twins[within_block(h, base) + _DOWN] = _outer_base(h, blocks, place + 1) + _UP


@subkernel
def _fan(h: Triangles, circle: Array, apex: int, start: int, end: int) -> int:
    """Put a triangle on each edge of the circle from `start` to `end`. Returns the last one's base."""
    left = circle[start]
    while True:
        right = circle[left.next]
        _set_heads(h, left.base, left.name, right.name, apex)
        if left.next == end:
            return int(left.base)
        _join(h, left.base + _UP, right.base + _DOWN)
        left = right


@subkernel
def _set_heads(h: Triangles, base: int, start: int, end: int, apex: int) -> None:
    heads, dart = h.heads[h.slot_of[base >> h.shift]], within_block(h, base)
    heads[dart], heads[dart + _UP], heads[dart + _DOWN] = end, apex, start


@subkernel
def _join(h: Triangles, one: int, other: int) -> None:
    twins = h.twins[h.slot_of[one >> h.shift]]
    twins[within_block(h, one)], twins[within_block(h, other)] = other, one
