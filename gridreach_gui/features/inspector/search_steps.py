"""One step of a recorded PlanarReach: what to draw, and what to say. Nothing here knows of Qt.

Step 0 places the tokens, each visit of the recursion is a step, and the last step gives the verdict.
"""

from functools import cached_property

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import Cell
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.trace.records import Search, Visit
from engine.wording import capitalised, counted
from gridreach_gui.core.kernels import OVERLAY
from gridreach_gui.core.values.gadgets import blocks_drawn_unasked, plane_of
from gridreach_gui.model.answer import Arrows
from gridreach_gui.model.derived import Basis, Derived
from gridreach_gui.model.gadget_map import GadgetMap
from gridreach_gui.model.glossary import vertices


class Replay:
    """A recorded search, indexed so that any step can be shown at once. Build it off the window's thread."""

    def __init__(self, search: Search, bits: Bits, monitor: Monitor) -> None:
        self.search, self.gadgets = search, GadgetMap(search.overlay, monitor)
        for block in blocks_drawn_unasked(self.gadgets):
            self.gadgets.place(block, plane_of(bits, self.gadgets.box(block), monitor))
        self.sizes = np.bincount(search.home)  # [node] -> the size of its separator, or a leaf's own size
        lowest = {*np.flatnonzero(self.sizes).tolist(), *(visit.node for visit in search.visits)}
        above = {node >> up for node in lowest for up in range(1, node.bit_length())}
        self.nodes = {1, *(2 * node + side for node in above for side in (0, 1))}
        self.steps = 1 if search.within_block else len(search.visits) + 2
        self.depth = np.frexp(search.home)[1] - 1
        self.first_token_step = np.full(len(search.home), self.steps, np.int32)  # [vertex] -> a step
        for step, visit in reversed(list(enumerate(search.visits, 1))):
            self.first_token_step[visit.risen] = step
        self.first_token_step[search.starts] = 0


class SearchStep:
    def __init__(self, replay: Replay, number: int) -> None:
        self.replay, self.search, self.number = replay, replay.search, number
        self.is_last = number == replay.steps - 1
        self.visit: Visit | None = self.search.visits[number - 1] if number and not self.is_last else None
        self.node = self.visit.node if self.visit else 1
        self.depth = self.node.bit_length() - 1

    @cached_property
    def in_region(self) -> Array:
        """For each vertex, whether it is in the visited node's separator or below. All false off a visit."""
        deeper = self.replay.depth - self.depth
        inside: Array = (deeper >= 0) & (self.search.home >> np.maximum(deeper, 0) == self.node)
        return inside & (self.visit is not None)

    @cached_property
    def region_edges(self) -> Array:
        """For each edge, whether it has an end in the region."""
        tails, heads = self.search.overlay.edges.T
        inside: Array = self.in_region[tails] | self.in_region[heads]
        return inside

    @cached_property
    def region_blocks(self) -> Array:
        """For each block, whether it has an edge with an end in the region."""
        return np.diff(np.searchsorted(np.flatnonzero(self.region_edges), self.search.overlay.first_edge)) > 0

    @cached_property
    def separator(self) -> Array:
        """The vertices that split the region. A leaf has none."""
        splits = self.visit is not None and not self.visit.is_leaf
        return np.flatnonzero((self.search.home == self.node) & splits)

    @cached_property
    def outer_separators(self) -> Array:
        """The vertices in the separators of the node's ancestors."""
        return np.flatnonzero(np.isin(self.search.home, [self.node >> up for up in range(1, self.depth + 1)]))

    @cached_property
    def held(self) -> dict[int, int]:
        """By node, the size of each separator whose levels are being kept."""
        nearest = 1 if self.visit and self.visit.is_leaf else 0
        nodes = (self.node >> up for up in range(nearest, self.depth + 1)) if self.visit else ()
        return {node: int(self.replay.sizes[node : node + 1].sum()) for node in nodes}

    @cached_property
    def risen(self) -> tuple[Array, Array]:
        """The vertices at which a level rose in this step, and those levels, with -1 for ∞."""
        if self.visit:
            return self.visit.risen, self.visit.levels
        starts = self.search.starts[: 0 if self.is_last else None]
        return starts, np.full(len(starts), -1)

    @cached_property
    def earlier_tokens(self) -> Array:
        return np.flatnonzero(self.replay.first_token_step < self.number)

    @property
    def sentence(self) -> str:
        if self.is_last:
            return self._verdict()
        if self.visit is None:
            starts = vertices(len(self.search.starts), "rim")
            return f"The search starts with a token of level ∞ on the {starts} standing in for s."
        size = vertices(int(self.in_region.sum()), "gadget")
        if self.visit.is_leaf:
            risen = self.visit.risen
            if not len(risen):
                return f"This region of {size} is small enough to search directly, but no level rises in it."
            onward = np.count_nonzero(~self.in_region[risen])
            return (
                f"This region of {size} is small enough to search directly: levels rise at "
                f"{len(risen) - onward:,} of them, and at {onward or 'none'} on the separators around it."
            )
        cut = vertices(len(self.separator), "separator")
        if any(visit.node == self.node for visit in self.search.visits[: self.number - 1]):
            return f"A level that leads into this region has risen, so it is split again at the same {cut}."
        region = f"this depth-{self.depth} region of {size}" if self.depth else f"all {size}"
        return f"PlanarReach splits {region} at {cut}, to search each side in turn until no level rises."

    def _verdict(self) -> str:
        search = self.search
        if search.within_block:
            return "s reaches t without leaving their block, so PlanarReach is not needed."
        verdict = "no level can rise any more and no token has come to t, so s does not reach t."
        if search.reachable:
            verdict = "a token has come to a rim vertex that leads to t, so s reaches t."
        if search.left_out:
            return f"After {counted(search.left_out, 'more step')}, too many to record, {verdict}"
        return capitalised(verdict)


def _replay_inputs(basis: Basis) -> tuple[Arrows, Cell, Cell, int | None] | None:
    source, target = basis.source, basis.target
    return (basis.arrows, source, target, basis.block_size) if source and target else None


def _record(arrows: Arrows, source: Cell, target: Cell, block_size: int | None, monitor: Monitor) -> Replay:
    from engine.trace.search import trace_search  # on a worker, because it loads numba

    grid = arrows.copy()
    return Replay(trace_search(grid, source, target, block_size, monitor), grid.bits, monitor)


def _replay_cost(shape: tuple[int, ...]) -> Cost:
    return Cost.per_cell("recording PlanarReach", shape, nanoseconds=100, size=8)


REPLAY = Derived("Recording PlanarReach", _replay_inputs, _record, ["gadget", OVERLAY], _replay_cost)
