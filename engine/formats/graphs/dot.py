"""Graphviz's DOT, read as a stream of tokens."""

import html
import re
import sys
from collections.abc import Iterator
from itertools import pairwise, repeat
from typing import NamedTuple

from engine.errors import GridError
from engine.formats import limits
from engine.formats.graphs.listing import (
    ONE_WAY,
    TWO_WAY,
    UNSAID,
    Attributes,
    Listing,
    check_edges,
    check_nodes,
)
from engine.formats.graphs.placing import grid_of
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.text import Text
from engine.grid import Grid
from engine.wording import counted

_GAP = r"(?:\s++|(?://|#)[^\n]*+\n|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_BARE = r"(?:[^\W\d]|[^\0-\x7f])(?:\w|[^\0-\x7f])*+|-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)"
_HTML = r"<(?:[^<>]++|<[^<>]*+>)*+>"
_PAIR = re.compile(r'([a-z]++)="([^"\\\n]*+)"')
_TOKEN = re.compile(
    rf"{_GAP}(?:(?<=;\n  )(?P<edges>(?:[0-9]++ -> [0-9]++;\n  ){{8,}}+)"  # as we write them, for speed
    rf'|\[(?P<pairs>(?:[a-z]++="[^"\\\n]*+"(?:, )?)++)\]'
    rf"|(?P<sign>->|--|[][{{}}=;,:+])|(?P<string>{_STRING})|(?P<word>{_BARE})|(?P<html>{_HTML}))",
    re.DOTALL,
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_KEPT = {"x", "y", "row", "col", "column", "pos", "label", "role", "wall", "kind"}  # of a node's attributes
_LONGEST_TOKEN = 1 << 20
_NAME, _END = "a name", "the end of the file"


class _Token(NamedTuple):
    kind: str  # a sign, a keyword, _NAME, _END, "edges" or "pairs"
    text: str
    line: int


def read(text: Text, reading: Reading) -> Grid:
    parser = _Parser(_tokens(text))
    parser.graph()
    listing = parser.listing
    while parser.nodes:
        name, attributes = parser.nodes.popitem()
        attributes["graphics"] = attributes.pop("pos", None)  # a drawing's position, with y pointing up
        listing.add_node(name, attributes)
    listing.y_is_up = True
    if parser.invisible:
        reading.note(f"Left out {counted(parser.invisible, 'invisible edge')}")
    return grid_of(listing, reading, ONE_WAY if parser.link == "->" else TWO_WAY)


def _tokens(text: Text) -> Iterator[_Token]:
    chunks, line = text.chunks(), text.first_line
    held, done, has_ended = "", 0, False
    while True:
        found = _TOKEN.match(held, done)
        if found and (has_ended or found.end() < len(held)):  # or the token may go on in the next chunk
            kind = found.lastgroup or ""
            word, start = found[kind], found.start(kind)
            if kind == "sign" or (kind == "word" and word.lower() in _KEYWORDS):
                kind = word.lower()
            elif kind in ("string", "html"):
                kind, word = _NAME, word[1:-1].replace("\\\n", "")
            yield _Token(_NAME if kind == "word" else kind, word, line + held.count("\n", done, start))
            line, done = line + held.count("\n", done, found.end()), found.end()
        elif not has_ended and (found or len(held) - done <= _LONGEST_TOKEN):
            chunk = next(chunks, None)
            held, done, has_ended = held[done:] + ("\n" if chunk is None else chunk), 0, chunk is None
            if len(held) > 4 * _LONGEST_TOKEN:
                raise _damaged(line, "a name or a comment is too long")
        else:
            rest = re.sub(_GAP, "", held[done:], count=1)
            line += held.count("\n", done, len(held) - len(rest))
            if rest or not has_ended:
                raise _damaged(
                    line, f"{quoted(rest.partition(chr(10))[0])} is not understood, or is not closed"
                )
            yield from repeat(_Token(_END, "", line))


class _Parser:
    """A method for each rule of DOT's grammar."""

    def __init__(self, tokens: Iterator[_Token]) -> None:
        self.listing = Listing()
        self.nodes: dict[str, Attributes] = {}  # held to the end, since any statement may add to a node
        self.link = "->"
        self.invisible = 0
        self._tokens = tokens
        self._next = next(tokens)

    def graph(self) -> None:
        self._takes("strict")
        if self._takes("graph"):
            self.link = "--"
        else:
            self._expect("digraph")
        self._takes(_NAME)
        self._statements({}, 0)
        self._expect(_END)

    def _statements(self, edge_defaults: Attributes, depth: int) -> list[str]:
        """Read from { to }. For a subgraph, returns the names of the nodes in it."""
        line = self._expect("{").line
        if depth > limits.MAX_NESTING:
            raise GridError(f"line {line}: {limits.TOO_DEEP}")
        defaults, members = dict(edge_defaults), dict[str, None]()
        while not self._takes("}"):
            names = self._statement(defaults, depth)
            if depth:
                members |= dict.fromkeys(names)
            while self._takes(";") or self._takes(","):
                pass
        return list(members)

    def _statement(self, edge_defaults: Attributes, depth: int) -> list[str]:
        line = self._next.line
        if self.link == "->" and (run := self._takes("edges")):
            ends = re.findall("[0-9]+", run.text)
            if edge_defaults.keys() & {"dir", "style"}:
                for at in range(0, len(ends), 2):
                    self._join([ends[at]], [ends[at + 1]], edge_defaults, line + at // 2)
            else:
                self.listing.add_run(ends, line)
            return ends
        if owner := self._takes("graph") or self._takes("node") or self._takes("edge"):
            attributes = self._attributes()
            if owner.kind == "edge":
                edge_defaults |= attributes
            elif owner.kind == "graph":
                self._set_title(attributes, depth)
            return []
        groups = [self._nodes(edge_defaults, depth)]
        if len(groups[0]) == 1 and self._takes("="):
            self._set_title({groups[0][0]: self._name()}, depth)
            return []
        while self._takes(self.link):
            check_edges(len(groups))
            groups.append(self._nodes(edge_defaults, depth))
        attributes = self._attributes()
        names = [name for group in groups for name in group]
        for name in names:
            self.listing.numbers[name]  # which numbers a new node, within the limit
            if len(groups) == 1 and (kept := _KEPT & attributes.keys()):
                self.nodes.setdefault(name, {}).update(
                    {sys.intern(key): sys.intern(attributes[key]) for key in kept}
                )
        for tails, heads in pairwise(groups):
            self._join(tails, heads, edge_defaults | attributes, line)
        return names

    def _nodes(self, edge_defaults: Attributes, depth: int) -> list[str]:
        """One end of an edge: a subgraph, or nodes with commas between them."""
        if self._takes("subgraph"):
            self._takes(_NAME)
        if self._next.kind == "{":
            return self._statements(edge_defaults, depth + 1)
        names: list[str] = []
        while not names or self._takes(","):
            check_nodes(len(names))
            names.append(self._name())
            while self._takes(":"):  # a port
                self._name()
        return names

    def _join(self, tails: list[str], heads: list[str], attributes: Attributes, line: int) -> None:
        if "invis" in attributes.get("style", ""):  # such edges only hold a drawing in shape
            self.invisible += len(tails) * len(heads)
            return
        if len(tails) > 9 and len(heads) > 9:  # a small file could otherwise stand for millions of edges
            raise GridError(
                f"line {line}: this joins a node to {len(heads):,} others, but a cell has 8 neighbours"
            )
        way = {"both": TWO_WAY, "none": TWO_WAY, "forward": ONE_WAY, "back": ONE_WAY}.get(
            attributes.get("dir", ""), UNSAID
        )
        if attributes.get("dir") == "back":
            tails, heads = heads, tails
        for tail in tails:
            for head in heads:
                self.listing.add_edge(tail, head, way, line)

    def _attributes(self) -> Attributes:
        attributes: Attributes = {}
        while opening := self._takes("pairs") or self._takes("["):
            attributes.update(_PAIR.findall(opening.text))
            while opening.kind == "[" and not self._takes("]"):
                key = self._name().lower()
                attributes[key] = self._name() if self._takes("=") else "true"
                _ = self._takes(",") or self._takes(";")
        return attributes

    def _set_title(self, attributes: Attributes, depth: int) -> None:
        if "label" in attributes and not depth:
            plain = _ESCAPE.sub(lambda escape: "\n" if escape[1] in "nlr" else escape[1], attributes["label"])
            self.listing.title = re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]), plain)

    def _name(self) -> str:
        parts = [self._expect(_NAME).text]
        while self._takes("+"):
            parts.append(self._expect(_NAME).text)
        return "".join(parts)

    def _takes(self, kind: str) -> _Token | None:
        if (token := self._next).kind != kind:
            return None
        self._next = next(self._tokens)
        return token

    def _expect(self, kind: str) -> _Token:
        if token := self._takes(kind):
            return token
        found = _END if self._next.kind == _END else quoted(self._next.text)
        raise _damaged(self._next.line, f"expected {kind}, not {found}")


def _damaged(line: int, cause: str) -> GridError:
    return GridError(f"line {line}: the DOT is damaged or cut short: {cause}")
