"""Each limit refuses a file before memory is taken in proportion to it.

The limits are made small, and each file is refused at two sizes. The larger may not take more memory.
"""

import gc
import json
import pkgutil
import tracemalloc
from importlib import import_module

import numpy as np
import pytest

from engine import Grid, GridError, formats
from engine.formats import export_graph, limits, read
from engine.formats.scenarios import read_scenarios
from tests.formats.samples import (
    MAZE,
    npy_bytes,
    picture_bytes,
    repacked,
    svg_text,
    tiff_bytes,
    tmj,
    tmx,
    workbook_bytes,
)

MODULES = [import_module(found.name) for found in pkgutil.walk_packages(formats.__path__, "engine.formats.")]
WIDTH, SMALL, LARGE = 200, 250, 1000  # the first 200 lines are held, to tell a title from a row
ALLOWANCE = WIDTH * (LARGE - SMALL) // 4  # a quarter of a byte for each further cell
LIMIT = 1000


def rows(row, above="", below=""):
    return lambda n: above.format(n=n, w=WIDTH) + f"{row}\n" * n + below


def repeated(start, piece, end="", times=10):
    return lambda n: start + "".join(piece.format(at, at + 1) for at in range(times * n)) + end


def cells(n, kind="u1"):
    return np.ones((n, WIDTH), kind)


def sheet_with(piece, around="{}"):
    def change(part, n):
        return part.replace(b"</sheetData>", around.format(piece * 10 * n).encode() + b"</sheetData>")

    return lambda n: repacked(workbook_bytes(MAZE), lambda _, part: change(part, n))


def netpbm(n):
    return b"P5 %d %d 255\n" % (WIDTH, n) + cells(n).tobytes()


PACKED, FIELDS = "#." * (WIDTH // 2), ",".join("01" * (WIDTH // 2))
GRAPHML, NODE_LINK = "<graphml><graph>\n", '{"nodes": [{"id": "a"}'
# By limit: the file's name, its content for a size, and perhaps options.
FILES = {
    "MAX_CELLS": [
        ("packed.txt", rows(PACKED)),
        ("titled.txt", rows(PACKED, "A maze (large)\n", "The end\n")),
        ("indented.txt", rows("  " + " ".join(PACKED))),
        ("gaps.txt", rows(PACKED + "\n"), {"floor": " "}),
        ("framed.txt", rows(f"|{PACKED}|")),
        ("hexadecimal.txt", rows("9c" * (WIDTH // 2))),
        ("boxes.txt", rows("+-" * 50 + "+\n" + "| " * 50 + "|")),
        ("underscores.txt", rows("|_" * 100 + "|", " _" * 100 + "\n")),
        ("fields.csv", rows(FIELDS)),
        ("spaced.txt", rows(FIELDS.replace(",", " "))),
        ("pasted.csv", rows(f'"{PACKED}",')),
        ("own.txt", rows("> " * WIDTH, "arrows {w}x{n}\n")),
        ("own.gridreach", rows("01" * WIDTH, "gridreach 1\nwidth {w}\nheight {n}\ncells\n")),
        ("terrain.map", rows("." * WIDTH, "height {n}\nwidth {w}\nmap\n")),
        ("flow.asc", rows("4 " * WIDTH, "ncols {w}\nnrows {n}\n")),
        ("sums.in", rows("4 " * WIDTH, "{w} {n}\n0 0 1 1\n")),
        ("rows.in", rows(PACKED, "{n} {w}\nST\n")),
        ("floats.npy", lambda n: npy_bytes(cells(n, "f4"))),
        ("bytes.npy", lambda n: npy_bytes(cells(12 * n)), {"wall": 1}),
        ("flow.tif", lambda n: tiff_bytes(cells(n), compression="zlib")),
        ("packed.tmx", lambda n: tmx({"A": cells(n)}, "zlib")),
        ("packed.tmj", lambda n: tmj({"A": cells(n)}, "zstd")),
        ("far.edgelist", lambda n: f"0,0 -> 1,0\n{WIDTH},{n} -> {WIDTH},{n + 1}"),
        ("far.xlsx", lambda n: sheet_with("", f'<row r="{n}"><c r="GR{n}"/></row>')(n)),
    ],
    "ALWAYS_ALLOWED_CELLS": [
        ("ragged.txt", rows("#" * 20, "#" * 4000 + "\n")),
        ("streets.txt", lambda n: f"{n} {n}\n{'>' * n}\n{'v' * n}"),
        ("hollow.num", lambda n: f"0 0 1 1 1 1\n{WIDTH} {n} 1 1 1 1"),
    ],
    "MAX_FILE_BYTES": [("packed.txt", rows(PACKED)), ("list.txt", rows(f"[{FIELDS}],", "[", "]"))],
    "MAX_LINES": [("tall.txt", repeated("", "##\n")), ("tall.scen", repeated("", "0 m 4 3 0 0 1 1 2\n"))],
    "MAX_SYMBOLS": [
        ("heights.asc", repeated("ncols 1\nnrows 99999\n", "{}\n")),
        ("heights.npy", lambda n: npy_bytes(np.arange(20 * n, dtype="f4") / 2)),
    ],
    "MAX_PIXELS": [("maze.pgm", netpbm), ("maze.tif", lambda n: tiff_bytes(np.dstack([cells(n)] * 3)))],
    "MAX_TRACED_PIXELS": [
        ("maze.pgm", netpbm, {"threshold": 50}),
        ("maze.tif", lambda n: tiff_bytes(cells(n, "u2")), {"threshold": 50}),
    ],
    "MAX_UNPACKED_BYTES": [("flow.tif", lambda n: tiff_bytes(cells(n), compression="zlib"))],
    "ALWAYS_UNPACKED_BYTES": [
        ("flow.tif", lambda n: tiff_bytes(cells(n, "f8"), compression="zstd", rowsperstrip=n))
    ],
    "MAX_WORKBOOK_BYTES": [("long.xlsx", sheet_with(" " * WIDTH))],
    "ALWAYS_WORKBOOK_BYTES": [("long.xlsx", sheet_with(" " * 4 * WIDTH))],
    "MAX_SHEET_ROWS": [("tall.xlsx", sheet_with("<row><c/></row>"))],
    "MAX_SHEET_COLUMNS": [("wide.xlsx", sheet_with("<c/>", "<row>{}</row>"))],
    "MAX_LEVEL_BYTES": [
        ("long.tmx", rows(FIELDS, "<map>\n")),
        ("long.tmj", rows(FIELDS, '{{"type": "tilelayer", "data": [\n')),
        ("long.ldtk", rows(FIELDS, '{{"layerInstances": [\n')),
    ],
    "MAX_YAML_BYTES": [("long.yaml", rows(f"# {PACKED}", "image: a.pgm\nnegate: 0\n"))],
    "MAX_SVG_BYTES": [("long.svg", lambda n: svg_text(PACKED * n))],
    "MAX_SVG_ELEMENTS": [("many.svg", lambda n: svg_text("<rect/>" * 10 * n))],
    "MAX_GRAPH_FILE_BYTES": [("long.gml", repeated("graph [\n", "node [ id {} ]\n"))],
    "MAX_GRAPH_NODES": [
        ("many.graphml", repeated(GRAPHML, '<node id="{}"/>\n')),
        ("many.gml", repeated("graph [\n", "node [ id {} ]\n")),
        ("many.json", repeated(NODE_LINK, ',\n{{"id": {}}}')),
        ("many.dot", repeated("digraph {\n", "{} [x=1];\n")),
        ("listed.dot", repeated("digraph {\n", "{},\n", "a }")),
        ("many.edgelist", repeated("", "{},0 -> {},0\n")),
    ],
    "MAX_GRAPH_EDGES": [
        ("many.graphml", repeated(GRAPHML, '<edge source="a" target="b"/>\n')),
        ("many.gml", repeated("graph [\n", "edge [ source 0 target 1 ]\n")),
        ("many.json", repeated(NODE_LINK + '], "edges": [', '{{"source": 0, "target": 1}},\n')),
        ("many.dot", repeated("digraph {\n", "a -> b\n")),
        ("chained.dot", repeated("digraph {\n", "{} ->\n", "a }")),
        ("many.csv", repeated("x1,y1,x2,y2\n", "0,0,1,0\n")),
    ],
    "MAX_JSON_VALUE": [("long.json", rows(FIELDS + ",", '{{"nodes": [], "other": [\n'))],
    "MAX_NESTING": [
        ("deep.tmx", repeated("<map>\n", "<group>\n")),
        ("deep.svg", lambda n: svg_text("<g>" * 10 * n)),
        ("deep.graphml", repeated(GRAPHML, "<a>\n")),
        ("deep.gml", repeated("graph [\n", "a [\n")),
        ("deep.dot", repeated("digraph {\n", "{{\n")),
    ],
}
# tests/formats/test_svg.py watches the first two. The others refuse nothing themselves, or guard exports.
OTHERS = (
    "MAX_SVG_SECONDS MAX_SVG_MEMORY MAX_TITLE_LINES MAX_CELLS_PER_GIVEN_CELL MAX_GRAPH_CELLS MAX_GRAPH_BLOCKS"
)


@pytest.fixture
def lower(monkeypatch):
    """Set constants in every module that has them. Pieces and samples are small, and no lines are held."""

    def patch(**values):
        for module in MODULES:
            for name in values.keys() & vars(module).keys():
                monkeypatch.setattr(module, name, values[name])

    patch(CHUNK=1 << 12, HELD_TEXT_BYTES=0, _HEAD_LINES=20, _SAMPLE_ROWS=5)
    return patch


def peak_of_refusal(work, cause):
    gc.collect(1)  # so that later collections fall at the same moments in each run
    tracemalloc.start()
    try:
        with pytest.raises(GridError, match=cause):
            work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def growth(work, inputs, cause):
    """How much more the larger input takes. It gets a second run, in case Python grew a table of its own."""
    with pytest.raises(GridError, match=cause):
        work(inputs[0])  # the first time also imports libraries
    small, large = (peak_of_refusal(lambda each=each: work(each), cause) for each in inputs)
    if large - small >= ALLOWANCE:
        large = peak_of_refusal(lambda: work(inputs[1]), cause)
    return large - small


def test_no_limit_is_left_out():
    assert {name for name in vars(limits) if name.startswith(("MAX_", "ALWAYS_"))} == {
        *FILES,
        *OTHERS.split(),
    }


@pytest.mark.parametrize(
    ("limit", "case"),
    [pytest.param(limit, case, id=f"{limit}-{case[0]}") for limit, cases in FILES.items() for case in cases],
)
def test_a_larger_file_is_refused_in_no_more_memory(limit, case, file, lower):
    name, content, options = (*case, {})[:3]
    lower(**{} if limit == "MAX_NESTING" else {limit: LIMIT})
    cause = "limit" if limit.startswith("ALWAYS") or limit == "MAX_NESTING" else f"{LIMIT:,}"
    reader = read_scenarios if name.endswith(".scen") else read
    paths = [file(content(size), f"{size}{name}") for size in (SMALL, LARGE)]
    assert growth(lambda path: reader(path, **options), paths, cause) < ALLOWANCE


def test_a_raster_holds_no_more_values_than_its_header_promises(file, lower):
    paths = [file(rows("4 " * WIDTH, "ncols 2\nnrows 2\n")(size), f"{size}.asc") for size in (SMALL, LARGE)]
    assert growth(read, paths, "promises 2x2") < ALLOWANCE


@pytest.mark.parametrize("form", ["[{}]", '{{"name": "a", "width": 200, "height": 1000, "cells": [{}]}}'])
def test_a_list_holds_its_text_but_not_its_cells(form, file, lower):
    lower(MAX_CELLS=LIMIT)
    path = file(form.format(json.dumps(cells(LARGE).tolist())[1:-1]))
    assert peak_of_refusal(lambda: read(path), f"{LIMIT:,}") < 3.5 * path.stat().st_size


@pytest.mark.parametrize("graph", limits.MAX_GRAPH_CELLS)
def test_an_export_is_refused_before_its_graph_is_made(graph, tmp_path, lower):
    lower(MAX_GRAPH_CELLS={graph: LIMIT})
    grid = Grid(cells(LARGE))
    assert peak_of_refusal(lambda: export_graph(grid, tmp_path / "a.gml", graph), f"{LIMIT:,}") < ALLOWANCE


def test_too_many_blocks_are_counted_but_not_made(tmp_path, lower):
    lower(MAX_GRAPH_BLOCKS=LIMIT)
    grids = [Grid(cells(size)) for size in (SMALL, LARGE)]
    assert (
        growth(lambda grid: export_graph(grid, tmp_path / "a.gml", "gadget", 1), grids, f"{LIMIT:,}")
        < ALLOWANCE
    )


def test_a_gif_is_refused_before_pillow_opens_it(file, lower, monkeypatch):
    """Pillow fills a GIF's background on opening it, in memory that tracemalloc does not see."""
    lower(MAX_PIXELS=LIMIT)
    path = file(picture_bytes(cells(SMALL), "GIF"))
    monkeypatch.setattr("PIL.Image.open", lambda *_, **__: pytest.fail("it was opened"))
    with pytest.raises(GridError, match="200x250, which is over the limit"):
        read(path)


def test_a_tall_text_opens_without_an_object_for_each_line(file, lower):
    path = file("#.\n" * 5000)
    tracemalloc.start()
    try:
        assert read(path).grid.bits.shape == (5000, 2)
        assert tracemalloc.get_traced_memory()[1] < 150 * 5000  # a held line takes 170 bytes
    finally:
        tracemalloc.stop()
