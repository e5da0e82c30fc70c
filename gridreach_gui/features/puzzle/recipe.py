"""A form for a generator's kind, size, seed and options, made from the registry."""

import secrets

from PySide6.QtWidgets import QBoxLayout, QCheckBox, QDoubleSpinBox, QPushButton, QSpinBox

from engine.generators import KINDS, SEED, Option
from engine.puzzles.booklets import Recipe
from gridreach_gui.views.export.preview import SideForm
from gridreach_gui.views.widgets import check_box, choice_box, in_a_row, on_edit, plain_label, push_button

Field = QCheckBox | QSpinBox | QDoubleSpinBox


def number_field(option: Option) -> QSpinBox:
    field = QSpinBox(minimum=option.minimum, maximum=option.maximum)
    field.setToolTip(option.summary)
    field.setValue(int(option.default))
    field.setAccessibleName(option.name.capitalize())
    return field


def seed_fields() -> tuple[QSpinBox, QPushButton]:
    """A seed, and a button that draws another."""
    seed = number_field(SEED._replace(maximum=2**31 - 1))
    return seed, push_button("&Another", lambda: seed.setValue(secrets.randbelow(1_000_000)))


def size_fields(usual: int, most: int, which: str = "") -> tuple[QSpinBox, QSpinBox, QBoxLayout]:
    """A width, a height, and the row that holds them."""
    columns, rows = (
        number_field(Option(which + side, "In cells", int, usual, 1, most)) for side in ("width", "height")
    )
    return columns, rows, in_a_row(columns, plain_label("×"), rows, grows=(columns, rows))


class RecipeForm(SideForm):
    def __init__(self, largest_side: int, kind: str = "puzzle") -> None:
        super().__init__()
        self.kind = choice_box("Kind", list(KINDS), kind)
        self._summary = plain_label(role="muted", wrap=True)
        self.columns, self.rows, size = size_fields(20, largest_side)
        self.seed, self.shuffle = seed_fields()
        self.form.addRow("&Kind", self.kind)
        self.form.addRow(self._summary)
        self.form.addRow("Size", size)
        self.form.addRow("Seed", in_a_row(self.seed, self.shuffle, grows=self.seed))
        self.fields = {name: self._add_fields(one.options) for name, one in KINDS.items()}
        on_edit(self.changed, self.columns, self.rows, self.seed)
        self.kind.currentIndexChanged.connect(self._show_kind)
        self._show_kind()

    def recipe(self) -> Recipe:
        kind = self.kind.currentText()
        options = {
            name: field.isChecked() if isinstance(field, QCheckBox) else field.value()
            for name, field in self.fields[kind].items()
        }
        return Recipe(kind, self.columns.value(), self.rows.value(), self.seed.value(), options)

    def _add_fields(self, options: tuple[Option, ...]) -> dict[str, Field]:
        fields = {option.name: _field(option) for option in options}
        for name, field in fields.items():
            on_edit(self.changed, field)
            self.form.addRow(name.capitalize().replace("_", "-"), field)
        return fields

    def _show_kind(self) -> None:
        chosen = self.kind.currentText()
        self._summary.setText(f"{KINDS[chosen].summary}.")
        for widget in (self.seed, self.shuffle):
            widget.setEnabled(KINDS[chosen].seeded)
        for kind, fields in self.fields.items():
            for field in fields.values():
                self.form.setRowVisible(field, kind == chosen)
        self.changed.emit()


def _field(option: Option) -> Field:
    if option.type is int:
        return number_field(option)
    if option.type is bool:
        return check_box("", bool(option.default), option.summary)
    field = QDoubleSpinBox(decimals=3, singleStep=0.05, minimum=option.minimum, maximum=option.maximum)
    field.setValue(option.default)
    field.setToolTip(option.summary)
    return field
