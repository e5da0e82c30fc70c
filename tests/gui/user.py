"""A stand-in for the person at the window."""

from contextlib import contextmanager

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel, QMessageBox

from gridreach_gui.layers.stack import legend_of
from gridreach_gui.model.document import Document

LEFT, RIGHT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE_MS = 280_000  # the first solve of a run may have to compile


def open_tab(window, grid, name=""):
    return window.core.workspace.open(Document(grid, name))


def legend_keys(window, frame):
    return legend_of(frame, window.layers.drawn(frame))


class User:
    """Points are in cells, and may be fractions. Events enter through the window system's own door."""

    def __init__(self, window, qtbot):
        self.window = window
        self.qtbot = qtbot

    @property
    def bits(self):
        return self.window.core.workspace.current.grid.bits

    def _at(self, point):
        return self.window.canvas.mapTo(self.window, self.window.canvas.camera.pixel(*point))

    def move(self, point, modifiers=PLAIN):
        action = QTest.MouseAction.MouseMove
        QTest.mouseEvent(
            action, self.window.windowHandle(), Qt.MouseButton.NoButton, modifiers, self._at(point)
        )

    def press(self, point, button=LEFT, modifiers=PLAIN):
        self.move(point)
        QTest.mousePress(self.window.windowHandle(), button, modifiers, self._at(point))

    def release(self, point, button=LEFT, modifiers=PLAIN):
        QTest.mouseRelease(self.window.windowHandle(), button, modifiers, self._at(point))

    def drag(self, *points, button=LEFT, modifiers=PLAIN):
        self.press(points[0], button, modifiers)
        for point in points[1:]:
            self.move(point, modifiers)
        self.release(points[-1], button, modifiers)

    def click(self, point, button=LEFT):
        self.drag(point, button=button)

    def wheel(self, point, notches):
        at = QPointF(self.window.canvas.camera.pixel(*point))
        turn, none, phase = QPoint(0, 120 * notches), Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(at, at, QPoint(), turn, none, PLAIN, phase, False)
        QApplication.sendEvent(self.window.canvas.viewport(), event)

    def pinch(self, point, growth):
        at, zoom = QPointF(self.window.canvas.camera.pixel(*point)), Qt.NativeGestureType.ZoomNativeGesture
        event = QNativeGestureEvent(
            zoom, QPointingDevice.primaryPointingDevice(), 2, at, at, at, growth, QPointF()
        )
        QApplication.sendEvent(self.window.canvas.viewport(), event)

    def keys(self, *shortcuts):
        """Such as "B", "Ctrl+Z" or "Shift+Right"."""
        for shortcut in shortcuts:
            if QApplication.activeWindow() is not self.window:  # as after a slow job's progress dialog
                with self.qtbot.waitActive(self.window):
                    self.window.activateWindow()
            QTest.keySequence(self.window.windowHandle(), QKeySequence(shortcut))

    def push(self, button):
        """Click a button, a check box or a radio button."""
        assert button.isVisible()
        assert button.isEnabled()
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))

    def unfold(self, panel):
        if not panel.fold.is_open:
            self.push(panel.fold.line)
        return panel

    def picks(self, path):
        """From now on, choose `path` in every dialog that asks where to save."""
        self.window.prompts.save_path = lambda *_: path

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        """Wait until no work is left. Returns the current answer."""
        self.until(lambda: self.window.core.idle and not self.window.core.jobs.running)
        return self.window.core.workspace.current.answer

    def look(self):
        """Wait until the canvas and its legend are complete. Returns the frame that is on show."""
        for _ in range(2):  # a paint may ask for gadgets to be drawn
            self.settle()
            self.window.repaint()
        self.until(lambda: self.window.layers_panel.is_current)
        return self.window.canvas.picture_frame

    def dialog(self, kind=QDialog):
        """Wait for a dialog that does not block its caller."""
        self.until(lambda: self._shown(kind))
        return self._shown(kind)[-1]

    def error(self):
        """Wait for a message, dismiss it, and return its text."""
        box = self.dialog(QMessageBox)
        text = f"{box.text()}\n{box.informativeText()}"
        box.accept()
        return text

    @contextmanager
    def answering(self, *buttons, kind=QMessageBox):
        """Press these buttons in the blocking questions that come up. Yields the questions' texts."""
        waiting, asked = list(buttons), []

        def answer():
            for box in self._shown(kind):
                for button in box.findChildren(QAbstractButton):
                    if waiting and button.text() == waiting[0] and box.isVisible():
                        asked.append(" ".join(label.text() for label in box.findChildren(QLabel)))
                        waiting.pop(0)
                        button.click()

        timer = QTimer(interval=5)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield asked
            self.until(lambda: not waiting)
        finally:
            timer.stop()

    def _shown(self, kind):
        return [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]
