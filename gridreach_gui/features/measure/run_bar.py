"""Start, Cancel and the progress of one measurement at a time."""

import threading
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.errors import Cancelled
from engine.estimates import estimate
from engine.grid import Grid
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.kernels import TIMED
from gridreach_gui.core.latest import Latest
from gridreach_gui.views.widgets import ThinProgress, choice_box, in_a_row, plain_label, push_button

Value = TypeVar("Value")

_DRAWING_MS = 30
_CANCELLED = "Cancelled."
_TIME_LIMITS = {"1 s": 1.0, "10 s": 10.0, "1 min": 60.0, "10 min": 600.0, "1 hour": 3600.0}


class Plan(NamedTuple):
    engines: list[str]  # those that a measurement will not leave out
    cost: Cost  # the hungriest one's memory; time is not warned of, since the user has set its limit


class RunBar(QWidget):
    """Its owner connects `start_button`, and says through `say` what to show between runs."""

    ended = Signal(str)  # with what the user should know about the run, or ""

    def __init__(self, jobs: Jobs, start_text: str, time_limit: str) -> None:
        super().__init__()
        self._jobs, self._latest = jobs, Latest(jobs)
        self.running = self._crowded = False
        self._may_start, self._message = True, ""
        self.start_button = push_button(start_text, role="primary")
        self.cancel_button = push_button("Cancel", self.cancel)
        self.limit = choice_box("Time limit", list(_TIME_LIMITS), time_limit)
        self.limit.setToolTip("A run that is expected to take longer is left out.")
        self.status, self.progress = plain_label(wrap=True), ThinProgress()
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress.setFixedWidth(120)
        controls = self.start_button, self.cancel_button, plain_label("Time limit", "muted"), self.limit
        self.row = in_a_row(*controls, self.progress, self.status, grows=self.status, spacing=8, margins=0)
        self.setLayout(self.row)
        jobs.changed.connect(self._notice_other_work)
        self._refresh()

    @property
    def time_limit(self) -> float:
        return _TIME_LIMITS[self.limit.currentText()]

    def start(
        self,
        work: Callable[[Monitor], Iterable[Value]],
        each: Callable[[Value], object],
        *,
        plan: Callable[[Monitor], Plan],
        kernels: Iterable[str] = (),
    ) -> None:
        """A worker calls `plan` first. The work pauses while a value is drawn, to keep its times true."""
        self.cancel()
        drawn, outcome = threading.Semaphore(0), _CANCELLED

        def paced(monitor: Monitor) -> Iterator[Value]:
            nonlocal outcome
            try:
                _wait_for(drawn, monitor)
                for value in work(monitor):
                    yield value
                    _wait_for(drawn, monitor)
            except Exception as error:
                outcome = _CANCELLED if isinstance(error, Cancelled) else "It failed."
                raise
            outcome = "Other work ran meanwhile, so times may be too long." if self._crowded else ""

        def deliver(value: Value) -> None:
            try:
                each(value)
            finally:
                self._resume_after_drawing(drawn)

        def end() -> None:
            self._end(outcome)

        def begin(planned: Plan) -> None:
            needed = dict.fromkeys([*kernels, *planned.engines, TIMED])
            self._latest.stream(paced, deliver, kernels=needed, cost=planned.cost, finished=end)
            self._resume_after_drawing(drawn)

        self._latest.start(plan, begin, kernels=("gadget",), finished=end)
        self.running, self._crowded = True, False
        self._notice_other_work()
        self.progress.follow(self._latest, self.status)
        self._refresh()

    def cancel(self) -> None:
        self._latest.cancel()
        self._end(_CANCELLED)

    def say(self, message: str, may_start: bool = True) -> None:
        self._message, self._may_start = message, may_start
        self._refresh()

    def _resume_after_drawing(self, drawn: threading.Semaphore) -> None:
        # The first timer fires once the caller is done, so that the second leaves time for painting.
        QTimer.singleShot(0, self, lambda: QTimer.singleShot(_DRAWING_MS, self, lambda: drawn.release()))

    def _notice_other_work(self) -> None:
        self._crowded |= sum(job.is_heavy and not job.cancelled for job in self._jobs.running) > 1

    def _end(self, remark: str) -> None:
        if self.running:
            self.running = False
            self.ended.emit(remark)
            self._refresh()

    def _refresh(self) -> None:
        self.start_button.setEnabled(self._may_start and not self.running)
        self.limit.setEnabled(not self.running)
        self.cancel_button.setEnabled(self.running)
        self.progress.setVisible(self.running)
        if not self.running:
            self.status.setText(self._message)


def plan_measuring(engines: Iterable[str], grid: Grid, time_limit: float, monitor: Monitor) -> Plan:
    costs = [estimate(engine, grid, monitor=monitor) for engine in engines]
    kept = [cost for cost in costs if not cost.refusal() and cost.seconds <= time_limit]
    most = max((cost.bytes for cost in kept), default=0)
    return Plan([cost.work for cost in kept], Cost("measuring", grid.bits.shape, 0, most, 0))


def _wait_for(drawn: threading.Semaphore, monitor: Monitor) -> None:
    while not drawn.acquire(timeout=0.02):
        monitor.check()
