"""The whole of the editor's state, which runs without a window."""

from typing import Any

from PySide6.QtCore import QObject, QSettings

from gridreach_gui.core import clipboard
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.files.autosave import Autosave
from gridreach_gui.core.files.last_tabs import LastTabs
from gridreach_gui.core.files.opening import Opener
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.files.saving import Saver
from gridreach_gui.core.files.watching import Watcher
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.planes import Planes
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.solving.controller import Solving
from gridreach_gui.core.solving.details import Detail
from gridreach_gui.core.studies import Studies, Study
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.answer import DetailKey
from gridreach_gui.model.document import Document


class Core(QObject):
    """Only the window and a feature's `install` see it whole. They hand on the parts."""

    def __init__(
        self, first: Document, settings: QSettings, prompts: Prompts, parent: QObject | None = None
    ) -> None:
        super().__init__(parent)
        self.settings = settings
        self.prompts = prompts
        self.appearance = Appearance(settings, self)
        self.workspace = Workspace(first, self)
        self.jobs = Jobs(prompts, self)
        self.solving = Solving(self.workspace, self.jobs, settings, self)
        self.studies = Studies(self.workspace, self.jobs)
        self.planes = Planes(self.workspace, self.jobs, self.solving, self)
        self.commands = Commands(self.workspace, self.appearance, settings, self)
        self.recent = RecentFiles(settings)
        self.opener = Opener(self.workspace, self.jobs, prompts, self.recent)
        self.saver = Saver(self.workspace, self.jobs, prompts, self.recent)
        self.autosave = Autosave(self.workspace, self.jobs, prompts, self)
        self.watcher = Watcher(self.workspace, self.jobs, prompts, self)
        self.last_tabs = LastTabs(self.workspace, self.jobs, self)
        self.commands.follow(self.solving.changed)

    @property
    def idle(self) -> bool:
        """Whether all that the layers want is there, or will not come."""
        return self.solving.idle and self.studies.idle and self.planes.idle

    def want(self, needs: set[DetailKey[Any]]) -> None:
        """Say what the layers on show need."""
        self.solving.want(frozenset(key for key in needs if isinstance(key, Detail)))
        self.studies.want(key for key in needs if isinstance(key, Study))

    def shut_down(self) -> None:
        """Stop all work without asking."""
        self.settings.sync()
        self.jobs.shut_down()
        clipboard.release()
        self.last_tabs.close()
        self.autosave.discard()
