"""The blocks, and the vertices and edges of their gadgets."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from engine.overlay import KIND_NAMES
from gridreach_gui.core.solving.details import GADGETS
from gridreach_gui.graphics.drawing import arrowheads, colour, draw_markers, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import HIDDEN, Key, Layer, line_swatch, marker_swatch

VERTEX_SHAPES = ("circle", "triangle", "cross")  # by kind
_SIZES = (1.0, 1.0, 0.8)
_PIXELS_A_SAMPLE = 150
_PIXELS_A_VERTEX = 45  # with less room than this, on average, markers would run together
_PIXELS_AN_EDGE = 90


class GadgetLayer(Layer):
    from_answer = True
    needs = (GADGETS,)


class BlocksLayer(GadgetLayer):
    name = "blocks"
    title = "Blocks"
    tip = "The partition. Neighbouring blocks share their boundary line."
    z = 20

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        gadgets = frame.detail(GADGETS)
        side = gadgets.block_side * frame.scale
        blocks = gadgets.overlay.blocks[gadgets.blocks(frame.visible)] if side >= 8 else None
        if blocks is None or len(blocks) > frame.viewport.width * frame.viewport.height / 50:
            frame.remarks[self.name] = HIDDEN
            return
        # Each block's top and left side, and the grid's own right and bottom.
        right, bottom = frame.document.bounds[2:]
        sides = [blocks[:, [0, 1, 2, 1]], blocks[:, [0, 1, 0, 3]]]
        sides += [
            blocks[blocks[:, 2] == right][:, [2, 1, 2, 3]],
            blocks[blocks[:, 3] == bottom][:, [0, 3, 2, 3]],
        ]
        limits = (frame.viewport.width + 20, frame.viewport.height + 20) * 2
        segments = np.clip(frame.points(np.concatenate(sides)), -20, limits)
        # Close up, a wide band leaves the arrows on the rim readable.
        width, opacity = (
            (min(frame.scale * 0.34, 14), max(3.6 / frame.scale, 0.17)) if frame.scale >= 6 else (1.0, 0.6)
        )
        stroke = pen(frame.theme.block, width, opacity)
        stroke.setCapStyle(stroke.capStyle().FlatCap)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        draw_segments(painter, segments, stroke)

    def keys(self, theme: Theme) -> list[Key]:
        return [Key("block boundary", line_swatch(pen(theme.block, 4, 0.35)))]


class VerticesLayer(GadgetLayer):
    name = "vertices"
    title = "Gadget vertices"
    tip = "Rim cells, the bundle vertices that stand for many chords, and MakePlanar's crossing vertices."
    z = 35

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        gadgets = frame.detail(GADGETS)
        room = gadgets.cells * frame.scale**2 / max(len(gadgets.overlay.kinds), 1)  # pixels a vertex
        every = 1
        if room < _PIXELS_A_VERTEX or frame.scale < 4:
            frame.remarks[self.name] = "a sample"
            every = 3 ** max(math.ceil(math.log(_PIXELS_A_SAMPLE / room, 3)), 1)
        radius = min(max(0.27 * frame.scale**0.72, 1.5), 6.0)
        painter.setOpacity(0.85 * painter.opacity())
        for kind, name in enumerate(KIND_NAMES):
            points = frame.points(gadgets.by_kind[kind].within(frame.visible, every))
            draw_markers(
                painter, points, VERTEX_SHAPES[kind], radius * _SIZES[kind], getattr(frame.theme, name)
            )

    def keys(self, theme: Theme) -> list[Key]:
        return [
            Key(name, marker_swatch(shape, getattr(theme, name)))
            for name, shape in zip(KIND_NAMES, VERTEX_SHAPES, strict=True)
        ]


class EdgesLayer(GadgetLayer):
    name = "edges"
    title = "Gadget edges"
    tip = "The plane graph that stands in for each block. Switch Arrows off to see it alone."
    z = 30
    shown = False

    def paint(self, painter: QPainter, frame: Frame) -> None:
        assert frame.visible
        gadgets = frame.detail(GADGETS)
        if frame.scale < 4 or gadgets.cells * frame.scale**2 < _PIXELS_AN_EDGE * len(gadgets.overlay.edges):
            frame.remarks[self.name] = HIDDEN
            return
        segments = frame.points(gadgets.edges(gadgets.blocks(frame.visible), frame.visible))
        draw_segments(painter, segments, pen(frame.theme.gadget_edge, 1 / frame.pixel_ratio))
        if frame.scale >= 28:
            long = np.hypot(*(segments[:, 2:] - segments[:, :2]).T) > 18
            fill_polygons(painter, arrowheads(segments[long], 6, at=0.62), colour(frame.theme.gadget_edge))

    def keys(self, theme: Theme) -> list[Key]:
        return [Key("gadget edge", line_swatch(pen(theme.gadget_edge)))]
