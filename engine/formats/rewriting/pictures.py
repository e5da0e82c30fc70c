"""Rewriting a lossless picture. A cell that changes gets the very pixels that another such cell has."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
from PIL import ExifTags, Image

from engine.arrays import Array
from engine.floor import is_wall
from engine.formats.containers.picture import png_chunks
from engine.formats.meanings.ends import is_start
from engine.formats.meanings.pixels import sampled
from engine.formats.reading import ENDS
from engine.formats.rewriting.arrays import rewrite_values
from engine.formats.rewriting.job import Job, not_rewritten
from engine.formats.rewriting.tables import changes_of
from engine.formats.symbols import FLOOR, MARKS
from engine.formats.table import Table

_NETPBM_HEADER = re.compile(rb"P[14](?:(?:\s|#.*)++[0-9]++){2}\s|P[2356](?:(?:\s|#.*)++[0-9]++){3}\s")
_KEPT_INFO = ("dpi", "icc_profile", "exif", "xmp", "transparency", "comment", "background")


def rewrite(job: Job) -> bytes:
    if job.reading.layout.threshold:
        raise not_rewritten("this picture", "its maze was traced, and its cells are not simply its pixels")
    is_tiff = job.content[:2] in (b"II", b"MM")
    if is_tiff and _is_plain_tiff(job.content):
        from engine.formats.rewriting.tiff import with_pixels

        return with_pixels(job, lambda bands: _repaint(job, np.moveaxis(bands[:, 0], 0, 2)))
    image = Image.open(io.BytesIO(job.content))
    _check_is_rewritable(image, job.content)
    if (header := _NETPBM_HEADER.match(job.content)) and not job.content.startswith(b"P4"):
        return _netpbm(job, header.end(), image)
    pixels = np.array(image)
    _repaint(job, pixels)
    if np.array_equal(pixels, np.asarray(image)):
        return job.content
    image.frombytes(np.packbits(pixels, axis=1).tobytes() if image.mode == "1" else pixels.tobytes())
    content = _encoded(image, job.content)
    if header:
        content = header[0] + content[-len(pixels) * -(-image.width // 8) :]
    back = Image.open(io.BytesIO(content))
    if back.mode != image.mode or back.convert("RGBA").tobytes() != image.convert("RGBA").tobytes():
        raise not_rewritten("this picture", "its other pixels would change")
    return content


def _is_plain_tiff(content: bytes) -> bool:
    """Whether its strips or tiles can be rewritten as a raster's are."""
    import tifffile

    from engine.formats.containers.tiff import is_lossless

    with tifffile.TiffFile(io.BytesIO(content)) as tiff:
        page = tiff.pages.first
        return is_lossless(page) and page.tags.valueof(ExifTags.Base.Orientation, 1) == 1


def _check_is_rewritable(image: Image.Image, content: bytes) -> None:
    is_lossy_webp = image.format == "WEBP" and b"VP8L" not in content[:4096]
    if image.format in ("JPEG", "MPO") or is_lossy_webp or "jpeg" in str(image.info.get("compression")):
        raise not_rewritten("this picture", "its compression is lossy, and would change other pixels")
    if getattr(image, "n_frames", 1) > 1:
        raise not_rewritten("this picture", "it has several frames")
    if image.getexif().get(ExifTags.Base.Orientation, 1) != 1:
        raise not_rewritten("this picture", "it is stored turned or mirrored")
    if image.format == "PNG" and content[24] == 16 and content[25] != 0:
        raise not_rewritten("this picture", "it has 16 bits a colour")


def _repaint(job: Job, pixels: Array) -> None:
    """Change, in place, the pixels [y, x] of the cells that need it."""
    layout = job.reading.layout
    assert layout.table
    if layout.axes is None:  # the levels are a raster's numbers
        if pixels.ndim > 2 or pixels.dtype.kind not in "iuf":
            raise not_rewritten("this raster", "its numbers are stored as colours")
        rewrite_values(job, pixels)
        return
    table, (rows, columns), roles = layout.table, layout.axes, layout.roles
    codes = sampled(table.codes, layout.axes)
    # A spot of colour may cover several cells, or miss the middle of its own. Only the end's cell counts.
    floor = next((symbol for symbol in table.counts if roles[symbol] == FLOOR), None)
    marks = [symbol for symbol in table.counts if roles[symbol] & MARKS and floor]
    for symbol in marks:
        codes[codes == table.spellings.index(symbol)] = table.spellings.index(str(floor))
    for symbol in marks:
        x, y = getattr(job.old, ENDS[not is_start(roles[symbol])])
        if not is_wall(job.old, (x, y)):
            codes[y, x] = table.spellings.index(symbol)
    changes = changes_of(job, replace(table, codes=codes))
    paints = {
        symbol: _usual_pixel(pixels, table, symbol) for symbol in {*changes.symbols, *filter(None, [floor])}
    }
    for symbol in marks:
        if job.moved(ENDS[not is_start(roles[symbol])]):
            pixels[table.mask(symbol)] = paints[str(floor)]
    for x, y, symbol in changes.each(job.reading.monitor):
        pixels[rows.starts[y] : rows.stops[y], columns.starts[x] : columns.stops[x]] = paints[symbol]


def _usual_pixel(pixels: Array, table: Table, symbol: str) -> Any:
    """The commonest of a sample of the symbol's pixels, which may be of many shades."""
    places = np.flatnonzero(table.mask(symbol))
    sample = pixels[np.unravel_index(places[:: len(places) // 1000 + 1], table.codes.shape)]
    _, firsts, counts = np.unique(sample, axis=0, return_index=True, return_counts=True)
    return sample[firsts[np.argmax(counts)]]


def _netpbm(job: Job, start: int, image: Image.Image) -> bytes:
    """Netpbm's samples are rewritten where they stand, so its comments and its largest value stay."""
    shape, body = (image.height, image.width, *[3] * (image.mode == "RGB")), job.content[start:]
    count = int(np.prod(shape))
    if job.content[1:2] in b"56":
        content = bytearray(job.content)
        _repaint(job, np.ndarray(shape, ">u2" if len(body) >= 2 * count else "u1", content, start))
        return bytes(content)
    parts = re.split(rb"(#.*|[01])" if job.content[1:2] == b"1" else rb"(#.*|[0-9]+)", body)
    places = [index for index in range(1, len(parts), 2) if parts[index].isdigit()][:count]
    old = np.array([int(parts[index]) for index in places], np.int32)
    _repaint(job, (new := old.copy()).reshape(shape))
    for index in np.flatnonzero(new != old).tolist():
        parts[places[index]] = b"%d" % new[index]
    return job.content[:start] + b"".join(parts)


def _encoded(image: Image.Image, old: bytes) -> bytes:
    options = {key: image.info[key] for key in _KEPT_INFO if key in image.info}
    options |= {"optimize": False, "lossless": True, "exact": True}
    if image.format == "PNG" and image.mode == "P":
        options["bits"] = old[24]
    image.save(file := io.BytesIO(), image.format, **options)
    if image.format != "PNG":
        return file.getvalue()
    # The old file's text, palette and other chunks go round the new header and pixels.
    new = _png_chunks(file.getvalue())
    fresh = {kind: b"".join(chunk for own, chunk in new if own == kind) for kind in (b"IHDR", b"IDAT")}
    chunks = (
        fresh.pop(kind, b"") if kind in (b"IHDR", b"IDAT") else chunk for kind, chunk in _png_chunks(old)
    )
    return old[:8] + b"".join(chunks)


def _png_chunks(content: bytes) -> list[tuple[bytes, bytes]]:
    file = io.BytesIO(content)
    return [(kind, content[file.tell() - 8 : end + 4]) for kind, end in png_chunks(file)]
