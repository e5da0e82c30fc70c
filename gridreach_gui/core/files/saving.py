"""Saving, and asking before work is lost."""

from pathlib import Path

from engine.errors import Cancelled, GridError
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.wording import listed


class Saver:
    """Each method says whether it went through."""

    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, recent: RecentFiles) -> None:
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._recent = recent

    def save(self, document: Document) -> bool:
        return self.save_to(document, document.path) if document.path else self.save_as(document)

    def save_as(self, document: Document) -> bool:
        from engine.formats import SAVE_FILTERS

        path = self._prompts.save_path("Save as", SAVE_FILTERS, document.stem)
        return path is not None and self.save_to(document, path)

    def save_to(self, document: Document, path: Path) -> bool:
        """A format that loses something gets only a copy, and the document stays as modified as it was."""
        from engine.formats import losses, save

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
            self._jobs.wait_for(title, lambda monitor: save(grid, path, monitor=monitor), kernels=())
        except Cancelled:
            return False
        except GridError as error:
            self._prompts.error(str(error), "The grid was not saved")
            return False
        self._recent.remember(path.absolute())
        self._prompts.say(f"Saved {'a copy as ' if lost else ''}{path.name}")
        if not lost:
            document.mark_saved(path.absolute(), state)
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
