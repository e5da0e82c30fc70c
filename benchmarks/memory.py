"""Peak memory and time of `strict`, with a grid that has no arrows as a control.

python -m benchmarks.memory [--sides 512 1024] [--families ...] [--engine planar] [--maps DIR]
python -m benchmarks.memory --against CHECKOUT [--turns 1]      beside another version, taking turns with it
python -m benchmarks.memory --shapes 32768x8 2x500000      thin mazes
python -m benchmarks.memory --plot OUT.png --sides 128 256 512 1024 2048 4096      and OUT.csv

Every run finds the path too. Times are the processor's.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.adversaries import ADVERSARIES
from benchmarks.grids import FAMILIES as GENERATED
from benchmarks.grids import MAPS, family, geometric_mean, print_heading, print_row, real_map, with_far_ends
from engine import Grid, solve
from engine.generators import generate
from engine.solvers import warm_up

FAMILIES = (*GENERATED, *ADVERSARIES)
CONTROL = "no arrows"
REAL_MAPS = ("Berlin_0_1024", "maze512-1-0")
HERE = Path(__file__).resolve().parents[1]
# Every version can run this: it uses public names only. The first solve compiles.
ONE_SOLVE = """
import json, sys, time, numpy, psutil  # a large solve would import the last while it is timed
from engine import Grid, solve
engine, bits, ends = sys.argv[1], numpy.load(sys.argv[2]), json.loads(sys.argv[3])
solve(Grid(numpy.pad(numpy.full((97, 97), 85, "uint8"), 1)), (1, 1), (97, 97), engine)
started = time.process_time()
result = solve(Grid(bits), *map(tuple, ends), engine)
seconds, stats = time.process_time() - started, result.stats
print(seconds, stats["workspace_bytes"] / 1024, stats.get("proved_separators", 0), int(result.reachable))
"""


def middle_of(grid, side):
    """A square from the middle of a real map, or None if the map is smaller."""
    if side > grid.width:
        return None
    start = (grid.width - side) // 2
    return with_far_ends(grid.bits[start : start + side, start : start + side])


def no_arrows(side):
    return Grid(np.zeros((side, side), np.uint8), (0, 0), (side - 1, side - 1))


def figures(grid, engine):
    """KiB, KiB ÷ N^(1/3), and seconds."""
    if grid is None:
        return None, None, None
    warm_up(engine)
    started = time.process_time()
    result = solve(grid, grid.source, grid.target, engine)
    seconds, peak = time.process_time() - started, result.stats["workspace_bytes"] / 1024
    assert result.reachable == solve(grid, grid.source, grid.target, "bfs", path=False).reachable
    return peak, peak / math.cbrt(grid.bits.size), seconds


def best_runs(grid, engine, checkout, turns):
    """For this version and the checkout: the least seconds, the KiB, and the proved separators."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "bits.npy"), grid.bits)
        command = [sys.executable, "-c", ONE_SOLVE, engine, path, json.dumps([grid.source, grid.target])]
        runs = [
            subprocess.check_output(
                command, cwd=folder, env=os.environ | {"PYTHONPATH": str(version)}
            ).split()
            for version in (HERE, checkout.resolve()) * turns
        ]
    assert len({run.pop() for run in runs}) == 1, "the verdicts differ"
    return np.array(runs, float).reshape(turns, 2, -1).min(axis=0).tolist()


def compare(names, sides, engine, checkout, turns):
    columns = "KiB", "÷ N^(1/3)", "fallbacks", "seconds", "theirs", "time ÷ theirs", "peak ÷ theirs"
    for side in sides:
        print_heading(f"{engine} at side {side}, against {checkout}", "Grid", *columns)
        ratios = []
        for name in names:
            grid = family(name, side)
            (seconds, peak, proved), (their_seconds, their_peak, _) = best_runs(grid, engine, checkout, turns)
            ratios.append((seconds / their_seconds, peak / their_peak))
            print_row(
                name, peak, peak / math.cbrt(grid.bits.size), int(proved), seconds, their_seconds, *ratios[-1]
            )
        print_row("geometric mean", *[None] * 5, *map(geometric_mean, zip(*ratios, strict=True)))


def plot(path, sides):
    from engine.scaling import measure, write_csv
    from gridreach_gui.measure.picture import plot_csv

    runs = measure(
        ["gadget", "strict", "planar", "sweep", "bfs"], "random", sides, time_limit=3600, controls=True
    )
    write_csv(list(runs), path.with_suffix(".csv"))
    plot_csv(path.with_suffix(".csv"), path)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sides", type=int, nargs="+", default=[512, 1024])
    parser.add_argument("--families", nargs="+")
    parser.add_argument("--shapes", nargs="+", metavar="WxH")
    parser.add_argument("--engine", default="strict")
    parser.add_argument("--maps", type=Path, default=MAPS, help="the folder of the Moving AI maps")
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--turns", type=int, default=1, help="of each version; the fastest counts")
    arguments = parser.parse_args()
    if arguments.plot:
        return plot(arguments.plot, arguments.sides)
    if arguments.against:
        names = arguments.families or FAMILIES
        return compare(names, arguments.sides, arguments.engine, arguments.against, arguments.turns)
    title, columns = f"Peak memory and time of {arguments.engine}", ("KiB", "÷ N^(1/3)", "seconds")
    if arguments.shapes:
        print_heading(title, "Maze", *columns)
        for shape in arguments.shapes:
            print_row(shape, *figures(generate("maze", *map(int, shape.split("x"))), arguments.engine))
        return None
    print_heading(title, "Grid", *(f"{side}: {column}" for side in arguments.sides for column in columns))
    for name in arguments.families or [*FAMILIES, *REAL_MAPS, CONTROL]:
        if name not in REAL_MAPS:
            make_grid = no_arrows if name == CONTROL else partial(family, name)
        elif arguments.maps.is_dir():
            make_grid = partial(middle_of, real_map(name, arguments.maps))
        else:
            print(f"{name} is left out: there is no folder {arguments.maps}")
            continue
        print_row(
            name, *(one for side in arguments.sides for one in figures(make_grid(side), arguments.engine))
        )


if __name__ == "__main__":
    main()
