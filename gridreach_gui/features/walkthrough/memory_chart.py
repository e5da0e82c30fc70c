"""The last step's picture: what each engine held on this grid, and how two of them grow with the grid."""

import math
from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from engine.compare import Row
from engine.wording import byte_size
from gridreach_gui.graphics.drawing import colour, draw_markers, draw_segments, pen
from gridreach_gui.graphics.lettering import CENTRE, LEFT, RIGHT, font, write
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.holdings import BREAK_EVEN_SIDE, HOLDINGS, strict_bytes

_WIDTH, _HEIGHT = 840, 580  # the chart is laid out at this size, and then scaled
_ROW, _BARS_LEFT, _BARS_WIDTH = 25, 440, 290
_MOST_TIMES_THE_NEXT = 3  # a longer bar is drawn broken, so that the others can be compared
_PLOT = QRectF(96, 284, 590, 236)
_SIDES, _BYTES = (2**3, 2**14), (2**6, 2**28)  # the plot's ranges


class MemoryChart:
    def __init__(self, rows: Mapping[str, Row], cells: int, waiting: str) -> None:
        """`waiting` stands for each engine that is not among `rows`."""
        self._rows, self._cells, self._waiting = rows, cells, waiting
        self.peaks = {name: row.workspace_bytes for name, row in rows.items() if row.workspace_bytes}

    @property
    def description(self) -> str:
        return ", ".join(f"{name} holds {byte_size(peak)}" for name, peak in self.peaks.items())

    def paint(self, painter: QPainter, width: float, height: float, theme: Theme) -> None:
        zoom = min(width / _WIDTH, height / _HEIGHT, 1.5)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(0, 0, width, height), QColor(theme.panel))
        painter.translate((width - zoom * _WIDTH) / 2, (height - zoom * _HEIGHT) / 2)
        painter.scale(zoom, zoom)
        self._paint_bars(painter, theme)
        self._paint_axes(painter, theme)
        self._paint_growth(painter, theme)
        painter.restore()

    def _paint_bars(self, painter: QPainter, theme: Theme) -> None:
        _write(painter, 28, 26, "Peak memory, measured on this grid", theme.text, 16, bold=True)
        peaks = sorted(self.peaks.values(), reverse=True) or [1]
        longest = min(peaks[0], _MOST_TIMES_THE_NEXT * peaks[:2][-1])
        for line, (name, holding) in enumerate(HOLDINGS.items()):
            y, ink = 58 + line * _ROW, _ink(name, theme)
            _write(painter, 28, y, name, theme.text, 14, bold=True)
            _write(painter, 100, y, holding, theme.muted, 13)
            if peak := self.peaks.get(name):
                length = max(_BARS_WIDTH * min(peak / longest, 1), 2)
                painter.fillRect(QRectF(_BARS_LEFT, y - 9, length, 18), QColor(ink))
                if peak > longest:
                    gaps = np.array([[-4, 11, 4, -11], [4, 11, 12, -11]]) + (_BARS_LEFT + 0.8 * length, y) * 2
                    draw_segments(painter, gaps, pen(theme.panel, 3))
                _write(painter, _BARS_LEFT + length + 8, y, byte_size(peak), theme.text, 14)
            else:
                why = "not run: too slow or too large for this grid" if name in self._rows else self._waiting
                _write(painter, _BARS_LEFT, y, why, theme.muted, 13)

    def _paint_axes(self, painter: QPainter, theme: Theme) -> None:
        _write(painter, 28, 250, "As the grid grows", theme.text, 16, bold=True)
        for size in (2**10, 2**15, 2**20, 2**25):
            y = _place(1, size)[1]
            draw_segments(painter, np.array([[_PLOT.left(), y, _PLOT.right(), y]]), pen(theme.border))
            _write(painter, _PLOT.left() - 8, y, byte_size(size).replace(".0", ""), theme.muted, 12, RIGHT)
        for side in (10, 100, 1000, 10_000):
            _write(
                painter, _place(side, 1)[0], _PLOT.bottom() + 14, f"{side}×{side}", theme.muted, 12, CENTRE
            )
        caption = "Lines: rules of thumb, for square grids with few crossing diagonals. "
        caption += "Dots: measured, with fixed costs."
        _write(painter, 28, _PLOT.bottom() + 40, caption, theme.muted, 12)

    def _paint_growth(self, painter: QPainter, theme: Theme) -> None:
        even, top, bottom = _place(BREAK_EVEN_SIDE, 1)[0], _PLOT.top(), _PLOT.bottom()
        painter.fillRect(QRectF(even, top, _PLOT.right() - even, _PLOT.height()), colour(theme.target, 0.09))
        wins = f"from about {BREAK_EVEN_SIDE}×{BREAK_EVEN_SIDE}, the paper's holds less"
        _write(painter, even + 8, bottom - 14, wins, theme.text, 12)
        side = math.sqrt(self._cells)
        here = _place(side, 1)[0]
        upright = np.array([[here, top, here, bottom - 26 * (here > even)]])
        draw_segments(painter, upright, pen(theme.muted, 1.3, dashed=True))
        _write(painter, here, top - 10, "this grid", theme.text, 12, CENTRE)
        for name, label, rule in (("bfs", "a plain search", float), ("strict", "the paper's", strict_bytes)):
            ink, (start, end) = _ink(name, theme), (_place(side, rule(side**2)) for side in _SIDES)
            draw_segments(painter, np.array([start + end]), pen(ink, 3))
            _write(painter, end[0] + 10, end[1], label, ink, 14, bold=True)
            if peak := self.peaks.get(name):
                draw_markers(painter, np.array([_place(side, peak)]), "circle", 6, ink, theme.panel, 1.5)


def _ink(name: str, theme: Theme) -> str:
    return {"bfs": theme.source, "strict": theme.target}.get(name, theme.faint)


def _place(side: float, size: float) -> tuple[float, float]:
    """The pixel for a square grid's side and a number of bytes. Both axes are logarithmic."""
    across, up = (
        min(max(math.log(value / low) / math.log(high / low), 0), 1)
        for value, (low, high) in ((side, _SIDES), (size, _BYTES))
    )
    return _PLOT.left() + across * _PLOT.width(), _PLOT.bottom() - up * _PLOT.height()


def _write(
    painter: QPainter,
    x: float,
    y: float,
    text: str,
    ink: str,
    pixels: int,
    align: int = LEFT,
    bold: bool = False,
) -> None:
    """One line, which starts, is centred or ends at `x`, as `align` says."""
    left = x - _WIDTH * (LEFT, CENTRE, RIGHT).index(align) / 2
    write(painter, QRectF(left, y - 14, _WIDTH, 28), text, ink, font(pixels, bold), align)
