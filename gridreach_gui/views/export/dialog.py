"""The one dialog through which a figure is exported."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QSlider

from engine.errors import Cancelled, GridError
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.wording import counted
from gridreach_gui.core.prompts import reporting
from gridreach_gui.graphics.pictures import FIGURE_FILTERS, Picture, as_png, picture_kind, write_picture
from gridreach_gui.model.progress import watched_by
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.dialogs.waiting import show_progress
from gridreach_gui.views.export.form import ExportForm
from gridreach_gui.views.export.page import PIXELS_A_CM
from gridreach_gui.views.export.preview import LivePreview, Previewed
from gridreach_gui.views.export.steps import write_steps
from gridreach_gui.views.export.subject import Pages, Subject
from gridreach_gui.views.guard import guarded

_SETTLING_MS = 15  # changes that come together are drawn once
_FAILED = "The figure was not exported"


class ExportDialog(Dialog):
    def __init__(self, host: Host, subjects: Sequence[Subject]) -> None:
        super().__init__(host, "Export a figure", "Export…")
        self.form, self.preview = ExportForm(subjects, host.settings), LivePreview(self, (), 340, 220)
        self.pager = QSlider(Qt.Orientation.Horizontal)
        self.pager.setAccessibleName("Step in the preview")
        self.preview.column.insertWidget(1, self.pager)
        self.copy = self.add_button("Cop&y as an image", self._copy, apart=True)
        self.copy.setAutoDefault(False)
        self.lay_out(self.form.beside(self.preview))
        self.resize(1000, 580)
        self._timer = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._timer.timeout.connect(self._show_preview)
        self.form.changed.connect(self.refresh)
        self.pager.valueChanged.connect(self.refresh)
        self.finished.connect(self._timer.stop)
        self.refresh()

    @property
    def is_current(self) -> bool:
        """Whether the preview shows the choices."""
        return not (self._timer.isActive() or self.preview.picture.is_stale)

    def refresh(self) -> None:
        self._timer.start()

    @guarded
    def accept(self) -> None:
        """Stays open until there is a file."""
        host, form = self.host, self.form
        self.accept_button.setFocus()  # which ends the typing of a number
        others = [] if form.subject.steps else FIGURE_FILTERS
        chosen = next(entry for entry in FIGURE_FILTERS if form.suffix in entry[1])
        filters = [chosen, *(entry for entry in others if entry is not chosen)]
        if not (path := host.prompts.save_path("Export a figure", filters, form.subject.stem)):
            return
        with reporting(host.prompts, _FAILED):
            (self._write_steps if form.subject.steps else self._write_one)(path)
            form.remember()
            super().accept()

    def _capture(self, vector: bool) -> Callable[[], Pages]:
        """The subject and the choices as they are now, for a worker to call."""
        return partial(self.form.subject.capture(), self.form.theme, self.form.page_layout, vector)

    def _show_preview(self) -> None:
        form, steps = self.form, self.form.steps
        with QSignalBlocker(self.pager):
            self.pager.setRange(steps[0], steps[-1])
        self.pager.setVisible(len(steps) > 1)
        pages, step, is_png = self._capture(vector=False), self.pager.value(), form.suffix == ".png"
        length = f"{counted(len(steps), 'page')} of " if form.subject.steps else ""

        def draw(_monitor: Monitor) -> Previewed:
            image = (picture := pages()(step)).image()
            size = f"{picture.width / PIXELS_A_CM:.1f} × {picture.height / PIXELS_A_CM:.1f} cm"
            return Previewed(image, length + size + f", {image.width()} × {image.height()} pixels" * is_png)

        self.preview.request(draw)

    def _copy(self) -> None:
        host, pages, step = self.host, self._capture(vector=False), self.pager.value()

        def draw(monitor: Monitor) -> tuple[QImage, bytes]:
            with watched_by(monitor):
                image = pages()(step).image()
            return image, as_png(image, monitor)  # or Qt would compress it on the window's thread, at a paste

        with reporting(host.prompts, "The figure was not copied"):
            image, png = host.jobs.wait_for("Copying", draw, kernels=(), cost=self.form.subject.page_cost)
            content = QMimeData()
            content.setImageData(image)
            content.setData("image/png", png)
            QGuiApplication.clipboard().setMimeData(content)
            self.form.remember()
            self.preview.remark.setText(f"Copied, as {image.width()} × {image.height()} pixels.")

    def _write_one(self, path: Path) -> None:
        pages = self._capture(vector=picture_kind(path) != ".png")
        export_figure(self.host, path, lambda: pages()(0), self.form.subject.page_cost)
        self.host.prompts.say(f"Exported {path.name}")

    def _write_steps(self, path: Path) -> None:
        """This can take minutes, so the user goes on working meanwhile."""
        if path.suffix.lower() != ".pdf":
            raise GridError(f"{path}: steps go into a PDF, so the name must end in .pdf")
        host, steps, title = self.host, self.form.steps, f"Exporting {path.name}"
        cost = self.form.subject.page_cost
        job = host.jobs.start(
            partial(write_steps, path, self._capture(vector=True), steps),
            lambda _: host.prompts.say(f"Exported {path.name}, with {counted(len(steps), 'page')}"),
            kernels=(),
            cost=cost._replace(
                work=f"drawing {counted(len(steps), 'page')}", seconds=cost.seconds * len(steps)
            ),
            failed=_FAILED,
            title=title,
        )
        if job.cancelled:  # the user declined its cost
            raise Cancelled
        if host.parent.parent():  # that window has no status bar
            show_progress(host.parent, title, job, modal=False)


def export_figure(host: Host, path: Path, draw: Callable[[], Picture], cost: Cost | None = None) -> None:
    """Draw and write on a worker, with progress and Cancel. Raises its GridError, or Cancelled."""

    def write(monitor: Monitor) -> str:
        with watched_by(monitor):
            picture = draw()
        return write_picture(path, picture, monitor)

    if remark := host.jobs.wait_for(f"Exporting {path.name}", write, kernels=(), cost=cost):
        host.prompts.error(f"{path.name} is written, but {remark}", "Keep the two files together")
