"""The one place that knows about threads."""

import gc
import sys
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Required, TypedDict, TypeVar, Unpack

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal

from engine.errors import Cancelled, GridError, NotEnoughMemory
from engine.paper.reach.kept.threads import spare_a_core
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.wording import capitalised, sentence
from gridreach_gui.core.kernels import go_on_compiling, is_compiling, provided, stop_compiling
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.model.events import Event
from gridreach_gui.model.messages import reword

Value = TypeVar("Value")

# The window's thread gives up the GIL at most calls into Qt or numpy, and waits this long to get it back.
_SWITCH_SECONDS = 0.0001
_UNSEEN_MS = 300  # of waiting, before the user is told


class JobOptions(TypedDict, total=False):
    kernels: Required[Collection[str]]  # all the compiled code that the work calls; see `core.kernels`
    title: str  # with one, the status bar shows the job, with progress and Cancel
    cost: Cost | None  # of work that grows with the grid: the user is warned first, or the work is refused
    failed: Callable[[GridError], object] | str  # a string is the heading of a message that shows the error
    finished: Callable[[], object] | None  # comes last, whatever happened


class Job:
    """Work on a thread. Once it is cancelled, nothing more of it is delivered but `finished`."""

    def __init__(self, title: str, has_kernels: bool) -> None:
        self.title = title
        self.is_heavy = bool(title) or has_kernels  # unlike a look at the disk, it can slow other work
        self.monitor = Monitor()
        self.cancelled = False
        self.crashed = False  # its work raised an exception
        self.ended = False
        self.ending: Event[[]] = Event()

    def cancel(self) -> None:
        self.cancelled = True
        self.monitor.cancel()


class Jobs(QObject):
    """Runs work that touches no widget. Every callback runs on the window's thread."""

    changed = Signal()  # a job started or ended
    awaited = Signal(str, Job)  # a title, and the slow job that `wait` is holding everything up for
    compiling = Signal()  # now and then while kernels are being compiled, and when that ends
    _posted = Signal()

    def __init__(self, prompts: Prompts, parent: QObject) -> None:
        super().__init__(parent)
        self._prompts = prompts
        self._threads: dict[Job, threading.Thread] = {}
        self._inbox: deque[Callable[[], None]] = deque()
        self._closed = False
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(self._tend)
        sys.setswitchinterval(_SWITCH_SECONDS)

    @property
    def running(self) -> list[Job]:
        return list(self._threads)

    def start(
        self, work: Callable[[Monitor], Value], done: Callable[[Value], object], **options: Unpack[JobOptions]
    ) -> Job:
        """Run `work(monitor)` on a thread, and then `done(value)`, or `failed(error)` for a GridError.

        Any other exception is raised on the window's thread.
        """
        return self.stream(lambda monitor: [work(monitor)], done, **options)

    def stream(
        self,
        work: Callable[[Monitor], Iterable[Value]],
        each: Callable[[Value], object],
        **options: Unpack[JobOptions],
    ) -> Job:
        """Like `start`, for work that yields values as it goes."""
        job = Job(options.get("title", ""), bool(options["kernels"]))
        failed, finished = options.get("failed", "That did not work"), options.get("finished")
        cost = options.get("cost")
        refusal = cost and cost.refusal()
        if self._closed or not (refusal or self.is_agreed(cost)):
            job.cancel()
        if self._closed:
            job.ended = True
            return job

        def run() -> None:
            spare_a_core()
            try:
                job.monitor.check()
                if refusal:
                    raise NotEnoughMemory(refusal)
                with provided(options["kernels"], job.monitor):
                    for value in work(job.monitor):
                        self._post(partial(_unless_cancelled, job, each, value))
                        job.monitor.check()
            except Cancelled:
                pass
            except Exception as error:
                job.crashed = True
                self._post(partial(_unless_cancelled, job, partial(self._report, failed), error))
            self._post(partial(self._finish, job, finished))

        # A collection on a worker could destroy a Qt object there, so only this thread collects meanwhile.
        gc.disable()
        if not self._collector.isActive():
            self._collector.start()
        self._threads[job] = threading.Thread(target=run, name=f"gridreach job {job.title}".strip())
        self._threads[job].start()
        self.changed.emit()
        return job

    def is_agreed(self, cost: Cost | None) -> bool:
        """Whether the work may start. If it is long or large, the user is asked."""
        if not (warning := cost and cost.warning()):
            return True
        message = f"{sentence(capitalised(warning))}\n\nYou can cancel at any time."
        return self._prompts.choose("This is a large job", message, "Go on") == "Go on"

    def wait_for(
        self,
        title: str,
        work: Callable[[Monitor], Value],
        *,
        kernels: Collection[str],
        cost: Cost | None = None,
    ) -> Value:
        """For work whose outcome is needed before going on. Raises its GridError, or Cancelled."""
        values: list[Value] = []
        errors: list[GridError] = []
        self.wait(title, self.start(work, values.append, kernels=kernels, cost=cost, failed=errors.append))
        if errors:
            raise errors[0]
        if not values:
            raise Cancelled
        return values[0]

    def wait(self, title: str, job: Job) -> None:
        """Until the job has ended. The window paints meanwhile, but the user can only cancel."""
        loop, timer = QEventLoop(), QTimer(interval=_UNSEEN_MS)
        job.ending.connect(loop.quit)
        timer.timeout.connect(loop.quit)
        timer.start()
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if not job.ended:
            self.awaited.emit(title, job)
        while not job.ended:
            loop.exec()
        timer.stop()
        job.ending.disconnect(loop.quit)

    def shut_down(self) -> None:
        """Cancel everything, wait for it, and take no more."""
        self._closed = True
        for job in self._threads:
            job.cancel()
        for job, thread in self._threads.items():
            thread.join()
            job.ended = True
        stop_compiling()
        self._threads.clear()
        self._inbox.clear()
        self._resume_collection()

    def _post(self, delivery: Callable[[], None]) -> None:
        self._inbox.append(delivery)
        self._posted.emit()

    def _deliver(self) -> None:
        if self._inbox:
            self._inbox.popleft()()

    def _report(self, failed: Callable[[GridError], object] | str, error: Exception) -> None:
        if isinstance(error, MemoryError) and not isinstance(error, GridError):
            error = GridError("there is not enough memory for this")
        if not isinstance(error, GridError):
            raise error
        reword(error)
        if isinstance(failed, str):
            self._prompts.error(str(error), failed)
        else:
            failed(error)

    def _finish(self, job: Job, finished: Callable[[], object] | None) -> None:
        self._threads.pop(job).join()
        job.ended = True
        job.ending.emit()
        if not self._threads and not is_compiling():
            self._resume_collection()
        if finished:
            finished()
        self.changed.emit()

    def _tend(self) -> None:
        """The compiler has threads too, and outlasts the job that asked for it."""
        gc.collect(1)
        if is_compiling():
            go_on_compiling()
            self.compiling.emit()
        if not self._threads and not is_compiling():
            self._resume_collection()

    def _resume_collection(self) -> None:
        self._collector.stop()
        if not any(thread.name.startswith("gridreach job") for thread in threading.enumerate()):
            gc.enable()


def _unless_cancelled(job: Job, callback: Callable[[Value], object], value: Value) -> None:
    if not job.cancelled:
        callback(value)
