"""The token tour that the path came from, with the token's level wherever that is not ∞."""

import math

import numpy as np
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Array
from gridreach_gui.core.values.gadgets import GADGETS, TOUR
from gridreach_gui.graphics.drawing import arrowheads, draw_segments, fill_polygons, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import draw_badge
from gridreach_gui.layers.base import HIDDEN, Key, arrow_swatch, badge_key, line_swatch
from gridreach_gui.layers.gadgets import GadgetLayer
from gridreach_gui.model.route import segments_near
from gridreach_gui.model.token_tour import Leg

_MOST_JUMPS = 3000
_ROOM_FOR_LEVELS = 300  # square pixels a vertex
_BADGE_PIXELS = 19


class TourLayer(GadgetLayer):
    name = "tour"
    title = "Token tour"
    tip = "The token's way through the gadgets. Its level decides which edges it may take; on a rim it is ∞."
    z = 50
    needs = (GADGETS, TOUR)

    def has_content(self, frame: Frame) -> bool:
        return super().has_content(frame) and len(frame[TOUR].jumps) > 0

    def paint(self, painter: QPainter, frame: Frame) -> None:
        ink, legs, jumps = frame.theme.tour, self._legs(frame), self._jumps(frame)
        if len(jumps) > _MOST_JUMPS:
            frame.remarks[self.name] = HIDDEN
            return
        draw_segments(painter, frame.points(jumps), pen(ink, 1.6))
        pieces = np.concatenate([np.zeros((0, 4)), *(leg.segments for leg in legs)])
        segments = frame.segments(pieces)
        draw_segments(painter, segments, pen(ink, 2.4))
        long = np.hypot(*(segments[:, 2:] - segments[:, :2]).T) > 24
        fill_polygons(painter, arrowheads(segments[long], 10), QColor(ink))
        last, (x0, y0, x1, y1) = (-np.inf, -np.inf), frame.around
        for (x, y), level in (
            (badge for leg in legs for badge in leg.levels) if self._has_levels(frame) else ()
        ):
            if x0 <= x <= x1 and y0 <= y <= y1 and math.dist((x, y), last) * frame.scale >= _BADGE_PIXELS:
                last = x, y
                draw_badge(painter, np.array(frame.viewport.to_pixel(x, y)), str(level), ink, frame.theme, 10)

    def keys(self, frame: Frame) -> list[Key]:
        ink, legs = frame.theme.tour, self._legs(frame)

        keys = [
            (legs, Key("token tour", arrow_swatch(pen(ink, 2.4), 10, 0.5))),
            (len(self._jumps(frame)), Key("tour, rim to rim", line_swatch(pen(ink, 1.6)))),
            (
                self._has_levels(frame) and any(leg.levels for leg in legs),
                badge_key("its level", "2", ink, frame.theme),
            ),
        ]
        return [key for drawn, key in keys if drawn]

    def _legs(self, frame: Frame) -> list[Leg]:
        tour = frame[TOUR]
        return [tour.leg(block, placed) for block, placed in self.placed(frame).items() if tour.visits(block)]

    def _jumps(self, frame: Frame) -> Array:
        """Straight lines stand for the tour in the blocks whose gadgets are not drawn."""
        tour = frame[TOUR]
        return segments_near(tour.jumps[~np.isin(tour.blocks, list(self.placed(frame)))], frame.around)

    def _has_levels(self, frame: Frame) -> bool:
        return frame[GADGETS].room(frame.scale) >= _ROOM_FOR_LEVELS
