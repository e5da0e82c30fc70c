"""A label of two lines, whatever it says, so that the drawing above it stays put."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


class Caption(QLabel):
    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", role)
        if not role:
            font = self.font()
            font.setPointSizeF(font.pointSizeF() * 1.2)
            self.setFont(font)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 4)
