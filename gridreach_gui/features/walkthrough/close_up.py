"""The specimen block close up: its rim, its circle graph beside it, and its gadget in place of its arrows."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPainterPath

from gridreach_gui.features.walkthrough.specimen import Specimen
from gridreach_gui.graphics.drawing import along, colour, draw_markers, draw_rounded, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font, write
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.base import Key, Layer, arrow_swatch, badge_key, line_swatch, marker_swatch
from gridreach_gui.layers.gadgets import vertex_key
from gridreach_gui.views.block_panes import marks
from gridreach_gui.views.block_panes.circle_pane import CirclePane
from gridreach_gui.views.block_panes.gadget_pane import GadgetPane
from gridreach_gui.views.block_panes.pane import Pane, PaneView

BLOCK_SHARE = 0.54  # of the picture's width, when a card stands beside the block
_MARGIN, _HEADING = 12, 34  # pixels


def card(view: Viewport) -> QRectF:
    """Where a drawing goes, beside the block."""
    width = (1 - BLOCK_SHARE) * view.width - _MARGIN
    height = min(width + _HEADING, view.height - 2 * _MARGIN)
    return QRectF(BLOCK_SHARE * view.width, (view.height - height) / 2, width, height)


def _on_card(kind: type[Pane], specimen: Specimen, frame: Frame) -> Pane:
    place = card(frame.viewport).adjusted(0, _HEADING - 12, 0, 0)
    return kind(specimen.scene, place, PaneView(1.06, has_names=False), frame.theme)


def chord_middle(specimen: Specimen, frame: Frame) -> QPointF:
    """A point on the circle graph's edge for the way across."""
    tail, head = _on_card(CirclePane, specimen, frame).pixels[list(specimen.scene.picked)]
    return QPointF(*(0.62 * tail + 0.38 * head))


def beside_chord(specimen: Specimen) -> tuple[float, float]:
    """A direction at right angles to that edge."""
    scene = specimen.scene
    dx, dy = np.ptp(scene.inspected.points[list(scene.picked)], axis=0) if scene.picked else (0, 0)
    return (1, 0) if dy > dx else (0, -1)


def gadget_pane(specimen: Specimen, frame: Frame) -> Pane:
    """The gadget on its block's cells. A block that is a single line has no inside, so a card stands in."""
    if specimen.points is None:
        return _on_card(GadgetPane, specimen, frame)
    pane = GadgetPane(specimen.scene, frame.rect(specimen.box), PaneView(has_names=False), frame.theme)
    pane.pixels, pane.radius = frame.points(specimen.points), _rim_radius(frame)
    return pane


def _rim_radius(frame: Frame) -> float:
    return min(max(0.12 * frame.scale, 1.5), 6.5)


class _SpecimenLayer(Layer):
    def __init__(self, specimen: Specimen) -> None:
        self._specimen, self._scene = specimen, specimen.scene


class SpotlightLayer(_SpecimenLayer):
    """Dims everything but the block."""

    name = "spotlight"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        outside = QPainterPath()
        outside.addRect(-1, -1, frame.viewport.width + 2, frame.viewport.height + 2)
        outside.addRoundedRect(frame.rect(self._specimen.box), 10, 10)
        painter.fillPath(outside, colour(frame.theme.backdrop, 0.86))


class WayLayer(_SpecimenLayer):
    """One way across the block, as a band that goes under the arrows."""

    name = "way"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if self._scene.tour and self._scene.tour.path is not None:
            way = frame.points(along(self._scene.tour.path + self._specimen.box[:2]))
            draw_segments(painter, way, pen(frame.theme.path_band, 1.3 * frame.scale**0.68))

    def keys(self, frame: Frame) -> list[Key]:
        return [Key("a way across", line_swatch(pen(frame.theme.path_band, 7)))] * bool(self._scene.tour)


class RimLayer(_SpecimenLayer):
    name = "rim"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        theme, radius = frame.theme, _rim_radius(frame)
        rim = frame.points(self._scene.inspected.block.rim_cells + self._specimen.box[:2])
        draw_markers(painter, rim, "circle", radius, theme.rim)
        marks.draw_picked(painter, rim[list(self._scene.picked)], radius, theme)

    def keys(self, frame: Frame) -> list[Key]:
        return [Key("rim cell", marker_swatch("circle", frame.theme.rim))]


class CircleLayer(_SpecimenLayer):
    name = "circle"

    def paint(self, painter: QPainter, frame: Frame) -> None:
        _paint_card(painter, frame, _on_card(CirclePane, self._specimen, frame))

    def keys(self, frame: Frame) -> list[Key]:
        edge = Key("circle graph's edge", arrow_swatch(pen(frame.theme.gadget_edge, 1.3)))
        return [edge] * bool(self._scene.tour)


class GadgetInPlaceLayer(_SpecimenLayer):
    name = "gadget-in-place"
    hides = ("ground", "arrows")

    def paint(self, painter: QPainter, frame: Frame) -> None:
        pane = gadget_pane(self._specimen, frame)
        if self._specimen.points is None:
            _paint_card(painter, frame, pane)
        else:
            draw_rounded(painter, place := pane.rect.adjusted(0, -_HEADING / 2, 0, 0), 10, frame.theme.floor)
            _paint_with_title(painter, place, pane)

    def keys(self, frame: Frame) -> list[Key]:
        theme, scene = frame.theme, self._scene
        keys = [vertex_key(kind, theme) for kind in np.unique(scene.inspected.kinds(scene.gadget_vertices))]
        if scene.hops:
            keys.append(Key("a token's way", line_swatch(pen(theme.path, 4))))
            keys.append(badge_key("its level (∞ on the rim)", "2", theme.path, theme))
        return keys


def _paint_card(painter: QPainter, frame: Frame, pane: Pane) -> None:
    draw_rounded(painter, place := card(frame.viewport), 10, frame.theme.panel, pen(frame.theme.border))
    _paint_with_title(painter, place, pane)


def _paint_with_title(painter: QPainter, place: QRectF, pane: Pane) -> None:
    heading = QRectF(place.left(), place.top(), place.width(), _HEADING)
    write(painter, heading, pane.title, pane.theme.text, font(15, bold=True))
    pane.paint(painter)
