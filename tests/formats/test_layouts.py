"""Frames, underscores, lines of numbers, micromouse files and robots' maps."""

import numpy as np
import pytest

from engine import GridError, load
from engine.formats import from_text, read
from tests.formats.samples import MAZE, arrows, maze_arrows, picture_bytes

INSIDE = ["S  # ", "     ", " # # ", " #  E"]


def random_doors(rng, width, height):
    """Whether each cell is open to the east and to the south, and the arrows that follow."""
    east, south = rng.random((2, height, width)) < 0.55
    east[:, -1] = south[-1] = False
    pairs = [((x, y), (x + 1, y)) for y, x in np.argwhere(east)] + [
        ((x, y), (x, y + 1)) for y, x in np.argwhere(south)
    ]
    return east, south, {*pairs, *(pair[::-1] for pair in pairs)}


@pytest.mark.parametrize("floor", " .")
@pytest.mark.parametrize("frame", ["+-+|+-+", "┌─┐│└─┘", "╔═╗║╚═╝", "---|---", ".-.|'-'"])
def test_a_frame_is_not_cells(frame, floor):
    rows = [frame[3] + row.replace(" ", floor) + frame[3] for row in INSIDE]
    grid = from_text(
        "\n".join([frame[0] + frame[1] * 5 + frame[2], *rows, frame[4] + frame[5] * 5 + frame[6]])
    )
    assert (grid.bits.shape, grid.source, grid.target, arrows(grid)) == (
        (4, 5),
        (0, 0),
        (4, 3),
        maze_arrows(INSIDE),
    )


def test_a_frame_round_cells_that_are_spaced_out():
    rows = ["| " + " ".join(row.replace(" ", ".")) + " |" for row in INSIDE]
    assert arrows(from_text("\n".join(["+-----------+", *rows, "+-----------+"]))) == maze_arrows(INSIDE)


@pytest.mark.parametrize(
    "above", ["7 6", "6\n7", "6 7\n1 1\n5 4", "6,7\n1,1,5,4", "1\n10 11", "6 7 1 1 5 4", "0 0\n1 1"]
)
def test_lines_of_numbers_above_a_maze(above, file):
    grid, notes, _ = read(file("\n".join([above, *MAZE])))
    assert (grid.bits.shape, arrows(grid), "from line 1" in notes[0]) == ((6, 7), maze_arrows(MAZE), True)


def test_lines_of_numbers_below_a_maze_and_above_digits():
    assert arrows(from_text("\n".join(["6 7", *MAZE, "1 1", "5 4"]))) == maze_arrows(MAZE)
    for rows in ("00100\n10001\n11100", "0 0 1 0 0\n1 0 0 0 1\n1 1 1 0 0"):
        assert arrows(from_text(f"3 5\n0 0\n2 4\n{rows}", wall=1)) == maze_arrows(["..#..", "#...#", "###.."])


@pytest.mark.parametrize(("pitch", "post"), [(2, " "), (2, "_"), (2, "."), (3, " "), (3, "_"), (4, "_")])
def test_random_underscore_mazes(pitch, post):
    rng = np.random.default_rng(pitch)
    for _ in range(20):
        width, height = rng.integers(4, 8, 2)
        east, south, expected = random_doors(rng, width, height)
        lines = [post.strip("_").rjust(1) + post.join(["_" * (pitch - 1)] * width)]
        for doors in zip(east, south, strict=True):
            cells = (
                (" " if down else "_") * (pitch - 1) + (post if across else "|")
                for across, down in zip(*doors, strict=True)
            )
            lines.append("|" + "".join(cells))
        grid = from_text("\n".join(lines))
        assert (grid.bits.shape, arrows(grid)) == ((height, width), expected), lines


def test_the_gaps_of_an_underscore_maze_are_its_ends():
    grid = from_text(" _____\n _  | |\n|  _  |\n|_|___ ")
    assert (grid.bits.shape, grid.source, grid.target) == ((3, 3), (0, 0), (2, 2))


def mouse_walls(east, south):
    """Each cell from the bottom left, up each column: x, y and the walls north, east, south and west."""
    height, width = east.shape
    for x in range(width):
        for y in reversed(range(height)):
            doors = (y > 0 and south[y - 1, x], east[y, x], south[y, x], x > 0 and east[y, x - 1])
            yield x, height - 1 - y, *(int(not door) for door in doors)


@pytest.mark.parametrize(("width", "height"), [(16, 16), (32, 32), (5, 3)])
def test_micromouse_numbers_and_bytes(width, height, file):
    east, south, expected = random_doors(np.random.default_rng(width), width, height)
    cells = list(mouse_walls(east, south))
    contents = ["\n".join(" ".join(map(str, cell)) for cell in order) for order in (cells, cells[::-1])]
    if width == height:
        contents += [bytes(n + 2 * e + 4 * s + 8 * w for _, _, n, e, s, w in cells)]
    for content in contents:
        grid = load(file(content, "maze"))
        assert (grid.bits.shape, grid.source, arrows(grid)) == ((height, width), (0, height - 1), expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0 0 1 1 1\n0 1 1 0 0 1\n1 0 0 1 1 1", "line 3: the cell 1 1 is missing"),
        ("0 0 0 1 1 1\n0 0 1 0 0 1", "line 2: the cell 0 0 was given before"),
        ("0 0 0 1 1 1\n0 1 1 0", "line 2: a cell is x, y and four walls"),
    ],
)
def test_bad_micromouse_lists(text, message, file):
    with pytest.raises(GridError, match=message):
        load(file(text, "maze.num"))


ROBOT = np.array([[205, 205, 205, 205], [254, 254, 205, 254], [254, 0, 254, 254]])
KEYS = """image: map.pgm
resolution: 0.05
origin: [-1.0, -2.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
"""


@pytest.mark.parametrize(
    ("keys", "pixels", "options", "meant"),
    [
        (KEYS, ROBOT, {}, ["####", "..#.", ".#.."]),
        ("# a map\n" + "".join(sorted(KEYS.splitlines(True))), ROBOT, {}, ["####", "..#.", ".#.."]),
        (KEYS, ROBOT, {"floor": "white"}, ["####", "..#.", ".#.."]),
        (KEYS, ROBOT, {"wall": "occupied"}, ["....", "....", ".#.."]),
        (KEYS, ROBOT, {"wall": "black"}, ["....", "....", ".#.."]),
        (KEYS.replace("0.196", "0.25"), ROBOT, {}, ["....", "....", ".#.."]),
        (KEYS.replace("negate: 0", "negate: 1"), 255 - ROBOT, {}, ["####", "..#.", ".#.."]),
        (KEYS + "mode: raw", np.select([ROBOT == 0, ROBOT == 205], [100, 255]), {}, ["####", "..#.", ".#.."]),
    ],
)
def test_a_ros_map(keys, pixels, options, meant, file):
    file(picture_bytes(pixels, "PPM"), "map.pgm")
    loaded = read(file(keys, "map.yaml"), **options)
    assert (arrows(loaded.grid), loaded.grid.title, loaded.meaning) == (maze_arrows(meant), "", "walls")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("map.pgm", "gone.pgm", "map.yaml: .*gone.pgm: cannot be read"),
        ("map.pgm", "map.yaml", "header is damaged"),
        ("0.65", "high", "occupied_thresh must be a number"),
        ("0.0]", "0.0", "the YAML is damaged"),
        ("image", "picture", "needs the key 'image'"),
    ],
)
def test_bad_ros_maps(old, new, message, file):
    file(picture_bytes(ROBOT, "PPM"), "map.pgm")
    with pytest.raises(GridError, match=message):
        load(file(KEYS.replace(old, new), "map.yaml"))
