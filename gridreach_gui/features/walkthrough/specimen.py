"""The one block that the walkthrough looks at closely, and one way across it."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Box, Cell, Grid
from engine.links import inner_bits
from engine.runtime.monitor import Monitor
from engine.trace.records import Construction
from gridreach_gui.model import boxes
from gridreach_gui.model.gadget_map import GadgetMap
from gridreach_gui.views.block_panes.scene import Inspected, Scene

_LARGEST_READABLE = 11  # cells a side
_PIECE = 7  # cells a side, of the part of a larger block that stands in for it
_CANDIDATES = 12
_BEST_CHORDS = 110  # enough to cross each other, and few enough to follow


class Specimen(NamedTuple):
    box: Box
    block: Box  # the grid's block, which is `box` or else too large to read and holds it
    scene: Scene  # the finished gadget, with a token's tour across it if any rim cell reaches another
    points: Array | None  # the gadget's drawing on the grid's cells; None if the block is a single line


def pick_specimen(
    grid: Grid, gadgets: GadgetMap, tour: Array, watched: Box | None, monitor: Monitor
) -> Specimen:
    """Keep to the `watched` box if that is still a block or a piece of one."""
    from engine.trace.construction import trace_block  # on a worker, because these load numba
    from engine.trace.drawing import draw_gadget, draw_in_block
    from engine.trace.tour import trace_tour

    def traced(box: Box) -> Construction:
        cells = inner_bits(boxes.cut(grid.bits, box))
        return trace_block(cells, max(cells.shape), (0, 0), monitor)

    pieces = _kept(gadgets, watched) or _candidates(grid.bits, gadgets, tour)
    traces = {box: traced(box) for box in pieces}
    # A block with s or t in it is a poor example, since the path does not cross it from rim to rim.
    ends = [end for end in (grid.source, grid.target) if end]
    box = min(
        traces, key=lambda box: _illegibility(traces[box]) + any(boxes.contains(box, at) for at in ends)
    )
    block = traces[box]
    inspected = Inspected(block, draw_gadget(block, monitor))
    scene = Scene(inspected, inspected.steps - 1)
    if block.reaches.any():
        chord = _widest_chord(block)
        way = trace_tour(block, *chord, monitor)
        scene = Scene(inspected, len(way.hops or ()), chord, way)
    points = draw_in_block(block, monitor).points + box[:2] if min(block.bits.shape) > 1 else None
    # Crossing diagonals can halve a piece, and then its first part is what was traced.
    return Specimen(boxes.placed(block.bits, box[:2]), pieces[box], scene, points)


def middle_cell(values: Array) -> Cell:
    """A cell amid those whose value is not 0, or else the first cell."""
    rows = np.flatnonzero(values.any(axis=1))
    if not len(rows):
        return 0, 0
    columns = np.flatnonzero(values[y := rows[len(rows) // 2]])
    return int(columns[len(columns) // 2]), int(y)


def _is_readable(block: Box) -> bool:
    return max(boxes.size(block)) <= _LARGEST_READABLE


def _kept(gadgets: GadgetMap, watched: Box | None) -> dict[Box, Box]:
    for block in map(gadgets.box, gadgets.blocks(watched).tolist()) if watched else ():
        assert watched
        if block == watched or (not _is_readable(block) and boxes.overlap(block, watched) == watched):
            return {watched: block}
    return {}


def _candidates(bits: Bits, gadgets: GadgetMap, tour: Array) -> dict[Box, Box]:
    """Boxes to choose from, each with its block: some that the token passes, and some of all sorts."""
    edges = np.diff(gadgets.overlay.first_edge)
    by_edges = np.argsort(-edges)[: max(np.count_nonzero(edges), 1)]
    spread = by_edges[:: math.ceil(len(by_edges) / _CANDIDATES)]
    passed = np.unique(tour[:, 2])
    chosen = [*passed[:: math.ceil(len(passed) / _CANDIDATES) or 1].tolist(), *spread.tolist()]
    return {_piece(bits, block): block for block in map(gadgets.box, chosen)}


def _piece(bits: Bits, block: Box) -> Box:
    """The block if it can be read, or else a small square of it, where its arrows are."""
    if _is_readable(block):
        return block
    x, y = middle_cell(boxes.cut(bits, block))
    width, height = boxes.size(block)
    left = block[0] + max(min(x - _PIECE // 2, width - _PIECE), 0)
    top = block[1] + max(min(y - _PIECE // 2, height - _PIECE), 0)
    return left, top, min(left + _PIECE - 1, block[2]), min(top + _PIECE - 1, block[3])


def _illegibility(block: Construction) -> float:
    """Least for a square block, with a fair number of chords of which some lead right across it."""
    tails, heads = np.nonzero(block.reaches)
    widest = _spans(block, tails, heads).max(initial=0) / block.rim
    chords = np.count_nonzero(block.reaches | block.reaches.T) / 2
    oblong = math.log(max(block.bits.shape) / min(block.bits.shape))
    return float(abs(math.log((chords + 1) / _BEST_CHORDS)) + 2 * oblong - 6 * widest)


def _spans(block: Construction, tails: Array, heads: Array) -> Array:
    """How many steps along the rim lie between each chord's ends, the shorter way round."""
    spans: Array = np.minimum((tails - heads) % block.rim, (heads - tails) % block.rim)
    return spans


def _widest_chord(block: Construction) -> tuple[int, int]:
    """Of the chords that lead right across the block, one whose ends are far from its corners."""
    tails, heads = np.nonzero(block.reaches)
    off_middle = np.hypot(*(block.rim_cells - block.rim_cells.mean(axis=0)).T)
    best = int((_spans(block, tails, heads) - off_middle[tails] - off_middle[heads]).argmax())
    return int(tails[best]), int(heads[best])
