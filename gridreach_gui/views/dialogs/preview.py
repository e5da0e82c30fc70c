"""A picture of one way to read a file."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QWidget

from gridreach_gui.core.appearance import Appearance
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.views.export.thumbnails import thumbnail
from gridreach_gui.views.widgets import in_a_row, plain_label

_SIDE = 300
_CLOSE_UP = 7  # cells either side of the middle
_LEGIBLE = 24  # cells a side, up to which the whole grid's arrows show


class ReadingPreview(QWidget):
    """A picture of the whole grid, with a close-up of its middle if it is large."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.whole, self.close_up = plain_label(role="muted", wrap=True), plain_label()
        self.setLayout(in_a_row(self.whole, self.close_up, margins=0))
        for picture in (self.whole, self.close_up):
            picture.setMinimumSize(_SIDE, _SIDE)
            picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.say("Reading…")

    def say(self, text: str) -> None:
        self.whole.setText(text)
        self.close_up.hide()

    def show_grid(self, document: Document) -> None:
        grid, theme = document.grid, self._appearance.theme
        part = boxes.grown((grid.width // 2, grid.height // 2) * 2, _CLOSE_UP, grid.bits)
        self.close_up.setVisible(max(grid.bits.shape) > _LEGIBLE)
        for label, box in ((self.whole, None), (self.close_up, part)):
            image = thumbnail(document, theme, _SIDE, _SIDE, self.devicePixelRatioF(), box)
            label.setPixmap(QPixmap.fromImage(image))

    def show_overlay(self, overlay: QImage, document: Document) -> None:
        """Show a picture with its reading over it, beside the grid that it gives."""
        theme, ratio = self._appearance.theme, self.devicePixelRatioF()
        self.whole.setPixmap(QPixmap.fromImage(overlay))
        self.close_up.setPixmap(QPixmap.fromImage(thumbnail(document, theme, _SIDE, _SIDE, ratio)))
        self.close_up.show()
