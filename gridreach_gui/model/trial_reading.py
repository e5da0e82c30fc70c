"""One try at reading a file, with all that Read as… shows of it."""

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.containers.shades import Picture
from engine.formats.readers import attempt
from engine.formats.reading import ENDS, Layout, Loaded, Reading
from engine.formats.table import spread_over_pixels
from engine.grid import Grid
from engine.runtime.monitor import Monitor


class Sketch(NamedTuple):
    """A picture and its reading, scaled down."""

    pixels: Array  # [y, x, channel]
    walls: Array  # the share of each pixel that was read as wall, or left out
    ends: dict[str, tuple[float, float]]  # the x and y of the source and the target, if it has them


class Trial(NamedTuple):
    result: Loaded | GridError
    reading: Reading  # without its table, which is large and does not pickle
    sketch: Sketch | None


def try_reading(path: Path, options: dict[str, Any], sketch_side: int, monitor: Monitor) -> Trial:
    result, reading = attempt(path, monitor, **options)
    sketch = None if isinstance(result, GridError) else _sketch(reading.layout, result.grid, sketch_side)
    layout = Layout(threshold=reading.layout.threshold)
    return Trial(result, replace(reading, monitor=Monitor(), layout=layout), sketch)


def _sketch(layout: Layout, grid: Grid, side: int) -> Sketch | None:
    """None if the file is not a picture."""
    table, axes = layout.table, layout.axes
    if not isinstance(table, Picture) or axes is None or grid.walls is None:
        return None
    (height, width), (rows, columns) = table.codes.shape, axes
    walls = np.full((height, width), 255, np.uint8)
    spread = spread_over_pixels(grid.walls, axes)
    covered = walls[rows.starts[0] : rows.stops[-1], columns.starts[0] : columns.stops[-1]]
    covered *= spread[: covered.shape[0], : covered.shape[1]]
    scale = side / max(width, height)
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    pixels, shares = (
        Image.fromarray(each).resize(size, Image.Resampling.BOX) for each in (table.pixels, walls)
    )
    xs = (columns.starts + columns.stops) / 2 / width * size[0]
    ys = (rows.starts + rows.stops) / 2 / height * size[1]
    ends = {role: (xs[cell[0]], ys[cell[1]]) for role in ENDS if (cell := getattr(grid, role))}
    return Sketch(np.asarray(pixels.convert("RGB")), np.asarray(shares) / 255, ends)
