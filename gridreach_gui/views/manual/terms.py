"""Leading from the paper's terms, wherever the window shows them, to their entries in the glossary."""

import html

from PySide6.QtCore import QEvent, QMarginsF, QObject, QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QFontMetricsF,
    QGuiApplication,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QWindow,
)
from PySide6.QtGui import Qt as GuiQt
from PySide6.QtWidgets import QApplication, QDockWidget, QLabel, QMenu, QToolTip, QWidget

from engine.paper.overlay import KIND_NAMES
from gridreach_gui.graphics.lettering import Writing, font
from gridreach_gui.model.glossary import GLOSSARY, Term, mentions, terms
from gridreach_gui.views.guard import guarded
from gridreach_gui.views.manual.reader import read_text
from gridreach_gui.views.manual.window import ManualWindow, open_manual
from gridreach_gui.views.widgets import application

_Event = QEvent.Type
_SLACK = QMarginsF(16, 3, 16, 3)  # pixels round a term, within which the pointer is on it
_FOLLOWING_MS = 100  # well within a tooltip's delay
_DEFINITIONS = "<!-- definitions -->"  # where they start in a tooltip
# A game's file has levels too, and a table has labels. These count only in a panel, or beside another term.
_EVERYDAY = ("level", "levels", "label", "labels")


def terms_at(widget: QWidget, point: QPointF) -> list[Term]:
    """The term under a point of `widget`, or all those of a paragraph that is part of an image."""
    if isinstance(widget.window(), ManualWindow):
        return []
    pieces = read_text(widget)
    text, starts = _joined(pieces)
    found = list(mentions(text))
    if all(match[0].lower() in _EVERYDAY for match, _ in found) and not _is_in_a_panel(widget):
        return []
    distances: dict[Term, float] = {}
    for piece, start in zip(pieces, starts, strict=True):
        for match, term in found if piece.place.marginsAdded(_SLACK).contains(point) else ():
            first, end = max(match.start() - start, 0), min(match.end() - start, len(piece.text))
            if first < end and (place := _part(piece, first, end)).marginsAdded(_SLACK).contains(point):
                away = max(place.left() - point.x(), point.x() - place.right(), 0)
                away += max(place.top() - point.y(), point.y() - place.bottom(), 0)
                distances[term] = min(away, distances.get(term, away))
    return [term for term, away in distances.items() if away == min(distances.values())]


def _is_in_a_panel(widget: QWidget | None) -> bool:
    return widget is not None and (isinstance(widget, QDockWidget) or _is_in_a_panel(widget.parentWidget()))


def _joined(pieces: list[Writing]) -> tuple[str, list[int]]:
    """One text, and where each piece starts in it. Qt splits a term at a line's end or an underline."""
    text, starts, last = "", [], QRectF()
    for words, place, _ in pieces:
        is_next_to = (place.topLeft() - last.topRight()).manhattanLength() < 2
        is_next_line = abs(place.top() - last.bottom()) < 2
        text += "" if is_next_to else " " if is_next_line else "\n"
        starts.append(len(text))
        text += words + " vertex" * (words in KIND_NAMES)  # which a legend leaves out
        last = place
    return text, starts


def _part(piece: Writing, first: int, end: int) -> QRectF:
    """Where the letters from `first` up to `end` stand."""
    if piece.is_wrapped:
        return piece.place
    advance = QFontMetricsF(font(13)).horizontalAdvance
    unit = piece.place.width() / advance(piece.text)
    return piece.place.adjusted(unit * advance(piece.text[:first]), 0, -unit * advance(piece.text[end:]), 0)


class TermTips(QObject):
    """Pointing at a term, in any window or menu, adds its definition to the tooltip there.

    The keys of the `manual` command then open the glossary at that term. Only windows and the widget under
    the pointer are watched: a filter on the whole application would wait for the GIL at every event.
    """

    def __init__(self, window: QWidget, manual: QAction) -> None:
        super().__init__(window)
        self._window, self._manual = window, manual
        self._pointer: tuple[int, QPoint] | None = None  # a window's id, and a point in that window
        self._watched: QWidget | None = None
        self._soon = QTimer(self, singleShot=True, interval=_FOLLOWING_MS)
        self._soon.timeout.connect(self._follow)
        application().focusWindowChanged.connect(self._follow)

    @guarded
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(watched, QWidget):
            return (
                watched is self._watched and event.type() == _Event.ToolTip and self._define(watched, event)
            )
        if isinstance(event, QMouseEvent) and isinstance(watched, QWindow):
            self._pointer = watched.winId(), event.position().toPoint()
        elif event.type() == _Event.Leave:
            self._pointer = None
        if isinstance(event, QMouseEvent | QKeyEvent) and not self._soon.isActive():
            self._soon.start()
        return isinstance(event, QKeyEvent) and self._press(event)

    def _pointed_at(self) -> tuple[QWidget, QPoint] | None:
        """The widget under the pointer, and the point in it."""
        if not (self._pointer and (top := QWidget.find(self._pointer[0])) and top.isVisible()):
            return None
        widget = top.childAt(self._pointer[1]) or top
        return widget, widget.mapFrom(top, self._pointer[1])

    def _follow(self) -> None:
        """A click or a key may have opened a menu, which is a window too. A submenu opens with neither."""
        if QApplication.activePopupWidget():
            self._soon.start()
        self._watched = pointed[0] if (pointed := self._pointed_at()) else None
        for one in filter(None, [*QGuiApplication.topLevelWindows(), self._watched]):
            one.installEventFilter(self)

    def _define(self, widget: QWidget, event: QEvent) -> bool:
        assert isinstance(event, QHelpEvent)
        if not (found := terms_at(widget, QPointF(event.pos()))):
            return False
        self._watched = None  # so that the widget itself answers, with any tooltip of its own
        QApplication.sendEvent(widget, asked := QHelpEvent(event.type(), event.pos(), event.globalPos()))
        self._watched, own = widget, QToolTip.text().partition(_DEFINITIONS)[0] * asked.isAccepted()
        tip = own if GuiQt.mightBeRichText(own) else html.escape(own)
        tip += _DEFINITIONS + "".join(
            f"<p><b>{one.name}.</b> {html.escape(one.definition)}</p>" for one in found
        )
        if keys := self._manual.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            tip += f"<p><i>{html.escape(keys)} opens the glossary.</i></p>"
        QToolTip.showText(event.globalPos(), f"<qt>{tip}", widget)
        event.accept()
        return True

    def _press(self, event: QKeyEvent) -> bool:
        """With no term under the pointer, the first one in the tooltip or in the menu entry's tip will do."""
        is_key = (
            event.type() != _Event.KeyRelease
            and QKeySequence(event.keyCombination()) in self._manual.shortcuts()
        )
        if not (is_key and (pointed := self._pointed_at())):
            return False
        widget, at = pointed
        entry = widget.actionAt(at) if isinstance(widget, QMenu) else None
        in_tip = [term for _, term in mentions((entry or widget).toolTip())]
        if not (found := terms_at(widget, QPointF(at)) or in_tip):
            return False
        event.accept()  # which keeps it from the shortcut
        if event.type() == _Event.KeyPress:
            while popup := QApplication.activePopupWidget():
                popup.close()
            open_manual(QApplication.activeModalWidget() or self._window, GLOSSARY, found[0].anchor)
        return True


class LinkedLabel(QLabel):
    """Plain sentences, where each term's first mention is a link."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._plain = ""
        self.linkActivated.connect(self._open)

    @guarded
    def text(self) -> str:
        return self._plain

    @guarded
    def setText(self, text: str) -> None:
        self._plain, parts, end, linked = text, [], 0, set()
        for found, term in mentions(text):
            if term in linked:
                continue
            linked.add(term)
            link = f"<a href='{found[0].lower()}' style='text-decoration: none'>{found[0]}</a>"
            parts += [html.escape(text[end : found.start()]), link]
            end = found.end()
        parts.append(html.escape(text[end:]))
        super().setText(f"<span style='white-space: pre-wrap'>{''.join(parts)}</span>")

    @guarded
    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:  # a link keeps the colour that it was made with
            self.clear()
            self.setText(self._plain)

    def _open(self, spelling: str) -> None:
        open_manual(self, GLOSSARY, terms()[spelling].anchor)
