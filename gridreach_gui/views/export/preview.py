"""A dialog's preview, which a worker draws, and the form beside it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QFormLayout, QWidget

from engine.errors import GridError
from engine.runtime.monitor import Monitor
from engine.wording import sentence
from gridreach_gui.core.appearance import Appearance
from gridreach_gui.model.progress import watched
from gridreach_gui.views.dialogs.base import Dialog
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.widgets import in_a_column, in_a_row, plain_label, restyle

_PADDING = 10


class Previewed(NamedTuple):
    image: QImage
    remark: str
    is_warning: bool = False


class SideForm(QWidget):
    """A form that stands beside a preview."""

    changed = Signal()

    def __init__(self, width: int = 290) -> None:
        super().__init__()
        self.setFixedWidth(width)
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)

    def beside(self, preview: QWidget) -> QBoxLayout:
        row = in_a_row(self, preview, grows=preview, spacing=16)
        row.setAlignment(self, Qt.AlignmentFlag.AlignTop)
        return row


class LivePreview(QWidget):
    """The picture of the newest request, above a remark. `kernels` are those that the requests call."""

    def __init__(self, dialog: Dialog, kernels: Sequence[str], width: int, height: int) -> None:
        super().__init__()
        self._latest, self._kernels = dialog.latest, kernels
        self.picture = _FittedImage(dialog.host.appearance)
        self.picture.setMinimumSize(width + 2 * _PADDING, height + 2 * _PADDING)
        self.remark = plain_label("Working…", "muted", wrap=True)
        self.remark.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.remark.setFixedHeight(2 * self.remark.fontMetrics().lineSpacing() + 4)
        self.column = in_a_column(self.picture, self.remark, grows=self.picture, margins=0)
        self.setLayout(self.column)

    def request(self, draw: Callable[[Monitor], Previewed]) -> None:
        self.picture.is_stale = True
        self.picture.update()
        self._latest.start(watched(draw), self._show, kernels=self._kernels, failed=self._fail)

    def _show(self, previewed: Previewed) -> None:
        self.picture.show_image(previewed.image)
        self.remark.setText(previewed.remark)
        restyle(self.remark, "role", "warning" if previewed.is_warning else "muted")

    def _fail(self, error: GridError) -> None:
        self._show(Previewed(QImage(), sentence(str(error))))


class _FittedImage(QWidget):
    """An image, shrunk if it does not fit, and faint while a newer one is on its way."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.setAccessibleName("Preview")
        self.show_image(QImage())

    def show_image(self, image: QImage) -> None:
        self.image, self._fitted, self.is_stale = image, QImage(), False
        self.update()

    @guarded
    def paintEvent(self, _event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        room = ((self.size() - QSize(2 * _PADDING, 2 * _PADDING)) * ratio).boundedTo(self.image.size())
        size = self.image.size().scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._appearance.theme.backdrop))
            if self.image.isNull():
                return
            if self._fitted.size() != size:  # a painter's own smoothing would drop thin lines
                self._fitted = self.image.scaled(size, mode=Qt.TransformationMode.SmoothTransformation)
            place = QRectF(0, 0, size.width() / ratio, size.height() / ratio)
            place.moveCenter(QRectF(self.rect()).center())
            painter.setOpacity(0.5 if self.is_stale else 1)
            painter.drawImage(place.toRect(), self._fitted)
