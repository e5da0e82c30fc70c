"""A drawing of PlanarReach's recursion tree, which marks the current node and the separators in memory."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.arrays import Array
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.features.inspector.search_steps import SearchStep
from gridreach_gui.graphics.drawing import draw_markers, draw_segments, pen
from gridreach_gui.graphics.lettering import draw_badge, font, write
from gridreach_gui.graphics.pictures import painting
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.glossary import vertices
from gridreach_gui.views.guard import guarded

_MARGIN, _CAPTION = 11, 16  # pixels


def holding(step: SearchStep) -> str:
    held = sum(step.held.values())
    return f"Holding {vertices(held, 'separator')} of {len(step.search.home):,}" if held else ""


def node_places(nodes: set[int], width: float, height: float) -> dict[int, tuple[float, float]]:
    """Each node's pixel. The leaves are evenly spaced, and a parent is midway above its children."""
    leaves = sorted((node for node in nodes if 2 * node not in nodes), key=bin)
    across = {leaf: (index + 0.5) / len(leaves) for index, leaf in enumerate(leaves)}
    for node in sorted(nodes - across.keys(), reverse=True):
        across[node] = (across[2 * node] + across[2 * node + 1]) / 2
    rise = (height - _CAPTION - 2 * _MARGIN) / max(max(nodes).bit_length() - 1, 1)
    return {
        node: (_MARGIN + x * (width - 2 * _MARGIN), _MARGIN + (node.bit_length() - 1) * rise)
        for node, x in across.items()
    }


def paint_tree(painter: QPainter, step: SearchStep, width: float, height: float, theme: Theme) -> None:
    places = node_places(step.replay.nodes, width, height)
    branch = [step.node >> up for up in range(step.depth + 1)] if step.visit else []
    entered = {visit.node for visit in step.search.visits[: step.number]}

    def links(nodes: list[int]) -> Array:
        return np.array([places[node] + places[node >> 1] for node in nodes if node > 1]).reshape(-1, 4)

    def points(nodes: set[int]) -> Array:
        return np.array([places[node] for node in nodes]).reshape(-1, 2)

    radius = min(4, 0.8 * width / (len(places) + 1))
    draw_segments(painter, links(list(places)), pen(theme.faint))
    draw_segments(painter, links(branch), pen(theme.text, 2))
    draw_markers(painter, points(places.keys() - entered), "circle", radius, theme.panel, theme.faint)
    draw_markers(painter, points(entered), "circle", radius, theme.muted)
    draw_markers(painter, points(set(branch[:1])), "circle", 10 if step.node in step.held else 6, theme.block)
    for node, size in step.held.items():
        ink = theme.separator if node == step.node else theme.text
        draw_badge(painter, np.array(places[node]), f"{size:,}", ink, theme, 9)
    write(painter, QRectF(0, height - _CAPTION, width, _CAPTION), holding(step), theme.muted, font(11))


class RecursionTree(QWidget):
    picked = Signal(int)  # the step at which the clicked node is next entered

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self._step: SearchStep | None = None
        self.setFixedWidth(300)
        self.setAccessibleName("Recursion tree")
        self.setToolTip(
            "<p>Each split is a node, and each leaf is searched directly. The numbers are the sizes of the "
            "separators whose levels are held now. Click a node to go to its next visit.</p>"
        )

    def show_step(self, step: SearchStep | None) -> None:
        self._step = step
        self.setAccessibleDescription(holding(step) if step else "")
        self.update()

    @guarded
    def mousePressEvent(self, event: QMouseEvent) -> None:
        if step := self._step:
            places = node_places(step.replay.nodes, self.width(), self.height())
            node = min(places, key=lambda node: (QPointF(*places[node]) - event.position()).manhattanLength())
            visits = [number for number, visit in enumerate(step.search.visits, 1) if visit.node == node]
            if visits:
                self.picked.emit(next((number for number in visits if number > step.number), visits[0]))

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        if self._step:
            with painting(self) as painter:
                paint_tree(painter, self._step, self.width(), self.height(), self._appearance.theme)
