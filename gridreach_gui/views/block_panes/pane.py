"""The base of the inspector's three drawings, each of which places vertices and joins some by lines."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from engine.arrays import Array
from gridreach_gui.graphics.drawing import draw_edges, draw_markers, pen
from gridreach_gui.graphics.lettering import draw_badge, draw_text
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.views.block_panes import marks
from gridreach_gui.views.block_panes.scene import Phase, Pointed, Scene

_MARGIN = 34  # pixels, for the names around the rim
_NAME_ROOM = 30
_PICK_DISTANCE = 6  # pixels


class PaneView(NamedTuple):
    zoom: float = 1.0
    centre: tuple[float, float] = (0.0, 0.0)  # of the drawing, which spans -1 to 1
    has_names: bool = True  # of the rim's and the gadget's vertices


class Pane:
    """One drawing of one scene, in one rectangle."""

    title = ""
    is_gadget = False
    share = 1.0  # its width, relative to the other panes
    remark = ""  # shown under the title, to say what the drawing leaves out

    def __init__(self, scene: Scene, rect: QRectF, view: PaneView, theme: Theme) -> None:
        self.scene, self.inspected, self.rect, self.theme = scene, scene.inspected, rect, theme
        self.scale = max(min(rect.width(), rect.height() + 12) / 2 - _MARGIN, 10) * view.zoom
        self.zoom, self.has_names = view.zoom, view.has_names
        self.origin = np.array(rect.center().toTuple()) - np.array(view.centre) * self.scale
        self.spacing = math.tau * self.scale / self.inspected.rim  # pixels between rim vertices
        self.radius = min(max(self.spacing * 0.13, 0.9 + self.spacing * 0.06), 5.5)
        self.vertices = np.arange(self.inspected.rim)  # the vertices that are drawn
        self.lines = np.zeros((0, 2), np.intp)  # tail and head of each line that can be pointed at
        self.pixels: Array = self.origin + self.scale * self.arrange()

    def arrange(self) -> Array:
        """Each vertex's position, from -1 to 1. This may also set `vertices`, `lines` and `remark`."""
        raise NotImplementedError

    def paint_lines(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paint_labels(self, painter: QPainter) -> None:
        """Paint the names and badges, which go on top of the vertices."""
        self.name_rim(painter)

    def pointed_lines(self, pointed: Pointed) -> Array:
        """The lines to highlight for what is pointed at, as tails and heads."""
        return self.lines[:0]

    def outward(self, vertices: Array) -> Array:
        """Unit vectors that lead away from the drawing."""
        offsets = self.pixels[vertices] - self.origin
        away: Array = offsets / np.hypot(*offsets.T)[:, None]
        return away

    def pieces(self, lines: Array) -> tuple[Array, Array]:
        """The straight pieces of these lines as segments, and the index of each one's line."""
        return self.pixels[lines].reshape(-1, 4), np.arange(len(lines))

    def segments(self, lines: Array) -> Array:
        return self.pieces(lines.reshape(-1, 2))[0]

    def paint(self, painter: QPainter) -> None:
        scene, theme, tour = self.scene, self.theme, self.scene.tour
        self.paint_lines(painter)
        kinds = self.inspected.kinds(self.vertices)
        marks.draw_vertices(painter, self.pixels[self.vertices], kinds, self.radius, theme)
        if scene.turn and scene.phase in (Phase.SETS, Phase.LEVELS):
            marks.LOWER.draw(painter, self.pixels[scene.turn.lower], self.radius, theme)
            marks.UPPER.draw(painter, self.pixels[scene.turn.upper], self.radius, theme)
        if tour and tour.hops is None:
            marks.REACHED.draw(painter, self._shown(np.array(list(tour.best))), self.radius, theme)
        marks.draw_picked(painter, self.pixels[list(scene.picked)], self.radius, theme)
        self.paint_labels(painter)

    def name_rim(self, painter: QPainter, but: Array | tuple[()] = ()) -> None:
        """Write the rim vertices' names, or only every k-th if they are too close together."""
        rim, every = self.inspected.rim, math.ceil(_NAME_ROOM / self.spacing)
        every = next((round_ for round_ in (1, 2, 5, 10, 20, 50, 100) if round_ >= every), every)
        named = np.setdiff1d(np.arange(0, max(rim - every + 1, 1), every), but).astype(np.intp)
        away = self.radius + 8 + 4 * len(str(rim)), self.radius + 11
        places = self.pixels[named] + self.outward(named) * away
        for vertex, place in zip(named, places, strict=True):
            if self.has_names and self.rect.contains(*place):
                draw_text(painter, place, self.inspected.name(vertex), self.theme.muted)

    def paint_pointed(self, painter: QPainter, pointed: Pointed) -> None:
        theme, lines = self.theme, self.pointed_lines(pointed)
        stroke = pen(theme.text, 2 if len(lines) < 12 else 1, 1 if len(lines) < 100 else 0.35)
        draw_edges(painter, self.segments(lines), stroke, 8, 0.66, one_way=len(lines) < 100)
        marks.RELATED.draw(painter, self.pixels[self._related(pointed)], self.radius * 0.8, theme)
        for vertex in pointed.vertices:
            if vertex in self.vertices:
                place = self.pixels[vertex]
                draw_markers(painter, place[None], "circle", self.radius + 4, "", theme.accent, 2.6)
                place = place + self._aside(pointed, vertex) * (self.radius + 17, self.radius + 13)
                draw_badge(painter, place, self.inspected.name(vertex), theme.accent, theme)

    def at(self, position: QPointF) -> Pointed | None:
        """The vertex under the pointer, or else the line under it, or None."""
        point = np.array(position.toTuple())
        distances = np.hypot(*(self.pixels[self.vertices] - point).T)
        if distances.min() <= self.radius + (_PICK_DISTANCE / 2 if len(self.lines) else 2 * _PICK_DISTANCE):
            return Pointed((int(self.vertices[distances.argmin()]),))
        segments, owners = self.pieces(self.lines)
        tails, steps = segments[:, :2], segments[:, 2:] - segments[:, :2]
        shares = np.clip(((point - tails) * steps).sum(axis=1) / (steps**2).sum(axis=1), 0, 1)
        distances = np.hypot(*(tails + shares[:, None] * steps - point).T)
        if distances.min(initial=math.inf) > _PICK_DISTANCE:
            return None
        return Pointed(tuple(sorted(self.lines[owners[distances.argmin()]].tolist())), self.is_gadget)

    def _shown(self, vertices: Array) -> Array:
        return self.pixels.take(np.intersect1d(vertices, self.vertices), axis=0)

    def _aside(self, pointed: Pointed, vertex: int) -> Array:
        """Which way from a vertex its name goes: outward on the rim, or else clear of the line."""
        if vertex < self.inspected.rim:
            return self.outward(np.array([vertex])).ravel()
        first, last = self.pixels[[pointed.vertices[0], pointed.vertices[-1]]]
        steep = abs(last[1] - first[1]) > abs(last[0] - first[0])
        return np.array([1 if vertex == pointed.vertices[0] else -1, 0] if steep else [0, -1])

    def _related(self, pointed: Pointed) -> Array:
        """The rim vertices to ring: those that a rim vertex reaches, or that anything else stands for."""
        inspected, ends = self.inspected, np.array(pointed.vertices)
        if len(ends) == 1 and ends[0] < inspected.rim:
            return np.flatnonzero(inspected.block.reaches[ends[0]])
        if pointed.in_gadget and ends.max() >= 2 * inspected.rim:
            ends = np.unique(inspected.ends[inspected.routes_through(pointed.vertices)])
        return np.concatenate([inspected.children(end) for end in ends if end < 2 * inspected.rim])
