"""Turning bytes into lines. Every text format gets its encodings and line ends from here."""

import codecs
import io
import re
import zlib
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from itertools import chain, islice
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats import limits
from engine.formats.quoting import quoted
from engine.runtime.monitor import Monitor

CHUNK = 1 << 20  # characters or cells handled in one call, so that no call holds the GIL for long
_SPLIT = 1 << 16  # characters that are split into lines at a time
_LINE_BYTES = 170  # what a held line takes besides its characters
_LAST_LINES = 128  # readers look at so many for what stands below a grid
_TAIL = 200  # characters, in which these are looked for: the end of a block of Markdown, and DOS's Ctrl-Z
_END = re.compile(r"(\n[ \t]*+```\s*+)?\x1a*+\Z")

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]{1,30})")
_DRAWING_CODE_PAGES = ("cp437", "cp932", "cp936", "cp949", "cp950")  # those with arrows or blocks
_DRAWN = re.compile("[←↑→↓↖↗↘↙█■□]")
_ODD_SPACES = re.compile("[\xa0\u2007\u202f\u3000]")
INVISIBLE = re.compile("[\ufeff\u200b\ufe0e\ufe0f]")


class Spot(NamedTuple):
    """Where a cell stands in a text: its line's number, and a slice of that line as it is read."""

    line: int
    start: int
    end: int
    missing: int = 0  # for a cell that a short row lacks: how far beyond the row's end it lies, from 1
    separator: str = ""  # and what comes before each such cell


class Line(NamedTuple):
    number: int  # from 1, counting blank lines too
    text: str  # as it is read, never blank and without trailing spaces
    indent: int = 0  # characters already cut from its start
    source: Callable[[int], Spot] | None = None  # of a line that was pieced together: each column's place

    def place(self, index: int) -> str:
        return f"line {self.number}, column {self.indent + index + 1}"

    def spot(self, index: int, end: int | None = None) -> Spot:
        """Where the character at an index stands in the file, or the characters from there up to `end`."""
        if end is not None:
            first = self.spot(index)
            return Spot(first.line, first.start, self.spot(end - 1).end if end > index else first.start)
        if self.source:
            return self.source(self.indent + index)
        start = self.indent + min(index, len(self.text))
        missing = max(index + 1 - len(self.text), 0)
        return Spot(self.number, start, start + (not missing), missing)

    def spots(self, fields: Iterable[str]) -> list[Spot]:
        """Where each of these pieces of the line stands, given in their order."""
        spots, end = [], 0
        for field in fields:
            start = self.text.index(field, end)
            spots.append(self.spot(start, end := start + len(field)))
        return spots


Lines = Sequence[Line]


class _UnheldLines(Sequence[Line]):
    """Lines that are made again for each pass, so that a reader can check its limits without holding them.

    Taking one by its index costs a pass up to it, unless it is among the last.
    """

    def __init__(self, make: Callable[[], Iterable[Line]], about: int) -> None:
        self._make = make
        self._last = dict(deque(enumerate(make()), maxlen=min(1 + about // 64, _LAST_LINES)))
        self._indices = range(max(self._last, default=-1) + 1)

    def __len__(self) -> int:
        return len(self._indices)

    def __iter__(self) -> Iterator[Line]:
        if not self._indices or self._indices.start in self._last:
            return map(self._last.__getitem__, self._indices)
        return islice(self._make(), self._indices.start, self._indices.stop)

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            return next(iter(self[range(len(self))[index] :]))
        assert index.step is None, "the lines come only in their order"
        part = copy(self)
        part._indices = self._indices[index]
        return part


def remade(lines: Lines, change: Callable[[Lines], Iterable[Line]]) -> Lines:
    """What `change` makes of the lines. The result is held only if they are."""
    return list(change(lines)) if isinstance(lines, list) else _UnheldLines(lambda: change(lines), len(lines))


class Memo(dict[Any, int]):
    """A cache of `parse`. It is a dict so that a repeated field is looked up without running Python code."""

    def __init__(self, parse: Callable[[Any], int]) -> None:
        self._parse = parse

    def __missing__(self, key: Any) -> int:
        value = self[key] = self._parse(key)
        return value


Tell = Callable[[str], None]


class Text:
    """Decoded text, which can be gone through again without being held in memory."""

    def __init__(
        self, pieces: Callable[[], Iterable[str]], size: int, encoding: str = "", is_held: bool = False
    ) -> None:
        self._pieces = pieces
        self._is_held = is_held  # then so are its lines: it is being rewritten, in any order
        self.size, self.encoding = size, encoding
        self.first_line = 1  # the lines before it, such as a title, are passed over

    @classmethod
    def of_file(cls, file: BinaryIO, monitor: Monitor, note: Tell = lambda _sentence: None) -> "Text":
        """`note` is told if the encoding had to be guessed."""
        size = file.seek(0, io.SEEK_END)
        limits.check_bytes(size, limits.MAX_GRAPH_FILE_BYTES)
        encoding, errors = _encoding(file, size, monitor, note)
        pieces = partial(_decoded, file, size, encoding, monitor, errors, {})
        return cls(pieces, size, encoding, is_held=isinstance(file, io.BytesIO))

    @classmethod
    def of_string(cls, text: str) -> "Text":
        whole = text.replace("\r\n", "\n").replace("\r", "\n")
        return cls(lambda: (whole[at : at + CHUNK] for at in range(0, len(whole), CHUNK)), len(whole))

    def chunks(self, indented: bool = True) -> Iterator[str]:
        """The text in pieces of about CHUNK characters, without a closing ``` or Ctrl-Z."""
        held = ""
        for piece in self._from_first_line():
            held += piece if indented else piece.lstrip()
            indented = indented or bool(held)
            if len(held) > _TAIL:
                yield held[:-_TAIL]
                held = held[-_TAIL:]
        yield _END.sub("", held)

    def _from_first_line(self) -> Iterator[str]:
        number = 1
        for piece in self._pieces():
            if "\0" in piece:
                line = number + piece.count("\n", 0, piece.index("\0"))
                raise GridError(
                    f"line {line}: a null byte, so this is neither text nor a known kind of picture"
                )
            skipped, breaks = max(self.first_line - number, 0), piece.count("\n")
            if skipped <= breaks:
                yield _plain(piece.split("\n", skipped)[-1])
            number += breaks

    def head(self, count: int) -> list[Line]:
        """Enough of the first lines to tell the format by. The last may be cut short."""
        chunks = islice(self.chunks(), 2 + (1 << 20) // CHUNK)
        return list(islice(_lines_of(chunks, self.first_line), count))

    def mentions(self, word: str, in_any_case: bool = False) -> bool:
        end = ""
        for piece in self._pieces():
            end = end[-len(word) :] + _plain(piece)  # the word may be cut in two
            if word in (end.lower() if in_any_case else end):
                return True
        return False

    def each_line(self) -> Iterator[Line]:
        return _lines_of(self.chunks(), self.first_line)

    def lines(self) -> Lines:
        """The lines that are not blank. Those of a long file can be used only while it is open."""
        limits.check_bytes(self.size, limits.MAX_FILE_BYTES)
        count = sum(piece.count("\n") for piece in self._pieces())
        limits.check_count(count, limits.MAX_LINES, "the file has more lines")
        is_held = self._is_held or self.size + count * _LINE_BYTES <= limits.HELD_TEXT_BYTES
        if not (lines := list(self.each_line()) if is_held else _UnheldLines(self.each_line, count)):
            raise GridError("there is no grid: it is empty")
        return lines


def in_batches(lines: Iterable[Line], width: int = 0) -> Iterator[list[Line]]:
    """Batches of about CHUNK bytes. A line counts as `width` characters at least."""
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += max(len(line.text), width) + _LINE_BYTES
        if size >= CHUNK:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def batches(lines: Lines, monitor: Monitor, width: int = 0) -> Iterator[tuple[int, list[Line]]]:
    """`in_batches`, with the index of each batch's first line. Reports progress."""
    first = 0
    monitor.begin("Reading rows", len(lines))
    for batch in in_batches(lines, width):
        yield first, batch
        first += len(batch)
        monitor.report(first, len(lines))


def watched(lines: Lines, monitor: Monitor) -> Iterator[Line]:
    """Each line, with the progress of `batches`."""
    return chain.from_iterable(batch for _, batch in batches(lines, monitor))


def checked_width(rows: Lines, step: int = 1) -> int:
    """The longest row's length in cells of `step` characters. Raises GridError if the grid is too large."""
    lengths = Counter(-(-len(row.text) // step) for row in rows)
    limits.check_filled_size(
        max(lengths), len(rows), sum(length * times for length, times in lengths.items())
    )
    return max(lengths)


def code_points(text: str) -> Array:
    """The characters' code points, capped at 0xFFFF so that they can index a table of 65,536."""
    if text.isascii():
        return np.frombuffer(text.encode("ascii"), np.uint8)
    return np.frombuffer(text.encode("utf-32-le", "replace"), "<u4").clip(max=0xFFFF)


def unexpected(line: Line, column: int, expected: str) -> GridError:
    """The error for the character at an index of a line."""
    return GridError(f"{line.place(column)}: {quoted(line.text[column])} is not {expected}")


def _encoding(file: BinaryIO, size: int, monitor: Monitor, note: Tell) -> tuple[str, str]:
    """The encoding, and what to do with bytes that are not in it."""
    file.seek(0)
    start = file.read(4096)
    marked = _marked_encoding(start)
    try:
        deque(_decoded(file, size, marked or "utf-8", monitor, "strict", {}), maxlen=0)
    except UnicodeError as error:
        if marked or start.startswith(codecs.BOM_UTF8):
            name = (marked or "utf-8").upper()
            raise GridError(f"the file starts as {name} text, but is damaged or cut short") from error
        return _code_page(start, note), "replace"
    return marked or "utf-8", "strict"


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(start) // 16):  # ASCII in UTF-16 has a zero in each pair
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(start: bytes, note: Tell) -> str:
    """The encoding of a file that is not Unicode: the one declared, or the one in which it draws a grid."""
    if declared := _DECLARED_ENCODING.match(start):
        name = declared[1].decode().lower()
        if re.fullmatch(r"iso-8859-([1-9]|1[013-6])|windows-125[0-8]|shift_jis|gbk|big5|euc-(jp|kr)", name):
            return name
    drawn = {page: len(_DRAWN.findall(start.decode(page, "replace"))) for page in _DRAWING_CODE_PAGES}
    best = max(drawn, key=drawn.__getitem__)
    page = best if drawn[best] >= 4 else "cp1252"
    note(f"The file is not Unicode, so it was read in Windows code page {page[2:]}.")
    return page


def _decoded(
    file: BinaryIO, size: int, encoding: str, monitor: Monitor, errors: str, checksums: dict[int, int]
) -> Iterator[str]:
    """One pass over the file. Passes may overlap, and `checksums` holds them all to the same bytes."""
    monitor.begin("Reading the file", size)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    for start in range(0, size, CHUNK):
        file.seek(start)
        checksum = zlib.crc32(chunk := file.read(CHUNK))
        if checksums.setdefault(start, checksum) != checksum:
            raise GridError("the file changed while it was being read")
        yield decoder.decode(chunk)
        monitor.report(start + len(chunk), size)
    yield decoder.decode(b"", final=True)


def _lines_of(chunks: Iterable[str], first: int) -> Iterator[Line]:
    texts = map(str.rstrip, chain.from_iterable(_split(chunks)))
    # Line's own constructor is Python code, and would take most of a pass's time.
    return (tuple.__new__(Line, (number, text, 0, None)) for number, text in enumerate(texts, first) if text)


def _split(chunks: Iterable[str]) -> Iterator[list[str]]:
    unfinished: list[str] = []
    for piece in (chunk[at : at + _SPLIT] for chunk in chunks for at in range(0, len(chunk), _SPLIT)):
        *finished, rest = piece.split("\n")
        if finished:
            finished[0] = "".join([*unfinished, finished[0]])
            unfinished = []
        unfinished.append(rest)
        yield finished
    yield ["".join(unfinished)]


def _plain(chunk: str) -> str:
    return chunk if chunk.isascii() else INVISIBLE.sub("", _ODD_SPACES.sub(" ", chunk))
