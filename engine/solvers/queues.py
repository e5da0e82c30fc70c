"""Metered queues that grow."""

from engine.arrays import Array
from engine.runtime.meter import Meter


def doubled(meter: Meter, ring: Array) -> Array:
    """Returns a ring buffer twice as long with the same items. Item number i is at i modulo the length."""
    longer = meter.grown(ring, 2 * len(ring))
    longer[len(ring) :] = ring
    return longer
