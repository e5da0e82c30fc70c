"""Seeded grids. The same kind, size, seed and options give the same grid, in every version.

To add a kind, write `build(width, height, seed, monitor, **options) -> Grid` and give it a line in `KINDS`.
Importing this package does not load numba.
"""

from importlib import import_module
from numbers import Integral, Real
from typing import Any, NamedTuple

from engine.errors import GridError
from engine.grid import Grid, clear_border
from engine.runtime.monitor import Monitor

__all__ = ["KINDS", "MAX_CELLS", "MAX_SEED", "Kind", "Option", "generate", "warm_up"]

MAX_CELLS = 1 << 28
MAX_SEED = (1 << 63) - 1


class Option(NamedTuple):
    """A keyword of `generate`, from which a flag or a field is made. Both its limits are allowed."""

    name: str
    summary: str
    type: type  # bool, int or float
    default: bool | int | float
    minimum: int = 0
    maximum: int = 1

    def checked(self, value: Any) -> Any:
        """`value` as this option's type, or a GridError."""
        is_number = isinstance(value, Real if self.type is float else Integral)
        if is_number and self.minimum <= value <= self.maximum:
            return self.type(value)
        if self.type is bool:
            raise GridError(f"{self.name} must be true or false, not {value!r}")
        number = "a number" if self.type is float else "a whole number"
        raise GridError(
            f"{self.name} must be {number} from {self.minimum} to {self.maximum:,}, not {value!r}"
        )


class Kind(NamedTuple):
    """A kind of grid that `generate` makes: a one-line `summary`, and the `options` that it takes."""

    summary: str
    builder: str  # module:function, inside this package
    options: tuple[Option, ...] = ()
    seeded: bool = True  # False if every seed gives the same grid


_WINDING = Option("winding", "How long corridors run before they branch", float, 1.0, 0, 1)
DIFFICULTY = Option("difficulty", "From 1, the easiest, to 5", int, 3, 1, 5)
ONE_WAY = Option("one_way", "One-way passages, with traps that have no way back", bool, False)
_OPENINGS = (
    Option("doors", "One door between neighbouring lanes, so that all are joined", bool, True),
    Option("leaks", "The chance of a further opening at each place", float, 0.0, 0, 1),
)

KINDS = {
    "open": Kind("Every side arrow, both ways", "patterns:open_grid", seeded=False),
    "random": Kind(
        "Each arrow present by chance",
        "scattered:random_arrows",
        (
            Option("density", "The chance of each side arrow", float, 0.6, 0, 1),
            Option("diagonals", "The chance of each diagonal arrow", float, 0.0, 0, 1),
        ),
    ),
    "maze": Kind(
        "A perfect maze: two-way, with one route between any two cells", "mazes:perfect", (_WINDING,)
    ),
    "braided": Kind(
        "A two-way maze with loops",
        "mazes:braided",
        (_WINDING, Option("loops", "The share of dead ends that are opened", float, 0.5, 0, 1)),
    ),
    "streets": Kind(
        "Rows and columns as one-way streets",
        "scattered:streets",
        (Option("closed", "The share of street segments that are closed", float, 0.15, 0, 1),),
    ),
    "spiral": Kind("One one-way path from a corner to the centre", "patterns:spiral", seeded=False),
    "serpentine": Kind("One one-way path, to and fro along the rows", "patterns:serpentine", seeded=False),
    "rings": Kind(
        "Concentric one-way rings that turn in opposite senses",
        "patterns:rings",
        (Option("gates", "Arrows from each ring to the next one in", int, 1, 0, 100),),
    ),
    "lanes": Kind(
        "Patches of parallel one-way lanes between two-way roads",
        "patterns:lanes",
        (Option("patches", "Patches along the longer side", int, 5, 1, 1000),),
    ),
    "hilbert": Kind(
        "Nested two-way lanes along a Hilbert corridor",
        "contours:hilbert",
        (Option("order", "The corridor runs through 4^order rooms", int, 3, 1, 8), *_OPENINGS),
    ),
    "peaks": Kind("Four systems of two-way rings inside a moat of common rings", "contours:peaks", _OPENINGS),
    "contours": Kind(
        "Nested two-way lanes around random walls",
        "contours:contours",
        (
            Option("rooms", "Rooms along each side", int, 8, 1, 256),
            Option("walls", "The chance of each wall between two rooms", float, 0.4, 0, 1),
            *_OPENINGS,
        ),
    ),
    "puzzle": Kind(
        "A one-way maze with traps in both directions",
        "one_way:puzzle",
        (DIFFICULTY, Option("unique", "Exactly one solution, verified", bool, True)),
    ),
    "graded": Kind(
        "A maze with one solution, from plain and direct to long and twisting",
        "filling:graded",
        (DIFFICULTY, ONE_WAY),
    ),
}

_WIDTH, _HEIGHT = (Option(name, "", int, 1, 1, MAX_CELLS) for name in ("width", "height"))
SEED = Option("seed", "The same seed gives the same grid", int, 0, 0, MAX_SEED)


def generate(
    kind: str, width: int, height: int, seed: int = 0, *, monitor: Monitor | None = None, **options: Any
) -> Grid:
    """Make a grid of `width` × `height` cells. The same arguments always give the same grid.

    `kind` is a key of `KINDS`, which also lists the `options` of each kind. The grid has a title, a source
    and a target far apart, and no arrow off its border. A bad argument raises GridError.

    >>> generate("random", 100, 60, seed=3, density=0.55).title
    'Random 100×60, seed 3, density 0.55'
    """
    if kind not in KINDS:
        raise GridError(f"there is no kind of grid {kind!r}; the kinds are {', '.join(KINDS)}")
    width, height, seed = _WIDTH.checked(width), _HEIGHT.checked(height), SEED.checked(seed)
    if width * height > MAX_CELLS:
        raise GridError(
            f"a {width}x{height} grid has more than the {MAX_CELLS:,} cells that can be generated"
        )
    module, function = KINDS[kind].builder.split(":")
    build = getattr(import_module(f"{__name__}.{module}"), function)
    options = _with_defaults(kind, options)
    grid: Grid = build(width, height, seed, monitor or Monitor(), **options)
    clear_border(grid.bits)
    grid.title = ", ".join([f"{kind.capitalize()} {width}×{height}", *_recipe(KINDS[kind], seed, options)])
    return grid


def warm_up() -> None:
    """Compile every generator's kernels, or load them from the cache."""
    for kind in KINDS:
        generate(kind, 4, 4)
    generate("graded", 9, 9, one_way=True)


def _recipe(kind: Kind, seed: int, options: dict[str, Any]) -> list[str]:
    """Phrases for the title: the seed, and each option that is not at its default."""
    changed = [option.name for option in kind.options if options[option.name] != option.default]
    return [f"seed {seed}"] * kind.seeded + [
        f"{name.replace('_', '-')} {options[name]}".lower() for name in changed
    ]


def _with_defaults(kind: str, given: dict[str, Any]) -> dict[str, Any]:
    known = {option.name: option for option in KINDS[kind].options}
    for name in given:
        if name not in known:
            offered = f"its options are {', '.join(known)}" if known else "it has none"
            raise GridError(f"the kind {kind!r} has no option {name!r}; {offered}")
    return {name: option.checked(given.get(name, option.default)) for name, option in known.items()}
