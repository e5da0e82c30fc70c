"""What a tab has besides its grid, as plain data: to store it, or to hand it to another tab."""

from pathlib import Path
from typing import Any

from engine.solvers import ENGINES
from gridreach_gui.model.document import Document
from gridreach_gui.model.views import VIEWS

Facts = dict[str, Any]


def tab_facts(document: Document) -> Facts:
    return {
        "key": document.key,
        "name": document.name,
        "path": document.path and str(document.path),
        "origin": document.origin and str(document.origin),
        "read_with": dict(document.read_with),
        "view": document.view,
        "engine": document.engine,
        "block_size": document.block_size,
    }


def adopt_manner(document: Document, facts: Facts) -> None:
    """How the grid is shown and solved. What is absent, or unknown to this version, stays as it is."""
    if facts.get("view") in VIEWS:
        document.view = facts["view"]
    if facts.get("engine") in ENGINES:
        document.engine = facts["engine"]
    if isinstance(size := facts.get("block_size"), int) and size > 0:
        document.block_size = size


def adopt_tab(document: Document, facts: Facts) -> None:
    """Make `document` the tab that `facts` came from. Version 0.1.0 stored only the name and the path."""
    adopt_manner(document, facts)
    document.key, document.name = str(facts.get("key", document.key)), str(facts["name"])
    document.path, document.origin = (
        Path(name) if name else None for name in (facts["path"], facts.get("origin", facts["path"]))
    )
    document.read_with = dict(facts.get("read_with", {}))


def duplicate(document: Document, taken: set[str]) -> Document:
    """An unsaved copy that belongs to no file, with a name that is not `taken`."""
    names = (f"{document.stem} copy{f' {number}' * (number > 1)}" for number in range(1, len(taken) + 2))
    copy = Document(document.grid, next(name for name in names if name not in taken), unsaved=True)
    adopt_manner(copy, tab_facts(document))
    return copy
