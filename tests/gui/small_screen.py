"""Runs every command on whatever screen there is, and prints the frame of each window that opens.

It also lists each window's controls that a screen reader could not name.
"""

import json
import sys
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QDockWidget,
    QFileDialog,
    QKeySequenceEdit,
    QLabel,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QScrollBar,
    QTabBar,
    QWidget,
)

from gridreach_gui.model.document import Document, blank_grid
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.window import MainWindow
from tests.gui.user import User


def is_control(widget):
    """What takes the focus or a click, or shows progress, but for the parts of another control."""
    owner = widget.parentWidget()
    while owner and not isinstance(owner, COMPOUND):
        owner = owner.parentWidget()
    if (
        owner
        or widget.objectName().startswith("qt_")
        or isinstance(widget, QLabel | QScrollArea | QScrollBar)
    ):
        return False
    if isinstance(widget, QPushButton) and widget.isHidden() and widget.icon().isNull():
        return False  # it gets its words when it is shown
    focusable = widget.focusPolicy() != Qt.FocusPolicy.NoFocus and not (
        widget.focusProxy() or widget.isWindow()
    )
    return focusable or isinstance(widget, (QAbstractButton, QAbstractSlider, QProgressBar, *COMPOUND))


def spoken_name(widget):
    """On Linux, Qt gives a combo box's value as its name, and a screen reader adds its label."""
    if isinstance(widget, QComboBox):
        labels = [label.text() for label in widget.window().findChildren(QLabel) if label.buddy() is widget]
        return widget.accessibleName() or "".join(labels)
    return QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)


def unnamed(window):
    """The controls with no letter or digit in their names, each as the path of classes that leads to it."""

    def path(widget):
        if widget is window:
            return type(widget).__name__
        twins = [other for other in widget.parent().children() if type(other) is type(widget)]
        return f"{path(widget.parentWidget())}/{type(widget).__name__}[{twins.index(widget)}]"

    if isinstance(window, QFileDialog):  # the system's own stands in for it on a desktop
        return []
    controls = [
        widget for widget in window.findChildren(QWidget) if widget.window() is window and is_control(widget)
    ]
    return [path(control) for control in controls if not any(map(str.isalnum, spoken_name(control)))]


def survey(folder, look=lambda name, window: None):
    application = QApplication([])
    window = MainWindow(Document(blank_grid(9, 6, "two-way")))
    core, seen = window.core, {}
    window.move(8, 12)  # as a window manager would, so that growing takes it off the screen
    window.show()

    def note_and_close(name):
        application.sendPostedEvents()
        for other in application.topLevelWidgets():
            if other.isVisible():
                frame = other.frameGeometry()
                seen[f"{name}: {type(other).__name__}"] = {
                    "frame": frame.getCoords(),
                    "inside": other.screen().availableGeometry().contains(frame),
                    "unnamed": unnamed(other),
                    "scrolls": isinstance(other, QDialog)
                    and QScrollArea in map(type, other.children()),  # not a list of its own, a subclass
                }
                if other is not window:
                    look(name, other)
                    other.reject() if isinstance(other, QDialog) else other.close()

    def attempt(name, run):
        """A dialog may or may not block its caller."""
        noted = []
        timer = QTimer(interval=PAUSE_MS)
        timer.timeout.connect(lambda: noted.append(note_and_close(name)))
        timer.start()
        run()
        while len(noted) < 2 or core.jobs.running:
            application.processEvents()
            application.thread().msleep(2)
        timer.stop()

    def oversized():
        host = Host(window, core.prompts, core.jobs, core.appearance, core.settings)
        dialog = Dialog(host, "Too large", "OK")
        dialog.lay_out(QLabel("text", minimumWidth=2000, minimumHeight=1500))
        dialog.move(1000, 600)
        dialog.open()

    def floating(dock):
        dock.show()
        dock.setFloating(True)
        dock.move(1200, 650)

    def doubt():
        (table := Path(folder) / "table.txt").write_text("1 1 1\n0 0 0\n1 1 1\n")
        core.opener.open(table)
        while not any("AmbiguousDialog" in name for name in seen):
            application.processEvents()

    core.solving.set_live(False)
    for name in core.commands.by_menu():
        if core.commands[name].text().endswith("…") or core.commands.menu_of(name) not in QUIET_MENUS:
            attempt(name, core.commands[name].trigger)
            core.solving.set_live(False)
    window.tools.choose("inspect")
    attempt("inspect", lambda: User(window, None).click((3, 3)))
    attempt("doubt", doubt)
    (maze := Path(folder) / "maze.txt").write_text("#####\n#S.E#\n#####\n")
    attempt("open", lambda: core.opener.open(maze))
    attempt("read-as", core.commands["read-as"].trigger)
    attempt("long message", lambda: core.prompts.error("A long line of words. " * 20 + "\nMore." * 200))
    attempt("oversized", oversized)
    for dock in window.findChildren(QDockWidget):
        attempt(f"floating {dock.objectName()}", lambda dock=dock: floating(dock))
    window.shut_down()
    return seen


COMPOUND = (QAbstractItemView, QAbstractSpinBox, QComboBox, QKeySequenceEdit, QLineEdit, QTabBar)
PAUSE_MS = 20
QUIET_MENUS = ("File", "Edit", "Tools", "View", "View/Layers", "View/Theme")  # but for commands that end in …

if __name__ == "__main__":
    print(json.dumps(survey(sys.argv[1])))
