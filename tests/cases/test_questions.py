"""Named questions: in files, and answered many at a time."""

import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from engine import Grid, GridError, NamedQuestion, load, save
from engine.analysis import many, verdicts
from engine.formats import from_text
from engine.generators import generate
from tests.oracle import digraph, random_bits

VERSION_2 = Path(__file__).parent / "files" / "version-2.gridreach"  # never edited
TEXT = VERSION_2.read_text("utf-8")


def test_a_version_2_file_opens_and_is_written_the_same(tmp_path):
    grid = load(VERSION_2)
    assert (grid.bits.tolist(), grid.source, grid.target) == ([[1, 5, 4], [64, 16, 0]], (0, 0), (2, 1))
    assert grid.questions == (
        ("there", (0, 0), (2, 1), True),
        ('and "back", 戻る', (2, 1), (0, 0), False),
        ("round", (1, 1), (0, 0), None),
    )
    save(grid, tmp_path / "again.gridreach")
    assert (tmp_path / "again.gridreach").read_text("utf-8") == TEXT
    grid.questions = ()
    save(grid, tmp_path / "again.gridreach")
    assert (tmp_path / "again.gridreach").read_text("utf-8").startswith("gridreach 1\n")


@pytest.mark.parametrize("name", ["cells", "a\nb", " yes ", "\u200b\xa0x", '"', "\ud800"])
def test_any_name_comes_back(name, tmp_path):
    save(
        Grid(np.zeros((1, 2), np.uint8), questions=(NamedQuestion(name, (0, 0), (1, 0)),)),
        tmp_path / "a.gridreach",
    )
    assert load(tmp_path / "a.gridreach").questions[0].name == name


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("gridreach 2", "gridreach 1", "line 7: a file with questions must start with 'gridreach 2'"),
        ("2,1 yes", "3,1 yes", "line 7: the target 3,1 is outside"),
        ("2,1 yes", "2,1 maybe", "line 7: expected 'question X,Y X,Y'"),
        ('"there"', '" "', "line 7: a question needs a name"),
        ('"there"', '"there', "line 7: .* is not a well-formed"),
    ],
)
def test_a_damaged_question_is_refused(old, new, message):
    with pytest.raises(GridError, match=message):
        from_text(TEXT.replace(old, new))


def test_a_question_that_could_not_be_read_is_not_written(tmp_path):
    grid = Grid(np.zeros((1, 2), np.uint8), questions=(NamedQuestion("far", (0, 0), (5, 0)),))
    with pytest.raises(GridError, match="question 1: the target 5,0 is outside"):
        save(grid, tmp_path / "a.gridreach")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("size", [(1, 1), (1, 9), (9, 1), (17, 13)])
@pytest.mark.parametrize("density", [0, 0.3, 0.5, 1])
def test_all_pairs_agree_with_networkx(size, density):
    bits = random_bits(np.random.default_rng(1), *size, density, density / 8)
    graph = digraph(bits)
    reached = {cell: nx.descendants(graph, cell) | {cell} for cell in graph}
    pairs = [(source, target) for source in graph for target in graph]
    assert verdicts(Grid(bits), pairs) == [target in reached[source] for source, target in pairs]


def test_ten_thousand_questions_share_one_analysis(monkeypatch):
    grid, calls, components = generate("serpentine", 1000, 1000), [], many.components
    monkeypatch.setattr(many, "components", lambda *arguments: calls.append(1) or components(*arguments))
    pairs = np.random.default_rng(0).integers(0, 1000, (10_000, 2, 2))
    x, y = pairs[..., 0], pairs[..., 1]
    along = 1000 * y + np.where(y % 2, 999 - x, x)
    assert verdicts(grid, pairs.tolist()) == (along[:, 0] <= along[:, 1]).tolist()
    assert len(calls) == 1


def test_the_command_fails_when_a_pinned_verdict_changes(gridreach):
    shutil.copy(VERSION_2, "loop.gridreach")
    assert [row["reachable"] for row in gridreach("questions loop.gridreach --json").json["questions"]] == [
        True,
        False,
        True,
    ]
    Path("loop.gridreach").write_text(TEXT.replace("401000", "401010"), "utf-8")
    run = gridreach("questions loop.gridreach")
    assert run.status == 1
    assert run.out.endswith("yes, but it is pinned to no\nround (1,1 to 0,0): yes\n3 questions, 1 changed\n")
