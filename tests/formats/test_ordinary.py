"""Small files in the forms that other programs write, through the command line."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from engine.cli import main
from engine.formats import read

FOLDER = Path(__file__).parent / "files" / "ordinary"
CASES = {
    row["file"]: row
    for row in csv.DictReader((FOLDER / "cases.tsv").read_text().splitlines(), delimiter="\t")
}


@pytest.fixture
def solve(capsys):
    def run(name, words):
        status = main(["solve", str(FOLDER / name), *shlex.split(words), "--engine", "bfs", "--json"])
        out, err = capsys.readouterr()
        return ("yes" if json.loads(out)["reachable"] else "no") if status == 0 else None, err

    return run


@pytest.mark.parametrize("name", CASES)
def test_the_right_answer_with_the_flags_and_no_silent_wrong_one_without(name, solve):
    case = CASES[name]
    assert solve(name, f"{case['question']} {case['flags']}")[0] == case["reachable"]
    flags = shlex.split(case["flags"])
    grid = read(FOLDER / name, **({flags[0][2:]: flags[1]} if flags else {})).grid
    assert case["size"] in ("", f"{grid.width}x{grid.height}")
    answer, said = solve(name, case["question"])
    assert answer == case["reachable"] or flags[0] in said


def test_an_end_on_a_wall_is_told(solve):
    answer, said = solve("xtrail.txt", "--from 0,1 --to 2,1")
    assert (answer, said.count("stands on a wall")) == ("no", 2)
    assert "The target 2,2 stands where there is no data" in solve("pyflwdir.asc", "--from 0,0 --to 2,2")[1]
    assert "stands" not in solve("xtrail.txt", "--wall '#' --to 2,1")[1]


def test_an_end_outside_a_doubtful_reading_names_the_flag(solve):
    answer, said = solve("fourcolumns.txt", "--from 0,0 --to 3,5")
    assert (answer, "outside the 3x3 grid" in said, "--coding" in said) == (None, True, True)


def test_convert_advises_no_engine_when_memory_runs_out(tmp_path, capsys, monkeypatch):
    def fail(_):
        raise MemoryError

    monkeypatch.setattr("engine.formats.graphs.writing.graphml", fail)
    assert main(["convert", str(FOLDER / "framed.txt"), str(tmp_path / "out.graphml")]) == 2
    assert capsys.readouterr().err.endswith("out.graphml: there is not enough memory to write it\n")
