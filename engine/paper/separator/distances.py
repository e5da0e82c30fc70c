"""How many vertices a curve must cut to get from one gap of a block's rim to the others.

A curve moves freely within a face of the gadget, and pays for each vertex that it cuts to enter another face,
unless that vertex is outside the region. The faces are not stored, but read off Algorithm 1's lower areas. In
each area, a small face lies between two neighbours on the arc, under any gap-1 chords. Above those chords,
the spokes (the bundle vertex's edges to the arc) divide the area into sectors. The first and last sectors
become the faces beside the bundle vertex on the next, smaller circle.

So two passes find the distances: up through the areas in the order that they were made, and down again. All
distances here are packed with their entry gap, as `scores` describes.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.paper.circle.rim import around
from engine.paper.gadget.graph import CHORD_OVER, RIM, SPOKE, Gadget, chord_of, corner_at, end_of_bundles
from engine.paper.separator.curves import STAGE
from engine.paper.separator.scores import GAP_BITS, UNREACHED, VERTEX_COST, Contest, offer_curve
from engine.runtime.jit import inlined, subkernel
from engine.runtime.meter import Meter

_ONE_VERTEX = VERTEX_COST << GAP_BITS


class Distances(NamedTuple):
    """Work space, indexed by rim or bundle vertex."""

    face: Array  # the distance to the face just clockwise of it. For rim vertex i, that ends as gap i's
    cut: Array  # the distance once it has been cut
    in_region: Array  # 0 if cutting it is free. For a bundle vertex, the number of its spokes into the region
    covered: Array  # [bundle - n] -> `face` of its chord's start on the old circle, saved for the pass down


class _Corner(NamedTuple):
    """A vertex of an arc, as it is carried from one of its faces to the other."""

    vertex: int
    cut: int  # newer than `Distances.cut`
    cost: int
    barred: int  # UNREACHED if a gap-1 chord lies between it and the sector above, or else 0


def new_distances(meter: Meter, rim: int) -> Distances:
    return Distances(
        meter.array(STAGE, "distances to faces", 2 * rim, np.int64),
        meter.array(STAGE, "distances through vertices", 2 * rim, np.int64),
        meter.array(STAGE, "vertices in the region", 2 * rim, np.int16),
        meter.array(STAGE, "distances to covered faces", rim, np.int64),
    )


@subkernel
def spread_along_rim(to: Distances, rim: int) -> None:
    """Lower the gaps' distances by moving along the rim, which is free outside the region.

    In each direction it makes one lap, and goes on into a second for as long as distances fall.
    """
    for step in (1, -1):
        best, gap, behind = UNREACHED, 0 if step > 0 else rim - 1, 0 if step > 0 else 1
        for _ in range(rim):
            to.face[gap] = best = min(to.face[gap], best + _cost(to, around(gap + behind, rim)))
            gap += step
        gap = around(gap, rim)
        while best + _cost(to, around(gap + behind, rim)) < to.face[gap]:
            to.face[gap] = best = best + _cost(to, around(gap + behind, rim))
            gap = around(gap + step, rim)


@subkernel
def offer_curves_along_rim(to: Distances, rim: int, contest: Contest) -> None:
    """Offer the curves whose two paths meet across a rim vertex."""
    before = to.face[rim - 1]
    for vertex in range(rim):
        offer_curve(contest, before + _cost(to, vertex), to.face[vertex])
        before = to.face[vertex]


@subkernel
def spread_through_gadget(gadget: Gadget, to: Distances, contest: Contest) -> None:
    """Lower the gaps' distances by the ways through the gadget, and offer the curves that close in it."""
    rim, end = gadget.header[RIM], end_of_bundles(gadget.header)
    before = to.face[rim - 1]
    for vertex in range(rim):
        to.cut[vertex], before = min(before, to.face[vertex]) + _cost(to, vertex), to.face[vertex]
    index = 0
    for bundle in range(rim, end):
        index = _ascend(gadget, to, bundle, index)
    _cross_last_circle(gadget, to, index, end, contest)
    for step in range(end - rim):
        index = _descend(gadget, to, end - 1 - step, index, contest)


@inlined
def _ascend(gadget: Gadget, to: Distances, bundle: int, index: int) -> int:
    """Carry distances from a lower area's arc up to its bundle vertex and the two faces beside that.

    The arc starts at `index` in the list of `corner_at`. Returns where the next area's arc starts.
    """
    start, end = chord_of(gadget, bundle)
    left, spokes = _corner(to, start, 0), 0
    sector = first_sector = nearest = UNREACHED
    vertex, edges = corner_at(gadget, index)
    while gadget.parent[vertex] == bundle:
        left, upward = _relax_upward(to, left, _corner(to, vertex, edges))
        sector = min(sector, upward)
        nearest, first_sector = min(nearest, sector), first_sector if spokes else sector
        has_spoke = (edges & SPOKE) & (left.cost != 0)
        sector, spokes, index = UNREACHED if has_spoke else sector, spokes + has_spoke, index + 1
        vertex, edges = corner_at(gadget, index)
    left, upward = _relax_upward(to, left, _corner(to, end, 0))
    sector, to.cut[end] = min(sector, upward), left.cut
    nearest, first_sector = min(nearest, sector), first_sector if spokes else sector
    to.in_region[bundle] = spokes
    to.cut[bundle] = middle = nearest + _cost(to, bundle)
    to.covered[bundle - gadget.header[RIM]] = to.face[start]
    to.face[start], to.face[bundle] = min(first_sector, middle), min(sector, middle)
    _relax_cut(to, start, to.face[start])
    _relax_cut(to, end, to.face[bundle])
    return index


@subkernel
def _cross_last_circle(gadget: Gadget, to: Distances, first: int, end: int, contest: Contest) -> None:
    """Carry distances across Algorithm 1's last circle. It has no spokes, so its middle is one face."""
    middle = UNREACHED
    for is_down in (False, True):
        left, left_edges = corner_at(gadget, end - 1)
        for index in range(first, end):
            right, right_edges = corner_at(gadget, index)
            chords = _ONE_VERTEX * ((left_edges | right_edges) & CHORD_OVER != 0)
            if is_down:
                offer_curve(contest, to.face[left], middle + chords)
            middle = min(
                middle, _relax_face(to, left, right, middle + chords if is_down else UNREACHED) + chords
            )
            left, left_edges = right, right_edges


@inlined
def _descend(gadget: Gadget, to: Distances, bundle: int, index: int, contest: Contest) -> int:
    """The reverse of `_ascend`, for the arc that ends before `index`. Returns where that arc starts."""
    start, end = chord_of(gadget, bundle)
    first_sector = min(to.face[start], to.cut[start])
    sector = min(to.face[bundle], to.cut[end])
    middle = min(to.cut[bundle], min(first_sector, sector) + _cost(to, bundle))
    offer_curve(contest, first_sector + _cost(to, bundle), sector)
    to.face[start] = to.covered[bundle - gadget.header[RIM]]
    right, spokes, sector = _corner(to, end, 0), to.in_region[bundle] + 0, min(sector, middle)
    vertex, edges = corner_at(gadget, index - 1)
    while index and gadget.parent[vertex] == bundle:
        right = _relax_downward(to, _corner(to, vertex, edges), right, sector, contest)
        has_spoke = (edges & SPOKE) & (right.cost != 0)
        spokes, index = spokes - has_spoke, index - 1
        sector = (middle if spokes else min(first_sector, middle)) if has_spoke else sector
        vertex, edges = corner_at(gadget, max(index - 1, 0))
    to.cut[start] = _relax_downward(to, _corner(to, start, 0), right, sector, contest).cut
    return index


@inlined
def _corner(to: Distances, vertex: int, edges: int) -> _Corner:
    return _Corner(vertex + 0, to.cut[vertex], _cost(to, vertex), UNREACHED if edges & CHORD_OVER else 0)


@inlined
def _relax_upward(to: Distances, left: _Corner, right: _Corner) -> tuple[_Corner, int]:
    """Relax the face between two corners. Returns the right one, and the distance to the sector above."""
    face = to.face[left.vertex] = min(to.face[left.vertex], left.cut, right.cut)
    left_cut, right_cut = min(left.cut, face + left.cost), min(right.cut, face + right.cost)
    to.cut[left.vertex] = left_cut
    chords = min(left.barred | right.barred, _ONE_VERTEX)
    upward = min(face + chords, left_cut + left.barred, right_cut + right.barred)
    return _Corner(right.vertex, right_cut, right.cost, right.barred), upward


@inlined
def _relax_downward(to: Distances, left: _Corner, right: _Corner, sector: int, contest: Contest) -> _Corner:
    """Relax the face between two corners from the sector above them. Returns the left one."""
    left_cut = min(left.cut, sector + left.cost + left.barred)
    right_cut = min(right.cut, sector + right.cost + right.barred)
    from_above = sector + min(left.barred | right.barred, _ONE_VERTEX)
    offer_curve(contest, to.face[left.vertex], from_above)
    face = to.face[left.vertex] = min(to.face[left.vertex], from_above, left_cut, right_cut)
    to.cut[right.vertex] = min(right_cut, face + right.cost)
    return _Corner(left.vertex, min(left_cut, face + left.cost), left.cost, left.barred)


@inlined
def _relax_face(to: Distances, left: int, right: int, offered: int) -> int:
    """Relax the face between two neighbours on a circle, and both of them from it. Returns its distance."""
    face: int = min(offered, to.face[left], to.cut[left], to.cut[right])
    to.face[left] = face
    _relax_cut(to, left, face)
    _relax_cut(to, right, face)
    return face


@inlined
def _relax_cut(to: Distances, vertex: int, face: int) -> None:
    to.cut[vertex] = min(to.cut[vertex], face + _cost(to, vertex))


@inlined
def _cost(to: Distances, vertex: int) -> int:
    return _ONE_VERTEX if to.in_region[vertex] else 0
