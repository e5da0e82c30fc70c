"""The gadget graph, indexed by place, so that a frame looks only at what is in view."""

import numpy as np

from engine.arrays import Array
from engine.grid import Box
from engine.monitor import Monitor
from engine.overlay import Overlay
from gridreach_gui.model.route import crossing, meeting

TREE_DEPTHS = 5  # of the separator tree, that can be shown


class _Points:
    """Vertices in order of their row."""

    def __init__(self, positions: Array) -> None:
        rows = positions[:, 1].astype(np.int32)
        small = np.uint16 if len(rows) and rows.max() < 2**16 else np.int32  # 16 bits sort in linear time
        order = np.argsort(rows.astype(small), kind="stable")
        self._rows, self._positions = rows.take(order), positions.take(order, axis=0)

    def within(self, box: Box, every: int = 1) -> Array:
        """With `every`, a sample that stays the same as the box moves."""
        first, last = np.searchsorted(self._rows, np.array([box[1] - 1, box[3] + 1], np.int32))
        band = self._positions[first - first % every : last : every]
        return band[(band[:, 0] >= box[0] - 1) & (band[:, 0] <= box[2] + 1)]


class GadgetMap:
    def __init__(self, overlay: Overlay, monitor: Monitor | None = None) -> None:
        def chosen(flags: Array) -> _Points:
            if monitor:
                monitor.check()
            return _Points(overlay.positions.compress(flags, axis=0))

        self.overlay = overlay
        self.by_kind = [chosen(overlay.kinds == kind) for kind in range(3)]
        self.by_depth = [chosen(overlay.separator_depth == depth) for depth in range(TREE_DEPTHS)]
        sides = overlay.blocks[:, 2:] - overlay.blocks[:, :2]
        self.block_side = int(sides.max(initial=1))
        self.cells = max(int(np.prod(overlay.blocks[:, 2:].max(axis=0, initial=0) + 1)), 1)

    def blocks(self, box: Box) -> Array:
        """The indices of the blocks that meet `box`."""
        return np.flatnonzero(crossing(self.overlay.blocks, box))

    def edge_rows(self, blocks: Array) -> Array:
        """Where the edges of `blocks` are in the overlay."""
        first, last = self.overlay.first_edge[blocks], self.overlay.first_edge[blocks + 1]
        counts = last - first
        rows: Array = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
        return rows

    def edges(self, blocks: Array, box: Box) -> Array:
        """The edges of `blocks` that may meet `box`, as n×4 segments."""
        segments = self.overlay.positions[self.overlay.edges[self.edge_rows(blocks)]].reshape(-1, 4)
        return meeting(segments, (box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1))
