"""What differs between Linux, Windows and macOS, as far as one of them can show it."""

import configparser
import os
import shlex
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

from engine.cli import version
from gridreach_gui import app, desktop, system

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]


@pytest.mark.parametrize(
    ("platform", "machine", "capped"),
    [("darwin", "x86_64", True), ("darwin", "arm64", False), ("linux", "x86_64", False)],
)
def test_only_intel_macs_are_held_to_their_last_numba(platform, machine, capped):
    environment = {"sys_platform": platform, "platform_machine": machine}
    needs = [need for need in map(Requirement, PROJECT["dependencies"]) if need.name == "numba"]
    needs = [need for need in needs if not need.marker or need.marker.evaluate(environment)]
    allowed = [all(release in need.specifier for need in needs) for release in ("0.62.1", "0.63.0")]
    assert allowed == [True, not capped]


def test_the_version_needs_no_display(capsys, monkeypatch):
    monkeypatch.setattr(system, "problem", lambda: "there is no display")
    assert (app.main(["--version"]), capsys.readouterr().out) == (0, f"{version()}\n")


def test_without_a_console_messages_come_in_a_box_but_never_hold_up_a_script(monkeypatch, tmp_path):
    assert "gridreach-gui" in PROJECT["gui-scripts"]
    boxes = []
    monkeypatch.setattr(system, "_show_box", boxes.append)
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    with monkeypatch.context() as patch:
        for stream in ("stdout", "stderr"):
            patch.setattr(sys, stream, None)
        app.main(["--version"])
        with pytest.raises(SystemExit):
            app.main(["--from", "here"])
        status = app.main([str(tmp_path / "absent.txt"), "--export", str(tmp_path / "a.png")])
    assert (len(boxes), boxes[0], "a cell is X,Y" in boxes[1], status) == (2, f"{version()}\n", True, 2)


def test_on_windows_unseen_work_is_told_where_the_fonts_are(monkeypatch):
    monkeypatch.setattr(system, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(os, "environ", {"WINDIR": "W"})
    system.work_unseen()
    assert Path(os.environ["QT_QPA_FONTDIR"]) == Path("W", "Fonts")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has this menu")
def test_the_menu_entry_starts_this_python_and_can_be_removed(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", '/my "grids"/100%/a\\b/python')
    assert app.main(["--add-to-menu"]) == 0
    (entry := configparser.RawConfigParser()).read(tmp_path / "applications" / "gridreach.desktop")
    command = entry["Desktop Entry"]["Exec"].replace("\\\\", "\\").replace("%%", "%")
    assert shlex.split(command) == [sys.executable, "-P", "-m", "gridreach_gui", "%F"]
    assert len(list(tmp_path.glob(f"icons/**/{entry['Desktop Entry']['Icon']}.svg"))) == 1
    assert app.main(["--remove-from-menu"]) == 0
    assert list(tmp_path.rglob("*gridreach*")) == []
    desktop.entry_file().mkdir()
    assert (app.main(["--add-to-menu"]), "is a folder" in capsys.readouterr().err) == (2, True)
