"""One record for each format. Detection, the dialogs' filters and saving all follow from these."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import Any, Literal, NamedTuple

from engine.formats import arrows
from engine.formats.graphs import edge_list
from engine.formats.meanings import micromouse

_JSON_OBJECT = r"\s*\{\s*(\"|$)"
_XML_GRAPH = {
    "signature": r"\s*<(\?xml|!doctype|!--|(\w+:)?(graphml|gexf)\b)",
    "starts_with": "an XML element",
}


class Format(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    # Reading. Functions are given as "module.function" in this package, and imported when they are needed.
    reader: str = ""  # gives a Grid, or a Table that still needs a meaning
    takes: Literal["file", "text", "lines"] = "lines"  # the open file, a stream of text, or all its lines
    signature: str = ""  # a pattern for a file's first bytes, or for text's first line after any title
    confirmed_by: str = ""  # a pattern for one of the first five lines, if a title could match the signature
    mentions: str = ""  # a word that is somewhere in the text, where several formats start alike
    starts_with: str = ""  # the signature in words, for a file that has the extension but lacks it
    opens_as: str = ""  # its filter in the Open dialog
    # Writing
    writer: str = ""
    saves_as: str = ""  # its filter in the Save or the Export dialog
    saved_extensions: tuple[str, ...] = ()  # where these are not the ones that it opens
    is_graph: bool = False  # whether the writer takes nodes and edges, not a grid
    keeps_ends: bool = True  # the title is kept where the ends are
    keeps_questions: bool = False
    keeps_floor: bool = False  # whether it tells floor that has no arrows from a wall
    fit: str = ""  # a function that gives the floor that it would keep, or refuses a grid that it cannot hold

    @property
    def written_as(self) -> tuple[str, ...]:
        return (self.saved_extensions or self.extensions) if self.writer else ()


def imported(name: str) -> Callable[..., Any]:
    """The function that a record names as "module.function"."""
    module, _, attribute = name.rpartition(".")
    found: Callable[..., Any] = getattr(import_module(f"engine.formats.{module}"), attribute)
    return found


def _graph(name: str, extensions: tuple[str, ...], reader: str, writer: str, **details: Any) -> Format:
    usual: dict[str, Any] = {"saves_as": name, "opens_as": "Graphs", "is_graph": True, "keeps_floor": True}
    reader, writer = f"graphs.{reader}.read", f"graphs.writing.{writer}"
    return Format(name, extensions, reader, "text", writer=writer, **usual | details)


_level = partial(Format, takes="text", signature=_JSON_OBJECT, opens_as="Tiled and LDtk levels")

TYPED = Format(
    "text maze",
    (".txt", ".csv", ".tsv", ".maze", ".xsb", ".sok"),
    reader="containers.typed.read",
    opens_as="Text mazes and tables",
)
EDGE_LIST = _graph(
    "edge list",
    (".edgelist", ".edges"),
    reader="edge_list",
    writer="csv",
    signature=edge_list.SIGNATURE,
    saves_as="CSV edge list",
    saved_extensions=(".csv",),
    keeps_ends=False,
    keeps_floor=False,
)
MOUSE_LIST = Format(
    "micromouse list", (".num",), reader="meanings.micromouse.read_list", opens_as="Micromouse mazes"
)
CASE = Format("test case", (".in",), reader="case_input.read", opens_as="Test cases")
# Signatures are tried in this order, which is also that of the dialogs.
FORMATS = (
    Format(
        "gridreach",
        (".gridreach",),
        reader="native.read",
        signature=r"\s*gridreach\s+[0-9][0-9.]*$",
        starts_with="the line 'gridreach 1'",
        opens_as="gridreach grids",
        writer="native.write",
        saves_as="gridreach grid",
        keeps_questions=True,
        keeps_floor=True,
    ),
    Format(
        "gridreach text",
        (".txt",),
        reader="arrows.read",
        signature=arrows.HEADER,
        opens_as=TYPED.opens_as,
        writer="arrows.write",
        saves_as="Text",
    ),
    TYPED,
    Format(
        "workbook",
        (".xlsx", ".xlsm"),
        reader="containers.workbook.read",
        takes="file",
        signature=r"PK\x03\x04",
        starts_with="a workbook's signature",
        opens_as="Excel workbooks",
    ),
    Format(
        "NumPy array",
        (".npy",),
        reader="containers.npy.read",
        takes="file",
        signature=r"\x93NUMPY",
        starts_with="NumPy's signature",
        opens_as="NumPy arrays",
        writer="containers.npy.write",
        saves_as="NumPy array",
        keeps_ends=False,
    ),
    Format(
        "Moving AI map",
        (".map",),
        reader="movingai.read",
        signature=r"[\s\"]*(type\W+(octile|tile)|(height|width)\W+\w+)\W*$",
        confirmed_by=r"\W*(map|type\W+octile)\W*$",
        starts_with="a header of type, height, width and map",
        opens_as="Moving AI and one-way maps",
        writer="movingai.write",
        saves_as="Moving AI or one-way map",
        keeps_ends=False,
        fit="movingai.kept_floor",
    ),
    Format(
        "picture",
        (".png", ".gif", ".bmp", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".pbm", ".pgm", ".ppm"),
        reader="containers.picture.read",
        takes="file",
        signature=r"\x89PNG|GIF8[79]a|BM.{4}\0{4}|\xff\xd8\xff|RIFF.{4}WEBP|P[1-6]\s+(#|[0-9]+\s+[0-9])",
        starts_with="a picture's signature",
        opens_as="Maze pictures",
    ),
    Format(
        "SVG drawing",
        (".svg",),
        reader="containers.svg.read",
        takes="file",
        signature=r"(\xef\xbb\xbf)?(?>\s|<\?.*?\?>|<!--.*?-->)*+<(!DOCTYPE\s+|\w+:)?svg\b",
        starts_with="an svg element",
        opens_as="Maze pictures",
    ),
    Format(
        "D8 raster",
        (".asc", ".d8"),
        reader="containers.raster.read",
        signature=r"[\s\"]*(ncols|nrows|[xy]llc(orner|enter)|cellsize)\W+\S+\W*$",
        starts_with="a header of ncols and nrows",
        opens_as="D8 flow directions",
    ),
    Format(
        "D8 raster",
        (".asc",),
        reader="containers.raster.read",
        signature=r"[\s\"]*(north|south|east|west)\W+[0-9][0-9.:e+-]*[nsew]?\W*$",
        confirmed_by=r"[\s\"]*(rows|cols)\W+[0-9]",
        opens_as="D8 flow directions",
    ),
    Format(
        "TIFF raster",
        (".tif", ".tiff"),
        reader="containers.tiff.read",
        takes="file",
        signature=r"II[*+]\0|MM\0[*+]",
        opens_as="D8 flow directions",
    ),
    Format(
        "ROS map",
        (".yaml", ".yml"),
        reader="containers.ros.read",
        takes="text",
        signature=r"[\s{]*(image|(free|occupied)_thresh)\s*:",
        confirmed_by=r"(.*[\s{])?((?-i:resolution)|negate|(free|occupied)_thresh)\s*:",
        starts_with="a ROS map's keys, such as 'image:'",
        opens_as="ROS maps",
    ),
    MOUSE_LIST,
    Format(
        "micromouse maze",
        (".maz",),
        reader="meanings.micromouse.read_bytes",
        takes="file",
        signature=micromouse.SIGNATURE,
        starts_with="a micromouse maze's 256 or 1,024 bytes",
        opens_as=MOUSE_LIST.opens_as,
    ),
    Format(
        "Tiled map",
        (".tmx",),
        reader="containers.levels.read_tmx",
        takes="text",
        signature=r"\s*<(\?xml|!doctype|!--|map\b)",
        confirmed_by=r"(\s*<[?!][^>]*>)*\s*<map\b",
        opens_as="Tiled and LDtk levels",
    ),
    _level("Tiled map", (".tmj",), "containers.levels.read_tmj", mentions='"tilelayer"'),
    _level("LDtk project", (".ldtk", ".ldtkl"), "containers.levels.read_ldtk", mentions='"layerInstances"'),
    _graph("GraphML or GEXF", (".graphml",), "xml", "graphml", saves_as="GraphML", **_XML_GRAPH),
    _graph("GraphML or GEXF", (".gexf",), "xml", "gexf", saves_as="GEXF", **_XML_GRAPH),
    _graph(
        "DOT",
        (".dot", ".gv"),
        reader="dot",
        writer="dot",
        signature=r'\s*(/\*.*\*/\s*)?(strict\s+)?(di)?graph(\s+\w+|\s*"[^"]*")?\s*(\{|$)',
        confirmed_by=r'([^"[]|"[^"]*")*\{',
        starts_with="'digraph {' or 'graph {'",
        saves_as="Graphviz DOT",
    ),
    _graph(
        "GML",
        (".gml",),
        reader="gml",
        writer="gml",
        signature=r'\s*(?-i:(Creator\s+"[^"]*"\s*)?(Version\s+\S+\s*)?graph)\s*(\[|$)',
        confirmed_by=r".*\[",
        starts_with="'graph ['",
    ),
    _graph(
        "node-link JSON",
        (".json",),
        reader="node_link",
        writer="node_link",
        signature=_JSON_OBJECT,
        confirmed_by=r'.*"\s*:',
        starts_with="'{' or a list of rows",
        saves_as="Node-link JSON",
    ),
    EDGE_LIST,
    CASE,
)
# What else people try to open, by its first bytes.
NOT_READ = {
    r"\xd0\xcf\x11\xe0": "an old or an encrypted workbook; save the sheet as CSV or .xlsx",
    r"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ": "a compressed file; unpack it first",
    r"%PDF-": "a PDF document; save the maze as a PNG picture",
    r"\x80[\x02-\x05]": "a Python pickle, and those are never loaded",
    r"version 1(\.0)?\s+[0-9]+\s+\S+\.map": "a list of scenarios; open its map, or use `gridreach scenarios`",
}


def _filters(entries: Iterable[tuple[str, tuple[str, ...]]]) -> list[tuple[str, list[str]]]:
    merged: dict[str, dict[str, None]] = {}
    for label, extensions in entries:
        if label:
            merged.setdefault(label, {}).update(dict.fromkeys(extensions))
    return [(label, list(extensions)) for label, extensions in merged.items()]


OPEN_FILTERS = _filters((known.opens_as, known.extensions) for known in FORMATS)
SAVE_FILTERS = _filters((known.saves_as, known.written_as) for known in FORMATS if not known.is_graph)
GRAPH_FILTERS = _filters((known.saves_as, known.written_as) for known in FORMATS if known.is_graph)
