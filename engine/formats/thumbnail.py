"""A grid, or a result's path on it, as a PNG of bounded size. This is what a notebook shows."""

import io

import numpy as np
from PIL import Image, ImageChops, ImageColor, ImageDraw, ImageFont

from engine.arrays import Array
from engine.floor import floor_of
from engine.formats import colours
from engine.grid import DX, DY, Cell, Grid
from engine.links import inner_bits
from engine.runtime.query import Result, asked

LONGEST_SIDE = 640  # pixels, without the caption

_LARGEST_CELL, _SMALLEST_CELL_WITH_ARROWS = 40, 10  # pixels
_MARGIN, _CAPTION, _NARROWEST = 8, 20, 280
_FINER = 2  # Pillow does not smooth edges, so it draws this many times as large
_PATH_PIECE = 1 << 16


def png_of(shown: Grid | Result) -> bytes | None:
    if isinstance(shown, Grid):
        return _png(shown, shown.bits.shape, shown.source, shown.target, None, "")
    if not (question := asked.get(shown)):
        return None
    verdict = "reachable" if shown.reachable else "not reachable"
    verdict += "" if shown.path is None else f", by a path of length {len(shown.path) - 1:,}"
    bits = question.bits()
    grid = question.small_grid or (None if bits is None else Grid(bits))
    return _png(grid, question.shape, question.source, question.target, shown.path, f": {verdict}")


def _png(
    grid: Grid | None,
    shape: tuple[int, ...],
    source: Cell | None,
    target: Cell | None,
    path: Array | None,
    verdict: str,
) -> bytes:
    height, width = shape
    cell = min(LONGEST_SIDE / max(shape), _LARGEST_CELL)
    cell = int(cell) if cell >= 2 else cell
    size = max(round(width * cell), 4), max(round(height * cell), 4)
    if grid is None or grid.bits.shape != shape:
        cells = Image.new("RGB", size, colours.FLOOR)
    elif cell >= _SMALLEST_CELL_WITH_ARROWS:
        cells = _close_up(grid, int(cell), path)
        path = None  # it is drawn already, under the arrows
    else:
        cells = _links(grid, size) if cell >= 2 else _from_afar(grid, size)
    scale = np.divide(size, (width, height))
    picture = Image.new(
        "RGB", (max(size[0], _NARROWEST) + 2 * _MARGIN, size[1] + 2 * _MARGIN + _CAPTION), "white"
    )
    picture.paste(cells, (_MARGIN, _MARGIN))
    draw, font = ImageDraw.Draw(picture), ImageFont.load_default(13)
    draw.rectangle((_MARGIN - 1, _MARGIN - 1, _MARGIN + size[0], _MARGIN + size[1]), outline=colours.TWO_WAY)
    if path is not None:
        _draw_path(draw, path, scale, _MARGIN, max(2, int(cell / 2)))
    for end, colour, letter in ((target, colours.TARGET, "t"), (source, colours.SOURCE, "s")):
        if end is not None:
            x, y = (np.add(end, 0.5) * scale + _MARGIN).tolist()
            draw.circle((x, y), max(7, cell * 0.3), colour)
            draw.text((x, y), letter, "white", font, "mm")
    draw.text((_MARGIN, size[1] + _MARGIN + 7), f"{width} x {height}{verdict}", colours.ARROW, font)
    picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def _draw_path(draw: ImageDraw.ImageDraw, path: Array, scale: Array, margin: int, width: int) -> None:
    for start in range(0, len(path) - 1, _PATH_PIECE):
        points = ((path[start : start + _PATH_PIECE + 1] + 0.5) * scale).astype(int) + margin
        moved = np.append(True, np.diff(points, axis=0).any(axis=1))
        draw.line(points[moved].ravel().tolist(), colours.PATH, width, "curve")


def _shaded(floor: Array, wall: str, size: tuple[int, int]) -> Image.Image:
    """`floor` runs from 0 for a wall to 1."""
    dark, light = (np.array(ImageColor.getrgb(colour), np.float32) for colour in (wall, colours.FLOOR))
    pixels = (dark + floor[..., None] * (light - dark)).astype(np.uint8)
    return Image.fromarray(pixels).resize(size, Image.Resampling.NEAREST)


def _close_up(grid: Grid, cell: int, path: Array | None) -> Image.Image:
    """A pale line for each two-way link, and a dark arrow for each one-way link."""
    side, bits = cell * _FINER, inner_bits(grid.bits)
    image = _shaded(floor_of(grid), colours.WALL, (grid.width * side, grid.height * side))
    draw = ImageDraw.Draw(image)
    if path is not None:
        _draw_path(draw, path, np.full(2, side), 0, int(side * 0.42))
    for y, x, direction in np.argwhere(np.unpackbits(bits[..., None], axis=2, bitorder="little")).tolist():
        tail, step = complex(x + 0.5, y + 0.5) * side, complex(DX[direction], DY[direction]) * side
        is_two_way = bits[y + DY[direction], x + DX[direction]] >> (direction ^ 4) & 1
        ink = colours.TWO_WAY if is_two_way else colours.ARROW
        draw.line([(point.real, point.imag) for point in (tail, tail + step)], ink, max(2, side // 20))
        if not is_two_way:
            along = step / abs(step) * side
            corners = [tail + step / 2 + along * turn for turn in (0.2, -0.14 + 0.15j, -0.14 - 0.15j)]
            draw.polygon([(point.real, point.imag) for point in corners], ink)
    return image.reduce(_FINER)


def _links(grid: Grid, size: tuple[int, int]) -> Image.Image:
    """A square for each cell and for each side between two, so that thin walls show."""
    bits = inner_bits(grid.bits)
    east, south, west, north = (bits >> direction & 1 for direction in (0, 2, 4, 6))
    floor = np.zeros((2 * grid.height, 2 * grid.width))
    floor[::2, ::2] = floor_of(grid)
    floor[::2, 1:-1:2] = (east[:, :-1] + west[:, 1:]) / 2
    floor[1:-1:2, ::2] = (south[:-1] + north[1:]) / 2
    beside = floor[1::2, :-2:2], floor[1::2, 2::2], floor[::2, 1:-1:2], np.roll(floor[::2, 1:-1:2], -1, 0)
    floor[1::2, 1:-1:2] = np.minimum.reduce(beside)
    return ImageChops.offset(_shaded(floor, colours.FAR_WALL, size), size[0] // grid.width // 4)  # centred


def _from_afar(grid: Grid, size: tuple[int, int]) -> Image.Image:
    """One cell for each pixel, the paler the more arrows leave it. No other cell is read."""
    xs, ys = (
        ((np.arange(pixels) + 0.5) * cells / pixels).astype(np.int64)
        for pixels, cells in zip(size, (grid.width, grid.height), strict=True)
    )
    arrows = np.bitwise_count(grid.bits[np.ix_(ys, xs)])
    return _shaded(np.sqrt(np.minimum(arrows, 4) / 4), colours.FAR_WALL, size)
