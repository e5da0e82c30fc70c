"""Each graph format's text. A batch of nodes or edges is one template, filled in for all of them at once."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, pairwise
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from engine.formats import colours
from engine.formats.graphs.export import Batch, Graph
from engine.formats.graphs.looks import FLOOR, Look, looks_of

# Up to this many cells, JSON gives its edges again as `links`, the name that networkx 3.4 and 3.5 expect.
# A released gridreach refuses a second list of over 2^25 characters.
MOST_CELLS_WITH_LINKS = 128 * 128

_ENDS = ("id", "source", "target", "key")  # the columns that are no attributes
_XML_TYPES = {int: "long", float: "double", str: "string", list: "string", bool: "boolean"}
_XML_START = '<?xml version="1.0" encoding="utf-8"?>\n'
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n", "\r": ""})
_WORDS, _DIGITS = ("false", "true"), ("0", "1")
_PIXELS = 50  # from one cell to the next, in yEd
_YED_SHAPES = {"circle": "ellipse", "square": "rectangle", "diamond": "diamond"}

Spelling = Callable[[str], str]  # an attribute's text with %s for its value, given its name


def graphml(graph: Graph) -> Iterator[str]:
    """Gephi draws from `x`, `y`, `color` and `size`, and yEd from its own `ShapeNode`."""
    namespace, yed = "http://graphml.graphdrawing.org/xmlns", "http://www.yworks.com/xml"
    schema = _schema(namespace, f"{yed}/schema/graphml/1.1/ygraphml.xsd")
    yield f'{_XML_START}<graphml xmlns="{namespace}" xmlns:y="{yed}/graphml" {schema}>\n'
    attributes = _flat(graph.attributes)
    owners = {"graph": {name: type(value) for name, value in attributes.items()}, **_flat_types(graph)}
    owners["node"] = owners["node"] | {"color": str, "size": float}
    for owner, types in owners.items():
        for name, kind in types.items():
            yield f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{_XML_TYPES[kind]}" />\n'
    yield '  <key id="yed" for="node" yfiles.type="nodegraphics" />\n  <graph edgedefault="directed">\n'
    for name, value in attributes.items():
        yield f'    <data key="{name}">{escape(str(value), {chr(13): "&#13;"})}</data>\n'

    def data(name: str) -> str:
        return f'<data key="{name}">%s</data>'

    @cache
    def drawn(look: Look) -> str:
        side = _pixels(look)
        label = f"<y:NodeLabel>{look.letter}</y:NodeLabel>" if look.letter else ""
        return (
            f'width="{side}" height="{side}"/><y:Fill color="{look.colour}"/>{label}'
            f'<y:Shape type="{_YED_SHAPES[look.shape]}"/></y:ShapeNode></data>'
            f"{data('color') % look.colour}{data('size') % (look.size / 2)}"
        )

    # The drawing comes first, since networkx reads its corner as x and y, and keeps the last that it reads.
    start = '    <node id="%s"><data key="yed"><y:ShapeNode><y:Geometry x="%s" y="%s" %s'
    for batch in graph.nodes:
        looks = looks_of(batch)
        halves = np.array([look.size for look in looks]) / 2
        corners = [_in_pixels(batch[axis] - halves) for axis in "xy"]
        columns = [batch["id"], *corners, list(map(drawn, looks))]
        yield _filled(start, columns, _spelt(batch, graph, _WORDS), data, "</node>\n")
    start, end = (">", "</edge>\n") if graph.is_of_blocks else (" />", "\n")
    for batch in _flat_edges(graph):
        yield _filled(f'    <edge source="%s" target="%s"{start}', _ends(batch), batch, data, end)
    yield "  </graph>\n</graphml>\n"


def gexf(graph: Graph) -> Iterator[str]:
    namespace = "http://www.gexf.net/1.2draft"
    # The schema has no `name`, but it is where networkx and every released gridreach look for the title.
    title = f" name={quoteattr(graph.attributes['name'])}" if "name" in graph.attributes else ""
    yield (
        f'{_XML_START}<gexf xmlns="{namespace}" xmlns:viz="{namespace}/viz" '
        f'{_schema(namespace, f"{namespace}/gexf.xsd")} version="1.2">\n'
        f'  <graph defaultedgetype="directed" mode="static"{title}>\n'
    )
    for owner, types in _flat_types(graph).items():
        if types:
            yield f'    <attributes mode="static" class="{owner}">\n'
            for name, kind in types.items():
                yield f'      <attribute id="{name}" title="{name}" type="{_XML_TYPES[kind]}" />\n'
            yield "    </attributes>\n"

    def value(name: str) -> str:
        return f'<attvalue for="{name}" value="%s" />'

    @cache
    def drawn(look: Look) -> str:
        red, green, blue = bytes.fromhex(look.colour[1:])
        return f'<viz:color r="{red}" g="{green}" b="{blue}" /><viz:size value="{look.size / 2}" />'

    yield "    <nodes>\n"
    for batch in graph.nodes:  # Gephi's y points up
        start = '      <node id="%s" label="%s"><viz:position x="%s" y="%s" z="0" />%s<attvalues>'
        columns = [batch["id"], batch["id"], batch["x"], [0 - y for y in batch["y"]]]
        columns.append(list(map(drawn, looks_of(batch))))
        yield _filled(start, columns, _spelt(batch, graph, _WORDS), value, "</attvalues></node>\n")
    yield "    </nodes>\n    <edges>\n"
    count = 0
    start, end = ("><attvalues>", "</attvalues></edge>\n") if graph.is_of_blocks else (" />", "\n")
    for batch in _flat_edges(graph):
        ids = list(range(count, count := count + len(batch["source"])))
        yield _filled(
            f'      <edge source="%s" target="%s" id="%s"{start}', [*_ends(batch), ids], batch, value, end
        )
    yield "    </edges>\n  </graph>\n</gexf>\n"


def gml(graph: Graph) -> Iterator[str]:
    yield "graph [\n  directed 1\n" + ("  multigraph 1\n" if graph.is_of_blocks else "")
    for name, value in _flat(graph.attributes).items():
        yield f"  {name} {_gml_string(value) if isinstance(value, str) else value}\n"
    types = {name: kind for owner in _flat_types(graph).values() for name, kind in owner.items()}

    def pair(name: str) -> str:
        if name == "graphics":
            return " graphics [ %s ]"
        return f' {name} "%s"' if types[name] in (str, list) else f" {name} %s"

    @cache
    def drawn(look: Look) -> str:
        side = _pixels(look)
        return f'x %s.0 y %s.0 w {side}.0 h {side}.0 type "{_YED_SHAPES[look.shape]}" fill "{look.colour}"'

    for batch in graph.nodes:
        centres = zip(*(_in_pixels(batch[axis]) for axis in "xy"), strict=True)
        graphics = [drawn(look) % centre for look, centre in zip(looks_of(batch), centres, strict=True)]
        # The drawing comes last, since Gephi keeps the last x and y that it reads.
        columns = _spelt(batch, graph, _DIGITS) | {"graphics": graphics}
        if graph.is_of_blocks:  # a real number needs its point
            columns |= {axis: [f"{value:.4f}" for value in batch[axis]] for axis in "xy"}
        yield _filled('  node [ id %s label "%s"', [batch["id"], batch["id"]], columns, pair, " ]\n")
    for batch in _flat_edges(graph):
        yield _filled("  edge [ source %s target %s", _ends(batch), batch, pair, " ]\n")
    yield "]\n"


def node_link(graph: Graph) -> Iterator[str]:
    """A node or an edge a line."""

    def node_lines(batch: Batch) -> str:
        return _filled(",\n  {", [], _spelt(batch, graph, _WORDS), pair, '"id": %s}', [batch["id"]])

    def pair(name: str) -> str:
        return f'"{name}": "%s", ' if graph.node_types[name] is str else f'"{name}": %s, '

    def edge_lines(batch: Batch) -> str:
        template = ",\n  {" + ", ".join(f'"{key}": %s' for key in batch) + "}"
        return _rows(template, [_json_column(column) for column in batch.values()])

    top = {"directed": True, "multigraph": graph.is_of_blocks, "graph": graph.attributes}
    yield json.dumps(top).removesuffix("}")
    yield from _json_list("nodes", map(node_lines, graph.nodes))
    if graph.cells <= MOST_CELLS_WITH_LINKS:
        lines = list(map(edge_lines, graph.edges))
        yield from chain(_json_list("edges", lines), _json_list("links", lines))
    else:
        yield from _json_list("edges", map(edge_lines, graph.edges))
    yield "}\n"


def dot(graph: Graph) -> Iterator[str]:
    title = graph.attributes.get("name", "")[:2000].translate(_DOT_ESCAPES)
    # Inches from one cell to the next, and the weight of the edges. A gadget has many vertices to a cell.
    inches, pen, arrow = (1, 0.4, 0.3) if graph.is_of_blocks else (0.5, 1, 0.45)
    yield (
        f'digraph {{\n  graph [layout="neato", inputscale="{1 / inches:g}", outputorder="edgesfirst", '
        f'label="{title}"];\n  node [shape="circle", width="{FLOOR.size * inches:g}", fixedsize="true", '
        f'style="filled", color="{FLOOR.colour}", fontcolor="white", label=""];\n'
        f'  edge [color="{colours.FAR_WALL}", penwidth="{pen}", arrowsize="{arrow}"];\n'
    )

    def pair(name: str) -> str:
        return f'{name}="%s", '

    @cache
    def drawn(look: Look) -> str:
        side = f"{look.size * inches:g}"
        style = f', shape="{look.shape}", width="{side}", height="{side}", color="{look.colour}"'
        return "" if look == FLOOR else style + (f', label="{look.letter}"' if look.letter else "")

    on_path: dict[int, int] = {}  # the node of each step
    for batch in graph.nodes:  # Graphviz's y points up
        on_path |= {
            step: node
            for step, node in zip(batch.get("step", ()), batch["id"], strict=False)
            if step is not None
        }
        last = [batch["x"], [0 - y for y in batch["y"]], list(map(drawn, looks_of(batch)))]
        yield _filled("  %s [", [batch["id"]], _spelt(batch, graph, _WORDS), pair, 'pos="%s,%s!"%s];\n', last)
    hops = set(pairwise(on_path[step] for step in sorted(on_path)))
    for batch in _flat_edges(graph):
        if hops and graph.kind != "gadget":  # in which a hop is many edges, with labels to obey
            is_hop = [ends in hops for ends in zip(*_ends(batch), strict=True)]
            for name, value in (("color", colours.PATH), ("penwidth", 4)):
                batch[name] = [value if chosen else None for chosen in is_hop]
        text = _filled("  %s -> %s [", _ends(batch), batch, pair, "];\n")
        yield text.replace(", ];\n", "];\n").replace(" [];\n", ";\n")
    yield "}\n"


def csv(graph: Graph) -> Iterator[str]:
    """No title is written, so a spreadsheet finds nothing that it could take for a formula."""
    is_grid, ends = graph.kind == "grid", ("source", "target")
    before = ["x", "y"] if is_grid else ["x", "y", "kind"]
    others = ["width", "height"] if is_grid else ["block", "box", "labels", "next"] * graph.is_of_blocks
    # Without the answer, `wall` would tell only of floor that has no edge, and so no row.
    left_out = {*before, "role"} if "component" in graph.node_types else {*before, "role", "wall"}
    after = [name for name in graph.node_types if name not in left_out]
    names = [[f"{end}_{name}" for end in ends for name in part] for part in (before, after)]
    yield ",".join([*ends, *names[0], *others, *names[1]]) + "\n"
    nodes: Batch = {name: [] for name in (*before, *after)}
    shared: dict[Any, Any] = {}  # so that each of the grid's numbers is held once
    batches_of_ids = [np.zeros(0, int)]
    for batch in graph.nodes:
        batches_of_ids.append(np.array(batch["id"]))
        spelt = _spelt(batch, graph, _DIGITS)
        for name, column in nodes.items():
            values = ["" if value is None else value for value in spelt.get(name, [None] * len(batch["id"]))]
            column += map(shared.setdefault, values, values) if is_grid else values
    ids = np.concatenate(batches_of_ids)
    size = [str(graph.attributes[name]) for name in others] if is_grid else ["%s"] * len(others)
    row = ",".join(["%s"] * (2 + len(names[0])) + size + ["%s"] * len(names[1])) + "\n"
    has_edges = False
    for batch in _flat_edges(graph):
        places = [np.searchsorted(ids, batch[end]).tolist() for end in ends]
        first, last = (
            [list(map(nodes[name].__getitem__, at)) for at in places for name in part]
            for part in (before, after)
        )
        blank = [None] * len(places[0])
        own = [] if is_grid else [list(map(_csv_field, batch.get(name, blank))) for name in others]
        yield _rows(row, _ends(batch) + first + own + last)
        has_edges = True
    if is_grid and not has_edges:
        yield row.replace("%s", "")


def _filled(
    start: str,
    columns: list[list[Any]],
    batch: Batch,
    spelling: Spelling,
    end: str,
    last_columns: Iterable[list[Any]] = (),
) -> str:
    """The batch's rows. `columns` fill in `start`, and `last_columns` fill in `end`.

    An attribute that is None is left out. No value needs escaping: they are numbers, our own words, and
    lists of numbers as JSON.
    """
    template, columns = start, list(columns)
    for name, column in batch.items():
        if name in _ENDS:
            continue
        has_gaps = None in column
        template += "%s" if has_gaps else spelling(name)
        columns.append(
            ["" if value is None else spelling(name) % value for value in column] if has_gaps else column
        )
    return _rows(template + end, [*columns, *last_columns])


def _spelt(batch: Batch, graph: Graph, words: tuple[str, str]) -> Batch:
    """A batch of nodes, with the format's words for false and true."""
    return batch | {
        name: [None if value is None else words[value] for value in column]
        for name, column in batch.items()
        if graph.node_types.get(name) is bool
    }


def _pixels(look: Look) -> int:
    return round(look.size * _PIXELS)


def _in_pixels(cells: Any) -> list[int]:
    pixels: list[int] = np.multiply(cells, _PIXELS).round().astype(int).tolist()
    return pixels


def _json_list(name: str, lines: Iterable[str]) -> Iterator[str]:
    """Each of the lines starts with a comma."""
    yield f',\n "{name}": ['
    for index, text in enumerate(lines):
        yield text if index else text[1:]
    yield "\n ]"


def _rows(template: str, columns: list[list[Any]]) -> str:
    return (template * len(columns[0])) % tuple(chain.from_iterable(zip(*columns, strict=True)))


def _ends(batch: Batch) -> list[list[Any]]:
    return [batch["source"], batch["target"]]


def _flat(attributes: dict[str, Any]) -> dict[str, Any]:
    """Only JSON has lists. The other formats hold a list as its JSON text."""
    return {
        name: json.dumps(value) if isinstance(value, list) else value for name, value in attributes.items()
    }


def _flat_types(graph: Graph) -> dict[str, dict[str, type]]:
    return {
        "node": graph.node_types,
        "edge": graph.edge_types | ({"box": list} if graph.is_of_blocks else {}),
    }


def _flat_edges(graph: Graph) -> Iterable[Batch]:
    """Each edge gets its block's corners, since some formats have no attributes for the whole graph."""
    for batch in graph.edges:
        if graph.is_of_blocks:
            batch["box"] = [str(graph.attributes["blocks"][block]) for block in batch["block"]]
            batch |= {"labels": list(map(json.dumps, batch["labels"]))} if "labels" in batch else {}
        yield batch


def _schema(namespace: str, address: str) -> str:
    instance = "http://www.w3.org/2001/XMLSchema-instance"
    return f'xmlns:xsi="{instance}" xsi:schemaLocation="{namespace} {address}"'


def _gml_string(text: str) -> str:
    escaped = "".join(sign if " " <= sign <= "~" and sign not in '&"' else f"&#{ord(sign)};" for sign in text)
    return f'"{escaped}"'


def _json_column(column: list[Any]) -> list[Any]:
    return column if {*map(type, column)} <= {int, float} else list(map(json.dumps, column))


def _csv_field(value: object) -> object:
    return "" if value is None else f'"{value}"' if isinstance(value, str) else value
