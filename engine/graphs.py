"""The circle graphs and the gadget graph as networkx graphs, for export."""

import networkx as nx

from engine.blocks import partition, rim_cell, rim_size
from engine.circle.staircases import edges_of_circle
from engine.gadget.builder import Builder
from engine.gadget.edges import edges_of
from engine.grid import Cell, Grid, read_only
from engine.meter import Meter
from engine.monitor import Monitor
from engine.overlay import KIND_NAMES, RIM
from engine.query import checked_block_size
from engine.reach.kept.picture import draw_overlay, number_vertices
from engine.solvers.gadget import Pipeline


def circle_graph(
    grid: Grid, block_size: int | None = None, monitor: Monitor | None = None
) -> nx.MultiDiGraph:
    """The rim cells, with an edge for each block in which one reaches another."""
    bits, meter, monitor = read_only(grid.bits), Meter(), monitor or Monitor()
    whole = partition(bits, checked_block_size(block_size), meter)
    builder = Builder(meter, whole, monitor)
    graph = nx.MultiDiGraph(blocks=whole.blocks.boxes.tolist())
    numbers: dict[Cell, int] = {}
    monitor.begin("Circle graphs", len(whole.blocks.boxes))
    for block, (x0, y0, x1, y1) in enumerate(graph.graph["blocks"]):
        box = (x0, y0, x1, y1)
        cells = [rim_cell(box, position) for position in range(rim_size(box))]
        for x, y in cells:
            graph.add_node(numbers.setdefault((x, y), len(numbers)), kind=KIND_NAMES[RIM], x=x, y=y)
        builder.find_circle(bits, box)
        for tail, head in edges_of_circle(builder.circle, len(cells)):
            graph.add_edge(numbers[cells[tail]], numbers[cells[head]], block=block)
        monitor.advance()
    return graph


def gadget_graph(
    grid: Grid, block_size: int | None = None, monitor: Monitor | None = None
) -> nx.MultiDiGraph:
    """The union of the gadgets, with kinds, positions, labels and the path function."""
    pipeline, monitor = Pipeline(checked_block_size(block_size), Meter()), monitor or Monitor()
    whole, tree, _ = pipeline.build(read_only(grid.bits), monitor)
    overlay = draw_overlay(whole.blocks, pipeline.gadgets.pages, tree, monitor)
    numbers = number_vertices(whole.blocks, pipeline.gadgets.pages, tree).numbers
    graph = nx.MultiDiGraph(blocks=overlay.blocks.tolist())
    for number, (kind, (x, y)) in enumerate(
        zip(overlay.kinds.tolist(), overlay.positions.tolist(), strict=True)
    ):
        place = {"x": int(x), "y": int(y)} if kind == RIM else {"x": round(x, 4), "y": round(y, 4)}
        graph.add_node(number, kind=KIND_NAMES[kind], **place)
    monitor.begin("Gadget graph", len(overlay.blocks))
    for block in range(len(overlay.blocks)):
        own = numbers[tree.first_vertex[block] : tree.first_vertex[block + 1]].tolist()
        for edge in edges_of(pipeline.gadgets.pages[block]):
            following = None if edge.next is None else own[edge.next]
            labels = [list(label) for label in edge.labels]
            graph.add_edge(own[edge.tail], own[edge.head], block=block, labels=labels, next=following)
        monitor.advance()
    return graph
