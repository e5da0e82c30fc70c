"""One solve's work, on the worker."""

import math
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

from engine.errors import GridError
from engine.estimates import estimate, suited_engine
from engine.runtime.jit import is_uncompiled
from engine.runtime.monitor import Monitor
from gridreach_gui.core import kernels
from gridreach_gui.core.solving.mirror import Mirror
from gridreach_gui.model.answer import Answer, Question
from gridreach_gui.model.derived import Basis, Derived, Known

_QUICK_CELLS = 300_000  # up to here, values that are marked `with_verdict` come with it
_UNCOMPILED_CELLS = 20_000  # a larger grid waits for the compiler before its solve is timed


class TooLong(NamedTuple):
    """The run was not started."""

    warning: str
    suited: str  # the engine to offer instead


class Solved(NamedTuple):
    answer: Answer
    values: dict[Derived[Any], Known]


class SolveWork:
    """Made on the window's thread, and called on the worker."""

    def __init__(
        self, basis: Basis, question: Question, mirror: Mirror, wanted: list[Derived[Any]], however_long: bool
    ) -> None:
        self._basis, self._question, self._mirror, self._however_long = basis, question, mirror, however_long
        cells = math.prod(basis.arrows.shape)
        self._values = [
            derived
            for derived in wanted
            if derived.with_verdict and cells <= _QUICK_CELLS and all(map(kernels.is_ready, derived.kernels))
        ]
        waits = [kernels.TIMED] if cells > _UNCOMPILED_CELLS else []
        self.kernels = [question.engine, *waits, *(name for one in self._values for name in one.kernels)]

    def __call__(self, monitor: Monitor) -> Solved | TooLong:
        with self._mirror.caught_up():
            return self._objection(monitor) or self._add_values(self._solve(monitor), monitor)

    def _objection(self, monitor: Monitor) -> TooLong | None:
        grid = self._mirror.grid
        assert grid
        if self._mirror.has_solved(self._question):
            return None  # a Solver redoes only what has changed
        cost = estimate(self._question.engine, grid, self._question.block_size, monitor)
        if reason := cost.refusal():
            raise GridError(reason)
        caution = None if self._however_long else cost.warning()
        return TooLong(caution, suited_engine(grid)) if caution else None

    def _solve(self, monitor: Monitor) -> Answer:
        is_slow = is_uncompiled()
        answer = Answer(self._question, self._mirror.solve(self._question, monitor), self._basis.arrows)
        if self._question.engine == "gadget" and self._mirror.solver:
            answer.tour, answer.draw_overlay = self._mirror.solver.last_tour, self._mirror.overlay
        if is_slow:
            answer.result.stats["uncompiled"] = True
        return answer

    def _add_values(self, answer: Answer, monitor: Monitor) -> Solved:
        basis, found = replace(self._basis, answer=answer), {}
        monitor = copy(monitor)  # it shares the cancel, but a search's meter must not pass for the engine's
        for derived in self._values:
            if inputs := basis.missing_inputs(derived):
                known = Known(inputs, basis.arrows.shape, derived.work(*inputs, monitor))
                basis.known[derived] = found[derived] = known
        return Solved(answer, found)
