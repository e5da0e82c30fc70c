"""The graph to export, as batches of nodes and edges that are made only when they are written."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.floor import floor_of, has_bare_floor
from engine.formats.bands import slices
from engine.formats.limits import MAX_GRAPH_CELLS
from engine.grid import Box, Cell, Grid, checked_cell
from engine.links import inner_bits, steps_of
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor

GRAPHS = ("grid", "circle", "gadget", "components")
OF_BLOCKS = ("circle", "gadget")

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_BATCH = 1 << 13
# Nanoseconds and bytes for each cell. The blocks' bytes go to counting parallel edges.
_COSTS_A_CELL = {
    "grid": (4000, 2),
    "components": (1500, 50),
    "circle": (50_000, 1200),
    "gadget": (50_000, 1200),
}
_COST_OF_THE_ANSWER = (250, 30)  # for each cell of the whole grid
_COST_OF_THE_GADGETS = (500, 20)  # likewise

# Columns of equal length, by name. A node has `id`, which ascends, and an edge has `source` and `target`.
# None stands for an attribute that a node lacks.
Batch = dict[str, list[Any]]


class Request(NamedTuple):
    """Which graph of a grid is wanted."""

    kind: str = "grid"
    block_size: int | None = None
    answer: bool = False
    box: Box | None = None


class Graph(NamedTuple):
    kind: str
    cells: int  # how many of the grid's cells it stands for
    attributes: dict[str, Any]
    node_types: dict[str, type]
    edge_types: dict[str, type]
    nodes: Iterable[Batch]
    edges: Iterable[Batch]

    @property
    def is_of_blocks(self) -> bool:
        """Such a graph has parallel edges, and attributes on its edges."""
        return self.kind in OF_BLOCKS


def graph_of(grid: Grid, request: Request, monitor: Monitor, with_walls: bool = False) -> Graph:
    """Cells say whether they are walls if the arrows do not tell, or if `with_walls` asks for it."""
    box = checked_box(grid, request)
    if request.kind == "components":
        graph = _components_graph(grid, box, request.answer, monitor)
    elif request.kind == "grid":
        graph = _grid_graph(grid, box, request.answer, with_walls or has_bare_floor(grid), monitor)
    else:
        graph = _construction(grid, box, request, monitor)
    if request.box:
        graph.attributes["selection"] = list(box)
    if grid.title:
        graph.attributes["name"] = _NOT_IN_XML.sub("\ufffd", grid.title)
    return graph


def checked_box(grid: Grid, request: Request) -> Box:
    """The cells to export, or a GridError if the request is not valid or is over a limit."""
    if request.kind not in GRAPHS:
        raise GridError(f"there is no graph {request.kind!r}; the graphs are {', '.join(GRAPHS)}")
    corners = (0, 0, grid.width - 1, grid.height - 1) if request.box is None else tuple(request.box)
    (x0, y0), (x1, y1) = (checked_cell(grid, cell, "box's corner") for cell in (corners[:2], corners[2:]))
    box = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
    # Separators and components are those of the whole grid, so a box makes them no cheaper.
    width, height = sides_of(box) if request.kind in ("grid", "circle") else (grid.width, grid.height)
    if width * height > (limit := MAX_GRAPH_CELLS[request.kind]):
        raise GridError(
            f"the size {width}x{height} is over the limit of {limit:,} cells "
            f"for exporting a {request.kind} graph"
        )
    return box


def export_cost(shape: tuple[int, ...], request: Request) -> Cost:
    """At most; a sparse grid needs far less memory."""
    cells = shape[0] * shape[1]
    written = _area(request.box) if request.box and request.kind != "components" else cells
    cost = written * np.array(_COSTS_A_CELL[request.kind], float)
    cost += cells * request.answer * np.array(_COST_OF_THE_ANSWER)
    cost += cells * (request.kind == "gadget") * np.array(_COST_OF_THE_GADGETS)
    return Cost("the export", shape, cost[0] / 1e9, int(cost[1]), 10 * cells * request.answer)


def sides_of(box: Box) -> tuple[int, int]:
    return abs(box[2] - box[0]) + 1, abs(box[3] - box[1]) + 1


def _area(box: Box) -> int:
    width, height = sides_of(box)
    return width * height


def _grid_graph(grid: Grid, box: Box, answer: bool, with_walls: bool, monitor: Monitor) -> Graph:
    """Cell (x, y) is node y * width + x. Every cell is a node, so that the size is kept."""
    x0, y0, x1, y1 = box
    width = x1 - x0 + 1
    part = np.s_[y0 : y1 + 1, x0 : x1 + 1]
    facts = _Facts(grid, answer, monitor)
    walls = ~floor_of(grid, box).ravel() if with_walls and not answer else None

    def cells(indices: Array) -> tuple[Array, Array]:
        return x0 + indices % width, y0 + indices // width

    def nodes() -> Iterator[Batch]:
        for some in slices(_area(box), _BATCH, "Writing nodes", monitor):
            xs, ys = cells(np.arange(some.start, some.stop))
            bare = {} if walls is None else {"wall": walls[some].tolist()}
            numbers = (ys * grid.width + xs).tolist()
            yield {"x": xs.tolist(), "y": ys.tolist(), **facts.of_cells(xs, ys), **bare, "id": numbers}

    def edges() -> Iterator[Batch]:
        bits, steps = inner_bits(grid.bits[part]).ravel(), steps_of(grid.width)
        for some in slices(len(bits), _BATCH, "Writing edges", monitor):
            indices, directions = np.nonzero(np.unpackbits(bits[some, None], axis=1, bitorder="little"))
            xs, ys = cells(some.start + indices)
            if len(tails := ys * grid.width + xs):
                yield {"source": tails.tolist(), "target": (tails + steps[directions]).tolist()}

    types = {"x": int, "y": int, **facts.types} | ({} if walls is None else {"wall": bool})
    return Graph(
        "grid", _area(box), {"width": grid.width, "height": grid.height}, types, {}, nodes(), edges()
    )


def _components_graph(grid: Grid, box: Box, answer: bool, monitor: Monitor) -> Graph:
    """The condensation of the floor. A node stands at its component's first cell."""
    from engine.formats.graphs.findings import condensation

    found, facts = condensation(grid, box, monitor), _Facts(grid, answer, monitor)
    roles = _roles(*(end and int(found.labels[end[::-1]]) for end in (grid.source, grid.target)))
    steps = {label: step for step, label in enumerate(dict.fromkeys(facts.along_path(found.labels)))}
    shared = [name for name in ("reached", "reaches") if name in facts.types]

    def nodes() -> Iterator[Batch]:
        for some in slices(len(found.nodes), _BATCH, "Writing nodes", monitor):
            xs, ys, numbers = found.xs[some], found.ys[some], found.nodes[some].tolist()
            of_first_cells = facts.of_cells(xs, ys)
            yield {
                "kind": ["component"] * len(numbers),
                "x": xs.tolist(),
                "y": ys.tolist(),
                "cells": found.sizes[some].tolist(),
                "role": list(map(roles.get, numbers)),
                **{name: of_first_cells[name] for name in shared},
                **({"step": list(map(steps.get, numbers))} if steps else {}),
                "id": numbers,
            }

    edges = (
        {"source": found.tails[some].tolist(), "target": found.heads[some].tolist()}
        for some in slices(len(found.tails), _BATCH, "Writing edges", monitor)
    )
    types: dict[str, type] = {"kind": str, "x": int, "y": int, "cells": int}
    types |= {name: kind for name, kind in facts.types.items() if name not in ("wall", "component")}
    return Graph("components", _area(box), {}, types, {}, nodes(), edges)


def _construction(grid: Grid, box: Box, request: Request, monitor: Monitor) -> Graph:
    from engine.formats.graphs.constructed import circle_graph, gadget_graph

    node_types: dict[str, type] = {"kind": str, "x": float, "y": float}
    edge_types: dict[str, type] = {"block": int}
    if request.kind == "circle":
        built = circle_graph(grid, request.block_size, monitor, box)
    else:
        built = gadget_graph(grid, request.block_size, monitor, box, request.answer)
        edge_types |= {"labels": list, "next": int}
        node_types |= {"separator": int} if request.answer else {}
    nodes = _batches(built.nodes)
    if request.answer:
        facts = _Facts(grid, True, monitor)
        nodes, node_types = map(facts.added_to_rims, nodes), node_types | facts.types
    attributes = {"blocks": built.blocks}
    return Graph(request.kind, _area(box), attributes, node_types, edge_types, nodes, _batches(built.edges))


class _Facts:
    """The attributes of a node that is a cell: its `role` if it is an end, and perhaps the answer."""

    def __init__(self, grid: Grid, answer: bool, monitor: Monitor) -> None:
        self._roles = _roles(grid.source, grid.target)
        self._found: dict[str, Array] = {}
        if answer:
            from engine.formats.graphs.findings import findings

            self._found = findings(grid, monitor)
        self.types: dict[str, type] = {"role": str}
        self.types |= {name: bool if values.dtype == bool else int for name, values in self._found.items()}

    def of_cells(self, xs: Array, ys: Array) -> Batch:
        columns: Batch = {}
        for (x, y), role in self._roles.items():
            for index in np.flatnonzero((xs == x) & (ys == y)):
                columns.setdefault("role", [None] * len(xs))[index] = role
        columns |= {name: values[ys, xs].tolist() for name, values in self._found.items()}
        if "step" in columns:
            columns["step"] = [step if step >= 0 else None for step in columns["step"]]
        return columns

    def added_to_rims(self, batch: Batch) -> Batch:
        xs, ys = (np.array(batch[axis]).astype(int).clip(0) for axis in "xy")
        is_rim = np.array(batch["kind"]) == "rim"
        columns = self.of_cells(xs * is_rim, ys * is_rim)
        return batch | {
            name: np.where(is_rim, np.array(column, object), np.array(None)).tolist()
            for name, column in columns.items()
        }

    def along_path(self, values: Array) -> list[int]:
        """The values of the path's cells, in its order."""
        if (steps := self._found.get("step")) is None:
            return []
        ordered: list[int] = values[steps >= 0][np.argsort(steps[steps >= 0])].tolist()
        return ordered


def _roles(source: Cell | int | None, target: Cell | int | None) -> dict[Any, str]:
    roles = {source: "source target"} if source == target else {source: "source", target: "target"}
    return {end: role for end, role in roles.items() if end is not None}


def _batches(records: Iterable[dict[str, Any]]) -> Iterator[Batch]:
    records = iter(records)
    while some := list(islice(records, _BATCH)):
        yield {name: [record[name] for record in some] for name in some[0]}
