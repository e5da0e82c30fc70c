"""The algorithm page's worked gadget. Every vertex, edge and label is read from the engine's own trace."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from docs.pictures.painting import paint_dot, paint_words, painting
from engine.grid import DX, DY, E, N, S, W
from engine.runtime.monitor import Monitor
from engine.trace.construction import trace_block
from engine.trace.drawing import draw_gadget
from engine.trace.records import Level
from engine.trace.tour import trace_tour
from gridreach_gui.graphics.theme import LIGHT

ARROWS = np.array([[E, 0, 0], [E, S, W | N], [0, W, N]], np.uint8)
_SIDE, _RADIUS, _TITLE, _DOT = 440, 180, 36, 13  # in points


def _point(place: complex) -> QPointF:
    return QPointF(place.real, place.imag)


class _Panel:
    def __init__(self, painter: QPainter) -> None:
        self.painter, self.block = painter, trace_block(ARROWS, len(ARROWS) - 1, (0, 0), Monitor())
        [self.round] = self.block.rounds
        drawing = draw_gadget(self.block, Monitor())
        self.places = [_RADIUS * complex(x, y) for x, y in drawing.points.tolist()]
        self.routes: dict[int, list[int]] = {}
        self.labels = {}
        for tail, head, labels, _, route in self.block.edges:
            self.labels.setdefault(route, labels)
            bend = [drawing.bends[tail, head]] if (tail, head) in drawing.bends else []
            self.routes.setdefault(route, [tail]).extend([*bend, head])

    def text(self, place: complex, words: str, colour: str, backed: bool = False) -> None:
        paint_words(self.painter, _point(place), words, colour, 20, backed)

    def dot(self, place: complex, name: str, colour: str, radius: int = _DOT) -> None:
        paint_dot(self.painter, _point(place), colour, radius)
        self.text(place, name, "white")

    def arrow(self, stops: Sequence[complex], colour: str, width: float = 1.6) -> None:
        way = (stops[-1] - stops[-2]) / abs(stops[-1] - stops[-2])
        tip = stops[-1] - _DOT * way
        self.painter.setPen(QPen(QColor(colour), width))
        for start, end in pairwise([*stops[:-1], tip - 6 * way]):
            self.painter.drawLine(_point(start), _point(end))
        self.painter.setBrush(QColor(colour))
        self.painter.drawPolygon([_point(tip - way * back) for back in (1, 10 + 3.5j, 10 - 3.5j)])

    def rim(self) -> None:
        for vertex in range(self.block.rim):
            self.dot(self.places[vertex], str(vertex), LIGHT.rim)

    def inner_vertices(self) -> None:
        for vertex in (*self.round.area.crossings, *self.block.last.crossings):
            self.dot(self.places[vertex], "", LIGHT.crossing, 5)
        self.dot(self.places[self.round.bundle], "v*", LIGHT.bundle)

    def route(self, route: int, colour: str, width: float = 1.6) -> None:
        self.arrow([self.places[stop] for stop in self.routes[route]], colour, width)

    def label(self, route: int, colour: str) -> None:
        """On its longest piece."""
        pieces = pairwise(self.places[stop] for stop in self.routes[route])
        start, end = max(pieces, key=lambda piece: abs(piece[0] - piece[1]))
        words = ", ".join(f"{_level(needed)}→{_level(given)}" for needed, given in self.labels[route])
        self.text((start + end) / 2, words, colour, backed=True)

    def spokes(self) -> list[int]:
        return [route for route, stops in self.routes.items() if self.round.bundle in stops]

    def crosses_chord(self, tail: int, head: int) -> bool:
        lower, upper = set(self.round.lower.tolist()), set(self.round.upper.tolist())
        return bool({tail, head} & lower and {tail, head} & upper)


def _level(level: Level) -> str:
    return "∞" if level is None else str(level)


def _block(panel: _Panel) -> str:
    def place(x: int, y: int) -> complex:
        return 0.8 * _RADIUS * complex(x - 1, y - 1)

    for (y, x), arrows in np.ndenumerate(ARROWS):
        for direction in range(8):
            if arrows >> direction & 1:
                panel.arrow([place(x, y), place(x + DX[direction], y + DY[direction])], LIGHT.one_way)
    panel.dot(place(1, 1), "", LIGHT.faint)
    for vertex, (x, y) in enumerate(panel.block.rim_cells.tolist()):
        panel.dot(place(x, y), str(vertex), LIGHT.rim)
    return "A block, with its rim numbered"


def _circle(panel: _Panel, with_chord: bool = False) -> str:
    turn = panel.round
    if with_chord:
        panel.painter.setPen(Qt.PenStyle.NoPen)
        panel.painter.setBrush(QColor(LIGHT.accent_tint))
        panel.painter.drawPolygon([_point(panel.places[vertex]) for vertex in turn.area.outline[:-1]])
    for tail, head in np.argwhere(panel.block.reaches).tolist():
        colour, width = LIGHT.faint if with_chord else LIGHT.one_way, 1.6
        if with_chord and (tail, head) == (turn.tail, turn.head):
            colour, width = LIGHT.accent, 3
        elif with_chord and panel.crosses_chord(tail, head):
            colour, width = LIGHT.separator, 2.4
        panel.arrow([panel.places[tail], panel.places[head]], colour, width)
    panel.rim()
    return f"The chord {turn.tail}→{turn.head}, and the edges across it" if with_chord else "Its circle graph"


def _gadget(panel: _Panel) -> str:
    for route in panel.routes:
        panel.route(route, *(LIGHT.separator, 2.4) if route in panel.spokes() else (LIGHT.faint, 1.6))
    panel.rim()
    panel.inner_vertices()
    for route in panel.spokes():
        panel.label(route, LIGHT.separator)
    return "The gadget"


def _token(panel: _Panel, start: int, goal: int) -> str:
    tour = trace_tour(panel.block, start, goal, Monitor())
    bundle = panel.round.bundle
    way_in, way_out = (
        next(route for route, stops in panel.routes.items() if (stops[0], stops[-1]) == ends)
        for ends in ((start, bundle), (bundle, goal))
    )
    colours = {way_in: LIGHT.good, way_out: LIGHT.good if tour.hops else LIGHT.bad}
    for route in sorted(panel.routes, key=colours.__contains__):
        panel.route(route, *(colours[route], 3) if route in colours else (LIGHT.wall, 1.6))
    panel.rim()
    panel.inner_vertices()
    for route, colour in colours.items():
        panel.label(route, colour)
    outcome = "goes on to" if tour.hops else "cannot go on to"
    return f"From {start}: level {_level(tour.best[bundle])} at v*, so it {outcome} {goal}"


def _save(path: Path, *panels: Callable[[_Panel], str]) -> None:
    with painting(path, _SIDE * len(panels), _SIDE + _TITLE, 15) as painter:
        painter.translate(_SIDE / 2, _SIDE / 2 + _TITLE - 10)
        panel = _Panel(painter)
        for paint in panels:
            panel.text(-0.5j * _SIDE, paint(panel), LIGHT.one_way)
            painter.translate(_SIDE, 0)


def draw(folder: Path) -> None:
    """A QApplication must be running."""
    _save(folder / "worked-circle.png", _block, _circle)
    _save(folder / "worked-bundle.png", partial(_circle, with_chord=True), _gadget)
    _save(folder / "worked-tokens.png", partial(_token, start=4, goal=2), partial(_token, start=7, goal=2))
