"""The examples in the engine's docstrings, and the reference's list of names."""

import doctest
import re
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
REFERENCE = (ROOT / "docs/python.md").read_text("utf-8")
SECTIONS = dict(re.findall(r"^### `(.*)`\n((?:(?!#).*\n)*)", REFERENCE, re.MULTILINE))


def modules_with(start):
    files = (
        file
        for file in sorted(ROOT.glob("engine/**/*.py"))
        if re.search(f"(?m)^ *{start}", file.read_text("utf-8"))
    )
    return [
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for file in files
    ]


@pytest.mark.parametrize("name", modules_with(">>> "))
def test_each_docstring_s_examples_hold(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(import_module(name), optionflags=doctest.ELLIPSIS)
    assert (failed, attempted > 0) == (0, True)


def test_the_reference_has_every_module_that_declares_public_names():
    assert sorted(SECTIONS) == sorted(modules_with("__all__ = "))


@pytest.mark.parametrize("name", SECTIONS)
def test_the_reference_lists_exactly_the_public_names(name):
    public = set(import_module(name).__all__)
    assert public <= set(re.findall(r"`(\w+)[`(]", SECTIONS[name]))
    assert set(re.findall(r"^\| `(\w+)", SECTIONS[name], re.MULTILINE)) <= public
