"""TIFF: a raster of numbers as GDAL and others write it, or else a picture."""

import io
import logging
import math
from collections.abc import Iterator
from itertools import islice, product
from typing import Any, BinaryIO

import imagecodecs
import numpy as np
import tifffile

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.containers import shades
from engine.formats.containers.geotags import NO_DATA_TAG, ORIENTATION, PLACING_TAGS, doubt_geotags
from engine.formats.limits import ALWAYS_UNPACKED_BYTES, MAX_CELLS, MAX_UNPACKED_BYTES, check_size
from engine.formats.quoting import quoted
from engine.formats.reading import Reading, decoding
from engine.formats.table import Table

_MOST_SWELLING = 500  # half of what deflate can reach, on a raster of one value
_MOST_PAGES = 64  # that are looked at: overviews and their masks come to far fewer
_GREYS = (tifffile.PHOTOMETRIC.MINISWHITE, tifffile.PHOTOMETRIC.MINISBLACK, tifffile.PHOTOMETRIC.PALETTE)
# These codecs unpack into a buffer of the size that the header gives, so a small file cannot swell.
_LOSSLESS = ("NONE", "LZW", "ADOBE_DEFLATE", "DEFLATE", "PACKBITS", "LZMA", "ZSTD", "LERC")

# The libraries would print what they find wrong, which our own message says.
for library in ("tifffile", "PIL.TiffImagePlugin"):
    logging.getLogger(library).addHandler(logging.NullHandler())


def read(file: BinaryIO, reading: Reading) -> Table:
    reading.monitor.begin("Decoding the raster")
    with decoding("TIFF"), tifffile.TiffFile(file) as tiff:
        page = tiff.pages.first
        shades.check_threshold_applies(page.imagewidth * page.imagelength, reading)
        if _has_other_rasters(tiff):
            reading.doubt("The TIFF holds several rasters, and the first was read.")
        is_placed = any(tag in page.tags for tag in PLACING_TAGS)
        no_data = page.tags.valueof(NO_DATA_TAG)
        levels = _band(page) if _has_levels(page, is_placed) else None
        if levels is not None and _is_raster(levels, is_placed, reading):
            table = Table.of_array(levels, "raster", reading.monitor, _no_data(no_data, levels.dtype))
            if (void := _masked(tiff, reading)) is not None:
                table.blank_out(void)
            if (bands := page.samplesperpixel - _has_alpha(page)) > 1:
                reading.doubt(f"Of the raster's {bands} bands, the first was read.")
            doubt_geotags(page.tags, reading)
            return table
        is_plain = page.photometric == tifffile.PHOTOMETRIC.MINISBLACK and ORIENTATION not in page.tags
    reading.format_name = "picture"
    if levels is not None and is_plain and (is_placed or levels.dtype != np.uint8):
        return shades.table_of(levels if levels.dtype == np.uint8 else _as_bytes(levels), reading)
    from engine.formats.containers import picture

    file.seek(0)
    return picture.read(file, reading)


def _has_levels(page: Any, is_placed: bool) -> bool:
    """Whether the first band holds exact numbers, rather than one channel of a colour."""
    if page.photometric not in _GREYS or page.dtype is None or page.dtype.kind not in "iuf":
        return is_placed and page.bitspersample == 1 and page.samplesperpixel == 1 and is_lossless(page)
    return is_lossless(page) and (page.samplesperpixel == 1 or is_placed)


def is_lossless(page: Any) -> bool:
    return getattr(page.compression, "name", "") in _LOSSLESS


def _masked(tiff: Any, reading: Reading) -> Array | None:
    """The cells that a mask, or else an alpha band, leaves out."""
    first = tiff.pages.first
    for page in islice(tiff.pages, 1, _MOST_PAGES):
        if page.is_mask and page.shaped[2:4] == first.shaped[2:4] and is_lossless(page):
            return np.equal(_band(page), 0)
    return np.equal(_band(first, -1), 0) if _has_alpha(first) else None


def _band(page: Any, index: int = 0) -> Array:
    """The first band, or with -1 the last."""
    width, height, file_size = page.imagewidth, page.imagelength, page.parent.filehandle.size
    unpacked = max(page.nbytes, math.prod(page.chunks) * page.dtype.itemsize)
    if width * height > MAX_CELLS or unpacked > MAX_UNPACKED_BYTES:
        raise GridError(
            f"the raster is {width}x{height} and unpacks to {unpacked:,} bytes, which is over the limit of "
            f"{MAX_CELLS:,} cells or {MAX_UNPACKED_BYTES:,} bytes"
        )
    check_size(width, height)
    if unpacked > max(ALWAYS_UNPACKED_BYTES, _MOST_SWELLING * file_size):
        raise GridError(
            f"the raster has {file_size:,} bytes but unpacks to {unpacked:,}, which is over the limit of "
            f"{_MOST_SWELLING:,} to one"
        )
    pieces = list(zip(page.dataoffsets, page.databytecounts, strict=False))
    if len(pieces) < math.prod(page.chunked) or any(start + size > file_size for start, size in pieces):
        raise GridError(f"the raster claims to be {width}x{height}, but its data is cut short")
    levels = all_bands(page)[index, 0, :, :, index]
    return levels.view(np.uint8) if levels.dtype == bool else levels


def all_bands(page: Any) -> Array:
    """The pixels, as [plane, depth, y, x, sample]."""
    is_lzw = page.compression == tifffile.COMPRESSION.LZW
    bands: Array = _by_libtiff(page) if is_lzw else page.asarray(maxworkers=1)
    bands = bands.reshape(page.shaped)
    first_band = bands[0, 0, :, :, 0]
    is_lerc = page.compression == tifffile.COMPRESSION.LERC and bands.dtype.kind == "f"
    for cells, offset, size in _pieces(page) if is_lerc or not all(page.databytecounts) else ():
        piece = first_band[cells]
        if not size:  # GDAL leaves out a tile that has no data
            piece[:] = _filling(page)
        elif is_lerc and (has_data := _lerc_mask(page, offset, size)) is not None:
            piece[~has_data[: len(piece), : piece.shape[1]]] = np.nan
    return bands


def _pieces(page: Any) -> Iterator[tuple[tuple[slice, slice], int, int]]:
    """The cells, the offset and the size of each strip or tile of the first band."""
    rows, columns = (
        (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, page.imagewidth)
    )
    corners = product(range(0, page.imagelength, rows), range(0, page.imagewidth, columns))
    for (y, x), offset, size in zip(corners, page.dataoffsets, page.databytecounts, strict=False):
        yield (slice(y, y + rows), slice(x, x + columns)), offset, size


def _filling(page: Any) -> Any:
    """The no-data value, or 0 if the type has none. tifffile's own is 0 for the usual one of float32."""
    value = _no_data(page.tags.valueof(NO_DATA_TAG), page.dtype)
    return value if page.dtype.kind == "f" and value is not None else page.nodata


def _lerc_mask(page: Any, offset: int, size: int) -> Array | None:
    """LERC stores NaN as a mask beside the values, which tifffile drops."""
    page.parent.filehandle.seek(offset)
    data = page.parent.filehandle.read(size)
    if wrapping := page.tags.valueof("LercParameters", (4, 0))[1]:
        unpack = imagecodecs.zlib_decode if wrapping == 1 else imagecodecs.zstd_decode
        data = unpack(data, out=2 * math.prod(page.chunks) * page.dtype.itemsize + 4096)
    mask: Array | None = imagecodecs.lerc_decode(data, masks=True)[1]
    return None if mask is None else mask.reshape(-1, *mask.shape[-2:])[0]


def _by_libtiff(page: Any) -> Array:
    """The pixels as libtiff decodes them. It reports damaged LZW, which can crash tifffile's decoder."""
    page.parent.filehandle.seek(0)
    data = page.parent.filehandle.read()
    sizes, offsets = np.array(page.databytecounts), np.array(page.dataoffsets)
    if not sizes.any():
        return np.full(page.shape, page.nodata, page.dtype)
    if not sizes.all():  # libtiff wants every tile, so a written one stands in for the others
        written = int(np.argmax(sizes > 0))
        moved = (np.where(sizes > 0, values, values[written]).tolist() for values in (offsets, sizes))
        move_pieces(copy := io.BytesIO(data), *moved)
        data = copy.getvalue()
    bands: Array = imagecodecs.tiff_decode(data, index=0, out=np.empty(page.shape, page.dtype))
    return bands


def move_pieces(file: BinaryIO, offsets: list[int], sizes: list[int]) -> None:
    """Rewrite, in place, the tags that say where the first page's strips or tiles lie."""
    file.seek(0)
    with tifffile.TiffFile(file, mode="r+") as tiff:
        page = tiff.pages.first
        for name, values in (("Offsets", offsets), ("ByteCounts", sizes)):
            tag = page.tags[("Tile" if page.is_tiled else "Strip") + name]
            if list(tag.value) != values:
                tag.overwrite(values, dtype="Q" if tiff.is_bigtiff else "I")


def _is_raster(levels: Array, is_placed: bool, reading: Reading) -> bool:
    """Whether the numbers are data, not shades. A georeferenced TIFF is data unless it has few shades."""
    if shades.are_numbers(levels, reading):
        return True
    if not is_placed or (reading.options.wall or reading.options.floor or "").lower() in ("black", "white"):
        return False
    values = np.unique(shades.sample_of(levels))
    is_a_shade = (values == 0) | (values >= 32) | ((values == 1) & (values[-1] == 1))
    return len(values) > 3 or not is_a_shade.all() or values[-1] in (32, 64, 128)


def _as_bytes(levels: Array) -> Array:
    return levels.astype(np.uint8) if np.isin(levels, (0, 1)).all() else shades.stretched(levels)


def _no_data(text: object, dtype: np.dtype[Any]) -> Any:
    if text is None:
        return None
    try:
        value = float(str(text).replace(",", "."))
    except ValueError:
        raise GridError(f"the no-data value must be a number, not {quoted(text)}") from None
    with np.errstate(over="ignore"):
        return dtype.type(value) if dtype.kind == "f" else value


def _has_other_rasters(tiff: Any) -> bool:
    return any(not (other.is_mask or other.is_reduced) for other in islice(tiff.pages, 1, _MOST_PAGES))


def _has_alpha(page: Any) -> bool:
    return page.samplesperpixel > 1 and any(kind in (1, 2) for kind in page.extrasamples[-1:])
