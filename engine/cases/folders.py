"""Cases as a folder of files, two for each case: plain, or in the layout of Kattis and DOMjudge."""

import os
import re
import tempfile
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.cases import json_lines
from engine.cases.case import Case, case_of, certificate, confirmed, word
from engine.cases.forms import FORMS, as_edges, as_json
from engine.errors import GridError
from engine.formats import case_input
from engine.formats.quoting import quoted
from engine.formats.reading import located, opened
from engine.formats.text import Line, Text
from engine.grid import Grid
from engine.runtime.monitor import Monitor
from engine.wording import counted

_SUITE = "cases.jsonl"  # holds the grids, whose width a list of edges does not give
_SAMPLE, _SECRET = Path("data/sample"), Path("data/secret")


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise GridError(f"{path}: this is a file, and a folder is needed") from None
    except OSError as error:
        raise GridError(f"{path}: the folder cannot be made: {error.strerror}") from error


def write_folder(cases: Sequence[Case], folder: Path, form: str, layout: str, monitor: Monitor) -> list[str]:
    """No old file is replaced until every case is ready. Returns notes for the user."""
    make_folder(folder)
    is_kattis = layout == "kattis"
    cases = _named_for_kattis(cases) if is_kattis else cases
    places = _sample_or_secret(cases) if is_kattis else [Path()] * len(cases)
    suffixes, has_suite = (".in", ".ans" if is_kattis else ".out"), is_kattis or form == "edges"
    try:
        with tempfile.TemporaryDirectory(prefix=".gridreach-", dir=folder) as drafts:
            with Path(drafts, _SUITE).open("w", encoding="utf-8", newline="\n") as suite:
                suite.writelines(_older_lines(folder / _SUITE, cases) if has_suite else ())
                for case in cases:
                    proof, texts = certificate(case), (FORMS[form].write(case), f"{word(case.reachable)}\n")
                    suite.write(as_json(case, proof) if has_suite else "")
                    for suffix, text in zip(suffixes, texts, strict=True):
                        Path(drafts, case.name + suffix).write_bytes(text.encode())
                    monitor.advance()
            groups = (_SAMPLE, _SECRET) if is_kattis else ()
            for group in groups:
                make_folder(folder / group)
            for case, place in zip(cases, places, strict=True):
                for name in (case.name + suffix for suffix in suffixes):
                    os.replace(Path(drafts, name), folder / place / name)
                    for other in {*groups} - {place}:  # where an earlier run may have put this case
                        (folder / other / name).unlink(missing_ok=True)
            if has_suite:
                os.replace(Path(drafts, _SUITE), folder / _SUITE)
    except OSError as error:
        raise GridError(f"{folder}: cannot be written: {error.strerror}") from error
    others = len(_inputs(folder)) - len(cases)
    return [f"{folder} also holds {counted(others, 'older case')}."] if others > 0 else []


def _older_lines(suite: Path, cases: Sequence[Case]) -> Iterator[str]:
    """Those of an earlier run that these cases do not replace."""
    if suite.exists():
        names = {case.name for case in cases}
        for number, line in json_lines.numbered_lines(suite, Monitor()):
            with located(f"{suite}: line {number}"):
                if str(case_input.json_fields(line).get("name")) not in names:
                    yield line.rstrip("\n") + "\n"


def _named_for_kattis(cases: Sequence[Case]) -> list[Case]:
    """A package's file names start with an ASCII letter or digit, and may also hold `_`, `.` and `-`."""
    renamed, taken = [], set()
    for case in cases:
        plain = "".join(
            sign for sign in unicodedata.normalize("NFKD", case.name) if not unicodedata.combining(sign)
        )
        stem = name = re.sub("[^a-zA-Z0-9_]+", "-", plain)[:200].strip("_-") or "case"
        copies = 1
        while name.lower() in taken:
            name = f"{stem}_{(copies := copies + 1)}"
        taken.add(name.lower())
        renamed.append(case._replace(name=name))
    return renamed


def _sample_or_secret(cases: Sequence[Case]) -> list[Path]:
    """The smallest yes and the smallest no are the samples, as long as a case is left to be secret."""
    by_size = sorted(range(len(cases)), key=lambda index: cases[index].bits.size)
    smallest = {cases[index].reachable: index for index in reversed(by_size)}
    samples = sorted(smallest.values())[: len(cases) - 1]
    return [_SAMPLE if index in samples else _SECRET for index in range(len(cases))]


def form_in(folder: Path) -> str:
    """The form of a folder's first case."""
    first = _inputs(folder)[:1]
    if not first:
        return "text"
    with opened(first[0]) as file:
        return case_input.form_of(Text.of_file(file, Monitor()).head(2)) or "text"


def read_folder(folder: Path, monitor: Monitor) -> Iterator[Case]:
    questions, by_name = _inputs(folder), dict[str, Case]()
    monitor.begin("Reading cases", len(questions))
    for question in questions:
        answer = question.with_suffix(".ans" if question.with_suffix(".ans").exists() else ".out")
        lines, said = _lines(question), " ".join(line.text.strip() for line in _lines(answer))
        if said.lower() not in ("yes", "no"):
            raise GridError(f"{answer}: expected yes or no, not {quoted(said)}")
        is_edges = case_input.form_of(lines) == "edges"
        if is_edges and not by_name:
            with monitor.set_aside():
                by_name = _suite_beside(question, monitor)
        with located(question):
            grid = _grid_of_edges(question.stem, lines, by_name) if is_edges else case_input.grid_of(lines)
            case = case_of(question.stem, grid, said.lower() == "yes")
        with located(answer):
            yield confirmed(case)
        monitor.advance()


def _suite_beside(question: Path, monitor: Monitor) -> dict[str, Case]:
    """The cases of the `.jsonl` in a plain folder, or beside the `data` that the file lies in."""
    folders = question.resolve().parents
    for folder in [folders[0], *(data.parent for data in folders if data.name == "data")][:2]:
        if (folder / _SUITE).exists():
            return {case.name: case for case in json_lines.read_suite(folder / _SUITE, monitor)}
    return {}


def _grid_of_edges(name: str, lines: list[Line], by_name: dict[str, Case]) -> Grid:
    if name not in by_name:
        raise GridError(f"a list of edges does not give the grid's width, and no {_SUITE} has this case")
    given, expected = [" ".join(line.text.split()) for line in lines], as_edges(by_name[name]).splitlines()
    if given != expected and (given[0], sorted(given[1:])) != (expected[0], sorted(expected[1:])):
        raise GridError(f"these edges and ends are not those that {_SUITE} has for this case")
    return by_name[name].grid


def _inputs(folder: Path) -> list[Path]:
    """The `.in` files of a plain folder, of a problem package, or of its `data`."""
    groups = (folder / _SAMPLE, folder / _SECRET, folder / _SAMPLE.name, folder / _SECRET.name)
    found = [*folder.glob("*.in"), *(path for group in groups for path in group.rglob("*.in"))]
    return sorted((path for path in found if not path.name.startswith(".")), key=_natural_sort_key)


def _natural_sort_key(path: Path) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), path.as_posix())


def _lines(path: Path) -> list[Line]:
    with opened(path) as file:
        return list(Text.of_file(file, Monitor()).lines())
