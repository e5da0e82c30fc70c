"""The paper's terms, read from the manual's glossary, and finding them in the window's own words."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from gridreach_gui.model.manual import plain, sections
from gridreach_gui.paths import DOCS

GLOSSARY = DOCS / "glossary.md"


class Term(NamedTuple):
    name: str
    anchor: str
    definition: str


@cache
def terms() -> dict[str, Term]:
    """By each spelling, in lower case. A heading is a term, and so is what its entry has in bold.

    The entry's first paragraph is the definition. A heading with no text of its own only groups others.
    """
    found = {}
    for section in sections(GLOSSARY)[1:]:
        if section.text:
            term = Term(section.title, section.anchor, plain(section.text.partition("\n\n")[0]))
            for name in map(str.lower, [section.title, *re.findall(r"\*\*(.+?)\*\*", section.text)]):
                found[name] = found[re.sub(r"exs$", "ices", f"{name}s")] = term
    return found


@cache
def _pattern() -> re.Pattern[str]:
    longest_first = sorted(terms(), key=len, reverse=True)
    return re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first))})(?!\w)", re.IGNORECASE)


def mentions(text: str) -> Iterator[tuple[re.Match[str], Term]]:
    """Each place in `text` that names a term. Of "gadget" and "gadget graph", the longer counts."""
    for found in _pattern().finditer(text):
        if term := terms().get(found[0].lower()):
            yield found, term


def vertices(count: int, kind: str = "") -> str:
    """Such as "1 vertex" or "3 rim vertices"."""
    return " ".join(filter(None, [f"{count:,}", kind, "vertex" if count == 1 else "vertices"]))
