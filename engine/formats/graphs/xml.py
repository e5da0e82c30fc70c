"""GraphML and GEXF, read as a stream of elements."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from engine.errors import GridError
from engine.formats.graphs.listing import CENTRE, TWO_WAY, UNSAID, Attributes, Listing, point_of, way_of
from engine.formats.graphs.placing import grid_of
from engine.formats.graphs.runs import ElementRun, runs_in
from engine.formats.limits import MAX_NESTING, check_nesting
from engine.formats.markup import XmlParser
from engine.formats.quoting import quoted
from engine.formats.reading import Reading
from engine.formats.text import Text
from engine.grid import Grid

_DEFAULTED = ("x", "y", "row", "col", "column")
_Given = dict[str, str]


def read(text: Text, reading: Reading) -> Grid:
    collector = _Collector(text.first_line)
    collector.parser.parse(chain.from_iterable(map(collector.without_runs, text.chunks(indented=False))))
    return grid_of(collector.listing, reading, collector.usual_way)


class _Collector:
    """Gathers nodes and edges from either format; their element names do not clash."""

    def __init__(self, first_line: int) -> None:
        self.listing = Listing()
        self.usual_way = TWO_WAY  # the first graph's default for edges
        self._text: list[str] = []
        self.parser = XmlParser(self._start, self._end, self._text.append, first_line)
        if hasattr(self.parser.expat, "SetReparseDeferralEnabled"):  # a run needs each piece parsed at once
            self.parser.expat.SetReparseDeferralEnabled(False)
        self._tags: dict[str, str] = {}  # without their prefixes and in lower case
        self._open: list[tuple[str, _Given]] = []
        self._names: dict[str, str] = {}  # of node and graph attributes, by their ids
        self._defaults: Attributes = {}
        self._nodes: list[Attributes] = []  # those that are open
        self._ways: list[int] = []  # of the graphs that are open, where they differ from the first
        self._graphs = 0
        self._last: str | None = None  # the element that ended last

    def without_runs(self, chunk: str) -> Iterator[str]:
        """The pieces of a chunk that expat must parse. After its first element, a run is read here."""
        done = 0
        for run in runs_in(chunk):
            yield chunk[done : run.first[0]]
            self._last = None
            yield chunk[run.first[0] : run.first[1]]
            done = run.first[1]
            # If the parser did not see that element end, the run lies in a comment or CDATA.
            if self._last == run.tag and self._open and self._take(run, chunk.count("\n", *run.first)):
                yield "\n" * chunk.count("\n", done, run.end)
                done = run.end
        yield chunk[done:]

    def _take(self, run: ElementRun, lines_each: int) -> bool:
        """Add a run's nodes or edges to the listing. Returns False if they lack what that needs."""
        columns, count, listing = run.columns, run.length, self.listing
        if run.tag == "edge" and columns.keys() >= {("edge", "source"), ("edge", "target")}:
            lines = (listing.places[-1] + lines_each * np.arange(1, count + 1)).tolist()
            listing.add_edges(
                columns["edge", "source"], columns["edge", "target"], listing.ways[-1:] * count, lines
            )
            return True
        if run.tag == "edge" or ("node", "id") not in columns:
            return False
        named: Attributes = {name: [value] * count for name, value in self._defaults.items()}
        named["label"] = columns.get(("node", "label"))
        for (owner, key), column in columns.items():
            if owner == "key":
                named[self._names.get(key) or key.lower()] = column
        named["graphics"] = columns.get(("position", "x")), columns.get(("position", "y"))
        if drawn := {key: column for (owner, key), column in columns.items() if owner == "geometry"}:
            try:
                x, y, width, height = (np.array(drawn[key], float) for key in ("x", "y", "width", "height"))
            except (KeyError, ValueError):
                return False
            named["graphics"] = drawn["x"], drawn["y"]
            with np.errstate(all="ignore"):
                named[CENTRE] = (x + width / 2).tolist(), (y + height / 2).tolist()
        listing.add_nodes(columns["node", "id"], named)
        return True

    def _start(self, name: str, given: _Given) -> None:
        tag = self._tags.get(name) or self._tags.setdefault(name, name.rpartition(":")[2].lower())
        if given and not "".join(given).islower():
            given = {key.lower(): value for key, value in given.items()}
        self._open.append((tag, given))
        if not 1 < len(self._open) <= MAX_NESTING:
            check_nesting(len(self._open))
            if tag not in ("graphml", "gexf"):
                raise GridError(f"this XML is {quoted(tag)}, not GraphML or GEXF")
            self.listing.y_is_up = tag == "gexf"
        self._text.clear()
        if tag == "data":
            return
        if tag == "attvalue":
            if self._nodes:
                key = given.get("for") or given.get("id", "")
                self._nodes[-1][self._names.get(key, "")] = given.get("value")
        elif tag == "node":
            self._nodes.append({**self._defaults, "label": given.get("label")})
        elif tag == "edge":
            way = way_of(given.get("directed", given.get("type")))
            way = self._ways[-1] if way == UNSAID and self._ways else way
            ends = _required("source", tag, given), _required("target", tag, given)
            self.listing.add_edge(*ends, way, self.parser.line)
        elif tag in ("position", "geometry"):
            if self._nodes:
                self._nodes[-1]["graphics"] = given
                if tag == "geometry":
                    self._nodes[-1][CENTRE] = _centre(given)
        else:
            self._start_rare(tag, given)

    def _start_rare(self, tag: str, given: _Given) -> None:
        match tag:
            case "graph":
                way = min(way_of(given.get("edgedefault", given.get("defaultedgetype"))), TWO_WAY)
                self.usual_way = self.usual_way if self._graphs else way
                self._graphs += 1
                self._ways.append(UNSAID if way == self.usual_way else way)
                self.listing.title = given.get("name", self.listing.title)
            case "key" | "attribute" if "edge" not in (given.get("for"), self._open[-2][1].get("class")):
                name = given.get("attr.name", given.get("title", given.get("id", "")))
                self._names[given.get("id", "")] = name.lower()
            case "hyperedge":
                raise GridError("a hyperedge has no place in a grid")

    def _end(self, _: str) -> None:
        tag, given = self._open.pop()
        self._last = tag
        if tag == "data":
            key, parent = given.get("key", ""), self._open[-1][0]
            name = self._names.get(key) or key.lower()
            if parent == "node":
                self._nodes[-1][name] = "".join(self._text)
            elif parent == "graph" and name in ("name", "title"):
                self.listing.title = "".join(self._text)
        elif tag == "node":
            self.listing.add_node(_required("id", tag, given), self._nodes.pop())
        elif tag == "graph":
            self._ways.pop()
        elif tag == "default":
            name = self._names.get(self._open[-1][1].get("id", ""), "")
            if name in _DEFAULTED:
                self._defaults[name] = "".join(self._text)


def _required(name: str, tag: str, given: _Given) -> str:
    if name not in given:
        raise GridError(f"this {tag} has no {name}")
    return given[name]


def _centre(geometry: _Given) -> object:
    """A node's centre, from the top left corner and the size that yEd gives."""
    corner, size = point_of(geometry), point_of((geometry.get("width"), geometry.get("height")))
    return corner and size and (corner[0] + size[0] / 2, corner[1] + size[1] / 2)
