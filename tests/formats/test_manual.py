"""The manual's page on formats."""

import re
from pathlib import Path

from engine.formats import from_text, limits, to_text
from engine.formats.codings import CODINGS
from engine.formats.symbols import COMPASS

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")


def test_each_example_opens():
    examples = re.findall(r"^```text\n((?:.*\n)*?)```", PAGE, re.MULTILINE)
    native, text, *others = map(from_text, examples)
    assert to_text(native) == to_text(text) == examples[1]
    assert [(grid.width, grid.height) for grid in others] == [(4, 2), (7, 5), (3, 2), (4, 3), (3, 3)]


def test_the_stated_codings_are_the_real_ones():
    stated = dict(re.findall(r"^\| `(\w+)` \| ((?:\d+ \| ){8})", PAGE, re.MULTILINE))
    assert stated.keys() == CODINGS.keys()
    for key, codes in stated.items():
        assert [CODINGS[key].roles[code] for code in re.findall(r"\d+", codes)] == list(COMPASS.values())


def test_the_stated_limits_are_the_real_ones():
    real = [value for name, value in vars(limits).items() if name.startswith(("MAX_", "ALWAYS_"))]
    real += real.pop(real.index(limits.MAX_GRAPH_CELLS)).values()
    real.remove(limits.MAX_TITLE_LINES)
    real.remove(limits.MAX_CELLS_PER_GIVEN_CELL)
    stated = re.findall(r"\| ([0-9,]+) ", PAGE.partition("## Limits")[2])
    assert sorted(stated) == sorted(f"{limit:,}" for limit in real)
