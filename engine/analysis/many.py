"""Many questions about one grid at once."""

from collections.abc import Sequence

import numpy as np

from engine.analysis.strong import Condensation, components, condensation
from engine.arrays import Array
from engine.grid import Cell, Grid, checked_cell
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import kernel
from engine.runtime.monitor import Monitor
from engine.runtime.steps import POLL_MASK

_WORD = 64


def verdicts(grid: Grid, pairs: Sequence[tuple[Cell, Cell]], monitor: Monitor | None = None) -> list[bool]:
    """Returns a bool for each (source, target): whether arrows lead from the source to the target.

    The strongly connected components are found once. Their order settles most pairs, and one pass over the
    arrows between them settles the rest for 64 sources at a time.

    >>> verdicts(Grid.from_array([[1, 1, 0]]), [((0, 0), (2, 0)), ((2, 0), (1, 0))])
    [True, False]
    """
    if not pairs:
        return []
    monitor = monitor or Monitor()
    ends = np.array([(checked_cell(grid, s, "source"), checked_cell(grid, t, "target")) for s, t in pairs])
    labels = components(grid, monitor)
    sources, targets = labels[ends[..., 1], ends[..., 0]].T
    answers = sources == targets
    unsettled = np.flatnonzero(sources > targets)  # no arrow leads to a higher label
    if len(unsettled):
        graph = condensation(grid, labels, monitor)
        del labels
        answers[unsettled] = _joined(graph, sources[unsettled], targets[unsettled], monitor)
    return list(answers.tolist())


def _joined(graph: Condensation, sources: Array, targets: Array, monitor: Monitor) -> Array:
    """Each pass gives 64 of the sources a bit each, and spreads those bits to all that they reach."""
    distinct, numbers = np.unique(sources, return_inverse=True)
    passes, bits = numbers // _WORD, 1 << numbers.astype(np.int64) % _WORD
    joined = np.zeros(len(sources), np.bool_)
    monitor.begin("Answering questions", int(passes.max()) + 1)
    for number, first in enumerate(range(0, len(distinct), _WORD)):
        asked = np.flatnonzero(passes == number)
        reached_by = np.zeros(int(distinct[first : first + _WORD].max()) + 1, np.int64)
        reached_by[sources[asked]] = bits[asked]
        _spread(graph, reached_by, int(targets[asked].min()), monitor.signal)
        joined[asked] = reached_by[targets[asked]] & bits[asked] != 0
        monitor.advance()
    return joined


@kernel
def _spread(graph: Condensation, reached_by: Array, lowest_target: int, signal: Array) -> None:
    first, heads = graph
    arrow = first[len(reached_by)] - 1
    for tail in range(len(reached_by) - 1, lowest_target, -1):
        if tail & POLL_MASK == 0 and is_cancelled(signal):
            return
        sources, lowest_arrow = reached_by[tail], first[tail]
        while arrow >= lowest_arrow:
            reached_by[heads[arrow]] |= sources
            arrow -= 1
