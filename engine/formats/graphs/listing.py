"""A graph as its file gives it, held in columns so that an edge takes 13 bytes."""

import re
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice, repeat, takewhile
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats import limits
from engine.formats.quoting import quoted

Attributes = dict[str, Any]  # with keys in lower case
ONE_WAY, TWO_WAY, UNSAID = range(3)  # the "way" of an edge: directed, undirected, or not stated
NAME, LABEL, CENTRE, CORNER = "name", "label", "centre", "corner"
Point = tuple[float, float]
NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_PAIR = re.compile(rf"[\s(\[]*+({NUMBER})(?:\s*+[,;_]\s*+|\s++)({NUMBER})[\s)\]!]*+")
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*+)\)")  # as str() writes one inside a tuple
_FARTHEST = 2.0**52
_BATCH = 1 << 13
_FACTS = {"role", "wall", "kind"}  # the attributes that are read, besides positions
_Position = Callable[[Attributes], object]

# The kinds of position, in the order in which they are tried. A name's is worked out last of all.
_POSITIONS: dict[str, _Position] = {
    "x and y": lambda data: data,
    "column and row": lambda data: (data.get("col", data.get("column")), data.get("row")),
    "pos": lambda data: data.get("pos", data.get("position")),
    NAME: lambda _: None,
    LABEL: lambda data: data.get("label"),
    CENTRE: lambda data: data.get(CENTRE),
    CORNER: lambda data: data.get("graphics"),
}


class _Numbers(dict[Hashable, int]):
    def __missing__(self, name: Hashable) -> int:
        number = self[name] = len(self)
        check_nodes(number + 1)
        return number


class Listing:
    """The nodes and edges that a reader has found so far, before they are placed on a grid."""

    def __init__(self, place: str = "line") -> None:
        self.place = place  # the unit in which a message locates an edge, such as "line"
        self.title = ""
        self.y_is_up = False  # in the drawing
        self.numbers = _Numbers()  # of the nodes, by name; some formats let an edge bring in its own
        self.roles: dict[str, int] = {}
        self.size: tuple[int, int] | None = None  # given only if the positions are cells of such a grid
        self.walls, self.floor = array("i"), array("i")  # the nodes that say which they are
        self.tails, self.heads, self.places, self.ways = array("i"), array("i"), array("I"), bytearray()
        self._waiting: list[tuple[int, Attributes]] = []
        self._declared = array("i")
        self._points = {kind: array("d") for kind in _POSITIONS if kind != NAME}
        self._lacking: set[str] = set()  # the kinds that some node lacks

    def add_node(self, name: Hashable, attributes: Attributes) -> None:
        self._waiting.append((self.numbers[name], attributes))
        if len(self._waiting) >= _BATCH:
            self._take_waiting()

    def add_nodes(self, names: Sequence[Hashable], columns: Attributes) -> None:
        """Many nodes at once, with a list of values for each attribute."""
        self._take_waiting()
        numbers = self._numbers_of(names)
        self._take(numbers, lambda position: _points_of_columns(position(columns)))
        for name in _FACTS & columns.keys():
            for number, value in zip(numbers, columns[name], strict=True):
                self._take_fact(number, name, value)

    def add_edge(self, tail: Hashable, head: Hashable, way: int, place: int) -> None:
        self.tails.append(self.numbers[tail])
        self.heads.append(self.numbers[head])
        self.ways.append(way)
        self.places.append(place)
        check_edges(len(self.ways))

    def add_edges(
        self, tails: Sequence[Hashable], heads: Sequence[Hashable], ways: Iterable[int], places: Iterable[int]
    ) -> None:
        self.tails.fromlist(self._numbers_of(tails))
        self.heads.fromlist(self._numbers_of(heads))
        self.ways.extend(ways)
        self.places.fromlist(list(places))
        check_edges(len(self.ways))

    def add_run(self, ends: list[str], first_place: int) -> None:
        """Edges that do not say their way, in places that follow each other. Tails and heads alternate."""
        count = len(ends) // 2
        self.add_edges(ends[::2], ends[1::2], repeat(UNSAID, count), range(first_place, first_place + count))

    def take_title(self, graph: Attributes) -> None:
        title = graph.get("name", graph.get("title"))
        self.title = title if isinstance(title, str) else ""

    def name_of(self, node: int) -> str:
        """For a message. In an edge list, a node's name is its position as a complex number."""
        name = next(islice(self.numbers, node, None))
        return quoted(f"{name.real:.15g},{name.imag:.15g}" if isinstance(name, complex) else name)

    def positions(self) -> Iterable[tuple[str, Array]]:
        """Each kind of position that all the nodes have. Raises GridError if there is none."""
        self._take_waiting()
        declared, given = np.frombuffer(self._declared, np.int32), []
        for kind in _POSITIONS:
            found = self._points[kind] if kind != NAME else _until_none(map(point_of, self.numbers))
            points = np.full((len(self.numbers), 2), np.nan)
            order = declared[: len(found) // 2] if kind != NAME else np.arange(len(found) // 2)
            points[order] = np.frombuffer(found).reshape(-1, 2)
            lacking = np.flatnonzero(np.isnan(points[:, 0]))
            given.append((len(lacking), int(lacking[0]) if len(lacking) else 0))
            if not len(lacking):
                yield kind, points
        if (nearest := min(given))[0]:  # blame a node that lacks the kind that most nodes have
            raise GridError(
                f"node {self.name_of(nearest[1])} has no position; "
                "give every node numbers x and y, or a name such as (3, 4)"
            )

    def _numbers_of(self, names: Sequence[Hashable]) -> list[int]:
        return list(map(self.numbers.__getitem__, names))

    def _take_waiting(self) -> None:
        nodes, self._waiting = self._waiting, []
        numbers, attributes = [number for number, _ in nodes], [data for _, data in nodes]
        self._take(numbers, lambda position: _until_none(map(point_of, map(position, attributes))))
        for number, data in nodes:
            for name in _FACTS & data.keys():
                self._take_fact(number, name, data[name])

    def _take(self, numbers: list[int], points_of: Callable[[_Position], "array[float]"]) -> None:
        self._declared.fromlist(numbers)
        for kind in self._points.keys() - self._lacking:
            self._points[kind] += (found := points_of(_POSITIONS[kind]))
            if len(found) < 2 * len(numbers):
                self._lacking.add(kind)

    def _take_fact(self, number: int, name: str, value: object) -> None:
        if name == "role":
            self.roles |= dict.fromkeys({"source", "target"} & {*str(value).split()}, number)
        elif name == "kind":
            refuse_components(value)
        elif (word := str(value).lower()) in ("true", "1", "false", "0"):
            (self.walls if word in ("true", "1") else self.floor).append(number)


def check_nodes(count: int) -> None:
    limits.check_count(count, limits.MAX_GRAPH_NODES, "the graph has more nodes")


def check_edges(count: int) -> None:
    limits.check_count(count, limits.MAX_GRAPH_EDGES, "the graph has more edges")


def refuse_components(kind: object) -> None:
    """Our components stand on cells, so their graph could pass for a grid."""
    if isinstance(kind, str) and kind == "component":
        raise GridError("this graph's nodes are a grid's components, not its cells")


def _points_of_columns(position: Any) -> "array[float]":
    """`position` is a list of positions, or the x and the y of them all."""
    if not isinstance(position, dict | tuple):
        return _until_none(map(point_of, position or ()))
    xs, ys = (position.get("x"), position.get("y")) if isinstance(position, dict) else position
    with suppress(ValueError, TypeError):
        points = np.array([list(map(float, xs or ())), list(map(float, ys or ()))]).T
        if (abs(points) < _FARTHEST).all():
            return array("d", points.tobytes())
    return _until_none(map(point_of, zip(xs or (), ys or (), strict=False)))


def _until_none(points: Iterable[Point | None]) -> "array[float]":
    return array("d", chain.from_iterable(filter(None, takewhile(bool, points))))


def point_of(value: object) -> Point | None:
    """A position from a pair of numbers, or from text such as `(3, 4)`."""
    if isinstance(value, dict):
        value = (value.get("x"), value.get("y"))
    elif isinstance(value, complex):
        value = (value.real, value.imag)
    elif isinstance(value, str):
        pair = _PAIR.fullmatch(_NUMPY_SCALAR.sub(r"\1", value[:200]) if "np" in value else value[:200])
        value = pair.groups() if pair else None
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        return None
    try:
        x, y = float(value[0]), float(value[1])
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if -_FARTHEST < x < _FARTHEST and -_FARTHEST < y < _FARTHEST else None


def way_of(directed: object) -> int:
    """ONE_WAY, TWO_WAY or UNSAID, from the value of an attribute such as `directed`."""
    text = str(directed).lower()
    if text in ("true", "1", "directed"):
        return ONE_WAY
    return TWO_WAY if text in ("false", "0", "undirected", "mutual") else UNSAID
