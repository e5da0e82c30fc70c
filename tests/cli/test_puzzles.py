"""Rating drawn puzzles, and booklets of them."""

from pathlib import Path

import pytest

from tests.poppler import pdf_pages

MAZES = {"one": "S.#\n#.E", "two": "S.#.\n.E#.", "none": "S#E\n.#."}


@pytest.fixture(autouse=True)
def mazes(gridreach):
    for name, rows in MAZES.items():
        Path(f"{name}.txt").write_text(f"The maze with {name}\n{rows}\n")


def test_ratings(gridreach):
    one, two, none = (gridreach(f"rate {name}.txt --json").json for name in MAZES)
    keys = "solvable", "unique", "steps", "score"
    assert [[rating[key] for key in keys] for rating in (one, two, none)] == [
        [True, True, 3, 0],
        [True, False, 2, 0],
        [False, False, None, None],
    ]
    assert sorted([two["solution"][1], two["second"][1]]) == [[0, 1], [1, 0]]
    assert (two["remove"], two["idle"]) == ([[[0, 0], two["second"][1]]], [[3, 0], [3, 1]])
    assert gridreach("rate none.txt --to 0,1").out.startswith("one solution: 0,0 to 0,1")


def test_a_booklet_keeps_the_order_of_its_files_and_warns(gridreach):
    run = gridreach("puzzle two.txt one.txt none.txt two.txt book.pdf --per-page 2 --no-solutions")
    assert "puzzle 3 has no solution" in run.err
    assert "puzzles 1 and 4 have several solutions" in run.err
    headings = [[line for line in page.splitlines() if "maze" in line] for page in pdf_pages("book.pdf")]
    assert headings == [
        ["1. The maze with two", "2. The maze with one"],
        ["3. The maze with none", "4. The maze with two"],
    ]


@pytest.mark.parametrize("kind", ["pdf", "svg", "png"])
def test_only_a_faulty_puzzle_is_warned_about(kind, gridreach):
    notes = [gridreach(f"puzzle {name}.txt out.{kind} --no-solutions").err for name in MAZES]
    warnings = [note.partition("note: the puzzle has ")[2] for note in notes]
    assert warnings == ["", "several solutions\n", "no solution\n"]


def test_a_flag_may_stand_between_the_file_and_the_output(gridreach):
    assert gridreach("puzzle one.txt --no-solutions out.svg").out == "wrote out.svg\n"


def test_the_file_that_cannot_be_printed_is_named(gridreach):
    gridreach("generate open wide.gridreach --size 600x2")
    assert "wide.gridreach: a 600x2 grid is too large" in gridreach("puzzle one.txt wide.gridreach a.pdf").err
    assert not Path("a.pdf").exists()
