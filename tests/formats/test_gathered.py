"""The buffer that readers gather their cells in."""

import tracemalloc

import numpy as np
import pytest

from engine.formats.gathered import Gathered


@pytest.mark.parametrize("piece", [1, 7, 1000, 5000])
def test_the_cells_come_back_in_their_order(piece):
    cells, gathered = np.arange(5000, dtype=np.uint16), Gathered(np.uint16)
    for start in range(0, len(cells), piece):
        gathered.add(cells[start : start + piece], len(cells))
        gathered.add(b"", len(cells))
    assert np.array_equal(gathered.cells, cells)


@pytest.mark.parametrize(("rows", "limit"), [(1, 10_000), (1000, 1_300_000)])
def test_the_room_follows_the_cells_that_came_and_not_those_promised(rows, limit):
    gathered, row = Gathered(np.uint8), bytes(1000)
    tracemalloc.start()
    for _ in range(rows):
        gathered.add(row, 1_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < limit
