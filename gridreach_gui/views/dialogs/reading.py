"""Asking the user what an ambiguous file means, with a picture of each way to read it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QRadioButton

from engine.errors import GridError
from engine.runtime.monitor import Monitor
from gridreach_gui.core.files.opening import Doubt, Opener
from gridreach_gui.model.document import Document
from gridreach_gui.model.loading import read_document
from gridreach_gui.model.messages import message_of
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.dialogs.preview import ReadingPreview
from gridreach_gui.views.widgets import plain_caption, plain_label

if TYPE_CHECKING:
    from engine.formats import AmbiguousInput


class AmbiguousDialog(Dialog):
    def __init__(self, host: Host, doubt: Doubt, question: "AmbiguousInput") -> None:
        super().__init__(host, "How should this file be read?", "Open")
        self._doubt, self._option = doubt, question.option
        self.choices = {value: QRadioButton(plain_caption(label)) for value, label in question.choices}
        for button in self.choices.values():
            button.toggled.connect(self._read)
        self.preview = ReadingPreview(host.appearance)
        words = plain_label(message_of(question, doubt.path), wrap=True)
        self.lay_out(plain_label(doubt.path.name, "heading"), words, *self.choices.values(), self.preview)
        self.other_way = self.add_button("&Read as…", self._read_another_way, apart=True)
        self.accepted.connect(lambda: doubt.retry(self.options()))
        next(iter(self.choices.values())).setChecked(True)

    def options(self) -> dict[str, str]:
        value = next(value for value, button in self.choices.items() if button.isChecked())
        return {**self._doubt.settled, self._option: value}

    def _read(self, is_chosen: bool) -> None:
        if is_chosen:
            self.preview.say("Reading…")
            work = partial(_previewed, self._doubt.path, self.options())
            self.latest.start(work, self.preview.show_grid, kernels=(), failed=self._show_error)

    def _show_error(self, error: GridError) -> None:
        self.preview.say(message_of(error, self._doubt.path))

    def _read_another_way(self) -> None:
        self.reject()
        _ask_for_meanings(self.host, self._doubt.path, self.options(), self._doubt.retry)


def settle_doubt(host: Host, doubt: Doubt) -> None:
    """Ask the reader's question, or have the user say what the symbols mean."""
    from engine.formats import AmbiguousInput

    if isinstance(doubt.error, AmbiguousInput):
        AmbiguousDialog(host, doubt, doubt.error).open()
    else:
        _ask_for_meanings(host, doubt.path, doubt.settled, doubt.retry, message_of(doubt.error, doubt.path))


def read_as(host: Host, document: Document, opener: Opener) -> None:
    """Read a tab's file again, in the way that the user chooses."""

    def reopen(options: dict[str, Any]) -> None:
        heading, loss = f"Read {document.name} again?", "Your changes to it will be lost."
        if not document.modified or host.prompts.choose(heading, loss, "Read again") != "Cancel":
            opener.reopen(document, options)

    assert document.file
    _ask_for_meanings(host, document.file.path, dict(document.file.options), reopen)


def _ask_for_meanings(
    host: Host, path: Path, options: dict[str, Any], then: Callable[[dict[str, Any]], None], reason: str = ""
) -> None:
    from gridreach_gui.views.dialogs.read_as import ReadAsDialog

    dialog = ReadAsDialog(host, path, options, reason)
    dialog.accepted.connect(lambda: then(dialog.options))
    dialog.open()


def _previewed(path: Path, options: dict[str, str], monitor: Monitor) -> Document:
    """If a further question comes up, the preview takes its first answer."""
    from engine.formats import AmbiguousInput

    try:
        return read_document(path, monitor, **options)
    except AmbiguousInput as doubt:
        if doubt.option in options:
            raise
        return _previewed(path, {**options, doubt.option: doubt.choices[0][0]}, monitor)
