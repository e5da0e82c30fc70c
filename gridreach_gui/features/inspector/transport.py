"""Playback of a sequence of steps: back, play, forward, a slider and a speed, and each step's caption."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.views.canvas.keyboard import STEPPING_KEYS, steps_of_key
from gridreach_gui.views.manual.terms import LinkedLabel
from gridreach_gui.views.widgets import choice_box, enlarge, icon_button, in_a_row, plain_label

KEYS = {*STEPPING_KEYS, Qt.Key.Key_K}
_MILLISECONDS = {"Slow": 2500, "Steady": 900, "Fast": 200, "Fastest": 30}


def caption(role: str = "") -> LinkedLabel:
    """Always two lines high, so that the drawing above it does not move as its text changes."""
    label = LinkedLabel()
    label.setProperty("role", role)
    enlarge(label, 1 if role else 1.2)
    label.setFixedHeight(2 * label.fontMetrics().lineSpacing() + 4)
    return label


class Transport(QWidget):
    moved = Signal()

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._advance)
        self.back = self._button("step-back", "Step back (Left)", lambda: self.step(-1))
        self.play = self._button("play", "Play or pause (K)", lambda: self.set_playing(not self.playing))
        self.forward = self._button("step-forward", "Step forward (Right)", lambda: self.step(1))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName("Step")
        self.slider.valueChanged.connect(self._show_position)
        self.slider.actionTriggered.connect(lambda: self.set_playing(False))
        self._count = plain_label(role="muted")
        self._count.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.speed = choice_box("Speed", list(_MILLISECONDS))
        self.speed.currentTextChanged.connect(lambda name: self._timer.setInterval(_MILLISECONDS[name]))
        self.speed.setCurrentText("Steady")
        parts = self.back, self.play, self.forward, self.slider, self._count, self.speed
        self.setLayout(in_a_row(*parts, grows=self.slider, margins=0))

    @property
    def position(self) -> int:
        return self.slider.value()

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def load(self, steps: int, position: int = 0) -> None:
        """Show a new sequence of this many steps. With none, the controls are disabled."""
        self.set_playing(False)
        self.setEnabled(steps > 0)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(max(steps - 1, 0))
            self.slider.setValue(position)
        self._count.setMinimumWidth(self.fontMetrics().horizontalAdvance(f" {steps:,} of {steps:,} "))
        self._show_position()

    def step(self, steps: int) -> None:
        self.set_playing(False)
        self.slider.setValue(self.position + steps)

    def set_playing(self, playing: bool) -> None:
        self._timer.stop()
        if playing:
            if self.position == self.slider.maximum():
                self.slider.setValue(0)
            self._timer.start()
        self._appearance.set_icon(self.play, "pause" if playing else "play")

    def press(self, event: QKeyEvent) -> bool:
        """Act on one of KEYS. Returns whether it was one."""
        if event.key() not in KEYS or event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return False
        if event.key() == Qt.Key.Key_K:
            self.play.click()
        else:
            self.step(steps_of_key(event.key(), self.slider.pageStep()))
        return True

    def _advance(self) -> None:
        self.slider.setValue(self.position + 1)
        if self.position == self.slider.maximum():
            self.set_playing(False)

    def _show_position(self) -> None:
        self._count.setText(f"{self.position + 1:,} of {self.slider.maximum() + 1:,}" * self.isEnabled())
        self.moved.emit()

    def _button(self, icon: str, tip: str, run: Callable[[], None]) -> QToolButton:
        button = icon_button(self._appearance, icon, tip)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(lambda: run())
        return button
