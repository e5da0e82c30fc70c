"""The scaling plot's window. It blocks nothing, and keeps its runs when it is closed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QDialog

from engine.grid import Grid
from engine.scaling import Run, measure, read_csv, write_csv
from engine.wording import counted, sentence
from gridreach_gui.core import kernels
from gridreach_gui.core.prompts import Filters, reporting
from gridreach_gui.features.measure.run_bar import RunBar, plan_measuring
from gridreach_gui.features.measure.scaling_form import ScalingForm
from gridreach_gui.features.measure.scaling_plot import ScalingPlot, plot_picture, series_name
from gridreach_gui.graphics.pictures import FIGURE_FILTERS
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.prompts import DialogPrompts
from gridreach_gui.views.export.dialog import export_figure
from gridreach_gui.views.widgets import framed, in_a_column, plain_label, push_button

_CSV_FILTERS = [("CSV table", [".csv"])]


class ScalingDialog(QDialog):
    def __init__(self, host: Host) -> None:
        super().__init__(host.parent)
        self._appearance = host.appearance
        self.prompts = DialogPrompts(self, host.settings)
        self._host = host._replace(parent=self, prompts=self.prompts)
        self.runs: list[Run] = []
        self.setWindowTitle("Scaling plot")
        self.form, self.bar, self.plot = ScalingForm(), RunBar(host.jobs, "Measure", "10 s"), ScalingPlot()
        self.left_out = plain_label(role="muted", wrap=True)
        self.open_button = push_button("Open CSV…", self._open)
        self.csv_button = push_button("Export CSV…", lambda: self._export(_CSV_FILTERS, write_csv))
        self.picture_button = push_button(
            "Export picture…", lambda: self._export(FIGURE_FILTERS, self._write_picture)
        )
        for button in (self.open_button, self.csv_button, self.picture_button):
            self.bar.row.addWidget(button)
        card = framed(in_a_column(self.plot, margins=4), "card")
        parts = self.form, card, self.left_out, self.bar
        self.setLayout(in_a_column(*parts, grows=card, spacing=10, margins=(16, 14, 16, 14)))
        self.resize(1080, 700)
        self.bar.start_button.clicked.connect(self._start)
        self.bar.ended.connect(self._end)
        self.form.changed.connect(self._refresh)
        self.finished.connect(self.bar.cancel)
        host.appearance.changed.connect(self._refresh)
        self._remark = ""
        self._refresh()

    def _start(self) -> None:
        form, self.runs = self.form, []
        controls, engines = form.controls.isChecked(), form.engines()
        work = partial(measure, engines, form.family.currentText(), form.sides(), controls=controls)
        needed = (kernels.GENERATORS, *engines, *["strict"] * controls)
        side, limit = form.sides()[-1], self.bar.time_limit
        plan = partial(plan_measuring, engines, Grid(np.zeros((side, side), np.uint8)), limit)
        self.bar.start(partial(work, time_limit=limit), self._receive, kernels=needed, plan=plan)
        self._refresh()

    def _receive(self, run: Run) -> None:
        self.runs.append(run)
        self._refresh()

    def _end(self, remark: str) -> None:
        self._remark = f"{counted(sum(not run.left_out for run in self.runs), 'run')}. {remark}".strip()
        self._refresh()

    def _open(self) -> None:
        if paths := self.prompts.open_paths("Open measurements", _CSV_FILTERS):
            with reporting(self.prompts, "The measurements were not opened"):
                self.runs = [run for path in paths for run in read_csv(path)]
                self._end("")

    def _export(self, filters: Filters, write: Callable[[list[Run], Path], None]) -> None:
        if path := self.prompts.save_path("Export the measurements", filters, "scaling"):
            with reporting(self.prompts, "The measurements were not exported"):
                write(self.runs, path)
                self._remark = f"Exported {path.name}."
                self.bar.say(self._remark, may_start=bool(self.form.engines()))

    def _write_picture(self, runs: list[Run], path: Path) -> None:
        picture = plot_picture(runs)
        export_figure(self._host, path, lambda: picture)

    def _refresh(self) -> None:
        theme, running, chosen = self._appearance.theme, self.bar.running, bool(self.form.engines())
        self.form.follow(theme)
        self.plot.show_runs(self.runs, theme, self.form.sides() if running or not self.runs else ())
        self.bar.say(self._remark if chosen else "Choose an engine.", may_start=chosen)
        self.left_out.setText(_reasons(self.runs))
        self.left_out.setVisible(bool(self.left_out.text()))
        for widget in (self.form, self.open_button):
            widget.setEnabled(not running)
        for button in (self.csv_button, self.picture_button):
            button.setEnabled(bool(self.runs))


def _reasons(runs: list[Run]) -> str:
    """One line an engine: why its first run was left out. The CSV has every reason."""
    first = {series_name(run): run for run in reversed(runs) if run.left_out}
    return "\n".join(
        sentence(f"Left out from side {run.side}{f' ({name})' * (name != run.engine)}: {run.left_out}")
        for name, run in first.items()
    )
