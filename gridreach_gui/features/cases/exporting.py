"""Export test cases."""

from pathlib import Path

from PySide6.QtWidgets import QFormLayout

from engine.cases.files import write_cases
from engine.runtime.monitor import Monitor
from engine.wording import counted
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.cases.choice import ALL_TABS, KERNELS, CaseChoice, choose_folder
from gridreach_gui.features.cases.streams import Sample, form_chooser
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import choice_box, on_edit, plain_label

JSON_LINES = [("Test cases", [".jsonl"])]

_ABOUT = "Each grid gives its s and t and its named questions. Every answer is verified before it is written."
_MOST_NOTES = 3
_LAYOUTS = {
    "": "One .jsonl file, with certificates",
    "plain": "A folder of .in and .out files",
    "kattis": "A folder for Kattis or DOMjudge",
}


class CasesExportDialog(Dialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, "Export test cases", "Export…")
        self._workspace = workspace
        form = QFormLayout()
        self.choice = CaseChoice(form, workspace, random=0)
        self.layout_choice = choice_box("Write", _LAYOUTS)
        self.input_form, self.sample = form_chooser("json"), Sample()
        form.addRow("&Write", self.layout_choice)
        form.addRow("&Each input is", self.input_form)
        about = plain_label(_ABOUT, "muted", wrap=True)
        self.lay_out(form, self.sample, about, grows=self.sample)
        on_edit(self._show_sample, self.layout_choice, self.input_form)
        self._show_sample()
        self.resize(520, 440)

    def _form(self) -> str:
        return str(self.input_form.currentData()) if self.layout_choice.currentData() else "json"

    def _show_sample(self) -> None:
        self.input_form.setEnabled(self._form() != "json")
        self.sample.show_form(self._form())

    def _destination(self) -> Path | None:
        if self.layout_choice.currentData():
            return choose_folder(self.host, "Export test cases into a folder")
        name = "cases" if self.choice.scope.currentText() == ALL_TABS else self._workspace.current.stem
        path = self.host.prompts.save_path("Export test cases", JSON_LINES, name)
        if path and path.suffix.lower() != ".jsonl":
            self.host.prompts.error(f"{path}: end the name with .jsonl", "The cases were not exported")
            return None
        return path

    @guarded
    def accept(self) -> None:
        """Stays open if no place is chosen."""
        form, layout = self._form(), self.layout_choice.currentData()
        host, workspace, make = self.host, self._workspace, self.choice.maker(form)
        if (path := self._destination()) is None:
            return

        def export(monitor: Monitor) -> list[str]:
            cases, notes = make(monitor)
            notes += write_cases(cases, path, monitor, form, layout)
            if len(notes) > _MOST_NOTES + 1:
                notes[_MOST_NOTES:] = [f"There are {len(notes) - _MOST_NOTES:,} more notes."]
            yes = sum(case.reachable for case in cases)
            verdicts = f"{yes:,} yes, {len(cases) - yes:,} no"
            return [f"Exported {counted(len(cases), 'case')} to {path.name}: {verdicts}.", *notes]

        def report(sentences: list[str]) -> None:
            (workspace.current.notify if sentences[1:] else host.prompts.say)(" ".join(sentences))

        job = host.jobs.start(
            export,
            report,
            kernels=KERNELS,
            cost=self.choice.cost(),
            failed="The cases were not exported",
            title=f"Exporting {path.name}",
        )
        if not job.cancelled:  # as it is if the user declined its cost
            super().accept()
