"""One-way streets: a size, a line with a direction for each row, and a line with one for each column."""

import re

import numpy as np

from engine.formats.header import PADDING
from engine.formats.limits import MAX_TITLE_LINES, check_filled_size
from engine.formats.reading import Reading
from engine.formats.symbols import MEANING_OF
from engine.formats.text import Lines
from engine.formats.titles import title_of
from engine.grid import E, Grid, N, S, W, clear_border


def read(lines: Lines, reading: Reading) -> Grid | None:
    """The grid, or None if the lines are anything else. At 2 by 2 they are also a plain table of arrows."""
    if not 3 <= len(lines) <= MAX_TITLE_LINES or any(re.search("[<>]", line.text) for line in lines[:-3]):
        return None
    size = re.findall(r"\b[0-9]{1,9}\b", lines[-3].text)
    signs = [re.sub(f"[{PADDING}]", "", line.text) for line in lines[-2:]]
    if sorted(map(int, size)) != sorted(map(len, signs)):
        return None
    across, down = ({MEANING_OF.get(sign) for sign in set(line)} for line in signs)
    if not (across <= {E, W} and down <= {N, S}):
        return None
    if size == ["2", "2"]:
        reading.doubt(
            "The size 2 by 2 was read as that of a table of arrows, though it also fits one-way streets."
        )
        return None
    check_filled_size(len(signs[1]), len(signs[0]), sum(map(len, signs)))
    rows, columns = (np.array([MEANING_OF[sign] for sign in line], np.uint8) for line in signs)
    reading.format_name, reading.title = "street plan", title_of(lines[:-3])
    reading.note(
        "The lines were read as a size, the direction of each row, and the direction of each column."
    )
    return Grid(clear_border(rows[:, None] | columns))
