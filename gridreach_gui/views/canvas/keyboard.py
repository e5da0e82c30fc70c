"""Working the canvas from the keys, through a cursor cell."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from engine.grid import Cell
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.tools.select import shift_selection
from gridreach_gui.views.canvas.camera import Camera
from gridreach_gui.views.canvas.fields import FieldKeys
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.layouts import LayoutKeys

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier

# The last four are the corners of the number pad.
STEP_OF_KEY: dict[int, Cell] = {
    _Key.Key_Right: (1, 0),
    _Key.Key_Down: (0, 1),
    _Key.Key_Left: (-1, 0),
    _Key.Key_Up: (0, -1),
    _Key.Key_Home: (-1, -1),
    _Key.Key_PageUp: (1, -1),
    _Key.Key_End: (-1, 1),
    _Key.Key_PageDown: (1, 1),
}
_LEAP = 10  # cells, with Ctrl

GESTURES = [
    ("Arrow keys", "Move the cursor cell; ten cells with Ctrl"),
    ("Home, End, PgUp, PgDn", "Move the cursor diagonally"),
    ("Shift+arrow keys", "Drag the tool from the cursor, until Shift is let go"),
    ("Enter", "Click the tool on the cursor cell"),
    ("Alt+arrow keys", "Move the selection, or else pan"),
    ("Esc", "Abandon the stroke, or else deselect"),
]

KeyHandler = Callable[[QKeyEvent], bool]


STEPPING_KEYS = _Key.Key_Left, _Key.Key_Right, _Key.Key_PageUp, _Key.Key_PageDown, _Key.Key_Home, _Key.Key_End


def steps_of_key(key: int, page: int) -> int:
    """How far one of STEPPING_KEYS moves through a sequence: a step, a `page` of them, or to an end."""
    return (-1, 1, -page, page, -(1 << 30), 1 << 30)[STEPPING_KEYS.index(key)]


class Keyboard(QObject):
    escaped = Signal()  # Esc was pressed, with no stroke or selection to drop

    def __init__(self, canvas: QWidget, camera: Camera, workspace: Workspace, tools: ToolBox) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._camera = camera
        self._workspace = workspace
        self._tools = tools
        self._handlers: dict[KeyHandler, set[int]] = {}
        self.cursor_shown = False
        self.dragging = False
        canvas.installEventFilter(self)
        FieldKeys(canvas)
        LayoutKeys(canvas)

    def send_to(self, handler: KeyHandler, keys: set[int]) -> None:
        """From now on, `handler` gets just these keys, ahead of shortcuts. It says if it used one."""
        self._handlers.pop(handler, None)
        if keys:
            self._handlers[handler] = keys
            self.cursor_shown = False
            self._canvas.setFocus()

    @guarded
    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._end_drag()
        if not isinstance(event, QKeyEvent):
            return False
        handlers = [handler for handler, keys in reversed(self._handlers.items()) if event.key() in keys]
        if event.type() == QEvent.Type.ShortcutOverride:
            claimed = bool(handlers) and not event.modifiers() & _Modifier.ControlModifier
            event.setAccepted(claimed)
            return claimed
        if event.type() == QEvent.Type.KeyRelease:
            if event.key() == _Key.Key_Shift:
                self._end_drag()
            return False
        return any(handler(event) for handler in handlers) or self._press(event)

    def _press(self, event: QKeyEvent) -> bool:
        tools = self._tools
        if step := STEP_OF_KEY.get(event.key()):
            reach = _LEAP if event.modifiers() & _Modifier.ControlModifier else 1
            dx, dy = step[0] * reach, step[1] * reach
            if event.modifiers() & _Modifier.AltModifier:
                self._shift(dx, dy)
            else:
                self._move_cursor(dx, dy, drag=bool(event.modifiers() & _Modifier.ShiftModifier))
        elif event.key() in (_Key.Key_Return, _Key.Key_Enter):
            self.cursor_shown = True
            tools.press(self._camera.cursor_pointer())
            tools.finish()
        elif event.key() == _Key.Key_Escape:
            self.dragging = False
            if tools.held:
                tools.cancel()
            elif self._workspace.current.selection:
                self._workspace.current.select(None)
            else:
                self.escaped.emit()
        else:
            return False
        return True

    def _move_cursor(self, dx: int, dy: int, drag: bool) -> None:
        document, tools = self._workspace.current, self._tools
        self.cursor_shown = True
        if not drag:
            self._end_drag()
        elif not (self.dragging and tools.held):
            self.dragging = True
            tools.press(self._camera.cursor_pointer())
        document.move_cursor((document.cursor[0] + dx, document.cursor[1] + dy))
        self._camera.reveal(*document.cursor)
        tools.move(self._camera.cursor_pointer())

    def _shift(self, dx: int, dy: int) -> None:
        self._tools.finish()
        if self._workspace.current.selection:
            shift_selection(self._tools.context, dx, dy)
        else:
            self._camera.pan(-60 * dx, -60 * dy)

    def _end_drag(self) -> None:
        if self.dragging:
            self.dragging = False
            self._tools.finish()
