"""The commands that make or write grids warn before long work, and refuse what cannot fit."""

from pathlib import Path

import pytest

from engine import load
from engine.estimates import estimate

SCENARIO = "0\ttown.map\t30\t20\t0\t0\t29\t19\t48\n"


@pytest.fixture
def town(gridreach):
    assert gridreach("generate open --size 30x20 town.map").status == 0


@pytest.mark.usefixtures("town")
@pytest.mark.parametrize(
    ("command", "file", "work"),
    [
        ("generate maze --size 30x20 a.npy", "a.npy", "generating"),
        ("generate maze --size 30x20 a.graphml", "a.graphml", "the export"),
        ("convert town.map a.txt", "a.txt", "writing the file"),
        ("convert town.map a.map --like town.map", "a.map", "writing the file"),
        ("convert town.map a.graphml", "a.graphml", "the export"),
        ("convert town.map a.graphml --graph circle", "town.map", "the export"),
        ("booklet maze --size 30x20 --count 2 a.pdf", "a.pdf", "drawing 2 puzzles"),
        ("puzzle town.map --from 0,0 --to 9,9 a.svg", "a.svg", "drawing 1 puzzle"),
    ],
)
def test_long_work_is_warned_of_and_then_done(gridreach, monkeypatch, command, file, work):
    quick = gridreach(command)
    assert (quick.status, "could take" in quick.err) == (0, False)
    monkeypatch.setattr("engine.runtime.cost.LONG_SECONDS", 0)
    slow = gridreach(command)
    assert (slow.status, slow.out) == (0, quick.out)
    assert f"gridreach: note: {file}: on this 30x20 grid, {work} could take " in slow.err


def test_a_grid_that_cannot_fit_is_not_generated(gridreach, monkeypatch):
    monkeypatch.setattr("engine.runtime.cost.free_memory", lambda: 1 << 30)
    run = gridreach("generate graded --size 16000x16000 a.npy")
    assert (run.status, Path("a.npy").exists()) == (2, False)
    assert run.err.startswith("gridreach: a.npy: there is not enough memory: generating needs at least 5.")


@pytest.mark.usefixtures("town")
@pytest.mark.parametrize(("engine", "searches"), [("bfs", 40), ("gadget", 1)])
def test_scenarios_are_estimated_as_so_many_searches(gridreach, monkeypatch, engine, searches):
    Path("town.scen").write_text("version 1\n" + SCENARIO * 40)
    seconds = searches * estimate(engine, load("town.map")).seconds
    for limit, warns in ((1.1 * seconds, False), (0.9 * seconds, True)):
        monkeypatch.setattr("engine.runtime.cost.LONG_SECONDS", limit)
        run = gridreach(f"scenarios town.map town.scen --engine {engine}")
        assert run.out.startswith("40 of 40 scenarios reachable")
        assert run.err.startswith("gridreach: note: town.map: on this 30x20 grid, ") == warns
    monkeypatch.setattr("engine.runtime.cost.ALWAYS_FREE_BYTES", 0)
    monkeypatch.setattr("engine.runtime.cost.free_memory", lambda: 10)
    refused = gridreach(f"scenarios town.map town.scen --engine {engine}")
    assert (refused.status, refused.out, "there is not enough memory" in refused.err) == (2, "", True)
