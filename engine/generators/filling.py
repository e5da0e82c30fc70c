"""Filling a shape with a maze, round what is drawn in it.

If the ends are not joined yet, a route is laid first. Then branches grow from it into every other cell.
"""

from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from engine.analysis.cells import numbered_bits
from engine.analysis.floods import START, UNREACHED, flood, path_to
from engine.analysis.regions import region
from engine.analysis.strong import components, unentered
from engine.analysis.traps import difficulty_along
from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.floor import floor_of, linked
from engine.generators import DIFFICULTY, SEED, growing
from engine.generators.chance import Chance
from engine.generators.growing import AGAINST_ARROWS, ANY_ENTRANCE, SECOND_ENTRANCE, Ground, Habit, Tree
from engine.generators.placing import placed_ends
from engine.grid import Cell, Grid
from engine.links import cells_at, inner_bits, number_of, numbers_of, side_links, steps_of, turned_round
from engine.runtime.monitor import Monitor
from engine.wording import counted


class _Level(NamedTuple):
    detour: float  # the share of the shape's cells by which the route should exceed a direct one
    route: Habit
    branching: float  # the share of the route's cells at which a branch gets an early start
    branches: Habit
    one_way: float  # in a one-way maze, the share of passages that are


_LEVELS = (
    _Level(0.0, Habit(0.3, 0.8), 0.06, Habit(0.2, 0.9), 0.1),
    _Level(0.06, Habit(0.02, 0.6), 0.12, Habit(0.1, 0.65), 0.12),
    _Level(0.12, Habit(0.005, 0.35), 0.2, Habit(0.05, 0.4), 0.13),
    _Level(0.19, Habit(0.0, 0.15), 0.35, Habit(0.02, 0.15), 0.14),
    _Level(0.28, Habit(0.0, 0.0), 0.7, Habit(0.0, 0.0), 0.15),
)
_MOST_ROUTES, _CELLS_TRIED = 24, 1 << 21
_ROUTE_ROUNDS = np.cumsum([0, ANY_ENTRANCE, SECOND_ENTRANCE, AGAINST_ARROWS], dtype=np.int64)
_BRANCH_ROUNDS = np.cumsum([0, ANY_ENTRANCE, AGAINST_ARROWS], dtype=np.int64)


class _Route(NamedTuple):
    cells: Array  # by number
    directions: Array  # of the steps between them


class Filled(NamedTuple):
    grid: Grid
    cells: int  # how many bare cells became part of the maze
    notes: list[str]  # sentences for the user


def fill(
    grid: Grid,
    seed: int = 0,
    *,
    difficulty: int = 3,
    one_way: bool = False,
    afresh: bool = False,
    within: Array | None = None,
    monitor: Monitor | None = None,
) -> Filled:
    """Make a maze of every cell that `grid.walls` does not mark. The same arguments give the same maze.

    Every arrow stays, unless `afresh`. A grid with solutions gets no other, and one with none gets one.
    With the mask `within`, each new passage has a cell in it, and the ends may stay unplaced or unjoined.
    """
    seed, level = SEED.checked(seed), _LEVELS[DIFFICULTY.checked(difficulty) - 1]
    monitor, drawn = monitor or Monitor(), inner_bits(numbered_bits(grid))
    monitor.begin("Finding the shape")
    shape = _shape_of(grid, afresh)
    if afresh:
        drawn[:] = 0
    may_open, was_linked = side_links(shape), linked(drawn)
    source, target, notes = grid.source, grid.target, list[str]()
    if within is None:
        source, target, notes = placed_ends(grid, shape, monitor)
    else:
        may_open = side_links(shape & within | was_linked) & ~side_links(~within)
    maker = _Maker(drawn, may_open, level, one_way, seed, monitor)
    route = None
    if source and target:
        route = _shortest(drawn, source, target, monitor)
        if route is None:
            route = maker.lay_route(source, target, _ROUTE_ROUNDS[: None if within is None else -1])
        if route is None and within is None:
            raise GridError(
                f"no maze can lead from {source[0]},{source[1]} to {target[0]},{target[1]}, since they lie "
                "in separate parts of the shape; join the parts, or move an end"
            )
    is_unique = route is not None and difficulty_along(Grid(maker.bits), route, monitor).unique
    maker.grow_branches(route, with_loops=one_way and is_unique)
    if route is not None and not is_unique:
        notes.append(
            "What was drawn allows several solutions. Rating the puzzle shows which arrows to remove."
        )
    if source and within is None:
        joined = region(Grid(maker.bits | turned_round(maker.bits)), source, monitor=monitor)
        if apart := int(np.count_nonzero(shape & ~joined)):
            notes.append(
                f"The shape is in several parts: walls keep {counted(apart, 'cell')} from the route."
            )
    cells = int(np.count_nonzero(linked(maker.bits) & ~was_linked))
    return Filled(replace(grid, bits=maker.bits, source=source, target=target, walls=~shape), cells, notes)


def graded(width: int, height: int, seed: int, monitor: Monitor, difficulty: int, one_way: bool) -> Grid:
    blank = Grid(np.zeros((height, width), np.uint8), (0, 0), (width - 1, height - 1))
    maze = fill(blank, seed, difficulty=difficulty, one_way=one_way, monitor=monitor).grid
    return replace(maze, walls=None)


def _shape_of(grid: Grid, afresh: bool) -> Array:
    floor = floor_of(grid)
    # A finished maze needs no `walls` to show its shape, so it may have been saved without them.
    return floor if grid.walls is not None or (afresh and floor.any()) else np.ones_like(floor)


def _shortest(bits: Bits, source: Cell, target: Cell, monitor: Monitor) -> Array | None:
    width = bits.shape[1]
    came, end = flood(Grid(bits), [number_of(source, width)], monitor=monitor).came, number_of(target, width)
    return None if came[end] == UNREACHED else cells_at(path_to(came, end, width), width)


class _Maker:
    """Adds passages to `bits`."""

    def __init__(
        self, bits: Bits, may_open: Bits, level: _Level, one_way: bool, seed: int, monitor: Monitor
    ) -> None:
        self.bits, self._may_open, self._level, self._monitor = bits, may_open, level, monitor
        self._one_way, self._chance = level.one_way * one_way, Chance(seed)
        self._width = bits.shape[1]

    def lay_route(self, source: Cell, target: Cell, rounds: Array) -> Array | None:
        """Lay the best route that is the only solution, or else the best of all. None if there is none."""
        ground, best = self._ground(self.bits), None
        for cells, directions in self._routes(ground, source, target, rounds):
            bits = self._with_route(ground, cells, directions)
            route = _shortest(bits, source, target, self._monitor)
            assert route is not None
            is_unique = difficulty_along(Grid(bits), route, self._monitor).unique
            best = (bits, route) if is_unique or not best else best
            if is_unique:
                break
        if not best:
            return None
        self.bits = best[0]
        return best[1]

    def _routes(self, ground: Ground, source: Cell, target: Cell, rounds: Array) -> Iterator[_Route]:
        """Random routes, the best first."""
        start, end = number_of(source, self._width), number_of(target, self._width)
        self._choose_entrances(ground, start, end)
        direct = abs(source[0] - target[0]) + abs(source[1] - target[1])
        aim = direct + int(self._level.detour * np.count_nonzero(ground.may_open))
        count, tried = max(1, min(_MOST_ROUTES, _CELLS_TRIED // self.bits.size)), []
        for _ in range(count):
            route, liberties = self._route(ground, start, end, rounds, self._level.route)
            if not route:
                return
            tried.append(((liberties, abs(len(route.directions) - aim)), route))
        yield from (route for _, route in sorted(tried, key=itemgetter(0)))
        if rounds[-1] & AGAINST_ARROWS:
            # Each of those met a drawn loop. One that ignores the drawing may cut across it instead.
            bare = self._ground(np.zeros_like(self.bits))
            others = (self._route(bare, start, end, rounds, level.route)[0] for level in _LEVELS * count)
            yield from sorted(
                filter(None, others),
                key=lambda route: int(np.sum(ground.drawn[route.cells[:-1]] >> route.directions & 1 == 0)),
            )

    def _choose_entrances(self, ground: Ground, start: int, end: int) -> None:
        # A route through a drawn loop could take either side of it.
        links = np.bincount(ground.piece, np.bitwise_count(ground.linked))
        ground.is_entrance[:] = (links < 2 * np.bincount(ground.piece))[ground.piece]
        target = end % self._width, end // self._width
        reaches_end = region(Grid(self.bits), target, True, monitor=self._monitor).ravel()
        np.copyto(ground.is_entrance, reaches_end, where=ground.piece == ground.piece[end])
        # A drawn corridor is followed from one end to the other, since it is likely a part of the route.
        ground.is_exit[:] = np.bitwise_count(ground.linked) <= 1
        ground.is_exit[[start, end]] = ground.linked[[start, end]] == 0
        ground.is_entrance[:] &= ground.is_exit

    def _route(
        self, ground: Ground, start: int, end: int, rounds: Array, habit: Habit
    ) -> tuple[_Route | None, int]:
        """A random route, and the liberties that it took."""
        self._monitor.begin("Laying a route", self.bits.size)
        roots = np.array([start])
        tree, _, liberties = self._grown(ground, roots, roots, end, rounds, habit)
        if tree.came[end] == UNREACHED:
            return None, liberties
        cells = path_to(tree.came, end, self._width)
        return _Route(cells, tree.came[cells[1:]].view(np.uint8)), liberties

    def grow_branches(self, route: Array | None, with_loops: bool) -> None:
        ground, level, bits = self._ground(self.bits), self._level, self.bits.ravel()
        if not np.array_equal(ground.drawn, ground.linked):
            # Only a strong component that no drawn arrow enters can lead to all of a piece.
            labels = components(Grid(self.bits), self._monitor)
            ground.is_entrance[:] = unentered(Grid(self.bits), labels, self._monitor)[labels.ravel()]
        roots = np.empty(0, np.int32) if route is None else numbers_of(route, self._width)
        tips = roots[:-1][self._chance.mask(level.branching, len(roots[:-1]))]
        self._monitor.begin("Growing the maze", bits.size)
        tree, joined, _ = self._grown(ground, roots, tips, growing.NO_TARGET, _BRANCH_ROUNDS, level.branches)
        rank, state = np.zeros(bits.size, np.int32), self._chance.words(1)
        rank[roots] = np.arange(1, len(roots) + 1)
        if joined:
            growing.open_branches(ground, tree, joined, bits, rank, len(roots) or -1, self._one_way, state)
        # Called either way, so that a rehearsal of any maze compiles it.
        growing.open_loops(ground, tree, bits[: bits.size * with_loops], rank, self._width, state)

    def _ground(self, bits: Bits) -> Ground:
        links = bits | turned_round(bits)
        piece = components(Grid(links), monitor=self._monitor).ravel()
        is_entrance, is_exit = np.ones((2, piece.size), bool)
        return Ground(
            bits.flatten(),
            links.ravel(),
            self._may_open.ravel(),
            piece,
            is_entrance,
            is_exit,
            steps_of(self._width),
        )

    def _grown(
        self, ground: Ground, roots: Array, tips: Array, target: int, rounds: Array, habit: Habit
    ) -> tuple[Tree, int, int]:
        size = self.bits.size
        tree = Tree(
            np.full(size, UNREACHED, np.int8),
            np.zeros(size, bool),
            np.zeros(size, bool),
            np.empty(size, np.int32),
            np.empty(size + 1, np.int32),
        )
        tree.came[roots], tree.is_entered[ground.piece[roots]] = START, True
        tree.order[: len(roots)], tree.tips[: len(tips)] = roots, tips
        state, signal = self._chance.words(1), self._monitor.signal
        joined, liberties = growing.grow(
            ground, tree, len(roots), len(tips), target, rounds, habit, state, signal
        )
        self._monitor.check()
        return tree, joined, liberties

    def _with_route(self, ground: Ground, cells: Array, directions: Array) -> Bits:
        bits, onward = self.bits.copy(), np.uint8(1) << directions
        is_two_way = (ground.linked[cells[:-1]] & onward == 0) & ~self._chance.mask(
            self._one_way, len(onward)
        )
        bits.ravel()[cells[:-1]] |= onward
        bits.ravel()[cells[1:]] |= is_two_way.astype(np.uint8) << (directions ^ 4)
        return bits
