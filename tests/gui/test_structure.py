"""Rules of the window's code that nobody should have to remember."""

import ast
import importlib
import inspect
import pkgutil
import subprocess
import sys
import threading
from pathlib import Path

import grimp
import networkx as nx
import pytest
from PySide6.QtWidgets import QWidget

import gridreach_gui
from gridreach_gui.views.guard import guarded

PACKAGE = Path(gridreach_gui.__file__).parent
MODULES = [
    found.name
    for found in pkgutil.walk_packages([str(PACKAGE)], "gridreach_gui.")
    if found.name != "gridreach_gui.__main__"
]


def imports_of(package):
    """Every import, those for annotations and those inside functions too."""
    graph = grimp.build_graph(package, cache_dir=None)
    edges = [
        (module, used) for module in graph.modules for used in graph.find_modules_directly_imported_by(module)
    ]
    return nx.DiGraph(edges)


@pytest.fixture(scope="module")
def imports():
    return imports_of("gridreach_gui")


@pytest.mark.parametrize("package", ["engine", "gridreach_gui"])
def test_no_imports_run_in_a_circle(package):
    imports = imports_of(package)
    assert [circle for circle in nx.strongly_connected_components(imports) if len(circle) > 1] == []


def test_only_the_launcher_imports_the_window(imports):
    assert set(imports.predecessors("gridreach_gui.window")) == {"gridreach_gui.launch"}


def test_only_the_window_and_each_install_see_the_whole_core(imports):
    users = set(imports.predecessors("gridreach_gui.core.state")) - {"gridreach_gui.window"}
    assert {user.rpartition(".")[0] for user in users} == {"gridreach_gui.features"}


def test_only_jobs_prepares_kernels():
    def prepares(node):
        if isinstance(node, ast.ImportFrom) and node.module == "gridreach_gui.core.kernels":
            return bool({"prepare", "provided"} & {alias.name for alias in node.names})
        return isinstance(node, ast.Attribute) and ast.unparse(node) in (
            "kernels.prepare",
            "kernels.provided",
        )

    files = [
        file for file in PACKAGE.rglob("*.py") if any(map(prepares, ast.walk(ast.parse(file.read_bytes()))))
    ]
    assert files == [PACKAGE / "core" / "jobs.py"]


def unguarded_overrides(kind):
    qt_bases = [base for base in kind.__mro__ if base.__module__.startswith("PySide6")]
    return [
        f"{kind.__qualname__}.{name}"
        for name, method in vars(kind).items()
        if inspect.isfunction(method)
        and not name.startswith("__")
        and any(name in vars(base) for base in qt_bases)
        and method.__code__ is not guarded(method).__code__
    ]


def test_every_override_of_a_qt_method_is_guarded():
    class Careless(QWidget):
        def paintEvent(self, event): ...

        @guarded
        def showEvent(self, event): ...

    assert [name.rpartition(".")[2] for name in unguarded_overrides(Careless)] == ["paintEvent"]
    kinds = [
        kind
        for name in MODULES
        for kind in vars(importlib.import_module(name)).values()
        if inspect.isclass(kind) and kind.__module__ == name
    ]
    assert [name for kind in kinds for name in unguarded_overrides(kind)] == []


def test_a_command_finishes_the_stroke_in_progress_unless_it_says_not_to(window, user):
    commands, seen = window.core.commands, []
    for name, keeps in (("keeping", True), ("plain", False)):
        commands.add(
            name, name, lambda: seen.append(bool(window.tools.held)), menu="Edit", keeps_gesture=keeps
        )
    user.press((2, 2))
    user.move((4, 2))
    commands["keeping"].trigger()
    commands["plain"].trigger()
    user.release((4, 2))
    assert seen == [True, False]
    assert len(window.core.workspace.current.history.done) == 1


_WITHOUT_WIDGETS = """
import importlib, sys
from pathlib import Path
from unittest.mock import Mock
from PySide6.QtCore import QSettings
from PySide6.QtGui import QGuiApplication
from gridreach_gui.core.solving.controller import State
from gridreach_gui.core.state import Core
from gridreach_gui.model.document import Document, blank_grid

for name in sys.argv[2:]:
    importlib.import_module(name)
application, folder = QGuiApplication([]), Path(sys.argv[1])
settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)
prompts = Mock(save_path=lambda *_: folder / "a.gridreach")
core = Core(Document(blank_grid(4, 3, "two-way")), settings, prompts)
document, states = core.workspace.current, [core.solving.state]
document.configure("bfs", None)
core.solving.changed.connect(lambda: core.solving.idle and application.quit())
core.solving.wake()
application.exec()
assert [*states, core.solving.state] == [State.SOLVING, State.ANSWERED]
assert len(document.answer.result.path) == 6
assert core.saver.save(document)
core.shut_down()
assert "PySide6.QtWidgets" not in sys.modules
"""


def test_the_core_solves_and_saves_with_no_widget_loaded(tmp_path):
    core = [name for name in MODULES if name.startswith("gridreach_gui.core")]
    command = [sys.executable, "-c", _WITHOUT_WIDGETS, tmp_path, *core]
    done = subprocess.run(command, capture_output=True, text=True, cwd=PACKAGE.parent)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "a.gridreach").exists()


def test_a_worker_imports_only_the_engine_for_a_command(window, monkeypatch):
    """Importing a class of Qt's on a worker can crash the window's thread."""
    seen = []

    def note(module):
        seen.append((module, threading.current_thread() is threading.main_thread()))

    monkeypatch.setattr("gridreach_gui.core.commands.import_module", note)
    modules = ["engine.slow", "engine.grid", "gridreach_gui.slow"]
    window.core.commands.add("slow", "Slow", lambda: note("run"), menu="Edit", imports=modules).trigger()
    assert seen == [("engine.slow", False), ("gridreach_gui.slow", True), ("run", True)]
