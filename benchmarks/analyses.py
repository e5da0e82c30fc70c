"""The memory and time of the plain analyses beside their estimates, and of `gridreach rate` as a whole.

python -m benchmarks.analyses [--side 2048]                  each analysis, on grids that are hard for it
python -m benchmarks.analyses --scipy [--side 2000]          chokes and survey beside SciPy's one search
python -m benchmarks.analyses --rate [--against CHECKOUT]    the command, here and in another version

Memory is the resident set, so this needs Linux. Times are the processor's. Both versions must print the same.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.grids import family, kings_grid, print_heading, print_row
from benchmarks.peers import SciPy
from benchmarks.speed import measured, run_peer
from engine import Grid, Monitor, analysis, solve
from engine.analysis import costs
from engine.analysis.drainage import drainage
from engine.analysis.mending import missing_arrows
from engine.analysis.repair import least_repair
from engine.generators.filling import fill
from engine.grid import SE, SW, E, S, clear_border
from engine.puzzles.rating import rate
from engine.runtime.cost import Cost

HERE = Path(__file__).parents[1]
# The peak comes from the process itself: what `wait4` tells of a child starts from its parent's size.
COMMAND = r"""
import re, sys, time
from engine.cli import main
status = main()
print(re.search(r"VmHWM:\s+(\d+)", open("/proc/self/status").read())[1], time.process_time(), file=sys.stderr)
sys.exit(status)
"""


def forked_serpentine(side):
    """Two solutions, each through nearly every cell."""
    grid = family("serpentine", side)
    grid.bits[0, -2] |= S  # a short cut at the first bend, which leaves the bend as a detour
    return grid


def downhill(side):
    """Every cell is a component of its own, with as many arrows as that allows."""
    return Grid(clear_border(np.full((side, side), E | SE | S | SW, np.uint8)), (0, 0), (side - 1, side - 1))


def rooms(side):
    """Open ground, but for a wall down the middle with three doors of two cells."""
    grid = family("open", side)
    wall = np.ones(side, bool)
    for door in (side // 8, side // 2, side - 9):
        wall[door : door + 2] = False
    grid.bits[wall, side // 2] = 0
    return grid


def no_arrows(side, walls=None):
    return Grid(np.zeros((side, side), np.uint8), (0, 0), (side - 1, side - 1), walls=walls)


def dominoes(side):
    """Half as many areas as cells, which is the most that need a box and sorting."""
    grid = no_arrows(side)
    grid.bits[:, :-1:2] = E
    return grid


GRIDS = {
    **{name: partial(family, name) for name in ("serpentine", "open", "maze", "random 0.52", "random 0.7")},
    "forked serpentine": forked_serpentine,
    "king's": kings_grid,
    "downhill": downhill,
    "rooms": rooms,
    "dominoes": dominoes,
    "no arrows": no_arrows,
    "bare floor": lambda side: no_arrows(side, np.zeros((side, side), bool)),
}
# No command runs these two alone, so the engine has no estimates for them.
_COMPONENTS = partial(Cost.per_cell, "finding the components", nanoseconds=60, size=9, least=4)
_FEWEST_ARROWS = partial(Cost.per_cell, "finding the fewest arrows to add", nanoseconds=40, size=5, least=1)
ANALYSES = {
    costs.filling: lambda grid: fill(grid, one_way=True, afresh=True),
    costs.rating: lambda grid: rate(grid, grid.source, grid.target),
    costs.verdicts: lambda grid: analysis.verdicts(grid, [(grid.source, grid.target), ((1, 1), (2, 2))]),
    costs.regions: lambda grid: analysis.region(grid, grid.target, backward=True),
    _COMPONENTS: analysis.components,
    _FEWEST_ARROWS: lambda grid: analysis.fewest_arrows(grid, grid.target, grid.source),
    costs.least_repair: lambda grid: least_repair(grid, grid.target, grid.source),
    costs.drainage: drainage,
    costs.shortest_path: lambda grid: solve(grid, grid.source, grid.target, "bfs"),
    costs.chokes: lambda grid: analysis.chokes(grid, grid.source, grid.target),
    costs.survey: analysis.survey,
    costs.mending: lambda grid: missing_arrows(grid, analysis.survey(grid), Monitor()),
}


def timed(work, grid, clock=time.process_time):
    started = clock()
    work(grid)
    return {"total": clock() - started}


def beside_scipy(side, names):
    """SciPy starts from the direction bits, as we do. Both times are the clock's."""
    analysis.warm_up()
    columns = [f"{name}: {figure}" for name in ("chokes", "survey") for figure in ("× SciPy", "bytes a cell")]
    print_heading(f"{side}×{side}", "Grid", "SciPy, ms", "of which searching", *columns)
    for name in names:
        grid, figures = GRIDS[name](side), []
        scipy = measured(partial(run_peer, SciPy, grid))
        for cost in (costs.chokes, costs.survey):
            run = measured(partial(timed, ANALYSES[cost], grid, time.perf_counter))
            figures += [run["total"] / scipy["total"], run["memory"] / grid.bits.size]
        print_row(name, 1000 * scipy["total"], 1000 * scipy["search"], *figures)


def each_analysis(side, names):
    analysis.warm_up()
    print_heading(
        f"Bytes / nanoseconds a cell, {side}×{side}", "Grid", *(cost((1, 1)).work for cost in ANALYSES)
    )
    cells = side * side
    for name in names:
        grid = GRIDS[name](side)
        runs = [measured(partial(timed, work, grid)) for work in ANALYSES.values()]
        print_row(name, *(f"{run['memory'] / cells:.1f} / {1e9 * run['total'] / cells:.0f}" for run in runs))
    estimates = [cost((side, side)) for cost in ANALYSES]
    print_row(
        "estimate", *(f"{one.bytes / cells:.0f} / {1e9 * one.seconds / cells:.0f}" for one in estimates)
    )


def run_rate(checkout, file, grid, flags):
    """Returns a digest of the output, the process's peak in bytes a cell, and its seconds."""
    ends = ["--from", "{},{}".format(*grid.source), "--to", "{},{}".format(*grid.target)]
    with subprocess.Popen(
        [sys.executable, "-c", COMMAND, "rate", file, *ends, *flags],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as child:
        digest, said = hashlib.file_digest(child.stdout, "sha256").digest(), child.stderr.read()
    assert child.returncode == 0, said
    kibibytes, seconds = map(float, said.split()[-2:])
    return digest, 1024 * kibibytes / grid.bits.size, seconds


def the_command(side, names, checkouts, flags):
    columns = ["bytes a cell", "seconds", *["there: bytes a cell", "seconds"] * (len(checkouts) - 1)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "grid.npy"
        np.save(file, (small := forked_serpentine(8)).bits)
        for checkout in checkouts:
            run_rate(checkout, file, small, flags)  # so that nothing is compiled in a measured run
        print_heading(" ".join(["gridreach rate", *flags, f"on {side}×{side} cells"]), "Grid", *columns)
        for name in names:
            np.save(file, (grid := GRIDS[name](side)).bits)
            runs = [run_rate(checkout, file, grid, flags) for checkout in checkouts]
            assert len({digest for digest, *_ in runs}) == 1, f"the outputs differ on {name}"
            print_row(name, *(figure for _, *figures in runs for figure in figures))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--side", type=int, default=2048)
    parser.add_argument("--grids", nargs="+", choices=GRIDS, default=list(GRIDS))
    parser.add_argument("--scipy", action="store_true")
    parser.add_argument("--rate", action="store_true")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--json", action="store_true", help="have the command list every cell")
    arguments = parser.parse_args()
    if arguments.rate or arguments.against:
        checkouts = [HERE, arguments.against.resolve()] if arguments.against else [HERE]
        the_command(arguments.side, arguments.grids, checkouts, ["--json"] * arguments.json)
    else:
        (beside_scipy if arguments.scipy else each_analysis)(arguments.side, arguments.grids)


if __name__ == "__main__":
    main()
