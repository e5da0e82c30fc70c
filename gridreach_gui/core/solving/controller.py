"""Deciding when to solve. One job runs at a time, and always on the newest question."""

import time
from dataclasses import dataclass, replace
from enum import Enum, auto

from PySide6.QtCore import QObject, QSettings, QTimer, Signal

from engine.errors import GridError
from engine.runtime.monitor import Monitor
from engine.wording import sentence
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.latest import Latest
from gridreach_gui.core.solving.mirror import Mirror
from gridreach_gui.core.solving.work import Solved, SolveWork, TooLong
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.answer import Question
from gridreach_gui.model.document import Document

_GRACE_MS = 45


class State(Enum):
    """Of the question in front."""

    UNASKED = auto()  # s or t is missing
    WAITING = auto()  # for Solve, since live solving is off
    SOLVING = auto()  # a verdict is on its way
    ANSWERED = auto()
    HALTED = auto()  # cancelled, refused or failed, and not to be tried again unasked


@dataclass
class _Attempt:
    """What has become of a question since it came to the front, or since Solve was last pressed."""

    document: Document
    question: Question | None
    ordered: bool = False  # Solve was pressed
    however_long: bool = False
    started: bool = False
    problem: str = ""  # why no verdict is coming


class Solving(QObject):
    changed = Signal()  # a job started, delivered or ended
    long_run = Signal(object)  # Solve was pressed, and the run is TooLong to start unconfirmed

    def __init__(
        self, workspace: Workspace, jobs: Jobs, deriver: Deriver, settings: QSettings, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._worker = Latest(jobs)
        self._deriver = deriver
        self._settings = settings
        self.live = bool(settings.value("live", True, bool))
        self._mirrors: dict[Document, Mirror] = {}
        self._attempt = _Attempt(workspace.current, None)  # read it through `_in_front`
        self._soon = QTimer(self, singleShot=True, interval=1000)  # until `wake`
        self._soon.timeout.connect(self._start)
        self._started_at = 0.0
        self._answered_quickly: Document | None = None
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._grace.timeout.connect(self.changed)
        workspace.changed.connect(self.review)
        workspace.closed.connect(self._forget)

    @property
    def state(self) -> State:
        attempt = self._in_front()
        if attempt.question is None:
            return State.UNASKED
        if attempt.problem:
            return State.HALTED
        if attempt.document.answer:
            return State.ANSWERED
        return State.SOLVING if self.live or attempt.ordered else State.WAITING

    @property
    def pending(self) -> bool:
        return self.state is State.SOLVING

    @property
    def idle(self) -> bool:
        return not (self._worker.busy or self.pending)

    @property
    def imminent(self) -> bool:
        """Whether a verdict is due within a frame or two. Painting waits for it, so that nothing blinks."""
        return self._grace.isActive() and self.pending

    @property
    def monitor(self) -> Monitor | None:
        """The monitor of the solve that the current document is waiting for."""
        return self._worker.job.monitor if self._worker.job and self.pending else None

    @property
    def why_halted(self) -> str:
        return self._in_front().problem

    def wake(self) -> None:
        """Call after the first paint, which loading numba would hold up."""
        self._soon.start(0)

    def solve(self, however_long: bool = False) -> None:
        document = self._workspace.current
        if document.question:
            self._attempt = _Attempt(document, document.question, ordered=True, however_long=however_long)
            if document.answer:
                document.set_answer(None)
            self.review()

    def cancel(self) -> None:
        """Stop the solve, and whatever is being derived."""
        self._worker.cancel()
        self._deriver.cancel()
        if self.pending:
            self._stop("Cancelled.")

    def set_live(self, live: bool) -> None:
        self.live, self._in_front().problem = live, ""
        self._settings.setValue("live", live)
        self.review()

    def review(self) -> None:
        """Drop work that is out of date, and start what is wanted once this event is over."""
        if not self._in_front().started:
            self._worker.cancel()
        if not self.pending:
            self._grace.stop()
        elif self._answered_quickly is self._workspace.current:
            self._answered_quickly = None
            self._grace.start()
        self._soon.start()
        self.changed.emit()

    def _in_front(self) -> _Attempt:
        """The attempt at the question that is in front now."""
        document = self._workspace.current
        if (self._attempt.document, self._attempt.question) != (document, document.question):
            self._attempt = _Attempt(document, document.question)
        return self._attempt

    def _stop(self, reason: str) -> None:
        self._attempt = replace(self._in_front(), ordered=False, however_long=False, problem=reason)
        self.changed.emit()

    def _forget(self, document: Document) -> None:
        self._mirrors.pop(document, None)
        if self._answered_quickly is document:
            self._answered_quickly = None

    def _start(self) -> None:
        attempt = self._in_front()
        document, question = attempt.document, attempt.question
        if self._worker.busy or question is None or not self.pending:
            return
        attempt.started = True
        if document not in self._mirrors:
            self._mirrors[document] = Mirror(document.grid)
            document.arrows_changed.connect(self._mirrors[document].touch)
        work = SolveWork(
            document.basis(), question, self._mirrors[document], self._deriver.wanted, attempt.however_long
        )
        self._started_at = time.perf_counter()
        self._worker.start(
            work, self._receive, kernels=work.kernels, failed=self._fail, finished=self._finish
        )
        self.changed.emit()

    def _receive(self, outcome: Solved | TooLong) -> None:
        document = self._workspace.current  # any change to it would have cancelled the job
        ordered = self._in_front().ordered
        if isinstance(outcome, TooLong):
            self._stop(f"{sentence(outcome.warning)} Press Solve to choose.")
            if ordered:
                self.long_run.emit(outcome)
            return
        quick = time.perf_counter() - self._started_at < _GRACE_MS / 1000
        self._answered_quickly = document if quick else None
        for derived, known in outcome.values.items():
            document.keep(derived, known)
        document.set_answer(outcome.answer)
        if ordered:
            self._deriver.retry()

    def _fail(self, error: GridError) -> None:
        self._stop(sentence(str(error)))

    def _finish(self) -> None:
        if self._worker.crashed and self.pending:
            self._stop("The engine failed.")
        self.review()
