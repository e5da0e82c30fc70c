"""Any drawing as a PNG, an SVG, a PDF or a TikZ picture. A worker may do all of this: see `pacing`."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shiboken6
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from engine.errors import GridError
from engine.runtime.atomic import atomic_write
from engine.runtime.monitor import Monitor
from gridreach_gui.graphics.lettering import printable
from gridreach_gui.graphics.pacing import one_by_one
from gridreach_gui.model.progress import watched_by

Paint = Callable[[QPainter], None]

PICTURE_FILTERS = [("PNG image", [".png"]), ("SVG drawing", [".svg"]), ("PDF document", [".pdf"])]
FIGURE_FILTERS = [*PICTURE_FILTERS, ("TikZ for LaTeX", [".tex"])]
PNG_PIXEL_RATIO = 2.0
DOTS_PER_INCH = 96
_SHAPES_TITLE = "Shapes for a TikZ figure by gridreach"
SMOOTH = QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing


class Picture(NamedTuple):
    """What `paint` draws in a width×height rectangle.

    `paint` can ask `graphics.drawing.is_vector(painter)`, and should size its fonts in pixels. It must not
    go back to an earlier clip after setting another: Qt's SVG, and so TikZ, would keep the later one.
    """

    width: float
    height: float
    paint: Paint
    title: str = ""
    pixel_ratio: float = PNG_PIXEL_RATIO

    def image(self) -> QImage:
        return render_image(self.width, self.height, self.paint, self.pixel_ratio)


def picture_kind(path: Path) -> str:
    suffix = path.suffix.lower()
    if suffix not in (".png", ".svg", ".pdf", ".tex"):
        raise GridError(f"{path}: a picture's name must end in .png, .svg, .pdf or .tex")
    return suffix


def write_picture(path: Path, picture: Picture, monitor: Monitor | None = None) -> str:
    """In the format that the name ends in. Returns what the user should know of the file, if anything.

    The file is replaced whole or not at all; a failure is a GridError.
    """
    kind, monitor = picture_kind(path), monitor or Monitor()
    with watched_by(monitor):
        if kind == ".tex":
            return _write_tikz(path, picture, monitor)
        if kind == ".png":
            content = as_png(picture.image(), monitor)
        else:
            content = _svg(picture) if kind == ".svg" else _pdf(picture, monitor)
    write_bytes(path, content)
    return ""


def write_bytes(path: Path, content: bytes) -> None:
    with atomic_write(path) as file:
        file.write(content)


def render_image(width: float, height: float, paint: Paint, pixel_ratio: float = 1.0) -> QImage:
    size = (QSizeF(width, height) * pixel_ratio).toSize().expandedTo(QSize(1, 1))
    image = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    np.frombuffer(image.bits(), np.uint8).fill(0)  # QImage.fill would hold the GIL
    with painting(image) as painter:
        paint(painter)
    return image


@contextmanager
def painting(device: QPaintDevice) -> Iterator[QPainter]:
    """An antialiased painter. Ending one compresses a PDF's page, and only deleting it frees the GIL."""
    painter = QPainter(device)
    try:
        if painter.isActive():
            painter.setRenderHints(SMOOTH)
        yield painter
    finally:
        shiboken6.delete(painter)


def _write_tikz(path: Path, picture: Picture, monitor: Monitor) -> str:
    from gridreach_gui.graphics.shapes import Shape, Words, read_shapes
    from gridreach_gui.graphics.tikz import tikz_file, within_tex

    items, size, title = read_shapes(_svg(picture)), (picture.width, picture.height), printable(picture.title)
    monitor.check()
    if (whole := within_tex(items)) is not None:
        text = tikz_file(whole, *size, title)
        monitor.check()
        write_bytes(path, text.encode())
        return ""

    def paint_shapes(painter: QPainter) -> None:
        for item in one_by_one(items, "Drawing the shapes"):
            if isinstance(item, Shape):
                item.paint(painter)

    shapes = path.with_name(re.sub(r"[#%&{}~^$\\\s]", "-", path.stem) + "-shapes.pdf")  # TeX must read it
    if _is_foreign_file(shapes):
        raise GridError(
            f"{path}: its shapes would replace {shapes.name}, which is another file; choose another name"
        )
    words = [item for item in items if isinstance(item, Words)]
    with atomic_write(path) as file:
        write_picture(shapes, picture._replace(paint=paint_shapes, title=_SHAPES_TITLE), monitor)
        file.write(tikz_file(words, *size, title, shapes.name).encode())
    return f"its shapes are too much for TeX, so it includes them from {shapes.name}"


def _is_foreign_file(shapes: Path) -> bool:
    """Whether a file other than an earlier export's shapes has this name, which the user did not choose."""
    try:
        return shapes.is_file() and _SHAPES_TITLE.encode("utf-16-be") not in shapes.read_bytes()
    except OSError:
        return True


def as_png(image: QImage, monitor: Monitor) -> bytes:
    """Of an opaque image. Pillow writes it, since Qt's compression cannot be cancelled."""
    from PIL import Image

    class Output(BytesIO):
        def write(self, content: Any) -> int:
            monitor.check()
            return super().write(content)

    monitor.begin("Compressing")
    argb = np.frombuffer(image.constBits(), np.uint32)
    rgba = (argb << 8 | argb >> 24).astype(">u4").view(np.uint8).reshape(image.height(), image.width(), 4)
    output, dpi = Output(), DOTS_PER_INCH * image.devicePixelRatio()
    Image.fromarray(rgba).save(output, "PNG", dpi=(dpi, dpi), compress_level=3)
    return output.getvalue()


def _svg(picture: Picture) -> bytes:
    generator, buffer = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11), new_buffer()  # 1.1 has clipping
    generator.setOutputDevice(buffer)
    generator.setResolution(DOTS_PER_INCH)
    generator.setSize(QSizeF(picture.width, picture.height).toSize())
    generator.setViewBox(QRectF(0, 0, picture.width, picture.height))
    generator.setTitle(printable(picture.title))
    generator.setDescription("Drawn by gridreach")
    with painting(generator) as painter:
        picture.paint(painter)
    return drained(buffer)


def _pdf(picture: Picture, monitor: Monitor) -> bytes:
    writer = pdf_writer(buffer := new_buffer(), picture)
    with painting(writer) as painter:
        picture.paint(painter)
        monitor.begin("Compressing")
    return drained(buffer)


def pdf_writer(buffer: QBuffer, picture: Picture) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setResolution(DOTS_PER_INCH)
    points = QSizeF(picture.width, picture.height) * (72 / DOTS_PER_INCH)
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(printable(picture.title))
    writer.setCreator("gridreach")
    return writer


def new_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def drained(buffer: QBuffer) -> bytes:
    content = bytes(buffer.data().data())
    buffer.close()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly | QIODevice.OpenModeFlag.Truncate)
    return content
