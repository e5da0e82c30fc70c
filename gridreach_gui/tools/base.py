"""What a tool is."""

import math
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from engine.grid import Box, Cell, Grid
from gridreach_gui.core.editor import Editor
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.ends import end_radius
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.model.events import Event
from gridreach_gui.model.views import MAZE
from gridreach_gui.tools.previews import highlight_cell


class Pointer(NamedTuple):
    """The mouse, or the keyboard's cursor, in cell coordinates."""

    x: float
    y: float
    cell: Cell  # the nearest in the grid
    inside: bool
    scale: float  # pixels a cell
    secondary: bool = False  # the right button
    straight: bool = False  # Shift
    by_keys: bool = False
    gripping: bool = False  # on the grip of s or t

    @classmethod
    def at(cls, document: Document, x: float, y: float, scale: float) -> "Pointer":
        under = math.floor(x + 0.5), math.floor(y + 0.5)
        cell = boxes.nearest(document.bounds, under)
        return cls(x, y, cell, cell == under, scale)

    def end_under(self, document: Document) -> str | None:
        """The end whose marker this is on: "source", "target" or None."""
        distances = {name: math.dist(cell, self[:2]) for name, cell in document.ends.items() if cell}
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest and distances[nearest] * self.scale <= end_radius(self.scale) + 1 else None


@dataclass
class ToolContext:
    """All that a tool is handed: the document in front, the way to edit it, and the toolbar's options."""

    workspace: Workspace
    editor: Editor
    diagonals: bool = False
    pattern: str = "two-way"
    difficulty: int = 3  # of a maze, as last chosen in the Puzzle menu
    outline: str = ""  # one of patterns.OUTLINES, or "" for a filled rectangle
    seed: int = field(default_factory=lambda: secrets.randbits(32))  # of the next random fill
    preview_outdated: Event[[]] = field(default_factory=Event)  # though the pointer has not moved


class Tool:
    """A gesture is `press`, any number of `drag`s, and then `release` or `cancel`."""

    name = ""
    title = ""
    icon = ""
    keys = ""
    tip = ""  # one sentence, shown in the toolbar while the tool is in hand
    maze_tip = ""  # in its place, while walls are shown
    options: tuple[str, ...] = ()  # which of the toolbar's options apply
    cursor = Qt.CursorShape.CrossCursor
    yields_to_ends = True  # a drag that starts on s or t moves it instead; its grip always does
    right_erases = True  # the right button is the eraser

    def __init__(self, context: ToolContext) -> None:
        self.context = context

    @property
    def document(self) -> Document:
        return self.context.workspace.current

    @property
    def shows_walls(self) -> bool:
        """Whether a missing link is on screen as a wall. With diagonals, the Maze view draws lines."""
        return self.document.view == MAZE and not self.document.has_diagonals

    def selection_under(self, pointer: Pointer) -> Box | None:
        box = self.document.selection
        return box if box and pointer.inside and boxes.contains(box, pointer.cell) else None

    def write(self, document: Document, box: Box, new_cells: Callable[[Grid, Box], Grid]) -> None:
        """Replace the cells in `box` by the piece `new_cells(grid, box)`, which may run on a worker."""
        self.context.editor.edit(
            document,
            self.title,
            lambda draft: draft.write(box[:2], new_cells(draft.grid, box), self.title),
            boxes.area(box),
        )
        self.context.seed += 1

    def stand_in(self, start: Pointer, now: Pointer) -> str | None:
        """The name of a tool that is to have this gesture instead. Asked at the press, and at each move."""
        return None

    def activate(self) -> None:
        """The tool was taken in hand."""

    def deactivate(self) -> None:
        """Another tool was."""

    def hover(self, pointer: Pointer) -> None: ...

    def press(self, pointer: Pointer) -> None: ...

    def drag(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def cancel(self) -> None:
        """Escape was pressed in mid-gesture. An undo step that `press` began is taken back."""
        self.document.rewind_step()
        self.document.end_step()

    def paint(self, painter: QPainter, frame: Frame, pointer: Pointer, pressed: bool) -> None:
        """Show what a click, or letting go, will do. This is never exported."""
        if pointer.inside:
            highlight_cell(painter, frame, pointer.cell, frame.theme.accent)
