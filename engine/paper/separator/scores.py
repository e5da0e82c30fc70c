"""Two paths of the tree that meet in a block close a curve. This scores such curves, and keeps the best.

A curve that cuts c vertices and leaves the share α of the region on its larger side scores c / (1 − √α), and
the lowest score wins. So a cheap curve may be quite uneven. docs/separator.md derives the formula.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, status_of
from engine.paper.separator.regions import SAMPLES
from engine.runtime.intrinsics import count_bits
from engine.runtime.jit import inlined, portable, subkernel

# Cutting a vertex adds this to a distance, and crossing a block adds 1, which keeps curves from wandering.
# With a smaller ratio, a cut across lanes would look cheaper than a long free curve along them.
VERTEX_COST = 32
# A packed distance is `distance << GAP_BITS | gap`, with the gap by which its path entered the block.
# So the minimum of two carries its gap along.
GAP_BITS = 16
GAP_MASK = (1 << GAP_BITS) - 1
UNREACHED = 1 << 50

# The tree's shortest path into the block through one gap. Its parities run to the block's top left square.
ENTRY = np.dtype([("parities", np.int64), ("distance", np.int32), ("segment", np.int32)])
BEST = status_of(
    "fewest_samples",  # that the smaller side must have
    "overhead",  # a distance added to every curve's before it is scored
    "visiting",  # the block being visited
    "score",  # this and the rest describe the best curve so far
    "distance",
    "block",  # where its two paths meet; each enters that block by a gap, from a segment
    "first_gap",
    "first_segment",
    "second_gap",
    "second_segment",
)


class Contest(NamedTuple):
    """The paths that enter the block being visited, and the best curve that any two paths have closed."""

    entries: Array  # [gap] -> ENTRY
    best: Array  # one BEST


@portable
def imbalance_factor(samples: int) -> int:
    """About 80 / (1 − √α) in integers, where the smaller side has this many of the samples."""
    return (160 * SAMPLES - 48 * samples) // samples


@inlined
def offer_curve(contest: Contest, first: int, second: int) -> None:
    """Offer the curve closed by two paths that reach one face, given their packed distances to it."""
    if not (first ^ second) & GAP_MASK:  # both are the same path, as at most faces
        return
    sides = contest.entries[first & GAP_MASK].parities ^ contest.entries[second & GAP_MASK].parities
    samples = min(count_bits(sides), SAMPLES - count_bits(sides))
    if samples >= contest.best[0].fewest_samples:
        _keep_if_best(contest, first, second, samples)


@subkernel
def _keep_if_best(contest: Contest, first: int, second: int, samples: int) -> None:
    best, distance = contest.best[0], (first >> GAP_BITS) + (second >> GAP_BITS)
    one, other = contest.entries[first & GAP_MASK], contest.entries[second & GAP_MASK]
    if (distance + best.overhead) * imbalance_factor(samples) < best.score:
        best.score, best.distance = (distance + best.overhead) * imbalance_factor(samples), distance
        best.block, best.first_gap, best.second_gap = best.visiting, first & GAP_MASK, second & GAP_MASK
        best.first_segment, best.second_segment = one.segment, other.segment
