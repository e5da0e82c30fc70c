"""The cycle C, and the method's one step: part its inside by a path P, and keep the heavier part.

A cycle or a path is an array of steps. A step has a vertex's `name` and `weight`, and the `dart` to the next
vertex. The triangles of a cycle's darts lie inside it. A path's steps also have the dart `back`, and its last
step is only a vertex.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array, status_of
from engine.paper.blocks import Blocks
from engine.paper.circle.rim import around
from engine.paper.separator.curves import STAGE, RimSides
from engine.paper.separator.proved.triangulation import (
    Triangles,
    Triangulation,
    following,
    head,
    preceding,
    twin,
)
from engine.paper.separator.proved.weights import CORNERS_PER_STEP, Scales, weight_inside, weight_of
from engine.paper.separator.regions import Region
from engine.runtime.jit import inlined, kernel, subkernel

_STEP = "name", "weight", "dart", "back", "is_tight"  # the last: `nearby` has found no shortcut from here
_STATUS = status_of("length", "inside")  # the weight strictly inside
REFUSED = -2


class Cycle(NamedTuple):
    steps: Array
    positions: Array  # a hash table of `steps`, read by `position_of`
    status: Array
    path: Array  # P
    part: Array  # work space: the boundary of one part of the inside
    corners: Array  # work space: its curve


def new_cycle(triangulation: Triangulation, room: int) -> Cycle:
    """An empty cycle that may grow to `room` edges."""
    return Cycle(
        triangulation.array("cycle", room, *_STEP),
        new_hash_table(triangulation, room),
        triangulation.meter.array(STAGE, "status", 1, _STATUS),
        triangulation.array("path across the cycle", room, *_STEP),
        triangulation.array("part of the cycle", room + 1, *_STEP),
        triangulation.meter.array(STAGE, "corners of a curve", (CORNERS_PER_STEP * (room + 1), 2), np.int32),
    )


def new_hash_table(triangulation: Triangulation, room: int) -> Array:
    table = triangulation.array("hash table", 2 << room.bit_length())
    table.fill(NONE)
    return table


@inlined
def hashed(name: int, size: int) -> int:
    """A slot in a table whose size is a power of two."""
    return (name & 0x7FFFFFFF) * 0x9E3779B1 >> 20 & size - 1


@inlined
def slot_for(table: Array, records: Array, name: int) -> int:
    """The slot that has the index of the record with this name, or else the free slot for it."""
    slot = hashed(name, len(table))
    while table[slot] != NONE and records[table[slot]].name != name:
        slot = slot + 1 & len(table) - 1
    return slot


@inlined
def position_of(cycle: Cycle, vertex: int) -> int:
    """Where a vertex is on the cycle, or NONE."""
    return int(cycle.positions[slot_for(cycle.positions, cycle.steps, vertex)])


@inlined
def shorter_arc(cycle: Cycle, one: int, other: int) -> int:
    """The distance along the cycle between two positions."""
    return int(min(abs(one - other), cycle.status[0].length - abs(one - other)))


@kernel
def begin_cycle(
    h: Triangles,
    cycle: Cycle,
    length: int,
    blocks: Blocks,
    curves: Array,
    region: Region,
    sides: RimSides,
    anchor: int,
) -> None:
    """Make a cycle of the names and darts in `cycle.part`."""
    scales = Scales(blocks, curves, region, sides, anchor)
    for index in range(length):
        cycle.part[index].weight = weight_of(h, scales, cycle.part[index].name)
    _adopt_part(cycle, length, weight_inside(h, scales, cycle.part[:length], cycle.corners))


@kernel
def push_triangles(
    h: Triangles,
    cycle: Cycle,
    block: int,
    limit: int,
    goal: int,
    blocks: Blocks,
    curves: Array,
    region: Region,
    sides: RimSides,
    anchor: int,
) -> int:
    """Push the cycle over the triangles of one block, which is in memory. Returns NONE or REFUSED.

    It stops when the cycle has `limit` edges, or the inside weighs at most `goal`.
    """
    scales, status, path = Scales(blocks, curves, region, sides, anchor), cycle.status[0], cycle.path
    position = passed = 0
    while status.length < limit and status.inside > goal and passed < status.length:
        position = around(position, status.length)
        xy, x = cycle.steps[position].dart, cycle.steps[position].name
        if xy >> h.shift != block:
            position, passed = position + 1, passed + 1
            continue
        yz, zx = following(h, xy), preceding(h, xy)
        path[0].name, path[0].dart, path[0].back = x, twin(h, zx), zx
        path[1].name, path[1].dart, path[1].back = head(h, yz), twin(h, yz), yz
        path[2].name = head(h, xy)
        z = position_of(cycle, path[1].name)
        start, end = (0, 3) if z == NONE else (1, 3) if z == around(position - 1, status.length) else (0, 2)
        if not keep_heavier_part(h, cycle, scales, path[start:end]):
            return REFUSED
        position, passed = end - start - 1, 0
    return NONE


@kernel
def take_shortcuts(
    h: Triangles,
    cycle: Cycle,
    length: int,
    blocks: Blocks,
    curves: Array,
    region: Region,
    sides: RimSides,
    anchor: int,
) -> None:
    """Divide `cycle.path` wherever it touches the cycle, and take each piece that is a shortcut.

    The path has `length` edges and no loop. A piece whose ends are both still on the cycle is still inside.
    """
    scales, path, start = Scales(blocks, curves, region, sides, anchor), cycle.path, 0
    for end in range(1, length + 1):
        first, last = position_of(cycle, path[start].name), position_of(cycle, path[end].name)
        if last != NONE:
            if first != NONE and end - start < shorter_arc(cycle, first, last):
                keep_heavier_part(h, cycle, scales, path[start : end + 1])
            start = end


@subkernel
def keep_heavier_part(h: Triangles, cycle: Cycle, scales: Scales, path: Array) -> bool:
    """Step 2. Returns False, and changes nothing, if over 2/3 of the weight would then be outside.

    That cannot happen while over 2/3 is inside.
    """
    status, both = cycle.status[0], cycle.status[0].inside
    for index in range(len(path)):
        path[index].weight, path[index].is_tight = weight_of(h, scales, path[index].name), False
        both -= path[index].weight if 0 < index < len(path) - 1 else 0
    first, last = position_of(cycle, path[0].name), position_of(cycle, path[len(path) - 1].name)
    # Only the part with the shorter boundary is weighed.
    backward = 2 * around(last - first, status.length) < status.length
    part = cycle.part[: _write_part(cycle, path, first, last, backward)]
    weight = 0 if _is_triangle(h, part) else weight_inside(h, scales, part, cycle.corners)
    if 2 * weight <= both:
        part, weight = cycle.part[: _write_part(cycle, path, first, last, not backward)], both - weight
    outside = scales.region.weight - weight
    for index in range(len(part)):
        outside -= part[index].weight
    if 3 * outside > 2 * scales.region.weight:
        return False
    _adopt_part(cycle, len(part), weight)
    return True


@subkernel
def _write_part(cycle: Cycle, path: Array, first: int, last: int, backward: bool) -> int:
    """Write a part's boundary: the path, forward or backward, and then the arc that closes it.

    `first` and `last` are the positions of the path's ends. Returns the boundary's length.
    """
    count = len(path) - 1
    for index in range(count):
        cycle.part[index] = path[count - index if backward else index]
        if backward:
            cycle.part[index].dart = path[count - index - 1].back
    position, end = (first, last) if backward else (last, first)
    while position != end:
        cycle.part[count] = cycle.steps[position]
        position, count = around(position + 1, cycle.status[0].length), count + 1
    return count


@inlined
def _is_triangle(h: Triangles, steps: Array) -> bool:
    return bool(
        len(steps) == 3
        and following(h, steps[0].dart) == steps[1].dart
        and following(h, steps[1].dart) == steps[2].dart
    )


@subkernel
def _adopt_part(cycle: Cycle, length: int, inside: int) -> None:
    cycle.status[0].length, cycle.status[0].inside = length, inside
    for slot in range(len(cycle.positions)):
        cycle.positions[slot] = NONE
    for position in range(length):
        cycle.steps[position] = cycle.part[position]
        cycle.positions[slot_for(cycle.positions, cycle.steps, cycle.steps[position].name)] = position
