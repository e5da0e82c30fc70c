"""The scaling plot's legend: each engine's fitted exponents beside the theory's."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

# isort: split
import pyqtgraph as pg

from engine.scaling import CONTROLS, STRAIGHT_CUTS, Quantity, Run, fitted_exponent
from engine.solvers import ENGINES
from gridreach_gui.features.measure.chart import draw_mark
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.lettering import LEFT, font, write
from gridreach_gui.graphics.theme import LIGHT, Theme
from gridreach_gui.views.guard import guarded

_WIDTH, _ROW = 430, 19
_TITLES: dict[Quantity, str] = {
    "separator_vertices": "separators",
    "workspace_bytes": "memory",
    "seconds": "time",
}
_COLUMNS = (140, 186, 238, 284, 336, 382)  # left edges of the figures: fitted and in theory, for each title
_COLUMN_WIDTH = 46
_TIME_IN_THEORY = {"bfs": "1.00", "savitch": "log N"}  # for the rest, only a polynomial bound is claimed
_SEPARATORS_IN_THEORY = {"gadget": 1 / 3, "strict": 1 / 3, "planar": 1 / 2, STRAIGHT_CUTS: 1 / 2}


def slope_in_theory(series: str, quantity: Quantity) -> float | None:
    if quantity == "separator_vertices":
        return _SEPARATORS_IN_THEORY.get(series)
    return ENGINES[series].memory_exponent if quantity == "workspace_bytes" and series in ENGINES else None


def is_plotted(series: str, quantity: Quantity) -> bool:
    """Whether this series has a line in the quantity's chart. A control is plotted in one chart only."""
    return CONTROLS.get(series, quantity) == quantity


def theory_pen(ink: str) -> QPen:
    stroke = pen(ink, 1.3, 0.85)
    stroke.setDashPattern([1, 3])
    return stroke


def budget_pen(theme: Theme) -> QPen:
    stroke = pen(theme.muted, 1.3)
    stroke.setDashPattern([6, 4])
    return stroke


class ExponentTable(pg.GraphicsWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumWidth(_WIDTH)
        self.setFlag(self.GraphicsItemFlag.ItemClipsToShape)  # or an SVG keeps the last item's clip
        self.rows: dict[str, tuple[str, ...]] = {}
        self._theme = LIGHT

    def show_series(self, series: Mapping[str, Sequence[Run]], theme: Theme) -> None:
        self._theme = theme
        self.rows = {
            name: tuple(figure for quantity in _TITLES for figure in _figures(name, runs, quantity))
            for name, runs in series.items()
        }
        self.update()

    @guarded
    def paint(self, painter: QPainter, *_: object) -> None:
        theme = self._theme
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        write(painter, QRectF(0, 3, _WIDTH, _ROW), "Exponent of N", theme.text, font(13, bold=True), LEFT)
        for left, title in zip(_COLUMNS[::2], _TITLES.values(), strict=True):
            write(painter, QRectF(left, 3, 2 * _COLUMN_WIDTH, _ROW), title, theme.text, font(12))
        for left, title in zip(_COLUMNS, ("fitted", "theory") * 3, strict=True):
            write(painter, QRectF(left, 19, _COLUMN_WIDTH, _ROW), title, theme.muted, font(11))
        top = 41
        painter.setPen(pen(theme.border))
        painter.drawLine(0, top - 2, _WIDTH, top - 2)
        for engine, figures in self.rows.items():
            draw_mark(painter, QPointF(8, top + _ROW / 2), engine, theme)
            lettering = font(11 if engine in CONTROLS else 12)
            write(painter, QRectF(22, top, _WIDTH, _ROW), engine, theme.text, lettering, LEFT)
            for left, figure, fitted in zip(_COLUMNS, figures, (True, False) * 3, strict=True):
                ink = theme.text if fitted else theme.muted
                write(painter, QRectF(left, top, _COLUMN_WIDTH, _ROW), figure, ink, font(12, bold=fitted))
            top += _ROW
        self._paint_lines(painter, top + 4)

    def _paint_lines(self, painter: QPainter, top: int) -> None:
        theme = self._theme
        lines = [(pen(theme.muted, 1.8), "measured"), (theory_pen(theme.muted), "the theory's slope")]
        if "strict" in self.rows:
            lines.append((budget_pen(theme), "strict's budgets: 8 × ∛N vertices, and 8 KiB × ∛N"))
        for stroke, meaning in lines:
            painter.setPen(stroke)
            painter.drawLine(2, top + _ROW // 2, 32, top + _ROW // 2)
            write(painter, QRectF(42, top, _WIDTH, _ROW), meaning, theme.muted, font(12), LEFT)
            top += 16


def _figures(series: str, runs: Sequence[Run], quantity: Quantity) -> tuple[str, str]:
    if not is_plotted(series, quantity):
        return "", ""
    fitted = _figure(fitted_exponent(runs, quantity))
    if quantity == "seconds":
        return fitted, _TIME_IN_THEORY.get(series, "poly")
    return fitted, _figure(slope_in_theory(series, quantity))


def _figure(exponent: float | None) -> str:
    return "–" if exponent is None else f"{exponent:z.2f}"
