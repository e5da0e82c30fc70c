"""A puzzle's rating on the canvas: two solutions side by side, the arrows to remove, and the idle cells."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from PySide6.QtGui import QPainter, QPen

from engine.analysis import costs
from engine.grid import Cell
from engine.runtime.monitor import Monitor
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.kernels import ANALYSIS
from gridreach_gui.graphics.cells import draw_pyramid, ramp
from gridreach_gui.graphics.drawing import draw_markers, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, Layer, line_swatch, marker_swatch, thinned, tint_key
from gridreach_gui.model.answer import Arrows
from gridreach_gui.model.derived import Derived, KeptRoute
from gridreach_gui.model.pyramid import Pyramid, mask_pyramid
from gridreach_gui.model.route import Route
from gridreach_gui.tools.previews import highlight_cell

if TYPE_CHECKING:
    from engine.puzzles.rating import Rating

_IDLE_TINT = 0.3


class Rated(NamedTuple):
    """A rating, and its parts made ready to draw."""

    rating: "Rating"
    routes: list[Route]  # the solution to keep, then a second
    idle: Pyramid
    idle_count: int
    kept: KeptRoute

    @property
    def kept_name(self) -> str:
        return "chosen" if self.kept.via else "longest found" if self.kept.longest else "shortest"


def _rated(arrows: Arrows, source: Cell, target: Cell, kept: KeptRoute, monitor: Monitor) -> Rated:
    from engine.puzzles.rating import rate

    rating = rate(arrows.copy(), source, target, monitor, via=kept.via or (), longest=kept.longest)
    routes = [
        Route(path, arrows.shape, monitor) for path in (rating.solution, rating.second) if path is not None
    ]
    return Rated(rating, routes, mask_pyramid(rating.idle), int(np.count_nonzero(rating.idle)), kept)


RATING = Derived(
    "Rating the puzzle",
    lambda basis: (
        (basis.arrows, basis.source, basis.target, basis.kept_route)
        if basis.source and basis.target
        else None
    ),
    _rated,
    ["bfs", ANALYSIS],
    costs.rating,
    lingers=True,
)


class RatingLayer(Layer):
    """It has content only while the Puzzle panel is open. `picked` are indices of arrows to remove."""

    name = "rating"
    z = 41
    listed = False
    hides = ("path",)

    def __init__(self, deriver: Deriver) -> None:
        self._deriver = deriver
        self.picked: list[int] = []

    def has_content(self, frame: Frame) -> bool:
        return RATING in self._deriver.wanted and frame.has(RATING)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        rating, routes, idle, *_ = frame[RATING]
        theme, width = frame.theme, min(max(0.16 * frame.scale, 2), 10)
        painter.setOpacity(1 if frame.basis.current(RATING) else 0.3)
        draw_pyramid(painter, frame, idle, ramp("", theme.separator, _IDLE_TINT))
        for number, route in enumerate(routes):
            aside = (2 * number + 1 - len(routes)) * 0.75 * width
            segments = frame.points(route.segments(frame.in_view, 2.5 / frame.scale))
            draw_segments(painter, segments + aside, _pen(theme, number, width))
        for cell in frame.basis.kept_route.via or ():
            highlight_cell(painter, frame, cell, theme.path, 0.4)
        arrows, radius = rating.remove.reshape(-1, 4), min(max(0.22 * frame.scale, 5), 12)
        ends = (
            frame.segments(arrows),
            frame.segments(arrows[[row for row in self.picked if row < len(arrows)]]),
        )
        crosses, rings = (thinned((own[:, :2] + own[:, 2:]) / 2, frame, radius) for own in ends)
        draw_markers(painter, crosses, "cross", radius, theme.bad, theme.floor, 1.5)
        draw_markers(painter, rings, "circle", 1.9 * radius, "", theme.text, 1.5)

    def keys(self, frame: Frame) -> list[Key]:
        value, theme = frame[RATING], frame.theme

        keys = (
            (value.routes, Key(f"{value.kept_name} solution", line_swatch(_pen(theme, 0, 5)))),
            (value.routes[1:], Key("another", line_swatch(_pen(theme, 1, 5)))),
            (value.routes[1:], Key("arrow to remove", marker_swatch("cross", theme.bad, theme.floor, 6))),
            (value.idle_count, tint_key("plays no part", theme.separator, _IDLE_TINT)),
        )
        return [key for is_drawn, key in keys if is_drawn]


def _pen(theme: Theme, number: int, width: float) -> QPen:
    """The second is thinner too, so that the two differ by more than colour."""
    return pen(theme.accent, 0.6 * width) if number else pen(theme.path, width)
