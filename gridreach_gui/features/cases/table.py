"""The current tab's named questions, as a table with a name, a verdict and a pin in each row."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from engine.grid import NamedQuestion
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.features.cases.verdicts import VERDICTS, Verdicts
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import plain_tooltip

NAME, VERDICT, PIN = range(3)

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_HEADINGS = "Name", "Verdict", "Pinned"
_WORDS = {True: "yes", False: "no", None: ""}


class QuestionTable(QAbstractTableModel):
    def __init__(self, workspace: Workspace, deriver: Deriver, appearance: Appearance) -> None:
        super().__init__(workspace)
        self._workspace, self._deriver, self._appearance = workspace, deriver, appearance
        self._document = workspace.current
        self.questions: tuple[NamedQuestion, ...] = ()
        self._shown: Verdicts | None = None
        self._changed: tuple[object, object, list[int]] = (None, None, [])  # the rows, after what they are of
        self.is_current = False  # the verdicts are those of the grid as it is now
        deriver.follow(VERDICTS, self._take_verdicts)
        workspace.on_change(self._follow)

    def verdict(self, question: NamedQuestion) -> bool | None:
        """The question's last known verdict, which is out of date for a moment after an edit."""
        return (self._shown or {}).get((question.source, question.target))

    def is_changed(self, question: NamedQuestion) -> bool:
        return question.expected is not None and self.verdict(question) not in (None, question.expected)

    def changed_rows(self) -> list[int]:
        """It is asked several times for each edit, so thousands of rows are gone through only once."""
        questions, shown, rows = self._changed
        if questions is not self.questions or shown is not self._shown:
            rows = [row for row, question in enumerate(self.questions) if self.is_changed(question)]
            self._changed = self.questions, self._shown, rows
        return rows

    def change(self, changes: dict[int, NamedQuestion], title: str) -> None:
        self._workspace.settle()
        self._document.set_questions([changes.get(row, one) for row, one in enumerate(self.questions)], title)

    def pin(self, rows: Iterable[int], expected: bool | None) -> None:
        changes = {row: self.questions[row]._replace(expected=expected) for row in rows}
        self.change(changes, "Unpin" if expected is None else "Pin")

    def pin_to_verdicts(self, rows: Iterable[int]) -> None:
        """Just after an edit the verdicts are old, and this waits for new ones."""
        if (known := self._deriver.wait_for(VERDICTS)) is None:
            return
        asked = {row: self.questions[row] for row in rows}
        self.change(
            {row: one._replace(expected=known[one.source, one.target]) for row, one in asked.items()}, "Pin"
        )

    def _take_verdicts(self) -> None:
        self._shown = self._deriver.shown(VERDICTS)
        self.is_current = self._deriver.current(VERDICTS) is not None
        self._redraw(VERDICT)  # not NAME, which may be half typed

    def _follow(self) -> None:
        document = self._workspace.current
        questions = document.grid.questions
        if document is not self._document or len(questions) != len(self.questions):
            self.beginResetModel()
            self._document, self.questions = document, questions
            self.endResetModel()
        elif questions is not self.questions:
            self.questions = questions
            self._redraw(NAME)

    def _redraw(self, first_column: int) -> None:
        if self.questions:
            self.dataChanged.emit(self.index(0, first_column), self.index(len(self.questions) - 1, PIN))

    @guarded
    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.questions)

    @guarded
    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADINGS)

    @guarded
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        is_heading = (orientation, role) == (Qt.Orientation.Horizontal, _Role.DisplayRole)
        return _HEADINGS[section] if is_heading else None

    @guarded
    def flags(self, index: _Index) -> Qt.ItemFlag:
        own = {NAME: Qt.ItemFlag.ItemIsEditable, PIN: Qt.ItemFlag.ItemIsUserCheckable}
        return super().flags(index) | own.get(index.column(), Qt.ItemFlag.NoItemFlags)

    @guarded
    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        question, column, theme = self.questions[index.row()], index.column(), self._appearance.theme
        if role in (_Role.DisplayRole, _Role.EditRole):
            verdict = (_WORDS[self.verdict(question)] or "…") + ", changed" * self.is_changed(question)
            return (question.name, verdict, _WORDS[question.expected])[column]
        if role == _Role.CheckStateRole and column == PIN:
            return Qt.CheckState.Unchecked if question.expected is None else Qt.CheckState.Checked
        if role == _Role.ToolTipRole:
            (sx, sy), (tx, ty) = question.source, question.target
            return plain_tooltip(f"{question.name}: {sx},{sy} to {tx},{ty}")
        if role == _Role.BackgroundRole and self.is_changed(question):
            return QColor(theme.bad_tint)
        if role == _Role.ForegroundRole and column == VERDICT:
            ink = theme.bad if self.is_changed(question) else theme.text
            return QColor(ink if self.is_current else theme.muted)
        return None

    @guarded
    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        row, question = index.row(), self.questions[index.row()]
        if role != _Role.CheckStateRole:
            self.change({row: question._replace(name=value.strip() or question.name)}, "Rename question")
        elif question.expected is None:
            self.pin_to_verdicts([row])
        else:
            self.pin([row], None)
        return True
