"""Mazes whose walls lie between the cells: boxes, underscores, and micromouse's numbers.

An edit that such a maze cannot say is left out here. Reading the result back then names its cells.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import pairwise
from operator import or_

import numpy as np

from engine.arrays import Bits
from engine.formats.meanings.boxes import BARS, DASHES
from engine.formats.meanings.ends import is_start
from engine.formats.reading import ENDS
from engine.formats.rewriting.job import Job
from engine.formats.rewriting.text import Patch
from engine.formats.symbols import ARROWS, MARKS, MEANING_OF
from engine.formats.text import Line, Lines
from engine.grid import SIDES, Cell, E, N, S, W
from engine.wording import counted

Place = tuple[Line, int]  # a character of a drawing: its line, and its index in that line
_BACK = {E: W, S: N}
_DOORS = {E: ">", W: "<", S: "v", N: "^"}
_MOUSE_WALLS = (N, E, S, W)  # in the order of a file's fields, or of its bits


class _Drawing:
    """The characters of a maze, with the changes so far."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._changed: dict[Place, str] = {}

    def __getitem__(self, place: Place) -> str:
        line, index = place
        return self._changed.get(place, line.text[index : index + 1] or " ")

    def __setitem__(self, place: Place, character: str) -> None:
        if character != self[place]:
            self._changed[place] = character

    def meaning(self, places: list[Place]) -> int:
        return reduce(or_, (MEANING_OF.get(self[place], 0) for place in places), 0)

    def result(self) -> bytes:
        patch = Patch(self._job)
        for (line, index), character in self._changed.items():
            patch.put(line.spot(index), character)
        return patch.result()


def rewrite_boxes(job: Job) -> bytes:
    rows, (post_rows, posts) = job.reading.layout.rows, job.reading.layout.posts
    drawing, bits = _Drawing(job), job.new.bits
    counts = Counter("".join(row.text for row in rows))
    dash, bar = (max(signs, key=counts.__getitem__) for signs in (DASHES, BARS))
    has_doors = any(MEANING_OF.get(sign, 0) & ARROWS for sign in counts)
    # Some mazes leave a space between a post and its wall.
    model = next((wall for row in rows for wall in _between(row, posts) if dash in wall), "")

    def lines(y: int) -> Lines:
        """Those of a row of boxes. A row without walls may be a blank line, which the reader skipped."""
        top = rows[post_rows[y]]
        blank = [top._replace(number=top.number + 1, text="")] * (
            rows[post_rows[y] + 1].number > top.number + 1
        )
        return rows[post_rows[y] + 1 : post_rows[y + 1]] or blank

    def inside(cell: Cell) -> list[Place]:
        return [
            (line, index)
            for line in lines(cell[1])
            for index in range(posts[cell[0]] + 1, posts[cell[0] + 1])
        ]

    def exits(cell: Cell) -> int:
        return drawing.meaning(inside(cell)) & ARROWS or SIDES

    stale = job.old.bits ^ bits
    for y, x in np.argwhere(stale).tolist():
        if int(bits[y, x]) & ~exits((x, y)):  # the arrow in the box is no longer its only way out
            stale[y, x] = SIDES
            for place in inside((x, y)):
                drawing[place] = " " if drawing.meaning([place]) & ARROWS else drawing[place]
    for (x, y), head, way, wanted in _links(job, stale):
        if way == E:
            places, wall = [(line, posts[x + 1]) for line in lines(y)], bar * len(lines(y))
        else:
            places = [(rows[post_rows[y + 1]], index) for index in range(posts[x] + 1, posts[x + 1])]
            wall = model if set(model) <= {dash, " "} and model else dash * len(places)
        is_wall = any(drawing[place] in DASHES + BARS for place in places)
        free = exits((x, y)) & way | exits(head) & _BACK[way]
        if (0 if is_wall else drawing.meaning(places) & ARROWS or SIDES) & free != wanted:
            door = _DOORS.get(wanted, "") if has_doors else ""
            if text := " " if wanted == free else wall if not wanted else door:
                for place, character in zip(places, text.center(len(places)), strict=False):
                    drawing[place] = character

    def box_of(row: int, index: int) -> Cell:
        x, y = bisect_left(posts, index) - 1, bisect_left(post_rows, row) - 1
        return min(max(x, 0), job.old.width - 1), min(max(y, 0), job.old.height - 1)

    _move_letters(job, drawing, box_of, inside, lambda _cell: " ")
    return drawing.result()


def _between(row: Line, posts: Sequence[int]) -> Iterator[str]:
    return (row.text[left + 1 : right].ljust(right - left - 1) for left, right in pairwise(posts))


def rewrite_underscores(job: Job) -> bytes:
    rows, posts = job.reading.layout.rows, job.reading.layout.posts[1]
    drawing = _Drawing(job)

    def inside(cell: Cell) -> list[Place]:
        return [(rows[cell[1] + 1], index) for index in range(posts[cell[0]] + 1, posts[cell[0] + 1])]

    def ground(cell: Cell) -> str:
        return " " if job.new.bits[cell[1], cell[0]] & S else "_"

    def box_of(row: int, index: int) -> Cell:
        return min(max(bisect_left(posts, index) - 1, 0), job.old.width - 1), max(row - 1, 0)

    _move_letters(job, drawing, box_of, inside, ground)
    for cell, head, way, wanted in _links(job, job.old.bits ^ job.new.bits):
        if wanted not in (0, way | _BACK[way]):
            continue
        if way == E:
            opening = "_" if ground(cell) == ground(head) == "_" else " "
            drawing[rows[cell[1] + 1], posts[head[0]]] = opening if wanted else "|"
        else:
            for place in inside(cell):
                drawing[place] = drawing[place] if drawing.meaning([place]) & MARKS else ground(cell)
    return drawing.result()


def rewrite_mouse_list(job: Job) -> bytes:
    patch, numbers = Patch(job), {}
    for row in job.reading.layout.rows:
        x, y, *walls = re.finditer("[0-9]+", row.text)
        numbers[int(x[0]), int(y[0])] = [row.spot(*wall.span()) for wall in walls]
    for cell, side, is_wall in _mouse_walls(job):
        patch.put(numbers[cell][side], str(int(is_wall)))
    return patch.result()


def rewrite_mouse_bytes(job: Job) -> bytes:
    content = bytearray(job.content)
    for (x, y), side, is_wall in _mouse_walls(job):
        index = x * job.old.height + y
        content[index] = content[index] & ~(1 << side) | is_wall << side
    return bytes(content)


def _mouse_walls(job: Job) -> Iterator[tuple[Cell, int, bool]]:
    """Both faces of each wall that has changed: its cell from the bottom left, its side, if it stands."""
    for tail, head, way, wanted in _links(job, job.old.bits ^ job.new.bits):
        if wanted in (0, way | _BACK[way]):
            for (x, y), side in ((tail, way), (head, _BACK[way])):
                yield (x, job.old.height - 1 - y), _MOUSE_WALLS.index(side), not wanted


def _links(job: Job, stale: Bits) -> Iterator[tuple[Cell, Cell, int, int]]:
    """For each pair of neighbours with a way in `stale`: both cells, E or S, and their new arrows."""
    bits = job.new.bits
    for way, (dx, dy) in ((E, (1, 0)), (S, (0, 1))):
        tails, heads = stale[: len(stale) - dy, : stale.shape[1] - dx], stale[dy:, dx:]
        for y, x in np.argwhere(tails & way | heads & _BACK[way]).tolist():
            job.reading.monitor.check()
            yield (x, y), (x + dx, y + dy), way, int(bits[y, x] & way | bits[y + dy, x + dx] & _BACK[way])


def _move_letters(
    job: Job,
    drawing: _Drawing,
    box_of: Callable[[int, int], Cell],
    inside: Callable[[Cell], list[Place]],
    blank: Callable[[Cell], str],
) -> None:
    """Of several goals the first is the target, so those before the new one have to go."""
    arrivals = []
    for role in ENDS:
        if cell := job.moved(role):
            signs = "".join(
                sign
                for sign, meaning in MEANING_OF.items()
                if meaning & MARKS and is_start(meaning) == (role == "source")
            )
            letters = [
                (box_of(y, found.start()), (row, found.start()))
                for y, row in enumerate(job.reading.layout.rows)
                for found in re.finditer(f"[{signs}]", row.text)
            ]
            going = [one for one in letters if one[0] == getattr(job.old, role) or one[0][::-1] < cell[::-1]]
            arrivals += [(cell, drawing[going[0][1]])] * all(box != cell for box, _ in letters)
            for box, place in going:
                drawing[place] = blank(box) if place in inside(box) else " "
            job.losses += [counted(len(going) - 1, "other goal")] * (len(going) > 1)
    for cell, letter in arrivals:
        if free := [place for place in inside(cell) if not drawing.meaning([place]) & (ARROWS | MARKS)]:
            drawing[free[(len(free) - 1) // 2]] = letter
