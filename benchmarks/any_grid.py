"""`gadget` as a multiple of SciPy's time on the families and on its worst grids, with its estimates.

python -m benchmarks.any_grid [--cpu]

The two take turns, and the fastest of five turns counts. --cpu uses one core and counts processor time, which
other work on the machine disturbs less.
"""

import os
import sys
import time

import numpy as np

from benchmarks.grids import (
    FAMILIES,
    NESTED_LANES,
    crossbar,
    cut_off,
    family,
    geometric_mean,
    kings_grid,
    print_heading,
    print_row,
)
from benchmarks.peers import SciPy, cell_number
from benchmarks.speed import MAIN_SIDE, solver_seconds
from engine import solve
from engine.estimates import estimate
from engine.generators import generate

TURNS = 5
clock = time.process_time if "--cpu" in sys.argv else time.perf_counter


def timed(work):
    started = clock()
    outcome = work()
    return clock() - started, outcome


def contest(grid, block_size=None):
    """SciPy's seconds, ours, and our statistics."""
    ends = cell_number(grid.bits, grid.source), cell_number(grid.bits, grid.target)
    turns = []
    for _ in range(TURNS):
        theirs, path = timed(lambda: SciPy(grid.bits).path(*ends))
        ours, result = timed(lambda: solve(grid, grid.source, grid.target, block_size=block_size))
        assert result.reachable == (path is not None)
        turns.append((theirs, ours))
    return *np.min(turns, axis=0).tolist(), result.stats


def many_blocks():
    columns = "blocks", "÷ SciPy", "seconds", "estimated", "MiB", "estimated"
    print_heading("Grids of many blocks", "Grid", *columns)
    for name, grid, block_size in (
        ("king's, 512", kings_grid(512), None),
        ("king's, 1024", kings_grid(1024), None),
        ("crossbar, 401", crossbar(200), None),
        ("random 512, block size 1", family("random 0.7", 512), 1),
        ("random 512, block size 2", family("random 0.7", 512), 2),
        ("open 500000×2", generate("open", 500_000, 2), None),
        ("random 1000", family("random 0.7", 1000), None),
    ):
        (theirs, ours, stats), estimated = contest(grid, block_size), estimate("gadget", grid, block_size)
        sizes = stats["workspace_bytes"] / 2**20, estimated.bytes / 2**20
        print_row(name, f"{stats['blocks']:,}", ours / theirs, ours, estimated.seconds, *sizes)


def families():
    columns = "with a path", "no path", "arrow flipped", "s moved", "t moved"
    print_heading(f"Multiples of SciPy's time at side {MAIN_SIDE}", "Grid", *columns)
    rows = {}
    for name in (*FAMILIES, "sluices"):
        grid = family(name, MAIN_SIDE)
        (theirs, ours, _), (theirs_no, ours_no, _) = contest(grid), contest(cut_off(grid))
        rows[name] = (
            ours / theirs,
            ours_no / theirs_no,
            *(each / theirs for each in solver_seconds(grid, clock)),
        )
        print_row(name, *rows[name])
    for title, names in (
        ("mean, ordinary families", [name for name in FAMILIES if name not in NESTED_LANES]),
        ("mean, nested lanes", NESTED_LANES),
    ):
        print_row(title, *map(geometric_mean, zip(*map(rows.get, names), strict=True)))
    for title, names in (("worst but for sluices", FAMILIES), ("worst", rows)):
        print_row(title, *map(max, zip(*map(rows.get, names), strict=True)))


if __name__ == "__main__":
    if "--cpu" in sys.argv:
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    many_blocks()
    families()
