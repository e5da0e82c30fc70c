import numpy as np
import pytest

from engine import GridError
from engine.formats import AmbiguousInput, from_text, read
from tests.formats.samples import MAZE, OPEN_MAZE, SIDE_STEPS, arrows, everything, maze_arrows


def both_ways(*pairs):
    return {*pairs, *(pair[::-1] for pair in pairs)}


@pytest.mark.parametrize("floor", ". ")
@pytest.mark.parametrize("separator", ["", " ", ",", "\t"])
def test_random_walled_mazes(floor, separator):
    rng = np.random.default_rng(5)
    for _ in range(15):
        inside = rng.choice(list("###" + floor * 5 + "><^v"), (rng.integers(1, 7), rng.integers(1, 7)))
        rows = ["".join(row) for row in np.pad(inside, 1, constant_values="#")]
        grid = from_text("\n".join(map(separator.join, rows)))
        assert grid.bits.shape == (len(rows), len(rows[0]))
        assert arrows(grid) == maze_arrows(rows)


@pytest.mark.parametrize("letters", ["SE", "SG", "ST", "AB", "se", "sg", "st", "ab"])
def test_the_letters_of_the_ends(letters):
    grid = from_text("\n".join(MAZE).translate(str.maketrans("SE", letters)))
    assert (grid.source, grid.target, arrows(grid)) == ((1, 1), (5, 4), maze_arrows(MAZE))


def test_the_first_of_several_goals_is_taken_and_named(file):
    grid, notes, _ = read(file("#####\n#S.G#\n#G.G#\n#####"))
    assert grid.target == (3, 1)
    assert notes == ["3 cells are marked as goals. The first, 3,1, is the file's target."]


def test_two_gaps_are_the_ends_and_three_are_not(file):
    grid, notes, _ = read(file("\n".join(OPEN_MAZE)))
    assert (grid.source, grid.target) == ((1, 0), (5, 4))
    assert "1,0 as the source and 5,4 as the target" in notes[0]
    grid = from_text("\n".join(["#.#.###", *OPEN_MAZE[1:]]))
    assert (grid.source, grid.target) == (None, None)


@pytest.mark.parametrize(
    ("rows", "meant"),
    [
        (["#####", "#S.", "#..E#", "####"], ["#####", "#S.##", "#..E#", "#####"]),
        (["#####", "#S #", "#", "#####"], ["#####", "#S # ", "#    ", "#####"]),
        (["  ###", "###E#", "#S..#", "#####"], ["#####", "###E#", "#S..#", "#####"]),
    ],
)
def test_short_rows_are_filled_with_floor_only_where_spaces_are_floor(rows, meant):
    assert arrows(from_text("\n".join(rows))) == maze_arrows(meant)


@pytest.mark.parametrize(
    "table",
    [
        "> > v\n^ < <",
        ">>v\n^<<",
        "→ → ↓\n↑ ← ←",
        "➡️➡️⬇️\n⬆️⬅️⬅️",
        "R R D\nU L L",
        "rrd\null",
        "E E S\nN W W",
        "right,right,down\nup,left,left",
        "->  ->  v\n^   <-  <-",
        "[['>', '>', 'v'],\n ['^', '<', '<']]",
    ],
)
def test_spellings_of_an_arrow_table(table):
    assert arrows(from_text(table)) == maze_arrows([">>v", "^<<"])


def test_uneven_indentation_of_even_rows():
    assert arrows(from_text("\n".join(" " * (y % 3) + row for y, row in enumerate(MAZE)))) == maze_arrows(
        MAZE
    )


def test_a_blank_line_that_could_be_floor_is_told(file):
    assert "Blank lines" in read(file("S ##\n    \n## E")).notes[0]


def test_several_arrows_in_a_cell_and_diagonals():
    assert everything(from_text("S→↘ ↓\n↗ T.")) == ([[3, 4], [128, 0]], (0, 0), (1, 1))


@pytest.mark.parametrize(("table", "ways_out"), [("> . v\n^ < <", 0), ("> . .\n. . <", 3)])
def test_a_few_dots_among_arrows_stop_and_a_few_arrows_among_dots_are_a_maze(table, ways_out, file):
    grid, notes, _ = read(file(table))
    assert sum(tail == (1, 0) for tail, _ in arrows(grid)) == ways_out
    assert "--dots" in notes[0]


def test_as_many_dots_as_arrows_are_asked_about():
    table = "> . v\n. . <"
    with pytest.raises(AmbiguousInput, match=r"--dots open .* or --dots stop"):
        from_text(table)
    assert arrows(from_text(table, dots="open")) == maze_arrows([">.v", "..<"])
    assert arrows(from_text(table, dots="stop")) == {((0, 0), (1, 0)), ((2, 0), (2, 1)), ((2, 1), (1, 1))}


@pytest.mark.parametrize(
    "table",
    [
        "0010\n1000\n1101",
        "0 0 1 0\n1 0 0 0\n1 1 0 1",
        "００１０\n１０００\n１１０１",
        "0E+00,0,1E+00,0\n1,0,0,0\n1,1,0,1",
        "A,B,C,D\n0,0,1,0\n1,0,0,0\n1,1,0,1",
        "3 4\n0010\n1000\n1101",
        "0, 0, 1, 0\n1, 0, 0, 0\n1, 1, 0, 1",
        "0.0 0.0 1.0 0.0\n1.0 0.0 0.0 0.0\n1.0 1.0 0.0 1.0",
        "0,0;0,0;1,0;0,0\n1,0;0,0;0,0;0,0\n1,0;1,0;0,0;1,0",
        "FALSE,FALSE,TRUE,FALSE\nTRUE,FALSE,FALSE,FALSE\nTRUE,TRUE,FALSE,TRUE",
        ",,1,\n1,,,\n1,1,,1",
        ",0,1,2,3\n0,0,0,1,0\n1,1,0,0,0\n2,1,1,0,1",
        "maze = [\n  [0, 0, 1, 0],\n  [1, 0, 0, 0],\n  [1, 1, 0, 1],\n]",
        "[[0, 0, 1, 0], [1, 0, 0, 0], [1, 1, 0, 1]]",
        "[[0 0 1 0]\n [1 0 0 0]\n [1 1 0 1]]",
    ],
)
def test_a_table_of_0_and_1_is_always_asked_about(table):
    with pytest.raises(AmbiguousInput, match="--wall 1") as raised:
        from_text(table)
    assert (raised.value.option, [value for value, _ in raised.value.choices]) == ("wall", ["1", "0"])
    assert arrows(from_text(table, wall="1")) == maze_arrows(["..#.", "#...", "##.#"])
    assert arrows(from_text(table, wall=0)) == maze_arrows(["##.#", ".###", "..#."])


@pytest.mark.parametrize("pitch", [2, 3, 4])
@pytest.mark.parametrize("post", "+o")
def test_random_box_mazes(pitch, post):
    rng = np.random.default_rng(pitch)
    for _ in range(15):
        width, height = rng.integers(1, 6, 2)
        pairs = [
            ((x, y), (x + dx, y + dy))
            for x in range(width)
            for y in range(height)
            for dx, dy in [(1, 0), (0, 1)]
        ]
        doors = {pair for pair in pairs if pair[1][0] < width and pair[1][1] < height and rng.random() < 0.6}
        lines = [post + ("-" * (pitch - 1) + post) * width]
        for y in range(height):
            sides = (" " if ((x, y), (x + 1, y)) in doors else "|" for x in range(width))
            floors = (" " if ((x, y), (x, y + 1)) in doors else "-" for x in range(width))
            lines.append("|" + "".join(side.rjust(pitch) for side in sides))
            lines.append(post + "".join(floor * (pitch - 1) + post for floor in floors))
        grid = from_text("\n".join(lines))
        assert (grid.bits.shape, arrows(grid)) == ((height, width), both_ways(*doors))


@pytest.mark.parametrize("arrow", SIDE_STEPS)
def test_an_arrow_in_a_box_is_its_only_way_out(arrow):
    plain = "|     |\n+ + + +\n"
    grid = from_text(f"+-+-+-+\n{plain}|  {arrow}  |\n+ + + +\n|     |\n+-+-+-+")
    assert arrows(grid) == maze_arrows(["...", f".{arrow}.", "..."])


def test_an_arrow_in_place_of_a_wall_is_a_one_way_door():
    grid = from_text("+---+---+\n|   >   |\n+---+ v +\n|   |   |\n+---+---+")
    assert arrows(grid) == {((0, 0), (1, 0)), ((1, 0), (1, 1))}


@pytest.mark.parametrize(
    "drawing",
    [
        "+  +--+\n|     |\n+--+  +\n|      \n+--+--+",
        " S\n+  +--+\n|     |\n+--+  +\n|       E\n+--+--+",
        "┌  ┬──┐\n│     │\n├──┼  ┤\n│      \n└──┴──┘",
        "+  +--+\n|     |\n|     |\n+--+  +\n|      \n|      \n+--+--+",
    ],
)
def test_a_box_maze_with_a_way_in_and_a_way_out(drawing):
    grid = from_text(drawing)
    assert (grid.source, grid.target) == ((0, 0), (1, 1))
    assert arrows(grid) == both_ways(((0, 0), (1, 0)), ((1, 0), (1, 1)), ((0, 1), (1, 1)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("##?##\n#S.E#\n#####", r"line 1, column 3: '\?' is not a wall"),
        ("#####\n#S.E#\n#abc#####", "line 3, column 4: 'c'"),
        ("#####\n#SDE#\n#####", "line 2, column 3: 'D'"),
        ("#####\nhello there\n#####", "line 2"),
        ("#S#\n#.#\n#S#", "line 3: cell 1,2 is marked as the start, but so is 1,0"),
        ("NaN,1,0\n1,1,0\n0,0,0", "line 1, field 1: 'nan'"),
        ("0,1,0\n1,1,0\n0,0,#REF!", "line 3, field 3: '#REF!'"),
        ("0,1,0\n1,,0", "line 2: cell 1,1 is empty"),
        ("+--+--+\n|  |  |\n+--+--+\n|  |", "line 4, column 1: this wall is outside the posts"),
        ("+--+--+\n|  |  |\n+--+-", "line 3: the last row of posts is cut short"),
        ("+--+--+\n|   | |\n+--+--+", "line 2, column 5: this wall is not in line"),
        ("+--+--+\n|  |  |\n+---+-+", "line 3, column 5: the posts are not evenly spaced"),
        ("+--+--+\n|  |  |", "line 2: the maze ends before"),
        ("Dear reader,\nthis is a letter.", "line 1: 'Dear reader,' does not start a maze"),
        (" \n\n", "it is empty"),
    ],
)
def test_mistakes_are_named_not_skipped(text, message):
    with pytest.raises(GridError, match=message):
        from_text(text, wall=1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,0\n1,2,0\n0,0,0", r"line 2, field 2: '2'.* are 0 \(6\), 1 \(2\), 2 \(1\); .*--wall.*--coding"),
        ("0,1,0\n1,1,0\n0,7,7", "line 3, field 2: '7'"),
        ("###\n#1#", "line 2: cell 1,1 is a digit.*--wall"),
        ("WWWW\nW..W\nWWWW", r"line 1, column 1: 'W'.* are 'W' \(10\), '.' \(2\); .*--wall.*--floor"),
    ],
)
def test_an_unknown_symbol_s_message_lists_them_all_and_names_the_flags(text, message):
    with pytest.raises(GridError, match=message):
        from_text(text)


def test_rows_of_empty_fields_are_no_typical_row():
    assert from_text("0,0,0\n1,1,1,1,2\n" + "   ,\n" * 100, wall=1).bits.size > 0
