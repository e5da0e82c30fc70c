"""The forms in which a program reads a case, and prints a path. `formats.case_input` reads them back."""

import json
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.cases.case import Case, Certificate, word
from engine.cases.rows import as_rows
from engine.links import cells_at, inner_bits, number_of, numbers_of, steps_of


def _unchanged(cells: Array, _width: int) -> Array:
    return cells


class Form(NamedTuple):
    write: Callable[[Case], str]
    key: str  # what the input holds, for the user
    path_key: str = "x y, from 0"  # how each cell of a path is printed
    numbers_of: Callable[[Array, int], Array] = _unchanged  # a row for each cell (x, y), given the width
    cells_of: Callable[[Array, int], Array] = _unchanged  # the inverse
    numbers_a_cell: int = 2


def as_json(case: Case, proof: Certificate | None = None) -> str:
    """One line of JSON. Without `proof` it holds the question alone, and not the answer."""
    height, width = case.bits.shape
    fields = {
        "name": case.name,
        "width": width,
        "height": height,
        "cells": case.bits.tolist(),
        "source": case.source,
        "target": case.target,
    }
    if proof:
        fields["reachable"] = case.reachable
        fields["path"] = None if proof.path is None else proof.path.tolist()
        fields["reached"] = None if proof.reached is None else proof.reached.astype(np.uint8).tolist()
    return json.dumps(fields) + "\n"


def as_text(case: Case) -> str:
    rows = [case.bits.shape[::-1], (*case.source, *case.target), *case.bits.tolist()]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def as_edges(case: Case) -> str:
    width, bits = case.bits.shape[1], inner_bits(case.bits).reshape(-1, 1)
    tails, directions = np.nonzero(np.unpackbits(bits, axis=1, bitorder="little"))
    edges = np.stack([tails, tails + steps_of(width)[directions]], axis=1) + 1
    source, target = (number_of(end, width) + 1 for end in (case.source, case.target))
    return f"{len(bits)} {len(edges)} {source} {target}\n{_lines(edges)}"


def right_output(case: Case, form: str, path: Array | None) -> str:
    """The answer, and then the path if one is given."""
    cells = "" if path is None else _lines(FORMS[form].numbers_of(path, case.bits.shape[1]))
    return f"{word(case.reachable)}\n{cells}"


def _lines(numbers: Array) -> str:
    line, pieces = " ".join(["%d"] * numbers.shape[1]) + "\n", range(0, len(numbers), 1 << 14)
    return "".join(
        line * len(some := numbers[at : at + pieces.step]) % tuple(some.ravel().tolist()) for at in pieces
    )


_SUMS = "A cell is the sum of the arrows that leave it: E=1, SE=2, S=4, SW=8, W=16, NW=32, N=64, NE=128."

FORMS = {
    "json": Form(as_json, f"The source and the target are [x, y], from 0. {_SUMS}"),
    "text": Form(as_text, f"Width and height; x and y of s and of t, from 0; then the rows. {_SUMS}"),
    "rows": Form(
        as_rows,
        "Height and width; then the rows, with # for a wall. A step goes up, down, left or right.",
        "row and column, from 1",
        lambda cells, _width: cells[:, ::-1] + 1,
        lambda numbers, _width: numbers[:, ::-1] - 1,
    ),
    "edges": Form(
        as_edges,
        "The numbers of nodes and of edges, s and t; then a line for each one-way edge. "
        "Cell x,y is node y × width + x + 1.",
        "number",
        lambda cells, width: numbers_of(cells, width)[:, None] + 1,
        lambda numbers, width: cells_at(numbers[:, 0] - 1, width),
        numbers_a_cell=1,
    ),
}
