"""The Cases menu: a grid's named questions, exporting them as tests, and checking a program on them."""

from functools import cache, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from gridreach_gui.core.state import Core
from gridreach_gui.features.cases.layer import QuestionsLayer
from gridreach_gui.features.cases.printed_path import PrintedPathLayer
from gridreach_gui.model.document import Document
from gridreach_gui.views.places import Places
from gridreach_gui.views.widgets import bring_forward

if TYPE_CHECKING:
    from gridreach_gui.features.cases.panel import QuestionsPanel


def install(core: Core, places: Places) -> None:
    workspace, commands, host = core.workspace, core.commands, places.host

    def build() -> "QuestionsPanel":
        from gridreach_gui.features.cases.panel import QuestionsPanel

        return QuestionsPanel(workspace, core.deriver, core.appearance, commands, places.camera)

    def export() -> None:
        from gridreach_gui.features.cases.exporting import CasesExportDialog

        CasesExportDialog(host, workspace).open()

    @cache
    def check_dialog() -> QWidget:
        from gridreach_gui.features.cases.checking import CheckDialog

        return CheckDialog(host, workspace, printed_path)

    def show_if_any(document: Document) -> None:
        if document.grid.questions:
            show()

    places.layers.add(QuestionsLayer(), printed_path := PrintedPathLayer())
    show = places.docks.add_lazily("Questions", build)
    add = partial(commands.add, menu="Cases")
    add("questions", "&Questions", show, keys="F8", tip="This grid's named questions, with live verdicts.")
    tip = "Keep s and t as a named question."
    add(
        "add-question",
        "&Add question",
        lambda: show().add(),
        keys="Ctrl+K",
        tip=tip,
        enabled=lambda: workspace.current.question,
    )
    commands.separate("Cases")
    add(
        "export-cases",
        "&Export test cases…",
        export,
        imports=[f"{__name__}.exporting"],
        tip="Write the questions with their answers and certificates.",
    )
    add(
        "check",
        "&Check a program…",
        lambda: bring_forward(check_dialog()),
        imports=[f"{__name__}.checking"],
        tip="Run your own program on test cases, and shrink those that fail.",
    )
    workspace.opened.connect(show_if_any)
    core.opener.scenarios.joined.connect(show_if_any)
    QTimer.singleShot(0, workspace, lambda: show_if_any(workspace.current))  # once the layout is restored
