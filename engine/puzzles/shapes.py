"""Shapes to fill with a maze, from a picture or from letters. A shape is a grid of bare floor and walls."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from engine.analysis import region
from engine.analysis.floods import flood, path_to
from engine.arrays import Array
from engine.errors import GridError
from engine.formats.containers import picture
from engine.formats.options import Options
from engine.formats.reading import FilePath, Reading, decoding, opened
from engine.generators import Option
from engine.generators.placing import part_sizes, placed_ends
from engine.grid import Grid
from engine.links import side_links
from engine.puzzles.fonts import file_with, has_letter
from engine.puzzles.layout import MAX_SIDE
from engine.puzzles.outline import joined_to_border
from engine.runtime.monitor import Monitor

CELLS = Option("cells", "Along the shape's longer side", int, 40, 2, MAX_SIDE)
LETTER_CELLS = Option("height", "Of a line of letters, in cells", int, 22, 6, 200)
MOST_LETTERS = 60

_WORKING_PIXELS = 1024  # along the longer side
_LEAST_CONTRAST = 24  # of 255
_OUTLINE_SHARE = 0.3  # a figure that covers less of what it encloses is only an outline
_SPECK_SHARE = 0.005  # of the largest part
_THIN_GAP = "\N{HAIR SPACE}"
_FONT_PIXELS = 160
# Strokes are widened to hold a maze, but mostly sideways, so that an i keeps its dot.
_STROKE_PIXELS, _SIDEWAYS_PIXELS = 3, 10


def picture_shape(path: FilePath, cells: int, monitor: Monitor) -> Array:
    """A mask of what stands out from the picture's background, with `cells` along its longer side."""
    cells = CELLS.checked(cells)
    with opened(path) as file:
        try:
            image = picture.decoded(file, Reading(Options.checked(), monitor))
        except GridError as error:
            raise GridError(f"a shape needs a picture, such as a PNG or a JPEG, but {error}") from error
        with decoding("picture"):
            figure = _figure(image)
        if not figure.any():
            raise GridError("the picture is all of one colour, so it shows no shape")
        enclosed = ~joined_to_border(~figure, monitor)
        if figure.sum() < _OUTLINE_SHARE * enclosed.sum():
            figure = enclosed
        sizes = part_sizes(figure, monitor)
        figure = _cropped(sizes > _SPECK_SHARE * sizes.max())
        return _scaled(figure, cells / max(figure.shape))


def letters_shape(text: str, height: int) -> Array:
    """A mask of one line of bold letters, `height` cells high."""
    height, text = LETTER_CELLS.checked(height), " ".join(text.split())
    if not 0 < len(text) <= MOST_LETTERS:
        raise GridError(f"type from 1 to {MOST_LETTERS} letters")
    if not (file := file_with(frozenset(text) - {" "})):
        raise GridError("no font on this computer has all of these letters")
    font = ImageFont.truetype(file, _FONT_PIXELS)
    if text.isascii():  # in other scripts, a letter's form may depend on its neighbours
        text = _THIN_GAP.join(text) if has_letter(file, _THIN_GAP) else text
    left, top, right, bottom = (int(edge) for edge in font.getbbox(text, stroke_width=_STROKE_PIXELS))
    image = Image.new("L", (right - left + 1 + _SIDEWAYS_PIXELS, bottom - top + 1))
    for shift in (0, _SIDEWAYS_PIXELS):
        ImageDraw.Draw(image).text((shift - left, -top), text, 255, font, stroke_width=_STROKE_PIXELS)
    if not (ink := np.asarray(image) > 127).any():
        raise GridError("these letters leave no mark")
    ink = _cropped(ink)
    if (width := round(height * ink.shape[1] / ink.shape[0])) > MAX_SIDE:
        raise GridError(f"these letters would be {width:,} cells wide, but a puzzle can have {MAX_SIDE}")
    return _scaled(ink, height / ink.shape[0])


def shaped_grid(shape: Array, monitor: Monitor, join: bool = True) -> Grid:
    """The shape as bare floor, with ends. With `join`, short corridors make one part of several."""
    shape, width = shape.copy(), shape.shape[1]
    everywhere = Grid(side_links(np.ones_like(shape)))
    y, x = np.argwhere(shape)[0].tolist()
    while join:
        reached = region(Grid(side_links(shape)), (x, y), monitor=monitor)
        if not (apart := shape & ~reached).any():
            break
        floods = flood(everywhere, np.flatnonzero(reached)[::-1], monitor=monitor)  # ties go to the lowest
        nearest = int(floods.order[np.argmax(apart.ravel()[floods.order])])
        shape.flat[path_to(floods.came, nearest, width)] = True
    grid = Grid(np.zeros(shape.shape, np.uint8), walls=~shape)
    if join and width > 2 * len(shape):  # such as a word, which is read from side to side
        grid.source, grid.target = ((x, y) for x, y in np.argwhere(shape.T)[[0, -1]].tolist())
    grid.source, grid.target, _ = placed_ends(grid, shape, monitor)
    return grid


def _figure(image: Image.Image) -> Array:
    """The pixels that differ from the usual colour of the picture's edge."""
    image = picture.in_bytes(image).convert("RGBA")
    image = image.convert("RGBa")  # in which all transparent pixels are alike
    image.thumbnail((_WORKING_PIXELS, _WORKING_PIXELS), Image.Resampling.BOX)
    pixels = np.asarray(image).astype(np.int16)
    # The corners, since a figure that is cropped tightly may take up most of the edge.
    corners = pixels[[0, 0, -1, -1], [0, -1, 0, -1]]
    edge = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    background = np.median(corners if np.ptp(corners, axis=0).max() < _LEAST_CONTRAST else edge, axis=0)
    contrast = np.abs(pixels - background).max(axis=2)
    figure: Array = contrast > max(_LEAST_CONTRAST, contrast.max() / 4)
    return figure


def _cropped(mask: Array) -> Array:
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    return mask[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]


def _scaled(figure: Array, scale: float) -> Array:
    """The cells that are at least half covered."""
    height, width = (max(1, round(side * scale)) for side in figure.shape)
    resampling = Image.Resampling.BOX if scale < 1 else Image.Resampling.BILINEAR
    shape = np.asarray(Image.fromarray(figure * np.uint8(255)).resize((width, height), resampling)) > 127
    if not shape.any():
        raise GridError("the shape is too thin for so few cells")
    return _cropped(shape)
