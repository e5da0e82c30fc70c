"""A grid as it is edited: undo and redo, the selection, the cursor, and who hears of each change."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import partial
from itertools import compress
from typing import NamedTuple
from weakref import WeakSet

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import DIAGONALS, Box, Cell, Grid, NamedQuestion
from engine.wording import counted
from gridreach_gui.model import boxes
from gridreach_gui.model.edits import Edit, SetFields, SwapGrid, TransformAll, overwrite
from gridreach_gui.model.events import Event
from gridreach_gui.model.history import History, Step
from gridreach_gui.model.notice import Notice
from gridreach_gui.model.pieces import with_exact_walls
from gridreach_gui.model.pyramid import Overview
from gridreach_gui.model.snapshot import Snapshot
from gridreach_gui.model.transforms import Transform

_NAMES_SHOWN = 3


class Floating(NamedTuple):
    """A piece that was just put down as the selection. Moving it on uncovers what was beneath it."""

    piece: Grid
    corner: Cell  # where its top left cell is, which is off the grid if it does not fit
    beneath: Grid  # what the selected cells held before, with a margin of one cell where the grid has room


class EditableGrid:
    """Read the attributes freely, but change them only through the methods, so that everything keeps up.

    One may be built on a worker; after that it belongs to the window's thread.
    """

    def __init__(self, grid: Grid) -> None:
        self.grid = with_exact_walls(grid)
        self.revision = 0  # rises with every change to the arrows or the walls
        self.history = History()
        self.selection: Box | None = None
        self.floating: Floating | None = None  # until the selection or any arrow changes
        self.cursor: Cell = grid.source or (0, 0)
        self.overview = Overview(self.grid)
        self.arrows_changed: Event[[Box]] = Event()
        self.changed: Event[[]] = Event()  # anything at all, but the cursor
        self._notice = Notice()
        self._step: Step | None = None
        self._has_diagonals: bool | None = None  # until it is asked
        self._snapshots: WeakSet[Snapshot] = WeakSet()
        self._touched: list[Box] = []  # in a draft, where its arrows have changed

    @property
    def bounds(self) -> Box:
        return boxes.whole(self.grid.bits)

    @property
    def ends(self) -> dict[str, Cell | None]:
        """s and t by their roles, as `move_ends` and `preset_ends` take them."""
        return {"source": self.grid.source, "target": self.grid.target}

    @property
    def state(self) -> int:
        """As `History.state`, but an open step counts too."""
        return self._step.state if self._step and self._step.edits else self.history.state

    @property
    def notice(self) -> Notice:
        return self._notice if self._notice.while_state in (None, self.state) else Notice()

    @property
    def has_diagonals(self) -> bool:
        if self._has_diagonals is None:
            self._has_diagonals = _has_diagonal(self.grid.bits)
        return self._has_diagonals

    def snapshot(self) -> Snapshot:
        """The grid as it is now, for a worker to copy whenever it gets to it."""
        self._snapshots.add(snapshot := Snapshot(self.grid))
        return snapshot

    def notify(
        self, text: str, *offers: str, while_state: int | None = None, misfits: Array | None = None
    ) -> None:
        """Show a notice above the grid until it is dismissed. Its `misfits` are marked on the canvas."""
        self._notice = Notice(text, offers, while_state, misfits)
        self.changed.emit()

    def select(self, box: Box | None, floating: Floating | None = None) -> None:
        self.selection, self.floating = box and boxes.overlap(box, self.bounds), floating
        self.changed.emit()

    def move_cursor(self, cell: Cell) -> None:
        self.cursor = boxes.nearest(self.bounds, cell)

    def preset_ends(self, source: Cell | None, target: Cell | None) -> None:
        """Place s and t as the command line asks. It is no edit, so there is nothing to undo or to save."""
        self.grid.source, self.grid.target = source, target
        self.changed.emit()

    def preset_questions(self, questions: tuple[NamedQuestion, ...]) -> None:
        """Likewise, for those that a tab is opened with."""
        self.grid.questions = questions
        self.changed.emit()

    # A large edit is made on a draft, on a worker. See `core.editor`.

    def draft(self) -> "EditableGrid":
        """A copy with no listeners, which can be edited, undone or redone while this one stays on show."""
        draft = copy(self)
        draft.grid, draft.history = Snapshot(self.grid).copy(), self.history.copy()
        draft.overview = self.overview.copy(draft.grid)
        draft.arrows_changed, draft.changed, draft._notice = Event(), Event(), Notice()
        draft._touched, draft._snapshots = [], WeakSet()
        draft.arrows_changed.connect(draft._touched.append)
        return draft

    def adopt(self, draft: "EditableGrid") -> None:
        """Become what a draft has become, without any work for each cell."""
        vars(self.grid).update(vars(draft.grid))  # others hold on to this Grid
        self.history, self.overview, self.revision = draft.history, draft.overview, draft.revision
        self.selection, self.floating, self.cursor = draft.selection, draft.floating, draft.cursor
        self._has_diagonals = draft._has_diagonals
        if draft._notice.text:
            self._notice = draft._notice
        for box in dict.fromkeys(draft._touched):
            self.arrows_changed.emit(boxes.overlap(box, self.bounds) or self.bounds)
        self.changed.emit()

    # Editing. Whatever happens between begin_step and end_step is undone as one.

    def begin_step(self, title: str) -> None:
        self.end_step()
        self._step = Step(title)

    def end_step(self) -> None:
        step, self._step = self._step, None
        if step and step.edits:
            self.history.push(step)
            self.changed.emit()

    def rewind_step(self) -> None:
        """Take back what the open step has done so far, and leave it open."""
        if self._step and self._step.edits:
            edits, self._step.edits = self._step.edits, []
            self._run(edits[::-1], forward=False)

    @contextmanager
    def step(self, title: str) -> Iterator[None]:
        """A step that happens whole or not at all. Inside an open step, it joins that one."""
        if self._step:
            yield
            return
        self.begin_step(title)
        try:
            yield
        except BaseException:
            self.rewind_step()
            raise
        finally:
            self.end_step()

    def apply(self, edit: Edit | None, title: str = "Edit") -> None:
        if edit is not None:
            with self.step(title):
                assert self._step
                size_before = self.grid.bits.size
                box = self._make(edit, forward=True)
                self._step.edits.append(edit)
                cut_off = max(size_before - self.grid.bits.size, 0)
                self._step.cells += cut_off + (boxes.area(box) if box else 0)
                self._announce([box], [edit])

    def write(self, corner: Cell, piece: Grid | Bits, title: str = "Edit") -> None:
        """Lay in a piece, or arrows alone, as `pieces.laid_in` does."""
        self.apply(overwrite(self.grid, corner, piece if isinstance(piece, Grid) else Grid(piece)), title)

    def move_ends(self, source: Cell | None, target: Cell | None) -> None:
        self._set_fields("Move s or t", source=source, target=target)

    def set_questions(self, questions: Iterable[NamedQuestion], title: str = "Edit questions") -> None:
        self._set_fields(title, questions=tuple(questions))

    def _set_fields(self, title: str, **values: object) -> None:
        if changed := {name: value for name, value in values.items() if value != getattr(self.grid, name)}:
            self.apply(SetFields({name: getattr(self.grid, name) for name in changed}, changed), title)

    def transform(self, transform: Transform, title: str) -> None:
        """Transform the whole grid, and take s, t and the questions along.

        If its cell is cut off, s or t goes to the nearest one. A question is dropped instead, since with
        another end it would be another question.
        """
        grid = self.grid
        ends, questions = (grid.source, grid.target), grid.questions
        moved = partial(transform.cell, width=grid.width, height=grid.height)
        inverse = transform.inverse()

        def survives(cell: Cell) -> bool:
            return inverse.cell(moved(cell), grid.width, grid.height) == cell

        with self.step(title):
            self.move_ends(None, None)  # so that listeners never see an end outside the grid
            self.set_questions(())
            self.apply(TransformAll(transform))
            whole = [survives(one.source) and survives(one.target) for one in questions]
            self.set_questions(
                one._replace(source=moved(one.source), target=moved(one.target))
                for one in compress(questions, whole)
            )
            self.move_ends(*(end and moved(end) for end in ends))
            self._report_cut_off(
                [name for name, end in zip("st", ends, strict=True) if end and not survives(end)],
                [one.name for one, kept in zip(questions, whole, strict=True) if not kept],
            )

    def _report_cut_off(self, ends: list[str], questions: list[str]) -> None:
        sentences = []
        if questions:
            names = [f"“{name}”" for name in questions[:_NAMES_SHOWN]] + ["…"] * (
                len(questions) > _NAMES_SHOWN
            )
            dropped = counted(len(questions), "question")
            sentences.append(f"Dropped {dropped} with an end outside the new size: {', '.join(names)}.")
        if ends:
            sentences.append(f"Moved {' and '.join(ends)} to the nearest cell that is left.")
        if sentences:
            self.notify(" ".join(sentences), "undo", while_state=self.state)

    def undo(self) -> None:
        self._walk(self.history.done, self.history.undone, forward=False)

    def redo(self) -> None:
        self._walk(self.history.undone, self.history.done, forward=True)

    def _walk(self, leaving: list[Step], joining: list[Step], forward: bool) -> None:
        self.end_step()
        if leaving:
            joining.append(step := leaving.pop())
            self._run(step.edits if forward else step.edits[::-1], forward)

    def _run(self, edits: list[Edit], forward: bool) -> None:
        self._announce([self._make(edit, forward) for edit in edits], edits)

    def _make(self, edit: Edit, forward: bool) -> Box | None:
        for snapshot in self._snapshots:
            snapshot.protect_from(edit, self.grid)
        return edit.apply(self.grid, forward)

    def _announce(self, touched: list[Box | None], edits: list[Edit]) -> None:
        changed = [box for box in touched if box]
        if self.overview.cells is not self.grid.bits:
            if self.overview.cells.shape != self.grid.bits.shape:
                self.selection = None
                self.cursor = boxes.nearest(self.bounds, self.cursor)
            match edits:
                case [SwapGrid() as swap] if swap.overview.cells is self.grid.bits:
                    self.overview, swap.overview = swap.overview, self.overview
                case _:
                    self.overview = Overview(self.grid)
            changed = [self.bounds]
        else:
            for box in changed:
                self.overview.refresh(box)
        for box in changed:
            self.revision, self.floating = self.revision + 1, None
            if self._has_diagonals is not False or _has_diagonal(boxes.cut(self.grid.bits, box)):
                self._has_diagonals = None
            self.arrows_changed.emit(box)
        self.changed.emit()


def _has_diagonal(bits: Bits) -> bool:
    return bool(np.bitwise_or.reduce(bits, axis=None) & DIAGONALS)
