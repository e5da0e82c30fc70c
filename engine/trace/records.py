"""The records that the inspector shows. Importing this does not load numba.

A route is an edge as it was before MakePlanar divided it at crossing vertices.
A gadget's vertices are numbered as in `engine.paper.gadget.numbering`.
As in `engine.paper.gadget.edges`, a level of None is ∞.
"""

from typing import NamedTuple

from engine.arrays import Array, Bits
from engine.grid import Box
from engine.paper.gadget.edges import Edge
from engine.paper.overlay import Overlay

Level = int | None

LARGEST_RIM = 2048  # a construction grows with the square of the rim


class PlanarArea(NamedTuple):
    """What one call of MakePlanar worked on: a lower area, or the circle that is left at the end."""

    circle: Array  # the vertices of U, the outer circle, before this call; clockwise
    first_children: Array  # for each of them, the first rim vertex that it stands for
    outline: list[int]  # clockwise; for a lower area, from one end of its chord to the other and then v*
    routes: range
    crossings: range  # of vertex numbers


class Round(NamedTuple):
    """One turn of Algorithm 1's loop. T^l and T^u hold only rim vertices with an edge across the chord."""

    area: PlanarArea
    tail: int  # the ends of this round's lowest gap-2+ chord
    head: int
    bundle: int  # the new vertex v*
    lower: Array  # T^l, by rising index
    upper: Array  # T^u, by rising index
    levels: Array  # [index in T^l] -> the new in-level and out-level, or -1 for none


class Construction(NamedTuple):
    """How Algorithm 1 turned one block's circle graph into its gadget, and the gadget's edges."""

    box: Box
    bits: Bits  # the block's own cells
    rim_cells: Array  # n×2, in the block's own coordinates
    reaches: Array  # the circle graph: [u, v] is whether rim vertex u reaches v within the block
    rounds: list[Round]
    last: PlanarArea
    edges: list[Edge]

    @property
    def rim(self) -> int:
        return len(self.rim_cells)

    @property
    def areas(self) -> list[PlanarArea]:
        return [*(turn.area for turn in self.rounds), self.last]


class Drawing(NamedTuple):
    """A gadget drawn inside the unit circle."""

    points: Array  # [vertex] -> x and y, within the unit circle; the bends follow the vertices
    bends: dict[tuple[int, int], int]  # the tail and head of an edge that is not straight -> where it bends


class Plane(NamedTuple):
    """A gadget drawn inside its block, in the block's own coordinates."""

    rim: int
    # As plain tuples, which the garbage collector skips. It would take 80 ms to walk the kept planes' edges.
    edge_fields: tuple[tuple[int, int, tuple[tuple[Level, Level], ...], int | None, int], ...]
    points: Array  # the vertices, then the bends, then a point in each large face
    ends: Array  # [edge] -> tail and head
    bend: Array  # [edge] -> the point at which it bends, or -1
    triangles: Array  # they tile the block, clockwise, and no edge crosses one

    @property
    def edges(self) -> list[Edge]:
        return [Edge(*fields[:2], list(fields[2]), *fields[3:]) for fields in self.edge_fields]


class Hop(NamedTuple):
    """A token going through one edge."""

    edge: int  # in `Construction.edges`
    before: Level
    label: tuple[Level, Level]  # the token leaves with its out-level


class Tour(NamedTuple):
    """A token's way through one gadget, from the rim vertex `start` to the rim vertex `goal`."""

    start: int
    goal: int
    hops: list[Hop] | None  # None if there is no tour
    best: dict[int, Level]  # the highest level with which a token from `start` comes to each vertex
    path: Array | None  # a path of cells between the same ends, in the block's own coordinates


class Visit(NamedTuple):
    """PlanarReach entering one node of its recursion. The root is 1, and k has the children 2k and 2k + 1."""

    node: int
    is_leaf: bool
    risen: Array  # the overlay's vertices at which a level rose, each once
    levels: Array  # their new levels, with -1 for ∞; at a crossing vertex, the highest that rose


class Search(NamedTuple):
    """One run of PlanarReach on a whole grid."""

    overlay: Overlay
    starts: Array  # the rim vertices that get a token from s
    visits: list[Visit]
    left_out: int  # later visits, which were made but not recorded
    reachable: bool
    within_block: bool  # s reaches t inside their own block, so PlanarReach did not run
    path: Array | None

    @property
    def home(self) -> Array:
        return self.overlay.home
