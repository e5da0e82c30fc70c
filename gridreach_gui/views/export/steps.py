"""A PDF with a page for each step, written on a worker.

Turning a page compresses it, which takes up to a second, and `QPdfWriter.newPage` holds the GIL meanwhile.
`QTextDocument.print_` does not, so the steps are printed as the pages of a document.
"""

from collections.abc import Callable
from pathlib import Path

import shiboken6
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QAbstractTextDocumentLayout, QPainter, QTextDocument

from engine.runtime.atomic import atomic_write
from engine.runtime.monitor import Monitor
from gridreach_gui.graphics.pictures import SMOOTH, drained, new_buffer, pdf_writer
from gridreach_gui.model.progress import watched_by
from gridreach_gui.views.export.subject import Pages
from gridreach_gui.views.guard import guarded


class _Printout(QAbstractTextDocumentLayout):
    """Calls `paint` with each page's number, from 0, until that fails."""

    def __init__(self, document: QTextDocument, count: int, paint: Callable[[QPainter, int], None]) -> None:
        super().__init__(document)
        self._count, self._paint, self._done = count, paint, 0
        self.error: Exception | None = None

    @guarded
    def pageCount(self) -> int:
        return self._count

    @guarded
    def documentChanged(self, *_change: int) -> None:
        """There is no text to lay out."""

    @guarded
    def draw(self, painter: QPainter, _context: object) -> None:
        if self.error is None:
            painter.resetTransform()
            painter.setClipping(False)
            painter.setRenderHints(SMOOTH)
            try:
                self._paint(painter, self._done)
            except Exception as error:
                self.error = error
            self._done += 1


def write_steps(path: Path, make_pages: Callable[[], Pages], steps: range, monitor: Monitor) -> None:
    """The pages have the size of the first. One at a time is held in memory."""

    def paint(painter: QPainter, number: int) -> None:
        file.write(drained(buffer))
        monitor.report(number, len(steps))
        pages(steps[number]).paint(painter)

    with atomic_write(path) as file, watched_by(monitor):
        pages, buffer, document = make_pages(), new_buffer(), QTextDocument()
        try:
            writer = pdf_writer(buffer, pages(steps[0]))
            document.setPageSize(QSizeF(writer.width(), writer.height()))
            document.setDocumentLayout(printout := _Printout(document, len(steps), paint))
            monitor.begin("Drawing the steps")
            document.print_(writer)
            if printout.error:
                raise printout.error
        finally:
            shiboken6.delete(document)  # here, on the thread that made it
        file.write(drained(buffer))
