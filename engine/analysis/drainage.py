"""Flow accumulation, for any grid."""

import numpy as np

from engine.analysis.cells import arrows_of, is_stopped, neighbour, numbered_bits
from engine.analysis.strong import components
from engine.arrays import NONE, Array, Bits
from engine.grid import Grid
from engine.runtime.intrinsics import lowest_bit
from engine.runtime.jit import kernel, subkernel
from engine.runtime.monitor import Monitor


def drainage(grid: Grid, monitor: Monitor | None = None) -> Array:
    """Returns a float32 array, indexed [y, x], of how many cells drain through each, itself included.

    One unit of rain falls on every cell, and divides equally among its arrows. Cells that all reach each
    other are one lake, which divides among the arrows that leave it.

    >>> drainage(Grid.from_array([[1, 1, 0]])).tolist()
    [[1.0, 2.0, 3.0]]
    """
    monitor = monitor or Monitor()
    labels = components(grid, monitor).ravel()
    water = np.zeros(int(labels.max()) + 1, np.float32)
    monitor.begin("Following the flow", len(water))
    first = np.full(len(water), NONE, np.int32)
    _pour(numbered_bits(grid), labels, first, np.empty_like(labels), water, monitor.signal)
    monitor.check()
    drained: Array = water[labels]
    return drained.reshape(grid.bits.shape)


@kernel
def _pour(bits: Bits, labels: Array, first: Array, following: Array, water: Array, signal: Array) -> None:
    """Empty the lakes from the highest label down, which is downstream.

    A lake's cells are a linked list that begins at `first[lake]` and goes on by `following[cell]`.
    """
    for cell in range(len(labels)):
        following[cell], first[labels[cell]] = first[labels[cell]], cell
    for lake in range(len(water) - 1, -1, -1):
        if is_stopped(signal, len(water) - 1 - lake):
            return
        cell, size, outlets = int(first[lake]), 0, 0
        while cell != NONE:
            size, outlets = size + 1, outlets + _spill(bits, labels, water, cell, 0.0)
            cell = int(following[cell])
        water[lake] += size
        cell = int(first[lake])
        while outlets and cell != NONE:
            _spill(bits, labels, water, cell, float(water[lake]) / outlets)
            cell = int(following[cell])


@subkernel
def _spill(bits: Bits, labels: Array, water: Array, cell: int, share: float) -> int:
    """Send `share` along each arrow by which the cell leaves its lake. Returns how many there are."""
    arrows, outlets = arrows_of(bits, cell, False), 0
    while arrows:
        below = labels[neighbour(bits, cell, lowest_bit(arrows))]
        arrows &= arrows - 1
        if below != labels[cell]:
            water[below] += share
            outlets += 1
    return outlets
