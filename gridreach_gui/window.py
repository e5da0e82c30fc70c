"""The main window. It makes every part and hands each what it uses; no part knows of it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMargins, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QScrollArea

from gridreach_gui.core.state import Core
from gridreach_gui.features import cases, diagnosis, inspector, measure, probe, puzzle, walkthrough
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.layers.standard import standard_layers
from gridreach_gui.model.document import Document
from gridreach_gui.paths import RESOURCES, state_folder
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.tools.standard import standard_tools
from gridreach_gui.views.canvas.fields import commit_editor
from gridreach_gui.views.canvas.view import Canvas
from gridreach_gui.views.dialogs.base import Host
from gridreach_gui.views.dialogs.prompts import DialogPrompts
from gridreach_gui.views.dialogs.reading import settle_doubt
from gridreach_gui.views.dialogs.waiting import show_progress
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.menus import edit, export, file, help, solve, view
from gridreach_gui.views.menus.bar import Menus
from gridreach_gui.views.panels.answer import AnswerPanel
from gridreach_gui.views.panels.docks import Docks
from gridreach_gui.views.panels.layers import LayersPanel
from gridreach_gui.views.panels.notice import NoticeStrip
from gridreach_gui.views.panels.status import Status
from gridreach_gui.views.panels.tabs import TabStrip
from gridreach_gui.views.panels.toolbars import Palette, TopBar, install_options
from gridreach_gui.views.places import Places
from gridreach_gui.views.screen import ScreenKeeper
from gridreach_gui.views.style import follow_theme
from gridreach_gui.views.widgets import framed, in_a_column

FEATURES = (probe, puzzle, cases, diagnosis, measure, inspector, walkthrough)  # in their menus' order

_PANEL_WIDTH = 310
_FIRST_SIZE = QSize(1280, 800)
_ROOM_FOR_FRAME = QMargins(8, 32, 8, 8)


class MainWindow(QMainWindow):
    def __init__(self, first: Document, settings_file: Path | None = None) -> None:
        super().__init__()
        self._closed = False
        ScreenKeeper(self)
        settings = QSettings(
            str(settings_file or state_folder() / "settings.ini"), QSettings.Format.IniFormat
        )
        self.prompts = DialogPrompts(self, settings)
        self.core = core = Core(first, settings, self.prompts, self)
        follow_theme(self, core.appearance)
        self.menus = Menus(self, core.commands)
        self.layers = LayerStack(core.workspace, settings, self)
        self.tools = ToolBox(core.workspace, core.editor, self)
        self.canvas = Canvas(
            self, core.workspace, core.solving, core.appearance, core.commands, self.layers, self.tools
        )
        host = Host(self, self.prompts, core.jobs, core.appearance, settings)
        self._install_menus(host)
        self._lay_out_centre()
        self._docks = docks = self._lay_out_panels()
        self._connect(host)
        self.layers.add(*standard_layers())
        for tool in standard_tools(self.tools.context):
            self.tools.add(tool)
        self.tools.choose("one-way")
        places = Places(
            host,
            docks,
            self.answer_panel.slot,
            self.answer_panel.engine_slot,
            self.tools,
            self.layers,
            self.canvas.keyboard,
            self.canvas.camera,
            self.canvas,
        )
        for feature in FEATURES:
            feature.install(core, places)
        file.install_closing(core.commands, core.workspace, core.saver, host, quit=self.close)
        help.install(core.commands, host)
        self.notice.refresh()
        self.restoreGeometry(_stored_bytes(settings, "geometry"))
        self.restoreState(_stored_bytes(settings, "layout"))
        self.canvas.setFocus()

    def _install_menus(self, host: Host) -> None:
        core, camera = self.core, self.canvas.camera
        commands, workspace = core.commands, core.workspace
        file.install_opening(commands, self.menus, workspace, core.opener, core.recent, host)
        file.install_saving(commands, workspace, core.saver, core.opener, core.watcher)
        export.install(commands, workspace, host, self.layers, camera)
        edit.install(commands, workspace, host, self.tools, camera)
        install_options(commands, self.tools.context)
        view.install(commands, self.menus, workspace, host, self.canvas)
        solve.install(commands, workspace, core.solving, core.deriver, core.editor, core.prompts)

    def _lay_out_centre(self) -> None:
        core = self.core
        self.setWindowIcon(QIcon(str(RESOURCES / "icons" / "gridreach.svg")))
        self.setAcceptDrops(True)
        self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize().shrunkBy(_ROOM_FOR_FRAME)))
        self.tab_strip = TabStrip(core.workspace, core.saver, core.commands, core.appearance)
        self.tabs = self.tab_strip.tabs
        self.notice = NoticeStrip(core.workspace, core.commands, core.appearance)
        centre = in_a_column(
            self.tab_strip, self.notice, self.canvas, grows=self.canvas, spacing=0, margins=0
        )
        self.setCentralWidget(framed(centre))
        self.status = Status(core.workspace, core.jobs, self.tools, self.canvas.camera)
        self.setStatusBar(self.status)
        self.top_bar = TopBar(core.commands, self.tools)
        self.tool_palette = Palette(core.commands, self.tools)
        self.addToolBar(self.top_bar)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.tool_palette)

    def _lay_out_panels(self) -> Docks:
        core, docks = self.core, Docks(self, self.menus.menu("View/Panels"))
        self.answer_panel = AnswerPanel(
            core.workspace,
            core.solving,
            core.deriver,
            core.commands,
            self.layers,
            core.appearance,
            core.settings,
        )
        self.layers_panel = LayersPanel(
            self.layers, core.commands, core.workspace, core.appearance, core.settings
        )
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(self.layers_panel)
        scroller.setMinimumWidth(_PANEL_WIDTH)
        self.answer_dock = docks.add("Answer", self.answer_panel)
        self.layers_dock = docks.add("Layers", scroller)
        self.resizeDocks([self.answer_dock], [_PANEL_WIDTH], Qt.Orientation.Horizontal)
        self.resizeDocks([self.answer_dock, self.layers_dock], [1, 1000], Qt.Orientation.Vertical)
        panel = self.answer_panel
        for signal in (panel.slot.shrank, panel.engine_slot.shrank, panel.fold.toggled):
            signal.connect(lambda: docks.shrink(self.answer_dock))
        return docks

    def _connect(self, host: Host) -> None:
        core = self.core
        self.prompts.said.connect(self.status.say)
        core.jobs.awaited.connect(partial(show_progress, self))
        core.opener.doubted.connect(partial(settle_doubt, host))
        core.workspace.opened.connect(lambda: self.canvas.setFocus())
        core.workspace.committing.connect(lambda: commit_editor(self))
        core.workspace.on_change(self._show_title)
        self.answer_panel.ends.placed.connect(self.canvas.camera.reveal)
        self.core.saver.pointed_at.connect(self.canvas.camera.reveal)
        self.top_bar.used.connect(lambda: self.canvas.setFocus())
        self.layers.changed.connect(lambda: core.deriver.want(self.layers, *self.layers.needs()))
        self.canvas.painted.connect(core.solving.wake, Qt.ConnectionType.SingleShotConnection)
        self.canvas.pictured.connect(self.layers_panel.explain)
        self.canvas.pictured.connect(lambda: core.deriver.review())  # other blocks may be in view
        core.deriver.changed.connect(self.layers.redraw)

    def _show_title(self) -> None:
        document = self.core.workspace.current
        # Qt reads [*] as the place for the modified mark, and a doubled one as text.
        self.setWindowTitle(f"{document.name.replace('[*]', '[*][*]')}[*] – gridreach")
        self.setWindowModified(document.modified)

    @guarded
    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    @guarded
    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.core.opener.open_all([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    @guarded
    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()  # and so it stays if saving raises
        if self._closed or all(map(self.core.saver.may_close, list(self.core.workspace.documents))):
            self.shut_down()
            event.accept()

    def shut_down(self) -> None:
        """Stop all work without asking. After this, closing the window asks nothing."""
        if not self._closed:
            self._closed = True
            self._docks.bring_back()
            self.core.settings.setValue("geometry", self.saveGeometry())
            self.core.settings.setValue("layout", self.saveState())
            self.core.shut_down()


def _stored_bytes(settings: QSettings, key: str) -> QByteArray:
    stored = settings.value(key)
    return stored if isinstance(stored, QByteArray) else QByteArray()
