import threading
import time

import pytest

from engine import Monitor
from engine.solvers import bfs, strict
from gridreach_gui.core import kernels


class Hold:
    """Keeps an engine waiting at its start, so that a test sees a running solve without racing it."""

    def __init__(self, search):
        self.search, self.released, self.query = search, threading.Event(), None

    def __call__(self, query):
        self.query, deadline = query, time.monotonic() + 60
        while not self.released.wait(0.005):
            query.monitor.check()
            assert time.monotonic() < deadline, "the solve was neither released nor cancelled"
        return self.search(query)


@pytest.fixture(autouse=True)
def no_live_solving(state_folder):
    state_folder.mkdir(exist_ok=True)
    (state_folder / "settings.ini").write_text("[General]\nlive=false\n")


@pytest.fixture
def hold(monkeypatch):
    def install(engine):
        module = {"bfs": bfs, "strict": strict}[engine]
        for name in (engine, kernels.GENERATORS):  # these make solves of their own, which must not be held
            kernels.prepare(name, Monitor())
        monkeypatch.setattr(module, "search", held := Hold(module.search))
        return held

    return install
