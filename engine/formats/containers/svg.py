"""SVG drawings, which resvg turns into pictures.

resvg is given a copy that names no file or address. It runs in a process of its own, since it cannot be
interrupted, and a few lines of SVG can ask for any amount of work.
"""

import io
import math
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import BinaryIO
from xml.etree.ElementTree import Element, tostring

import numpy as np
import psutil
from scipy import ndimage

from engine.arrays import Array
from engine.errors import GridError
from engine.formats import limits
from engine.formats.containers import picture, shades
from engine.formats.markup import Attributes, xml_tree
from engine.formats.quoting import quoted
from engine.formats.reading import Reading, decoding
from engine.formats.table import Table
from engine.formats.text import CHUNK
from engine.runtime.children import NO_CONSOLE

_SVG = "http://www.w3.org/2000/svg"
_LEAST_SIDE, _MOST_SIDE = 1024, 4096
_SIDE_PER_ROOT_BYTE = 8  # a longer file has finer walls, so it is drawn larger
# Levels by which the two renderings may differ. Smoothing lets a quarter of the ground show between tiles.
_FAINT_LINE, _SEAM, _FEW_TILES = 24, 70, 8
_NOT_DRAWN = {"image": "pictures", "foreignObject": "web content", "filter": "filters", "text": "text"}
_PNG_END = b"\0\0\0\0IEND\xaeB`\x82"
_RENDERER = """
import sys, resvg_py
side, drawing = int(sys.argv[1]), sys.stdin.buffer.read().decode()
for edges in ("geometricPrecision", "crispEdges"):
    style = "* { shape-rendering: %s !important; filter: none !important }" % edges
    options = dict(skip_system_fonts=True, background="white", dpi=96, style_sheet=style)
    try:
        sys.stdout.buffer.write(resvg_py.svg_to_bytes(drawing, width=side, height=side, **options))
    except ValueError as error:
        sys.exit(str(error))
"""


def read(file: BinaryIO, reading: Reading) -> Table:
    reading.monitor.begin("Drawing the picture")
    limits.check_bytes(size := file.seek(0, io.SEEK_END), limits.MAX_SVG_BYTES)
    file.seek(0)
    root = _parsed(file, reading)
    _check_copies(root)
    if left_out := sorted(_remove_what_is_not_drawn(root)):
        reading.note(f"Left out of the drawing: {', '.join(left_out)}")
    side = min(max(_SIDE_PER_ROOT_BYTE * math.isqrt(size), _LEAST_SIDE), _MOST_SIDE)
    root.set("xmlns", _SVG)
    try:
        smooth, sharp = _rendered(tostring(root, "utf-8"), side, reading)
    except OSError as error:
        raise GridError(f"the program that draws SVG could not be run ({quoted(error)})") from error
    table = shades.table_of(_sharp_if_whole(smooth, sharp, root), reading)
    if len(table.counts) == 1:
        besides = f" without its {' and '.join(left_out)}" if left_out else ""
        raise GridError(f"the drawing is blank{besides}; save the maze as a PNG picture")
    return table


def _parsed(file: BinaryIO, reading: Reading) -> Element:
    """The elements, without namespaces. The only links that are kept lead within the file."""
    numbers = count(1)

    def kept(name: str, attributes: Attributes) -> tuple[str, Attributes]:
        reading.monitor.check()
        _check_count(next(numbers))
        own = {
            key: value for key, value in attributes.items() if ":" not in key and key not in ("xmlns", "href")
        }
        for key, value in attributes.items():
            if _local(key) == "href" and re.fullmatch(r"\s*#\S+\s*", value) and _local(name) != "feImage":
                own["href"] = value.strip()
            elif _local(key) == "href" and _local(name) == "use":
                raise GridError("part of the drawing is in another file")
        return _local(name), own

    with decoding("drawing"):  # its encoding may be unknown
        return xml_tree(iter(lambda: file.read(CHUNK), b""), kept=kept)


def _local(name: str) -> str:
    return name.rpartition(":")[2] or "unnamed"


def _check_count(elements: int) -> None:
    limits.check_count(elements, limits.MAX_SVG_ELEMENTS, "the drawing has more elements")


def _check_copies(root: Element) -> None:
    """Count the elements as they would be drawn, with each `use` standing for what it copies."""
    named = {f"#{element.get('id')}": element for element in reversed(list(root.iter()))}
    parts = {element: list(element) for element in root.iter()}
    for use in root.iter("use"):
        if use.get("href") in named:
            parts[use].append(named[use.attrib["href"]])
    counts: Counter[Element] = Counter()
    try:
        for element in TopologicalSorter(parts).static_order():
            counts[element] = 1 + sum(counts[part] for part in parts[element])
            _check_count(counts[element])
    except CycleError as error:
        raise GridError("a part of the drawing holds a copy of itself") from error


def _remove_what_is_not_drawn(root: Element) -> set[str]:
    """Take out what would need other files or fonts, or unbounded memory, and say what there was."""
    found = {_NOT_DRAWN[element.tag] for element in root.iter() if element.tag in _NOT_DRAWN}
    for element in root.iter():
        element[:] = [child for child in element if child.tag not in _NOT_DRAWN]
    return found


def _rendered(drawing: bytes, side: int, reading: Reading) -> list[Array]:
    """The pixels with smoothed edges, and with sharp ones. The longer side has this many."""
    command, pipe = [sys.executable, "-P", "-c", _RENDERER, str(side)], subprocess.PIPE
    with (
        psutil.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=NO_CONSOLE) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        output = pool.submit(process.communicate, drawing)
        try:
            while not wait([output], timeout=0.01).done:
                reading.monitor.check()
                _check_use(process)
        finally:
            for each in _family(process):
                with suppress(psutil.Error):
                    each.kill()
        pngs, complaint = output.result()
    if len(parts := pngs.split(_PNG_END)) != 3:
        cause = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise GridError(f"the drawing cannot be drawn ({quoted(cause or 'no cause was given')})")
    return [
        np.asarray(picture.decoded(io.BytesIO(png + _PNG_END), reading).convert("RGB")) for png in parts[:2]
    ]


def _sharp_if_whole(smooth: Array, sharp: Array, root: Element) -> Array:
    """Sharp edges give a cell for each wall and corridor, but break a line that is thinner than a pixel."""
    has_tiles = sum(element.tag in ("rect", "polygon") for element in root.iter()) > _FEW_TILES
    for one, other in ((smooth, sharp), (sharp, smooth)):
        darkest_nearby = ndimage.minimum_filter(other[..., 1], 3).astype(np.int16)
        if (darkest_nearby - one[..., 1] > (_SEAM if has_tiles else _FAINT_LINE)).any():
            return smooth
    return sharp


def _family(process: psutil.Process) -> list[psutil.Process]:
    """On Windows, a virtual environment's Python starts the real one as its child."""
    with suppress(psutil.Error):
        return [process, *(process.children() if sys.platform == "win32" else ())]
    return []


def _check_use(process: psutil.Process) -> None:
    for each in _family(process):
        with suppress(psutil.Error):  # it has just finished
            if sum(each.cpu_times()[:2]) > limits.MAX_SVG_SECONDS:
                raise GridError(f"drawing it takes longer than the limit of {limits.MAX_SVG_SECONDS} seconds")
            if each.memory_info().rss > limits.MAX_SVG_MEMORY:
                raise GridError(f"drawing it takes more than the limit of {limits.MAX_SVG_MEMORY:,} bytes")
