"""The palette of tools down the left, and the bar of commands, tool options and views along the top."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QSizePolicy, QToolBar, QToolButton

from gridreach_gui.core.commands import Commands
from gridreach_gui.core.keys import native_words
from gridreach_gui.model.patterns import MAZES, OUTLINES, PATTERNS
from gridreach_gui.model.views import VIEWS
from gridreach_gui.tools.base import Tool, ToolContext
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.views.widgets import choice_box, framed, in_a_row, plain_label


def install_options(commands: Commands, options: ToolContext) -> None:
    """The head of the Tools menu. The palette adds the tools themselves."""

    def toggle() -> None:
        options.diagonals = not options.diagonals
        options.preview_outdated.emit()

    commands.add(
        "diagonals",
        "Diagonals",
        toggle,
        menu="Tools",
        keys="D",
        icon="diagonals",
        tip="Let a drag towards a corner paint a diagonal.",
        checked=lambda: options.diagonals,
        keeps_gesture=True,
    )
    commands.separate("Tools")


def _titled_button(action: QAction) -> QToolButton:
    button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setDefaultAction(action)
    return button


class _Bar(QToolBar):
    def __init__(self, title: str, side: int) -> None:
        super().__init__(title)
        self.setObjectName(title)
        self.setMovable(False)
        self.setIconSize(QSize(side, side))
        self.toggleViewAction().setVisible(False)


class Palette(_Bar):
    def __init__(self, commands: Commands, tools: ToolBox) -> None:
        super().__init__("Tools", 24)
        self._commands = commands
        self._tools = tools
        tools.added.connect(self._add)
        commands.follow(tools.chosen)

    def _add(self, tool: Tool) -> None:
        if tool.icon:
            action = self._commands.add(
                f"tool-{tool.name}",
                tool.title,
                lambda: self._tools.choose(tool.name),
                menu="Tools",
                keys=tool.keys or (),
                icon=tool.icon,
                tip=tool.tip,
                checked=lambda: self._tools.current is tool,
            )
            if tool.name in ("rectangle", "source"):
                self.addSeparator()
            self.addAction(action)


class TopBar(_Bar):
    used = Signal()  # an option was picked, so the keys can go back to the canvas

    def __init__(self, commands: Commands, tools: ToolBox) -> None:
        super().__init__("Commands", 20)
        self._tools = tools
        for group in (("new", "open", "save"), ("undo", "redo"), ("zoom-out", "zoom-in", "fit")):
            self.addActions([commands[name] for name in group])
            self.addSeparator()
        diagonals = _titled_button(commands["diagonals"])
        self.outline = self._choice("Shape", {"": "Filled", **OUTLINES})
        self.pattern = self._choice("Pattern", PATTERNS | MAZES)
        widgets = {"diagonals": diagonals, "outline": self.outline, "pattern": self.pattern}
        self._options = {name: self.addWidget(widget) for name, widget in widgets.items()}
        self._tip = plain_label(role="muted")
        self._tip.setIndent(10)
        self._tip.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._tip.setMinimumWidth(1)  # cut short in a narrow window, not pushed off the bar
        self.addWidget(self._tip)
        views = [_titled_button(commands[f"view-{name}"]) for name in VIEWS]
        for button in views:
            button.setIconSize(self.iconSize())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.addWidget(framed(in_a_row(*views, spacing=2, margins=0)))
        tools.chosen.connect(self._refresh)
        tools.context.workspace.changed.connect(self._show_tip)

    def _choice(self, name: str, labels: dict[str, str]) -> QComboBox:
        box = choice_box(name, labels)
        box.setToolTip(name)
        box.currentIndexChanged.connect(self._choose)
        box.activated.connect(lambda: self.used.emit())
        return box

    def _choose(self) -> None:
        options = self._tools.context
        options.outline, options.pattern = self.outline.currentData(), self.pattern.currentData()
        self._refresh()

    def _refresh(self) -> None:
        tools = self._tools
        for name, action in self._options.items():
            action.setVisible(name in tools.current.options)
        self.pattern.setEnabled(not (tools.context.outline and "outline" in tools.current.options))
        self._show_tip()

    def _show_tip(self) -> None:
        tool = self._tools.current
        self._tip.setText(native_words(tool.maze_tip if tool.maze_tip and tool.shows_walls else tool.tip))
