"""A flag is obeyed or refused, and what is still in doubt is told."""

import numpy as np
import pytest

from engine import GridError, Monitor, load
from engine.formats import from_text, read
from engine.formats.readers import attempt
from tests.formats.samples import (
    GRAPH_TEXTS,
    MAZE,
    PIXELS,
    TEXTS,
    arrows,
    maze_arrows,
    npy_bytes,
    picture_bytes,
)


def spelled(rows, wall, floor):
    return [row.translate({ord("#"): wall, ord("."): floor}) for row in rows]


@pytest.mark.parametrize("separator", ["", " ", ","])
@pytest.mark.parametrize(
    ("wall", "floor"),
    ["W.", "HF", "*.", "* ", "%_", "wo", "WL", "1.", "~-", "T.", "=o", "🟥🟩", ".#", "XO", "+ "],
)
def test_any_alphabet(wall, floor, separator):
    rng = np.random.default_rng(ord(wall))
    for outer in "#.#":
        if outer == "." and floor == " ":
            continue
        rows = np.pad(rng.choice(list("##..."), rng.integers(3, 7, 2)), 1, constant_values=outer)
        rows[1, 1], rows[-2, -2], rows[1, 2], rows[2, 1] = "S", "G", "#", "."
        rows = ["".join(row) for row in rows]
        text = "\n".join(map(separator.join, spelled(rows, wall, floor)))
        for options in ({"wall": wall}, {"floor": floor}):
            grid = from_text("My level\n" + text, **options)
            assert (grid.bits.shape, grid.source) == ((len(rows), len(rows[0])), (1, 1)), (text, options)
            assert arrows(grid) == maze_arrows(rows), (text, options)


@pytest.mark.parametrize(
    ("text", "options", "meant"),
    [
        ("SFFF\nFHFH\nFFFH\nHFFG", {"wall": "H"}, ["....", ".#.#", "...#", "#..."]),
        ("SFHFG", {"wall": "H"}, ["..#.."]),
        ("3 2\n0 1\n0 0\n1 0", {"wall": 1}, [".#", "..", "#."]),
        ("2 4\n0 0 1 3\n0 0 1 0\n1 0 0 0", {"wall": 1}, ["..#.", "#..."]),
        ("0 255\n0 0", {"wall": "white"}, [".#", ".."]),
        ("SFFF\nFFFG", {"wall": "H"}, ["....", "...."]),
        ("sffh\nhffg", {"wall": "H"}, ["...#", "#..."]),
        ("~~~~\n.#>.\n..#.", {"wall": "#"}, ["....", ".#>.", "..#."]),
        ("#H..\n.W>.\n..H.", {"wall": "#H"}, ["##..", "..>.", "..#."]),
        ("#H..\n.W>.\n..H.", {"floor": "."}, ["##..", ".#>.", "..#."]),
        ("#,.,\n.#.#\n,,,#", {"wall": "#"}, ["#...", ".#.#", "...#"]),
        ("+-+-+\n|   |\n+-+-+", {"wall": "+-|"}, ["#####", "#...#", "#####"]),
        ("  ####\n###  #\n#@$. #\n######", {"wall": "#"}, ["..####", "###..#", "#....#", "######"]),
        ("rock,sand,sand\nsand,rock,lava\nsand,sand,sand", {"wall": "rock,lava"}, ["#..", ".##", "..."]),
        ("0 100 -1\n0 0 0", {"wall": "-1,100"}, [".##", "..."]),
        ("0120\n0210\n0000", {"wall": "12"}, [".##.", ".##.", "...."]),
        ("0 1 2\n0 1 0\n0 0 0", {"wall": "1,2"}, [".##", ".#.", "..."]),
        ("0,1,nan\n0,0,0", {"wall": "1,nan"}, [".##", "..."]),
        ("0 0 2 1\n1 0 0 0\n1 1 0 3", {"wall": 1}, ["...#", "#...", "##.."]),
        ("#.#\n\n\n#.#", {"floor": ". "}, ["#.#", "...", "...", "#.#"]),
    ],
)
def test_naming_the_walls_or_the_floor(text, options, meant):
    grid = from_text(text, **options)
    assert (grid.bits.shape, arrows(grid)) == ((len(meant), len(meant[0])), maze_arrows(meant))


def test_a_lone_player_is_the_start_and_many_letters_of_a_start_are_not():
    assert from_text("#####\n#.@E#\n#####", wall="#").source == (2, 1)
    assert from_text("######\n#aSAa#\n######", wall="#").source == (2, 1)
    assert from_text("######\n#SSS.#\n######", wall="#").source is None


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("#####\n#SxE#\n#####", "--wall '#'"),
        ("█████\n█S@E█\n█████", "--wall '█'"),
        ("#####\n#S.E#\n\n#####", "--floor ' '"),
        ("#####\n#STT#\n#####", "--wall"),
        ("1 1 2 1\n2 1 1 1\n2 1 2 2", "--coding"),
    ],
)
def test_a_doubt_names_its_flag(text, flag, file):
    loaded = read(file(text))
    assert flag in loaded.doubts[0]
    assert set(loaded.doubts) <= set(loaded.notes)


def test_a_plain_maze_leaves_no_doubt(file):
    loaded = read(file(TEXTS["dots.txt"]))
    assert (loaded.notes, loaded.meaning, len(loaded)) == ([], "walls", 3)
    assert [[loaded.is_wall((x, y)) for x in range(7)] for y in range(6)] == [
        [sign == "#" for sign in row] for row in MAZE
    ]


@pytest.mark.parametrize(
    "name", ["dots.txt", "boxes.txt", "own.txt", "own.gridreach", "terrain.map", "edges.csv", "pair.gml"]
)
def test_a_flag_that_cannot_apply(name, file):
    path = file((TEXTS | GRAPH_TEXTS)[name], name)
    for options in ({"wall": "H"}, {"floor": "7"}, {"coding": "whitebox"}, {"coding": "E=1,W=2"}):
        with pytest.raises(GridError, match=r"--wall|--floor|coding"):
            load(path, **options)
    # Scripts have given these to every file since version 0.1.0.
    for option, value in {"wall": 1, "coding": "esri", "cell_size": 2}.items():
        grid, notes, _ = read(path, **{option: value})
        assert grid.bits.tolist() == load(path).bits.tolist()
        assert notes[-1].startswith(f"--{option.replace('_', '-')} {value} does not apply")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (npy_bytes(PIXELS.astype(np.uint8)), {"wall": 1}, r"--wall 1 names nothing.*0 \(22\), 255 \(13\)"),
        (picture_bytes(PIXELS), {"floor": "#"}, "--floor '#' names nothing"),
        ("0 1\n1 0", {"wall": 1, "floor": 1}, "1 cannot be both"),
        ("0 1\n1 0", {"wall": ""}, "at least one symbol"),
        ("1 2\n3 5", {"coding": "E=1,W=2,S=3"}, "cell 1,1 holds 5, which is not a code in the coding E=1"),
        ("1 2", {"coding": "E=1,W=1"}, "gives 1 two directions"),
        ("1 2", {"coding": "east=1"}, "coding must be one of esri"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_flag_that_does_not_fit_the_file(content, options, message, file):
    with pytest.raises(GridError, match=message):
        load(file(content), **options)


def test_edges_overrides_a_graph_file_and_says_so(file):
    grid, notes, _ = read(file(GRAPH_TEXTS["pair.graphml"]), edges="two-way")
    assert (arrows(grid), "overrode" in notes[0]) == ({((0, 0), (1, 1)), ((1, 1), (0, 0))}, True)


def test_the_symbols_of_a_refused_file_can_each_be_given_a_role(file):
    path = file("p~~?\n?~r?\n??~q")
    error, reading = attempt(path, Monitor())
    assert isinstance(error, GridError)
    assert {symbol.text: symbol.cells for symbol in reading.symbols} == {
        "?": 5,
        "~": 4,
        "p": 1,
        "q": 1,
        "r": 1,
    }
    grid = load(path, legend={"?": "wall", "~": "floor", "p": "start", "q": "goal", "r": "S"})
    assert (grid.source, grid.target, arrows(grid)) == ((0, 0), (3, 2), maze_arrows(["...#", "#.v#", "##.."]))
