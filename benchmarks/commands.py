"""Every command's longest stall of the window's thread, and the memory that it adds. See `window.py`.

Each command in the registry is triggered, its dialogs are filled in and accepted, and the window is watched
until no work is left. An edit is then undone and redone. Work that outlasts the patience is cancelled.
A command that is disabled, or opens a dialog that nothing here can finish, fails the benchmark.
"""

import json
import shlex
import sys
import time
from collections.abc import Callable
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image
from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QDockWidget, QMessageBox, QProgressDialog

from engine.formats import save
from engine.generators import generate
from engine.grid import Grid, NamedQuestion
from gridreach_gui.model.document import Document
from gridreach_gui.views.dialogs.prompts import DialogPrompts
from gridreach_gui.window import MainWindow

LIMIT = 0.1  # seconds of stall
MOST_BYTES = 3 << 30  # work that adds more memory is cancelled
LIVE_SECONDS = 0.2  # for which the live solve after an edit is watched, unless the script `solves`
SETUP_PATIENCE = 300  # seconds, since the first solve may have to compile


class Uncovered(Exception):
    """The benchmark does not know how to run a command."""


class Figures(NamedTuple):
    stall: float
    seconds: float
    added_bytes: int
    remark: str


def memory(field):
    """In bytes: VmRSS is the resident memory, and VmHWM its peak. Only Linux tells, so elsewhere it is 0."""
    if sys.platform != "linux":
        return 0
    return 1024 * int(Path("/proc/self/status").read_text().partition(f"{field}:")[2].split()[0])


class Watch:
    """Runs the event loop with a 1 ms timer, and answers the dialogs, until an action is wholly over."""

    def __init__(self, window, patience, finish_dialog=None, solves=False):
        self._window, self._patience, self._finish_dialog = window, patience, finish_dialog
        self._solves = solves
        self._loop = QEventLoop()
        self._answered, self._remarks, self._errors = [], [], []
        self._calls = 0  # that have not returned, as when one waits in an event loop of its own
        self._stall = self._idle_ticks = 0

    def run(self, action):
        if sys.platform == "linux":
            Path("/proc/self/clear_refs").write_text("5")  # resets VmHWM
        self._resident = memory("VmRSS")
        timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(self._tick)
        hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: self._errors.append(error)
        self._started = self._ticked = time.perf_counter()
        timer.start()
        self._call(action)
        self._loop.exec()
        timer.stop()
        sys.excepthook = hook
        if self._errors:
            raise self._errors[0]
        remark = "; ".join(dict.fromkeys(self._remarks))
        return Figures(self._stall, self._ticked - self._started, memory("VmHWM") - self._resident, remark)

    def _call(self, action):
        """Outside `_tick`, since a timer does not fire again while its slot runs."""

        def call():
            try:
                action()
            finally:
                self._calls -= 1
                self._returned = time.perf_counter()

        self._calls += 1
        self._deadline, self._cancelled, self._idle_ticks = time.perf_counter() + self._patience, None, 0
        QTimer.singleShot(0, call)

    def _tick(self):
        now, core = time.perf_counter(), self._window.core
        self._stall, self._ticked = max(self._stall, now - self._ticked), now
        if core.solving.pending and not (self._solves or self._calls) and now > self._returned + LIVE_SECONDS:
            core.solving.cancel()
        working = bool(core.jobs.running) or not core.idle
        overdue = now > self._deadline or memory("VmRSS") - self._resident > MOST_BYTES
        if working and overdue and self._cancelled is None:
            self._cancel()
        if self._cancelled is not None:  # what a layer wants is started again, and not waited for
            working = not all(job.ended for job in self._cancelled)
        self._idle_ticks = 0 if working else self._idle_ticks + 1
        for dialog in open_dialogs():
            ready = isinstance(dialog, QMessageBox) or self._idle_ticks > 20  # a form draws its preview first
            if ready and dialog not in self._answered:
                self._answered.append(dialog)
                self._call(partial(self._answer, dialog))
        if self._idle_ticks > 30 and not self._calls:  # by then, the paint and short timers have come
            self._loop.quit()

    def _cancel(self):
        self._remarks.append("cancelled")
        self._cancelled = self._window.core.jobs.running
        self._window.core.solving.cancel()
        for job in self._cancelled:
            job.cancel()

    def _answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            self._remarks.append(f"“{dialog.text()[:40]}”")
            (dialog.defaultButton() or dialog.buttons()[0]).click()
        elif self._finish_dialog:
            self._finish_dialog(dialog)
        else:
            accept(dialog)


def open_dialogs():
    dialogs = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QDialog))
    return [dialog for dialog in dialogs if dialog.isVisible() and not isinstance(dialog, QProgressDialog)]


def accept(dialog):
    if not hasattr(dialog, "accept_button"):
        dialog.close()
        raise Uncovered(f"nothing says how to finish its {type(dialog).__name__}")
    if not dialog.accept_button.isEnabled():
        dialog.close()
        raise Uncovered(f"its {type(dialog).__name__} cannot be accepted")
    dialog.accept_button.click()


class Bench:
    """A window with one grid. Its methods are the steps that scripts are made of."""

    def __init__(self, grid, view, folder):
        self.grid, self.side, self.view, self.folder = grid, grid.width, view, folder
        self.window = MainWindow(Document(grid), folder / f"{self.side}.ini")
        self.core, self.workspace = self.window.core, self.window.core.workspace
        self.shared = self.workspace.current  # for commands that change no arrow, so that it is solved once
        self.shared.set_view(view)
        self.suffix = None  # of the next file to be written, if not the chooser's first
        DialogPrompts.save_path = lambda _prompts, _title, filters, _name: self._new_path(filters)
        DialogPrompts.open_paths = lambda *_: [self.file(".gridreach")]
        self.window.resize(1280, 720)
        self.window.show()

    def _new_path(self, filters):
        return self.folder / f"written-{time.monotonic_ns()}{self.suffix or filters[0][1][0]}"

    def file(self, suffix):
        if not (path := self.folder / f"{self.side}{suffix}").exists():
            save(self.grid, path)
        return path

    def trigger(self, name):
        if not self.core.commands[name].isEnabled():
            raise Uncovered(f"{name} is disabled, so its script must prepare more")
        self.core.commands[name].trigger()

    def new_tab(self):
        self.workspace.open(Document(self.grid)).set_view(self.view)

    def smaller_tab(self):
        self.workspace.open(Document(Grid(self.grid.bits[1:, 1:])))

    def tab_of_questions(self):
        """As many as Moving AI gives for its maze512 maps, on a grid of that size."""
        bits = self.grid.bits[:512, :512]
        ends = np.random.default_rng(1).integers(len(bits), size=(12_000, 2, 2)).tolist()
        questions = tuple(NamedQuestion(str(one), *map(tuple, one), True) for one in ends)
        self.workspace.open(Document(Grid(bits.copy(), questions=questions)))

    def open(self, suffix):
        self.core.opener.open(self.file(suffix))

    def solve(self):
        if not self.workspace.current.answer:
            self.core.solving.solve(however_long=True)

    def cut_off_source(self):
        self.workspace.current.configure("bfs", None)
        self.trigger("tool-wall")
        self.window.tools.press(self.window.canvas.camera.cursor_pointer())
        self.window.tools.finish()

    def select_most(self):
        self.workspace.current.select((1, 1, self.side * 7 // 8, self.side * 7 // 8))

    def drag(self, *fractions):
        """Through points on the grid's diagonal, from 0 at its top left to 1."""
        canvas, left = self.window.canvas, Qt.MouseButton.LeftButton
        points = [canvas.camera.pixel(*[fraction * (self.side - 1)] * 2) for fraction in fractions]
        QTest.mousePress(canvas.viewport(), left, pos=points[0])
        for point in points[1:]:
            QTest.mouseMove(canvas.viewport(), point)
        QTest.mouseRelease(canvas.viewport(), left, pos=points[-1])

    def tidy(self, docks, checked):
        """Put back what a command changed. `docks` were on show, and the `checked` switches were on."""
        self.suffix, self.window.tools.context.pattern = None, "two-way"
        for dialog in open_dialogs():
            dialog.close()
        for dock in self.window.findChildren(QDockWidget):
            dock.setVisible(dock in docks)
        if self.shared not in self.workspace.documents:
            self.shared = self.workspace.open(Document(self.grid))
        self.workspace.switch_to(self.shared)
        for document in [other for other in self.workspace.documents if other is not self.shared]:
            self.workspace.remove(document)
        for wanted in (True, False):
            for action in self.core.commands.all():
                if action.isCheckable() and (action in checked) == wanted != action.isChecked():
                    action.trigger()
        self.shared.select(None)
        self.window.canvas.camera.fit()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        for path in self.folder.glob("written-*"):
            path.unlink()


class Script(NamedTuple):
    """How to run a command. A step is the name of a command, or a function of the bench."""

    before: tuple = (Bench.new_tab,)  # steps that are not measured
    action: str | Callable | None = None  # by default, the command that the script is named after
    dialog: Callable | None = None  # fills in and finishes a dialog, given the bench; by default, accepts it
    suffix: str | None = None  # of the file that it writes
    solves: bool = False


def sized(fraction):
    def finish(bench, dialog):
        for field in (dialog.columns, dialog.rows):
            field.setValue(int(bench.side * fraction))
        if hasattr(dialog, "pattern"):
            dialog.pattern.setCurrentText("Random")
        accept(dialog)

    return finish


def generate_at_size(bench, dialog):
    for field in (dialog.form.columns, dialog.form.rows):
        field.setValue(bench.side)
    accept(dialog)


def check_a_program(_bench, dialog):
    dialog.form.command.setText(shlex.join([sys.executable, "-c", "print('yes')"]))
    dialog.run_button.click()


def export_as(suffix):
    return Script(SOLVED, "export-picture", suffix=suffix)


def opening(suffix, write, most_side, **options):
    """Open another program's file, which `write(bits, path)` makes from a corner of the grid."""

    def path(bench):
        return bench.folder / f"written-other{suffix}"

    def make(bench):
        write(bench.grid.bits[:most_side, :most_side], path(bench))

    return Script((make,), lambda bench: bench.core.opener.open(path(bench), options))


def write_level(bits, path):
    size = dict(zip(("height", "width"), bits.shape, strict=True))
    layer = {"type": "tilelayer", "name": "walls", "data": (bits & 1).ravel().tolist(), **size}
    path.write_text(json.dumps({"type": "map", "layers": [layer], **size}))


def write_picture(bits, path):
    Image.fromarray(255 * (bits & 1)).save(path)


def with_tool(name, *fractions, before=(), pattern="random"):
    def choose_pattern(bench):
        bench.window.tools.context.pattern = pattern

    steps = Bench.new_tab, *before, f"tool-{name}", choose_pattern
    return Script(steps, lambda bench: bench.drag(*fractions))


SOLVED = (Bench.solve,)
ALL, MOST = (Bench.new_tab, "select-all"), (Bench.new_tab, Bench.select_most)
OPENED = (lambda bench: bench.open(".gridreach"),)
EDITED = (*OPENED, "mirror")
CLOSE = Script(SOLVED, dialog=lambda _bench, dialog: dialog.close())

# The first pattern that matches a command's name gives its script.
SCRIPTS = {
    "new": Script((), dialog=sized(1)),
    "open": Script((lambda bench: bench.file(".gridreach"),)),
    "read-as": Script((lambda bench: bench.open(".npy"),)),
    "save-all": Script((Bench.new_tab, "mirror")),
    "revert": Script(EDITED),
    "open-saved": Script(OPENED),
    "undo": Script((Bench.new_tab, "rotate")),
    "redo": Script((Bench.new_tab, "rotate", "undo")),
    "paste*": Script((Bench.new_tab, "copy", "mirror")),
    "cut": Script(ALL),
    "delete": Script(ALL),
    "deselect": Script(ALL),
    "fit-selection": Script(MOST),
    "resize": Script(dialog=sized(0.75)),
    "*-tab": Script((Bench.solve, Bench.new_tab)),
    "solve": Script(solves=True),
    "engine-*": Script(solves=True),
    "cancel": Script(action=lambda bench: (bench.core.solving.solve(True), bench.trigger("cancel"))),
    "repair": Script((Bench.new_tab, Bench.cut_off_source, "view-draw", Bench.solve)),
    "generate": Script((), dialog=generate_at_size),
    "fill-maze": Script(dialog=lambda _bench, dialog: (dialog.afresh.click(), accept(dialog))),
    "export-graph": Script((Bench.new_tab, lambda bench: bench.workspace.current.select((0, 0, 999, 999)))),
    "check": Script(dialog=check_a_program),
    "scaling": Script((), dialog=lambda _bench, dialog: dialog.bar.start_button.click()),
    "inspect-block": CLOSE,
    **dict.fromkeys(("shortcuts", "manual", "glossary"), CLOSE),
    **dict.fromkeys(("export-picture", "view-*", "layer-*", "theme-*", "zoom-*"), Script(SOLVED)),
    **dict.fromkeys(("fit", "find-*", "tool-*"), Script(SOLVED)),
    "*": Script(),
}

# What is no command of its own, or is another way through one.
EXTRAS = {
    "control": Script((), lambda _bench: time.sleep(2 * LIMIT)),
    "theme-dark:all-panels": Script(SOLVED, "theme-dark"),  # which the commands before it have built
    "close:solved": Script((Bench.new_tab, Bench.solve), "close"),
    "open:graph": opening(".csv", lambda bits, path: save(Grid(bits), path), 1400),
    "open:level": opening(".tmj", write_level, 3000, wall=1),
    "open:gif": opening(".gif", write_picture, 8192),
    "open:webp": opening(".webp", write_picture, 4096),
    "mirror:questions": Script((Bench.tab_of_questions,), "mirror"),
    "resize:grow": Script((Bench.smaller_tab,), "resize", sized(1)),
    "rotate:selection": Script(MOST, "rotate"),
    "reverse:selection": Script(MOST, "reverse"),
    "drag:selection": with_tool("select", 0.4, 0.5, before=[Bench.select_most]),
    "drag:rectangle": with_tool("rectangle", 0.05, 0.95),
    "drag:brush": with_tool("two-way", 0.4, 0.45, 0.5),
    "drag:maze": with_tool("rectangle", 0.05, 0.95, pattern="maze"),
    "fill:area": with_tool("fill", 0.5),
    "fill:selection": with_tool("fill", 0.5, before=["select-all"]),
    **{f"export-picture:{suffix[1:]}": export_as(suffix) for suffix in (".png", ".svg", ".pdf", ".tex")},
}


def measure(bench, name, script, patience):
    """Yields a name and its figures: for the script, and for Undo and Redo if it made an edit."""

    def watch(step, seconds, dialog=None, solves=False):
        action = partial(bench.trigger, step) if isinstance(step, str) else partial(step, bench)
        return Watch(bench.window, seconds, dialog and partial(dialog, bench), solves).run(action)

    for step in script.before:
        watch(step, SETUP_PATIENCE, solves=step is Bench.solve)
    document, bench.suffix = bench.workspace.current, script.suffix
    steps = len(document.history.done)
    yield name, watch(script.action or name, patience, script.dialog, script.solves)
    if len(document.history.done) > steps and name != "redo":
        for verb in ("undo", "redo"):
            yield f"{name}, {verb}", watch(verb, patience)


def commands(kind, side, view, patterns, patience, folder):
    """Print the table for one size. Returns what could not be run."""
    bench, failures, slow = Bench(generate(kind, side, side), view, folder), [], []
    names = [action.objectName() for action in bench.core.commands.all()]
    scripts = {name: next(SCRIPTS[key] for key in SCRIPTS if fnmatch(name, key)) for name in names} | EXTRAS
    scripts["quit"] = scripts.pop("quit")  # last
    chosen = [name for name in scripts if any(fnmatch(name, pattern) for pattern in patterns)]
    print(f"\n{f'{side}×{side}':28}{'longest stall':>14}{'until idle':>12}{'peak added':>12}", flush=True)
    try:
        Watch(bench.window, patience).run(bench.window.repaint)
        docks = [dock for dock in bench.window.findChildren(QDockWidget) if dock.isVisible()]
        checked = [action for action in bench.core.commands.all() if action.isChecked()]
        for name in chosen:
            try:
                for row, (stall, seconds, added, remark) in measure(bench, name, scripts[name], patience):
                    figures = f"{1000 * stall:11.0f} ms{seconds:10.2f} s{added / 2**20:8.0f} MiB"
                    print(f"{row:28}{figures}  {'STALLS ' * (stall > LIMIT)}{remark}".rstrip(), flush=True)
                    slow += [row] * (stall > LIMIT)
            except Exception as error:
                print(f"{name:28}FAILED: {error!r}", flush=True)
                failures.append(name)
            if name != "quit":
                Watch(bench.window, patience).run(partial(bench.tidy, docks, checked))
    finally:
        bench.window.shut_down()
        bench.window.close()
        bench.window.deleteLater()  # or a change of theme at the next size would restyle it too
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    print(f"Over {1000 * LIMIT:.0f} ms: {'; '.join(slow) or 'none'}")
    if "control" in chosen and "control" not in slow:
        failures.append("control")
    return failures if chosen else patterns
