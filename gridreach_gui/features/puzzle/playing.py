"""Play mode. It has a window of its own, which covers the editor's path and overlays."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QPushButton

from engine.arrays import Array
from engine.grid import DX, DY, Cell, Grid
from engine.puzzles.design import needs_lines
from engine.puzzles.layout import MAX_SIDE
from engine.puzzles.outline import outline_of
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from engine.wording import counted
from gridreach_gui.core import kernels
from gridreach_gui.core.jobs import Job
from gridreach_gui.features.puzzle.board import Board
from gridreach_gui.views.canvas.keyboard import STEP_OF_KEY
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import check_box, in_a_row, plain_label, restyle

if TYPE_CHECKING:
    from engine.puzzles.play import Walk

_Key = Qt.Key
_DIRECTION_OF_STEP = {step: direction for direction, step in enumerate(zip(DX, DY, strict=True))}
_DIAGONAL_OF_KEY: dict[int, Cell] = {
    _Key.Key_Q: (-1, -1),
    _Key.Key_E: (1, -1),
    _Key.Key_Z: (-1, 1),
    _Key.Key_C: (1, 1),
}
_STEP_OF_DIGIT: dict[int, Cell] = {_Key.Key_1 + i: (i % 3 - 1, 1 - i // 3) for i in range(9) if i != 4}
_STEP_OF_KEY = STEP_OF_KEY | _DIAGONAL_OF_KEY | _STEP_OF_DIGIT

_WARNS = "play/warns"
_FRAME = QSize(0, 40)  # room for the title bar
_HELP = "Move with the arrow keys, or click a neighbouring cell. Click your trail to go back there."
_DIAGONAL_HELP = " Diagonals: Q, E, Z, C, or the number pad."


class PlayDialog(Dialog):
    def __init__(self, host: Host, walk: "Walk", has_diagonals: bool, outside: Array) -> None:
        super().__init__(host, " – ".join(filter(None, ["Play", walk.grid.title])), reject="Close")
        self._hints = 0
        self.walk = walk
        self.status = plain_label(role="verdict", wrap=True)
        self.board = Board(walk, has_diagonals, outside, host.appearance)
        warns = bool(host.settings.value(_WARNS, False, bool))
        self.warn_switch = check_box("Warn of a fatal turn at once (W)", warns)
        self.warn_switch.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.warn_switch.toggled.connect(self._switch_warning)
        heading = in_a_row(self.status, self.warn_switch, grows=self.status)
        advice = plain_label(_HELP + _DIAGONAL_HELP * has_diagonals, "muted", wrap=True)
        self.lay_out(heading, self.board, advice, grows=self.board)
        self._key_buttons: dict[int, QAbstractButton] = {_Key.Key_W: self.warn_switch}
        self.back_button = self._button("Step back (Backspace)", _Key.Key_Backspace, self._step_back)
        self.hint_button = self._button("Hint (H)", _Key.Key_H, self._ask_for_hint)
        self.restart_button = self._button("Restart (R)", _Key.Key_R, self._restart)
        self.reject_button.setDefault(False)
        self.reject_button.setAutoDefault(False)
        self.reject_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.board.clicked.connect(self._go_to)
        self.board.setFocus()
        self.resize(host.parent.size().boundedTo(host.parent.screen().availableSize() - _FRAME))
        self._refresh()

    def _button(self, text: str, key: int, run: Callable[[], None]) -> QPushButton:
        button = self.add_button(text, run, apart=True)
        button.setAutoDefault(False)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # or the arrow keys would move between buttons
        self._key_buttons[key] = button
        return button

    @guarded
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Undo):
            self._step_back()
        elif step := _STEP_OF_KEY.get(event.key()):
            self._step(step)
        elif button := self._key_buttons.get(event.key()):
            button.click()
        else:
            super().keyPressEvent(event)

    def _step(self, step: Cell) -> None:
        if self.walk.step(_DIRECTION_OF_STEP[step]):
            self._moved()
        else:
            self._refresh("No arrow leads that way.")

    def _go_to(self, x: int, y: int) -> None:
        trail = self.walk.trail
        step = x - self.walk.position[0], y - self.walk.position[1]
        if (x, y) in trail:
            while self.walk.position != (x, y):
                self.walk.step_back()
            self._moved()
        elif step in _DIRECTION_OF_STEP:
            self._step(step)

    def _step_back(self) -> None:
        self.walk.step_back()
        self._moved()

    def _restart(self) -> None:
        self.walk.restart()
        self._hints = 0
        self._moved()

    def _switch_warning(self, warns: bool) -> None:
        self.host.settings.setValue(_WARNS, warns)
        self._refresh()

    def _moved(self) -> None:
        self.latest.cancel()  # a hint on its way is for the cell that was left
        self.board.hint = None
        self._refresh()

    def _ask_for_hint(self) -> None:
        if self.board.hint is None:
            self.latest.start(self.walk.hint, self._show_hint, kernels=("bfs",))

    def _show_hint(self, cell: Cell | None) -> None:
        self._hints += 1
        self.board.hint = cell
        self._refresh("Go to the ringed cell.", is_hint=True)

    def _refresh(self, remark: str = "", is_hint: bool = False) -> None:
        walk = self.walk
        is_lost = self.board.shows_loss = walk.is_lost and (is_hint or self.warn_switch.isChecked())
        steps = counted(len(walk.trail) - 1, "step")
        if walk.is_won:
            message = f"You reached T in {steps}" + (
                f", with {counted(self._hints, 'hint')}." if self._hints else "."
            )
        elif (astray := walk.steps_astray()) is None:
            message = "T cannot be reached from S at all."
        elif is_lost:
            message = f"T can no longer be reached. Take back {counted(astray, 'step')}."
        else:
            message = remark or (
                f"{steps}." if len(walk.trail) > 1 else "Go from S to T, never against an arrow."
            )
        self.status.setText(message)
        restyle(self.status, "mood", "good" if walk.is_won else "bad" if is_lost else "")
        self.hint_button.setEnabled(not (walk.is_won or is_lost))
        for button in (self.back_button, self.restart_button):
            button.setEnabled(len(walk.trail) > 1)
        self.board.update()


def play(
    host: Host, make_grid: Callable[[Monitor], Grid], making: Sequence[str] = (), cost: Cost | None = None
) -> Job:
    """`make_grid` runs on a worker, uses the kernels in `making`, and gives a grid with both ends."""

    def prepare(monitor: Monitor) -> tuple["Walk", bool, Array]:
        from engine.puzzles.play import Walk

        grid = make_grid(monitor)
        assert grid.source
        assert grid.target
        outside = np.broadcast_to(False, grid.bits.shape)
        if max(grid.bits.shape) <= MAX_SIDE:  # a larger grid is never printed, and is slow to outline
            outside = outline_of(grid).outside
        return Walk(grid, grid.source, grid.target, monitor), needs_lines(grid), outside

    return host.jobs.start(
        prepare,
        lambda ready: PlayDialog(host, *ready).open(),
        kernels=("bfs", kernels.ANALYSIS, *making),
        cost=cost,
        title="Getting ready to play",
    )
