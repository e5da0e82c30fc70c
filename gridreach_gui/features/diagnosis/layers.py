"""What the two panels draw on the canvas while they are open."""

import numpy as np
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from engine.grid import DX, DY, Box
from gridreach_gui.core.values.layout import LAYOUT
from gridreach_gui.features.diagnosis.values import Choked, Place, best_known
from gridreach_gui.graphics.cells import draw_pyramid, ramp
from gridreach_gui.graphics.drawing import (
    arrowheads,
    draw_frame,
    draw_markers,
    draw_segments,
    fill_polygons,
    pen,
)
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import Key, Layer, line_swatch, marker_swatch
from gridreach_gui.layers.components import RING, ComponentsLayer, middles_of_small
from gridreach_gui.layers.gadgets import EdgesLayer, VerticesLayer
from gridreach_gui.layers.separators import BoundaryCutLayer, SeparatorLayer, SidesLayer
from gridreach_gui.layers.tour import TourLayer
from gridreach_gui.model import boxes
from gridreach_gui.model.route import segments_near

_NEAR = 12  # pixels a cell, from which each cell and arrow is marked


class PanelLayer(Layer):
    """It has no switch. Its panel says when it is drawn, and which cells are picked in the list."""

    listed = False
    hides = tuple(  # which use the same colours
        layer.name
        for layer in (VerticesLayer, EdgesLayer, SeparatorLayer, SidesLayer, BoundaryCutLayer, TourLayer)
    )
    is_open = False
    picked: Box | None = None

    def paint_picked(self, painter: QPainter, frame: Frame) -> None:
        if self.picked:
            rect = frame.rect(self.picked).adjusted(-4, -4, 4, 4)
            for ink, width in ((frame.theme.floor, 4), (frame.theme.text, 2)):
                draw_frame(painter, rect, pen(ink, width))


class CutOffLayer(PanelLayer):
    """The Strong components layer, whether or not that is switched on."""

    name = "cut-off"
    z = ComponentsLayer.z
    hides = (*PanelLayer.hides, "components", "regions")
    _components = ComponentsLayer()

    def has_content(self, frame: Frame) -> bool:
        return self.is_open and frame.has(LAYOUT)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        self._components.paint(painter, frame)
        self.paint_picked(painter, frame)

    def keys(self, frame: Frame) -> list[Key]:
        return self._components.keys(frame)


class ChokesLayer(PanelLayer):
    name = "chokes"
    z = 42

    def has_content(self, frame: Frame) -> bool:
        return self.is_open and best_known(frame.basis) is not None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        choked, theme = best_known(frame.basis), frame.theme
        assert choked
        found, width = choked.chokes, min(max(0.14 * frame.scale, 3), 6)
        if frame.scale >= _NEAR:
            _draw_unavoidable(painter, frame, choked)
        else:
            draw_pyramid(painter, frame, choked.cells, ramp("", theme.bad))
        for arrows, ink, thickness in (
            (found.passage, theme.tour, 1.5 * width),
            (found.cut, theme.separator, width),
        ):
            near = segments_near(arrows.reshape(-1, 4), frame.in_view)
            bars = _across(frame.points(near), max(0.4 * frame.scale, 3))
            draw_segments(painter, bars, pen(theme.floor, thickness + 2))
            draw_segments(painter, bars, pen(ink, thickness))
        if frame.scale < _NEAR:
            _ring_small(painter, frame, choked.stretches, theme.bad)
            _ring_small(painter, frame, choked.gaps, theme.tour)
        self.paint_picked(painter, frame)

    def keys(self, frame: Frame) -> list[Key]:
        choked, theme = best_known(frame.basis), frame.theme
        assert choked
        keys = (
            (choked.stretches, Key("on every path", marker_swatch("circle", "", theme.bad, 5, 2))),
            (choked.chokes.cut, Key("smallest cut", line_swatch(pen(theme.separator, 3)))),
            (choked.gaps, Key("narrowest passage", line_swatch(pen(theme.tour, 4.5)))),
        )
        return [key for drawn, key in keys if len(drawn)]


def _draw_unavoidable(painter: QPainter, frame: Frame, choked: Choked) -> None:
    """A ring round each cell, and a bold arrow for each arrow."""
    box, ink = boxes.grown(frame.in_view, 1, choked.arrows), frame.theme.bad
    cells = np.argwhere(boxes.cut(choked.cells.cells, box))[:, ::-1] + box[:2]
    draw_markers(painter, frame.points(cells), "circle", 0.26 * frame.scale, "", ink, 2)
    bits = boxes.cut(choked.arrows, box)
    ys, xs = np.nonzero(bits)
    tails = np.stack([xs, ys], axis=1) + box[:2]
    steps = np.array([DX, DY]).T[np.bitwise_count(bits[ys, xs] - 1)]
    segments = frame.points(np.hstack([tails + 0.26 * steps, tails + 0.74 * steps]))
    draw_segments(painter, segments, pen(ink, 2))
    fill_polygons(painter, arrowheads(segments, min(0.36 * frame.scale, 16)), QColor(ink))


def _across(segments: Array, reach: float) -> Array:
    """A bar through the middle of each segment, at right angles to it, that reaches so far either way."""
    middles, steps = (segments[:, :2] + segments[:, 2:]) / 2, segments[:, 2:] - segments[:, :2]
    aside = steps[:, ::-1] * (reach, -reach) / np.hypot(steps[:, :1], steps[:, 1:])
    return np.hstack([middles - aside, middles + aside])


def _ring_small(painter: QPainter, frame: Frame, places: list[Place], ink: str) -> None:
    corners = np.array([place.box for place in places]).reshape(-1, 4)
    draw_markers(painter, middles_of_small(frame, corners), "circle", RING, "", ink, 2)
