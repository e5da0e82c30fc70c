"""What a `Solver` keeps from one search to speed up the next: the tokens, and the tour that was found.

While no gadget changes, the tokens from one source can answer for another target. After an edit, the old tour
still holds outside the changed blocks. Its first part gives PlanarReach further starts if s still leads to
it, and its last part further goals if it still leads to t. So only the stretch between is searched.

A tour is rows (x, y, block), goal first, as `tour_found` lists them.
"""

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.blocks import Partition
from engine.paper.gadget.pages import Pages
from engine.paper.reach.kept.levels import Levels, find_goal, new_levels, tour_found
from engine.paper.reach.kept.search import KeptSearch
from engine.paper.reach.relax import STAGE
from engine.runtime.meter import Meter

# In a smaller gadget graph a whole search is quick, and its path makes no detour to meet an old one.
RIM_VERTICES_WORTH_A_TOUR = 10_000
NO_TOUR = np.zeros((0, 3), np.int32)


class LastSearch:
    def __init__(self, meter: Meter, keeps_tours: bool) -> None:
        self._meter, self._keeps_tours = meter, keeps_tours
        self._levels: Levels | None = None
        self._held: list[Array] = []  # where the tokens started: `starts`, and the old tour's first part
        self._was_exhausted = False  # whether the tokens have spread as far as they can
        self._tour = meter.array(STAGE, "last tour", (0, 3), np.int32)
        self._changed_blocks: set[int] = set()
        self._entered_by = np.zeros((0, 0), np.uint8)

    def note_new_gadget(self, block: int) -> None:
        self.forget_tokens()
        if block in self._tour[:, 2]:
            self._changed_blocks.add(block)

    def forget_tokens(self) -> None:
        self._meter.release(*self._levels or (), *self._held)
        self._levels, self._held = None, []

    def forget_all(self) -> None:
        self.forget_tokens()
        self._keep_tour(NO_TOUR)

    def levels(self, pages: Pages) -> Levels:
        self._levels = self._levels or new_levels(pages, self._meter)
        return self._levels

    def entered_by(self, partition: Partition, wants_path: bool) -> Array:
        """For each cell, the arrow by which an earlier path entered it, so that hops can be retraced.

        It is empty where tours are not kept.
        """
        if wants_path and self._is_worth_a_tour(partition) and not len(self._entered_by):
            shape = partition.blocks.height, partition.blocks.width
            self._entered_by = self._meter.array(STAGE, "arrows of earlier paths", shape, np.uint8)
        return self._entered_by

    def find_tour(
        self, partition: Partition, search: KeptSearch, cut: Array, starts: Array, goals: Array
    ) -> Array | None:
        """A tour from one of the rim cells `starts` to one of `goals`, if there is any. It is metered."""
        blocks, levels, meter = partition.blocks, search.levels, self._meter
        last_part = NO_TOUR
        same_starts = bool(self._held) and np.array_equal(starts, self._held[0])
        if not (same_starts and find_goal(blocks, levels, goals)):
            if same_starts and self._was_exhausted:
                return None
            first_part, last_part = self._usable_parts(starts, goals)
            # The search goes first to where an edit broke the old tour, or else to the goals.
            urgent = first_part if len(first_part) and self._changed_blocks else goals
            near = tuple(urgent[0, :2].tolist()) if len(urgent) else None
            meter.release(*self._held)
            self._held = []  # until the search is over, since it may be cancelled
            search.run(cut, _with_cells_of(starts, first_part), _with_cells_of(goals, last_part), near)
            self._held = [self._copy("last starts", starts), self._copy("first part of a tour", first_part)]
            self._was_exhausted = not search.finished
            if self._was_exhausted:
                return None
        new_part = tour_found(blocks, levels, meter)
        tour = self._joined(last_part, new_part, self._held[1], starts, goals)
        meter.release(new_part)
        # A tour that only extends the old one is not kept, or dragging an end would pile up detours.
        is_new = len(tour) == len(new_part) or self._changed_blocks
        if is_new and self._is_worth_a_tour(partition):
            self._keep_tour(tour)
        return tour

    def _is_worth_a_tour(self, partition: Partition) -> bool:
        return self._keeps_tours and partition.rim_vertices >= RIM_VERTICES_WORTH_A_TOUR

    def _usable_parts(self, starts: Array, goals: Array) -> tuple[Array, Array]:
        """The part of the last tour that the starts lead to, and the part that leads to the goals."""
        tour = self._tour
        if not len(tour):
            return tour, tour
        broken = 1 + np.flatnonzero(np.isin(tour[1:, 2], list(self._changed_blocks)))
        first_part, last_part = (tour[broken[-1] :], tour[: broken[0]]) if len(broken) else (tour, tour)
        return (
            NO_TOUR if _row_of(starts, tour[-1]) == NONE else first_part,
            NO_TOUR if _row_of(goals, tour[0]) == NONE else last_part,
        )

    def _joined(
        self, last_part: Array, new_part: Array, first_part: Array, starts: Array, goals: Array
    ) -> Array:
        """The new part of a tour, extended at each end along the old tour's parts to a start and a goal."""
        parts = [new_part[:1], new_part[1:]]
        if _row_of(goals, new_part[0]) == NONE:
            parts[0] = last_part[: _row_of(last_part, new_part[0]) + 1]
        if _row_of(starts, new_part[-1]) == NONE:
            parts.append(first_part[_row_of(first_part, new_part[-1]) + 1 :])
        return np.concatenate(
            parts, out=self._meter.array(STAGE, "tour", (sum(map(len, parts)), 3), np.int32)
        )

    def _keep_tour(self, tour: Array) -> None:
        self._meter.release(self._tour)
        self._tour, self._changed_blocks = self._copy("last tour", tour), set()

    def _copy(self, name: str, rows: Array) -> Array:
        copy = self._meter.array(STAGE, name, rows.shape, np.int32)
        copy[:] = rows
        return copy


def _row_of(rows: Array, cell: Array) -> int:
    """The first row that begins with the cell's x and y, or NONE."""
    matches = np.flatnonzero((rows[:, 0] == cell[0]) & (rows[:, 1] == cell[1]))
    return int(matches[0]) if len(matches) else NONE


def _with_cells_of(cells: Array, tour: Array) -> Array:
    """The cells followed by the tour's cells, without repeats."""
    both = np.concatenate([cells, tour[:, :2]])
    return both[np.sort(np.unique(both.view(np.int64), return_index=True)[1])] if len(tour) else cells
