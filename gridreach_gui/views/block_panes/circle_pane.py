"""The pane of the circle graph. As Algorithm 1 runs, bundle vertices replace arcs of its rim vertices."""

import math

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from engine.arrays import Array
from engine.trace.records import Round
from gridreach_gui.graphics.drawing import along, draw_edges, draw_segments, pen
from gridreach_gui.graphics.lettering import draw_badge
from gridreach_gui.views.block_panes import marks
from gridreach_gui.views.block_panes.pane import Pane
from gridreach_gui.views.block_panes.scene import Phase, Pointed, level_text

MOST_CHORDS = 2500
_SAMPLED_CHORDS = 700  # about this many are shown when there are more
_MOST_HEADS = 400
_RETIRED = 1.09  # the radius at which a rim vertex is drawn once a bundle vertex has replaced it
_NAMES_FROM = 13  # pixels between rim vertices
_BADGE_ROOM = 34  # pixels


class CirclePane(Pane):
    title = "Circle graph"

    def arrange(self) -> Array:
        inspected, circle, edges = self.inspected, self.scene.circle.circle, self.scene.circle_edges
        places = inspected.points * _RETIRED
        start = math.atan2(*inspected.points[0, ::-1])
        first = self.scene.circle.first_children
        middles = first + (np.diff(first, append=first[0] + inspected.rim) - 1) / 2
        angles = start + math.tau * middles / inspected.rim
        places[circle] = np.stack([np.cos(angles), np.sin(angles)], axis=1)
        self.vertices = np.union1d(self.vertices, circle)
        self._shrink = 1.0 if self.scene.phase == Phase.DONE else 1 / _RETIRED

        total = np.count_nonzero(edges | edges.T) // 2
        # With too many chords, show those among every k-th vertex, which are spread evenly over the circle.
        every = math.ceil(math.sqrt(total / _SAMPLED_CHORDS)) if total > MOST_CHORDS else 1
        kept = np.arange(0, len(circle), every)
        if total > MOST_CHORDS:
            self.remark = f"chords among 1 vertex in {kept[1]}; point at one for all of its own"
        edges = edges[np.ix_(kept, kept)]
        tails, heads = np.nonzero(edges & ~np.tril(edges.T))
        self.lines, self._one_way = circle[kept][np.stack([tails, heads], axis=1)], ~edges[heads, tails]
        return places * self._shrink

    def paint_lines(self, painter: QPainter) -> None:
        scene, theme, turn = self.scene, self.theme, self.scene.turn
        painter.setPen(pen(theme.border))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(QPointF(*self.origin), *[self.scale * self._shrink] * 2)
        self._draw_bands(painter)
        stressed = np.zeros(len(self.lines), bool)
        if turn:
            before = scene.phase < Phase.BUNDLE
            corners = turn.area.outline[:-1] if before else [turn.tail, turn.bundle, turn.head]
            self._draw_lower_area(painter, turn.area.outline[0], turn.area.outline[-2])
            if scene.phase != Phase.CHORD:
                beneath, above = np.isin(self.lines, corners[1:-1]), ~np.isin(self.lines, corners)
                stressed[(beneath & above[:, ::-1]).any(axis=1)] = True
        crowd = min(1.0, max(12 / math.sqrt(len(self.lines) + 1), 0.25))
        self._draw_chords(painter, ~stressed, theme.gadget_edge, crowd * (0.5 if stressed.any() else 1))
        self._draw_chords(painter, stressed, theme.one_way, 1 if stressed.sum() < 100 else 0.5)
        if turn:
            chord = self.segments(np.array([turn.tail, turn.head]))
            draw_edges(painter, chord, pen(theme.separator, 2.5), 12)
        if scene.tour and scene.tour.hops:
            chord = self.segments(np.array(scene.picked))
            draw_segments(painter, chord, pen(theme.panel, 7))  # or it is lost among many chords
            draw_edges(painter, chord, pen(theme.path, 3.5), 14)

    def paint_labels(self, painter: QPainter) -> None:
        turn, theme = self.scene.turn, self.theme
        bundles = self.vertices[self.inspected.rim :]
        if self.spacing >= _NAMES_FROM or len(bundles) < 12:
            for bundle, place in zip(bundles, self.pixels[bundles] - 17 * self.outward(bundles), strict=True):
                draw_badge(painter, place, self.inspected.name(bundle), theme.bundle, theme, 10)
        if turn and self.scene.phase == Phase.LEVELS and len(turn.lower):
            self._draw_levels(painter, turn)
        else:
            self.name_rim(painter)

    def _draw_levels(self, painter: QPainter, turn: Round) -> None:
        """A badge outside each vertex of T^l. Crowded ones fan out, and of too many every k-th is drawn."""
        reach, theme = self.scale + self.radius + 17, self.theme
        every = math.ceil(len(turn.lower) / max(math.pi * reach // _BADGE_ROOM, 1))
        vertices, levels = turn.lower[::every], turn.levels[::every].tolist()
        first = self.inspected.children(turn.area.outline[1])[0]
        along = (vertices - first) % self.inspected.rim * math.tau / self.inspected.rim  # clockwise
        order, room = np.argsort(along), np.arange(len(along)) * _BADGE_ROOM / reach
        fanned = np.empty(len(along))
        fanned[order] = np.maximum.accumulate(along[order] - room) + room
        angles = math.atan2(*(self.pixels[first] - self.origin)[::-1]) + fanned - (fanned - along).mean()
        places = self.origin + reach * np.stack([np.cos(angles), np.sin(angles)], axis=1)
        if self.zoom == 1:
            places[:, 0] = places[:, 0].clip(self.rect.left() + 24, self.rect.right() - 24)
        rim = np.arange(self.inspected.rim)
        names = self.origin + reach * self.outward(rim)
        covered = (abs(names[:, None] - places) < (_BADGE_ROOM, 20)).all(axis=2).any(axis=1)
        self.name_rim(painter, but=rim[covered])
        draw_segments(painter, np.hstack([self.pixels[vertices], places]), pen(theme.separator))
        for place, pair in zip(places, levels, strict=True):
            draw_badge(painter, place, "/".join(map(level_text, pair)), theme.separator, theme)

    def pointed_lines(self, pointed: Pointed) -> Array:
        circle, edges = self.scene.circle.circle, self.scene.circle_edges
        ends = np.flatnonzero(np.isin(circle, pointed.vertices))
        if len(ends) < len(pointed.vertices):
            return self.lines[:0]
        heads = ends if len(ends) == 2 else np.arange(len(circle))
        rows, columns = np.nonzero(edges[np.ix_(ends, heads)])
        return np.stack([circle[ends[rows]], circle[heads[columns]]], axis=1)

    def _draw_chords(self, painter: QPainter, chosen: Array, ink: str, opacity: float) -> None:
        heads = self._one_way[chosen]
        size = 7 if heads.sum() <= _MOST_HEADS else 4.5
        draw_edges(painter, self.segments(self.lines[chosen]), pen(ink, 1, opacity), size, 0.7, heads)

    def _arc(self, first: int, last: int, radius: float) -> Array:
        """Points clockwise from the direction of one vertex to that of another."""
        start, end = (math.atan2(y, x) for x, y in self.pixels[[first, last]] - self.origin)
        sweep = (end - start) % math.tau
        angles = start + np.linspace(0, sweep, 2 + int(sweep * 20))
        arc: Array = self.origin + radius * self.scale * np.stack([np.cos(angles), np.sin(angles)], axis=1)
        return arc

    def _draw_lower_area(self, painter: QPainter, first: int, last: int) -> None:
        marks.draw_area(painter, self._arc(first, last, self._shrink), self.theme.separator, 0.2)

    def _draw_bands(self, painter: QPainter) -> None:
        """For each bundle vertex, draw an arc through the rim vertices that it stands for."""
        families = map(self.inspected.children, self.vertices[self.inspected.rim :])
        bands = [along(self._arc(children[0], children[-1], 1)) for children in families]
        if bands:
            draw_segments(painter, np.concatenate(bands), pen(self.theme.bundle, max(self.radius * 0.6, 1.5)))
