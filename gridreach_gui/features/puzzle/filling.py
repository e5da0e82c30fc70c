"""The dialog that fills a shape with a maze: the open grid, a picture's figure, or letters."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QCheckBox, QLineEdit

from engine.analysis import costs
from engine.errors import GridError
from engine.generators import DIFFICULTY
from engine.generators.filling import Filled, fill
from engine.grid import Grid
from engine.puzzles.layout import MAX_SIDE
from engine.puzzles.shapes import CELLS, LETTER_CELLS, MOST_LETTERS, letters_shape, picture_shape, shaped_grid
from engine.runtime.monitor import Monitor
from gridreach_gui.features.puzzle.generating import measures_text
from gridreach_gui.features.puzzle.recipe import number_field, seed_fields
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.document import Document
from gridreach_gui.model.views import MAZE
from gridreach_gui.tools.base import ToolContext
from gridreach_gui.tools.mazes import KERNELS, make_maze
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.export.preview import LivePreview, Previewed, SideForm
from gridreach_gui.views.export.thumbnails import thumbnail
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import (
    check_box,
    choice_box,
    in_a_row,
    on_edit,
    plain_caption,
    plain_label,
    push_button,
)

TITLE = "Fill with a maze"

_GRID, _PICTURE, _LETTERS = range(3)
_SHAPES = {
    "This grid": "Your arrows and walls stay, and a route that you drew is the only solution.",
    "A picture": "Whatever stands out from the picture's background, in a new tab.",
    "Letters": "A name or a word, in a new tab.",
}
_PICTURE_SUFFIXES = [".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".tif", ".tiff"]
_PREVIEW_SIZE = 560, 420


class FillDialog(Dialog):
    def __init__(self, host: Host, context: ToolContext) -> None:
        super().__init__(host, TITLE, "Fill")
        self._context, self._document = context, context.workspace.current
        self._picture: Path | None = None
        self.shape, self._summary = choice_box("Shape", list(_SHAPES)), plain_label(role="muted", wrap=True)
        self.afresh = QCheckBox("&Start afresh, with only the shape")
        self.browse, self.cells = push_button("Choose…", self._choose_picture), number_field(CELLS)
        self.letters = QLineEdit("MAZE", maxLength=MOST_LETTERS)
        self.letter_cells = number_field(LETTER_CELLS)
        self.join = check_box("&Join separate parts", checked=True)
        self.difficulty = number_field(DIFFICULTY._replace(default=context.difficulty))
        self.one_way = QCheckBox("&One-way, with traps")
        self.seed, self.shuffle = seed_fields()
        side = SideForm()
        form = self._form = side.form
        form.addRow("S&hape", self.shape)
        form.addRow(self._summary)
        form.addRow(self.afresh)
        form.addRow("&Picture", self.browse)
        form.addRow("&Cells across", self.cells)
        form.addRow("&Letters", self.letters)
        form.addRow("C&ells high", self.letter_cells)
        form.addRow(self.join)
        form.addRow("&Difficulty", self.difficulty)
        form.addRow(self.one_way)
        form.addRow("Seed", in_a_row(self.seed, self.shuffle, grows=self.seed))
        self.preview = LivePreview(self, (*KERNELS, "bfs"), *_PREVIEW_SIZE)
        self.lay_out(side.beside(self.preview))
        on_edit(self._refresh, self.shape, self.letters, self.afresh, self.join, self.one_way)
        on_edit(self._refresh, self.cells, self.letter_cells, self.difficulty, self.seed)
        origin = self._document.origin
        if origin and origin.suffix.lower() in _PICTURE_SUFFIXES:
            self._set_picture(origin)
            # Opened as a map, a dark heart is a wall with floor all round it. A picture of a maze has ends.
            self.shape.setCurrentIndex(_GRID if self._document.question else _PICTURE)
        self._refresh()

    def _choose_picture(self) -> None:
        filters = [("Pictures", _PICTURE_SUFFIXES)]
        if paths := self.host.prompts.open_paths("Choose a picture of a shape", filters):
            self._set_picture(paths[0])
            self._refresh()

    def _set_picture(self, path: Path) -> None:
        self._picture = path
        name = self.browse.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 160)
        self.browse.setText(plain_caption(name))

    def _refresh(self) -> None:
        shape = self.shape.currentIndex()
        self._summary.setText(_SHAPES[self.shape.currentText()])
        fields = (
            [self.afresh],
            [self.browse, self.cells, self.join],
            [self.letters, self.letter_cells, self.join],
        )
        for field in (field for group in fields for field in group):
            self._form.setRowVisible(field, field in fields[shape])
        if shape == _GRID and self._document.grid.bits.size > MAX_SIDE**2:
            self.preview.request(
                lambda _monitor: Previewed(QImage(), "This grid is too large for a preview.")
            )
        else:
            theme, ratio = self.host.appearance.theme, self.devicePixelRatioF()
            self.preview.request(partial(_previewed, self._shape_maker(), self._filler(), theme, ratio))

    def _shape_maker(self) -> Callable[[Monitor], Grid]:
        """For a worker to call."""
        shape, picture, cells = self.shape.currentIndex(), self._picture, self.cells.value()
        letters, height, join = self.letters.text(), self.letter_cells.value(), self.join.isChecked()
        if shape == _GRID:
            snapshot = self._document.snapshot()
            return lambda _monitor: snapshot.copy()

        def make(monitor: Monitor) -> Grid:
            if shape == _LETTERS:
                mask, title = letters_shape(letters, height), letters.strip()
            elif picture:
                mask, title = picture_shape(picture, cells, monitor), picture.stem
            else:
                raise GridError("choose a picture")
            return replace(shaped_grid(mask, monitor, join), title=title)

        return make

    def _filler(self) -> Callable[[Grid, Monitor], Filled]:
        seed, difficulty = self.seed.value(), self.difficulty.value()
        one_way, afresh = self.one_way.isChecked(), self.afresh.isChecked()

        def make(grid: Grid, monitor: Monitor) -> Filled:
            made = fill(grid, seed, difficulty=difficulty, one_way=one_way, afresh=afresh, monitor=monitor)
            if not made.cells:
                made.notes.insert(0, "No bare floor is left to fill. Start afresh for a new maze.")
            return made

        return make

    @guarded
    def accept(self) -> None:
        """Stays open if there is no maze."""
        context, filler = self._context, self._filler()
        if self.shape.currentIndex() == _GRID:
            document = self._document
            if not make_maze(context.editor, document, TITLE, filler):
                return
        else:
            shape = self._shape_maker()
            cost = costs.filling((MAX_SIDE, MAX_SIDE))
            made = context.editor.wait_for(TITLE, lambda job: filler(shape(job), job), cost, KERNELS)
            if not made:
                return
            document = context.workspace.open(Document(made.grid, unsaved=True))
            document.notify(" ".join(made.notes), while_state=document.state)
        document.set_view(MAZE)
        context.difficulty = self.difficulty.value()
        super().accept()


def _previewed(
    shape: Callable[[Monitor], Grid],
    filler: Callable[[Grid, Monitor], Filled],
    theme: Theme,
    pixel_ratio: float,
    monitor: Monitor,
) -> Previewed:
    grid, _, notes = filler(shape(monitor), monitor)
    document = Document(grid)
    document.set_view(MAZE)
    remark = " ".join(notes) or measures_text(grid, monitor)
    return Previewed(thumbnail(document, theme, *_PREVIEW_SIZE, pixel_ratio), remark, is_warning=bool(notes))
