"""What a printed puzzle shows, measured in cells. `figure` turns that into marks on a page."""

from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Array, Bits
from engine.grid import DIAGONALS, DX, DY, Cell, Grid
from engine.links import inner_bits, number_of, turned_round
from engine.puzzles.outline import Opening, Rectangle, opening_at, outline_of
from engine.puzzles.settings import Settings

WORDS = {"S": "Start", "T": "Finish"}


@dataclass(frozen=True)
class Design:
    grid: Grid  # as the reader sees it: a passage with no arrowhead goes both ways
    outside: Array  # a mask of the cells to leave blank
    lines: bool
    openings: dict[str, Opening] = field(default_factory=dict)  # by the end's letter
    thickness: float = Settings.thickness
    colour: str = Settings.colour

    @property
    def ends(self) -> dict[str, Cell]:
        return _ends(self.grid)

    @property
    def extent(self) -> Rectangle:
        """The grid with its labels."""
        boxes = [(0, 0, self.grid.width, self.grid.height)]
        lefts, tops, rights, bottoms = zip(*boxes, *filter(None, map(self.label, WORDS)), strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    @property
    def size(self) -> tuple[float, float]:
        left, top, right, bottom = self.extent
        return right - left, bottom - top

    def label(self, letter: str) -> Rectangle | None:
        return self.openings[letter].label if letter in self.openings else None

    def name(self, letter: str) -> str:
        """What an end is marked with."""
        return WORDS[letter] if self.label(letter) else letter

    def rules(self) -> str:
        way = "along the lines" if self.lines else "without crossing a wall"
        arrows = ", and never against an arrow" if one_way(self.grid.bits).any() else ""
        return f"Go from {self.name('S')} to {self.name('T')} {way}{arrows}."


def design_of(grid: Grid, settings: Settings) -> Design:
    """It has lines if the settings ask for them, or if the grid has diagonals."""
    bits, lines, outline = inner_bits(grid.bits), settings.lines or needs_lines(grid), outline_of(grid)
    if settings.fewer_arrows:
        bits = _without_idle_arrowheads(bits, grid.source, grid.target)
    outside, openings, taken = outline.outside.copy(), {}, None
    for letter, (x, y) in _ends(grid).items() if settings.openings and not lines else ():
        if opening := opening_at((x, y), WORDS[letter], grid, outline, taken):
            openings[letter], taken = opening, opening.label
            for step in range(1, opening.depth + 1):
                outside[y + step * opening.side[1], x + step * opening.side[0]] = True
    seen = Grid(bits, grid.source, grid.target, grid.title)
    return Design(seen, outside, lines, openings, settings.thickness, settings.colour)


def _ends(grid: Grid) -> dict[str, Cell]:
    return {letter: cell for letter, cell in (("S", grid.source), ("T", grid.target)) if cell is not None}


def needs_lines(grid: Grid) -> bool:
    """Walls cannot show a diagonal."""
    return bool((inner_bits(grid.bits) & DIAGONALS).any())


def one_way(bits: Bits) -> Bits:
    """The arrows that have none back."""
    return bits & ~turned_round(bits)


def _without_idle_arrowheads(bits: Bits, source: Cell | None, target: Cell | None) -> Bits:
    """The grid with each arrow made two-way that nobody would be tempted to go against.

    To go against an arrow, a walk must stand on its head, having come there by another way: turning back
    would repeat a cell. The exceptions are s, where a walk starts, and t, which it never leaves.

    Dropping every arrowhead that the solution can do without would leave the solution with none, and so give
    it away. This asks only what can be seen near an arrow, and not what s reaches.
    """
    ways_in = _ways_in(bits, source, target)
    if target is not None:
        ways_in[target[::-1]] = 0
    if source is not None:
        ways_in[source[::-1]] = 0xFF
    # An arrowhead is idle if its cell has no way in, or none but that arrow.
    idle = np.where(ways_in == 0, 0xFF, ways_in * (np.bitwise_count(ways_in) == 1))
    return bits | turned_round(bits) & idle.astype(np.uint8)


def _ways_in(bits: Bits, source: Cell | None, target: Cell | None) -> Array:
    """For each cell, a bit for each neighbour that a walk could come from, if it never turns back.

    A walk cannot come out of a dead end, so dead ends are peeled off, a cell at a time.
    """
    width = bits.shape[1]
    start, finish = (-1 if end is None else number_of(end, width) for end in (source, target))
    ways, exits, pending = bytearray(turned_round(bits).tobytes()), bits.tobytes(), list(range(bits.size))
    while pending:
        cell = pending.pop()
        if cell == start or (cell != finish and ways[cell].bit_count() > 1):
            continue
        unusable = exits[cell] if cell == finish or not ways[cell] else exits[cell] & ways[cell]
        while unusable:
            direction = unusable.bit_length() - 1
            unusable ^= 1 << direction
            head, back = cell + DY[direction] * width + DX[direction], 1 << (direction ^ 4)
            if ways[head] & back:
                ways[head] ^= back
                pending.append(head)
    return np.frombuffer(ways, np.uint8).reshape(bits.shape)
