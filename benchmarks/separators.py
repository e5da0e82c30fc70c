"""`separator_vertices` against 8 × N^(1/3), beside straight cuts as a control.

python -m benchmarks.separators [--sides 512 1024 2048 4096 8192] [--families ...]
python -m benchmarks.separators --hunt 60 [--sides 1024] [--seed 0]      search for worse lanes

The counts are `strict`'s. `gadget` takes them, given the same leaves, since it is quicker.
"""

import argparse
import math
import random
from functools import partial

from benchmarks.grids import FAMILIES, family, growth_exponent, print_heading, print_row
from engine import Monitor
from engine.blocks import partition
from engine.generators import generate
from engine.grid import read_only
from engine.meter import Meter
from engine.query import answer
from engine.solvers import strict
from engine.solvers.gadget import Pipeline

# `openings` is the number of leaks along one block's side, so that a recipe stays as hard at every size.
RECIPES = {
    "hilbert, order 5": {"kind": "hilbert", "seed": 1, "order": 5},
    "hilbert, leaks 0.002": {"kind": "hilbert", "seed": 1, "leaks": 0.002},
    "hunted": {"kind": "hilbert", "seed": 265, "openings": 1.26, "order": 2},
}
CONTROL = "straight cuts, rings"


def from_recipe(side, kind, seed, openings=0, leaks=0, **options):
    return generate(kind, side, side, seed, leaks=min(leaks + openings / side ** (2 / 3), 1), **options)


def counted(grid):
    limits = strict.default_limits(partition(grid.bits, None, Meter()), grid.bits.size, False)
    pipeline = Pipeline(None, Meter(), limits.leaf_weight)
    return pipeline.build(read_only(grid.bits), Monitor())[2].separator_vertices


def vertices_of(name, side):
    if name == CONTROL:
        search = partial(strict.search, only_lines=True)
        result = answer(search, family("rings", side), (0, 0), (0, 0), None, False, None, Meter())
        return result.stats["separator_vertices"]
    return counted(from_recipe(side, **RECIPES[name]) if name in RECIPES else family(name, side))


def report(names, sides):
    print_heading("Separator vertices on one branch, by side", "Grid", *sides, "most ÷ N^(1/3)", "exponent")
    cells = [side * side for side in sides]
    for name in names:
        counts = [vertices_of(name, side) for side in sides]
        exponent = growth_exponent(cells, counts) if len(sides) > 1 and all(counts) else None
        print_row(
            name, *counts, max(count / math.cbrt(n) for count, n in zip(counts, cells, strict=True)), exponent
        )


def random_recipe(chance):
    # With more openings the lanes merge, and the grid is just an open one.
    common = {"seed": chance.randrange(1000), "openings": round(chance.uniform(0, 1.5) ** 2, 2)}
    if chance.random() < 0.5:
        return {"kind": "hilbert", **common, "order": chance.randint(1, 5)}
    return {"kind": "contours", **common, "rooms": chance.randint(2, 24), "walls": round(chance.random(), 2)}


def hunt(tries, side, seed):
    """The first half are drawn afresh. Each of the rest is the worst so far, with one setting drawn again."""
    chance, worst, most = random.Random(seed), None, -1
    for turn in range(tries):
        recipe = random_recipe(chance)
        if 2 * turn >= tries and worst:
            setting = chance.choice(sorted(recipe.keys() & worst.keys() - {"kind"}))
            recipe = worst | {setting: recipe[setting]}
        if (count := counted(from_recipe(side, **recipe))) > most:
            worst, most = recipe, count
            print(f"try {turn}: {count / side ** (2 / 3):.2f} × N^(1/3) for {recipe}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sides", type=int, nargs="+", default=[512, 1024, 2048, 4096, 8192])
    parser.add_argument("--families", nargs="+", default=[*FAMILIES, *RECIPES, CONTROL])
    parser.add_argument("--hunt", type=int, metavar="TRIES", help="at the first of the sides")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.hunt:
        hunt(arguments.hunt, arguments.sides[0], arguments.seed)
    else:
        report(arguments.families, arguments.sides)


if __name__ == "__main__":
    main()
