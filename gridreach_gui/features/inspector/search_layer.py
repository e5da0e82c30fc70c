"""One step of PlanarReach on the canvas: the region, its separator, and the levels that rose."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from engine.arrays import Array
from engine.paper.overlay import BUNDLE
from gridreach_gui.features.inspector.search_steps import SearchStep
from gridreach_gui.graphics.drawing import along, colour, draw_markers, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import draw_badge
from gridreach_gui.layers.base import (
    HIDDEN,
    Key,
    Layer,
    badge_key,
    line_swatch,
    marker_swatch,
    thinned_in_view,
    tint_key,
)
from gridreach_gui.model.route import meets_box
from gridreach_gui.views.block_panes.scene import level_text

_PIXELS_AN_EDGE = 25  # with less room, only the blocks show where the region is
_PIXELS_A_LEVEL = 900
_MOST_LEVELS = 400
_TINT = 0.13


class SearchLayer(Layer):
    """One part of the step's picture. Each has a switch while the replay is open."""

    def __init__(self, shown: SearchStep | None) -> None:
        self.shown = shown

    @property
    def step(self) -> SearchStep:
        """`shown`, which is there whenever the layer is painted."""
        assert self.shown
        return self.shown

    def has_content(self, frame: Frame) -> bool:
        return self.shown is not None


class _RegionLayer(SearchLayer):
    name = "search-region"
    title = "The region being searched"
    tip = "The blocks, with a tint on those that this step of PlanarReach works in."
    z = 70

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets, theme = self.step.replay.gadgets, frame.theme
        painter.fillRect(frame.rect(frame.in_view), colour(theme.floor, 0.7))
        blocks = gadgets.blocks(frame.around)
        corners = frame.corners(gadgets.overlay.blocks[blocks])[:, [0, 1, 2, 1, 2, 3, 0, 3]]
        fill_polygons(
            painter, corners[self.step.region_blocks[blocks]].reshape(-1, 4, 2), colour(theme.block, _TINT)
        )
        if gadgets.block_side * frame.scale >= 8:
            sides = np.concatenate([corners[:, :4], corners[:, [0, 1, 6, 7]]])
            draw_segments(painter, sides, pen(theme.faint, 1, 0.7))

    def keys(self, frame: Frame) -> list[Key]:
        return [tint_key("block in the region", frame.theme.block, 2 * _TINT)] * bool(
            self.step.region_blocks.any()
        )


class _EdgesLayer(SearchLayer):
    name = "search-edges"
    title = "The gadgets' edges"
    tip = "The graph that PlanarReach searches. The edges of the current region are coloured."
    z = 71

    def paint(self, painter: QPainter, frame: Frame) -> None:
        gadgets, theme = self.step.replay.gadgets, frame.theme
        blocks = gadgets.blocks(frame.around).tolist()
        placed = [gadgets.placed[block] for block in blocks if block in gadgets.placed]
        if not (placed and _has_edges(frame, self.step)):
            frame.remarks[self.name] = HIDDEN if gadgets.placed else "too many to draw"
            return
        segments = np.concatenate([one.segments for one in placed])
        in_region = self.step.region_edges[np.concatenate([one.rows for one in placed])]
        draw_segments(painter, frame.segments(segments[~in_region]), pen(theme.faint, 1, 0.45))
        draw_segments(painter, frame.segments(segments[in_region]), pen(theme.block, 1, 0.6))

    def keys(self, frame: Frame) -> list[Key]:
        key = Key("gadget edge in the region", line_swatch(pen(frame.theme.block, 1.3)))
        return [key] if _has_edges(frame, self.step) and self.step.region_edges.any() else []


class _TokensLayer(SearchLayer):
    name = "search-tokens"
    title = "Tokens"
    tip = "The vertices that tokens have come to, and those at which a level rose in this step."
    z = 72

    def paint(self, painter: QPainter, frame: Frame) -> None:
        positions, radius, theme = self.step.search.overlay.positions, _radius(frame), frame.theme
        earlier = thinned_in_view(frame, positions[self.step.earlier_tokens], 8)
        draw_markers(painter, earlier, "circle", radius * 0.42, theme.muted)
        risen = thinned_in_view(frame, positions[self.step.risen[0]], 1.6 * radius + 1)
        draw_markers(painter, risen, "circle", radius * 0.8, theme.path, theme.floor, 0.5)

    def keys(self, frame: Frame) -> list[Key]:
        risen = Key("level rose", marker_swatch("circle", frame.theme.path))
        earlier = Key("has a token", marker_swatch("circle", frame.theme.muted, radius=2.2))
        return [risen] * (len(self.step.risen[0]) > 0) + [earlier] * (len(self.step.earlier_tokens) > 0)


class _SeparatorsLayer(SearchLayer):
    name = "search-separators"
    title = "The separators held"
    tip = "The separator of the current region, and those of the regions around it."
    z = 73

    def paint(self, painter: QPainter, frame: Frame) -> None:
        for chosen, shape, size, ink, width in (
            (self.step.outer_separators, "square", 1.15, frame.theme.text, 1.2),
            (self.step.separator, "diamond", 1.45, frame.theme.separator, 2.2),
        ):
            radius = _radius(frame) * size
            points = thinned_in_view(frame, self.step.search.overlay.positions[chosen], 2 * radius + 1)
            draw_markers(painter, points, shape, radius, "", ink, width)

    def keys(self, frame: Frame) -> list[Key]:
        own = Key("separator", marker_swatch("diamond", "", frame.theme.separator, 4.5, 2))
        outer = Key("outer separator", marker_swatch("square", "", frame.theme.text, 4.5, 1.2))
        return [own] * (len(self.step.separator) > 0) + [outer] * (len(self.step.outer_separators) > 0)


class _LevelsLayer(SearchLayer):
    name = "search-levels"
    title = "Levels"
    tip = "The levels that rose: on separators, where the paper keeps them, and close up on bundle vertices."
    z = 75

    def paint(self, painter: QPainter, frame: Frame) -> None:
        for point, level in self._badges(frame):
            text = level_text(None if level < 0 else level)
            draw_badge(painter, point + np.array([9, -10]), text, frame.theme.path, frame.theme, 10)

    def keys(self, frame: Frame) -> list[Key]:
        key = badge_key("new level", "∞", frame.theme.path, frame.theme)
        return [key] if self._badges(frame) else []

    def _badges(self, frame: Frame) -> list[tuple[Array, int]]:
        overlay, (risen, levels) = self.step.search.overlay, self.step.risen
        room = _room(frame, self.step, len(overlay.kinds))
        wanted = (overlay.separator_depth[risen] >= 0) | (
            (overlay.kinds[risen] == BUNDLE) & (room > _PIXELS_A_LEVEL)
        )
        wanted &= meets_box(np.tile(overlay.positions[risen], 2), frame.around)
        if room < _PIXELS_A_LEVEL / 8 or wanted.sum() > _MOST_LEVELS:
            frame.remarks[self.name] = HIDDEN
            return []
        return list(zip(frame.points(overlay.positions[risen[wanted]]), levels[wanted].tolist(), strict=True))


class _PathLayer(SearchLayer):
    name = "search-path"
    title = "The path, at the last step"
    tip = "The way from s to t that this search found."
    z = 74

    def paint(self, painter: QPainter, frame: Frame) -> None:
        if self.step.is_last and self.step.search.path is not None:
            draw_segments(
                painter, frame.segments(along(self.step.search.path)), pen(frame.theme.path, _radius(frame))
            )

    def keys(self, frame: Frame) -> list[Key]:
        key = Key("path", line_swatch(pen(frame.theme.path, 3)))
        return [key] if self.step.is_last and self.step.search.reachable else []


def search_layers(step: SearchStep | None = None) -> list[SearchLayer]:
    """In drawing order."""
    kinds = _RegionLayer, _EdgesLayer, _TokensLayer, _SeparatorsLayer, _PathLayer, _LevelsLayer
    return [kind(step) for kind in kinds]


def _radius(frame: Frame) -> float:
    return min(max(0.8 * math.sqrt(frame.scale), 2.2), 6.0)


def _has_edges(frame: Frame, step: SearchStep) -> bool:
    return (
        bool(step.replay.gadgets.placed)
        and _room(frame, step, len(step.search.overlay.edges)) >= _PIXELS_AN_EDGE
    )


def _room(frame: Frame, step: SearchStep, count: int) -> float:
    """Square pixels for each of `count` things spread over the grid."""
    return step.replay.gadgets.room(frame.scale) * len(step.search.home) / max(count, 1)
