"""Opening files off the window's thread."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from engine.errors import GridError
from engine.runtime.monitor import Monitor
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.files.scenarios import ScenarioOpener, Use
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.events import Event
from gridreach_gui.model.loading import Statuses, read_document
from gridreach_gui.model.scenarios import SUFFIX, is_scenario_file
from gridreach_gui.model.stamps import Stamp, stamp_of, status_of

Then = Use | None  # called once the document has its tab


class Doubt(NamedTuple):
    """A file that can be read in more than one way."""

    path: Path
    settled: dict[str, Any]  # the reader's options so far
    error: GridError  # an AmbiguousInput, or UnknownSymbols
    retry: Callable[[dict[str, Any]], None]  # with these options


def read_stamped(
    path: Path, monitor: Monitor, options: Mapping[str, Any], tried: Statuses | None = None
) -> Document:
    """With the version of every file that was opened. `tried` gets their statuses, even if it fails."""
    before = {} if tried is None else tried
    document = read_document(path, monitor, before, **options)

    def stamp(opened: Path) -> Stamp:
        """If it was written meanwhile, what was read matches no version."""
        found = stamp_of(opened, monitor)
        return found if found and status_of(opened) == before[opened] else Stamp("")

    assert document.file
    document.set_file(document.file.in_step_with({opened: stamp(opened) for opened in before}))
    return document


class Opener:
    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, recent: RecentFiles) -> None:
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._recent = recent
        self._loading: set[Path] = set()
        self.doubted: Event[[Doubt]] = Event()
        self.scenarios = ScenarioOpener(workspace, jobs, prompts, recent, self._read_map)

    def ask(self) -> None:
        from engine.formats import OPEN_FILTERS

        filters = [*OPEN_FILTERS, ("Moving AI scenarios", [SUFFIX])]
        self.open_all(self._prompts.open_paths("Open", filters))

    def open(
        self,
        path: Path,
        options: dict[str, Any] | None = None,
        then: Then = None,
        behind: bool = False,
        afterwards: Callable[[], object] = lambda: None,
    ) -> None:
        """Open a file in a new tab, or go to the tab that has it. A failure leaves the others as they are."""
        if is_scenario_file(path):
            self.scenarios.open(path, then, behind, afterwards)
            return
        known = self._workspace.tabs_of(path)
        if not known and (path.absolute() not in self._loading or options):
            self._read(path, options or {}, partial(self._workspace.open, behind=behind), then, afterwards)
            return
        if known and not behind:
            self._workspace.switch_to(known[0])
        afterwards()

    def open_all(self, paths: Sequence[Path], then: Then = None) -> None:
        """One after another, so that their tabs stand in this order. The first comes to the front."""

        def open_from(index: int) -> None:
            if index < len(paths):
                self.open(paths[index], {}, then, index > 0, lambda: open_from(index + 1))

        open_from(0)

    def open_apart(self, document: Document) -> None:
        """Show what a document's file now holds, in a tab that belongs to no file."""

        def show(saved: Document) -> None:
            saved.set_file(None)
            saved.rename(f"{document.stem} (on disk)")
            saved.set_view(document.view)
            self._workspace.open_beside(document, saved)

        assert document.file
        self._read(document.file.path, dict(document.file.options), show, None)

    def reopen(self, document: Document, options: dict[str, Any]) -> None:
        """Read a document's file again, into the same tab, without asking."""
        assert document.origin
        self._read(document.origin, options, lambda fresh: self._workspace.replace(document, fresh), None)

    def _read_map(self, path: Path, adapt: Use, show: Use, afterwards: Callable[[], object]) -> None:
        self._read(path, {}, show, None, afterwards, adapt)

    def _read(
        self,
        path: Path,
        options: dict[str, Any],
        show: Use,
        then: Then,
        afterwards: Callable[[], object] = lambda: None,
        adapt: Use = lambda _document: None,
    ) -> None:
        def work(monitor: Monitor) -> Document:
            adapt(document := read_stamped(path, monitor, options))
            return document

        def succeed(document: Document) -> None:
            show(document)
            self._recent.remember(path.absolute())
            if then:
                then(document)

        def fail(error: GridError) -> None:
            from engine.formats.reading import AmbiguousInput, UnknownSymbols

            if isinstance(error, AmbiguousInput | UnknownSymbols):
                retry = partial(self._read, path, show=show, then=then, adapt=adapt)
                self.doubted.emit(Doubt(path, options, error, retry))
            else:
                self._prompts.error(str(error), "The file could not be opened")

        def finish() -> None:
            self._loading.discard(path.absolute())
            afterwards()

        self._loading.add(path.absolute())
        self._jobs.start(
            work, succeed, kernels=(), failed=fail, finished=finish, title=f"Opening {path.name}"
        )
