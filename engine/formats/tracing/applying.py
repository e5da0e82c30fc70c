"""Tracing as a step in reading a picture: what the user has said, which cells to take, and the notes."""

from functools import partial

import numpy as np
from scipy import ndimage

from engine.arrays import Array
from engine.formats.containers.shades import BETWEEN, BLACK, COLOURS, WHITE, Picture
from engine.formats.meanings.ends import border_gaps
from engine.formats.meanings.pixels import KEEP_EVERY_PIXEL, Cells, cells_of, every_pixel, is_framed
from engine.formats.meanings.roles import open_cells
from engine.formats.reading import Reading
from engine.formats.symbols import FLOOR, WALL
from engine.formats.table import Axes, Axis, spread_over_pixels
from engine.formats.tracing import search
from engine.formats.tracing.outline import EIGHT_WAYS
from engine.formats.tracing.search import Asked, Traced, nearest
from engine.grid import Cell
from engine.notes import Advice, Setting
from engine.wording import counted

_OTHER_THRESHOLD = Advice(Setting("threshold"), " sets how strong a wall's ink must be")


def traced(
    table: Picture, plain: Cells, given: dict[str, int], marks: list[Cell], reading: Reading
) -> tuple[Cells, Traced | None]:
    """The cells of the maze that tracing finds, and that maze. Without one, the plain cells stand.

    `given` has the symbols' roles if the user has named any, and `marks` the pixels that are marked as ends.
    """
    asked = Asked(
        has_light_walls=given.get(WHITE) == WALL and given.get(BLACK) != WALL if given else None,
        threshold=reading.options.threshold,
        is_crisp=table.is_crisp,
        marks=marks if len(marks) == 2 else [],
        corrected=partial(_with_given_roles, table, given),
    )
    found = None if reading.options.cell_size else search.traced(table.pixels, asked, reading.monitor)
    if found is None and asked.threshold:
        reading.layout.threshold = asked.threshold
        if not reading.options.cell_size:
            reading.doubt("No maze's outline was found, so nothing was closed off", _OTHER_THRESHOLD)
        return cells_of(~search.plain_ink(table.pixels, asked), reading), None
    if found is None:
        if not asked.is_crisp and table.counts.keys() & set(table.aliases[BETWEEN]):
            why = "no maze's outline was found, so each pixel is wall or floor by its shade"
            reading.doubt(f"The reading is unsure: {why}", _OTHER_THRESHOLD)
        return plain, None
    if found.has_light_walls and not given:
        advice = Advice(Setting("wall", BLACK), " turns that round")
        reading.doubt("The light lines were taken to be the walls", advice)
    if found.unsure:
        reading.doubt(f"The reading is unsure: {found.unsure}", _OTHER_THRESHOLD)
    if not asked.threshold and _is_as_good(table, plain, found, asked):
        return plain, found
    reading.layout.threshold = found.threshold
    reading.doubt("A maze was found in the picture, and all outside it was closed off", KEEP_EVERY_PIXEL)
    if not found.ends and not marks:
        reading.note(f"Its outline has {counted(len(found.maze.gaps), 'gap')}, so its ends are not known")
    return _holding(found, plain, reading), found


def _is_as_good(table: Picture, plain: Cells, found: Traced, asked: Asked) -> bool:
    """Whether the plain cells already show the maze that was traced."""
    gaps = len(found.maze.gaps)
    has_solid_walls = asked.is_crisp or found.ink[found.maze.inside].mean() > 0.4
    if has_solid_walls and gaps < 2:  # no path can leave it and come back, or leak through a wall
        return bool((found.ink != open_cells(table, table.roles))[found.maze.inside].mean() > 0.95)
    return (
        is_framed(plain.is_open)
        and len(border_gaps(plain.is_open)) == gaps
        and _ends_on(plain.is_open, plain.axes, found, []) is not None
    )


def _holding(found: Traced, plain: Cells, reading: Reading) -> Cells:
    """The maze on the plain cells, whose coordinates then stay, or on finer ones if those cannot hold it."""
    for choice in (plain, cells_of(~found.ink, reading)):
        is_open = _at_middles(found.floor, choice.axes)
        if (ends := _ends_on(is_open, choice.axes, found, border_gaps(choice.is_open))) is not None:
            return choice._replace(is_open=is_open, ends=ends)
    return every_pixel(found.floor)._replace(ends=found.ends)


def roles_as_traced(table: Picture, roles: dict[str, int], found: Traced) -> dict[str, int]:
    """The symbols' roles, now that tracing may have found the walls to be light, or coloured."""
    roles = dict(roles)
    if found.has_light_walls and roles.get(WHITE) != WALL:
        roles |= {symbol: _usual_role(table, symbol, True) for symbol in roles if symbol not in COLOURS}
    for colour in roles.keys() & set(COLOURS):
        if roles[colour] == FLOOR and found.ink[table.mask(colour)].mean() > 0.5:
            roles[colour] = WALL
    return roles


def _usual_role(table: Picture, symbol: str, has_light_walls: bool) -> int:
    is_wall = symbol not in COLOURS and (table.roles[symbol] == WALL) != has_light_walls
    return WALL if is_wall else FLOOR


def _with_given_roles(table: Picture, given: dict[str, int], ink: Array, has_light_walls: bool) -> Array:
    """The ink, except where the user has given a symbol another role than its usual one."""
    for symbol, role in given.items():
        if (role == WALL) != (_usual_role(table, symbol, has_light_walls) == WALL):
            ink[table.mask(symbol)] = role == WALL
    return ink


def _ends_on(is_open: Array, axes: Axes, found: Traced, hints: list[Cell]) -> list[Cell] | None:
    """The cells of the maze's ends, or None if these cells would join or part what the maze does not.

    A hint is a cell that is kept as an end if it lies close to one.
    """
    regions = ndimage.label(found.floor)[0]
    region_of = _at_middles(regions, axes) * is_open
    walls_of = _at_middles(_wall_pieces(found.floor), axes)
    needed = np.unique(regions[::2, ::2][found.floor[::2, ::2]])
    if not (
        _match(region_of, ndimage.label(is_open)[0])
        and _match(walls_of, _wall_pieces(is_open))
        and np.isin(needed, region_of).all()
        and not _loses_walls(is_open, axes, found)
    ):
        return None
    rows, columns = axes
    ends = []
    for x, y in found.ends:
        is_own = region_of == regions[y, x]
        near = [
            (column, row)
            for column, row in hints
            if is_own[row, column]
            and np.hypot(_middles(columns)[column] - x, _middles(rows)[row] - y) <= found.maze.corridor
        ]
        ends.append(
            near[0] if near else nearest(is_own, (columns.cell_at(x), rows.cell_at(y)), found.maze.corridor)
        )
    return [end for end in ends if end] if all(ends) else None


def _wall_pieces(is_open: Array) -> Array:
    """A label for each piece of wall. Those at the border are one, as they are once the outside is closed."""
    pieces: Array = ndimage.label(np.pad(~is_open, 1, constant_values=True), EIGHT_WAYS)[0][1:-1, 1:-1]
    return pieces


def _middles(axis: Axis) -> Array:
    middles: Array = (axis.starts + axis.stops - 1) // 2
    return middles


def _at_middles(pixels: Array, axes: Axes) -> Array:
    return pixels.take(_middles(axes[0]), axis=0).take(_middles(axes[1]), axis=1)


def _match(ours: Array, theirs: Array) -> bool:
    """Whether two labellings part the cells that both of them label in the same way."""
    both = (ours > 0) & (theirs > 0)
    ours, theirs = ours[both], theirs[both]
    for one, other in ((ours, theirs), (theirs, ours)):
        partner = np.zeros(one.max(initial=0) + 1, other.dtype)
        partner[one] = other
        if (partner[one] != other).any():
            return False
    return True


def _loses_walls(is_open: Array, axes: Axes, found: Traced) -> bool:
    """Whether a wall runs through the open cells, further in than a blurred edge would."""
    rows, columns = axes
    shown = spread_over_pixels(is_open, axes)
    walls = found.maze.walls[rows.starts[0] : rows.stops[-1], columns.starts[0] : columns.stops[-1]]
    return bool(
        (ndimage.minimum_filter(shown, max(found.maze.corridor // 3 | 1, 3), mode="constant") & walls).any()
    )
