"""The pane of the gadget: as much of it as has been built, and a token's tour through it."""

import numpy as np
from PySide6.QtGui import QPainter

from engine.arrays import Array
from gridreach_gui.graphics.drawing import along, draw_edges, draw_segments, pen
from gridreach_gui.graphics.lettering import draw_badge, draw_text
from gridreach_gui.views.block_panes import marks
from gridreach_gui.views.block_panes.pane import Pane
from gridreach_gui.views.block_panes.scene import Phase, Pointed, level_text

_NAMES_FROM = 52  # pixels between rim vertices
_HEADS_FROM = 14


class GadgetPane(Pane):
    title = "Gadget"
    is_gadget = True
    share = 1.2

    def arrange(self) -> Array:
        self.vertices, self.lines = self.scene.gadget_vertices, self.inspected.ends[self.scene.gadget_edges]
        if self.spacing < _HEADS_FROM:
            self.remark = "zoom in for the arrows on its short edges"
        return self.inspected.points

    def pieces(self, lines: Array) -> tuple[Array, Array]:
        bends = np.array(
            [self.inspected.bends.get((tail, head), -1) for tail, head in lines.tolist()], np.intp
        )
        bent = np.flatnonzero(bends >= 0)
        owners = np.concatenate([np.arange(len(lines)), bent])
        ends = lines[owners]
        ends[bent, 1] = ends[len(lines) :, 0] = bends[bent]
        return self.pixels[ends].reshape(-1, 4), owners

    def paint_lines(self, painter: QPainter) -> None:
        scene, theme, turn = self.scene, self.theme, self.scene.turn
        if scene.phase not in (Phase.LAST, Phase.DONE):
            marks.draw_area(painter, self.pixels[scene.circle.circle], theme.muted, 0.13)
        if turn:
            marks.draw_area(painter, self.pixels[turn.area.outline], theme.separator, 0.2)
            chord = along(self.pixels[[turn.tail, turn.bundle, turn.head]])
            draw_segments(painter, chord, pen(theme.separator, 1.8, dashed=True))
        edges, one_way = scene.gadget_edges, ~self.inspected.two_way[scene.gadget_edges]
        once = one_way | (self.lines[:, 0] < self.lines[:, 1])
        new = (self.inspected.routes[edges] >= scene.area.routes.start) & (scene.phase != Phase.DONE)
        width, head = min(0.5 + self.radius / 5, 1.4), min(3 + self.radius, 8)
        for chosen, stroke in ((~new, pen(theme.gadget_edge, width)), (new, pen(theme.one_way, width + 0.5))):
            segments, owners = self.pieces(self.lines[chosen & once])
            draw_edges(painter, segments, stroke, head, one_way=one_way[chosen & once][owners])
        if scene.tour and scene.tour.hops:
            way = self.inspected.ends[[hop.edge for hop in scene.tour.hops]]
            draw_segments(painter, self.segments(way[scene.step :]), pen(theme.path, 2.5, dashed=True))
            draw_segments(painter, self.segments(way[: scene.step]), pen(theme.path, 4))

    def paint_labels(self, painter: QPainter) -> None:
        scene, inspected, theme = self.scene, self.inspected, self.theme
        self.name_rim(painter)
        if self.has_names and self.spacing >= _NAMES_FROM:
            self.name_bundles(painter)
        if not (scene.tour and scene.tour.hops):
            return
        stops = [(inspected.ends[hop.edge, 1], hop.label[1]) for hop in scene.hops]
        for vertex, level in stops[:-1]:
            if inspected.rim <= vertex < 2 * inspected.rim:
                draw_badge(painter, self.pixels[vertex], level_text(level), theme.path, theme)
        vertex, level = stops[-1] if stops else (scene.tour.start, None)
        draw_badge(painter, self.pixels[vertex], level_text(level), theme.text, theme, 15)

    def pointed_lines(self, pointed: Pointed) -> Array:
        if not pointed.in_gadget:
            return self.lines[:0]
        edges = np.intersect1d(self.inspected.routes_through(pointed.vertices), self.scene.gadget_edges)
        return self.inspected.ends.take(edges, axis=0)

    def name_bundles(self, painter: QPainter) -> None:
        """Name each bundle vertex in the widest gap between its final edges, so the name never moves."""
        inspected, ends = self.inspected, self.inspected.ends
        for bundle in self.vertices[self.vertices // inspected.rim == 1]:
            if self.rect.contains(*self.pixels[bundle]):
                x, y = (self.pixels[ends[:, ::-1][ends == bundle]] - self.pixels[bundle]).T
                angles = np.sort(np.arctan2(y, x)) if len(x) else np.array([-np.pi / 2])
                gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
                angle = (angles + gaps / 2)[gaps.argmax()]
                place = self.pixels[bundle] + (17 * np.cos(angle), 14 * np.sin(angle))
                draw_text(painter, place, inspected.name(bundle), self.theme.text, 10)
