"""Shrinking a failing case by delta debugging: try large cuts first, then single rows, columns and arrows.

Every cut leaves fewer cells, or else fewer arrows, or else a source and target that are closer together. So
shrinking always ends. For rows of `#` and `.`, cells of floor are cut in place of arrows.
"""

import hashlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from engine.arrays import Array, Bits
from engine.cases.case import Case, shortest_path, solved_case, word
from engine.cases.judges import Fault, Judge
from engine.grid import DX, DY, Cell, Grid, arrow_bit, clear_border
from engine.links import side_links
from engine.runtime.monitor import Monitor
from engine.wording import counted


class Shrinker:
    """Looks for a smaller case whose fault has the same signature.

    `case` is always the smallest found so far, so a cancel loses nothing.
    """

    def __init__(self, case: Case, fault: Fault, judge: Judge, monitor: Monitor, form: str = "json") -> None:
        self.case, self.fault = case, fault
        self._is_rows = form == "rows"
        self._judge, self._monitor = judge, monitor
        self._tried: set[bytes] = set()

    @property
    def grid(self) -> Grid:
        grid = self.case.grid
        grid.title = f"{self.case.name}, shrunk: the answer is {word(self.case.reachable)}"
        return grid

    def run(self) -> None:
        """Cut until no single cut leaves a case that fails with the same signature."""
        before = None
        while before is not self.case:
            before = self.case
            self._report()
            self._keep_only_the_path()
            for end in (0, 1):
                self._walk_along_the_path(end)
            for axis in (0, 1):
                self._cut_ever_finer(partial(self._count_lines, axis), partial(self._cut_lines, axis))
            self._cut_ever_finer(lambda: int(np.count_nonzero(self._parts())), self._cut_parts)
            while self._move_an_end_nearer():
                pass

    def _report(self) -> None:
        height, width = self.case.bits.shape
        self._monitor.begin(
            f"Shrinking {self.case.name}: {width}x{height}, {counted(self._count_arrows(), 'arrow')}"
        )

    def _try(self, bits: Bits, source: Cell, target: Cell) -> bool:
        """Judge a smaller case, and keep it if it fails with the same signature. Returns whether it did."""
        self._monitor.check()
        if self._is_rows:
            bits = side_links(_floor(bits, source, target))
            if source == target or _size_as_rows(bits, source, target) >= _size_as_rows(*self.case[1:4]):
                return False
        key = hashlib.sha256(repr((bits.shape, source, target)).encode() + bits.tobytes()).digest()
        if key in self._tried:
            return False
        self._tried.add(key)
        case = solved_case(self.case.name, np.ascontiguousarray(bits), source, target)
        fault = self._judge(case)
        if fault is None or fault.signature != self.fault.signature:
            return False
        self.case, self.fault = case, fault
        self._report()
        return True

    def _cut_ever_finer(self, count: Callable[[], int], cut: Callable[[int, int], bool]) -> None:
        """Try `cut(first, stop)` on the whole, on halves, on quarters and so on."""
        length = count()
        while length:
            stop = count()
            while stop > 0:
                cut(max(stop - length, 0), stop)
                stop = min(stop - length, count())
            length = (min(length, count()) + 1) // 2 if length > 1 else 0

    def _count_lines(self, axis: int) -> int:
        return int(self.case.bits.shape[axis])

    def _cut_lines(self, axis: int, first: int, stop: int) -> bool:
        """Try deleting rows (axis 0) or columns. An end that lies in them moves to a neighbouring line."""
        left = self._count_lines(axis) - (stop - first)
        if left == 0:
            return False
        bits = clear_border(np.delete(self.case.bits, np.s_[first:stop], axis))

        def places(end: Cell) -> list[Cell]:
            at = end[1 - axis]
            lines = [at] if at < first else [at - (stop - first)] if at >= stop else [first - 1, first]
            return [(line, end[1]) if axis else (end[0], line) for line in lines if 0 <= line < left]

        sources, targets = places(self.case.source), places(self.case.target)
        return any(self._try(bits, source, target) for source in sources for target in targets)

    def _count_arrows(self) -> int:
        return int(np.bitwise_count(self.case.bits).sum())

    def _parts(self) -> Array:
        """A flat copy of the grid, which is not 0 for each arrow, or in rows for each cell of floor."""
        return self.case.bits.flatten() if self._is_rows else np.unpackbits(self.case.bits)

    def _cut_parts(self, first: int, stop: int) -> bool:
        parts = self._parts()
        parts[np.flatnonzero(parts)[first:stop]] = 0
        bits = parts if self._is_rows else np.packbits(parts)
        return self._try(bits.reshape(self.case.bits.shape), self.case.source, self.case.target)

    def _path(self) -> list[Cell]:
        path = shortest_path(self.case.bits, self.case.source, self.case.target)
        return [] if path is None else [(x, y) for x, y in path.tolist()]

    def _arrows_of(self, path: list[Cell]) -> Bits:
        bits = np.zeros_like(self.case.bits)
        for tail, head in pairwise(path):
            bits[tail[::-1]] = arrow_bit(tail, head)
        return bits

    def _without(self, path: list[Cell]) -> Bits:
        """The grid without a path's arrows, or in rows without its cells."""
        if not self._is_rows:
            return self.case.bits & ~self._arrows_of(path)
        bits = self.case.bits.copy()
        bits[tuple(np.transpose(path)[::-1])] = 0
        return bits

    def _keep_only_the_path(self) -> None:
        path = self._path()
        if 0 < len(path) <= self._count_arrows():
            self._try(self._arrows_of(path), path[0], path[-1])

    def _walk_along_the_path(self, end: int) -> None:
        """Try moving the source (end 0) or the target inwards along the path, deleting the arrows passed."""
        path = self._path()
        steps = len(path) // 2
        while steps:
            passed, kept = (path[-steps - 1 :], path[:-steps]) if end else (path[: steps + 1], path[steps:])
            if self._try(self._without(passed), kept[0], kept[-1]):
                path, steps = kept, min(steps, len(kept) - 1)
            else:
                steps //= 2

    def _move_an_end_nearer(self) -> bool:
        bits, source, target = self.case[1:4]
        return any(self._try(bits, cell, target) for cell in self._nearer(source, target)) or any(
            self._try(bits, source, cell) for cell in self._nearer(target, source)
        )

    def _nearer(self, end: Cell, other: Cell) -> Iterator[Cell]:
        height, width = self.case.bits.shape
        (x0, y0), (x1, y1) = end, other
        halfway = (x0 + x1) // 2, (y0 + y1) // 2
        for x, y in [other, halfway, *((x0 + dx, y0 + dy) for dx, dy in zip(DX, DY, strict=True))]:
            if 0 <= x < width and 0 <= y < height and abs(x - x1) + abs(y - y1) < abs(x0 - x1) + abs(y0 - y1):
                yield x, y


def _floor(bits: Bits, source: Cell, target: Cell) -> Array:
    floor: Array = bits != 0
    floor[source[::-1]] = floor[target[::-1]] = True
    return floor


def _size_as_rows(bits: Bits, source: Cell, target: Cell) -> tuple[int, int, int]:
    distance = abs(source[0] - target[0]) + abs(source[1] - target[1])
    return bits.size, int(_floor(bits, source, target).sum()), distance
