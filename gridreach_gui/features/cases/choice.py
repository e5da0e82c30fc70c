"""Choosing cases: which tabs' questions, how many random ones, and the folder that holds them."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QFileDialog, QFormLayout, QSpinBox

from engine.cases.case import MAX_CASE_CELLS, MAX_CASES, MAX_SUITE_CELLS
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.core import kernels
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.prompts import run_dialog
from gridreach_gui.views.widgets import in_a_row, plain_label

if TYPE_CHECKING:
    from engine.cases.suite import Suite

KERNELS = "bfs", kernels.ANALYSIS
_SECONDS_A_CELL = 2e-7  # of each case
THIS_TAB, ALL_TABS = "This tab", "All open tabs"


class CaseChoice:
    """Two rows that this adds to a form: the tabs to take cases from, and the random questions."""

    def __init__(self, form: QFormLayout, workspace: Workspace, random: int) -> None:
        self._workspace = workspace
        self.scope = QComboBox()
        self.scope.addItems([THIS_TAB, ALL_TABS])
        self.random, self.seed = QSpinBox(maximum=MAX_CASES), QSpinBox(maximum=2**31 - 1)
        self.random.setValue(random)
        self.random.setToolTip(
            "For each grid, besides its s and t and its named questions. Hard ones are favoured."
        )
        self.random.setAccessibleName("Random questions")
        self.seed.setAccessibleName("Seed")
        row = in_a_row(self.random, plain_label("from seed"), self.seed, grows=self.random)
        form.addRow("C&ases from", self.scope)
        form.addRow("Random questions", row)

    def cost(self) -> Cost:
        """Of making and writing the cases. Grids too large for a case count for nothing: they are refused."""
        grids = [document.grid for document in self._documents()]
        sizes = [grid.bits.size * (grid.bits.size <= MAX_CASE_CELLS) for grid in grids]
        counts = [1 + len(grid.questions) + self.random.value() for grid in grids]
        cells = sum(size * count for size, count in zip(sizes, counts, strict=True))
        seconds = _SECONDS_A_CELL * cells if cells <= MAX_SUITE_CELLS else 0
        return Cost("writing the cases", grids[sizes.index(max(sizes))].bits.shape, seconds, 0, 0)

    def _documents(self) -> list[Document]:
        workspace = self._workspace
        return workspace.documents if self.scope.currentText() == ALL_TABS else [workspace.current]

    def maker(self, form: str) -> Callable[[Monitor], "Suite"]:
        """A function that makes the suite in the background, from snapshots of the grids taken now."""
        random, seed = self.random.value(), self.seed.value()
        snapshots = [(document.stem, document.snapshot()) for document in self._documents()]

        def make(monitor: Monitor) -> "Suite":
            from engine.cases.suite import make_suite

            return make_suite(
                [(stem, snapshot.copy()) for stem, snapshot in snapshots], random, seed, monitor, form
            )

        return make


def choose_folder(host: Host, title: str) -> Path | None:
    dialog = QFileDialog(host.parent, title, str(host.settings.value("folder", "")))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return Path(dialog.selectedFiles()[0]) if run_dialog(dialog) else None
