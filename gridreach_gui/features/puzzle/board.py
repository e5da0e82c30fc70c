"""The board of play mode: the puzzle as it is printed, with the walker on it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.arrays import Array
from engine.grid import Box, Cell, Grid
from engine.links import inner_bits
from engine.puzzles.design import Design
from engine.puzzles.figure import Placement, figure
from engine.puzzles.marks import Page
from engine.puzzles.png import page_image
from engine.runtime.monitor import Monitor
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.features.puzzle.pages import as_qimage
from gridreach_gui.graphics.cells import ramp
from gridreach_gui.graphics.drawing import along, draw_markers, draw_segments, pen
from gridreach_gui.model import boxes
from gridreach_gui.views.guard import guarded

if TYPE_CHECKING:
    from engine.puzzles.play import Walk

# In pixels. Lines and their arrowheads need more room than walls.
_SMALLEST_CELL, _SMALLEST_CELL_OF_LINES, _LARGEST_CELL, _MARGIN = 16, 32, 72, 12


class Board(QWidget):
    """Shows the whole grid if it fits, and otherwise the part around the walker."""

    clicked = Signal(int, int)  # a cell

    def __init__(self, walk: "Walk", lines: bool, outside: Array, appearance: Appearance) -> None:
        super().__init__()
        self._walk = walk
        self._lines = lines
        self._outside = outside
        self._appearance = appearance
        self._drawn_for: object = None
        self._puzzle = QImage()
        self.hint: Cell | None = None
        self.shows_loss = False
        self.setAccessibleName("Board")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(240, 200)

    def placement(self) -> Placement:
        grid = self._walk.grid
        fitting = min(
            (self.width() - 2 * _MARGIN) // grid.width, (self.height() - 2 * _MARGIN) // grid.height
        )
        cell = min(max(fitting, _SMALLEST_CELL_OF_LINES if self._lines else _SMALLEST_CELL), _LARGEST_CELL)
        x, y = self._walk.position
        return Placement(
            _offset(self.width(), grid.width, cell, x), _offset(self.height(), grid.height, cell, y), cell
        )

    @guarded
    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, point = self.placement(), event.position()
        self.clicked.emit(int((point.x() - at.x) // at.cell), int((point.y() - at.y) // at.cell))

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, at, grid = self._appearance.theme, self.placement(), self._walk.grid
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.backdrop))
            floor = QRectF(at.x, at.y, at.cell * grid.width, at.cell * grid.height)
            painter.fillRect(floor.intersected(QRectF(self.rect())), QColor(theme.floor))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_segments(painter, along(at.centres(self._walk.trail)), pen(theme.path, 0.36 * at.cell))
            painter.drawImage(self.rect(), self._puzzle_image(at))
            self._paint_walker(painter, at)

    def _puzzle_image(self, at: Placement) -> QImage:
        """The part in view as the exporter draws it, in the theme's ink on nothing."""
        ratio, ink = self.devicePixelRatioF(), self._appearance.theme.text
        if self._drawn_for != (wanted := (at, self.size(), ratio, ink)):
            box = self._visible(at)
            corner = Placement(at.x + box[0] * at.cell, at.y + box[1] * at.cell, at.cell)
            page = Page(self.width(), self.height(), figure(self._part(box), corner))
            self._puzzle = as_qimage(page_image(page, 72 * ratio, Monitor()))
            self._puzzle.reinterpretAsFormat(QImage.Format.Format_Indexed8)
            self._puzzle.setColorTable(list(ramp("", ink)[::-1]))
            self._drawn_for = wanted
        return self._puzzle

    def _paint_walker(self, painter: QPainter, at: Placement) -> None:
        theme, walk = self._appearance.theme, self._walk
        if self.hint:
            painter.setPen(pen(theme.accent, max(2, at.cell / 12), dashed=True))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(QPointF(*at.centres([self.hint])[0].tolist()), 0.34 * at.cell, 0.34 * at.cell)
        shape = "cross" if self.shows_loss else "diamond"
        fill = theme.bad if self.shows_loss else theme.good if walk.is_won else theme.accent
        draw_markers(painter, at.centres([walk.position]), shape, 0.32 * at.cell, fill, theme.floor, 1.5)

    def _visible(self, at: Placement) -> Box:
        """A cell more than is in view, so that the wall round the part stays out of sight."""
        grid = self._walk.grid
        x0, y0 = (max(int(-edge // at.cell) - 1, 0) for edge in (at.x, at.y))
        x1, y1 = (int(edge // at.cell) + 1 for edge in (self.width() - at.x, self.height() - at.y))
        return x0, y0, min(x1, grid.width - 1), min(y1, grid.height - 1)

    def _part(self, box: Box) -> Design:
        source, target = (
            (x - box[0], y - box[1]) if boxes.contains(box, (x, y)) else None
            for x, y in (self._walk.trail[0], self._walk.target)
        )
        bits = inner_bits(boxes.cut(self._walk.grid.bits, box))
        return Design(Grid(bits, source, target), boxes.cut(self._outside, box), self._lines)


def _offset(room: int, cells: int, cell: int, walker: int) -> int:
    """Along one axis: where the grid starts, in pixels."""
    spare = room - cells * cell
    if spare >= 2 * _MARGIN:
        return spare // 2
    return min(max(room // 2 - walker * cell - cell // 2, spare - _MARGIN), _MARGIN)
