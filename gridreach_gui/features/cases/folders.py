"""Asking for a folder."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.prompts import run_dialog


def choose_folder(host: Host, title: str) -> Path | None:
    dialog = QFileDialog(host.parent, title, str(host.settings.value("folder", "")))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return Path(dialog.selectedFiles()[0]) if run_dialog(dialog) else None
