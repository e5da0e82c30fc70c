"""PlanarReach for the export dialog: a page for each step of a fresh solve."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from engine.grid import Box
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.core.prompts import reporting
from gridreach_gui.features.inspector.recursion_tree import paint_tree
from gridreach_gui.features.inspector.search_layer import search_layers
from gridreach_gui.features.inspector.search_steps import REPLAY, Replay, SearchStep
from gridreach_gui.graphics.drawing import Strips
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import font, write
from gridreach_gui.graphics.pictures import PNG_PIXEL_RATIO, Picture, render_image
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.graphics.viewport import Viewport
from gridreach_gui.layers.arrows import ArrowsLayer
from gridreach_gui.layers.base import Layer
from gridreach_gui.layers.ends import EndsLayer
from gridreach_gui.layers.ground import GroundLayer
from gridreach_gui.layers.stack import LayerStack, paint_layers
from gridreach_gui.layers.walls import WallsLayer
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.export.dialog import ExportDialog
from gridreach_gui.views.export.page import Footer, Layout, Notes, footer_room, page
from gridreach_gui.views.export.sheet import Sheet
from gridreach_gui.views.export.subject import Pages, Subject, grid_parts

_SECONDS_A_PAGE = 0.1
_AUTOMATIC_WIDTH, _MARGIN = 1280, 16  # pixels
_GRID_SHARE = 0.64  # of the page's width, at most
_TREE_WIDTH, _LEAST_TREE_HEIGHT = 330, 200  # pixels, before it is enlarged
_TREE_REMARK = "Each fork is a separator, and the numbers are their sizes."
_MOST_CELLS_AS_SHAPES = 1024  # a larger grid is one image, which all the pages share


def export_search(host: Host, document: Document, view: Viewport, stack: LayerStack) -> None:
    snapshot, block_size = document.snapshot(), document.block_size

    def record(monitor: Monitor) -> tuple[Document, Replay]:
        copy = Document(snapshot.copy(), document.name)
        copy.configure(copy.engine, block_size)
        return copy, REPLAY.work(*REPLAY.inputs(copy.basis()) or (), monitor)

    hidden = {layer.name for layer in stack.listed() if not stack.is_shown(layer.name)}

    def subject(name: str, box: Box) -> Subject:
        drawing, stem = partial(_pages, copy, replay, hidden, box), f"{document.stem}-planar-reach"
        cost = Cost("the figure", snapshot.shape, _SECONDS_A_PAGE, 0, 0)
        return Subject(
            name, stem, lambda: drawing, cost, replay.steps, has_coordinates=True, has_captions=True
        )

    with reporting(host.prompts, "PlanarReach was not recorded"):
        cost = REPLAY.cost and REPLAY.cost(snapshot.shape)
        copy, replay = host.jobs.wait_for(REPLAY.title, record, kernels=REPLAY.kernels, cost=cost)
        ExportDialog(host, [subject(*part) for part in grid_parts(document, view).items()]).open()


def _pages(
    document: Document,
    replay: Replay,
    hidden: set[str],
    box: Box,
    theme: Theme,
    layout: Layout,
    vector: bool,
) -> Pages:
    """The grid beside the recursion tree, above one footer, and without the `hidden` layers."""
    width, (columns, rows) = layout.width or _AUTOMATIC_WIDTH, boxes.size(box)

    def layers(step: SearchStep) -> list[Layer]:
        return [*(layer for layer in search_layers(step) if layer.name not in hidden), EndsLayer()]

    def notes(step: SearchStep, view: Viewport) -> Notes:
        frame = Frame(document, theme, view, crop=box)
        keys = [key for layer in layers(step) for key in layer.keys(frame)]
        return Notes(keys, step.sentence, f"PlanarReach.   Step {step.number + 1:,} of {replay.steps:,}.")

    def sheet_above(footer: float) -> Sheet:
        height = round(layout.height - footer) if layout.height else 0
        share = min(max(height * columns / rows / width, 0.3), _GRID_SHARE) if height else _GRID_SHARE
        return Sheet(box, layout._replace(width=round(share * width), height=height))

    bare = sheet_above(0).view
    room = footer_room(
        lambda step: notes(SearchStep(replay, step), bare), replay.steps, layout, width, _MARGIN
    )
    sheet = sheet_above(room)
    ratio, view = PNG_PIXEL_RATIO if vector else layout.pixel_ratio, sheet.view
    height = view.height if layout.height else max(view.height, width / 4)
    frame = Frame(document, theme, view, ratio, vector, crop=box)
    grid_layers = [
        layer for layer in (GroundLayer(), WallsLayer(), ArrowsLayer()) if layer.name not in hidden
    ]
    as_image = None
    if vector and columns * rows > _MOST_CELLS_AS_SHAPES:
        paint_grid = partial(paint_layers, frame=replace(frame, vector=False), layers=grid_layers)
        as_image, grid_layers = Strips(render_image(view.width, view.height, paint_grid, ratio)), []

    def picture(number: int) -> Picture:
        step = SearchStep(replay, number)

        def paint_cells(painter: QPainter) -> None:
            if as_image:
                as_image.draw(painter, view.width, view.height)
            paint_layers(painter, frame, [*grid_layers, *layers(step)])

        def paint(painter: QPainter) -> None:
            sheet.picture(frame, paint_cells, Notes(), "").paint(painter)
            painter.fillRect(QRectF(view.width, 0, width, height + room), QColor(theme.panel))
            painter.fillRect(QRectF(0, view.height, width, height + room), QColor(theme.panel))
            _paint_recursion(painter, step, QRectF(view.width, 0, width - view.width, height), theme)
            Footer(notes(step, view), layout, width, _MARGIN, room).paint(painter, height, theme)

        return page(width, height + room, paint, theme, layout, f"PlanarReach on {document.name}")

    return picture


def _paint_recursion(painter: QPainter, step: SearchStep, place: QRectF, theme: Theme) -> None:
    """The panel's tree under a heading, enlarged to fill `place`."""
    zoom = min(place.width() / _TREE_WIDTH, place.height() / _LEAST_TREE_HEIGHT, place.right() / 800)
    width, height = place.width() / zoom, min(place.height() / zoom, place.width() / zoom)
    painter.save()
    painter.translate(place.left(), place.center().y() - height * zoom / 2)
    painter.scale(zoom, zoom)
    write(painter, QRectF(0, 8, width, 16), "The recursion", theme.text, font(12, bold=True))
    write(painter, QRectF(0, 24, width, 16), _TREE_REMARK, theme.muted, font(9))
    painter.translate(0, 46)
    paint_tree(painter, step, width, height - 54, theme)
    painter.restore()
