"""How long the commands take to start, beside importing their libraries; and the first compilation.

python -m benchmarks.start
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.grids import print_heading, print_row
from engine.solvers import ENGINES

ROUNDS = 6
FIRST_PAINT = """
import os
from gridreach_gui import app
from gridreach_gui.views.canvas.view import Canvas
paint = Canvas.paintEvent
Canvas.paintEvent = lambda *given: (paint(*given), os._exit(0))
app.main([])
"""


def seconds_of(arguments, **variables):
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=os.environ | variables, check=True, capture_output=True)
    return time.perf_counter() - started


def warm_starts(folder):
    """With compiled bytecode, as an installed copy has it. The first round writes it."""
    variables = {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(folder),
        "GRIDREACH_STATE_DIR": str(folder),
        "QT_QPA_PLATFORM": os.environ.get("QT_QPA_PLATFORM", "offscreen"),
    }
    (folder / "maze.txt").write_text("#######\n#S..#.#\n#.#>..#\n#...#E#\n#######\n")
    solve = ["-m", "engine", "solve", folder / "maze.txt"]
    print_heading("Seconds, with a warm cache", "Start", "ours", "libraries", "ratio")
    for name, ours, libraries in (
        ("first paint", ["-c", FIRST_PAINT], "import PySide6.QtWidgets, pyqtgraph, os; os._exit(0)"),
        ("solve", solve, "import numba"),
        ("--help", ["-m", "engine", "--help"], "import argparse"),
    ):
        rounds = [[seconds_of(run, **variables) for run in (ours, ["-c", libraries])] for _ in range(ROUNDS)]
        whole, imports = map(min, zip(*rounds, strict=True))
        print_row(name, whole, imports, whole / imports)


def cold_starts(folder):
    print_heading("Compiling into an empty cache, as the window does", "Engine", "seconds")
    for engine in ENGINES:
        child = ["-m", "gridreach_gui.core.kernels", engine]
        print_row(engine, seconds_of(child, NUMBA_CACHE_DIR=str(folder / engine)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        warm_starts(Path(scratch))
        cold_starts(Path(scratch))
