"""Tables in which each number is the sum of a cell's walls.

With the bits in the right order, neighbours agree about the wall between them, and the border is closed.
"""

from functools import reduce
from itertools import permutations
from operator import or_
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.formats.meanings.ends import open_sides, place_ends_at_gaps
from engine.formats.meanings.roles import arrows_of
from engine.formats.reading import AmbiguousInput, Reading, UnknownSymbols
from engine.formats.table import Table
from engine.formats.wall_bits import WallBits, number_in, wall_bits_named
from engine.grid import E, Grid, N, S, W
from engine.links import inner_bits, turned_round
from engine.notes import Advice, Setting
from engine.wording import counted

_ORDERS = [WallBits(bits, are_open) for are_open in (False, True) for bits in permutations((1, 2, 4, 8))]
_FEWEST_VALUES = 4  # with fewer, they are more likely the labels of a maze
_SAMPLE_SIDE = 128


class _Evidence(NamedTuple):
    one_sided: int  # walls that only one of two neighbours has
    gaps: int  # in the border
    agreed: int  # the walls or the passages that both neighbours have, whichever are fewer

    def __str__(self) -> str:
        return f"{counted(self.one_sided, 'one-sided wall')} and {counted(self.gaps, 'gap')} in the border"


def fitting_orders(table: Table) -> list[WallBits]:
    """The orders that the evidence bears out best, which are none unless the table is one of walls."""
    numbers = set(map(number_in, table.counts)) if len(table.counts) <= 22 else set()
    if len(numbers) < _FEWEST_VALUES or not numbers <= set(range(16)) or min(table.codes.shape) < 2:
        return []
    if table.kind == "raster" or table.codes.size < 6 or reduce(or_, filter(None, numbers)) != 15:
        return []
    most_gaps = max(2, sum(table.codes.shape) // 4) if table.codes.size > 8 else 0  # few agree by chance
    fitting = {}
    for order in _ORDERS:
        found = _evidence(table, order)
        if found.agreed and 10 * found.one_sided <= found.agreed and found.gaps <= most_gaps:
            fitting[order] = found[:2]
    return [order for order, faults in fitting.items() if faults == min(fitting.values())]


def order_of(table: Table, reading: Reading) -> WallBits | None:
    """The order that the user gave, or else the one that fits, with a note. A tie is asked about."""
    options = reading.options
    if options.wall_bits:
        given = wall_bits_named(reading.obey("wall_bits"))
        if (fitting := fitting_orders(table)) and _evidence(table, given) > _evidence(table, fitting[0]):
            better = Setting("wall_bits", str(fitting[0]))
            reading.doubt(
                f"These bits leave {_evidence(table, given)}, where ",
                better,
                f" leaves {_evidence(table, fitting[0])}.",
            )
        return given
    if options.legend is not None or reading.obeyed & {"wall", "floor", "coding"}:
        return None
    if not (fitting := fitting_orders(table)):
        return None
    if table.is_mapped:  # as we save a grid, which must open as it was saved
        advice = Advice(Setting("wall_bits", str(fitting[0])), " reads them so")
        reading.doubt("The array was read as sums of arrows, but its numbers also fit sums of walls", advice)
        return None
    if len(fitting) > 1:
        choices = [(str(order), order.label()) for order in fitting[:4]]
        raise AmbiguousInput("The numbers are sums of walls. Which bit is which side?", "wall_bits", choices)
    sample = "in a sample, " * (max(table.codes.shape) > _SAMPLE_SIDE)
    reading.doubt(
        f"Each number was read as a sum of {'passages' if fitting[0].are_open else 'walls'}, "
        f"{WallBits(fitting[0].bits)}: {sample}that leaves {_evidence(table, fitting[0])}",
        Advice(Setting("wall_bits"), " gives another order"),
    )
    return fitting[0]


def grid_of(table: Table, order: WallBits, reading: Reading) -> Grid:
    if strays := [symbol for symbol in table.counts if number_in(symbol) is None]:
        raise UnknownSymbols(f"{table.first_quoted(strays)} is not a sum of walls")
    if larger := [symbol for symbol in table.counts if (number_in(symbol) or 0) & ~sum(order.bits)]:
        reading.doubt(
            f"These numbers have bits that are no walls, and were not read: {table.listed(larger)}."
        )
    reading.layout.roles = roles = _roles(table, order)
    reading.wall_bits, reading.meaning = str(order), "walls"
    reading.symbols = []  # no one of them can be given another role
    ways = arrows_of(table, roles)
    grid = joined_both_ways(ways, reading)
    grid.source, grid.target = table.ends
    place_ends_at_gaps(grid, list(set(open_sides(ways))), reading)
    return grid


def joined_both_ways(ways: Array, reading: Reading) -> Grid:
    """The maze that has a passage wherever both neighbours have a way out to the other."""
    reading.monitor.begin("Joining cells")
    bits = inner_bits(ways)
    back = turned_round(bits)
    one_sided = int(np.bitwise_count(bits & ~back).sum())
    bits &= back
    if one_sided:
        reading.note(f"{counted(one_sided, 'wall')} listed on one side only became whole.")
    return Grid(bits, walls=np.zeros(bits.shape, bool))


def _roles(table: Table, order: WallBits) -> dict[str, int]:
    return {symbol: order.ways_out(number_in(symbol) or 0) for symbol in table.counts}


def _evidence(table: Table, order: WallBits) -> _Evidence:
    """Neighbours are compared in the top left corner of a large table, and the border all round."""
    ways_of, codes = table.lookup(_roles(table, order)), table.codes
    ways = ways_of.take(codes[:_SAMPLE_SIDE, :_SAMPLE_SIDE])
    forth = np.append(ways[:, :-1] & E, ways[:-1] & S) != 0
    back = np.append(ways[:, 1:] & W, ways[1:] & N) != 0
    step = 1 + max(codes.shape) // (8 * _SAMPLE_SIDE) if table.is_mapped else 1  # a mapped file may be vast
    sides = ((codes[0], N), (codes[:, -1], E), (codes[-1], S), (codes[:, 0], W))
    gaps = step * sum(int(np.count_nonzero(ways_of.take(cells[::step]) & way)) for cells, way in sides)
    return _Evidence(int((forth != back).sum()), gaps, int(min((forth & back).sum(), (~forth & ~back).sum())))
