import numpy as np
import pytest

from engine import Grid, GridError, floor
from engine.links import turned_round
from tests.oracle import digraph, random_bits


@pytest.mark.parametrize("seed", range(40))
def test_floor_is_what_an_arrow_touches_or_no_wall_marks(seed, monkeypatch):
    monkeypatch.setattr(floor, "_BAND_CELLS", 20)
    rng = np.random.default_rng(seed)
    width, height = rng.choice([1, 2, 3, 11], 2).tolist()
    bits = random_bits(rng, width, height, 0.1, 0.05)
    bits[0, 0] |= 64 + 32  # off the border
    grid = Grid(bits, walls=rng.random(bits.shape) < 0.7 if seed % 4 else None)
    touched = {cell for arrow in digraph(bits).edges for cell in arrow}
    unmarked = set() if grid.walls is None else {(x, y) for y, x in np.argwhere(~grid.walls).tolist()}
    expected = np.array([[(x, y) in touched | unmarked for x in range(width)] for y in range(height)])
    assert np.array_equal(floor.floor_of(grid), expected)
    assert floor.has_bare_floor(grid) == bool(unmarked - touched)
    (x0, x1), (y0, y1) = np.sort(rng.integers(width, size=2)), np.sort(rng.integers(height, size=2))
    assert np.array_equal(floor.floor_of(grid, (x0, y0, x1, y1)), expected[y0 : y1 + 1, x0 : x1 + 1])
    assert floor.is_wall(grid, (x1, y0)) == (not expected[y0, x1])


@pytest.mark.parametrize("walls", [np.zeros((2, 2), bool), np.zeros((1, 2), int), [[False, True]]])
def test_walls_that_do_not_fit_are_refused(walls):
    with pytest.raises(GridError, match=r"boolean array of its shape \(1, 2\)"):
        floor.floor_of(Grid(np.zeros((1, 2), np.uint8), walls=walls))


@pytest.mark.parametrize("height", [1, 2, 3, 7])
@pytest.mark.parametrize("width", [1, 2, 3, 7])
def test_arrows_are_turned_round_but_for_those_off_the_border(width, height):
    for bits in (np.full((height, width), 255), np.random.default_rng(0).integers(256, size=(height, width))):
        bits = bits.astype(np.uint8)
        turned = turned_round(np.asfortranarray(bits))
        assert set(digraph(turned).edges) == set(digraph(bits).reverse().edges)
        assert np.bitwise_count(turned).sum() == len(digraph(bits).edges)
