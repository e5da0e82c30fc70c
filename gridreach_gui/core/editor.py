"""The one way to make an edit that may be large, without freezing the window."""

from collections.abc import Callable, Collection
from typing import TypeVar

from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts, reporting
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.progress import watched

Value = TypeVar("Value")

INSTANT_CELLS = 2**18  # work on no more cells than this takes a frame or two, so it needs no worker
_CELLS_A_QUESTION = 100  # moving a named question takes as long as moving this many cells


def cost_of_edit(shape: tuple[int, ...]) -> Cost:
    """For the dearest edit, which is turning a selection that covers most of the grid."""
    return Cost.per_cell("this edit", shape, nanoseconds=40, size=14)


class Editor:
    """It waits for its work, so that a Save, an Undo or a stroke cannot overtake an edit."""

    def __init__(self, jobs: Jobs, prompts: Prompts) -> None:
        self.jobs = jobs
        self._prompts = prompts

    def edit(
        self,
        document: EditableGrid,
        title: str,
        change: Callable[[EditableGrid], object],
        cells: int,
        shape: tuple[int, ...] | None = None,
    ) -> bool:
        """Call `change`, which works on about so many `cells`. False if it was cancelled, or failed.

        A small change is made on the document itself. A large one is made on a worker, on a draft that the
        document then adopts at once. So `change` must touch nothing but its argument. `shape` is the grid's
        height and width, if the change enlarges it.
        """
        document.end_step()
        if cells >= document.grid.bits.size:  # a change of the whole grid takes the questions along
            cells += _CELLS_A_QUESTION * len(document.grid.questions)
        if cells <= INSTANT_CELLS:
            change(document)
            return True

        def prepare(monitor: Monitor) -> EditableGrid:
            draft = document.draft()
            draft.changed.connect(monitor.check)
            change(draft)
            return draft

        before = document.state, document.revision
        draft = self.wait_for(title, prepare, cost_of_edit(shape or document.grid.bits.shape))
        if draft and (document.state, document.revision) != before:  # as when its file was reloaded
            self._prompts.error("The grid changed meanwhile", f"{title} was not done")
        elif draft:
            document.adopt(draft)
            return True
        return False

    def compute(self, title: str, work: Callable[[], Value], shape: tuple[int, ...]) -> Value | None:
        """For work on cells of this height and width that changes no document. A worker does it if large."""
        if shape[0] * shape[1] <= INSTANT_CELLS:
            return work()
        return self.wait_for(title, lambda _monitor: work(), cost_of_edit(shape))

    def wait_for(
        self, title: str, work: Callable[[Monitor], Value], cost: Cost, kernels: Collection[str] = ()
    ) -> Value | None:
        """As `Jobs.wait_for`, but it gives None after Cancel, or after showing an error."""
        with reporting(self._prompts, f"{title} was not done"):
            return self.jobs.wait_for(title, watched(work), kernels=kernels, cost=cost)
        return None
