"""Cancelling at a chosen point of the work, with no second thread to race against."""

from contextlib import contextmanager

import pytest

from engine import Cancelled, Monitor


class _Cancelling(Monitor):
    def __init__(self, is_due):
        super().__init__()
        self._is_due = is_due

    def check(self):
        super().check()
        if self._is_due(self.progress()):
            self.cancel()


@contextmanager
def cancelled_when(is_due):
    """Gives a monitor that is cancelled just after a check at which `is_due(progress)`.

    So the next kernel runs on a cancelled job, and has to notice that itself. The block must raise Cancelled.
    """
    with pytest.raises(Cancelled):
        yield _Cancelling(is_due)


def assert_stops_early(work, stage):
    """`work(monitor)`, cancelled as `stage` begins, does under a tenth of its usual work there."""
    whole = _Measuring(stage)
    work(whole)
    with cancelled_when(
        lambda progress: progress.stage == stage and progress.fraction is not None
    ) as monitor:
        work(monitor)
    assert monitor.progress().stage == stage
    assert monitor.progress().fraction < whole.fraction() / 10


class _Measuring(Monitor):
    """Remembers how far one stage got."""

    def __init__(self, stage):
        super().__init__()
        self._measured, self._fraction = stage, 0

    def fraction(self):
        progress = self.progress()
        return (progress.fraction or 0) if progress.stage == self._measured else self._fraction

    def begin(self, stage, total=0):
        self._fraction = self.fraction()
        super().begin(stage, total)
