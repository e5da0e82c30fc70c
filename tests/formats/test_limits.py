import io
import os
import pickle
import struct
import subprocess
import sys
import tracemalloc
import zlib

import numpy as np
import pytest
import tifffile

from engine import Cancelled, GridError, Monitor, load
from engine.formats import AmbiguousInput, from_text
from tests.formats.samples import (
    GRAPH_TEXTS,
    MAZE,
    PIXELS,
    TEXTS,
    binaries,
    picture_bytes,
    repacked,
    tiff_bytes,
    tmj,
    tmx,
    workbook_bytes,
)


def npy_header(shape, dtype="|u1"):
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(file, {"descr": dtype, "fortran_order": False, "shape": shape})
    return file.getvalue()


def png_claiming(width, height):
    data = bytearray(picture_bytes(PIXELS))
    data[16:24] = struct.pack(">II", width, height)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    return bytes(data)


def tiff_claiming(**sizes):
    file = io.BytesIO(tiff_bytes(np.ones((16, 16), "f8"), compression="zlib", tile=(16, 16)))
    with tifffile.TiffFile(file, mode="r+b") as tiff:
        for name, size in sizes.items():
            tiff.pages.first.tags[name].overwrite(size)
    return file.getvalue()


def workbook_with(old, new):
    return repacked(
        workbook_bytes(MAZE), lambda name, part: part.replace(old, new) if "sheet1" in name else part
    )


def lzw_with_a_code_out_of_the_blue():
    data = bytearray(tiff_bytes(np.ones((16, 16), "f4"), compression="lzw"))
    start = tifffile.TiffFile(io.BytesIO(data)).pages.first.dataoffsets[0]
    data[start + 1] = 70
    return bytes(data)


def tiled_claiming(side, tiles, packing):
    return tmx({"A": np.zeros((1, tiles), "u4")}, packing).replace(
        f'width="{tiles}" height="1"', f'width="{side}" height="{side}"'
    )


REFUSED = {
    "swelling.tmx": (tiled_claiming(4, 4 << 20, "zlib"), "4x4, but it has more tiles"),
    "swelling zstd.tmx": (tiled_claiming(4, 4 << 20, "zstd"), "damaged"),
    "hollow.tmx": (tiled_claiming(16_000, 9, "gzip"), "gives only"),
    "vast.tmx": (tiled_claiming(99_999, 9, "csv"), "over the limit"),
    "far.tmj": (
        tmj({"A": np.eye(4, dtype=int)}, "csv", True).replace('"x": 0', '"x": 9999999'),
        "gives only",
    ),
    "entity.tmx": ('<!DOCTYPE map [<!ENTITY a "aa">]>\n<map>&a;</map>', "entities"),
    "deep.tmx": ("<map>" + "<group>" * 999 + "</group>" * 999 + "</map>", "nesting is deeper"),
    "deep.tmj": ('{"type": "tilelayer", "data":' + "[" * 100_000, "nesting is deeper"),
    "vast streets.txt": (f"9000 9000\n{'>' * 9000}\n{'v' * 9000}", "gives only"),
    "merged.xlsx": (
        workbook_with(b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="A1:XFD9000"/></mergeCells>'),
        "gives only",
    ),
    "no rows.tif": (tiff_claiming(ImageLength=0), "at least one cell"),
    "garbled.tif": (lzw_with_a_code_out_of_the_blue(), "the TIFF is damaged"),
    "vast.tif": (tiff_claiming(ImageWidth=99_999, ImageLength=99_999), "99999x99999 .* over the limit"),
    "wide.tif": (tiff_claiming(ImageWidth=16_000, ImageLength=16_000), "2,048,000,000 bytes, which is over"),
    "vast tile.tif": (tiff_claiming(TileWidth=64_000, TileLength=64_000), "over the limit"),
    "one tile.tif": (
        tiff_claiming(ImageWidth=8000, ImageLength=8000, TileWidth=8000, TileLength=8000),
        "unpacks to",
    ),
    "hollow.tif": (tiff_claiming(ImageWidth=1000, ImageLength=1000), "its data is cut short"),
    "swelling.xlsx": (workbook_with(b"<sheetData>", b"<sheetData>" + b" " * (17 << 20)), "unpacks to 17,"),
    "far.xlsx": (
        workbook_with(b"</sheetData>", b'<row r="9000"><c r="XFD9000"/></row></sheetData>'),
        "gives only",
    ),
    "entity.xlsx": (workbook_with(b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'), "entities"),
    "other.zip": (repacked(workbook_bytes(MAZE)).replace(b"xl/", b"no/"), "a zip archive, but not an .xlsx"),
    "long.yaml": ("free_thresh: 0.2\n" * 5000, "over the limit of 65,536"),
    "deep.yaml": ("free_thresh: " + "[" * 600, "the YAML is damaged"),
    "deep.txt": ("[" * 100_000, "nesting is deeper"),
    "heights.npy": (
        npy_header((200, 200), "<f4") + np.arange(40_000, dtype="<f4").tobytes(),
        "more different",
    ),
    "hollow.num": ("0 0 1 1 1 1\n9999 9999 1 1 1 1", "gives only 2 of its cells"),
    "vast.map": ("height 99999\nwidth 99999\nmap\n.", "line 2: the size 99999x99999 is over the limit"),
    "vast.asc": ("ncols 99999\nnrows 99999\n1", "over the limit"),
    "vast.gridreach": ("gridreach 1\nwidth 99999\nheight 99999\ncells\n00", "over the limit"),
    "vast.txt": ("arrows 99999x99999\n.", "over the limit"),
    "vast.npy": (npy_header((10**6, 10**6)), "only 0 bytes follow"),
    "vast.png": (png_claiming(12_000, 12_000), "12000x12000, which is over the limit"),
    "vaster.png": (png_claiming(100_000, 100_000), "over the limit"),
    "hollow.png": (png_claiming(7, 5000), "claims to be 7x5000, but its data is cut short"),
    "vast.edgelist": ("0,0 -> 1,0\n99999,99999 -> 99999,99998", "over the limit"),
    "hollow.map": ("height 3\nwidth 80000000\nmap\n.\n.\n.", "the row has 1 cell"),
    "hollow.asc": ("ncols 16000\nnrows 16000\n1", "cut short"),
    "hollow.gridreach": ("gridreach 1\nwidth 16000\nheight 16000\ncells\n00", "cut short"),
    "ragged.txt": ("#" * 9000 + "\n#" * 9000, "gives only 18,000 of its cells"),
    "ragged.csv": ("#," * 9000 + "\n#,." * 3000, "gives only"),
    "ragged boxes.txt": ("+-" * 9000 + "+" + "\n|" * 3000, "gives only"),
    "deep.json": ('{"nodes":\n' + "[" * 100_000, "line 2: the nesting is deeper"),
    "deep.gml": ("graph [" + " a [" * 100_000, "nesting is deeper"),
    "deep.graphml": ("<graphml>" + "<a>" * 100_000, "nesting is deeper"),
    "entity.graphml": ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities are not read"),
    "outside.gexf": (
        '<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]><gexf>&a;</gexf>',
        "entities are not read",
    ),
    "objects.npy": (npy_header((1, 1), "|O") + pickle.dumps([[1]]), "pickled Python objects"),
    "complex.npy": (npy_header((1, 1), "<c8") + bytes(8), "holds 'complex64'"),
    "cube.npy": (npy_header((2, 2, 2)) + bytes(8), "2-D array"),
    "grid.pickle": (pickle.dumps([[1]]), "never loaded"),
    "sheet.xlsx": (b"PK\x03\x04" + bytes(30), "the workbook is damaged"),
    "program.txt": (b"\x7fELF\x02\x01\x01" + bytes(40), "null byte"),
    "empty.npy": (b"", "it is empty"),
    "letter.gridreach": ("Dear reader", "does not start with the line 'gridreach 1'"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_by_name_and_cause_before_memory_is_taken(name, file):
    content, cause = REFUSED[name]
    path = file(content, name)
    with pytest.raises(GridError, match=f"{name}: .*{cause}"):
        load(path)  # the first time also imports the reader
    tracemalloc.start()
    try:
        with pytest.raises(GridError):
            load(path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 << 20


@pytest.mark.parametrize(
    "name",
    ["own.gridreach", "terrain.map", "own.txt", "flow.asc", *GRAPH_TEXTS, "bits.npy", "maze.bmp", "flow.tif"],
)
def test_a_file_with_a_known_end_is_refused_when_cut_short(name, file):
    whole = binaries().get(name) or (TEXTS | GRAPH_TEXTS)[name].encode()
    for length in range(12, len(whole) - 4, 3):
        with pytest.raises(GridError, match=name):
            load(file(whole[:length], name), wall=1, coding="esri")


@pytest.mark.parametrize(
    ("limit", "name"),
    [
        ("limits.MAX_FILE_BYTES", "dots.txt"),
        ("limits.MAX_LINES", "dots.txt"),
        ("limits.MAX_GRAPH_FILE_BYTES", "pair.gml"),
    ],
)
def test_limits_on_a_file_s_length(limit, name, file, monkeypatch):
    monkeypatch.setattr(f"engine.formats.{limit}", 5)
    with pytest.raises(GridError, match="limit of 5"):
        load(file((TEXTS | GRAPH_TEXTS)[name]))


def test_too_many_lines_are_refused_before_any_is_kept(file, monkeypatch):
    monkeypatch.setattr("engine.formats.limits.MAX_LINES", 500_000)
    path = file("##\n" * 500_001)
    tracemalloc.start()
    try:
        with pytest.raises(GridError, match="more lines than the limit"):
            load(path)
        assert tracemalloc.get_traced_memory()[1] < 8 << 20  # the lines would take 80 MiB
    finally:
        tracemalloc.stop()


def test_the_limit_on_a_level_s_length(file, monkeypatch):
    monkeypatch.setattr("engine.formats.limits.MAX_LEVEL_BYTES", 5)
    with pytest.raises(GridError, match="limit of 5"):
        load(file(tmx({"A": np.eye(2, dtype=int)})))


@pytest.mark.parametrize("limit", ["NODES", "EDGES"])
@pytest.mark.parametrize("name", [*GRAPH_TEXTS, "edges.csv"])
def test_limits_on_a_graph(limit, name, file, monkeypatch):
    monkeypatch.setattr(f"engine.formats.limits.MAX_GRAPH_{limit}", 0)
    with pytest.raises(GridError, match=f"more {limit.lower()} than the limit of 0"):
        load(file((TEXTS | GRAPH_TEXTS)[name]))


@pytest.mark.skipif(os.name != "posix", reason="needs sparse files")
def test_an_npy_file_of_a_billion_cells_opens(file):
    path = file(header := npy_header((32_000, 32_000)), "large.npy")
    os.truncate(path, len(header) + 32_000**2)
    assert load(path).bits.shape == (32_000, 32_000)


@pytest.mark.skipif(os.name != "posix", reason="needs named pipes")
def test_what_is_not_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, cause in [("pipe", "a pipe or a device"), (".", "a folder"), ("gone", "No such file")]:
        with pytest.raises(GridError, match=cause):
            load(tmp_path / name)


@pytest.mark.parametrize("name", [*TEXTS, *GRAPH_TEXTS, "maze.png", "flow.tif", "maze.xlsx", "floats.npy"])
def test_reading_can_be_cancelled_at_each_stage(name, file):
    class CancelsAt(Monitor):
        def __init__(self, stage):
            super().__init__()
            self.stages_left = stage

        def begin(self, stage, total=0):
            self.stages_left -= 1
            if not self.stages_left:
                self.cancel()
            super().begin(stage, total)

    path = file(binaries().get(name) or (TEXTS | GRAPH_TEXTS)[name], name)
    load(path, monitor=(counter := CancelsAt(0)), wall=1)
    assert -counter.stages_left >= 2
    for stage in range(-counter.stages_left):
        with pytest.raises(Cancelled):
            load(path, monitor=CancelsAt(stage + 1), wall=1)


def test_a_question_names_its_file_and_survives_another_process(file):
    with pytest.raises(AmbiguousInput, match=r"grid\.txt: This is a table") as raised:
        load(file("01\n10"))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.choices) == (str(raised.value), raised.value.choices)


def test_importing_the_formats_loads_no_heavy_library():
    heavy = {"numba", "networkx", "scipy", "PIL", "PySide6", "tifffile", "imagecodecs", "openpyxl", "yaml"}
    code = f"import sys, engine.formats; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_a_message_cuts_a_very_long_number_short():
    with pytest.raises(GridError, match=r"6{21}\.\.\. \(1\)"):
        from_text(f"3 4 5 9\n9 10 {'6' * 900} 3\n")
