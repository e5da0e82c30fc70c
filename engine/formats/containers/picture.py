"""Pictures. Their pixels are shades, or numbers where the picture is really a raster."""

import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.containers import shades
from engine.formats.limits import MAX_PIXELS
from engine.formats.reading import Reading, decoding
from engine.formats.table import Table
from engine.formats.text import CHUNK

# Not those that Pillow hands to other programs.
_FORMATS = ("PNG", "GIF", "BMP", "JPEG", "TIFF", "WEBP", "PPM")
_PNG_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by colour type


def read(file: BinaryIO, reading: Reading) -> Table:
    image = decoded(file, reading)
    with decoding("picture"):
        levels = _levels(image)
        if levels is not None and shades.are_numbers(levels, reading):
            return Table.of_array(levels, "raster", reading.monitor)
        shown = _on_paper(image)
    return shades.table_of(shown, reading)


def decoded(file: BinaryIO, reading: Reading) -> Image.Image:
    """The picture in a file, or a GridError if it is damaged or too large."""
    reading.monitor.begin("Decoding the picture")
    with decoding("picture"):
        if (start := file.read(10)).startswith(b"GIF8"):  # Pillow fills its background on opening it
            _check_pixels(int.from_bytes(start[6:8], "little"), int.from_bytes(start[8:], "little"))
        image = _opened(file)
        _check_pixels(*image.size)
        shades.check_threshold_applies(image.width * image.height, reading)
        if image.format == "PNG":
            _check_png_has_its_rows(file)
        # A phone's JPEG holds previews too, and `tiff` knows which of its pages are only overviews.
        if image.format in ("GIF", "PNG", "WEBP") and getattr(image, "is_animated", False):
            reading.doubt("The picture has several frames, and the first was read.")
        image.load()
        ImageOps.exif_transpose(image, in_place=True)
        return image


def _check_pixels(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise GridError(f"the picture is {width}x{height}, which is over the limit of {MAX_PIXELS:,} pixels")


def _opened(file: BinaryIO) -> Image.Image:
    try:
        return Image.open(file, formats=_FORMATS)
    except Image.DecompressionBombError as error:
        raise GridError(f"the picture's size is over the limit of {MAX_PIXELS:,} pixels") from error
    except UnidentifiedImageError as error:
        raise GridError("the picture's header is damaged or cut short") from error


def _levels(image: Image.Image) -> Array | None:
    """The number in each pixel, unless the picture is in colour or only black and white."""
    if image.mode == "L" or image.mode.startswith(("I", "F")):
        return np.asarray(image)
    if image.mode not in ("P", "LA", "RGB", "RGBA"):
        return None
    colours = image.getcolors(256)
    if colours is None:
        return None
    red, green, blue, _ = np.moveaxis(np.asarray(image.convert("RGBA")), 2, 0)  # `split` holds the GIL
    return red.copy() if np.array_equal(red, green) and np.array_equal(red, blue) else None


def in_bytes(image: Image.Image) -> Image.Image:
    """The picture with 8 bits a channel at most. Converting a wider one would clip its levels."""
    is_wide = image.mode.startswith(("I", "F"))
    return Image.fromarray(shades.stretched(np.asarray(image))) if is_wide else image


def _on_paper(image: Image.Image) -> Array:
    """The picture as it is shown on white paper: [y, x] for greys, and [y, x, channel] for colours."""
    image = in_bytes(image)
    if image.has_transparency_data:
        drawn, image = image.convert("RGBA"), Image.new("RGB", image.size, "white")
        image.paste(drawn, mask=drawn)  # `alpha_composite` gives the same, but holds the GIL
    return np.asarray(image.convert("L" if image.mode in ("1", "L") else "RGB"))


def _check_png_has_its_rows(file: BinaryIO) -> None:
    """Refuse a PNG whose compressed data ends cleanly but too soon. Pillow would make the rest black."""
    file.seek(16)
    width, height, depth, colour_type = struct.unpack(">IIBB", file.read(10))
    missing = height * (1 + (width * depth * _PNG_CHANNELS[colour_type] + 7) // 8)
    stream = zlib.decompressobj()
    for kind, end in png_chunks(file):
        while kind == b"IDAT" and (data := file.read(min(CHUNK, end - file.tell()))):
            while missing > 0 and (rows := stream.decompress(data, CHUNK)):
                missing, data = missing - len(rows), stream.unconsumed_tail
    if missing > 0:
        raise GridError(f"the picture claims to be {width}x{height}, but its data is cut short")


def png_chunks(file: BinaryIO) -> Iterator[tuple[bytes, int]]:
    """Each chunk's kind and the end of its data. Meanwhile the file stands at the start of that data."""
    file.seek(8)
    while len(header := file.read(8)) == 8:
        length, kind = struct.unpack(">I4s", header)
        yield kind, (end := file.tell() + length)
        file.seek(end + 4)
