"""What a TIFF's tags, and the files beside it, say of a raster that the reading leaves unused."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.runtime.peeking import start_of

ORIENTATION, _PIXEL_SCALE, _TRANSFORMATION, _GDAL_METADATA = 274, 33550, 34264, 42112
_SCALING = re.compile(r'role="(scale|offset)"[^<>]*>([^<]*)<')
_BESIDE_BYTES = 1 << 16  # how much is read of a file beside the raster
NO_DATA_TAG = 42113
PLACING_TAGS = (_PIXEL_SCALE, 33922, _TRANSFORMATION, 34735, NO_DATA_TAG)  # those that only a raster has


def doubt_geotags(tags: Any, reading: Reading) -> None:
    if turn := _turn(tags, reading.path):
        reading.doubt(
            f"The raster's {turn}. It was read as it is stored, with north as the first row and west as the "
            "first column, so directions that follow the compass are wrong; gdalwarp turns it north up."
        )
    for role, value in _SCALING.findall(str(tags.valueof(_GDAL_METADATA, "")))[:2]:
        if not re.fullmatch(r"1(\.0*)?" if role == "scale" else r"-?0(\.0*)?", value):
            reading.doubt(f"The raster's {role}, {quoted(value)}, was not applied to the values.")
    if reading.path and (mask := reading.path.with_name(f"{reading.path.name}.msk")).is_file():
        reading.doubt(f"The mask beside the raster, {quoted(mask.name)}, was not read.")
    if reading.path and NO_DATA_TAG not in tags:
        extras = reading.path.with_name(f"{reading.path.name}.aux.xml")
        if b"<NoDataValue" in start_of(extras, _BESIDE_BYTES):
            reading.doubt(f"The no-data value beside the raster, in {quoted(extras.name)}, was not read.")


def _world_matrix(raster: Path) -> tuple[float, ...] | None:
    """The start of the transformation that a world file beside the raster gives."""
    for suffix in (".tfw", ".tifw", ".wld"):
        with suppress(ValueError):
            xx, yx, xy, yy, *_ = map(float, start_of(raster.with_suffix(suffix), _BESIDE_BYTES).split())
            return xx, xy, 0, 0, yx, yy
    return None


def _turn(tags: Any, raster: Path | None) -> str:
    """How the raster lies, unless that is north up. As in GDAL, its own tags override a world file."""
    east, south = tags.valueof(_PIXEL_SCALE, (1, 1))[:2]
    matrix = tags.valueof(_TRANSFORMATION)
    if matrix is None and raster and _PIXEL_SCALE not in tags:
        matrix = _world_matrix(raster)
    if matrix is not None:
        if matrix[1] or matrix[4]:
            return "rows are at an angle to the compass"
        east, south = matrix[0], -matrix[5]
    orientation = tags.valueof(ORIENTATION, 1)
    if south < 0 or orientation in (3, 4):
        return "rows run from the south"
    if east < 0 or orientation == 2:
        return "columns run from the east"
    return "" if orientation == 1 else "rows are stored as columns"
