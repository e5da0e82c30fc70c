"""Keeping unsaved work on disk, and finding what a process that died left there.

Each window writes into a folder of its own and holds that folder's lock. A folder whose lock can be taken
belongs to no living process.
"""

import json
import shutil
import uuid
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QLockFile, QObject, QTimer

from engine.arrays import Bits
from engine.atomic import atomic_write
from engine.errors import GridError
from engine.grid import Grid, checked_cell
from gridreach_gui.core.jobs import Job, Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.paths import state_folder

_DELAY_MS = 1000
_CELLS_A_MS = 8000  # of further delay, so that a vast grid does not keep the disk busy


class Autosave(QObject):
    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self.folder = state_folder() / "autosave" / uuid.uuid4().hex
        self._lock: QLockFile | None = None
        self._files: dict[Document, Path] = {}
        self._written: dict[Document, object] = {}
        self._job: Job | None = None
        self._warned = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._save_in_background)
        workspace.changed.connect(self._schedule)

    def save_now(self) -> bool:
        """Write everything at once, on this thread. Says whether all the work is safe."""
        try:
            for document in self._behind():
                _write(self._file(document), document.grid.bits, _facts(document))
                if self._job is None:  # or else an older copy may yet land on top
                    self._written[document] = _version(document)
        except (GridError, OSError):
            return False
        return True

    def discard(self) -> None:
        """For a window that closes with the user's leave."""
        self._timer.stop()
        self._workspace.changed.disconnect(self._schedule)
        if self._lock:
            self._lock.unlock()
        shutil.rmtree(self.folder, ignore_errors=True)

    def offer_recovery(self) -> None:
        abandoned = {folder: lock for folder in _folders(self.folder.parent) if (lock := _take(folder))}
        files = [file for folder in abandoned for file in sorted(folder.glob("*.npz"))]
        documents = [document for file in files if (document := _read(file))]
        choice = "Discard"
        if documents:
            names = ", ".join(document.name for document in documents)
            message = f"gridreach stopped with unsaved changes to {names}."
            choice = self._prompts.choose(
                "Restore your work?", message, "Restore", "Discard", "Ask next time"
            )
        if choice == "Restore":
            for document in documents:
                self._workspace.open(document)
        done_with = choice == "Discard" or (choice == "Restore" and self.save_now())
        for folder, lock in abandoned.items():
            lock.unlock()
            if done_with:
                shutil.rmtree(folder, ignore_errors=True)

    def _schedule(self) -> None:
        documents = self._workspace.documents
        for document in [kept for kept in self._files if kept not in documents or not kept.modified]:
            if self._job is None:  # otherwise the file could come back
                self._written.pop(document, None)
                with suppress(OSError):
                    self._files.pop(document).unlink()
        if not self._timer.isActive() and (behind := self._behind()):
            self._timer.start(_DELAY_MS + sum(document.grid.bits.size for document in behind) // _CELLS_A_MS)

    def _behind(self) -> list[Document]:
        modified = (document for document in self._workspace.documents if document.modified)
        return [document for document in modified if self._written.get(document) != _version(document)]

    def _file(self, document: Document) -> Path:
        if self._lock is None:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._lock = _take(self.folder)
        return self._files.setdefault(document, self.folder / f"{uuid.uuid4().hex}.npz")

    def _save_in_background(self) -> None:
        if self._job or not (behind := self._behind()):
            return
        document = behind[0]
        try:
            file, bits, facts = self._file(document), document.grid.bits, _facts(document)
        except OSError as error:
            self._warn(GridError(f"{self.folder}: {error.strerror}"))
            return
        # The worker reads the live array. An edit meanwhile changes the version, so it is written again.
        self._written[document] = _version(document)
        self._job = self._jobs.start(
            lambda _monitor: _write(file, bits, facts),
            lambda _nothing: None,
            kernels=(),
            failed=lambda error: self._warn(error, document),
            finished=self._finish,
        )

    def _finish(self) -> None:
        self._job = None
        self._schedule()

    def _warn(self, error: GridError, document: Document | None = None) -> None:
        if document:
            self._written.pop(document, None)
        if not self._warned:
            self._warned = True
            self._workspace.current.notify(f"Autosave is not working, so save often. {error}")


def _version(document: Document) -> object:
    return document.revision, document.grid.source, document.grid.target


def _facts(document: Document) -> dict[str, Any]:
    grid, path = document.grid, document.path and str(document.path)
    return {"name": document.name, "path": path, "title": grid.title, "ends": [grid.source, grid.target]}


def _write(file: Path, bits: Bits, facts: dict[str, Any]) -> None:
    with atomic_write(file) as stream:
        np.savez(stream, bits=bits, facts=json.dumps(facts))


def _read(file: Path) -> Document | None:
    try:
        with file.open("rb") as stream, np.load(stream) as archive:
            grid, facts = Grid.from_array(archive["bits"]), json.loads(str(archive["facts"]))
        grid.source, grid.target = (end and checked_cell(grid, end, "end") for end in facts["ends"])
        grid.title = facts["title"]
        return Document(grid, facts["name"], facts["path"] and Path(facts["path"]), unsaved=True)
    except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile):
        return None


def _folders(parent: Path) -> list[Path]:
    try:
        return sorted(entry for entry in parent.iterdir() if entry.is_dir())
    except OSError:
        return []


def _take(folder: Path) -> QLockFile | None:
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock if lock.tryLock(0) else None
