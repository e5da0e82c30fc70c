"""Opening a `.scen` file: finding its map, in a tab, beside it, or by asking."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from weakref import WeakKeyDictionary

from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.events import Event
from gridreach_gui.model.scenarios import ScenarioFile
from gridreach_gui.model.stamps import same_file

Use = Callable[[Document], object]
# Reads a map. The functions change it on the worker, show it, and follow whatever happened.
ReadMap = Callable[[Path, Use, Use, Callable[[], object]], object]


class ScenarioOpener:
    def __init__(
        self, workspace: Workspace, jobs: Jobs, prompts: Prompts, recent: RecentFiles, read_map: ReadMap
    ) -> None:
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._recent = recent
        self._read_map = read_map
        self.joined: Event[[Document]] = Event()  # questions were added to this open tab
        self._maps: WeakKeyDictionary[Document, Path] = WeakKeyDictionary()  # of the tabs that this made

    def open(self, path: Path, then: Use | None, behind: bool, afterwards: Callable[[], object]) -> None:
        """As `Opener` opens any other file."""
        read: list[ScenarioFile] = []
        self._jobs.start(
            partial(ScenarioFile, path),
            read.append,
            kernels=(),
            failed="The file could not be opened",
            finished=lambda: self._place(read[0], then, behind, afterwards) if read else afterwards(),
            title=f"Opening {path.name}",
        )

    def _place(
        self, file: ScenarioFile, then: Use | None, behind: bool, afterwards: Callable[[], object]
    ) -> None:
        def finish(document: Document) -> None:
            self._recent.remember(file.path.absolute())
            if then:
                then(document)

        def show(map_path: Path, document: Document) -> None:
            self._maps[document] = map_path.absolute()
            finish(self._workspace.open(document, behind))

        map_path = file.map_beside() or self._open_map_named(file.map_name) or self._ask(file)
        if map_path is None:
            afterwards()
        elif tab := next((tab for tab, its in self._open_maps().items() if same_file(its, map_path)), None):
            self._workspace.settle()
            if not behind:
                self._workspace.switch_to(tab)
            file.join(tab, map_path)
            self.joined.emit(tab)
            finish(tab)
            afterwards()
        else:
            self._read_map(
                map_path, partial(file.make_own, map_path=map_path), partial(show, map_path), afterwards
            )

    def _open_maps(self) -> dict[Document, Path]:
        """The file that each tab's grid came from, with the tab in front first."""
        tabs = self._workspace.current, *self._workspace.documents
        return {tab: path for tab in tabs if (path := self._maps.get(tab, tab.origin))}

    def _open_map_named(self, name: str) -> Path | None:
        return next((path for path in self._open_maps().values() if path.name == name), None)

    def _ask(self, file: ScenarioFile) -> Path | None:
        from engine.formats import OPEN_FILTERS

        message = f"{file.path.name} holds questions about {file.map_name}, which is not in the same folder."
        if self._prompts.choose("Where is the map?", message, "Choose the map…") == "Cancel":
            return None
        return next(iter(self._prompts.open_paths("Choose the map", OPEN_FILTERS)), None)
