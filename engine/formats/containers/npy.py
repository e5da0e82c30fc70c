"""`.npy`: any plain array. One of bytes is mapped, not read, so it may be larger than memory."""

import io
import math
import sys
import warnings
from dataclasses import replace
from tokenize import TokenError
from typing import IO, Any, BinaryIO

import numpy as np
from numpy.lib import format as npy_format

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.bands import bands
from engine.formats.codings import SUMS
from engine.formats.containers.flat import folded
from engine.formats.limits import MAX_CELLS
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.table import Table
from engine.grid import Grid
from engine.runtime.monitor import Monitor

_WIDEST = 128  # bytes a cell


def read(file: BinaryIO, reading: Reading) -> Table:
    array = array_in(file)
    if array.ndim == 1 or (reading.options.columns and 1 in array.shape):
        return folded(_table(array.reshape(1, -1), reading), reading)
    return _table(array, reading)


def _table(array: Array, reading: Reading) -> Table:
    if array.dtype == np.uint8:
        return Table(array, list(SUMS.roles), "array", reading.monitor, roles=SUMS.roles, is_mapped=True)
    if array.dtype.kind in "US":
        if (
            array.dtype.kind == "U"
            and array.ravel("K").view(f"{array.dtype.byteorder}u4").max() > sys.maxunicode
        ):
            raise GridError("the array's strings are damaged")
        return replace(Table.of_array(np.asarray(array), "fields", reading.monitor), blanks_are_cells=True)
    table = Table.of_array(np.asarray(array), "array", reading.monitor)
    if array.dtype.kind in "iu" and table.counts.keys() <= SUMS.roles.keys():
        table.roles = SUMS.roles
    return table


def array_in(file: BinaryIO) -> Array:
    """The cells, mapped read-only. Those of a file in memory are a view, through which it can be changed."""
    shape, by_columns, dtype = _header(file)
    if dtype.kind not in "biufUS" or not 0 < dtype.itemsize <= _WIDEST:
        held = "pickled Python objects, which are never loaded" if dtype.hasobject else quoted(dtype)
        raise GridError(f"a grid holds numbers, booleans or short strings, but this array holds {held}")
    if len(shape) == 3 and 1 in (shape[0], shape[2]):  # one band of a raster, or one channel of a picture
        shape = shape[1:] if shape[0] == 1 else shape[:2]
    if len(shape) not in (1, 2) or min(shape) < 1:
        raise GridError(f"a grid is a 2-D array with at least one cell, but this has shape {quoted(shape)}")
    offset, cells = file.tell(), math.prod(shape)
    found = file.seek(0, io.SEEK_END) - offset
    if found < cells * dtype.itemsize:
        raise GridError(
            f"the header promises {'x'.join(map(str, shape[::-1]))} cells, but only {found:,} bytes "
            "follow it; the file may have been cut short"
        )
    if dtype != np.uint8 and cells > MAX_CELLS:
        raise GridError(f"an array over the limit of {MAX_CELLS:,} cells must hold uint8, not {dtype}")
    if isinstance(file, io.BytesIO):
        return np.ndarray(shape, dtype, file.getbuffer(), offset, order="F" if by_columns else "C")
    return np.memmap(file, dtype, "r", offset, shape, "F" if by_columns else "C")


def write(grid: Grid, file: IO[bytes], monitor: Monitor) -> None:
    header = {"descr": "|u1", "fortran_order": False, "shape": (grid.height, grid.width)}
    npy_format.write_array_header_1_0(file, header)
    for rows in bands(grid.bits, "Writing rows", monitor):
        file.write(grid.bits[rows].tobytes())


def _header(file: BinaryIO) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    start = io.BytesIO(file.read(1 << 14))  # numpy would read as much as the header claims to have
    try:
        with warnings.catch_warnings(action="ignore"):
            if npy_format.read_magic(start) == (1, 0):
                header = npy_format.read_array_header_1_0(start)
            else:
                header = npy_format.read_array_header_2_0(start)
    except (ValueError, TypeError, LookupError, SyntaxError, TokenError, RecursionError) as error:
        raise GridError("the .npy header is damaged or cut short") from error
    if any(isinstance(side, bool) for side in header[0]):
        raise GridError("the .npy header is damaged: its shape is not made of numbers")
    file.seek(start.tell())
    return header
