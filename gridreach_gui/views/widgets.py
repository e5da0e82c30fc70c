"""Making and arranging widgets. Text from outside goes through `plain_…`, so that it is never markup."""

import html
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import shiboken6
from PySide6.QtCore import Qt, QTimer, SignalInstance
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QGridLayout,
    QLabel,
    QLayout,
    QProgressBar,
    QPushButton,
    QToolButton,
    QWidget,
)

from engine.runtime.monitor import Monitor
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.latest import Latest

Part = QWidget | QLayout | None  # None is empty room
Margins = int | tuple[int, int, int, int] | None  # left, top, right and bottom, or else the style's own


def in_a_row(
    *parts: Part, grows: Part | tuple[Part, ...] = (), spacing: int = -1, margins: Margins = None
) -> QBoxLayout:
    """Spare room goes to what `grows`, or if that is hidden, to the empty room."""
    line = QBoxLayout(QBoxLayout.Direction.LeftToRight)
    growing = grows if isinstance(grows, tuple) else (grows,)
    line.setSpacing(spacing)
    if margins is not None:
        line.setContentsMargins(*(margins,) * 4 if isinstance(margins, int) else margins)
    for part in parts:
        if part is None:
            line.addStretch(int(bool(growing)))
        elif isinstance(part, QLayout):
            line.addLayout(part, 100 * (part in growing))
        else:
            line.addWidget(part, 100 * (part in growing))
    return line


def in_a_column(
    *parts: Part, grows: Part | tuple[Part, ...] = (), spacing: int = -1, margins: Margins = None
) -> QBoxLayout:
    line = in_a_row(*parts, grows=grows, spacing=spacing, margins=margins)
    line.setDirection(QBoxLayout.Direction.TopToBottom)
    return line


def in_pairs(*widgets: QWidget) -> QGridLayout:
    table = QGridLayout()
    for place, widget in enumerate(widgets):
        table.addWidget(widget, *divmod(place, 2))
    return table


def framed(layout: QLayout, role: str = "") -> QFrame:
    """A layout as one widget. The style sheet's role "card" gives it a border."""
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def push_button(
    text: str, run: Callable[[], object] | None = None, tip: str = "", role: str = ""
) -> QPushButton:
    """Enter in a dialog does not press it. `role` is one of the style sheet's: primary, link."""
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tip)
    button.setProperty("role", role)
    if run:
        button.clicked.connect(run)
    return button


def icon_button(appearance: Appearance, icon: str, name: str) -> QToolButton:
    button = QToolButton()
    button.setToolTip(name)
    button.setAccessibleName(name)
    appearance.set_icon(button, icon)
    return button


def check_box(text: str, checked: bool = False, tip: str = "") -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    box.setToolTip(tip)
    return box


def choice_box(name: str, entries: Mapping[str, str] | Sequence[object], current: object = None) -> QComboBox:
    """`name` is for a screen reader. A mapping gives each entry's data, and then its text."""
    box = QComboBox()
    box.setAccessibleName(name)
    for data, text in entries.items() if isinstance(entries, Mapping) else zip(entries, entries, strict=True):
        box.addItem(str(text), data)
    box.setCurrentIndex(max(box.findData(current), 0))
    return box


def on_edit(slot: Callable[[], object] | SignalInstance, *fields: QWidget) -> None:
    """Call `slot` whenever the value of one of these boxes, switches or lines changes."""
    for field in fields:
        signal = field.metaObject().userProperty().notifySignal().name()
        getattr(field, bytes(signal.data()).decode()).connect(slot)


def bring_forward(window: QWidget) -> None:
    window.show()
    window.raise_()
    window.activateWindow()


def enlarge(widget: QWidget, factor: float) -> None:
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    widget.setFont(font)


def application() -> QApplication:
    running = QApplication.instance()
    assert isinstance(running, QApplication)
    return running


def plain_label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """A label that shows `text` as it is. `role` is one of the style sheet's: muted, heading."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    label.setProperty("role", role)
    return label


def plain_tooltip(text: str) -> str:
    return f"<p style='white-space: pre'>{html.escape(text)}</p>"


def plain_caption(text: str) -> str:
    """`text` escaped for a tab, menu or button, where & marks a mnemonic and Tab starts the shortcut."""
    return " ".join(text.split()).replace("&", "&&")


def command_button(action: QAction, text: str = "", role: str = "") -> QPushButton:
    """A button that triggers `action`, and follows its tooltip and whether it is enabled."""
    button = push_button(text or action.text().replace("&", ""), action.trigger, action.toolTip(), role)
    button.setEnabled(action.isEnabled())
    action.changed.connect(partial(_copy_tip, action, button))
    action.enabledChanged.connect(button.setEnabled)
    return button


def command_switch(action: QAction, text: str) -> QCheckBox:
    """A check box for a command that is on or off."""
    switch = check_box(text, action.isChecked(), action.toolTip())
    switch.clicked.connect(action.trigger)
    action.toggled.connect(switch.setChecked)
    return switch


def _copy_tip(action: QAction, button: QPushButton) -> None:
    if shiboken6.isValid(button):
        button.setToolTip(action.toolTip())


def restyle(widget: QWidget, name: str, value: str) -> None:
    """Change a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class ThinProgress(QProgressBar):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "thin")
        self.setTextVisible(False)
        self.setAccessibleName("Progress")
        self._poll = QTimer(self, interval=100)
        self._poll.timeout.connect(self._show_job)

    def follow(self, latest: Latest, stage: QLabel) -> None:
        """Until it is hidden, show how far the job has come, and name its stage in the label."""
        self._followed = latest, stage
        self.show()
        self._poll.start()
        self._show_job()

    def _show_job(self) -> None:
        latest, stage = self._followed
        if self.isHidden():
            self._poll.stop()
            return
        progress = (latest.job.monitor if latest.job else Monitor()).progress()
        stage.setText(f"{progress.stage or 'Starting'}…")
        self.show_fraction(progress.fraction)

    def show_fraction(self, fraction: float | None) -> None:
        self.setUpdatesEnabled(False)  # or setValue paints the whole window before it returns
        self.setMaximum(0 if fraction is None else 1000)
        self.setValue(int(1000 * (fraction or 0)))
        self.setUpdatesEnabled(True)
