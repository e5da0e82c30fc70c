"""The whole of the editor's state, which runs without a window."""

from PySide6.QtCore import QObject, QSettings

from gridreach_gui.core import clipboard
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.editor import Editor
from gridreach_gui.core.files.autosave import Autosave
from gridreach_gui.core.files.last_tabs import LastTabs
from gridreach_gui.core.files.opening import Opener
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.files.saving import Saver
from gridreach_gui.core.files.watching import Watcher
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.solving.controller import Solving
from gridreach_gui.core.values.gadgets import PLANES, forget_planes
from gridreach_gui.core.workspace import Workspace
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
        self.editor = Editor(self.jobs, prompts)
        self.deriver = Deriver(self.workspace, self.jobs, self)
        self.deriver.want(self, PLANES)  # which applies only once a layer has wanted the gadgets
        self.workspace.closed.connect(forget_planes)
        self.solving = Solving(self.workspace, self.jobs, self.deriver, settings, self)
        self.commands = Commands(self.workspace, self.jobs, self.appearance, settings, self)
        self.recent = RecentFiles(settings)
        self.opener = Opener(self.workspace, self.jobs, prompts, self.recent)
        self.saver = Saver(self.workspace, self.jobs, prompts, self.recent)
        self.autosave = Autosave(self.workspace, self.jobs, prompts, self)
        self.watcher = Watcher(self.workspace, self.jobs, prompts, self)
        self.last_tabs = LastTabs(self.workspace, self.jobs, self)
        self.commands.follow(self.solving.changed)
        self.commands.follow(self.deriver.changed)

    @property
    def idle(self) -> bool:
        """Whether all that the layers want is there, or will not come."""
        return self.solving.idle and self.deriver.idle

    def shut_down(self) -> None:
        """Stop all work without asking."""
        self.settings.sync()
        for job in self.jobs.running:
            job.cancel()
        self.last_tabs.close()  # this and the next need workers still
        self.autosave.discard()
        self.jobs.shut_down()
        clipboard.release()
