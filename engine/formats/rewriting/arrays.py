"""Rewriting the values of an array, in its own type."""

import io
import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.formats.containers import npy
from engine.formats.rewriting.job import Changes, Job
from engine.formats.rewriting.tables import changes_of
from engine.formats.symbols import USUAL_NO_DATA, number_of
from engine.formats.table import Table


def rewrite_npy(job: Job) -> bytes:
    rewrite_values(job, npy.array_in(file := io.BytesIO(job.content)).reshape(job.old.bits.shape))
    return file.getvalue()


def rewrite_values(job: Job, array: Array) -> Changes:
    """Change, in place, the array that the file's table was made of."""
    assert job.reading.layout.table
    table = replace(job.reading.layout.table, is_mapped=False)  # so that all is counted, not a sample
    spare = partial(_spare_value, table, array.dtype)
    changes = changes_of(job, table, lambda symbol: spare(symbol) is not None)
    values = [
        array[table.first([symbol])[::-1]].copy() if symbol in table.counts else spare(symbol)
        for symbol in changes.symbols
    ]
    if values:
        array[changes.ys, changes.xs] = np.array(values, array.dtype).take(changes.choices, axis=0)
    return changes


def _spare_value(table: Table, dtype: np.dtype[Any], symbol: str) -> Any:
    """The value for a symbol that the array lacks, or None if its type has none."""
    if dtype.kind in "US":
        text = symbol if dtype.kind == "U" else symbol.encode("latin-1", "replace")
        return text if np.array(text, dtype) == text else None
    if (number := number_of(symbol)) is None:
        return None
    if math.isnan(number):
        usual = number if dtype.kind == "f" else USUAL_NO_DATA
        number = usual if table.no_data is None else table.no_data
    if dtype.kind == "f":
        return number
    lowest, highest = (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    return int(number) if lowest <= number <= highest else None
