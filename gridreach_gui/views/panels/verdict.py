"""The card that says yes or no, why, or what is being waited for."""

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QFrame

from engine.floor import is_wall
from engine.grid import Grid
from engine.wording import capitalised, counted
from gridreach_gui.core.commands import Commands
from gridreach_gui.core.deriver import Deriver
from gridreach_gui.core.solving.controller import Solving, State
from gridreach_gui.core.values.answer import REGIONS, REPAIR, SHORTEST, Regions
from gridreach_gui.core.values.gadgets import PLANES
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.layers.repair import RepairPreviewLayer
from gridreach_gui.layers.stack import LayerStack
from gridreach_gui.model.answer import Answer
from gridreach_gui.model.document import Document
from gridreach_gui.model.repair import Repair
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import (
    ThinProgress,
    command_button,
    in_a_column,
    in_a_row,
    plain_label,
    push_button,
    restyle,
)

_SIDE_MARGIN = 12
_COMPARED_UP_TO = 2**20  # cells; on a larger grid, a shortest path is found only on request
# Under "Solving…", the engine's own name for this stage would read like a result.
_STAGE_WORDS = {"Proved separator": "Falling back to the proved separator, which is slow"}
_POINTING = QEvent.Type.Enter, QEvent.Type.FocusIn
_LEAVING = QEvent.Type.Leave, QEvent.Type.FocusOut, QEvent.Type.Hide


class VerdictCard(QFrame):
    def __init__(
        self, workspace: Workspace, solving: Solving, deriver: Deriver, commands: Commands, layers: LayerStack
    ) -> None:
        super().__init__()
        self._workspace = workspace
        self._solving = solving
        self._deriver = deriver
        self._layers = layers
        self._preview = RepairPreviewLayer()
        layers.add(self._preview)
        self.setProperty("role", "card")
        self.headline = plain_label(role="verdict")
        self.reason = plain_label(wrap=True)
        self.outside_bound = plain_label(role="warning", wrap=True)
        self.progress = ThinProgress()
        self.repair = command_button(commands["repair"])
        self.repair.installEventFilter(self)
        self.solve = command_button(commands["solve"], role="primary")
        self.cancel = command_button(commands["cancel"], role="link")
        self._stands_in = self._compares = False
        tip = "<p>Found by a plain breadth-first search, and not by the chosen engine.</p>"
        self.shortest, self.comparison = push_button("", self._toggle_shortest, tip, "link"), plain_label()
        first_line = in_a_row(self.headline, self.cancel, grows=self.headline)
        last_line = in_a_row(self.comparison, self.shortest, grows=self.comparison)
        parts = first_line, self.reason, self.progress, self.repair, self.solve, last_line, self.outside_bound
        self.setLayout(in_a_column(*parts, None, spacing=4, margins=(_SIDE_MARGIN, 8, _SIDE_MARGIN, 10)))
        self.ensurePolished()
        # Room for the button even when it is hidden, so that the panel holds still while answers change.
        self._usual_height = sum(part.sizeHint().height() for part in (self.headline, self.repair)) + 44
        self._poll = QTimer(self, interval=80)
        self._poll.timeout.connect(self.refresh)
        solving.changed.connect(self.refresh)
        deriver.changed.connect(self.refresh)
        workspace.on_change(self._want_shortest)
        self.refresh()

    def stand_in_for_buttons(self, stands_in: bool) -> None:
        """While the panel's Solve and Cancel are folded away, the card offers whichever is needed."""
        if stands_in != self._stands_in:
            self._stands_in = stands_in
            self.refresh()

    def _want_shortest(self) -> None:
        document = self._workspace.current
        compares = document.grid.bits.size <= _COMPARED_UP_TO and document.engine != "bfs"
        if compares != self._compares:
            self._compares = compares
            self._deriver.want(self, *[SHORTEST] * compares)

    def refresh(self) -> None:
        document, solving = self._workspace.current, self._solving
        answer, mood, repair = document.answer, "", self._deriver.current(REPAIR)
        if answer:
            mood = "good" if answer.result.reachable else "bad"
            headline = "Reachable" if answer.result.reachable else "Not reachable"
            reason = _reason(document.grid, answer, self._deriver.current(REGIONS))
        elif solving.state is State.UNASKED:
            missing = [end[0] for end in ("source", "target") if getattr(document.grid, end) is None]
            headline = f"Place {' and '.join(missing)}"
            reason = f"Press {missing[0].upper()}, then click a cell."
        elif solving.state is State.SOLVING:
            progress = solving.monitor.progress() if solving.monitor else None
            stage = progress.stage if progress and progress.stage else "Starting"
            headline, reason = "Solving…", _STAGE_WORDS.get(stage, capitalised(stage))
            self.progress.show_fraction(progress.fraction if progress else None)
        else:
            headline = "Not solved"
            reason = solving.why_halted or (
                "The grid has changed." if document.last_answer else "Press Solve."
            )
        if repair and repair.broken:
            reason += " No repair can keep to the floor."
        self.headline.setText(headline)
        problem = self._deriver.problem(*self._layers.needs(), PLANES)
        self.reason.setText(f"{reason} {problem}".strip())
        is_held_up = bool(problem) or solving.state in (State.WAITING, State.HALTED)
        self.solve.setVisible(self._stands_in and is_held_up)
        self.cancel.setVisible(self._stands_in and solving.pending)
        self.outside_bound.setText(answer.result.stats.get("outside_bound", "") if answer else "")
        self.outside_bound.setVisible(bool(self.outside_bound.text()))
        self._compare(answer)
        self.progress.setVisible(solving.pending)
        self.repair.setVisible(repair is not None)
        if repair:
            self.repair.setText(_offer(repair))
        self._fit()
        restyle(self, "mood", mood)
        restyle(self.headline, "mood", mood)
        if not solving.pending:
            self._poll.stop()
        elif not self._poll.isActive():
            self._poll.start()

    @guarded
    def eventFilter(self, _button: QObject, event: QEvent) -> bool:
        """The repair is shown while its button is pointed at, or has the focus."""
        if event.type() in _POINTING + _LEAVING:
            button = self.repair
            stays = button.isVisible() and (button.underMouse() or button.hasFocus())
            if self._preview.is_wanted != (wanted := event.type() in _POINTING or stays):
                self._preview.is_wanted = wanted
                self._layers.redraw()
        return False

    def _fit(self) -> None:
        """Make room for a warning, and for a reason of several lines."""
        width = self.width() - 2 * _SIDE_MARGIN
        more = max(self.reason.heightForWidth(width) - self.reason.fontMetrics().height(), 0)
        warning = self.outside_bound.heightForWidth(width) if self.outside_bound.text() else 0
        has_button = not (self.repair.isHidden() and self.solve.isHidden())
        self.setMinimumHeight(self._usual_height + warning + more * has_button)

    def _compare(self, answer: Answer | None) -> None:
        path = answer.result.path if answer else None
        steps = 0 if path is None else len(path) - 1
        route, is_shown = self._deriver.current(SHORTEST), steps > 0 and self._layers.is_shown("shortest")
        is_shortest = (route and route.steps == steps) or _is_plainly_shortest(self._workspace.current, steps)
        if is_shortest:
            text, offer = "No path is shorter.", ""
        elif route:
            text, offer = f"The shortest has {route.steps:,}.", "Show it"
        elif SHORTEST in self._deriver.wanted and not self._deriver.problem(SHORTEST):
            text, offer = "Looking for a shorter one…", ""
        else:
            text, offer = "A shorter one may exist.", "Look for one"
        self.comparison.setText(text)
        self.comparison.setVisible(steps > 0)
        self.shortest.setText("Hide shortest" if is_shown else offer)
        self.shortest.setVisible(steps > 0 and bool(self.shortest.text()))

    def _toggle_shortest(self) -> None:
        self._layers.show("shortest", not self._layers.is_shown("shortest"), VIEWS)


def _is_plainly_shortest(document: Document, steps: int) -> bool:
    """Whether a plain search found the path, or it would be a shortest one even if no arrow were missing."""
    if not (steps and (question := document.question)):
        return False
    dx, dy = (abs(end - start) for start, end in zip(question.source, question.target, strict=True))
    return (
        question.engine == "bfs" or steps == max(dx, dy) or (steps == dx + dy and not document.has_diagonals)
    )


def _reason(grid: Grid, answer: Answer, regions: Regions | None) -> str:
    if answer.result.path is not None:
        if not (steps := len(answer.result.path) - 1):
            return "s and t are the same cell."
        return f"A path of {counted(steps, 'arrow')} leads from s to t."
    s_on_wall, t_on_wall = (is_wall(grid, end) for end in (answer.question.source, answer.question.target))
    if s_on_wall and t_on_wall:
        return "s and t are on walls."
    if not regions:
        on_wall = "s" * s_on_wall + "t" * t_on_wall
        return f"{on_wall} is on a wall." if on_wall else "No path leads from s to t."
    reach = "reaches" if regions.reaching_count == 1 else "reach"
    of_s = "s is on a wall" if s_on_wall else f"s reaches {counted(regions.reached_count, 'cell')}"
    of_t = "t is on a wall" if t_on_wall else f"{regions.reaching_count:,} {reach} t"
    return f"{of_s}; {of_t}."


def _offer(repair: Repair) -> str:
    if repair.broken:
        return f"Break {counted(repair.broken, 'wall')}, change {counted(repair.links, 'link')}"
    if not repair.turned:
        return f"Add {counted(repair.added, 'link' if repair.is_two_way else 'arrow')} to connect"
    turn = f"Turn {counted(repair.turned, 'link')} round"
    return f"{turn}, add {repair.added:,}" if repair.added else f"{turn} to connect"
