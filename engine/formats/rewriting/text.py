"""Rewriting pieces of a text, and leaving every other byte as it is."""

import codecs
import io
import re
from collections import defaultdict
from functools import cache

from engine.formats.original import CannotHold
from engine.formats.rewriting.job import Job, not_rewritten
from engine.formats.rewriting.tables import changes_of
from engine.formats.symbols import NO_DATA, USUAL_NO_DATA, number_of
from engine.formats.table import Table
from engine.formats.text import INVISIBLE, Spot

_NUMBER = re.compile(r"[-+]?[0-9]+(?:([.,])([0-9]*))?(?:([eE])[-+]?[0-9]+)?")


class Patch:
    """A text, and the changes that are to be made in it."""

    def __init__(self, job: Job) -> None:
        self._encoding = _with_byte_order(job.reading.layout.encoding, job.content)
        self._monitor = job.reading.monitor
        # Line by line, here and below, so that no call holds the GIL for long.
        file = io.TextIOWrapper(io.BytesIO(job.content), self._encoding, "surrogateescape", newline="")
        self._lines, self._ends = [], []
        for line in file:
            self._lines.append(text := line.rstrip("\r\n"))
            self._ends.append(line[len(text) :])
        self._changes: dict[int, list[tuple[Spot, str, bool]]] = defaultdict(list)
        if not self._encoding.startswith("utf") and self.result() != job.content:
            raise not_rewritten("this text", f"{self._encoding} has several codes for some of its characters")

    def can_spell(self, text: str) -> bool:
        return text.encode(self._encoding, "ignore").decode(self._encoding) == text

    def text_at(self, spot: Spot) -> str:
        line = self._lines[spot.line - 1]
        columns = _columns(line)
        return line[columns[spot.start] : columns[spot.end]] if spot.end < len(columns) else ""

    def put(self, spot: Spot, text: str, keeps_columns: bool = False) -> None:
        """With `keeps_columns`, spaces beside the text make up for a change in its length, if they can."""
        self._changes[spot.line - 1].append((spot, text.replace("\n", self._ends[0] or "\n"), keeps_columns))

    def remove_line(self, number: int) -> None:
        self._lines[number - 1] = self._ends[number - 1] = ""

    def result(self) -> bytes:
        file = io.BytesIO()
        for index, (line, end) in enumerate(zip(self._lines, self._ends, strict=True)):
            self._monitor.check()
            text = _changed(line, self._changes[index]) if index in self._changes else line
            file.write(self._encoded(text + end))
        return file.getvalue()

    def _encoded(self, text: str) -> bytes:
        try:
            return text.encode(self._encoding, "surrogateescape")
        except UnicodeEncodeError as error:
            raise CannotHold(
                f"the file's encoding, {self._encoding}, has no {text[error.start]!r}"
            ) from error


def rewrite_table(job: Job) -> bytes:
    table = job.reading.layout.table
    if not table or not (spot_of := table.spot):
        raise not_rewritten("this layout", "the places of its cells are not known")
    patch = Patch(job)
    changes = changes_of(job, table, patch.can_spell)

    @cache
    def spelled(symbol: str) -> str:
        """As the file has it, or else in the manner of its commonest symbol."""
        if not symbol and table.kind == "characters":
            return " "
        if symbol in table.counts:
            return patch.text_at(spot_of(*table.first([symbol])))
        model = next((other for other in table.counts if other not in ("", NO_DATA)), None)
        return _in_the_manner_of(spelled(model) if model else "", symbol, table)

    for x, y, symbol in changes.each(job.reading.monitor):
        patch.put(spot_of(x, y), spelled(symbol), keeps_columns=table.kind != "characters")
    return patch.result()


def _in_the_manner_of(model: str, symbol: str, table: Table) -> str:
    if len(model) > 1 and model[0] == model[-1] and model[0] in "\"'":
        return model[0] + _in_the_manner_of(model[1:-1], symbol, table) + model[0]
    if symbol == NO_DATA:
        return table.no_data or str(USUAL_NO_DATA)
    if model.lower() in ("true", "false") and symbol in ("0", "1"):
        word = "true" if symbol == "1" else "false"
        return word.upper() if model.isupper() else word.title() if model.istitle() else word
    number, shape = number_of(symbol), _NUMBER.fullmatch(model)
    if number is None or not shape or not shape[1]:
        return symbol
    digits = max(len(shape[2]), len(symbol) - 1 if shape[3] else 0)
    return f"{number:#.{digits}{shape[3] or 'f'}}".replace(".", shape[1])


def _with_byte_order(encoding: str, content: bytes) -> str:
    """A codec that leaves the byte order mark in the text."""
    if encoding not in ("utf-16", "utf-32"):
        return encoding
    return encoding + ("-le" if content.startswith(codecs.BOM_UTF16_LE) else "-be")


def _columns(line: str) -> range | list[int]:
    """For each column of the line as it is read, and for its end, the index in the file's own line."""
    if line.isascii() or not INVISIBLE.search(line):
        return range(len(line) + 1)
    return [*(index for index, sign in enumerate(line) if not INVISIBLE.match(sign)), len(line)]


def _changed(line: str, changes: list[tuple[Spot, str, bool]]) -> str:
    line += " " * (max(spot.end for spot, _, _ in changes) + 1 - len(_columns(line)))
    columns, is_aligned = _columns(line), "  " in line.strip() or "[ " in line
    pieces, done, last = [], 0, Spot(0, -1, -1)
    for spot, text, keeps_columns in sorted(changes):
        start, end = max(columns[spot.start], done), max(columns[spot.end], done)
        if spot.missing:
            count = spot.missing - (last.missing if last.start == spot.start else 0)
            text = spot.separator * count + text if spot.separator else text.rjust(count)
            filler = spot.separator or " "  # which the line may end with, though the reader did not see it
            while count and line.startswith(filler, end):
                end, count = end + len(filler), count - 1
        elif keeps_columns and is_aligned:
            start, end, text = _aligned(line, done, start, end, text)
        pieces += [line[done:start], text]
        done, last = end, spot
    return "".join([*pieces, line[done:]])


def _aligned(line: str, done: int, start: int, end: int, text: str) -> tuple[int, int, str]:
    """Numbers and truth values stand at the right of their columns, and other symbols at the left."""
    longer = len(text) - (end - start)
    if re.match(r"(?i)[-+0-9]|true|false|nan", text):
        spaces = start - done - len(line[done:start].rstrip(" "))
        spare = spaces - (start == spaces or line[start - spaces - 1] not in "[(")
        return start - max(min(longer, spare), 0), end, text.rjust(end - start)
    spaces = len(line) - end - len(line[end:].lstrip(" "))
    return start, end + max(min(longer, spaces - 1), 0), text.ljust(end - start) if spaces else text
