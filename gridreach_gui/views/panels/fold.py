"""One line of a panel, behind which more is folded away."""

from collections.abc import Collection

from PySide6.QtCore import QSettings, QSize, Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.core.workspace import Workspace
from gridreach_gui.views.widgets import framed, in_a_column


class Fold(QWidget):
    """Each view remembers whether the user left it open. Its contents go in `column`."""

    toggled = Signal()

    def __init__(
        self,
        name: str,
        workspace: Workspace,
        appearance: Appearance,
        settings: QSettings,
        open_at_first_in: Collection[str] = (),
    ) -> None:
        super().__init__()
        self._name, self._open_at_first_in = name, open_at_first_in
        self._workspace, self._appearance, self._settings = workspace, appearance, settings
        self._view = ""
        self.line = QToolButton()
        self.line.setCheckable(True)
        self.line.setProperty("role", "fold")
        self.line.setIconSize(QSize(16, 16))
        self.line.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.line.clicked.connect(self._choose)
        self.column = in_a_column(margins=0)
        self._body = framed(self.column)
        self.setLayout(in_a_column(self.line, self._body, spacing=4, margins=0))
        workspace.on_change(self._follow_view)

    @property
    def is_open(self) -> bool:
        return self.line.isChecked()

    def _choose(self, is_open: bool) -> None:
        self._settings.setValue(f"folds/{self._view}/{self._name}", is_open)
        self._show(is_open)

    def _follow_view(self) -> None:
        if (view := self._workspace.current.view) != self._view:
            self._view, at_first = view, view in self._open_at_first_in
            self._show(bool(self._settings.value(f"folds/{view}/{self._name}", at_first, bool)))

    def _show(self, is_open: bool) -> None:
        self.line.setChecked(is_open)
        self._appearance.set_icon(self.line, "unfolded" if is_open else "folded")
        self._body.setVisible(is_open)
        self.toggled.emit()
