"""The choke points of a "yes", made ready to list and to draw, and how much floor is cut off."""

from collections import Counter
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from engine.analysis import Chokes, chokes, costs, survey
from engine.arrays import Array, Bits
from engine.grid import NE, NW, SE, SW, Box, Cell, E, N, S, W
from engine.runtime.monitor import Monitor
from engine.wording import counted
from gridreach_gui.core.kernels import ANALYSIS, TIMED
from gridreach_gui.model.answer import Arrows
from gridreach_gui.model.derived import Basis, Derived
from gridreach_gui.model.pyramid import Pyramid, mask_pyramid

MOST_LISTED = 100
_DIRECTION_BITS = np.array([[NW, N, NE], [W, 0, E], [SW, S, SE]], np.uint8)  # by [dy + 1, dx + 1]


class Place(NamedTuple):
    """A row of the list."""

    text: str
    box: Box


class Choked(NamedTuple):
    chokes: Chokes
    cells: Pyramid  # a mask of those that every path uses
    arrows: Bits  # and of the arrows, as direction bits
    stretches: list[Place]  # the first few, in the path's order
    stretch_count: int
    gaps: list[Place]  # of the passage


def ends_of_a_yes(basis: Basis) -> tuple[Arrows, Cell, Cell] | None:
    if not (basis.answer and basis.answer.result.reachable and basis.source and basis.target):
        return None
    return None if basis.source == basis.target else (basis.arrows, basis.source, basis.target)


def _choked(thorough: bool, arrows: Arrows, source: Cell, target: Cell, monitor: Monitor) -> Choked:
    found = chokes(arrows.copy(), source, target, monitor, thorough=thorough)
    mask, bits = np.zeros(arrows.shape, bool), np.zeros(arrows.shape, np.uint8)
    mask[found.cells[:, 1], found.cells[:, 0]] = True
    tails, heads = found.arrows[:, 0], found.arrows[:, 1]
    bits[tails[:, 1], tails[:, 0]] = _DIRECTION_BITS[*(heads - tails + 1).T[::-1]]
    stretches = _stretches(np.concatenate([[source], found.cells, [target]], dtype=np.int32), bits)
    return Choked(found, mask_pyramid(mask, np.maximum), bits, *stretches, _gaps(found.passage))


def _stretches(cells: Array, bits: Bits) -> tuple[list[Place], int]:
    """Split the ends and the cells between that every path uses wherever there is a choice, and count."""
    lasts = np.flatnonzero(bits[cells[:, 1], cells[:, 0]] == 0)
    firsts = np.concatenate([[0], lasts[:-1] + 1])
    kept = np.flatnonzero((lasts > 0) & (firsts < len(cells) - 1))  # s or t alone is no choke point
    places = []
    for index in kept[:MOST_LISTED]:
        own = cells[firsts[index] : lasts[index] + 1]
        first, last = ("{},{}".format(*cell) for cell in own[[0, -1]])
        text = f"{first} → {last}: {counted(len(own) - 1, 'arrow')}" if len(own) > 1 else f"Cell {first}"
        places.append(Place(text, box_of(own)))
    return places, len(kept)


def _gaps(passage: Array) -> list[Place]:
    """Groups the arrows whose tails touch. The widest group comes first."""
    left, groups = Counter(map(tuple, passage[:, 0].tolist())), []
    while left:
        cell, count = left.popitem()
        cells = [cell]
        for x, y in cells:
            for beside in product((x - 1, x, x + 1), (y - 1, y, y + 1)):
                if beside in left:
                    count += left.pop(beside)
                    cells.append(beside)
        groups.append((count, box_of(np.array(cells)), min(cells)))
    groups.sort(key=lambda group: (-group[0], group[2]))
    return [Place(f"{counted(count, 'arrow')} at {x},{y}", box) for count, box, (x, y) in groups]


def box_of(cells: Array) -> Box:
    """For any array of (x, y) pairs."""
    xs, ys = cells[..., 0], cells[..., 1]
    return int(xs.min()), int(ys.min()), int(xs.max()), int(ys.max())


def _cut_off(arrows: Arrows, monitor: Monitor) -> int:
    found = survey(arrows.copy(), monitor=monitor)
    return found.floor - found.main


# These two start unasked, so they wait for the compiler rather than run uncompiled beside the window.
CHOKES = Derived(
    "Finding the choke points", ends_of_a_yes, partial(_choked, False), [ANALYSIS, TIMED], costs.chokes
)
CUT_OFF = Derived(
    "Surveying the layout", lambda basis: (basis.arrows,), _cut_off, [ANALYSIS, TIMED], costs.survey
)


def _if_the_search_gave_up(basis: Basis) -> tuple[Arrows, Cell, Cell] | None:
    first = basis.current(CHOKES)
    return ends_of_a_yes(basis) if first and first.chokes.passage_width > len(first.chokes.passage) else None


THOROUGH_CHOKES = Derived(
    "Finding the narrowest passage",
    _if_the_search_gave_up,
    partial(_choked, True),
    [ANALYSIS],
    partial(costs.chokes, thorough=True),
)


def best_known(basis: Basis) -> Choked | None:
    return basis.current(THOROUGH_CHOKES) or basis.current(CHOKES)
