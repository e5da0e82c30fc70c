"""The files that version 0.1.0 wrote, and the grids that its seeds made.

`files/state` is the folder that its window left, and the window's tests open it.
"""

import json
import re

import pytest

from engine import load, save
from engine.formats import export_graph
from engine.generators import generate
from engine.scaling import read_csv, write_csv
from tests.released.observations import FILES, assert_holds, contents, digest, graph_keys, recorded

GRIDS, SEEDS = recorded("grids"), recorded("seeds")


@pytest.mark.parametrize("name", GRIDS)
def test_each_file_opens_whole(name):
    assert contents(load(FILES / name)) == GRIDS[name]


@pytest.mark.parametrize("name", ["grid.gridreach", "grid.txt", "grid.csv", "one-way.map", "walls.map"])
def test_a_grid_that_needs_nothing_new_is_written_as_it_was(name, tmp_path):
    save(load(FILES / name), tmp_path / name)
    assert (tmp_path / name).read_text("utf-8") == (FILES / name).read_text("utf-8")


@pytest.mark.parametrize("graph", ["grid", "circle", "gadget"])
def test_exported_json_keeps_its_keys(graph, tmp_path):
    export_graph(load(FILES / "grid.gridreach"), tmp_path / "out.json", graph, None if graph == "grid" else 3)
    assert_holds(graph_keys(FILES / f"{graph}.json"), graph_keys(tmp_path / "out.json"))


def test_dot_keeps_its_edges_and_attributes(tmp_path):
    save(load(FILES / "grid.gridreach"), tmp_path / "grid.dot")
    released, today = (
        set(re.findall(r"\w+ -> \w+|\w+(?==)", (folder / "grid.dot").read_text("utf-8")))
        for folder in (FILES, tmp_path)
    )
    assert "pos" in released
    assert released <= today


def test_a_table_of_runs_opens_whole(tmp_path):
    runs = read_csv(FILES / "scaling.csv")
    assert [(run.engine, run.side, run.reachable) for run in runs] == [
        ("bfs", 2, True),
        ("savitch", 2, True),
        ("bfs", 40, True),
        ("savitch", 40, None),
    ]
    write_csv(runs, tmp_path / "again.csv")
    assert (tmp_path / "again.csv").read_text("utf-8") == (FILES / "scaling.csv").read_text("utf-8")


@pytest.mark.parametrize("kind", sorted({json.loads(recipe)[0] for recipe in SEEDS}))
def test_each_seed_makes_what_it_made(kind):
    for recipe, released in SEEDS.items():
        *arguments, options = json.loads(recipe)
        if arguments[0] == kind:
            assert digest(generate(*arguments, **options)) == released, recipe
