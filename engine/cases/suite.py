"""Making a suite of test cases from grids: their ends, their named questions, and random questions."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis import verdicts
from engine.cases.case import Case, check_case_size, check_suite_size, word
from engine.cases.choosing import random_questions
from engine.cases.rows import fit_for_rows, floor_of_rows
from engine.errors import GridError
from engine.formats.reading import located
from engine.generators import MAX_SEED
from engine.grid import Grid, NamedQuestion
from engine.links import inner_bits
from engine.notes import Advice, Note, Setting
from engine.runtime.monitor import Monitor
from engine.wording import counted

_LONGEST_STEM = 110  # bytes; a case's file name joins two stems, and may have 255


class Suite(NamedTuple):
    cases: list[Case]
    notes: list[str]


def make_suite(
    grids: Sequence[tuple[str, Grid]], random: int, seed: int, monitor: Monitor, form: str = "json"
) -> Suite:
    """For each (name, grid): a case for its ends, one for each named question, and `random` more.

    They are cases that the `form` can show.
    """
    if not 0 <= seed <= MAX_SEED:
        raise GridError(f"a seed is from 0 to {MAX_SEED}, not {seed}")
    check_sizes(grids, random)
    suite, uses = Suite([], []), Counter[str]()
    for stem, grid in grids:
        questions = _own_questions(grid)
        with located(stem):
            floor = floor_of_rows(grid) if form == "rows" else None
        if random:
            pairs = random_questions(
                grid, random, seed, {question[1:3] for question in questions}, monitor, floor
            )
            questions += [NamedQuestion("", *pair) for pair in pairs]
            if len(pairs) < random:
                suite.notes.append(f"{stem} has only {counted(len(pairs), 'other question')}.")
        if not questions:
            suite.notes.append(f"{stem} has no ends and no questions, so it gave no case.")
        bits = inner_bits(grid.bits)  # so that no tested program meets an arrow off the border
        answers = verdicts(grid, [question[1:3] for question in questions], monitor)
        for number, (question, answer) in enumerate(zip(questions, answers, strict=True), 1):
            name = f"{file_stem(stem)}-{file_stem(question.name or str(number))}"
            uses[key := name.casefold()] += 1  # since a file system may ignore case
            name += f".{uses[key]}" if uses[key] > 1 else ""
            suite.cases.append(Case(name, bits, question.source, question.target, answer, grid.walls))
            if question.expected not in (None, answer):
                suite.notes.append(
                    f"{name} is pinned to {word(not answer)}, but its case has the true answer."
                )
    if not suite.cases:
        fact = "there is no question to write: place s and t, or ask for random questions"
        raise GridError(Note(fact, Advice(" (", Setting("random", "K"), ")")))
    cases, notes = fit_for(form, suite.cases)
    return Suite(cases, suite.notes + notes)


def fit_for(form: str, cases: list[Case]) -> Suite:
    """Those of the cases that a form can show."""
    return Suite(*fit_for_rows(cases)) if form == "rows" else Suite(cases, [])


def check_sizes(grids: Sequence[tuple[str, Grid]], random: int) -> None:
    cases = cells = 0
    for stem, grid in grids:
        with located(stem):
            check_case_size(grid.width, grid.height)
        count = min(len(_own_questions(grid)) + random, grid.bits.size**2 + len(grid.questions))
        cases, cells = cases + count, cells + count * grid.bits.size
    check_suite_size(cases, cells)


def _own_questions(grid: Grid) -> list[NamedQuestion]:
    """The grid's named questions, after one for its own ends unless a named question has the same ends."""
    named = list(grid.questions)
    is_named = any(one[1:3] == (grid.source, grid.target) for one in named)
    if grid.source is None or grid.target is None or is_named:
        return named
    return [NamedQuestion("", grid.source, grid.target), *named]


def file_stem(name: str) -> str:
    """`name` made safe as a file's name: only letters, digits, `_` and `-`, so it cannot be a path."""
    kept = "".join(
        letter if letter == "_" or unicodedata.category(letter)[0] in "LMN" else " " for letter in name
    )
    return "-".join(kept.split()).encode()[:_LONGEST_STEM].decode(errors="ignore") or "case"
