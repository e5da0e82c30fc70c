"""The separator page's worked example. Every sample, segment, side and cut is read from the engine's run."""

from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from docs.pictures.painting import paint_dot, paint_words, painting
from engine.arrays import Bits
from engine.generators import generate
from engine.grid import E, N, S, W, read_only
from engine.paper.blocks import block_at, box_of, rim_cell, rim_size
from engine.paper.overlay import RIM
from engine.paper.reach.kept.picture import draw_overlay
from engine.paper.separator import short_curves
from engine.paper.separator.curve_tree import trace_curve
from engine.paper.separator.curves import ROOT, is_above
from engine.paper.separator.regions import draw_samples
from engine.paper.separator.scores import VERTEX_COST
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor
from engine.solvers.gadget import Pipeline
from gridreach_gui.graphics.theme import LIGHT

SIDE, BLOCK_SIZE = 25, 6
WALL = [(3, -1), (3, 8), (15, 8), (15, 15), (20, 15), (20, 24)]  # the squares at which it turns
LEAK = (15, 10), (16, 10)  # neighbours that stay joined through the wall
_PANEL, _TITLE, _CELL = 400, 44, 14  # in points
_SIDE_COLOURS = LIGHT.series[:2]
_CENTRE = 0.5 + 0.5j  # of a square, from its top left cell


def walled_grid() -> Bits:
    """An open grid, less the arrows that cross the wall."""
    bits = generate("open", SIDE, SIDE).bits.copy()
    for (x0, y0), (x1, y1) in pairwise(WALL):
        pairs = [((x, y0), (x, y0 + 1), S, N) for x in range(x0 + 1, x1 + 1)]
        pairs += [((x0, y), (x0 + 1, y), E, W) for y in range(y0 + 1, y1 + 1)]
        for one, other, forth, back in pairs:
            if (one, other) != LEAK:
                bits[one[::-1]] ^= forth
                bits[other[::-1]] ^= back
    return bits


class WorkedSplit:
    """What the engine makes while it splits the walled grid once."""

    def __init__(self) -> None:
        def note_samples(*arguments):
            draw_samples(*arguments)
            self.samples = arguments[-1]

        def note_tree(tree, best, *rest):
            self.segments, self.best = tree.segments[: tree.status["segments"][0]].copy(), best[0].copy()
            return trace_curve(tree, best, *rest)

        self.bits = walled_grid()
        pipeline = Pipeline(BLOCK_SIZE, Meter(), leaf_weight=SIDE**2 // 2)
        with patch.multiple(short_curves, draw_samples=note_samples, trace_curve=note_tree):
            self.partition, tree, self.census = pipeline.build(read_only(self.bits), Monitor())
        self.corners = tree.curves[1:].tolist()
        self.overlay = draw_overlay(self.partition.blocks, pipeline.gadgets.pages, tree, Monitor())
        boxes = map(tuple, self.overlay.blocks.tolist())
        self.rim_cells = [rim_cell(box, position) for box in boxes for position in range(rim_size(box))]

    def side_of(self, x: int, y: int) -> int:
        return sum(x <= corner_x and y > corner_y for corner_x, corner_y in self.corners) % 2

    def gap(self, block: int, gap: int) -> complex:
        box = box_of(self.partition.blocks, int(block))
        return sum(complex(*rim_cell(box, int(end) % rim_size(box))) for end in (gap, gap + 1)) / 2

    def path(self, gap: int, segment: int) -> list[complex]:
        """The gaps on one of the best curve's two paths, from the block where they meet back to the root."""
        gaps = [self.gap(self.best["block"], gap)]
        while segment >= 0:
            gaps.append(self.gap(self.segments[segment]["block"], self.segments[segment]["entry"]))
            segment = self.segments[segment]["previous"]
        return gaps


class _Panel:
    def __init__(self, painter: QPainter) -> None:
        self.painter, self.split = painter, WorkedSplit()
        self.centre, self.scale = complex(SIDE - 1, SIDE - 1) / 2, _CELL

    def point(self, place: complex) -> QPointF:
        place = (place - self.centre) * self.scale
        return QPointF(place.real, place.imag)

    def line(self, places: Iterable[complex], colour: str, width: float, dashed: bool = False) -> None:
        style = Qt.PenStyle.DotLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(QPen(QColor(colour), width, style, Qt.PenCapStyle.RoundCap))
        self.painter.drawPolyline([self.point(place) for place in places])

    def dot(self, place: complex, colour: str, radius: float) -> None:
        paint_dot(self.painter, self.point(place), colour, radius)

    def label(self, place: complex, words: str, colour: str) -> None:
        paint_words(self.painter, self.point(place), words, colour, 18)

    def blocks(self, wall_colour: str = LIGHT.wall, colour: str = LIGHT.faint) -> None:
        for x0, y0, x1, y1 in self.split.overlay.blocks.tolist():
            corners = (x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)
            self.line([complex(*corner) for corner in corners], colour, 1)
        for (y, x), arrows in np.ndenumerate(self.split.bits):
            for arrow, along, is_inside in ((E, 1j, x < SIDE - 1), (S, 1, y < SIDE - 1)):
                if is_inside and not arrows & arrow:
                    self.line([complex(x, y) + _CENTRE, complex(x, y) + _CENTRE - along], wall_colour, 4)

    def gadgets(self, edges: np.ndarray, radius: float) -> None:
        overlay = self.split.overlay
        places = overlay.positions @ (1, 1j)
        for ends in edges:
            self.line(places[ends], LIGHT.faint, radius / 4)
        for vertex in sorted(np.unique(edges).tolist(), key=lambda vertex: overlay.home[vertex] == ROOT):
            home = int(overlay.home[vertex])
            if home == ROOT:
                self.dot(places[vertex], LIGHT.separator, radius + 4)
            else:
                size = radius if overlay.kinds[vertex] == RIM else 0.6 * radius
                self.dot(places[vertex], _SIDE_COLOURS[is_above(2 * ROOT + 1, home)], size)


def _samples(panel: _Panel) -> str:
    for y, x in np.ndindex(SIDE, SIDE):
        panel.dot(complex(x, y), LIGHT.faint, 1.2)
    panel.blocks(LIGHT.text)
    for sample in panel.split.samples:
        panel.dot(complex(sample["x"], sample["y"]), LIGHT.tour, 4)
    panel.label(complex(*LEAK[0]) - 1.6, "leak", LIGHT.text)
    panel.label(complex(*WALL[0]) + 0.5 + 4j, "wall", LIGHT.text)
    return "1. Sample 64 rim vertices (purple)\nThe thin lines are the rims of the blocks"


def _tree(panel: _Panel) -> str:
    split = panel.split
    panel.blocks()
    for segment in np.sort(split.segments, order="distance")[::-1]:
        ends = [split.gap(segment["block"], segment[end]) for end in ("entry", "exit")]
        is_free = segment["distance"] < VERTEX_COST
        panel.line(ends, LIGHT.good if is_free else LIGHT.far_wall, 2.5 if is_free else 1.2)
        panel.dot(ends[1], LIGHT.good if is_free else LIGHT.far_wall, 3)
    return "2. Grow a tree inward from the outer face\nSegments end in dots. Green paths cut nothing"


def _curve(panel: _Panel) -> str:
    split, best = panel.split, panel.split.best
    panel.blocks()
    paths = [split.path(best[f"{path}_gap"], best[f"{path}_segment"]) for path in ("first", "second")]
    for path in paths:
        panel.line(path, LIGHT.good, 3)
    panel.line([path[0] for path in paths], LIGHT.good, 3, dashed=True)
    top, bottom = sorted((path[-1] for path in paths), key=lambda end: end.imag)
    way_round = [top, top - 0.7j, -0.7 - 0.7j, -0.7 + (SIDE - 0.3) * 1j, bottom + 0.7j, bottom]
    panel.line(way_round, LIGHT.good, 1.2)
    for sample in split.samples:
        panel.dot(
            complex(sample["x"], sample["y"]), _SIDE_COLOURS[split.side_of(sample["x"], sample["y"])], 4
        )
    panel.label(complex(*LEAK[1]) + 3.5, f"cuts {best['distance'] // VERTEX_COST} here", LIGHT.good)
    return "3. Join two paths (dotted) into the best curve\nThe samples on each side give its balance"


def _sides(panel: _Panel) -> str:
    split = panel.split
    panel.blocks()
    for cell in set(split.rim_cells):
        panel.dot(complex(*cell), _SIDE_COLOURS[split.side_of(*cell)], 3.5)
    for run in zip(split.corners[::2], split.corners[1::2], strict=True):
        ends = [complex(*corner) + _CENTRE for corner in run]
        panel.line(ends, LIGHT.good, 2.5)
        for end in ends:
            panel.dot(end, LIGHT.good, 3.5)
    return "4. Give each rim vertex a side: orange if an\nodd number of the green runs lie above it"


def _cut(panel: _Panel) -> str:
    panel.gadgets(panel.split.overlay.edges, 2.4)
    return "5. Cut each gadget that has both sides\nThe large pink dots are the separator"


def _one_cut(panel: _Panel) -> str:
    overlay, block = panel.split.overlay, block_at(panel.split.partition.blocks, *LEAK[0])
    x0, y0, x1, y1 = overlay.blocks[block].tolist()
    panel.centre, panel.scale = complex(x0 + x1, y0 + y1) / 2, _CELL * (SIDE - 1) / BLOCK_SIZE
    panel.gadgets(overlay.edges[overlay.first_edge[block] : overlay.first_edge[block + 1]], 6)
    return "The gadget with the leak, enlarged\nNo edge joins blue to orange"


def draw(path: Path) -> None:
    """A QApplication must be running."""
    panels = [_samples, _tree, _curve, _sides, _cut, _one_cut]
    height = _PANEL + _TITLE
    with painting(path, 2 * _PANEL, 3 * height, 14) as painter:
        panel = _Panel(painter)
        for place, paint in enumerate(panels):
            painter.save()
            painter.translate((place % 2 + 0.5) * _PANEL, place // 2 * height + _TITLE + _PANEL / 2)
            title, box = paint(panel), QRectF(-_PANEL / 2, 14 - _PANEL / 2 - _TITLE, _PANEL, _TITLE)
            painter.setPen(QColor(LIGHT.text))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, title)
            painter.restore()
