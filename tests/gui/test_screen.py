"""Qt reads the screen's size once, so the windows are opened in a process of their own."""

import json
import os
import subprocess
import sys
from pathlib import Path


def test_no_window_opens_off_a_1280_by_720_screen(tmp_path):
    screen = {"name": "small", "width": 1280, "height": 720}
    (tmp_path / "screen.json").write_text(json.dumps({"screens": [screen]}))
    root = str(Path(__file__).parents[2])
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screen.json", "PYTHONPATH": root}
    command = [sys.executable, "-m", "tests.gui.small_screen", tmp_path]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    windows = json.loads(done.stdout)
    assert {name: window["frame"] for name, window in windows.items() if not window["inside"]} == {}
    assert [name for name, window in windows.items() if window["scrolls"]] == ["oversized: Dialog"]
    kinds = {name.partition(": ")[2] for name in windows}
    assert kinds >= {
        "BlockWindow",
        "ScalingDialog",
        "PlayDialog",
        "QFileDialog",
        "QMessageBox",
        "QDockWidget",
    }
