"""Machine instructions that numba does not offer, and what they mean. Callable from kernels only."""

import ctypes
from typing import Any, SupportsInt

import numpy as np

from engine.arrays import Array
from engine.runtime.jit import inlined, intrinsic
from engine.runtime.monitor import CANCEL

_WORD = (1 << 64) - 1


@intrinsic
def lowest_bit(word: Any) -> int:
    """The index of a word's lowest set bit; 64 for none."""
    return int((word & -word) - 1 & _WORD).bit_length()


@intrinsic
def highest_bit(word: int) -> int:
    """The index of a word's highest set bit; -1 for none."""
    return (word & _WORD).bit_length() - 1


@intrinsic
def count_bits(word: int) -> int:
    return (word & _WORD).bit_count()


@intrinsic
def which_in_range(numbers: Array, first: int, low: int, count: int) -> int:
    """A bit for each of 64 numbers of 16 bits, from `numbers[first]` on: whether 0 ≤ it - low < count."""
    return sum((numbers[first + bit] - low & 0xFFFF < count) << bit for bit in range(64))


@intrinsic
def int32_array_at(address: int, length: int) -> Any:
    """Returns the int32 array that lies at an address. The caller keeps the memory alive."""
    return memoryview(_ANY_WORDS.from_address(address)).cast("B").cast("i")[:length]


_ANY_WORDS = ctypes.c_int32 * (1 << 28)  # one type for every length, since ctypes keeps each that it makes


@intrinsic
def _read_afresh(words: Array, index: int) -> int:
    """A word that another thread may have written."""
    return int(words[index])


@inlined
def fetch_ahead(words: Array, count: int) -> None:
    """Bring an int32 array's first words into the cache in one sweep, before they are read in any order."""
    for index in range(0, count, 16):
        _read_afresh(words, index)  # which the compiler may not leave out


@inlined
def wrapped(number: SupportsInt) -> int:
    """Returns the number cut to 64 bits, as compiled code does anyway. Python's integers would grow."""
    return int(np.int64(number))


@inlined
def is_cancelled(signal: Array) -> bool:
    """Whether the `Monitor` that owns this `signal` has been cancelled."""
    return _read_afresh(signal, CANCEL) != 0
