"""Cells on the clipboard. Other programs see them as text, and text from them can be pasted."""

import struct
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication

from engine.errors import Cancelled, GridError
from engine.grid import Grid, checked_cell
from engine.runtime.monitor import Monitor
from engine.wording import sentence
from gridreach_gui.core.jobs import Jobs
from gridreach_gui.core.prompts import Prompts
from gridreach_gui.model.messages import worded
from gridreach_gui.model.parsing import parse_text
from gridreach_gui.model.pieces import walls_of

_MAX_TEXT_CELLS = 2**22  # a larger piece travels only as bytes
# Text cannot tell bare floor from a wall, so bytes go too: a header, then each row's arrows and walls.
_BYTES = "application/x-gridreach-rows"
_CHUNK = 2**20  # bytes that Qt copies at a time, since it holds the GIL meanwhile
_READING = "Reading the clipboard"
_HEADER = struct.Struct("<I4i")  # the width, s and t
_NOWHERE = -1, -1


class Piece(NamedTuple):
    grid: Grid
    notes: str = ""  # what the reader assumed


def encode(piece: Grid) -> tuple[QByteArray, str]:
    """What `put` takes. This may run on a worker."""
    from engine.formats import to_text

    content = QByteArray(_HEADER.pack(piece.width, *piece.source or _NOWHERE, *piece.target or _NOWHERE))
    walls = np.packbits(walls_of(piece), axis=1)
    content.reserve(_HEADER.size + piece.bits.size + walls.size)
    for arrows, packed in zip(piece.bits, walls, strict=True):  # one by one, as these calls hold the GIL
        content.append(arrows.tobytes() + packed.tobytes())
    return content, to_text(piece) if piece.bits.size <= _MAX_TEXT_CELLS else ""


def put(encoded: tuple[QByteArray, str]) -> None:
    content = QMimeData()
    content.setObjectName(_BYTES)
    content.setData(_BYTES, encoded[0])
    if encoded[1]:
        content.setText(encoded[1])
    QGuiApplication.clipboard().setMimeData(content)


def release() -> None:
    """Before exit: Qt can crash if the clipboard outlives the interpreter with data that Python made."""
    board = QGuiApplication.clipboard()
    if (content := board.mimeData()) and content.objectName() == _BYTES:
        if text := content.text():
            board.setText(text)
        else:
            board.clear()


def take(jobs: Jobs, prompts: Prompts) -> Piece | None:
    """The cells there. If there are none, the user is told why."""
    from engine.formats.readers import read_string

    content = QGuiApplication.clipboard().mimeData()
    try:
        if content and content.hasFormat(_BYTES):
            return Piece(jobs.wait_for(_READING, partial(_from_bytes, content.data(_BYTES)), kernels=()))
        if not (text := content.text() if content else ""):
            raise GridError("The clipboard holds no text")
        loaded = jobs.wait_for(_READING, partial(parse_text, "the clipboard", text, read_string), kernels=())
        return Piece(loaded.grid, " ".join(map(worded, loaded.note_data)))
    except GridError as error:
        remedy = " To say what it means, save it as a file and open that." if error.note.settled_by else ""
        prompts.error(sentence(str(error)) + remedy, "There is no grid to paste")
    except Cancelled:
        pass
    return None


def _from_bytes(content: QByteArray, monitor: Monitor) -> Grid:
    raw = np.empty(content.size(), np.uint8)
    for start in range(0, raw.size, _CHUNK):
        raw[start : start + _CHUNK] = np.frombuffer(content.mid(start, _CHUNK).data(), np.uint8)
        monitor.report(start, raw.size)
    try:
        width, *ends = _HEADER.unpack(raw[: _HEADER.size].tobytes())
        rows = raw[_HEADER.size :].reshape(-1, width + (width + 7) // 8)
        piece = Grid.from_array(rows[:, :width])
        piece.walls = np.unpackbits(rows[:, width:], axis=1, count=width).view(bool)
        piece.source, piece.target = (
            None if end == _NOWHERE else checked_cell(piece, end, "end")
            for end in zip(ends[::2], ends[1::2], strict=True)
        )
        return piece
    except (struct.error, ValueError) as error:
        raise GridError("The clipboard's cells are damaged") from error
