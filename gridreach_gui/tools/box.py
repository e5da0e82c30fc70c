"""All the tools, the chosen one (which is "in hand"), and the gesture in progress."""

from PySide6.QtCore import QObject, Signal

from gridreach_gui.core.editor import Editor
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.tools.base import Pointer, Tool, ToolContext
from gridreach_gui.tools.grips import end_in_reach, on_grip


class ToolBox(QObject):
    """The mouse and the keyboard both work the tools through this."""

    added = Signal(object)
    chosen = Signal()  # another tool is in hand, or an option changed
    moved = Signal()  # the preview may look different

    def __init__(self, workspace: Workspace, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self.context = ToolContext(workspace, editor)
        self._tools: dict[str, Tool] = {}
        self.current = Tool(self.context)
        self.held: Tool | None = None  # the tool in mid-gesture
        self.pointer: Pointer | None = None
        self.gripped: str | None = None  # the end whose grip is on show
        self._pressed: Pointer | None = None
        workspace.settling.connect(self.finish)
        self.context.preview_outdated.connect(self._hover_again)

    def __getitem__(self, name: str) -> Tool:
        return self._tools[name]

    def add(self, tool: Tool) -> None:
        """A tool with an icon gets a button and a menu entry; one without is chosen only by name."""
        self._tools[tool.name] = tool
        self.added.emit(tool)

    def choose(self, name: str) -> None:
        self.finish()
        if self[name] is not self.current:
            previous, self.current = self.current, self[name]
            previous.deactivate()
            self.current.activate()
        self.chosen.emit()
        self._hover_again()

    def tool_for(self, pointer: Pointer) -> Tool:
        """The tool that a press here would go to."""
        if pointer.secondary:
            return self["eraser"] if self.current.right_erases else self.current
        if pointer.by_keys:
            return self.current
        if self.gripped and pointer.gripping:
            return self[self.gripped]
        if self.current.yields_to_ends and (end := pointer.end_under(self.current.document)):
            return self[end]
        name = self.current.stand_in(pointer, pointer)
        return self[name] if name else self.current

    def move(self, pointer: Pointer | None) -> None:
        if self.held is None:
            self.pointer = pointer and self._with_grip(pointer)
            if pointer:
                self.current.hover(pointer)
        elif pointer:
            self.pointer = pointer
            if self._pressed and (name := self.held.stand_in(self._pressed, pointer)):
                self.held.cancel()
                self.held = self[name]
                self.held.press(self._pressed)
            self.held.drag(pointer)
        self.moved.emit()

    def press(self, pointer: Pointer) -> None:
        self.finish()
        pointer = self.pointer = self._pressed = self._with_grip(pointer)
        self.held, self.gripped = self.tool_for(pointer), None
        self.held.press(pointer)
        self.moved.emit()

    def finish(self) -> None:
        """End the gesture, if there is one, and keep what it did."""
        tool, self.held = self.held, None
        if tool and (pointer := self.pointer):
            self.pointer = pointer._replace(secondary=False)
            tool.release(pointer)  # last, since a tool that waits lets the pointer move or leave
            self.moved.emit()

    def cancel(self) -> None:
        tool, self.held = self.held, None
        if tool:
            tool.cancel()
            self.moved.emit()

    def drop(self) -> None:
        """After an exception: end the gesture without the tool's help, and keep what it did."""
        self.held = None
        self.current.document.end_step()

    def _with_grip(self, pointer: Pointer) -> Pointer:
        document, needless = self.current.document, pointer.by_keys or self.current.yields_to_ends
        self.gripped = None if needless else end_in_reach(document, pointer, self.gripped)
        return pointer._replace(gripping=bool(self.gripped and on_grip(document, pointer, self.gripped)))

    def _hover_again(self) -> None:
        if not self.held:
            self.move(self.pointer)
