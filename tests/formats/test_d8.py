import networkx as nx
import numpy as np
import pytest

from engine import GridError, Monitor
from engine.formats import AmbiguousInput, from_text, read
from engine.formats.codings import CODINGS
from engine.formats.meanings.evidence import faults_of
from engine.formats.table import Table
from tests.formats.samples import CODES, RASTER_HEADER, arrows, downhill, flow_arrows, npy_bytes, raster_text
from tests.oracle import digraph

# In each coding, every cell around the middle drains into it.
FUNNELS = {
    "esri": "2 4 8\n1 0 16\n128 64 32",
    "richdem": "6 7 8\n5 0 1\n4 3 2",
    "taudem": "8 7 6\n1 0 5\n2 3 4",
    "pcraster": "3 2 1\n6 5 4\n9 8 7",
}
INWARD = {((x, y), (1, 1)) for x in range(3) for y in range(3)} - {((1, 1), (1, 1))}


def funnel(coding):
    return f"ncols 3\nnrows 3\n{FUNNELS[coding]}"


@pytest.mark.parametrize("coding", FUNNELS)
def test_each_coding(coding):
    assert arrows(from_text(funnel(coding), coding=coding)) == INWARD


@pytest.mark.parametrize(("coding", "name"), [("esri", "ESRI"), ("pcraster", "PCRaster")])
def test_the_only_coding_that_fits_is_used_and_named(coding, name, file):
    grid, notes, _ = read(file(funnel(coding)))
    assert arrows(grid) == INWARD
    assert name in notes[0]


def test_codes_1_to_8_are_asked_about():
    with pytest.raises(AmbiguousInput, match="--coding richdem") as raised:
        from_text(funnel("taudem"))
    assert [value for value, _ in raised.value.choices] == ["richdem", "taudem", "pcraster", "grass"]


def test_a_no_data_value_of_9_is_not_pcraster_s_north_east():
    with pytest.raises(AmbiguousInput):
        from_text("ncols 3\nnrows 1\nNODATA_value 9\n9 3 5")


@pytest.mark.parametrize(
    "values",
    [
        "1 1 -9999\n64 16 16",
        "1.0e+00 1.0 -9.999e3\n6.4e1 16 16",
        "1,0 1,0 -9999,0\n64,0 16,0 16,0",
        "1, 1, nan\n64, 16, 16",
        "1 1\n-9999 64\n16 16",
    ],
)
def test_spellings_of_values_and_no_flow_into_no_data(values):
    assert from_text(RASTER_HEADER + values).bits.tolist() == [[1, 0, 0], [64, 16, 16]]


def test_sums_of_codes_are_read_only_on_request(file):
    path = file(RASTER_HEADER + "1 4 16\n65 16 64")
    with pytest.raises(AmbiguousInput, match="line 8: cell 0,1 holds 65"):
        read(path)
    grid, notes, _ = read(path, coding="esri")
    assert (grid.bits[1, 0], "several arrows" in notes[0]) == (65, True)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ("1 2 4\n1 2", "line 8: the row has 2 values"),
        ("1 2 4", "line 7: the file ends after 3 values, but the header promises 3x2"),
        ("1 2 4\n1 2.5 4", "line 8, value 2: '2.5' is neither"),
        ("1 2 4\n1 2 300", "line 8, value 3: '300' is neither"),
        ("1 2 4\n1 16 4", "line 8: cell 1,1 holds 16, which is not a code in TauDEM's coding"),
    ],
)
def test_bad_rasters(values, message):
    with pytest.raises(GridError, match=message):
        from_text(RASTER_HEADER + values, coding="taudem")


@pytest.mark.parametrize("coding", CODES)
def test_cycles_and_crossings_show_the_coding_of_real_flow(coding, file):
    ways = downhill(60, 50)
    grid, notes, _ = read(file(raster_text(np.take(CODES[coding], ways))))
    assert arrows(grid) == flow_arrows(ways)
    assert f"read in {coding}" in notes[0].lower()
    assert coding == "pcraster" or "it leaves 0 cells on cycles" in notes[0]


def test_a_large_raster_is_judged_by_a_sample(file):
    ways = downhill(900, 800)
    loaded = read(file(npy_bytes(np.take(CODES["whitebox"], ways).astype(np.float32))))
    assert np.array_equal(loaded.grid.bits, (1 << ways) & 255)
    assert "in a sample" in loaded.doubts[0]


def test_the_cells_on_cycles_are_counted_right():
    for seed in range(5):
        bits = (1 << np.random.default_rng(seed).integers(0, 9, (30, 40))) & 255
        cycles = list(nx.simple_cycles(digraph(bits)))
        faults = faults_of(Table.of_array(bits, "raster", Monitor()), CODINGS["esri"])
        assert faults[:2] == (len(cycles), sum(map(len, cycles))) != (0, 0)


def test_a_loop_drawn_on_purpose_stays_in_esri_s_coding(file):
    grid, notes, _ = read(file(RASTER_HEADER + "1 4 0\n64 16 0"))
    assert grid.bits.tolist() == [[1, 4, 0], [64, 16, 0]]
    assert "--coding whitebox" in notes[0]


def test_a_coding_that_is_given_is_obeyed_and_the_evidence_against_it_is_told(file):
    values = np.take(CODES["whitebox"], downhill(60, 50))
    grid, notes, _ = read(file(raster_text(values)), coding="esri")
    assert np.array_equal(grid.bits[1:-1, 1:-1], values[1:-1, 1:-1])
    assert "--coding whitebox leaves 0 cells on cycles" in notes[0]
    assert "--coding whitebox" in read(file(npy_bytes(values.astype(np.uint8)))).doubts[0]


@pytest.mark.parametrize(
    ("values", "coding", "bits"),
    [
        ("-8 6 -2\n-4 -4 4", "grass", [[1, 4, 0], [0, 16, 16]]),
        ("2 4 -1\n0 6 0", "saga", [[1, 4, 0], [64, 16, 64]]),
        ("1 255 16\n1 247 64", "pyflwdir", [[1, 0, 16], [0, 0, 64]]),
        ("1 255 5\n3 -32768 3", "taudem", [[0, 0, 0], [64, 0, 64]]),
        ("r d l\nu l 0", "E=r,S=d,W=l,N=u", [[1, 4, 16], [64, 16, 0]]),
    ],
)
def test_pits_and_no_data_in_each_program(values, coding, bits):
    for header in (RASTER_HEADER, ""):
        assert from_text(header + values, coding=coding).bits.tolist() == bits


@pytest.mark.parametrize("delimiter", ",;\t")
def test_an_empty_field_is_no_data_and_its_row_stays(delimiter):
    assert from_text("1,4,16\n1,0,16\n1,16,".replace(",", delimiter), coding="esri").bits.shape == (3, 3)
    text = ",4,16\n1,0,16\n64,64,".replace(",", delimiter)
    assert from_text(text, coding="esri").bits.tolist() == [[0, 4, 16], [1, 0, 16], [64, 64, 0]]


def test_a_maze_s_labels_are_not_taken_for_flow():
    with pytest.raises(GridError, match="--wall"):
        from_text("1 1 1 1 1\n2 0 4 0 1\n1 1 1 0 3")


@pytest.mark.parametrize("options", [{}, {"coding": "esri"}])
def test_a_raster_of_words_is_refused_and_not_asked_about(options):
    with pytest.raises(GridError, match="holds a, so no D8 coding fits") as raised:
        from_text("ncols 2\nnrows 2\na a\na 4\n", **options)
    assert not isinstance(raised.value, AmbiguousInput)
