"""The Questions panel."""

from functools import partial
from itertools import count

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QStyledItemDelegate, QTableView

from engine.grid import NamedQuestion
from engine.wording import counted, sentence
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.cases.table import NAME, PIN, VERDICT, QuestionTable
from gridreach_gui.features.cases.verdicts import VERDICTS
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.panels.docks import SidePanel
from gridreach_gui.views.widgets import (
    command_button,
    command_switch,
    in_a_column,
    in_pairs,
    plain_label,
    push_button,
    restyle,
)

_ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter
_EMPTY = "Place s and t, then add them as a question. Pin its verdict, and an edit that changes it is marked."


class QuestionsPanel(SidePanel):
    def __init__(
        self,
        workspace: Workspace,
        deriver: Deriver,
        appearance: Appearance,
        commands: Commands,
        camera: Camera,
    ) -> None:
        super().__init__(deriver, 0, VERDICTS)
        self._workspace, self._camera = workspace, camera
        self.table = QuestionTable(workspace, deriver, appearance)
        self.view = _view_of(self.table)
        self.summary = plain_label(wrap=True)
        self.next_button = push_button("Next changed", self._show_next_changed)
        self.on_grid = command_switch(commands["layer-questions"], "Show them on the grid")
        self.add_button = command_button(commands["add-question"])
        tip = "Give the question the ends that are on the canvas now."
        self.move_button = push_button("Move to s and t", self._move, tip)
        self.pin_button, self.remove_button = push_button("Pin"), push_button("Remove", self._remove)
        self.pin_button.setMenu(self._pin_menu())
        own = self.add_button, self.move_button, self.pin_button, self.remove_button
        buttons = in_pairs(*own, command_button(commands["export-cases"]), command_button(commands["check"]))
        self.setLayout(
            in_a_column(self.summary, self.next_button, self.view, self.on_grid, buttons, grows=self.view)
        )
        self.view.clicked.connect(self._show)
        self.view.activated.connect(self._show)
        self.view.selectionModel().selectionChanged.connect(self._enable)
        for signal in (self.table.modelReset, self.table.dataChanged):
            signal.connect(self._summarise)
        workspace.on_change(self._enable)
        self._summarise()

    def _pin_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction("To its verdict now", lambda: self.table.pin_to_verdicts(self._rows()))
        for text, expected in (("To yes", True), ("To no", False), ("Unpin", None)):
            menu.addAction(text, partial(self._pin, expected))
        return menu

    def add(self) -> None:
        """Add s and t as a named question, and open its default name for editing."""
        document = self._workspace.current
        grid, taken = document.grid, {question.name for question in document.grid.questions}
        assert grid.source
        assert grid.target
        names = (f"Question {number}" for number in count(len(grid.questions) + 1))
        question = NamedQuestion(next(name for name in names if name not in taken), grid.source, grid.target)
        document.set_questions([*grid.questions, question], "Add question")
        self.view.setCurrentIndex(index := self.table.index(len(grid.questions) - 1, NAME))
        self.view.edit(index)

    def _rows(self) -> list[int]:
        selection = self.view.selectionModel().selection()  # selectedRows would call `flags` for every cell
        parts = map(selection.at, range(selection.count()))
        return [row for part in parts for row in range(part.top(), part.bottom() + 1)]

    def _show(self, index: QModelIndex) -> None:
        if index.column() != PIN and len(self._rows()) == 1:
            question = self.table.questions[index.row()]
            self._workspace.settle()
            with self._workspace.current.step("Show question"):
                self._workspace.current.move_ends(question.source, question.target)
            for end in (question.target, question.source):
                self._camera.reveal(*end)

    def _show_next_changed(self) -> None:
        changed, after = self.table.changed_rows(), self.view.currentIndex().row()
        index = self.table.index(next((row for row in changed if row > after), changed[0]), NAME)
        self.view.setCurrentIndex(index)
        self._show(index)

    def _move(self) -> None:
        (row,), ends = self._rows(), self._workspace.current.question
        assert ends
        self.table.change(
            {row: self.table.questions[row]._replace(source=ends.source, target=ends.target)}, "Move question"
        )

    def _pin(self, expected: bool | None) -> None:
        self.table.pin(self._rows(), expected)

    def _remove(self) -> None:
        rows = set(self._rows())
        kept = [question for row, question in enumerate(self.table.questions) if row not in rows]
        self._workspace.current.set_questions(kept, "Remove question" + "s" * (len(rows) > 1))

    def _enable(self) -> None:
        rows = len(self._rows())
        self.move_button.setEnabled(rows == 1 and self._workspace.current.question is not None)
        for button in (self.pin_button, self.remove_button):
            button.setEnabled(rows > 0)

    def _summarise(self) -> None:
        questions, changed = self.table.questions, len(self.table.changed_rows())
        text = f"{counted(len(questions), 'question')}." if questions else _EMPTY
        if changed:
            text = f"{counted(changed, 'pinned verdict')} changed."
        self.summary.setText(sentence(self._deriver.problem(VERDICTS) or text))
        restyle(self.summary, "role", "warning" if changed else "muted")
        self.next_button.setVisible(changed > 0)
        self.view.viewport().update()  # a verdict tints its whole row
        self._enable()


class _NameDelegate(QStyledItemDelegate):
    """Enter takes the name at once. Qt would wait, and by then the canvas has taken the focus."""

    @guarded
    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
            return True
        return super().eventFilter(editor, event)


def _view_of(table: QuestionTable) -> QTableView:
    view = QTableView(showGrid=False, wordWrap=False)
    view.setTabKeyNavigation(False)
    view.setAccessibleName("Questions")
    view.setModel(table)
    view.setItemDelegateForColumn(NAME, _NameDelegate(view))
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.setEditTriggers(QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 10)
    header = view.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    header.setHighlightSections(False)
    header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
    for column, widest in ((VERDICT, "yes, changed"), (PIN, "Pinned")):
        header.resizeSection(column, view.fontMetrics().horizontalAdvance(widest) + 16)
    return view
