"""Printing or exporting the open grid, or a booklet of drawn or generated ones."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QSpinBox

from engine.errors import GridError
from engine.generators import DIFFICULTY
from engine.grid import Grid
from engine.puzzles import COUNT
from engine.puzzles.booklets import Recipe, check_collection, generated, planned
from engine.puzzles.layout import MAX_SIDE, check_printable
from engine.runtime.monitor import Monitor
from gridreach_gui.core import kernels
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.puzzle.collection import Collection
from gridreach_gui.features.puzzle.print_dialog import PrintDialog, Source, previewed_count
from gridreach_gui.features.puzzle.recipe import RecipeForm, number_field, size_fields
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.export.preview import SideForm
from gridreach_gui.views.widgets import on_edit


class SheetDialog(PrintDialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        check_printable(workspace.current.grid.width, workspace.current.grid.height)
        super().__init__(host, workspace, "Print or export as a puzzle")
        self._snapshot, self._name = workspace.current.snapshot(), workspace.current.stem
        self.title.setText(workspace.current.grid.title or self._name)
        self.title.setCursorPosition(0)
        self.complete(SideForm(), is_booklet=False)

    def source(self) -> Source:
        snapshot, title = self._snapshot, self.title.text()
        return lambda _monitor: [replace(snapshot.copy(), title=title)]

    def shapes(self) -> list[tuple[int, ...]]:
        return [self._snapshot.shape]

    def file_name(self) -> str:
        return f"{self._name}-puzzle"


class BookletDialog(PrintDialog):
    kernels = ("bfs", kernels.ANALYSIS, kernels.GENERATORS)

    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, workspace, "Booklet of generated puzzles")
        self.form, self.count = RecipeForm(MAX_SIDE, "graded"), number_field(COUNT._replace(default=12))
        self.rises = QCheckBox("R&ise from the first to the last")
        self.last_columns, self.last_rows, self._last_size = size_fields(30, MAX_SIDE, "last ")
        self.last_difficulty = number_field(DIFFICULTY._replace(name="last difficulty", default=5))
        rows = self.form.form
        rows.addRow("Pu&zzles", self.count)
        rows.addRow(self.rises)
        rows.addRow("Last size", self._last_size)
        rows.addRow("Last difficulty", self.last_difficulty)
        self.rises.toggled.connect(self._start_easy)
        on_edit(self.refresh, self.count, self.rises, self.last_columns, self.last_rows, self.last_difficulty)
        self.complete(self.form)

    def _start_easy(self, rises: bool) -> None:
        first = self.form.fields[self.form.kind.currentText()].get("difficulty")
        if rises and isinstance(first, QSpinBox) and first.value() == DIFFICULTY.default:
            first.setValue(DIFFICULTY.minimum)

    def refresh(self) -> None:
        rows, rises = self.form.form, self.rises.isChecked()
        rows.setRowVisible(self._last_size, rises)
        rows.setRowVisible(self.last_difficulty, self._rises_in_difficulty())
        super().refresh()

    def source(self) -> Source:
        return self._first(self.count.value())

    def generator(self) -> str:
        return self.form.recipe().kind

    def shapes(self) -> list[tuple[int, ...]]:
        try:
            return [(recipe.height, recipe.width) for recipe in self._planner()()]
        except GridError:  # which `source` reports
            return []

    def sample(self) -> Source | None:
        shown = previewed_count(self.per_page.currentData())
        return self._first(shown) if shown < self.count.value() else None

    def _rises_in_difficulty(self) -> bool:
        return self.rises.isChecked() and "difficulty" in self.form.recipe().options

    def _planner(self) -> Callable[[], list[Recipe]]:
        kind, width, height, seed, options = self.form.recipe()
        size = (self.last_columns.value(), self.last_rows.value()) if self.rises.isChecked() else None
        difficulty = self.last_difficulty.value() if self._rises_in_difficulty() else None
        return partial(planned, kind, width, height, self.count.value(), seed, options, size, difficulty)

    def _first(self, made: int) -> Source:
        plan = self._planner()
        return lambda monitor: generated(plan()[:made], monitor)


class CollectionDialog(PrintDialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, workspace, "Booklet from tabs and files")
        side, self.collection = SideForm(), Collection(host, workspace.documents)
        side.form.addRow(self.collection)
        self.collection.changed.connect(self.refresh)
        self.complete(side)

    def source(self) -> Source:
        chosen = self.collection.grids()

        def grids(_monitor: Monitor) -> list[Grid]:
            check_collection(chosen)
            return chosen

        return grids

    def shapes(self) -> list[tuple[int, ...]]:
        return [grid.bits.shape for grid in self.collection.grids()]
