"""The manual in the window, and the glossary."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from engine.generators import generate
from gridreach_gui.graphics.theme import DARK
from gridreach_gui.model.glossary import GLOSSARY, mentions, terms
from gridreach_gui.model.manual import anchors, pages, sections
from gridreach_gui.paths import DOCS, README
from gridreach_gui.views.manual.terms import LinkedLabel
from gridreach_gui.views.manual.typesetting import runs
from gridreach_gui.views.manual.window import ManualWindow
from tests.gui.user import LEFT, open_tab


@pytest.fixture
def manual(user):
    user.keys("Shift+F1")
    return user.dialog(ManualWindow)


def top_line(view):
    return view.cursorForPosition(QPoint(30, 8)).block().text()


def click_link(view, href):
    link = next(cursor for cursor, style in runs(view.document()) if style.anchorHref() == href)
    link.setPosition(link.selectionStart() + 2)
    view.setTextCursor(link)
    place = view.verticalScrollBar().value()
    QTest.mouseClick(view.viewport(), LEFT, pos=view.cursorRect(link).center())
    return place


def test_a_picture_arrives_after_its_page(user, manual):
    document = manual.view.document()
    picture = next(style.toImageFormat() for _, style in runs(document) if style.isImageFormat())
    kind, url = document.ResourceType.ImageResource, QUrl(picture.name())
    user.until(lambda: document.resource(kind, url).width() == picture.width())
    assert document.resource(kind, url).height() == pytest.approx(picture.height(), abs=1.5)


def test_the_readme_lists_every_page():
    assert sorted(pages()[1:]) == sorted(DOCS.glob("*.md"))


def test_anchors_are_named_as_on_github():
    titles = ["Tokens, levels and labels", ".gridreach files", "N×N", "Keys", "Keys"]
    assert anchors(titles) == ["tokens-levels-and-labels", "gridreach-files", "nn", "keys", "keys-1"]


def test_every_page_is_whole_and_fits_and_every_link_has_its_target(manual):
    view, targets, links = manual.view, set(), []
    for page in pages():
        view.go_to(page)
        for _, style in runs(view.document()):
            targets |= {(page, name) for name in ["", *style.anchorNames()]}
            if style.anchorHref() and QUrl(style.anchorHref()).isRelative():
                links.append((page, style.anchorHref()))
            if style.isImageFormat():
                assert 50 < style.toImageFormat().width() < view.viewport().width(), page
        assert {(page, section.anchor) for section in sections(page)} <= targets
        assert view.horizontalScrollBar().maximum() == 0, page
        # Qt drops what follows something that it takes for an unclosed HTML tag.
        last_word = re.findall(r"\w+", re.sub(r"\]\(.*?\)|!\[.*", "", page.read_text("utf-8")))[-1]
        assert last_word in view.toPlainText()[-200:], page

    def target(page, href):
        name, _, anchor = href.partition("#")
        return Path(page.parent / name).resolve() if name else page, anchor

    assert len(links) > 100
    assert [(page.name, href) for page, href in links if target(page, href) not in targets] == []
    assert {(GLOSSARY, term.anchor) for term in terms().values()} <= targets


def test_links_lead_to_pages_and_sections_and_back_returns_to_the_same_place(user, manual):
    view = manual.view
    assert (view.page, manual.back.isEnabled()) == (README, False)
    click_link(view, "docs/glossary.md")
    assert manual.contents.currentItem().text() == "Glossary"
    place = click_link(view, "algorithm.md#bundling")
    assert (view.page.name, top_line(view)) == ("algorithm.md", "Bundling")
    user.push(manual.back)
    assert (view.page, view.verticalScrollBar().value()) == (GLOSSARY, place)
    user.push(manual.forward)
    assert top_line(view) == "Bundling"
    manual.resize(700, 500)
    assert (top_line(view), view.horizontalScrollBar().maximum()) == ("Bundling", 0)


def test_a_search_finds_sections_on_every_page_and_marks_the_words(manual):
    QTest.keyClicks(manual.search, "Circle graph")
    QTest.keyClick(manual.search, Qt.Key.Key_Return)
    assert (manual.isVisible(), manual.view.page, top_line(manual.view)) == (True, GLOSSARY, "Circle graph")
    assert {mark.cursor.selectedText().lower() for mark in manual.view.extraSelections()} == {
        "circle",
        "graph",
    }
    found = [manual.contents.item(row).text() for row in range(manual.contents.count())]
    assert "How the algorithm works › The circle graph" in found
    QTest.keyClicks(manual.search, " (zzz")
    assert (manual.contents.count(), manual.nothing.isVisible()) == (0, True)


def test_there_is_one_manual_and_it_follows_the_theme(user, manual):
    user.window.core.commands["glossary"].trigger()
    user.window.core.commands["theme-dark"].trigger()
    assert (user.window.findChildren(ManualWindow), manual.view.page) == ([manual], GLOSSARY)
    user.until(lambda: manual.palette().window().color().name() == DARK.window)
    colours = {
        style.foreground().color().name() for _, style in runs(manual.view.document()) if style.anchorHref()
    }
    assert colours == {DARK.accent}


def test_terms_are_found_whole_in_any_number():
    text = "Blocked: Blocks, a block, 3 bundle vertices, the gadget graph, a token’s level, trim"
    assert [(found[0], term.name) for found, term in mentions(text)] == [
        ("Blocks", "Block"),
        ("block", "Block"),
        ("bundle vertices", "Bundle vertex"),
        ("gadget graph", "Gadget graph"),
        ("token", "Token"),
        ("level", "Level"),
    ]


def test_a_sentence_stays_text_and_its_terms_are_links(user):
    label = LinkedLabel()
    label.setParent(user.window)
    label.setText(sentence := "Bundle vertices <b>in</b> a&amp;b.txt")
    label.setAlignment(Qt.AlignmentFlag.AlignTop)
    label.resize(400, 40)
    label.show()
    shown = QAccessible.queryAccessibleInterface(label).text(QAccessible.Text.Name)
    assert (label.text(), shown) == (sentence, sentence)
    QTest.mouseClick(label, LEFT, pos=QPoint(12, label.fontMetrics().height() // 2))
    assert top_line(user.dialog(ManualWindow).view) == "Bundle vertex"


def test_the_tour_links_to_each_of_the_paper_s_main_terms(user):
    window = user.window
    open_tab(window, generate("random", 16, 16)).set_view("algorithm")
    user.look()
    window.core.commands["tour"].trigger()
    words, linked = window.findChild(LinkedLabel), set()
    for _ in range(7):
        user.settle()
        linked |= {terms()[href].name for href in re.findall("href='(.*?)'", QLabel.text(words))}
        user.keys("Right")
    assert linked >= {
        "Block",
        "Rim",
        "Circle graph",
        "Gadget",
        "Crossing vertex",
        "Separator",
        "Token",
        "Level",
    }
