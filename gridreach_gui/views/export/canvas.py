"""The canvas as a picture: the layers that are shown, and their legend."""

from dataclasses import replace
from pathlib import Path

from engine.grid import Box
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.pictures import (
    PNG_PIXEL_RATIO,
    Picture,
    picture_kind,
    render_image,
    write_picture,
)
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model.document import Document
from gridreach_gui.views.export.page import Layout, Notes
from gridreach_gui.views.export.sheet import Sheet

_AS_IT_COMES = Layout()


def canvas_picture(
    document: Document, layers: LayerStack, box: Box, theme: Theme, layout: Layout, vector: bool
) -> Picture:
    """The cells in `box`. An answer that is out of date is left out."""

    def tried(sheet: Sheet) -> tuple[Frame, Notes]:
        """A trial run tells which layers have too little room to be drawn, and so get no key."""
        ratio = PNG_PIXEL_RATIO if vector else layout.pixel_ratio
        frame = Frame(document, theme, sheet.view, ratio, vector, document.answer, box)
        trial = replace(frame, vector=False)  # which shares its remarks
        render_image(1, 1, lambda painter: layers.paint(painter, trial))
        return frame, Notes(layers.legend(frame))

    bare = Sheet(box, layout)
    frame, notes = tried(bare)
    sheet = Sheet(box, layout, bare.footer_height(notes))
    if sheet.view != bare.view:  # the legend took its room from the grid
        frame, notes = tried(sheet)
    title = document.grid.title or document.name
    return sheet.picture(frame, lambda painter: layers.paint(painter, frame), notes, title)


def export_canvas(
    path: Path, document: Document, layers: LayerStack, theme: Theme, layout: Layout = _AS_IT_COMES
) -> str:
    """Write the whole grid. Returns what the user should know of the file, if anything."""
    vector = picture_kind(path) != ".png"
    return write_picture(path, canvas_picture(document, layers, document.bounds, theme, layout, vector))
