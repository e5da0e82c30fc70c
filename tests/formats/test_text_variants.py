"""The same file, as other people and programs would have saved it."""

import codecs
import re

import pytest

from engine import GridError, Monitor, load
from engine.formats import from_text, read, text
from tests.formats.samples import GRAPH_TEXTS, MAZE, TEXTS, everything


def each_line(change):
    return lambda content: "".join(change(line) + "\n" for line in content.splitlines())


ANY_TEXT = {
    "utf-8 mark": lambda content: content.encode("utf-8-sig"),
    "utf-16": lambda content: content.encode("utf-16"),
    "utf-16 big end": lambda content: codecs.BOM_UTF16_BE + content.encode("utf-16-be"),
    "utf-16 unmarked": lambda content: content.encode("utf-16-le"),
    "utf-32": lambda content: content.encode("utf-32"),
    "code page": lambda content: f"Forêt n° 2\n{content}".encode("cp1252"),
    "crlf": lambda content: content.replace("\n", "\r\n"),
    "cr": lambda content: content.replace("\n", "\r"),
    "no last newline": str.rstrip,
    "ctrl-z": lambda content: content + "\x1a",
    "title": lambda content: f"Stage 1, the test\n=================\n\n{content}",
    "comment": lambda content: f"# Level 10\n{content}",
    "size above": lambda content: f"Width: 10\n{content}" if "map" not in content else content,
    "markdown": lambda content: f"```text\n{content}```\n",
    "title of letters that are also cells": lambda content: f"LEVEL\nS to E\n{content}",
    "indented": each_line(lambda line: "    " + line),
    "tab indented": each_line(lambda line: "\t" + line),
    "trailing spaces": each_line(lambda line: line + " " * (len(line) % 3 + 1)),
    "no trailing spaces": each_line(str.rstrip),
    "blank lines": each_line(lambda line: f"\n{line}\n  "),
    "no-break spaces": lambda content: content.replace(" ", "\xa0"),
}
TABLES = {
    "upper case": str.upper,
    "lower case": str.lower,
    "semicolons": lambda content: content.replace(",", ";"),
}
SPREADSHEETS = {
    "csv": each_line(",".join),
    "tsv": each_line(lambda line: "\t".join(line).replace(" ", "")),
    "semicolons": each_line(lambda line: ";".join(line).replace(" ", "")),
    "quoted": each_line(lambda line: ",".join(f'"{sign}"' for sign in line)),
    "moved over": each_line(lambda line: ",," + ",".join(line) + ",,"),
    "one column": each_line(lambda line: f'"{line}",,'),
    "titled": lambda content: "sep=,\nMy maze,,,\n,,,\n" + each_line(",".join)(content) + ",,,\n",
}


@pytest.mark.parametrize("name", TEXTS | GRAPH_TEXTS)
def test_encoding_and_layout_do_not_matter(name, file):
    content = (TEXTS | GRAPH_TEXTS)[name]
    expected = everything(load(file(content, name), wall=1))
    changes = ANY_TEXT | (TABLES if name in TEXTS else {})
    results = {how: everything(load(file(change(content), name), wall=1)) for how, change in changes.items()}
    assert results == dict.fromkeys(changes, expected)


@pytest.mark.parametrize("name", TEXTS | GRAPH_TEXTS)
def test_content_decides_the_format(name, file):
    content = (TEXTS | GRAPH_TEXTS)[name]
    expected = everything(load(file(content, name), wall=1))
    assert everything(load(file(content, "misnamed.png"), wall=1)) == expected
    assert everything(from_text(content, wall=1)) == expected


@pytest.mark.parametrize("how", SPREADSHEETS)
@pytest.mark.parametrize("name", ["dots.txt", "spaces.txt", "boxes.txt", "mouse.txt"])
def test_a_spreadsheet_of_a_maze(name, how):
    assert everything(from_text(SPREADSHEETS[how](TEXTS[name]))) == everything(from_text(TEXTS[name]))


@pytest.mark.parametrize("name", ["own.txt", "arrows.txt", "digits.txt", "flow.asc", "terrain.map"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_spreadsheet_of_a_table(name, delimiter):
    saved = each_line(lambda line: delimiter.join(line.split()) + delimiter)(TEXTS[name])
    assert everything(from_text(saved, wall=1)) == everything(from_text(TEXTS[name], wall=1))


@pytest.mark.parametrize("name", TEXTS | GRAPH_TEXTS)
def test_where_the_chunks_end_does_not_matter(name, file, monkeypatch):
    path = file((TEXTS | GRAPH_TEXTS)[name].replace("\n", "\r\n").encode("utf-16"), name)
    expected = everything(load(path, wall=1))
    for module in (text.__name__, "engine.formats.bands"):
        monkeypatch.setattr(f"{module}.CHUNK", 3)
    assert everything(load(path, wall=1)) == expected


@pytest.mark.parametrize("name", TEXTS)
def test_lines_that_are_not_held_read_the_same(name, file, monkeypatch):
    path = file("A title\n" + TEXTS[name].replace("\n", "\n  "), name)
    held = read(path, wall=1)
    monkeypatch.setattr("engine.formats.limits.HELD_TEXT_BYTES", 0)
    unheld = read(path, wall=1)
    assert (everything(unheld.grid), unheld.notes) == (everything(held.grid), held.notes)


def test_a_file_that_changes_between_passes_is_refused(file, monkeypatch):
    monkeypatch.setattr("engine.formats.limits.HELD_TEXT_BYTES", 0)
    path = file("#.\n" * 9000)

    class Changes(Monitor):
        def begin(self, stage, total=0):
            if stage == "Reading rows":
                path.write_bytes(b".#\n" * 9000)

    with pytest.raises(GridError, match="changed while it was being read"):
        load(path, monitor=Changes())


@pytest.mark.parametrize(
    ("content", "page"),
    [("→ → ↓\n↑ ← ←\n", "cp932"), ("→ → ↓\n↑ ← ←\n", "cp936"), ("████\n█SE█\n████\n", "cp437")],
)
def test_a_code_page_that_draws_the_grid(content, page, file):
    loaded = read(file(content.encode(page)))
    assert everything(loaded.grid) == everything(from_text(content))
    assert "code page" in loaded.notes[0]


def test_a_title_is_kept_and_what_is_skipped_is_told(file):
    loaded = read(file("\n".join(["## Forêt ##", *MAZE, "S is the start"]).encode("cp1252")))
    assert loaded.grid.title == "Forêt"
    assert [re.findall(r"1252|line \d", note) for note in loaded.notes] == [["1252"], ["line 1"], ["line 8"]]


def test_line_numbers_count_blank_lines_and_titles():
    with pytest.raises(GridError, match=r"line 5, column 5: '\?'"):
        from_text("Title\n\n  ####\n\n  #S?#\n  ####\n")


def test_damaged_unicode_is_not_read_as_something_else(file):
    with pytest.raises(GridError, match="UTF-16 text, but is damaged"):
        load(file(TEXTS["dots.txt"].encode("utf-16")[:-1]))
