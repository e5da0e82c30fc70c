"""Which program to check, and on which cases."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QLineEdit, QWidget

from engine.cases.files import form_of, read_cases
from engine.cases.judges import DEFAULT_TIMEOUT
from engine.errors import GridError
from engine.runtime.monitor import Monitor
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.cases.choice import CaseChoice, choose_folder
from gridreach_gui.features.cases.exporting import JSON_LINES
from gridreach_gui.features.cases.streams import Sample, form_chooser
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.widgets import in_a_row, on_edit, push_button

if TYPE_CHECKING:
    from engine.cases.suite import Suite

A_FILE, A_FOLDER = "A .jsonl file…", "A folder of cases…"


class Program(NamedTuple):
    command: str
    form: str
    seconds: float
    folder: Path
    paths: bool


class CheckForm(QWidget):
    """The form of Check a program. Its command is never stored, so only one that the user typed can run."""

    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__()
        self._host = host
        self.command = QLineEdit(placeholderText="python3 mine.py")
        self.command.setToolTip(
            "It reads one case from standard input, and prints yes or no. There is no shell."
        )
        origin = workspace.current.origin
        self.folder = QLineEdit(str(origin.parent if origin else host.settings.value("folder", os.getcwd())))
        self.folder.setAccessibleName("Folder to run in")
        self.browse_button = push_button("Choose…", self._browse)
        self.input_form, self.sample = form_chooser(), Sample()
        self.paths = QCheckBox("It prints a &path after yes")
        self.seconds = QDoubleSpinBox(
            minimum=0.1, maximum=86_400, decimals=1, suffix=" s a case", value=DEFAULT_TIMEOUT
        )
        form = QFormLayout()
        self.setLayout(in_a_row(form, self.sample, grows=(form, self.sample), spacing=16, margins=0))
        form.addRow("Co&mmand", self.command)
        form.addRow("Run in", in_a_row(self.folder, self.browse_button, grows=self.folder))
        form.addRow("&It reads", self.input_form)
        form.addRow("", self.paths)
        form.addRow("&Time limit", self.seconds)
        self.choice = CaseChoice(form, workspace, random=20)
        self.choice.scope.addItems([A_FILE, A_FOLDER])
        self._scope = 0
        self.choice.scope.activated.connect(self._choose_scope)
        on_edit(self._show_sample, self.input_form, self.paths)
        self._show_sample()

    def program(self) -> Program:
        folder = Path(os.path.expanduser(self.folder.text()))
        form, paths = self.input_form.currentData(), self.paths.isChecked()
        return Program(self.command.text(), form, self.seconds.value(), folder, paths)

    def cases(self) -> Callable[[Monitor], "Suite"]:
        """A function that reads or makes the chosen cases in the background."""
        form, path = self.input_form.currentData(), self.choice.scope.currentData()

        def read(monitor: Monitor) -> "Suite":
            from engine.cases.suite import fit_for

            return fit_for(form, read_cases(Path(path), monitor))

        return read if path else self.choice.maker(form)

    def _show_sample(self) -> None:
        self.sample.show_form(self.input_form.currentData(), self.paths.isChecked())

    def _browse(self) -> None:
        if folder := choose_folder(self._host, "Run the command in"):
            self.folder.setText(str(folder))

    def _choose_scope(self, index: int) -> None:
        scope = self.choice.scope
        if scope.currentText() in (A_FILE, A_FOLDER):
            index = self._scope
            if path := self._ask_for_cases(scope.currentText()):
                scope.addItem(path.name, str(path))
                index = scope.count() - 1
                with suppress(GridError):  # which Run will report
                    self.input_form.setCurrentIndex(self.input_form.findData(form_of(path)))
        self._scope = index
        scope.setCurrentIndex(index)
        for field in (self.choice.random, self.choice.seed):
            field.setEnabled(not scope.currentData())

    def _ask_for_cases(self, kind: str) -> Path | None:
        if kind == A_FOLDER:
            return choose_folder(self._host, "Folder of test cases")
        return next(iter(self._host.prompts.open_paths("Test cases", JSON_LINES)), None)
