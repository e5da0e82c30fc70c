"""Saving, and asking before work is lost."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from engine.errors import Cancelled, GridError
from engine.grid import Grid
from engine.runtime.atomic import last_look
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.wording import capitalised, counted, listed
from gridreach_gui.core.files.plans import Plan, plan_saving
from gridreach_gui.core.files.recent import RecentFiles
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model.document import Document
from gridreach_gui.model.events import Event
from gridreach_gui.model.messages import message_of
from gridreach_gui.model.stamps import Stamp, Status, same_file, stamp_of, status_of
from gridreach_gui.model.tab_file import TabFile

if TYPE_CHECKING:
    from engine.formats import CannotHold

Value = TypeVar("Value")

_OVERWRITE, _ELSEWHERE = "Overwrite", "Save as…"


class Saver:
    """Each method says whether it went through."""

    def __init__(self, workspace: Workspace, jobs: Jobs, prompts: Prompts, recent: RecentFiles) -> None:
        self._workspace = workspace
        self._jobs = jobs
        self._prompts = prompts
        self._recent = recent
        self.pointed_at: Event[[int, int]] = Event()  # a cell that the file cannot hold, to bring into view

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
        """A name with the extension of the tab's file gets that file's form."""
        from engine.formats import SAVE_FILTERS

        file = document.file
        own = (
            [("Like the opened file", [file.path.suffix])]
            if file and file.path.suffix and not file.is_native
            else []
        )
        path = self._prompts.save_path("Save as", [*SAVE_FILTERS[:1], *own, *SAVE_FILTERS[1:]], document.stem)
        return path is not None and self.save_to(document, path)

    def save_to(self, document: Document, path: Path, keeps_form: bool = True) -> bool:
        """A format that loses something gets only a copy, and the document stays as modified as it was."""
        from engine.formats import CannotHold
        from engine.formats.costs import writing_cost

        title, old = f"Saving {path.name}", document.file
        like = keeps_form and old and not old.is_native and old.path.suffix.lower() == path.suffix.lower()
        cost = writing_cost(document.grid.bits.shape, path, bool(like))
        try:
            work = partial(plan_saving, document.file, path, keeps_form)
            plan, state = read_steadily(self._jobs, title, document, work, cost), document.state
            if plan.lost and not self._accepts_losses(plan, path):
                return False
            choice, status = self._ask_about_unseen_change(title, document, path)
            if choice != _OVERWRITE:
                return choice == _ELSEWHERE and self.save_as(document)
            file = self._jobs.wait_for(title, partial(_write, plan, path, status), kernels=())
        except Cancelled:
            return False
        except CannotHold as refusal:
            return self._offer_another_form(document, path, refusal)
        except GridError as error:
            self._prompts.error(str(error), "The grid was not saved")
            return False
        self._recent.remember(path.absolute())
        is_own_file = same_file(document.origin, path)
        self._prompts.say(f"Saved {'a copy as ' if plan.is_copy and not is_own_file else ''}{path.name}")
        if not plan.is_copy:
            if path.absolute() != document.origin:
                document.rename(path.name)
            if document.notice.misfits is not None:
                document.notify("")
            document.mark_saved(file, state)
        elif document.file and is_own_file:
            document.set_file(replace(file, saves_in_place=document.file.saves_in_place))
        return not plan.is_copy

    def _accepts_losses(self, plan: Plan, path: Path) -> bool:
        holder = "This file's form" if plan.keeps_form else f"A {path.suffix} file"
        question = f"{holder} cannot hold {listed(plan.lost)}. A .gridreach file keeps the whole grid."
        accept = "Save anyway" if plan.keeps_form else "Save a copy"
        return self._prompts.choose("Something would be left out", question, accept) != "Cancel"

    def _offer_another_form(self, document: Document, path: Path, refusal: "CannotHold") -> bool:
        from engine.formats import SAVE_FILTERS

        reason = message_of(refusal, path)
        reason = capitalised(reason) if not reason.startswith(path.stem) else reason
        self._workspace.switch_to(document)
        self._prompts.say(f"{path.name} was not saved")
        if refusal.cells:
            cells = np.array(refusal.cells)
            document.notify(f"Not saved. {reason}", "undo", while_state=document.state, misfits=cells)
            self.pointed_at.emit(*refusal.cells[0])
        message = f"{reason}\n\nThe file is as it was. A .gridreach file keeps the whole grid."
        if self._prompts.choose(f"{path.name} was not saved", message, "Save a copy…") == "Cancel":
            return False
        other = self._prompts.save_path("Save a copy", SAVE_FILTERS, document.stem)
        return other is not None and self.save_to(document, other, keeps_form=False)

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

    def _ask_about_unseen_change(
        self, title: str, document: Document, path: Path
    ) -> tuple[str, Status | None]:
        """The user's choice, and the file's status as it may be overwritten.

        Nothing is asked if it is as a tab last read or wrote it. The chooser asks about one with no tab.
        """
        tabs = [document] if same_file(document.origin, path) else self._workspace.tabs_of(path)
        if not tabs:
            return _OVERWRITE, status_of(path)
        known = {tab.file.digests.get(tab.file.path) for tab in tabs if tab.file} - {None}
        while True:
            now = self._jobs.wait_for(title, partial(stamp_of, path), kernels=())
            if now is None or now.digest in known:
                return _OVERWRITE, now and now.status
            heading = f"{path.name} {'has' if known else 'may have'} changed on disk"
            message = "Overwriting it loses what another program or window has written since it was opened."
            if (choice := self._prompts.choose(heading, message, _ELSEWHERE, _OVERWRITE)) != _OVERWRITE:
                return choice, None
            known.add(now.digest)  # and look again, for the question may have stood for long


def read_steadily(
    jobs: Jobs,
    title: str,
    document: Document,
    work: Callable[[Grid, Monitor], Value],
    cost: Cost | None = None,
) -> Value:
    """As `Jobs.wait_for`, for work on the live arrows. It runs again if another job edits them meanwhile."""
    while True:
        state = document.state
        value = jobs.wait_for(title, partial(work, replace(document.grid)), kernels=(), cost=cost)
        if document.state == state:
            return value


def _write(plan: Plan, path: Path, status: Status | None, monitor: Monitor) -> TabFile:
    """A vast grid takes seconds to write, in which the file must keep its `status`."""
    written: list[Stamp | None] = []

    def look(draft: Path) -> None:
        written.append(stamp_of(draft, monitor))
        if status_of(path) != status:
            raise GridError(f"{path}: another program changed it meanwhile, so it was left as it is")

    with last_look(look):
        file = plan.write(monitor)
    return file.in_step_with({file.path: written[-1] or Stamp("")})
