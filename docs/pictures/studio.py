"""A window with fresh settings, and waiting for it."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar
from unittest.mock import patch

from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from engine.generators import generate
from gridreach_gui.core.examples import examples
from gridreach_gui.model.document import Document
from gridreach_gui.window import MainWindow

Widget = TypeVar("Widget", bound=QWidget)

_PATIENCE = 900  # seconds; the kernels may have to be compiled


def example(name: str) -> Document:
    return next(entry for entry in examples() if entry.file == f"{name}.gridreach").document()


def generated(kind: str, width: int, height: int, view: str, seed: int = 0) -> Document:
    document = Document(generate(kind, width, height, seed))
    document.view = view
    return document


@contextmanager
def solved(document: Document, theme: str = "light") -> Iterator[MainWindow]:
    """A 1280×720 window that shows the answer. The user's own settings and autosaves stay untouched."""
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, GRIDREACH_STATE_DIR=folder):
        window = MainWindow(document)
        try:
            window.core.appearance.choose(theme)
            window.show()
            window.resize(1280, 720)
            window.core.solving.solve(however_long=True)
            window.core.solving.wake()
            come_to_rest(window)
            yield window
        finally:
            window.shut_down()
            window.close()
            window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_until(condition: Callable[[], object]) -> None:
    loop, end = QEventLoop(), time.monotonic() + _PATIENCE
    while time.monotonic() < end:
        QTimer.singleShot(20, loop.quit)
        loop.exec()
        if condition():
            return
    raise TimeoutError("the window never came to the state that the picture shows")


def settle(window: MainWindow) -> None:
    wait_until(lambda: window.core.idle and window.layers_panel.is_current and not window.core.jobs.running)


def child(window: MainWindow, kind: type[Widget]) -> Widget:
    found = window.findChild(kind)
    assert found
    return found


def come_to_rest(window: MainWindow) -> None:
    for _ in range(3):  # a paint may ask for gadgets to be drawn, and the legend follows a paint
        window.repaint()
        settle(window)


def photograph(widget: QWidget, path: Path) -> None:
    if not widget.grab().save(str(path)):
        raise OSError(f"{path} could not be written")
