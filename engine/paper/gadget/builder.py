"""Block to circle graph to gadget, the fast way, for the engine that keeps its gadgets."""

from collections.abc import Iterable

from engine.arrays import Array, Bits
from engine.grid import Box
from engine.paper.blocks import Blocks, Partition, box_of, rim_size
from engine.paper.circle.components import Components, circle_by_components, new_components
from engine.paper.circle.groups import Groups, new_groups
from engine.paper.circle.matrix import Matrix, new_matrix
from engine.paper.gadget.graph import LABEL_ROOM, LABELS, RIM, new_roomy_page, tight_length
from engine.paper.gadget.pages import NO_VOLUME, Pages, Volume, keep_page
from engine.paper.gadget.state import Transformation, new_transformation
from engine.paper.gadget.transform import STEPS_BETWEEN_CHECKS, begin_transform, take_steps, transform
from engine.runtime.intrinsics import is_cancelled
from engine.runtime.jit import bound, kernel
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

_USUAL_LABELS_PER_RIM = 16
_SHARED_VOLUME = 1 << 18  # in words; a larger page has a volume to itself


class Builder:
    """One thread's work space."""

    def __init__(
        self, meter: Meter, partition: Partition, monitor: Monitor, retires_twins: bool = False
    ) -> None:
        self._meter, self._monitor, self._rim = meter, monitor, partition.largest_rim
        self._groups, self._components = new_groups(meter, partition), new_components(meter, partition)
        self.circle = new_matrix(meter, self._rim)
        self.transformation = new_transformation(meter, self._rim, retires_twins)
        self.page = new_roomy_page(meter, self._rim, _USUAL_LABELS_PER_RIM * self._rim)

    def find_circle(self, bits: Bits, box: Box) -> None:
        circle_by_components(bits, box, self._groups, self._components, self.circle, self._monitor.signal)
        self._monitor.check()

    def build(self, bits: Bits, box: Box) -> Array:
        """The block's gadget with all its labels, on a page that the next call writes over."""
        self.find_circle(bits, box)
        transform(self.circle, rim_size(box), self.transformation, self.page, self._monitor)
        self._make_room_for_labels()
        return self.page

    def build_and_keep(
        self, bits: Bits, blocks: Blocks, batches: Iterable[Array], share: int, pages: Pages
    ) -> None:
        """Put the gadgets of some lists of blocks in `pages`. There will be about `share` blocks in all."""
        work = self._groups, self._components, self.circle, self.transformation
        fill_volume = bound(_fill_volume, bits, blocks, *work, pages.table, self._monitor.signal)
        volume, used = NO_VOLUME, 0
        for batch in batches:
            while len(batch):
                self._monitor.work_on(blocks.boxes[batch[0]])
                kept, used = fill_volume(batch, self.page, volume, used)
                self._monitor.check()
                if kept < len(batch):
                    self._make_room_for_labels()
                    length = int(tight_length(self.page))
                    volume = pages.new_volume(length * max(min(share - kept, _SHARED_VOLUME // length), 1))
                    used, kept = keep_page(self.page, volume, 0, pages.table, int(batch[kept])), kept + 1
                self._monitor.advance(kept)
                batch, share = batch[kept:], share - kept

    def release(self) -> None:
        self._meter.release(
            *self._groups[1:], *self._components, *self.circle, *self.transformation, self.page
        )

    def _make_room_for_labels(self) -> None:
        rim, labels = int(self.page[RIM]), int(self.page[LABELS])
        if labels > self.page[LABEL_ROOM]:
            self._meter.release(self.page)
            self.page = new_roomy_page(self._meter, self._rim, labels * 5 // 4)
            transform(self.circle, rim, self.transformation, self.page, self._monitor)


@kernel
def _fill_volume(
    bits: Bits,
    blocks: Blocks,
    groups: Groups,
    components: Components,
    circle: Matrix,
    work: Transformation,
    table: Array,
    signal: Array,
    batch: Array,
    page: Array,
    volume: Volume,
    used: int,
) -> tuple[int, int]:
    """Build and keep gadgets until one does not fit, which is left on `page`. Small blocks come by the
    million, too many for a call each. Returns how many were kept, and the words used.
    """
    for kept in range(len(batch)):
        box = box_of(blocks, batch[kept])
        circle_by_components(bits, box, groups, components, circle, signal)
        if is_cancelled(signal):
            return kept, used
        begin_transform(circle, rim_size(box), work, page, 0)
        while take_steps(circle, work, page, STEPS_BETWEEN_CHECKS):
            if is_cancelled(signal):
                return kept, used
        if page[LABELS] > page[LABEL_ROOM] or used + tight_length(page) > len(volume.words):
            return kept, used
        used = keep_page(page, volume, used, table, batch[kept])
    return len(batch), used
