"""What Algorithm 1 remembers between its steps: O(n) words.

A vertex of the shrinking circle U stands for an interval of the rim, its children, and goes by the
interval's first position, its slot.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, status_of
from engine.paper.gadget.graph import STAGE
from engine.runtime.jit import portable
from engine.runtime.meter import Meter

_CIRCLE_VERTEX = np.dtype(
    [
        ("vertex", np.int32),
        ("children", np.int16),
        ("previous", np.int16),
        ("next", np.int16),
        ("live", np.int16),  # how many of its children have a level
        ("rising", np.int16),  # 1 if their levels rise clockwise, else -1
    ],
    align=True,
)
_RIM_VERTEX = np.dtype([(name, np.int32) for name in ("in_level", "out_level", "new_in", "new_out")])
# A vertex along the lower area: the routes of the gap-1 chord over it and of its spoke, and their crossings.
_CORNER = np.dtype(
    [
        (name, np.int32)
        for name in ("slot", "clockwise", "anticlockwise", "up", "down", "spoke_crossing", "next_crossing")
    ]
)
_STATUS = status_of("circle_size", "start", "end", "rising", "lower_count", "retires_twins")


class Transformation(NamedTuple):
    ring: Array  # [slot] -> the circle vertex, in a clockwise list
    partner: Array  # [slot] -> the slot at the far end of its shortest clockwise gap-2+ chord, or NONE
    beneath: Array  # [slot] -> how many rim vertices lie beneath that chord
    rim: Array  # [position] -> the paper's levels of a rim vertex. One more, after the last, is scratch
    slot: Array  # [position] -> the slot of the circle vertex above it, or a gone slot that leads on to that
    unranked: Array  # the new in-levels and the new out-levels, each in rising order
    live: Array  # [slot + i] -> the circle vertex's children that have a level, lowest levels first
    lower: Array  # T^l in index order, less the vertices that have no level
    corners: Array  # the current lower area, from one end of its chord clockwise to the other
    status: Array  # the circle's size, and the slots and direction of the last chord


@portable
def padded(rim: int) -> int:
    """A number of slots that vector instructions cover with none left over."""
    return rim + 63 & -64


def new_transformation(meter: Meter, rim: int, retires_twins: bool = False) -> Transformation:
    """Without `retires_twins`, the labels are the paper's own: see `levels.retire_twins`."""
    work = Transformation(
        meter.array(STAGE, "circle", rim, _CIRCLE_VERTEX),
        meter.array(STAGE, "chord partners", padded(rim), np.int16),
        meter.array(STAGE, "chord sizes", padded(rim), np.uint16),
        meter.array(STAGE, "levels", rim + 1, _RIM_VERTEX),
        meter.array(STAGE, "slots", rim, np.int16),
        meter.array(STAGE, "levels to rank", (2, rim + 1), np.int64),
        meter.array(STAGE, "children with a level", 2 * rim, np.int16),
        meter.array(STAGE, "T^l", rim, np.int16),
        meter.array(STAGE, "lower area", rim + 2, _CORNER),
        meter.array(STAGE, "status", 1, _STATUS),
    )
    work.status["retires_twins"] = retires_twins
    return work
