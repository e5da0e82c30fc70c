"""Runs every command on whatever screen there is, and prints the frame of each window that opens."""

import json
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog, QDockWidget, QLabel, QScrollArea

from gridreach_gui.model.document import Document, blank_grid
from gridreach_gui.views.dialogs.base import Dialog
from gridreach_gui.window import MainWindow
from tests.gui.user import User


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
                    "scrolls": isinstance(other, QDialog)
                    and any(area.parent() is other for area in other.findChildren(QScrollArea)),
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
        dialog = Dialog(window, "Too large", "OK")
        dialog.body.addWidget(QLabel("text", minimumWidth=2000, minimumHeight=1500))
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
    attempt("long message", lambda: core.prompts.error("A long line of words. " * 20 + "\nMore." * 200))
    attempt("oversized", oversized)
    for dock in window.findChildren(QDockWidget):
        attempt(f"floating {dock.objectName()}", lambda dock=dock: floating(dock))
    window.shut_down()
    return seen


PAUSE_MS = 20
QUIET_MENUS = ("File", "Edit", "Tools", "View", "View/Layers", "View/Theme")  # but for commands that end in …

if __name__ == "__main__":
    print(json.dumps(survey(sys.argv[1])))
