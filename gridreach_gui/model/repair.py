"""The change that turns a "no" into a "yes", ready to be said, drawn and made. Build it on a worker."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Bits
from engine.floor import floor_of, linked
from engine.grid import DX, DY, Box, Cell, Grid
from engine.links import side_links, turned_round
from engine.runtime.monitor import Monitor
from gridreach_gui.model import boxes
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.pyramid import Pyramid, mask_pyramid

_MOST_PLACES = 2000


class Repair(NamedTuple):
    """A new arrow replaces its reverse, if that is there, so the link is turned round.

    A grid whose links are all two-way stays so, as the file of a plain map or maze needs: its new links are
    two-way, and a broken wall is joined to all the floor beside it.
    """

    broken: int  # walls
    turned: int  # links of the path
    added: int
    box: Box
    arrows: Bits  # the new ones, in `box`
    marks: Pyramid  # of the cells at their ends
    places: Array  # n×2: the middles of the path's changed links, or of a sample if they are very many
    is_two_way: bool
    is_blank: bool  # the grid has no arrow yet

    @classmethod
    def of(cls, grid: Grid, source: Cell, target: Cell, monitor: Monitor) -> "Repair | None":
        """None if there is a path."""
        from engine.analysis.repair import least_repair

        lacking = least_repair(grid, source, target, monitor)
        if len(lacking) == 0:
            return None
        ends = lacking.reshape(-1, 2)
        (x0, y0), (x1, y1) = ends.min(axis=0).tolist(), ends.max(axis=0).tolist()
        box = boxes.grown((x0, y0, x1, y1), 1, grid.bits)
        arrows, floor = _as_bits(lacking, box), floor_of(grid, box)
        broken = linked(arrows) & ~floor
        turned = int(np.count_nonzero(turned_round(arrows) & boxes.cut(grid.bits, box)))
        is_blank = not grid.bits.any()
        is_two_way = not (is_blank or turned) and np.array_equal(grid.bits, turned_round(grid.bits))
        if is_two_way:
            arrows |= side_links(floor | broken) * broken
            arrows |= turned_round(arrows)
        monitor.check()
        marked = np.zeros(grid.bits.shape, bool)
        boxes.cut(marked, box)[:] = linked(arrows)
        sample = lacking[:: 1 + len(lacking) // _MOST_PLACES]
        counts = int(np.count_nonzero(broken)), turned, len(lacking) - turned
        places = (sample[:, :2] + sample[:, 2:]) / 2
        return cls(*counts, box, arrows, mask_pyramid(marked, np.maximum), places, is_two_way, is_blank)

    @property
    def links(self) -> int:
        return self.turned + self.added

    def make(self, document: EditableGrid, title: str) -> None:
        bits = boxes.cut(document.grid.bits, self.box)
        document.write(self.box[:2], bits & ~turned_round(self.arrows) | self.arrows, title)


def _as_bits(arrows: Array, box: Box) -> Bits:
    bits = np.zeros(boxes.size(box)[::-1], np.uint8)
    x0, y0, x1, y1 = arrows.T
    for direction in range(8):
        chosen = (x1 - x0 == DX[direction]) & (y1 - y0 == DY[direction])
        bits[y0[chosen] - box[1], x0[chosen] - box[0]] |= 1 << direction
    return bits
