"""Whole-grid passes, a band of rows at a time, so that they need little memory and can be cancelled."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Array, Bits
from engine.formats.text import CHUNK
from engine.grid import DX, DY, SIDES
from engine.runtime.monitor import Monitor


def slices(count: int, step: int, stage: str, monitor: Monitor) -> Iterator[slice]:
    """The slices of `step` items each that cover `count`. Reports progress as `stage`, and heeds a cancel."""
    monitor.begin(stage, count)
    for start in range(0, count, step):
        yield slice(start, min(start + step, count))
        monitor.advance(step)


def bands(cells: Array, stage: str, monitor: Monitor) -> Iterator[slice]:
    """Slices of rows, of about CHUNK cells each."""
    return slices(len(cells), max(1, CHUNK // cells.shape[1]), stage, monitor)


def looked_up(codes: Array, value_of: Array, monitor: Monitor) -> Array:
    """`value_of[codes]`, which numpy would do with eight bytes for each code."""
    values = np.empty(codes.shape, value_of.dtype)
    for rows in bands(values, "Reading cells", monitor):
        values[rows] = value_of.take(codes[rows])
    return values


def keep_joined(bits: Bits, ground: Array, monitor: Monitor) -> Bits:
    """Keep, in place, only the arrows between cells of the same non-zero `ground`. Returns `bits`."""
    for rows in bands(bits, "Joining cells", monitor):
        used = int(np.bitwise_or.reduce(bits[rows], axis=None))
        around = _with_margin(ground, rows)
        here = around[1:-1, 1:-1]
        height, width = here.shape
        joined = np.zeros(here.shape, np.uint8)
        for direction, (dx, dy) in enumerate(zip(DX, DY, strict=True)):
            if used >> direction & 1:
                there = around[1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width]
                joined |= (here == there).view(np.uint8) * np.uint8(1 << direction)
        bits[rows] &= joined * (here != 0)
    return bits


def two_way_bits(is_open: Array, monitor: Monitor) -> Bits:
    """Arrows both ways between open cells that share a side."""
    bits: Bits = np.full(is_open.shape, np.uint8(SIDES))
    return keep_joined(bits, is_open, monitor)


def first_cell(mask: Array) -> tuple[int, int]:
    """The (x, y) of the first true cell, in reading order."""
    y, x = divmod(int(np.argmax(mask)), mask.shape[1])
    return x, y


def _with_margin(ground: Array, rows: slice) -> Array:
    """A band and the cells around it, which are zero beyond the border."""
    above, below = rows.start == 0, rows.stop == len(ground)
    return np.pad(ground[max(rows.start - 1, 0) : rows.stop + 1], ((int(above), int(below)), (1, 1)))
