"""Every meaning works on every container."""

import json
import pprint
from pathlib import Path

import numpy as np
import pytest
from openpyxl.styles import PatternFill

from engine import GridError, load
from engine.formats import AmbiguousInput, from_text, read
from tests.formats import samples
from tests.formats.samples import CODES, MAZE, arrows, downhill, flow_arrows, maze_arrows, workbook_bytes
from tests.oracle import digraph, random_bits

GDAL = Path(__file__).parent / "files" / "gdal"


def joined(between, row="{}", rows="\n", whole="{}"):
    return lambda table: whole.format(
        rows.join(row.format(between.join(map(str, each))) for each in table.tolist())
    )


def printed(show):
    def text(table):
        with np.printoptions(linewidth=20):
            return show(table)

    return text


def saved(dtype, change=lambda array: array):
    return lambda table: samples.npy_bytes(change(table.astype(dtype)))


def framed_by_pandas(table):
    rows = [["", *range(table.shape[1])], *([y, *row] for y, row in enumerate(table.tolist()))]
    return "\n".join(",".join(map(str, row)) for row in rows)


def printed_by_r(table):
    lines = []
    for columns in (range(5), range(5, table.shape[1])):
        lines += ["     " + " ".join(f"[,{x + 1}]" for x in columns)]
        lines += [f"[{y},]" + "".join(f"{row[x]:5}" for x in columns) for y, row in enumerate(table, 1)]
    return "\n".join(lines)


CONTAINERS = {
    "spaces": joined(" "),
    "aligned": lambda table: "\n".join("".join(f"{value:4}" for value in row) for row in table),
    "csv": joined(","),
    "tsv": joined("\t"),
    "bars": joined(" | ", "| {} |"),
    "savetxt": lambda table: "\n".join(" ".join(f"{value:.18e}" for value in row) for row in table),
    "pandas": framed_by_pandas,
    "size above": lambda table: f"{table.shape[0]} {table.shape[1]}\n1 1\n3 4\n" + joined(" ")(table),
    "numpy's str": printed(str),
    "numpy's repr": printed(lambda table: repr(table.astype(np.uint8))),
    "numpy's floats": printed(lambda table: repr(table.astype(np.float32))),
    "numpy's scalars": lambda table: str([list(row) for row in table]),
    "torch": printed(lambda table: repr(table).replace("array", "tensor")),
    "pprint": lambda table: pprint.pformat(table.tolist(), width=12),
    "a list a line": joined(", ", "[{}]"),
    "python": joined(
        ", ",
        "    [{}],  # the row's cells [0]",
        whole="import numpy as np\n\nm = np.array([\n{}\n])\nprint(m[0])",
    ),
    "tuples": joined(", ", "({})", ",\n", "MAP = ({})"),
    "c": joined(", ", "  {{{}}}, // next", whole="static const int map[7][9] =\n{{\n{}\n}};"),
    "java": joined(",", "{{{}}}", ",", "int[][] grid = new int[][]{{{}}};"),
    "go": joined(" ", "[{}]", " ", "[{}]"),
    "rust": joined(", ", "vec![{}],", whole="let grid: Vec<Vec<u8>> = vec![\n{}\n];"),
    "matlab": joined(" ", rows="; ", whole="A = [{}];"),
    "matlab's lines": joined(" ", rows=";\n", whole="A = [{}];"),
    "yaml": joined(", ", "  - [{}]", whole="grid:\n{}"),
    "r": printed_by_r,
    "size and ends above": lambda table: f"{len(table)} {table.shape[1]}\n0 0 3 3\n" + joined(",")(table),
    "grass ascii": lambda table: (
        "north: 7\nsouth: 0\neast: 9\nwest: 0\nrows: 7\ncols: 9\n" + joined(" ")(table)
    ),
    "json": lambda table: json.dumps(table.tolist()),
    "indented json": lambda table: json.dumps(table.tolist(), indent=1),
    "json object": lambda table: json.dumps({"name": "a", "start": [0, 0], "grid": table.tolist()}),
    "indented json object": lambda table: json.dumps({"grid": table.tolist(), "end": [1, 2]}, indent=2),
    "npy uint8": saved("u1"),
    "npy int64": saved("i8"),
    "npy big end": saved(">i2"),
    "npy float16": saved("f2"),
    "npy by columns": saved("f8", np.asfortranarray),
    "npy band": saved("u1", lambda array: array[None]),
    "npy strings": saved("U3"),
    "npy bytes": saved("S3"),
    "xlsx": lambda table: workbook_bytes(table.tolist()),
    "xlsx moved over": lambda table: workbook_bytes(
        [["My grid"], [], *([None, *row] for row in table.tolist())]
    ),
    "esri ascii": samples.raster_text,
    "tiff": lambda table: samples.tiff_bytes(table.astype("u1")),
    "bigtiff": lambda table: samples.tiff_bytes(table.astype("f8"), bigtiff=True, compression="zlib"),
    "png": samples.picture_bytes,
    "pgm": lambda table: samples.picture_bytes(table, "PPM"),
    "gif": lambda table: samples.picture_bytes(table, "GIF"),
}
WAYS = downhill(9, 7)
LABELS = np.random.default_rng(1).choice([0, 0, 0, 1, 1, 2], (7, 9))
SUMS = random_bits(np.random.default_rng(2), 9, 7, 0.5, 0.3).astype(int)


def maze_of(is_wall):
    return maze_arrows(["".join(row) for row in np.where(is_wall, "#", ".")])


MEANINGS = [
    (LABELS & 1, {"wall": 1}, "walls", maze_of(LABELS & 1)),
    (LABELS & 1, {"wall": False}, "walls", maze_of(1 - (LABELS & 1))),
    (LABELS, {"wall": "1,2"}, "walls", maze_of(LABELS > 0)),
    (LABELS, {"floor": [0, 2]}, "walls", maze_of(LABELS == 1)),
    (100 * (LABELS & 1), {"wall": 100}, "walls", maze_of(LABELS & 1)),
    (np.take(CODES["esri"], WAYS), {}, "flow", flow_arrows(WAYS)),
    (np.take(CODES["whitebox"], WAYS), {"coding": "whitebox"}, "flow", flow_arrows(WAYS)),
    (np.take(CODES["taudem"], WAYS), {"coding": "TauDEM"}, "flow", flow_arrows(WAYS)),
    (
        WAYS + 10,
        {"coding": "E=10,SE=11,S=12,SW=13,W=14,NW=15,N=16,NE=17", "wall": 18},
        "flow",
        flow_arrows(WAYS, WAYS < 8),
    ),
    (SUMS, {"coding": "arrows"}, "arrows", set(digraph(SUMS).edges)),
]


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_meaning(container, file):
    for number, (table, options, meaning, expected) in enumerate(MEANINGS):
        loaded = read(file(CONTAINERS[container](table), f"grid{number}"), **options)
        assert (loaded.grid.bits.shape, arrows(loaded.grid)) == (table.shape, expected), options
        assert loaded.meaning == meaning or (not options and container.startswith("npy")), options


@pytest.mark.parametrize("container", CONTAINERS)
def test_0_and_1_are_asked_about_or_told(container, file):
    try:
        said = read(file(CONTAINERS[container](LABELS & 1))).doubts
    except AmbiguousInput as question:
        said = [str(question)]
    assert "--wall 1" in said[0]


CHARACTERS = {
    "strings": lambda rows: "maze = [\n" + "".join(f'    "{row}",\n' for row in rows) + "]",
    "strings on a line": str,
    "json strings": lambda rows: json.dumps({"layout": rows}, indent=2),
    "lists": lambda rows: str([list(row) for row in rows]),
    "numpy's str": lambda rows: str(np.array([list(row) for row in rows])),
    "c": lambda rows: (
        "char m[6][7] = " + str([list(row) for row in rows]).replace("[", "{").replace("]", "}")
    ),
    "npy": lambda rows: samples.npy_bytes(np.array([list(row) for row in rows])),
    "xlsx": lambda rows: workbook_bytes([[sign.strip() or None for sign in row] for row in rows]),
    "xlsx column": lambda rows: workbook_bytes([[row] for row in rows]),
}


@pytest.mark.parametrize("floor", ". ")
@pytest.mark.parametrize("container", CHARACTERS)
def test_a_maze_of_characters(container, floor, file):
    rows = [row.replace(".", floor) for row in MAZE]
    grid = load(file(CHARACTERS[container](rows)))
    assert (grid.bits.shape, grid.source, grid.target, arrows(grid)) == (
        (6, 7),
        (1, 1),
        (5, 4),
        maze_arrows(MAZE),
    )


def test_booleans(file):
    for content in (samples.npy_bytes(LABELS > 0), str(LABELS > 0), json.dumps((LABELS > 0).tolist())):
        assert (
            arrows(load(file(content), wall=1)) == arrows(load(file(content), wall="true")) == maze_of(LABELS)
        )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.zeros((40, 40), int)), "line 1: '...' shows that the print leaves cells out"),
        (str(np.zeros((400, 4), int)), "line 4: '...' shows that the print leaves cells out"),
        (str(np.zeros((2, 3, 4), int)), "nested three deep"),
        (str(np.zeros((4, 3, 3), int).tolist()), "nested three deep"),
        ("[[0, 1, 0],\n [0, 1, 0],\n [0, 1", "line 3: the brackets are not closed"),
        ('{"colour": "red"}', "neither a list of rows nor a node-link graph"),
    ],
)
def test_lists_that_are_no_whole_table(text, message):
    with pytest.raises(GridError, match=message):
        from_text(text, wall=1)


@pytest.mark.parametrize(
    "title", ["[Level 1]", "(7 by 6)", "size = [7, 6]", "[1, 1]\n[5, 4]", "Bob's maze (easy"]
)
def test_brackets_in_a_title_do_not_make_a_list(title):
    assert arrows(from_text("\n".join([title, *MAZE]))) == maze_arrows(MAZE)


@pytest.mark.parametrize("name", sorted(path.name for path in GDAL.glob("*.tif")))
def test_what_gdal_writes(name):
    has_data = np.loadtxt(GDAL / "flow.asc", skiprows=6) != 255
    loaded = read(GDAL / name)
    assert (loaded.meaning, arrows(loaded.grid)) == ("flow", flow_arrows(downhill(36, 20), has_data))
    assert [loaded.is_wall(cell) for cell in [(0, 0), (30, 18), (29, 18)]] == [True, True, False]


def test_a_mapped_file_is_only_sampled(file, monkeypatch):
    path = file(samples.npy_bytes(np.ones((2000, 2000), np.uint8)), "ones.npy")
    counted, bincount = [], np.bincount
    monkeypatch.setattr(
        np, "bincount", lambda cells, **rest: counted.append(cells.size) or bincount(cells, **rest)
    )
    loaded = read(path)
    assert (type(loaded.grid.bits), 0 < sum(counted) < 600_000) == (np.memmap, True)
    assert "A sample" in loaded.doubts[0]
    assert read(path, coding="arrows").notes == []


def test_a_workbook_s_coloured_cells_are_walls(file):
    def paint(sheet):
        for y, x in np.argwhere(np.array([list(row) for row in MAZE]) == "#").tolist():
            sheet.cell(y + 1, x + 1).fill = PatternFill("solid", fgColor="000000")

    loaded = read(file(workbook_bytes([[sign.strip("#.") or None for sign in row] for row in MAZE], paint)))
    assert (arrows(loaded.grid), loaded.format_name) == (maze_arrows(MAZE), "workbook")
    assert "colour" in loaded.doubts[0]


def test_the_sheet_that_was_read_is_named(file):
    def add_sheet(sheet):
        sheet.title = "Maze"
        sheet.parent.active = sheet.parent.create_sheet("Empty")

    assert read(file(workbook_bytes(MAZE, add_sheet))).notes == [
        "Of the workbook's 2 sheets, 'Maze' was read."
    ]
