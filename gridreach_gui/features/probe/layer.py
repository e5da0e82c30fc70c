"""The probe's tints, and a ring on its cell."""

import numpy as np
from PySide6.QtGui import QColor, QPainter

from engine.grid import Cell
from engine.wording import counted
from gridreach_gui.features.probe.reach import BOTH_WAYS, DOWNSTREAM, REACH, UPSTREAM
from gridreach_gui.graphics.cells import draw_pyramid
from gridreach_gui.graphics.drawing import colour, draw_markers
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import Key, Layer, area_swatch, marker_swatch
from gridreach_gui.layers.ends import end_radius
from gridreach_gui.model.views import FLOW

_QUICK_CELLS = 2**20  # up to here the next answer comes so soon that fading would only flicker


class ProbeLayer(Layer):
    name = "probe"
    z = 3
    listed = False
    needs = (REACH,)
    hides = ("regions", "sides", "catchment", "components", "cut-off")  # one set of tints is enough

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.basis.probe
        tints = _tints(frame)
        palette = [tints[code].rgba() if code in tints else 0 for code in range(256)]
        if frame.basis.current(REACH) is None and frame.document.grid.bits.size > _QUICK_CELLS:
            painter.setOpacity(0.3)  # the tints are another cell's
        draw_pyramid(painter, frame, frame[REACH].codes, palette, graded=False)
        painter.setOpacity(1)
        draw_ring(painter, frame, frame.basis.probe)

    def keys(self, frame: Frame) -> list[Key]:
        assert frame.basis.probe
        reach, tints, theme = frame[REACH], _tints(frame), frame.theme
        parts = (
            ("only from it", DOWNSTREAM, reach.reached - reach.both_ways),
            ("only to it", UPSTREAM, reach.reaching - reach.both_ways),
            ("both ways", BOTH_WAYS, reach.both_ways * (reach.both_ways > 1)),  # the ring stands for 1
        )
        ring = Key("probe at {},{}".format(*frame.basis.probe), marker_swatch("circle", "", theme.text, 5, 2))
        if frame.basis.current(REACH) is None:  # the counts are another cell's
            return [ring]
        return [ring] + [
            Key(f"{label}: {counted(cells, 'cell')}", area_swatch(tints[code], theme))
            for label, code, cells in parts
            if cells
        ]


def draw_ring(painter: QPainter, frame: Frame, cell: Cell) -> None:
    """Marks a cell at any zoom, on any colour."""
    centre, radius = frame.points(np.array([cell])), end_radius(frame.scale) * 0.8
    for ink, width in ((frame.theme.floor, 4.5), (frame.theme.text, 2)):
        draw_markers(painter, centre, "circle", radius, "", ink, width)


def _tints(frame: Frame) -> dict[int, QColor]:
    """As for s and t: what it reaches has the colour of s, and what reaches it that of t."""
    theme = frame.theme
    return {
        DOWNSTREAM: colour(theme.source, 0.95 if frame.document.view == FLOW else 0.55),
        UPSTREAM: colour(theme.target, 0.35),
        BOTH_WAYS: colour(theme.accent, 0.22),
    }
