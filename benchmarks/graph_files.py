"""Writing and reading an open grid as a graph file, beside networkx.

python -m benchmarks.graph_files [--side 400] [FORMAT...]

Each run has a process of its own, whose CPU time and peak memory are reported. Both read the file that
networkx wrote.
"""

import argparse
import json
import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.grids import print_heading, print_row
from engine import Grid, load, save

FORMATS = ["graphml", "gexf", "gml", "json"]


def networkx_writes(path, side):
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from((y * side + x, {"x": x, "y": y}) for y in range(side) for x in range(side))
    for node in range(side * side):
        for other in [node + 1] * ((node + 1) % side > 0) + [node + side] * (node + side < side * side):
            graph.add_edges_from([(node, other), (other, node)])
    if path.suffix == ".json":
        path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    else:
        getattr(nx, f"write_{path.suffix[1:]}")(graph, path)


def networkx_reads(path, side):
    import networkx as nx

    if path.suffix == ".json":
        graph = nx.node_link_graph(json.loads(path.read_text()), edges="edges")
    else:
        graph = getattr(nx, f"read_{path.suffix[1:]}")(path)
    assert graph.number_of_edges() == 4 * side * (side - 1)


def we_write(path, side):
    save(Grid(np.full((side, side), 85, np.uint8)), path.with_stem("ours"))


def we_read(path, side):
    assert np.bitwise_count(load(path).bits).sum() == 4 * side * (side - 1)


def cost(work, *arguments):
    started = time.process_time()
    work(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - started, peak / (1 << (20 if sys.platform == "darwin" else 10))


def in_a_new_process(work, path, side):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(cost, (work, path, side))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("formats", nargs="*", default=FORMATS)
    parser.add_argument("--side", type=int, default=400)
    arguments = parser.parse_args()
    side = arguments.side
    print_heading(f"{side}×{side}", "Task", "s", "MiB", "networkx's time ÷ ours", "networkx's memory ÷ ours")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.formats:
            path = Path(folder, f"theirs.{name}")
            for task, pair in (("write", (networkx_writes, we_write)), ("read", (networkx_reads, we_read))):
                theirs, ours = (in_a_new_process(work, path, side) for work in pair)
                print_row(f"{task} .{name}", *ours, theirs[0] / ours[0], theirs[1] / ours[1])


if __name__ == "__main__":
    main()
