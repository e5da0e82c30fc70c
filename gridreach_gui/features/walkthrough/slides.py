"""The walkthrough as a deck of slides: one for each step, with a title and the count behind the bound."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.compare import Row
from engine.runtime.cost import Cost
from engine.runtime.monitor import Monitor
from gridreach_gui.core.values.gadgets import plane_of
from gridreach_gui.features.walkthrough.groundwork import Groundwork
from gridreach_gui.features.walkthrough.lesson import Lesson
from gridreach_gui.features.walkthrough.script import LESSONS, counting_lesson, lesson_at, title_lesson
from gridreach_gui.graphics.frame import Frame
from gridreach_gui.graphics.lettering import LEFT, WRAPPED, font, write
from gridreach_gui.graphics.pictures import PNG_PIXEL_RATIO, Picture
from gridreach_gui.graphics.theme import LIGHT, Theme
from gridreach_gui.layers.gadgets import open_blocks
from gridreach_gui.layers.legend import Legend
from gridreach_gui.views.export.page import Layout, page
from gridreach_gui.views.export.subject import Pages, Subject

_WIDTH, _HEIGHT = 1280, 720  # a slide is laid out at this size, and then scaled
_MARGIN, _TOP, _BOTTOM = 36, 92, 682
_PICTURE_WIDTH = 850  # beside the sentences
_SECONDS_A_PAGE = 0.5


def draw_gadgets(work: Groundwork, monitor: Monitor) -> None:
    """Give their drawings to the gadgets that a slide has room for. Call it on a worker, before `deck`."""
    solved, gadgets = work.solved, work.gadgets
    view = title_lesson(work).view(_WIDTH - 2 * _MARGIN, _BOTTOM - _TOP, solved.bounds)
    for block in open_blocks(Frame(solved, LIGHT, view, answer=solved.answer)):
        if block not in gadgets.placed:
            gadgets.place(block, plane_of(solved.grid.bits, gadgets.box(block), monitor))


def deck(work: Groundwork, rows: Mapping[str, Row], name: str, stem: str) -> Subject:
    *steps, memory = (lesson_at(number, work, rows) for number in range(LESSONS))
    lessons = [title_lesson(work), *steps, counting_lesson(work), memory]
    drawing = partial(_pages, work, lessons, name)
    cost = Cost("the slides", work.solved.grid.bits.shape, _SECONDS_A_PAGE, 0, 0)
    return Subject("The tour", f"{stem}-tour", lambda: drawing, cost, len(lessons), has_captions=True)


def _pages(
    work: Groundwork, lessons: list[Lesson], name: str, theme: Theme, layout: Layout, vector: bool
) -> Pages:
    zoom, bounds = (layout.width or _WIDTH) / _WIDTH, work.solved.bounds
    width = _PICTURE_WIDTH if layout.captions or layout.legend else _WIDTH - 2 * _MARGIN
    beside = QRectF(_MARGIN + width + 28, _TOP, _WIDTH - width - 2 * _MARGIN - 28, _BOTTOM - _TOP)

    def paint(number: int, painter: QPainter) -> None:
        lesson = lessons[number]
        painter.scale(zoom, zoom)
        view = lesson.view(width, _BOTTOM - _TOP, bounds)
        frame = Frame(work.solved, theme, view, PNG_PIXEL_RATIO, vector, crop=view.cells())
        painter.save()
        painter.translate(_MARGIN, _TOP)
        painter.setClipRect(QRectF(0, 0, view.width, view.height))
        painter.fillRect(QRectF(0, 0, view.width, view.height), QColor(theme.backdrop))
        keys = lesson.paint(painter, frame, work)
        painter.restore()
        legend = Legend(keys if layout.legend else [], beside.width(), 14)
        legend.paint(painter, QPointF(beside.left(), beside.bottom() - legend.height), theme)
        if layout.captions:
            _paint_sentences(painter, lesson.sentences, beside.adjusted(0, 0, 0, -legend.height - 8), theme)
        write(painter, QRectF(_MARGIN, 26, _WIDTH, 48), lesson.title, theme.text, font(32, bold=True), LEFT)
        foot = f"{number + 1} of {len(lessons)}  ·  {name}"
        write(painter, QRectF(_MARGIN, _BOTTOM - 4, _WIDTH, 48), foot, theme.muted, font(13), LEFT)

    def picture(number: int) -> Picture:
        size = _WIDTH * zoom, _HEIGHT * zoom
        return page(*size, partial(paint, number), theme, layout, f"A tour of the algorithm on {name}")

    return picture


def _paint_sentences(painter: QPainter, sentences: Sequence[str], place: QRectF, theme: Theme) -> None:
    """In the largest type that fits."""
    text, narrower = "\n\n".join(sentences), place.adjusted(0, 0, -8, 0)  # a PDF's letters may be wider
    for lettering in map(font, range(21, 9, -1)):
        if QFontMetricsF(lettering).boundingRect(narrower, WRAPPED, text).height() <= place.height():
            break
    write(painter, place, text, theme.text, lettering, WRAPPED)
