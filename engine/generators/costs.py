"""What generating a grid costs, known before it starts."""

from engine.runtime.cost import Cost

# Nanoseconds and bytes for each cell, of the kinds that differ from the usual.
_A_CELL = {
    "puzzle": (300, 13),
    "graded": (600, 44),
    **dict.fromkeys(("hilbert", "peaks", "contours"), (150, 11)),
    **dict.fromkeys(("open", "spiral", "serpentine", "rings"), (5, 1)),
}
_USUAL = 50, 4
# These kinds try many grids while that is cheap: for so many seconds at least, for each cell, and at most.
_TRYING = {"puzzle": (0.015, 1e-5, 0.5), "graded": (0.003, 2.5e-6, 0.15)}


def generating_cost(kind: str, shape: tuple[int, ...]) -> Cost:
    cost = Cost.per_cell("generating", shape, *_A_CELL.get(kind, _USUAL))
    least, a_cell, most = _TRYING.get(kind, (0, 0, 0))
    return cost._replace(seconds=max(cost.seconds, min(least + a_cell * shape[0] * shape[1], most)))
