"""Cases as rows of `#` and `.`, which cannot show every grid or every question."""

import numpy as np

from engine.arrays import Array
from engine.cases.case import Case
from engine.errors import GridError
from engine.floor import floor_of, linked
from engine.formats.bands import first_cell
from engine.formats.reading import located
from engine.grid import DIAGONALS, DX, DY, Grid
from engine.links import inner_bits, side_links
from engine.wording import counted


def floor_of_rows(grid: Grid) -> Array:
    """The cells to write as floor. Raises GridError if rows would show other arrows than the grid has."""
    bits, floor = inner_bits(grid.bits), linked(grid.bits)
    if (wrong := bits ^ side_links(floor)).any():
        x, y = first_cell(wrong != 0)
        direction = int(wrong[y, x]).bit_length() - 1
        step = f"from {x},{y} to {x + DX[direction]},{y + DY[direction]}"
        what = f"the diagonal arrow {step}" if 1 << direction & DIAGONALS else f"that no arrow leads {step}"
        raise GridError(f"rows of # and . cannot show {what}; choose another form")
    # Floor without arrows has to be a wall wherever it touches other floor.
    with_bare = floor_of(grid)
    shown: Array = floor | (with_bare & (side_links(with_bare) == 0))
    return shown


def as_rows(case: Case) -> str:
    with located(case.name):
        floor = floor_of_rows(case.grid)
        if reason := _why_not(case):
            raise GridError(f"rows of # and . cannot show {reason}; choose another form")
    height, width = floor.shape
    signs = np.full((height, width + 1), ord("\n"), np.uint8)
    signs[:, :-1] = np.where(floor, ord("."), ord("#"))
    for (x, y), sign in ((case.source, "S"), (case.target, "T")):
        signs[y, x] = ord(sign)
        if not case.bits[y, x]:  # so that an end on a wall joins no floor that has no arrows
            for near_x, near_y in _neighbours(case, x, y):
                signs[near_y, near_x] = ord("#")
    return f"{height} {width}\n{signs.tobytes().decode()}"


def fit_for_rows(cases: list[Case]) -> tuple[list[Case], list[str]]:
    """The cases whose ends rows can show, and a note on the others. An unfit grid is refused."""
    for case in {id(case.bits): case for case in reversed(cases)}.values():
        with located(case.name):
            floor_of_rows(case.grid)
    unfit = [case for case in cases if _why_not(case)]
    if not unfit:
        return cases, []
    fact = f"rows of # and . cannot show {_why_not(unfit[0])}"
    if len(unfit) == len(cases):
        raise GridError(f"{unfit[0].name}: {fact}; choose another form")
    note = f"Left out {counted(len(unfit), 'case')}, such as {unfit[0].name}: {fact}."
    return [case for case in cases if not _why_not(case)], [note]


def _why_not(case: Case) -> str:
    """What rows cannot show about the ends, if anything."""
    if case.source == case.target:
        return "s and t in one cell"
    for name, (x, y), other in (("s", case.source, case.target), ("t", case.target, case.source)):
        near = _neighbours(case, x, y)
        if not linked(case.bits, (x, y, x, y)) and any(
            cell == other or linked(case.bits, cell * 2) for cell in near
        ):
            return f"{name} on the wall at {x},{y}, beside floor"
    return ""


def _neighbours(case: Case, x: int, y: int) -> list[tuple[int, int]]:
    height, width = case.bits.shape
    near = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]
    return [(near_x, near_y) for near_x, near_y in near if 0 <= near_x < width and 0 <= near_y < height]
