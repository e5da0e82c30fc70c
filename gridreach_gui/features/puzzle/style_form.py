"""The Style tab of the dialogs that print puzzles."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QCheckBox, QColorDialog, QFormLayout, QLineEdit, QSpinBox, QWidget

from engine.puzzles import Settings
from engine.puzzles.settings import THICKEST, THINNEST
from gridreach_gui.views.dialogs.prompts import run_dialog
from gridreach_gui.views.widgets import check_box, push_button


class StyleForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._form = QFormLayout(self)
        self.openings = self._switch(
            "Open&ings at Start and Finish", "An end beside the outer wall becomes a gap in it."
        )
        self.fewer_arrows = self._switch(
            "&Fewer arrows", "Leave out the arrows that forbid nothing. The solutions stay the same."
        )
        self.lines = self._switch("&Lines, not walls", "Draw each arrow as a line between two dots.")
        self.thickness = QSpinBox(minimum=THINNEST, maximum=THICKEST, suffix="% of a cell")
        self.thickness.setValue(round(Settings.thickness))
        self.thickness.valueChanged.connect(self.changed)
        self._form.addRow("T&hickness", self.thickness)
        self.colour_button = push_button("Choose…", self._choose_colour)
        self.colour_button.setAccessibleName("Colour of the walls and arrows")
        self._form.addRow("&Colour", self.colour_button)
        self._set_colour(Settings.colour)
        self.has_caption, self.caption = self._words("Caption a&bove each puzzle", "{number}. {title}")
        self.caption.setToolTip("{number} and {title} stand for each puzzle's own.")
        self.has_instruction, self.instruction = self._words("Instructio&n below it", "The puzzle's rules")

    def applied_to(self, settings: Settings) -> Settings:
        caption = (self.caption.text() or None) if self.has_caption.isChecked() else ""
        return replace(
            settings,
            openings=self.openings.isChecked(),
            fewer_arrows=self.fewer_arrows.isChecked(),
            lines=self.lines.isChecked(),
            thickness=self.thickness.value(),
            colour=self._colour,
            captions=() if caption is None else (caption,),
            instruction=(self.instruction.text() or None) if self.has_instruction.isChecked() else "",
        )

    def _switch(self, text: str, tip: str = "") -> QCheckBox:
        switch = check_box(text, tip=tip)
        switch.toggled.connect(self.changed)
        self._form.addRow(switch)
        return switch

    def _words(self, label: str, usual: str) -> tuple[QCheckBox, QLineEdit]:
        """A text that can be switched off. Left empty, it is the usual one."""
        switch, field = self._switch(label), QLineEdit(placeholderText=usual)
        switch.setChecked(True)
        switch.toggled.connect(field.setEnabled)
        field.setAccessibleName(label.replace("&", ""))
        field.textChanged.connect(self.changed)
        self._form.addRow(field)
        return switch, field

    def _choose_colour(self) -> None:
        chooser = QColorDialog(QColor(self._colour), self)
        chooser.colorSelected.connect(lambda colour: self._set_colour(colour.name()))
        run_dialog(chooser)

    def _set_colour(self, colour: str) -> None:
        self._colour, swatch = colour, QPixmap(16, 16)
        swatch.fill(QColor(colour))
        self.colour_button.setIcon(QIcon(swatch))
        self.changed.emit()
