"""Asking how a file is meant, with a picture of each reading."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QRadioButton

from engine.errors import GridError
from engine.monitor import Monitor
from gridreach_gui.core.files.opening import Doubt
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.model.loading import read_document
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.export.thumbnails import thumbnail
from gridreach_gui.views.widgets import plain_caption, plain_label

if TYPE_CHECKING:
    from engine.formats import AmbiguousInput

_PICTURE = 300
_CLOSE_UP = 7  # cells either side of the middle


class AmbiguousDialog(Dialog):
    def __init__(self, host: Host, path: Path, settled: dict[str, str], doubt: "AmbiguousInput") -> None:
        super().__init__(host.parent, "How should this file be read?", "Open")
        self._appearance, self._settled, self._option = host.appearance, settled, doubt.option
        self.body.addWidget(plain_label(path.name, "heading"))
        self.body.addWidget(plain_label(doubt.question, wrap=True))
        self.choices = {value: QRadioButton(plain_caption(label)) for value, label in doubt.choices}
        for button in self.choices.values():
            self.body.addWidget(button)
            button.toggled.connect(self._show_preview)
        self.whole, self.close_up = plain_label(role="muted", wrap=True), plain_label()
        row = QHBoxLayout()
        for picture in (self.whole, self.close_up):
            picture.setMinimumSize(_PICTURE, _PICTURE)
            picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
            row.addWidget(picture)
        self.body.addLayout(row)
        self._readings: dict[str, Document | GridError] = {}
        for value in self.choices:
            keep = partial(self._keep, value)
            read = partial(_read, path, {**settled, doubt.option: value})
            job = host.jobs.start(read, keep, kernels=(), failed=keep)
            self.finished.connect(lambda _result, job=job: job.cancel())
        next(iter(self.choices.values())).setChecked(True)

    def options(self) -> dict[str, str]:
        value = next(value for value, button in self.choices.items() if button.isChecked())
        return {**self._settled, self._option: value}

    def _keep(self, value: str, reading: Document | GridError) -> None:
        self._readings[value] = reading
        self._show_preview()

    def _show_preview(self) -> None:
        reading = self._readings.get(self.options()[self._option])
        if not isinstance(reading, Document):
            self.whole.setText(str(reading or "Reading…"))
            self.close_up.hide()
            return
        middle = reading.grid.width // 2, reading.grid.height // 2
        part = boxes.grown(middle * 2, _CLOSE_UP, reading.grid.bits)
        self.close_up.setVisible(max(reading.grid.bits.shape) > 24)  # otherwise the arrows show already
        pictures: list[tuple[QLabel, tuple[int, int, int, int] | None]] = [
            (self.whole, None),
            (self.close_up, part),
        ]
        for label, box in pictures:
            label.setPixmap(
                thumbnail(reading, self._appearance.theme, _PICTURE, _PICTURE, self.devicePixelRatioF(), box)
            )


def settle_doubt(host: Host, doubt: Doubt) -> None:
    dialog = AmbiguousDialog(host, doubt.path, doubt.settled, doubt.error)
    dialog.accepted.connect(lambda: doubt.retry(dialog.options()))
    dialog.open()


def _read(path: Path, options: dict[str, str], monitor: Monitor) -> Document:
    """If a further question comes up, the preview takes its first answer."""
    from engine.formats import AmbiguousInput

    try:
        return read_document(path, monitor, **options)
    except AmbiguousInput as doubt:
        if doubt.option in options:
            raise
        return _read(path, {**options, doubt.option: doubt.choices[0][0]}, monitor)
