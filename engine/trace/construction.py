"""Recording Algorithm 1 on one block, by running it a round at a time and reading the engine's arrays."""

import numpy as np

from engine.arrays import Array, Bits
from engine.errors import GridError
from engine.grid import Box, Cell, read_only
from engine.links import inner_bits
from engine.paper.blocks import block_at, box_of, partition, rim_cell, rim_size
from engine.paper.circle.graph import edges_of_circle
from engine.paper.circle.matrix import Matrix
from engine.paper.gadget.builder import Builder
from engine.paper.gadget.edges import edges_of
from engine.paper.gadget.graph import NO_LEVEL, ROUTES, end_of_bundles, end_of_vertices
from engine.paper.gadget.state import Transformation
from engine.paper.gadget.transform import begin_transform, take_steps
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor
from engine.trace.records import LARGEST_RIM, Construction, PlanarArea, Round


def trace_block(bits: Bits, block_size: int | None, square: Cell, monitor: Monitor) -> Construction:
    """The construction of one block's gadget. `square` is the top left cell of a unit square in the block."""
    meter = Meter()
    whole = partition(read_only(bits), block_size, meter, monitor)
    x0, y0, x1, y1 = box = box_of(whole.blocks, block_at(whole.blocks, *square))
    rim = rim_size(box)
    if rim > LARGEST_RIM:
        raise GridError(
            f"This block has {rim:,} rim vertices, and the inspector takes at most {LARGEST_RIM:,}. "
            f"Choose a block size of {LARGEST_RIM // 4} or less"
        )
    own = inner_bits(bits[y0 : y1 + 1, x0 : x1 + 1])
    builder = Builder(meter, whole._replace(largest_rim=rim, largest_shape=own.shape), monitor)
    builder.build(read_only(own), (0, 0, x1 - x0, y1 - y0))  # sizes the builder's arrays for `_record`
    return _record(builder, own, box, monitor)


def _record(builder: Builder, bits: Bits, box: Box, monitor: Monitor) -> Construction:
    circle, work, page, rim = builder.circle, builder.transformation, builder.page, rim_size(box)
    reaches = _reachability_matrix(circle, rim, monitor)
    joined = reaches | reaches.T
    rounds: list[Round] = []
    begin_transform(circle, rim, work, page, 0)
    while True:
        monitor.check()
        vertex_in = work.ring["vertex"][:rim].astype(np.int16)
        slots = np.flatnonzero(work.ring["children"][:rim]).astype(np.int16)
        routes, vertices = int(page[ROUTES]), end_of_vertices(page)
        going_on = take_steps(circle, work, page, 1)
        area = PlanarArea(
            vertex_in[slots],
            slots,
            vertex_in[slots].tolist(),
            range(routes, page[ROUTES]),
            range(vertices, end_of_vertices(page)),
        )
        if not going_on:
            cells = np.array([rim_cell(box, position) for position in range(rim)]) - box[:2]
            return Construction(box, bits, cells, reaches, rounds, area, list(edges_of(page)))
        rounds.append(_read_round(work, area, vertex_in, end_of_bundles(page) - 1, joined))


def _reachability_matrix(circle: Matrix, rim: int, monitor: Monitor) -> Array:
    reaches = np.zeros((rim, rim), np.bool_)
    for count, edge in enumerate(edges_of_circle(circle, rim)):
        reaches[edge] = True
        if count % 4096 == 0:
            monitor.check()
    return reaches


def _read_round(
    work: Transformation, area: PlanarArea, vertex_in: Array, bundle: int, joined: Array
) -> Round:
    status, rim = work.status[0], len(vertex_in)
    start, end, rising = int(status["start"]), int(status["end"]), int(status["rising"])
    slots = work.corners["slot"]
    corners = vertex_in[slots[: np.argmax(slots == end) + 1]].tolist()
    lower = work.lower[: status["lower_count"]]
    levels = np.stack([work.rim["in_level"][lower], work.rim["out_level"][lower]], axis=1)
    has_level = (levels != NO_LEVEL).any(axis=1)
    lower = lower[has_level].astype(np.int16)
    after = int(work.ring["next"][end])
    arc = (after + np.arange((start - after) % rim, dtype=np.int16)) % rim
    upper = arc[joined[lower].any(axis=0)[arc]][::-rising]
    tail, head = (corners[0], corners[-1])[::-rising]
    area = area._replace(outline=[*corners, bundle])
    return Round(area, tail, head, bundle, lower, upper, levels[has_level].astype(np.int16))
