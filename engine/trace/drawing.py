"""A drawing of a gadget inside the unit circle or inside its block, with edges that meet only at vertices.

The gadget is triangulated, and Tutte's embedding puts each inner vertex at the mean of its neighbours. That
has no crossings, but crowds the vertices against the rim. They are then spread out by minimising the
*strain*, a cost on thin triangles and on turns in a route. No move flips a triangle, so no crossing appears.
Points are complex numbers, with y downwards.
"""

from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np

from engine.arrays import Array
from engine.runtime.monitor import Monitor
from engine.trace.faces import triangulate
from engine.trace.records import Construction, Drawing, Plane

_MOVES, _MOVES_A_STEP = 250, 20
_MOST_STEPS = 300
_TINY = 1e-30
_REMEMBERED_MOVES = 8
_STIFFNESS = 20  # the cost of a turn in a route, relative to that of a thin triangle

# A drawing's strain, its gradient, and a rough second derivative at each point; None if a triangle flips.
_Strain = tuple[float, Array, Array] | None


class _Mesh:
    """A triangulated gadget. Its points are the vertices, then the bends, then the middles of faces."""

    def __init__(self, block: Construction) -> None:
        self.rim, self.bends = block.rim, _bends(block)
        self.without_faces = block.last.crossings.stop + len(set(self.bends.values()))
        stops: dict[int, list[int]] = {}
        for tail, head, _, _, route in block.edges:
            bend = [self.bends[tail, head]] if (tail, head) in self.bends else []
            stops.setdefault(route, [tail]).extend([*bend, head])
        self.triangles = triangulate(block, stops, self.without_faces)
        self.free = np.zeros(max(self.without_faces, self.triangles.max(initial=0) + 1), np.bool_)
        self.free[self.triangles] = True
        self.free[: self.rim] = False
        lines = {tuple(min(line, line[::-1])) for line in stops.values()}  # a route and its reverse are one
        joints = [line[index : index + 3] for line in sorted(lines) for index in range(len(line) - 2)]
        self.strain = partial(_strain, self.triangles, np.array(joints, np.intp).reshape(-1, 3), self.rim)

    def embedded(self, rim_points: Array, monitor: Monitor) -> Array:
        """Tutte's embedding with the rim at `rim_points`, which must form a strictly convex polygon."""
        points = np.zeros(len(self.free), np.complex128)
        points[: self.rim] = rim_points
        return _tutte(points, self.free, self.triangles, monitor) if self.free.any() else points

    def spread(self, points: Array, moves: int, monitor: Monitor) -> Array:
        return _descend(points, self.free, self.strain, moves, monitor) if self.free.any() else points


def draw_gadget(block: Construction, monitor: Monitor) -> Drawing:
    """The gadget inside the unit circle. The rim runs clockwise, with the block's top side at the top."""
    mesh = _Mesh(block)
    circle = -1j * np.exp(2j * np.pi * (np.arange(block.rim) - (block.bits.shape[1] - 1) / 2) / block.rim)
    points = mesh.spread(mesh.embedded(circle, monitor), _MOVES, monitor)
    return Drawing(_pairs(points)[: mesh.without_faces], mesh.bends)


def draw_in_block(block: Construction, monitor: Monitor) -> Plane:
    """The gadget inside its block, with each rim vertex on its cell. The block must be at least 2×2 cells.

    Tutte's embedding would flatten the triangles along a straight side. So it is made in a circle, which is
    then stretched to a square in steps that flip no triangle.
    """
    mesh, half = _Mesh(block), block.rim_cells.max(axis=0) / 2
    square = (block.rim_cells / half - 1) @ (1, 1j)
    points = mesh.spread(mesh.embedded(square / abs(square), monitor), _MOVES_A_STEP, monitor)
    left = 1.0
    for _ in range(_MOST_STEPS):
        stretch, step = (abs(points) + _TINY) / (np.maximum(abs(points.real), abs(points.imag)) + _TINY), left
        while mesh.strain(points * stretch**step) is None:
            step /= 2
        points, left = mesh.spread(points * stretch**step, _MOVES_A_STEP, monitor), left - step
        if not left:
            break
    cells = (_pairs(mesh.spread(points, _MOVES_A_STEP, monitor)) + 1) * half
    cells[: block.rim] = block.rim_cells
    ends = np.array([edge[:2] for edge in block.edges], np.intp).reshape(-1, 2)
    bend = np.array([mesh.bends.get(edge[:2], -1) for edge in block.edges], np.intp)
    fields = tuple((*edge[:2], tuple(edge.labels), *edge[3:]) for edge in block.edges)
    return Plane(block.rim, fields, cells, ends, bend, mesh.triangles)


def _pairs(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=1)


def _bends(block: Construction) -> dict[tuple[int, int], int]:
    """A point number for each edge that joins two rim vertices, not neighbours, by its (tail, head).

    Such an edge bends once. If it were straight, it would squeeze everything between it and the circle.
    """
    rim, first = block.rim, block.last.crossings.stop
    chords = {
        (min(tail, head), max(tail, head))
        for tail, head, *_ in block.edges
        if max(tail, head) < rim and 1 < abs(tail - head) < rim - 1
    }
    return {way: bend for bend, ends in enumerate(sorted(chords), first) for way in (ends, ends[::-1])}


def _sum_by_vertex(vertices: Array, values: Array, count: int) -> Array:
    """The sum of the complex values that belong to each vertex."""
    vertices, values = vertices.ravel(), values.ravel()
    return np.bincount(vertices, values.real, count) + 1j * np.bincount(vertices, values.imag, count)


def _dot(one: Array, other: Array) -> float:
    # Not vdot: at these lengths, BLAS's threads cost far more than the sum.
    return float(np.einsum("i,i", one.view(np.float64), other.view(np.float64)))


def _tutte(points: Array, free: Array, triangles: Array, monitor: Monitor) -> Array:
    """Each free vertex at the mean of its neighbours, by conjugate gradients."""
    tails, heads = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()

    def pull(places: Array) -> Array:
        return _sum_by_vertex(tails, places[heads] - places[tails], len(places)) * free

    direction = residue = pull(points)
    while (size := _dot(residue, residue)) > 1e-26:
        monitor.check()
        answer = pull(direction)
        length = -size / _dot(direction, answer)
        points, residue = points + length * direction, residue + length * answer
        direction = residue + _dot(residue, residue) / size * direction
    return points


def _strain(triangles: Array, joints: Array, rim: int, points: Array) -> _Strain:
    """The sum of about 1/height² for each triangle and a cost for each turn in a route, with derivatives."""
    corners = points[triangles]
    ahead, behind = corners[:, [1, 2, 0]] - corners, corners[:, [2, 0, 1]] - corners
    areas = (ahead[:, :1].conj() * behind[:, :1]).imag
    if areas.min() <= 0:
        return None
    squares = (ahead.real**2 + ahead.imag**2).sum(axis=1, keepdims=True)
    thinness = squares / areas**2
    slopes = 2 * thinness * (1j * (ahead - behind) / areas - (ahead + behind) / squares)
    gradient = _sum_by_vertex(triangles, slopes, len(points))
    sharpness = np.bincount(triangles.ravel(), np.repeat(thinness**2, 3), len(points))

    legs = np.diff(points[joints], axis=1)
    ways = legs / abs(legs)
    turns = ways[:, :1].conj() * ways[:, 1:]
    price = _STIFFNESS * rim
    first, second = (price * turns.imag * 1j * ways / abs(legs)).T
    gradient += _sum_by_vertex(joints, np.stack([first, -first - second, second], axis=1), len(points))
    return float(thinness.sum() + price * (1 - turns.real).sum()), gradient, sharpness


def _descend(
    points: Array, free: Array, strain: Callable[[Array], _Strain], moves: int, monitor: Monitor
) -> Array:
    """L-BFGS, with each move halved until the drawing is plane and less strained."""
    here = strain(points)
    assert here, "Tutte's embedding is plane"
    memory: deque[tuple[Array, Array, float]] = deque(maxlen=_REMEMBERED_MOVES)
    for _ in range(moves):
        monitor.check()
        move = _direction(here[1], free / np.maximum(here[2], 1), memory)
        for _ in range(30):
            there = strain(points + move)
            if there and there[0] < here[0]:
                break
            move /= 2
        else:
            break
        change = there[1] - here[1]
        if (curvature := _dot(move, change)) > 0:
            memory.append((move, change, curvature))
        points, here = points + move, there
    return points


def _direction(gradient: Array, scales: Array, memory: deque[tuple[Array, Array, float]]) -> Array:
    shares = []
    for move, change, curvature in reversed(memory):
        shares.append(_dot(move, gradient) / curvature)
        gradient = gradient - shares[-1] * change
    direction: Array = gradient * scales
    if memory:
        _, change, curvature = memory[-1]
        direction *= curvature / _dot(change, change * scales)
    for move, change, curvature in memory:
        direction += (shares.pop() - _dot(change, direction) / curvature) * move
    return -direction
