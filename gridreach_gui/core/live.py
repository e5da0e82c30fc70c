"""A value that is worked out again, off the window's thread, whenever the document in front changes."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from engine.errors import GridError
from engine.grid import Grid
from engine.monitor import Monitor
from gridreach_gui.core.jobs import Job, Jobs
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document

Value = TypeVar("Value")

_PAUSE_MS = 60  # after an edit, so that a stroke does not copy the grid at every step


class Live(QObject, Generic[Value]):
    """`inputs(document)` is all that the value depends on, or None while there is nothing to work out."""

    changed = Signal()

    def __init__(
        self,
        workspace: Workspace,
        jobs: Jobs,
        inputs: Callable[[Document], object],
        work: Callable[[Grid, Monitor], Value],
        kernels: Sequence[str],
    ) -> None:
        super().__init__(workspace)
        self._workspace, self._jobs = workspace, jobs
        self._inputs, self._work, self._kernels = inputs, work, kernels
        self._asked: tuple[Document, object] | None = None
        self._job: Job | None = None
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._start)
        self.active = False
        self.value: Value | None = None  # for the document in front, but perhaps out of date
        self.is_current = False
        self.error = ""
        workspace.changed.connect(self._follow)

    @property
    def busy(self) -> bool:
        return self._timer.isActive() or self._job is not None

    def set_active(self, active: bool) -> None:
        """Nothing is worked out while nobody looks."""
        self.active = active
        self._follow()

    def _follow(self) -> None:
        document = self._workspace.current
        inputs = self._inputs(document) if self.active else None
        asked = None if inputs is None else (document, inputs)
        if asked == self._asked:
            return
        if not (asked and self._asked and self._asked[0] is document):
            self.value = None
        self._asked, self.is_current, self.error = asked, False, ""
        if self._job:
            self._job.cancel()
        self._timer.start()
        self.changed.emit()

    def _start(self) -> None:
        if self._job:  # it was cancelled, and has not stopped yet
            self._timer.start()
        elif self._asked:
            grid = self._asked[0].snapshot()
            self._job = self._jobs.start(
                lambda monitor: self._work(grid, monitor),
                self._show,
                kernels=self._kernels,
                failed=self._fail,
                finished=self._finish,
            )

    def _show(self, value: Value) -> None:
        self.value, self.is_current = value, True
        self.changed.emit()

    def _fail(self, error: GridError) -> None:
        self.value, self.error = None, str(error)
        self.changed.emit()

    def _finish(self) -> None:
        self._job = None
