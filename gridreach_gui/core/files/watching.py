"""Noticing what other programs do to the open files.

The files' paths are polled from a worker. The system's own notifications follow a file and not its path, so
they miss a renamed folder or a retargeted link, and network drives send none.
"""

import time
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QTimer

from engine.errors import GridError
from engine.grid import Grid
from engine.runtime.monitor import Monitor
from engine.wording import sentence
from gridreach_gui.core.files.opening import read_stamped
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.latest import Latest
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.edits import SwapGrid
from gridreach_gui.model.stamps import Status, stamp_of, status_of
from gridreach_gui.model.tab_file import FileState, TabFile

_BANDS = 64
_POLL_MS = 500
_QUIET_SECONDS = 0.2  # for which a changed file must stay as it is, or else it is still being written


class _Change(NamedTuple):
    document: Document
    before: TabFile
    after: TabFile  # unless the tab is reloaded
    fresh: Document | None = None  # what the file holds now, if the tab had no changes of its own


class Watcher(QObject):
    """Reloads a tab that has no changes of its own, and otherwise tells the user. Save checks for itself."""

    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._looking = Latest(jobs)
        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(lambda: None if self._looking.busy else self.look())
        timer.start()

    def look(self) -> None:
        tabs = [
            (tab, tab.file, tab.edited) for tab in self._workspace.documents if tab.file and tab.file.digests
        ]

        def changes(monitor: Monitor) -> Iterator[_Change]:
            return filter(None, (_examine(*tab, monitor) for tab in tabs))

        if tabs:
            self._looking.stream(changes, self._follow, kernels=())

    def revert(self, document: Document) -> None:
        """Read the file again. Undo takes that back, so nothing is asked."""
        file, state = document.file, document.state
        assert file

        def succeed(fresh: Document) -> None:
            self._workspace.settle()
            if document.state == state:
                self._reload(document, fresh, "Revert")
            else:
                self._prompts.say(f"{document.name} was not reverted, since you changed it meanwhile")

        self._jobs.start(
            lambda monitor: read_stamped(file.path, monitor, file.options),
            succeed,
            kernels=(),
            failed="The tab was not reverted",
            title=f"Reading {file.path.name}",
        )

    def _follow(self, change: _Change) -> None:
        document = change.document
        if document.file is not change.before:  # saved or reverted meanwhile
            return
        if document is self._workspace.current and change.after.state is not FileState.IN_STEP:
            self._workspace.settle()  # a reload or a notice moves the grid under the pointer
        if change.fresh and not document.edited:
            _keep_ends(document, change.fresh)
            self._reload(document, change.fresh, "Reload")
        else:
            document.set_file(change.after)

    def _reload(self, document: Document, fresh: Document, verb: str) -> None:
        if document in self._workspace.documents:
            reload(document, fresh, verb)
            self._prompts.say(f"{verb}ed {document.name} from disk. Undo brings back what was there.")


def _examine(document: Document, file: TabFile, edited: bool, monitor: Monitor) -> _Change | None:
    """On a worker. None if the disk is as it was at the last look, or is still changing."""
    statuses = {path: status_of(path) for path in {**file.digests, **file.statuses}}
    if statuses == file.statuses:
        return None
    time.sleep(_QUIET_SECONDS)
    if any(status_of(path) != status for path, status in statuses.items()):
        return None

    tried: dict[Path, Status | None] = {}  # a changed map may name a picture that has yet to come
    culprit = file.path

    def change(state: FileState, reason: str = "", fresh: Document | None = None) -> _Change:
        return _Change(document, file, file.found(state, tried | statuses, culprit.name, reason), fresh)

    try:
        for culprit, digest in file.digests.items():
            if (stamp := stamp_of(culprit, monitor)) is None:
                return change(FileState.MISSING)
            if stamp.digest != digest:
                fresh = None if edited else read_stamped(file.path, monitor, file.options, tried)
                return change(FileState.CHANGED, fresh=fresh)
    except GridError as error:
        return change(FileState.UNREADABLE, sentence(str(error)))
    return change(FileState.IN_STEP)


def reload(document: Document, fresh: Document, title: str) -> None:
    """Give `document` what its file now holds. It stays the same tab, and Undo brings back what it had."""
    if not all(_same(getattr(document.grid, f.name), getattr(fresh.grid, f.name)) for f in fields(Grid)):
        document.apply(SwapGrid(fresh.grid, fresh.overview), title)
    assert fresh.file
    document.mark_saved(fresh.file, document.state)
    document.notify(fresh.notice.text, *fresh.notice.offers)


def _keep_ends(document: Document, fresh: Document) -> None:
    """Ends that the file has no place for came from the user, and stay."""
    unnamed = {role: end for role, end in document.ends.items() if end and not fresh.ends[role]}
    fresh.restore_ends(unnamed | document.moved_ends)


def _same(one: object, other: object) -> bool:
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):  # in bands, to need no large temporary
        return all(map(np.array_equal, np.array_split(one, _BANDS), np.array_split(other, _BANDS)))
    return one == other
