"""One page of the manual at a time, with its links and its history."""

from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, QUrl, Signal
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QImageReader,
    QResizeEvent,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from gridreach_gui.views.guard import guarded
from gridreach_gui.views.manual.typesetting import runs, typeset
from gridreach_gui.views.widgets import enlarge

_MARGIN = 22  # pixels
_SLACK = 3  # pixels, since rounding can make a table wider than its page
_MARK = QColor(240, 163, 10, 110)  # translucent, so that it suits both themes


class PageView(QTextBrowser):
    turned = Signal()  # unlike `sourceChanged`, once `page` is the new one

    def __init__(self) -> None:
        super().__init__()
        self.page = Path()
        self.setAccessibleName("Page")
        self._unloaded: list[tuple[str, int]] = []  # pictures' names and widths
        self._loading = QTimer(self, interval=10)
        self._loading.timeout.connect(self._load_picture)
        self.setOpenLinks(False)
        self.setLineWrapMode(QTextEdit.LineWrapMode.FixedPixelWidth)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # pictures fit what is left
        enlarge(self, 1.15)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._dress)

    def go_to(self, page: Path, anchor: str = "") -> None:
        url = QUrl.fromLocalFile(page)
        if anchor:
            url.setFragment(anchor)
        self.setSource(url, QTextDocument.ResourceType.MarkdownResource)

    def mark(self, words: list[str]) -> None:
        """Highlight these words, and scroll on to the first one if it lies below the view."""
        marks = []
        for word in words:
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(word, cursor)).isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(_MARK)
                marks.append(mark)
        self.setExtraSelections(marks)
        depths = [self.cursorRect(mark.cursor).top() for mark in marks]
        first = min((depth for depth in depths if depth >= 0), default=0)
        if first > self.viewport().height() - 2 * _MARGIN:
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() + first - self.viewport().height() // 3)

    @guarded
    def resizeEvent(self, event: QResizeEvent) -> None:
        reading = self.cursorForPosition(self.viewport().rect().topLeft())
        depth = self.cursorRect(reading).top()
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.setLineWrapColumnOrWidth(event.size().width() - _SLACK)
            self._fit_pictures()
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() and bar.value() + self.cursorRect(reading).top() - depth)

    @guarded
    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            typeset(self.document(), self.palette())

    @guarded
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        blank = QImage(1, 1, QImage.Format.Format_ARGB32)  # until `_load_picture`
        blank.fill(Qt.GlobalColor.transparent)
        return blank

    def _follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if url.isLocalFile():
            self.go_to(Path(url.toLocalFile()), url.fragment())
        else:
            QDesktopServices.openUrl(url)

    def _dress(self, url: QUrl) -> None:
        self.page = Path(url.toLocalFile())
        self.setExtraSelections([])
        whole = QTextCursor(self.document())
        whole.beginEditBlock()  # so that the page is laid out once
        frame = self.document().rootFrame().frameFormat()
        frame.setMargin(_MARGIN)
        # Room to scroll the last section to the top, where a link to it should put it.
        frame.setBottomMargin(self.viewport().height() if url.fragment() else _MARGIN)
        self.document().rootFrame().setFrameFormat(frame)
        typeset(self.document(), self.palette())
        self._fit_pictures()
        whole.endEditBlock()
        self.scrollToAnchor(url.fragment())
        self.turned.emit()

    def _fit_pictures(self) -> None:
        """Each gets its room now, and its pixels on a later turn of the event loop, since they are slow."""
        self._unloaded.clear()
        for cursor, style in runs(self.document()):
            if style.isImageFormat():
                picture = style.toImageFormat()
                size = QImageReader(str(self.page.parent / picture.name())).size()
                width = max(min(size.width(), self.viewport().width() - 2 * _MARGIN - _SLACK), 1)
                picture.setWidth(width)
                picture.setHeight(width * size.height() / size.width())
                cursor.setCharFormat(picture)
                self._unloaded.append((picture.name(), width))
                self._loading.start()

    def _load_picture(self) -> None:
        """Qt would shrink it too, but without smoothing."""
        if not self._unloaded:
            self._loading.stop()
            return
        (name, width), document, ratio = self._unloaded.pop(0), self.document(), self.devicePixelRatioF()
        image = QImage(self.page.parent / name)
        image = image.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        url = document.baseUrl().resolved(QUrl(name))
        document.addResource(QTextDocument.ResourceType.ImageResource, url, image)
        self.viewport().update()
