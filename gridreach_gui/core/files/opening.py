"""Opening files off the window's thread."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from engine.errors import GridError
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.events import Event
from gridreach_gui.model.loading import read_document

if TYPE_CHECKING:
    from engine.formats import AmbiguousInput

Then = Callable[[Document], object] | None  # called once the document is in front


class Doubt(NamedTuple):
    """A file that can be read in more than one way."""

    path: Path
    settled: dict[str, Any]  # the reader's options so far
    error: "AmbiguousInput"
    retry: Callable[[dict[str, Any]], None]  # with these options


class Opener:
    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, recent: RecentFiles) -> None:
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._recent = recent
        self._loading: set[Path] = set()
        self.doubted: Event[[Doubt]] = Event()

    def ask(self) -> None:
        from engine.formats import OPEN_FILTERS

        for path in self._prompts.open_paths("Open", OPEN_FILTERS):
            self.open(path)

    def open(self, path: Path, options: dict[str, Any] | None = None, then: Then = None) -> None:
        """Open a file in a new tab, or go to the tab that has it. A failure leaves the others as they are."""
        place = path.absolute()
        if known := next((other for other in self._workspace.documents if other.origin == place), None):
            self._workspace.switch_to(known)
        elif place not in self._loading or options:
            self._read(path, options or {}, self._workspace.open, then)

    def reopen(self, document: Document, options: dict[str, Any]) -> None:
        """Read a document's file again, into the same tab, without asking."""
        assert document.origin
        self._read(document.origin, options, lambda fresh: self._workspace.replace(document, fresh), None)

    def _read(
        self, path: Path, options: dict[str, Any], show: Callable[[Document], object], then: Then
    ) -> None:
        def succeed(document: Document) -> None:
            show(document)
            self._recent.remember(path.absolute())
            if then:
                then(document)

        def fail(error: GridError) -> None:
            from engine.formats import AmbiguousInput

            if isinstance(error, AmbiguousInput):
                self.doubted.emit(
                    Doubt(path, options, error, lambda chosen: self._read(path, chosen, show, then))
                )
            else:
                self._prompts.error(str(error), "The file could not be opened")

        self._loading.add(path.absolute())
        self._jobs.start(
            lambda monitor: read_document(path, monitor, **options),
            succeed,
            kernels=(),
            failed=fail,
            finished=lambda: self._loading.discard(path.absolute()),
            title=f"Opening {path.name}",
        )
