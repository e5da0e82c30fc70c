"""GML, read as a stream of keys and values."""

import html
import re
from collections.abc import Callable, Iterator

from engine.errors import GridError
from engine.formats.graphs.listing import TWO_WAY, Attributes, Listing, way_of
from engine.formats.graphs.placing import grid_of
from engine.formats.limits import MAX_NESTING, TOO_DEEP
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.text import CHUNK, Text
from engine.grid import Grid

_GAP = r"(?:\s++|#[^\n]*+)*+"
_PLAIN_EDGE = r"edge\s*+\[\s*+source\s++(?:0|[1-9][0-9]*+)\s++target\s++(?:0|[1-9][0-9]*+)\s*+\]\s*+"
_ITEM = re.compile(
    rf'{_GAP}(?:((?:{_PLAIN_EDGE}){{8,}}+)|([A-Za-z_]\w*+){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"#]++)(?=[\s\]#]))|(\]))'
)
_UNFINISHED = re.compile(rf'{_GAP}(?:[A-Za-z_]\w*+{_GAP}(?:"[^"]*+|[^\s\[\]"#]*+))?')
_NUMBERS = re.compile("[0-9]++")
_LIST_START = "_networkx_list_start"


def read(text: Text, reading: Reading) -> Grid:
    listing = Listing("edge")
    top: Attributes = {}
    stack = [("", top)]
    for item, line_of in _items(text):
        run, key, opening, string, word, _ = item.groups()
        if run:
            listing.add_run(_NUMBERS.findall(run) if len(stack) == 2 else [], len(listing.ways) + 1)
        elif opening:
            stack.append((key.lower(), {}))
            if len(stack) - 1 > MAX_NESTING:
                raise GridError(f"line {line_of()}: {TOO_DEEP}")
        elif key:
            _put(stack[-1][1], key.lower(), word or (html.unescape(string) if "&" in string else string))
        elif len(stack) == 1:
            raise _damaged(line_of(), "a ] closes nothing")
        else:
            key, entry = stack.pop()
            if len(stack) != 2 or key not in ("node", "edge"):
                _put(stack[-1][1], key, entry)
            elif key == "node":
                listing.add_node(_name(entry, "id", line_of), entry)
            else:
                ends = _name(entry, "source", line_of), _name(entry, "target", line_of)
                listing.add_edge(*ends, way_of(entry.get("directed")), len(listing.ways) + 1)
    graph = top.get("graph")
    if len(stack) > 1 or not isinstance(graph, dict):
        cause = "a [ is not closed" if len(stack) > 1 else "there is not exactly one graph"
        raise GridError(f"the GML is damaged or cut short: {cause}")
    listing.take_title(graph)
    listing.y_is_up = "Gephi" in str(graph.get("creator", top.get("creator")))
    return grid_of(listing, reading, min(way_of(graph.get("directed")), TWO_WAY))


def _items(text: Text) -> Iterator[tuple[re.Match[str], Callable[[], int]]]:
    """Each key with its value or its [, and each ], with a function that gives its line."""
    line, held, done = text.first_line, "", 0

    def line_of() -> int:
        return line + held.count("\n", 0, done)

    for chunk in text.chunks():
        line, held, done = line_of(), held[done:] + chunk, 0
        while item := _ITEM.match(held, done):
            done = item.end()
            yield item, line_of
        if not _UNFINISHED.fullmatch(held, done) or len(held) - done > max(CHUNK, 1 << 20):
            break
    if not re.compile(_GAP).fullmatch(held, done):
        done += len(held[done:]) - len(held[done:].lstrip())
        raise _damaged(
            line_of(), f"expected a key and its value, not {quoted(held[done:].partition(chr(10))[0])}"
        )


def _put(entry: Attributes, key: str, value: object) -> None:
    """Store a value under its key. The values of a repeated key become a list."""
    if value == _LIST_START:
        entry[key] = []
    elif key not in entry:
        entry[key] = value
    elif not isinstance(entry[key], list):
        entry[key] = [entry[key], value]
    elif len(entry[key]) < 3:  # more is no position, and need not be held
        entry[key].append(value)


def _name(entry: Attributes, key: str, line_of: Callable[[], int]) -> str:
    name = entry.get(key)
    if not isinstance(name, str):
        raise _damaged(line_of(), f"this {'node' if key == 'id' else 'edge'} needs one {key}")
    return name


def _damaged(line: int, cause: str) -> GridError:
    return GridError(f"line {line}: the GML is damaged or cut short: {cause}")
