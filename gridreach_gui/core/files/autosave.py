"""Keeping unsaved work on disk, and finding what a process that died left there.

Each window writes into a folder of its own and holds that folder's lock. A folder whose lock can be taken
belongs to no living process.
"""

import shutil
import uuid
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from engine.errors import Cancelled, GridError
from engine.runtime.monitor import Monitor
from engine.wording import sentence
from gridreach_gui.core.files.copies import copy_facts, read_copy, write_copy
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.latest import Latest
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
        self._writing = Latest(jobs)
        self._warned = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._save_in_background)
        workspace.changed.connect(self._schedule)

    def save_now(self) -> bool:
        """Write everything at once, on this thread. Says whether all the work is safe."""
        if self._writing.busy:
            self._written.clear()  # its copy has yet to land
        try:
            for document in self._behind():
                write_copy(self._file(document), document.grid, copy_facts(document))
                if not self._writing.busy:  # or else an older copy may yet land on top
                    self._written[document] = _version(document)
        except (GridError, OSError):
            return False
        return True

    def discard(self) -> None:
        """Remove every copy, once the user has saved or given up each change."""
        self._timer.timeout.disconnect(self._save_in_background)
        if self._lock:
            with suppress(Cancelled):
                remove = partial(_remove, list(self._files.values()))
                self._writing.wait_for("Removing the recovery copies", remove)
            self._lock.unlock()
        shutil.rmtree(self.folder, ignore_errors=True)

    def offer_recovery(self) -> None:
        """A copy that cannot be read stays where it is, and is tried again at each start."""
        abandoned = {folder: lock for folder in _folders(self.folder.parent) if (lock := take_lock(folder))}
        if files := [file for folder in abandoned for file in sorted(folder.glob("*.npz"))]:
            with suppress(Cancelled):
                found = self._jobs.wait_for("Reading unsaved work", partial(_read_all, files), kernels=())
                self._recover({file: one for file, one in found.items() if isinstance(one, Document)})
                self._report({file: one for file, one in found.items() if isinstance(one, GridError)})
        for folder, lock in abandoned.items():
            lock.unlock()
            if not any(folder.glob("*.npz")):
                shutil.rmtree(folder, ignore_errors=True)

    def _recover(self, documents: dict[Path, Document]) -> None:
        if not documents:
            return
        names = ", ".join(document.name for document in documents.values())
        message = f"gridreach stopped with unsaved changes to {names}."
        choice = self._prompts.choose("Restore your work?", message, "Restore", "Discard", "Ask next time")
        for file, document in documents.items():
            if choice == "Restore":
                self._restore(document)
            with suppress(OSError):  # and then the copy is offered again at the next start
                if choice == "Restore":
                    file.replace(self._file(document))  # so there is a copy at every moment
                elif choice == "Discard":
                    file.unlink()

    def _restore(self, document: Document) -> None:
        """In place of any unmodified tab of the same file."""
        twins = self._workspace.tabs_of(document.origin) if document.origin else []
        self._workspace.open(document)
        for twin in twins:
            if not twin.modified:
                self._workspace.remove(twin)

    def _report(self, unreadable: dict[Path, GridError]) -> None:
        """Each of them once."""
        news = {file: error for file, error in unreadable.items() if not file.with_suffix(".told").exists()}
        if news:
            reasons = "\n".join(sentence(str(error)) for error in news.values())
            self._prompts.error(
                f"{reasons}\n\nNothing was deleted, and gridreach will try again at each start.",
                "Unsaved work was found, but could not be read",
            )
        for file in news:
            with suppress(OSError):
                file.with_suffix(".told").touch()

    def _schedule(self) -> None:
        """Remove the copies that are needed no more, and set the timer for those that are out of date."""
        documents = self._workspace.documents
        safe = [kept for kept in self._files if kept not in documents or not kept.modified]
        if safe and not self._writing.busy:  # a copy that is being written would come back
            for document in safe:
                self._written.pop(document, None)
            remove = partial(_remove, [self._files.pop(document) for document in safe])
            self._writing.start(remove, lambda _nothing: None, kernels=(), finished=self._schedule)
        if not self._timer.isActive() and (behind := self._behind()):
            self._timer.start(_DELAY_MS + sum(document.grid.bits.size for document in behind) // _CELLS_A_MS)

    def _behind(self) -> list[Document]:
        modified = (document for document in self._workspace.documents if document.modified)
        return [document for document in modified if self._written.get(document) != _version(document)]

    def _file(self, document: Document) -> Path:
        if self._lock is None:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._lock = take_lock(self.folder)
        return self._files.setdefault(document, self.folder / f"{uuid.uuid4().hex}.npz")

    def _save_in_background(self) -> None:
        if self._writing.busy or not (behind := self._behind()):
            return
        document = behind[0]
        try:
            file, grid, facts = self._file(document), replace(document.grid), copy_facts(document)
        except OSError as error:
            self._warn(GridError(f"{self.folder}: {error.strerror}"))
            return
        # The worker reads the live arrays. An edit meanwhile changes the version, so it is written again.
        self._written[document] = _version(document)
        self._writing.start(
            lambda _monitor: write_copy(file, grid, facts),
            lambda _nothing: None,
            kernels=(),
            failed=lambda error: self._warn(error, document),
            finished=self._schedule,
        )

    def _warn(self, error: GridError, document: Document | None = None) -> None:
        if document:
            self._written.pop(document, None)
        if not self._warned:
            self._warned = True
            self._workspace.current.notify(f"Autosave is not working, so save often. {error}")


def _remove(files: list[Path], _monitor: Monitor) -> None:
    for file in files:
        with suppress(OSError):
            file.unlink()


def _read_all(files: list[Path], monitor: Monitor) -> dict[Path, Document | GridError]:
    found: dict[Path, Document | GridError] = {}
    for file in files:
        monitor.check()
        try:
            found[file] = read_copy(file, unsaved=True)
        except GridError as error:
            found[file] = error
    return found


def _version(document: Document) -> object:
    return document.revision, copy_facts(document)


def _folders(parent: Path) -> list[Path]:
    try:
        return sorted(entry for entry in parent.iterdir() if entry.is_dir())
    except OSError:
        return []


def take_lock(folder: Path) -> QLockFile | None:
    """None if a living process has the folder."""
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock if lock.tryLock(0) else None
