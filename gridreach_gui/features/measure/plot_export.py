"""The scaling plot as a picture on white."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from engine.scaling import Run
from gridreach_gui.features.measure.scaling_plot import ScalingPlot
from gridreach_gui.graphics.pictures import export_picture
from gridreach_gui.graphics.theme import LIGHT

WIDTH, HEIGHT = 1000, 720  # a PNG has twice as many pixels each way


def export_plot(runs: Sequence[Run], path: Path) -> None:
    plot, page = ScalingPlot(), QRectF(0, 0, WIDTH, HEIGHT)

    def paint(painter: QPainter) -> None:
        painter.fillRect(page, QColor(LIGHT.panel))
        plot.scene().render(painter, page, page)

    try:
        plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plot.setFixedSize(WIDTH, HEIGHT)
        plot.show_runs(runs, LIGHT)
        plot.show()
        plot.grab()  # pyqtgraph settles its layout and its transforms at the first paint
        export_picture(path, WIDTH, HEIGHT, paint, "Separators, memory and time against N")
    finally:
        plot.close()
        plot.deleteLater()
