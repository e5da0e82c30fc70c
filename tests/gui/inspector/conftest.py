"""A grid worth inspecting, and a person who works the inspector's window."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.grid import Grid
from gridreach_gui.features.inspector.block_window import BlockWindow
from tests.gui.user import LEFT, PLAIN
from tests.oracle import random_bits


@pytest.fixture
def window(make_window):
    """Twelve blocks of side 5. s reaches t."""
    window = make_window(Grid(random_bits(np.random.default_rng(4), 21, 16, 0.66), (2, 2), (17, 13)))
    window.core.workspace.current.configure("gadget", 5)
    return window


class Student:
    """Panes go by their titles."""

    def __init__(self, user):
        self.user, self.dialog = user, user.dialog(BlockWindow)
        self.view = self.dialog.view
        self.dialog.resize(1240, 670)
        user.settle()

    @property
    def scene(self):
        return self.view.scene

    def pane(self, title):
        return next(pane for pane in self.view.figure.panes if pane.title == title)

    def place(self, title, *vertices):
        """The window's pixel at a vertex, or midway between two."""
        point = QPointF(*self.pane(title).pixels[list(vertices)].mean(axis=0))
        return self.view.mapTo(self.dialog, point.toPoint())

    def point(self, title, *vertices):
        QTest.mouseMove(self.dialog.windowHandle(), self.place(title, *vertices))
        return self.dialog.facts.text()

    def click(self, title, vertex):
        self.point(title, vertex)
        QTest.mouseClick(self.dialog.windowHandle(), LEFT, PLAIN, self.place(title, vertex))
        self.user.settle()

    def drag(self, start, shift):
        handle = self.dialog.windowHandle()
        QTest.mousePress(handle, LEFT, PLAIN, start)
        QTest.mouseMove(handle, start + shift)
        QTest.mouseRelease(handle, LEFT, PLAIN, start + shift)

    def wheel(self, title, vertex, notches):
        at = QPointF(*self.pane(title).pixels[vertex])
        turn, none, phase = QPoint(0, 120 * notches), Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(self.view, QWheelEvent(at, at, QPoint(), turn, none, PLAIN, phase, False))

    def keys(self, *shortcuts):
        self.user.until(lambda: QApplication.activeWindow() is self.dialog)
        for shortcut in shortcuts:
            QTest.keySequence(self.dialog.windowHandle(), QKeySequence(shortcut))

    def picture(self, title):
        return self.view.grab(self.pane(title).rect.toRect()).toImage()


@pytest.fixture
def attach(user):
    """Waits for the inspector to open."""
    return lambda: Student(user)


@pytest.fixture
def inspect(user, attach):
    """Clicks a point of the grid with the Inspect tool."""

    def inspect(point):
        user.keys("I")
        user.click(point)
        return attach()

    return inspect


@pytest.fixture
def student(inspect):
    return inspect((7.4, 7.4))
