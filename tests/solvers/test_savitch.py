import numpy as np
import pytest

from engine import GridError, Monitor, solve
from engine.generators import generate
from engine.grid import read_only
from engine.solvers import savitch
from tests.cancelling import cancelled_when


def test_a_grid_that_it_could_not_finish_is_refused_with_the_reason():
    grid = generate("open", 12, 12)
    with pytest.raises(GridError, match=r"savitch could need about \d+ (hours|days) for a 12x12 grid.*log N"):
        solve(grid, grid.source, grid.target, "savitch")


def test_memory_is_one_frame_for_each_halving():
    sizes = [
        solve(generate("open", n, 1), (0, 0), (n - 1, 0), "savitch").stats["workspace_bytes"]
        for n in (4, 8, 64)
    ]
    assert sizes == [320 + frames * 32 for frames in (3, 4, 7)]  # 320 for the array's own objects


def test_a_long_search_can_be_cancelled():
    grid = generate("serpentine", 8, 8)
    with cancelled_when(lambda progress: progress.memory) as monitor:
        solve(grid, grid.source, grid.target, "savitch", monitor=monitor)
    assert monitor.progress().stage == "Trying midpoints"


def test_the_kernel_gives_up_on_a_cancel():
    bits, monitor = read_only(generate("open", 4, 1).bits), Monitor()

    def reaches():
        frames = np.zeros((4, 8), np.int32)
        frames[0] = 0, 0, 3, 0, 4, 0, 0, savitch._UNASKED
        return savitch._reaches(bits, frames, monitor.signal)

    assert reaches()
    monitor.cancel()
    assert not reaches()
