"""`gridreach cases`, against networkx."""

import json
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from engine import Grid, GridError, Monitor, NamedQuestion, save
from engine.cases.case import Case, Certificate, proves
from engine.cases.choosing import random_questions
from engine.cases.files import read_cases, write_cases
from engine.cases.suite import make_suite
from engine.generators import generate
from tests.cancelling import cancelled_when
from tests.oracle import assert_is_path, digraph, random_bits

SEEDED = [((14, 13), (19, 14)), ((1, 5), (3, 19)), ((11, 3), (12, 16)), ((10, 6), (0, 11))]
LOOP = np.array([[1, 4], [0, 0]], np.uint8)


def lines(name):
    return [json.loads(line) for line in Path(name).read_text().splitlines()]


def test_both_forms_to_the_letter(gridreach):
    save(Grid(LOOP, (0, 0), (1, 1), questions=(NamedQuestion("back", (1, 0), (0, 0)),)), "loop.gridreach")
    assert gridreach("cases out.jsonl loop.gridreach").out == "wrote 2 cases to out.jsonl: 1 yes, 1 no\n"
    grid = {"width": 2, "height": 2, "cells": [[1, 4], [0, 0]]}
    yes = {"reachable": True, "path": [[0, 0], [1, 0], [1, 1]], "reached": None}
    no = {"reachable": False, "path": None, "reached": [[0, 1], [0, 1]]}
    assert lines("out.jsonl") == [
        {"name": "loop-1", **grid, "source": [0, 0], "target": [1, 1], **yes},
        {"name": "loop-back", **grid, "source": [1, 0], "target": [0, 0], **no},
    ]
    gridreach("cases out loop.gridreach")
    assert {file.name: file.read_text() for file in Path("out").iterdir()} == {
        "loop-1.in": "2 2\n0 0 1 1\n1 4\n0 0\n",
        "loop-1.out": "yes\n",
        "loop-back.in": "2 2\n1 0 0 0\n1 4\n0 0\n",
        "loop-back.out": "no\n",
    }


def test_answers_and_certificates_hold(gridreach):
    np.save("town.npy", random_bits(np.random.default_rng(2), 14, 9, 0.45, 0.1))
    gridreach("cases out.jsonl town.npy --random 40")
    cases = lines("out.jsonl")
    assert [case["reachable"] for case in cases] == [True, False] * 20
    for case in cases:
        bits, source = np.array(case["cells"], np.uint8), tuple(case["source"])
        graph = digraph(bits)
        assert np.bitwise_count(bits).sum() == len(graph.edges), "an arrow leaves the grid"
        if case["reachable"]:
            assert_is_path(bits, case["path"], source, case["target"])
        else:
            reached = {(x, y) for y, x in np.argwhere(case["reached"]).tolist()}
            assert reached == nx.descendants(graph, source) | {source}
            assert tuple(case["target"]) not in reached


def test_random_questions_are_harder_than_uniform_ones():
    grid = generate("random", 30, 30, density=0.45)
    graph, rng = digraph(grid.bits), np.random.default_rng(0)

    def hardness(pairs):
        lengths, near_misses = [], []
        for source, target in pairs:
            distances = nx.single_source_shortest_path_length(graph, source)
            if target in distances:
                lengths.append(distances[target])
            else:
                goal = nx.ancestors(graph, target) | {target}
                near_misses.append(
                    any({(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)} & goal for x, y in distances)
                )
        return np.mean(lengths), np.mean(near_misses)

    chosen = hardness(random_questions(grid, 100, 0, set(), Monitor()))
    uniform = hardness([(tuple(s), tuple(t)) for s, t in rng.integers(0, 30, (400, 2, 2)).tolist()])
    assert chosen[0] > 1.5 * uniform[0]
    assert (chosen[1], uniform[1] < 0.6) == (1, True)


@pytest.mark.parametrize(("density", "change", "answers"), [(0, 1, 2), (0, 0, 2), (1, 0, 2), (1, 17, 1)])
def test_a_rare_verdict_is_found(density, change, answers):
    grid = generate("random", 60, 60, density=density)
    grid.bits[30, 30] = change
    cases = make_suite([("a", Grid(grid.bits))], 2, 0, Monitor()).cases
    assert (len(cases), len({case.reachable for case in cases})) == (2, answers)


def test_a_tiny_grid_gives_each_question_once():
    cases, notes = make_suite([("loop", Grid(LOOP, (0, 0), (1, 1)))], 10**9, 0, Monitor())
    assert len({case[2:4] for case in cases}) == len(cases) == 16
    assert notes == ["loop has only 15 other questions."]


def test_a_seed_keeps_its_questions():
    grid = generate("random", 20, 20, 1, density=0.5)
    assert random_questions(grid, 4, 7, set(), Monitor()) == SEEDED
    assert random_questions(grid, 4, 8, set(), Monitor()) != SEEDED


def test_names_differ_and_stay_in_the_folder(gridreach):
    names = ["../../up", "A b", "a/B", "?", "長" * 500]
    save(Grid(LOOP, questions=tuple(NamedQuestion(name, (0, 0), (1, 1)) for name in names)), "g.gridreach")
    assert gridreach("cases deep/out g.gridreach g.gridreach").status == 0
    stems = [file.stem for file in Path("deep/out").glob("*.in")]
    assert len({stem.casefold() for stem in stems}) == 10
    assert {"g-up", "g-up.2", "g-A-b", "g-a-B.2"} < set(stems)
    assert "also holds 5 older cases" in gridreach("cases deep/out g.gridreach").err


def test_a_stale_pin_is_noted_and_the_truth_is_written(gridreach):
    save(Grid(LOOP, questions=(NamedQuestion("q", (0, 0), (1, 1), False),)), "g.gridreach")
    assert "g-q is pinned to no" in gridreach("cases out.jsonl g.gridreach").err
    assert lines("out.jsonl")[0]["reachable"] is True


@pytest.mark.parametrize(
    ("path", "reached"),
    [
        ([[0, 0], [1, 1]], None),
        ([[0, 0], [0, 1], [1, 1]], None),
        ([[0, 0], [1, 0]], None),
        ([[1, 0], [1, 1]], None),
        ([[0, 0], [0, 0], [1, 0], [1, 1]], None),
        (None, [[1, 0], [0, 0]]),
        (None, [[1, 1], [0, 0]]),
        (None, [[1, 1], [0, 1]]),
        (None, [[0, 0], [1, 0]]),
    ],
)
def test_a_false_certificate_proves_nothing(path, reached):
    proof = Certificate(path and np.array(path), reached and np.array(reached, bool))
    assert not proves(proof, Case("", LOOP, (0, 0), (1, 1), path is not None))


@pytest.mark.parametrize("name", ["out.jsonl", "out"])
def test_a_wrong_answer_or_a_cancel_leaves_the_old_cases(name, tmp_path):
    old, new = Case("a", LOOP, (0, 0), (1, 1), True), Case("a", LOOP, (1, 1), (0, 0), False)
    write_cases([old], tmp_path / name, Monitor())
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(GridError, match="b: the answer no could not be verified"):
        write_cases([new, old._replace(name="b", reachable=False)], tmp_path / name, Monitor())
    with cancelled_when(lambda progress: True) as monitor:
        write_cases([new, new], tmp_path / name, monitor)
    assert [case[2:] for case in read_cases(tmp_path / name, Monitor())] == [old[2:]]
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    ("side", "words", "message"),
    [
        (3, "out.jsonl g.npy", "there is no question to write"),
        (3, "g.npy g.npy --random 1", "g.npy: this is a file, and a folder is needed"),
        (3, "out.jsonl g.npy missing.txt --random 1", "missing.txt: cannot be read"),
        (3, "out.jsonl g.npy --random 1 --seed -1", "a seed is from 0"),
        (3, "out.jsonl g.npy --random -1", "must be a whole number"),
        (30, "out g.npy --random 100001", "100,001 cases are over the limit of 100,000"),
        (1000, "out g.npy --random 2000", "over the limit of 1,073,741,824"),
        (2049, "out g.npy --random 1", "g: a 2049x2049 grid is over a test case's limit"),
    ],
)
def test_bad_requests_write_nothing(side, words, message, gridreach):
    np.save("g.npy", np.zeros((side, side), np.uint8))
    before = sorted(os.listdir())
    run = gridreach(f"cases {words}")
    assert (run.status, message in run.err, sorted(os.listdir())) == (2, True, before), run.err
