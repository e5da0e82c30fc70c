"""Where each block's gadget lies. This is the only module that handles raw addresses.

A kernel cannot be given a list of arrays, so it is given a table of their addresses, and calls `gadget_at`.
"""

import ctypes
import threading
from bisect import bisect_right, insort
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.gadget.graph import STAGE, Gadget, copy_tightly, sections_of, tight_length
from engine.runtime.intrinsics import fetch_ahead, int32_array_at
from engine.runtime.jit import inlined, kernel
from engine.runtime.meter import Meter

_ABSENT = 0
_WORD_BYTES = 4
_NO_BYTES = ctypes.c_char * 0
_LONGEST_PAGE = 1 << 28
_VOLUME_BOOKKEEPING = 160  # bytes of the Python objects that find a volume by its address


class Volume(NamedTuple):
    """An array that holds pages, one after another."""

    words: Array
    address: int


class Pages:
    """Keeps alive the memory that its table points into."""

    def __init__(self, meter: Meter, blocks: int) -> None:
        self._meter = meter
        self.table = meter.array(STAGE, "page table", blocks, np.int64)
        self._volumes: list[Volume] = []

    def __getitem__(self, block: int) -> Array:
        """A kept page."""
        address = int(self.table[block])
        words, start = self._volumes[bisect_right(self._volumes, address, key=attrgetter("address")) - 1]
        page = words[(address - start) // _WORD_BYTES :]
        return page[: tight_length(page)]

    def has(self, block: int) -> bool:
        return bool(self.table[block] != _ABSENT)

    def missing(self) -> Array:
        """The blocks that have no gadget."""
        return np.flatnonzero(self.table == _ABSENT)

    def lend(self, block: int, page: Array) -> None:
        """Point to a page that the caller keeps alive until it calls `forget`."""
        self.table[block] = _address_of(page)

    def forget(self, block: int) -> None:
        self.table[block] = _ABSENT

    def share(self, blocks: Array, owners: Array) -> None:
        self.table[blocks] = self.table[owners]

    def renumber(self, old_numbers: Array) -> None:
        """Start on other blocks. Each keeps the page of its old number, unless that is NONE."""
        old, self.table = self.table, self._meter.array(STAGE, "page table", len(old_numbers), np.int64)
        self.table[:] = np.where(old_numbers == NONE, _ABSENT, old[old_numbers])
        self._meter.release(old)

    def new_volume(self, length: int) -> Volume:
        words = self._meter.array(STAGE, "kept gadgets", length, np.int32, _VOLUME_BOOKKEEPING)
        volume = Volume(words, _address_of(words))
        with _SHELVING:
            insort(self._volumes, volume, key=attrgetter("address"))
        return volume

    def release_unused_volumes(self) -> None:
        starts = np.array([volume.address for volume in self._volumes])
        users = np.bincount(starts.searchsorted(self.table, side="right"), minlength=len(starts) + 1)[1:]
        for index in np.flatnonzero(users == 0)[::-1].tolist():
            self._meter.release(self._volumes.pop(index).words)


NO_VOLUME = Volume(np.zeros(0, np.int32), _ABSENT)
_SHELVING = threading.Lock()


def _address_of(words: Array) -> int:
    # numpy's own ways make strings at each call, and Python's table of those is outside the meter.
    return ctypes.addressof(_NO_BYTES.from_buffer(words.data))


@kernel
def keep_page(page: Array, volume: Volume, used: int, table: Array, block: int) -> int:
    """Copy a block's gadget into a volume, after the words that are used. Returns how many are used then."""
    copy_tightly(page, volume.words[used:])
    table[block] = volume.address + _WORD_BYTES * used
    return used + tight_length(page)


@inlined
def has_gadget(table: Array, block: int) -> bool:
    return bool(table[block] != _ABSENT)


@inlined
def gadget_at(table: Array, block: int) -> Gadget:
    return sections_of(int32_array_at(table[block], _LONGEST_PAGE))


@inlined
def fetch_gadget(table: Array, block: int) -> None:
    """Bring a kept gadget into the processor's cache."""
    page = int32_array_at(table[block], _LONGEST_PAGE)
    fetch_ahead(page, tight_length(page))
