"""Saving, and asking before work is lost."""

from pathlib import Path

from engine.errors import Cancelled, GridError
from engine.monitor import Monitor
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.stamps import Stamp, same_file, stamp_of
from gridreach_gui.wording import counted, listed

_OVERWRITE, _ELSEWHERE = "Overwrite", "Save as…"


class Saver:
    """Each method says whether it went through."""

    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, recent: RecentFiles) -> None:
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._recent = recent

    def save(self, document: Document) -> bool:
        return self.save_to(document, document.path) if document.path else self.save_as(document)

    def save_all(self) -> bool:
        """Those with a file come first, so that declining to name another holds none of them up."""
        modified = [document for document in self._workspace.documents if document.modified]
        front, unnamed = self._workspace.current, [document for document in modified if not document.path]
        outcomes = [self.save(document) for document in modified if document.path]
        for document in unnamed:
            self._workspace.switch_to(document)
            if not self.save_as(document):
                return False
        if front in self._workspace.documents:
            self._workspace.switch_to(front)
        if all(outcomes):
            self._prompts.say(f"Saved {counted(len(modified), 'tab')}")
        return all(outcomes)

    def save_as(self, document: Document) -> bool:
        from engine.formats import SAVE_FILTERS

        path = self._prompts.save_path("Save as", SAVE_FILTERS, document.stem)
        return path is not None and self.save_to(document, path)

    def save_to(self, document: Document, path: Path) -> bool:
        """A format that loses something gets only a copy, and the document stays as modified as it was."""
        from engine.formats import losses, save

        def write(monitor: Monitor) -> Stamp | None:
            save(grid, path, monitor=monitor)
            return stamp_of(path, Monitor())  # too late to cancel

        title = f"Saving {path.name}"
        grid, state = document.snapshot(), document.history.state
        try:
            lost = self._jobs.wait_for(title, lambda _monitor: losses(grid, path), kernels=())
            question = f"A {path.suffix} file cannot hold {listed(lost)}. A .gridreach file keeps everything."
            if (
                lost
                and self._prompts.choose("Something would be left out", question, "Save a copy") == "Cancel"
            ):
                return False
            choice = self._ask_about_unseen_change(title, document, path)
            if choice != _OVERWRITE:
                return choice == _ELSEWHERE and self.save_as(document)
            stamp = self._jobs.wait_for(title, write, kernels=())
        except Cancelled:
            return False
        except GridError as error:
            self._prompts.error(str(error), "The grid was not saved")
            return False
        self._recent.remember(path.absolute())
        self._prompts.say(f"Saved {'a copy as ' if lost else ''}{path.name}")
        if not lost:
            document.mark_saved(path.absolute(), state, stamp)
        elif same_file(document.origin, path):
            document.seen = stamp
            document.changed.emit()
        return not lost

    def may_close(self, document: Document) -> bool:
        self._workspace.settle()
        if not document.modified:
            return True
        self._workspace.switch_to(document)
        heading = f"Save the changes to {document.name}?"
        choice = self._prompts.choose(heading, "Otherwise they will be lost.", "Save", "Discard")
        return choice == "Discard" or (choice == "Save" and self.save(document))

    def close(self, document: Document) -> bool:
        if not self.may_close(document):
            return False
        self._workspace.remove(document)
        return True

    def _ask_about_unseen_change(self, title: str, document: Document, path: Path) -> str:
        """Unless the file is as a tab last read or wrote it. The chooser asks about files with no tab."""
        tabs = [document] if same_file(document.origin, path) else self._workspace.tabs_of(path)
        known = {tab.seen.digest for tab in tabs if tab.seen}
        while tabs:
            now = self._jobs.wait_for(title, lambda monitor: stamp_of(path, monitor), kernels=())
            if now is None or now.digest in known:
                break
            heading = f"{path.name} {'has' if known else 'may have'} changed on disk"
            message = (
                "Overwriting it loses whatever another program or window has written since it was opened."
            )
            if (choice := self._prompts.choose(heading, message, _ELSEWHERE, _OVERWRITE)) != _OVERWRITE:
                return choice
            known.add(now.digest)  # and look again, for the question may have stood for long
        return _OVERWRITE
