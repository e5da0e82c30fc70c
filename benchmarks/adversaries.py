"""Grids that are built against the engines' own choices."""

import numpy as np
from scipy.ndimage import distance_transform_cdt

from engine import Grid
from engine.generators.contours import open_doors
from engine.grid import E, N, S, W, read_only
from engine.paper.blocks import default_side, partition
from engine.paper.separator.curves import new_rim_sides
from engine.paper.separator.regions import SAMPLE, SAMPLES, draw_samples, whole_region
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_TEETH, _WRAPPING_LANES = 28, 12  # with fewer lanes, the search cannot tell the two sides of a tooth apart


def decoy(width, height):
    """A thin comb through the samples of the separator's first try, wrapped in lanes, with rings all round.

    A curve round the comb cuts almost nothing, and looks even by those samples. From a side of about 2,000 it
    holds too little weight to be accepted. Any straight line crosses the rings.
    """
    meter, bits = Meter(), np.zeros((height, width), np.uint8)
    whole, samples = partition(read_only(bits), None, meter), np.zeros(SAMPLES, SAMPLE)
    sides, no_curves = new_rim_sides(meter, whole.largest_rim), np.zeros((0, 2), np.int32)
    draw_samples(whole.blocks, no_curves, whole_region(whole, meter), sides, 0, samples)
    off_centre = np.maximum(abs(samples["x"] / width - 0.5), abs(samples["y"] / height - 0.5))
    tips = samples[np.argsort(off_centre, kind="stable")[:_TEETH]]
    off_comb, b = np.ones((height, width), bool), whole.blocks.side
    # The comb keeps away from the lines between blocks, where all the weight is.
    spine = int(np.median(tips["y"])) // b * b + b // 2
    for x, y in tips[["x", "y"]].tolist():
        tooth = x // b * b + int(np.clip(x % b, b // 4, b - b // 4))
        off_comb[spine, _WRAPPING_LANES : tooth + 1] = False
        off_comb[min(y, spine) : max(y, spine) + 1, tooth] = False
        off_comb[y, min(x, tooth) : max(x, tooth) + 1] = False
    from_comb = distance_transform_cdt(off_comb, "chessboard")
    is_wrapped = from_comb <= _WRAPPING_LANES
    from_shore = distance_transform_cdt(np.pad(~is_wrapped, 1), "chessboard")[1:-1, 1:-1]
    heights = np.where(is_wrapped, -from_comb, from_shore)
    for forward, back, tails, heads in ((E, W, np.s_[:, :-1], np.s_[:, 1:]), (S, N, np.s_[:-1], np.s_[1:])):
        joined = heights[tails] == heights[heads]
        bits[tails] |= joined * np.uint8(forward)
        bits[heads] |= joined * np.uint8(back)
    places = np.random.default_rng(1).integers(bits.size, size=64 * (width + height))
    open_doors(bits.ravel(), width, places, np.arange(bits.size, dtype=np.int32), Monitor().signal)
    return Grid(bits, (0, 0), (width - 1, height - 1))


def sluices(side):
    """Every row runs east, and one column in each block runs south, but for one gap.

    Nearly every way in then reaches a different set of ways out, so a gadget has about b² labels.
    """
    bits, b, chance = np.full((side, side), E, np.uint8), default_side(side * side), np.random.default_rng(1)
    for x in range(b // 2, side, b):
        bits[:, x] |= S
        for top in range(0, side, b):
            bits[chance.integers(top, min(top + b, side)), x] = E
    return Grid(bits, (0, 0), (side - 1, side // 4))


# From a side to a grid of about that side's square in cells.
ADVERSARIES = {
    "decoy": lambda side: decoy(side, side),
    "decoy 2:1": lambda side: decoy(2 * round(side / 2**0.5), round(side / 2**0.5)),
    "sluices": sluices,
}
