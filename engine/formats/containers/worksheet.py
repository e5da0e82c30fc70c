"""One sheet of a workbook as its user sees it: values, colours and merged cells."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from engine.errors import GridError
from engine.formats import limits
from engine.formats.limits import check_filled_size
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.symbols import MARKS, UNKNOWN, meaning_of_field, number_of, symbol_of
from engine.notes import Advice, Setting
from engine.wording import counted

_NEAR = 256  # a run of coloured rows or columns that ends this close to the cells belongs to the drawing
_WHITE = ("FFFFFF", "theme0", "index9", "index1", "index65")
_FILL = "fill-"


class _Parser(WorkSheetParser):
    """openpyxl's streaming parser. It is private, so pyproject.toml bounds openpyxl's version.

    Neither public way will do. A read-only sheet lacks the merged cells and the colours of rows and columns.
    An ordinary one makes an object for every cell, merged ones too, before any limit can be checked.
    """

    unsaved_formulas = 0

    def parse_cell(self, element: Any) -> Any:
        has_no_value = not element.findtext(VALUE_TAG) and element.get("t") != "str"
        self.unsaved_formulas += has_no_value and element.find(FORMULA_TAG) is not None
        return super().parse_cell(element)


class Worksheet:
    def __init__(self, sheet: Any, reading: Reading) -> None:
        self._sheet, self._reading = sheet, reading
        self._fill = cache(lambda style: _fill_symbol(self._styled(style).fill))
        self._rows: dict[int, dict[int, str]] = {}  # the fields of the cells that the file lists, from 1
        self._styles_of: dict[str, set[int]] = defaultdict(set)  # by value; empty for none
        self._parser: Any = None

    def is_empty(self) -> bool:
        return not any(value or self._fill(style) for _, _, value, style in self._cells())

    def text(self) -> str:
        """The sheet as tab-separated text, in which an empty cell's colour is a symbol."""
        width = height = given = 0
        for y, x, value, style in self._cells():
            self._rows.setdefault(y, {})[x] = value or self._fill(style)
            self._styles_of[value].add(style)
            given += 1
            if x > width or y > height:
                width, height = _checked_size(max(width, x), max(height, y), given)
        row_fills, column_fills = self._line_fills(width, height)
        merged = [area.bounds for area in getattr(self._parser.merged_cells, "mergeCell", ())]
        merged = [area for area in merged if _is_terrain(self._rows.get(area[1], {}).get(area[0], ""))]
        width = max(width, *column_fills, *(area[2] for area in merged), 1)
        height = max(height, *row_fills, *(area[3] for area in merged), 1)
        _checked_size(width, height, given)
        covered = sum((right - left + 1) * (bottom - top + 1) for left, top, right, bottom in merged)
        if covered > width * height:
            raise GridError("the sheet's merged cells overlap")
        spread: dict[int, list[tuple[int, int, str]]] = defaultdict(list)
        for left, top, right, bottom in merged:
            for y in range(top, bottom + 1):
                spread[y].append((left - 1, right, self._rows[top][left]))
        usual, lines = [column_fills.get(x, "") for x in range(1, width + 1)], []
        for y in range(1, height + 1):
            fields = [row_fills[y]] * width if y in row_fills else usual.copy()
            for x, field in self._rows.get(y, {}).items():
                fields[x - 1] = field
            for start, end, field in spread.get(y, ()):
                fields[start:end] = [field] * (end - start)
            lines.append("\t".join(fields))
            self._reading.monitor.check()
        self._doubt_unused()
        return self._with_walls("\n".join(lines), {*row_fills.values(), *column_fills.values()})

    def _cells(self) -> Iterator[tuple[int, int, str, int]]:
        """The row, the column, the field and the style of each cell that the file lists."""
        with self._sheet._get_source() as source:
            self._parser = _Parser(source, self._sheet._shared_strings, data_only=True)
            for y, cells in self._parser.parse():
                self._reading.monitor.check()
                for cell in cells:
                    yield max(y, 1), cell["column"], _field(cell["value"]), cell["style_id"] or 0

    def _styled(self, style: int) -> Any:
        return ReadOnlyCell(self._sheet, 1, 1, None, style_id=style)

    def _line_fills(self, width: int, height: int) -> tuple[dict[int, str], dict[int, str]]:
        """The colours of whole rows and of whole columns, which hold wherever the file lists no cell."""
        rows = {
            int(y): fill
            for y, row in self._parser.row_dimensions.items()
            if row.get("customFormat") in ("1", "true")
            and (fill := self._fill(int(row.get("s", 0))))
            and int(y) <= height + _NEAR
        }
        columns: dict[int, str] = {}
        for run in self._parser.column_dimensions.values():
            if fill := self._fill(int(run.get("style", 0))):
                last = int(run.get("max", run["min"]))
                columns |= dict.fromkeys(
                    range(int(run["min"]), (last if last <= width + _NEAR else width) + 1), fill
                )
                self._reading.monitor.check()
        return rows, columns

    def _doubt_unused(self) -> None:
        doubt = self._reading.doubt
        borders = (self._styled(style).border for style in set().union(*self._styles_of.values()))
        sides = ("left", "right", "top", "bottom", "start", "end")
        if any(getattr(getattr(border, side), "style", None) for border in borders for side in sides):
            doubt("The cells' borders were not read as walls.")
        if formats := self._parser.formatting:
            doubt(f"The colours of a conditional format, at {quoted(formats[0].sqref)}, were not read.")
        if any(view.rightToLeft for view in getattr(getattr(self._parser, "views", None), "sheetView", ())):
            doubt("The sheet is shown from right to left, but column A was read as the leftmost.")
        if unsaved := self._parser.unsaved_formulas:
            doubt(
                f"{counted(unsaved, 'formula')} with no saved value became empty; save it in a spreadsheet."
            )
        walls = set(map(self._fill, self._styles_of.get("", ()))) - {""}
        for value, styles in self._styles_of.items():
            fills = set(map(self._fill, styles))
            if value and (len(fills) > 1 or fills & walls):
                doubt(f"The colours of cells that hold a value, such as {quoted(value)}, were not read.")
                break

    def _with_walls(self, text: str, line_fills: set[str]) -> str:
        fills = line_fills | set(map(self._fill, self._styles_of.get("", ())))
        shades = [fill for fill in fills if fill and re.search(f"{re.escape(fill)}(?![-\\w])", text)]
        if len(shades) != 1:
            return text
        self._reading.doubt(
            "Empty cells with a colour were read as the wall '█'", Advice(Setting("floor"), " can name it")
        )
        return text.replace(shades[0], "█")


def _checked_size(width: int, height: int, given: int) -> tuple[int, int]:
    limits.check_count(width, limits.MAX_SHEET_COLUMNS, "the sheet has more columns")
    limits.check_count(height, limits.MAX_SHEET_ROWS, "the sheet has more rows")
    check_filled_size(width, height, given)
    return width, height


def _is_terrain(field: str) -> bool:
    """Whether a merged cell stands for all the cells that it covers, as a wall does and a title does not."""
    if field.startswith(_FILL) or number_of(symbol_of(field)) is not None:
        return len(field) < 40
    return 0 < len(field) < 6 and not meaning_of_field(field) & (
        MARKS if len(field) == 1 else MARKS | UNKNOWN
    )


def _field(value: object) -> str:
    """Nothing for a cell that looks empty."""
    text = "" if value is None else re.sub(r"[\t\r\n]", " ", str(value))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text if text.strip() else ""


def _fill_symbol(fill: Any) -> str:
    """The symbol for an empty cell's colour, or nothing if it is white. People draw mazes by colouring."""
    if hasattr(fill, "stop"):  # a gradient
        names = [_colour_name(stop.color) for stop in fill.stop[:2]]
    elif getattr(fill, "fill_type", None):
        names = [_colour_name(fill.fgColor)]
    else:
        return ""
    return "" if set(names) <= set(_WHITE) else _FILL + "-".join(names)


def _colour_name(colour: Any) -> str:
    name: str = colour.rgb[-6:].upper() if colour.type == "rgb" else f"{colour.type[:5]}{colour.value}"
    if not (percent := round(100 * colour.tint)) or (percent > 0 and name in _WHITE):
        return name
    return f"{name}-{'lighter' if percent > 0 else 'darker'}{abs(percent)}"
