"""A sheet is read as it looks, and whatever is not read is told."""

import tomllib
from pathlib import Path

import openpyxl
import pytest
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import GradientFill, PatternFill
from packaging.requirements import Requirement
from packaging.version import Version

from engine import GridError, load
from engine.formats import read
from tests.formats.samples import MAZE, arrows, maze_arrows, repacked, workbook_bytes

FILES = Path(__file__).parent / "files"
BLACK = PatternFill("solid", fgColor="000000")


def test_no_later_series_of_openpyxl_is_allowed_than_the_one_that_these_tests_ran_with():
    """The reader uses its private parser. The tests below exercise all that it takes from that."""
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]
    (allowed,) = (
        each.specifier for each in map(Requirement, project["dependencies"]) if each.name == "openpyxl"
    )
    installed = Version(openpyxl.__version__)
    assert installed in allowed
    assert f"{installed.major}.{installed.minor + 1}" not in allowed


def test_a_sheet_may_reach_the_last_column_that_has_a_name(file):
    book = workbook_bytes(["S.E"], lambda sheet: setattr(sheet["ZZZ1"], "value", "#"))
    assert load(file(book)).width == 18_278


def test_strict_ooxml(file):
    def strict(_name, part):
        for kind in (b"spreadsheetml", b"officeDocument", b"drawingml"):
            part = part.replace(b"schemas.openxmlformats.org/%s/2006" % kind, b"purl.oclc.org/ooxml/" + kind)
        return part.replace(b"<workbook ", b'<workbook conformance="strict" ')

    assert arrows(load(file(repacked(workbook_bytes(MAZE), strict)))) == maze_arrows(MAZE)


@pytest.mark.parametrize("name", ["colfill", "mergedtext"])
def test_as_libreoffice_saves_it(name):
    """These are the everyday files after `soffice --convert-to xlsx`, with LibreOffice 7.4."""
    grid = load(FILES / "libreoffice" / f"{name}.xlsx")
    assert arrows(grid) == maze_arrows(["#####", *["#.#.#"] * 3, "#####"])


@pytest.mark.parametrize("fill", [BLACK, GradientFill(stop=("000000", "444444"))])
def test_coloured_rows_and_columns_and_a_merged_title(fill, file):
    def paint(sheet):
        for line in (sheet.row_dimensions[1], sheet.row_dimensions[3], sheet.column_dimensions["D"]):
            line.fill = fill

    grid = load(file(workbook_bytes([[], "S.E"], paint)))
    assert (grid.bits.shape, arrows(grid)) == ((3, 4), maze_arrows(["####", "...#", "####"]))
    grid = load(file(workbook_bytes([["My maze"], *MAZE], lambda sheet: sheet.merge_cells("A1:G1"))))
    assert (grid.title, arrows(grid)) == ("My maze", maze_arrows(MAZE))


def test_a_second_sheet_is_a_doubt_and_can_be_named(file):
    path = file(workbook_bytes(MAZE, lambda sheet: sheet.parent.create_sheet("Small").append(list("S.E"))))
    assert "'Sheet' was read, and not 'Small'; --layer" in read(path).doubts[0]
    loaded = read(path, layer="small")
    assert (loaded.grid.bits.shape, loaded.doubts) == ((1, 3), [])


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (lambda sheet: setattr(sheet["C2"], "fill", BLACK), "colours of cells that hold a value"),
        (lambda sheet: setattr(sheet["C2"], "value", "=A1"), "1 formula with no saved value"),
        (
            lambda sheet: sheet.conditional_formatting.add("A1:B2", CellIsRule("equal", ["1"], fill=BLACK)),
            "conditional format, at 'A1:B2'",
        ),
    ],
)
def test_what_is_not_read_is_a_doubt(change, told, file):
    assert told in read(file(workbook_bytes(MAZE, change))).doubts[0]


def test_a_sound_workbook_is_not_called_damaged_or_a_text_maze(file):
    odd = repacked(workbook_bytes(MAZE), lambda _, part: part.replace(b'family val="2"', b'family val="99"'))
    for content, said in ((workbook_bytes([["Dear reader"]]), "sheet 'Sheet'"), (odd, "cannot read")):
        with pytest.raises(GridError, match=said) as raised:
            load(file(content, "book.xlsx"))
        assert not any(words in str(raised.value)[-250:] for words in ("is damaged", "tried as"))
