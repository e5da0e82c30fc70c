"""What is cut off from the largest strong component, which itself stays plain."""

from PySide6.QtGui import QPainter

from engine.analysis.areas import KINDS, NOUNS, SEALED, TRAP, UNREACHABLE
from engine.arrays import Array
from gridreach_gui.core.values.layout import LAYOUT
from gridreach_gui.graphics.cells import draw_pyramid, outline, values_in_view
from gridreach_gui.graphics.drawing import colour, draw_markers, draw_segments, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key, Layer, area_swatch, marker_swatch, thinned
from gridreach_gui.model import boxes
from gridreach_gui.model.route import meets_box, segments_near
from gridreach_gui.model.views import VIEWS

_NEAR = 6  # pixels a cell, from which arrows show through the tint
RING = 9  # pixels. An area that would fit inside gets a ring of this radius
_SHAPES = {TRAP: "circle", UNREACHABLE: "diamond", SEALED: "square"}


def _inks(theme: Theme) -> dict[int, str]:
    """By kind of area."""
    return {TRAP: theme.target, UNREACHABLE: theme.accent, SEALED: theme.separator}


class ComponentsLayer(Layer):
    name = "components"
    title = "Strong components"
    tip = "The largest group of cells that all reach each other stays plain. What is cut off is tinted."
    digit = "8"
    z = 6
    views = ()
    also_offered = tuple(VIEWS)
    needs = (LAYOUT,)

    def paint(self, painter: QPainter, frame: Frame) -> None:
        layout, ink = frame[LAYOUT], _inks(frame.theme)
        if layout.survey.connected:
            return
        for kind, shape in _SHAPES.items():
            middles = middles_of_small(frame, layout.boxes[layout.kinds == kind])
            for edge, width in ((frame.theme.floor, 4), (ink[kind], 2)):
                draw_markers(painter, middles, shape, RING, "", edge, width)
        # After the rings, so that none hides a neighbouring area.
        palette = [colour(ink[code], _tint(frame)).rgba() if code in ink else 0 for code in range(256)]
        draw_pyramid(painter, frame, layout.cut_off, palette, graded=False)
        if frame.scale >= _NEAR:
            box = boxes.grown(frame.in_view, 1, layout.groups)
            sides = frame.points(outline(boxes.cut(layout.groups, box)) + box[:2] * 2 - 0.5)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            draw_segments(painter, sides, pen(frame.theme.text, frame.hairline, 0.7))

    def keys(self, frame: Frame) -> list[Key]:
        theme, layout = frame.theme, frame[LAYOUT]
        ringed, tinted = (
            layout.kinds[meets_box(layout.boxes, frame.in_view)],
            values_in_view(frame, layout.cut_off),
        )

        def key(kind: int, ink: str) -> Key:
            far, near = (
                marker_swatch(_SHAPES[kind], ink, radius=5.5),
                area_swatch(colour(ink, _tint(frame)), theme),
            )
            return Key(NOUNS[KINDS[kind]], far if frame.scale < 1.4 * RING else near)

        return [key(kind, ink) for kind, ink in _inks(theme).items() if kind in ringed or kind in tinted]

    def note(self, frame: Frame) -> str:
        return "Every floor cell reaches every other." if frame[LAYOUT].survey.connected else ""


def middles_of_small(frame: Frame, corners: Array) -> Array:
    """The pixels at which to ring those of n×4 boxes that are in view, and too small to catch the eye."""
    near = frame.points(segments_near(corners, frame.in_view))
    small = near[(near[:, 2:] - near[:, :2]).max(axis=1) + frame.scale < 1.4 * RING]
    return thinned((small[:, :2] + small[:, 2:]) / 2, frame, 2 * RING)


def _tint(frame: Frame) -> float:
    return 0.38 if frame.scale >= _NEAR else 0.9
