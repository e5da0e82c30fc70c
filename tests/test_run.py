"""The launcher, with every command that it would run recorded instead; and CI's rule on skips."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import run
from gridreach_gui import system


@pytest.fixture
def commands(monkeypatch, tmp_path):
    recorded = []

    def call(command, **_):
        recorded.append(" ".join(map(str, command)))
        if "--clear" in command:
            run.SCRIPTS.mkdir(parents=True, exist_ok=True)
            run.PYTHON.touch()
            (run.SCRIPTS / "pip").touch()
        return 0

    (tmp_path / "pyproject.toml").write_text("first")
    for name, path in {"ROOT": "", "VENV": "env", "SCRIPTS": "env/bin", "PYTHON": "env/bin/python"}.items():
        monkeypatch.setattr(run, name, tmp_path / path)
    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(system, "_loads", lambda _: True)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    return recorded


def test_set_up_happens_once_and_again_when_the_project_changes(commands):
    def installs_for(*arguments):
        commands.clear()
        run.main(list(arguments))
        return [command.split()[-1] for command in commands if "pip install" in command]

    assert installs_for("maze.txt", "--solve") == ["."]
    assert commands[-1].endswith("-m gridreach_gui maze.txt --solve")
    assert installs_for() == []
    assert installs_for("test", "-x") == [".[test]"]
    assert commands[-1].endswith("-m pytest -x")
    assert installs_for("test") == []
    (run.ROOT / "pyproject.toml").write_text("second")
    assert installs_for("test") == [".[test]"]
    assert installs_for() == []


def test_a_failed_install_is_tried_again(commands, monkeypatch):
    run.main([])
    monkeypatch.setattr(subprocess, "call", lambda *_, **__: 1)
    for _ in range(2):
        with pytest.raises(SystemExit, match="pip failed"):
            run.main(["test"])


@pytest.mark.parametrize("user", [0, 1000])
def test_missing_libraries_are_installed_by_root_and_named_to_others(user, commands, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(system, "_loads", lambda name: "cursor" not in name)
    monkeypatch.setattr(shutil, "which", lambda name: name != "dot")
    run.main(["test"])
    install = "apt-get install -y --no-install-recommends libxcb-cursor0 graphviz"
    assert (install in commands) == (user == 0)
    assert (f"sudo apt-get update && sudo {install}" in capsys.readouterr().err) == (user != 0)


@pytest.mark.parametrize(("ci", "summary"), [("", "2 skipped"), ("true", "1 failed, 1 error")])
def test_a_skip_fails_only_under_ci(ci, summary, tmp_path):
    shutil.copy(Path(__file__).with_name("conftest.py"), tmp_path)
    (tmp_path / "test_one.py").write_text("import pytest\ndef test_it(): pytest.skip('no tool')")
    (tmp_path / "test_two.py").write_text("import pytest\npytest.importorskip('no_such_module')")
    environment = {**os.environ, "CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "--continue-on-collection-errors"]
    assert (
        summary
        in subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout
    )
