"""Drainage and catchments, made ready for the Flow view to draw. They need no answer."""

import math
from typing import NamedTuple

import numpy as np

from engine.analysis import costs
from engine.grid import Cell
from engine.runtime.monitor import Monitor
from gridreach_gui.core.kernels import ANALYSIS
from gridreach_gui.model.answer import Arrows
from gridreach_gui.model.derived import Derived
from gridreach_gui.model.pieces import walls_of
from gridreach_gui.model.pyramid import Pyramid, mask_pyramid

_BAND_CELLS = 2**18


class Drainage(NamedTuple):
    """How many cells drain through each cell, as shades."""

    shades: Pyramid  # 0 for a wall, or else `shade`. Zooming out keeps the maximum, so rivers stay visible
    most: float  # the most cells that drain through any one cell

    @classmethod
    def of(cls, arrows: Arrows, monitor: Monitor) -> "Drainage":
        from engine.analysis.drainage import drainage

        grid = arrows.copy()
        cells = drainage(grid, monitor)
        most, shades = float(cells.max()), np.empty(cells.shape, np.uint8)
        rows = max(_BAND_CELLS // grid.width, 1)
        for top in range(0, grid.height, rows):
            monitor.check()
            band = slice(top, top + rows)
            shades[band] = np.where(walls_of(grid)[band], 0, 1.5 + np.log(cells[band]) * _steps(most))
        return cls(Pyramid(shades, lambda values: values, np.maximum), most)

    def shade(self, cells: float) -> int:
        """The shade of a cell that this many drain through: from 1 to 255, on a logarithmic scale."""
        return int(1.5 + math.log(cells) * _steps(self.most))


def _steps(most: float) -> float:
    return 254 / math.log(max(most, 2))


class Catchment(NamedTuple):
    """The cells that reach t."""

    mask: Pyramid
    cells: int

    @classmethod
    def of(cls, arrows: Arrows, target: Cell, monitor: Monitor) -> "Catchment":
        from engine.analysis import region

        mask = region(arrows.copy(), target, backward=True, monitor=monitor)
        return cls(mask_pyramid(mask), int(np.count_nonzero(mask)))


DRAINAGE = Derived(
    "Following the flow", lambda basis: (basis.arrows,), Drainage.of, [ANALYSIS], costs.drainage, lingers=True
)
CATCHMENT = Derived(
    "Finding the catchment",
    lambda basis: (basis.arrows, basis.target) if basis.target else None,
    Catchment.of,
    [ANALYSIS],
    costs.regions,
    lingers=True,
)
