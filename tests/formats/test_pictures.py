import numpy as np
import pytest
from PIL import Image

from engine import GridError, load
from engine.formats import AmbiguousInput, read
from tests.formats.samples import OPEN_MAZE, PIXELS, arrows, maze_arrows, picture_bytes


def assert_is_the_maze(grid):
    assert (grid.bits.shape, grid.source, grid.target) == ((5, 7), (1, 0), (5, 4))
    assert arrows(grid) == maze_arrows(OPEN_MAZE)


def enlarged(wall, corridor):
    return PIXELS.repeat(np.resize([wall, corridor], 5), axis=0).repeat(
        np.resize([wall, corridor], 7), axis=1
    )


@pytest.mark.parametrize(
    ("kind", "mode"),
    [("PNG", mode) for mode in ("1", "L", "P", "RGB", "RGBA", "LA", "I;16")]
    + [("GIF", "P"), ("BMP", "1"), ("TIFF", "CMYK"), ("TIFF", "F"), ("PPM", "1")],
)
def test_one_pixel_a_cell(kind, mode, file):
    assert_is_the_maze(load(file(picture_bytes(PIXELS, kind, mode))))


@pytest.mark.parametrize(("wall", "corridor"), [(2, 2), (7, 7), (1, 9), (2, 14), (3, 4)])
@pytest.mark.parametrize("margin", [0, 1, 10])
def test_several_pixels_a_cell(wall, corridor, margin, file):
    grid, notes, _ = read(file(picture_bytes(np.pad(enlarged(wall, corridor), margin, constant_values=255))))
    assert_is_the_maze(grid)
    assert any("--cell-size" in note for note in notes)


def test_a_smoothed_and_compressed_enlargement(file):
    assert_is_the_maze(load(file(picture_bytes(enlarged(10, 10), "JPEG", quality=60))))
    uneven = Image.fromarray(PIXELS.astype(np.uint8)).resize((45, 33), Image.Resampling.NEAREST)
    assert_is_the_maze(load(file(picture_bytes(uneven))))


def test_equal_rows_stay_when_a_cell_is_one_pixel(file):
    rows = [OPEN_MAZE[y] for y in (0, 1, 1, 1, 2, 3, 4)]
    assert arrows(load(file(picture_bytes(PIXELS[[0, 1, 1, 1, 2, 3, 4]])))) == maze_arrows(rows)


def test_the_cell_size_can_be_given(file):
    path = file(picture_bytes(enlarged(4, 4)))
    assert [load(path, cell_size=size).bits.shape for size in (1, 2, 4)] == [(20, 28), (10, 14), (5, 7)]
    with pytest.raises(GridError, match="larger than the 28x20 picture"):
        load(path, cell_size=21)


def test_transparency_is_white(file):
    assert_is_the_maze(load(file(picture_bytes(np.dstack([0 * PIXELS] * 3 + [255 - PIXELS])))))


def test_coloured_marks_are_open_but_coloured_walls_are_walls(file):
    marked = np.dstack([PIXELS] * 3)
    marked[0, 1], marked[4, 5] = (200, 0, 0), (0, 0, 255)
    assert_is_the_maze(load(file(picture_bytes(marked))))
    assert_is_the_maze(load(file(picture_bytes(np.dstack([PIXELS, PIXELS, 0 * PIXELS + 255])))))


def test_white_walls_are_asked_about(file):
    path = file(picture_bytes(255 - PIXELS))
    with pytest.raises(AmbiguousInput, match="--wall white"):
        load(path)
    assert_is_the_maze(load(path, wall="white"))


def test_a_photograph_is_refused(file):
    with pytest.raises(GridError, match="not black and white"):
        load(file(picture_bytes(np.random.default_rng(0).normal(128, 30, (40, 40)).clip(0, 255))))


@pytest.mark.parametrize(("kind", "scale"), [("PNG", 1), ("GIF", 1), ("PNG", 5), ("JPEG", 16)])
@pytest.mark.parametrize(("green", "red"), [((0, 255, 0), (255, 0, 0)), ((34, 177, 76), (237, 28, 36))])
def test_green_and_red_are_the_ends_rather_than_the_gaps(kind, scale, green, red, file):
    marked = np.dstack([PIXELS] * 3)
    marked[3, 1], marked[1, 5] = green, red
    pixels = np.pad(marked, [(2, 2), (2, 2), (0, 0)], constant_values=255).repeat(scale, 0).repeat(scale, 1)
    for options in ({}, {"floor": "white"}):
        grid = load(file(picture_bytes(pixels, kind, quality=95, subsampling=0)), **options)
        assert (grid.source, grid.target, arrows(grid)) == ((1, 3), (5, 1), maze_arrows(OPEN_MAZE))


def test_a_red_way_is_no_end(file):
    marked = np.dstack([PIXELS] * 3)
    marked[0, 1], marked[[1, 1, 2, 4], [1, 3, 4, 5]] = (0, 255, 0), (255, 0, 0)
    assert_is_the_maze(load(file(picture_bytes(marked))))


@pytest.mark.parametrize(
    ("grey", "flag", "other"), [(205, "floor", "white"), (128, "floor", "white"), (90, "wall", "black")]
)
def test_a_third_shade_is_told_and_a_flag_turns_it_round(grey, flag, other, file):
    pixels = PIXELS.copy()
    pixels[1, 2] = grey
    path, closed = file(picture_bytes(pixels)), [OPEN_MAZE[0], "#.#.#.#", *OPEN_MAZE[2:]]
    readings = [maze_arrows(OPEN_MAZE), maze_arrows(closed)][:: 1 if flag == "floor" else -1]
    assert f"--{flag} {other}" in read(path).doubts[0]
    assert [arrows(load(path)), arrows(load(path, **{flag: other}))] == readings


def test_a_picture_that_is_mostly_grey_opens_with_a_flag(file):
    path = file(picture_bytes(np.pad(PIXELS, 4, constant_values=128)))
    with pytest.raises(GridError, match="--floor white"):
        load(path)
    assert len(arrows(load(path, floor="white", cell_size=1))) == len(maze_arrows(OPEN_MAZE))
