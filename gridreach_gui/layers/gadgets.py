"""The blocks, and their gadgets, each drawn plane inside its own."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPen

from engine.arrays import Array
from engine.paper.overlay import BUNDLE, CROSSING, KIND_NAMES, RIM
from gridreach_gui.core.values.gadgets import GADGETS, can_be_drawn, place_kept_planes
from gridreach_gui.graphics.drawing import (
    arrowheads,
    draw_markers,
    draw_segments,
    fill_polygons,
    pen,
    sides_of,
)
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.arrows import ARROWS_FROM
from gridreach_gui.layers.base import HIDDEN, Key, Layer, line_swatch, marker_swatch
from gridreach_gui.model.derived import Derived
from gridreach_gui.model.gadget_map import Placed
from gridreach_gui.model.route import meets_box
from gridreach_gui.model.views import ALGORITHM

VERTEX_SHAPES = ("circle", "square", "cross")  # by kind

# In square pixels a vertex: from here on every gadget is drawn, or just the one under the pointer, and the
# crossing vertices and arrowheads are marked.
_ROOM_FOR_ALL, _ROOM_FOR_ONE, _ROOM_FOR_MARKS = 150, 25, 1500
_EVEN_UP_TO = 32  # cells a side; the vertices of a larger block crowd along its rim
_MOST_SMOOTH_EDGES = 3000
_RIM_FROM = 7.0  # pixels a cell
_CARDS_FROM = 100.0  # pixels a block
_EDGE_OPACITY = 0.5
_AROUND_FOCUS = 0.45  # the opacity of the other blocks


def _room(frame: Frame) -> float:
    gadgets = frame[GADGETS]
    crowding: float = max(gadgets.block_side / _EVEN_UP_TO, 1) ** 0.6
    return gadgets.room(frame.scale) / crowding if can_be_drawn(gadgets) else 0


def open_blocks(frame: Frame) -> list[int]:
    """The blocks in view that have room for their gadgets, the one under the pointer first."""
    gadgets, room = frame[GADGETS], _room(frame)
    first = [frame.focus] if frame.focus is not None and room >= _ROOM_FOR_ONE else []
    rest = gadgets.blocks(frame.around).tolist() if room >= _ROOM_FOR_ALL else []
    return list(dict.fromkeys(first + rest))


class GadgetLayer(Layer):
    views: tuple[str, ...] = (ALGORITHM,)
    from_answer = True
    needs: tuple[Derived[Any], ...] = (GADGETS,)

    def placed(self, frame: Frame) -> dict[int, Placed]:
        """The open blocks whose drawings are ready. On the screen, the others will bring a new frame."""
        gadgets, blocks = frame[GADGETS], open_blocks(frame)
        if frame.crop is None and frame.answer is frame.document.answer:
            place_kept_planes(gadgets, frame.document.grid.bits, blocks)
            gadgets.in_view = blocks
        return {block: gadgets.placed[block] for block in blocks if block in gadgets.placed}

    def by_focus(self, painter: QPainter, frame: Frame) -> Iterator[tuple[list[Placed], bool]]:
        """The gadgets in the background and then the one in front, each with its opacity set."""
        placed, opacity = self.placed(frame), painter.opacity()
        front = placed.pop(frame.focus, None) if frame.focus is not None else None
        painter.setOpacity(opacity * (_AROUND_FOCUS if front else 1))
        if placed:
            yield list(placed.values()), False
        painter.setOpacity(opacity)
        if front:
            yield [front], True

    def has_marks(self, frame: Frame, in_front: bool) -> bool:
        return frame[GADGETS].room(frame.scale) >= _ROOM_FOR_MARKS / (5 if in_front else 1)


class BlocksLayer(GadgetLayer):
    name = "blocks"
    title = "Blocks"
    tip = "The partition. Neighbouring blocks share the line of cells between them."
    digit = "3"
    z = 20

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets = frame[GADGETS]
        side = gadgets.block_side * frame.scale
        blocks = gadgets.blocks(frame.in_view) if side >= 8 else None
        if blocks is None or len(blocks) > frame.viewport.width * frame.viewport.height / 50:
            frame.remarks[self.name] = HIDDEN
            return
        corners = frame.corners(gadgets.overlay.blocks[blocks])
        if _has_cards(frame):
            _draw_cards(painter, frame, corners, _card_pen(frame.theme))
        else:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            draw_segments(painter, sides_of(corners), pen(frame.theme.muted, 1, 0.3))
        _draw_cards(painter, frame, corners[blocks == frame.focus], pen(frame.theme.block, 2.4))

    def keys(self, frame: Frame) -> list[Key]:
        def draw(painter: QPainter, rect: QRectF) -> None:
            painter.setPen(_card_pen(frame.theme))
            radius = 4 if _has_cards(frame) else 0
            painter.drawRoundedRect(rect.adjusted(3, 1, -3, -1), radius, radius)

        return [Key("block", draw)]


def _card_pen(theme: Theme) -> QPen:
    return pen(theme.block, 1.6, 0.55)


def _has_cards(frame: Frame) -> bool:
    """Wherever links show, a block is set in from its rim and rounded, so that it cannot pass for them."""
    return frame.scale >= ARROWS_FROM or frame[GADGETS].block_side * frame.scale >= _CARDS_FROM


def _draw_cards(painter: QPainter, frame: Frame, corners: Array, stroke: QPen) -> None:
    inset = min(max(0.17 * frame.scale, 1.5), 6)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(stroke)
    for left, top, right, bottom in corners.tolist():
        card = QRectF(left, top, right - left, bottom - top).adjusted(inset, inset, -inset, -inset)
        painter.drawRoundedRect(card, 2.5 * inset, 2.5 * inset)


class VerticesLayer(GadgetLayer):
    name = "vertices"
    title = "Gadget vertices"
    tip = "Rim cells, the bundle vertices that stand for many chords, and MakePlanar's crossing vertices."
    digit = "4"
    z = 35

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets = frame[GADGETS]
        for placed, in_front in self.by_focus(painter, frame):
            vertices = np.concatenate([one.vertices for one in placed])
            kinds, cells = gadgets.overlay.kinds[vertices], gadgets.positions[vertices]
            seen = meets_box(np.hstack([cells, cells]), frame.around)
            for kind in (CROSSING, BUNDLE) if self.has_marks(frame, in_front) else (BUNDLE,):
                _draw_vertices(painter, frame, cells[seen & (kinds == kind)], kind)
        if frame.scale >= _RIM_FROM:
            _draw_vertices(painter, frame, gadgets.rim_cells(frame.in_view), RIM)
        if not self._kinds(frame):
            frame.remarks[self.name] = HIDDEN
        elif _room(frame) < _ROOM_FOR_ALL:
            frame.remarks[self.name] = "zoom in for more"

    def keys(self, frame: Frame) -> list[Key]:
        kinds = frame[GADGETS].overlay.kinds
        found = {RIM}.union(*(np.unique(kinds[one.vertices]).tolist() for one in self.placed(frame).values()))
        return [vertex_key(kind, frame.theme) for kind in self._kinds(frame) if kind in found]

    def _kinds(self, frame: Frame) -> list[int]:
        placed = self.placed(frame)
        marks = self.has_marks(frame, frame.focus in placed)
        return (
            [RIM] * (frame.scale >= _RIM_FROM) + [BUNDLE] * bool(placed) + [CROSSING] * bool(placed and marks)
        )


def vertex_key(kind: int, theme: Theme) -> Key:
    return Key(KIND_NAMES[kind], marker_swatch(VERTEX_SHAPES[kind], getattr(theme, KIND_NAMES[kind])))


def _draw_vertices(painter: QPainter, frame: Frame, cells: Array, kind: int) -> None:
    radius = min(max(0.68 * frame[GADGETS].room(frame.scale) ** 0.25, 1.6), 6.0) * (0.9, 1.1, 0.7)[kind]
    if kind != RIM and EdgesLayer.name not in frame.drawn:  # or they would hide the arrows
        radius *= 0.7
    draw_markers(
        painter, frame.points(cells), VERTEX_SHAPES[kind], radius, getattr(frame.theme, KIND_NAMES[kind])
    )


class EdgesLayer(GadgetLayer):
    name = "edges"
    title = "Gadget edges"
    tip = "The plane graph that stands in for each block. Edges meet only at vertices."
    digit = "5"
    z = 30

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if not self.placed(frame):
            frame.remarks[self.name] = HIDDEN
        for placed, in_front in self.by_focus(painter, frame):
            ink = frame.theme.rim if in_front else frame.theme.gadget_edge
            segments = frame.segments(np.concatenate([one.segments for one in placed]))
            smooth = frame.crop is not None or len(segments) <= _MOST_SMOOTH_EDGES
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
            draw_segments(painter, segments, stroke := pen(ink, 1, 1 if in_front else _EDGE_OPACITY))
            if self.has_marks(frame, in_front):
                one_way = frame.segments(np.concatenate([one.segments[one.one_way] for one in placed]))
                long = np.hypot(*(one_way[:, 2:] - one_way[:, :2]).T) > 14
                fill_polygons(painter, arrowheads(one_way[long], 6, at=0.55), stroke.color())

    def keys(self, frame: Frame) -> list[Key]:
        key = Key("gadget edge", line_swatch(pen(frame.theme.gadget_edge, 1, _EDGE_OPACITY)))
        return [key] * any(len(one.segments) for one in self.placed(frame).values())
