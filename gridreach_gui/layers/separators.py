"""PlanarReach's first separator, and the ones beneath it."""

from PySide6.QtGui import QPainter

from engine.arrays import Array
from gridreach_gui.core.solving.details import GADGETS
from gridreach_gui.graphics.drawing import draw_markers
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, marker_swatch, thinned
from gridreach_gui.layers.gadgets import GadgetLayer

_TREE_SHAPES = ("square", "circle", "triangle", "cross")  # from depth 1 down
_TREE_COLOURS = (0, 2, 5, 4)  # in Theme.series


def _radius(frame: Frame) -> float:
    return min(max(1.25 * frame.scale**0.5, 3.2), 9.0)


def _separator(frame: Frame, depth: int, radius: float) -> Array:
    assert frame.visible
    gadgets = frame.detail(GADGETS)
    return thinned(frame.points(gadgets.by_depth[depth].within(frame.visible)), frame, 1.6 * radius)


class SeparatorLayer(GadgetLayer):
    name = "separator"
    title = "Separator"
    tip = "The gadget vertices on which PlanarReach first splits the graph."
    z = 60

    def paint(self, painter: QPainter, frame: Frame) -> None:
        radius = _radius(frame)
        points = _separator(frame, 0, radius)
        draw_markers(painter, points, "diamond", radius, "", frame.theme.floor, 3 + radius / 5)
        draw_markers(painter, points, "diamond", radius, "", frame.theme.separator, 1.3 + radius / 10)

    def keys(self, theme: Theme) -> list[Key]:
        return [Key("top separator", marker_swatch("diamond", "", theme.separator, 4.5, 1.7))]


class SeparatorTreeLayer(GadgetLayer):
    name = "tree"
    title = "Separator tree"
    tip = "The separators of the next levels of the recursion, by depth."
    z = 55
    shown = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        for depth in range(len(_TREE_SHAPES), 0, -1):
            radius = _radius(frame) * (0.95 - 0.08 * depth)
            fill = frame.theme.series[_TREE_COLOURS[depth - 1]]
            points = _separator(frame, depth, radius)
            draw_markers(painter, points, _TREE_SHAPES[depth - 1], radius, fill, frame.theme.floor, 0.6)

    def keys(self, theme: Theme) -> list[Key]:
        return [
            Key(f"depth {index + 1}", marker_swatch(shape, theme.series[_TREE_COLOURS[index]]))
            for index, shape in enumerate(_TREE_SHAPES)
        ]
