"""The run of the `gadget` engine that the walkthrough explains.

It has a document of its own, so it is there whichever engine the tab uses, and with live solving off.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

import engine
from engine.arrays import Array
from engine.compare import Row
from engine.errors import GridError
from engine.estimates import estimate, left_out_reason
from engine.grid import Box, Cell, Grid
from engine.paper.overlay import RIM
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.runtime.query import Result
from engine.wording import rough_duration
from gridreach_gui.core.kernels import ANALYSIS, OVERLAY
from gridreach_gui.core.values.answer import REGIONS, REPAIR, ROUTE, Regions
from gridreach_gui.core.values.gadgets import GADGETS, PLANES, SIDES, TOUR, next_batch
from gridreach_gui.features.walkthrough.specimen import Specimen, middle_cell, pick_specimen
from gridreach_gui.model.answer import Answer, Arrows
from gridreach_gui.model.derived import Basis, Derived, Known, Value
from gridreach_gui.model.document import Document
from gridreach_gui.model.gadget_map import GadgetMap

_PATIENCE = 60.0  # seconds; a run that could take longer is not started


@dataclass(frozen=True, eq=False)
class Groundwork:
    solved: Document  # with its answer, and every derived value that the layers need
    source: Cell
    target: Cell
    stand_ins: tuple[str, ...]  # which of "s" and "t" the tab lacks, so that they were chosen here
    result: Result
    gadgets: GadgetMap
    regions: Regions
    marked: Cell  # a cell amid those that s reaches
    token_cells: Array | None  # for a no, the rim cells that tokens came to, unless too many to record
    specimen: Specimen

    def value(self, derived: Derived[Value]) -> Value | None:
        return self.solved.basis().current(derived)


@dataclass(frozen=True)
class Watched:
    """The block that the user is looking at, to be shown again after an edit. It outdates no value."""

    box: Box | None = field(compare=False)


Inputs = tuple[Arrows, Cell | None, Cell | None, int | None, Watched]  # with s, t and the block size


def groundwork_from(inputs: Callable[[Basis], Inputs]) -> Derived[Groundwork]:
    cost = partial(Cost.per_cell, "preparing the tour", nanoseconds=300, size=16)
    return Derived("Preparing the tour", inputs, _lay_groundwork, ("gadget", OVERLAY, ANALYSIS), cost)


def _lay_groundwork(
    arrows: Arrows,
    source: Cell | None,
    target: Cell | None,
    block_size: int | None,
    watched: Watched,
    monitor: Monitor,
) -> Groundwork:
    if reason := _objection(Grid(arrows.live), block_size, monitor):
        raise GridError(f"The tour cannot use this grid: {reason}. File ▸ Examples has grids that suit it")
    stand_ins = tuple(name for name, end in (("s", source), ("t", target)) if end is None)
    grid = arrows.copy()
    source, target = _ends(grid, source, target, monitor)
    solved = Document(replace(grid, source=source, target=target))
    solved.configure("gadget", block_size)
    assert solved.question
    solver = engine.Solver(solved.grid, block_size)
    result, overlay = solver.solve(source, target, monitor=monitor), solver.overlay(monitor)
    answer = Answer(solved.question, result, solved.basis().arrows, lambda *_: overlay, solver.last_tour)
    solved.set_answer(answer)
    values: tuple[Derived[Any], ...] = (GADGETS, SIDES, TOUR, ROUTE, REGIONS, REPAIR)
    for derived in values:
        if inputs := solved.basis().missing_inputs(derived):
            solved.keep(derived, Known(inputs, arrows.shape, derived.work(*inputs, monitor)))
    gadgets = solved.basis().current(GADGETS)
    assert gadgets
    regions = solved.basis().current(REGIONS) or REGIONS.work(answer, monitor)
    return Groundwork(
        solved,
        source,
        target,
        stand_ins,
        result,
        gadgets,
        regions,
        middle_cell(regions.reached.window(0, solved.bounds)),
        None if result.reachable else _token_cells(solved.grid, source, target, block_size, result, monitor),
        pick_specimen(solved.grid, gadgets, solver.last_tour, watched.box, monitor),
    )


def _objection(grid: Grid, block_size: int | None, monitor: Monitor) -> str | None:
    cost = estimate("gadget", grid, block_size, monitor)
    too_long = f"gadget could need {rough_duration(cost.seconds)} for it"
    return too_long if cost.seconds > _PATIENCE else cost.refusal()


def _ends(grid: Grid, source: Cell | None, target: Cell | None, monitor: Monitor) -> tuple[Cell, Cell]:
    """A missing end is put far along the arrows from the other, or failing that in a corner."""
    corners = (0, 0), (grid.width - 1, grid.height - 1)
    if not (source or target):
        tries = [*corners, *((grid.width * k // 4, grid.height * k // 4) for k in (1, 2, 3))]
        y, x = divmod(int((grid.bits != 0).argmax()), grid.width)
        source = max([(x, y), *tries], key=lambda cell: _farthest(grid, cell, monitor)[0])
    known = source or target
    assert known
    other = _farthest(grid, known, monitor, backward=source is None)[1]
    if other == known:
        other = corners[known != corners[1]]
    return source or other, target or other


def _farthest(grid: Grid, cell: Cell, monitor: Monitor, backward: bool = False) -> tuple[int, Cell]:
    """How many cells this one reaches, and the farther of the first and the last of them."""
    from engine.analysis import region  # on a worker, because it loads numba

    reached = region(grid, cell, backward, monitor).ravel()
    extremes = int(reached.argmax()), len(reached) - 1 - int(reached[::-1].argmax())
    cells = [(index % grid.width, index // grid.width) for index in extremes]
    far = max(cells, key=lambda other: abs(other[0] - cell[0]) + abs(other[1] - cell[1]))
    return int(np.count_nonzero(reached)), far


def _token_cells(
    grid: Grid, source: Cell, target: Cell, block_size: int | None, result: Result, monitor: Monitor
) -> Array | None:
    from engine.trace.search import MOST_VERTICES, trace_search

    if result.stats["gadget_vertices"] > MOST_VERTICES:
        return None
    search = trace_search(grid, source, target, block_size, monitor)
    has_token = np.zeros(len(search.home), bool)
    for risen in (search.starts, *(visit.risen for visit in search.visits)):
        has_token[risen] = True
    return None if search.left_out else search.overlay.positions[has_token & (search.overlay.kinds == RIM)]


def planes_in_view(groundwork: Derived[Groundwork]) -> Derived[list[int]]:
    """Draws the walkthrough's gadgets as they come into view, as PLANES does for the tab's own."""

    def inputs(basis: Basis) -> tuple[GadgetMap, Arrows, list[int]] | None:
        work = basis.current(groundwork)
        return next_batch(work.gadgets, basis.arrows, work.gadgets.in_view) if work else None

    return Derived(PLANES.title, inputs, PLANES.work, PLANES.kernels)


def measurement(name: str, groundwork: Derived[Groundwork]) -> Derived[Row]:
    """One engine's peak memory for the walkthrough's question, measured as Compare does."""

    def inputs(basis: Basis) -> tuple[Groundwork] | None:
        return (work,) if (work := basis.current(groundwork)) else None

    kernels = [name, "gadget"] if name == "strict" else [name]  # its estimate may count the blocks
    return Derived(f"Measuring {name}", inputs, partial(_measure, name), kernels)


def _measure(name: str, work: Groundwork, monitor: Monitor) -> Row:
    if reason := left_out_reason(estimate(name, work.solved.grid, monitor=monitor), _PATIENCE):
        return Row(name, left_out=reason)
    result = engine.solve(work.solved.grid, work.source, work.target, name, monitor=monitor)
    return Row(name, result.reachable, result.stats["seconds"], result.stats["workspace_bytes"])
