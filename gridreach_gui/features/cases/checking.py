"""Check a program: run it on cases in the background, list the failures, and shrink one."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from engine.cases.case import shortest_path
from engine.cases.folders import write_folder
from engine.cases.forms import FORMS, right_output
from engine.cases.judges import MORE_THAN_YES, Failure, Judge, excerpt, failures, program_judge
from engine.cases.shrinking import Shrinker
from engine.errors import GridError
from engine.runtime.monitor import Monitor
from engine.wording import counted, sentence
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.cases.check_form import CheckForm, Program
from gridreach_gui.features.cases.choice import KERNELS
from gridreach_gui.features.cases.printed_path import PrintedPathLayer
from gridreach_gui.features.cases.streams import Streams
from gridreach_gui.model.document import Document
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.widgets import (
    ThinProgress,
    in_a_row,
    plain_label,
    plain_tooltip,
    push_button,
    restyle,
)

Value = TypeVar("Value")

_SHRUNK = "shrunk"  # the folder for shrunk cases, in the one that the program runs in


class _Row(NamedTuple):
    failure: Failure
    expected: str  # the start of a right output
    remark: str = ""  # where its input was saved, if it is a shrunk one


class _Total(NamedTuple):
    cases: int
    notes: list[str]


class CheckDialog(Dialog):
    """The dialog of Check a program. It is not modal, and keeps its fields and results when closed."""

    def __init__(self, host: Host, workspace: Workspace, printed_path: PrintedPathLayer) -> None:
        super().__init__(host, "Check a program", reject="Close")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._workspace, self._printed_path = workspace, printed_path
        self._program: Program | None = None  # the one that the failures are of
        self._rows: list[_Row] = []
        self.form = CheckForm(host, workspace)
        self.run_button = push_button("&Run", self._run)
        self.cancel_button = push_button("Cancel", self.latest.cancel)
        self.status, self.progress = plain_label(wrap=True), ThinProgress()
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setAccessibleName("Failures")
        self.list.setHeaderLabels(["Failing case", "Outcome", "The program"])
        self.list.setColumnWidth(0, 170)
        self.streams = Streams("Its input", "A right output", "It printed")
        tip = f"Its input is saved too, in the folder “{_SHRUNK}” where the program runs."
        self.shrink_button = self.add_button("&Shrink and open", self._shrink, tip, apart=True)
        self.open_button = self.add_button("&Open as it is", lambda: self._open(self._chosen()), apart=True)
        self._lay_out()
        self.progress.hide()
        self.list.itemSelectionChanged.connect(self._show_streams)
        for signal in (self.form.command.textChanged, self.list.itemSelectionChanged):
            signal.connect(self._enable)
        self._enable()

    def _lay_out(self) -> None:
        row = in_a_row(self.status, self.cancel_button, self.run_button, grows=self.status)
        results = self.list, self.streams
        self.lay_out(self.form, row, self.progress, *results, grows=results)
        for button in (self.shrink_button, self.open_button, self.reject_button):
            button.setAutoDefault(False)
        self.run_button.setDefault(True)
        self.form.command.setFocus()
        self.resize(900, 640)

    def _run(self) -> None:
        program = self._program = self.form.program()
        make = self.form.cases()
        self.list.clear()
        self._rows = []

        def work(monitor: Monitor) -> Iterator[_Row | _Total]:
            cases, notes = make(monitor)
            with _judge(program, monitor) as judge:
                yield from (_row(failure, program) for failure in failures(cases, judge, monitor))
            yield _Total(len(cases), notes)

        self._start(work, self._take, "Checking a program")

    def _take(self, found: _Row | _Total) -> None:
        if isinstance(found, _Row):
            self._list(len(self._rows), found, choose=not self._rows)
            return
        passed = f"{found.cases - len(self._rows):,} of {counted(found.cases, 'case')} passed."
        said = [passed, *found.notes[-1:]]
        if any(row.failure.fault.signature == MORE_THAN_YES for row in self._rows):
            said.append("If it prints a path after yes, tick that box.")
        self._conclude(" ".join(said), "warning" if self._rows else "heading")

    def _list(self, index: int, row: _Row, choose: bool) -> None:
        case, fault = row.failure
        item = QTreeWidgetItem([case.name, fault.outcome, fault.reason])
        item.setToolTip(2, plain_tooltip(fault.reason))
        self._rows.insert(index, row)
        self.list.insertTopLevelItem(index, item)
        if choose:
            self.list.setCurrentItem(item)

    def _chosen(self) -> _Row:
        return self._rows[self.list.indexOfTopLevelItem(self.list.selectedItems()[0])]

    def _show_streams(self) -> None:
        if not self.list.selectedItems():
            self.streams.show_texts("", "", "")
            return
        given, printed, errors = self._chosen().failure.fault.transcript
        complaints = f"\n\nOn standard error:\n{errors}" if errors.strip() else ""
        self.streams.show_texts(given, self._chosen().expected, (printed + complaints).lstrip("\n"))

    def _shrink(self) -> None:
        failure, program = self._chosen().failure, self._program
        assert program

        def work(monitor: Monitor) -> Iterator[_Row]:
            with _judge(program, monitor) as judge:
                if not (fault := judge(failure.case)):  # the program may have been mended meanwhile
                    raise GridError(f"{failure.case.name} passes now, so there is nothing to shrink")
                shrinker = Shrinker(failure.case, fault, judge, monitor, program.form)
                shrinker.run()
            yield _saved(Failure(shrinker.case, shrinker.fault), program, monitor)

        self._start(work, self._open_shrunk, "Shrinking")

    def _open_shrunk(self, shrunk: _Row) -> None:
        height, width = shrunk.failure.case.bits.shape
        self._list(0, shrunk, choose=True)
        self._conclude(f"Shrunk to {width}×{height} cells, and opened in a new tab.", "heading")
        self._open(shrunk)

    def _open(self, row: _Row) -> None:
        """The dialog would cover the new tab, so it is hidden until it is asked for again."""
        case, fault = row.failure
        grid = case.grid
        grid.bits, grid.walls = case.bits.copy(), None if case.walls is None else case.walls.copy()
        document = Document(grid, case.name, unsaved=True)
        said = [sentence(f"On this grid your program {fault.reason}"), row.remark]
        if self._program and fault.flaw and fault.flaw.cells is not None:
            self._printed_path.show(document, fault.flaw.cells, fault.flaw.first_bad)
            said.insert(1, f"It names a cell by its {FORMS[self._program.form].path_key}.")
        document.notify(" ".join(filter(None, [*said, "The results stay under Cases › Check a program."])))
        self.hide()
        self._workspace.open(document)

    def _start(
        self, work: Callable[[Monitor], Iterable[Value]], each: Callable[[Value], None], title: str
    ) -> None:
        self.latest.stream(
            work,
            each,
            kernels=KERNELS,
            failed=lambda error: self._conclude(sentence(str(error)), "warning"),
            finished=self._finish,
            title=title,
        )
        restyle(self.status, "role", "muted")
        self.progress.follow(self.latest, self.status)
        self._enable()

    def _conclude(self, text: str, role: str) -> None:
        self.progress.hide()
        self.status.setText(text)
        restyle(self.status, "role", role)

    def _finish(self) -> None:
        if not self.progress.isHidden():
            self._conclude("Stopped before the end.", "muted")
        self._enable()

    def _enable(self) -> None:
        idle = not self.latest.busy
        self.run_button.setEnabled(idle and bool(self.form.command.text().strip()))
        self.cancel_button.setEnabled(not idle)
        self.shrink_button.setEnabled(idle and bool(self.list.selectedItems()))
        self.open_button.setEnabled(bool(self.list.selectedItems()))


def _judge(program: Program, monitor: Monitor) -> AbstractContextManager[Judge]:
    return program_judge(
        program.command, program.form, program.seconds, monitor, program.folder, program.paths
    )


def _row(failure: Failure, program: Program) -> _Row:
    path = shortest_path(*failure.case[1:4]) if program.paths else None
    return _Row(failure, excerpt(right_output(failure.case, program.form, path)))


def _saved(shrunk: Failure, program: Program, monitor: Monitor) -> _Row:
    """A folder that cannot be written is only reported, so that the shrunk case is not lost."""
    from engine.cases.suite import file_stem

    case = shrunk.case._replace(name=f"{file_stem(shrunk.case.name)}-shrunk")
    folder = program.folder / _SHRUNK
    try:
        write_folder([case], folder, program.form, "plain", monitor)
        remark = f"Its input is in {folder / case.name}.in."
    except GridError as error:
        remark = sentence(f"Its input was not saved: {error}")
    return _row(Failure(case, shrunk.fault), program)._replace(remark=remark)
