"""All that a layer needs to draw once, on the screen or into a file."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from engine.arrays import Array
from engine.grid import Box
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.model import boxes
from gridreach_gui.model.answer import Answer
from gridreach_gui.model.derived import Basis, Derived, Value
from gridreach_gui.model.document import Document
from gridreach_gui.model.route import segments_near


@dataclass(frozen=True)
class Frame:
    """The painter works in pixels; `point`, `points` and `rect` take cells there."""

    document: Document
    theme: Theme
    viewport: Viewport
    pixel_ratio: float = 1.0
    vector: bool = False  # SVG or PDF: draw shapes, never images
    answer: Answer | None = None  # for layers with `from_answer`; on screen it may be old, and drawn faint
    crop: Box | None = None  # the cells being exported
    remarks: dict[str, str] = field(default_factory=dict)  # by layer name: why it shows less than it has
    drawn: set[str] = field(default_factory=set)  # the names of its layers, once painting has begun
    focus: int | None = None  # the block under the pointer

    @property
    def scale(self) -> float:
        """Pixels a cell."""
        return self.viewport.scale

    @property
    def hairline(self) -> float:
        """The width of the thinnest line that still shows in print."""
        return 1 / min(self.pixel_ratio, 2)

    @cached_property
    def visible(self) -> Box | None:
        """The grid's cells in view."""
        return boxes.overlap(self.crop or self.viewport.cells(), self.document.bounds)

    @property
    def in_view(self) -> Box:
        """`visible`, for a layer, which is painted only when some cell is."""
        assert self.visible
        return self.visible

    @property
    def around(self) -> Box:
        """A cell more than is in view, even beyond the grid."""
        x0, y0, x1, y1 = self.in_view
        return x0 - 1, y0 - 1, x1 + 1, y1 + 1

    @cached_property
    def basis(self) -> Basis:
        return replace(self.document.basis(), answer=self.answer)

    def __getitem__(self, derived: Derived[Value]) -> Value:
        """One of a layer's `needs`. It is painted only when they are all there."""
        value = self.basis.shown(derived)
        assert value is not None
        return value

    def has(self, derived: Derived[Any]) -> bool:
        return self.basis.shown(derived) is not None

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(*self.viewport.to_pixel(x, y))

    def points(self, cells: Array) -> Array:
        """Pixels for an array of (x, y) pairs. A row may hold several pairs."""
        corner = np.tile(self.viewport.to_pixel(0, 0), cells.shape[-1] // 2)
        pixels: Array = cells * self.scale + corner
        return pixels

    def segments(self, cells: Array) -> Array:
        """Pixels for those of n×4 segments that are near the view."""
        return self.points(segments_near(cells, self.around))

    def corners(self, blocks: Array) -> Array:
        """Pixels for n×4 corners of blocks, cut off well outside the view."""
        limits = (self.viewport.width + 40, self.viewport.height + 40) * 2
        return np.clip(self.points(blocks), -40, limits)

    def rect(self, box: Box) -> QRectF:
        """The whole squares of the cells in `box`."""
        return QRectF(self.point(box[0] - 0.5, box[1] - 0.5), self.point(box[2] + 0.5, box[3] + 0.5))
