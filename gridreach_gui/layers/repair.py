"""The change that would turn a "no" into a "yes". Its marks lie beneath the grid's own arrows."""

import math

import numpy as np
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from engine.links import turned_round
from gridreach_gui.core.values.answer import REPAIR
from gridreach_gui.graphics.cells import draw_codes, outline, ramp, values_in_view
from gridreach_gui.graphics.drawing import arrowheads, colour, draw_markers, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.arrow_shapes import links
from gridreach_gui.layers.base import Key, Layer, box_swatch, swatch_line, thinned
from gridreach_gui.model import boxes
from gridreach_gui.model.transforms import neighbour
from gridreach_gui.model.views import ALGORITHM, DRAW, FLOW, MAZE

_FEW = 3
_ARROWS_FROM = 12  # pixels a cell
_ASIDE = 0.36  # cells
_SQUARE_PIXELS = 4  # from afar, the least side of the squares that the outline follows
_MARGIN_PIXELS = 14  # and the room that it leaves, so that it shows round a marker of s or t too
_POINTER_PIXELS = 13  # the radius of a pointer at the edge of the screen


class RepairLayer(Layer):
    name = "repair"
    title = "Repair"
    tip = "When there is no path: the fewest links to turn round or add, through as few walls as can be."
    digit = "0"
    z = 4
    views = (DRAW, MAZE, ALGORITHM)
    also_offered = (FLOW,)
    from_answer = True
    needs = (REPAIR,)

    def has_content(self, frame: Frame) -> bool:
        """Not if most of the way is missing, as on a grid that is only begun."""
        if not (frame.answer and super().has_content(frame)):
            return False
        _, (x0, y0), (x1, y1), *_ = frame.answer.question
        repair, distance = frame[REPAIR], max(abs(x1 - x0), abs(y1 - y0))
        return 2 * repair.links < distance or (repair.links <= _FEW and not repair.is_blank)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if frame.scale < _ARROWS_FROM or frame[REPAIR].links <= _FEW:  # one arrow is hard to find among many
            _draw_outline(painter, frame, tint=0)
        _draw_arrows(painter, frame)

    def keys(self, frame: Frame) -> list[Key]:
        return [_key(frame, tint=0)] if _is_in_view(frame) else []


class RepairPreviewLayer(Layer):
    """The repair while its button is pointed at: however large it is, and even if its layer is off."""

    name = "repair-preview"
    z = RepairLayer.z
    listed = False
    from_answer = True
    hides = (RepairLayer.name,)
    is_wanted = False
    _TINT = 0.4

    def has_content(self, frame: Frame) -> bool:
        return self.is_wanted and frame.has(REPAIR)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        _draw_outline(painter, frame, self._TINT)
        _draw_arrows(painter, frame)
        _draw_pointers(painter, frame)

    def keys(self, frame: Frame) -> list[Key]:
        return [_key(frame, self._TINT)]


def _is_in_view(frame: Frame) -> bool:
    return bool(values_in_view(frame, frame[REPAIR].marks).any())


def _key(frame: Frame, tint: float) -> Key:
    theme = frame.theme

    if frame.scale < _ARROWS_FROM:
        return Key("links to change", box_swatch(pen(theme.accent, 2), colour(theme.accent, tint), 5))
    return Key("links to change", lambda painter, rect: _draw_dotted(painter, swatch_line(rect), 18, theme))


def _draw_outline(painter: QPainter, frame: Frame, tint: float) -> None:
    """Round the changed cells. From afar it keeps a margin, so that even one link can be seen."""
    marks, ink = frame[REPAIR].marks, frame.theme.accent
    level = min(max(math.ceil(math.log2(_SQUARE_PIXELS / frame.scale)), 0), marks.top_level)
    side = frame.scale * (1 << level)
    margin = math.ceil(_MARGIN_PIXELS / side) if frame.scale < _ARROWS_FROM else 0
    box = boxes.grown(frame.in_view, (margin + 1) << level, marks.cells)
    inside = np.pad(marks.window(level, box), margin)
    for direction in [*range(0, 8, 2)] * margin:
        inside |= neighbour(inside, direction)
    corner = frame.point(*((((edge >> level) - margin) << level) - 0.5 for edge in box[:2]))
    edges = outline(inside) * side + corner.toTuple() * 2
    if tint:
        draw_codes(painter, frame, inside, corner, side, ramp("", ink, tint))
        draw_segments(painter, edges, pen(frame.theme.floor, 5))  # so that it stands out from walls
    draw_segments(painter, edges, pen(ink, 2))


def _draw_arrows(painter: QPainter, frame: Frame) -> None:
    """An arrow whose reverse is there already steps to its own right."""
    repair, bits = frame[REPAIR], frame.document.grid.bits
    box = boxes.overlap(boxes.grown(frame.in_view, 1, bits), repair.box)
    if frame.scale < _ARROWS_FROM or not box:
        return
    new = boxes.cut(repair.arrows, boxes.shifted(box, -repair.box[0], -repair.box[1]))
    against = turned_round(boxes.cut(bits, box))
    two_way, added = links(new & ~against)
    turned = links(new & against)[1]
    steps = turned[:, 2:] - turned[:, :2]
    aside = np.tile(steps[:, ::-1] * (-1, 1) * (_ASIDE / np.hypot(steps[:, :1], steps[:, 1:])), 2)
    one_way = np.concatenate([added, turned + aside])
    _draw_dotted(painter, frame.points(two_way + box[:2] * 2), frame.scale, frame.theme, heads=False)
    _draw_dotted(painter, frame.points(one_way + box[:2] * 2), frame.scale, frame.theme)


def _draw_dotted(painter: QPainter, segments: Array, scale: float, theme: Theme, heads: bool = True) -> None:
    width = 0.5 + scale**0.6 / 4.5
    dotted = pen(theme.accent, width)
    dotted.setDashPattern([0.1, 1.9])
    draw_segments(painter, segments, dotted)
    if heads:
        fill_polygons(painter, arrowheads(segments, width * 4.2, at=0.72), QColor(theme.accent))


def _draw_pointers(painter: QPainter, frame: Frame) -> None:
    """At the edge of the screen, towards the changes that lie beyond it."""
    middle = np.array([frame.viewport.width, frame.viewport.height]) / 2
    ways = frame.points(frame[REPAIR].places) - middle
    ways = ways[(abs(ways) > middle).any(axis=1)]
    if len(ways):
        shrunk = ways / (abs(ways) / (middle - _POINTER_PIXELS - 4)).max(axis=1, keepdims=True)
        spots = thinned(middle + shrunk, frame, 6 * _POINTER_PIXELS)
        draw_markers(painter, spots, "circle", _POINTER_PIXELS, frame.theme.accent, frame.theme.floor, 2)
        heads = arrowheads(np.hstack([spots, 2 * spots - middle]), 1.2 * _POINTER_PIXELS, at=0)
        fill_polygons(painter, heads, QColor(frame.theme.on_accent))
