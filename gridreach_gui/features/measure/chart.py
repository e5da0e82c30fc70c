"""What the charts share: a still pyqtgraph plot in the theme's colours, and each engine's marker."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QColor, QIcon, QPainter, QPainterPath, QPen, QPixmap, QTransform
from PySide6.QtWidgets import QGraphicsPathItem

# isort: split
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol

from engine.scaling import CONTROLS
from engine.solvers import ENGINES
from gridreach_gui.features.measure.scales import Span
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.lettering import font
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.views.guard import guarded

Point = tuple[float, float]


# pyqtgraph's symbol, its size in pixels, and an index into Theme.series: in the order of ENGINES.
_MARKS = (("s", 8, 0), ("o", 10, 5), ("d", 12, 2), ("t1", 11, 3), ("t", 11, 1), ("star", 14, 4), ("p", 11, 6))


def engine_mark(engine: str, theme: Theme) -> tuple[str, int, str]:
    """The symbol, its size and its colour. The shape alone tells engines, and controls, apart."""
    if engine in CONTROLS:
        return ("x", "+")[list(CONTROLS).index(engine)], 11, theme.text
    symbol, size, shade = _MARKS[list(ENGINES).index(engine) % len(_MARKS)]
    return symbol, size, theme.series[shade]


def draw_mark(painter: QPainter, centre: QPointF, engine: str, theme: Theme) -> None:
    symbol, size, ink = engine_mark(engine, theme)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    drawSymbol(painter, symbol, size, QPen(Qt.PenStyle.NoPen), QBrush(QColor(ink)))
    painter.restore()


def engine_icon(engine: str, theme: Theme) -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.setDevicePixelRatio(2)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        draw_mark(painter, QPointF(8, 8), engine, theme)
    return QIcon(pixmap)


class Chart(pg.GraphicsLayout):  # type: ignore[misc]
    """A title, two axes and a view. Unlike a PlotItem, it brings no menus or hidden widgets."""

    def __init__(self, title: str, left_width: int, caption: str = "") -> None:
        super().__init__()
        self.setContentsMargins(0, 0, 0, 0)
        self.setSpacing(0)
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.left, self.bottom = pg.AxisItem("left"), pg.AxisItem("bottom")
        self.marks: dict[str, pg.ScatterPlotItem] = {}  # by engine
        self._title, self._caption = self.addLabel(title, 0, 1, justify="left"), pg.LabelItem(caption)
        self._title.item.setFont(font(13, bold=True))
        self._caption.item.setFont(font(12))
        self.addItem(self.left, 1, 0)
        self.addItem(self.box, 1, 1)
        self.addItem(self.bottom, 2, 1)
        if caption:
            self.addItem(self._caption, 3, 1)
        self.left.setWidth(left_width)
        self.bottom.setHeight(22)
        for axis in (self.left, self.bottom):
            axis.linkToView(self.box)
            axis.setStyle(tickFont=font(11), tickLength=0, tickTextOffset=6, hideOverlappingLabels=False)
            axis.setStyle(tickAlpha=0)
            axis.setPen(None)

    def reset(self, theme: Theme, across: Span, up: Span, level_lines: bool = True) -> None:
        """Empty the chart, and lay out its axes and their grid."""
        self._theme = theme
        self.box.clear()
        self.marks.clear()
        self._title.setText(self._title.text, color=theme.text)
        self._caption.setText(self._caption.text, color=theme.muted)
        self.box.setRange(xRange=across[:2], yRange=up[:2], padding=0.01)
        for axis, span in ((self.bottom, across), (self.left, up)):
            axis.setTicks([span.ticks])
            axis.setTextPen(theme.muted)
        rules = [[(x, up.low), (x, up.high)] for x, _ in across.ticks]
        rules += [[(across.low, y), (across.high, y)] for y, _ in up.ticks if level_lines]
        self.box.addItem(_Lines(rules, pen(theme.border, 1, 0.7)))

    def add_line(self, points: Sequence[Point], stroke: QPen) -> None:
        self.box.addItem(_Lines([points], stroke))

    def add_marks(self, engine: str, points: Sequence[Point], tips: Sequence[str]) -> None:
        symbol, size, ink = engine_mark(engine, self._theme)
        # Without the cache, markers are drawn as shapes, and stay sharp in any picture.
        marks = self.marks[engine] = pg.ScatterPlotItem(useCache=False, antialias=True)
        marks.setData(pos=list(points), data=list(tips), symbol=symbol, size=size, brush=ink, pen=None)
        marks.opts.update(hoverable=True, tip=lambda x, y, data: data)
        marks.setZValue(10)
        self.box.addItem(marks)


class _Lines(QGraphicsPathItem):
    """pyqtgraph's curves are slow to make, and their pens are in device pixels, so too thin in a picture."""

    def __init__(self, lines: Sequence[Sequence[Point]], stroke: QPen) -> None:
        path = QPainterPath()
        for points in lines:
            path.addPolygon([QPointF(*point) for point in points])
        super().__init__(path)
        self._stroke = stroke

    @guarded
    def paint(self, painter: QPainter, *_: object) -> None:
        path = painter.worldTransform().map(self.path())
        painter.save()
        painter.setWorldTransform(QTransform())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(path, self._stroke)
        painter.restore()
