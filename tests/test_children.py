"""Work in a child process: what comes back, and that no child is left behind."""

import os
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from engine.errors import Cancelled, GridError
from engine.formats import AmbiguousInput
from engine.formats.readers import read_string
from engine.runtime.children import run_in_child
from engine.runtime.monitor import Monitor


def doubled(cells, _monitor):
    print("noise from a library")
    return os.getpid(), 2 * cells


def endless(folder, monitor):
    monitor.begin("Waiting", 4)
    monitor.advance()
    (folder / "started").touch()
    try:
        while True:
            time.sleep(0.002)
            monitor.check()
    finally:
        (folder / "tidied").touch()


def mistaken(_monitor):
    return 1 // 0


def dying(_monitor):
    os._exit(1)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_arrays_go_to_another_process_and_come_back():
    cells = np.arange(3_000_000).reshape(1500, -1)
    process, back = run_in_child("doubling", partial(doubled, cells), Monitor())
    assert process != os.getpid()
    assert np.array_equal(back, cells + cells)
    assert back.flags.writeable


def test_the_work_is_done_here_if_no_process_can_start(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    assert run_in_child("doubling", partial(doubled, 4), Monitor()) == (os.getpid(), 8)


def test_progress_shows_and_a_cancel_returns_only_when_the_child_has_tidied_up(tmp_path):
    monitor = Monitor()

    def cancel_at_a_quarter():
        try:
            wait_until(lambda: monitor.progress()[:2] == ("Waiting", 0.25))
        finally:
            monitor.cancel()

    (watcher := threading.Thread(target=cancel_at_a_quarter)).start()
    with pytest.raises(Cancelled):
        run_in_child("waiting", partial(endless, tmp_path), monitor)
    watcher.join()
    assert (monitor.progress()[:2], (tmp_path / "tidied").exists()) == (("Waiting", 0.25), True)


def test_a_child_stops_when_its_parent_is_killed(tmp_path):
    script = f"from {__name__} import *; run_in_child('', partial(endless, Path(sys.argv[1])), Monitor())"
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], cwd=Path(__file__).parents[1]) as parent:
        wait_until((tmp_path / "started").exists)
        assert not (tmp_path / "tidied").exists()
        parent.kill()
    wait_until((tmp_path / "tidied").exists)


def test_a_question_comes_back_with_its_choices():
    with pytest.raises(AmbiguousInput) as here:
        read_string("1 1 1\n0 0 0\n", Monitor())
    with pytest.raises(AmbiguousInput) as there:
        run_in_child("reading", partial(read_string, "1 1 1\n0 0 0\n"), Monitor())
    assert (str(there.value), vars(there.value)) == (str(here.value), vars(here.value))


def test_a_bug_comes_back_with_its_traceback():
    with pytest.raises(ZeroDivisionError) as caught:
        run_in_child("dividing", mistaken, Monitor())
    assert "in mistaken" in caught.value.__notes__[0]


def test_a_child_that_dies_is_an_error_that_names_its_work():
    with pytest.raises(GridError, match=r"the process that was reading a\.png ended suddenly"):
        run_in_child("reading a.png", dying, Monitor())
