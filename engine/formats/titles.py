"""Titles: the words above a grid, and the quoted form in which our own formats keep them."""

import json
import re

from engine.errors import GridError
from engine.formats.quoting import quoted
from engine.formats.text import Lines

_DECORATION = " \t#=-*/`,;\"'"
# A spreadsheet's hint, Markdown's fence, and what stands above a graph in GML.
_NOT_A_TITLE = re.compile(r'sep=|```|\s*(creator\s+"|version\s+("|[0-9.]+$))', re.IGNORECASE)


def title_of(lines: Lines) -> str:
    """The first of these lines that has words in it, without the marks around them."""
    for line in lines:
        if re.search(r"[^\W\d_]", line.text) and not _NOT_A_TITLE.match(line.text):
            return line.text.strip(_DECORATION)[:200]
    return ""


def quote_title(title: str) -> str:
    """A JSON string on one line, in which nothing is invisible."""
    literal = json.dumps(title, ensure_ascii=False)
    return "".join(
        letter if letter.isprintable() and letter not in "\ufe0e\ufe0f" else json.dumps(letter)[1:-1]
        for letter in literal
    )


def unquote_title(text: str) -> str:
    """Undo `quote_title`. A title typed without quotes is taken as it stands."""
    if not text.startswith('"'):
        return text
    try:
        return str(json.loads(text))
    except ValueError:
        raise GridError(f"the title {quoted(text)} is not a well-formed quoted string") from None
