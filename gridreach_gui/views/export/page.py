"""What every exported figure has: a size, and a footer with its legend and its captions."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gridreach_gui.graphics.lettering import WRAPPED, font, printable, write
from gridreach_gui.graphics.pictures import DOTS_PER_INCH, PNG_PIXEL_RATIO, Paint, Picture
from gridreach_gui.graphics.theme import Theme
from gridreach_gui.layers.base import Key
from gridreach_gui.layers.legend import Legend

PIXELS_A_CM = DOTS_PER_INCH / 2.54
WIDTHS_CM = 4.0, 60.0  # the least and the most
_PRINTED_UP_TO = 800  # pixels wide; a PNG of such a size gets over 300 dots an inch


class Layout(NamedTuple):
    """Sizes are in pixels, 96 to the inch."""

    width: int = 0  # 0 for whatever suits the drawing
    height: int = 0  # likewise
    legend: bool = True
    coordinates: bool = False
    captions: bool = True  # those that the drawing brings, as `Notes`
    caption: str = ""  # the user's own

    @property
    def pixel_ratio(self) -> float:
        return 2 * PNG_PIXEL_RATIO if 0 < self.width <= _PRINTED_UP_TO else PNG_PIXEL_RATIO

    def text_pixels(self, width: float) -> int:
        """The size of the footer's text. It is larger with no chosen width, as such a figure gets shrunk."""
        return max(10 if self.width else 13, round(width / 76))


class Notes(NamedTuple):
    """What goes under a drawing."""

    keys: Sequence[Key] = ()
    sentence: str = ""
    small_print: str = ""


class Footer:
    """The legend and captions that the layout asks for. Given a height as `room`, they shrink to fit it."""

    def __init__(self, notes: Notes, layout: Layout, width: float, margin: float, room: float = 0) -> None:
        self._notes, self._layout, self._margin, self._width = notes, layout, margin, width - 2 * margin
        for pixels in range(layout.text_pixels(width), 3, -1):
            self.height = self._lay_out(pixels)
            if not room or self.height <= room:
                break

    def paint(self, painter: QPainter, top: float, theme: Theme) -> None:
        self._legend.paint(painter, QPointF(self._margin, top), theme)
        for place, text, lettering, is_small in self._captions:
            ink = theme.muted if is_small else theme.text
            write(painter, place.translated(0, top), text, ink, lettering, WRAPPED)

    def _lay_out(self, pixels: int) -> float:
        notes, layout = self._notes, self._layout
        self._legend = Legend(list(notes.keys) if layout.legend else [], self._width, pixels)
        self._captions: list[tuple[QRectF, str, QFont, bool]] = []
        bottom = self._legend.height
        own = [(notes.sentence, False), (notes.small_print, True)] if layout.captions else []
        for text, is_small in (*own, (printable(layout.caption), False)):
            if text:
                lettering = font(round(pixels * (0.9 if is_small else 1.1)))
                place = QRectF(self._margin, bottom + 0.35 * pixels, self._width, 1_000_000)
                narrower = place.adjusted(0, 0, -0.02 * self._width, 0)  # a PDF's letters may be wider
                text = _long_words_broken(text, lettering, narrower.width())
                bottom = place.top() + QFontMetricsF(lettering).boundingRect(narrower, WRAPPED, text).height()
                self._captions.append((place, text, lettering, is_small))
        return bottom + 0.6 * self._margin if bottom else 0.0


def _long_words_broken(text: str, lettering: QFont, width: float) -> str:
    """Qt wraps only between words, and would cut off a long address."""
    metrics = QFontMetricsF(lettering)

    def broken(word: str) -> str:
        if metrics.horizontalAdvance(word) <= width:
            return word
        lines = [""]
        for letter in word:
            if metrics.horizontalAdvance(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
        return "\n".join(lines)

    return " ".join(map(broken, text.split(" ")))


def footer_room(
    notes: Callable[[int], Notes], steps: int, layout: Layout, width: float, margin: float
) -> float:
    """One height for every step's footer, so that the drawings do not move. A few steps are sampled."""
    sample = {*range(min(steps, 8)), *range(0, steps, steps // 8 + 1), steps - 1}
    return max(Footer(notes(step), layout, width, margin).height for step in sample)


def page(width: float, height: float, paint: Paint, theme: Theme, layout: Layout, title: str) -> Picture:
    def paint_on_paper(painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, width + 1, height + 1), QColor(theme.panel))  # a PDF's size is rounded
        paint(painter)

    return Picture(width, round(height), paint_on_paper, title, layout.pixel_ratio)
