"""The little that is kept of a gadget after it is dropped, so that it is seldom built again.

A tour that winds along lanes comes back to a block once for each lane, and each time crosses only a few edges
of its gadget. So a *record* keeps, for one leaf and one block, the homes of the rim vertices, and where the
token tours from each of them end, if those are short. While a block's new tokens need no more, Algorithm 5
runs on the record, with exactly the result that the gadget would give. So a record may be dropped at any
time, and a search that is run again still logs the same events.

A record is a table with a column for each rim position: a row of homes, and then rows of ends. Only the
entries that differ from the one two before are stored, since neighbouring lanes often run opposite ways.
"""

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.blocks import Blocks, box_of, rim_size
from engine.paper.gadget.graph import INFINITY, NO_LEVEL, RIM, Gadget, onward, sections_of
from engine.paper.gadget.numbering import is_crossing, vertex_of
from engine.paper.reach.forgetful.gadget_levels import (
    GadgetLevels,
    LeafVisits,
    add_rows,
    block_that_rose,
    load_tokens,
    update_rows,
)
from engine.paper.reach.forgetful.separator_levels import SeparatorLevels, parts_of
from engine.paper.reach.relax import STAGE, out_level
from engine.paper.separator.curves import is_above
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import inlined, kernel, subkernel
from engine.runtime.meter import Meter

# Records lie one after another in an array of uint16, oldest first, and a leaf of 0 ends them.
# Each has these words, and then an index and a value for each stored entry of its table.
_LEAF, _BLOCK, _LENGTH, _ENTRIES = range(4)
_TABLE_ROWS = 4
_LARGEST_WORD = 0xFFFF
# An end is written so that parallel lanes get equal entries: _ACROSS + start + end, unless it is a neighbour.
_NO_END, _NEEDS_GADGET, _BEFORE, _AFTER, _ACROSS = range(5)
_SHORT = 12  # the most routes that the tours from one rim vertex may try
_FEW_TOKENS = 6  # with more new ones in a block, some tour is likely to be long, and no record is tried
_COPIES = 4  # the most that a rim vertex has


def new_rim_work(meter: Meter, rim: int) -> Array:
    """Work space for one call of a kernel: a record's table, and then levels, origins and a queue."""
    return meter.array(STAGE, "levels of a rim", (_TABLE_ROWS + 3) * rim + 2 * _SHORT + 2, np.int32)


@kernel
def keep_short_tours(page: Array, home: Array, leaf: int, block: int, records: Array, work: Array) -> None:
    """Add a missing record, unless it does not fit. `work` must be all zero."""
    size = _TABLE_ROWS * page[RIM]
    if not len(records) or max(leaf + 1, block, _ENTRIES + 2 * size) > _LARGEST_WORD:
        return
    gadget, table = sections_of(page), work[:size]
    for start in range(page[RIM]):
        if not is_above(home[start], leaf):
            table[start] = leaf + 1  # any home that tokens may not enter will do
            continue
        table[start] = home[start]
        if not _list_ends(gadget, home, leaf, start, table, work[size:]):
            for row in range(1, _TABLE_ROWS):
                table[row * page[RIM] + start] = _NEEDS_GADGET if row == 1 else _NO_END
    length = _write_entries(table, records[:0])
    end = _make_room(records, _find(records, leaf, block), length, leaf)
    if end + length < len(records):
        _write_entries(table, records[end:])
        records[end + _LEAF], records[end + _BLOCK], records[end + _LENGTH] = leaf, block, length
        records[end + length] = 0


@kernel
def follow_short_tours(
    records: Array,
    blocks: Blocks,
    visits: LeafVisits,
    held: SeparatorLevels,
    goals: Array,
    clock: int,
    work: Array,
    signal: Array,
) -> tuple[int, bool, int]:
    """Visit the blocks whose tokens rose, for as long as their records suffice.

    Returns the block that needs its gadget, or NONE if the leaf's search is over; whether that block is worth
    a record and has none; and the new clock.
    """
    while held.status[0].events <= held.status[0].last_event:
        block = block_that_rose(held, visits.seen)
        if block == NONE or not len(records) or is_cancelled(signal):
            return block, False, clock
        rim, at = rim_size(box_of(blocks, block)), _find(records, visits.leaf, block)
        are_few = _are_few_and_on_rim(held, block, rim, visits.seen[block])
        if not are_few or not records[at]:
            return block, are_few, clock
        table, rest = work[: _TABLE_ROWS * rim], work[_TABLE_ROWS * rim :]
        _read_entries(records[at + _ENTRIES : at + records[at + _LENGTH]], table)
        own = GadgetLevels(block, rest[:rim], rest[rim : 2 * rim], table[:rim])
        if not _relax(table, own, visits, held, rest[2 * rim :]):
            return block, False, clock
        visits.seen[block] = clock = clock + 1
        update_rows(own, visits, blocks, held, goals, clock)
        add_rows(own, visits, blocks, held, goals, clock)
    return NONE, False, clock


@subkernel
def _relax(table: Array, own: GadgetLevels, visits: LeafVisits, held: SeparatorLevels, queue: Array) -> bool:
    """Algorithm 5 along short tours. False if the gadget must do it instead.

    It must where a tour is not short, where new rows might not fit, and where two seeds' tours meet, since it
    might give that vertex to the other seed.
    """
    rim = len(own.level)
    for position in range(rim):
        own.level[position] = NO_LEVEL
    done, count = 0, load_tokens(own, visits, rim, held, visits.seen[own.block], queue)
    while done < count:
        tail, done = queue[done] + 0, done + 1
        seed = own.origin[tail] + 0 if own.origin[tail] < rim else tail
        for row in range(1, _TABLE_ROWS):
            entry = table[row * rim + tail]
            if entry == _NO_END:
                break
            if entry == _NEEDS_GADGET:
                return False
            head = _end_of(tail, entry)
            if own.level[head] == NO_LEVEL:
                own.level[head], own.origin[head], queue[count] = INFINITY, seed, head
                count += 1
            elif own.origin[head] < rim and own.origin[head] != seed:
                return False
    return bool(held.status[0].rows + _COPIES * count <= len(held.rows))


@inlined
def _are_few_and_on_rim(held: SeparatorLevels, block: int, rim: int, since: int) -> bool:
    """Whether that is so of the block's tokens that rose after `since`."""
    count = 0
    for row in held.rows[: held.status[0].rows]:
        own, state = parts_of(held.key_bits, row.key)
        if own == block and row.stamp > since:
            count += 1
            if state >= rim or count > _FEW_TOKENS:
                return False
    return True


@inlined
def _find(records: Array, leaf: int, block: int) -> int:
    """Where a record starts, or else where they all end."""
    at = 0
    while records[at] and (records[at] != leaf or records[at + _BLOCK] != block):
        at += records[at + _LENGTH]
    return at


@inlined
def _make_room(records: Array, end: int, length: int, leaf: int) -> int:
    """Drop other leaves' records, oldest first, until `length` words fit after `end`. Returns the new end."""
    at = 0
    while end + length >= len(records) and at < end:
        size = records[at + _LENGTH] + 0
        if records[at + _LEAF] == leaf:
            at += size
            continue
        end -= size
        for word in range(at, end + 1):
            records[word] = records[word + size]
    return end


@inlined
def _list_ends(gadget: Gadget, home: Array, leaf: int, start: int, table: Array, queue: Array) -> bool:
    """Follow a token from a rim vertex as far as the next ones, and enter those in its column of the table.

    False if that takes too many routes or rows, or if it meets a separator inside the gadget.
    """
    rim, done, count, tries, row = gadget.header[RIM], 0, 2, 0, 1
    queue[0], queue[1] = start, INFINITY  # pairs of a vertex and its level
    while done < count:
        tail, tail_level, done = queue[done], queue[done + 1], done + 2
        route = gadget.first_route[tail] if tail >= rim or tail == start else NONE
        while route != NONE:
            level, head, tries = out_level(gadget, route, tail_level), gadget.head[route] + 0, tries + 1
            route = gadget.next_route[route]
            if tries > _SHORT:
                return False
            while is_crossing(head, rim) and home[vertex_of(head, rim)] == leaf:
                head = onward(gadget, head)
            is_new = level != NO_LEVEL and is_above(home[vertex_of(head, rim)], leaf)
            for index in range(0, count, 2):  # or has it been there with as high a level?
                is_new &= queue[index] != head or queue[index + 1] < level
            if not is_new:
                continue
            if head >= rim:
                if home[vertex_of(head, rim)] != leaf:
                    return False
            elif row < _TABLE_ROWS:
                table[row * rim + start], row = _entry_for(start, head), row + 1
            else:
                return False
            queue[count], queue[count + 1], count = head, level, count + 2
    return True


@inlined
def _entry_for(start: int, end: int) -> int:
    return _BEFORE if end == start - 1 else _AFTER if end == start + 1 else _ACROSS + start + end


@inlined
def _end_of(start: int, entry: int) -> int:
    return start - 1 if entry == _BEFORE else start + 1 if entry == _AFTER else entry - _ACROSS - start


@subkernel
def _write_entries(table: Array, record: Array) -> int:
    """Write the table into `record`, unless that is empty. Returns the record's length."""
    length = int(_ENTRIES)
    for index in range(len(table)):
        if table[index] != (table[index - 2] if index >= 2 else 0):
            if len(record):
                record[length], record[length + 1] = index, table[index]
            length += 2
    return length


@subkernel
def _read_entries(entries: Array, table: Array) -> None:
    """Fill the table. Between two stored entries, its even and its odd places each repeat one value."""
    start = even = odd = 0
    for at in range(0, len(entries) + 1, 2):
        end = entries[at] + 0 if at < len(entries) else len(table)
        stretch = table[start:end]
        for index in range(len(stretch)):
            stretch[index] = odd if start + index & 1 else even
        if at < len(entries):
            even, odd = (even, entries[at + 1] + 0) if end & 1 else (entries[at + 1] + 0, odd)
        start = end
