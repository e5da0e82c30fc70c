"""One tab: an editable grid with its name, its file, its settings and its answer."""

import uuid
from collections.abc import Callable, Mapping
from copy import copy
from functools import partial
from pathlib import Path
from typing import Any

from engine.grid import Cell, Grid
from gridreach_gui.model import boxes
from gridreach_gui.model.answer import Answer, Arrows, Question
from gridreach_gui.model.derived import Basis, Derived, KeptRoute, Known
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.edits import SetFields
from gridreach_gui.model.history import Step
from gridreach_gui.model.patterns import patterned
from gridreach_gui.model.pyramid import Overview
from gridreach_gui.model.tab_file import FileState, TabFile
from gridreach_gui.model.views import DRAW

MAX_SIDE = 8192  # of a new or resized grid


def blank_grid(width: int, height: int, pattern_name: str = "empty", seed: int = 0) -> Grid:
    """A new grid, with s and t in opposite corners."""
    piece = patterned(pattern_name, (0, 0, width - 1, height - 1), seed)
    return Grid(piece.bits, (0, 0), (width - 1, height - 1), walls=piece.walls)


class Document(EditableGrid):
    def __init__(
        self, grid: Grid, name: str = "", file: TabFile | None = None, unsaved: bool = False
    ) -> None:
        super().__init__(grid)
        self.name = name or grid.title or "Untitled"
        self.file = file
        self.key = uuid.uuid4().hex  # names this tab from one start to the next
        self.view = DRAW
        self.own_layers: dict[str, bool] = {}  # switched on or off in this tab alone, until its view changes
        self.probe: Cell | None = None  # the cell that the Probe tool is on
        self.kept_route = KeptRoute()
        self._known: dict[Derived[Any], Known] = {}
        self.engine = "gadget"
        self.block_size: int | None = None
        self.last_answer: Answer | None = None  # may be out of date; see `answer`
        self._saved_state = None if unsaved else self.state

    @property
    def origin(self) -> Path | None:
        """The file that it was read from or last saved to."""
        return self.file.path if self.file else None

    @property
    def path(self) -> Path | None:
        """Where Save writes without asking."""
        return self.file.path if self.file and self.file.saves_in_place else None

    @property
    def stem(self) -> str:
        """A name for a new file, without extension."""
        return self.name.removesuffix(self.origin.suffix) if self.origin else self.name

    @property
    def touched(self) -> bool:
        return bool(self.history.done or self.history.undone or self.origin or self.modified)

    @property
    def edited(self) -> bool:
        """Whether the user has changed it since it was read or saved, in a way that the file could show."""
        if self._step and self._step.edits:
            return not self._moves_loose_ends(self._step) or self._differs(self.history.state)
        return self._differs(self.state)

    @property
    def moved_ends(self) -> dict[str, Cell]:
        """The source and the target, if the file has no place for them and does not imply them either."""
        loose = self.file.loose_ends if self.file else {}
        return {role: end for role, implied in loose.items() if (end := self.ends[role]) and end != implied}

    @property
    def modified(self) -> bool:
        """Whether closing it could lose something: it is edited, or its file is no longer what it was."""
        return self.edited or (self.file is not None and self.file.state is not FileState.IN_STEP)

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

    def basis(self) -> Basis:
        """The tab as it is now, with the derived values that it has."""
        grid, known = self.grid, dict(self._known)
        arrows = Arrows(self.revision, grid.bits, grid.walls)
        return Basis(
            arrows,
            grid.source,
            grid.target,
            grid.questions,
            self.block_size,
            self.answer,
            known,
            self.probe,
            self.kept_route,
        )

    def freeze(self) -> Callable[[], "Document"]:
        """A copy to draw, which no later edit or answer reaches. A worker calls the result to get it."""
        then, snapshot = copy(self), self.snapshot()
        then._known = dict(self._known)

        def frozen() -> Document:
            document = copy(then)
            document.grid = snapshot.copy()
            document.overview = Overview(document.grid)
            return document

        return frozen

    def keep(self, derived: Derived[Any], known: Known | None) -> None:
        """Store a derived value, or forget it."""
        if known:
            self._known[derived] = known
        else:
            del self._known[derived]

    def move_probe(self, cell: Cell | None) -> None:
        """As with the cursor, no listener hears of it."""
        self.probe = cell

    def set_answer(self, answer: Answer | None) -> None:
        self.last_answer = answer
        self.changed.emit()

    def configure(self, engine: str, block_size: int | None) -> None:
        self.engine, self.block_size = engine, block_size
        self.changed.emit()

    def keep_route(self, route: KeptRoute) -> None:
        self.kept_route = route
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

    def rename(self, name: str) -> None:
        self.name = name
        self.changed.emit()

    def resume_as(self, key: str, name: str) -> None:
        """Be the tab that had this key and name when the window last ran."""
        self.key = key
        self.rename(name)

    def set_file(self, file: TabFile | None) -> None:
        """A file that is out of step shows its notice, which goes again once that is no longer so."""
        old, new = (known.notice if known else None for known in (self.file, file))
        self.file = file
        if new and new != old and (new.text or self.notice == old):
            self.notify(new.text, *new.offers)
        else:
            self.changed.emit()

    def mark_saved(self, file: TabFile, state: int) -> None:
        """`file` holds the grid as it was in this `state` of its history."""
        self._saved_state = self.history.state_before(state, partial(self._moves_loose_ends, file=file))
        self.set_file(file)

    def restore_ends(self, ends: Mapping[str, Cell]) -> None:
        """Put back `moved_ends`, where the file still has no place for them and the grid has their cells."""
        loose = self.file.loose_ends if self.file else {}
        kept = {role: end for role, end in ends.items() if role in loose and boxes.contains(self.bounds, end)}
        self.preset_ends(**self.ends | kept)

    def _differs(self, state: int) -> bool:
        return self._saved_state not in (state, self.history.state_before(state, self._moves_loose_ends))

    def _moves_loose_ends(self, step: Step, file: TabFile | None = None) -> bool:
        """Whether all that a step does is to move ends that the file has no place for."""
        loose = file.loose_ends if (file := file or self.file) else {}
        return all(isinstance(edit, SetFields) and edit.after.keys() <= loose.keys() for edit in step.edits)
