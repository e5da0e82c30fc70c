import json
import random

import networkx as nx
import pytest

from engine import GridError, load, save
from engine.formats import AmbiguousInput, from_text, read
from tests.formats.samples import GRAPH_TEXTS, arrows

WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": lambda graph, path: nx.write_gml(graph, path, stringizer=str),
    "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
    "links.json": lambda graph, path: path.write_text(
        json.dumps(nx.node_link_data(graph, edges="links"), indent=1)
    ),
    "edgelist": nx.write_edgelist,
    "txt": lambda graph, path: nx.write_edgelist(graph, path, delimiter=";", data=False),
}
NODE_FORMATS = ["graphml", "gexf", "gml", "json"]


def written(graph, extension, folder):
    WRITERS[extension](graph, folder / f"graph.{extension}")
    return folder / f"graph.{extension}"


def one_way_grid():
    graph = nx.grid_2d_graph(4, 3).to_directed()
    graph.remove_edges_from([((0, 0), (1, 0)), ((2, 2), (2, 1))])
    graph.add_edge((1, 1), (2, 2))
    return graph


@pytest.mark.parametrize("extension", WRITERS)
def test_networkx_s_directed_grid(extension, tmp_path):
    grid = load(written(one_way_grid(), extension, tmp_path))
    assert (grid.width, grid.height, arrows(grid)) == (4, 3, set(one_way_grid().edges))


@pytest.mark.parametrize("extension", NODE_FORMATS)
def test_an_undirected_edge_is_two_arrows(extension, tmp_path):
    graph = nx.grid_2d_graph(4, 3)
    assert arrows(load(written(graph, extension, tmp_path))) == set(graph.to_directed().edges)


def test_a_list_that_shows_no_direction_is_asked_about(tmp_path):
    graph = nx.grid_2d_graph(4, 3)
    path = written(graph, "edgelist", tmp_path)
    with pytest.raises(AmbiguousInput, match="--edges two-way"):
        load(path)
    assert arrows(load(path, edges="one-way")) == set(graph.edges)
    assert arrows(load(path, edges="two-way")) == set(graph.to_directed().edges)


@pytest.mark.parametrize("extension", NODE_FORMATS)
@pytest.mark.parametrize(
    "position",
    [
        lambda x, y: {"x": x, "y": y},
        lambda x, y: {"X": 50.0 * x - 75, "Y": 50.0 * y + 0.5},
        lambda x, y: {"row": y, "col": x},
        lambda x, y: {"pos": f"{x},{y}"},
    ],
)
def test_positions_in_attributes(position, extension, tmp_path):
    graph = one_way_grid()
    nx.set_node_attributes(graph, {cell: position(*cell) for cell in graph})
    named = nx.relabel_nodes(graph, {cell: f"n{index}" for index, cell in enumerate(graph)})
    assert arrows(load(written(named, extension, tmp_path))) == set(graph.edges)


@pytest.mark.parametrize("name", GRAPH_TEXTS)
def test_files_of_other_programs(name):
    assert arrows(from_text(GRAPH_TEXTS[name])) == {((0, 0), (1, 1))}


@pytest.mark.parametrize(
    "text",
    [
        "1,2 -> 2,2\n2,2 <-> 2,3",
        "# streets\n1,2 2,2\n2,2 2,3\n2,3 2,2",
        "1 2 2 2\n2 2 2 3\n2 3 2 2",
        "1,2,2,2\n2,2,2,3\n2,3,2,2",
        "weight;X2;Y2;X1;Y1\n9;2;2;1;2\n9;2;3;2;2\n9;2;2;2;3",
        "height,width,x1,y1,x2,y2\n4,3,1,2,2,2\n4,3,2,2,2,3\n4,3,2,3,2,2",
        "row1 col1 row2 col2\n2 1 2 2\n2 2 3 2\n3 2 2 2",
        'Source,Target,Type\n"(1, 2)","(2, 2)",Directed\n"(2, 2)","(2, 3)",Undirected',
    ],
)
def test_spellings_of_an_edge_list(text):
    assert arrows(from_text(text)) == {((1, 2), (2, 2)), ((2, 2), (2, 3)), ((2, 3), (2, 2))}


@pytest.mark.parametrize("extension", WRITERS)
def test_the_first_edge_that_is_not_a_grid_s_is_named(extension, tmp_path):
    graph = one_way_grid()
    graph.add_edges_from([((0, 1), (3, 1)), ((3, 2), (0, 0))])
    with pytest.raises(GridError, match="joins cells 0,1 and 3,1, which are not neighbours"):
        load(written(graph, extension, tmp_path))


def test_a_spreadsheet_s_error_is_not_a_comment():
    with pytest.raises(GridError, match="line 2: an edge is two cells"):
        from_text("x1,y1,x2,y2\n#REF!,0,1,0\n1,0,0,0")


def test_an_adjacency_list_is_not_taken_for_an_edge_list(tmp_path):
    nx.write_adjlist(one_way_grid(), tmp_path / "graph.txt")
    with pytest.raises(GridError, match="an edge is two cells"):
        load(tmp_path / "graph.txt")


def test_a_loop_is_left_out_and_told(file):
    grid, notes, _ = read(file("0,0 -> 0,0\n0,0 -> 1,0"))
    assert (arrows(grid), notes) == ({((0, 0), (1, 0))}, ["Left out 1 edge from a node to itself."])


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([{"id": "a", "x": 0, "y": 0}, {"id": "b"}], "node 'b' has no position"),
        ([{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 0, "y": 0}], "nodes 'a' and 'b' are both at 0,0"),
        (
            [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 0.4, "y": 0}],
            "node 'b' is at 0.4,0, which is between",
        ),
        ([{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 9999, "y": 9999}], "gives only 2 of its cells"),
        ([], "no nodes"),
    ],
)
def test_nodes_that_make_no_grid(nodes, message):
    with pytest.raises(GridError, match=message):
        from_text(json.dumps({"directed": True, "nodes": nodes, "edges": []}))


@pytest.mark.parametrize("extension", NODE_FORMATS)
@pytest.mark.parametrize(("across", "down", "wobble"), [(80, 60, 0), (0.5, 1, 0), (1, 2, 0), (100, 100, 3)])
def test_unequal_spacing_and_nodes_placed_by_hand(across, down, wobble, extension, tmp_path):
    graph, rng = one_way_grid(), random.Random(1)
    for (x, y), data in graph.nodes(data=True):
        data.update(x=x * across + rng.uniform(-wobble, wobble), y=y * down + rng.uniform(-wobble, wobble))
    named = nx.convert_node_labels_to_integers(graph)
    assert arrows(load(written(named, extension, tmp_path))) == set(graph.edges)


@pytest.mark.parametrize(("top", "spacing"), [(0, 1), (0, 100), (200, 100), (35.5, 40)])
def test_gephi_s_y_points_up(top, spacing, tmp_path):
    graph = one_way_grid()
    for (x, y), data in graph.nodes(data=True):
        position = {"x": 1.0 * x * spacing, "y": 1.0 * top - y * spacing, "z": 0.0}
        data.update(viz={"position": position}, graphics=position)
    named = nx.convert_node_labels_to_integers(graph)
    gml = "\n".join(nx.generate_gml(named)).replace("[", '[ Creator "Gephi"', 1)
    for _, data in named.nodes(data=True):
        del data["graphics"]
    assert arrows(load(written(named, "gexf", tmp_path))) == arrows(from_text(gml)) == set(graph.edges)


@pytest.mark.parametrize(
    "above", ['Creator "igraph version 1.0.0"\nVersion 1\n', 'Creator "yFiles" Version "2.2" ']
)
def test_a_program_s_name_is_no_title(above):
    assert from_text(above + GRAPH_TEXTS["pair.gml"]).title == ""


@pytest.mark.parametrize("extension", WRITERS)
def test_a_graph_that_takes_many_chunks(extension, tmp_path, monkeypatch):
    graph = nx.grid_2d_graph(20, 15).to_directed()
    graph.remove_edges_from(random.Random(2).sample(list(graph.edges), 300))
    monkeypatch.setattr("engine.formats.text.CHUNK", 5003)
    grid = load(written(graph, extension, tmp_path))
    assert arrows(grid) == set(graph.edges)
    for ours in ("graphml", "gexf", "gml", "json", "csv"):
        save(grid, tmp_path / f"ours.{ours}")
        assert arrows(load(tmp_path / f"ours.{ours}")) == set(graph.edges)


def test_runs_of_plain_edges_keep_their_lines_and_stay_in_their_comments():
    nodes = "".join(f'<node id="{x},0"/>\n' for x in range(30))
    edges = "".join(f'<edge source="{x},0" target="{x + 1},0"/>\n' for x in range(29))
    text = f'<graphml><graph edgedefault="directed">\n{nodes}%s\n{edges}%s</graph></graphml>'
    assert [len(arrows(from_text(text % marks))) for marks in [("", ""), ("<!--", "-->")]] == [29, 0]
    with pytest.raises(GridError, match="line 53: the edge from '20,0' to '25,0'"):
        from_text((text % ("", "")).replace('target="21,0"', 'target="25,0"'))
