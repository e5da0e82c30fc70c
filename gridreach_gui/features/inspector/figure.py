"""The inspector's figure: its panes side by side, with their legend. It paints on screen and in exports."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from engine.paper.overlay import BUNDLE, CROSSING, RIM
from gridreach_gui.graphics.drawing import pen
from gridreach_gui.graphics.lettering import font, write
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, arrow_swatch, badge_key, line_swatch, marker_swatch, tint_key
from gridreach_gui.layers.gadgets import vertex_key
from gridreach_gui.layers.legend import Legend
from gridreach_gui.views.block_panes import marks
from gridreach_gui.views.block_panes.block_pane import BlockPane
from gridreach_gui.views.block_panes.circle_pane import CirclePane
from gridreach_gui.views.block_panes.gadget_pane import GadgetPane
from gridreach_gui.views.block_panes.pane import Pane, PaneView
from gridreach_gui.views.block_panes.scene import Phase, Pointed, Scene

PANES: tuple[type[Pane], ...] = (BlockPane, CirclePane, GadgetPane)
Views = dict[type[Pane], PaneView]  # the panes that are shown, each with its zoom and centre

MARGIN = 12
HEADING = 30


class Figure:
    def __init__(
        self, scene: Scene, views: Views, width: float, height: float, theme: Theme, with_legend: bool = True
    ) -> None:
        self._theme, self._size = theme, (width, height)
        self.keys = legend_keys(scene, views, theme) if with_legend else []
        self._legend = Legend(self.keys, width - 2 * MARGIN)
        # Room for two rows, so that the drawings stay put while the legend changes from step to step.
        self._legend_top = height - max(self._legend.height, 44 * with_legend) - 4
        unit, left = width / sum(kind.share for kind in views), 0
        self.panes: list[Pane] = []
        for kind in sorted(views, key=PANES.index):
            rect = QRectF(left, HEADING, round(unit * kind.share), self._legend_top - HEADING)
            self.panes.append(kind(scene, rect, views[kind], theme))
            left += round(rect.width())

    def pane_at(self, position: QPointF) -> Pane | None:
        return next((pane for pane in self.panes if pane.rect.contains(position)), None)

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, *self._size), QColor(self._theme.panel))
        for pane in self.panes:
            line = QRectF(pane.rect.left(), 2, pane.rect.width(), 18)
            write(painter, line, pane.title, self._theme.text, font(14, bold=True))
            write(painter, line.translated(0, 15), pane.remark, self._theme.muted, font(11))
            painter.save()
            painter.setClipRect(pane.rect.adjusted(2, 0, -2, 0))
            pane.paint(painter)
            painter.restore()
            if pane.zoom > 1:
                painter.setPen(pen(self._theme.border))
                painter.drawRect(pane.rect.adjusted(2, 0, -2, 0))
        corner = QPointF(MARGIN, self._size[1] - 4 - self._legend.height)
        self._legend.paint(painter, corner, self._theme)

    def paint_pointed(self, painter: QPainter, pointed: Pointed) -> None:
        for pane in self.panes:
            painter.save()
            painter.setClipRect(pane.rect)
            pane.paint_pointed(painter, pointed)
            painter.restore()


def legend_keys(scene: Scene, views: Views, theme: Theme) -> list[Key]:
    """The keys of just what these panes draw at this step."""
    inspected, phase, turn, tour = scene.inspected, scene.phase, scene.turn, scene.tour
    circle, gadget = CirclePane in views, GadgetPane in views
    chords, edges = scene.circle_edges & circle, scene.gadget_edges[: None if gadget else 0]
    kinds = set(inspected.kinds(scene.gadget_vertices).tolist() if gadget else [RIM])
    if circle and scene.circle.circle.max() >= inspected.rim:
        kinds.add(BUNDLE)
    has_chord, has_sets = turn and (circle or gadget), turn and len(turn.lower)
    names_sets = has_sets and phase in (Phase.SETS, Phase.LEVELS)
    has_new = phase != Phase.DONE and (inspected.routes[edges] >= scene.area.routes.start).any()
    has_new_chords = circle and has_sets and phase >= Phase.BUNDLE
    edge, hops = pen(theme.gadget_edge, 1.3), tour and tour.hops
    keys: list[tuple[object, Key]] = [
        *((kind in kinds, vertex_key(kind, theme)) for kind in (RIM, BUNDLE, CROSSING)),
        ((chords > chords.T).any() or not inspected.two_way[edges].all(), Key("one-way", arrow_swatch(edge))),
        ((chords & chords.T).any() or inspected.two_way[edges].any(), Key("two-way", line_swatch(edge))),
        (gadget and phase < Phase.LAST, tint_key("inside the circle", theme.muted, 0.13)),
        (has_chord, Key("chosen chord", arrow_swatch(pen(theme.separator, 2.5)))),
        (has_chord, tint_key("lower area", theme.separator, 0.2)),
        (names_sets and circle, Key("crosses the chord", line_swatch(pen(theme.one_way, 1.3)))),
        (names_sets, marks.LOWER.key("Tˡ", theme)),
        (names_sets, marks.UPPER.key("Tᵘ", theme)),
        (
            has_sets and circle and phase == Phase.LEVELS,
            badge_key("in-level / out-level", "2/1", theme.separator, theme),
        ),
        (has_new or has_new_chords, Key("new edge", line_swatch(pen(theme.one_way, 1.8)))),
        (scene.picked, Key("start", marker_swatch("circle", "", theme.source, 6, 2.2))),
        (scene.picked[1:], Key("goal", marker_swatch("square", "", theme.target, 6, 2.2))),
        (hops, Key("tour, and a path in the block", line_swatch(pen(theme.path, 4)))),
        (hops and gadget, badge_key("the token's level", "3", theme.path, theme)),
        (tour and not hops, marks.REACHED.key("a token gets here", theme)),
    ]
    return [key for drawn, key in keys if drawn]
