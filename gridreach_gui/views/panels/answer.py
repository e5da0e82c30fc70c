"""The Answer panel: the ends and the verdict, and behind a fold the engine's controls and figures."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSettings, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLabel, QSpinBox, QVBoxLayout, QWidget

from engine.solvers import ENGINES
from engine.wording import byte_size, duration
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.solving.controller import Solving
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model.views import ALGORITHM
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.panels.ends import EndFields
from gridreach_gui.views.panels.fold import Fold
from gridreach_gui.views.panels.verdict import VerdictCard
from gridreach_gui.views.widgets import (
    choice_box,
    command_button,
    command_switch,
    in_a_column,
    in_a_row,
    on_edit,
    plain_label,
)

_BLOCK_ENGINES = ("gadget", "strict", "sweep")
_count = "{:,}".format

# By key of Result.stats: label, format, tooltip.
_FIGURES: dict[str, tuple[str, Callable[[Any], str], str]] = {
    "blocks": ("Blocks", _count, "Blocks in the partition"),
    "gadget_vertices": ("Gadget vertices", _count, "Vertices in the union of the gadgets"),
    "top_separator": ("First separator", _count, "Vertices at which the search first splits the graph"),
    "crossings": (
        "Crossed diagonals",
        _count,
        "Squares whose two diagonals cross. Many weaken the space bound.",
    ),
    "seconds": ("Time", duration, "Of the last solve. After an edit, only the touched blocks are rebuilt."),
    "workspace_bytes": ("Memory", byte_size, "Peak working memory, without the grid and the path"),
}
_SEPARATORS = (
    "<p>The first separator has {top_separator:,} of the vertices. On one branch of the recursion, the "
    "separators have at most {separator_vertices:,} in all, which is the number that the theorem bounds.</p>"
)


class Slot(QObject):
    """A place in the panel where features may put widgets."""

    shrank = Signal()  # one of its widgets was hidden

    def __init__(self, panel: QWidget) -> None:
        super().__init__(panel)
        self.column = QVBoxLayout()

    def add(self, widget: QWidget) -> None:
        self.column.addWidget(widget)
        widget.installEventFilter(self)

    @guarded
    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.HideToParent:
            self.column.invalidate()
            self.shrank.emit()
        return False


class AnswerPanel(QWidget):
    def __init__(
        self,
        workspace: Workspace,
        solving: Solving,
        deriver: Deriver,
        commands: Commands,
        layers: LayerStack,
        appearance: Appearance,
        settings: QSettings,
    ) -> None:
        super().__init__()
        self._workspace = workspace
        self._solving = solving
        self.slot, self.engine_slot = Slot(self), Slot(self)
        self.ends = EndFields(workspace)
        self.card = VerdictCard(workspace, solving, deriver, commands, layers)
        self.figures: dict[str, QLabel] = {}
        self.fold = Fold("engine", workspace, appearance, settings, open_at_first_in=[ALGORITHM])
        self.fold.line.setToolTip("The choice of engine, live solving, and what the last solve took.")
        for part in (self._settings(), self._buttons(commands), self._figures(), self.engine_slot.column):
            self.fold.column.addLayout(part)
        parts = self.ends, self.card, self.slot.column, self.fold, None
        self.setLayout(in_a_column(*parts, spacing=6, margins=(12, 6, 12, 6)))
        solving.changed.connect(self.refresh)
        self.fold.toggled.connect(self.refresh)
        self.refresh()

    @guarded
    def minimumSizeHint(self) -> QSize:
        """A dock does not ask how wrapped text grows, so the lowest part would be cut off."""
        least, layout = super().minimumSizeHint(), self.layout()
        return least.expandedTo(QSize(0, layout.minimumHeightForWidth(self.width()))) if layout else least

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def _buttons(self, commands: Commands) -> QBoxLayout:
        self.solve_button = command_button(commands["solve"], role="primary")
        self.cancel_button = command_button(commands["cancel"])
        self.live = command_switch(commands["live"], "Live")
        buttons = self.solve_button, self.cancel_button
        return in_a_row(*buttons, self.live, grows=buttons)

    def _settings(self) -> QBoxLayout:
        self.engine = choice_box("Engine", list(ENGINES))
        for index, entry in enumerate(ENGINES.values()):
            self.engine.setItemData(
                index, f"{entry.method}. Memory: {entry.memory}.", Qt.ItemDataRole.ToolTipRole
            )
        self.block_size = _BlockSize()
        on_edit(self._configure, self.engine, self.block_size)
        caption = plain_label("Block size", "muted")
        return in_a_row(self.engine, caption, self.block_size, grows=(self.engine, self.block_size))

    def _figures(self) -> QGridLayout:
        table = QGridLayout()
        table.setVerticalSpacing(0)
        for index, (key, (text, _, tip)) in enumerate(_FIGURES.items()):
            name, value = plain_label(text, "caption"), plain_label(role="heading")
            value.setObjectName(key)
            for offset, label in enumerate((name, value)):
                label.setToolTip(tip)
                table.addWidget(label, index // 3 * 3 + offset, index % 3)
            self.figures[key] = value
        table.setRowMinimumHeight(2, 5)
        for column, stretch in enumerate((4, 4, 3)):
            table.setColumnStretch(column, stretch)
        return table

    def _configure(self) -> None:
        self._workspace.current.configure(self.engine.currentText(), self.block_size.value() or None)

    def refresh(self) -> None:
        document, solving = self._workspace.current, self._solving
        self.setUpdatesEnabled(not solving.imminent)
        stats = document.answer.result.stats if document.answer else {}
        for key, (_, show, _) in _FIGURES.items():
            text = show(stats[key]) if key in stats else "–"
            self.figures[key].setText(f"{text}*" if key == "seconds" and stats.get("uncompiled") else text)
        tip = "Uncompiled, while the kernels compile" if stats.get("uncompiled") else _FIGURES["seconds"][2]
        self.figures["seconds"].setToolTip(tip)
        tip = _FIGURES["top_separator"][2]
        self.figures["top_separator"].setToolTip(
            _SEPARATORS.format(**stats) if "top_separator" in stats else tip
        )
        self.fold.line.setText("Engine" if self.fold.is_open else f"Engine: {document.engine}")
        self.card.stand_in_for_buttons(not self.fold.is_open)
        with QSignalBlocker(self.engine), QSignalBlocker(self.block_size):
            self.engine.setCurrentText(document.engine)
            self.engine.setToolTip(self.engine.currentData(Qt.ItemDataRole.ToolTipRole))
            self.block_size.setEnabled(document.engine in _BLOCK_ENGINES)
            if self.block_size.value() != (document.block_size or 0):
                self.block_size.setValue(document.block_size or 0)
            if document.block_size is None:
                self.block_size.show_automatic(stats.get("block_size", 0))


class _BlockSize(QSpinBox):
    """0 is automatic. Stepping starts from the size that the engine chose."""

    def __init__(self) -> None:
        super().__init__()
        self._automatic = 0
        self.setRange(0, 8192)
        self.setKeyboardTracking(False)
        self.setSpecialValueText("auto")
        self.setAccessibleName("Block size")
        self.setToolTip(
            "<p>A block's side, in edges; 0 lets the engine choose about N<sup>1/3</sup>. "
            "Larger blocks give fewer gadget vertices, but each takes longer to build.</p>"
        )

    def show_automatic(self, size: int) -> None:
        if size != self._automatic and not self.lineEdit().isModified():  # or what is typed would be wiped
            self._automatic = size
            self.setSpecialValueText(f"auto ({size})" if size else "auto")

    @guarded
    def stepEnabled(self) -> QSpinBox.StepEnabled:  # type: ignore[name-defined]
        return super().stepEnabled() | self.StepEnabledFlag.StepDownEnabled

    @guarded
    def stepBy(self, steps: int) -> None:
        self.setValue((self.value() or self._automatic) + steps)
