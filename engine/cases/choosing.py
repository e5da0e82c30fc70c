"""Random questions that are hard to answer.

The source of a hard question reaches many cells. The target of a hard "yes" is far from the source, and that
of a hard "no" is far too, but one more arrow would reach it. A seed gives the same questions in every
version.
"""

from collections.abc import Iterator
from itertools import chain, islice, zip_longest

import numpy as np

from engine.analysis import components
from engine.analysis.floods import UNREACHED, Flood, flood
from engine.arrays import Array
from engine.floor import linked
from engine.generators.chance import Chance
from engine.grid import SIDES, Cell, Grid
from engine.links import inner_bits, number_of
from engine.runtime.monitor import Monitor

_Pair = tuple[int, int]  # cells, numbered row by row

_SOURCES_TRIED = 3  # for each question; the one that reaches the most cells is taken
_FARTHEST_SHARE = 8  # a target is among the farthest eighth
_REPEATS = 20  # after this many draws in a row give a pair already taken, no hard pair is thought to be left


def random_questions(
    grid: Grid,
    count: int,
    seed: int,
    besides: set[tuple[Cell, Cell]],
    monitor: Monitor,
    floor: Array | None = None,
) -> list[tuple[Cell, Cell]]:
    """Up to `count` distinct (source, target) pairs, none of them in `besides`.

    Their answers alternate between yes and no while the grid has both. A tiny grid may have fewer than
    `count`. If all arrows are two-way, `floor` can keep the ends on its cells, and apart.
    """
    width = grid.width
    taken = {(number_of(source, width), number_of(target, width)) for source, target in besides}
    chooser = _Chooser(grid, seed, taken, monitor, floor)
    monitor.begin("Choosing questions", count)
    questions = []
    for source, target in islice(chooser.pairs(), count):
        questions.append(((source % width, source // width), (target % width, target // width)))
        monitor.advance()
    return questions


class _Chooser:
    """`floor` is for rows of `#` and `.`, where an end can stand neither on a wall nor on the other end."""

    def __init__(
        self, grid: Grid, seed: int, taken: set[_Pair], monitor: Monitor, floor: Array | None
    ) -> None:
        self._grid = Grid(inner_bits(grid.bits))
        self._chance, self._taken, self._monitor = Chance(seed), taken, monitor
        self._floor = None if floor is None else floor.ravel()
        self._sources = {True: np.flatnonzero(self._grid.bits), False: self._sources_of_a_no()}

    def _sources_of_a_no(self) -> Array:
        if self._floor is not None:
            cells = np.flatnonzero(self._floor)
            is_in_one_piece = not len(cells) or len(self._flood(int(cells[0])).order) == len(cells)
            return cells[:0] if is_in_one_piece else cells
        labels = components(self._grid).ravel()
        # No arrow leads to a component with a higher label, so only the highest can reach every cell.
        is_highest = labels == labels.max()
        reaches_all = is_highest & (len(self._flood(int(np.argmax(is_highest))).order) == labels.size)
        return np.flatnonzero(~reaches_all)

    def pairs(self) -> Iterator[_Pair]:
        """Every pair once: yes and no in turn, the hard ones first, and a cell paired with itself last."""
        yes, no = (
            chain(self._hard_pairs(verdict), self._not_taken(self._all_pairs(verdict)))
            for verdict in (True, False)
        )
        for_both_ends = range(self._grid.bits.size if self._floor is None else 0)
        same_cell = self._not_taken((cell, cell) for cell in for_both_ends)
        in_turn = chain.from_iterable(zip_longest(chain(yes, islice(same_cell, 1)), no))
        return chain(filter(None, in_turn), same_cell)

    def _not_taken(self, pairs: Iterator[_Pair]) -> Iterator[_Pair]:
        for pair in pairs:
            if pair not in self._taken:
                self._taken.add(pair)
                yield pair

    def _hard_pairs(self, verdict: bool) -> Iterator[_Pair]:
        sources, repeats = self._sources[verdict], 0
        while len(sources) and repeats < _REPEATS:
            tried = sources[self._chance.below(len(sources), _SOURCES_TRIED)].tolist()
            reach = max(map(self._flood, tried), key=lambda reach: len(reach.order))
            targets = reach.order[1:] if verdict else self._one_arrow_away(reach)
            from_farthest = int(self._chance.below(-(-len(targets) // _FARTHEST_SHARE), 1)[0])
            pair = int(reach.order[0]), int(targets[-1 - from_farthest])
            repeats = repeats + 1 if pair in self._taken else 0
            yield from self._not_taken(iter([pair]))

    def _all_pairs(self, verdict: bool) -> Iterator[_Pair]:
        for source in self._sources[verdict].tolist():
            reach = self._flood(source)
            targets = reach.order[:0:-1] if verdict else self._unreached(reach)
            yield from ((source, int(target)) for target in targets)

    def _unreached(self, reach: Flood) -> Array:
        return np.flatnonzero((reach.came == UNREACHED) & (True if self._floor is None else self._floor))

    def _one_arrow_away(self, reach: Flood) -> Array:
        """The unreached cells that one more side arrow would make reached, the nearest first."""
        reached = (reach.came != UNREACHED).reshape(self._grid.bits.shape)
        if self._floor is not None:  # the floor that one wall keeps from being reached, or else any
            others = self._unreached(reach)
            near = others[_widened(_widened(reached)).ravel()[others]]
            return flood(self._grid, near).order if len(near) else others
        beyond = flood(self._grid, np.flatnonzero(_widened(reached) & ~reached)).order
        unreached: Array = beyond[reach.came[beyond] == UNREACHED]
        return unreached

    def _flood(self, source: int) -> Flood:
        self._monitor.check()
        return flood(self._grid, [source])


def _widened(cells: Array) -> Array:
    """A mask of the cells of a mask and their side neighbours."""
    return linked(cells * np.uint8(SIDES))
