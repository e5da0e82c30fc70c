"""`.xlsx`. A sheet is read as the tab-separated text that it would be saved as."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from typing import Any, BinaryIO
from xml.parsers import expat

import openpyxl

from engine.errors import GridError
from engine.formats import limits
from engine.formats.containers.layers import chosen_layer
from engine.formats.containers.worksheet import Worksheet
from engine.formats.markup import XmlParser
from engine.formats.quoting import quoted
from engine.formats.readers import read_text
from engine.formats.reading import Reading, decoding, located
from engine.formats.table import Table
from engine.formats.text import CHUNK, Text
from engine.grid import Grid

_MOST_SWELLING = 100  # a real sheet swells about 15 times
# Strict OOXML has the same elements in other namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"


def read(file: BinaryIO, reading: Reading) -> Grid | Table:
    reading.monitor.begin("Reading the workbook")
    with decoding("workbook"):
        try:
            text = _text_of(file, reading)
        except (zipfile.BadZipFile, expat.ExpatError) as error:
            raise ValueError(error) from error
    with located(f"sheet {quoted(reading.layer)}"):
        content = read_text(Text.of_string(text), reading)
    reading.format_name = "workbook"
    return content


def _text_of(file: BinaryIO, reading: Reading) -> str:
    """The sheet that the user names, or the one that was in front, or the first that has anything in it."""
    archive = zipfile.ZipFile(file)
    _check_archive(archive, file.seek(0, io.SEEK_END))
    damage = [error for member in archive.infolist() if (error := _scan(archive, member, reading))]
    try:
        book: Any = openpyxl.load_workbook(
            _as_usual(archive) or file, read_only=True, data_only=True, keep_links=False
        )
        with closing(book):
            parts = {sheet._worksheet_path: sheet for sheet in book.worksheets}  # each is parsed once
            sheets = [sheet for sheet in parts.values() if not Worksheet(sheet, reading).is_empty()]
            if not sheets:
                raise GridError("there is no grid: no cell has a value or a colour, and borders are not read")
            front = next((at for at, sheet in enumerate(sheets) if sheet is book.active), 0)
            index = chosen_layer([sheet.title for sheet in sheets], front, "sheet", reading)
            if len(sheets) == 1 < len(book.worksheets):
                reading.note(
                    f"Of the workbook's {len(book.worksheets)} sheets, {quoted(reading.layer)} was read."
                )
            return Worksheet(sheets[index], reading).text()
    except GridError:
        raise
    except (TypeError, ValueError, LookupError, AttributeError, OSError) as error:
        if damage:  # it is damaged only if its XML is
            raise damage[0] from error
        raise GridError(
            f"the workbook has something that gridreach cannot read ({quoted(error)}); save the sheet as CSV"
        ) from error


def _as_usual(archive: zipfile.ZipFile) -> BinaryIO | None:
    """A copy of a strict workbook in the usual namespaces, or None for any other."""
    if "_rels/.rels" not in archive.namelist() or not _STRICT.search(archive.read("_rels/.rels")):
        return None
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in set(archive.namelist()):
            copy.writestr(name, _STRICT.sub(_USUAL, archive.read(name)))
    return file


def _check_archive(archive: zipfile.ZipFile, size: int) -> None:
    """Refuse what is no workbook, or unpacks to too much. zipfile unpacks no more than the declared sizes."""
    members, names = archive.infolist(), archive.namelist()
    if "[Content_Types].xml" not in names or not any("xl/" in name for name in names):
        raise GridError(
            "this is a zip archive, but not an .xlsx workbook; unpack it, or save the sheet as CSV"
        )
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise GridError("the workbook is packed in a way that spreadsheets do not use")
    unpacked = sum(member.file_size for member in members)
    limit = min(limits.MAX_WORKBOOK_BYTES, max(limits.ALWAYS_WORKBOOK_BYTES, _MOST_SWELLING * size))
    if unpacked > limit:
        raise GridError(
            f"the workbook unpacks to {unpacked:,} bytes, which is over the limit of {limit:,}; "
            "save the sheet as CSV"
        )


def _scan(archive: zipfile.ZipFile, member: zipfile.ZipInfo, reading: Reading) -> BaseException | None:
    """Refuse entities, and too many rows or cells in a row, before openpyxl holds them. Gives any damage."""
    limited = {"row": (limits.MAX_SHEET_COLUMNS, "columns"), "sheetData": (limits.MAX_SHEET_ROWS, "rows")}
    tags, children = [""], [0]  # of each element that is open

    def start(name: str, _: object) -> None:
        children[-1] += 1
        if limit := limited.get(tags[-1]):
            limits.check_count(children[-1], limit[0], f"the sheet has more {limit[1]}")
        tags.append(name.rpartition(":")[2])
        children.append(0)

    def pieces() -> Iterator[bytes]:
        with archive.open(member) as part:
            while piece := part.read(CHUNK):
                reading.monitor.check()
                yield piece

    with archive.open(member) as part:
        part.read(2048)  # damage here is fatal: openpyxl would do without a part whose name is garbled
    try:
        XmlParser(start, lambda _: (tags.pop(), children.pop())).parse(pieces())
    except (GridError, zipfile.BadZipFile, zlib.error, EOFError) as error:
        if isinstance(error, GridError) and not isinstance(error.__cause__, expat.ExpatError):
            raise
        return (error.__cause__ or error) if member.filename.endswith((".xml", ".rels")) else None
    return None
