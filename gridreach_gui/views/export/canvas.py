"""The canvas as a picture: the layers that are shown, and their legend."""

from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path

from engine.grid import Box
from engine.runtime.cost import Cost
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import (
    PNG_PIXEL_RATIO,
    Picture,
    picture_kind,
    render_image,
    write_picture,
)
from gridreach_gui.graphics.theme import LIGHT, Theme
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.base import Layer
from gridreach_gui.layers.stack import LayerStack, legend_of, paint_layers
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.views.export.page import Layout, Notes
from gridreach_gui.views.export.sheet import Sheet
from gridreach_gui.views.export.subject import Drawing, Pages, Subject


def canvas_subject(name: str, document: Document, layers: LayerStack, box: Box) -> Subject:
    """The drawing costs no more than its pixels allow, so only the copy grows with the grid."""
    cost = Cost.per_cell("the figure", document.grid.bits.shape, nanoseconds=10, size=2)
    return Subject(name, document.stem, partial(_capture, document, layers, box), cost, has_coordinates=True)


def canvas_picture(
    document: Document, layers: LayerStack, box: Box, theme: Theme, layout: Layout, vector: bool
) -> Picture:
    """The cells in `box`. An answer that is out of date is left out."""
    return _picture(document, _shown(document, layers, box), box, theme, layout, vector)


def _shown(document: Document, layers: LayerStack, box: Box) -> list[Layer]:
    return layers.drawn(Frame(document, LIGHT, Viewport(1, 1), answer=document.answer, crop=box))


def _capture(document: Document, layers: LayerStack, box: Box) -> Drawing:
    """Copies of the document and of its layers, which no later edit or answer reaches."""
    box = boxes.overlap(box, document.bounds) or document.bounds  # a reload may have shrunk the grid
    frozen, shown = document.freeze(), [copy(layer) for layer in _shown(document, layers, box)]

    def drawing(theme: Theme, layout: Layout, vector: bool) -> Pages:
        return lambda _step: _picture(frozen(), shown, box, theme, layout, vector)

    return drawing


def _picture(
    document: Document, layers: list[Layer], box: Box, theme: Theme, layout: Layout, vector: bool
) -> Picture:
    def frame_and_legend(sheet: Sheet) -> tuple[Frame, Notes]:
        """A trial run tells which layers have too little room to be drawn, and so get no key."""
        ratio = PNG_PIXEL_RATIO if vector else layout.pixel_ratio
        frame = Frame(document, theme, sheet.view, ratio, vector, document.answer, box)
        trial = replace(frame, vector=False)  # which shares its remarks
        render_image(1, 1, lambda painter: paint_layers(painter, trial, layers))
        return frame, Notes(legend_of(frame, layers))

    bare = Sheet(box, layout)
    frame, notes = frame_and_legend(bare)
    sheet = Sheet(box, layout, bare.footer_height(notes))
    if sheet.view != bare.view:  # the legend took its room from the grid
        frame, notes = frame_and_legend(sheet)
    title = document.grid.title or document.name
    return sheet.picture(frame, lambda painter: paint_layers(painter, frame, layers, "Drawing"), notes, title)


def export_canvas(path: Path, document: Document, layers: LayerStack, theme: Theme, layout: Layout) -> str:
    """Write the whole grid. Returns what the user should know of the file, if anything."""
    vector = picture_kind(path) != ".png"
    return write_picture(path, canvas_picture(document, layers, document.bounds, theme, layout, vector))
