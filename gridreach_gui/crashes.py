"""On an exception that nothing expected, the work is put somewhere safe and the user is told."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal

from gridreach_gui.core.files.autosave import Autosave
from gridreach_gui.tools.box import ToolBox
from gridreach_gui.views.dialogs.prompts import DialogPrompts


class CrashGuard(QObject):
    """Takes the place of `sys.excepthook`."""

    _raised = Signal(str, str)

    def __init__(self, autosave: Autosave, tools: ToolBox, prompts: DialogPrompts) -> None:
        super().__init__(prompts)
        self._autosave = autosave
        self._tools = tools
        self._prompts = prompts
        self._showing = False
        self._last_report = ""
        # Queued, because the exception may come from the middle of a paint.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._catch

    def _catch(self, _kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
        report = "".join(traceback.format_exception(error))
        if report != self._last_report:
            print(report, file=sys.stderr)
        self._raised.emit(f"{type(error).__name__}: {error}"[:300], report)

    def _show(self, summary: str, report: str) -> None:
        safe = self._autosave.save_now()
        if self._showing or report == self._last_report:  # a fault in painting comes back with every frame
            self._prompts.say(f"Something went wrong again. {summary}")
            return
        self._showing, self._last_report = True, report
        self._tools.drop()
        kept = "Your work is still open" + (", and a recovery copy is on disk." if safe else ".")
        box = self._prompts.error(f"{summary}\n\n{kept} Save it soon.", "Something went wrong", report)
        box.finished.connect(self._dismissed)

    def _dismissed(self) -> None:
        self._showing = False
