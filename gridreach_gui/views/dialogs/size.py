"""Asking for a size: of a new grid, or for the open one."""

import math
import secrets
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QFormLayout, QGridLayout, QSpinBox, QToolButton, QWidget

from engine.runtime.cost import Cost
from gridreach_gui.core.editor import Editor
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.model import selection
from gridreach_gui.model.document import MAX_SIDE, Document, blank_grid
from gridreach_gui.model.patterns import PATTERNS
from gridreach_gui.model.progress import watched
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.widgets import choice_box, plain_label

_ANCHORS = {
    **{"↖": "top left", "↑": "top", "↗": "top right"},
    **{"←": "left", "•": "centre", "→": "right"},
    **{"↙": "bottom left", "↓": "bottom", "↘": "bottom right"},
}


class SizeDialog(Dialog):
    def __init__(self, host: Host, title: str, accept: str, width: int, height: int, *below: QWidget) -> None:
        super().__init__(host, title, accept)
        self.columns, self.rows = (
            QSpinBox(minimum=1, maximum=max(MAX_SIDE, side), value=side, suffix=" cells")
            for side in (width, height)
        )
        self.form = QFormLayout()
        self.form.addRow("&Width", self.columns)
        self.form.addRow("&Height", self.rows)
        self.lay_out(self.form, *below)
        self.columns.setFocus()
        self.columns.selectAll()
        self.setMinimumWidth(300)


class NewDialog(SizeDialog):
    def __init__(self, host: Host, workspace: Workspace) -> None:
        super().__init__(host, "New grid", "Create", 16, 12)
        self.pattern = choice_box("Arrows", PATTERNS, "empty")
        self.form.addRow("&Arrows", self.pattern)
        self.accepted.connect(lambda: self._create(workspace))

    def _create(self, workspace: Workspace) -> None:
        width, height, pattern = self.columns.value(), self.rows.value(), self.pattern.currentData()
        self.host.jobs.start(
            watched(lambda _monitor: Document(blank_grid(width, height, pattern, secrets.randbits(32)))),
            workspace.open_new,
            kernels=(),
            title="Making a grid",
            cost=Cost.per_cell("making it", (height, width), nanoseconds=20, size=3),
        )


class ResizeDialog(SizeDialog):
    def __init__(self, host: Host, editor: Editor, document: Document, then: Callable[[], object]) -> None:
        remark = plain_label("New cells are empty. Undo brings back what is cut off.", "muted")
        super().__init__(host, "Resize", "Resize", document.grid.width, document.grid.height, remark)
        self.anchors = QButtonGroup(self)
        square = QGridLayout()
        square.setSpacing(2)
        for index, (sign, name) in enumerate(_ANCHORS.items()):
            button = QToolButton()
            button.setText(sign)
            button.setCheckable(True)
            button.setChecked(index == 0)
            button.setToolTip(f"Keep the {name} in place")
            button.setAccessibleName(name)
            button.setFixedSize(30, 30)
            self.anchors.addButton(button, index)
            square.addWidget(button, index // 3, index % 3)
        square.setColumnStretch(3, 1)
        self.form.addRow("Anchor", square)
        self.accepted.connect(lambda: self._resize_grid(editor, document) and then())

    def _resize_grid(self, editor: Editor, document: Document) -> bool:
        row, column = divmod(self.anchors.checkedId(), 3)
        width, height = self.columns.value(), self.rows.value()
        change = partial(selection.resize, width=width, height=height, anchor=(column, row))
        larger = max((height, width), document.grid.bits.shape, key=math.prod)
        return editor.edit(document, "Resize", change, math.prod(larger), larger)
