"""The files that were last opened or saved."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings

_KEPT = 10


class RecentFiles:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    @property
    def paths(self) -> list[Path]:
        stored: Any = self._settings.value("recent", [], list)
        return [Path(name) for name in stored]

    def remember(self, path: Path) -> None:
        paths = [path, *(other for other in self.paths if other != path)]
        self._settings.setValue("recent", [str(kept) for kept in paths[:_KEPT]])
