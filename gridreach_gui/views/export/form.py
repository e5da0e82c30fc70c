"""The export dialog's choices. Those about the look are remembered for the next figure."""

from collections.abc import Sequence

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit, QSpinBox

from gridreach_gui.graphics.greyscale import greyscale
from gridreach_gui.graphics.pictures import FIGURE_FILTERS
from gridreach_gui.graphics.theme import DARK, LIGHT, Theme
from gridreach_gui.views.export.page import PIXELS_A_CM, WIDTHS_CM, Layout
from gridreach_gui.views.export.preview import SideForm
from gridreach_gui.views.export.subject import Subject
from gridreach_gui.views.widgets import check_box, choice_box, framed, in_a_row, on_edit, plain_label

_SIZES = {  # a title, and the width and height in centimetres
    "automatic": ("Automatic", 0.0, 0.0),
    "column": ("One column, 8.5 cm", 8.5, 0.0),
    "page": ("Page width, 16 cm", 16.0, 0.0),
    "slide": ("Slide, 16:9", 33.867, 19.05),
    "custom": ("Another width", 0.0, 0.0),
}
_FORMATS = {suffix: title for title, (suffix,) in FIGURE_FILTERS}
_COLOURS = {"light": "Light", "dark": "Dark", "greyscale": "Greyscale"}


class ExportForm(SideForm):
    def __init__(self, subjects: Sequence[Subject], settings: QSettings) -> None:
        super().__init__(width=250)
        self._subjects, self._settings = subjects, settings
        self.what = choice_box("What", [subject.name for subject in subjects])
        self.format = choice_box("Format", _FORMATS, settings.value("export/format"))
        sizes = {name: title for name, (title, _, _) in _SIZES.items()}
        self.sizes = choice_box("Size", sizes, settings.value("export/size"))
        self.colours = choice_box("Colours", _COLOURS, settings.value("export/colours"))
        self.centimetres = QDoubleSpinBox(suffix=" cm", decimals=1, singleStep=0.5)
        self.centimetres.setRange(*WIDTHS_CM)
        centimetres = settings.value("export/centimetres", 12.0, float)
        self.centimetres.setValue(centimetres if isinstance(centimetres, float) else 12.0)
        self.first, self.last = QSpinBox(minimum=1), QSpinBox(minimum=1)
        for field, name in ((self.first, "First step"), (self.last, "Last step")):
            field.setAccessibleName(name)
            field.setKeyboardTracking(False)  # a half-typed number would drag the other along
        self.legend = check_box("&Legend", bool(settings.value("export/legend", True, bool)))
        self.coordinates = check_box("Coo&rdinates", bool(settings.value("export/coordinates", False, bool)))
        self.captions = check_box("Se&ntence", bool(settings.value("export/sentence", True, bool)))
        self.caption = QLineEdit(placeholderText="Under the figure")
        self._lists = {"format": self.format, "size": self.sizes, "colours": self.colours}
        self._switches = {"legend": self.legend, "coordinates": self.coordinates, "sentence": self.captions}
        self._lay_out()
        self._follow_subject()
        self.what.currentIndexChanged.connect(self._follow_subject)
        self.sizes.currentIndexChanged.connect(self._show_rows)
        self.first.valueChanged.connect(lambda step: self.last.setValue(max(step, self.last.value())))
        self.last.valueChanged.connect(lambda step: self.first.setValue(min(step, self.first.value())))
        on_edit(self.changed, self.what, *self._lists.values(), *self._switches.values())
        on_edit(self.changed, self.centimetres, self.first, self.last, self.caption)

    @property
    def subject(self) -> Subject:
        return self._subjects[self.what.currentIndex()]

    @property
    def suffix(self) -> str:
        return ".pdf" if self.subject.steps else str(self.format.currentData())

    @property
    def steps(self) -> range:
        return range(self.first.value() - 1, self.last.value())

    @property
    def theme(self) -> Theme:
        return {"light": LIGHT, "dark": DARK, "greyscale": greyscale(LIGHT)}[self.colours.currentData()]

    @property
    def page_layout(self) -> Layout:
        _, width, height = _SIZES[size := self.sizes.currentData()]
        return Layout(
            round((self.centimetres.value() if size == "custom" else width) * PIXELS_A_CM),
            round(height * PIXELS_A_CM),
            self.legend.isChecked(),
            self.coordinates.isChecked(),
            self.captions.isChecked(),
            self.caption.text(),
        )

    def remember(self) -> None:
        for name, choice in self._lists.items():
            self._settings.setValue(f"export/{name}", choice.currentData())
        for name, switch in self._switches.items():
            self._settings.setValue(f"export/{name}", switch.isChecked())
        self._settings.setValue("export/centimetres", self.centimetres.value())

    def _lay_out(self) -> None:
        steps = in_a_row(self.first, plain_label("to"), self.last, grows=(self.first, self.last), margins=0)
        self._range, self._only_pdf = framed(steps), plain_label("PDF, a page a step")
        self._range.setFocusProxy(self.first)
        for label, field in (
            ("&What", self.what),
            ("S&teps", self._range),
            ("&Format", self.format),
            ("Format", self._only_pdf),
            ("&Size", self.sizes),
            ("W&idth", self.centimetres),
            ("C&olours", self.colours),
            ("&Caption", self.caption),
            *(("", switch) for switch in self._switches.values()),
        ):
            self.form.addRow(label, field)

    def _follow_subject(self) -> None:
        for field in (self.last, self.first):
            field.setMaximum(max(self.subject.steps, 1))
        self.first.setValue(1)
        self.last.setValue(self.subject.steps)
        self._show_rows()

    def _show_rows(self) -> None:
        subject = self.subject
        for field, shown in (
            (self._range, subject.steps),
            (self._only_pdf, subject.steps),
            (self.format, not subject.steps),
            (self.centimetres, self.sizes.currentData() == "custom"),
            (self.coordinates, subject.has_coordinates),
            (self.captions, subject.has_captions),
        ):
            self.form.setRowVisible(field, bool(shown))
