"""Keeping the wanted derived values of the tab in front up to date."""

import operator
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from engine.errors import GridError
from engine.runtime.cost import Cost
from engine.wording import capitalised, sentence
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.latest import Latest
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.derived import Derived, Known, Value
from gridreach_gui.model.document import Document


@dataclass
class _Attempt:
    document: Document
    inputs: tuple[Any, ...]
    started: bool = False
    problem: str = ""  # why no value is coming. It is not tried again unasked


class Deriver(QObject):
    """Work that is long or large starts only once the user has agreed to it, for that tab and size."""

    changed = Signal()  # a value arrived, went out of date or failed, or what is wanted changed

    def __init__(self, workspace: Workspace, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._jobs = jobs
        self._wishes: dict[object, tuple[Derived[Any], ...]] = {}  # by who wants them
        self._attempts: dict[Derived[Any], _Attempt] = {}  # one for each wanted value that is missing
        self._workers: dict[Derived[Any], Latest] = defaultdict(lambda: Latest(jobs))
        self._just_asked_for: set[Derived[Any]] = set()  # only these may put a question to the user
        self._agreed: set[tuple[str, Cost]] = set()  # with the tab's key
        self.however_costly = False  # for a run with nobody to ask
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._start_all)
        workspace.changed.connect(self.review)

    @property
    def wanted(self) -> list[Derived[Any]]:
        return list(dict.fromkeys(derived for wish in self._wishes.values() for derived in wish))

    @property
    def idle(self) -> bool:
        """Whether every wanted value is there, or will not come."""
        return all(attempt.problem for attempt in self._attempts.values())

    def current(self, derived: Derived[Value]) -> Value | None:
        return self._workspace.current.basis().current(derived)

    def shown(self, derived: Derived[Value]) -> Value | None:
        return self._workspace.current.basis().shown(derived)

    def problem(self, *values: Derived[Any]) -> str:
        """A sentence on why one of these is not coming, or else nothing."""
        problems = (self._attempts[derived].problem for derived in values if derived in self._attempts)
        return next(filter(None, problems), "")

    def follow(self, derived: Derived[Any], refresh: Callable[[], object]) -> None:
        """Call `refresh` whenever `current`, `shown` or `problem` changes for this value."""
        last: tuple[object, ...] = (None, None, None)

        def compare() -> None:
            nonlocal last
            before, last = last, (self.current(derived), self.shown(derived), self.problem(derived) or None)
            if any(map(operator.is_not, before, last)):
                refresh()

        self.changed.connect(compare)
        self._workspace.changed.connect(compare)

    def want(self, who: object, *values: Derived[Any]) -> None:
        """Say all that `who` shows now. Nothing is worked out while nobody wants it."""
        self._just_asked_for.update(set(values).difference(self.wanted))
        self._wishes[who] = values
        self.review()
        self.changed.emit()

    def wait_for(self, derived: Derived[Value]) -> Value | None:
        """The current value, for a command that needs it to go on. None if it was cancelled or failed."""
        if self.problem(derived):
            del self._attempts[derived]
        self.want(self.wait_for, derived)
        self._just_asked_for.add(derived)
        self._start_all()
        while derived in self._attempts and (job := self._workers[derived].running) and not job.ended:
            self._jobs.wait(derived.title, job)
        self.want(self.wait_for)
        return self.current(derived)

    def retry(self) -> None:
        """Try again whatever was cancelled, failed or was held back for its cost."""
        self._attempts = {derived: one for derived, one in self._attempts.items() if not one.problem}
        self._just_asked_for.update(self.wanted)
        self.review()

    def cancel(self) -> None:
        for derived, attempt in self._attempts.items():
            self._workers[derived].cancel()
            attempt.problem = attempt.problem or "Cancelled."
        self.changed.emit()

    def review(self) -> None:
        """Call when inputs may have changed. Each change to the workspace does so by itself."""
        document, wanted, before = self._workspace.current, self.wanted, self._attempts
        basis, self._attempts = document.basis(), {}
        for derived in wanted:
            if inputs := basis.missing_inputs(derived):
                old = before.get(derived)
                still_due = old and (old.document, old.inputs) == (document, inputs)
                self._attempts[derived] = old if old and still_due else _Attempt(document, inputs)
        for derived, old in before.items():
            if self._attempts.get(derived) is not old:
                self._workers[derived].cancel()
        for derived in basis.known.keys() - wanted:
            if basis.current(derived) is None:
                document.keep(derived, None)
        if not self.idle or self._just_asked_for:
            self._soon.start()
        if [*map(id, before.values())] != [*map(id, self._attempts.values())]:
            self.changed.emit()

    def _start_all(self) -> None:
        may_ask, self._just_asked_for = self._just_asked_for, set()
        for derived, attempt in list(self._attempts.items()):
            if not (attempt.started or attempt.problem):
                attempt.started = True
                if objection := self._objection(derived, attempt, derived in may_ask):
                    self._stop(attempt, objection)
                elif self._attempts.get(derived) is attempt:  # the grid may change while the user is asked
                    self._start(derived, attempt)

    def _objection(self, derived: Derived[Any], attempt: _Attempt, may_ask: bool) -> str:
        document = attempt.document
        if derived.cost_of_inputs:
            cost = derived.cost_of_inputs(*attempt.inputs)
        elif derived.cost:
            cost = derived.cost(document.grid.bits.shape)
        else:
            return ""
        if refusal := cost.refusal():
            return sentence(capitalised(refusal))
        if self.however_costly or (document.key, cost) in self._agreed or not (warning := cost.warning()):
            return ""
        if may_ask and self._jobs.is_agreed(cost):
            self._agreed.add((document.key, cost))
            return ""
        return f"{sentence(capitalised(warning))} Press Solve to choose."

    def _start(self, derived: Derived[Any], attempt: _Attempt) -> None:
        shape = attempt.document.grid.bits.shape

        def keep(value: object) -> None:
            attempt.document.keep(derived, Known(attempt.inputs, shape, value))
            self.review()

        def fail(error: GridError) -> None:
            self._stop(attempt, sentence(str(error)))

        def finish() -> None:
            if not attempt.problem:  # which nobody reads if the value came, or went out of date
                self._stop(attempt, "The engine failed." if self._workers[derived].crashed else "Cancelled.")

        self._workers[derived].start(
            partial(derived.work, *attempt.inputs),
            keep,
            kernels=derived.kernels,
            title=derived.title,
            failed=fail,
            finished=finish,
        )

    def _stop(self, attempt: _Attempt, problem: str) -> None:
        attempt.problem = problem
        self.changed.emit()
