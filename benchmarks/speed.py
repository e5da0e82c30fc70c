"""Our engines beside SciPy, rustworkx, igraph and networkx, in one run.

python -m benchmarks.speed [--sides 250 500 1000 2000 4000] [--maps DIR] [--scipy-only]

Needs `pip install ".[benchmark]"`. Every contender starts from the array of direction bits. Memory is how far
the process's resident set rises (Linux only), so that the peers written in C and Rust count in full.
Our engines' small buffers can hide in memory that the process already has, so they count at least their meter
and their path.
"""

import argparse
import ctypes
import gc
import re
import time
from collections import defaultdict
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.grids import (
    FAMILIES,
    MAPS,
    NESTED_LANES,
    cut_off,
    family,
    geometric_mean,
    growth_exponent,
    print_heading,
    print_row,
    real_map,
)
from benchmarks.peers import Igraph, Networkx, Rustworkx, SciPy, cell_number
from engine import Grid, Solver, solve
from engine.analysis import region

MAIN_SIDE = 1000
REAL_MAPS = ("Berlin_0_1024", "maze512-1-0")
OURS = ("gadget", "bfs", "sweep")
# Beyond these sides a peer takes many gigabytes and minutes for each grid.
LARGEST_SIDE = {SciPy: 4000, Rustworkx: 2000, Igraph: 2000, Networkx: 1024}
CONTENDERS = [*OURS, *(peer.name for peer in LARGEST_SIDE)]
SIZES = ("gadget_vertices", "top_separator")
SECONDS_OF_REPEATS = 0.5
SOLVER_TURNS = 20


def resident(field):
    return 1024 * int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1])


def measured(run):
    """The fastest of up to five runs, each a dict of seconds, and the first run's rise in memory."""
    on_linux = Path("/proc/self/clear_refs").exists()
    gc.collect()
    if on_linux:
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
        before = resident("VmRSS")
    runs = [run()]
    memory = max(resident("VmHWM") - before, runs[0].get("metered", 1)) if on_linux else float("nan")
    while len(runs) < 5 and sum(each["total"] for each in runs) < SECONDS_OF_REPEATS:
        runs.append(run())
    return min(runs, key=lambda each: each["total"]) | {"memory": memory}


def run_ours(engine, grid):
    started = time.perf_counter()
    result = solve(grid, grid.source, grid.target, engine)
    seconds = time.perf_counter() - started
    metered = result.stats["workspace_bytes"] + (result.path.nbytes if result.reachable else 0)
    return {"total": seconds, "reachable": result.reachable, "metered": metered, "stats": result.stats}


def run_peer(peer, grid):
    gc.disable()  # collections while a large graph is built would only slow the peer
    try:
        started = time.perf_counter()
        graph = peer(grid.bits)
        built = time.perf_counter()
        path = graph.path(cell_number(grid.bits, grid.source), cell_number(grid.bits, grid.target))
        ended = time.perf_counter()
    finally:
        gc.enable()
    return {"total": ended - started, "search": ended - built, "reachable": path is not None}


def contest(grid):
    runs = {engine: measured(partial(run_ours, engine, grid)) for engine in OURS}
    for peer, largest in LARGEST_SIDE.items():
        if grid.width <= largest:
            runs[peer.name] = measured(partial(run_peer, peer, grid))
    assert len({run["reachable"] for run in runs.values()}) == 1, "the contenders disagree"
    return runs


def cells_near(end, joined):
    """Where an end may move to: within a tenth of the side, and still joined to the other end."""
    cells = np.argwhere(joined)[:, ::-1]
    return cells[np.abs(cells - end).max(axis=1) <= len(joined) // 10]


def solver_seconds(grid, clock=time.perf_counter):
    """Mean times for a new answer with its path: after an arrow is flipped, after s moves, after t moves."""
    rng, solver = np.random.default_rng(0), Solver(Grid(grid.bits.copy()))
    solver.solve(grid.source, grid.target)
    sources = cells_near(grid.source, region(grid, grid.target, backward=True))
    targets = cells_near(grid.target, region(grid, grid.source))
    times = []
    for _ in range(SOLVER_TURNS):
        x, y = (int(rng.integers(length - 1)) for length in (grid.width, grid.height))
        present = bool(grid.bits[y, x] & 1)
        started = clock()
        solver.set_edge((x, y), (x + 1, y), not present)
        solver.solve(grid.source, grid.target)
        times.append(clock() - started)
        solver.set_edge((x, y), (x + 1, y), present)
        for ends in ((rng.choice(sources), grid.target), (grid.source, rng.choice(targets))):
            solver.solve(grid.source, grid.target)
            started = clock()
            solver.solve(*ends)
            times.append(clock() - started)
        solver.solve(grid.source, grid.target)
    return np.reshape(times, (SOLVER_TURNS, 3)).mean(axis=0).tolist()


def main_table(grids):
    """Returns each grid's runs with a path, and prints the ratios that the targets are stated in."""
    peers = CONTENDERS[len(OURS) :]
    columns = [*OURS, "edit", "s moved", "t moved", *(f"{peer} (search)" for peer in peers)]
    print_heading("Milliseconds, with the path", "Grid", *columns)
    results, ratios = {}, defaultdict(list)
    for name, grid in grids.items():
        for label, case in ((name, grid), (f"{name}, no path", cut_off(grid))):
            runs = results[label] = contest(case)
            solver = solver_seconds(case) if case is grid else (None, None, None)
            times = [*(runs[engine]["total"] for engine in OURS), *solver]
            theirs = (
                f"{1e3 * runs[peer]['total']:,.0f} ({1e3 * runs[peer]['search']:,.0f})" for peer in peers
            )
            print_row(label, *(seconds and 1e3 * seconds for seconds in times), *theirs)
            if name in FAMILIES and name not in NESTED_LANES:
                suffix, scipy = label.removeprefix(name), runs["scipy"]
                for what, seconds in zip(columns, times, strict=False):
                    ratios[f"{what} time{suffix}"] += [seconds / scipy["total"]] if seconds else []
                ratios[f"gadget memory{suffix}"].append(runs["gadget"]["memory"] / scipy["memory"])
    print_heading("Peak memory in MB, with the path", "Grid", *CONTENDERS)
    for name in grids:
        print_row(name, *(results[name][contender]["memory"] / 1e6 for contender in CONTENDERS))
    print_heading("The gadget graph", "Grid", *SIZES)
    for name in grids:
        print_row(name, *(f"{results[name]['gadget']['stats'][size]:,}" for size in SIZES))
    print_heading("Against SciPy, over the families", "Ratio", "geometric mean", "least", "most")
    for what, values in ratios.items():
        if values:
            print_row(what, geometric_mean(values), min(values), max(values))
    if Networkx in LARGEST_SIDE:
        closest = max(runs["gadget"]["total"] / runs["networkx"]["total"] for runs in results.values())
        print(f"\ngadget takes at most {closest:.2f} of networkx's time on any grid.")
    return results


def growth_tables(sides, at_main_side):
    by_side = {
        side: [
            at_main_side[name] if side == MAIN_SIDE else contest(family(name, side))
            for name in FAMILIES
            if name not in NESTED_LANES
        ]
        for side in sides
    }
    for title, key, scale in (("Milliseconds", "total", 1e3), ("Peak memory in MB", "memory", 1e-6)):
        print_heading(f"{title} by side: geometric means over the families", "", *sides, "exponent in N")
        for contender in CONTENDERS:
            means = {
                side: scale * geometric_mean(runs[contender][key] for runs in results)
                for side, results in by_side.items()
                if contender in results[0]
            }
            exponent = (
                growth_exponent(np.square(list(means)), list(means.values())) if len(means) > 1 else None
            )
            print_row(contender, *map(means.get, sides), exponent)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sides", type=int, nargs="*", default=[250, 500, MAIN_SIDE, 2000, 4000])
    parser.add_argument("--maps", type=Path, default=MAPS, help="the folder of the Moving AI maps")
    parser.add_argument("--scipy-only", action="store_true", help="leave out the slower libraries")
    arguments = parser.parse_args()
    for peer in (Rustworkx, Igraph, Networkx) if arguments.scipy_only else ():
        del LARGEST_SIDE[peer]
        CONTENDERS.remove(peer.name)
    contest(family("open", 200))  # imports the peers and loads the kernels
    grids = {name: family(name, MAIN_SIDE) for name in FAMILIES}
    if arguments.maps.is_dir():
        grids |= {name: real_map(name, arguments.maps) for name in REAL_MAPS}
    else:
        print(f"The real maps are left out: there is no folder {arguments.maps}")
    results = main_table(grids)
    if arguments.sides:
        growth_tables(arguments.sides, results)


if __name__ == "__main__":
    main()
