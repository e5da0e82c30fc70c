"""The status bar: work in progress, the cell under the pointer, the grid's size and the zoom."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStatusBar, QToolButton

from gridreach_gui.core import kernels
from gridreach_gui.core.jobs import Job, Jobs
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model import boxes
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.widgets import ThinProgress, plain_label

_ARROWS = "→↘↓↙←↖↑↗"


class Status(QStatusBar):
    def __init__(self, workspace: Workspace, jobs: Jobs, tools: ToolBox, camera: Camera) -> None:
        super().__init__()
        self._workspace = workspace
        self._jobs = jobs
        self._tools = tools
        self._camera = camera
        self.setSizeGripEnabled(False)
        self.activity, self.progress, self.stop = plain_label(), ThinProgress(), QToolButton()
        self.cell, self.extent, self.zoom = plain_label(), plain_label(), plain_label()
        self.progress.setFixedWidth(120)
        self.stop.setText("Cancel")
        self.stop.setStyleSheet("padding: 0 4px")
        self.stop.clicked.connect(self._cancel)
        for widget in (self.activity, self.progress, self.stop, self.cell, self.extent, self.zoom):
            self.addPermanentWidget(widget)
        for label, widest in ((self.cell, "8888, 8888  →↓←↑"), (self.zoom, "8888 cells a pixel")):
            label.setMinimumWidth(label.fontMetrics().horizontalAdvance(widest) + 14)
        self._poll = QTimer(self, interval=100)
        self._poll.timeout.connect(self._show_activity)
        jobs.changed.connect(self._follow_jobs)
        jobs.compiling.connect(self._show_activity)
        for signal in (tools.moved, camera.moved, workspace.changed):
            signal.connect(self._show_place)
        self._show_activity()

    def say(self, message: str) -> None:
        self.showMessage(message, 6000)

    def _job(self) -> Job | None:
        return next((job for job in self._jobs.running if job.title and not job.cancelled), None)

    def _cancel(self) -> None:
        if job := self._job():
            job.cancel()
        self._show_activity()

    def _follow_jobs(self) -> None:
        if not self._jobs.running:
            self._poll.stop()
            self._show_activity()
        elif not self._poll.isActive():
            self._poll.start()

    def _show_activity(self) -> None:
        job = self._job()
        fraction = kernels.fraction_compiled()
        if job:
            progress = job.monitor.progress()
            self.activity.setText(
                f"{progress.stage if progress.stage == kernels.COMPILING else job.title[:80]}…"
            )
            self.progress.show_fraction(progress.fraction)
        elif fraction is not None:
            self.activity.setText("Compiling kernels, just this once. Small grids are answered meanwhile.")
            self.progress.show_fraction(fraction)
        else:
            self.activity.clear()
        self.progress.setVisible(bool(self.activity.text()))
        self.stop.setVisible(job is not None)

    def _show_place(self) -> None:
        document, pointer = self._workspace.current, self._tools.pointer
        if pointer and pointer.inside:
            x, y = pointer.cell
            ways = "".join(arrow for bit, arrow in enumerate(_ARROWS) if document.grid.bits[y, x] >> bit & 1)
            self.cell.setText(f"{x},{y}  {ways}")
        else:
            self.cell.clear()
        extent = f"{document.grid.width} × {document.grid.height}"
        if document.selection:
            extent = "{} × {} of {}".format(*boxes.size(document.selection), extent)
        self.extent.setText(extent)
        scale = self._camera.view.scale
        self.zoom.setText(f"{scale:.3g} px a cell" if scale >= 1 else f"{1 / scale:.3g} cells a pixel")
