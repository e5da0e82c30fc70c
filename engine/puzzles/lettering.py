"""A line of text in any script, shaped by HarfBuzz into outlines that every format can paint."""

import unicodedata
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import uharfbuzz

from engine.arrays import Array
from engine.puzzles.direction import visual_order
from engine.puzzles.fonts import file_with, font_file, has_letter, opened_font
from engine.puzzles.marks import Text

_LONGEST = 300  # characters; no page has room for more
_CURVE_STEPS = np.linspace(0, 1, 9)[1:, None]
_Point = tuple[float, float]


class TextRun(NamedTuple):
    """Letters of one script, font and direction. Lengths are in ems from the line's start; y runs down."""

    text: str
    leftwards: bool
    start: float
    width: float
    glyphs: list[tuple[str, int, float, float]]  # the font's file, the glyph's number, x and y


def one_line(text: str) -> str:
    """The text without line breaks, or the control characters and non-characters that XML cannot hold."""
    kept = (" " if _is_unprintable(letter) else letter for letter in text[:_LONGEST])
    return " ".join("".join(kept).split())


def _is_unprintable(letter: str) -> bool:
    return unicodedata.category(letter) in ("Cc", "Cs") or letter in "\ufffe\uffff"


def fitted(text: str, size: float, width: float) -> tuple[str, float]:
    """The text on one line and its size: first made somewhat smaller, then cut short, to fit `width`."""
    text = one_line(text)
    size = min(size, max(0.65 * size, 0.999 * width / max(line_width(text), 1e-9)))
    while (excess := line_width(text) * size / width) > 1 and len(text) > 1:
        text = text[: min(len(text) - 2, int(len(text) / excess) + 4)] + "…"
    return text, size


def line_width(text: str) -> float:
    return sum(run.width for run in runs(text))


def missing_letters(text: str) -> set[str]:
    """The letters of `text` that no font on this system has."""
    return {letter for letter in set(text) if _is_visible(letter) and not file_with(frozenset(letter))}


def outlines(mark: Text) -> list[list[Array]]:
    """For each glyph, its closed contours on the page. They are filled by the non-zero winding rule."""
    left = mark.x - line_width(mark.text) * mark.size / 2
    return [
        [(contour + np.array([x, y])) * mark.size + (left, mark.y) for contour in contours]
        for run in runs(mark.text)
        for file, glyph, x, y in run.glyphs
        if (contours := _contours(file, glyph))
    ]


@lru_cache(1024)
def runs(text: str) -> list[TextRun]:
    """The line, cut into runs of one script, font and direction, from left to right."""
    styles, start = _styles(text), 0.0
    shaped = []
    for (leftwards, (_, file)), letters in groupby(visual_order(text), lambda one: (one[1], styles[one[0]])):
        part = "".join(text[index] for index, _ in sorted(letters))
        shaped.append(_shaped(part, file, leftwards, start))
        start += shaped[-1].width
    return shaped


def _is_visible(letter: str) -> bool:
    return unicodedata.category(letter) != "Cf" and "VARIATION SELECTOR" not in unicodedata.name(letter, "")


def _styles(text: str) -> list[tuple[str, str]]:
    """Each letter's script and font. A stretch of one script keeps to one font, if any has all of it."""
    scripts, script = [], ""
    for letter in text:
        if letter.isalpha():
            script = unicodedata.name(letter, "").partition(" ")[0]
        scripts.append(script)
    styles: list[tuple[str, str]] = []
    for script, group in groupby(zip(scripts, text, strict=True), lambda pair: pair[0]):
        letters = [letter for _, letter in group]
        needed = (
            letter for letter in letters if unicodedata.category(letter)[0] in "LM" and _is_visible(letter)
        )
        usual = file_with(frozenset(needed)) or font_file()
        for letter in letters:
            if styles and not _is_visible(letter):
                styles.append(styles[-1])
            else:
                file = usual if has_letter(usual, letter) else file_with(frozenset(letter))
                styles.append((script, file or font_file()))
    return styles


def _shaped(text: str, file: str, leftwards: bool, start: float) -> TextRun:
    font, buffer = opened_font(file), uharfbuzz.Buffer()
    buffer.add_str(text)
    buffer.direction = "rtl" if leftwards else "ltr"
    buffer.guess_segment_properties()
    uharfbuzz.shape(font, buffer)
    em, x, glyphs = font.face.upem, start, []
    for glyph, place in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True):
        glyphs.append((file, glyph.codepoint, x + place.x_offset / em, -place.y_offset / em))
        x += place.x_advance / em
    return TextRun(text, leftwards, start, x - start, glyphs)


@cache
def _contours(file: str, glyph: int) -> list[Array]:
    font, pen = opened_font(file), _OutlinePen()
    font.draw_glyph_with_pen(glyph, pen)
    return [np.array(contour) * (1, -1) / font.face.upem for contour in pen.contours if len(contour) > 2]


class _OutlinePen:
    """Turns curves into short lines. The names are those that HarfBuzz calls."""

    def __init__(self) -> None:
        self.contours: list[list[_Point]] = []

    def moveTo(self, point: _Point) -> None:
        self.contours.append([point])

    def lineTo(self, point: _Point) -> None:
        self.contours[-1].append(point)

    def curveTo(self, *controls: _Point) -> None:
        points = np.array([self.contours[-1][-1], *controls])[:, None]
        while len(points) > 1:
            points = points[:-1] * (1 - _CURVE_STEPS) + points[1:] * _CURVE_STEPS
        self.contours[-1] += points[0].tolist()

    qCurveTo = curveTo

    def closePath(self) -> None:
        pass
