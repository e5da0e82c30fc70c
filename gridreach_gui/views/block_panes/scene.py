"""What the inspector shows at one moment. Nothing here knows of Qt."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.paper.overlay import CROSSING
from engine.trace.records import Construction, Drawing, Hop, Level, PlanarArea, Round, Tour


def level_text(level: Level) -> str:
    return "∞" if level is None else "–" if level < 0 else str(level)


class Phase(IntEnum):
    """A kind of step. CHORD to PLANAR make up one round of Algorithm 1.

    START comes before the first round, LAST outputs the circle that is left, and DONE shows the finished
    gadget.
    """

    CHORD, SETS, LEVELS, BUNDLE, PLANAR, START, LAST, DONE = range(8)


_PHASES_A_ROUND = 5


class Inspected:
    """The inspected block: its recorded construction and its drawing, as arrays that are quick to paint."""

    def __init__(self, block: Construction, drawing: Drawing) -> None:
        self.block, self.rim = block, block.rim
        self.points, self.bends = drawing
        self.ends = np.array([edge[:2] for edge in block.edges], np.intp).reshape(-1, 2)
        self.routes = np.array([edge.route for edge in block.edges], np.intp)
        self.edge_between = {(edge.tail, edge.head): index for index, edge in enumerate(block.edges)}
        self.two_way = np.array([(edge.head, edge.tail) in self.edge_between for edge in block.edges], bool)
        self.steps = _PHASES_A_ROUND * len(block.rounds) + 3
        self._spans = [(vertex, 1) for vertex in range(self.rim)]
        for turn in block.rounds:
            beneath = [self._spans[vertex] for vertex in turn.area.outline[1:-2]]
            self._spans.append((beneath[0][0], sum(count for _, count in beneath)))

    def children(self, vertex: int) -> Array:
        """The rim vertices that a rim or bundle vertex stands for."""
        first, count = self._spans[vertex]
        return (first + np.arange(count)) % self.rim

    def routes_through(self, vertices: tuple[int, ...]) -> Array:
        """The edges of each route that touches this one vertex, or has an edge between these two.

        A route is an edge as it was before MakePlanar divided it at crossing vertices.
        """
        touching = np.isin(self.ends, vertices).sum(axis=1) == len(vertices)
        return np.flatnonzero(np.isin(self.routes, self.routes[touching]))

    def kinds(self, vertices: Array) -> Array:
        """RIM, BUNDLE or CROSSING, for each."""
        return (vertices // self.rim).clip(max=CROSSING)

    def name(self, vertex: int) -> str:
        if vertex < self.rim:
            return f"r{vertex}"
        return f"v{vertex - self.rim + 1}" if vertex < 2 * self.rim else f"x{vertex - 2 * self.rim + 1}"


class Pointed(NamedTuple):
    """What the mouse or the keyboard is on: one vertex, or the two ends of a line."""

    vertices: tuple[int, ...]
    in_gadget: bool = True  # otherwise the line is a chord of the circle graph


@dataclass(frozen=True, eq=False)
class Scene:
    """One step of the construction or of a token tour, and the rim vertices `picked` for that tour."""

    inspected: Inspected
    step: int  # of the tour if there is one, else of the construction
    picked: tuple[int, ...] = ()
    tour: Tour | None = None

    @property
    def phase(self) -> Phase:
        if self.tour or self.step >= self.inspected.steps - 1:
            return Phase.DONE
        if self.step == 0:
            return Phase.START
        return (
            Phase.LAST if self.step == self.inspected.steps - 2 else Phase((self.step - 1) % _PHASES_A_ROUND)
        )

    @property
    def turn(self) -> Round | None:
        """The round in progress."""
        rounds = self.inspected.block.rounds
        return rounds[(self.step - 1) // _PHASES_A_ROUND] if self.phase <= Phase.PLANAR else None

    @property
    def area(self) -> PlanarArea:
        """The area being worked on, or about to be."""
        if self.turn:
            return self.turn.area
        return self.inspected.block.areas[0 if self.phase == Phase.START else -1]

    @property
    def hops(self) -> list[Hop]:
        """The hops that the token has made by this step."""
        return self.tour.hops[: self.step] if self.tour and self.tour.hops else []

    @cached_property
    def circle(self) -> PlanarArea:
        """The area whose `circle` is the outer circle U at this step. After the end, it is the whole rim."""
        areas = self.inspected.block.areas
        if self.turn and self.phase >= Phase.BUNDLE:
            return areas[self.turn.bundle - self.inspected.rim + 1]
        return areas[0] if self.phase == Phase.DONE else self.area

    @cached_property
    def circle_edges(self) -> Array:
        """[i, j]: whether an edge runs from `circle.circle[i]` to `circle.circle[j]`."""
        rim, vertices, first = self.inspected.rim, self.circle.circle, self.circle.first_children
        edges = self.inspected.block.reaches
        if len(vertices) == rim:
            return edges
        for axis in range(2):
            edges = np.logical_or.reduceat(np.roll(edges, -first[0], axis), first - first[0], axis)
        # A bundle vertex has no edge to or from its neighbours on the circle.
        bundles = np.flatnonzero(vertices >= rim)
        for offset in (-1, 0, 1):
            beside = (bundles + offset) % len(vertices)
            edges[bundles, beside] = edges[beside, bundles] = False
        return edges

    @cached_property
    def gadget_edges(self) -> Array:
        """The indices of the edges that have been output so far."""
        routes = self.area.routes
        waiting = self.phase <= Phase.LEVELS or self.phase == Phase.START
        return np.flatnonzero(self.inspected.routes < (routes.start if waiting else routes.stop))

    @cached_property
    def gadget_vertices(self) -> Array:
        rim, phase, crossings = self.inspected.rim, self.phase, self.area.crossings
        bundles_end = rim if phase == Phase.START else rim + len(self.inspected.block.rounds)
        if self.turn:
            bundles_end = self.turn.bundle + (phase >= Phase.BUNDLE)
        waiting = phase <= Phase.BUNDLE or phase == Phase.START
        crossings_end = crossings.start if waiting else crossings.stop
        return np.concatenate([np.arange(bundles_end), np.arange(2 * rim, crossings_end)])
