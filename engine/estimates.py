"""How long an engine may take and how much memory, known before it starts.

The times are for hard grids with the same blocks, on an ordinary laptop, and are good to a factor of five or
so. Many grids are answered far sooner.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Bits
from engine.errors import GridError, NotEnoughMemory
from engine.grid import NE, NW, SE, SW, Grid, read_only
from engine.paper.blocks import block_side, count_blocks, rim_size
from engine.paper.bound import is_thin
from engine.runtime.cost import ALWAYS_FREE_BYTES, Cost
from engine.runtime.free_memory import free_memory
from engine.runtime.monitor import Monitor
from engine.runtime.query import checked_block_size
from engine.wording import rough_duration

# For engines without gadgets: seconds for a million cells and their exponent, then bytes and theirs.
_POWER_LAWS = {
    "planar": (5.0, 1.3, 2e5, 0.5),
    "sweep": (0.1, 1.0, 1e5, 2 / 3),
    "bfs": (0.03, 1.0, 1e6, 1.0),
}
_SAVITCH_SECONDS_A_CALL = 2e-8
SMALL_GRID_ENGINES = ("savitch", "barnes")  # these hold next to nothing, and refuse a grid for its time
_PATIENCE = 600.0  # seconds, beyond which they refuse
_CELLS_SURVEYED, _FEWEST_BANDS_SURVEYED = 1 << 24, 8
_MOST_BYTES_A_CELL = 500  # a bound on `Cost.least_bytes` for any engine, unless its blocks are huge


class _Survey(NamedTuple):
    blocks: float
    rim_vertices: float
    largest_rim: int
    largest_cells: int


class BarnesSizes(NamedTuple):
    """The parameters and buffers of the engine `barnes`, which docs/barnes.md explains."""

    spacing: int  # L, from one kept level to the next
    class_size: int  # N / k
    entries: int  # in the list of kept cells
    entry_bits: int
    list_bytes: int
    frames: int
    vectors: int
    vector_bytes: int

    @property
    def bytes(self) -> int:
        return self.list_bytes + self.vectors * self.vector_bytes + 32 * self.frames


def barnes_sizes(cells: int) -> BarnesSizes:
    spacing = classes = round(2 ** (1 + math.sqrt(math.log2(cells))))
    class_size, halvings = -(-cells // classes), (spacing - 1).bit_length()
    entries, entry_bits = 1 + (cells - 1) // spacing, 1 + (cells - 1).bit_length()
    list_bytes, vector_bytes = -(-entries * entry_bits // 8), -(-class_size // 8)
    return BarnesSizes(
        spacing, class_size, entries, entry_bits, list_bytes, halvings + 1, halvings + 3, vector_bytes
    )


def estimate(
    engine: str,
    grid: Grid,
    block_size: int | None = None,
    monitor: Monitor | None = None,
    separator: str = "auto",
) -> Cost:
    """Returns the cost of a solve. Its advice names the cause of a large one, and an engine that suits.

    With crossing diagonals this counts the blocks, which may take a second or two.
    """
    if engine in ("gadget", "strict"):
        cost = _gadget_cost(engine, grid, checked_block_size(block_size), monitor or Monitor(), separator)
    elif engine in _POWER_LAWS:
        cost = _power_law_cost(engine, grid)
    elif engine == "savitch":
        cost = _savitch_cost(grid)
    elif engine == "barnes":
        cost = _barnes_cost(grid)
    else:
        raise GridError(f"there is no engine {engine!r}")
    if (suited := suited_engine(grid)) == engine:
        return cost
    duration = rough_duration(_power_law_cost(suited, grid).seconds)
    return cost._replace(advice=f"{cost.advice}. The engine {suited} would take {duration}")


def estimated_seconds(engine: str, grid: Grid, monitor: Monitor | None = None) -> float:
    return estimate(engine, grid, monitor=monitor).seconds


def refusal(
    engine: str, grid: Grid, block_size: int | None = None, monitor: Monitor | None = None
) -> str | None:
    """Returns why the engine will not start on this grid, or None if it will."""
    return estimate(engine, grid, block_size, monitor).refusal()


def left_out_reason(cost: Cost, patience: float) -> str | None:
    """Returns why an engine is left out when all are run in turn, each for up to `patience` seconds."""
    too_long = f"{cost.work} could need {rough_duration(cost.seconds)} for this grid"
    if reason := cost.refusal() or too_long * (cost.seconds > patience):
        return reason
    if cost.work == "barnes" and cost.seconds > patience / 10:  # it would hold up grids of everyday sizes
        return f"{too_long}, and is given a tenth of the time limit"
    return None


def check_memory(engine: str, grid: Grid, block_size: int | None, monitor: Monitor | None = None) -> None:
    """Raise the refusal of a run that cannot fit. A grid that is too small for that is not surveyed."""
    most = _MOST_BYTES_A_CELL * grid.bits.size
    might_not_fit = engine not in SMALL_GRID_ENGINES and most > ALWAYS_FREE_BYTES and most > free_memory()
    if might_not_fit and (reason := refusal(engine, grid, block_size, monitor)):
        raise NotEnoughMemory(reason)


def suited_engine(grid: Grid) -> str:
    """Returns the name of the quickest engine that fits in memory."""
    size = _power_law_cost("bfs", grid).bytes
    return "bfs" if size <= ALWAYS_FREE_BYTES or 2 * size <= free_memory() else "sweep"


def _power_law_cost(engine: str, grid: Grid) -> Cost:
    seconds, time_exponent, size, size_exponent = _POWER_LAWS[engine]
    millions = grid.bits.size / 1e6
    size *= millions**size_exponent
    least = size if engine == "bfs" else size / 10
    return Cost(engine, grid.bits.shape, seconds * millions**time_exponent, size, least)


def _savitch_cost(grid: Grid) -> Cost:
    seconds = _SAVITCH_SECONDS_A_CALL * _savitch_calls(grid)
    reason = (
        f"savitch could need {rough_duration(seconds)} for a {grid.width}x{grid.height} grid, since its "
        "time grows as N^(log N); use it up to about 8x8, or choose another engine"
    )
    return Cost("savitch", grid.bits.shape, seconds, 1e3, 0, ruled_out=reason * (seconds > _PATIENCE))


def _barnes_cost(grid: Grid) -> Cost:
    """A fit to small grids. The shorter side decides how many classes the recursion can pass over."""
    cells, shape = grid.bits.size, grid.bits.shape
    seconds = 5e-6 * cells**1.6 * min(shape) ** 0.8
    reason = (
        f"barnes could need {rough_duration(seconds)} for a {grid.width}x{grid.height} grid, since its "
        "time is a high power of N; use it up to about 64x64, or choose another engine"
    )
    size = barnes_sizes(cells).bytes + 1e3
    return Cost("barnes", shape, seconds, size, 0, ruled_out=reason * (seconds > _PATIENCE))


def _gadget_cost(engine: str, grid: Grid, block_size: int | None, monitor: Monitor, separator: str) -> Cost:
    cells, shape, side = grid.bits.size, grid.bits.shape, block_side(grid.bits, block_size)
    if engine == "strict" and block_size is None and is_thin(shape, side):
        return Cost(engine, shape, _power_law_cost("planar", grid).seconds, 2000 * side, 1000 * side)
    blocks, rims, largest_rim, largest_cells = _survey(grid.bits, block_size, monitor)
    cause = ""
    if blocks > 2 * _lattice(shape, side)[0]:
        cause = f". Crossing diagonals cut it into about {blocks:,.0f} blocks"
    elif block_size and rims > 2 * _survey(grid.bits, None, monitor).rim_vertices:
        cause = f". The block size {block_size} cuts it into {blocks:,.0f} blocks"
    if engine == "strict":
        least = 32 * blocks + 300 * largest_rim
        seconds, size = 7 * (rims / 40_000) ** 2 + 2e-6 * rims, 20 * blocks + 2 * least
        if separator == "proved":
            seconds, size = seconds + 500 * (rims / 40_000) ** 2, size + 1500 * largest_rim
        return Cost(engine, shape, seconds, size, least, cause)
    depth = math.log2(max(rims / blocks, 2))  # of the bundle vertices, and so the labels for each rim vertex
    seconds = 2e-8 * cells * (1 + largest_rim / 2000) + rims * (2e-7 * depth + 2e-10 * largest_rim)
    least = 50 * blocks + 46 * rims + 160 * largest_cells + largest_rim**2 / 4
    gadgets = max(
        40 * depth * rims, 10 * depth * rims + 5 * cells
    )  # at worst, there is a label for each cell
    return Cost(engine, shape, seconds, least + gadgets + cells / 8, least, cause)


def _survey(bits: Bits, block_size: int | None, monitor: Monitor) -> _Survey:
    """Count the real blocks. Of a very large grid, evenly spaced bands of rows stand for the rest."""
    (height, width), side = bits.shape, block_side(bits, block_size)
    band_height = side * max(256 // side, 1)
    tops = range(0, max(height - 1, 1), band_height)
    wanted = max(_CELLS_SURVEYED // (band_height * width), _FEWEST_BANDS_SURVEYED)
    tops = tops[:: max(len(tops) // wanted, 1)]
    blocks = rims = rows = 0
    with monitor.set_aside():
        monitor.begin("Surveying the grid")
        for top in tops:
            monitor.report(rows * width, min(len(tops) * band_height, height) * width)
            band = read_only(bits[top : top + band_height + 1])
            arrows = np.bitwise_or.reduce(band, axis=None)
            may_cross = arrows & (SE | NW) and arrows & (SW | NE)
            counts = count_blocks(band, side, monitor)[::2] if may_cross else _lattice(band.shape, side)
            blocks, rims, rows = blocks + counts[0], rims + counts[1], rows + max(len(band) - 1, 1)
    scale, box = max(height - 1, 1) / rows, (0, 0, min(side, width - 1), min(side, height - 1))
    return _Survey(blocks * scale, rims * scale, rim_size(box), (box[2] + 1) * (box[3] + 1))


def _lattice(shape: tuple[int, ...], side: int) -> tuple[int, int]:
    """The numbers of blocks and of rim vertices where no block is halved."""
    down, across = shape[0] - 1, shape[1] - 1
    rows, columns = max(-(-down // side), 1), max(-(-across // side), 1)
    flat = down + across + rows * columns
    return rows * columns, 2 * (rows * across + columns * down) if down and across else flat


def _savitch_calls(grid: Grid) -> float:
    """Each level of the recursion tries the cells within reach of both ends."""
    calls, steps = 1.0, grid.bits.size - 1.0
    while steps > 1:
        calls *= min(grid.width, steps + 1) * min(grid.height, steps + 1)
        steps /= 2
    return calls
