"""What a run of puzzles costs to make and to draw, known before it starts."""

import math
from collections.abc import Sequence

from engine.generators.costs import generating_cost
from engine.runtime.cost import Cost
from engine.wording import counted

# For each puzzle with its solution, and for each cell: by format, and with no suffix for a printer.
_SECONDS = {
    ".pdf": (0.01, 1e-5),
    ".svg": (0.005, 1e-5),
    ".html": (0.005, 1e-5),
    ".png": (0.2, 2e-5),
    "": (0.7, 1e-5),
}
_BYTES_A_CELL = 300


def printing_cost(shapes: Sequence[tuple[int, ...]], suffix: str, kind: str = "") -> Cost:
    """With a generator's `kind`, the puzzles have yet to be made."""
    seconds_a_puzzle, seconds_a_cell = _SECONDS.get(suffix.lower(), (0, 0))
    cells = sum(map(math.prod, shapes))
    seconds = seconds_a_puzzle * len(shapes) + seconds_a_cell * cells
    seconds += sum(generating_cost(kind, shape).seconds for shape in shapes if kind)
    work = f"drawing {counted(len(shapes), 'puzzle')}"
    return Cost(work, max(shapes, key=math.prod), seconds, _BYTES_A_CELL * cells, 0)
