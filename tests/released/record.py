"""How `files/` was made from version 0.1.0 (commit 6490f5f). What it holds is never made again or edited.

With that commit checked out in RELEASE, and this one in TODAY:

    cd RELEASE && PYTHONPATH=RELEASE:TODAY python -m tests.released.record
"""

import inspect
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np

import engine
from engine import Grid, load, save
from engine.formats import export_graph
from engine.generators import KINDS, generate
from engine.scaling import measure, write_csv
from tests.released import observations as seen
from tests.released.observations import FILES

MODULES = [
    "engine",
    *(f"engine.{name}" for name in ("analysis", "formats", "generators", "puzzles", "scaling")),
]
SHOWN_IN_THE_MANUAL = [
    "engine:Grid.from_array",
    "engine:Solver.solve",
    "engine:Solver.set_edge",
    "engine:Monitor.cancel",
    "engine:Monitor.progress",
    "gridreach_gui.measure.picture:plot_csv",
]
ENGINES = ["gadget", "strict", "planar", "sweep", "bfs", "savitch"]
READINGS = [
    *(f"digits.txt --wall {wall}" for wall in "01"),
    *(f"maze.png --wall {wall}" for wall in ("black", "white")),
    "maze.png --cell-size 2",
    *(f"dots.txt --dots {dots}" for dots in ("open", "stop")),
    *(f"flow.asc --coding {coding}" for coding in ("esri", "richdem", "taudem", "pcraster")),
    *(f"edges.edgelist --edges {edges}" for edges in ("one-way", "two-way")),
]
UNUSED = "--wall 1 --dots open --coding esri --edges one-way --cell-size 1"
PRINTING = "--title Mazes --paper letter --no-solutions --lines"
RECIPES = [
    "random OUT --density 0.4 --diagonals 0.2",
    "braided OUT --winding 0.5 --loops 0.2",
    "streets OUT --closed 0.3",
    "rings OUT --gates 2",
    "lanes OUT --patches 2",
    "puzzle OUT --difficulty 2 --unique",
    "puzzle OUT --no-unique",
]
COMMANDS = [
    "--help",
    "--version",
    "solve maze.txt",
    "solve maze.txt --from 5,3 --to 1,1",
    "solve maze.txt --from 5,3 --to 1,1 --json",
    "solve maze.txt --no-path --block-size 2 --json",
    f"solve maze.png {UNUSED.replace('wall 1', 'wall black')} --from 5,0 --to 0,0",
    "solve maze.txt --to 9,9",
    "solve digits.txt --from 0,0 --to 1,1",
    "solve missing.txt",
    *(f"solve maze.txt --to 3,1 --engine {name} --json" for name in ENGINES),
    "scenarios maze.txt maze.scen",
    "scenarios maze.txt maze.scen --engine bfs --json",
    "region maze.txt --from 4,2",
    "region maze.txt --from 4,2 --json",
    "region maze.txt --to 3,2 --json",
    *(f"region {reading} --from 1,0 --json" for reading in READINGS),
    "compare digits.txt --wall 1 --from 0,0 --to 1,1 --json",
    "compare dots.txt --dots stop --from 0,0 --to 1,0",
    *(
        f"convert maze.txt out.{kind}"
        for kind in ["gridreach", "txt", "npy", "map", "graphml", "gexf", "gml", "json", "dot", "gv", "csv"]
    ),
    *(f"convert maze.txt out.json --graph {graph} --block-size 2" for graph in ("circle", "gadget")),
    "convert maze.txt out.json --graph grid",
    *(f"generate {recipe.replace('OUT', 'out.gridreach')} --size 6x5 --seed 7" for recipe in RECIPES),
    *(f"booklet {recipe.replace('OUT', 'out.svg')} --size 6x5 --seed 7" for recipe in RECIPES),
    *(f"puzzle maze.txt out.{kind}" for kind in ("pdf", "svg", "png")),
    f"puzzle maze.txt out.svg --from 5,3 --to 1,1 {PRINTING}",
    f"booklet puzzle out.pdf --size 5x5 --count 4 --per-page 2 {PRINTING}",
    "booklet maze out.png --size 3x3 --count 2",
]


def keep(name, value):
    """A line for each entry, so that a reader can find one."""
    lines = (f"{json.dumps(key)}: {json.dumps(item, ensure_ascii=False)}" for key, item in value.items())
    (FILES / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def record_python():
    names = [f"{module}:{name}" for module in MODULES for name in import_module(module).__all__]
    keep("python", {name: described(seen.find(name)) for name in names + SHOWN_IN_THE_MANUAL})


def described(thing):
    facts = {}
    if inspect.isclass(thing) and issubclass(thing, Exception):
        facts["bases"] = [base.__name__ for base in thing.__mro__]
    if hasattr(thing, "_fields") and inspect.isclass(thing):
        facts["fields"] = thing._fields
    if inspect.isroutine(thing) or (
        inspect.isclass(thing) and thing.__name__ not in ("GridError", "Cancelled")
    ):
        facts["parameters"] = seen.parameters(thing)
    return facts


def record_commands():
    outcomes = {}
    for command in COMMANDS:
        with tempfile.TemporaryDirectory() as folder:
            seen.write_inputs(Path(folder))
            outcomes[command] = seen.outcome(command, Path(folder))
    keep("commands", outcomes)
    flags = {name: flags_of("engine", name) for name in engine.cli.COMMANDS}
    keep("flags", flags | {"gridreach-gui": flags_of("gridreach_gui")})
    tried = {word for command in COMMANDS for word in command.split()}
    assert {flag for known in flags.values() for flag in known} <= tried


def flags_of(*program):
    text = subprocess.check_output([sys.executable, "-m", *program, "--help"], text=True)
    return sorted(set(re.findall("--[a-z-]+", text)))


def record_seeds():
    digests = {}
    for kind, known in KINDS.items():
        limits = [
            {one.name: one.type(limit)} for one in known.options for limit in (one.minimum, one.maximum)
        ]
        recipes = [
            (*size, seed, {}) for size in ((1, 1), (9, 1), (2, 7), (64, 45)) for seed in (0, 2**63 - 1)
        ]
        recipes += [(20, 13, 3, options) for options in limits] + [(700, 650, 1, {})]
        for width, height, seed, options in recipes:
            grid = generate(kind, width, height, seed, **options)
            digests[json.dumps([kind, width, height, seed, options])] = seen.digest(grid)
    keep("seeds", digests)


def record_files():
    grid = generate("random", 7, 5, 4, diagonals=0.2)
    grid.title = 'A "loop" & <Köln>, 迷路'
    grid.bits[-1], grid.bits[-2] = 0, grid.bits[-2] & 0b11110001  # a last row that no arrow touches
    one_way = Grid(np.array([[1, 5, 4], [65, 80, 16]], np.uint8))
    walls = Grid(np.array([[5, 16, 0], [64, 0, 0]], np.uint8))
    kinds = ["gridreach", "txt", "npy", "graphml", "gexf", "gml", "json", "csv"]
    grids = {f"grid.{kind}": grid for kind in kinds} | {"one-way.map": one_way, "walls.map": walls}
    for name, saved in grids.items():
        save(saved, FILES / name)
        assert np.array_equal(load(FILES / name).bits, saved.bits)
    keep("grids", {name: seen.contents(load(FILES / name)) for name in grids})
    save(grid, FILES / "grid.dot")
    for graph in ("circle", "gadget"):
        export_graph(grid, FILES / f"{graph}.json", graph, 3)
    write_csv(measure(["bfs", "savitch"], "open", [2, 40]), FILES / "scaling.csv")


def record_window(state):
    """Leaves the state folder as a window does that was closed once, and died the next time."""
    os.environ.update(GRIDREACH_STATE_DIR=str(state), QT_QPA_PLATFORM="offscreen")
    from PySide6.QtWidgets import QApplication

    from gridreach_gui.model.document import Document
    from gridreach_gui.window import MainWindow

    application = QApplication(["gridreach"])
    window = MainWindow(
        Document(load(FILES / "grid.gridreach"), "town.gridreach", Path("grids/town.gridreach"), True)
    )
    window.open_document(Document(load(FILES / "one-way.map"), "Untitled", unsaved=True))
    keep("layers", {"names": list(window.layers_panel.switches)})
    window.show()
    window.resize(790, 700)
    window.commands["theme-dark"].trigger()
    window.commands["live"].trigger()
    window.layers.show("components", True)
    window.layers.show("path", False)
    window.layers_dock.hide()
    for name in ("grids/maze.txt", "grids/town.gridreach"):
        window.opener.remember(Path("/", name))
    window.settings.setValue("folder", "/grids")
    application.processEvents()
    assert window.autosave.save_now()
    shutil.copytree(window.autosave.folder, FILES / "state/autosave" / window.autosave.folder.name)
    next((FILES / "state/autosave").glob("*/lock")).unlink()  # it names a process and a machine
    window.shut_down()
    shutil.copy(state / "settings.ini", FILES / "state")


if __name__ == "__main__":
    assert not Path(engine.__file__).is_relative_to(FILES.parents[2]), "this is today's code, not a release"
    record_python()
    record_commands()
    record_seeds()
    record_files()
    with tempfile.TemporaryDirectory() as scratch:
        record_window(Path(scratch))
