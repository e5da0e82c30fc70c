"""Recipes for nested lanes that are hard to separate, and a seeded search for harder ones.

`openings` is the number of leaks along one block's side, so that a recipe stays as hard at every size.
"""

import random

import numpy as np
from scipy.ndimage import distance_transform_cdt

from engine import Grid
from engine.generators import generate
from engine.grid import E, N, S, W

RECIPES = {
    "hilbert, order 5": {"kind": "hilbert", "seed": 1, "order": 5},
    "hilbert, leaks 0.002": {"kind": "hilbert", "seed": 1, "leaks": 0.002},
    "hunted, two-way": {"kind": "hilbert", "seed": 265, "openings": 1.26, "order": 2},
    "hunted, one-way": {"kind": "one-way", "seed": 66, "openings": 9.52, "rooms": 3},
}


def from_recipe(side, kind, seed, openings=0, leaks=0, **options):
    leaks = min(leaks + openings / side ** (2 / 3), 1)
    if kind == "one-way":
        return one_way_lanes(side, seed, leaks, **options)
    return generate(kind, side, side, seed, leaks=leaks, **options)


def one_way_lanes(side, seed, leaks, rooms):
    """Lanes that circle the walls of a small maze in one direction, and leak only away from the walls."""
    maze, lines = generate("maze", rooms, rooms, seed).bits, np.arange(rooms + 1) * (side - 1) // rooms
    floor = np.ones((side, side), bool)
    floor[0] = floor[:, 0] = False
    for y, x in np.ndindex(maze.shape):
        floor[lines[y] : lines[y + 1] + 1, lines[x + 1]] &= bool(maze[y, x] & E)
        floor[lines[y + 1], lines[x] : lines[x + 1] + 1] &= bool(maze[y, x] & S)
    heights = distance_transform_cdt(floor, "chessboard").astype(np.float32)
    rises_south, rises_east = (slope > 0 for slope in np.gradient(heights))
    bits, chance = np.zeros((side, side), np.uint8), np.random.default_rng(seed)
    for arrow, tails, heads, runs_this_way in (
        (E, np.s_[:, :-1], np.s_[:, 1:], rises_south),
        (W, np.s_[:, 1:], np.s_[:, :-1], ~rises_south),
        (S, np.s_[:-1], np.s_[1:], ~rises_east),
        (N, np.s_[1:], np.s_[:-1], rises_east),
    ):
        rise = heights[heads] - heights[tails]
        leaking = (rise > 0) & (chance.random(rise.shape, np.float32) < leaks)
        bits[tails] |= ((rise == 0) & runs_this_way[tails] | leaking) * np.uint8(arrow)
    return Grid(bits, (0, 0), (side - 1, side - 1))


def random_recipe(chance):
    # With more openings the lanes merge, and the grid is just an open one. One-way lanes take more.
    kind = chance.choice(["hilbert", "contours", "one-way"])
    openings = chance.uniform(0, 4 if kind == "one-way" else 1.5) ** 2
    settings = {
        "hilbert": {"order": chance.randint(1, 5)},
        "contours": {"rooms": chance.randint(2, 24), "walls": round(chance.random(), 2)},
        "one-way": {"rooms": chance.randint(2, 12)},
    }
    return {"kind": kind, "seed": chance.randrange(1000), "openings": round(openings, 2), **settings[kind]}


def hunt(tries, side, seed, count):
    """Yields the try, the count and the recipe of each grid that is the worst so far.

    The first half are drawn afresh. Each of the rest is the worst so far, with one setting drawn again.
    """
    chance, worst, most = random.Random(seed), None, -1
    for turn in range(tries):
        recipe = random_recipe(chance)
        if 2 * turn >= tries and worst:
            while recipe["kind"] != worst["kind"]:
                recipe = random_recipe(chance)
            setting = chance.choice(sorted(recipe.keys() - {"kind"}))
            recipe = worst | {setting: recipe[setting]}
        if (vertices := count(from_recipe(side, **recipe))) > most:
            worst, most = recipe, vertices
            yield turn, vertices, recipe
