"""A page as a greyscale PNG."""

from typing import IO

import numpy as np
from PIL import Image, ImageDraw

from engine.arrays import Array
from engine.puzzles.lettering import outlines
from engine.puzzles.marks import Discs, Mark, Page, Polygons, Strokes, Text, Trail

_DPI = 216
_OVERSAMPLING = 2  # Pillow does not smooth edges, so draw larger and shrink
_SCALE = _DPI / 72 * _OVERSAMPLING


def write_png(page: Page, file: IO[bytes]) -> None:
    image = Image.new("L", (round(page.width * _SCALE), round(page.height * _SCALE)), 255)
    draw = ImageDraw.Draw(image)
    for mark in page.marks:
        _paint(draw, mark)
    image.reduce(_OVERSAMPLING).save(file, "PNG", dpi=(_DPI, _DPI))


def _paint(draw: ImageDraw.ImageDraw, mark: Mark) -> None:
    match mark:
        case Strokes(segments, width, shade):
            _fill(draw, _bars(segments, width, overhang=width / 2), shade)
        case Trail(points, width, shade):
            _fill(draw, _bars(np.stack([points[:-1], points[1:]], axis=1), width, overhang=0), shade)
            _paint(draw, Discs(points, width / 2, shade))
        case Polygons(corners):
            _fill(draw, corners, 0)
        case Discs(centres, radius, shade):
            for centre in (centres * _SCALE).tolist():
                draw.circle(centre, radius * _SCALE, round(255 * shade))
        case Text(shade=shade):
            for glyph in outlines(mark):
                _fill_glyph(draw, [contour * _SCALE for contour in glyph], shade)


def _fill_glyph(draw: ImageDraw.ImageDraw, contours: list[Array], shade: float) -> None:
    """Pillow's polygons have no holes, so count the windings round each pixel's centre."""
    tails, heads = np.concatenate(contours), np.concatenate([np.roll(contour, -1, 0) for contour in contours])
    corner = np.floor(tails.min(axis=0))
    (x0, y0), (x1, y1) = (tails - corner).T, (heads - corner).T
    centres = np.arange(int(y0.max()) + 1)[:, None] + 0.5
    rows, edges = np.nonzero((y0 <= centres) != (y1 <= centres))
    along = (rows + 0.5 - y0[edges]) / (y1 - y0)[edges]
    windings = np.zeros((len(centres), int(x0.max()) + 2), np.int32)
    columns = np.round(x0[edges] + along * (x1 - x0)[edges]).astype(int)
    np.add.at(windings, (rows, columns), np.where(y1 > y0, 1, -1)[edges])
    draw.bitmap(
        corner.astype(int).tolist(), Image.fromarray(windings.cumsum(axis=1) != 0), round(255 * shade)
    )


def _bars(segments: Array, width: float, overhang: float) -> Array:
    """The four corners of each thick line."""
    start, end = segments[:, 0], segments[:, 1]
    along = (end - start) / np.linalg.norm(end - start, axis=1, keepdims=True)
    aside = along[:, ::-1] * (-width / 2, width / 2)
    start, end = start - overhang * along, end + overhang * along
    return np.stack([start + aside, end + aside, end - aside, start - aside], axis=1)


def _fill(draw: ImageDraw.ImageDraw, polygons: Array, shade: float) -> None:
    for corners in np.round(polygons * _SCALE):
        draw.polygon(corners.ravel().tolist(), round(255 * shade))
