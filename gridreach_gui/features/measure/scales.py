"""Logarithmic scales with round ticks. Charts plot log10 of each value."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

Ticks = list[tuple[float, str]]


class Span(NamedTuple):
    low: float
    high: float
    ticks: Ticks


class Scale(NamedTuple):
    title: str
    base: int  # ticks stand at its powers
    label: Callable[[float], str]
    at_rest: tuple[float, float]  # what an empty chart covers

    def span(self, values: Sequence[float], most_ticks: int) -> Span:
        """From the tick below the values to the tick above them."""
        powers = [math.log(value, self.base) for value in values or self.at_rest]
        first, last = math.floor(min(powers) - 0.15), math.ceil(max(powers) + 0.15)
        step, unit = math.ceil((last - first + 1) / most_ticks), math.log10(self.base)
        ticks = [
            (power * unit, self.label(self.base**power))
            for power in range(first, last + 1)
            if not power % step
        ]
        return Span(first * unit, last * unit, ticks)


def _in_units(value: float, units: tuple[str, ...], ratio: int) -> str:
    for unit in units[:-1]:
        if round(value) < ratio:
            return f"{value:g} {unit}"
        value /= ratio
    return f"{value:g} {units[-1]}"


MEMORY = Scale(
    "Peak working memory", 4, lambda size: _in_units(size, ("B", "KiB", "MiB", "GiB"), 1024), (2e3, 2e6)
)
SEPARATORS = Scale("Separator vertices on one branch", 2, lambda count: f"{count:,g}", (20, 1000))
TIME = Scale("Time", 10, lambda seconds: _in_units(seconds * 1e6, ("µs", "ms", "s"), 1000), (2e-4, 5))
