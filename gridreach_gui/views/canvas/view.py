"""The canvas widget: the layers, the tool's preview on top of them, and rulers."""

import math
from dataclasses import replace

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

# isort: split
import pyqtgraph as pg

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.solving.controller import Solving
from gridreach_gui.core.values.gadgets import GADGETS
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.graphics.drawing import colour, draw_frame, pen
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import wipe
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.tools.grips import draw_grip
from gridreach_gui.views.canvas import keyboard, mouse
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.canvas.keyboard import Keyboard
from gridreach_gui.views.canvas.mouse import Mouse
from gridreach_gui.views.canvas.overview import Overview
from gridreach_gui.views.canvas.rulers import Rulers
from gridreach_gui.views.canvas.space import SpaceBar
from gridreach_gui.views.guard import guarded


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Shows whichever document is current."""

    painted = Signal()
    pictured = Signal(Frame)  # the layers have been painted anew

    def __init__(
        self,
        window: QWidget,
        workspace: Workspace,
        solving: Solving,
        appearance: Appearance,
        commands: Commands,
        layers: LayerStack,
        tools: ToolBox,
    ) -> None:
        super().__init__(background=None)
        self._workspace = workspace
        self._solving = solving
        self._appearance = appearance
        self._layers = layers
        self._tools = tools
        self._picture = QImage()
        self._picture_is_stale = True
        self._shows_old_answer = False
        self.picture_frame: Frame | None = None
        self.rulers = Rulers(self.scene())
        self.camera = Camera(self, self.rulers.corner, workspace)
        self.keyboard = Keyboard(self, self.camera, workspace, tools)
        self.mouse = Mouse(self, self.camera, self.keyboard, SpaceBar(self, window), workspace, tools)
        self.minimap = Overview(self, self.camera)
        self.pictured.connect(self.minimap.follow)
        self.setAcceptDrops(False)  # a dropped file is the window's business
        self.setAccessibleName("Grid")
        self.setMinimumSize(240, 200)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        for signal in (workspace.changed, layers.changed, appearance.changed, self.camera.moved):
            signal.connect(self.redraw)
        layers.outdated.connect(self._follow_layers)
        tools.moved.connect(self.viewport().update)
        solving.changed.connect(self._follow_solving)
        self.keyboard.escaped.connect(lambda: commands["cancel"].trigger())
        commands.describe("Mouse", mouse.GESTURES)
        commands.describe("On the canvas", keyboard.GESTURES)

    def frame(self) -> Frame:
        """What to paint now. While a new answer is on its way, it holds the old one."""
        document = self._workspace.current
        answer = document.answer
        old = document.last_answer
        if old and not answer and self._solving.pending and old.arrows.shape == document.grid.bits.shape:
            answer = old
        theme, ratio = self._appearance.theme, self.devicePixelRatioF()
        frame = Frame(document, theme, self.camera.view, ratio, answer=answer)
        return replace(frame, focus=self._focus(frame))

    def _focus(self, frame: Frame) -> int | None:
        """The block under the pointer, if gadget edges are on show."""
        pointer, gadgets = self._tools.pointer, frame.basis.current(GADGETS)
        if not (gadgets and pointer and self._layers.is_shown("edges")) or self._tools.held:
            return None
        return gadgets.block_at(pointer.x, pointer.y)

    def redraw(self) -> None:
        """Draw the layers again at the next paint."""
        self._picture_is_stale = True
        self.rulers.follow(self.camera.view, self._workspace.current.bounds, self._appearance.theme)
        self.viewport().update()
        self.mouse.follow_view()

    def _follow_layers(self, at_once: bool) -> None:
        self.redraw()
        if at_once:
            self.viewport().repaint()

    def _follow_solving(self) -> None:
        if self._shows_old_answer and not self._solving.pending:
            self._picture_is_stale = True
        if self._picture_is_stale:
            self.viewport().update()

    @guarded
    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if hasattr(self, "mouse"):  # pyqtgraph's constructor resizes too
            self.camera.moved.emit()

    @guarded
    def drawBackground(self, painter: QPainter, _exposed: QRectF) -> None:
        self.painted.emit()
        frame, shown = self.frame(), self.picture_frame
        focus_moved = shown is not None and shown.focus != frame.focus
        due = (self._picture_is_stale or focus_moved) and not self._solving.imminent
        if due or shown is None or _geometry_and_theme(shown) != _geometry_and_theme(frame):
            self._picture_is_stale = False
            self._paint_layers(frame)
        painter.fillRect(self.rect(), QColor(frame.theme.window))
        painter.save()
        try:
            painter.translate(self.rulers.corner)
            painter.drawImage(0, 0, self._picture)
            painter.setClipRect(QRectF(0, 0, frame.viewport.width, frame.viewport.height))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            marked = replace(frame, drawn=self.picture_frame.drawn) if self.picture_frame else frame
            _draw_marks(painter, marked, self._tools, self.keyboard.cursor_shown and self.hasFocus())
        finally:
            painter.restore()

    def _paint_layers(self, frame: Frame) -> None:
        """Into an image, so that moving the pointer redraws only the preview."""
        size = (math.ceil(side * frame.pixel_ratio) for side in (frame.viewport.width, frame.viewport.height))
        width, height = size
        if (width, height) != (self._picture.width(), self._picture.height()):
            self._picture = QImage(width, height, QImage.Format.Format_RGB32)
        self._picture.setDevicePixelRatio(frame.pixel_ratio)
        wipe(self._picture, frame.theme.backdrop)
        self._shows_old_answer = frame.answer is not frame.document.answer
        self.picture_frame = frame  # first, so that a layer that fails is not tried again at every paint
        with QPainter(self._picture) as painter:
            self._layers.paint(painter, frame)
        self.pictured.emit(frame)


def _geometry_and_theme(frame: Frame) -> object:
    return frame.viewport, frame.pixel_ratio, frame.theme


def _draw_marks(painter: QPainter, frame: Frame, tools: ToolBox, with_cursor: bool) -> None:
    """What lies over the layers and is never exported: the selection, the cursor and the tool's preview."""
    theme, document = frame.theme, frame.document
    if document.selection:
        rect = frame.rect(document.selection)
        draw_frame(painter, rect, pen(theme.floor, 1.5), colour(theme.accent, 0.08))
        draw_frame(painter, rect, pen(theme.accent, 1.5, dashed=True))
    if pointer := tools.pointer:
        painter.save()
        tool = tools.held or tools.tool_for(pointer)
        tool.paint(painter, frame, pointer, tools.held is not None)
        painter.restore()
        if tools.gripped:
            draw_grip(painter, frame, tools.gripped, pointer.gripping)
    if with_cursor:
        spare = max(5 - frame.scale / 2, 0)
        rect = frame.rect(document.cursor * 2).adjusted(-spare, -spare, spare, spare)
        draw_frame(painter, rect, pen(theme.floor, 4))
        draw_frame(painter, rect, pen(theme.text, 2))
