"""The estimates of the plain analyses against the memory that they take, and the commands that heed them."""

import json
import tracemalloc

import numpy as np
import pytest

from benchmarks.analyses import ANALYSES, forked_serpentine
from engine import Grid, Monitor, NamedQuestion, analysis, save
from engine.analysis import costs
from engine.cases.suite import make_suite
from engine.cli import main
from engine.cli.report import Report
from engine.generators import generate
from engine.grid import SE, E, S, clear_border

SIDE = 600
WORK = ANALYSES | {
    lambda shape: costs.cases(shape, 2): lambda grid: make_suite([("grid", grid)], 2, 0, Monitor()),
}


@pytest.fixture(scope="module")
def grids():
    plain = [clear_border(np.full((SIDE, SIDE), arrows, np.uint8)) for arrows in (0, E | SE | S)]
    return [
        forked_serpentine(SIDE),
        *(generate(kind, SIDE, SIDE) for kind in ("serpentine", "open", "maze")),
        *(Grid(bits, (0, 0), (SIDE - 1, SIDE - 1)) for bits in plain),
    ]


def peak_of(work, grid):
    tracemalloc.start()
    try:
        work(grid)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("cost", WORK, ids=lambda cost: cost((1, 1)).work)
def test_memory_is_above_the_least_and_at_worst_near_the_estimate(cost, grids):
    analysis.warm_up()
    WORK[cost](generate("open", 9, 9))
    peaks, estimated = [peak_of(WORK[cost], grid) for grid in grids], cost((SIDE, SIDE))
    assert estimated.least_bytes <= min(peaks)
    assert 0.7 < max(peaks) / estimated.bytes < 1.3


@pytest.mark.parametrize(
    "words",
    [
        "rate FILE",
        "region FILE --from 0,0",
        "questions FILE",
        "chokes FILE",
        "survey FILE",
        "cases out.jsonl FILE",
    ],
)
def test_a_command_warns_and_goes_on_or_else_refuses(words, tmp_path, monkeypatch, capsys):
    grid = generate("open", 30, 20)
    grid.questions = (NamedQuestion("across", grid.source, grid.target),)
    monkeypatch.chdir(tmp_path)
    save(grid, "town.gridreach")
    command = words.replace("FILE", "town.gridreach").split()
    assert (main(command), capsys.readouterr().err) == (0, "")

    monkeypatch.setattr("engine.runtime.cost.ALWAYS_FREE_BYTES", 0)
    monkeypatch.setattr("engine.runtime.cost.free_memory", lambda: 10_000 if "chokes" in words else 4000)
    assert main(command) == 0
    assert capsys.readouterr().err.startswith("gridreach: note: town.gridreach: on this 30x20 grid, ")

    monkeypatch.setattr("engine.runtime.cost.free_memory", lambda: 100)
    assert main(command) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err.startswith("gridreach: town.gridreach: there is not enough memory: ")


@pytest.mark.parametrize("rows", [0, 1, 40_000])
def test_json_in_pieces_is_the_json_of_the_whole(rows):
    path = np.arange(2 * rows).reshape(-1, 2)
    pieces = list(Report(data={"é": None, "path": path, "stats": {"first": path[:1]}}).pieces(as_json=True))
    whole = {"é": None, "path": path.tolist(), "stats": {"first": path[:1].tolist()}}
    assert "".join(pieces) == json.dumps(whole) + "\n"
    assert max(map(len, pieces)) < 300_000
