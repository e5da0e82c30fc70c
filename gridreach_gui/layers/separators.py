"""PlanarReach's first separator, the cut along block boundaries that it replaces, and those beneath it."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF

from gridreach_gui.core.values.gadgets import GADGETS, SIDES
from gridreach_gui.graphics.drawing import colour, draw_markers, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.layers.base import Key, marker_swatch, swatch_line, thinned_in_view
from gridreach_gui.layers.gadgets import GadgetLayer
from gridreach_gui.model.glossary import vertices
from gridreach_gui.model.route import meets_box
from gridreach_gui.model.sides import Split
from gridreach_gui.model.views import ALGORITHM

_TREE_SHAPES = ("square", "circle", "diamond", "cross")  # from depth 1 down
_TREE_COLOURS = (0, 2, 5, 4)  # in Theme.series
_TINT = 0.14


def _radius(frame: Frame) -> float:
    return min(max(1.0 * frame.scale**0.5, 2.6), 8.0)


@lru_cache(maxsize=1024)
def _area(split: Split, side: int) -> QPainterPath:
    area = QPainterPath()
    for outline in split.areas[side]:
        area.addPolygon(QPolygonF([QPointF(x, y) for x, y in outline.tolist()]))
    return area


class _SplitLayer(GadgetLayer):
    needs = (GADGETS, SIDES)

    def has_content(self, frame: Frame) -> bool:
        return super().has_content(frame) and frame[SIDES].exist

    def splits(self, frame: Frame) -> list[Split]:
        sides, placed = frame[SIDES], self.placed(frame)
        blocks = frame[GADGETS].blocks(frame.around)
        divided = blocks[sides.of_block[blocks] == 0].tolist() if sides.are_known else []
        return [split for block in divided if (split := sides.split(block, exactly=block in placed))]


class SidesLayer(_SplitLayer):
    name = "sides"
    title = "The separator's sides"
    tip = "The two halves of the gadget graph. Every way from one to the other passes a separator vertex."
    z = 3

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets, sides = frame[GADGETS], frame[SIDES]
        if not sides.are_known:
            frame.remarks[self.name] = "not drawn here"
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # or seams would show
        blocks, splits = gadgets.blocks(frame.around), self.splits(frame)
        painter.translate(frame.point(0, 0))
        painter.scale(frame.scale, frame.scale)
        for index, ink in enumerate(frame.theme.sides):
            tint = colour(ink, _TINT)
            for x0, y0, x1, y1 in gadgets.overlay.blocks[
                blocks[sides.of_block[blocks] == 2 * index - 1]
            ].tolist():
                painter.fillRect(QRectF(x0, y0, x1 - x0, y1 - y0), tint)
            for split in splits:
                painter.fillPath(_area(split, index), tint)

    def keys(self, frame: Frame) -> list[Key]:
        def draw(painter: QPainter, rect: QRectF) -> None:
            for index, ink in enumerate(frame.theme.sides):
                painter.fillRect(
                    QRectF(rect.left() + 11 * index, rect.top() + 2, 11, 12), colour(ink, 2 * _TINT)
                )

        return [Key("the separator's sides", draw)] if frame[SIDES].are_known else []


class SeparatorLayer(_SplitLayer):
    name = "separator"
    title = "Separator"
    tip = "Where PlanarReach first splits the gadget graph. It keeps a level for each of these vertices."
    digit = "6"
    z = 60

    def paint(self, painter: QPainter, frame: Frame) -> None:
        theme, radius = frame.theme, _radius(frame)
        curve = np.concatenate([np.zeros((0, 4)), *(split.curve for split in self.splits(frame))])
        draw_segments(painter, frame.segments(curve), pen(theme.separator, 2.2))
        points = thinned_in_view(frame, frame[SIDES].separator_points(self.placed(frame)), 1.6 * radius)
        draw_markers(painter, points, "diamond", radius, theme.separator, theme.floor)

    def keys(self, frame: Frame) -> list[Key]:
        theme, size = frame.theme, len(frame[GADGETS].by_depth[0])

        def draw(painter: QPainter, rect: QRectF) -> None:
            draw_segments(painter, swatch_line(rect), pen(theme.separator, 2.2))
            marker_swatch("diamond", theme.separator, theme.floor, 4.5)(painter, rect)

        return [Key(f"separator: {vertices(size)}", draw)]


class BoundaryCutLayer(_SplitLayer):
    name = "boundary-cut"
    title = "A block boundary"
    tip = "For comparison: the rim vertices that a cut along a block boundary would have to remember."
    z = 58

    def has_content(self, frame: Frame) -> bool:
        return super().has_content(frame) and frame[SIDES].boundary_cut is not None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        cut, theme, radius = frame[SIDES].boundary_cut, frame.theme, _radius(frame)
        assert cut
        draw_markers(
            painter, thinned_in_view(frame, cut.cells, radius), "diamond", radius, "", theme.text, radius / 5
        )

    def keys(self, frame: Frame) -> list[Key]:
        cut = frame[SIDES].boundary_cut
        assert cut
        label = f"a block boundary: {vertices(len(cut.cells))}"
        return [Key(label, marker_swatch("diamond", "", frame.theme.text, 4.5, 1.1))]

    def note(self, frame: Frame) -> str:
        cut, size = frame[SIDES].boundary_cut, len(frame[GADGETS].by_depth[0])
        assert cut
        why = "A cut along a block boundary pays for each cell. In a gadget, many ways share one vertex"
        if size < len(cut.cells):
            return f"{why}, so the curve cuts {size:,} instead of {len(cut.cells):,}."
        return f"{why}, but too few cross here for that to gain."


class SeparatorTreeLayer(GadgetLayer):
    name = "tree"
    title = "Deeper separators"
    tip = "The separators further down the recursion, by depth."
    digit = "7"
    z = 55
    views = ()
    also_offered = (ALGORITHM,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets = frame[GADGETS]
        self.placed(frame)  # which moves their vertices
        for depth, shape, fill in reversed(self._depths(frame)):
            radius = _radius(frame) * (1.1 - 0.08 * depth)
            points = thinned_in_view(frame, gadgets.positions[gadgets.by_depth[depth]], 1.6 * radius)
            draw_markers(painter, points, shape, radius, fill, frame.theme.floor, 0.6)

    def keys(self, frame: Frame) -> list[Key]:
        gadgets = frame[GADGETS]
        return [
            Key(f"depth {depth}", marker_swatch(shape, fill))
            for depth, shape, fill in self._depths(frame)
            if meets_box(np.tile(gadgets.positions[gadgets.by_depth[depth]], 2), frame.around).any()
        ]

    def _depths(self, frame: Frame) -> list[tuple[int, str, str]]:
        """Each depth that has separators, with its shape and its colour."""
        depths = (depth for depth, own in enumerate(frame[GADGETS].by_depth) if depth and len(own))
        return [(one, _TREE_SHAPES[one - 1], frame.theme.series[_TREE_COLOURS[one - 1]]) for one in depths]
