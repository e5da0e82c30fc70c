"""The newest request wins: background work of which only the last outcome matters."""

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar, Unpack

from engine.runtime.monitor import Monitor
from gridreach_gui.core.jobs import Job, JobOptions, Jobs

Value = TypeVar("Value")


class Latest:
    """Runs one job at a time. A request cancels the one before it, and starts once that has stopped.

    Nothing more of the older request is delivered, not even its `finished`. So requests may come as fast as
    the user types, and their work may share data without a lock.
    """

    def __init__(self, jobs: Jobs) -> None:
        self._jobs = jobs
        self.running: Job | None = None  # which may be an older request's, on its way out
        self._waiting: Callable[[], None] | None = None
        self.crashed = False  # the last job to end raised an exception before any cancel

    @property
    def busy(self) -> bool:
        return self.running is not None

    @property
    def job(self) -> Job | None:
        """That of the newest request, from its start until it ends or is cancelled."""
        return self.running if self.running and not self.running.cancelled else None

    def start(
        self, work: Callable[[Monitor], Value], done: Callable[[Value], object], **options: Unpack[JobOptions]
    ) -> None:
        """As `Jobs.start`."""
        self.stream(lambda monitor: [work(monitor)], done, **options)

    def stream(
        self,
        work: Callable[[Monitor], Iterable[Value]],
        each: Callable[[Value], object],
        **options: Unpack[JobOptions],
    ) -> None:
        """As `Jobs.stream`."""
        options["finished"] = partial(self._finish, options.get("finished"))

        def begin() -> None:
            job = self._jobs.stream(work, each, **options)
            self.running = None if job.ended else job

        if self.running:
            self.running.cancel()
            self._waiting = begin
        else:
            begin()

    def wait_for(self, title: str, work: Callable[[Monitor], object]) -> None:
        """As `Jobs.wait_for`, for work without kernels. It starts once the request before it has stopped."""

        def afterwards(monitor: Monitor) -> None:
            while self.busy:
                time.sleep(0.005)
            work(monitor)

        self.cancel()
        self._jobs.wait_for(title, afterwards, kernels=())

    def cancel(self) -> None:
        """Drop every request. If a job was running, its `finished` still comes."""
        self._waiting = None
        if self.running:
            self.running.cancel()

    def _finish(self, finished: Callable[[], object] | None) -> None:
        self.crashed = bool(self.job and self.job.crashed)
        self.running, waiting, self._waiting = None, self._waiting, None
        if waiting:
            waiting()
        elif finished:
            finished()
