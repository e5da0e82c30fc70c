"""Each export is checked with its format's real reader."""

import csv
import json
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

from engine import Grid, GridError
from engine.formats import export_graph
from engine.formats.graphs import constructed
from engine.runtime.monitor import Monitor
from tests.oracle import digraph, random_bits

TITLE = '<b>"R&D"</b> \\N &lt; ]; }\\'


def graphviz(path, output):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    return subprocess.run(["dot", f"-T{output}", path], capture_output=True, check=True).stdout


def read_dot(path):
    drawing = json.loads(graphviz(path, "dot_json"))
    graph = nx.MultiDiGraph()
    names = {node["_gvid"]: node["name"] for node in drawing["objects"]}
    graph.add_nodes_from((node["name"], node) for node in drawing["objects"])
    graph.add_edges_from((names[edge["tail"]], names[edge["head"]], edge) for edge in drawing["edges"])
    return graph


def read_csv(path):
    graph = nx.MultiDiGraph()
    for row in csv.DictReader(path.read_text().splitlines()):
        for end in ("source", "target"):
            graph.add_node(row[end], **{name: row.get(f"{end}_{name}") for name in ("x", "y", "kind")})
        graph.add_edges_from([(row["source"], row["target"], row)])
    return graph


READERS = {
    ".graphml": nx.read_graphml,
    ".gexf": nx.read_gexf,
    ".gml": nx.read_gml,
    ".json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
    ".dot": read_dot,
    ".csv": read_csv,
}


@pytest.fixture
def grid():
    return Grid(random_bits(np.random.default_rng(3), 9, 7, 0.6, 0.1), (0, 0), (8, 6), TITLE)


def described_edges(graph):
    """Each edge with all that is said of it and its ends, in a form that no format changes."""

    def node(name):
        data = graph.nodes[name]
        return int(name), float(data["x"]), float(data["y"]), data["kind"]

    def plain(value):
        return json.dumps(json.loads(value or "null") if isinstance(value, str) else value)

    return Counter(
        (node(tail), node(head), *(plain(data.get(name)) for name in ("block", "labels", "next")))
        for tail, head, data in graph.edges(data=True)
    )


@pytest.mark.parametrize("extension", READERS)
def test_the_grid_graph(extension, grid, tmp_path):
    export_graph(grid, tmp_path / f"out{extension}")
    graph = READERS[extension](tmp_path / f"out{extension}")
    cell = {node: (int(data["x"]), int(data["y"])) for node, data in graph.nodes(data=True)}
    assert sorted((cell[tail], cell[head]) for tail, head in graph.edges()) == sorted(
        digraph(grid.bits).edges
    )


@pytest.mark.parametrize("extension", READERS)
@pytest.mark.parametrize("kind", ["circle", "gadget"])
def test_the_construction_s_graphs_keep_every_attribute(kind, extension, grid, tmp_path):
    export_graph(grid, tmp_path / f"out{extension}", kind, 4)
    _, nodes, edges = getattr(constructed, f"{kind}_graph")(grid, 4, Monitor())
    built = nx.MultiDiGraph()
    built.add_nodes_from((node["id"], node) for node in nodes)
    built.add_edges_from((edge["source"], edge["target"], edge) for edge in edges)
    assert built.number_of_edges() > 50
    assert described_edges(READERS[extension](tmp_path / f"out{extension}")) == described_edges(built)


def test_the_gadget_graph_s_json_has_the_published_form(grid, tmp_path):
    grid.bits &= 85  # crossing diagonals would split the blocks
    export_graph(grid, tmp_path / "out.json", "gadget", 4)
    data = json.loads((tmp_path / "out.json").read_text())
    assert (data["directed"], data["multigraph"], data["graph"]["blocks"][0]) == (True, True, [0, 0, 4, 4])
    assert {frozenset(node) for node in data["nodes"]} == {frozenset(["id", "kind", "x", "y"])}
    assert {frozenset(edge) for edge in data["edges"]} == {
        frozenset(["source", "target", "key", "block", "labels", "next"])
    }


@pytest.mark.parametrize("extension", [".graphml", ".gexf", ".gml", ".json"])
def test_a_title_stays_text(extension, grid, tmp_path):
    grid.title += "\0"
    export_graph(grid, tmp_path / f"out{extension}")
    assert READERS[extension](tmp_path / f"out{extension}").graph["name"] == TITLE + "\ufffd"


def test_graphviz_draws_a_title_as_text(grid, tmp_path):
    export_graph(grid, tmp_path / "out.dot")
    drawing = ElementTree.fromstring(graphviz(tmp_path / "out.dot", "svg"))
    assert [text.text for text in drawing.iter("{http://www.w3.org/2000/svg}text")] == [TITLE, "s", "t"]


def test_a_title_cannot_become_a_spreadsheet_s_formula(grid, tmp_path):
    grid.title = "=1+1"
    export_graph(grid, tmp_path / "out.csv")
    assert "=" not in (tmp_path / "out.csv").read_text()


@pytest.mark.parametrize(
    ("name", "kind", "message"),
    [
        ("out.npy", "gadget", "to save a gadget graph, end the name with"),
        ("out.json", "dual", "no graph 'dual'"),
    ],
)
def test_what_cannot_be_exported(name, kind, message, grid, tmp_path):
    with pytest.raises(GridError, match=message):
        export_graph(grid, tmp_path / name, kind)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("kind", ["grid", "circle", "gadget"])
def test_a_grid_too_large_to_export_is_refused(kind, tmp_path):
    vast = Grid(np.broadcast_to(np.uint8(85), (9000, 9000)))
    with pytest.raises(GridError, match=f"9000x9000 is over the limit .* {kind} graph"):
        export_graph(vast, tmp_path / "out.json", kind)


def test_a_grid_of_too_many_blocks_is_refused(grid, tmp_path, monkeypatch):
    monkeypatch.setattr("engine.formats.graphs.constructed.MAX_GRAPH_BLOCKS", 5)
    with pytest.raises(GridError, match="48 blocks, which is over the limit of 5"):
        export_graph(grid, tmp_path / "out.json", "gadget", 1)


@pytest.mark.parametrize("kind", ["circle", "gadget"])
def test_json_counts_parallel_edges_as_networkx_does(kind, grid, tmp_path):
    export_graph(grid, tmp_path / "out.json", kind, 2)
    edges, graph = json.loads((tmp_path / "out.json").read_text())["edges"], nx.MultiDiGraph()
    keys = [graph.add_edge(edge["source"], edge["target"]) for edge in edges]
    assert ([edge["key"] for edge in edges], max(keys) > 0) == (keys, True)
