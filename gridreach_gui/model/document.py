"""One open grid, with its history, its settings and its answer."""

import uuid
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Bits
from engine.grid import DIAGONALS, Box, Cell, Grid, NamedQuestion, clear_border
from gridreach_gui.model import boxes
from gridreach_gui.model.answer import Answer, DetailKey, Question
from gridreach_gui.model.edits import Edit, MoveEnds, SetQuestions, TransformAll, overwrite
from gridreach_gui.model.events import Event
from gridreach_gui.model.history import History, Step
from gridreach_gui.model.patterns import pattern
from gridreach_gui.model.pyramid import Pyramid, openness
from gridreach_gui.model.stamps import Stamp
from gridreach_gui.model.transforms import Transform
from gridreach_gui.model.views import DRAW

MAX_SIDE = 8192  # of a new or resized grid


def blank_grid(width: int, height: int, pattern_name: str = "empty", seed: int = 0) -> Grid:
    """A new grid, with s and t in opposite corners."""
    bits = pattern(pattern_name, (0, 0, width - 1, height - 1), seed)
    return Grid(bits, (0, 0), (width - 1, height - 1))


class Notice(NamedTuple):
    """What is worth reading about a document, but needs no answer."""

    text: str = ""
    offers: tuple[str, ...] = ()  # the names of commands, which get a button each


class Studied(NamedTuple):
    """Something that was worked out from the grid, perhaps as it was a moment ago."""

    subject: Hashable  # all that it depends on
    shape: tuple[int, ...]
    value: Any


class Document:
    """Change the grid only through these methods, so that undo and the answer keep up.

    A document may be built on a worker; after that it belongs to the window's thread.
    """

    def __init__(self, grid: Grid, name: str = "", path: Path | None = None, unsaved: bool = False) -> None:
        self.grid = replace(grid, bits=clear_border(np.array(grid.bits, order="C")))
        self.name = name or grid.title or "Untitled"
        self.path = path  # where Save writes without asking
        self.origin = path  # the file it came from, which may be in a format that Save does not write
        self.read_with: dict[str, Any] = {}  # the reader's options for `origin`
        self.seen: Stamp | None = None  # the version of `origin` that was last read or written, if known
        self.key = uuid.uuid4().hex  # names this tab from one start to the next
        self.notice = Notice()
        self.revision = 0  # rises with every change to the arrows
        self.history = History()
        self.saved_state: int | None = None if unsaved else self.history.state
        self.view = DRAW
        self.own_layers: dict[str, bool] = {}  # switched on or off in this tab alone, until its view changes
        self.studied: dict[DetailKey[Any], Studied] = {}
        self.engine = "gadget"
        self.block_size: int | None = None
        self.selection: Box | None = None
        self.cursor: Cell = grid.source or (0, 0)
        self.last_answer: Answer | None = None  # may be out of date; see `answer`
        self.overview = Pyramid(self.grid.bits, openness)
        self.arrows_changed: Event[[Box]] = Event()
        self.changed: Event[[]] = Event()  # anything at all
        self._step: Step | None = None
        self._has_diagonals: bool | None = None  # until it is asked

    @property
    def bounds(self) -> Box:
        return boxes.whole(self.grid.bits)

    @property
    def stem(self) -> str:
        """A name for a new file, without extension."""
        return self.name.removesuffix(self.origin.suffix) if self.origin else self.name

    @property
    def touched(self) -> bool:
        return bool(self.history.done or self.history.undone or self.origin or self.modified)

    @property
    def modified(self) -> bool:
        return self.saved_state != self.history.state or bool(self._step and self._step.edits)

    @property
    def has_diagonals(self) -> bool:
        if self._has_diagonals is None:
            self._has_diagonals = bool(np.bitwise_or.reduce(self.grid.bits, axis=None) & DIAGONALS)
        return self._has_diagonals

    @property
    def question(self) -> Question | None:
        """What Solve would ask now, or None while an end is missing."""
        if self.grid.source is None or self.grid.target is None:
            return None
        return Question(self.revision, self.grid.source, self.grid.target, self.engine, self.block_size)

    @property
    def answer(self) -> Answer | None:
        """The answer for the grid as it is now, or None."""
        return self.last_answer if self.last_answer and self.last_answer.question == self.question else None

    def snapshot(self) -> Grid:
        """A copy that a worker may keep."""
        return replace(self.grid, bits=self.grid.bits.copy())

    def configure(self, engine: str, block_size: int | None) -> None:
        self.engine, self.block_size = engine, block_size
        self.changed.emit()

    def notify(self, text: str, *offers: str) -> None:
        """Show a notice above the grid until it is dismissed."""
        self.notice = Notice(text, offers)
        self.changed.emit()

    def set_view(self, view: str) -> None:
        if view != self.view:
            self.view, self.own_layers = view, {}
            self.changed.emit()

    def show_layer(self, name: str, shown: bool | None) -> None:
        """In this tab alone. None leaves it to the view again."""
        self.own_layers.pop(name, None)
        if shown is not None:
            self.own_layers[name] = shown
        self.changed.emit()

    def select(self, box: Box | None) -> None:
        self.selection = box and boxes.overlap(box, self.bounds)
        self.changed.emit()

    def mark_saved(self, path: Path, state: int, seen: Stamp | None) -> None:
        if path != self.path:
            self.name, self.read_with = path.name, {}
        self.path = self.origin = path
        self.saved_state, self.seen = state, seen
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
                box = edit.apply(self.grid, True)
                self._step.edits.append(edit)
                self._announce([box])

    def write(self, corner: Cell, patch: Bits) -> None:
        self.apply(overwrite(self.grid.bits, corner, patch))

    def move_ends(self, source: Cell | None, target: Cell | None) -> None:
        before = self.grid.source, self.grid.target
        if (source, target) != before:
            self.apply(MoveEnds(before, (source, target)), "Move s or t")

    def set_questions(self, questions: Iterable[NamedQuestion], title: str = "Edit questions") -> None:
        if (after := tuple(questions)) != self.grid.questions:
            self.apply(SetQuestions(self.grid.questions, after), title)

    def transform(self, transform: Transform, title: str) -> None:
        """Transform the whole grid, and take the ends and the questions along."""
        grid = self.grid
        moved = partial(transform.cell, width=grid.width, height=grid.height)
        source, target = (end and moved(end) for end in (grid.source, grid.target))
        questions = [
            one._replace(source=moved(one.source), target=moved(one.target)) for one in grid.questions
        ]
        with self.step(title):
            self.move_ends(None, None)  # so that listeners never see an end outside the grid
            self.set_questions(())
            self.apply(TransformAll(transform))
            self.set_questions(questions)
            self.move_ends(source, target)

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
        self._announce([edit.apply(self.grid, forward) for edit in edits])

    def _announce(self, touched: list[Box | None]) -> None:
        changed = [box for box in touched if box]
        if self.overview.cells is not self.grid.bits:
            if self.overview.cells.shape != self.grid.bits.shape:
                self.selection = None
                self.cursor = boxes.nearest(self.bounds, self.cursor)
            self.overview = Pyramid(self.grid.bits, openness)
            changed = [self.bounds]
        else:
            for box in changed:
                self.overview.refresh(box)
        for box in changed:
            self.revision += 1
            if self._has_diagonals or (boxes.cut(self.grid.bits, box) & DIAGONALS).any():
                self._has_diagonals = None
            self.arrows_changed.emit(box)
        self.changed.emit()
