"""Each of the paper's terms that the window shows leads to its definition.

What is shown is learnt without the window's own reader: from the widgets' texts and models, from the items of
plots, and by listening to `QPainter.drawText`.
"""

import html
import inspect
import re
from collections import Counter
from functools import cache
from itertools import chain

import pytest
from PySide6.QtCore import QEvent, QModelIndex, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QHelpEvent, QImage, QKeySequence, QPainter, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QDockWidget,
    QGraphicsTextItem,
    QGraphicsView,
    QHeaderView,
    QLabel,
    QMenu,
    QMenuBar,
    QScrollArea,
    QStatusBar,
    QTabBar,
    QToolButton,
    QToolTip,
    QWidget,
)

from engine.generators import generate
from engine.scaling import measure
from gridreach_gui.core.examples import examples
from gridreach_gui.features.inspector.figure_view import FigureView
from gridreach_gui.features.walkthrough.panel import LessonPanel
from gridreach_gui.features.walkthrough.script import LESSONS
from gridreach_gui.model.glossary import GLOSSARY, mentions, terms
from gridreach_gui.model.views import VIEWS
from gridreach_gui.views.manual import terms as tips
from gridreach_gui.views.manual.window import ManualWindow
from tests.gui.small_screen import QUIET_MENUS
from tests.gui.test_manual import top_line
from tests.gui.user import open_tab

# What Sections 2 to 4 of the paper define or name, model-labelled. Any that is shown needs an entry.
PAPER = (
    r"block|rim|circle graph|chord|gap-\w+\+?|lower area|upper area|plane graph|gadget|token|level|label|"
    r"path function|level function|MakePlanar|PlanarReach|separator|(anti-)?clockwise tour|semi-cross\w*|"
    r"traversable|(outer|inner|source|sink) vert\w+|(original|source) edge|Tˡ|Tᵘ|⊥"
).replace("(", "(?:")


EVERY_ROW = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive


def held_texts(widget):
    """The kind, place and text of all that one of Qt's own widgets shows."""
    if isinstance(widget, QLabel):
        rich = widget.textFormat() != Qt.TextFormat.PlainText and "<" in (text := QLabel.text(widget))
        yield (
            "label",
            widget.rect(),
            QTextDocumentFragment.fromHtml(text).toPlainText() if rich else widget.text(),
        )
    elif isinstance(widget, QAbstractButton):
        if (
            not isinstance(widget, QToolButton)
            or widget.toolButtonStyle() != Qt.ToolButtonStyle.ToolButtonIconOnly
        ):
            yield "button", widget.rect(), widget.text()
    elif isinstance(widget, QMenu | QMenuBar):
        yield from (("menu", widget.actionGeometry(action), action.text()) for action in widget.actions())
    elif isinstance(widget, QComboBox):
        yield "combo box", widget.rect(), widget.currentText()
    elif isinstance(widget, QStatusBar):
        yield "status bar", widget.rect(), widget.currentMessage()
    elif isinstance(widget, QTabBar):
        yield from (("tab", widget.tabRect(tab), widget.tabText(tab)) for tab in range(widget.count()))
    elif isinstance(widget, QDockWidget):
        yield "dock", QRect(0, 0, widget.width(), widget.widget().y()), widget.windowTitle()
    view = widget.parentWidget()
    if isinstance(view, QHeaderView):
        for section in range(view.count()):
            yield "header", widget.rect(), str(view.model().headerData(section, view.orientation()))
    elif isinstance(view, QAbstractItemView) and widget is view.viewport():
        for index in view.model().match(view.model().index(0, 0), 0, "", -1, EVERY_ROW):
            for cell in filter(QModelIndex.data, map(index.siblingAtColumn, range(9))):
                view.scrollTo(cell)
                yield "row", view.visualRect(cell), cell.data()
    elif isinstance(view, QGraphicsView) and widget is view.viewport():
        for item in view.scene().items():
            if isinstance(item, QGraphicsTextItem):
                yield "plot", view.mapFromScene(item.sceneBoundingRect()).boundingRect(), item.toPlainText()


def painted_texts(widget, window, monkeypatch):
    """The same for what is painted from Python, whether on the widget or on the image that it keeps."""
    found, draw_text = [], QPainter.drawText
    on_canvas = widget is window.canvas.viewport()

    def listen(painter, *arguments):
        if isinstance(arguments[0], QRectF):
            place = painter.worldTransform().mapRect(QFontMetricsF(painter.font()).boundingRect(*arguments))
            if on_canvas and isinstance(painter.device(), QImage):
                place.translate(window.canvas.rulers.corner)
            found.append(("canvas" if on_canvas else "painted", place.toRect(), arguments[-1]))
        draw_text(painter, *arguments)

    view = widget.parentWidget()
    if on_canvas and widget.visibleRegion().isEmpty():  # beneath the tour's chart
        return []
    if on_canvas:
        window.canvas.redraw()
    elif isinstance(widget, FigureView):
        widget.show_scene(widget.scene)
    elif isinstance(view, QGraphicsView):
        for item in view.scene().items():
            item.picture = None  # an axis keeps its painting
    elif not inspect.isfunction(type(widget).paintEvent) or isinstance(widget, QGraphicsView):
        return []
    with monkeypatch.context() as patch:
        patch.setattr(QPainter, "drawText", listen)
        widget.render(QImage(widget.size(), QImage.Format.Format_RGB32), renderFlags=QWidget.RenderFlag(0))
    return found


def point_at(widget, point):
    """Move the mouse there, and return the tooltip that comes up."""
    top = main = widget.window()
    while main.parentWidget():
        main = main.parentWidget()
    for short in (1, 0):  # the first time, a new menu is noticed
        QTest.mouseMove(top.windowHandle(), widget.mapTo(top, point) - QPoint(short, 0))
        main.findChild(tips.TermTips)._soon.timeout.emit()  # in place of waiting for it
    under = top.childAt(widget.mapTo(top, point)) or top
    spot = widget.mapToGlobal(point)
    QApplication.sendEvent(under, event := QHelpEvent(QEvent.Type.ToolTip, under.mapFromGlobal(spot), spot))
    return QToolTip.text() if event.isAccepted() else ""


def defines(tip, term):
    return html.escape(term.definition) in tip


class Walk:
    """Looks at whatever is open, and points at each term that it has not yet seen in that wording."""

    def __init__(self, user, monkeypatch):
        self.user, self.window, self.monkeypatch = user, user.window, monkeypatch
        self.seen, self.kinds, self.met, self.dead_ends = set(), Counter(), set(), []

    def look(self, top=None):
        top = top or self.window
        self.user.look()
        for widget in [top, *(one for one in top.findChildren(QWidget) if one.window() is top)]:
            if widget.isVisible():
                self.check(widget)
        for combo in top.findChildren(QComboBox):
            entries = " ".join(map(combo.itemText, range(combo.count())))
            if (
                combo.window() is top
                and combo.isVisible()
                and any(mentions(entries))
                and entries not in self.seen
            ):
                self.seen.add(entries)
                combo.showPopup()
                self.check(combo.view().viewport())
                combo.hidePopup()

    def check(self, widget):
        for kind, place, text in chain(
            painted_texts(widget, self.window, self.monkeypatch), held_texts(widget)
        ):
            text = text.replace("&", "")
            if (
                wording := (kind, type(widget), re.sub(r"\d+", "", text))
            ) not in self.seen and not place.isEmpty():
                self.seen.add(wording)
                text += " vertex" * (text in ("bundle", "crossing"))
                wanted = {term for _, term in mentions(text)}
                unknown = re.sub("|".join(map(re.escape, sorted(terms(), key=len)[::-1])), "", text.lower())
                self.dead_ends += [
                    (word, text) for word in re.findall(rf"(?i)(?<!\w)(?:{PAPER})(?!\w)", unknown)
                ]
                if wanted:
                    self.kinds[kind] += 1
                    self.met |= wanted
                    self.dead_ends += [(term.name, text) for term in self.undefined(widget, place, wanted)]

    def undefined(self, widget, place, wanted):
        """Those that no tooltip defines, as the mouse sweeps the place."""
        for area in widget.window().findChildren(QScrollArea):
            if area.widget().isAncestorOf(widget):
                area.ensureWidgetVisible(widget)
        step = 11 if isinstance(widget, QLabel) or place.height() > 40 else place.height()
        with self.monkeypatch.context() as patch:
            patch.setattr(tips, "read_text", cache(tips.read_text))  # nothing changes meanwhile
            for y in range(place.top() + min(step, place.height()) // 2, place.bottom(), step):
                for x in range(place.left() + 4, place.right(), 24):
                    if wanted.isdisjoint(tips.terms_at(widget, QPointF(x, y))):
                        continue  # a tooltip is slow to make
                    tip = point_at(widget, QPoint(x, y))
                    if not (wanted := {term for term in wanted if not defines(tip, term)}):
                        return wanted
        return wanted

    def menus(self):
        for menu in self.window.findChildren(QMenu):
            menu.popup(QPoint(20, 20))
            self.check(menu)
            menu.close()

    def dialogs(self):
        for dialog in self.window.findChildren(QDialog):
            if dialog.isVisible():
                if not isinstance(dialog, ManualWindow):
                    self.look(dialog)
                dialog.reject()


@pytest.fixture
def walk(user, monkeypatch):
    user.window.move(0, 0)
    yield Walk(user, monkeypatch)
    QToolTip.hideText()
    user.qtbot.waitUntil(lambda: not QToolTip.isVisible())


def test_every_term_in_the_window_leads_to_its_definition(walk, user):
    window, commands = user.window, user.window.core.commands
    for example in examples():
        window.notice.label.setText(example.shows)
        window.notice.show()
        user.qtbot.wait(1)
        walk.check(window.notice.label)
    document = open_tab(window, generate("random", 16, 16))
    user.push(window.layers_panel.fold.line)
    for view in sorted(VIEWS, reverse=True):
        document.set_view(view)
        walk.look()
    walk.menus()
    window.status.say("Drawing the gadgets")
    window.tools.choose("inspect")
    document.configure("strict", None)
    walk.look()
    document.configure("gadget", None)

    commands["inspect-block"].trigger()
    inspector = user.dialog()
    for step in (*range(6), 9999):
        user.settle()
        inspector.transport.slider.setValue(step)
        walk.look(inspector)
    for vertex in (0, 9):
        inspector.view.picked.emit(vertex)
        walk.look(inspector)
    inspector.reject()
    commands["step-search"].trigger()
    for _ in range(4):
        walk.look()
        user.keys("Right")
    commands["step-search"].trigger()
    walk.monkeypatch.setattr("gridreach_gui.features.walkthrough.stage._GLIDE_MS", 0)
    window.core.workspace.open(examples()[0].document())
    commands["tour"].trigger()
    for _ in range(LESSONS):
        walk.look()
        user.keys("Right")
    assert window.findChild(LessonPanel).legend.keys == []  # the chart has none
    user.keys("Esc")

    commands["scaling"].trigger()
    scaling = user.dialog()
    scaling.plot.show_runs(
        list(measure(["gadget", "strict"], "random", [8, 16])), window.core.appearance.theme
    )
    walk.dialogs()
    window.prompts.open_paths = lambda *_: []
    window.prompts.save_path = lambda *_: None
    for name in commands.by_menu():
        opens = commands[name].text().endswith("…") or commands.menu_of(name) not in QUIET_MENUS
        if opens and name not in ("about", "live", "tour") and not name.startswith("engine-"):
            commands[name].trigger()
            user.settle()
            walk.dialogs()
            for dock in window.findChildren(QDockWidget):
                if dock.isVisible() and dock not in (window.answer_dock, window.layers_dock):
                    walk.look()
                    dock.hide()

    assert walk.dead_ends == []
    kinds = {"label", "button", "menu", "combo box", "status bar", "dock", "row", "plot", "canvas", "painted"}
    assert set(walk.kinds) >= kinds
    assert {term.name for term in set(terms().values()) - walk.met} <= {"Leaf"}  # which is only in a tooltip


def test_the_walk_finds_a_term_that_leads_nowhere_or_has_no_entry(walk, user, monkeypatch):
    class Unreadable(QWidget):
        def paintEvent(self, _event):
            image = QImage(self.size(), QImage.Format.Format_RGB32)
            with QPainter(image) as painter:
                painter.drawText(QRectF(self.rect()), Qt.AlignmentFlag.AlignCenter, "a chord")
            with QPainter(self) as painter:
                painter.drawImage(0, 0, image)

    for top, widget in enumerate((Unreadable(), QLabel("a traversable rim"))):
        widget.setParent(user.window)
        widget.setGeometry(200, 200 + 40 * top, 200, 30)
        widget.show()
    walk.look()
    assert walk.dead_ends == [("Chord", "a chord"), ("traversable", "a traversable rim")]


def press(window, keys):
    QTest.keySequence(window.windowHandle(), QKeySequence(keys))


def test_a_switch_keeps_its_own_tooltip_and_the_key_opens_the_term_under_the_pointer(walk, user):
    open_tab(user.window, generate("random", 16, 16)).set_view("algorithm")
    user.look()
    user.qtbot.wait(1)  # for the panel's layout
    switch = user.window.layers_panel.switches["blocks"]
    for _ in range(2):
        tip = point_at(switch, QPoint(40, 9))
        assert (switch.toolTip() in tip, tip.count("One of the squares"), "Shift+F1" in tip) == (
            True,
            1,
            True,
        )
    assert point_at(switch, QPoint(switch.width() - 3, 9)) == switch.toolTip()
    point_at(switch, QPoint(40, 9))
    press(user.window, "Shift+F1")
    view = user.dialog(ManualWindow).view
    assert (view.page, top_line(view)) == (GLOSSARY, "Block")


@pytest.mark.parametrize(
    ("menu", "name", "entry"), [("Solve", "step-search", "PlanarReach"), ("View", "view-algorithm", "Block")]
)
def test_the_key_works_on_a_menu_s_entry_or_its_tip_and_follows_the_manual_s_shortcut(
    walk, user, menu, name, entry
):
    commands, menu = user.window.core.commands, user.window.menus.menu(menu)
    commands.rebind({"manual": ("F12",)})
    menu.popup(QPoint(20, 20))
    place = menu.actionGeometry(commands[name])
    point_at(menu, QPoint(140, place.center().y()))
    press(menu, "F12")
    assert (top_line(user.dialog(ManualWindow).view), menu.isVisible()) == (entry, False)


def test_with_no_term_under_the_pointer_the_key_opens_the_manual_s_first_page(walk, user):
    user.window.core.workspace.current.notify("Levels are what this game's file holds.")
    user.look()
    label = user.window.notice.label
    assert point_at(label, QPoint(15, label.height() // 2)) == ""
    press(user.window, "Shift+F1")
    assert user.dialog(ManualWindow).view.page != GLOSSARY
