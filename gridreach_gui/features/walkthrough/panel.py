"""The walkthrough's panel: where the user is, the step's words and legend, and the ways on."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.features.walkthrough.script import LESSONS
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.manual.terms import LinkedLabel
from gridreach_gui.views.panels.layers import LegendBox
from gridreach_gui.views.widgets import (
    ThinProgress,
    enlarge,
    framed,
    in_a_column,
    in_a_row,
    plain_label,
    push_button,
)

_WIDTH, _MARGIN = 310, 14  # pixels


class LessonPanel(QWidget):
    pressed = Signal(QKeyEvent)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.count, self.progress = plain_label(role="muted"), ThinProgress()
        self.title, self.words = plain_label(role="heading", wrap=True), LinkedLabel()
        enlarge(self.title, 1.45)
        enlarge(self.words, 1.2)
        self.legend = LegendBox(appearance, _WIDTH - 3 * _MARGIN, 12)
        self.back = push_button("Back", tip="The step before (Left)")
        self.next = push_button("Next", tip="The next step (Right)", role="primary")
        self.slides = push_button(
            "Export as slides…", tip="The whole tour as a PDF, a slide a step.", role="link"
        )
        self.leave = push_button("Leave the tour", tip="Go back to your own view (Esc)", role="link")
        self.progress.setAccessibleName("Progress through the tour")
        for button in (self.back, self.next, self.slides, self.leave):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the canvas
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setWidget(
            framed(in_a_column(self.title, self.words, self.legend, None, spacing=10, margins=0))
        )
        place = in_a_row(self.count, self.progress, grows=self.progress)
        ways_on = in_a_row(self.back, self.next, grows=self.next), in_a_row(self.slides, None, self.leave)
        margins = _MARGIN, 6, _MARGIN, 10
        self.setLayout(in_a_column(place, scroller, *ways_on, grows=scroller, spacing=10, margins=margins))
        self.setMinimumWidth(_WIDTH)

    def show_step(self, number: int, title: str, words: str) -> None:
        self.count.setText(f"Step {number + 1} of {LESSONS}")
        self.progress.show_fraction((number + 1) / LESSONS)
        self.title.setText(title)
        self.words.setText(words)
        self.back.setEnabled(number > 0)
        self.next.setText("Next" if number < LESSONS - 1 else "On to the inspector")

    @guarded
    def sizeHint(self) -> QSize:
        return QSize(_WIDTH, 500)

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.pressed.emit(event)
