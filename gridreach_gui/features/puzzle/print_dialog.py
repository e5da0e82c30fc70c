"""What every dialog that prints puzzles has: page settings, a preview, Print and Export."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QLineEdit, QTabWidget

from engine.grid import Grid
from engine.puzzles import PAPERS, SLOTS, Exported, Settings, export_puzzles
from engine.puzzles.costs import printing_cost
from engine.puzzles.export import size_notes, solution_notes, style_notes
from engine.puzzles.layout import booklet_pages, panels
from engine.puzzles.marks import Page
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.wording import counted, sentence
from gridreach_gui.core import kernels
from gridreach_gui.core.jobs import Job
from gridreach_gui.core.prompts import Prompts, reporting
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.puzzle.pages import print_pages, side_by_side
from gridreach_gui.features.puzzle.style_form import StyleForm
from gridreach_gui.graphics.pictures import PICTURE_FILTERS
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.dialogs.prompts import run_dialog
from gridreach_gui.views.export.preview import LivePreview, Previewed, SideForm
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import check_box, choice_box, in_a_row, on_edit

Source = Callable[[Monitor], list[Grid]]  # runs on a worker

_PREVIEW_SIZE = 660, 420
_FILTERS = [*PICTURE_FILTERS[::-1], ("Web page to play on a phone or computer", [".html"])]


class PrintDialog(Dialog):
    """A subclass makes its own fields, calls `complete`, and supplies the grids through `source`."""

    kernels: tuple[str, ...] = ("bfs", kernels.ANALYSIS)

    def __init__(self, host: Host, workspace: Workspace, title: str) -> None:
        super().__init__(host, title, "Export…")
        self._workspace = workspace
        is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        paper = host.settings.value("paper", "letter" if is_american else "a4")
        self.paper = choice_box("Paper", {name: name.capitalize() for name in PAPERS}, paper)
        self.title, self.per_page = QLineEdit(), choice_box("On a page", list(SLOTS), 1)
        self.solutions, self.style_form = check_box("With s&olutions", checked=True), StyleForm()
        self.preview = LivePreview(self, self.kernels, *_PREVIEW_SIZE)

    def complete(self, side: SideForm, is_booklet: bool = True) -> None:
        """Put the page settings under the subclass's own fields in `side`, and start the preview."""
        side.form.addRow("On a pa&ge", self.per_page)
        side.form.setRowVisible(self.per_page, is_booklet)
        for label, field in (("&Title", self.title), ("Pape&r", self.paper), ("", self.solutions)):
            side.form.addRow(label, field)
        side.form.unsetContentsMargins()
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Settings")
        self.tabs.addTab(side, "Content")
        self.tabs.addTab(self.style_form, "Style")
        self.lay_out(in_a_row(self.tabs, self.preview, grows=self.preview, spacing=16))
        self.print_button = self.add_button("&Print…", self._print)
        on_edit(self.refresh, self.per_page, self.title, self.paper, self.solutions)
        for form in (side, self.style_form):
            form.changed.connect(self.refresh)
        self.refresh()

    def source(self) -> Source:
        raise NotImplementedError

    def shapes(self) -> list[tuple[int, ...]]:
        """Of the grids that `source` gives."""
        raise NotImplementedError

    def _cost(self, suffix: str) -> Cost | None:
        """Of writing a format, or with no suffix, of printing."""
        return printing_cost(shapes, suffix, self.generator()) if (shapes := self.shapes()) else None

    def generator(self) -> str:
        """The kind of the puzzles, if `source` has yet to make them."""
        return ""

    def sample(self) -> Source | None:
        """The first few puzzles, if all of them would take too long for a preview."""
        return None

    def file_name(self) -> str:
        return self.title.text().strip() or "puzzles"

    def settings(self) -> Settings:
        paper, per_page = self.paper.currentData(), self.per_page.currentData()
        return self.style_form.applied_to(
            Settings(self.title.text(), paper, per_page, self.solutions.isChecked())
        )

    def refresh(self) -> None:
        sample, ratio = self.sample(), self.devicePixelRatioF()
        self.preview.request(partial(_previewed, sample or self.source(), not sample, self.settings(), ratio))

    @guarded
    def accept(self) -> None:
        """Stays open if no file is chosen."""
        host, source, settings = self.host, self.source(), self.settings()
        if path := host.prompts.save_path("Export puzzles", _FILTERS, self.file_name()):
            job = host.jobs.start(
                lambda monitor: export_puzzles(source(monitor), path, settings, monitor),
                partial(_report, host.prompts, self._workspace),
                kernels=self.kernels,
                cost=self._cost(path.suffix),
                failed="The puzzles were not exported",
                title=f"Exporting {path.name}",
            )
            self._close_if_started(job)

    def _print(self) -> None:
        host, settings, grids = self.host, self.settings(), self._approved_grids()
        if not grids:
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(QPageSize.PageSizeId[settings.paper.capitalize()]))
        printer.setDocName(self.file_name())
        if run_dialog(QPrintDialog(printer, self)):
            job = host.jobs.start(
                lambda monitor: print_pages(_pages(grids, settings, monitor), printer, monitor),
                lambda _: host.prompts.say("Sent to the printer"),
                kernels=self.kernels,
                title="Printing",
            )
            self._close_if_started(job)

    def _approved_grids(self) -> list[Grid]:
        """The puzzles, or none if the user thinks better of printing faulty ones."""
        host, source = self.host, self.source()

        def examine(monitor: Monitor) -> tuple[list[Grid], list[str]]:
            grids = source(monitor)
            return grids, solution_notes(grids, monitor)

        with reporting(host.prompts, "The puzzles were not printed"):
            cost = self._cost("")  # of printing them too, so that the user is asked once
            grids, faults = host.jobs.wait_for(
                "Checking the puzzles", examine, kernels=self.kernels, cost=cost
            )
            question, anyway = "Print it as it is?", "Print anyway"
            if not faults or host.prompts.choose(question, _as_sentences(faults), anyway) == anyway:
                return grids
        return []

    def _close_if_started(self, job: Job) -> None:
        if not job.cancelled:  # as it is if the user declined its cost
            self.host.settings.setValue("paper", self.paper.currentData())
            super().accept()


def _pages(grids: list[Grid], settings: Settings, monitor: Monitor) -> list[Page]:
    return booklet_pages(*panels(grids, settings, monitor), settings)


def previewed_count(per_page: int) -> int:
    return max(4, per_page)


def _previewed(
    source: Source, is_whole: bool, settings: Settings, pixel_ratio: float, monitor: Monitor
) -> Previewed:
    """The first page of puzzles, and the first of solutions."""
    grids = source(monitor)
    shown = grids[: previewed_count(settings.per_page)]
    pages = _pages(shown, settings, monitor)
    first_solutions = -(-len(shown) // settings.per_page)
    height = round(_PREVIEW_SIZE[1] * pixel_ratio)
    image = side_by_side([pages[0], *pages[first_solutions : first_solutions + 1]], height, monitor)
    faults = solution_notes(grids, monitor, is_whole)
    puzzles, _ = panels(grids, replace(settings, solutions=False, fewer_arrows=False), monitor)
    notes = faults + style_notes(puzzles, settings, is_whole) + size_notes(puzzles, settings)
    return Previewed(image, _as_sentences(notes), is_warning=bool(faults))


def _as_sentences(notes: list[str]) -> str:
    return " ".join(sentence(note.capitalize()) for note in notes)


def _report(prompts: Prompts, workspace: Workspace, exported: Exported) -> None:
    first, *others = exported.files
    message = f"Exported {first.name}" + (f" and {counted(len(others), 'more file')}" if others else "")
    if exported.notes:
        workspace.current.notify(sentence(f"{message}, but {'; and '.join(exported.notes)}"))
    else:
        prompts.say(message)
