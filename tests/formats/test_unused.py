"""What a file, or one beside it, says and the reading leaves unused is a doubt. Each case has a control."""

import json

import numpy as np
import pytest
import tifffile
from PIL import Image

from engine.formats import read
from tests.formats.samples import MAZE, workbook_bytes

FLOW = np.array([[1, 4], [0, 16]], np.uint8)
NO_DATA = '<PAMDataset><PAMRasterBand band="1"><NoDataValue>4</NoDataValue></PAMRasterBand></PAMDataset>'


def told(path, words, **options):
    return any(words in doubt for doubt in read(path, **options).doubts)


@pytest.mark.parametrize("frames", [1, 2])
@pytest.mark.parametrize("suffix", [".gif", ".png", ".webp", ".tif"])
def test_further_frames_of_a_picture(suffix, frames, tmp_path):
    walls = np.array([[cell == "#" for cell in row] for row in MAZE])
    first = Image.fromarray(np.where(walls, 0, 255).astype(np.uint8))
    others = [Image.new("L", first.size, 255)] * (frames - 1)
    first.save(path := tmp_path / f"a{suffix}", save_all=True, append_images=others, lossless=True)
    assert np.array_equal(read(path, cell_size=1).grid.walls, walls)
    assert told(path, "the first was read") == (frames > 1)


@pytest.mark.parametrize(
    ("name", "content", "words", "is_told"),
    [
        ("a.tfw", "30\n0\n0\n30\n5\n5\n", "rows run from the south", True),
        ("a.wld", "30\n2\n2\n-30\n5\n5\n", "at an angle", True),
        ("a.tfw", "30\n0\n0\n-30\n5\n5\n", "raster's", False),
        ("a.tfw", "not numbers", "raster's", False),
        ("a.tif.aux.xml", NO_DATA, "no-data value beside", True),
        ("a.tif.aux.xml", NO_DATA.replace("NoDataValue", "Metadata"), "no-data value beside", False),
    ],
)
def test_a_file_beside_a_raster(name, content, words, is_told, tmp_path):
    tifffile.imwrite(path := tmp_path / "a.tif", FLOW)
    (tmp_path / name).write_text(content)
    assert told(path, words, coding="esri") == is_told


def test_a_rasters_own_tags_override_the_files_beside_it(tmp_path):
    tags = [(33550, "d", 3, (30, 30, 0)), (42113, "s", 0, "255")]
    tifffile.imwrite(path := tmp_path / "a.tif", FLOW, extratags=tags)
    (tmp_path / "a.tfw").write_text("30\n0\n0\n30\n5\n5\n")
    (tmp_path / "a.tif.aux.xml").write_text(NO_DATA)
    assert read(path, coding="esri").doubts == []


@pytest.mark.parametrize(("north", "south", "is_told"), [(0, 2, True), (2, 0, False), ("1S", "3S", False)])
def test_a_grass_header_whose_north_is_less_than_its_south(north, south, is_told, file):
    path = file(f"north: {north}\nsouth: {south}\neast: 2\nwest: 0\nrows: 2\ncols: 2\n8 6\n0 4\n")
    assert told(path, "from the south", coding="grass") == is_told


@pytest.mark.parametrize(
    ("width", "infinite", "is_told"), [(5, False, True), (3, False, False), (5, True, False)]
)
def test_a_level_whose_size_is_not_its_layers(width, infinite, is_told, file):
    layer = {"type": "tilelayer", "name": "walls", "width": 3, "height": 2, "data": [0, 0, 1, 1, 0, 0]}
    level = {"width": width, "height": 2, "infinite": infinite, "layers": [layer]}
    assert told(file(json.dumps(level), "a.tmj"), "'5x2', but its layers' 3x2", wall=1) == is_told


@pytest.mark.parametrize("is_mirrored", [False, True])
def test_a_sheet_that_is_shown_from_right_to_left(is_mirrored, file):
    book = workbook_bytes(MAZE, lambda sheet: setattr(sheet.sheet_view, "rightToLeft", is_mirrored))
    assert told(file(book), "right to left") == is_mirrored
