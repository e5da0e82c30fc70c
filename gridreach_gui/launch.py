"""Starting the window for a person, or running it unseen to write pictures."""

import signal
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QEventLoop, QTimer, qInstallMessageHandler
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from engine.errors import GridError
from engine.grid import checked_cell
from engine.runtime.atomic import tidy_termination
from gridreach_gui import desktop, system
from gridreach_gui.application import Application
from gridreach_gui.core.examples import examples
from gridreach_gui.core.files.last_tabs import last_tabs
from gridreach_gui.crashes import CrashGuard
from gridreach_gui.graphics.greyscale import greyscale
from gridreach_gui.graphics.pictures import picture_kind, write_bytes
from gridreach_gui.model.document import Document, blank_grid
from gridreach_gui.model.loading import read_document
from gridreach_gui.model.scenarios import is_scenario_file, read_with_map
from gridreach_gui.views.export.canvas import canvas_picture, export_canvas
from gridreach_gui.views.export.page import PIXELS_A_CM, WIDTHS_CM, Layout
from gridreach_gui.window import MainWindow


def run(arguments: Namespace) -> int:
    application = _application()
    if desktop.entry_file().exists():  # by which Wayland finds the window's icon
        application.setDesktopFileName(desktop.NAME)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow it; autosave has the work
    window = start(arguments)
    if isinstance(application, Application):
        application.open_files_with(window.core.opener.open_all)
    CrashGuard(window.core.autosave, window.tools, window.prompts)
    with tidy_termination():  # Python sees a signal when it next runs, which the watcher's timer ensures
        status = application.exec()
        window.shut_down()
    return status


def start(arguments: Namespace) -> MainWindow:
    """Show the window, and open the files in the background. An error in one is shown in a dialog."""
    tabs = [] if arguments.files or arguments.source or arguments.target else last_tabs()
    window = MainWindow(Document(blank_grid(16, 12)) if arguments.files or tabs else examples()[0].document())
    workspace = window.core.workspace
    workspace.placeholder = workspace.current
    _apply_theme_and_check_layers(window, arguments)

    def begin(document: Document) -> None:
        _choose_view(document, window, arguments)
        try:
            _place_ends(document, arguments)
        except GridError as error:
            window.prompts.error(str(error), "s or t could not be placed")
        if arguments.solve and document is workspace.current:
            window.core.solving.solve()

    def resume() -> None:
        window.core.autosave.offer_recovery()
        window.core.last_tabs.resume(tabs, then=begin)

    QTimer.singleShot(0, window, resume)
    if arguments.files:
        window.core.opener.open_all(arguments.files, then=begin)
    elif not tabs:
        begin(workspace.current)
    window.show()
    return window


@tidy_termination()
def take_pictures(arguments: Namespace) -> int:
    """Carry out --export and --screenshot. Settings are ignored, so a command always gives one picture."""
    if arguments.export:
        picture_kind(arguments.export)
        _layout(arguments)
    if arguments.screenshot and arguments.screenshot.suffix.lower() != ".png":
        raise GridError(f"{arguments.screenshot}: a screenshot's name must end in .png")
    if len(arguments.files) > 1:
        raise GridError(f"a picture shows one file, but {len(arguments.files)} were given")
    document = _read(arguments.files[0]) if arguments.files else examples()[0].document()
    if arguments.files and document.notice.text:
        print(f"gridreach-gui: {document.notice.text}", file=sys.stderr)
        document.notify("")
    _place_ends(document, arguments)
    if arguments.solve and document.question is None:
        flag, end = ("--from", "source") if document.grid.source is None else ("--to", "target")
        raise GridError(f"{_named(document, arguments)}: the file names no {end}; give one with {flag} X,Y")
    qInstallMessageHandler(print_unless_noise)
    application = _application()
    if family := system.unseen_font():
        application.setFont(QFont([family, "Arial"], application.font().pointSize()))
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(document, Path(folder) / "settings.ini")
        try:
            _apply_theme_and_check_layers(window, arguments)
            _choose_view(document, window, arguments)
            _write_pictures(window, arguments)
        finally:
            window.shut_down()
            window.close()
            window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return 0


def _read(path: Path) -> Document:
    return read_with_map(path) if is_scenario_file(path) else read_document(path)


def _write_pictures(window: MainWindow, arguments: Namespace) -> None:
    solving, document = window.core.solving, window.core.workspace.current
    window.core.deriver.however_costly = True
    solving.set_live(arguments.solve)
    if arguments.solve:
        solving.solve(however_long=True)
    solving.wake()
    window.resize(1280, 720)
    if arguments.screenshot:
        window.show()
    _wait_until(lambda: window.core.idle)
    if problem := solving.why_halted or window.core.deriver.problem(*window.layers.needs()):
        raise GridError(f"{_named(document, arguments)}: {problem}")
    if arguments.export:
        theme = window.core.appearance.theme
        theme = greyscale(theme) if arguments.greyscale else theme
        layout = _layout(arguments)
        canvas_picture(document, window.layers, document.bounds, theme, layout, vector=False)
        _wait_until(lambda: window.core.idle)  # laying it out may have asked for gadgets to be drawn
        if remark := export_canvas(arguments.export, document, window.layers, theme, layout):
            print(f"gridreach-gui: {arguments.export}: {remark}", file=sys.stderr)
    if arguments.screenshot:
        for _ in range(2):  # a paint may ask for gadgets to be drawn, and the legend follows a paint
            window.repaint()
            _wait_until(lambda: window.core.idle and window.layers_panel.is_current)
        buffer = QBuffer()
        window.grab().save(buffer, "PNG")
        write_bytes(arguments.screenshot, bytes(buffer.data().data()))


def _wait_until(done: Callable[[], bool]) -> None:
    loop = QEventLoop()
    while True:
        QTimer.singleShot(20, loop.quit)
        loop.exec()
        if done():
            return


def _layout(arguments: Namespace) -> Layout:
    least, most = WIDTHS_CM
    if arguments.width is not None and not least <= arguments.width <= most:
        raise GridError(f"--width must be from {least:g} to {most:g} centimetres, not {arguments.width:g}")
    width = round((arguments.width or 0) * PIXELS_A_CM)
    return Layout(
        width,
        legend=not arguments.no_legend,
        coordinates=arguments.coordinates,
        caption=arguments.caption or "",
    )


def print_unless_noise(_kind: object, _context: object, message: str) -> None:
    if not message.startswith("This plugin does not support"):  # the offscreen platform, about windows
        print(message, file=sys.stderr)


def _application() -> QApplication:
    application = QApplication.instance() or Application()
    assert isinstance(application, QApplication)
    application.setApplicationName("gridreach")
    return application


def _named(document: Document, arguments: Namespace) -> str:
    """The document's file name as it was typed on the command line."""
    return next((str(file) for file in arguments.files if file.absolute() == document.origin), document.name)


def _place_ends(document: Document, arguments: Namespace) -> None:
    """Apply --from and --to. This is not an edit, so the document stays unmodified."""
    try:
        for end in document.ends:
            if (cell := getattr(arguments, end)) is not None:
                document.preset_ends(**document.ends | {end: checked_cell(document.grid, cell, end)})
    except GridError as error:
        raise GridError(f"{_named(document, arguments)}: {error}") from None


def _apply_theme_and_check_layers(window: MainWindow, arguments: Namespace) -> None:
    if arguments.theme:
        window.core.commands[f"theme-{arguments.theme}"].trigger()
    known = [layer.name for layer in window.layers.listed()]
    if unknown := _layer_names(arguments).difference(known):
        raise GridError(f"there is no layer {min(unknown)!r}; the layers are {', '.join(known)}")


def _layer_names(arguments: Namespace) -> set[str]:
    return set(filter(None, (arguments.layers or "").split(",")))


def _choose_view(document: Document, window: MainWindow, arguments: Namespace) -> None:
    document.set_view(arguments.view or document.view)
    for layer in window.layers.listed() if arguments.layers is not None else ():
        document.show_layer(layer.name, layer.name in _layer_names(arguments))
