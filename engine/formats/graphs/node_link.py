"""Node-link JSON. Its two long lists are parsed a piece at a time."""

import json
import re
from collections.abc import Hashable, Iterator
from typing import Any

from engine.errors import GridError
from engine.formats import limits
from engine.formats.containers import brackets, typed
from engine.formats.graphs.listing import UNSAID, Attributes, Listing, way_of
from engine.formats.graphs.placing import grid_of
from engine.formats.markup import damaged, parsing_json
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.table import Table
from engine.formats.text import Text
from engine.grid import Grid
from engine.notes import Note

_SPACE = re.compile(r"\s*+")
_DECODER = json.JSONDecoder()
_NOT_A_GRAPH = 'this JSON is neither a list of rows nor a node-link graph, which has "nodes" and "edges"'


def read(text: Text, reading: Reading) -> Grid | Table:
    if not text.mentions('"nodes"', in_any_case=True):
        if not (listed := brackets.find(text.lines(), reading.monitor)):
            raise GridError(_NOT_A_GRAPH)
        reading.format_name = "text maze"
        return typed.read_bracketed(listed, reading)
    stream, listing = _Stream(text), Listing("edge")
    found: Attributes = {}
    for key in stream.members():
        if key == "nodes" and stream.takes("["):
            found[key] = True
            _add_nodes(stream.entries(), listing)
        elif key in ("edges", "links") and "edges" not in found and stream.takes("["):
            found["edges"] = True
            _add_edges(stream.entries(), listing)
        elif (value := stream.value()) is not None and key in ("directed", "graph"):
            found[key] = value
    if not found.keys() >= {"nodes", "edges"}:
        raise GridError(_NOT_A_GRAPH)
    listing.take_title(_lower_keys(found.get("graph")))
    way = way_of(found.get("directed"))
    doubt = Note('The JSON does not say whether the graph is "directed".') if way == UNSAID else None
    return grid_of(listing, reading, way, doubt)


def _add_nodes(batches: Iterator[list[Any]], listing: Listing) -> None:
    count = 0
    for batch in batches:
        for node in map(_lower_keys, batch):
            name = node.get("id", count)
            count += 1
            listing.add_node(name if type(name) in (int, str) else _name(name, f"node {count}"), node)


def _add_edges(batches: Iterator[list[Any]], listing: Listing) -> None:
    for batch in batches:
        first = len(listing.ways) + 1
        try:
            tails, heads = [edge["source"] for edge in batch], [edge["target"] for edge in batch]
        except (KeyError, TypeError):
            batch = list(map(_lower_keys, batch))
            tails, heads = [edge.get("source") for edge in batch], [edge.get("target") for edge in batch]
        if not {*map(type, tails), *map(type, heads)} <= {int, str}:
            tails = [_name(tail, f"the source of edge {first + at}") for at, tail in enumerate(tails)]
            heads = [_name(head, f"the target of edge {first + at}") for at, head in enumerate(heads)]
        ways = [way_of(edge["directed"]) if "directed" in edge else UNSAID for edge in batch]
        listing.add_edges(tails, heads, ways, range(first, first + len(batch)))


class _Stream:
    """The outermost object of a JSON text, of which only a piece is held."""

    def __init__(self, text: Text) -> None:
        self._chunks = text.chunks()
        self._held, self._at, self._line = "", 0, text.first_line

    def members(self) -> Iterator[str]:
        """The object's keys, in lower case. The caller reads each key's value before the next key."""
        self._expect("{")
        ended = self.takes("}")
        while not ended:
            key = self.value()
            self._expect(":")
            yield str(key).lower()
            ended = self._ends_with("}")
        if self._next():
            raise self._damaged("Extra data", self._at)

    def entries(self) -> Iterator[list[Any]]:
        """The rest of a list whose [ has been taken, in batches."""
        ended, tried = self.takes("]"), None
        while not ended:
            batch = None
            if tried is not self._held:
                tried, batch = self._held, self._whole_entries()
            yield batch or [self.value()]
            ended = self._ends_with("]")

    def value(self) -> Any:
        self._next()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._held, self._at)
            except json.JSONDecodeError as error:
                is_at_the_end = error.pos + 10 > len(self._held) or error.msg.startswith("Unterminated")
                if not is_at_the_end or not self._read_more():
                    raise self._damaged(error.msg, error.pos) from error
            except (RecursionError, ValueError):
                with parsing_json(self._line + self._held.count("\n", 0, self._at)):
                    raise
            else:
                if end + 2 < len(self._held) or not self._read_more():  # or a number may go on
                    self._at = end
                    return value

    def takes(self, sign: str) -> bool:
        found = self._next() == sign
        self._at += found
        return found

    def _whole_entries(self) -> list[Any] | None:
        """The entries up to the last `},` in the buffer. They parse as a list only if an entry ends there."""
        end = len(self._held)
        for _ in range(3):
            if (end := self._held.rfind("},", self._at, end)) < 0:
                break
            try:
                batch: list[Any] = json.loads(f"[{self._held[self._at : end + 1]}]")
            except (ValueError, RecursionError):
                continue
            self._at = end + 1
            return batch
        return None

    def _ends_with(self, sign: str) -> bool:
        if self.takes(sign):
            return True
        self._expect(",")
        return False

    def _expect(self, sign: str) -> None:
        if not self.takes(sign):
            raise self._damaged(f"Expecting {sign!r}", self._at)

    def _next(self) -> str:
        """The next character that is no space, or nothing at the end."""
        while True:
            space = _SPACE.match(self._held, self._at)
            self._at = space.end() if space else self._at
            if self._at < len(self._held) or not self._read_more():
                return self._held[self._at : self._at + 1]

    def _read_more(self) -> bool:
        """Double what is held, so that a long value is not parsed over and over."""
        pieces, wanted = [], max(1, len(self._held) - self._at)
        if wanted > limits.MAX_JSON_VALUE:
            raise GridError(
                f"a value in the JSON is longer than the limit of {limits.MAX_JSON_VALUE:,} characters"
            )
        while wanted > 0 and (chunk := next(self._chunks, None)) is not None:
            pieces.append(chunk)
            wanted -= len(chunk)
        if any(pieces):
            self._line += self._held.count("\n", 0, self._at)
            self._held, self._at = "".join([self._held[self._at :], *pieces]), 0
        return any(pieces)

    def _damaged(self, cause: str, at: int) -> GridError:
        line = self._line + self._held.count("\n", 0, at)
        column = at - self._held.rfind("\n", 0, at)
        return damaged("JSON", cause, line, column * (line > self._line))


def _lower_keys(entry: object) -> Attributes:
    return {key.lower(): value for key, value in entry.items()} if isinstance(entry, dict) else {}


def _name(value: Any, what: str) -> Hashable:
    """A node's name in a form that can be a key. JSON writes a tuple as a list."""
    parts = value if isinstance(value, list) else [value]
    if not all(isinstance(part, str | int | float) and part == part for part in parts):
        raise GridError(f"{what} must be a node's name, not {quoted(value)}")
    return tuple(parts) if isinstance(value, list) else parts[0]
