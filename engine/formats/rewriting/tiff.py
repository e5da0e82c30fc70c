"""Rewriting a TIFF. Only the strips or tiles that change are replaced, so every tag stays as it is."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np
import tifffile

from engine.arrays import Array
from engine.formats.containers.tiff import all_bands, move_pieces
from engine.formats.original import CannotHold
from engine.formats.rewriting.arrays import rewrite_values
from engine.formats.rewriting.job import Job, not_rewritten

# GDAL's own sign that a cloud-optimised file no longer has its tiles in order.
_IN_ORDER, _OUT_OF_ORDER = b"KNOWN_INCOMPATIBLE_EDITION=NO\n ", b"KNOWN_INCOMPATIBLE_EDITION=YES\n"


def rewrite(job: Job) -> bytes:
    return with_pixels(job, lambda bands: rewrite_values(job, bands[0, 0, :, :, 0]))


def with_pixels(job: Job, change: Callable[[Array], object]) -> bytes:
    """The file after `change` has had its pixels, as [plane, depth, y, x, sample]."""
    with tifffile.TiffFile(io.BytesIO(job.content)) as tiff:
        page: Any = tiff.pages.first
        old = all_bands(page)
        change(new := old.copy())
        if new.tobytes() == old.tobytes():
            return job.content
        pieces = _pieces(page, new)
        stale = [index for index, piece in enumerate(_pieces(page, old)) if piece != pieces[index]]
        offsets, sizes = list(page.dataoffsets), list(page.databytecounts)
        if any(other.keyframe and other.keyframe.is_reduced for other in tiff.pages) or page.subifds:
            job.losses.append("the edit in the raster's overviews")
    file = io.BytesIO(job.content[:1024].replace(_IN_ORDER, _OUT_OF_ORDER) + job.content[1024:])
    for index in stale:
        fits = len(pieces[index]) <= sizes[index] and offsets.count(offsets[index]) == 1
        offsets[index] = file.seek(offsets[index]) if fits else file.seek(0, io.SEEK_END)
        sizes[index] = file.write(pieces[index])
    move_pieces(file, offsets, sizes)
    file.seek(0)
    with tifffile.TiffFile(file) as tiff:
        if not np.array_equal(all_bands(tiff.pages.first), new, equal_nan=new.dtype.kind == "f"):
            raise not_rewritten("this TIFF", "its compression would change other values")
    return file.getvalue()


def _pieces(page: Any, bands: Array) -> list[bytes]:
    """The strips or tiles of these pixels, packed as the page packs its own."""
    cut = (
        {"tile": (page.tilelength, page.tilewidth)} if page.is_tiled else {"rowsperstrip": page.rowsperstrip}
    )
    file = io.BytesIO()
    try:
        tifffile.imwrite(
            file,
            bands.reshape(page.shape),
            byteorder=page.parent.byteorder,
            bigtiff=True,
            photometric="minisblack",
            planarconfig=page.planarconfig if page.samplesperpixel > 1 else None,
            bitspersample=page.bitspersample if page.bitspersample % 8 else None,
            compression=page.compression,
            compressionargs=_lerc_arguments(page),
            predictor=page.predictor,
            **cut,
        )
    except (ValueError, NotImplementedError, KeyError, RuntimeError) as error:
        raise CannotHold(f"a TIFF cannot be written as this one is packed ({error})") from error
    content = file.getvalue()
    with tifffile.TiffFile(io.BytesIO(content)) as tiff:
        written = tiff.pages.first
        return [
            content[at : at + size]
            for at, size in zip(written.dataoffsets, written.databytecounts, strict=True)
        ]


def _lerc_arguments(page: Any) -> dict[str, Any] | None:
    """LERC may be wrapped in a second compression, which a tag names."""
    if page.compression != tifffile.COMPRESSION.LERC:
        return None
    return {"compression": {1: "deflate", 2: "zstd"}.get(page.tags.valueof("LercParameters", (4, 0))[1])}
