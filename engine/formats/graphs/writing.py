"""Each graph format's text. A batch of nodes or edges is one template, filled in for all of them at once."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from engine.formats.graphs.export import Batch, Graph

_ENDS = ("id", "source", "target", "key")  # the columns that are no attributes
_XML_TYPES = {int: "long", float: "double", str: "string", list: "string"}
_XML_START = '<?xml version="1.0" encoding="utf-8"?>\n'
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n", "\r": ""})

Spelling = Callable[[str], str]  # an attribute's text with %s for its value, given its name


def graphml(graph: Graph) -> Iterator[str]:
    namespace = "http://graphml.graphdrawing.org/xmlns"
    yield f'{_XML_START}<graphml xmlns="{namespace}" {_schema(namespace, "1.0/graphml.xsd")}>\n'
    attributes = _flat(graph.attributes)
    owners = {"graph": {name: type(value) for name, value in attributes.items()}, **_flat_types(graph)}
    for owner, types in owners.items():
        for name, kind in types.items():
            yield f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{_XML_TYPES[kind]}" />\n'
    yield '  <graph edgedefault="directed">\n'
    for name, value in attributes.items():
        yield f'    <data key="{name}">{escape(str(value), {chr(13): "&#13;"})}</data>\n'

    def data(name: str) -> str:
        return f'<data key="{name}">%s</data>'

    for batch in graph.nodes:
        yield _filled('    <node id="%s">', [batch["id"]], batch, data, "</node>\n")
    for batch in _flat_edges(graph):
        start = '    <edge source="%s" target="%s"' + (" />" if graph.is_grid else ">")
        yield _filled(start, _ends(batch), batch, data, "\n" if graph.is_grid else "</edge>\n")
    yield "  </graph>\n</graphml>\n"


def gexf(graph: Graph) -> Iterator[str]:
    namespace = "http://www.gexf.net/1.2draft"
    yield (
        f'{_XML_START}<gexf xmlns="{namespace}" xmlns:viz="{namespace}/viz" '
        f'{_schema(namespace, "gexf.xsd")} version="1.2">\n  <graph defaultedgetype="directed" mode="static" '
        f"name={quoteattr(graph.attributes.get('name', ''))}>\n"
    )
    for owner, types in _flat_types(graph).items():
        if types:
            yield f'    <attributes mode="static" class="{owner}">\n'
            for name, kind in types.items():
                yield f'      <attribute id="{name}" title="{name}" type="{_XML_TYPES[kind]}" />\n'
            yield "    </attributes>\n"

    def value(name: str) -> str:
        return f'<attvalue for="{name}" value="%s" />'

    yield "    <nodes>\n"
    for batch in graph.nodes:  # Gephi's y points up
        start = '      <node id="%s" label="%s"><viz:position x="%s" y="%s" z="0" /><attvalues>'
        columns = [batch["id"], batch["id"], batch["x"], [0 - y for y in batch["y"]]]
        yield _filled(start, columns, batch, value, "</attvalues></node>\n")
    yield "    </nodes>\n    <edges>\n"
    count = 0
    for batch in _flat_edges(graph):
        start = '      <edge source="%s" target="%s" id="%s"' + (" />" if graph.is_grid else "><attvalues>")
        ids = list(range(count, count := count + len(batch["source"])))
        yield _filled(
            start, [*_ends(batch), ids], batch, value, "\n" if graph.is_grid else "</attvalues></edge>\n"
        )
    yield "    </edges>\n  </graph>\n</gexf>\n"


def gml(graph: Graph) -> Iterator[str]:
    yield "graph [\n  directed 1\n" + ("" if graph.is_grid else "  multigraph 1\n")
    for name, value in _flat(graph.attributes).items():
        yield f"  {name} {_gml_string(value) if isinstance(value, str) else value}\n"
    types = {name: kind for owner in _flat_types(graph).values() for name, kind in owner.items()}

    def pair(name: str) -> str:
        return f' {name} "%s"' if types[name] in (str, list) else f" {name} %s"

    for batch in graph.nodes:
        if not graph.is_grid:  # a real number needs its point
            batch |= {axis: [f"{value:.4f}" for value in batch[axis]] for axis in "xy"}
        yield _filled('  node [ id %s label "%s"', [batch["id"], batch["id"]], batch, pair, " ]\n")
    for batch in _flat_edges(graph):
        yield _filled("  edge [ source %s target %s", _ends(batch), batch, pair, " ]\n")
    yield "]\n"


def node_link(graph: Graph) -> Iterator[str]:
    """A node or an edge a line."""
    top = {"directed": True, "multigraph": not graph.is_grid, "graph": graph.attributes}
    yield json.dumps(top).removesuffix("}")
    for name, batches in (("nodes", graph.nodes), ("edges", graph.edges)):
        yield f',\n "{name}": ['
        for index, batch in enumerate(batches):
            template = ",\n  {" + ", ".join(f'"{key}": %s' for key in batch) + "}"
            text = _rows(template, [_json_column(column) for column in batch.values()])
            yield text if index else text[1:]
        yield "\n ]"
    yield "}\n"


def dot(graph: Graph) -> Iterator[str]:
    title = graph.attributes.get("name", "")[:2000].translate(_DOT_ESCAPES)
    yield f'digraph {{\n  graph [layout="neato", label="{title}"];\n  node [shape="point", width="0.1"];\n'

    def pair(name: str) -> str:
        return f'{name}="%s", '

    for batch in graph.nodes:  # Graphviz's y points up
        batch["pos"] = [f"{x},{0 - y}!" for x, y in zip(batch["x"], batch["y"], strict=True)]
        yield _filled("  %s [", [batch["id"]], batch, pair, "];\n").replace(", ];\n", "];\n")
    for batch in _flat_edges(graph):
        start, end = ("  %s -> %s", ";\n") if graph.is_grid else ("  %s -> %s [", "];\n")
        yield _filled(start, _ends(batch), batch, pair, end).replace(", ];\n", "];\n")
    yield "}\n"


def csv(graph: Graph) -> Iterator[str]:
    """No title is written, so a spreadsheet finds nothing that it could take for a formula."""
    nodes: Batch = {name: [] for name in (("x", "y") if graph.is_grid else ("x", "y", "kind"))}
    others = ["width", "height"] if graph.is_grid else ["block", "box", "labels", "next"]
    ends = ("source", "target")
    yield ",".join([*ends, *(f"{end}_{name}" for end in ends for name in nodes), *others]) + "\n"
    shared: dict[Any, Any] = {}  # so that each number is held once
    for batch in graph.nodes:
        for name, column in nodes.items():
            column += map(shared.setdefault, batch[name], batch[name]) if graph.is_grid else batch[name]
    end_of_row = ",{width},{height}\n".format(**graph.attributes) if graph.is_grid else "\n"
    has_edges = False
    for batch in _flat_edges(graph):
        columns = _ends(batch) + [
            list(map(column.__getitem__, batch[end])) for end in ends for column in nodes.values()
        ]
        if not graph.is_grid:
            columns += [list(map(_csv_field, batch.get(name) or [None] * len(columns[0]))) for name in others]
        yield _rows(",".join(["%s"] * len(columns)) + end_of_row, columns)
        has_edges = True
    if graph.is_grid and not has_edges:
        yield "," * 5 + end_of_row


def _filled(start: str, columns: list[list[Any]], batch: Batch, spelling: Spelling, end: str) -> str:
    """The batch's rows. `columns` fill in `start`, and an attribute that is None is left out.

    No value needs escaping: they are numbers, our own words, and lists of numbers as JSON.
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
    return _rows(template + end, columns)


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
    return {"node": graph.node_types, "edge": graph.edge_types | ({} if graph.is_grid else {"box": list})}


def _flat_edges(graph: Graph) -> Iterable[Batch]:
    """Each edge gets its block's corners, since some formats have no attributes for the whole graph."""
    for batch in graph.edges:
        if not graph.is_grid:
            batch["box"] = [str(graph.attributes["blocks"][block]) for block in batch["block"]]
            batch |= {"labels": list(map(json.dumps, batch["labels"]))} if "labels" in batch else {}
        yield batch


def _schema(namespace: str, name: str) -> str:
    instance = "http://www.w3.org/2001/XMLSchema-instance"
    return f'xmlns:xsi="{instance}" xsi:schemaLocation="{namespace} {namespace}/{name}"'


def _gml_string(text: str) -> str:
    return (
        '"'
        + "".join(sign if " " <= sign <= "~" and sign not in '&"' else f"&#{ord(sign)};" for sign in text)
        + '"'
    )


def _json_column(column: list[Any]) -> list[Any]:
    return column if {*map(type, column)} <= {int, float} else list(map(json.dumps, column))


def _csv_field(value: object) -> object:
    return "" if value is None else f'"{value}"' if isinstance(value, str) else value
