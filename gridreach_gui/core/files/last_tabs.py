"""Remembering which tabs are open, so that the next start has them again.

A tab with a file is read from it again. One that never had a file, such as an example, is copied when
the window closes. Unsaved work is the autosave's business.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from engine.errors import Cancelled, GridError
from engine.runtime.atomic import atomic_write
from engine.runtime.monitor import Monitor
from engine.wording import counted, sentence
from gridreach_gui.core.files.autosave import take_lock
from gridreach_gui.core.files.copies import copy_facts, read_copy, write_copy
from gridreach_gui.core.files.opening import read_stamped
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.latest import Latest
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.tabs import Facts, resume_tab, tab_facts
from gridreach_gui.paths import state_folder

_DELAY_MS = 1000
_REASONS_SHOWN = 3


def _folder() -> Path:
    return state_folder() / "tabs"


def last_tabs() -> list[Facts]:
    """There are none while another window has them open."""
    if (lock := take_lock(_folder())) is None:
        return []
    lock.unlock()
    try:
        tabs = json.loads((_folder() / "tabs.json").read_bytes())
        return [tab for tab in tabs if isinstance(tab["key"], str) and isinstance(tab["name"], str)]
    except (OSError, ValueError, TypeError, KeyError):
        return []


class LastTabs(QObject):
    """Writes nothing until `resume` has done its work."""

    def __init__(self, workspace: Workspace, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._jobs = jobs
        self._remembering = False
        self._written: list[Facts] | None = None
        self._writing = Latest(jobs)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_in_background)

    def resume(self, tabs: list[Facts], then: Callable[[Document], object]) -> None:
        """Open `tabs` round those that were restored, and call `then` with the one in front."""
        with suppress(OSError):
            _folder().mkdir(parents=True, exist_ok=True, mode=0o700)
        self._lock = take_lock(_folder())
        present = {document.key for document in self._workspace.documents}
        absent = [tab for tab in tabs if tab["key"] not in present]

        def show(found: list[Document | GridError]) -> None:
            self._show(tabs, found)
            then(self._workspace.current)

        if tabs:
            self._jobs.start(
                lambda monitor: [outcome for tab in absent if (outcome := _read(tab, monitor))],
                show,
                kernels=(),
                finished=self._remember,
                title="Reopening the last tabs",
            )
        else:
            self._remember()

    def close(self) -> None:
        """Once the user has saved or given up each change. Waits for the writing, with the window alive."""
        self._timer.stop()
        if not self._remembering:
            return
        self._remembering = False
        kept = [document for document in self._documents() if document.origin or not document.modified]
        copies = {_copy(tab.key): (replace(tab.grid), copy_facts(tab)) for tab in kept if not tab.origin}
        tabs = self._described(kept)

        def write(monitor: Monitor) -> None:
            with suppress(OSError):
                for file, (grid, facts) in copies.items():
                    monitor.check()
                    write_copy(file, grid, facts)
                _write(tabs)
                for file in set(_folder().glob("*.npz")) - set(copies):
                    file.unlink()

        with suppress(Cancelled, GridError):  # no work is at stake
            self._writing.wait_for("Remembering the tabs", write)
        if self._lock:
            self._lock.unlock()

    def _show(self, tabs: list[Facts], found: list[Document | GridError]) -> None:
        workspace = self._workspace
        undisturbed = workspace.current.key in {tab["key"] for tab in tabs} or workspace.is_fresh
        for document in found:
            if isinstance(document, Document) and not (
                document.origin and workspace.tabs_of(document.origin)
            ):
                workspace.open(document, behind=True)
        by_key = {document.key: document for document in workspace.documents}
        workspace.arrange([by_key[tab["key"]] for tab in tabs if tab["key"] in by_key])
        for tab in tabs:
            if undisturbed and tab.get("front") and tab["key"] in by_key:
                workspace.switch_to(by_key[tab["key"]])
        if reasons := [sentence(str(error)) for error in found if isinstance(error, GridError)]:
            heading = f"{counted(len(reasons), 'tab')} could not be reopened."
            workspace.current.notify(" ".join([heading, *reasons[:_REASONS_SHOWN]]))

    def _remember(self) -> None:
        self._remembering = True
        self._workspace.on_change(self._schedule)

    def _schedule(self) -> None:
        if self._remembering and not self._timer.isActive():
            self._timer.start()

    def _documents(self) -> list[Document]:
        return [document for document in self._workspace.documents if document is not self._workspace.spare]

    def _described(self, documents: list[Document]) -> list[Facts]:
        return [
            tab_facts(document) | {"front": document is self._workspace.current} for document in documents
        ]

    def _write_in_background(self) -> None:
        tabs = self._described(self._documents())
        if tabs != self._written:
            self._written = tabs
            self._writing.start(
                lambda _monitor: _write(tabs), lambda _nothing: None, kernels=(), failed=lambda _error: None
            )


def _copy(key: str) -> Path:
    return _folder() / f"{key}.npz"


def _write(tabs: list[Facts]) -> None:
    with atomic_write(_folder() / "tabs.json", "w") as file:
        json.dump(tabs, file, indent=1)


def _read(tab: Facts, monitor: Monitor) -> Document | GridError | None:
    try:
        if tab.get("origin"):
            document = read_stamped(Path(tab["origin"]), monitor, tab.get("read_with", {}))
        elif _copy(tab["key"]).exists():
            document = read_copy(_copy(tab["key"]), unsaved=False)
        else:
            return None  # the process died before it could be copied
    except GridError as error:
        return error
    resume_tab(document, tab)
    return document
