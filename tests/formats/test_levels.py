"""Tiled's maps, LDtk's projects, flat lists, sums of walls and streets."""

import json
from itertools import permutations

import numpy as np
import pytest

from engine import GridError, load, save
from engine.formats import AmbiguousInput, CannotHold, from_text, read
from engine.grid import E, W
from tests.formats.samples import ENCODINGS, arrows, maze_arrows, npy_bytes, tmj, tmx

WALLS = np.random.default_rng(3).choice([0, 0, 1], (4, 6))
FLIPS = np.random.default_rng(4).integers(0, 16, WALLS.shape) << 28
MAZE = maze_arrows(["".join(row) for row in np.where(WALLS, "#", ".")])
FLAT = WALLS.ravel().tolist()


@pytest.mark.parametrize("is_infinite", [False, True])
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("write", [tmx, tmj])
def test_each_encoding_with_flipped_tiles(write, encoding, is_infinite, file):
    layers = {"Grass": 0 * WALLS + 2, "Rocks": 7 * WALLS + FLIPS * WALLS}
    loaded = read(file(write(layers, encoding, is_infinite)), wall=7)
    assert (loaded.grid.bits.shape, arrows(loaded.grid)) == (WALLS.shape, MAZE)
    assert "'Rocks' was read, and not 'Grass'; --layer" in loaded.doubts[0]
    assert any("cell 0,0 is its tile -2,-2" in doubt for doubt in loaded.doubts) == is_infinite


def test_a_layer_is_named_or_asked_about(file):
    path = file(tmx({"One": WALLS, "Two": 1 - WALLS}))
    with pytest.raises(AmbiguousInput, match=r"--layer One .* --layer Two"):
        read(path, wall=1)
    loaded = read(path, layer="two", wall=0)
    assert (arrows(loaded.grid), loaded.doubts) == (MAZE, [])
    with pytest.raises(GridError, match="names no layer that has cells; there are 'One', 'Two'"):
        read(path, layer="Three")
    with pytest.raises(CannotHold, match="Tiled map"):
        save(loaded.grid, path, like=loaded)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("orthogonal", "hexagonal", "hexagonal, so its tiles' neighbours"),
        ('width="6"', 'width="5"', "its size is 5x4, but it has more tiles"),
        ("</map>", "", "the XML is damaged or cut short"),
    ],
)
def test_a_map_that_is_no_square_grid(old, new, message):
    with pytest.raises(GridError, match=message):
        from_text(tmx({"Walls": WALLS}).replace(old, new), wall=1)


def test_objects_are_told_of(file):
    objects = '<group name="G"><objectgroup name="Doors"><object id="1"/></objectgroup></group></map>'
    assert "'G/Doors'" in read(file(tmx({"A": WALLS}).replace("</map>", objects)), wall=1).doubts[0]


def test_ldtk_s_levels_and_worlds(file):
    def level(name, cells):
        layer = {"__identifier": "Walls", "__type": "IntGrid", "__cWid": 6, "__cHei": 4}
        return {"identifier": name, "layerInstances": [layer | {"intGridCsv": cells.ravel().tolist()}]}

    levels = [level("Cave", WALLS), level("Hill", 1 - WALLS)]
    for project in ({"levels": levels}, {"levels": [], "worlds": [{"levels": levels}]}):
        path = file(json.dumps(project))
        assert "'Cave/Walls' was read, and not 'Hill/Walls'" in read(path, wall=1).doubts[0]
        assert arrows(load(path, wall=1)) == arrows(load(path, layer="Hill", wall=0)) == MAZE
    assert arrows(from_text(json.dumps(levels[0]), wall=1)) == MAZE
    with pytest.raises(GridError, match=r"\.ldtkl"):
        from_text(json.dumps({"externalLevels": True, "levels": [{"layerInstances": None}]}))


def wrapped(length, between=", ", end=","):
    return "\n".join(between.join(map(str, FLAT[at : at + length])) + end for at in range(0, 24, length))


FLAT_LISTS = {
    "json": json.dumps(FLAT),
    "indented": json.dumps(FLAT, indent=1),
    "wrapped": f"int map[] = {{\n{wrapped(7)}\n}};",
    "wrapped evenly": f"map = [\n{wrapped(8)}\n]",
    "printed": f"[{wrapped(10, ' ', '')}]",
    "bytes": npy_bytes(np.array(FLAT, np.uint8)),
    "floats": npy_bytes(np.array(FLAT, float)),
}
PLAIN_LISTS = {"line": wrapped(24, " ", ""), "lines": wrapped(9, ",", ""), "digits": wrapped(24, "", "")}


@pytest.mark.parametrize("name", FLAT_LISTS | PLAIN_LISTS)
def test_a_flat_list_takes_its_columns_and_is_saved_flat(name, file):
    path = file((FLAT_LISTS | PLAIN_LISTS)[name])
    loaded = read(path, wall=1, columns=6)
    assert (loaded.grid.bits.shape, arrows(loaded.grid), loaded.doubts) == (WALLS.shape, MAZE, [])
    walls = WALLS.copy()
    walls[3, 2] ^= 1
    save(wanted := from_text(str(walls), wall=1), path, like=loaded)
    assert arrows(load(path, wall=1, columns=6)) == arrows(wanted) != MAZE
    with pytest.raises(GridError, match="--columns 5 does not cut 24 cells"):
        read(path, wall=1, columns=5)


@pytest.mark.parametrize("name", FLAT_LISTS)
def test_without_its_columns_a_flat_list_is_asked_about_or_doubted(name, file):
    try:
        said = read(file(FLAT_LISTS[name]), wall=1).doubts[0]
    except AmbiguousInput as question:
        said = str(question)
    assert "--columns" in said
    assert ("How many" in said) == (name not in ("json", "wrapped evenly"))


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"tilewidth": 8, "data": FLAT, "width": 6}),
        f"#define MAP_W 6\nint map[] = {{\n{wrapped(8)}\n}};",
        f"ROWS = 4\nmap = [\n{wrapped(7)}\n]",
    ],
)
def test_a_size_beside_a_flat_list_gives_its_rows(text, file):
    loaded = read(file(text), wall=1)
    assert (arrows(loaded.grid), "by the size beside it" in loaded.doubts[0]) == (MAZE, True)


@pytest.mark.parametrize(
    ("above", "is_doubted"),
    [("4 6", False), ("6 4\n1 1", False), ("5 6", True), ("9", True), ("width = 7", True)],
)
def test_a_size_that_disagrees_with_the_grid(above, is_doubted, file):
    rows = "\n".join("".join(row) for row in np.where(WALLS, "#", "."))
    assert any("give a size" in doubt for doubt in read(file(f"{above}\n{rows}")).doubts) == is_doubted


@pytest.mark.parametrize(
    "comment",
    [
        "# [1, 1, 1],",
        "#[1,1,1]",
        "// {1, 1, 1},",
        "% 1 1 1",
        "-- {1, 1}",
        "/* [1,\n1] */",
        "# it's :) ...",
        "#",
        ";; [1 1 1]",
        '"""old\n[1, 1, 1]\n"""',
    ],
)
def test_any_comment_in_a_list_is_a_comment(comment):
    for text in ("g = [ {0}\n[0, 0, {0}\n0],\n{0}\n[0, 0, 0]{0}\n]", "{0}\n[0, 0, 0]\n{0}\n[0, 0, 0]"):
        assert arrows(from_text(text.format(comment), wall=1)) == maze_arrows(["...", "..."])


def with_line(line, place):
    rows = ["  [0, 0, 0],", "  [0, 0, 0],"]
    rows.insert(place, line)
    return "\n".join(["g = [", *rows, "]"])


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize(
    "comment",
    [
        "#=\n[1, 1, 1],\n=#",
        "#= [1, 1, 1],\n[1, 1, 1], =#",
        "%{\n[1, 1, 1],\n%}",
        "=begin\n[1, 1, 1],\n=end",
        "#if 0\n[1, 1, 1],\n#endif",
        "  ! [1, 1, 1],",
        "  ; [1 1 1]",
        "; (1 1 1)",
        "{- [1, 1, 1], -}",
        "(* old row *)",
        "' {1, 1, 1},",
        "#= = = =",
        "%{",
        "#=======",
        "#=======#",
    ],
)
def test_a_comment_on_lines_of_its_own_is_a_comment(comment, place, file):
    loaded = read(file(with_line(comment, place)), wall=1)
    assert (arrows(loaded.grid), loaded.doubts) == (maze_arrows(["...", "..."]), [])


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("mark", ["REM ", "⍝ ", "<<\n"])
def test_a_comment_of_an_unknown_kind_is_a_doubt(mark, place, file):
    (doubt,) = read(file(with_line(f"{mark}[1, 1, 1],", place)), wall=1).doubts
    assert doubt.startswith(f"Line {place + 2} has '{mark.strip()}' among the rows")


@pytest.mark.parametrize(
    "text",
    [
        "let g = vec![\n  vec![0, 0, 0],\n  vec![0, 0, 0],\n  vec![0, 0, 0]];",
        "int[][] g = {\n  new int[]{0, 0, 0},\n  new int[]{0, 0, 0},\n  new int[]{0, 0, 0}};",
        "val g = listOf(listOf(0, 0, 0), listOf(0, 0, 0), listOf(0, 0, 0))",
        "let g = [ [0; 0; 0]\n  ; [0; 0; 0]\n  ; [0; 0; 0] ]",
        "(def size (* rows cols))\n(def g [[0 0 0] [0 0 0] [0 0 0]])",
        "grid:\n  - [0, 0, 0]\n  - [0, 0, 0]\n  - [0, 0, 0]",
        "g = {0: [0, 0, 0], 1: [0, 0, 0], 2: [0, 0, 0]}",
        '{"a": 1, "rows": [[0, 0, 0], [0, 0, 0], [0, 0, 0]]}',
    ],
)
def test_what_stands_before_every_row_is_no_doubt(text, file):
    loaded = read(file(text), wall=1)
    assert (arrows(loaded.grid), loaded.doubts) == (maze_arrows(["..."] * 3), [])


@pytest.mark.parametrize(
    ("declared", "is_doubted"), [("int g[2][3]", False), ("int g[3][3]", True), ("char g[2][4]", False)]
)
def test_an_array_that_is_declared_with_another_size(declared, is_doubted, file):
    doubts = read(file(declared + " = {\n{0, 0, 0},\n{0, 1, 0}};"), wall=1).doubts
    assert ["give a size" in doubt for doubt in doubts] == [True] * is_doubted


@pytest.mark.parametrize(
    "text", ["np.array({}).reshape(2, 3)", "np.array({}).reshape((-1, 3))", '{{"shape": [2, 3], "data": {}}}']
)
def test_a_shape_beside_a_flat_list_gives_its_width(text):
    assert arrows(from_text(text.format([0, 0, 1, 1, 0, 0]), wall=1)) == maze_arrows(["..#", "#.."])


@pytest.mark.parametrize("text", ["[[#, ., .], [., ., #]]", "[[# . .]\n [. . #]]", "[\n# . .\n. . #\n]"])
def test_a_wall_without_quotes_is_no_comment(text):
    assert arrows(from_text(text)) == maze_arrows(["#..", "..#"])


def sums(bits, are_open=False):
    """A comb-shaped maze as sums of walls, and its arrows."""
    links = {((x, 0), (x + 1, 0)) for x in range(4)} | {
        ((x, y), (x, y + 1)) for x in range(5) for y in range(3)
    }
    links ^= {((1, 1), (1, 2)), ((1, 3), (2, 3))}
    links |= {(head, tail) for tail, head in links}
    numbers = np.zeros((4, 5), int)
    for (y, x), _ in np.ndenumerate(numbers):
        sides = zip(bits, ((x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)), strict=True)
        numbers[y, x] = sum(bit for bit, head in sides if (((x, y), head) in links) == are_open)
    return numbers, links


SUM_FORMS = {
    "hex": lambda numbers: "\n".join("".join(f"{number:X}" for number in row) for row in numbers),
    "spaced hex": lambda numbers: "\n".join(" ".join(f"{number:x}" for number in row) for row in numbers),
    "csv": lambda numbers: "\n".join(",".join(map(str, row)) for row in numbers),
    "list": lambda numbers: str(numbers.tolist()),
    "npy": npy_bytes,
}


@pytest.mark.parametrize("are_open", [False, True])
def test_every_order_of_the_bits_is_found(are_open):
    for bits, form in zip(permutations((1, 2, 4, 8)), [*SUM_FORMS][:4] * 6, strict=True):
        numbers, links = sums(bits, are_open)
        assert arrows(from_text(SUM_FORMS[form](numbers))) == links, (bits, form)


@pytest.mark.parametrize("form", SUM_FORMS)
def test_sums_of_walls_are_saved_in_their_own_form(form, file):
    numbers, links = sums((2, 4, 8, 1))
    loaded = read(path := file(SUM_FORMS[form](numbers)))
    assert "N=2,E=4,S=8,W=1" in loaded.doubts[0]
    loaded.grid.bits[2, 2] |= E
    with pytest.raises(CannotHold, match="a one-way link"):
        save(loaded.grid, path, like=loaded)
    loaded.grid.bits[2, 3] |= W
    save(loaded.grid, path, like=loaded)
    numbers[2, 2:4] -= (4, 1)
    assert path.read_bytes() == file(SUM_FORMS[form](numbers), "wanted").read_bytes()
    assert arrows(load(path)) == links | {((2, 2), (3, 2)), ((3, 2), (2, 2))}


def test_bits_that_are_given_are_obeyed_and_the_evidence_against_them_is_told(file):
    numbers, links = sums((1, 2, 4, 8))
    path = file(SUM_FORMS["hex"](numbers) + "\n\n0,3\n4,1\n")
    loaded = read(path, wall_bits="w=8, n=1, e=2, s=4")
    assert (arrows(loaded.grid), loaded.doubts, loaded.grid.source, loaded.grid.target) == (
        links,
        [],
        (0, 3),
        (4, 1),
    )
    assert "--wall-bits N=1,E=2,S=4,W=8 leaves 0" in read(path, wall_bits="N=2,E=1,S=4,W=8").doubts[0]
    with pytest.raises(GridError, match="its own power of two"):
        read(path, wall_bits="N=1,E=2,S=3,W=4")


def test_numbers_at_random_are_not_taken_for_walls():
    for seed in range(20):
        with pytest.raises(GridError, match="--wall-bits"):
            from_text(str(np.random.default_rng(seed).integers(0, 16, (4, 5)).tolist()))


def test_a_second_list_and_a_printer_s_lines(file):
    assert (
        "not the one on line 2" in read(file('{"a": [[0, 1], [0, 0]],\n"b": [[0], [1]]}'), wall=1).doubts[0]
    )
    with pytest.raises(AmbiguousInput, match="flat list of 111 cells"):
        from_text(str(np.arange(111) % 2), wall=1)  # three full lines


@pytest.mark.parametrize("text", ["R,D\nR,", "[['R', 'D'], ['R', None]]"])
def test_a_goal_among_letters_can_be_entered(text):
    assert from_text(text).bits.tolist() == [[1, 4], [1, 0]]


def test_streets():
    assert from_text("2 3\n><\nv^v").bits.tolist() == [[5, 1, 4], [0, 80, 16]]


@pytest.mark.parametrize("goal", ["-1", "4", "None", "*"])
def test_a_policy_s_goal_can_be_entered(goal):
    grid = from_text(f"[[1, 1, 2], [1, 1, 2], [1, 1, '{goal}']]", coding="N=0,E=1,S=2,W=3")
    assert grid.bits.tolist() == [[1, 1, 4], [1, 1, 4], [1, 1, 0]]


def test_no_letter_is_one_way_under_a_type_line(file):
    loaded = read(file("type octile\nheight 2\nwidth 3\nmap\nEaS\n@D."))
    assert (arrows(loaded.grid), "ground: D a" in loaded.doubts[0]) == (maze_arrows(["...", "#.."]), True)
