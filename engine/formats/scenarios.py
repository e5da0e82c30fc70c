"""`.scen`: Moving AI's lists of questions about a map."""

import re
from pathlib import Path
from typing import NamedTuple

from engine.errors import GridError
from engine.formats.header import PADDING, written
from engine.formats.limits import MAX_TITLE_LINES
from engine.formats.quoting import quoted
from engine.formats.reading import FilePath, located, opened
from engine.formats.text import Line, Lines, Text
from engine.grid import Cell, Grid
from engine.runtime.monitor import Monitor
from engine.wording import counted

_FIELDS = "bucket, map, width, height, start x, start y, goal x, goal y and length"
_VERSION = re.compile(r"[\s\"]*version\W+(\S+?)\W*", re.IGNORECASE)


class Scenario(NamedTuple):
    line: int
    source: Cell
    target: Cell
    map_name: str  # without its folder
    size: tuple[int, int]  # the width and height in which the ends are given
    has_path: bool  # so its length says; some files give 0 or -1 where there is none


def read_scenarios(path: FilePath, monitor: Monitor | None = None) -> list[Scenario]:
    """The file's questions as they are written. `fit_to_map` makes them a grid's."""
    with opened(path) as file:
        lines = Text.of_file(file, monitor or Monitor()).lines()
        scenarios = []
        for line in written(_after_version(lines)):
            with located(f"line {line.number}"):
                scenarios.append(_scenario(line))
        return scenarios


def fit_to_map(scenarios: list[Scenario], grid: Grid, map_path: FilePath) -> tuple[list[Scenario], list[str]]:
    """The scenarios that are about this map, with their ends in its cells, and notes on what that took.

    The format scales a map to the size that a scenario names, by taking for each new cell the old one under
    its top left corner. Each end is moved to that old cell, so the map itself stays as it is.
    """
    name, size, notes = Path(map_path).name, (grid.width, grid.height), []
    own = [one for one in scenarios if one.map_name == name] or scenarios
    if others := len(scenarios) - len(own):
        notes.append(f"Left out {counted(others, 'scenario')} about other maps than {name}.")
    elif len(names := {one.map_name for one in own}) > 1:
        notes.append(f"The scenarios name {len(names):,} maps, but all were asked of {name}.")
    if scaled := [one for one in own if one.size != size]:
        first = scaled[0]
        notes.append(
            f"Scaled {counted(len(scaled), 'scenario')} from {quoted(first.map_name)} at "
            f"{first.size[0]}x{first.size[1]} to {name}, which is {grid.width}x{grid.height}."
        )
        if any(one.size[0] < grid.width or one.size[1] < grid.height for one in scaled):
            notes.append("A map that is shrunk instead loses thin walls and gaps, so its answers may differ.")
    return [one if one.size == size else _scaled(one, size) for one in own], notes


def _scaled(one: Scenario, size: tuple[int, int]) -> Scenario:
    source, target = (
        (x * size[0] // one.size[0], y * size[1] // one.size[1]) for x, y in (one.source, one.target)
    )
    return one._replace(source=source, target=target, size=size)


def _after_version(lines: Lines) -> Lines:
    for index, line in enumerate(lines[:MAX_TITLE_LINES]):
        if version := _VERSION.fullmatch(line.text[:100]):
            if not re.fullmatch(r"1([.,]0*)?", version[1]):
                raise GridError(f"line {line.number}: only version 1 is known, not {quoted(version[1])}")
            return lines[index + 1 :]
    return lines


def _scenario(line: Line) -> Scenario:
    # Counted from the right, since the map's name may have spaces in it.
    text = line.text.strip(PADDING)
    fields = re.split(r"[\s;\"]+", text)
    if len(fields) < 9:
        fields = text.replace('"', "").split(",")
    numbers = [field.strip() for field in fields[-7:-1]]
    if len(fields) < 9 or not all(re.fullmatch("-?[0-9]{1,18}", number) for number in numbers):
        raise GridError(f"a scenario has {_FIELDS}, but this line is {quoted(line.text.strip())}")
    width, height, *ends = map(int, numbers)
    source, target = (ends[0], ends[1]), (ends[2], ends[3])
    for role, (x, y) in (("start", source), ("goal", target)):
        if not (0 <= x < width and 0 <= y < height):
            raise GridError(f"the {role} {x},{y} is outside the {width}x{height} map that this line names")
    name = re.split(r"[/\\]", " ".join(fields[1:-7]))[-1].strip()
    has_path = source == target or re.match(r"[0.,]*[1-9]", fields[-1].strip()) is not None
    return Scenario(line.number, source, target, name, (width, height), has_path)
