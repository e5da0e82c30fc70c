"""Pages as a PDF."""

import re
from typing import IO

import numpy as np
from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from engine.arrays import Array
from engine.puzzles.fonts import FONT_NAME, registered_font
from engine.puzzles.lettering import line_width, one_line, outlines, runs
from engine.puzzles.marks import Discs, Mark, Page, Polygons, Strokes, Text, Trail, in_pieces, is_grey
from engine.runtime.monitor import Monitor

_ROUND, _SQUARE = 1, 2
_STROKE, _FILL = "S", "f"
_PLAIN = re.compile("[ -\u02af\u0370-\u0482\u2010-\u2027]*")  # Latin, Greek and Cyrillic need no shaping
_INVISIBLE = 3


def write_pdf(pages: list[Page], title: str, file: IO[bytes], monitor: Monitor) -> None:
    """The pages must all be of one size."""
    monitor.begin("Writing pages", len(pages))
    registered_font()
    rl_config.useA85 = 0  # that encoding takes most of the time, and makes the file larger
    size = pages[0].width, pages[0].height
    canvas = Canvas(file, size, bottomup=0, pageCompression=1, initialFontName=FONT_NAME)
    canvas.setTitle(one_line(title))
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("gridreach")
    for page in pages:
        for mark in in_pieces(page.marks, monitor):
            _paint(canvas, mark)
        canvas.showPage()
        monitor.advance()
    canvas.save()
    monitor.check()


def _paint(canvas: Canvas, mark: Mark) -> None:
    _use(canvas, mark.colour)
    match mark:
        case Strokes(segments, width):
            _stroke(canvas, segments, width, _SQUARE)
        case Trail(points, width):
            _stroke(canvas, points[None], width, _ROUND)
        case Polygons(corners):
            canvas.addLiteral(_path(corners) + _FILL)
        case Discs(centres, radius):
            # A line of no length with round ends is a disc, in a tenth of the bytes of four curves.
            _stroke(canvas, np.stack([centres, centres], axis=1), 2 * radius, _ROUND)
        case Text(text, x, y, size) if _is_plain(text):
            canvas.setFont(FONT_NAME, size)
            canvas.drawCentredString(x, y, text)
        case Text():
            for glyph in outlines(mark):
                canvas.addLiteral("".join(_path(contour[None]) for contour in glyph) + _FILL)
            _make_searchable(canvas, mark)


def _use(canvas: Canvas, colour: str) -> None:
    """A grey is given as such, or a press would mix it from four inks."""
    if is_grey(colour):
        canvas.setFillGray(int(colour[1:3], 16) / 255)
        canvas.setStrokeGray(int(colour[1:3], 16) / 255)
    else:
        canvas.setFillColor(colour)
        canvas.setStrokeColor(colour)


def _is_plain(text: str) -> bool:
    """ReportLab can only put one font's letters side by side, from the left."""
    return bool(_PLAIN.fullmatch(text)) and set(map(ord, text)) <= registered_font().face.charToGlyph.keys()


def _make_searchable(canvas: Canvas, mark: Text) -> None:
    """Lay invisible text over the outlines."""
    left = mark.x - line_width(mark.text) * mark.size / 2
    for run in runs(mark.text):
        letters = run.text[::-1] if run.leftwards else run.text
        canvas.saveState()
        words = canvas.beginText(left + run.start * mark.size, mark.y)
        words.setFont(FONT_NAME, mark.size)
        words.setTextRenderMode(_INVISIBLE)
        words.setHorizScale(100 * run.width / max(registered_font().stringWidth(letters, 1), 1e-3))
        words.textOut(letters)
        canvas.addLiteral(f"/Span <</ActualText <FEFF{letters.encode('utf-16-be').hex()}>>> BDC")
        canvas.drawText(words)
        canvas.addLiteral("EMC")
        canvas.restoreState()


def _stroke(canvas: Canvas, lines: Array, width: float, cap: int) -> None:
    canvas.setLineWidth(width)
    canvas.setLineCap(cap)
    canvas.setLineJoin(_ROUND)
    canvas.addLiteral(_path(lines) + _STROKE)


def _path(lines: Array) -> str:
    """As PDF operators, since ReportLab's path objects format each number in Python, many times slower."""
    line = "%.2f %.2f m" + " %.2f %.2f l" * (lines.shape[1] - 1) + "\n"
    return str(line * len(lines) % tuple(lines.ravel().tolist()))
