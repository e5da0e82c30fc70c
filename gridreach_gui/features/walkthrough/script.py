"""What the walkthrough says and shows at each step. Every figure comes from the groundwork."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from engine.arrays import Array
from engine.compare import Row
from engine.grid import Box
from engine.paper.overlay import RIM
from engine.wording import counted
from gridreach_gui.core.values.answer import REPAIR
from gridreach_gui.core.values.gadgets import SIDES, TOUR
from gridreach_gui.features.walkthrough import close_up
from gridreach_gui.features.walkthrough.callouts import Callout, at_cell
from gridreach_gui.features.walkthrough.groundwork import Groundwork
from gridreach_gui.features.walkthrough.highlights import BordersLayer, DotsLayer, MarksLayer, VeilLayer
from gridreach_gui.features.walkthrough.lesson import Lesson
from gridreach_gui.features.walkthrough.memory_chart import MemoryChart
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import LIGHT
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.arrows import ArrowsLayer
from gridreach_gui.layers.base import Layer
from gridreach_gui.layers.ends import EndsLayer
from gridreach_gui.layers.explanation import RegionsLayer
from gridreach_gui.layers.gadgets import BlocksLayer, EdgesLayer
from gridreach_gui.layers.ground import GroundLayer
from gridreach_gui.layers.path import PathLayer
from gridreach_gui.layers.repair import RepairLayer
from gridreach_gui.layers.separators import BoundaryCutLayer, SeparatorLayer, SeparatorTreeLayer, SidesLayer
from gridreach_gui.layers.tour import TourLayer
from gridreach_gui.model import boxes
from gridreach_gui.model.glossary import vertices
from gridreach_gui.model.holdings import why_they_differ

_GROUND, _ARROWS, _ENDS = GroundLayer(), ArrowsLayer(), EndsLayer()
_PALE_GRID, _GADGET_GRAPH = (_GROUND, VeilLayer()), (BlocksLayer(), EdgesLayer())


def title_lesson(work: Groundwork) -> Lesson:
    """For the first slide."""
    return Lesson(
        "Reachability in a grid, with very little memory",
        [
            f"A grid has N cells, here {work.solved.grid.bits.size:,}. Do its arrows lead from s to t?",
            "Ryo Ashida and Kotaro Nakagawa answer in polynomial time. Their method needs about ∛N "
            "words of memory besides the grid, which is only read.",
            "Their idea is to replace the grid by a graph whose size grows more slowly than N, and to "
            "search that a part at a time.",
        ],
        [_GROUND, _ARROWS, _ENDS],
    )


def counting_lesson(work: Groundwork) -> Lesson:
    """For a slide: the count behind the bound."""
    stats, rims = work.result.stats, np.count_nonzero(work.gadgets.overlay.kinds == RIM)
    return Lesson(
        "Where the cube root comes from",
        [
            f"With blocks of side b = ∛N, there are about b² rim cells (here {rims:,}), and a few gadget "
            f"vertices for each (here {stats['gadget_vertices']:,}).",
            "A plane graph's separators need about the square root of its size, and that is b. Here at most "
            f"{stats['separator_vertices']:,} of their vertices are held at once.",
            "No gadget need be kept, since it can be built again from the grid. (These separators come from "
            "a heuristic, so their size is measured, not proved.)",
        ],
        [*_PALE_GRID, *_GADGET_GRAPH, SeparatorTreeLayer(), SeparatorLayer()],
    )


def _plain_search(work: Groundwork) -> Lesson:
    cells, reached = work.solved.grid.bits.size, work.regions.reached_count
    question = "Can you get from s to t along the arrows?"
    if work.stand_ins:
        question += f" (This grid has no {' or '.join(work.stand_ins)}, so the tour has chosen its own.)"
    return Lesson(
        "A plain search marks every cell",
        [
            question,
            "A plain search spreads out from s and marks each cell that it comes to, so as not to go round "
            f"in circles: here up to {reached:,} of the {counted(cells, 'cell')}.",
            "So it needs room for a mark a cell; Ashida and Nakagawa's paper shows how to do with far less, "
            "once the grid is large.",
        ],
        [_GROUND, _ARROWS, MarksLayer(work.regions.reached), _ENDS],
        [at_cell("a mark to remember", work.marked)],
    )


def _blocks(work: Groundwork) -> Lesson:
    block, gadgets = work.specimen.block, work.gadgets
    sizes = np.unique(gadgets.overlay.blocks[:, 2:] - gadgets.overlay.blocks[:, :2] + 1, axis=0)
    width, height = sizes.max(axis=0).tolist()
    count = len(gadgets.overlay.blocks)
    here = f"Here that gives {counted(count, 'block')} of {'up to ' * (len(sizes) > 1)}{width}×{height} cells"
    if work.solved.block_size:
        here = here.replace("Here that", "The block size chosen for this grid")
    return Lesson(
        "Cut the grid into blocks",
        [
            "The grid is cut into blocks, whose side is about the cube root of the number of cells.",
            here + (", and neighbours share the line of cells between them." if count > 1 else "."),
            "A block is small enough to be searched on its own, and then forgotten.",
        ],
        [_GROUND, _ARROWS, BordersLayer(block), _ENDS],
        [at_cell("one block", np.reshape(block, (2, 2)).mean(axis=0))],
    )


def _size(box: Box) -> str:
    return "{}×{}".format(*boxes.size(box))


def _block_with_way(work: Groundwork) -> list[Layer]:
    specimen = work.specimen
    way, spotlight, rim = close_up.WayLayer, close_up.SpotlightLayer, close_up.RimLayer
    return [_GROUND, way(specimen), _ARROWS, spotlight(specimen), rim(specimen)]


def _rim(work: Groundwork) -> Lesson:
    specimen, scene = work.specimen, work.specimen.scene
    block, all_rims = scene.inspected.block, np.count_nonzero(work.gadgets.overlay.kinds == RIM)
    size = counted(work.solved.grid.bits.size, "cell")
    everywhere = f"all the rims have {all_rims:,} of the grid's {size}."
    figures = f"This rim has {counted(block.rim, 'cell')}, and {everywhere}"
    if specimen.box != specimen.block:
        figures = (
            f"A real block of {_size(specimen.block)} cells is too large to read, so a piece of "
            f"{_size(specimen.box)} stands in for it; {everywhere}"
        )
    cells = block.rim_cells + specimen.box[:2]
    outward = block.rim_cells - block.rim_cells.mean(axis=0)
    named = zip(("comes in", "goes out"), scene.picked, strict=True) if scene.picked else [("the rim", 0)]
    return Lesson(
        "Only a block's rim matters",
        [
            "The cells on a block's border are its rim, and a path can enter or leave the block only there.",
            "So we need only know which rim cells lead to which, and can forget the way in between.",
            figures,
        ],
        _block_with_way(work),
        [at_cell(text, cells[end], side=tuple(outward[end])) for text, end in named],
        specimen.box,
    )


def _circle_graph(work: Groundwork) -> Lesson:
    specimen, block = work.specimen, work.specimen.scene.inspected.block
    edges = int(block.reaches.sum())
    trouble = (
        "Such edges can cross, and the search that saves memory works only on a plane graph: "
        "one that is drawn with no crossings."
    )
    return Lesson(
        "The circle graph says what leads where",
        [
            "Put the rim cells on a circle, and draw an edge wherever one leads to another inside the block.",
            f"This is the block's circle graph, with {vertices(block.rim, 'rim')} and "
            + (f"{counted(edges, 'edge')}." if edges else "no edge: draw a way across the block to see one."),
            trouble,
        ],
        [*_block_with_way(work), close_up.CircleLayer(specimen)],
        [Callout("the same way", partial(close_up.chord_middle, specimen), close_up.beside_chord(specimen))]
        * bool(edges),
        specimen.box,
        close_up.BLOCK_SHARE,
    )


def _gadget(work: Groundwork) -> Lesson:
    specimen, scene = work.specimen, work.specimen.scene
    block = scene.inspected.block
    bundles, crossings = len(block.rounds), block.last.crossings.stop - 2 * block.rim
    busiest = np.bincount(scene.inspected.ends.ravel(), minlength=2 * block.rim).astype(float)
    busiest[[block.edges[hop.edge].head for hop in scene.hops]] = 0  # a badge covers those
    bundle = block.rim + int(busiest[block.rim : 2 * block.rim].argmax())

    def at_bundle(frame: Frame) -> QPointF:
        return QPointF(*close_up.gadget_pane(specimen, frame).pixels[bundle])

    def along_way(frame: Frame) -> Array:
        ends = scene.inspected.ends[[hop.edge for hop in scene.hops]]
        way = close_up.gadget_pane(specimen, frame).pixels[ends]
        return np.concatenate([way[:, 0], way.mean(axis=1), way[:, 1]])

    other = close_up.RimLayer if specimen.points is None else close_up.CircleLayer
    return Lesson(
        "The gadget says the same, with no crossings",
        [
            "Lead the crossing edges through a few shared points, the bundle vertices, and put a vertex at "
            "each crossing that is left.",
            f"This plane graph is the block's gadget, with {vertices(bundles, 'bundle')} and "
            f"{vertices(crossings, 'crossing')}.",
            "Sharing could open false ways, so a gadget is walked by a token, which carries a number: its "
            "level, which opens only the right edges.",
        ],
        [
            _GROUND,
            _ARROWS,
            close_up.SpotlightLayer(specimen),
            other(specimen),
            close_up.GadgetInPlaceLayer(specimen),
        ],
        [Callout("a bundle vertex", at_bundle, (0, -1), along_way)] * bool(bundles),
        specimen.box,
        close_up.BLOCK_SHARE,
    )


def _separator(work: Groundwork) -> Lesson:
    sides, size = work.value(SIDES), len(work.gadgets.by_depth[0])
    assert sides
    graph = vertices(work.result.stats["gadget_vertices"])
    separator, cut, callouts = SeparatorLayer(), sides.boundary_cut, []

    def on_separator(frame: Frame) -> QPointF:
        points = sides.separator_points(separator.placed(frame))
        apart = np.hypot(*(points - (cut.cells[0] if cut and len(cut.cells) else points.mean(axis=0))).T)
        return frame.point(*points[np.argsort(apart)[len(points) // 2]])

    if not sides.exist:
        here = "This graph is so small that it is searched whole; a larger grid would show a separator."
    elif not size:
        here = "No edge joins these two sides, so this separator needs no vertex at all."
    elif cut is None:
        here = f"This one has {vertices(size, 'separator')}."
    elif size < len(cut.cells):
        here = (
            f"This one may cut through gadgets, where many ways share one vertex, so it needs {size:,} "
            f"where a block boundary would need {len(cut.cells):,}."
        )
    else:
        here = (
            f"This one needs {size:,} and a block boundary {len(cut.cells):,}: cutting through the gadgets "
            "gains only where many ways cross, as on a large and open grid."
        )
    if size:
        callouts.append(Callout(f"separator: {size:,}", on_separator))
    if cut and len(cut.cells):
        cell = cut.cells[min(len(cut.cells) // 8 + 1, len(cut.cells) - 1)]
        callouts.append(at_cell(f"block boundary: {len(cut.cells):,}", cell, side=(1, 0.4)))
    return Lesson(
        "A separator splits the search in two",
        [
            f"Together the gadgets make one plane graph of {graph}, and a plane graph "
            "has a separator: a few vertices that every way between its two sides must pass.",
            "The search works on one side at a time, splits that again, and remembers only the separators.",
            here,
        ],
        [*_PALE_GRID, SidesLayer(), *_GADGET_GRAPH, BoundaryCutLayer(), separator, _ENDS],
        callouts,
    )


def _tokens(work: Groundwork) -> Lesson:
    layers: list[Layer] = [*_PALE_GRID, *_GADGET_GRAPH, SeparatorLayer()]
    start = (
        "Tokens start on the rim cells that s reaches in its own block, and move through the gadgets "
        "wherever their levels allow."
    )
    if not work.result.reachable:
        cells = work.token_cells
        found = "Here none comes to a rim cell that leads to t."
        callouts = []
        if cells is not None:
            layers.append(DotsLayer(cells, "a token got here"))
            found = "Here s reaches no rim cell, so no token even starts."
        if cells is not None and len(cells):
            found = f"Here they come to {counted(len(cells), 'rim cell')}, but none that leads to t."
            nearest = cells[np.hypot(*(cells - work.target).T).argmin()]
            callouts.append(at_cell("the nearest token to t", nearest, side=(-1, -1)))
        stop = "The search goes from side to side until no token can get any further."
        return Lesson("The tokens get stuck", [start, stop, found], [*layers, _ENDS], callouts)
    tour, callouts = work.value(TOUR), []
    if tour:
        found = (
            f"This token's walk, its tour, makes {counted(len(tour.jumps), 'hop')} from rim to rim through "
            f"{counted(len(np.unique(tour.blocks)), 'block')}."
        )
        callouts = [
            at_cell("the token starts", tour.jumps[0, :2], side=(-1, 1)),
            at_cell("from here, t is in reach", tour.jumps[-1, 2:], side=(-1, 1)),
        ]
    else:
        found = "Here s and t are so close that no token has to cross a block: move t further off to see one."
    goal = "Once one comes to a rim cell that leads to t, the answer is yes."
    return Lesson("A token tours the gadgets", [start, goal, found], [*layers, TourLayer(), _ENDS], callouts)


def _answer(work: Groundwork) -> Lesson:
    path, regions, tour = work.result.path, work.regions, work.value(TOUR)
    if path is None:
        repair = work.value(REPAIR)
        assert repair is not None
        callout = at_cell("a link to change", repair.places[0])
        if not RepairLayer().has_content(
            Frame(work.solved, LIGHT, Viewport(1, 1), answer=work.solved.answer)
        ):
            callout = at_cell("all that s reaches", work.marked)  # most of the way is missing
        return Lesson(
            "So there is no path",
            [
                "Tokens get to every rim cell that a path does, so the answer is no.",
                f"A plain search agrees: s reaches {counted(regions.reached_count, 'cell')}, t is reached "
                f"from {regions.reaching_count:,}, and the two regions do not meet.",
                f"Turning round or adding {counted(repair.links, 'link')} would join them.",
            ],
            [_GROUND, RegionsLayer(), _ARROWS, RepairLayer(), _ENDS],
            [callout],
        )
    how = (
        "Each hop of the tour stands for a way across one block, and a search of that block finds it."
        if tour
        else "With no hop to fill in, a search of the blocks of s and t finds the way."
    )
    sample = path[:: len(path) // 500 + 1]
    stops = np.vstack([tour.jumps[:, :2], tour.jumps[-1, 2:]]) if tour else np.zeros((0, 2))
    return Lesson(
        "Fill in the path",
        [
            how,
            f"End to end, with any loops cut out, that gives a path of {counted(len(path) - 1, 'arrow')}.",
            "The method looks for any path, so this need not be the shortest.",
        ],
        [_GROUND, PathLayer(), _ARROWS, BlocksLayer(), DotsLayer(stops, "end of a hop"), _ENDS],
        [at_cell("the path", path[len(path) // 2])._replace(spared=lambda frame: frame.points(sample))],
    )


def _memory(work: Groundwork, rows: Mapping[str, Row], waiting: str) -> Lesson:
    chart = MemoryChart(rows, work.solved.grid.bits.size, waiting)
    return Lesson(
        "What each engine holds", why_they_differ(chart.peaks, work.solved.grid.bits.size), chart=chart
    )


_ON_THE_GRID: tuple[Callable[[Groundwork], Lesson], ...] = (
    _plain_search,
    _blocks,
    _rim,
    _circle_graph,
    _gadget,
    _separator,
    _tokens,
    _answer,
)
LESSONS = len(_ON_THE_GRID) + 1


def lesson_at(number: int, work: Groundwork, rows: Mapping[str, Row], waiting: str = "") -> Lesson:
    """`rows` are the engines measured so far, and `waiting` says why the others are not there."""
    return _ON_THE_GRID[number](work) if number < len(_ON_THE_GRID) else _memory(work, rows, waiting)
