"""Showing what a program reads and prints."""

import numpy as np
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QComboBox, QGridLayout, QPlainTextEdit, QWidget

from engine.cases.case import Case
from engine.cases.forms import FORMS, right_output
from engine.links import side_links
from gridreach_gui.views.widgets import choice_box, plain_label

_FORM_NAMES = {
    "json": "One line of JSON",
    "text": "Text: the size, the ends, then the cells",
    "rows": "Rows of # and . with S and T",
    "edges": "A list of edges",
}
_SAMPLE = Case(
    "sample", side_links(np.array([[True, True, False], [False, True, False]])), (0, 0), (1, 1), True
)
_SAMPLE_PATH = np.array([(0, 0), (1, 0), (1, 1)])


def form_chooser(*left_out: str) -> QComboBox:
    return choice_box("Form of an input", {form: _FORM_NAMES[form] for form in FORMS if form not in left_out})


class Streams(QWidget):
    """Texts side by side, each under its heading. The first is the widest."""

    def __init__(self, *headings: str) -> None:
        super().__init__()
        self.table = QGridLayout(self)
        self.table.setContentsMargins(0, 0, 0, 0)
        self.table.setVerticalSpacing(3)
        self.panes = [QPlainTextEdit(readOnly=True, tabChangesFocus=True) for _ in headings]
        for column, (heading, pane) in enumerate(zip(headings, self.panes, strict=True)):
            pane.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
            pane.setAccessibleName(heading)
            self.table.addWidget(plain_label(heading, "muted"), 0, column)
            self.table.addWidget(pane, 1, column)
            self.table.setColumnStretch(column, 1 if column else 2)
        self.table.setRowStretch(1, 1)

    def show_texts(self, *texts: str) -> None:
        wrapping = QPlainTextEdit.LineWrapMode
        for pane, text in zip(self.panes, texts, strict=True):
            pane.setLineWrapMode(wrapping.WidgetWidth if text.startswith("{") else wrapping.NoWrap)
            pane.setPlainText(text.rstrip("\n"))


class Sample(Streams):
    """A tiny case in one form, with the key to it."""

    def __init__(self) -> None:
        super().__init__("A sample input", "Its output")
        self.key = plain_label(role="muted", wrap=True)
        self.table.addWidget(self.key, 2, 0, 1, 2)

    def show_form(self, form: str, paths: bool = False) -> None:
        self.show_texts(
            FORMS[form].write(_SAMPLE), right_output(_SAMPLE, form, _SAMPLE_PATH if paths else None)
        )
        self.key.setText(FORMS[form].key + f" A path gives each cell's {FORMS[form].path_key}." * paths)
