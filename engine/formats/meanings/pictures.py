"""Pictures of mazes: which shades are walls, where the cells are, and the ends."""

import numpy as np

from engine.errors import GridError
from engine.formats.bands import two_way_bits
from engine.formats.containers.shades import BETWEEN, BLACK, BLENDS, COLOURS, WHITE, Picture
from engine.formats.limits import MAX_TRACED_PIXELS
from engine.formats.meanings.ends import border_gaps, is_start, place_ends_at_gaps
from engine.formats.meanings.naming import Naming, naming_of
from engine.formats.meanings.pixels import Cells, cells_of, is_framed, sampled
from engine.formats.meanings.roles import open_cells, report_symbols
from engine.formats.reading import AmbiguousInput, Reading, UnknownSymbols
from engine.formats.symbols import FLOOR, MARKS, WALL
from engine.formats.table import Table
from engine.grid import Cell, Grid
from engine.notes import Advice, Note, Setting

_MOST_BETWEEN = 0.3  # the share of mid-grey pixels above which a picture is not black and white
_ONLY_WHITE_IS_FLOOR, _ONLY_BLACK_IS_WALL = Setting("floor", WHITE), Setting("wall", BLACK)
_LEAST_TRACED_SIDE = 7


def grid_of(table: Table, reading: Reading) -> Grid:
    """The grid of a picture. Each shade is wall or floor, unless that would spoil a maze that is traced."""
    assert isinstance(table, Picture)
    report_symbols(table, table.roles, reading)
    naming = naming_of(table, reading)
    roles = _roles(table, naming)
    report_symbols(table, roles, reading)
    marks = {symbol: _middle(table, symbol) for symbol in table.counts if roles[symbol] & MARKS}
    is_open = open_cells(table, roles)
    # Bold marks count here, so that a cell's coordinates do not depend on whether they are walls.
    cells = cells_of(is_open if table.bold_marks is None else is_open & ~table.bold_marks, reading)
    cells, found = cells._replace(is_open=sampled(is_open, cells.axes)), None
    if _needs_tracing(table, cells, reading):
        from engine.formats.tracing import applying  # loads SciPy

        cells, found = applying.traced(table, cells, roles if naming else {}, [*marks.values()], reading)
        roles = applying.roles_as_traced(table, roles, found) if found else roles
        report_symbols(table, roles, reading)
    is_dark_maze = found and len(found.maze.gaps) == 2 and found.ink[found.maze.inside].mean() < 0.55
    if not naming and not is_dark_maze:
        _ask_about_white_walls(table)
    if not (naming or found or reading.options.threshold):
        _check_black_and_white(table)
    _doubt_roles(table, roles, naming, reading, of_greys=table.is_crisp or not found)
    reading.notes += cells.notes
    reading.doubts += cells.doubts
    reading.layout.roles, reading.layout.axes = roles, cells.axes
    grid = Grid(two_way_bits(cells.is_open, reading.monitor))
    _place_ends(grid, cells, marks, roles, reading)
    grid.walls, reading.meaning = ~cells.is_open, "walls"
    return grid


def _place_ends(
    grid: Grid, cells: Cells, marks: dict[str, Cell], roles: dict[str, int], reading: Reading
) -> None:
    rows, columns = cells.axes
    places = [(columns.cell_at(x), rows.cell_at(y)) for x, y in marks.values()]
    gaps = border_gaps(cells.is_open)
    if cells.ends is not None and len(marks) == 2:
        places = cells.ends or places
    elif cells.ends is not None:
        gaps = cells.ends
    marked = []
    for symbol, cell in zip(marks, places, strict=True):
        setattr(grid, end := "source" if is_start(roles[symbol]) else "target", cell)
        reading.marked_ends.add(end)
        marked.append(f"the {symbol} mark at {cell[0]},{cell[1]} is the {end}")
    if marked:
        reading.note(" and ".join(sorted(marked)).capitalize() + ".")
    place_ends_at_gaps(grid, gaps, reading)


def _roles(table: Table, naming: Naming) -> dict[str, int]:
    roles = {symbol: table.roles[symbol] for symbol in table.counts}
    if naming.rest is not None:
        roles = {symbol: role if role & MARKS else naming.rest for symbol, role in roles.items()}
    roles |= {symbol: role for symbol, role in naming.roles.items() if symbol in roles}
    if naming.rest == FLOOR:  # a smoothed edge goes with the shade that it is nearer to
        for symbol in roles.keys() & set(BLENDS) - naming.roles.keys():
            roles[symbol] = roles.get(BLACK if table.roles[symbol] == WALL else WHITE, FLOOR)
    return roles


def _doubt_roles(
    table: Table, roles: dict[str, int], naming: Naming, reading: Reading, of_greys: bool
) -> None:
    unnamed = [symbol for symbol in roles if symbol not in naming.roles and naming.rest != WALL]
    if any(symbol in COLOURS and roles[symbol] == FLOOR for symbol in unnamed):
        reading.doubt("Coloured pixels were read as floor", Advice(_ONLY_WHITE_IS_FLOOR, " makes them walls"))
    for role, name, setting in ((FLOOR, "floor", _ONLY_WHITE_IS_FLOOR), (WALL, "wall", _ONLY_BLACK_IS_WALL)):
        if of_greys and (
            shades := [symbol for symbol in unnamed if symbol.isdigit() and roles[symbol] == role]
        ):
            other = "floor" if role == WALL else "wall"
            reading.doubt(
                f"A third shade, grey {table.listed(shades)}, was read as {name}",
                Advice(setting, f" makes it {other}"),
            )


def _needs_tracing(table: Picture, plain: Cells, reading: Reading) -> bool:
    if min(table.codes.shape) < 2:
        return False
    if reading.obey("threshold"):
        return True
    if reading.options.cell_size or min(table.codes.shape) < _LEAST_TRACED_SIDE:
        return False
    if table.is_crisp and is_framed(plain.is_open) and len(border_gaps(plain.is_open)) == 2:
        return False
    if table.codes.size > MAX_TRACED_PIXELS:
        reading.doubt("The picture is too large to look for a maze in it, so nothing was closed off")
        return False
    return True


def _check_black_and_white(table: Table) -> None:
    between = sum(table.counts.get(symbol, 0) for symbol in table.aliases[BETWEEN]) / table.codes.size
    if between > _MOST_BETWEEN:
        raise UnknownSymbols(
            Note(
                f"the picture is not black and white: {between:.0%} of its pixels are in between",
                Advice(_ONLY_WHITE_IS_FLOOR, " or ", _ONLY_BLACK_IS_WALL, " reads it all the same"),
            )
        )


def _ask_about_white_walls(table: Table) -> None:
    is_white = open_cells(table, table.roles)
    corners = is_white[[0, 0, -1, -1], [0, -1, 0, -1]]
    if corners.all() and len(border_gaps(~is_white)) == 2:
        question = "The picture's border is white with two black gaps. Which colour are the walls?"
        raise AmbiguousInput(question, "wall", [("white", "white walls"), ("black", "black walls")])


def _middle(table: Table, symbol: str) -> Cell:
    """The symbol's pixel that is nearest to the middle of them all."""
    if table.counts[symbol] * 2 > table.codes.size:
        raise GridError(f"most of the picture is {symbol}, so that cannot be an end")
    ys, xs = np.nonzero(table.mask(symbol))
    nearest = int(np.argmin(abs(xs - xs.mean()) + abs(ys - ys.mean())))
    return int(xs[nearest]), int(ys[nearest])
