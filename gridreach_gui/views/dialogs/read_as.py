"""Read as…: giving each of a file's symbols a meaning, with a preview."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QFontDatabase, QImage
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QSlider,
    QSpinBox,
    QWidget,
)

from engine.errors import GridError
from engine.formats.codings import CODINGS, SUMS
from engine.formats.limits import MAX_CELLS
from engine.formats.options import USUAL_THRESHOLD
from engine.formats.reading import AmbiguousInput, Reading, Symbol
from engine.runtime.monitor import Monitor
from engine.wording import counted
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.model.document import Document
from gridreach_gui.model.loading import document_of
from gridreach_gui.model.messages import message_of
from gridreach_gui.model.parsing import parse_file
from gridreach_gui.model.trial_reading import try_reading
from gridreach_gui.views.dialogs.base import Dialog, Host
from gridreach_gui.views.dialogs.overlay import OVERLAY_SIDE, overlay_of
from gridreach_gui.views.dialogs.preview import ReadingPreview
from gridreach_gui.views.widgets import check_box, choice_box, in_a_column, in_a_row, plain_label, push_button

Options = dict[str, Any]

# The choices under Read as that are not flow codings.
_SYMBOLS, _EDGES, _WALL_SUMS = "symbols", "edges", "wall sums"
_MEANINGS = {
    _SYMBOLS: "Walls, floor and arrows",
    _WALL_SUMS: "Sums of each cell's walls",
    **{key: f"Flow directions, {coding.label()}" for key, coding in CODINGS.items()},
    SUMS.key: "Sums of arrows, as gridreach saves them",
}
_USUAL_WALL_BITS = "N=1,E=2,S=4,W=8"
_OF_THE_TABLE = ("layer", "columns", "blank_rows")  # options that say which cells, whatever they mean
_OWN_ARROWS = "arrows"
_PICTURE_ROLES = {"wall": "Wall, or no data", "floor": "Floor", "start": "Start (s)", "goal": "Goal (t)"}
_ROLES = {
    **_PICTURE_ROLES,  # a pixel has no arrows, so a picture has only these
    "stop": "No way out",
    **{"N": "↑ North", "NE": "↗ North-east", "E": "→ East", "SE": "↘ South-east"},
    **{"S": "↓ South", "SW": "↙ South-west", "W": "← West", "NW": "↖ North-west"},
}
_EDGE_WAYS = {"": "As the file says", "one-way": "Each is one arrow", "two-way": "Each goes both ways"}
_MOST_SYMBOLS = 60
_LIST_WIDTH = 340


class _Outcome(NamedTuple):
    result: Document | GridError
    reading: Reading
    overlay: QImage | None = None


class ThresholdRow(QWidget):
    """A slider for how strong a picture's ink must be to count as wall. `chosen` gets 0 for "as found"."""

    def __init__(self, chosen: Callable[[int], None]) -> None:
        super().__init__()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(1, 99)
        self.slider.setAccessibleName("Threshold")
        self.slider.setToolTip("How strong the ink must be to count as wall")
        self.as_found, self._value = push_button("As &found", lambda: chosen(0)), plain_label()
        self._value.setMinimumWidth(self.fontMetrics().horizontalAdvance("99% "))
        self.setFocusProxy(self.slider)
        more, fewer = plain_label("More wall", "muted"), plain_label("Less wall", "muted")
        self.setLayout(in_a_row(more, self.slider, fewer, self._value, self.as_found, margins=0))
        self.slider.valueChanged.connect(chosen)
        self.slider.valueChanged.connect(lambda value: self.show_value(value, is_given=True))

    def show_value(self, value: int, is_given: bool) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(value)
        self._value.setText(f"{value}%")
        self.as_found.setEnabled(is_given)


class SymbolList(QScrollArea):
    """Each symbol with its count, and a box in which to choose its role."""

    def __init__(self, chosen: Callable[[str, str], None]) -> None:
        super().__init__(widgetResizable=True)
        self._chosen = chosen
        self._listed: list[tuple[str, int]] = []
        self.boxes: dict[str, QComboBox] = {}
        self.setMinimumWidth(_LIST_WIDTH)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_symbols(self, symbols: list[Symbol], is_picture: bool) -> None:
        self.setVisible(bool(symbols))
        if (listed := [(symbol.text, symbol.cells) for symbol in symbols]) != self._listed:
            self._listed = listed
            self._build(symbols, _PICTURE_ROLES if is_picture else _ROLES)
        for symbol in symbols[:_MOST_SYMBOLS]:
            box = self.boxes[symbol.text]
            if symbol.role == _OWN_ARROWS and box.findData(_OWN_ARROWS) < 0:
                box.addItem("Its own arrows", _OWN_ARROWS)
            box.setCurrentIndex(box.findData(symbol.role))

    def _build(self, symbols: list[Symbol], roles: dict[str, str]) -> None:
        page, self.boxes = QWidget(), {}
        rows = QGridLayout(page)
        rows.setHorizontalSpacing(14)
        for column, heading in enumerate(("Symbol", "Cells", "Meaning")):
            rows.addWidget(plain_label(heading, "muted"), 0, column)
        for row, symbol in enumerate(symbols[:_MOST_SYMBOLS], 1):
            name = {"": "blank", "nan": "no data"}.get(symbol.text, symbol.text[:14])
            label = plain_label(name, "heading")
            if name == symbol.text:
                label.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
            box = choice_box(f"Meaning of {name}", roles)
            box.setPlaceholderText("Choose…")
            box.setMaxVisibleItems(len(_ROLES) + 1)
            box.activated.connect(partial(self._choose, symbol.text))
            rows.addWidget(label, row, 0)
            rows.addWidget(plain_label(f"{symbol.cells:,}"), row, 1, Qt.AlignmentFlag.AlignRight)
            rows.addWidget(box, row, 2)
            self.boxes[symbol.text] = box
        if len(symbols) > _MOST_SYMBOLS:
            rarer = plain_label(f"and {counted(len(symbols) - _MOST_SYMBOLS, 'rarer symbol')}", "muted")
            rows.addWidget(rarer, rows.rowCount(), 0, 1, 3)
        rows.setRowStretch(rows.rowCount(), 1)
        rows.setColumnStretch(2, 1)
        self.setWidget(page)

    def _choose(self, symbol: str, index: int) -> None:
        self._chosen(symbol, self.boxes[symbol].itemData(index))


class ReadAsDialog(Dialog):
    """Lets the user choose `options` for reading a file. Each change reads it again for the preview."""

    def __init__(self, host: Host, path: Path, options: Options, reason: str = "") -> None:
        super().__init__(host, "Read as", "Open")
        self._path, self.options = path, dict(options)
        self._symbols: list[Symbol] = []
        self._is_first = True
        self.meaning = choice_box("Read as", _MEANINGS)
        self.meaning.setMaxVisibleItems(len(CODINGS) + 5)
        self.edges = choice_box("Edges", _EDGE_WAYS, options.get("edges", ""))
        self.blank_rows = check_box("&Blank lines are rows", bool(options.get("blank_rows")))
        self.cell_size = self._number_field("cell_size", 9999, " pixels")
        self.columns = self._number_field("columns", MAX_CELLS)
        self.layer, self.wall_bits = QComboBox(), QLineEdit(placeholderText=_USUAL_WALL_BITS)
        self.threshold = ThresholdRow(lambda value: self._change(threshold=value))
        self.symbols, self.preview = SymbolList(self._give_role), ReadingPreview(host.appearance)
        self.summary = plain_label(role="muted", wrap=True)
        self._lay_out(reason)
        self.reject_button.setAutoDefault(False)  # or it would take over while Open is disabled
        self.wall_bits.textEdited.connect(lambda bits: self._change(wall_bits=bits))
        self.layer.activated.connect(self._choose_layer)
        self.meaning.activated.connect(self._choose_meaning)
        self.edges.activated.connect(lambda: self._change(edges=self.edges.currentData()))
        self.blank_rows.toggled.connect(lambda checked: self._change(blank_rows=checked))
        self._read()

    def _number_field(self, option: str, most: int, unit: str = "") -> QSpinBox:
        field = QSpinBox(maximum=most, suffix=unit, value=int(self.options.get(option, 0)))
        field.setSpecialValueText("As found")
        field.setKeyboardTracking(False)
        field.valueChanged.connect(lambda value: self._change(**{option: value}))
        return field

    def _lay_out(self, reason: str) -> None:
        self._form = QFormLayout()
        self._form.addRow("&Layer", self.layer)
        self._form.addRow("&Columns", self.columns)
        self._form.addRow("&Read as", self.meaning)
        self._form.addRow("&Wall bits", self.wall_bits)
        self._form.addRow("&Edges", self.edges)
        self._form.addRow("Cell &size", self.cell_size)
        self._form.addRow("&Threshold", self.threshold)
        self._form.addRow(self.blank_rows)
        for row in range(self._form.rowCount()):
            self._form.setRowVisible(row, False)
        result = in_a_column(self.preview, self.summary, grows=self.preview)
        both = in_a_row(self.symbols, result, grows=result, spacing=14)
        why = plain_label(reason, wrap=True)
        self.lay_out(plain_label(self._path.name, "heading"), why, self._form, both, grows=both)
        why.setVisible(bool(reason))

    def _choose_layer(self) -> None:
        """Another layer has other symbols, so it starts afresh."""
        self.options, self._is_first = {"layer": self.layer.currentData()}, True
        self._read()

    def _table_options(self) -> Options:
        return {name: value for name, value in self.options.items() if name in _OF_THE_TABLE}

    def _choose_meaning(self) -> None:
        meaning = self.meaning.currentData()
        self.options = self._table_options()
        if meaning == _SYMBOLS:
            self.options["legend"] = {}
        elif meaning == _WALL_SUMS:
            self.options["wall_bits"] = self.wall_bits.text() or _USUAL_WALL_BITS
        elif meaning == _EDGES:
            self.options = {"edges": way} if (way := self.edges.currentData()) else {}
        else:
            self.options["coding"] = meaning
        self._read()

    def _give_role(self, symbol: str, role: str) -> None:
        """Give one symbol a role. The other symbols keep the roles that they are shown with."""
        meaning = self.meaning.currentData()
        shown = {each.text: each.role for each in self._symbols} if meaning == _SYMBOLS else {}
        legend = {**shown, **self.options.get("legend", {})}
        if role == "start":  # there is only one
            legend |= {other: "floor" for other, its_role in legend.items() if its_role == role}
        legend[symbol] = role
        self.options["legend"] = {text: name for text, name in legend.items() if name in _ROLES}
        self._change(wall=None, floor=None, coding=None if meaning == _SYMBOLS else meaning)

    def _change(self, **changes: object) -> None:
        self.options = {
            name: value for name, value in (self.options | changes).items() if value or name == "legend"
        }
        self._read()

    def _read(self) -> None:
        self.accept_button.setEnabled(False)
        self.summary.setText("Reading…")
        theme, ratio = self.host.appearance.theme, self.devicePixelRatioF()
        work = partial(_outcome, self._path, dict(self.options), theme, ratio)
        self.latest.start(work, self._show, kernels=(), failed=self._show_error)

    def _show(self, outcome: _Outcome) -> None:
        result, reading, overlay = outcome
        is_first, self._is_first = self._is_first, False
        if is_first and isinstance(result, GridError) and reading.symbols:
            self._start_from_a_guess(result, reading)
            return
        self._symbols = reading.symbols
        self.symbols.show_symbols(reading.symbols, is_picture="cell_size" in reading.obeyed)
        self._show_controls(reading)
        if isinstance(result, GridError):
            self._show_error(result)
            return
        if overlay:
            self.preview.show_overlay(overlay, result)
        else:
            self.preview.show_grid(result)
        self.summary.setText(f"{result.grid.width:,} × {result.grid.height:,} cells. {result.notice.text}")
        self.accept_button.setEnabled(True)

    def _start_from_a_guess(self, error: GridError, reading: Reading) -> None:
        if isinstance(error, AmbiguousInput):
            self.options[error.option] = error.choices[0][0]
        else:
            has_walls = any(symbol.role == "wall" for symbol in reading.symbols)
            texts = [symbol.text for symbol in reading.symbols]
            is_overlay = reading.layers and "0" in texts  # such a layer is empty where there is no wall
            walls = [] if has_walls else [text for text in texts if text != "0"] if is_overlay else ["1"]
            self.options = self._table_options() | {"legend": dict.fromkeys(walls, "wall")}
        self._read()

    def _show_controls(self, reading: Reading) -> None:
        is_graph = reading.meaning == "graph"
        if is_graph and reading.doubts and self.meaning.findData(_EDGES) < 0:
            self.meaning.addItem("A list of edges", _EDGES)
        if reading.coding and self.meaning.findData(reading.coding) < 0:
            self.meaning.addItem(f"Directions, {reading.coding}", reading.coding)
        wall_bits = self.options.get("wall_bits") or reading.wall_bits
        meaning = _EDGES if is_graph else _WALL_SUMS if wall_bits else reading.coding or _SYMBOLS
        self.meaning.setCurrentIndex(self.meaning.findData(meaning))
        has_meanings = bool(reading.symbols or wall_bits) or self.meaning.findData(_EDGES) >= 0
        self._form.setRowVisible(self.meaning, has_meanings)
        self._form.setRowVisible(self.wall_bits, bool(wall_bits))
        if not self.wall_bits.hasFocus():
            self.wall_bits.setText(wall_bits)
        self.layer.clear()
        for name in reading.layers:
            self.layer.addItem(name, name)
        self.layer.setCurrentIndex(self.layer.findData(reading.layer))
        self._form.setRowVisible(self.layer, len(reading.layers) > 1)
        self._form.setRowVisible(self.columns, reading.is_flat)
        self._form.setRowVisible(self.edges, is_graph)
        self._form.setRowVisible(self.cell_size, "cell_size" in reading.obeyed or "cell_size" in self.options)
        given = self.options.get("threshold")
        self._form.setRowVisible(self.threshold, "threshold" in reading.obeyed or bool(given))
        self.threshold.show_value(given or reading.layout.threshold or USUAL_THRESHOLD, bool(given))
        self._form.setRowVisible(self.blank_rows, reading.has_blank_lines)

    def _show_error(self, error: GridError) -> None:
        self.preview.say(message_of(error, self._path))
        self.summary.clear()


def _outcome(path: Path, options: Options, theme: Theme, pixel_ratio: float, monitor: Monitor) -> _Outcome:
    work = partial(try_reading, path, options, round(OVERLAY_SIDE * pixel_ratio))
    loaded, reading, sketch = parse_file(path, work, monitor)
    if isinstance(loaded, GridError):
        return _Outcome(loaded, reading)
    overlay = overlay_of(sketch, theme, pixel_ratio) if sketch else None
    return _Outcome(document_of(path, loaded, options), reading, overlay)
