"""The picture of the `gadget` engine's work: its gadget graph, each gadget's plane drawing, and the tour."""

from collections.abc import Iterable
from itertools import chain, islice

from engine.arrays import Bits
from engine.grid import Box
from engine.links import inner_bits
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.trace.records import LARGEST_RIM, Plane
from gridreach_gui.core.kernels import OVERLAY
from gridreach_gui.model import boxes
from gridreach_gui.model.answer import Answer, Arrows, DrawOverlay
from gridreach_gui.model.derived import Basis, Derived
from gridreach_gui.model.gadget_map import GadgetMap
from gridreach_gui.model.sides import Sides
from gridreach_gui.model.token_tour import TokenTour

_FEW_VERTICES = 12_000  # up to here every block is drawn unasked, so that an export has them all
_KEPT_EDGES = 200_000
_PLANE_SECONDS = 2e-9  # times the fourth power of a block's side, as measured from 200 to 400

# Plane drawings are slow to make, so they are kept by their block's shape and arrows, the oldest first.
_kept_planes: dict[tuple[tuple[int, ...], bytes], Plane] = {}


def forget_planes() -> None:
    _kept_planes.clear()


def can_be_drawn(gadgets: GadgetMap) -> bool:
    return 4 * gadgets.block_side <= LARGEST_RIM and min(gadgets.width, gadgets.height) > 1


def blocks_drawn_unasked(gadgets: GadgetMap) -> range:
    is_small = len(gadgets.positions) <= _FEW_VERTICES and can_be_drawn(gadgets)
    return range(len(gadgets.overlay.blocks) if is_small else 0)


def place_kept_planes(gadgets: GadgetMap, bits: Bits, blocks: list[int] | range) -> None:
    """Give these blocks their drawings, where a block with the same arrows has been drawn before."""
    for block in blocks:
        if block not in gadgets.placed:
            cells = _own_cells(bits, gadgets.box(block))
            if plane := _kept_planes.get((cells.shape, cells.tobytes())):
                gadgets.place(block, plane)


def plane_of(bits: Bits, box: Box, monitor: Monitor) -> Plane:
    """The plane drawing of a block's gadget. Call it on a worker."""
    from engine.trace.construction import trace_block
    from engine.trace.drawing import draw_in_block

    cells = _own_cells(bits, box)
    key = cells.shape, cells.tobytes()
    plane = _kept_planes.pop(key, None) or draw_in_block(
        trace_block(cells, max(cells.shape), (0, 0), monitor), monitor
    )
    _kept_planes[key] = plane
    return plane


def _own_cells(bits: Bits, box: Box) -> Bits:
    return inner_bits(boxes.cut(bits, box))


def _gadget_inputs(basis: Basis) -> tuple[DrawOverlay, Arrows, int | None] | None:
    """The ends are not among them, so moving s or t keeps the gadgets."""
    if basis.answer and basis.answer.draw_overlay:
        return basis.answer.draw_overlay, basis.answer.arrows, basis.answer.question.block_size
    return None


def _map_gadgets(draw: DrawOverlay, arrows: Arrows, block_size: int | None, monitor: Monitor) -> GadgetMap:
    gadgets = GadgetMap(draw(block_size, monitor), monitor)
    place_kept_planes(gadgets, arrows.live, blocks_drawn_unasked(gadgets))
    return gadgets


def _next_blocks(basis: Basis) -> tuple[GadgetMap, Arrows, list[int]] | None:
    """Those in view come first. Each batch brings a new frame, and the next batch."""
    if not (gadgets := basis.current(GADGETS)):
        return None
    return next_batch(gadgets, basis.arrows, chain(gadgets.in_view, blocks_drawn_unasked(gadgets)))


def next_batch(
    gadgets: GadgetMap, arrows: Arrows, wanted: Iterable[int]
) -> tuple[GadgetMap, Arrows, list[int]] | None:
    """The inputs of PLANES for the first few `wanted` blocks that lack a drawing, if any do."""
    lacking = (block for block in wanted if block not in gadgets.placed)
    batch = sorted(set(islice(lacking, max(64 // gadgets.block_side, 1))))
    return (gadgets, arrows, batch) if batch else None


def _place_planes(gadgets: GadgetMap, arrows: Arrows, blocks: list[int], monitor: Monitor) -> list[int]:
    planes = {block: plane_of(arrows.live, gadgets.box(block), monitor) for block in blocks}
    monitor.check()  # after an edit, the drawings may be of other arrows than `gadgets` is
    for block, plane in planes.items():
        gadgets.place(block, plane)
    edges = 0
    for key, plane in reversed(list(_kept_planes.items())):
        if (edges := edges + len(plane.ends) + 1) > _KEPT_EDGES:
            _kept_planes.pop(key, None)
    return blocks


def _planes_cost(gadgets: GadgetMap, arrows: Arrows, _blocks: list[int]) -> Cost:
    """A batch of small blocks is quick, and a large block is a batch by itself."""
    return Cost("drawing each gadget", arrows.shape, _PLANE_SECONDS * gadgets.block_side**4, 0, 0)


def _answer_with_tour(basis: Basis) -> tuple[Answer] | None:
    answer = basis.answer
    return (answer,) if answer and answer.tour is not None and len(answer.tour) > 1 else None


def _tour(answer: Answer, _monitor: Monitor) -> TokenTour:
    assert answer.tour is not None
    return TokenTour(answer.tour)


GADGETS = Derived("Drawing the gadgets", _gadget_inputs, _map_gadgets, ["gadget", OVERLAY], with_verdict=True)
PLANES = Derived("Drawing the gadgets", _next_blocks, _place_planes, [OVERLAY], cost_of_inputs=_planes_cost)
SIDES = Derived(  # whatever wants it must want GADGETS too, and first
    "Finding the separator's sides",
    lambda basis: (gadgets,) if (gadgets := basis.current(GADGETS)) else None,
    Sides,
    [OVERLAY],
    with_verdict=True,
)
TOUR = Derived("Drawing the tour", _answer_with_tour, _tour, with_verdict=True)
