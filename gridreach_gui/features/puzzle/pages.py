"""The puzzle exporter's own pictures of its pages: for the preview, and for a printer."""

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPrintSupport import QPrinter

from engine.errors import Cancelled, GridError
from engine.puzzles.marks import Page
from engine.puzzles.png import DPI, page_image
from engine.runtime.monitor import Monitor
from gridreach_gui.graphics.drawing import Strips
from gridreach_gui.graphics.pictures import painting, render_image
from gridreach_gui.model.progress import watched_by

_GAP = 0.03  # between the pages of a preview, as a share of their height
_PRINTER_DPI, _COLOUR_PRINTER_DPI = 600, 300


def as_qimage(image: Image.Image) -> QImage:
    """Of a greyscale or RGB image."""
    form = QImage.Format.Format_Grayscale8 if image.mode == "L" else QImage.Format.Format_RGB888
    pixels = image.tobytes()
    return QImage(pixels, image.width, image.height, len(pixels) // image.height, form).copy()


def side_by_side(pages: list[Page], height: int, monitor: Monitor) -> QImage:
    """Pages of one size, each drawn as for a PNG and shrunk to `height` pixels."""
    width, gap = round(height * pages[0].width / pages[0].height), round(_GAP * height)
    images = [as_qimage(page_image(page, DPI, monitor).resize((width, height))) for page in pages]

    def paint(painter: QPainter) -> None:
        for number, image in enumerate(images):
            painter.drawImage(number * (width + gap), 0, image)

    return render_image((width + gap) * len(pages) - gap, height, paint)


def print_pages(pages: list[Page], printer: QPrinter, monitor: Monitor) -> None:
    """Print the chosen range, each page fitted to the printer's paper."""
    chosen = pages[max(printer.fromPage(), 1) - 1 : printer.toPage() or None]
    monitor.begin("Printing", len(chosen))
    printer.setFullPage(True)  # the pages have margins of their own
    with painting(printer) as painter, watched_by(monitor):
        if not painter.isActive():
            raise GridError(f"{printer.outputFileName() or printer.printerName()}: printing could not start")
        try:
            for number, page in enumerate(chosen):
                if number:
                    printer.newPage()
                scale = min(printer.width() / page.width, printer.height() / page.height)
                Strips(_dots(page, monitor)).draw(painter, scale * page.width, scale * page.height)
                monitor.advance()
        except Cancelled:
            printer.abort()
            raise


def _dots(page: Page, monitor: Monitor) -> QImage:
    """Without colour, it is dithered to one bit a dot, which Qt prints many times faster than greys."""
    if page.has_colour:
        return as_qimage(page_image(page, _COLOUR_PRINTER_DPI, monitor, oversampling=1))
    dots = page_image(page, _PRINTER_DPI, monitor, oversampling=1).convert("1")
    pixels = dots.tobytes()
    image = QImage(pixels, dots.width, dots.height, -(-dots.width // 8), QImage.Format.Format_Mono).copy()
    image.setColorTable([0xFF000000, 0xFFFFFFFF])
    return image
