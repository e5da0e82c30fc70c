"""The manual's walk through test cases."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

from engine import load
from engine.cases import case

PAGE = (Path(__file__).parents[2] / "docs/test-cases.md").read_text("utf-8")


def test_the_walk_finds_the_bug_and_the_mended_solver_passes(gridreach):
    for name, text in re.findall(r"^```\w+ (.+)\n((?:.*\n)*?)```", PAGE, re.MULTILINE):
        Path(name).write_text(text)
    for session in re.search(r"```console\n(.*?)```", PAGE, re.DOTALL)[1].split("$ gridreach ")[1:]:
        command, _, shown = session.partition("\n")
        run = gridreach(
            command.replace("python3", shlex.quote(sys.executable)) + " --timeout 200" * ("--run" in command)
        )
        assert doctest.OutputChecker().check_output(shown, run.err + run.out, doctest.ELLIPSIS), run
    assert load("small.txt").bits.tolist() == [[0], [64]]
    pytest = [sys.executable, "-B", "-m", "pytest", "--disable-plugin-autoload", "test_mine.py"]
    assert subprocess.run(pytest, capture_output=True).returncode == 1
    Path("mine.py").write_text(Path("mine.py").read_text().replace("range(6)", "range(8)"))
    assert "6 passed" in subprocess.run(pytest, capture_output=True, text=True).stdout


def test_the_stated_limits_are_the_real_ones():
    stated = re.findall(r"\| ([0-9,]+) \|", PAGE.partition("## Limits")[2])
    assert stated == [f"{limit:,}" for limit in (case.MAX_CASE_CELLS, case.MAX_CASES, case.MAX_SUITE_CELLS)]
